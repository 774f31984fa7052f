"""The left shift, told step by step."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from opij1di_gui import words
from opij1di_gui.chart.scene import Arrow, Scene, Shade
from opij1di_gui.planning.trouble import Trouble
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.story import Frame, Phase, Story
from opij1di_solver import Instance, Result, solve
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Place, Shift, Stuck, Swap

_TOO_SHORT, _PLACE, _OVERFLOW, _SHIFT, _FITS, _SWAP = 1, 2, 5, 7, 8, 10


class ShiftStory(Story):
    """A step for each move. If all fit, one more comes before the third phase, and one at the end."""

    def __init__(self, run: Run, plan: Result | None = None) -> None:
        super().__init__(run)
        self._plan = None if plan and plan.instance.day.rules else plan
        self.last = len(run.moves) + (0 if run.stuck else 2) if run.moves else 0
        self.job_steps = [moves + 1 for moves in run.placed]
        self.phases = [(0, Phase.START)]
        for step, end in zip(self.job_steps, [*self.job_steps[1:], run.shifted + 1], strict=False):
            self.phases += [
                (at, Phase.SHIFT if at > step else Phase.PLACE) for at in (step, step + 1) if at < end
            ]
        if run.stuck:
            self.phases = [each for each in self.phases if each[0] < self.last] + [(self.last, Phase.FAIL)]
        elif run.moves:
            self.phases.append((run.shifted + 1, Phase.ASSIGN))

    @classmethod
    def of(
        cls,
        instance: Instance,
        plan: Result | None = None,
        colours: Ints | None = None,
        stop: Callable[[], bool] = bool,
    ) -> "ShiftStory":
        """Record a run and tell it. A run that fails is compared with the plan, which is made if need be."""
        run = Run(instance, colours, stop)
        if run.stuck and plan is None:
            plan = solve(instance)
        return cls(run, plan)

    def code(self) -> list[str]:
        return [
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

    def frame(self, step: int) -> Frame:
        run = self.run
        if step == 0:
            return self._start()
        if not run.stuck and step in (run.shifted + 1, self.last):
            return self._done() if step == self.last else self._fits()
        made = step - (step > run.shifted)
        board = run.board(made)
        match run.moves[made - 1]:
            case Place() as move:
                return self._place(board, move)
            case Shift() as move:
                return self._shift(board, move, bisect_right(self.job_steps, step) - 1)
            case Stuck() as move:
                return self._stuck(board, move)
            case Swap() as move:
                return self._swap(board, move)

    def _values(
        self, job: int | None = None, k: int | None = None, load: str = ""
    ) -> tuple[tuple[str, str], ...]:
        return (
            ("m", str(self.run.m)),
            ("i", "–" if job is None else self.run.name(job)),
            ("dᵢ", "–" if job is None else str(self.run.deadlines[job])),
            ("k", "–" if k is None else str(k)),
            ("h(k)", load or "–"),
        )

    def _start(self) -> Frame:
        run = self.run
        if run.moves:
            caption = tr(
                "Each job needs one slot on each of the {machines}. The jobs take "
                "their turns by rising deadline: {names}.",
                machines=words.machines(run.m),
                names=words.names(run.instance, run.rows, most=10),
            )
        else:
            caption = tr("There are no jobs to place.")
        return Frame(replace(run.scene(Board(run.m)), focus=(0, 1)), Phase.START, caption, 0, self._values())

    def _place(self, board: Board, move: Place) -> Frame:
        run, (job, deadline) = self.run, move
        first = deadline - run.m + 1
        scene = run.scene(board, [(job, slot) for slot in range(first, deadline + 1)])
        scene = replace(
            scene, outlines=run.staircase(job), lines=(int(run.rows[job]),), focus=run.shade(first, deadline)
        )
        if run.instance.deadlines[run.rows[job]] == NO_DEADLINE:
            caption = tr(
                "{name} has no deadline, so it gets the earliest that hurts nobody, "
                "{end}. Its staircase begins in {first}."
            )
        else:
            caption = tr(
                "{name} is due by {end}, so its staircase begins in {first}: as late as it "
                "can, which leaves most room for the jobs before it."
            )
        caption = caption.format(
            name=run.name(job), end=words.slot_end(run.instance.clock, deadline), first=run.slot(first)
        )
        if any(board.column(first + row)[row] != job for row in range(run.m)):
            caption += " " + tr(
                "Where its row is taken, a block stands on another: machines are sorted out last."
            )
        return Frame(scene, Phase.PLACE, f"{caption} {self._what_is_left(board)}", _PLACE, self._values(job))

    def _shift(self, board: Board, move: Shift, current: int) -> Frame:
        run, (job, k) = self.run, move
        column, row = run.stage.axis.column(k), (board.column(k - 1).index(job) + 1) % (run.m + 1)
        scene = run.scene(board, [(job, k - 1)])
        scene = replace(
            scene,
            arrows=(Arrow(column, row, column - 1, row),),
            lines=(int(run.rows[current]),),
            focus=(column - 1, column + 1),
        )
        caption = tr(
            "{here} held {jobs}, and there is room for {m}. {name} worked in "
            "{here} but not in {before}, so it could move.",
            here=run.slot(k),
            before=run.slot(k - 1),
            jobs=words.jobs(run.m + 1),
            m=run.m,
            name=run.name(job),
        )
        values = self._values(current, k, f"{run.m + 1} → {board.load(k)}")
        return Frame(
            scene, Phase.SHIFT, f"{words.sentence(caption)} {self._what_is_left(board)}", _SHIFT, values
        )

    def _what_is_left(self, board: Board) -> str:
        if not board.overflowing:
            return tr("No slot overflows.")
        return tr("The first slot that overflows is now {slot}.", slot=self.run.slot(min(board.overflowing)))

    def _stuck(self, board: Board, move: Stuck) -> Frame:
        run, row = self.run, int(self.run.rows[move.job])
        scene = failure_scene(run, board, move)
        if move.too_short:
            caption = tr(
                "{name} needs {slots}, one on each machine, and is due by {end}. Its "
                "staircase would begin before slot 1, so the answer is no.",
                name=run.name(move.job),
                slots=words.slots(run.m),
                end=words.due(run.instance, row),
            )
            return Frame(scene, Phase.FAIL, caption, _TOO_SHORT, self._values(move.job))
        caption = tr(
            "Slot 1 holds {jobs}, there is room for {m}, and there is no earlier "
            "slot to shift to. Not every deadline can be met.",
            jobs=words.jobs(run.m + 1),
            m=run.m,
        )
        if self._plan and not self._plan.tardiness[row]:
            caption += " " + tr(
                "{name} only brought the overload to light. The plan lets {late} be late "
                "instead, since that costs no more and may cost less.",
                name=run.name(move.job),
                late=words.names(run.instance, np.flatnonzero(self._plan.tardiness), most=3),
            )
        return Frame(scene, Phase.FAIL, caption, _OVERFLOW, self._values(move.job, 1, str(board.load(1))))

    def _fits(self) -> Frame:
        run = self.run
        if run.shifted == len(run.moves):
            caption = tr(
                "No slot overflows, so every deadline can be met. By luck, no job sits on one machine twice."
            )
        else:
            caption = tr(
                "Every deadline can be met, but the marked jobs sit on one machine "
                "twice. A job that has one machine twice "
                "lacks another, so swap those two in one of its slots, and again "
                "wherever that upsets a job that was settled. "
                "Such a chain never comes back to a slot, so it ends, and nobody has changed slots."
            )
        return Frame(
            run.scene(run.board(run.shifted), twice=True), Phase.ASSIGN, caption, _FITS, self._values()
        )

    def _swap(self, board: Board, move: Swap) -> Frame:
        run, machines = self.run, self.run.instance.machine_names
        pairs = [
            (slot, row, other)
            for slot in move.slots
            for row, other in ((move.twice, move.missing), (move.missing, move.twice))
        ]
        moved = [
            (board.column(slot)[row], slot, row, other)
            for slot, row, other in pairs
            if board.column(slot)[row] >= 0
        ]
        column = run.stage.axis.column
        scene = replace(
            run.scene(board, [(job, slot) for job, slot, _, _ in moved], twice=True),
            arrows=tuple(
                Arrow(column(slot), other + 1, column(slot), row + 1) for _, slot, row, other in moved
            ),
            focus=run.shade(move.slots[0], move.slots[0]),
        )
        caption = tr(
            "{name} was on {twice} twice and never on {missing}, so the two are swapped in {slot}.",
            name=run.name(move.job),
            twice=words.short(machines[move.twice]),
            missing=words.short(machines[move.missing]),
            slot=run.slot(move.slots[0]),
        )
        if len(move.slots) > 1:
            caption += " " + tr(
                "That would upset a settled job, so the swap goes on in {slots}.",
                slots=words.listed([run.slot(slot) for slot in move.slots[1:]], most=4),
            )
        return Frame(scene, Phase.ASSIGN, caption, _SWAP, self._values(move.job))

    def _done(self) -> Frame:
        run = self.run
        caption = tr(
            "Each job is on each machine once, no machine has two jobs at a time, and every deadline is met."
        )
        return Frame(run.scene(run.board(len(run.moves))), Phase.ASSIGN, caption, None, self._values())


def failure_scene(run: Run, board: Board, stuck: Stuck) -> Scene:
    """Where the run ends: a staircase that does not fit, or slot 1 with a job too many."""
    row = int(run.rows[stuck.job])
    if stuck.too_short:
        scene = run.scene(board)
        trouble = np.where(np.arange(len(scene.trouble)) == row, Trouble.IMPOSSIBLE.value, 0)
        label = tr("{name} needs {slots}", name=run.name(stuck.job), slots=words.slots(run.m))
        return replace(
            scene,
            trouble=trouble,
            outlines=run.staircase(stuck.job),
            shades=(Shade(*run.shade(1, run.m), "danger", label),),
            lines=(row,),
            focus=(0, 1),
        )
    scene = run.scene(board, [(job, 1) for job in board.column(1)])
    return replace(
        scene,
        shades=(Shade(0, 1, "danger", tr("Slot 1 overflows")), *scene.shades[1:]),
        lines=(row,),
        focus=(0, 1),
    )
