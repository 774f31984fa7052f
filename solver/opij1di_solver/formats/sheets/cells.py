"""What a cell means as a name, a deadline or a weight. The window's table reads typed text the same way."""

import datetime
import re
from decimal import Decimal

from opij1di_solver import limits
from opij1di_solver.formats.sheets.sheet import UNCALCULATED, Broken, Cell, Padded, tidy
from opij1di_solver.model.time.parsing import DAY, HOUR, MINUTE, format_time, parse_time
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.phrases import quoted

_ERRORS = re.compile(
    r"#(N/A|Н/Д|NV|SPILL!|CALC!|(REF|VALUE|NUM|NULL|DIV/0|ЗНАЧ|ССЫЛКА|ДЕЛ/0)!|(NAME|ИМЯ)\?)|Err:5\d\d"
)
_NUMBER = re.compile(r"[+-]?\d{1,40}(?:[.,]\d{0,40})?(?:[eE][+-]?\d{1,2})?")
_GROUPED = re.compile(
    r"[1-9]\d{0,2}(?:(?:[ '’\u2009]\d{3})+(?:[.,]0+)?|(?:,\d{3}){2,}|(?:\.\d{3}){2,}|(?:,\d{3})+\.0+)"
)
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DATE = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}|\d{1,2}/\d{1,2}$|(\d{1,2}\W*)?(jan|feb|mar|"
    r"apr|may|jun|jul|aug|sep|oct|nov|dec)\w*\W*(\d|$)",
    re.I,
)


class ClockNeededError(InputError):
    """A time of day was given where there is no clock."""


def shown(cell: Cell) -> str:
    """The cell as text, as its spreadsheet would show it."""
    if isinstance(cell, str):
        return tidy(cell)
    if isinstance(cell, Broken | Padded):
        return cell.text
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int | float):
        return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    if (seconds := _seconds(cell)) is not None:
        return format_time(seconds)
    return str(cell).removesuffix(" 00:00:00")


def as_text(cell: Cell) -> str:
    text = shown(cell)
    if cell == UNCALCULATED:
        raise InputError(f"the cell holds {text}; open the file in a spreadsheet program and save it again")
    if isinstance(cell, Broken) or _ERRORS.fullmatch(text):
        raise InputError(f"the cell holds the error {text}")
    return text


def as_exact_text(cell: Cell) -> str:
    """As `as_text`, but a text cell keeps its spaces, and may spell an error."""
    return cell if isinstance(cell, str) else as_text(cell)


def as_deadline(cell: Cell, has_clock: bool) -> int | str:
    """A slot, or a time of day as "HH:MM"."""
    text = as_text(cell)
    seconds = None if isinstance(cell, int | float) else parse_time(text)
    if has_clock and isinstance(cell, float) and 0 < cell < 1:  # A time cell that has lost its format.
        seconds = round(cell * DAY)
    if seconds is not None and has_clock:
        return format_time(seconds)
    if seconds is not None and not _NUMBER.fullmatch(text):
        raise ClockNeededError(f"{quoted(text)} is a time of day, and there is no clock")
    if _DATE.match(text):
        raise InputError(f"{quoted(text)} is a date; a plan covers one day, so give a time of day or a slot")
    expected = "a time of day or a slot number" if has_clock else "a whole number of slots"
    return _whole_number(text, 0, limits.MAX_DEADLINE, expected)


def as_weight(cell: Cell) -> int:
    return _whole_number(as_text(cell), 1, limits.MAX_WEIGHT, "a whole number")


def as_slot(cell: Cell) -> int:
    return _whole_number(as_text(cell), 1, limits.MAX_SLOT, "a slot number")


def looks_like_value(cell: Cell) -> bool:
    """Is it a number, a time or a date, and so no heading?"""
    text = shown(cell)
    return bool(
        _NUMBER.fullmatch(text)
        or _GROUPED.fullmatch(text)
        or (_DATE.match(text) and any(map(str.isdigit, text)))
        or parse_time(text) is not None
    )


def _whole_number(text: str, least: int, most: int, expected: str) -> int:
    digits = text.replace("−", "-")
    if _GROUPED.fullmatch(digits):
        digits = re.sub(r"\D", "", re.sub(r"[.,]0{1,2}$", "", digits))
    elif _AMBIGUOUS.fullmatch(digits):
        plain = re.sub(r"\D", "", digits)
        raise InputError(f"{quoted(text)} could be {plain} or a decimal; write it without the separator")
    if not _NUMBER.fullmatch(digits):
        raise InputError(f"{quoted(text)} is not {expected}")
    number = Decimal(digits.replace(",", "."))
    if number != number.to_integral_value():
        raise InputError(f"{quoted(text)} is not {expected}")
    if not least <= number <= most:
        raise InputError(f"{quoted(text)} is not from {least} to {most:,}")
    return int(number)


def _seconds(cell: datetime.date | datetime.time | datetime.timedelta) -> int | None:
    """A time cell, to the second.

    It arrives as a time, a duration, or a moment of a spreadsheet's first days.
    """
    if isinstance(cell, datetime.timedelta):
        return round(cell.total_seconds()) if cell >= datetime.timedelta() else None
    if isinstance(cell, datetime.time):
        return round(cell.hour * HOUR + cell.minute * MINUTE + cell.second + cell.microsecond / 1e6)
    if isinstance(cell, datetime.datetime) and cell < datetime.datetime(1900, 1, 8):
        return max(0, (cell - datetime.datetime(1899, 12, 31)).days) * DAY + (_seconds(cell.time()) or 0)
    return None
