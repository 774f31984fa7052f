"""How much time a machine or a resource has, and what claims it: the terms of counting arguments."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from opij1di_solver.compiled.order import backwards, lead_times
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.budget import Budget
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


def claims_by_machine(
    problem: Problem, jobs: list[int], by_the_order: bool, budget: Budget
) -> dict[int, list[WorkClaim]]:
    """Return what these jobs claim of each machine. Some are left out if time is up, which is sound."""
    claims = defaultdict(list)
    for job in jobs:
        if budget.overdue():
            break
        numbers = problem.required_of_job[job]
        tasks = [problem.tasks[number] for number in numbers]
        options = [problem.steps_by(task) for task in tasks]
        if not all(options) or problem.steps.count_to(problem.deadlines[job]) > problem.steps.horizon:
            continue
        firsts = [bits.lowest(steps) for steps in options]
        lasts = [bits.highest(steps) + task.length - 1 for steps, task in zip(options, tasks, strict=True)]
        if by_the_order:
            _narrow(problem, numbers, firsts, lasts)
        for task, first, last in zip(tasks, firsts, lasts, strict=True):
            # The past may have overfilled a machine, so it proves nothing.
            if last - first + 1 >= task.length and not task.has_happened:
                claims[task.machine].append(WorkClaim(job, first, last, task.length))
    return claims


def _narrow(problem: Problem, numbers: list[int], firsts: list[int], lasts: list[int]) -> None:
    """Narrow each task's first and last step, to leave time for those that must come before and after it."""
    lengths = [problem.tasks[number].length for number in numbers]
    links = problem.links(numbers)
    firsts[:] = lead_times(firsts, lengths, links)
    lasts[:] = [-lead for lead in lead_times([-last for last in lasts], lengths, backwards(links))]


def with_what_is_needed(problem: Problem, claims: dict[int, list[WorkClaim]]) -> dict[int, list[WorkClaim]]:
    """Return the claims on each machine and resource, with those of the visits and the jobs that need it."""
    compiled = problem.instance.compiled
    on_need: dict[int, list[WorkClaim]] = defaultdict(list)
    for machine, own in claims.items():
        for need in (machine, *compiled.machine_needs.get(machine, ())):
            on_need[need] += own
        for claim in own if compiled.job_needs else ():
            if int(compiled.party[claim.job]) not in compiled.begun:
                for need in compiled.job_needs.get(claim.job, ()):
                    on_need[need].append(claim)
    return on_need
