"""`check` and `solve`: the one way in for the window, the command line and programs. No algorithm is here."""

from opij1di_solver import limits
from opij1di_solver.circuit import stages as circuit
from opij1di_solver.editing.fitting import offer_with_nobody_moved
from opij1di_solver.editing.keeping import valid_schedule
from opij1di_solver.general import engine as general
from opij1di_solver.general import shop
from opij1di_solver.model.features import Feature
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.plain import method as plain
from opij1di_solver.plain.layouts import LAYOUTS as PLAIN_LAYOUTS
from opij1di_solver.search import days
from opij1di_solver.search.best import Best, Report, Tenure
from opij1di_solver.search.budget import DEFAULT_TIME_LIMIT, Budget, Stop
from opij1di_solver.search.goals import VERDICT, Goal
from opij1di_solver.search.method import Method
from opij1di_solver.unit import engine as unit
from opij1di_solver.views.result import Result, Verdict

_CAN_ALWAYS_WAIT = frozenset(
    {
        Feature.ARRIVAL,
        Feature.AWAY,
        Feature.VISITS,
        Feature.CLOSED,
        Feature.COPIES,
        Feature.GROUP,
        Feature.PINS,
        Feature.NOW,
        Feature.LENGTH,
        Feature.ORDER,
        Feature.ROOMS,
        Feature.DAYS,
        Feature.CIRCUIT,
    }
)
"""The features that leave room, after everything else, for a job with no deadline and no fixed visit."""


def _nothing_is_due(instance: Instance, _goal: Goal) -> bool:
    return not instance.day.fixed and bool((instance.deadlines == NO_DEADLINE).all())


METHODS = (
    # The textbook problem: exact, and at any size.
    Method(handles=frozenset(), solve=plain.solve, decide=plain.decide),
    # An issued plain plan may be too large to search, and still have room for its new jobs.
    Method(
        handles=frozenset(),
        solve=offer_with_nobody_moved,
        suits=lambda _instance, goal: goal.counts_changes,
    ),
    # With no deadline and no pin, there is nothing that could go wrong.
    Method(
        handles=_CAN_ALWAYS_WAIT, decide=lambda best, _budget: best.prove_feasible(), suits=_nothing_is_due
    ),
    # The classic open shop: in linear time on two machines, and at any length of visit.
    Method(handles=shop.FEATURES, solve=shop.solve, suits=shop.suits),
    # One-slot visits with real-day rules.
    days.method(unit.ENGINE),
    # Jobs that go round the machines in waves.
    circuit.METHOD,
    # Any other day.
    days.method(general.ENGINE, suits=lambda instance, _goal: not instance.features <= unit.FEATURES),
)
"""Cheapest first. Each runs if it applies and the earlier ones have left something to do."""


def check(
    instance: Instance, *, time_limit: float | None = DEFAULT_TIME_LIMIT, stop: Stop | None = None
) -> Verdict:
    """Can every deadline be met and, if not, why not? The options are those of `solve`."""
    budget = Budget(time_limit, stop)
    _require_a_method(instance, VERDICT)
    best = Best(instance, VERDICT)
    # A saved plan can spare a search. The textbook's test is quicker than verifying one.
    if instance.features and (saved := valid_schedule(instance, instance.schedule)):
        best.begin_with(saved, Tenure.NONE)
    for method in METHODS:
        if method.decide and not best.is_decided and method.applies(instance, VERDICT):
            method.decide(best, budget)
    return best.verdict()


def solve(
    instance: Instance,
    *,
    minimize: str | None = None,
    prefer: str | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    stop: Stop | None = None,
    on_progress: Report | None = None,
) -> Result:
    """The verdict, and a complete schedule that is best by `minimize` and laid out by `prefer`.

    Without `prefer`, a saved schedule that is complete, valid and as good as any is kept.

    The last three options are for searches. A search ends after `time_limit` seconds, or when
    `stop` (a function, or a `threading.Event`) says so, with the best that it has. `on_progress`
    is called, in the caller's thread, with the first schedule and with better ones.
    """
    goal = Goal.of(instance, minimize, prefer)
    budget = Budget(time_limit, stop)
    limits.check_operations(len(instance.jobs), len(instance.machines))
    _require_a_method(instance, goal)
    best = Best(instance, goal, on_progress)
    if saved := valid_schedule(instance, instance.schedule):
        best.begin_with(saved, Tenure.KEPT if prefer is None else Tenure.FAMILIAR)
    for method in METHODS:
        if method.solve and not best.is_final and method.applies(instance, goal):
            method.solve(best, budget)
    return best.result()


def may_search(instance: Instance, prefer: str | None) -> bool:
    """Could `solve` need a search, and so take until its time limit?"""
    is_weighted = bool((instance.jobs.weights != 1).any())
    layout = Goal.of(instance, None, prefer).layout
    return bool(instance.features) or is_weighted or layout not in PLAIN_LAYOUTS


def _require_a_method(instance: Instance, goal: Goal) -> None:
    """Raise NotImplementedError unless some method both decides and solves this instance."""
    if not any(method.decide and method.solve and method.applies(instance, goal) for method in METHODS):
        features = sorted(feature.value for feature in instance.features)
        raise NotImplementedError(f"no method handles these features together: {', '.join(features)}")
