"""Different tasks of like difficulty: no two have the same deadlines, in whatever order."""

import math
import random
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import combinations_with_replacement, islice
from statistics import mean
from typing import NamedTuple, TypeVar

from opij1di_solver import InputError
from opij1di_solver.text.language import tr, trn
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Shift, Stuck, left_shift

_T = TypeVar("_T")
_Draw = Callable[[], float]

_ONE_IN_INFEASIBLE = 3
_MOST_LISTED = 50_000
_DRAWS = 5_000
_SLOTS_TO_SPARE = 2
"""Deadlines go up to n + m − 1, which always suffices, and this much further for more variety."""
_SLOTS_TO_SPARE_IF_SCARCE = 4
_LEAST_TOLERANCE = 2
_MOST_SHIFTS_TO_A_JOB = 4
_USUAL_MOVES_TO_A_JOB = 2
"""Its placement, and one shift."""
_COST_OF_LOOSENESS = 1.5
"""In moves. The verdict of a loose task can be seen without doing it."""


class Candidate(NamedTuple):
    """A possible task. `moves` counts placements and shifts. A loose one fits without filling slot 2."""

    deadlines: tuple[int, ...]
    fits: bool
    moves: int
    is_loose: bool


def choose(count: int, jobs: int, machines: int, seed: int) -> list[tuple[int, ...]]:
    """Return the deadlines of `count` tasks, all shuffled. A third are infeasible, and each needs a shift."""
    # Of all Python's draws, only random() is promised to stay the same.
    draw = random.Random(seed).random
    candidates = _candidates(jobs, machines, _SLOTS_TO_SPARE, draw)
    if count > (most := _most_students(candidates)):
        raise _too_few(most)
    alike = _most_alike(candidates, count, jobs)
    if _spread(alike) > _tolerance(jobs):
        more = _candidates(jobs, machines, _SLOTS_TO_SPARE_IF_SCARCE, draw)
        alike = _most_alike(list(dict.fromkeys(candidates + more)), count, jobs)
    # Infeasible tasks are the scarcer, so they say how many moves the feasible ones should have.
    aim = _USUAL_MOVES_TO_A_JOB * jobs
    chosen = _nearest([each for each in alike if not each.fits], aim, _infeasible_of(count))
    if chosen:
        aim = round(mean(each.moves for each in chosen))
    chosen += _nearest([each for each in alike if each.fits], aim, count - len(chosen))
    return [tuple(_shuffled(list(each.deadlines), draw)) for each in _shuffled(chosen, draw)]


def _candidates(jobs: int, machines: int, slots_to_spare: int, draw: _Draw) -> list[Candidate]:
    drawn = _deadlines(jobs, machines, slots_to_spare, draw)
    tried = (_candidate(deadlines, machines) for deadlines in drawn)
    return _shuffled([each for each in tried if each], draw)


def _most_students(candidates: list[Candidate]) -> int:
    """Return the most students that the candidates are enough for, with the right share infeasible."""
    feasible = sum(each.fits for each in candidates)
    infeasible = len(candidates) - feasible
    return max(
        tasks
        for tasks in range(len(candidates) + 1)
        if _infeasible_of(tasks) <= infeasible and tasks - _infeasible_of(tasks) <= feasible
    )


def _most_alike(candidates: list[Candidate], count: int, jobs: int) -> list[Candidate]:
    """Return the candidates in the narrowest band of moves that has enough: of several, the most usual.

    Likeness is not bought with tasks that are too easy: no band has fewer moves than there are jobs.
    """
    aim = _USUAL_MOVES_TO_A_JOB * jobs
    by_moves = defaultdict(list)
    for each in candidates:
        if each.moves >= jobs:
            by_moves[each.moves].append(each)
    for spread in range(_tolerance(jobs), _spread(candidates)):
        for least in sorted(by_moves, key=lambda least: (abs(least + spread / 2 - aim), least)):
            band = [each for moves in range(least, least + spread + 1) for each in by_moves.get(moves, [])]
            if _most_students(band) >= count:
                return band
    return candidates


def _tolerance(jobs: int) -> int:
    """Return by how many moves two tasks may differ, and still count as alike."""
    return max(_LEAST_TOLERANCE, jobs // 2)


def _spread(candidates: list[Candidate]) -> int:
    moves = [each.moves for each in candidates]
    return max(moves) - min(moves)


def _nearest(candidates: list[Candidate], moves: int, wanted: int) -> list[Candidate]:
    def distance(candidate: Candidate) -> float:
        return abs(candidate.moves - moves) + (_COST_OF_LOOSENESS if candidate.is_loose else 0)

    return sorted(candidates, key=distance)[:wanted]


def _infeasible_of(tasks: int) -> int:
    return round(tasks / _ONE_IN_INFEASIBLE)


def _too_few(most: int) -> InputError:
    if not most:
        return InputError(tr("no such task needs a shift; take more jobs than machines"))
    return InputError(
        trn(
            "tasks of this size are enough for only {n} student; take more jobs",
            "tasks of this size are enough for only {n} students; take more jobs",
            most,
        )
    )


def _deadlines(jobs: int, machines: int, slots_to_spare: int, draw: _Draw) -> Iterator[tuple[int, ...]]:
    """Return different sets of rising deadlines: all that there are or, if those are too many, a sample."""
    slots = range(machines, jobs + machines + slots_to_spare)
    if math.comb(len(slots) + jobs - 1, jobs) <= _MOST_LISTED:
        return combinations_with_replacement(slots, jobs)

    def drawn() -> tuple[int, ...]:
        # The i-th job always fits by slot i + m − 1. Some are due sooner, by a little or by a lot.
        pull = 1 + draw() * (machines + 1)
        near = (turn + machines + round(1 - pull * draw() ** 2) for turn in range(jobs))
        return tuple(sorted(max(machines, deadline) for deadline in near))

    return iter(dict.fromkeys(drawn() for _ in range(_DRAWS)))


def _candidate(deadlines: tuple[int, ...], machines: int) -> Candidate | None:
    """Run the left shift on a task, and return None if the task needs no shift, or too many."""
    most = (1 + _MOST_SHIFTS_TO_A_JOB) * len(deadlines)
    board = Board(machines)
    moves = list(islice(left_shift(board, deadlines), most + 1))
    if len(moves) > most or not any(isinstance(move, Shift) for move in moves):
        return None
    is_stuck = isinstance(moves[-1], Stuck)
    return Candidate(
        deadlines, not is_stuck, len(moves) - is_stuck, is_loose=not is_stuck and board.load(2) < machines
    )


def _shuffled(items: list[_T], draw: _Draw) -> list[_T]:
    return sorted(items, key=lambda _: draw())
