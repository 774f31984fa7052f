"""How much time a machine or a resource has, and what claims it: the terms of counting arguments."""

from typing import NamedTuple

import numpy as np

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.problem import Pool, Problem
from opij1di_solver.values import Ints

NOBODY = -1
"""In place of a job, for the claim of a pause."""


class WorkClaim(NamedTuple):
    """A job needs so many steps between these two, both included."""

    job: int
    first: int
    last: int
    length: int


class OpenRoom(NamedTuple):
    """The steps in which a pool is open."""

    steps: Bits
    pool: Pool


def open_rooms(problem: Problem, need: int, stop: int) -> list[OpenRoom]:
    """Return the pools of a machine or a resource, each with its open steps before `stop`."""
    compiled = problem.instance.compiled
    if need >= len(problem.pools_of_machine):
        numbers, closed = [problem.pool_of_need[need]], 0
    else:
        numbers, closed = list(problem.pools_of_machine[need]), problem.closed[need]
        if any(need in needs for needs in compiled.machine_needs.values()):
            # Those that need it can have it even while its own needs are closed.
            closed = problem.steps.of_marks(compiled.closed[need])
    pools = [problem.pools[number] for number in numbers]
    return [OpenRoom(bits.below(stop) & ~(closed | pool.closed), pool) for pool in pools]


def capacity_of(rooms: list[OpenRoom], stop: int) -> Ints:
    """Return how many places these rooms have together in each step before `stop`."""
    capacity = np.zeros(stop, np.int64)
    for steps, pool in rooms:
        capacity[bits.as_array(steps)] += pool.capacity
    return capacity


def pause_claims(rooms: list[OpenRoom], stop: int) -> list[WorkClaim]:
    """Return the open steps that the pauses before `stop` are sure to take. Closed ones cost nothing."""
    claims = []
    for steps, pool in rooms:
        for first, last, length in pool.pauses:
            length -= (bits.run(first, last - first + 1) & ~steps).bit_count()
            if length > 0 and last < stop:
                claims.append(WorkClaim(NOBODY, first, last, length * pool.capacity))
    return claims
