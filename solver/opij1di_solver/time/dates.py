"""Dates as files hold them, such as 2027-03-02, and one line of seconds for all dates."""

import re
from datetime import date

from opij1di_solver import values
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time.times_of_day import DAY

FIRST_YEAR = 1900
LAST_YEAR = 2999

_DATED = re.compile(r"\s*(?P<date>\d{4}-\d\d-\d\d)(?:[ T]\s*(?P<rest>.*?))?\s*", re.ASCII)
_TIME_ZONE = re.compile(r"\+\s*(?:0\d+|\d{4})\s*$")


def has_date(text: str) -> bool:
    """Does the text begin as a date does? It may still be a wrong one."""
    return _DATED.match(text.strip()[:10]) is not None


def has_time_zone(text: str) -> bool:
    """Does the text end in a time zone? After a time, +02 and +0200 are zones, and +2 is two days."""
    return _TIME_ZONE.search(text) is not None


def split_off_the_date(text: str) -> tuple[str, str]:
    """Return the date with which a text begins, and the rest. A text that is not both comes back whole."""
    found = _DATED.fullmatch(text)
    return (found["date"], found["rest"]) if found and found["rest"] else (text, "")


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
    """Return a checked date as files hold it. A program may also give a `date`."""
    return checked_date(value.isoformat() if type(value) is date else value, what).isoformat()


def date_texts(given: object, what: str) -> tuple[str, ...]:
    """Return the checked dates of a list, rising, each once."""
    each_of_them = tr("a date in {field}", field=what)
    return tuple(sorted({date_text(each, each_of_them) for each in values.items(given, what)}))


def since_the_epoch(day: date, seconds: int = 0) -> int:
    """Return the instant of a date and a time: seconds on one line for all dates."""
    return day.toordinal() * DAY + seconds


def date_at(instant: int) -> date:
    """Return the date on which an instant lies."""
    return date.fromordinal(min(instant // DAY, date.max.toordinal()))
