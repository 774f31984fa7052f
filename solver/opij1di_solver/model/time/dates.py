"""Dates, moments and periods as files hold them: 2027-03-02, 2027-03-02 17:30, 2027-03-02/2027-03-05."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from opij1di_solver.model import values
from opij1di_solver.model.time.parsing import DAY, TimeRange, format_time, time_of_day, time_range
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

FIRST_YEAR = 1900
LAST_YEAR = 2999

_DATED = re.compile(r"\s*(?P<date>\d{4}-\d\d-\d\d)(?:[ T]\s*(?P<rest>.*?))?\s*", re.ASCII)
_TIME_ZONE = re.compile(r"\+\s*(?:0\d+|\d{4})\s*$")

# A schedule keeps its times as whole numbers. These lie far above any time that has no date.
_PACKED_DATES = 2**60
_PACKED_MOMENTS = 2**61


class When(NamedTuple):
    """A date, a time of day in seconds, or both."""

    day: date | None
    seconds: int | None


def has_date(text: str) -> bool:
    """Does it begin as a date does? It may still be a wrong one."""
    return _DATED.match(text.strip()[:10]) is not None


def has_time_zone(text: str) -> bool:
    """After a date and a time, +02 and +0200 are no numbers of days, as +2 is."""
    return _TIME_ZONE.search(text) is not None


def checked_date(value: object, what: str) -> date:
    found = _DATED.fullmatch(value) if isinstance(value, str) else None
    if not found or found["rest"]:
        message = tr("{what} must be a date such as 2027-03-02, not {value}")
        raise InputError(message.format(what=what, value=quoted(value)))
    try:
        day = date.fromisoformat(found["date"])
    except ValueError:
        message = tr("{what} is {value}, and there is no such date")
        raise InputError(message.format(what=what, value=quoted(value))) from None
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        message = tr("{what} must lie in the years {first} to {last}, and is {value}")
        raise InputError(message.format(what=what, first=FIRST_YEAR, last=LAST_YEAR, value=quoted(value)))
    return day


def date_text(value: object, what: str) -> str:
    """As files hold it, checked. A program may also give a `date`."""
    return checked_date(value.isoformat() if type(value) is date else value, what).isoformat()


def date_texts(given: object, what: str) -> tuple[str, ...]:
    """A list of dates, rising, each once."""
    each_of_them = tr("a date in {field}", field=what)
    return tuple(sorted({date_text(each, each_of_them) for each in values.items(given, what)}))


def checked_when(value: object, what: str) -> When:
    if not isinstance(value, str) or not has_date(value):
        return When(None, time_of_day(value, what))
    found = _DATED.fullmatch(value)
    if not found or not found["rest"]:
        return When(checked_date(value, what), None)
    if has_time_zone(value):
        message = tr("{what} must be a local time, with no time zone, not {value}")
        raise InputError(message.format(what=what, value=quoted(value)))
    return When(checked_date(found["date"], what), time_of_day(found["rest"], what))


@lru_cache(maxsize=4096)
def when(text: str) -> When:
    """Of a text that has been checked."""
    return checked_when(text, tr("the time"))


def since_the_epoch(day: date, seconds: int = 0) -> int:
    """A moment in seconds, on one line for all dates."""
    return day.toordinal() * DAY + seconds


def date_at(instant: int) -> date:
    """Of a moment on that line."""
    return date.fromordinal(min(instant // DAY, date.max.toordinal()))


def format_moment(instant: int) -> str:
    return f"{date_at(instant).isoformat()} {format_time(instant % DAY)}"


def dated_period(text: str, what: str) -> TimeRange:
    """On that line: a whole day, a range of times on a day, or from one date or moment to another."""
    if "/" in text:
        start, end = (checked_when(part.strip(), what) for part in text.split("/", 1))
        if start.day is None or end.day is None:
            message = tr("{what} must be two dates such as 2027-03-02/2027-03-05, not {value}")
            raise InputError(message.format(what=what, value=quoted(text)))
        begins = since_the_epoch(start.day, start.seconds or 0)
        ends = since_the_epoch(end.day, DAY if end.seconds is None else end.seconds)
        if ends <= begins:
            raise InputError(tr("{what} ends before it starts: {value}", what=what, value=quoted(text)))
        return TimeRange(begins, ends)
    found = _DATED.fullmatch(text)
    day = checked_date(found["date"] if found else text, what)
    times = time_range(found["rest"], what) if found and found["rest"] else TimeRange(0, DAY)
    return TimeRange(since_the_epoch(day, times.begins), since_the_epoch(day, times.ends))


def is_whole_days(text: str) -> bool:
    """Is this period a bare date, or two of them?"""
    return all((found := _DATED.fullmatch(part)) and not found["rest"] for part in text.split("/"))


def packed(given: When) -> int:
    """As one number. A time with no date is just its seconds."""
    if given.day is None:
        return given.seconds or 0
    if given.seconds is None:
        return _PACKED_DATES + since_the_epoch(given.day)
    return _PACKED_MOMENTS + since_the_epoch(given.day, given.seconds)


def unpacked(number: int) -> str:
    """As files hold it."""
    if number >= _PACKED_MOMENTS:
        return format_moment(number - _PACKED_MOMENTS)
    if number >= _PACKED_DATES:
        return date_at(number - _PACKED_DATES).isoformat()
    return format_time(number)
