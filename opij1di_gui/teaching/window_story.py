"""The story of the O(nm) window test, job by job, over the loads alone."""

from collections.abc import Callable
from dataclasses import replace
from enum import IntEnum

import numpy as np

from opij1di_gui.chart.scene import Mark, Scene, Shade
from opij1di_gui.teaching.job_queue import JobQueue
from opij1di_gui.teaching.scenes import scene_of
from opij1di_gui.teaching.scope import check_size
from opij1di_gui.teaching.story import NO_VALUE, Frame, Phase, Story, Values
from opij1di_solver import Instance, Result
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.textbook.loads import raised_slots
from opij1di_solver.textbook.window import window_checks
from opij1di_solver.values import Ints

_MOST_JOBS = 5_000
_MOST_MACHINES = 40
_VARIABLES = ("i", "dᵢ", "k", "W", "x")


class _Line(IntEnum):
    """The lines of the pseudocode that can be lit."""

    START = 0
    TOO_SHORT = 1
    TEST = 5
    ACCEPT = 6
    NO = 7
    YES = 8


def window_story(
    instance: Instance, plan: Result | None, colours: Ints | None, stop: Callable[[], bool]
) -> Story:
    """Return the story of the window test, which needs no plan, and is too quick to be stopped."""
    return WindowStory(instance, colours)


class Tally(JobQueue):
    """The loads after each job, counted without any shift, so that they are quick to get for many jobs.

    The first `accepted` jobs fit. A block is a unit of load, and does not say which job works there.
    """

    def __init__(self, instance: Instance, colours: Ints | None = None) -> None:
        refusal = tr(
            "The fast test is drawn for up to {most_jobs} on {most_machines}, and here are {size}. "
            "Only the picture has this limit: the verdict holds at any size."
        )
        check_size(instance, _MOST_JOBS, _MOST_MACHINES, refusal)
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
        """Return the scene of the loads after the turns of so many jobs."""
        scene = scene_of(self.stage, self._blocks[: jobs * self.m])
        scene.marks[:] = Mark.NAMELESS
        if newest_stands_out:
            scene.marks[-self.m :] |= Mark.ACTIVE
        return scene

    def row_above(self, loads: Ints) -> Ints:
        """Return the row on which the next block would stand, for a slot with each of these loads."""
        return self.m - 1 - loads

    def shifts(self, jobs: int) -> int:
        """Count the left shift's shifts for so many jobs. Each takes one operation one slot to the left."""
        placed = self.m * sum(self.deadlines[:jobs]) - jobs * self.m * (self.m - 1) // 2
        return placed - int(self._raised[:jobs].sum())


