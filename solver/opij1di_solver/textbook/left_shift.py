"""The three phases, move by move: place each staircase, shift left, assign machines.

The first two are from Brucker, Scheduling Algorithms, 5th edition, pp. 163-168. Each generator
changes the board and then yields the move that it made.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from opij1di_solver.textbook.board import FREE, Board


class Placement(NamedTuple):
    job: int
    deadline: int


class Shift(NamedTuple):
    """A move of `job` from `slot` to the slot before."""

    job: int
    slot: int


class Stuck(NamedTuple):
    """The answer is no: `job` is due before slot m, or placing it made slot 1 overflow."""

    job: int
    too_short: bool


class Swap(NamedTuple):
    """A trade of two rows in `slots`, since `job` stood twice on row `twice` and never on `missing`."""

    job: int
    twice: int
    missing: int
    slots: tuple[int, ...]


Move: TypeAlias = Placement | Shift | Stuck | Swap


def left_shift(board: Board, rising_deadlines: Iterable[int]) -> Iterator[Placement | Shift | Stuck]:
    """Settle in which slots each job works. Jobs are numbered in the order given.

    Invariant: no job is late or in one slot twice, and a slot that was once full stays full.
    The number of shifts can be quadratic in the number of jobs.
    """
    for job, deadline in enumerate(rising_deadlines):
        if deadline < board.m:
            yield Stuck(job, too_short=True)
            return
        board.place(job, deadline)
        yield Placement(job, deadline)
        while board.overflowing:
            k = min(board.overflowing)
            if k == 1:
                yield Stuck(job, too_short=False)
                return
            most_urgent = min(board.movable(k))
            board.shift(most_urgent, k)
            yield Shift(most_urgent, k)


def assign_machines(board: Board) -> Iterator[Swap]:
    """Swap rows inside slots until each job is on each row once (König's edge-colouring theorem).

    Invariant: the jobs before the current one are on each row once. Each swap follows one
    alternating path, and gives the current job one more distinct row.
    """
    slots_of: dict[int, list[int]] = defaultdict(list)
    for job, slot, _ in board.blocks():
        slots_of[job].append(slot)
    settled: dict[int, dict[int, int]] = {}  # job → row → slot
    for job in sorted(slots_of):
        rows: dict[int, int] = {}
        repeats = []
        for slot in sorted(slots_of[job]):
            row = board.column(slot).index(job)
            if rows.setdefault(row, slot) != slot:
                repeats.append(slot)
        unused = [row for row in range(board.m) if row not in rows]
        for slot, missing in zip(repeats, unused, strict=True):
            twice = board.column(slot).index(job)
            path = [slot]
            while (pushed := board.column(path[-1])[missing]) != FREE and pushed < job:
                theirs = settled[pushed]
                path.append(theirs[twice])
                theirs[twice], theirs[missing] = theirs[missing], theirs[twice]
            board.swap(path, twice, missing)
            rows[missing] = slot
            yield Swap(job, twice, missing, tuple(path))
        settled[job] = rows


def all_phases(board: Board, rising_deadlines: Iterable[int]) -> Iterator[Move]:
    """Yield the moves of the left shift and then, unless it got stuck, the swaps that assign machines."""
    move = None
    for move in left_shift(board, rising_deadlines):
        yield move
    if not isinstance(move, Stuck):
        yield from assign_machines(board)


def replay(board: Board, move: Move) -> None:
    """Make a recorded move again."""
    if isinstance(move, Shift):
        board.shift(*move)
    elif isinstance(move, Placement):
        board.place(*move)
    elif isinstance(move, Swap):
        board.swap(move.slots, move.twice, move.missing)
