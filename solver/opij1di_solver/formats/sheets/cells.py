"""What a cell means as text, a time, a number or a tick. Times are taken literally, with no guess."""

import datetime
import re
from collections.abc import Iterable

from opij1di_solver import limits
from opij1di_solver.formats.sheets.sheet import UNCALCULATED, Broken, Cell, Padded, Row, tidy
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.numbers import read_whole_number, spells_a_number
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time import dates, slot_spellings
from opij1di_solver.time.times_of_day import DAY, HOUR, MINUTE, format_time, parse_time
from opij1di_solver.time.values import Duration, Moment, Period, Span, Time, checked_duration, parse_minutes

_ERRORS = re.compile(
    r"#(N/A|Н/Д|NV|SPILL!|CALC!|(REF|VALUE|NUM|NULL|DIV/0|ЗНАЧ|ССЫЛКА|ДЕЛ/0)!|(NAME|ИМЯ)\?)|Err:5\d\d"
)
_TICKS = {"x", "х", "✓", "✔", "☑", "1", "yes", "y", "true", "да", "+"}
_CROSSES = {"", "0", "no", "n", "false", "нет", "-", "–", "☐"}
_TICKS_AND_CROSSES = _TICKS | _CROSSES

# A spreadsheet counts days from here.
_DAY_ZERO = datetime.datetime(1899, 12, 31)
DAYS_THAT_ARE_TIMES = 7
_FIRST_TRUE_DATE = datetime.datetime(1900, 1, 1 + DAYS_THAT_ARE_TIMES)
"""A "date" in a spreadsheet's first week is a time, perhaps past midnight."""

_NO_FIELDS = re.compile(r'"[^"]*"|\[[^\]]*\]|\\.')


def shown(cell: Cell) -> str:
    """Return the cell as text, as its spreadsheet would show it."""
    if isinstance(cell, str):
        return tidy(cell)
    if isinstance(cell, Broken | Padded):
        return tr("a formula with no stored value") if cell == UNCALCULATED else cell.text
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int | float):
        return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    if (seconds := _seconds(cell)) is not None:
        return format_time(seconds)
    return str(cell).removesuffix(" 00:00:00")


def texts_in(rows: Iterable[Row], *columns: int) -> list[str]:
    """Return the cells of these columns that are not blank, each as `shown`."""
    return [shown(row.cells[at]) for row in rows for at in columns if at in row.cells]


def check_unbroken(cell: Cell) -> None:
    """Refuse a cell that its spreadsheet marks as an error."""
    if cell == UNCALCULATED:
        raise InputError(
            tr(
                "the cell holds a formula with no stored value; "
                "open the file in a spreadsheet program, recalculate it and save it again"
            )
        )
    if isinstance(cell, Broken):
        raise _error_in_cell(cell.text)


def as_text(cell: Cell) -> str:
    """Return the cell as `shown`, but refuse an error, also one that an export has turned into text."""
    if isinstance(cell, Broken):
        check_unbroken(cell)
    text = shown(cell)
    if _ERRORS.fullmatch(text):
        raise _error_in_cell(text)
    return text


def as_exact_text(cell: Cell) -> str:
    """Return the cell as `as_text` does, but a text cell keeps its spaces, and may spell an error."""
    return cell if isinstance(cell, str) else as_text(cell)


def as_deadline(cell: Cell, has_clock: bool, exact: bool = False) -> Moment:
    """Read a slot, or a time of day as "HH:MM". If `exact`, a time stays as it was typed."""
    text = as_text(cell)
    seconds = parse_time(text) if has_clock and not isinstance(cell, int | float) else None
    if has_clock and isinstance(cell, float) and 0 < cell < 1:  # A time cell that has lost its format.
        seconds = round(cell * DAY)
    moment = slot_spellings.read_last_slot(text, has_clock) if seconds is None else Time.of(None, seconds)
    if exact and isinstance(cell, str) and parse_time(cell) is not None:
        return Time.stored(cell)
    return moment


def as_periods(cell: Cell, exact: bool = False, has_dates: bool = False) -> tuple[Span, ...]:
    """Read slots, runs of slots, ranges of times and dates, with commas between: 3, 7-9, 10:00-10:30."""
    periods: list[Span] = []
    for part in filter(None, map(str.strip, re.split(r"[,;\n]", as_text(cell)))):
        if slots := slot_spellings.read_run_of_slots(part):
            periods += slots
        elif dates.has_date(part):
            if not has_dates:
                raise slot_spellings.dates_needed(part)
            periods.append(Period.parse(part, tr("a range")))
        else:
            period = Period.parse(part, tr("a range"))
            periods.append(period if exact else Period.within(None, *period.times))
    return tuple(periods)


