"""Stretches of time as lists give them, in a cell or a heading: "Tue 5-6pm; Thu", "Free [16:00-17:00]".

Only the spelling is taken apart here. Which dates and seconds are meant is for `people/free_columns.py`.
"""

import re
from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.time import time_words
from opij1di_solver.time.date_spellings import weekday_named
from opij1di_solver.time.splitting import choices, taken_apart
from opij1di_solver.time.time_spellings import Side, read_hours

_HALF = r"(?:\s*(?:[ap]\.?m\b\.?|uhr\b))"
_TIME = rf"\d\d?(?:[:.h]\d\d(?::\d\d)?{_HALF}?|{_HALF})"
_LEAD_IN = rf"(?:{time_words.FROM.pattern}|{time_words.UNTIL.pattern}|{time_words.AT.pattern})\s+"
_UP_TO = rf"\s*(?:[-–—]|{time_words.BETWEEN_TIMES.pattern})\s*"
_HALF_DAY = "|".join(words.pattern for words in vocabulary.HALF_DAYS.values())
_HOURS = re.compile(
    rf"({_HALF_DAY}|(?:{_LEAD_IN})?(?<![\d:./])(?:(?:{_TIME}|\d\d?){_UP_TO})?{_TIME}(?![\d/]|\.\d))",
    re.IGNORECASE,
)
_BOUND_BY_AN_HOUR = re.compile(rf"{_LEAD_IN}\d\d?\b", re.IGNORECASE)
_HALF_OF_THE_DAY = re.compile(r"\b([AaPp])\.?[Mm]\.?$")
_BARE_HOURS = re.compile(
    r"(?P<before>(?:^|,)\s*(?:(?P<word>[^\W\d]+):?\s+)?)(\d\d?) ?[-–] ?(\d\d?)(?=\s*(,|$))"
)
_BETWEEN_LINES = re.compile(r"[;\n|]")
_BETWEEN_WEEKDAYS = re.compile(_UP_TO, re.IGNORECASE)
_AROUND_DAYS = " ,:@()[]-–—\t"
_WORD = re.compile(r"[^\s,()\[\]?:_]+")
_WEEK = tuple(time_words.IN_ENGLISH)[:7]
_LONGEST_CELL = 2_000
_MOST_WORDS_OF_A_DATE = 4
_TEXTS_KEPT = 4_096


class Stretch(NamedTuple):
    """`days` are weekdays or dates, and `hours` a time or a range, as written. Either may be missing."""

    days: tuple[str, ...] = ()
    hours: str = ""


class HeadedStretch(NamedTuple):
    """What a heading says of the time. `side` is that of "Tuesday from", and `rest` its other words."""

    stretch: Stretch
    side: Side
    rest: str


@lru_cache(_TEXTS_KEPT)
def stretches_in(text: str) -> tuple[Stretch, ...]:
    """Return the stretches of a text. Return none unless it says nothing but days and times."""
    if len(text) > _LONGEST_CELL:
        return ()
    lines = [_stretches_of_a_line(line) for line in _BETWEEN_LINES.split(text) if line.strip()]
    return tuple(each for line in lines for each in line) if all(lines) else ()


def mentions_a_time(text: str) -> bool:
    """Has a remark hours among its words, as "school run, after 10" has, or is it nothing but a day?"""
    beginning = text[:_LONGEST_CELL]
    return bool(_HOURS.search(beginning) or _BOUND_BY_AN_HOUR.search(beginning) or stretches_in(text))


def is_one_moment(hours: str) -> bool:
    """Are the hours a time such as "16:00", as against a range or "from 16:00"?"""
    written = read_hours(hours)
    return written is not None and len(written.times) == 1 and written.side is Side.AT


@lru_cache(_TEXTS_KEPT)
def stretch_in_heading(heading: str) -> HeadedStretch | None:
    """Return the day and the hours that a heading has among its words, or None if it has neither."""
    if len(whole := stretches_in(heading)) == 1:
        return HeadedStretch(whole[0], Side.AT, "")
    before, *others = _HOURS.split(heading)
    hours = _hours(others[0]) if len(others) == 2 else ""
    days, rest = _days_among(_WORD.findall(f"{before} {others[1]}" if hours else heading))
    if days and not hours and (half := _HALF_OF_THE_DAY.search(rest)):
        hours = list(vocabulary.HALF_DAYS)[half[1].lower() == "p"]
        rest = _HALF_OF_THE_DAY.sub("", rest).strip()
    if not days and not hours:
        return None
    rest = "" if _weekdays(rest) else rest  # It only repeats the date.
    return HeadedStretch(Stretch(days, hours), side_in(rest), rest)


