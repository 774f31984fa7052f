"""Different tasks of like difficulty: no two have the same run, whatever the order of their jobs."""

import math
import random
from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import combinations_with_replacement, islice
from typing import NamedTuple, TypeVar

from opij1di_gui.teaching.practice.left_shift import count_questions
from opij1di_solver import InputError
from opij1di_solver.text.language import tr, trn
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Placement, Shift, Stuck, left_shift

_T = TypeVar("_T")
_Draw = Callable[[], float]

_ONE_IN_INFEASIBLE = 3
_MOST_LISTED = 50_000
_DRAWS = 5_000
_SLOTS_TO_SPARE = (4, 2)
"""Deadlines go up to n + m − 1, which always suffices, and as much further as can still be listed."""
_MOST_SHIFTS_TO_A_JOB = 4
"""Or m, if that is more: with many machines, few runs fail in fewer."""
_LEAST_MEASURED = 600
_MEASURED_TO_A_TASK = 4
_USUAL_QUESTIONS_TO_A_JOB = 6

# By what share of the usual number of questions two tasks may differ: to count as alike, and at the worst.
_ALIKE = 0.15
_TOLERABLE = 0.25


class Candidate(NamedTuple):
    """A possible task. Its `run` is the deadlines that get a turn. A loose one leaves room in slot 2."""

    deadlines: tuple[int, ...]
    run: tuple[int, ...]
    fits: bool
    is_loose: bool


_Pool = dict[Candidate, int]
"""Tasks, the better first, each with its number of questions."""


def choose(count: int, jobs: int, machines: int, seed: int) -> list[tuple[int, ...]]:
    """Return the deadlines of `count` tasks, all shuffled. Each needs a shift.

    A third are infeasible, or fewer where too few different runs of a like length fail.
    """
    # Of all Python's draws, only random() is promised to stay the same.
    draw = random.Random(seed).random
    candidates = _candidates(jobs, machines, draw)
    if count > len(candidates):
        raise _too_few(len(candidates))
    feasible = _pool([each for each in candidates if each.fits], count, machines)
    infeasible = _pool([each for each in candidates if not each.fits], count, machines)

    usual = _USUAL_QUESTIONS_TO_A_JOB * jobs
    needed = count - len(feasible)
    most = max(needed, min(round(count / _ONE_IN_INFEASIBLE), len(infeasible)))
    for failing in range(most, max(needed, (most + 1) // 2) - 1, -1):
        kinds = [(infeasible, failing), (feasible, count - failing)]
        band = _narrowest_band(kinds, usual)
        if len(band) <= _TOLERABLE * usual:
            break
    chosen = []
    for pool, wanted in kinds:
        chosen += [each for each, questions in pool.items() if questions in band][:wanted]
    return [tuple(_shuffled(list(each.deadlines), draw)) for each in _shuffled(chosen, draw)]


def _candidates(jobs: int, machines: int, draw: _Draw) -> list[Candidate]:
    """Return one task for each run. Tasks that differ only after the job that fails have the same."""
    tried = (_candidate(deadlines, machines) for deadlines in _deadlines(jobs, machines, draw))
    return list({each.run: each for each in _shuffled([each for each in tried if each], draw)}.values())


def _pool(candidates: list[Candidate], count: int, machines: int) -> _Pool:
    """Return enough of the candidates to choose from. Loose ones come last: their verdict is seen at once."""
    best = sorted(candidates, key=lambda each: each.is_loose)[: _LEAST_MEASURED + _MEASURED_TO_A_TASK * count]
    return {each: count_questions(each.deadlines, machines) for each in best}


def _narrowest_band(kinds: list[tuple[_Pool, int]], usual: int) -> range:
    """Return the narrowest range of questions that has enough of each kind: of several, the most usual."""
    lengths = [(sorted(pool.values()), wanted) for pool, wanted in kinds if wanted]
    bands = []
    for least in {length for rising, _ in lengths for length in rising}:
        lasts = [(rising, bisect_left(rising, least) + wanted - 1) for rising, wanted in lengths]
        if all(last < len(rising) for rising, last in lasts):
            bands.append(range(least, max(rising[last] for rising, last in lasts) + 1))

    def cost(band: range) -> tuple[float, float, int]:
        return max(len(band), _ALIKE * usual), abs((band[0] + band[-1]) / 2 - usual), band.start

    return min(bands, key=cost)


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


def _deadlines(jobs: int, machines: int, draw: _Draw) -> Iterator[tuple[int, ...]]:
    """Return different sets of rising deadlines: all that there are or, if those are too many, a sample."""
    for spare in _SLOTS_TO_SPARE:
        slots = range(machines, jobs + machines + spare)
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
    most = (1 + max(_MOST_SHIFTS_TO_A_JOB, machines)) * len(deadlines)
    board = Board(machines)
    moves = list(islice(left_shift(board, deadlines), most + 1))
    if len(moves) > most or not any(isinstance(move, Shift) for move in moves):
        return None
    fits = not isinstance(moves[-1], Stuck)
    turns = sum(isinstance(move, Placement) for move in moves)
    return Candidate(deadlines, deadlines[:turns], fits, is_loose=fits and board.load(2) < machines)


def _shuffled(items: list[_T], draw: _Draw) -> list[_T]:
    return sorted(items, key=lambda _: draw())
