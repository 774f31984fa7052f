"""When each answer to a form was sent."""

import datetime
import re
from collections.abc import Sequence
from itertools import pairwise

from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.formats.lists.profile import Content, Profile
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.time.date_spellings import DAY_FIRST, read_date
from opij1di_solver.time.splitting import taken_apart
from opij1di_solver.time.times_of_day import DAY, parse_time

_STAMP = re.compile(
    r"(?P<first>\d{1,4})(?P<mark>[-/.])(?P<second>\d\d?)[-/.](?P<third>\d{1,4})"
    r"(?:[ T,]+(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<seconds>\d\d))?(?P<rest>.*))?",
    re.IGNORECASE,
)
_ZONE = re.compile(r"\b(?:GMT|UTC|[A-Z]{3,5})\b|(?<![^\W\d])Z\b|[\d:+-]")
_SERIAL = re.compile(r"\d{5}[.,]\d+")
"""A date cell that has lost its format."""
_DIGITS_OF_A_YEAR = 4
_CENTURY = 2000
_HALF_DAY = 12


def is_stamp(column: Profile) -> bool:
    """Does the column say when each answer was sent? A "Submitted" that lacks a time does not."""
    if not column.says(vocabulary.TIMESTAMP) or column.says(vocabulary.DEADLINE):
        return False
    has_dates = column.holds_dates or column.content is Content.DAYS_AND_TIMES
    has_moments = has_dates and column.mostly(lambda text: ":" in text)
    return has_moments or column.mostly(_SERIAL.fullmatch) or _is_plain_stamp(column)


def stamp_column(columns: Sequence[Profile], by_values: bool = True) -> Profile | None:
    """Return the column that says when each answer was sent. `by_values`, any heading will do."""
    unheaded = (column for column in columns if by_values and _is_an_unheaded_stamp(column))
    return next(filter(is_stamp, columns), None) or next(unheaded, None)


def is_microsoft_form(columns: Sequence[Profile]) -> bool:
    """Is this from Microsoft Forms, whose "Name" and "Email" are those of the sender's account?

    It says when each answer was begun, as well as when it was sent.
    """
    was_opened = any(column.says(vocabulary.FORM_OPENED) and column.holds_dates for column in columns)
    stamps = sum(column.content is Content.STAMPS for column in columns)
    return (was_opened or stamps > 1) and stamp_column(columns) is not None


def sent_order(stamps: Sequence[Cell | None], date_order: str | None) -> list[float]:
    """Return a number for each stamp, larger for a later one, or the rows' order if they are unreadable.

    A row that was typed in by hand has no stamp, and is later than those that have one.
    """
    texts = [None if stamp is None else shown(stamp) for stamp in stamps]
    likelier_first = (date_order == DAY_FIRST, date_order != DAY_FIRST)
    readings = []
    for day_first in likelier_first:
        try:
            readings.append([_moment(text, day_first) for text in texts])
        except ValueError:
            continue
    if not readings:
        return list(range(len(texts)))
    # Where 04/05 could be either, the reading in which the rows are most nearly sorted is the true one.
    return min(readings, key=_disorder)


def _is_an_unheaded_stamp(column: Profile) -> bool:
    of_a_rule = (vocabulary.DEADLINE, vocabulary.ARRIVAL, vocabulary.RECEIVED, vocabulary.PERHAPS_LATEST)
    return column.content is Content.STAMPS and not column.says(*of_a_rule)


def _is_plain_stamp(column: Profile) -> bool:
    """Is the column headed "Timestamp" or the like? Its date may then be in words."""
    return column.has_digits and any(found.rank == 0 for found in vocabulary.TIMESTAMP.all_in(column.heading))


def _disorder(moments: list[float]) -> tuple[int, int]:
    falls = sum(later < earlier for earlier, later in pairwise(moments))
    rises = sum(later > earlier for earlier, later in pairwise(moments))
    return min(falls, rises), falls


def _moment_in_words(text: str) -> float | None:
    """Return a stamp such as "Jan 5, 2027 1:10 PM" in seconds, or None for any other text."""
    today = datetime.date.today()
    for part in taken_apart(text, today):
        if part.times and (days := read_date(part.date, None, today)):
            return days[0].toordinal() * DAY + (parse_time(part.times[0]) or 0)
    return None


def _moment(text: str | None, day_first: bool) -> float:
    """Return a stamp in seconds. Raise ValueError for what is no stamp."""
    if text is None:
        return float("inf")
    found = _STAMP.match(text)
    if found is None:
        return _moment_in_words(text) or float(text.replace(",", "."))
    if not found["hour"] and ":" in text:  # The half of the day stands before the time.
        raise ValueError(text)
    if len(found["first"]) == _DIGITS_OF_A_YEAR:
        order = ("first", "second", "third")
    elif day_first or found["mark"] == ".":
        order = ("third", "second", "first")
    else:
        order = ("third", "first", "second")
    year, month, day = (int(found[part]) for part in order)
    hour = int(found["hour"] or 0)
    half = _ZONE.sub(" ", found["rest"] or "")
    if vocabulary.AFTERNOON.within(half) or vocabulary.MORNING.within(half):
        hour = hour % _HALF_DAY + (_HALF_DAY if vocabulary.AFTERNOON.within(half) else 0)
    elif any(map(str.isalpha, half)):  # Some other language's word for the afternoon, perhaps.
        raise ValueError(text)
    minute = int(found["minute"] or 0)
    moment = datetime.datetime(_CENTURY + year % 100, month, day, hour, minute, int(found["seconds"] or 0))
    return (moment - datetime.datetime(_CENTURY, 1, 1)).total_seconds()
