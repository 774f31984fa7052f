"""Counting arguments for visits of any length: for one job, for one group, and for one machine."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from opij1di_solver.analysis import conflicts
from opij1di_solver.analysis.conflicts import Shortage
from opij1di_solver.analysis.result import Conflict
from opij1di_solver.compiled.order import backwards, lead_times
from opij1di_solver.engines.general.routing import OrderedRouter, router_for
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.problem import Problem, Task
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.values import Ints, consecutive_runs

_MOST_BEGINNINGS_TRIED = 200


class _Need(NamedTuple):
    """To be on time, a job needs so many steps between these two, both included."""

    job: int
    first: int
    last: int
    length: int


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
        needs = _needs_by_machine(problem, dated, by_the_order, budget)
        if overloads := _overbooked_machines(problem, needs, budget) or _overbooked_group(problem, needs):
            return (*impossible.values(), *overloads)
    return tuple(impossible.values())


def _too_short(problem: Problem, job: int) -> Conflict | None:
    """Return the conflict of a job whose soonest route, with nobody else in the way, ends too late."""
    instance = problem.instance
    compiled = instance.compiled
    numbers = list(problem.tasks_of_job[job])
    router = router_for(problem, numbers)
    enough = bits.below(problem.steps.last_mark + 1 + 2 * (router.work + problem.all_gaps))
    options = [_in_an_open_room(problem, problem.tasks[number]) & enough for number in numbers]
    if problem.chooses_a_day(job) and _fits_on_no_day(problem, numbers, router, options):
        return conflicts.on_no_day(instance, job, router.work + router.forced_waiting)
    route, is_proven = router.proven_soonest(options)

    tasks = (problem.tasks[number] for number in numbers)
    fixed = [compiled.fixed[job, task.machine] for task in tasks if task.fixed is not None]
    first = min([max(compiled.now, compiled.arrivals.get(job, 1)), *fixed])
    available = max(0, problem.deadlines[job] - first + 1)
    least = router.work + router.forced_waiting
    if least > available:
        return conflicts.too_long(instance, job, least, available, _longest_gap(problem, numbers, router))
    if route and is_proven and (end := problem.steps.slot(router.end_of(route) - 1)) > problem.deadlines[job]:
        return conflicts.ends_too_late(instance, job, first, end)
    return None


def _fits_on_no_day(problem: Problem, numbers: list[int], router: OrderedRouter, options: list[Bits]) -> bool:
    for day in problem.days[:-1]:
        on_that_day = [
            steps if problem.tasks[number].fixed is not None else steps & day
            for number, steps in zip(numbers, options, strict=True)
        ]
        route, is_proven = router.proven_soonest(on_that_day)
        if route or not is_proven:
            return False
    return any(problem.tasks[number].fixed is None for number in numbers)


def _longest_gap(problem: Problem, numbers: list[int], router: OrderedRouter) -> int | None:
    """Return the machine after which the job must wait, if it must."""
    if not router.forced_waiting:
        return None
    link = max(router.gap_links, key=lambda each: each.gap)
    return problem.tasks[numbers[link.earlier]].machine


def _in_an_open_room(problem: Problem, task: Task) -> Bits:
    barred = ~0
    for pool in task.pools:
        barred &= bits.reaching(problem.pools[pool].closed, task.length)
    return task.allowed & ~barred


def _needs_by_machine(
    problem: Problem, jobs: list[int], by_the_order: bool, budget: Budget
) -> dict[int, list[_Need]]:
    """Return what these jobs need of each machine. Some are left out if time is up, which is sound."""
    needs = defaultdict(list)
    for job in jobs:
        if budget.overdue():
            break
        numbers = problem.tasks_of_job[job]
        tasks = [problem.tasks[number] for number in numbers]
        options = [problem.steps_by(task) for task in tasks]
        if not all(options) or problem.steps.count_to(problem.deadlines[job]) > problem.steps.horizon:
            continue
        firsts = [bits.lowest(steps) for steps in options]
        lasts = [bits.highest(steps) + task.length - 1 for steps, task in zip(options, tasks, strict=True)]
        if by_the_order:
            _narrow(problem, numbers, firsts, lasts)
        for task, first, last in zip(tasks, firsts, lasts, strict=True):
            if last - first + 1 >= task.length:
                needs[task.machine].append(_Need(job, first, last, task.length))
    return needs


def _narrow(problem: Problem, numbers: range, firsts: list[int], lasts: list[int]) -> None:
    """Narrow each task's first and last step, to leave time for those that must come before and after it."""
    lengths = [problem.tasks[number].length for number in numbers]
    links = problem.links(numbers)
    firsts[:] = lead_times(firsts, lengths, links)
    lasts[:] = [-lead for lead in lead_times([-last for last in lasts], lengths, backwards(links))]


