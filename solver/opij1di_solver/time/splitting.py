"""A person's text taken apart into entries, dates and times, and a time put into the right half of the day.

Nothing here knows which field the text is for: see `reader.py`. Files and the API are never guessed at.
"""

import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from opij1di_solver.text.language import chosen, tr
from opij1di_solver.time import dates, time_words
from opij1di_solver.time.clock import Clock
from opij1di_solver.time.date_spellings import only_date, read_date
from opij1di_solver.time.time_spellings import Side, WrittenTime, read_hours
from opij1di_solver.time.times_of_day import DAY, LONG_BEFORE, TimeRange, format_time, time_of_day
from opij1di_solver.time.values import Time

_HALF_A_DAY = DAY // 2
_LONGEST = 120
_MOST_PIECES = 7
"""Between the commas of "Fri, Apr 9, 2027, 17:00 – Mon, Apr 12, 2027, 9:00"."""
_BETWEEN_ENTRIES = re.compile(r"[;\n\t]")
_BETWEEN_CHOICES = re.compile(
    rf"[;\n\t|&]|\s/\s|(?<=[^\W\d])/(?=[^\W\d])|{time_words.AND.pattern}|{time_words.OR.pattern}",
    re.IGNORECASE,
)
_AROUND_A_DAY = re.compile(time_words.AROUND_A_DAY.pattern, re.IGNORECASE)
_BEFORE_A_TIME = re.compile(r",?\s+(?:@\s*)?|(?<=\d)T(?=\d)")
_BETWEEN_DATES = re.compile(r"\s+to\s+|\.\.+|[-–—/]")
_DAYS_THEN_MONTH = re.compile(r"(?P<first>\d\d?)\.?\s*[-–—]\s*(?P<last>\d\d?)(?P<rest>\.?\s+[^\W\d].*)")
_MONTH_THEN_DAYS = re.compile(
    r"(?P<month>[^\W\d]+\.?\s+)(?P<first>\d\d?)\s*[-–—]\s*(?P<last>\d\d?)(?P<year>,?\s+\d{4})?"
)
_SAYS_ITS_HALF = re.compile(r"[ap]\.?\s?m", re.IGNORECASE)


class StoredText(NamedTuple):
    """A text as it is stored, and a sentence that gives the reading, or "" if it was taken as typed."""

    text: str
    remark: str = ""


def read_time(text: str, clock: Clock | None, order: str | None = None) -> StoredText:
    """Spell a time, a date, a moment or a range of them as files do. Any other text comes back as it is."""
    near = clock.by_date[0][0] if clock and clock.by_date else date.today()
    parts = taken_apart(text, near)
    if not parts or any(part.side is not Side.AT for part in parts):
        return StoredText(text.strip())
    days = dates_of(parts, order, near)
    stored = stored_form(parts, days, clock)
    if stored == stored_form(parts, days, None):
        return StoredText(stored)
    return StoredText(stored, tr("{given} was read as {time}", given=text.strip(), time=stored))


def entries(text: str, near: date) -> list[str]:
    """Split a list of periods or dates. A comma ends an entry, unless it stands within a date."""
    return [entry for line in _BETWEEN_ENTRIES.split(text) for entry in _between_commas(line, near)]


def choices(text: str, near: date) -> list[str]:
    """Split a list of dates that may be in words, such as "Tuesday or Thursday evening"."""
    lines = _BETWEEN_CHOICES.split(_AROUND_A_DAY.sub("", text))
    return [entry for line in lines for entry in _between_commas(line, near)]


def _between_commas(text: str, near: date) -> Iterator[str]:
    pieces = [piece.strip() for piece in text.split(",") if piece.strip()]
    if not any(map(str.isalpha, text)) and "/" not in text and "." not in text:
        yield from pieces  # As workbooks hold them, "2027-03-02, 17:00-17:30" is two periods.
        return
    while pieces:
        count = _pieces_in_first_entry(pieces, near)
        yield ", ".join(pieces[:count])
        del pieces[:count]


def _pieces_in_first_entry(pieces: list[str], near: date) -> int:
    if pieces[0].isdecimal():  # A slot, or else "2, 14 Mar" would be a day of 2014.
        return 1
    counts = range(min(len(pieces), _MOST_PIECES), 1, -1)
    return next((count for count in counts if taken_apart(", ".join(pieces[:count]), near)), 1)


def taken_apart(text: str, near: date) -> tuple[WrittenTime, ...]:
    """Return one part, or two for a range from one date to another, or none for no time and no date."""
    return _taken_apart(text.strip(), near, chosen().locale)


