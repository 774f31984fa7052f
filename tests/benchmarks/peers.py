"""The same question put to general solvers.

Each says whether all deadlines can be met, or None if time ran out.
"""

import os
from contextlib import suppress
from itertools import islice

from opij1di_solver import Result
from opij1di_solver.editing.engines import engine_for
from opij1di_solver.engines.shared.budget import Budget, OutOfTimeError, TooLargeError
from opij1di_solver.engines.shared.exact import Omissible, TaskScope
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.engines.shared.local.local_search import LocalSearch


def pyjobshop(deadlines, m, time_limit):
    from pyjobshop import Model, SolveStatus

    model = Model()
    machines = [model.add_machine() for _ in range(m)]
    for deadline in deadlines:
        job, person = model.add_job(deadline=deadline), model.add_machine()
        for machine in machines:
            model.add_mode(model.add_task(job, latest_end=deadline), [machine, person], duration=1)
    model.set_objective(weight_makespan=0)
    status = model.solve(time_limit=time_limit, display=False, num_workers=os.cpu_count()).status
    return {SolveStatus.OPTIMAL: True, SolveStatus.FEASIBLE: True, SolveStatus.INFEASIBLE: False}.get(status)


def cp_sat(deadlines, m, time_limit):
    """A boolean for each job, machine and slot, with the full linear relaxation among the searches."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    at = [[[model.new_bool_var("") for _ in range(deadline)] for _ in range(m)] for deadline in deadlines]
    for job in at:
        for operation in job:
            model.add_exactly_one(operation)
        for slot in zip(*job, strict=True):
            model.add_at_most_one(slot)
    for machine in range(m):
        for slot in range(max(deadlines)):
            model.add_at_most_one(job[machine][slot] for job in at if slot < len(job[machine]))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = time_limit, 8
    return {cp_model.OPTIMAL: True, cp_model.INFEASIBLE: False}.get(solver.solve(model))


WORKERS = 2


def pyjobshop_shop(times, time_limit):
    """The makespan that it reaches, and whether that is proven least."""
    from pyjobshop import Model, SolveStatus

    model = Model()
    machines = [model.add_machine() for _ in times[0]]
    for row in times:
        job, person = model.add_job(), model.add_machine()
        for machine, time in zip(machines, row, strict=True):
            if time:
                model.add_mode(model.add_task(job), [machine, person], duration=time)
    result = model.solve(time_limit=time_limit, display=False, num_workers=WORKERS)
    return result.objective, result.status == SolveStatus.OPTIMAL


def pyjobshop_day(case, time_limit):
    """The waiting in its plan, or None. It has no such objective, so it is asked for any plan."""
    from pyjobshop import Model

    model, stays = Model(), []
    rooms = {each.name: model.add_renewable(each.copies) for each in case.machines}
    for each in case.jobs:
        job, person = (
            model.add_job(release_date=each.arrival - 1, deadline=each.deadline),
            model.add_machine(),
        )
        own = [machine for machine in case.machines if machine.name in each.visits]
        tasks = {machine.name: model.add_task(job) for machine in own}
        for later in own:
            model.add_mode(tasks[later.name], [rooms[later.name], person], later.length, demands=[1, 0])
            for earlier in own:
                if earlier is not later and (earlier.position == "first" or later.position == "last"):
                    model.add_end_before_start(
                        tasks[earlier.name], tasks[later.name], later.after.get(earlier.name, 0)
                    )
        stays.append(len(own))
    model.set_objective(weight_makespan=0)
    tasks = iter(model.solve(time_limit=time_limit, display=False, num_workers=WORKERS).best.tasks)
    visits = [list(islice(tasks, count)) for count in stays]
    if not all(visits):
        return None
    return sum(
        max(task.end for task in own)
        - min(task.start for task in own)
        - sum(task.end - task.start for task in own)
        for own in visits
    )


def cp_sat_day(case, time_limit, all_fit=True):
    """The result of CP-SAT with no local search, on the product's own model, or None if it finds no plan.

    With `all_fit` it takes each rank of wishes and the layout in turn. Else it seeks the fewest late jobs,
    which are then put after the others.
    """
    goal = Goal.of(case, None, None)
    engine = engine_for(case)
    problem = engine.problem(case, goal)
    budget = Budget(time_limit)
    measure = goal.layout.measures[0] if all_fit else goal.repair.measure
    plans = []
    with suppress(TooLargeError, OutOfTimeError):
        omissible = Omissible.NOTHING if all_fit else Omissible.JOBS
        model = engine.model(problem, TaskScope(range(len(problem.tasks)), omissible=omissible), budget)
        ranks = sorted({task.rank for task in problem.tasks} - {0})
        objectives = [*map(model.refused, ranks), model.measure(measure)]
        for left, objective in zip(range(len(objectives), 0, -1), objectives, strict=True):
            model.budget = budget.share(1 / left if plans else max(0.5, 1 / left))
            model.search(plans.append, objective, plans[-1] if plans else None)
            if plans and left > 1:
                rank = ranks[-left + 1]
                steps = zip(problem.tasks, plans[-1].steps, strict=True)
                model.cp.add(objective <= sum(task.rank == rank and step is None for task, step in steps))
    if not plans:
        return None
    plan = plans[-1] if all_fit else LocalSearch(problem, engine, Budget(0), plans[-1]).plan()
    return Result(
        status="feasible", conflicts=(), instance=case, schedule=problem.schedule(plan), optimal=True
    )
