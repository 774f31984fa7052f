"""Ways to fix an instance that does not fit. A new way is a function in this folder, and a row in `WAYS`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from opij1di_gui.planner.planning.change_phrases import changed_job_count
from opij1di_gui.planner.planning.fixes import after_a_delay, other_hours
from opij1di_gui.planner.planning.fixes.fewer_visits import fewer_visits
from opij1di_gui.planner.planning.fixes.lateness import least_lateness, repair_applies, repair_title
from opij1di_gui.planner.planning.fixes.more_rooms import (
    another_circuit,
    another_room,
    may_gain_rooms,
    room_title,
)
from opij1di_gui.planner.planning.fixes.other_dates import another_date, another_day, some_are_bound_to_dates
from opij1di_gui.planner.planning.fixes.search import Fix, FixSearch, cost_line
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_solver import InputError, Instance
from opij1di_solver.model.aims import REPAIRS, Repair
from opij1di_solver.model.instance import is_for_people
from opij1di_solver.text.language import tr, trn

_MILDEST = "visits"
"""It asks for no other room, date or hours, so nobody should have to wait for those to be tried."""


class WayToFix(NamedTuple):
    """A kind of fix. One that `leaves_jobs_late` has the user choose what becomes of those jobs.

    One that `answers_a_delay` is for a day that runs late, and promises nothing about lateness.
    """

    kind: str
    title: Callable[[Instance], str]
    applies: Callable[[Outcome], bool]
    find: Callable[[FixSearch], Fix]
    leaves_jobs_late: bool = False
    answers_a_delay: bool = False

    def is_shown(self, outcome: Outcome) -> bool:
        if self.answers_a_delay:
            return outcome.runs_late
        # A delay's own two cards come first, and they say what becomes of lateness.
        is_wanted = not outcome.runs_late or (outcome.lacks_room and not self.leaves_jobs_late)
        return is_wanted and self.applies(outcome)


def _of_instance(holds: Callable[[Instance], bool]) -> Callable[[Outcome], bool]:
    return lambda outcome: holds(outcome.instance)


def _has_several_days(outcome: Outcome) -> bool:
    return outcome.instance.compiled.dates is not None


def _may_drop_visits(outcome: Outcome) -> bool:
    return is_for_people(outcome.instance) and not outcome.instance.circuit


def _with_lateness(repair: Repair) -> WayToFix:
    title = partial(repair_title, repair)
    applies = _of_instance(partial(repair_applies, repair))
    return WayToFix(repair.name, title, applies, partial(least_lateness, repair), leaves_jobs_late=True)


def _after_a_delay(kind: str, title: Callable[[Instance], str], find: Callable[[FixSearch], Fix]) -> WayToFix:
    return WayToFix(kind, title, lambda _: True, find, answers_a_delay=True)


WAYS = (
    _after_a_delay("same-order", lambda _: tr("Later, in the same order"), after_a_delay.in_the_same_order),
    _after_a_delay("again", lambda _: tr("Planned again"), after_a_delay.planned_again),
    *map(_with_lateness, REPAIRS.values()),
    WayToFix(
        "start",
        lambda _: tr("A later start"),
        lambda shown: shown.later_start is not None,
        other_hours.whole_day_later,
    ),
    WayToFix("end", lambda _: tr("A later end"), _of_instance(other_hours.has_an_end), other_hours.later_end),
    WayToFix("last-end", lambda _: tr("A longer last day"), _has_several_days, other_hours.longer_last_day),
    WayToFix("ends", lambda _: tr("Longer days"), _has_several_days, other_hours.longer_days),
    WayToFix("date", lambda _: tr("Another date"), _of_instance(some_are_bound_to_dates), another_date),
    WayToFix("copy", room_title, _of_instance(may_gain_rooms), another_room),
    WayToFix(
        "circuit", lambda _: tr("Another circuit"), lambda shown: shown.instance.circuit, another_circuit
    ),
    WayToFix("day", lambda _: tr("One more day"), _has_several_days, another_day),
    WayToFix("visits", lambda _: tr("A waiting list"), _may_drop_visits, fewer_visits),
)


def find_fixes(
    current: Outcome, stop: Callable[[], bool], report: Callable[[dict[str, Fix]], None]
) -> dict[str, Fix]:
    """Return the fix of each kind that applies. `report` gets all that are known as each is found."""
    search = FixSearch(current, stop)
    found: dict[str, Fix] = {}
    for way in ways_for(current):
        if stop():
            break
        try:
            found[way.kind] = _as_offered(way, way.find(search))
        except InputError as error:
            found[way.kind] = Fix(tr("No such fix was found"), str(error))
        report(dict(found))
    return found


def _as_offered(way: WayToFix, fix: Fix) -> Fix:
    """Return the fix with the jobs that need a new slip added to its cost, or else a refusal of it."""
    if fix.outcome is None:
        return fix
    may_be_late = way.leaves_jobs_late or way.answers_a_delay
    if fix.outcome.result.measures.late_jobs and not may_be_late:  # It would break its promise.
        return Fix(tr("No such fix was found"))
    if count := changed_job_count(fix.outcome):
        return replace(fix, cost=cost_line([fix.cost, trn("{n} to tell again", "{n} to tell again", count)]))
    return fix


def ways_for(current: Outcome) -> list[WayToFix]:
    """Return the ways that apply, best first: the plan's own repair, then the mildest with none late."""
    ways = [way for way in WAYS if way.is_shown(current)]
    repair = current.instance.settings.repair
    ways.sort(key=lambda way: (way.kind != repair, way.leaves_jobs_late, way.kind != _MILDEST))
    return sorted(ways, key=lambda way: not way.answers_a_delay)
