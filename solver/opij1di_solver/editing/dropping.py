"""The fewest single visits to give up so that all the rest is on time, spread fairly."""

from collections import defaultdict
from typing import NamedTuple

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import UNPLANNED, Schedule
from opij1di_solver.search.budget import Budget, Stop, TooLargeError
from opij1di_solver.unit.local_search import LocalSearch
from opij1di_solver.unit.problem import Problem
from opij1di_solver.views.rooms import with_copies


class Drops(NamedTuple):
    """(job, machine) pairs, whether they are proven fewest, and a schedule of the others that is on time."""

    dropped: list[tuple[int, int]]
    proven: bool
    schedule: Schedule


def visits_to_drop(instance: Instance, time_limit: float, stop: Stop | None = None) -> Drops | None:
    """None if no answer was found in time, or if a visit that has happened is late already.

    Among equally few, nobody loses every visit if that can be helped, and then the sum of the squares
    of what each party loses is least.
    """
    from opij1di_solver.unit.exact import Model

    if any(slot > instance.deadlines[job] for (job, _), slot in instance.day.happened.items()):
        return None
    problem, budget = Problem(instance), Budget(time_limit, stop)
    operations, best = problem.operations, list[list[int | None]]()
    try:
        model = Model(
            problem,
            {number: each.on_time for number, each in enumerate(operations) if problem.binds(each)},
            budget.share(0.6),
            optional=True,
        )
    except TooLargeError:
        return None

    def dropped() -> list[int]:
        return [number for number in model.left_out if best[-1][number] is None]

    count = sum(model.left_out.values())
    proven = model.search(best.append, count, LocalSearch(problem, "late-jobs", "").plan) == "optimal"
    if not best:
        return None
    most = len(dropped())
    model.cp.add(count == most if proven else count <= most)
    unfairness = []
    for party in problem.parties:
        losses = [model.left_out[number] for number in party if number in model.left_out]
        square = model.cp.new_int_var(0, len(losses) ** 2, "")
        for lost in range(min(len(losses), most)):
            model.cp.add(square >= (2 * lost + 1) * sum(losses) - lost * (lost + 1))
        unfairness.append(1 * square)
    by_job: dict[int, list[int]] = defaultdict(list)
    for number in model.at:
        by_job[operations[number].job].append(number)
    for numbers in by_job.values():
        if all(number in model.left_out for number in numbers):
            all_lost = model.cp.new_bool_var("")
            model.cp.add_bool_or([all_lost, *(~model.left_out[number] for number in numbers)])
            unfairness.append((most**2 + 1) * all_lost)
    model.budget = budget
    model.search(best.append, sum(unfairness), best[-1])
    pairs = [(operations[number].job, operations[number].machine) for number in dropped()]
    slots = problem.table(problem.completed(best[-1], dropped()))
    for pair in pairs:
        slots[pair] = UNPLANNED
    return Drops(pairs, proven, with_copies(instance, slots, None))
