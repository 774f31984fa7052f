"""Three ways to lay out deadlines that can all be met. Each gives every job's slot on every machine."""

from bisect import bisect_left
from collections import deque

import numpy as np

from opij1di_solver.engines.plain.colouring import colour, slots_on
from opij1di_solver.engines.plain.repairs import with_earliest_for_undated
from opij1di_solver.engines.plain.sweep import sweep
from opij1di_solver.model import aims
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.demand import fits
from opij1di_solver.textbook.left_shift import all_phases
from opij1di_solver.values import Ints

SHIFTED_JOBS, SHIFTED_MACHINES = 100, 20
"""Up to this size `latest` makes the shifts, so that the plan is the animation's last frame."""


def lay_out(deadlines: Ints, m: int, layout: aims.Layout) -> Ints:
    """Return each job's slot on each machine, for deadlines that fit and a layout in `LAYOUTS`."""
    if layout is aims.LATEST:
        deadlines = with_earliest_for_undated(deadlines, m)
    order = np.argsort(deadlines, kind="stable")
    slots = np.empty((len(deadlines), m), np.int64)
    slots[order] = LAYOUTS[layout](deadlines[order], m)
    return slots


def _latest(rising: Ints, m: int) -> Ints:
    if len(rising) > SHIFTED_JOBS or m > SHIFTED_MACHINES:
        return colour(sweep(rising, m))
    board = Board(m)
    deque(all_phases(board, rising.tolist()), maxlen=0)
    return slots_on(board, len(rising))


def _earliest(rising: Ints, m: int) -> Ints:
    ends = range(max(len(rising), m), len(rising) + m + 1)
    makespan = ends[bisect_left(ends, True, key=lambda end: fits(np.minimum(rising, end), m))]
    return _least_waiting(np.minimum(rising, makespan), m)


def _least_waiting(rising: Ints, m: int) -> Ints:
    """Lay out rounds of m jobs that go round the machines in step, while the others still fit after.

    Of those others, the i-th is due by slot i+m−1 at the latest, and so stays at most 2m−1 slots.
    """
    jobs = np.arange(len(rising))

    def too_many(rounds: int) -> bool:
        done = rounds * m
        on_time = bool(np.all(rising[:done] >= (jobs[:done] // m + 1) * m))
        return not (on_time and fits(np.maximum(rising[done:] - done, 0), m))

    done = m * bisect_left(range(1, -(-len(rising) // m) + 1), True, key=too_many)
    in_rounds = jobs[:done, None]
    rounds = in_rounds // m * m + (np.arange(m) - in_rounds) % m + 1
    others = np.minimum(rising[done:], jobs[done:] + m) - done
    return np.concatenate([rounds, colour(sweep(others, m)) + done])


LAYOUTS = {aims.LATEST: _latest, aims.EARLIEST: _earliest, aims.LEAST_WAITING: _least_waiting}
