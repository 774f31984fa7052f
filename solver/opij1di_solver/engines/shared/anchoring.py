"""Places for the anchored jobs, where placing them one by one has failed. That takes an exact search."""

from collections.abc import Callable

from opij1di_solver.analysis import sentences
from opij1di_solver.engines.shared.budget import Budget, OutOfTimeError, TooLargeError
from opij1di_solver.engines.shared.cp_sat import Ending, PlanT, SearchModel
from opij1di_solver.engines.shared.engine import Engine
from opij1di_solver.engines.shared.exact import ANY_DELAY, TaskModel, TaskScope
from opij1di_solver.engines.shared.problem import Problem, TaskPlan
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr

_LEAST_SECONDS = 2.0
"""Without these places there is no plan at all, so the search for them may run past the time limit."""


def plan_or_culprits(
    jobs: list[int], model_of: Callable[[set[int]], SearchModel[PlanT]]
) -> tuple[PlanT | None, list[int]]:
    """Return a plan of these jobs, or None. If none exists, return also as few of them as prove that."""
    plans: list[PlanT] = []

    def have_no_plan(some: list[int], found: Callable[[PlanT], object]) -> bool:
        try:
            return model_of(set(some)).search(found).ending is Ending.INFEASIBLE
        except (TooLargeError, OutOfTimeError):
            return False

    if not have_no_plan(jobs, plans.append):
        return (plans[-1] if plans else None), []
    for job in jobs.copy():
        rest = [each for each in jobs if each != job]
        if rest and have_no_plan(rest, found=lambda _: None):
            jobs = rest
    return None, jobs


def plan_of_the_anchored(problem: Problem, engine: Engine, budget: Budget) -> TaskPlan:
    """Return places for a day's anchored jobs. Raise InputError if the pins leave none, or none are found."""
    compiled = problem.instance.compiled
    budget = Budget(max(_LEAST_SECONDS, budget.seconds_left))

    def model_of(jobs: set[int]) -> TaskModel:
        # A stay is bound as a whole, so its pins say nothing without the rest of it.
        jobs = compiled.with_their_stays(jobs)
        tasks = [
            number
            for number, task in enumerate(problem.tasks)
            if task.job in jobs or (task.stays_put and not compiled.has_a_bound_stay(task.job))
        ]
        return engine.model(problem, TaskScope(tasks, ANY_DELAY), budget)

    jobs = sorted(problem.anchored)
    plan, culprits = plan_or_culprits(jobs, model_of)
    if plan is not None:
        return plan
    bound = [job for job in culprits if compiled.has_a_bound_stay(job)]
    if bound:
        culprits = sorted(compiled.with_their_stays(culprits))
        text = tr(
            "there is no complete schedule for {names}, however late: what is pinned or has begun, or a gap, "
            "clashes with the limit on waiting or with what is needed for the stay"
        )
    elif culprits:
        text = tr("the pins of {names} leave no complete schedule, since not all that comes first finds room")
    else:
        text = tr("no schedule was found that keeps the pins of {names}; take some out, or allow more time")
    raise InputError(text.format(names=sentences.names(problem.instance, culprits or jobs)))
