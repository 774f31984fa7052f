"""The ways in which people write a date: 2027-04-09, 9.4.2027, 04/09/27, "Fri 9 Apr", "April 9th, 2027"."""

import contextlib
import re
from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from opij1di_solver.model.time.dates import FIRST_YEAR, LAST_YEAR
from opij1di_solver.text.dates import in_pattern
from opij1di_solver.text.language import chosen

DAY_FIRST = "dmy"
MONTH_FIRST = "mdy"
DATE_ORDERS = (DAY_FIRST, MONTH_FIRST)

_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_FILLERS = ("st", "nd", "rd", "th", "of", "the")
_SHORTEST_NAME = 3
_LONGEST = 60
_CENTURY = 2000
_HALF_A_YEAR = timedelta(days=183)
_SKELETONS = ("MMMEd", "MMMd", "MMMMd")
_SKELETONS_WITH_A_YEAR = ("yMMMEd", "yMMMd", "yMMMMd")
_WORDS_FOR_YEAR = ("г", "года")
"""Russian may put one behind the year, or leave it out."""

_CYRILLIC = re.compile("[а-я]")
_TOKEN = re.compile(r"\d+|[^\W\d_]+")
_WEEKDAY_IN_FRONT = r"(?:(?P<weekday>[a-z]+)\.?,?\s+)?"
_YEAR_FIRST = re.compile(
    _WEEKDAY_IN_FRONT + r"(?P<year>\d{4})(?P<mark>[-/.])(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)"
)
_YEAR_LAST = re.compile(
    _WEEKDAY_IN_FRONT
    + r"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<second>\d\d?)(?:(?P=mark) ?(?P<year>\d{4}|\d\d)|(?P<stop>\.))?"
)


class _Fields(NamedTuple):
    """What a text says, which may be no date at all."""

    day: int
    month: int
    year: str | None
    weekday: str | None


def read_date(text: str, order: str | None, near: date) -> list[date]:
    """The dates that a text may mean: none, one, or two, of which the first has its day first.

    `order` is "dmy", "mdy" or None, and only settles what is ambiguous. With dots, the day comes first
    unless `order` says otherwise. `near` supplies a missing year.
    """
    return list(_read(" ".join(text.casefold().split()), order, near, chosen().locale))


def order_shown_by(text: str, near: date) -> str | None:
    """The order of a date such as 13/04/2027, which can be read in only one way."""
    found = _YEAR_LAST.fullmatch(text.strip().casefold())
    readings = read_date(text, None, near) if found and found["mark"] != "." else []
    if not found or len(readings) != 1 or readings[0].day == readings[0].month:
        return None
    return DAY_FIRST if readings[0].day == int(found["first"]) else MONTH_FIRST


def weekday_called(word: str) -> int | None:
    """From 0 for Monday, by its English name in lower case, or the beginning of that."""
    return _position(word, _WEEKDAYS)


@lru_cache(maxsize=4096)
def _read(text: str, order: str | None, near: date, _locale: str) -> tuple[date, ...]:
    """The locale is an argument for the sake of the cache."""
    if len(text) > _LONGEST or not any(map(str.isdigit, text)):
        return ()
    if found := _YEAR_FIRST.fullmatch(text):
        readings = _dates(
            _Fields(int(found["day"]), int(found["month"]), found["year"], found["weekday"]), near
        )
    elif found := _YEAR_LAST.fullmatch(text):
        readings = _from_numbers(found, order, near)
    else:
        readings = _from_english(text, near)
    has_words = any(map(str.isalpha, text))
    return tuple(readings or (_as_the_locale_shows(text, near) if has_words else ()))


def _from_numbers(found: re.Match[str], order: str | None, near: date) -> list[date]:
    mark = found["mark"]
    if not (found["year"] or found["stop"] or mark == "/"):  # 9.30 is a time, and 9-10 are slots.
        return []
    first = int(found["first"])
    second = int(found["second"])
    day_first = _dates(_Fields(first, second, found["year"], found["weekday"]), near)
    month_first = _dates(_Fields(second, first, found["year"], found["weekday"]), near)
    if order == MONTH_FIRST:
        return month_first or day_first
    if mark == ".":
        return day_first
    if order == DAY_FIRST:
        return day_first or month_first
    return list(dict.fromkeys(day_first + month_first))


def _from_english(text: str, near: date) -> list[date]:
    tokens = [token for token in _TOKEN.findall(text) if token not in _FILLERS]
    numbers = [token for token in tokens if token.isdecimal()]
    months = [token for token in tokens if _position(token, _MONTHS) is not None]
    others = [token for token in tokens if token not in numbers + months]
    if len(months) != 1 or len(others) > 1 or len(numbers) not in (1, 2) or ":" in text:
        return []
    if len(numbers) == 2 and max(map(len, numbers)) <= 2 and tokens[-2] != months[0]:
        return []  # "Jan 19, 21" is rather two days than one of 2021.
    day, *year = sorted(numbers, key=lambda number: len(number) > 2)
    month = (_position(months[0], _MONTHS) or 0) + 1
    return _dates(_Fields(int(day), month, next(iter(year), None), next(iter(others), None)), near)


def _position(word: str, names: tuple[str, ...]) -> int | None:
    """Of the name that a word spells, or shortens."""
    if len(word) < _SHORTEST_NAME:
        return None
    return next((position for position, name in enumerate(names) if name.startswith(word)), None)


def _dates(fields: _Fields, near: date) -> list[date]:
    """One date, or none. A weekday must be the right one."""
    for day in _in_likely_years(fields, near):
        if fields.weekday is None or weekday_called(fields.weekday) == day.weekday():
            return [day]
    return []


def _in_likely_years(fields: _Fields, near: date) -> list[date]:
    """With no year it is that of `near`, but in December "9 Jan" is rather the next one's."""
    if fields.year is None:
        this_year = list(_existing(near.year, fields))
        if this_year and this_year[0] >= near - _HALF_A_YEAR:
            return this_year
        return [*_existing(near.year + 1, fields), *this_year]
    year = int(fields.year)
    return list(_existing(year + _CENTURY if len(fields.year) == 2 else year, fields))


def _existing(year: int, fields: _Fields) -> Iterator[date]:
    if FIRST_YEAR <= year <= LAST_YEAR:
        with contextlib.suppress(ValueError, OverflowError):
            yield date(year, fields.month, fields.day)


def _as_the_locale_shows(text: str, near: date) -> list[date]:
    """Each date that its numbers allow is shown and compared, so no language needs rules of its own."""
    tokens = _telling_tokens(text)
    # A Russian list is often opened where the system is English.
    locales = (chosen().locale, *(["ru"] if _CYRILLIC.search(text) else []))
    numbers = [token for token in tokens if token.isdecimal()]
    year = next((number for number in numbers if len(number) == 4), None)
    days = {int(number) for number in numbers if len(number) <= 2}
    skeletons = _SKELETONS_WITH_A_YEAR if year else _SKELETONS
    for day in sorted(days):
        for month in range(1, len(_MONTHS) + 1):
            for candidate in _in_likely_years(_Fields(day, month, year, None), near):
                shown = (in_pattern(candidate, each, locale) for locale in locales for each in skeletons)
                if any(_telling_tokens(each.casefold()) == tokens for each in shown):
                    return [candidate]
    return []


def _telling_tokens(text: str) -> list[str]:
    return [token for token in _TOKEN.findall(text) if token not in _WORDS_FOR_YEAR]
