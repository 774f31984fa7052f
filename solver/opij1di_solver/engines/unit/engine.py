"""The engine for one-slot visits, with its shortcuts for the special cases that need no search."""

from opij1di_solver import limits
from opij1di_solver.compiled.features import Feature
from opij1di_solver.engines.plain.colouring import colour
from opij1di_solver.engines.plain.layouts import lay_out
from opij1di_solver.engines.shared.best import Best
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.engine import Engine
from opij1di_solver.engines.shared.local.local_search import LocalSearch
from opij1di_solver.engines.shared.problem import Problem, TaskPlan
from opij1di_solver.engines.shared.sizing import usual_span
from opij1di_solver.engines.unit.counting import counted_conflicts, flow_for
from opij1di_solver.engines.unit.exact import SlotModel
from opij1di_solver.engines.unit.matching import MatchingRouter
from opij1di_solver.model import aims
from opij1di_solver.model.aims import Measure
from opij1di_solver.textbook.demand import fits

FEATURES = frozenset(
    {
        Feature.ARRIVAL,
        Feature.AWAY,
        Feature.VISITS,
        Feature.CLOSED,
        Feature.COPIES,
        Feature.GROUP,
        Feature.PINS,
        Feature.NOW,
    }
)

_LEAVE_THE_MACHINES_ALIKE = frozenset({Feature.ARRIVAL, Feature.AWAY, Feature.NOW})


def _try_the_plain_plan(engine: Engine, problem: Problem, best: Best, budget: Budget) -> None:
    """Plan as if there were no rules, and place again only the jobs that break one.

    Rules often bind few jobs, and a tight plain instance is hard for every other means.
    """
    deadlines = problem.instance.deadlines
    m = len(problem.instance.machines)
    if budget.spent() or deadlines.size * m > limits.MAX_SEARCH_OPERATIONS or not fits(deadlines, m):
        return
    start = problem.plan_at(lay_out(deadlines, m, aims.EARLIEST))
    best.offer(problem.schedule(LocalSearch(problem, engine, budget, start).plan()))


def _fit_by_flow(_engine: Engine, problem: Problem, best: Best, budget: Budget) -> None:
    if _flow_is_exact(problem) and not budget.overdue():
        _offer_within(problem.steps.horizon, problem, best)


def _end_earliest_by_flow(_engine: Engine, problem: Problem, best: Best, budget: Budget) -> None:
    """Offer and prove the least makespan, by binary search on the number of steps."""
    wants_the_least_makespan = problem.goal.layout.measures[0] is Measure.MAKESPAN
    if best.lateness or not wants_the_least_makespan or not _flow_is_exact(problem):
        return
    too_few = 0
    while not best.meets_bound(Measure.MAKESPAN) and not budget.spent():
        enough = problem.steps.count_to(best.layout_value(Measure.MAKESPAN))
        middle = (too_few + enough) // 2
        found = _offer_within(middle, problem, best)
        if found is None or middle == too_few > 0:
            return
        if not found:
            too_few = middle
            best.prove_at_least(Measure.MAKESPAN, problem.steps.slot(too_few))


def _flow_is_exact(problem: Problem) -> bool:
    """Are the machines alike? Then a flow can choose each job's steps, and edge colouring the machines."""
    instance = problem.instance
    return instance.features <= _LEAVE_THE_MACHINES_ALIKE and not instance.compiled.fixed


def _offer_within(step_count: int, problem: Problem, best: Best) -> bool | None:
    """Offer an on-time plan in the first steps, and say if there is one. None if the flow is too large."""
    flow = flow_for(problem, problem.tasks, step_count)
    if flow is None:
        return None
    if flow.fits:
        steps = colour(flow.steps().reshape(problem.visits.shape))
        best.offer(problem.schedule(TaskPlan.empty(steps.size)._replace(steps=list(steps.ravel().tolist()))))
    return flow.fits


ENGINE = Engine(
    features=FEATURES,
    # So many slots after the last rule that holds it up, a visit has found its machine and its party free.
    reach=usual_span,
    router_for=lambda _draft, _tasks: MatchingRouter(),
    counted_conflicts=counted_conflicts,
    model=SlotModel,
    shortcuts_to_a_verdict=(_try_the_plain_plan, _fit_by_flow),
    shortcuts_to_a_layout=(_end_earliest_by_flow,),
)
