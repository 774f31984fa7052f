"""Places for the anchored jobs, where placing them one by one has failed. That may take an exact search."""

from opij1di_solver.search.budget import Budget, OutOfTimeError, TooLargeError
from opij1di_solver.search.cp_sat import Ending
from opij1di_solver.search.engine import Engine
from opij1di_solver.search.exact import ANY_DELAY, Scope
from opij1di_solver.search.problem import Plan, Problem
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.views import sentences

_LEAST_SECONDS = 2.0
"""Without these places there is no plan at all, so the search for them may run past the time limit."""


def plan_of_the_anchored(problem: Problem, engine: Engine, budget: Budget) -> Plan:
    """Raises InputError if the pins leave no complete schedule, or none is found."""
    if problem.plan_of_the_anchored is None:
        budget = Budget(max(_LEAST_SECONDS, budget.seconds_left))
        jobs = sorted(problem.anchored)
        plans: list[Plan] = []
        ending = _search(problem, engine, jobs, budget, plans)
        if ending is Ending.INFEASIBLE:
            for job in jobs.copy():  # Name only those that it takes.
                rest = [each for each in jobs if each != job]
                if rest and _search(problem, engine, rest, budget, []) is Ending.INFEASIBLE:
                    jobs = rest
            text = tr(
                "the pins of {names} leave no complete schedule, since not all that comes first finds room"
            )
        else:
            text = tr(
                "no schedule was found that keeps the pins of {names}; take some out, or allow more time"
            )
        if not plans:
            raise InputError(text.format(names=sentences.names(problem.instance, jobs)))
        problem.plan_of_the_anchored = plans[-1]
    return problem.plan_of_the_anchored


def _search(problem: Problem, engine: Engine, jobs: list[int], budget: Budget, plans: list[Plan]) -> Ending:
    chosen = set(jobs)
    tasks = [number for number, task in enumerate(problem.tasks) if task.job in chosen or task.stays_put]
    try:
        return engine.model(problem, Scope(tasks, ANY_DELAY), budget).search(plans.append).ending
    except (TooLargeError, OutOfTimeError):
        return Ending.CUT_SHORT
