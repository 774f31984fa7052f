"""The story of the left shift, move by move."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import replace
from enum import IntEnum
from itertools import pairwise, product, takewhile

import numpy as np

from opij1di_gui.chart.scene import Scene
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.story import NO_VALUE, Frame, Phase, Story, Values
from opij1di_solver import Instance, Result, solve
from opij1di_solver.analysis import sentences
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr
from opij1di_solver.textbook.board import FREE, Board
from opij1di_solver.textbook.left_shift import Placement, Shift, Stuck, Swap
from opij1di_solver.values import Ints


class _Line(IntEnum):
    """The lines of the pseudocode that can be lit."""

    START = 0
    TOO_SHORT = 1
    PLACE = 2
    OVERFLOW = 5
    SHIFT = 7
    FITS = 8
    SWAP = 10


class ShiftStory(Story):
    """A step for each move. If all fit, one more step comes before the third phase, and one last."""

    def __init__(self, run: Run, plan: Result | None = None) -> None:
        code = [
            tr("for each job i, by rising deadline:"),
            tr("  if dᵢ < m: answer no"),
            tr("  place i in slots dᵢ−m+1 … dᵢ"),
            tr("  while a slot has h > m:"),
            tr("    k ← the first such slot"),
            tr("    if k = 1: answer no"),
            tr("    j ← a job in k, not in k−1"),
            tr("    shift j from k to k−1"),
            tr("answer yes"),
            tr("while a job repeats a machine:"),
            tr("  swap two machines along a chain"),
        ]
        super().__init__(run.instance, run.rows, code)
        self.run = run
        # A plan with real-day rules answers another question than the run does.
        self._plan = None if plan and plan.instance.features else plan
        self.last = len(run.moves)
        if run.moves and not run.stuck:
            self.last += 2
        self.job_steps = [moves + 1 for moves in run.placed]
        self.phases = self._phases()

    @classmethod
    def of(
        cls,
        instance: Instance,
        plan: Result | None = None,
        colours: Ints | None = None,
        stop: Callable[[], bool] = bool,
    ) -> "ShiftStory":
        """Record a run and return its story. A failed run is compared with the plan, made if need be."""
        run = Run(instance, colours, stop)
        if run.stuck and plan is None:
            plan = solve(instance)
        return cls(run, plan)

    def frame(self, step: int) -> Frame:
        run = self.run
        if step == 0:
            return self._start()
        if not run.stuck and step == self.last:
            return self._done()
        if not run.stuck and step == run.shifted + 1:
            return self._fits()
        made = step if step <= run.shifted else step - 1  # The step that says that all fit makes no move.
        board = run.board(made)
        match run.moves[made - 1]:
            case Placement() as move:
                return self._place(board, move)
            case Shift() as move:
                return self._shift(board, move, bisect_right(self.job_steps, step) - 1)
            case Stuck() as move:
                return self._stuck(board, move)
            case Swap() as move:
                return self._swap(board, move)

    def _phases(self) -> list[tuple[int, Phase]]:
        """Return where each phase begins. A job's turn is a step that places it, and then any shifts."""
        run = self.run
        phases = [(0, Phase.START)]
        for step, end in pairwise([*self.job_steps, run.shifted + 1]):
            phases.append((step, Phase.PLACE))
            if step + 1 < end:
                phases.append((step + 1, Phase.SHIFT))
        if run.stuck:
            phases = [(step, phase) for step, phase in phases if step < self.last]
            phases.append((self.last, Phase.FAIL))
        elif run.moves:
            phases.append((run.shifted + 1, Phase.ASSIGN))
        return phases

    def _values(
        self, job: int | None = None, k: int | None = None, load: str = NO_VALUE, moved: int | None = None
    ) -> Values:
        return (
            ("m", str(self.run.m)),
            ("i", NO_VALUE if job is None else self.run.name(job)),
            ("dᵢ", NO_VALUE if job is None else str(self.run.deadlines[job])),
            ("k", NO_VALUE if k is None else str(k)),
            ("h(k)", load),
            ("j", NO_VALUE if moved is None else self.run.name(moved)),
        )

    def _start(self) -> Frame:
        run = self.run
        if run.moves:
            caption = tr(
                "Each job needs one slot on each of the {machines}. The jobs take "
                "their turns by rising deadline: {names}.",
                machines=phrases.machines(run.m),
                names=sentences.names(run.instance, run.rows, most=10),
            )
            if run.instance.calendar:
                caption = f"{tr('A slot is one working day.')} {caption}"
        else:
            caption = tr("There are no jobs to place.")
        board = Board(run.m)
        scene = replace(run.scene(board), focus=(0, 1))
        loads = run.load_table(board, None)
        return Frame(scene, Phase.START, caption, _Line.START, self._values(), side=loads)

    def _place(self, board: Board, move: Placement) -> Frame:
        run = self.run
        job, deadline = move
        first = run.first_slot(job)
        scene = run.scene(board, [(job, slot) for slot in range(first, deadline + 1)], deadline_of=job)
        scene = replace(scene, outlines=run.staircase(job), focus=run.stage.columns_of(first, deadline))
        if run.instance.deadlines[run.rows[job]] == NO_DEADLINE:
            caption = tr(
                "{name} has no deadline, so it gets the earliest that hurts nobody: "
                "it is due {by}. Its staircase begins in {first}."
            )
        else:
            caption = tr(
                "{name} is due {by}, so its staircase begins in {first}: as late as it "
                "can, which keeps the early slots free."
            )
        caption = caption.format(name=run.name(job), by=run.due(job), first=run.slot(first))
        if any(board.column(first + row)[row] != job for row in range(run.m)):
            caption += " " + tr(
                "A block whose dashed place is taken goes elsewhere in its slot: machines come last."
            )
        caption += " " + self._what_is_left(board)
        loads = run.load_table(board, job)
        return Frame(scene, Phase.PLACE, caption, _Line.PLACE, self._values(job), side=loads)

    def _shift(self, board: Board, move: Shift, current: int) -> Frame:
        """Return a shift's frame. `current` is the job whose turn it is, and another may be moving."""
        run = self.run
        job, k = move
        row = board.column(k - 1).index(job)
        scene = run.scene(board, [(job, k - 1)], deadline_of=current)
        scene = replace(scene, arrows=(run.arrival(k - 1, row),), focus=run.stage.columns_of(k - 1, k))
        caption = tr(
            "{here} held {jobs}, and there is room for {m}. {name} worked in "
            "{here} but not in {before}, so it could move.",
            here=run.slot(k),
            before=run.slot(k - 1),
            jobs=phrases.jobs(run.m + 1),
            m=run.m,
            name=run.name(job),
        )
        values = self._values(current, k, f"{run.m + 1} → {board.load(k)}", moved=job)
        caption = f"{phrases.sentence(caption)} {self._what_is_left(board)}"
        return Frame(scene, Phase.SHIFT, caption, _Line.SHIFT, values, side=run.load_table(board, current))

    def _what_is_left(self, board: Board) -> str:
        if not board.overflowing:
            return tr("No slot overflows.")
        return tr("The first slot that overflows is now {slot}.", slot=self.run.slot(min(board.overflowing)))

    def _stuck(self, board: Board, move: Stuck) -> Frame:
        run = self.run
        if move.too_short:
            scene = run.too_short_scene(move.job)
            caption = run.too_short_caption(move.job)
            values = self._values(move.job)
            loads = run.load_table(board, None)
            return Frame(scene, Phase.FAIL, caption, _Line.TOO_SHORT, values, side=loads)
        last = board.last_of_the_full_slots()
        work = sum(map(board.load, range(1, last + 1)))
        full = run.stage.shade(1, last, "danger", tr("full up to T = {t}", t=last))
        scene = run.scene(board, [(job, 1) for job in board.jobs_in(1)], [full], deadline_of=move.job)
        scene = replace(scene, focus=(0, 1))
        caption = tr(
            "Slot 1 overflows, so not every deadline can be met. The slots up to T = {t} are full, and no "
            "shift brought work into them from outside. "
            "Operations of these jobs that are due by then: {work}. Places: {places}.",
            t=last,
            work=number(work),
            places=number(run.m * last),
        )
        if self._plan and not self._plan.tardiness[run.rows[move.job]]:
            caption += " " + tr(
                "{name} only brought the overload to light. The plan lets {late} be late "
                "instead, since that costs no more and may cost less.",
                name=run.name(move.job),
                late=sentences.names(run.instance, np.flatnonzero(self._plan.tardiness), most=3),
            )
        values = self._values(move.job, 1, str(board.load(1)))
        formula = f"{work} > {run.m}·{last}"
        loads = run.load_table(board, move.job)
        return Frame(scene, Phase.FAIL, caption, _Line.OVERFLOW, values, formula, loads)

    def _fits(self) -> Frame:
        run = self.run
        if run.shifted == len(run.moves):
            caption = tr(
                "No slot overflows, so every deadline can be met. By luck, no job sits on one machine twice."
            )
        else:
            caption = tr(
                "Every deadline can be met. With the rows as machines, the marked jobs sit on one "
                "twice. A job that has one machine twice "
                "lacks another, so swap those two in one of its slots, and again "
                "wherever that upsets a job that was settled. "
                "Such a chain never comes back to a slot, so it ends, and nobody has changed slots."
            )
        board = run.board(run.shifted)
        scene = run.scene(board, assigned=True)
        return Frame(scene, Phase.ASSIGN, caption, _Line.FITS, self._values(), side=run.job_graph(board))

    def _swap(self, board: Board, move: Swap) -> Frame:
        run = self.run
        machines = run.instance.machine_names
        caption = tr(
            "{name} was on {twice} twice and never on {missing}, so the two are swapped in {slot}.",
            name=run.name(move.job),
            twice=phrases.named(machines[move.twice]),
            missing=phrases.named(machines[move.missing]),
            slot=run.slot(move.slots[0]),
        )
        if len(move.slots) > 1:
            caption += " " + tr(
                "That would upset a settled job, so the swap goes on in {slots}.",
                slots=phrases.listed([run.slot(slot) for slot in move.slots[1:]], most=4),
            )
        graph = run.job_graph(board, [(job, slot) for job, slot, _ in _swapped(board, move)])
        scene = swap_scene(run, board, move)
        return Frame(scene, Phase.ASSIGN, caption, _Line.SWAP, self._values(move.job), side=graph)

    def _done(self) -> Frame:
        run = self.run
        caption = tr(
            "Each job is on each machine once, no machine has two jobs at a time, and every deadline is met."
        )
        board = run.board(len(run.moves))
        scene = run.scene(board, assigned=True)
        return Frame(scene, Phase.ASSIGN, caption, None, self._values(), side=run.job_graph(board))