def _overbooked_machines(problem: Problem, needs: dict[int, list[_Need]], budget: Budget) -> list[Conflict]:
    found = []
    for machine, own in sorted(needs.items()):
        if budget.overdue():
            break
        span = bits.below(max(need.last for need in own) + 1)
        pools = [problem.pools[pool] for pool in problem.pools_of_machine[machine]]
        rooms = [(span & ~(problem.closed[machine] | pool.closed), pool.capacity) for pool in pools]
        capacity = np.zeros(span.bit_length(), np.int64)
        for open_steps, count in rooms:
            capacity[bits.as_array(open_steps)] += count
        if shortage := _too_much_work(problem, own, capacity):
            found.append(conflicts.overworked_machine(problem.instance, shortage, machine))
        elif shortage := _too_many_visits(problem, own, rooms):
            found.append(conflicts.overloaded_machine(problem.instance, shortage, machine))
    return found


def _overbooked_group(problem: Problem, needs: dict[int, list[_Need]]) -> list[Conflict]:
    of_party = defaultdict(list)
    for need in (need for own in needs.values() for need in own):
        if len(problem.parties[party := problem.party_of_job[need.job]]) > 1:
            of_party[party].append(need)
    for own in of_party.values():
        one_at_a_time = np.ones(max(need.last for need in own) + 1, np.int64)
        if shortage := _too_much_work(problem, own, one_at_a_time):
            return [conflicts.overloaded_group(problem.instance, shortage)]
    return []


def _too_much_work(problem: Problem, needs: Sequence[_Need], capacity: Ints) -> Shortage | None:
    """Return the period, if any, that is most short of steps for the needs that lie wholly within it."""
    jobs, firsts, lasts, lengths = np.array(sorted(needs, key=lambda need: need.last)).T
    capacity_before = np.concatenate([[0], np.cumsum(capacity)])
    beginnings = np.unique(firsts)
    worst = None
    for first in beginnings[:: 1 + len(beginnings) // _MOST_BEGINNINGS_TRIED].tolist():
        within = np.flatnonzero(firsts >= first)
        needed = np.cumsum(lengths[within])
        available = capacity_before[lasts[within] + 1] - capacity_before[first]
        at = int((needed - available).argmax())
        if needed[at] - available[at] > (worst.needed - worst.available if worst else 0):
            last = problem.steps.slot(int(lasts[within[at]]))
            rows = np.unique(jobs[within[: at + 1]])
            worst = Shortage(rows, problem.steps.slot(first), last, int(needed[at]), int(available[at]))
    return worst


def _too_many_visits(
    problem: Problem, needs: Sequence[_Need], rooms: list[tuple[Bits, int]]
) -> Shortage | None:
    """Return a shortage where breaks and closures cut the open time into pieces that hold too few."""
    jobs, firsts, lasts, lengths = np.array(sorted(needs, key=lambda need: need.last)).T
    first = int(firsts.min())
    shortest = int(lengths.min())
    cuts = [problem.steps.count_to(slot) for slot in problem.instance.compiled.cuts]
    # Where the visits would end, if the shortest were held back to back in every piece.
    ends = []
    for open_steps, count in rooms:
        for run in consecutive_runs(bits.as_array(bits.at_least(open_steps, first))):
            for piece in np.split(run, np.searchsorted(run, cuts)):
                ends.append(np.repeat(piece[shortest - 1 :: shortest], count))
    rising_ends = np.sort(np.concatenate([np.zeros(0, np.int64), *ends]))
    available: Ints = np.asarray(np.searchsorted(rising_ends, lasts, "right"))
    needed = np.arange(1, len(needs) + 1)
    at = int((needed - available).argmax())
    if needed[at] <= available[at]:
        return None
    last = problem.steps.slot(int(lasts[at]))
    return Shortage(np.unique(jobs[: at + 1]), problem.steps.slot(first), last, at + 1, int(available[at]))
