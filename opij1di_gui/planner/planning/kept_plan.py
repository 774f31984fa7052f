"""The schedule that a document brings with it, if that still holds. Nothing here searches."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from opij1di_gui.planner.document.document import Document, Standing
from opij1di_solver import InputError, Instance, Result, Schedule, Violation, verify
from opij1di_solver.analysis.changes import IssuedTimes
from opij1di_solver.analysis.rooms import with_copies
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.editing.keeping import mixed, valid_schedule
from opij1di_solver.model.schedule_times import LOST
from opij1di_solver.time import clock_hours
from opij1di_solver.values import UNPLANNED

_BROKEN_BY_A_DELAY = ("pauses", "most_waiting", "needs", "wishes", "circuit")
"""The kinds of violation that a plan which was pushed later is kept in spite of."""


def own_plan(document: Document) -> Result | None:
    """Return the document's schedule, with new visits and waiting wishes fitted in.

    It is None unless it has a claim to stay and is valid, but for the rules that a delay may break. The
    result claims only what the schedule shows.
    """
    instance = document.instance
    if document.standing.is_left_to_the_solver or not (instance.schedule or instance.issued):
        return None
    from opij1di_solver.editing.fitting import fitted_in  # The launch can spare the engines.

    shown = instance.schedule
    if shown and document.may_break_rules and (overrun := _despite_a_delay(instance, shown)):
        return overrun
    if instance.issued is None:
        return _as_result(instance, shown and fitted_in(instance, shown))
    if document.standing.is_settled and (untouched := _as_result(instance, shown)):
        return untouched

    plans = []
    for schedule in _issued_candidates(document):
        if found := _as_result(instance, _with_new_visits(instance, schedule)):
            if not found.measures.late_jobs:
                return found
            plans.append(found)
    return min(plans, key=_lateness, default=None)


def broken_rules(document: Document, own: Result) -> tuple[Violation, ...]:
    """Return the rules, deadlines apart, that a document's `own_plan` breaks."""
    return _violations(own.instance, own.schedule) if document.may_break_rules else ()


def _violations(instance: Instance, schedule: Schedule) -> tuple[Violation, ...]:
    return tuple(each for each in verify(instance, schedule) if each.kind != "late")


def _despite_a_delay(instance: Instance, shown: Schedule) -> Result | None:
    """Return the schedule as a result if it breaks some rules, and only such as a delay may break."""
    schedule = _with_new_visits(instance, shown)
    kinds = {each.kind for each in _violations(instance, schedule)} if schedule else set()
    if schedule is None or not kinds or not kinds.issubset(_BROKEN_BY_A_DELAY):
        return None
    schedule = with_copies(instance, schedule.slots, schedule.copies)
    return Result(status="unknown", conflicts=(), instance=instance, schedule=schedule, optimal=False)


def _issued_candidates(document: Document) -> Iterator[Schedule]:
    """Yield the schedules that an issued plan may go on as with nobody moved, the first choice first."""
    instance = document.instance
    times = IssuedTimes.of(instance)
    assert times is not None
    was_issued = times.slots != UNPLANNED
    issued = issued_plan(instance, times)
    shown = instance.schedule

    choices = [issued, shown]
    if issued and shown:
        choices[0] = mixed(was_issued, issued, shown)
    if document.standing is not Standing.ISSUED_THEN_EDITED and shown:
        # The user's own changes go before what was issued, for as long as they hold.
        choices = [shown] if _as_result(instance, _with_new_visits(instance, shown)) else choices[:1]
    for schedule in filter(None, choices):
        yield schedule
        if schedule.slots[~was_issued].any():
            # A newcomer has no issued times yet, so it may still go to a place that suits it better.
            is_past = schedule.slots < instance.compiled.now
            yield replace(schedule, slots=schedule.slots * (was_issued | is_past))


def issued_plan(instance: Instance, times: IssuedTimes) -> Schedule | None:
    """Return the issued plan in today's slots, or None if one of its times or rooms is gone."""
    slots = times.slots * instance.compiled.possible
    if (slots == LOST).any():
        return None
    return Schedule(instance.jobs.names, instance.machine_names, slots, copies=times.copies)


def _with_new_visits(instance: Instance, schedule: Schedule) -> Schedule | None:
    """Return the schedule with new visits in free places: on time if there is room, and otherwise late."""
    from opij1di_solver.editing.fitting import fitted_in

    if on_time := fitted_in(instance, schedule):
        return on_time
    missing = (schedule.slots == UNPLANNED) & instance.compiled.visits
    times = IssuedTimes.of(instance)
    if times is not None and (times.slots[missing] == LOST).any():
        return None  # Whoever has lost an issued time must not be made late for it.
    rows = np.flatnonzero(missing.any(axis=1)).tolist()
    jobs = instance.jobs.with_deadlines(dict.fromkeys(rows))
    clock = instance.clock
    if clock is None or instance.compiled.dates is None:
        return fitted_in(replace(instance, jobs=jobs, clock=clock and clock_hours.endless(clock)), schedule)

    # With several days, whoever is late has no place, and lies wholly past the last day's end.
    end = instance.compiled.dates.nights[-1]
    in_use = max(0, int(Timetable(instance, schedule).finishes.max()) - end)
    needed = int(instance.compiled.work[rows].sum()) + len(rows) * sum(instance.compiled.order.gaps.values())
    try:
        longer = clock_hours.longer(clock, [len(clock.by_date) - 1], in_use + needed)
        jobs = jobs.with_rules({row: {"arrival": end + 1, "days": None} for row in rows})
        return fitted_in(replace(instance, jobs=jobs, clock=longer), schedule)
    except InputError:  # That is too long a day, so it is left to the solver.
        return None


def _as_result(instance: Instance, schedule: Schedule | None) -> Result | None:
    from opij1di_solver.editing.fitting import with_wishes_fitted_in

    valid = valid_schedule(instance, schedule)
    if valid is None:
        return None
    valid = with_wishes_fitted_in(instance, valid)
    result = Result(status="unknown", conflicts=(), instance=instance, schedule=valid, optimal=False)
    if result.tardiness.any():
        return result
    return replace(result, status="feasible", optimal=True)


def _lateness(result: Result) -> tuple[int, int]:
    return result.measures.cost(result.instance.settings.repair), result.measures.late_jobs
