"""Counting arguments, which people can check and CP-SAT is poor at: one job, one machine, then all
machines.
"""

from collections import defaultdict
from functools import reduce
from operator import or_

import numpy as np

from opij1di_solver import limits
from opij1di_solver.model.values import Ints
from opij1di_solver.unit.flow import Claim, Flow, Shortfall, step_array
from opij1di_solver.unit.matching import partial_match
from opij1di_solver.unit.problem import Operation, Problem
from opij1di_solver.views import conflicts
from opij1di_solver.views.result import Conflict


def counted_conflicts(problem: Problem) -> tuple[Conflict, ...]:
    """Each job that cannot be on time alone.

    Among the others, each overbooked machine or else one overload.
    """
    by_job: dict[int, list[Operation]] = defaultdict(list)
    for operation in filter(problem.binds, problem.operations):
        by_job[operation.job].append(operation)
    alone = {job: conflict for job, own in by_job.items() if (conflict := _too_short(problem, job, own))}
    others = [operation for job, own in by_job.items() if job not in alone for operation in own]
    overloads = []
    if others and sum(each.on_time.bit_count() for each in others) <= limits.MAX_FLOW_EDGES:
        by_machine: dict[int, list[Claim]] = defaultdict(list)
        for each in others:
            by_machine[each.machine].append(Claim(each.job, each.job, 1, each.on_time))
        for machine, claims in sorted(by_machine.items()):
            if not (flow := Flow(claims, _capacity(problem, [machine]))).fits:
                overloads.append(_overload(problem, flow.shortfall(), machine))
    if others and not overloads and (flow_of_all := flow_for(problem, others)) and not flow_of_all.fits:
        overloads.append(_overload(problem, flow_of_all.shortfall(), None))
    return (*alone.values(), *overloads)


def flow_for(problem: Problem, operations: list[Operation], within: int = -1) -> Flow | None:
    """All machines taken together, in the steps `within`. None if that is too large to build."""
    by_job: dict[int, list[int]] = defaultdict(list)
    for operation in operations:
        by_job[operation.job].append(operation.on_time & within)
    claims = [
        Claim(job, int(problem.instance.day.party[job]), len(own), reduce(or_, own))
        for job, own in by_job.items()
    ]
    if sum(claim.steps.bit_count() for claim in claims) > limits.MAX_FLOW_EDGES:
        return None
    return Flow(claims, _capacity(problem, sorted({operation.machine for operation in operations})))


def _capacity(problem: Problem, machines: list[int]) -> Ints:
    capacity = np.zeros(len(problem.slots), np.int64)
    for machine in machines:
        capacity[step_array(problem.open[machine])] += problem.instance.day.copies[machine]
    return capacity


def _too_short(problem: Problem, job: int, own: list[Operation]) -> Conflict | None:
    held = sum(step is not None for step in partial_match([each.on_time for each in own]))
    if held == len(own):
        return None
    return conflicts.too_short(problem.instance, job, len(own), held)


def _overload(problem: Problem, found: Shortfall, machine: int | None) -> Conflict:
    first, last = problem.slots[found.steps[0]], problem.slots[found.steps[-1]]
    shortage = conflicts.Shortage(np.sort(found.jobs), first, last, found.needed, found.available)
    if machine is not None:
        return conflicts.overloaded_machine(problem.instance, shortage, machine)
    if found.in_party:
        return conflicts.overloaded_group(problem.instance, shortage)
    return conflicts.overload(problem.instance, shortage)
