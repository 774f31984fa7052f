"""One run of the three phases, recorded, so that the board after any number of moves is quick to get."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from opij1di_gui.chart.scene import Mark, Scene, Shade
from opij1di_gui.teaching.scenes import blocks_on, scene_of
from opij1di_gui.teaching.turns import Turns
from opij1di_solver import InputError, Instance
from opij1di_solver.model.features import Feature
from opij1di_solver.model.values import Ints
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Move, Place, Stuck, Swap, all_phases, replay
from opij1di_solver.views import sentences

MOST_JOBS = 200
MOST_MACHINES = 20
_CHECKPOINT_EVERY = 400


class Run(Turns):
    """`placed[j]` is the number of moves made before job j's turn, and `shifted` those of phases 1 and 2."""

    def __init__(
        self, instance: Instance, colours: Ints | None = None, stop: Callable[[], bool] = bool
    ) -> None:
        _check_size(instance)
        super().__init__(instance)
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
        self.set_stage((slot for _, slot, _ in final.blocks()), colours)

    def board(self, moves_made: int) -> Board:
        """Replayed from the last copy that was kept before then."""
        checkpoint = moves_made // _CHECKPOINT_EVERY
        board = self._checkpoints[checkpoint].copy()
        for move in self.moves[checkpoint * _CHECKPOINT_EVERY : moves_made]:
            replay(board, move)
        return board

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
            scene.marks[np.bincount(visits)[visits] > 1] |= Mark.TWICE.value
        overflows = (self.stage.shade(slot, slot, "danger") for slot in sorted(board.overflowing))
        lines = () if deadline_of is None else (int(self.rows[deadline_of]),)
        return replace(scene, shades=tuple(shades or overflows), lines=lines)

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
                "so the plan is made without them. The fast test needs none.",
                most_jobs=phrases.jobs(MOST_JOBS),
                most_machines=phrases.machines(MOST_MACHINES),
                size=sentences.size(instance),
            )
        )
