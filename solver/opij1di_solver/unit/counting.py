"""Counting arguments, which people can check and CP-SAT is poor at: one job, one machine, then all
machines.
"""

from collections import defaultdict
from functools import reduce
from operator import or_

import numpy as np

from opij1di_solver import limits
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.time.clock import slot_end, slot_span
from opij1di_solver.model.values import Ints, frozen
from opij1di_solver.text.phrases import counted, listed
from opij1di_solver.unit.flow import Claim, Flow, Shortfall, step_array
from opij1di_solver.unit.matching import partial_match
from opij1di_solver.unit.problem import Operation, Problem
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


def clash(instance: Instance, jobs: list[int]) -> Conflict:
    rows = np.array(sorted(jobs))
    message = f"The rules of {_who(instance, rows)} clash: they cannot all be on time."
    return Conflict(kind="rules", rows=frozen(rows), message=message, _names=instance.jobs.names)


def _capacity(problem: Problem, machines: list[int]) -> Ints:
    capacity = np.zeros(len(problem.slots), np.int64)
    for machine in machines:
        capacity[step_array(problem.open[machine])] += problem.instance.day.copies[machine]
    return capacity


def _too_short(problem: Problem, job: int, own: list[Operation]) -> Conflict | None:
    held = sum(step is not None for step in partial_match([each.on_time for each in own]))
    if held == len(own):
        return None
    instance, due = problem.instance, problem.deadlines[job]
    return Conflict(
        kind="too-short",
        rows=frozen(np.array([job])),
        first_slot=1,
        last_slot=due,
        needed=len(own),
        available=held,
        message=(
            f"{instance.jobs.names[job]} needs {counted(len(own), 'slot')}, and its rules "
            f"leave it {held} by {slot_end(instance.clock, due)}."
        ),
        _names=instance.jobs.names,
    )


def _overload(problem: Problem, found: Shortfall, machine: int | None) -> Conflict:
    instance = problem.instance
    first, last = problem.slots[found.steps[0]], problem.slots[found.steps[-1]]
    who, span, name = _who(instance, found.jobs), slot_span(instance.clock, first, last), None
    if machine is not None:
        name = instance.machine_names[machine]
        message = (
            f"{name} can take {counted(found.available, 'job')} {span}, and "
            f"{found.needed} need it then: {who}."
        )
    elif found.in_party:
        message = (
            f"{who} are of one group, which needs {found.needed} slots {span} and has only {found.available}."
        )
    else:
        message = (
            f"{who} need {found.needed} machine slots {span}, and there are "
            f"only {found.available} that they can use."
        )
    return Conflict(
        kind="overload",
        rows=frozen(np.sort(found.jobs)),
        first_slot=first,
        last_slot=last,
        needed=found.needed,
        available=found.available,
        machine=name,
        message=message,
        _names=instance.jobs.names,
    )


def _who(instance: Instance, rows: Ints) -> str:
    return listed([instance.jobs.names[row] for row in rows[:6].tolist()], len(rows))
