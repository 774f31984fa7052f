"""The jobs in the order in which the algorithm takes them, and the chart that they are shown on."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from opij1di_gui.chart.scene import Arrow, Scene, Stage
from opij1di_gui.chart.trouble import Trouble
from opij1di_gui.teaching.scenes import scene_of, stage_for
from opij1di_solver import Instance
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.model.instance import plain_version
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.tracing.left_shift import dated_rows, left_shift_deadlines
from opij1di_solver.values import Ints


class JobQueue:
    """The jobs by rising deadline, and their places on the chart. Job j is row `rows[j]` of the instance.

    Real-day rules are left out. A subclass calls `set_stage` once it knows which slots get used.
    """

    stage: Stage

    def __init__(self, instance: Instance) -> None:
        self.instance = plain_version(instance) if instance.features else instance
        self.m = len(instance.machines)
        self._due = left_shift_deadlines(self.instance)
        self.rows = dated_rows(self._due)
        self.deadlines: list[int] = self._due[self.rows].tolist()

    def set_stage(self, used_slots: Iterable[int], colours: Ints | None) -> None:
        """Make the stage. It folds no slot that a step shows: a staircase, the one before, or a used one."""
        staircases = (self._due[self.rows, None] - np.arange(self.m + 1)).ravel()
        axis = SlotAxis.around(np.concatenate([staircases, np.array([*used_slots, self.m])]))
        self.stage = stage_for(self.instance, axis, colours, self._due)

    def name(self, job: int) -> str:
        return phrases.named(self.instance.jobs.names[self.rows[job]])

    def slot(self, number: int) -> str:
        """Return a phrase for a slot: "slot 3", or "slot 3 (09:20)"."""
        return self.instance.scale.named(number)

    def due(self, job: int) -> str:
        """Return a phrase for the deadline that the algorithm goes by: "by the end of slot 3"."""
        if self.instance.calendar:  # Slots cannot be counted back from a date alone.
            return tr("by the end of {slot}", slot=self.slot(self.deadlines[job]))
        return self.instance.scale.by(self.deadlines[job])

    def first_slot(self, job: int) -> int:
        """Return the slot in which the job's staircase begins, which may be before slot 1."""
        return self.deadlines[job] - self.m + 1

    def staircase(self, job: int) -> tuple[tuple[int, int], ...]:
        """Return the cells of the job's staircase that lie in slot 1 or later."""
        first = self.first_slot(job)
        return tuple(self.cell(first + row, row) for row in range(self.m) if first + row > 0)

    def cell(self, slot: int, row: int) -> tuple[int, int]:
        """Return the chart's column and row for a place on the board."""
        return self.stage.axis.column(slot), self.stage.row_of(row)

    def arrow(self, origin: tuple[int, int], target: tuple[int, int]) -> Arrow:
        """Return an arrow between two places on the board, each a slot and a row."""
        return Arrow(*self.cell(*origin), *self.cell(*target))

    def too_short_scene(self, job: int) -> Scene:
        """Return the scene of a job that is due before slot m. Its turn is first, so the board is empty."""
        scene = scene_of(self.stage)
        row = int(self.rows[job])
        scene.trouble[row] = Trouble.IMPOSSIBLE
        label = tr("{name} needs {slots}", name=self.name(job), slots=phrases.slots(self.m))
        return replace(
            scene,
            outlines=self.staircase(job),
            shades=(self.stage.shade(1, self.m, "danger", label),),
            lines=(row,),
            focus=(0, 1),
        )

    def too_short_caption(self, job: int) -> str:
        return tr(
            "{name} needs {slots}, one on each machine, and is due {by}. So dᵢ < m: its "
            "staircase would begin before slot 1, and the answer is no.",
            name=self.name(job),
            slots=phrases.slots(self.m),
            by=sentences.due(self.instance, int(self.rows[job])),
        )
