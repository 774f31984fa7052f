"""`check` and `solve`: the one way in for the window, the command line and programs."""

from collections.abc import Callable
from dataclasses import replace

from opij1di_solver import limits
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.result import Result, Verdict
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.search import DEFAULT_TIME_LIMIT, Budget, Stop
from opij1di_solver.model.values import Flags, Ints
from opij1di_solver.plain import repairs
from opij1di_solver.plain.conflicts import find_conflicts
from opij1di_solver.plain.layouts import lay_out
from opij1di_solver.plain.weighted import lightest_late
from opij1di_solver.verifying import is_valid


def check(instance: Instance) -> Verdict:
    """Can every deadline be met and, if not, why not? Builds no schedule."""
    conflicts = find_conflicts(instance)
    return Verdict(status="infeasible" if conflicts else "feasible", conflicts=conflicts)


def solve(
    instance: Instance,
    *,
    minimize: str | None = None,
    prefer: str | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    stop: Stop | None = None,
    on_progress: Callable[[Result], object] | None = None,
) -> Result:
    """The verdict, and a complete schedule that is best by `minimize` and laid out by `prefer`.

    Without `prefer`, a saved schedule that is complete, valid and as good as any is kept.

    The last three options are for searches. A search ends after `time_limit` seconds, or when
    `stop` (a function, or a `threading.Event`) says so, with the best that it has. `on_progress`
    is called, in the caller's thread, with the first schedule and with better ones.
    """
    settings = instance.settings.overridden(minimize, prefer)
    budget = Budget(time_limit, stop)
    jobs, deadlines, m = instance.jobs, instance.deadlines, len(instance.machines)
    limits.check_operations(len(jobs), m)
    verdict = check(instance)

    def result(effective: Ints, optimal: bool) -> Result:
        schedule = Schedule(
            jobs.names, instance.machine_names, lay_out(effective, m, settings.layout(instance.clock))
        )
        return Result(**vars(verdict), instance=instance, schedule=schedule, optimal=optimal)

    def without(late: Flags) -> Ints:
        spared = repairs.spare_the_urgent(deadlines, jobs.weights, m, late)
        return repairs.put_off(deadlines, m, spared)

    def report(late: Flags) -> None:
        if on_progress is not None:
            on_progress(result(without(late), optimal=False))

    if verdict.status == "feasible":
        best = result(deadlines, optimal=True)
    elif settings.repair == "max-tardiness":
        best = result(repairs.least_max_tardiness(deadlines, m), optimal=True)
    elif settings.repair == "total-tardiness":
        best = result(repairs.least_total_tardiness(deadlines, m), optimal=True)
    else:
        late, proven = lightest_late(deadlines, jobs.weights, m, budget, report)
        best = result(without(late), proven)
    saved = with_schedule(best, instance.schedule, settings.repair) if prefer is None else None
    if saved and saved.measures.cost(settings.repair) <= best.measures.cost(settings.repair):
        return saved
    return best


def with_schedule(best: Result, schedule: Schedule | None, minimize: str) -> Result | None:
    """`best` with another schedule in place of its own, or None unless that is complete and valid."""
    if schedule is None:
        return None
    schedule = schedule.arranged(best.schedule.jobs, best.schedule.machines)
    if not is_valid(schedule):
        return None
    other = replace(best, schedule=schedule)
    as_good = other.measures.cost(minimize) <= best.measures.cost(minimize)
    return replace(other, optimal=best.optimal and as_good)