def are_in_the_cells(headings: Iterable[str]) -> bool:
    """Are there columns of free times, and none headed by a time? Then a person may have a row for each."""
    headed = list(map(stretch_in_heading, headings))
    return bool(headed) and not any(headed)


def side_in(heading: str) -> Side:
    """Return which end of a stretch the heading speaks of, as "Start" and "Until" do."""
    is_late = vocabulary.PERHAPS_LATEST.within(heading) or vocabulary.LATEST.within(heading)
    if is_late or vocabulary.UNTIL.spell(heading):
        return Side.UNTIL
    is_early = vocabulary.PERHAPS_EARLIEST.within(heading) or vocabulary.EARLIEST.within(heading)
    return Side.FROM if is_early else Side.AT


def _stretches_of_a_line(line: str) -> list[Stretch]:
    """Pair each range with the days before it or, in "5-6pm Tuesday", with those after it."""
    line = _BARE_HOURS.sub(_with_minutes, line)
    pieces = _HOURS.split(line)
    all_hours = list(map(_hours, pieces[1::2]))
    all_days = list(map(_days_in, pieces[::2]))
    if None in all_days or not all(all_hours):
        # "9.03." is a date, though it begins like a time.
        days = _days_in(line)
        return [Stretch(days)] if days else []
    *leading, last = (days or () for days in all_days)
    if leading and not leading[0] and last:
        leading, last = [*leading[1:], last], ()
    found = []
    current: tuple[str, ...] = ()
    for days, hours in zip(leading, all_hours, strict=True):
        current = days or current
        found.append(Stretch(current, hours))
    return [*found, Stretch(last)] if last else found


def _with_minutes(found: re.Match[str]) -> str:
    """Spell "Tue 9-12" as hours, which would else pass for a date. "Mar 9-12" is dates."""
    if found["word"] and not _weekdays(found["word"]):
        return found[0]
    return f"{found['before']}{found[3]}:00-{found[4]}:00"


def _hours(text: str) -> str:
    """Return hours as the reader of times takes them, or "" if the text gives none."""
    half_days = (hours for hours, words in vocabulary.HALF_DAYS.items() if words.spell(text))
    return next(half_days, text if read_hours(text) else "")


def _days_in(text: str) -> tuple[str, ...] | None:
    """Return the weekdays and dates of a text, or None if it says anything else."""
    days: list[str] = []
    for entry in choices(text.strip(_AROUND_DAYS), date.today()):
        parts = taken_apart(entry, date.today())
        if parts and parts[0].date and not any(part.times for part in parts):
            days.append(entry)
        elif weekdays := _weekdays(entry):
            days += weekdays
        elif entry not in vocabulary.ANY_TIME:
            return None
    return tuple(days)


def _weekdays(entry: str) -> list[str]:
    """Return the days of "Tuesday", "Tuesdays" or "Mon-Fri"."""
    words = _BETWEEN_WEEKDAYS.split(entry)
    named = (weekday_named(re.sub(r"(?<=day|tag)s$", "", word.casefold())) for word in words)
    ends = [each for each in named if each is not None]
    if len(ends) < len(words) or len(ends) > 2:
        return []
    count = (ends[-1] - ends[0]) % len(_WEEK) + 1
    return [_WEEK[(ends[0] + step) % len(_WEEK)] for step in range(count)]


def _days_among(words: list[str]) -> tuple[tuple[str, ...], str]:
    """Return the longest run of words that is a day, and the other words."""
    for length in range(_MOST_WORDS_OF_A_DATE, 0, -1):
        for start in range(len(words) - length + 1):
            run = " ".join(words[start : start + length])
            rest = " ".join(words[:start] + words[start + length :])
            # Among other words, "Do" and "So" are no weekdays, but "Do von" is one.
            is_bounded = vocabulary.FROM.spell(rest) or vocabulary.UNTIL.spell(rest)
            if (len(run) > 2 or is_bounded) and (days := _days_in(run)):
                return days, rest
    return (), " ".join(words)