@lru_cache(maxsize=4096)
def _taken_apart(text: str, near: date, _locale: str) -> tuple[WrittenTime, ...]:
    # The locale is an argument for the sake of the cache.
    if len(text) > _LONGEST or text.isdecimal() or not any(map(str.isdigit, text)):
        return ()
    if hours := read_hours(text):
        return (hours,)
    text = _with_the_month_twice(text)
    if whole := _dated_part(text, near):
        return (whole,)
    for mark in _BETWEEN_DATES.finditer(text):
        first = _dated_part(text[: mark.start()].strip(), near)
        last = first and _dated_part(text[mark.end() :].strip(), near)
        if first and last:
            return first, last
    return ()


def _with_the_month_twice(text: str) -> str:
    """Spell out "24-31 Dec" and "Dec 24-31", or else the 31 would be taken for a year."""
    if found := _DAYS_THEN_MONTH.fullmatch(text):
        return found.expand(r"\g<first>\g<rest> – \g<last>\g<rest>")
    if found := _MONTH_THEN_DAYS.fullmatch(text):
        return found.expand(r"\g<month>\g<first>\g<year> – \g<month>\g<last>\g<year>")
    return text


def _dated_part(text: str, near: date) -> WrittenTime | None:
    for gap in _BEFORE_A_TIME.finditer(text):
        day = text[: gap.start()]
        hours = None if day.isdecimal() else read_hours(text[gap.end() :])
        if hours and not dates.has_time_zone(text) and read_date(day, None, near):
            return hours._replace(date=day)
    return WrittenTime(text) if read_date(text, None, near) else None


def dates_of(parts: Sequence[WrittenTime], order: str | None, near: date, ahead: bool = False) -> list[date]:
    """Return the date of each part, or none if they have none. The arguments are those of `only_date`."""
    if not parts[0].date:
        return []
    first = only_date(parts[0].date, order, near, ahead)
    return [first, *(only_date(part.date, order, first) for part in parts[1:])]


def stored_form(parts: Sequence[WrittenTime], days: Sequence[date], clock: Clock | None) -> str:
    """Spell the parts, on these days, as files do. A time long before a clock's start moves into its day."""
    if len(parts) == 1:
        return _stored_part(days[0] if days else None, parts[0].times, clock)
    return "/".join(_stored_part(day, part.times, clock) for part, day in zip(parts, days, strict=True))


def _stored_part(day: date | None, times: tuple[str, ...], clock: Clock | None) -> str:
    if not times:
        return Time.of(day)
    # "1:30 AM" says which half of the day it means, but not yet which day.
    shifts = (DAY,) if any(map(_SAYS_ITS_HALF.search, times)) else (_HALF_A_DAY, DAY)
    given = [time_of_day(time, tr("the time")) for time in times]
    hours = _working_hours(clock, day)
    if len(given) == 2:
        text = "-".join(map(format_time, _range_in_the_day(TimeRange(*given), hours, shifts)))
        return f"{day} {text}" if day else text
    return Time.of(day, _time_in_the_day(given[0], hours, shifts))


def _working_hours(clock: Clock | None, day: date | None) -> list[TimeRange]:
    """Return the hours that a time may mean, in seconds from its midnight. A day with no end has none."""
    if clock is None:
        return []
    if day is None or not clock.by_date:
        return _hours_of(clock.daily_clocks)
    own_hours = _hours_of([own for on, own in clock.by_date if on == day])
    evening_before = _hours_of([own for on, own in clock.by_date if on == day - timedelta(days=1)])
    past_midnight = [TimeRange(0, ends - DAY) for _, ends in evening_before if ends > DAY]
    return [*own_hours, *past_midnight]


def _hours_of(clocks: list[Clock]) -> list[TimeRange]:
    return [TimeRange(clock.opens, clock.closes) for clock in clocks if clock.closes is not None]


def _is_long_before(seconds: int, hours: list[TimeRange]) -> bool:
    return bool(hours) and all(seconds < begins - LONG_BEFORE for begins, _ in hours)


def _time_in_the_day(seconds: int, hours: list[TimeRange], shifts: tuple[int, ...]) -> int:
    if _is_long_before(seconds, hours):
        for shift in shifts:
            if any(begins <= seconds + shift <= ends for begins, ends in hours):
                return seconds + shift
    return seconds


def _range_in_the_day(given: TimeRange, hours: list[TimeRange], shifts: tuple[int, ...]) -> TimeRange:
    """Move a range into the day, unless it ends in the day or shortly before, however early it begins."""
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