def turn_frames(run: Run, job: int) -> list[Frame]:
    """Return the frames of one job's placement and of its shifts, with only their scenes and captions."""
    story = ShiftStory(run)
    moves = run.moves[run.placed[job] + 1 :]
    shifts = sum(1 for _ in takewhile(lambda move: isinstance(move, Shift), moves))
    placing = story.job_steps[job]
    frames = map(story.frame, range(placing, placing + shifts + 1))
    return [Frame(frame.scene, frame.phase, frame.caption) for frame in frames]


def swap_scene(run: Run, board: Board, swap: Swap) -> Scene:
    """Return the scene of a swap, with an arrow for each block. `board` is as the swap has left it."""
    blocks = _swapped(board, swap)
    came_from = {swap.twice: swap.missing, swap.missing: swap.twice}
    return replace(
        run.scene(board, [(job, slot) for job, slot, _ in blocks], assigned=True),
        arrows=tuple(run.arrow((slot, came_from[row]), (slot, row)) for _, slot, row in blocks),
        focus=run.stage.columns_of(swap.slots[0], swap.slots[0]),
    )


def _swapped(board: Board, swap: Swap) -> list[tuple[int, int, int]]:
    """Return the job, slot and row of each block on the alternating path."""
    places = product(swap.slots, (swap.twice, swap.missing))
    return [(job, slot, row) for slot, row in places if (job := board.column(slot)[row]) != FREE]
