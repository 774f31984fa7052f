"""`check` and `solve`: the one way in for the window, the command line and programs. No algorithm is here."""

from collections.abc import Iterator

from opij1di_solver import limits
from opij1di_solver.analysis.result import Result, Verdict
from opij1di_solver.compiled.features import Feature
from opij1di_solver.editing.keeping import valid_schedule
from opij1di_solver.engines.plain import method as plain
from opij1di_solver.engines.plain.layouts import LAYOUTS as PLAIN_LAYOUTS
from opij1di_solver.engines.shared.best import Best, Protection, Report
from opij1di_solver.engines.shared.budget import DEFAULT_TIME_LIMIT, Budget, Stop
from opij1di_solver.engines.shared.goals import VERDICT, Goal
from opij1di_solver.engines.shared.method import Method, unhandled
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE

_CAN_ALWAYS_WAIT = frozenset(
    {
        Feature.ARRIVAL,
        Feature.AWAY,
        Feature.VISITS,
        Feature.CLOSED,
        Feature.COPIES,
        Feature.GROUP,
        Feature.PINS,
        Feature.VISIT_BARS,
        Feature.NOW,
        Feature.RECORD,
        Feature.LENGTH,
        Feature.ORDER,
        Feature.ROOMS,
        Feature.DAYS,
        Feature.CIRCUIT,
        Feature.NEEDS,
        Feature.STAY_NEEDS,
        Feature.SEATS,
        Feature.PAUSES,
        Feature.WALKS,
        Feature.WISHES,
    }
)
"""The features that leave room, after everything else, for a job with no deadline and no fixed visit."""


def _nothing_is_due(instance: Instance, _goal: Goal) -> bool:
    return not instance.compiled.fixed and bool((instance.deadlines == NO_DEADLINE).all())


def methods() -> Iterator[Method]:
    """Yield the methods, cheapest first. Each runs if it applies and the earlier ones have left it work."""
    # The textbook problem: exact, and at any size.
    yield Method(handles=frozenset(), solve=plain.solve, decide=plain.decide)

    # The others are loaded only if it comes to them, which keeps the launch quick.
    from opij1di_solver.editing.fitting import offer_with_nobody_moved
    from opij1di_solver.engines.circuit import circuit_search as circuit
    from opij1di_solver.engines.general import engine as general
    from opij1di_solver.engines.shared import day_search
    from opij1di_solver.engines.shop import open_shop
    from opij1di_solver.engines.unit import engine as unit

    # An issued plain plan may be too large to search, and still have room for its new jobs.
    yield Method(
        handles=frozenset(),
        solve=offer_with_nobody_moved,
        suits=lambda _instance, goal: goal.counts_changes,
    )
    # With no deadline and no pin, there is nothing that could go wrong.
    yield Method(
        handles=_CAN_ALWAYS_WAIT, decide=lambda best, _budget: best.prove_feasible(), suits=_nothing_is_due
    )
    # The classic open shop: in linear time on two machines, and at any length of visit.
    yield Method(handles=open_shop.FEATURES, solve=open_shop.solve, suits=open_shop.suits)
    # One-slot visits with real-day rules.
    yield day_search.method(unit.ENGINE)
    # Jobs that go round the machines in waves.
    yield circuit.METHOD
    # Any other day.
    yield day_search.method(
        general.ENGINE, suits=lambda instance, _goal: not instance.features <= unit.FEATURES
    )


def check(
    instance: Instance, *, time_limit: float | None = DEFAULT_TIME_LIMIT, stop: Stop | None = None
) -> Verdict:
    """Return whether every deadline of `instance` can be met and, if not, the conflicts that show why.

    The status is "feasible", "infeasible" or, if a search ends too soon, "unknown". A search ends after
    `time_limit` seconds (0 or more; None is the default, 10), or as soon as `stop` says so: a function that
    returns True, or a `threading.Event` that is set.

    >>> from opij1di_solver import Instance, Job
    >>> verdict = check(Instance(2, [Job("A", 2), Job("B", 2), Job("C", 2)]))
    >>> verdict.status, verdict.conflicts[0].jobs
    ('infeasible', ('A', 'B', 'C'))
    """
    budget = Budget(time_limit, stop)
    _require_a_method(instance, VERDICT)
    best = Best(instance, VERDICT)
    # A saved plan can spare a search. The textbook's test is quicker than verifying one.
    if instance.features and (saved := valid_schedule(instance, instance.schedule)):
        best.begin_with(saved, Protection.NONE)
    for method in methods():
        if method.decide and not best.is_decided and method.applies(instance, VERDICT):
            method.decide(best, budget)
        if best.is_decided:
            break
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
    """Return the verdict, and a complete schedule that is best by `minimize` and laid out by `prefer`.

    `minimize` says what to keep least when not all jobs can be on time: "late-jobs" (their total weight),
    "max-tardiness" or "total-tardiness". None takes the instance's setting, or else "late-jobs".

    `prefer` is the layout: "latest" (near the deadlines), "earliest" (the least makespan), "least-waiting" or
    "fewest-changes" (from the issued or saved plan). With None, a saved schedule that is complete, valid and
    as good as any is kept, and gains the wishes that fit in with nobody moved. Failing that, None is
    "fewest-changes" once the plan is issued or the day has begun,
    or else the instance's setting, or else "least-waiting" with a clock or rules and "latest" without.

    The last three options are for searches. A search ends with the best that it has after `time_limit`
    seconds (0 or more; None is the default, 10), or as soon as `stop` says so: a function that returns True,
    or a `threading.Event` that is set. `on_progress` is called, in the caller's thread, with a `Result` for
    the first schedule and for better ones.

    >>> from opij1di_solver import Instance, Job
    >>> result = solve(Instance(2, [Job("A", 2), Job("B", 2), Job("C", 3)]), minimize="total-tardiness")
    >>> result.status, result.finishes.tolist(), result.measures.total_tardiness, result.optimal
    ('infeasible', [2, 2, 4], 1, True)
    """
    goal = Goal.of(instance, minimize, prefer)
    budget = Budget(time_limit, stop)
    limits.check_operations(len(instance.jobs), len(instance.machines))
    _require_a_method(instance, goal)
    best = Best(instance, goal, on_progress)
    if saved := valid_schedule(instance, instance.schedule):
        from opij1di_solver.editing.fitting import with_wishes_fitted_in  # As in `methods`.

        saved = with_wishes_fitted_in(instance, saved)
        best.begin_with(saved, Protection.KEPT if prefer is None else Protection.FAMILIAR)
    for method in methods():
        if method.solve and not best.is_final and method.applies(instance, goal):
            method.solve(best, budget)
        if best.is_final:
            break
    return best.result()


def may_search(instance: Instance, prefer: str | None) -> bool:
    """Could `solve` need a search, and so take until its time limit?"""
    is_weighted = bool((instance.jobs.weights != 1).any())
    layout = Goal.of(instance, None, prefer).layout
    return bool(instance.features) or is_weighted or layout not in PLAIN_LAYOUTS


def _require_a_method(instance: Instance, goal: Goal) -> None:
    """Raise NotImplementedError unless some method both decides and solves this instance."""
    if not any(method.decide and method.solve and method.applies(instance, goal) for method in methods()):
        raise unhandled(instance)
