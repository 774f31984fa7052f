"""Counting arguments for visits of any length: for one job, for one group, and for a machine or resource."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import partial
from itertools import chain

import numpy as np

from opij1di_solver.analysis import conflicts
from opij1di_solver.analysis.conflicts import Shortage
from opij1di_solver.analysis.result import Conflict
from opij1di_solver.engines.general.routing import OrderedRouter, router_of
from opij1di_solver.engines.general.shapes import shape_of
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.capacity import (
    NOBODY,
    OpenRoom,
    WorkClaim,
    capacity_of,
    claims_by_machine,
    open_rooms,
    pause_claims,
    with_what_is_needed,
)
from opij1di_solver.engines.shared.problem import Problem, Task
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.values import Ints, consecutive_runs

_MOST_BEGINNINGS_TRIED = 200


def counted_conflicts(problem: Problem, late_jobs: Collection[int], budget: Budget) -> tuple[Conflict, ...]:
    """Return each job that is impossible alone and, of the rest, overbooked machines or a group."""
    impossible: dict[int, Conflict] = {}
    for job in late_jobs:
        if budget.overdue():
            return tuple(impossible.values())
        if conflict := _too_short(problem, job):
            impossible[job] = conflict
    dated = [job for job, due in enumerate(problem.deadlines) if due != NO_DEADLINE and job not in impossible]
    # The order narrows each visit's time further, but the plainer argument is the easier to check.
    for by_the_order in (False, True) if problem.instance.compiled.order else (False,):
        claims = claims_by_machine(problem, dated, by_the_order, budget)
        if overloads := _overbooked(problem, claims, budget) or _overbooked_group(problem, claims):
            return (*impossible.values(), *overloads)
    return tuple(impossible.values())


def _too_short(problem: Problem, job: int) -> Conflict | None:
    """Return the conflict of a job whose soonest route, with nobody else in the way, ends too late."""
    instance = problem.instance
    numbers = problem.on_the_route(problem.required_of_job[job])
    if not numbers:
        return None
    router = router_of(shape_of(problem, numbers))
    gaps = problem.all_gaps + len(numbers) * instance.compiled.walk.between
    enough = bits.below(problem.steps.last_mark + 1 + 2 * (router.work + gaps))
    options = [_in_an_open_room(problem, problem.tasks[number]) & enough for number in numbers]
    conflict = _why_it_is_late(problem, numbers, router, options)
    if conflict and gaps and instance.scale.breaks():
        on_time = [
            steps & problem.steps_by(problem.tasks[each])
            for steps, each in zip(options, numbers, strict=True)
        ]
        days = problem.days[:-1] if problem.chooses_a_day(job) else [~0]
        by_the_clock = partial(_gap_ends_by_the_clock, problem)
        if any(router.proven_soonest([steps & day for steps in on_time], by_the_clock).route for day in days):
            return conflicts.with_the_break_blamed(conflict)
    return conflict


def _why_it_is_late(
    problem: Problem, numbers: list[int], router: OrderedRouter, options: list[Bits]
) -> Conflict | None:
    instance = problem.instance
    compiled = instance.compiled
    tasks = [problem.tasks[number] for number in numbers]
    job = tasks[0].job
    least = router.work + router.forced_waiting
    if problem.chooses_a_day(job) and _fits_on_no_day(problem, router, options):
        return conflicts.on_no_day(instance, job, least)

    fixed = [compiled.fixed[job, task.machine] for task in tasks if task.fixed is not None]
    first = min([max(compiled.now, compiled.arrivals.get(job, 1)), *fixed])
    available = max(0, problem.deadlines[job] - first + 1)
    if least > available:
        gap_after = _longest_gap(problem, numbers, router)
        return conflicts.too_long(instance, job, least, available, gap_after, router.has_walks)
    route, is_proven = router.proven_soonest(options)
    if route and is_proven and (end := problem.steps.slot(router.end_of(route) - 1)) > problem.deadlines[job]:
        conflict = conflicts.ends_too_late(instance, job, first, end)
        has_a_time = {task.machine: bool(problem.steps_by(task)) for task in tasks}
        return conflicts.with_the_visits_blamed(instance, conflict, has_a_time)
    return None


def _gap_ends_by_the_clock(problem: Problem, stop: int, gap: int) -> int:
    """Return the first step after a gap that begins at `stop`, if breaks counted towards it."""
    slot = problem.steps.slot
    is_covered = partial(problem.instance.scale.is_gap_covered, slot(stop - 1))
    return stop + bisect_left(range(stop, stop + gap), True, key=lambda step: is_covered(slot(step), gap))


def _fits_on_no_day(problem: Problem, router: OrderedRouter, options: list[Bits]) -> bool:
    for day in problem.days[:-1]:
        route, is_proven = router.proven_soonest([steps & day for steps in options])
        if route or not is_proven:
            return False
    return True


def _longest_gap(problem: Problem, numbers: list[int], router: OrderedRouter) -> int | None:
    """Return the machine after which the job must wait for longer than its walks take, if it must."""
    if not router.gap_links or router.forced_waiting <= router.shape.walk.least_in_all(router.areas):
        return None
    link = max(router.gap_links, key=lambda each: each.gap)
    return problem.tasks[numbers[link.earlier]].machine


def _in_an_open_room(problem: Problem, task: Task) -> Bits:
    barred = ~0
    for pool in task.pools:
        barred &= bits.reaching(problem.pools[pool].closed, task.length)
    return task.allowed & ~barred


def _overbooked(problem: Problem, claims: dict[int, list[WorkClaim]], budget: Budget) -> list[Conflict]:
    """Return a conflict for each machine or resource that has too little time for its claims."""
    instance = problem.instance
    found = []
    for need, own in sorted(with_what_is_needed(problem, claims).items()):
        if budget.overdue():
            break
        is_a_machine = need < len(instance.machines)
        stop = max(claim.last for claim in own) + 1
        rooms = open_rooms(problem, need, stop)
        if shortage := _too_much_work(problem, own, capacity_of(rooms, stop), pause_claims(rooms, stop)):
            word = conflicts.overworked_machine if is_a_machine else conflicts.overworked_resource
            found.append(word(instance, shortage, need))
        elif is_a_machine and (shortage := _too_many_visits(problem, own, rooms)):
            found.append(conflicts.overloaded_machine(instance, shortage, need))
    return found


def _overbooked_group(problem: Problem, claims: dict[int, list[WorkClaim]]) -> list[Conflict]:
    of_party = defaultdict(list)
    for claim in chain.from_iterable(claims.values()):
        if len(problem.parties[party := problem.party_of_job[claim.job]]) > 1:
            of_party[party].append(claim)
    for own in of_party.values():
        one_at_a_time = np.ones(max(claim.last for claim in own) + 1, np.int64)
        if shortage := _too_much_work(problem, own, one_at_a_time):
            return [conflicts.overloaded_group(problem.instance, shortage)]
    return []


def _too_much_work(
    problem: Problem, claims: Sequence[WorkClaim], capacity: Ints, pauses: Sequence[WorkClaim] = ()
) -> Shortage | None:
    """Return the period, if any, that is most short of steps for the claims that lie wholly within it."""
    jobs, firsts, lasts, lengths = np.array(sorted([*pauses, *claims], key=lambda claim: claim.last)).T
    is_a_visit = jobs != NOBODY
    capacity_before = np.concatenate([[0], np.cumsum(capacity)])
    beginnings = np.unique(firsts)
    worst = None
    for first in beginnings[:: 1 + len(beginnings) // _MOST_BEGINNINGS_TRIED].tolist():
        within = np.flatnonzero(firsts >= first)
        needed = np.cumsum((lengths * is_a_visit)[within])
        resting = np.cumsum(lengths[within]) - needed
        available = capacity_before[lasts[within] + 1] - capacity_before[first] - resting
        at = int((needed - available).argmax())
        if needed[at] - available[at] > (worst.needed - worst.available if worst else 0):
            last = problem.steps.slot(int(lasts[within[at]]))
            rows = np.setdiff1d(jobs[within[: at + 1]], [NOBODY])
            worst = Shortage(rows, problem.steps.slot(first), last, int(needed[at]), int(available[at]))
    return worst


def _too_many_visits(problem: Problem, claims: Sequence[WorkClaim], rooms: list[OpenRoom]) -> Shortage | None:
    """Return a shortage where breaks and closures cut the open time into pieces that hold too few."""
    jobs, firsts, lasts, lengths = np.array(sorted(claims, key=lambda claim: claim.last)).T
    first = int(firsts.min())
    shortest = int(lengths.min())
    cuts = [problem.steps.count_to(slot) for slot in problem.instance.compiled.cuts]
    # Where the visits would end, if the shortest were held back to back in every piece.
    ends = []
    for open_steps, pool in rooms:
        for run in consecutive_runs(bits.as_array(bits.at_least(open_steps, first))):
            for piece in np.split(run, np.searchsorted(run, cuts)):
                ends.append(np.repeat(piece[shortest - 1 :: shortest], pool.capacity))
    rising_ends = np.sort(np.concatenate([np.zeros(0, np.int64), *ends]))
    available: Ints = np.asarray(np.searchsorted(rising_ends, lasts, "right"))
    needed = np.arange(1, len(claims) + 1)
    at = int((needed - available).argmax())
    if needed[at] <= available[at]:
        return None
    last = problem.steps.slot(int(lasts[at]))
    return Shortage(np.unique(jobs[: at + 1]), problem.steps.slot(first), last, at + 1, int(available[at]))
