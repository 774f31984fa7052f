"""The rows of the Settings sheet by their keys, and JSON in the cells of a row."""

import json
from typing import NamedTuple

from opij1di_solver.formats.sheets.cells import as_exact_text
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr

_LONGEST_PIECE = 16_000
"""A cell holds 32,767 UTF-16 units, and a character may take two."""


class SettingsLine(NamedTuple):
    """A row of the sheet, with the cells that follow its key."""

    number: int
    values: list[Cell]


SettingsLines = dict[str, list[SettingsLine]]
"""For each key, the rows that have it."""


def row_place(number: int) -> str:
    return tr("row {n}", n=number)


def only_cell(lines: SettingsLines, key: str) -> Cell | None:
    """Return the value of a setting that has only one, or None."""
    return lines[key][0].values[0] if lines[key] else None


def only_text(lines: SettingsLines, key: str) -> str | None:
    cell = only_cell(lines, key)
    return None if cell is None else as_exact_text(cell)


def as_cells(value: object) -> list[str]:
    """Return a value as JSON in as many cells as it needs, for what is not meant to be edited there."""
    text = json.dumps(value, ensure_ascii=False, default=dict)
    return [text[start : start + _LONGEST_PIECE] for start in range(0, len(text), _LONGEST_PIECE)]


def from_cells(line: SettingsLine) -> object:
    with located(row_place(line.number)):
        try:
            return json.loads("".join(map(as_exact_text, line.values)))
        except (ValueError, RecursionError):
            raise InputError(tr("this row is damaged; undo the change to it, or delete it")) from None
