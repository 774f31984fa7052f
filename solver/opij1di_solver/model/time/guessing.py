"""Times and dates as people write them in lists and type them. Files and the API are never guessed at."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from opij1di_solver.model.time import dates
from opij1di_solver.model.time.clock import Clock
from opij1di_solver.model.time.date_spellings import read_date
from opij1di_solver.model.time.parsing import (
    DAY,
    LONG_BEFORE,
    TimeRange,
    format_time,
    parse_time,
    time_of_day,
)
from opij1di_solver.model.time.values import Time
from opij1di_solver.text.dates import in_pattern
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import chosen, tr
from opij1di_solver.text.phrases import quoted

__all__ = [
    "AmbiguousDateError",
    "Reading",
    "Written",
    "only_date",
    "read_date",
    "read_time",
    "stored_form",
    "taken_apart",
]

_HALF_A_DAY = DAY // 2
_LONGEST = 120
_DASH = re.compile("[-–—]")
_BEFORE_A_TIME = re.compile(r"(?:,?\s+(?:at\s+|@\s*)?|(?<=\d)T)(?=\d)")
_BETWEEN_DATES = re.compile(r"\s+to\s+|\.\.+|[-–—/]")
_SAYS_ITS_HALF = re.compile(r"[ap]\.?\s?m", re.IGNORECASE)


class AmbiguousDateError(InputError):
    """A date such as 04/05/2027, with nothing to say whether the day or the month comes first."""


class Reading(NamedTuple):
    """A text as it is stored, and a sentence that gives the reading, or "" if it was taken as typed."""

    text: str
    remark: str = ""


class Written(NamedTuple):
    """A date, a time or both, each as it was written. `time` may be a range. Either may be empty."""

    date: str
    time: str


def read_time(text: str, clock: Clock | None, order: str | None = None, near: date | None = None) -> Reading:
    """A time, a date, a moment, or a range of any of them. Any other text comes back as it is.

    `order` and `near` are those of `read_date`. `near` is by default the clock's first day, or today.
    """
    if near is None:
        near = clock.by_date[0][0] if clock and clock.by_date else date.today()
    parts = taken_apart(text, near)
    if not parts:
        return Reading(text.strip())
    stored = stored_form(parts, clock, order, near)
    if stored == stored_form(parts, None, order, near):
        return Reading(stored)
    return Reading(stored, tr("{given} was read as {time}", given=text.strip(), time=stored))


def taken_apart(text: str, near: date) -> tuple[Written, ...]:
    """One part, or two for a range from one date to another. None at all if it is no time and no date."""
    return _taken_apart(text.strip(), near, chosen().locale)


@lru_cache(maxsize=4096)
def _taken_apart(text: str, near: date, _locale: str) -> tuple[Written, ...]:
    """The locale is an argument for the sake of the cache."""
    if len(text) > _LONGEST:
        return ()
    if whole := _one_part(text, near):
        return (whole,)
    for mark in _BETWEEN_DATES.finditer(text):
        first = _one_part(text[: mark.start()].strip(), near)
        last = _one_part(text[mark.end() :].strip(), near)
        if first and last and first.date and last.date:
            return first, last
    return ()


def stored_form(parts: tuple[Written, ...], clock: Clock | None, order: str | None, near: date) -> str:
    """With a clock, a time long before its start is moved into the day."""
    texts = []
    for part in parts:
        day = only_date(part.date, order, near) if part.date else None
        texts.append(_stored_part(day, part.time, _hours(clock, day)))
    return "/".join(texts)


def only_date(text: str, order: str | None, near: date) -> date:
    """As `read_date`, but anything except one date is an error."""
    found = read_date(text, order, near)
    if not found:
        raise InputError(tr("{value} is not a date such as 2027-03-02", value=quoted(text)))
    if len(found) > 1:
        one, other = (in_pattern(each, "yMMMd") for each in found)
        message = tr("{value} could be {one} or {other}")
        raise AmbiguousDateError(message.format(value=quoted(text), one=one, other=other))
    return found[0]


def _one_part(text: str, near: date) -> Written | None:
    if _times(text):
        return Written("", text)
    for gap in _BEFORE_A_TIME.finditer(text):
        part = Written(text[: gap.start()], text[gap.end() :])
        if _times(part.time) and not dates.has_time_zone(part.time) and read_date(part.date, None, near):
            return part
    return Written(text, "") if read_date(text, None, near) else None


def _times(text: str) -> list[int]:
    """The seconds of a time, or of both ends of a range. Empty for anything else."""
    ends = _DASH.split(text)
    found = [seconds for seconds in map(parse_time, ends) if seconds is not None]
    return found if len(found) == len(ends) <= 2 else []


def _stored_part(day: date | None, time: str, hours: list[TimeRange]) -> str:
    if not time:
        return str(day)
    # "1:30 AM" says which half of the day it means, but not yet which day.
    shifts = (DAY,) if _SAYS_ITS_HALF.search(time) else (_HALF_A_DAY, DAY)
    times = _times(time)
    if len(times) == 2:
        text = "-".join(map(format_time, _range_in_the_day(TimeRange(*times), hours, shifts)))
        return f"{day} {text}" if day else text
    seconds = _time_in_the_day(times[0], hours, shifts)
    return Time.of(day, seconds)


def _hours(clock: Clock | None, day: date | None) -> list[TimeRange]:
    """The working hours that a time may mean, in seconds from its own midnight. None without an end."""
    if clock is None:
        return []
    if day is None or not clock.by_date:
        return list(_hours_of([own for _, own in clock.by_date] or [clock]))
    own_hours = _hours_of([own for on, own in clock.by_date if on == day])
    evening_before = _hours_of([own for on, own in clock.by_date if on == day - timedelta(days=1)])
    past_midnight = [TimeRange(0, ends - DAY) for _, ends in evening_before if ends > DAY]
    return [*own_hours, *past_midnight]


def _hours_of(clocks: list[Clock]) -> Iterator[TimeRange]:
    for clock in clocks:
        if clock.end is not None:
            yield TimeRange(time_of_day(clock.start, tr("the start")), time_of_day(clock.end, tr("the end")))


def _is_long_before(seconds: int, hours: list[TimeRange]) -> bool:
    return bool(hours) and all(seconds < begins - LONG_BEFORE for begins, _ in hours)


def _time_in_the_day(seconds: int, hours: list[TimeRange], shifts: tuple[int, ...]) -> int:
    if _is_long_before(seconds, hours):
        for shift in shifts:
            if any(begins <= seconds + shift <= ends for begins, ends in hours):
                return seconds + shift
    return seconds


def _range_in_the_day(given: TimeRange, hours: list[TimeRange], shifts: tuple[int, ...]) -> TimeRange:
    """One that ends in the day or shortly before it is meant as it stands, however early it begins."""
    if not _is_long_before(given.ends, hours):
        return given
    for shift in shifts:
        # In 12:30-1:15 only the end is moved, and in 1:00-1:30 both are.
        begins = given.begins + shift if given.begins < given.ends else given.begins
        if _touches(moved := TimeRange(begins, given.ends + shift), hours):
            return moved
    return given


def _touches(times: TimeRange, hours: list[TimeRange]) -> bool:
    return any(max(times.begins, begins) < min(times.ends, ends) for begins, ends in hours)
