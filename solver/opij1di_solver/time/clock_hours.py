"""A clock with other hours. Days are numbered from 0, and a clock with no dates has just day 0."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from opij1di_solver.text.language import tr
from opij1di_solver.time.clock import Clock, GivenDay
from opij1di_solver.time.times_of_day import MINUTE, format_time, time_range


def endless(clock: Clock) -> Clock:
    """Return a clock of one day with its end taken away."""
    return replace(clock, end=None, days=[{**_fields(day), "end": None} for day in clock.days])


def longer(clock: Clock, days: Collection[int], slots: int) -> Clock:
    """Return the clock with so many more slots at the end of each of these days."""
    ends = {}
    for day, own in enumerate(clock.daily_clocks):
        if day in days and own.last_slot is not None:
            ends[day] = {"end": own.end_text(own.last_slot + slots)}
    return _with_hours(clock, ends)


def later(clock: Clock, delays: Mapping[int, int]) -> Clock:
    """Return the clock with days put off by so many minutes. Breaks and ends move too, so slots are kept."""
    days = clock.daily_clocks
    return _with_hours(clock, {day: _put_off(days[day], minutes * MINUTE) for day, minutes in delays.items()})


def with_one_more_day(clock: Clock, day: date) -> Clock:
    """Return the clock with a further day after its last, and with the last one's hours."""
    *_, last = clock.days
    return replace(clock, days=[*clock.days, {**_fields(last), "date": day.isoformat()}])


def _put_off(clock: Clock, seconds: int) -> dict[str, Any]:
    hours: dict[str, Any] = {"start": format_time(clock.opens + seconds)}
    if clock.closes is not None:
        hours["end"] = format_time(clock.closes + seconds)
    if breaks := [time_range(each, tr("a break")) for each in clock.breaks]:  # In the order that was given.
        hours["breaks"] = ["-".join(format_time(time + seconds) for time in each) for each in breaks]
    return hours


def _with_hours(clock: Clock, changed: Mapping[int, Mapping[str, Any]]) -> Clock:
    """Return the clock with these fields changed, by day. What changes alike on all days is said once."""
    days = [_fields(day) for day in clock.days]
    first = changed.get(0, {})
    if all(changed.get(day) == first for day in range(len(days))):
        own_hours = [{key: value for key, value in day.items() if key not in first} for day in days]
        return replace(clock, days=own_hours, **first)
    return replace(clock, days=[{**fields, **changed.get(day, {})} for day, fields in enumerate(days)])


def _fields(day: GivenDay) -> dict[str, Any]:
    return {"date": day} if isinstance(day, str) else dict(day)