def as_dates(cell: Cell) -> tuple[str, ...]:
    """Read dates as files hold them, with commas between."""
    parts = filter(None, map(str.strip, re.split(r"[,;\n]", as_text(cell))))
    return tuple(dates.date_text(part, tr("the day")) for part in parts)


def dated_text(cell: Cell, midnight_counts: bool = False) -> str | None:
    """Return a date or a moment as files hold it, not yet checked, or None for any other cell.

    Many programs write a bare date as its midnight, so that is a time only if `midnight_counts`.
    """
    if isinstance(cell, str):
        return tidy(cell) if dates.has_date(cell) else None
    if not isinstance(cell, datetime.datetime):
        return cell.isoformat() if isinstance(cell, datetime.date) else None
    if cell < _FIRST_TRUE_DATE:
        return None
    seconds = _seconds(cell.time())
    if seconds or midnight_counts:
        return Time.of(cell.date(), seconds)
    return cell.date().isoformat()


def as_formatted(moment: datetime.datetime, style: str | None) -> Cell:
    """Return the moment, or just its date if it is a midnight whose cell's format shows no hour."""
    shows_an_hour = "h" in _NO_FIELDS.sub("", style or "").casefold()
    is_bare = moment >= _FIRST_TRUE_DATE and moment.time() == datetime.time() and not shows_an_hour
    return moment.date() if is_bare else moment


def as_duration(cell: Cell, has_clock: bool, least: int) -> Duration:
    """Read slots, or minutes as they were typed. `least` is 1 for a length, and 0 for a gap."""
    text = as_text(cell)
    slots = read_whole_number(text, least, limits.MAX_LENGTH)
    if slots is not None:
        return slots
    typed = cell if isinstance(cell, str) and parse_minutes(cell) is not None else text
    if parse_minutes(typed) is None:
        raise InputError(tr('{value} is not a number of slots, or minutes like "15 min"', value=quoted(text)))
    if not has_clock:
        raise slot_spellings.ClockNeededError(
            tr("{value} is in minutes, and there is no clock", value=quoted(text))
        )
    return checked_duration(typed, tr("the number of minutes"), least)


def as_weight(cell: Cell) -> int:
    text = as_text(cell)
    weight = read_whole_number(text, 1, limits.MAX_WEIGHT)
    if weight is None:
        raise InputError(tr("{value} is not a whole number", value=quoted(text)))
    return weight


def as_slot(cell: Cell) -> int:
    return slot_spellings.read_slot(as_text(cell))


def as_tick(cell: Cell) -> bool:
    text = as_text(cell).casefold()
    if text not in _TICKS_AND_CROSSES:
        raise InputError(
            tr("{value} is not a tick; write x, 1 or yes, or leave it blank", value=quoted(shown(cell)))
        )
    return text in _TICKS


def looks_like_value(cell: Cell) -> bool:
    """Is the cell a number, a time or a date, and so no heading?"""
    text = shown(cell)
    is_a_date = slot_spellings.LIKE_A_DATE.match(text) and any(map(str.isdigit, text))
    return spells_a_number(text) or bool(is_a_date) or parse_time(text) is not None


def _error_in_cell(error: str) -> InputError:
    return InputError(tr("the cell holds the error {error}", error=error))


def _seconds(cell: datetime.date | datetime.time | datetime.timedelta) -> int | None:
    """Return a time cell's seconds, or None for a date.

    It arrives as a time, a duration, or a moment of a spreadsheet's first days.
    """
    if isinstance(cell, datetime.timedelta):
        return round(cell.total_seconds()) if cell >= datetime.timedelta() else None
    if isinstance(cell, datetime.time):
        return round(cell.hour * HOUR + cell.minute * MINUTE + cell.second + cell.microsecond / 1e6)
    if isinstance(cell, datetime.datetime) and cell < _FIRST_TRUE_DATE:
        days = max(0, (cell - _DAY_ZERO).days)
        return days * DAY + (_seconds(cell.time()) or 0)
    return None
