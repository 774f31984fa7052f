"""Times of day in digits, as files and programs give them. Words are for `time_spellings.py`."""

import re
from functools import lru_cache
from typing import NamedTuple

from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

MINUTE = 60
HOUR = 60 * MINUTE
DAY = 24 * HOUR
LONG_BEFORE = 2 * HOUR
"""People do come early, but by no more than this."""

_TIME = re.compile(
    r"(?P<hour>\d{1,2})"
    r"(?:\s*(?P<mark>[:hч.])\s*(?P<minute>\d\d)?(?::(?P<second>\d\d(?:[.,]\d+)?))?)?"
    r"\s*(?:(?P<half>[ap])\.?\s?m\.?|(?P<word>h|uhr))?"
    r"\s*(?:\+\s*(?P<days>\d{1,10}))?",
    re.IGNORECASE,
)


class TimeRange(NamedTuple):
    """In seconds from midnight."""

    begins: int
    ends: int


@lru_cache(maxsize=4096)
def parse_time(text: str) -> int | None:
    """Return the seconds from midnight of 9:45, 09:45:00, 1:05 PM, 11h30 or 01:00+1, or else None."""
    found = _TIME.fullmatch(text.strip())
    if not found or not (found["mark"] or found["half"] or found["word"]):
        return None
    if found["mark"] in (":", ".") and not found["minute"]:
        return None
    hour = int(found["hour"])
    minute = int(found["minute"] or 0)
    second = round(float((found["second"] or "0").replace(",", ".")))
    if found["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if found["half"].lower() == "p" else 0)
    seconds = hour * HOUR + minute * MINUTE + second
    if minute > 59 or second > 60 or seconds > DAY:
        return None
    return seconds + int(found["days"] or 0) * DAY


def format_time(seconds: int) -> str:
    """Spell seconds from midnight as files do: 09:45, 09:45:30 or 01:00+1."""
    days, rest = divmod(seconds, DAY)
    text = f"{rest // HOUR:02}:{rest % HOUR // MINUTE:02}"
    if rest % MINUTE:
        text += f":{rest % MINUTE:02}"
    if days:
        text += f"+{days}"
    return text


def time_of_day(value: object, what: str) -> int:
    """Return the seconds from midnight of a time. Raise InputError about `what` for anything else."""
    seconds = parse_time(value) if isinstance(value, str) else None
    if seconds is None:
        raise InputError(
            tr("{what} must be a time of day such as 09:30, not {value}", what=what, value=quoted(value))
        )
    return seconds


def between(start: object, end: object, what: str) -> TimeRange:
    """Read two times of day, of which the second must be the later."""
    begins = time_of_day(start, tr("the start of {what}", what=what))
    ends = time_of_day(end, tr("the end of {what}", what=what))
    if ends <= begins:
        raise InputError(
            tr(
                "{what} must end after it starts, and {end} is not after {start}; "
                "a time on the next day is written {example}",
                what=what,
                end=end,
                start=start,
                example=format_time(ends % DAY + DAY),
            )
        )
    return TimeRange(begins, ends)


def time_range(text: object, what: str) -> TimeRange:
    """Read two times of day with a dash between them."""
    parts = re.split("[-–—]", text) if isinstance(text, str) else []
    if len(parts) != 2:
        raise InputError(
            tr("{what} must be two times such as 10:00-10:15, not {value}", what=what, value=quoted(text))
        )
    start, end = parts
    return between(start.strip(), end.strip(), what)
