"""Plain instances, solved exactly: choose deadlines that can all be met, and lay those out."""

from collections.abc import Callable

import numpy as np

from opij1di_solver.analysis.conflicts import Shortage, overload, too_short
from opij1di_solver.analysis.result import Conflict
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.engines.plain import layouts, repairs
from opij1di_solver.engines.plain.weighted import lightest_late
from opij1di_solver.engines.shared.best import Best
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.model import aims
from opij1di_solver.model.aims import Measure
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.textbook.demand import failing_deadlines
from opij1di_solver.values import Flags, Ints

_SHARE_BEFORE_A_SEARCH = 0.5

_EXACT_REPAIRS: dict[Measure, Callable[[Ints, int], Ints]] = {
    Measure.WORST_DELAY: repairs.least_max_tardiness,
    Measure.TOTAL_DELAY: repairs.least_total_tardiness,
}


def decide(best: Best, _budget: Budget) -> None:
    conflicts = _conflicts(best.instance)
    if conflicts:
        best.prove_infeasible(conflicts)
    else:
        best.prove_feasible()


def solve(best: Best, budget: Budget) -> None:
    """Offer the best plan. If the layout needs a search, settle only the lateness, for a later method."""
    decide(best, budget)
    if best.goal.layout in layouts.LAYOUTS:
        deadlines, is_least = _deadlines_that_fit(best, budget, best.is_watched)
        schedule = _laid_out(best.instance, deadlines, best.goal.layout)
        best.conclude(schedule, is_least)
        if not best.conflicts:
            _prove_the_layout(best, schedule)
        return
    deadlines, is_least = _deadlines_that_fit(best, budget.share(_SHARE_BEFORE_A_SEARCH), reports=False)
    schedule = _laid_out(best.instance, deadlines, aims.LEAST_WAITING)
    if is_least:
        best.prove_at_least(best.goal.repair.measure, best.goal.lateness(Timetable(best.instance, schedule)))
    best.offer(schedule, quietly=True)


def _conflicts(instance: Instance) -> tuple[Conflict, ...]:
    """Return a conflict for each job that is due before slot m and, among the others, the first overload."""
    deadlines = instance.deadlines
    m = len(instance.machines)
    conflicts = [
        too_short(instance, row, needed=m, available=int(deadlines[row]))
        for row in np.flatnonzero(deadlines < m).tolist()
    ]
    if conflicts:
        deadlines = np.where(deadlines < m, NO_DEADLINE, deadlines)
    failing, short = failing_deadlines(deadlines, m)
    if len(failing):
        slot = int(failing[0])
        shortage = Shortage(
            rows=np.flatnonzero(deadlines < slot + m),
            first_slot=1,
            last_slot=slot,
            needed=m * slot + int(short[0]),
            available=m * slot,
        )
        conflicts.append(overload(instance, shortage))
    return tuple(conflicts)


def _prove_the_layout(best: Best, schedule: Schedule) -> None:
    """Note an on-time plan's own makespan or earliness as a bound, since those layouts are exact."""
    deadlines = best.instance.deadlines
    if best.goal.wants(Measure.MAKESPAN):
        best.prove_at_least(Measure.MAKESPAN, int(schedule.slots.max(initial=0)))
    elif best.goal.wants(Measure.EARLINESS) and deadlines.max(initial=0) != NO_DEADLINE:
        at_their_deadlines = int(deadlines.sum()) * len(schedule.machines)
        best.prove_at_least(Measure.EARLINESS, at_their_deadlines - int(schedule.slots.sum()))


def _deadlines_that_fit(best: Best, budget: Budget, reports: bool) -> tuple[Ints, bool]:
    """Return each job's own deadline or a later one, and whether their lateness is proven least."""
    instance = best.instance
    deadlines = instance.deadlines
    weights = instance.jobs.weights
    m = len(instance.machines)
    measure = best.goal.repair.measure
    if not best.conflicts:
        return deadlines, True
    if measure is not Measure.LATE_WEIGHT:
        return _EXACT_REPAIRS[measure](deadlines, m), True

    def with_late(late: Flags) -> Ints:
        return repairs.put_off(deadlines, m, repairs.spare_the_urgent(deadlines, weights, m, late))

    def report(late: Flags) -> None:
        if reports:
            best.offer(_laid_out(instance, with_late(late), best.goal.layout), quietly=True)
            best.announce(at_once=True)

    late, is_least = lightest_late(deadlines, weights, m, budget, report)
    return with_late(late), is_least


def _laid_out(instance: Instance, deadlines: Ints, layout: aims.Layout) -> Schedule:
    slots = layouts.lay_out(deadlines, len(instance.machines), layout)
    return Schedule(instance.jobs.names, instance.machine_names, slots)
