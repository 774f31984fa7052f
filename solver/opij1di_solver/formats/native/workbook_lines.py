"""The rows of the Settings sheet, by their keys."""

from typing import NamedTuple

from opij1di_solver.formats.sheets.cells import as_exact_text
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.text.language import tr


class Line(NamedTuple):
    """A row of the sheet, with the cells that follow its key."""

    number: int
    values: list[Cell]


Lines = dict[str, list[Line]]
"""For each key, the rows that have it."""


def row_place(number: int) -> str:
    return tr("row {n}", n=number)


def only_cell(lines: Lines, key: str) -> Cell | None:
    """The value of a setting that has only one."""
    return lines[key][0].values[0] if lines[key] else None


def only_text(lines: Lines, key: str) -> str | None:
    cell = only_cell(lines, key)
    return None if cell is None else as_exact_text(cell)
