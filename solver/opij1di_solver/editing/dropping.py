"""The fewest single visits to give up so that all the rest is on time, spread fairly."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from opij1di_solver.editing.engines import engine_for, problem_for
from opij1di_solver.model import aims
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.search.budget import Budget, OutOfTimeError, Stop, TooLargeError
from opij1di_solver.search.cp_sat import Ending
from opij1di_solver.search.exact import ExactModel, Expression, Leeway, Scope
from opij1di_solver.search.goals import Goal
from opij1di_solver.search.local.improving import LocalSearch
from opij1di_solver.search.problem import Plan, Problem

_GOAL = Goal(aims.LATE_JOBS, aims.LEAST_WAITING)
_SHARE_FOR_THE_FEWEST = 0.6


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
    day = instance.day
    if any(
        slot + day.length(job, on) - 1 > instance.deadlines[job] for (job, on), slot in day.happened.items()
    ):
        return None
    budget = Budget(time_limit, stop)
    engine = engine_for(instance)
    problem = problem_for(instance, _GOAL)
    binding = [number for number, task in enumerate(problem.tasks) if problem.binds(task)]

    plans: list[Plan] = []
    with suppress(TooLargeError, OutOfTimeError):
        hint = LocalSearch(problem, engine, budget).plan()
        scope = Scope(binding, leeway=Leeway.VISITS)
        model = engine.model(problem, scope, budget.share(_SHARE_FOR_THE_FEWEST))
        count = model.sum(list(model.left_out.values()))
        is_proven = model.search(plans.append, count, hint).ending is Ending.OPTIMAL
    if not plans:
        return None

    fewest = len(_dropped(model, plans[-1]))
    model.cp.add(count == fewest if is_proven else count <= fewest)
    model.budget = budget
    model.search(plans.append, _unfairness(model, fewest), plans[-1])

    dropped = [(problem.tasks[each].job, problem.tasks[each].machine) for each in _dropped(model, plans[-1])]
    return Drops(dropped, is_proven, _schedule_without(dropped, problem, plans[-1], budget))


def _dropped(model: ExactModel, plan: Plan) -> list[int]:
    return [number for number in model.left_out if plan.steps[number] is None]


def _unfairness(model: ExactModel, most_lost: int) -> Expression:
    terms: list[Expression] = []
    for jobs in model.problem.parties:
        tasks = [number for job in jobs for number in model.tasks_of_job.get(job, ())]
        losses = [model.left_out[number] for number in tasks if number in model.left_out]
        square = model.cp.new_int_var(0, len(losses) ** 2, "")
        for lost in range(min(len(losses), most_lost)):
            # The line through the squares of `lost` and `lost` + 1. Together these make the parabola.
            model.cp.add(square >= (2 * lost + 1) * model.sum(losses) - lost * (lost + 1))
        terms.append(square)
    more_than_any_squares = most_lost**2 + 1
    for tasks in model.tasks_of_job.values():
        if all(number in model.left_out for number in tasks):
            loses_all = model.cp.new_bool_var("")
            model.cp.add_bool_or([loses_all, *(~model.left_out[number] for number in tasks)])
            terms.append(more_than_any_squares * loses_all)
    return model.sum(terms)


def _schedule_without(
    dropped: list[tuple[int, int]], problem: Problem, plan: Plan, budget: Budget
) -> Schedule:
    """The model leaves out jobs with no deadline too, and those still need their places."""
    visits = problem.visits.copy()
    for visit in dropped:
        visits[visit] = False
    kept_tasks = np.flatnonzero(visits[problem.visits]).tolist()
    rest = Problem(problem.instance, _GOAL, problem.steps, visits)
    start = plan.of(kept_tasks)
    return rest.schedule(LocalSearch(rest, engine_for(rest.instance), budget, start).plan())
