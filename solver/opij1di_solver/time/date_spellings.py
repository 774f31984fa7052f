"""The ways in which people write a date: 2027-04-09, 9.4.2027, 04/09/27, "Fri 9 Apr", "April 9th, 2027"."""

import contextlib
import re
from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from opij1di_solver.text.dates import in_pattern
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import chosen, tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time.dates import FIRST_YEAR, LAST_YEAR, date_at, since_the_epoch
from opij1di_solver.time.time_words import IN_ENGLISH
from opij1di_solver.time.times_of_day import DAY
from opij1di_solver.time.values import Time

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
_SERIAL_ZERO = date(1899, 12, 30)
"""A date cell that has lost its format shows the days since this one."""
_FURTHEST_SERIAL = timedelta(days=7_305)

_PACKED_DATE = re.compile(r"(20\d\d)(\d\d)(\d\d)")
_SERIAL = re.compile(r"\d{5}(\.\d+)?")
_WORD = re.compile(r"[^\W\d_]+\.?")
_WEEKDAY_AFTER = re.compile(r"^([^()]+) \((\w+\.?)\)$")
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


class AmbiguousDateError(InputError):
    """A date such as 04/05/2027, with nothing to say whether the day or the month comes first."""


class _Fields(NamedTuple):
    """The parts of a date as a text gives them. There may be no such date."""

    day: int
    month: int
    year: str | None
    weekday: str | None


def read_date(text: str, order: str | None, near: date) -> list[date]:
    """Return the dates that a text may mean: none, one, or two, of which the first has its day first.

    `order` is "dmy", "mdy" or None, and only settles what is ambiguous. With dots, the day comes first
    unless `order` says otherwise. `near` supplies a missing year.
    """
    return list(_read(" ".join(text.casefold().split()), order, near, chosen().locale))


def only_date(text: str, order: str | None, near: date, ahead: bool = False) -> date:
    """Return the only date of `read_date`, or raise. If `ahead`, one with no year is not before `near`."""
    found = read_date(text, order, near)
    if found and ahead and found[0] < near:
        found = read_date(text, order, near + _HALF_A_YEAR) or found
    if not found:
        raise not_a_date(text)
    if len(found) > 1:
        one, other = (in_pattern(each, "yMMMd") for each in found)
        message = tr("{value} could be {one} or {other}")
        raise AmbiguousDateError(message.format(value=quoted(text), one=one, other=other))
    return found[0]


def not_a_date(text: str) -> InputError:
    return InputError(tr("{value} is not a date such as 2027-03-02", value=quoted(text)))


def numbered_date(text: str, near: date) -> str | None:
    """Return the date of 46486 or 20270409, which as slots would be so far off that any plan met them."""
    if found := _PACKED_DATE.fullmatch(text):
        return "-".join(found.groups())
    if not _SERIAL.fullmatch(text):
        return None
    instant = since_the_epoch(_SERIAL_ZERO, round(float(text) * DAY))  # A fraction is the time of day.
    day = date_at(instant)
    if abs(day - near) > _FURTHEST_SERIAL:
        return None
    return Time.at(instant) if instant % DAY else str(day)


def order_shown_by(text: str, near: date) -> str | None:
    """Return the order of a date such as 13/04/2027, which can be read in only one way, or else None."""
    found = _YEAR_LAST.fullmatch(text.strip().casefold())
    readings = read_date(text, None, near) if found and found["mark"] != "." else []
    if not found or len(readings) != 1 or readings[0].day == readings[0].month:
        return None
    return DAY_FIRST if readings[0].day == int(found["first"]) else MONTH_FIRST


def weekday_named(word: str) -> int | None:
    """Return the weekday, from 0 for Monday, that an English, Russian or German word names or shortens."""
    return _position(_in_english(word.rstrip(".")), _WEEKDAYS)


@lru_cache(maxsize=4096)
def _read(text: str, order: str | None, near: date, _locale: str) -> tuple[date, ...]:
    # The locale is an argument for the sake of the cache.
    if len(text) > _LONGEST or not any(map(str.isdigit, text)):
        return ()
    readings = _from_numbers_or_english(text, order, near)
    if readings or not _WORD.search(text):
        return tuple(readings)
    return tuple(_as_the_locale_shows(text, near) or _from_numbers_or_english(_in_english(text), order, near))


def _in_english(text: str) -> str:
    """Turn "21 января" and "21. Januar (Do)" into "21 jan" and "thu 21. jan"."""
    return _WORD.sub(_english_word, _WEEKDAY_AFTER.sub(r"\2 \1", text)).casefold().strip()


def _english_word(word: re.Match[str]) -> str:
    return next((english for english, words in IN_ENGLISH.items() if word[0] in words), word[0])


def _from_numbers_or_english(text: str, order: str | None, near: date) -> list[date]:
    if found := _YEAR_FIRST.fullmatch(text):
        return _dates(_Fields(int(found["day"]), int(found["month"]), found["year"], found["weekday"]), near)
    if found := _YEAR_LAST.fullmatch(text):
        return _from_numbers(found, order, near)
    return _from_english(text, near)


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
    """Return the position of the name that a word spells or shortens."""
    if len(word) < _SHORTEST_NAME:
        return None
    return next((position for position, name in enumerate(names) if name.startswith(word)), None)


def _dates(fields: _Fields, near: date) -> list[date]:
    """Return the one date that has these fields, or none. A weekday must be the right one."""
    for day in _in_likely_years(fields, near):
        if fields.weekday is None or _position(fields.weekday, _WEEKDAYS) == day.weekday():
            return [day]
    return []


def _in_likely_years(fields: _Fields, near: date) -> list[date]:
    """Return the likely dates. A missing year is `near`'s, but in December "9 Jan" is the next one's."""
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
    """Show each date that the text's numbers allow, and compare, so no language needs rules of its own."""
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
