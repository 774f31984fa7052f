"""The story of the search for the fewest late jobs, trial by trial."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from enum import IntEnum

import numpy as np

from opij1di_gui.chart.scene import Mark, Scene, Shade
from opij1di_gui.chart.trouble import Trouble
from opij1di_gui.teaching.job_strip import Bracket, JobStrip, StripColumn
from opij1di_gui.teaching.run import MOST_JOBS, MOST_MACHINES
from opij1di_gui.teaching.scenes import blocks_on, scene_of, stage_for
from opij1di_gui.teaching.scope import check_size
from opij1di_gui.teaching.story import NO_VALUE, Frame, FrameList, Phase, Values
from opij1di_solver import Instance, Result
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.model.instance import plain_version
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text.language import tr, trn
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.late_jobs import SearchTrial, trials
from opij1di_solver.textbook.left_shift import all_phases, left_shift
from opij1di_solver.tracing.late_jobs import eased_deadlines
from opij1di_solver.tracing.left_shift import dated_rows
from opij1di_solver.values import Ints


class _Line(IntEnum):
    """The lines of the pseudocode that can be lit."""

    START = 0
    TRY = 3
    FITS = 5
    FAILS = 6
    KEEP = 7
    APPEND = 8


def late_jobs_story(
    instance: Instance, plan: Result | None, colours: Ints | None, stop: Callable[[], bool]
) -> FrameList:
    check_size(instance, MOST_JOBS, MOST_MACHINES)
    if instance.features:  # Then the plan answers another question.
        instance = plain_version(instance)
        plan = None
    code = [
        tr("sort the jobs by deadline"),
        "lo ← 0; hi ← n",
        tr("while lo < hi:"),
        "  k ← ⌈(lo + hi) / 2⌉",
        tr("  test the k latest jobs"),
        tr("  if they fit: lo ← k"),
        tr("  else: hi ← k−1"),
        tr("schedule the lo latest on time"),
        tr("fit the others in"),
    ]
    return FrameList(instance, list(_SearchFrames(instance, colours, stop).frames(plan)), code)


class _SearchFrames:
    """Makes the frames. Job j is row `rows[j]`, by rising deadline. Jobs with none have no number."""

    def __init__(self, instance: Instance, colours: Ints | None, stop: Callable[[], bool]) -> None:
        self.instance = instance
        self.stop = stop
        self.m = len(instance.machines)
        self.rows = dated_rows(instance.deadlines)
        self.n = len(self.rows)
        self.trials = list(trials(instance.deadlines[self.rows].tolist(), self.m))
        self.kept = self.trials[-1].low if self.trials else 0
        self.late = self.rows[: self.n - self.kept]
        self.eased = eased_deadlines(instance, self.late)

        due = np.concatenate([instance.deadlines[self.rows], self.eased])
        self.boards = [self._board(self.rows[-trial.k :], instance.deadlines) for trial in self.trials]
        self.on_time = self._board(self.rows[len(self.late) :], instance.deadlines, with_machines=True)
        self.whole = self._board(np.argsort(self.eased, kind="stable"), self.eased, with_machines=True)
        used = [blocks[:, 1] for blocks in (*self.boards, self.on_time, self.whole)]
        axis = SlotAxis.around(np.concatenate([*used, due, [self.m]]))
        self.stage = stage_for(instance, axis, colours, instance.deadlines)

    def frames(self, plan: Result | None) -> Iterator[Frame]:
        yield self._start()
        low = 0
        high = self.n
        for trial, blocks in zip(self.trials, self.boards, strict=True):
            yield self._question(trial.k, low, high)
            yield self._answer(trial, blocks)
            low = trial.low
            high = trial.high
        if self.n:
            yield self._keep()
        if self.n < len(self.instance.jobs) or len(self.late):
            yield self._append(plan)

    def _start(self) -> Frame:
        caption = tr(
            "How many jobs can be on time? A later deadline never hurts, so if any k jobs can, then so "
            "can the k with the latest deadlines. Only the number k is left to find."
        )
        values = self._values(None, 0, self.n)
        strip = self._strip(self.n)
        return Frame(scene_of(self.stage), Phase.START, caption, _Line.START, values, side=strip)

    def _question(self, k: int, low: int, high: int) -> Frame:
        caption = tr(
            "The answer lies between {low} and {high}, so try the middle, k = {k}. Can {names} be on time?",
            low=low,
            high=high,
            k=k,
            names=sentences.names(self.instance, self.rows[-k:], most=8),
        )
        strip = self._strip(k, Bracket(f"k = {k}", "accent"))
        values = self._values(k, low, high)
        return Frame(scene_of(self.stage), Phase.CHOOSE, caption, _Line.TRY, values, side=strip)

    def _answer(self, trial: SearchTrial, blocks: Ints) -> Frame:
        scene = scene_of(self.stage, blocks)
        values = self._values(trial.k, trial.low, trial.high)
        if trial.refused is None:
            caption = tr("Yes: no slot overflows. So the answer is at least {k}.", k=trial.k)
            strip = self._strip(trial.k, Bracket(f"k = {trial.k} ✓", "good"))
            return Frame(scene, Phase.TEST, caption, _Line.FITS, values, side=strip)

        row = int(self.rows[trial.refused])
        if self.instance.deadlines[row] < self.m:
            caption = tr("No: {name} has dᵢ < m, and is late even alone. So the answer is less than {k}.")
        else:
            caption = tr(
                "No: with {name}, slot 1 overflows. No other choice of as many jobs has later "
                "deadlines, so the answer is less than {k}."
            )
            scene = replace(scene, shades=(Shade(0, 1, "danger", tr("Slot 1 overflows")),))
        caption = caption.format(name=sentences.names(self.instance, [row]), k=trial.k)
        strip = self._strip(trial.k, Bracket(f"k = {trial.k} ✕", "danger"), active=trial.refused)
        scene = replace(scene, lines=(row,), focus=(0, 1))
        return Frame(scene, Phase.TEST, caption, _Line.FAILS, values, side=strip)

    def _keep(self) -> Frame:
        if len(self.late):
            caption = trn(
                "lo has met hi: {n} job can be on time, and no more. The left shift gives the schedule.",
                "lo has met hi: {n} jobs can be on time, and no more. The left shift gives their schedule.",
                self.kept,
            )
        else:
            caption = tr("lo has met hi at n, so no job need be late. The left shift gives the schedule.")
        return self._result(scene_of(self.stage, self.on_time, assigned=True), caption, _Line.KEEP)

    def _append(self, plan: Result | None) -> Frame:
        instance = self.instance
        scene = scene_of(self.stage, self.whole, assigned=True)
        scene.trouble[self.late] = Trouble.LATE
        scene.marks[self.whole[:, 1] > instance.deadlines[scene.jobs]] |= Mark.OVERDUE
        said = []
        if len(self.late):
            names = sentences.names(instance, self.late, most=4)
            said.append(
                trn(
                    "{n} job is late: {names}. How late does not count, so it goes where it hurts nobody.",
                    "{n} jobs are late: {names}. How late does not count, so they go where they hurt nobody.",
                    len(self.late),
                    names=names,
                )
            )
        if (instance.deadlines == NO_DEADLINE).any():
            said.append(tr("A job with no deadline is never late, and comes last."))
        if plan and len(self.late) and not np.array_equal(np.flatnonzero(plan.tardiness), np.sort(self.late)):
            late = sentences.names(instance, np.flatnonzero(plan.tardiness), most=3)
            said.append(
                tr("The plan has more aims than this count, and lets {late} be late instead.", late=late)
            )
        return self._result(scene, " ".join(said), _Line.APPEND)

    def _result(self, scene: Scene, caption: str, line: _Line) -> Frame:
        values = self._values(None, self.kept, self.kept)
        strip = self._strip(self.kept, Bracket(tr("on time"), "good"), Bracket(tr("late"), "danger"))
        formula = f"ΣU = {self.n} − {self.kept} = {len(self.late)}"
        return Frame(scene, Phase.DONE, caption, line, values, formula, strip)

    def _values(self, k: int | None, low: int, high: int) -> Values:
        return (
            ("n", str(self.n)),
            ("lo", str(low)),
            ("hi", str(high)),
            ("k", NO_VALUE if k is None else str(k)),
        )

    def _strip(
        self, k: int, latest: Bracket | None = None, others: Bracket | None = None, active: int | None = None
    ) -> JobStrip:
        """Return the strip of jobs, with a bracket for the k `latest`. With no bracket, the others fade."""
        columns = []
        for job, row in enumerate(self.rows.tolist()):
            bracket = others if job < self.n - k else latest
            is_faded = job < self.n - k and others is None
            deadline = int(self.instance.deadlines[row])
            columns.append(StripColumn(row, (deadline,), bracket, job == active, is_faded))
        return JobStrip(self.stage, ("dᵢ",), columns)

    def _board(self, rows: Ints, deadlines: Ints, with_machines: bool = False) -> Ints:
        """Return the blocks that the left shift ends with on these jobs: each one's job, slot and row."""
        board = Board(self.m)
        run = all_phases if with_machines else left_shift
        for _ in run(board, deadlines[rows].tolist()):
            if self.stop():
                break
        return blocks_on(board, rows)
