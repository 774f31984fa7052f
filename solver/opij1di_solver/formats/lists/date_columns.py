"""Columns that are notes in a plan without dates, and rules in a plan with them."""

import re
from collections.abc import Sequence
from datetime import date

from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.time.date_spellings import numbered_date, weekday_named
from opij1di_solver.time.splitting import choices, taken_apart

_BEFORE_MORE_WORDS = re.compile(r"^([a-z]{3,})\.? .*", re.IGNORECASE)
"""Two letters are no weekday there: "Do not know" is not about Donnerstag."""


def heads_days(heading: Cell, cells: Sequence[Cell]) -> bool:
    """Does this column say on which dates each can come?"""
    rest = vocabulary.AROUND_DAYS.taken_from(shown(heading))
    if not rest or vocabulary.DAYS.taken_from(rest):
        return False
    return are_days(cells)


def are_days(cells: Sequence[Cell]) -> bool:
    """Are most of the cells dates, weekdays or "either"?"""
    return _most(cells, [cell for cell in cells if _names_days(shown(cell))])


def heads_any_date(heading: Cell) -> bool:
    """Is the heading a bare "Date", which may as well say when the row was written?"""
    return vocabulary.ANY_DATE.spell(shown(heading))


def heads_arrival_dates(heading: Cell, cells: list[Cell]) -> bool:
    """Does a column say when each sample is received, before which nothing can be done with it?"""
    if not vocabulary.RECEIVED.spell(vocabulary.AROUND_RECEIVED.taken_from(shown(heading))):
        return False
    return are_dates(cells) or _most(
        cells, [cell for cell in cells if numbered_date(shown(cell), date.today())]
    )


def are_dates(cells: Sequence[Cell]) -> bool:
    """Do most of the cells have a date?"""
    return _most(cells, [cell for cell in cells if has_a_date(shown(cell))])


def has_a_date(text: str) -> bool:
    return any(part.date for part in taken_apart(text, date.today()))


def _names_days(text: str) -> bool:
    if numbered_date(text, date.today()):
        return True
    found = choices(text, date.today())
    # "Tue 2nd" cannot be read, but is better refused than taken for a note.
    has_a_weekday = any(weekday_named(_BEFORE_MORE_WORDS.sub(r"\1", each)) is not None for each in found)
    return text.rstrip(";") in vocabulary.ANY_TIME or has_a_weekday or any(map(has_a_date, found))


def _most(cells: Sequence[Cell], some: list[Cell]) -> bool:
    return bool(some) and len(some) >= len(cells) / 2
