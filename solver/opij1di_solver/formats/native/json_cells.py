"""JSON in the cells of one row of the Settings sheet, for what is not meant to be edited there."""

import json

from opij1di_solver.formats.native.workbook_lines import Line, row_place
from opij1di_solver.formats.sheets.cells import as_exact_text
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr

_LONGEST_PIECE = 16_000
"""A cell holds 32,767 UTF-16 units, and a character may take two."""


def as_cells(value: object) -> list[str]:
    text = json.dumps(value, ensure_ascii=False, default=dict)
    return [text[start : start + _LONGEST_PIECE] for start in range(0, len(text), _LONGEST_PIECE)]


def from_cells(line: Line) -> object:
    with located(row_place(line.number)):
        try:
            return json.loads("".join(map(as_exact_text, line.values)))
        except (ValueError, RecursionError):
            raise InputError(tr("this row is damaged; undo the change to it, or delete it")) from None