class WindowStory(Story):
    """Two steps for each job: its test, and then its acceptance or the answer no.

    A job that is due before slot m has no window to test, and so only one step.
    """

    def __init__(self, instance: Instance, colours: Ints | None = None) -> None:
        tally = self.tally = Tally(instance, colours)
        code = [
            tr("for each job i, by rising deadline:"),
            tr("  if dᵢ < m: answer no"),
            tr("  window ← slots dᵢ−m+1 … dᵢ"),
            tr("  W ← the load in the window"),
            tr("  x ← its slots with h < m"),
            tr("  if m(dᵢ−m) − (km−W) + x ≥ m:"),
            tr("    raise each h, up to m; k ← k+1"),
            tr("  else: answer no"),
            tr("answer yes"),
        ]
        super().__init__(tally.instance, tally.rows, code)
        self.checks = list(window_checks(tally.deadlines, tally.m))
        self.job_steps = list(range(1, 2 * len(self.checks), 2))
        self.phases = [(0, Phase.START)]
        self._is_too_short = bool(self.checks) and tally.first_slot(0) < 1
        if self._is_too_short:
            self.phases.append((1, Phase.FAIL))
        else:
            for step, check in zip(self.job_steps, self.checks, strict=True):
                self.phases += [(step, Phase.TEST), (step + 1, Phase.PLACE if check.fits else Phase.FAIL)]
        if self.checks and self.checks[-1].fits:
            self.phases.append((2 * len(self.checks) + 1, Phase.DONE))
        self.last, _ = self.phases[-1]

    def frame(self, step: int) -> Frame:
        if step == 0:
            return self._start()
        if self._is_too_short:
            return self._too_short()
        job, is_decided = divmod(step - 1, 2)
        if job == len(self.checks):
            return self._passed()
        if not is_decided:
            return self._test(job)
        return self._accept(job) if self.checks[job].fits else self._refuse(job)

    def _start(self) -> Frame:
        caption = tr(
            "The shifts need not be made to know the answer. For each job it is enough to look at "
            "the {slots} ending at its deadline, its window, and to count the k jobs accepted so far.",
            slots=phrases.slots(self.tally.m),
        )
        scene = replace(self.tally.scene(0), focus=(0, 1))
        return Frame(scene, Phase.START, caption, _Line.START, self._values(None, tested=0, accepted=0))

    def _too_short(self) -> Frame:
        tally = self.tally
        deadline = tally.deadlines[0]
        values = (("i", tally.name(0)), ("dᵢ", str(deadline)))
        formula = f"dᵢ = {deadline} < {tally.m} = m"
        return Frame(
            tally.too_short_scene(0), Phase.FAIL, tally.too_short_caption(0), _Line.TOO_SHORT, values, formula
        )

    def _test(self, job: int) -> Frame:
        check = self.checks[job]
        caption = trn(
            "{name} needs {n} place. Free before its window: {room}. "
            "Window slots that are not full: {x}. Together that is {total}.",
            "{name} needs {n} places. Free before its window: {room}. "
            "Window slots that are not full: {x}. Together that is {total}.",
            check.m,
            name=self.name(job),
            room=number(check.room_before),
            x=check.not_full,
            total=number(self._places(job)),
        )
        values = self._values(job, tested=job + 1, accepted=job)
        return Frame(self._tested(job), Phase.TEST, caption, _Line.TEST, values, self._formula(job))

    def _refuse(self, job: int) -> Frame:
        caption = tr(
            "{total} is less than {m}, so {name} does not fit, and not every deadline can be met.",
            total=self._places(job),
            m=self.tally.m,
            name=self.name(job),
        )
        values = self._values(job, tested=job + 1, accepted=job)
        return Frame(self._tested(job), Phase.FAIL, caption, _Line.NO, values, self._formula(job))

    def _accept(self, job: int) -> Frame:
        tally = self.tally
        check = self.checks[job]
        caption = tr(
            "{name} fits. The window's load goes from {before} to {after}.",
            name=self.name(job),
            before=" ".join(map(str, check.loads)),
            after=" ".join(str(min(check.m, load + 1)) for load in check.loads),
        )
        if check.not_full < check.m:
            caption += " " + tr(
                "What a full slot cannot take ends up before the window, and the test need not know where."
            )
        start, stop = tally.stage.columns_of(tally.first_slot(job), check.deadline)
        scene = replace(
            _faded(tally.scene(job + 1, newest_stands_out=True), start),
            shades=(Shade(start, stop, "accent", tr("window")),),
            focus=(start, stop),
        )
        values = self._values(job, tested=job + 1, accepted=job + 1)
        return Frame(scene, Phase.PLACE, caption, _Line.ACCEPT, values, self._formula(job))

    def _passed(self) -> Frame:
        tally = self.tally
        jobs = tally.accepted
        caption = trn(
            "Every job has passed, so every deadline can be met. "
            "The test looked at {slots}, where the left shift makes {n} shift.",
            "Every job has passed, so every deadline can be met. "
            "The test looked at {slots}, where the left shift makes {n} shifts.",
            tally.shifts(jobs),
            slots=phrases.slots(jobs * tally.m),
        )
        caption += " " + tr("It gives only the loads, and does not say who works where.")
        values = self._values(None, tested=jobs, accepted=jobs)
        return Frame(tally.scene(jobs), Phase.DONE, caption, _Line.YES, values)

    def _tested(self, job: int) -> Scene:
        """Return the loads before the job's turn, outlining a free place in each window slot with one."""
        tally = self.tally
        check = self.checks[job]
        first = tally.first_slot(job)
        start, stop = tally.stage.columns_of(first, check.deadline)
        shades = []
        if first > 1:
            shades.append(Shade(0, start, "good", tr("free: {n}", n=number(check.room_before))))
        shades.append(Shade(start, stop, "accent", tr("window: x = {n}", n=check.not_full)))
        rows = tally.row_above(np.array(check.loads)).tolist()
        return replace(
            _faded(tally.scene(job), start),
            shades=tuple(shades),
            outlines=tuple(tally.cell(slot, row) for slot, row in enumerate(rows, first) if row >= 0),
            lines=(int(tally.rows[job]),),
            focus=(start, stop),
        )

    def _places(self, job: int) -> int:
        """Count the places that the job could take."""
        return self.checks[job].room_before + self.checks[job].not_full

    def _formula(self, job: int) -> str:
        """Return the test's line of pseudocode, with the numbers filled in."""
        check = self.checks[job]
        m = check.m
        left = f"{m}·({check.deadline}−{m}) − ({job}·{m}−{check.work}) + {check.not_full}"
        return f"{left} = {self._places(job)} {check.sign} {m}"

    def _values(self, job: int | None, tested: int, accepted: int) -> Values:
        tally = self.tally
        own: list[object] = [NO_VALUE for _ in _VARIABLES]
        if job is not None:
            check = self.checks[job]
            own = [self.name(job), check.deadline, check.accepted, check.work, check.not_full]
        return (
            *zip(_VARIABLES, map(str, own), strict=True),
            (tr("slots looked at"), number(tested * tally.m)),
            (tr("shifts spared"), number(tally.shifts(accepted))),
        )


def _faded(scene: Scene, window_start: int) -> Scene:
    """Return the scene with the blocks before the window faded, since the test never sees them."""
    return replace(scene, marks=scene.marks | np.where(scene.columns < window_start, Mark.FADED, 0))
