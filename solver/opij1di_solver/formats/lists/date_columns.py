"""Columns that are notes in a plan without dates, and rules in a plan with them."""

from collections.abc import Sequence
from datetime import date

from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.formats.lists.date_lists import (
    in_english,
    means_any,
    named_weekday,
    numbered_date,
    pieces,
)
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.model.time.guessing import taken_apart


def heads_days(heading: Cell, cells: Sequence[Cell]) -> bool:
    """Does this column say on which dates each can come?"""
    rest = vocabulary.AROUND_DAYS.taken_from(shown(heading))
    if not rest or vocabulary.DAYS.taken_from(rest):
        return False
    return are_days(cells)


def are_days(cells: Sequence[Cell]) -> bool:
    """Are most of them dates, weekdays or "either"?"""
    return _most(cells, [cell for cell in cells if _names_days(shown(cell))])


def heads_any_date(heading: Cell) -> bool:
    """A bare "Date" may as well say when the row was written."""
    return vocabulary.ANY_DATE.spell(shown(heading))


def heads_arrival_dates(heading: Cell, cells: list[Cell]) -> bool:
    """In a list of working days, nothing can be done with a sample before it is received."""
    if not vocabulary.RECEIVED.spell(vocabulary.AROUND_RECEIVED.taken_from(shown(heading))):
        return False
    return are_dates(cells) or _most(
        cells, [cell for cell in cells if numbered_date(shown(cell), date.today())]
    )


def are_dates(cells: Sequence[Cell]) -> bool:
    """Are most of them?"""
    return _most(cells, [cell for cell in cells if has_a_date(shown(cell))])


def has_a_date(text: str) -> bool:
    return any(part.date for part in taken_apart(in_english(text, date.today()), date.today()))


def _names_days(text: str) -> bool:
    if numbered_date(text, date.today()):
        return True
    found = pieces(text, date.today(), in_words=True)
    # "Tue 2nd" cannot be read, but is better refused than taken for a note.
    has_a_weekday = any(named_weekday(each.partition(" ")[0]) is not None for each in found)
    return means_any(text) or has_a_weekday or any(map(has_a_date, found))


def _most(cells: Sequence[Cell], some: list[Cell]) -> bool:
    return bool(some) and len(some) >= len(cells) / 2
