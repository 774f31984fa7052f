"""`check` and `solve`: the one way in for the window, the command line and programs."""

from collections.abc import Callable

from opij1di_solver import limits
from opij1di_solver.editing.keeping import valid_schedule, with_schedule
from opij1di_solver.editing.moving import fitted_in
from opij1di_solver.model.instance import Instance, default_layout, usual_layout
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.values import Flags, Ints
from opij1di_solver.plain import repairs
from opij1di_solver.plain.conflicts import find_conflicts
from opij1di_solver.plain.layouts import lay_out
from opij1di_solver.plain.weighted import lightest_late
from opij1di_solver.search.budget import DEFAULT_TIME_LIMIT, Budget, Stop
from opij1di_solver.text.errors import InputError
from opij1di_solver.views.result import Result, Verdict

Report = Callable[[Result], object]


def check(
    instance: Instance, *, time_limit: float | None = DEFAULT_TIME_LIMIT, stop: Stop | None = None
) -> Verdict:
    """Can every deadline be met and, if not, why not? The options are those of `solve`."""
    budget = Budget(time_limit, stop)
    if not instance.day.binding_rules:
        conflicts = find_conflicts(instance)
        return Verdict(status="infeasible" if conflicts else "feasible", conflicts=conflicts)
    from opij1di_solver.unit.search import DaySearch

    search = DaySearch(instance, "total-tardiness", "least-waiting", budget)
    if saved := valid_schedule(instance, instance.schedule):
        search.begin_from(saved.slots)
    search.decide()
    result = search.result()
    return Verdict(status=result.status, conflicts=result.conflicts)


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
    repair, budget = instance.settings.overridden(minimize, prefer).repair, Budget(time_limit, stop)
    limits.check_operations(len(instance.jobs), len(instance.machines))
    layout = prefer or default_layout(instance).name
    if layout == "fewest-changes" and not (instance.issued or instance.schedule):
        layout = usual_layout(instance).name
    valid = valid_schedule(instance, instance.schedule)
    saved = valid if prefer is None else None
    if saved and (saved.slots.max(axis=1) <= instance.deadlines).all():
        return Result(status="feasible", conflicts=(), instance=instance, schedule=saved, optimal=True)

    def kept(best: Result) -> Result | None:
        same = saved and with_schedule(best, saved, repair)
        return same if same and same.measures.cost(repair) <= best.measures.cost(repair) else None

    proven = None
    if not instance.day.binding_rules:
        is_final = layout != "fewest-changes"
        proven = _solve_plain(
            instance,
            repair,
            layout if is_final else "least-waiting",
            budget if is_final else budget.share(0.5),
            on_progress if is_final else None,
        )
        if unchanged := kept(proven):
            return unchanged
        if is_final:
            return proven
    from opij1di_solver.unit.search import DaySearch

    try:
        search = DaySearch(instance, repair, layout, budget, on_progress)
    except InputError:
        if proven is None:
            raise
        # A plain instance has a plan at any size, but then spares changes only if all can stay in place.
        told = (instance.issued or instance.schedule or proven.schedule).arranged(
            instance.jobs.names, instance.machine_names
        )
        saved = valid_schedule(instance, fitted_in(instance, told))
        return kept(proven) or proven
    if proven:
        search.begin_from(proven.schedule.slots, proven)
    if valid:
        search.begin_from(valid.slots)
    search.decide()
    search.repair()
    if same := kept(search.result()):
        return same
    search.lay_out()
    return search.result()


def _solve_plain(
    instance: Instance, repair: str, layout: str, budget: Budget, on_progress: Report | None
) -> Result:
    jobs, deadlines, m, verdict = instance.jobs, instance.deadlines, len(instance.machines), check(instance)

    def result(effective: Ints, optimal: bool) -> Result:
        schedule = Schedule(jobs.names, instance.machine_names, lay_out(effective, m, layout))
        return Result(**vars(verdict), instance=instance, schedule=schedule, optimal=optimal)

    def without(late: Flags) -> Ints:
        return repairs.put_off(deadlines, m, repairs.spare_the_urgent(deadlines, jobs.weights, m, late))

    def report(late: Flags) -> None:
        if on_progress is not None:
            on_progress(result(without(late), optimal=False))

    if verdict.status == "feasible":
        return result(deadlines, optimal=True)
    if repair == "max-tardiness":
        return result(repairs.least_max_tardiness(deadlines, m), optimal=True)
    if repair == "total-tardiness":
        return result(repairs.least_total_tardiness(deadlines, m), optimal=True)
    late, is_proven = lightest_late(deadlines, jobs.weights, m, budget, report)
    return result(without(late), is_proven)
