"""The O(nm) window test, told job by job over the board that the left shift would have."""

from dataclasses import replace
from enum import IntEnum

import numpy as np

from opij1di_gui.chart.scene import Mark, Scene, Shade
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.story import NO_VALUE, Frame, Phase, Story, Values
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.textbook.board import FREE
from opij1di_solver.textbook.window import window_checks

_VARIABLES = ("i", "dᵢ", "k", "W", "x")


class _Line(IntEnum):
    """The lines of the pseudocode that can be lit."""

    START = 0
    TEST = 4
    ACCEPT = 5
    NO = 6
    YES = 7


class WindowStory(Story):
    """Two steps for each job: its test, and then its acceptance or the answer no."""

    def __init__(self, run: Run) -> None:
        super().__init__(run.instance, run.rows)
        self.run = run
        self.checks = list(window_checks(run.deadlines, run.m))
        self.last = 2 * len(self.checks)
        if self.checks and not run.stuck:
            self.last += 1  # The answer yes.
        self.job_steps = list(range(1, 2 * len(self.checks), 2))
        self.phases = [(0, Phase.START)]
        for step, check in zip(self.job_steps, self.checks, strict=True):
            self.phases += [(step, Phase.TEST), (step + 1, Phase.PLACE if check.fits else Phase.FAIL)]

    def code(self) -> list[str]:
        return [
            tr("for each job i, by rising deadline:"),
            tr("  window ← slots dᵢ−m+1 … dᵢ"),
            tr("  W ← the load in the window"),
            tr("  x ← its slots with h < m"),
            tr("  if m(dᵢ−m) − (km−W) + x ≥ m:"),
            tr("    raise each h, up to m; k ← k+1"),
            tr("  else: answer no"),
            tr("answer yes"),
        ]

    def frame(self, step: int) -> Frame:
        if step == 0:
            return self._start()
        job, is_decided = divmod(step - 1, 2)
        if job == len(self.checks):
            return self._passed()
        if not is_decided:
            return self._test(job)
        return self._accept(job) if self.checks[job].fits else self._refuse(job)

    def _start(self) -> Frame:
        run = self.run
        caption = tr(
            "The shifts need not be made to know the answer. For each job it is enough to look at "
            "the {slots} before its deadline, its window, and to count the k jobs accepted so far.",
            slots=phrases.slots(run.m),
        )
        scene = replace(run.scene(run.board(0)), focus=(0, 1))
        return Frame(scene, Phase.START, caption, _Line.START, self._values(None, tested=0, moves=0))

    def _test(self, job: int) -> Frame:
        check = self.checks[job]
        caption = trn(
            "{name} needs {n} place. Free before its window: {room}. "
            "Window slots that are not full: {x}. Together that is {total}.",
            "{name} needs {n} places. Free before its window: {room}. "
            "Window slots that are not full: {x}. Together that is {total}.",
            self.run.m,
            name=self.run.name(job),
            room=check.room_before,
            x=check.not_full,
            total=self._places(job),
        )
        values = self._values(job, tested=job + 1, moves=self.run.placed[job])
        return Frame(self._tested(job), Phase.TEST, caption, _Line.TEST, values, self._formula(job))

    def _refuse(self, job: int) -> Frame:
        caption = tr(
            "{total} is less than {m}, so {name} does not fit, and not every deadline can be met.",
            total=self._places(job),
            m=self.run.m,
            name=self.run.name(job),
        )
        values = self._values(job, tested=job + 1, moves=self._moves_after(job))
        return Frame(self._tested(job), Phase.FAIL, caption, _Line.NO, values, self._formula(job))

    def _accept(self, job: int) -> Frame:
        run = self.run
        check = self.checks[job]
        caption = tr(
            "{name} fits. The window's load goes from {before} to {after}. What a full slot cannot "
            "take ends up somewhere before the window, and the test need not know where.",
            name=run.name(job),
            before=" ".join(map(str, check.loads)),
            after=" ".join(str(min(run.m, load + 1)) for load in check.loads),
        )
        moves = self._moves_after(job)
        start, stop = run.shade(run.first_slot(job), check.deadline)
        scene = replace(
            _faded(run.scene(run.board(moves)), start),
            shades=(Shade(start, stop, "accent", tr("window")),),
            focus=(start, stop),
        )
        values = self._values(job, tested=job + 1, moves=moves)
        return Frame(scene, Phase.PLACE, caption, _Line.ACCEPT, values, self._formula(job))

    def _passed(self) -> Frame:
        run = self.run
        tested = len(self.checks)
        caption = trn(
            "Every job has passed, so every deadline can be met. "
            "The test looked at {slots}, where the left shift makes {n} shift.",
            "Every job has passed, so every deadline can be met. "
            "The test looked at {slots}, where the left shift makes {n} shifts.",
            self._shifts_among(run.shifted),
            slots=phrases.slots(tested * run.m),
        )
        values = self._values(None, tested, moves=run.shifted)
        return Frame(run.scene(run.board(run.shifted)), Phase.PLACE, caption, _Line.YES, values)

    def _tested(self, job: int) -> Scene:
        """The board before the job's turn, with a free place outlined in each window slot that has one."""
        run = self.run
        check = self.checks[job]
        board = run.board(run.placed[job])
        first = max(1, run.first_slot(job))
        start, stop = run.shade(first, max(1, check.deadline))
        shades = []
        if first > 1:
            shades.append(Shade(0, start, "good", tr("free: {n}", n=number(check.room_before))))
        shades.append(Shade(start, stop, "accent", tr("window: x = {n}", n=check.not_full)))
        not_full = [slot for slot in range(first, check.deadline + 1) if board.load(slot) < run.m]
        return replace(
            _faded(run.scene(board), start),
            shades=tuple(shades),
            outlines=tuple(run.cell(slot, board.column(slot).index(FREE)) for slot in not_full),
            lines=(int(run.rows[job]),),
            focus=(start, stop),
        )

    def _places(self, job: int) -> int:
        """How many the job could take."""
        return self.checks[job].room_before + self.checks[job].not_full

    def _formula(self, job: int) -> str:
        """The test's line of pseudocode, with the numbers filled in."""
        check = self.checks[job]
        m = self.run.m
        sign = "≥" if check.fits else "<"
        left = f"{m}·({check.deadline}−{m}) − ({job}·{m}−{check.work}) + {check.not_full}"
        return f"{left} = {self._places(job)} {sign} {m}".replace("-", "−")

    def _moves_after(self, job: int) -> int:
        """How many the left shift has made when this job's turn is over. Getting stuck is not one."""
        run = self.run
        if job + 1 < len(run.placed):
            return run.placed[job + 1]
        return run.shifted - 1 if run.stuck else run.shifted

    def _shifts_among(self, moves: int) -> int:
        return moves - sum(at < moves for at in self.run.placed)

    def _values(self, job: int | None, tested: int, moves: int) -> Values:
        run = self.run
        own: list[object] = [NO_VALUE for _ in _VARIABLES]
        if job is not None:
            check = self.checks[job]
            own = [run.name(job), check.deadline, check.accepted, check.work, check.not_full]
        return (
            ("m", str(run.m)),
            *zip(_VARIABLES, map(str, own), strict=True),
            (tr("slots looked at"), number(tested * run.m)),
            (tr("shifts spared"), number(self._shifts_among(moves))),
        )


def _faded(scene: Scene, window_start: int) -> Scene:
    """The test never sees what is before the window."""
    return replace(scene, marks=np.where(scene.columns < window_start, Mark.FADED.value, 0))
