"""Dates in cells, taken literally: as files hold them, or as a spreadsheet's own date cells."""

import datetime
import re

from opij1di_solver.formats.sheets.sheet import Cell, tidy
from opij1di_solver.model.time import dates
from opij1di_solver.model.time.parsing import HOUR, MINUTE
from opij1di_solver.model.time.values import Time

DAYS_THAT_ARE_TIMES = 7
FIRST_TRUE_DATE = datetime.datetime(1900, 1, 1 + DAYS_THAT_ARE_TIMES)
"""A "date" in a spreadsheet's first week is a time, perhaps past midnight."""

_NO_FIELDS = re.compile(r'"[^"]*"|\[[^\]]*\]|\\.')


def dated_text(cell: Cell, midnight_counts: bool = False) -> str | None:
    """Return a date or a moment as files hold it, not yet checked, or None for any other cell.

    Many programs write a bare date as its midnight, so that is a time only if `midnight_counts`.
    """
    if isinstance(cell, str):
        return tidy(cell) if dates.has_date(cell) else None
    if not isinstance(cell, datetime.datetime):
        return cell.isoformat() if isinstance(cell, datetime.date) else None
    if cell < FIRST_TRUE_DATE:
        return None
    seconds = round(cell.hour * HOUR + cell.minute * MINUTE + cell.second + cell.microsecond / 1e6)
    if seconds or midnight_counts:
        return Time.of(cell.date(), seconds)
    return cell.date().isoformat()


def as_formatted(moment: datetime.datetime, style: str | None) -> Cell:
    """Return the moment, or just its date if it is a midnight whose cell's format shows no hour."""
    shows_an_hour = "h" in _NO_FIELDS.sub("", style or "").casefold()
    is_bare = moment >= FIRST_TRUE_DATE and moment.time() == datetime.time() and not shows_an_hour
    return moment.date() if is_bare else moment
