"""The fewest single visits to give up so that all the rest is on time, spread fairly."""

import random
from typing import NamedTuple

import numpy as np

from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.editing.engines import engine_for
from opij1di_solver.engines.shared.budget import Budget, OutOfTimeError, Stop, TooLargeError
from opij1di_solver.engines.shared.cp_sat import Ending, Expression
from opij1di_solver.engines.shared.engine import Engine
from opij1di_solver.engines.shared.exact import Omissible, TaskModel, TaskScope
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.engines.shared.local.draft import DraftPlan
from opij1di_solver.engines.shared.local.local_search import LocalSearch
from opij1di_solver.engines.shared.local.placing import Placer
from opij1di_solver.engines.shared.problem import Problem, TaskPlan
from opij1di_solver.model import aims
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import Schedule

_GOAL = Goal(aims.LATE_JOBS, aims.LEAST_WAITING)
_SHARE_FOR_THE_FEWEST = 0.6


class Drops(NamedTuple):
    """(job, machine) pairs, whether they are proven fewest, and a schedule of the others that is on time."""

    dropped: list[tuple[int, int]]
    proven: bool
    schedule: Schedule


def visits_to_drop(instance: Instance, time_limit: float, stop: Stop | None = None) -> Drops | None:
    """Return the fewest visits to drop so that the others are on time, or None if no such choice helps.

    It is None if a visit that has happened is late already, and for a circuit, where no job may skip one.
    Among equally few, nobody loses every visit if that can be helped, and then the sum of the squares
    of what each party loses is least.
    """
    compiled = instance.compiled
    if instance.circuit or any(
        slot + compiled.length(job, on) - 1 > instance.deadlines[job]
        for (job, on), slot in compiled.happened.items()
    ):
        return None
    budget = Budget(time_limit, stop)
    engine = engine_for(instance)
    problem = engine.problem(instance, _GOAL)

    plans = [_greedy_plan(problem, engine, budget)]
    try:
        scope = TaskScope(problem.binding_tasks(), omissible=Omissible.VISITS)
        model = engine.model(problem, scope, budget.share(_SHARE_FOR_THE_FEWEST))
    except (TooLargeError, OutOfTimeError):
        return _drops(problem, plans[-1], budget, is_proven=False)
    count = model.sum(list(model.left_out.values()))
    model.cp.add(count <= len(_dropped(problem, plans[-1])))
    is_proven = model.search(plans.append, count, plans[-1]).ending is Ending.OPTIMAL

    fewest = len(_dropped(problem, plans[-1]))
    model.cp.add(count == fewest if is_proven else count <= fewest)
    model.budget = budget
    model.search(plans.append, _unfairness(model, fewest), plans[-1])
    return _drops(problem, plans[-1], budget, is_proven)


def _greedy_plan(problem: Problem, engine: Engine, budget: Budget) -> TaskPlan:
    """Return a packed plan's on-time jobs and, of each other, as many visits as still find room."""
    packed = LocalSearch(problem, engine, budget, packing=True).plan()
    is_late = (Timetable(problem.instance, problem.schedule(packed)).tardiness > 0).tolist()
    draft = DraftPlan(problem)
    placer = Placer(draft, engine.router_for, random.Random(0))
    placer.packing = True
    on_time = [number for number, task in enumerate(problem.tasks) if not is_late[task.job]]
    draft.put(on_time, *packed.of(on_time))
    for job in np.flatnonzero(is_late).tolist():
        # The visits that stay put are tried first, and then the short ones, which take least from others.
        tasks = problem.tasks
        kept: list[int] = []
        route = None
        for number in sorted(
            problem.tasks_of_job[job], key=lambda each: (not tasks[each].stays_put, tasks[each].length)
        ):
            more = sorted([*kept, number])
            if found := placer.route(more, draft.options(more, on_time=True), start_at=0):
                kept, route = more, found
            elif tasks[number].stays_put:  # It is pinned too late, and only dropping it will do.
                draft.steps[number] = None
        draft.put(kept, route or [])
    return draft.plan()


def _dropped(problem: Problem, plan: TaskPlan) -> list[int]:
    """Return the dropped tasks. One with no deadline has no place in a CP-SAT plan, but is not dropped."""
    return [number for number in problem.binding_tasks() if plan.steps[number] is None]


def _drops(problem: Problem, plan: TaskPlan, budget: Budget, is_proven: bool) -> Drops:
    dropped = [(problem.tasks[each].job, problem.tasks[each].machine) for each in _dropped(problem, plan)]
    visits = problem.visits.copy()
    for visit in dropped:
        visits[visit] = False
    # The model leaves out jobs with no deadline too, and those still need their places.
    rest = Problem(problem.instance, _GOAL, problem.steps, visits)
    start = plan.of(np.flatnonzero(visits[problem.visits]).tolist())
    search = LocalSearch(rest, engine_for(rest.instance), budget, start)
    return Drops(dropped, is_proven, rest.schedule(search.plan()))


def _unfairness(model: TaskModel, most_lost: int) -> Expression:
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
