"""The story of the left shift, move by move."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from enum import IntEnum
from itertools import accumulate, pairwise, product, takewhile

from opij1di_gui.chart.scene import Scene
from opij1di_gui.teaching.misfit import misfit_frame, remark_on_the_plan
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.story import NO_VALUE, Frame, Phase, Story, Values
from opij1di_solver import Instance, Result
from opij1di_solver.analysis import sentences
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import FREE, Board
from opij1di_solver.textbook.left_shift import Placement, Shift, Stuck, Swap
from opij1di_solver.values import Ints

_MOST_STEPS_IN_DETAIL = 500
"""A longer run is watched for its waves, and not read line by line."""
_STEPS_OF_A_SHIFT = 3


class _Line(IntEnum):
    """The lines of the pseudocode that can be lit."""

    START = 0
    TOO_SHORT = 1
    PLACE = 2
    SLOT = 4
    OVERFLOW = 5
    JOB = 6
    SHIFT = 7
    FITS = 8
    SWAP = 10


class ShiftStory(Story):
    """A step for each move and, in a short run, for each shift's choice of a slot and of a job.

    If all fit, one more step comes before the third phase, and one last. If slot 1 overflows, the last
    step shows the job that does not fit.
    """

    def __init__(self, run: Run, plan: Result | None = None) -> None:
        code = [
            tr("for each job i, by rising deadline:"),
            tr("  if dᵢ < m: answer no"),
            tr("  place i in slots dᵢ−m+1 … dᵢ"),
            tr("  while a slot has h > m:"),
            tr("    t ← the first such slot"),
            tr("    if t = 1: answer no"),
            tr("    j ← a job in t, not in t−1"),
            tr("    shift j from t to t−1"),
            tr("answer yes"),
            tr("while a job repeats a machine:"),
            tr("  swap two machines along a chain"),
        ]
        super().__init__(run.instance, run.rows, code)
        self.run = run
        # A plan with real-day rules answers another question than the run does.
        self._plan = None if plan and plan.instance.features else plan
        shifts = [isinstance(move, Shift) for move in run.moves]
        is_short = len(shifts) + (_STEPS_OF_A_SHIFT - 1) * sum(shifts) <= _MOST_STEPS_IN_DETAIL
        lengths = (_STEPS_OF_A_SHIFT if is_short and is_a_shift else 1 for is_a_shift in shifts)
        self._steps = list(accumulate(lengths, initial=0))  # The step by which so many moves are made.
        self._verdict = self._steps[run.shifted] + (0 if run.stuck else 1)
        if run.stuck:
            self.last = self._verdict + (0 if run.stuck.too_short else 1)
        else:
            self.last = self._steps[-1] + 2 if run.moves else 0
        self.job_steps = [self._steps[moves] + 1 for moves in run.placed]
        self.phases = self._phases()

    @classmethod
    def of(
        cls,
        instance: Instance,
        plan: Result | None = None,
        colours: Ints | None = None,
        stop: Callable[[], bool] = bool,
    ) -> "ShiftStory":
        """Record a run and return its story. A failed run is compared with the `plan`, if one is given."""
        return cls(Run(instance, colours, stop), plan)

    def frame(self, step: int) -> Frame:
        run = self.run
        if step == 0:
            return self._start()
        if run.stuck and step > self._verdict:
            return misfit_frame(run, self._plan)._replace(
                line=_Line.OVERFLOW, values=self._values(run.stuck.job)
            )
        if not run.stuck and step == self.last:
            return self._done()
        if not run.stuck and step == self._verdict:
            return self._fits()
        if step > self._verdict:  # The step that says that all fit makes no move.
            step -= 1
        made = bisect_left(self._steps, step)
        move = run.moves[made - 1]
        if isinstance(move, Shift) and step < self._steps[made]:
            return self._choose_job(made) if step + 1 == self._steps[made] else self._choose_slot(made)
        return self.frame_of_move(made)

    def frame_of_move(self, made: int) -> Frame:
        """Return the frame in which so many moves have just been made."""
        board = self.run.board(made)
        match self.run.moves[made - 1]:
            case Placement() as move:
                return self._place(board, move)
            case Shift():
                return self._shift(made)
            case Stuck() as move:
                return self._stuck(board, move)
            case Swap() as move:
                return self._swap(board, move)

    def _phases(self) -> list[tuple[int, Phase]]:
        """Return where each phase begins. A job's turn is a step that places it, and then any shifts."""
        run = self.run
        phases = [(0, Phase.START)]
        for step, end in pairwise([*self.job_steps, self._verdict]):
            phases.append((step, Phase.PLACE))
            if step + 1 < end:
                phases.append((step + 1, Phase.SHIFT))
        if run.stuck:
            phases = [(step, phase) for step, phase in phases if step < self._verdict]
            phases.append((self._verdict, Phase.FAIL))
        elif run.moves:
            phases.append((self._verdict, Phase.ASSIGN))
        return phases

    def _values(
        self, job: int | None = None, slot: int | None = None, load: str = NO_VALUE, moved: int | None = None
    ) -> Values:
        return (
            ("i", NO_VALUE if job is None else self.run.name(job)),
            ("dᵢ", NO_VALUE if job is None else str(self.run.deadlines[job])),
            ("t", NO_VALUE if slot is None else str(slot)),
            ("h(t)", load),
            ("j", NO_VALUE if moved is None else self.run.name(moved)),
        )

    def _start(self) -> Frame:
        run = self.run
        if run.moves:
            caption = tr(
                "The jobs take their turns by rising deadline: {names}. Machines are given out last. Until "
                "then a row is only a place in a slot, and places are counted upwards, as the load is.",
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
        window = run.stage.shade(first, deadline, "accent", tr("window"))
        scene = replace(scene, shades=(window, *scene.shades), focus=(window.start, window.stop))
        if run.instance.deadlines[run.rows[job]] == NO_DEADLINE:
            text = tr(
                "{name} has no deadline, so it gets the earliest that hurts nobody: "
                "it is due {by}. Its staircase begins in {first}."
            )
        else:
            text = tr("{name} is due {by}, so its staircase begins in {first}: as late as it can.")
        caption = text.format(name=run.name(job), by=run.due(job), first=run.slot(first))
        if any(board.column(first + row)[row] != job for row in range(run.m)):
            caption += " " + tr("Where its stair is taken, a block stands elsewhere in the same slot.")
        caption += " " + _what_is_left(board)
        loads = run.load_table(board, job)
        return Frame(scene, Phase.PLACE, caption, _Line.PLACE, self._values(job), side=loads)

    def _shift_and_turn(self, made: int) -> tuple[int, int, int]:
        """Return the job and the slot of a move that is a shift, and the job whose turn it is."""
        move = self.run.moves[made - 1]
        assert isinstance(move, Shift)
        return move.job, move.slot, bisect_left(self.run.placed, made) - 1

    def _choose_slot(self, made: int) -> Frame:
        run = self.run
        _, slot, current = self._shift_and_turn(made)
        board = run.board(made - 1)
        scene = run.scene(board, deadline_of=current)
        chosen = run.stage.shade(slot, slot, "danger", f"t = {slot}", range(run.stage.rows))
        scene = replace(scene, shades=(*scene.shades, chosen), focus=run.stage.columns_of(slot - 1, slot))
        caption = tr(
            "The first slot that overflows is {here}: it has {jobs}, and room for {m}.",
            here=run.slot(slot),
            jobs=phrases.jobs(run.m + 1),
            m=run.m,
        )
        values = self._values(current, slot, str(run.m + 1))
        return Frame(scene, Phase.SHIFT, caption, _Line.SLOT, values, side=run.load_table(board, current))

    def _choose_job(self, made: int) -> Frame:
        run = self.run
        job, slot, current = self._shift_and_turn(made)
        board = run.board(made - 1)
        scene = self._with_the_arrow(run.scene(board, [(job, slot)], deadline_of=current), made)
        arrow = scene.arrows[0]
        scene = replace(scene, outlines=((int(arrow.to_column), int(arrow.to_row)),))
        movable = sorted(board.movable(slot))
        if len(movable) == 1:
            text = tr("Only {name} is in {here} and not in {before}, so it must move.")
        else:
            text = tr(
                "{names} are in {here} and not in {before}. "
                "Any of them will do: take {name}, the most urgent."
            )
        caption = text.format(
            name=run.name(job),
            names=sentences.names(run.instance, run.rows[movable]),
            here=run.slot(slot),
            before=run.slot(slot - 1),
        )
        values = self._values(current, slot, str(run.m + 1), moved=job)
        return Frame(scene, Phase.SHIFT, caption, _Line.JOB, values, side=run.load_table(board, current))

    def _shift(self, made: int) -> Frame:
        run = self.run
        job, slot, current = self._shift_and_turn(made)
        board = run.board(made)
        scene = self._with_the_arrow(run.scene(board, [(job, slot - 1)], deadline_of=current), made)
        caption = tr(
            "{name} moves from {here} to {before}.",
            name=run.name(job),
            here=run.slot(slot),
            before=run.slot(slot - 1),
        )
        if (above := run.board(made - 1).column(slot)[run.m]) != job:
            caption += " " + tr("{name} drops into its place.", name=run.name(above))
        caption += " " + _what_is_left(board)
        values = self._values(current, slot, f"{run.m + 1} → {run.m}", moved=job)
        return Frame(scene, Phase.SHIFT, caption, _Line.SHIFT, values, side=run.load_table(board, current))

    def _with_the_arrow(self, scene: Scene, made: int) -> Scene:
        """Return a scene with the arrow of a shift, from the job's place before it to its place after it."""
        run = self.run
        job, slot, _ = self._shift_and_turn(made)
        origin = slot, run.board(made - 1).column(slot).index(job)
        target = slot - 1, run.board(made).column(slot - 1).index(job)
        arrow = run.arrow(origin, target)._replace(elbow=True)
        return replace(scene, arrows=(arrow,), focus=run.stage.columns_of(slot - 1, slot))

    def _stuck(self, board: Board, move: Stuck) -> Frame:
        run = self.run
        if move.too_short:
            scene = run.too_short_scene(move.job)
            caption = f"{run.too_short_caption(move.job)} {remark_on_the_plan(run, self._plan)}".strip()
            values = self._values(move.job)
            loads = run.load_table(board, None)
            return Frame(scene, Phase.FAIL, caption, _Line.TOO_SHORT, values, side=loads)
        scene = run.scene(board, deadline_of=move.job)
        first = run.stage.shade(1, 1, "danger", "t = 1", range(run.stage.rows))
        scene = replace(scene, shades=(*scene.shades, first), focus=(0, 1))
        caption = tr(
            "Slot 1 overflows, and there is no slot before it: not every deadline can be met. "
            "It is the turn of {name} that fails, whichever job is on top now.",
            name=run.name(move.job),
        )
        values = self._values(move.job, 1, str(board.load(1)))
        return Frame(scene, Phase.FAIL, caption, _Line.OVERFLOW, values, side=run.load_table(board, move.job))

    def _fits(self) -> Frame:
        run = self.run
        caption = tr("Every deadline can be met. Now the places become machines, named from the top.") + " "
        if run.shifted == len(run.moves):
            caption += tr("By luck, no job is on one machine twice.")
        else:
            caption += tr("The marked jobs are on one machine twice, and swaps inside the slots mend that.")
        board = run.board(run.shifted)
        scene = run.scene(board, assigned=True)
        return Frame(scene, Phase.ASSIGN, caption, _Line.FITS, self._values(), side=run.job_graph(board))

    def _swap(self, board: Board, move: Swap) -> Frame:
        run = self.run
        machines = run.instance.machine_names
        caption = tr(
            "{name} has {twice} twice and lacks {missing}, so swap the two in {slot}.",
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


def _what_is_left(board: Board) -> str:
    return tr("Some slot overflows.") if board.overflowing else tr("No slot overflows.")


def turn_frames(run: Run, job: int) -> list[Frame]:
    """Return the frames of one job's placement and of its shifts, with only their scenes and captions."""
    story = ShiftStory(run)
    moves = run.moves[run.placed[job] + 1 :]
    shifts = sum(1 for _ in takewhile(lambda move: isinstance(move, Shift), moves))
    placing = run.placed[job] + 1
    frames = map(story.frame_of_move, range(placing, placing + shifts + 1))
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
