"""The ways in which people write a time of day or a length: "after 5pm", "5-5:30pm", "15 Minuten"."""

import re
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from opij1di_solver.text import phrases
from opij1di_solver.text.language import trn
from opij1di_solver.text.numbers import whole_number_in
from opij1di_solver.time import time_words
from opij1di_solver.time.times_of_day import parse_time
from opij1di_solver.time.values import Duration, Minutes, parse_minutes

_DASH = re.compile(r"\s*[-–—]\s*")
_BETWEEN_WINDOWS = re.compile(r"[,;\n]")
_YEAR = re.compile(r"(?<![\d.,+])\d{4}")
_AFTERNOON = re.compile(r"p\.?m\.?$", re.IGNORECASE)
_COUNT_AND_UNIT = re.compile(r"(?P<count>.*\d[.,]?)\s*(?P<unit>\D*)")
_THOUSANDS_BEFORE_A_UNIT = re.compile(r"(?<=\d),(?=\d{3}\s+\D)")
"""As in "1,200 min", which is how the window shows it."""
_HOURS_AND_MINUTES = re.compile(r"(?P<hours>\d\d?):(?P<minutes>[0-5]\d)(?::00)?")
"""A spreadsheet shows 15 minutes as 0:15."""


class Side(Enum):
    """Which side of a time is meant: "at 17:00" or just "17:00", "from 17:00", or "until 17:00"."""

    AT = auto()
    FROM = auto()
    UNTIL = auto()


_LEAD_INS = {Side.AT: time_words.AT, Side.FROM: time_words.FROM, Side.UNTIL: time_words.UNTIL}


class WrittenTime(NamedTuple):
    """A date as it was written, and a time or the ends of a range for `parse_time`. Either may be missing."""

    date: str = ""
    times: tuple[str, ...] = ()
    side: Side = Side.AT


@lru_cache(maxsize=4096)
def read_hours(text: str) -> WrittenTime | None:
    """Return the time or the range of times that is all that the text says, or None."""
    if _YEAR.search(text):  # Most texts that come here are dates.
        return None
    window = _window(text)
    return WrittenTime(times=window) if window else one_time(text)


def one_time(text: str) -> WrittenTime | None:
    """Return the time of "17:00", "after 5pm" or "bis 18 Uhr", or None for any other text."""
    words = text.rstrip(";").split()  # Microsoft Forms ends each choice with a semicolon.
    side = Side.AT
    if len(words) > 1 and words[0].isalpha():
        for each, lead_ins in _LEAD_INS.items():
            if words[0] in lead_ins:
                side = each
                del words[0]
                break
    if len(words) > 1 and not words[-1][-1].isdigit() and words[-1] in time_words.O_CLOCK:
        words = [_with_minutes(word) for word in words[:-1]]
    time = " ".join(words)
    if side is not Side.AT:  # "After 10" is no slot.
        time = _with_minutes(time)
    return None if parse_time(time) is None else WrittenTime(times=(time,), side=side)


def says_which_side(text: str) -> bool:
    """Is the text a time such as "after 5pm" or "until 18:00", as against "at 17:00"?"""
    hours = one_time(text)
    return hours is not None and hours.side is not Side.AT


def windows_in(text: str) -> list[tuple[str, str]]:
    """Return the two ends of each range of times. Return none unless the text is nothing but such ranges."""
    windows = [_window(piece) for piece in _BETWEEN_WINDOWS.split(text) if piece.strip()]
    return list(filter(None, windows)) if all(windows) else []


def _window(text: str) -> tuple[str, str] | None:
    words = ["-" if word.isalpha() and word in time_words.BETWEEN_TIMES else word for word in text.split()]
    ends = _DASH.split(" ".join(words))
    if len(ends) != 2:
        return None
    first = one_time(_with_minutes(ends[0]))  # As in "4-6pm".
    last = one_time(ends[1])
    return _in_one_half(first.times[0], last.times[0]) if first and last else None


def _with_minutes(hour: str) -> str:
    return f"{hour}:00" if hour.isdecimal() else hour


def _in_one_half(first: str, last: str) -> tuple[str, str]:
    """Lend the "pm" of a range's end to its start: in "2-3pm", but not in "11-1pm"."""
    afternoon = parse_time(f"{first} pm") if _AFTERNOON.search(last) else None
    if afternoon is not None and afternoon < (parse_time(last) or 0):
        return f"{first} pm", last
    return first, last


def read_duration(text: str, in_minutes: bool = False, in_days: bool = False) -> Duration | None:
    """Return the length or the gap that the text gives, not yet checked against any limit, or None.

    A bare number is slots, unless `in_minutes`. "3 slots" is always slots, and so is "3 days" if `in_days`.
    """
    if minutes := parse_minutes(text):
        return minutes
    if found := _HOURS_AND_MINUTES.fullmatch(text):
        return Minutes.of(60 * int(found["hours"]) + int(found["minutes"]))
    found = _COUNT_AND_UNIT.fullmatch(_THOUSANDS_BEFORE_A_UNIT.sub("", text))
    if not found or (count := whole_number_in(found["count"])) is None or count < 0:
        return None
    unit = found["unit"]
    if not unit:
        return Minutes.of(count) if in_minutes else count
    if unit in time_words.MINUTES or _is_unit_of(unit, phrases.minutes(count)):
        return Minutes.of(count)
    if in_days and _is_unit_of(unit, trn("{n} working day", "{n} working days", count)):
        return count
    return count if _is_unit_of(unit, phrases.slots(count)) else None


def _is_unit_of(unit: str, phrase: str) -> bool:
    """Is the unit what a phrase in the user's language has after its number, or the last word of that?"""
    words = phrase.casefold().removesuffix("s").split()
    return unit.casefold().removesuffix("s").split() in (words[1:], words[-1:])
