"""One run of the three phases, recorded, so that the board after any number of moves is quick to get."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from opij1di_gui.chart.job_graph import MOST_EDGE_COLOURS, Edge, JobGraph
from opij1di_gui.chart.load_table import LoadRow, LoadTable
from opij1di_gui.chart.scene import Mark, Scene, Shade
from opij1di_gui.teaching.job_queue import JobQueue
from opij1di_gui.teaching.scenes import blocks_on, scene_of
from opij1di_gui.teaching.scope import check_size
from opij1di_solver import InputError, Instance
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Move, Placement, Stuck, Swap, all_phases, replay
from opij1di_solver.values import Ints

MOST_JOBS = 200
MOST_MACHINES = 20
_CHECKPOINT_EVERY = 400

# What can still be read in the pictures beside the chart.
_MOST_JOBS_BESIDE = 12
_MOST_COLUMNS = 14
_LARGEST_SLOT = 99
"""A column of the table holds two digits."""


class Run(JobQueue):
    """The recorded moves of the left shift on one instance, and their pictures.

    `placed[j]` is the number of moves made before job j's turn, and `shifted` those of phases 1 and 2.
    """

    def __init__(
        self, instance: Instance, colours: Ints | None = None, stop: Callable[[], bool] = bool
    ) -> None:
        refusal = tr(
            "The steps are shown for up to {most_jobs} on {most_machines}, and here are {size}. "
            "The number of shifts grows with the square of the number of jobs, "
            "so the plan is made without them. The fast test needs none."
        )
        check_size(instance, MOST_JOBS, MOST_MACHINES, refusal)
        super().__init__(instance)
        self.moves: list[Move] = []
        self._checkpoints: list[Board] = []
        final = self._record(stop)

        last = self.moves[-1] if self.moves else None
        self.stuck = last if isinstance(last, Stuck) else None
        self.placed = [at for at, move in enumerate(self.moves) if isinstance(move, Placement)]
        if self.stuck and self.stuck.too_short:
            self.placed.append(0)  # Such a job has the earliest deadline, so its turn is the first.
        swaps = (at for at, move in enumerate(self.moves) if isinstance(move, Swap))
        self.shifted = next(swaps, len(self.moves))
        self.set_stage((slot for _, slot, _ in final.blocks()), colours)

    def board(self, moves_made: int) -> Board:
        """Return the board after so many moves, replayed from the last checkpoint before them."""
        checkpoint = moves_made // _CHECKPOINT_EVERY
        board = self._checkpoints[checkpoint].copy()
        for move in self.moves[checkpoint * _CHECKPOINT_EVERY : moves_made]:
            replay(board, move)
        return board

    def board_after(self, job: int) -> Board:
        """Return the board as a job's turn leaves it."""
        return self.board(self.placed[job + 1] if job + 1 < len(self.placed) else self.shifted)

    def scene(
        self,
        board: Board,
        active: Iterable[tuple[int, int]] = (),
        shades: Sequence[Shade] = (),
        deadline_of: int | None = None,
        assigned: bool = False,
    ) -> Scene:
        """Return the scene of a board, in which the `active` blocks, each a job and a slot, stand out.

        With no `shades`, the slots that overflow are shaded. The job `deadline_of` has its deadline's line.
        Once rows are `assigned` as machines, the blocks of a job that is on one twice are marked.
        """
        blocks = blocks_on(board, self.rows)
        scene = scene_of(self.stage, blocks, [(self.rows[job], slot) for job, slot in active], assigned)
        if assigned:
            visits = scene.jobs * self.m + blocks[:, 2]
            scene.marks[np.bincount(visits)[visits] > 1] |= Mark.TWICE
        overflows = (self.stage.shade(slot, slot, "danger") for slot in sorted(board.overflowing))
        lines = () if deadline_of is None else (int(self.rows[deadline_of]),)
        return replace(scene, shades=tuple(shades or overflows), lines=lines)

    def load_table(self, board: Board, current: int | None) -> LoadTable | None:
        """Return h after each job, and for the `current` one as on `board`. None if too large to read."""
        if not self._is_small() or self.deadlines[-1] > _LARGEST_SLOT:
            return None
        axis = self.stage.axis
        slots = tuple(map(axis.slot, range(len(axis))))
        rows = []
        for job, deadline in enumerate(self.deadlines):
            window = range(*self.stage.columns_of(self.first_slot(job), deadline))
            row = LoadRow(self.instance.jobs.names[self.rows[job]], window)
            if current is not None and job <= current:
                after = board if job == current else self.board_after(job)
                row = row._replace(loads=tuple(after.load(slot) if slot else 0 for slot in slots))
            rows.append(row)
        return LoadTable(self.m, slots, tuple(rows))

    def job_graph(
        self, board: Board, path: Iterable[tuple[int, int]] = (), coloured: bool = True
    ) -> JobGraph | None:
        """Return the graph of jobs and slots, or None if the run is too large for it to be read.

        The edges of `path`, each a job and a slot, stand out. An edge's colour is its block's row.
        """
        if not self._is_small() or self.m > MOST_EDGE_COLOURS:
            return None
        return JobGraph(
            jobs=tuple(self.instance.jobs.names[row] for row in self.rows.tolist()),
            colours=tuple(self.stage.colours[self.rows].tolist()),
            machines=tuple(self.instance.machine_names),
            edges=tuple(
                Edge(job, slot, row if coloured else None) for job, slot, row in sorted(board.blocks())
            ),
            path=tuple(path),
        )

    def check_succeeds(self) -> None:
        """Refuse a run that fails, for an argument about those that succeed."""
        if self.stuck:
            text = tr(
                "This chapter needs a run that succeeds, and here {name} does not fit. Give it more time."
            )
            raise InputError(text.format(name=self.name(self.stuck.job)))

    def _is_small(self) -> bool:
        return 0 < len(self.deadlines) <= _MOST_JOBS_BESIDE and len(self.stage.axis) <= _MOST_COLUMNS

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
