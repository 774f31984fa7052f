"""The students' names, from a text file or a spreadsheet with one to a row."""

import re
from pathlib import Path

from opij1di_solver import InputError
from opij1di_solver.formats.disk import read_bytes
from opij1di_solver.formats.lists.delimited import split
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.decoding import decode
from opij1di_solver.formats.sheets.sheet import Row
from opij1di_solver.formats.sheets.workbooks import is_workbook, read_sheets
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr

_NAME_HEADING = re.compile(
    r"((student|full|first|last|given|family|middle)[ _]?)?names?|surname|students?"
    r"|ф\.? ?и\.? ?о\.?( студента)?|фамилия|имя|отчество|фамилия,? имя(,? отчество)?|студенты?",
    re.IGNORECASE,
)
_ROWS_THAT_MAY_BE_HEADINGS = 5
_NO_PART_OF_A_NAME = re.compile(r".*@.*|[\d\W]*")
"""An address, or a number."""


def read_roster(path: Path) -> list[str]:
    """Return the names: the columns headed as names, joined, or else all but numbers and addresses."""
    with located(str(path)):
        rows = _rows(read_bytes(path))
        columns, rows = _below_the_headings(rows)
        names = [_name(row, columns) for row in rows]
        if not any(names):
            raise InputError(tr("there are no names in this file; give one student to a row"))
    return [name for name in names if name]


def _rows(content: bytes) -> list[Row]:
    if not is_workbook(content):
        return split(decode(content, None, [])).rows
    return next((sheet.rows for sheet in read_sheets(content) if sheet.rows and not sheet.hidden), [])


def _below_the_headings(rows: list[Row]) -> tuple[list[int], list[Row]]:
    """Return any columns that are headed as names, and the students' rows. A title may come first."""
    for position, row in enumerate(rows[:_ROWS_THAT_MAY_BE_HEADINGS], 1):
        if columns := [column for column, cell in row.cells.items() if _NAME_HEADING.fullmatch(shown(cell))]:
            return columns, rows[position:]
    return [], rows


def _name(row: Row, columns: list[int]) -> str:
    if columns:
        parts = [shown(row.cells[column]) for column in columns if column in row.cells]
    else:
        parts = [text for text in map(shown, row.cells.values()) if not _NO_PART_OF_A_NAME.fullmatch(text)]
    # A class may be listed by its numbers alone.
    if not (parts or columns):
        parts = [shown(cell) for cell in row.cells.values()]
    return " ".join(" ".join(parts).split())
