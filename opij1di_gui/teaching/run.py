"""One run of the three phases, recorded, so that the board after any number of moves is quick to get."""

from collections.abc import Callable, Iterable

import numpy as np

from opij1di_gui import words
from opij1di_gui.chart.scene import Mark, Scene, Shade, Stage
from opij1di_solver import InputError, Instance
from opij1di_solver.model.instance import plain_version
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Move, Place, Stuck, Swap, all_phases, replay
from opij1di_solver.tracing import job_queue
from opij1di_solver.views.axis import SlotAxis

MOST_JOBS, MOST_MACHINES = 200, 20
_CHECKPOINT_EVERY = 400


class Run:
    """The algorithm numbers jobs in its own order: job number j is row `rows[j]` of the instance.

    Real-day rules are left out. `placed[j]` is the number of moves made before job j's turn, and
    `shifted` the number in phases 1 and 2.
    """

    def __init__(
        self, instance: Instance, colours: Ints | None = None, stop: Callable[[], bool] = bool
    ) -> None:
        instance = plain_version(instance) if instance.day.rules else instance
        self.instance, self.m = instance, len(instance.machines)
        if len(instance.jobs) > MOST_JOBS or self.m > MOST_MACHINES:
            raise InputError(
                tr(
                    "The steps are shown for up to {most_jobs} jobs on {most_machines} "
                    "machines, and here are {jobs} on {machines}. "
                    "The number of shifts grows with the square of the number of "
                    "jobs, so the plan is made without them.",
                    most_jobs=MOST_JOBS,
                    most_machines=MOST_MACHINES,
                    jobs=words.jobs(len(instance.jobs)),
                    machines=words.machines(self.m),
                )
            )
        self.rows, deadlines = job_queue(instance)
        self.deadlines: list[int] = deadlines.tolist()
        self.moves: list[Move] = []
        board = Board(self.m)
        self._checkpoints = [board.copy()]
        for move in all_phases(board, self.deadlines):
            self.moves.append(move)
            if len(self.moves) % _CHECKPOINT_EVERY == 0:
                self._checkpoints.append(board.copy())
                if stop():
                    break
        self.stuck = self.moves[-1] if self.moves and isinstance(self.moves[-1], Stuck) else None
        self.placed = [at for at, move in enumerate(self.moves) if isinstance(move, Place)]
        self.placed += [0] * bool(self.stuck and self.stuck.too_short)
        self.shifted = next(
            (at for at, move in enumerate(self.moves) if isinstance(move, Swap)), len(self.moves)
        )
        due = np.full(len(instance.jobs), NO_DEADLINE)
        due[self.rows] = deadlines
        used = [slot for _, slot, _ in board.blocks()]
        axis = SlotAxis.around(
            np.concatenate([(deadlines[:, None] - np.arange(self.m + 1)).ravel(), np.array([*used, self.m])])
        )
        self.stage = Stage(
            instance, axis, np.arange(len(due)) if colours is None else colours, due, overflow_row=True
        )

    def name(self, job: int) -> str:
        return words.short(self.instance.jobs.names[self.rows[job]])

    def slot(self, number: int) -> str:
        return words.slot(self.instance.clock, number)

    def board(self, moves_made: int) -> Board:
        checkpoint = moves_made // _CHECKPOINT_EVERY
        board = self._checkpoints[checkpoint].copy()
        for move in self.moves[checkpoint * _CHECKPOINT_EVERY : moves_made]:
            replay(board, move)
        return board

    def staircase(self, job: int) -> tuple[tuple[int, int], ...]:
        """The cells of the job's staircase that lie in slot 1 or later."""
        first = self.deadlines[job] - self.m + 1
        return tuple(
            (self.stage.axis.column(first + row), row + 1) for row in range(self.m) if first + row > 0
        )

    def shade(self, first: int, last: int) -> tuple[int, int]:
        """The columns of these slots."""
        return self.stage.axis.column(first), self.stage.axis.column(last) + 1

    def scene(self, board: Board, active: Iterable[tuple[int, int]] = (), twice: bool = False) -> Scene:
        """Blocks come by job and then by slot, an order that no move changes.

        `active` are (job, slot) pairs.
        """
        blocks = np.array(sorted(board.blocks()), np.int64).reshape(-1, 3)
        jobs, slots, rows = blocks.T
        marks = np.zeros(len(blocks), np.int64)
        for job, slot in active:
            marks[job * self.m + np.searchsorted(slots[job * self.m : (job + 1) * self.m], slot)] |= (
                Mark.ACTIVE.value
            )
        if twice:
            places = jobs * self.m + rows
            marks[np.bincount(places)[places] > 1] |= Mark.TWICE.value
        axis = self.stage.axis
        columns = axis.columns(slots)
        return Scene(
            self.stage,
            jobs=self.rows[jobs],
            labels=self.rows[jobs],
            columns=columns.astype(float),
            rows=((rows + 1) % (self.m + 1)).astype(float),
            marks=marks,
            trouble=np.zeros(len(self.instance.jobs), np.int64),
            loads=np.bincount(columns, minlength=len(axis)),
            shades=tuple(Shade(*self.shade(slot, slot), "danger") for slot in sorted(board.overflowing)),
        )
