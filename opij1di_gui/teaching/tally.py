"""The loads after each job, counted without any shift, so that they are quick to get for many jobs."""

import numpy as np

from opij1di_gui.chart.scene import Mark, Scene
from opij1di_gui.teaching.scenes import scene_of
from opij1di_gui.teaching.turns import Turns
from opij1di_solver import InputError, Instance
from opij1di_solver.model.values import Ints
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.loads import raised_slots
from opij1di_solver.views import sentences

MOST_JOBS = 5_000
MOST_MACHINES = 40


class Tally(Turns):
    """The first `accepted` jobs fit. A block is a unit of load, and does not say which job works there."""

    def __init__(self, instance: Instance, colours: Ints | None = None) -> None:
        _check_size(instance)
        super().__init__(instance)
        self._raised = np.array(list(raised_slots(self.deadlines, self.m)), np.int64).reshape(-1, self.m)
        self.accepted = len(self._raised)
        self.set_stage(np.unique(self._raised).tolist(), colours)

        # Each block lies on those that came to its slot before it.
        slots = self._raised.ravel()
        order = np.argsort(slots, kind="stable")
        heights = np.empty_like(slots)
        heights[order] = np.arange(len(slots)) - np.searchsorted(slots[order], slots[order])
        self._blocks = np.stack([self.rows[: self.accepted].repeat(self.m), slots, self.row_above(heights)]).T

    def scene(self, jobs: int, newest_stands_out: bool = False) -> Scene:
        """After the turns of so many jobs."""
        scene = scene_of(self.stage, self._blocks[: jobs * self.m])
        scene.marks[:] = Mark.NAMELESS.value
        if newest_stands_out:
            scene.marks[-self.m :] |= Mark.ACTIVE.value
        return scene

    def row_above(self, loads: Ints) -> Ints:
        """Where the next block of a slot with each of these loads would stand."""
        return self.m - 1 - loads

    def shifts(self, jobs: int) -> int:
        """How many the left shift makes for so many jobs. Each takes one operation one slot to the left."""
        placed = self.m * sum(self.deadlines[:jobs]) - jobs * self.m * (self.m - 1) // 2
        return placed - int(self._raised[:jobs].sum())


def _check_size(instance: Instance) -> None:
    if len(instance.jobs) > MOST_JOBS or len(instance.machines) > MOST_MACHINES:
        raise InputError(
            tr(
                "The fast test is drawn for up to {most_jobs} on {most_machines}, and here are {size}. "
                "Only the picture has this limit: the verdict holds at any size.",
                most_jobs=phrases.jobs(MOST_JOBS),
                most_machines=phrases.machines(MOST_MACHINES),
                size=sentences.size(instance),
            )
        )
