"""Counting arguments, which people can check: for one job, for one machine, and then for all machines."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import reduce
from operator import or_

import numpy as np

from opij1di_solver import limits
from opij1di_solver.analysis import conflicts
from opij1di_solver.analysis.result import Conflict
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.problem import Problem, Task
from opij1di_solver.engines.unit.flow import Flow, FlowClaim
from opij1di_solver.engines.unit.matching import largest_matching
from opij1di_solver.values import Ints


def counted_conflicts(problem: Problem, late_jobs: Collection[int], budget: Budget) -> tuple[Conflict, ...]:
    """Return each job that is impossible alone and, of the rest, overbooked machines or one overload."""
    impossible: list[Conflict] = []
    others: list[Task] = []
    suspects = set(late_jobs)
    for job, numbers in enumerate(problem.tasks_of_job):
        if budget.overdue():
            return tuple(impossible)
        tasks = list(filter(problem.binds, map(problem.tasks.__getitem__, numbers)))
        steps = largest_matching([problem.steps_by(task) for task in tasks]) if job in suspects else []
        if None in steps:
            placed = len(tasks) - steps.count(None)
            conflict = conflicts.too_short(problem.instance, job, len(tasks), placed)
            has_a_time = {task.machine: bool(problem.steps_by(task)) for task in tasks}
            impossible.append(conflicts.with_the_visits_blamed(problem.instance, conflict, has_a_time))
        else:
            others += tasks
    overloads = _overbooked_machines(problem, others, budget)
    if others and not overloads and not budget.overdue():
        overloads = _overload_of_all(problem, others)
    return (*impossible, *overloads)


def flow_for(problem: Problem, tasks: Iterable[Task], step_count: int | None = None) -> Flow | None:
    """Return the flow of all machines together, perhaps in only the first steps. None if it is too large."""
    within = bits.below(problem.steps.horizon if step_count is None else step_count)
    options_of_job = defaultdict(list)
    machines = set()
    for task in tasks:
        options_of_job[task.job].append(problem.steps_by(task) & within)
        machines.add(task.machine)
    claims = [
        FlowClaim(job, problem.party_of_job[job], needs=len(options), steps=reduce(or_, options))
        for job, options in options_of_job.items()
    ]
    return None if _are_too_many(claims) else Flow(claims, _capacity(problem, machines))


def _overbooked_machines(problem: Problem, tasks: list[Task], budget: Budget) -> list[Conflict]:
    claims_on = defaultdict(list)
    for task in tasks:
        claims_on[task.machine].append(
            FlowClaim(task.job, party=task.job, needs=1, steps=problem.steps_by(task))
        )
    if _are_too_many(claim for claims in claims_on.values() for claim in claims):
        return []
    found = []
    for machine, claims in sorted(claims_on.items()):
        if budget.overdue():
            break
        flow = Flow(claims, _capacity(problem, [machine]))
        if not flow.fits:
            shortage, _ = _shortage(problem, flow)
            found.append(conflicts.overloaded_machine(problem.instance, shortage, machine))
    return found


def _overload_of_all(problem: Problem, tasks: list[Task]) -> list[Conflict]:
    flow = flow_for(problem, tasks)
    if flow is None or flow.fits:
        return []
    shortage, in_party = _shortage(problem, flow)
    conflict = conflicts.overloaded_group if in_party else conflicts.overload
    return [conflict(problem.instance, shortage)]


def _are_too_many(claims: Iterable[FlowClaim]) -> bool:
    return sum(claim.steps.bit_count() for claim in claims) > limits.MAX_FLOW_EDGES


def _capacity(problem: Problem, machines: Iterable[int]) -> Ints:
    """Return how many jobs these machines can take in each step."""
    every_step = bits.below(problem.steps.horizon)
    capacity = np.zeros(problem.steps.horizon, np.int64)
    for machine in machines:
        open_steps = bits.as_array(every_step & ~problem.closed[machine])
        capacity[open_steps] += problem.instance.compiled.copies[machine]
    return capacity


def _shortage(problem: Problem, flow: Flow) -> tuple[conflicts.Shortage, bool]:
    """Return a flow's shortfall in slots, and whether it is a party's own time that is short."""
    found = flow.shortfall()
    shortage = conflicts.Shortage(
        rows=np.sort(found.jobs),
        first_slot=problem.steps.slot(int(found.steps[0])),
        last_slot=problem.steps.slot(int(found.steps[-1])),
        needed=found.needed,
        available=found.available,
    )
    return shortage, found.in_party
