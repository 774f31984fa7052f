"""One run of the three phases, recorded, so that the board after any number of moves is quick to get."""

from collections.abc import Callable, Collection, Iterable
from typing import TypeVar

import numpy as np

from opij1di_gui.chart.scene import Arrow, Mark, Scene, Shade, Stage
from opij1di_solver import InputError, Instance
from opij1di_solver.model.features import Feature
from opij1di_solver.model.instance import plain_version
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Move, Place, Stuck, Swap, all_phases, replay
from opij1di_solver.tracing import job_queue
from opij1di_solver.views import sentences
from opij1di_solver.views.axis import SlotAxis

MOST_JOBS = 200
MOST_MACHINES = 20
_CHECKPOINT_EVERY = 400
_Rows = TypeVar("_Rows", int, Ints)


class Run:
    """The algorithm numbers jobs in its own order: job number j is row `rows[j]` of the instance.

    Real-day rules are left out. `placed[j]` is the number of moves made before job j's turn, and
    `shifted` the number in phases 1 and 2.
    """

    def __init__(
        self, instance: Instance, colours: Ints | None = None, stop: Callable[[], bool] = bool
    ) -> None:
        self.is_simplified = bool(instance.features)
        self.instance = plain_version(instance) if self.is_simplified else instance
        self.m = len(instance.machines)
        _check_size(self.instance)
        self.rows, deadlines = job_queue(self.instance)
        self.deadlines: list[int] = deadlines.tolist()
        self.moves: list[Move] = []
        self._checkpoints: list[Board] = []
        final = self._record(stop)

        last = self.moves[-1] if self.moves else None
        self.stuck = last if isinstance(last, Stuck) else None
        self.placed = [at for at, move in enumerate(self.moves) if isinstance(move, Place)]
        if self.stuck and self.stuck.too_short:
            self.placed.append(0)  # Such a job has the earliest deadline, so its turn is the first.
        swaps = (at for at, move in enumerate(self.moves) if isinstance(move, Swap))
        self.shifted = next(swaps, len(self.moves))
        self.stage = self._stage(final, deadlines, colours)

    def name(self, job: int) -> str:
        return phrases.short(self.instance.jobs.names[self.rows[job]])

    def slot(self, number: int) -> str:
        """A phrase: "slot 3", or "slot 3 (09:20)"."""
        return self.instance.scale.named(number)

    def due(self, job: int) -> str:
        """A phrase for the deadline that the algorithm goes by: "by the end of slot 3"."""
        if self.instance.calendar:  # Slots cannot be counted back from a date alone.
            return tr("by the end of {slot}", slot=self.slot(self.deadlines[job]))
        return self.instance.scale.by(self.deadlines[job])

    def first_slot(self, job: int) -> int:
        """Where the job's staircase begins, which may be before slot 1."""
        return self.deadlines[job] - self.m + 1

    def board(self, moves_made: int) -> Board:
        """Replayed from the last copy that was kept before then."""
        checkpoint = moves_made // _CHECKPOINT_EVERY
        board = self._checkpoints[checkpoint].copy()
        for move in self.moves[checkpoint * _CHECKPOINT_EVERY : moves_made]:
            replay(board, move)
        return board

    def staircase(self, job: int) -> tuple[tuple[int, int], ...]:
        """The cells of the job's staircase that lie in slot 1 or later."""
        first = self.first_slot(job)
        return tuple(self.cell(first + row, row) for row in range(self.m) if first + row > 0)

    def cell(self, slot: int, row: int) -> tuple[int, int]:
        """The chart's column and row for a place on the board."""
        return self.stage.axis.column(slot), self._chart_row(row)

    def arrow(self, origin: tuple[int, int], target: tuple[int, int]) -> Arrow:
        """Between two places on the board, each a slot and a row."""
        return Arrow(*self.cell(*origin), *self.cell(*target))

    def shade(self, first: int, last: int) -> tuple[int, int]:
        """The columns of these slots: the first, and the one after the last."""
        return self.stage.axis.column(first), self.stage.axis.column(last) + 1

    def scene(self, board: Board, active: Iterable[tuple[int, int]] = (), twice: bool = False) -> Scene:
        """Blocks come by job and then by slot, an order that no move changes.

        `active` are (job, slot) pairs. `twice` marks the blocks of a job that stand on the same row.
        """
        blocks = np.array(sorted(board.blocks()), np.int64).reshape(-1, 3)
        jobs, slots, rows = blocks.T
        marks = np.zeros(len(blocks), np.int64)
        for job, slot in active:
            start = job * self.m  # Every job on the board has m blocks.
            marks[start + np.searchsorted(slots[start : start + self.m], slot)] |= Mark.ACTIVE.value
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
            rows=self._chart_row(rows).astype(float),
            marks=marks,
            trouble=np.zeros(len(self.instance.jobs), np.int64),
            loads=np.bincount(columns, minlength=len(axis)),
            shades=tuple(Shade(*self.shade(slot, slot), "danger") for slot in sorted(board.overflowing)),
        )

    def _chart_row(self, row: _Rows) -> _Rows:
        """The overflow row is a board's last, and a chart's first."""
        return (row + 1) % (self.m + 1)

    def _record(self, stop: Callable[[], bool]) -> Board:
        """Make the moves, keeping a copy of the board now and then. Returns the board as it ends."""
        board = Board(self.m)
        self._checkpoints.append(board.copy())
        for move in all_phases(board, self.deadlines):
            self.moves.append(move)
            if len(self.moves) % _CHECKPOINT_EVERY == 0:
                self._checkpoints.append(board.copy())
                if stop():
                    break
        return board

    def _stage(self, final: Board, deadlines: Ints, colours: Ints | None) -> Stage:
        """No slot that any step shows is folded: a staircase, the slot before it, or one used in the end."""
        staircases = (deadlines[:, None] - np.arange(self.m + 1)).ravel()
        used = [slot for _, slot, _ in final.blocks()]
        axis = SlotAxis.around(np.concatenate([staircases, np.array([*used, self.m])]))
        due = np.full(len(self.instance.jobs), NO_DEADLINE)
        due[self.rows] = deadlines
        if colours is None:
            colours = np.arange(len(due))
        return Stage(self.instance, axis, colours, due, overflow_row=True)


def what_is_dropped(features: Collection[Feature]) -> str:
    """A sentence on the plain version, where that is a very different problem. Otherwise empty."""
    if Feature.LENGTH in features or Feature.ORDER in features:
        return tr("In the plain version every visit takes one slot, in any order, so its verdict may differ.")
    return ""


def _check_size(instance: Instance) -> None:
    if len(instance.jobs) > MOST_JOBS or len(instance.machines) > MOST_MACHINES:
        raise InputError(
            tr(
                "The steps are shown for up to {most_jobs} on {most_machines}, and here are {size}. "
                "The number of shifts grows with the square of the number of jobs, "
                "so the plan is made without them.",
                most_jobs=phrases.jobs(MOST_JOBS),
                most_machines=phrases.machines(MOST_MACHINES),
                size=sentences.size(instance),
            )
        )
