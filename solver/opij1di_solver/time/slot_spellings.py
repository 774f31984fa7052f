"""Slot numbers and runs of them in text, and the errors for a time or a date where a plan has only slots."""

import re

from opij1di_solver import limits
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.numbers import read_whole_number, spells_a_number
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time.times_of_day import parse_time

LIKE_A_DATE = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}|\d{1,2}/\d{1,2}$|(\d{1,2}\W*)?(jan|feb|mar|"
    r"apr|may|jun|jul|aug|sep|oct|nov|dec)\w*\W*(\d|$)",
    re.I,
)
"""Matches the beginning of what was meant as a date, even if there is no such date."""
_RUN_OF_SLOTS = re.compile(r"(?P<first>\d{1,10})(?:\s*[-–]\s*(?P<last>\d{1,10}))?")


class ClockNeededError(InputError):
    """A time of day, or minutes, were given where there is no clock."""


class DatesNeededError(InputError):
    """A date was given where there are no days and no calendar."""


def clock_needed(text: str) -> ClockNeededError:
    return ClockNeededError(tr("{value} is a time of day, and there is no clock", value=quoted(text)))


def dates_needed(text: str) -> DatesNeededError:
    return DatesNeededError(tr("{value} is a date, and the plan has no dates", value=quoted(text)))


def read_slot(text: str) -> int:
    """Return the slot, from 1, that the text gives. Refuse any other text."""
    slot = read_whole_number(text, 1, limits.MAX_SLOT)
    if slot is None:
        raise InputError(tr("{value} is not a slot number", value=quoted(text)))
    return slot


def read_last_slot(text: str, has_clock: bool) -> int:
    """Return the slot, from 0, of a deadline. Refuse any other text, saying what the plan lacks for it."""
    slot = read_whole_number(text, 0, limits.MAX_DEADLINE)  # So with no clock, 9.00 is the number 9.
    if slot is not None:
        return slot
    if parse_time(text) is not None and not spells_a_number(text):
        raise clock_needed(text)
    if LIKE_A_DATE.match(text):
        raise dates_needed(text)
    if has_clock:
        raise InputError(tr("{value} is not a time of day or a slot number", value=quoted(text)))
    raise InputError(tr("{value} is not a whole number of slots", value=quoted(text)))


def read_run_of_slots(text: str) -> range | None:
    """Return the slots of "3" or "7-9", or None for a text of another form."""
    run = _RUN_OF_SLOTS.fullmatch(text)
    if not run:
        return None
    first = read_slot(run["first"])
    last = read_slot(run["last"] or run["first"])
    if not 0 <= last - first < limits.MAX_SEARCH_SLOTS:
        message = tr("{value} is not a run of 1 to {most} slots")
        raise InputError(message.format(value=quoted(text), most=number(limits.MAX_SEARCH_SLOTS)))
    return range(first, last + 1)
