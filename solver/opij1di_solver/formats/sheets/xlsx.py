"""The sheets of an xlsx workbook."""

import datetime
import io
import re
from collections.abc import Iterator
from functools import cache, partial
from typing import Any
from xml.etree.ElementTree import iterparse

from openpyxl import load_workbook
from openpyxl.cell.read_only import EMPTY_CELL
from openpyxl.reader.excel import ExcelReader
from openpyxl.xml.constants import SHARED_STRINGS

from opij1di_solver.formats.sheets.date_cells import as_formatted
from opij1di_solver.formats.sheets.sheet import MOST_ROWS, UNCALCULATED, Broken, Cell, Sheet, padded
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr

_ESCAPE = re.compile("_x(00[01][0-9A-Fa-f]|005[Ff]|FFF[EF])_")
"""How a character that XML cannot hold is written, and the underscore of a text that only looks like it."""

# openpyxl's types of cell.
_NUMBER = "n"
_FORMULA = "f"
_ERROR = "e"


def read_xlsx(content: bytes) -> list[Sheet]:
    reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=True)
    reader.read_strings = partial(_read_strings, reader)
    reader.read()
    return [
        Sheet.of(sheet.title, _rows(sheet, content), hidden=sheet.sheet_state != "visible")
        for sheet in reader.wb.worksheets
    ]


def _read_strings(reader: Any) -> None:
    """openpyxl's own deletes "x005F_" wherever it stands, after which no escape can be undone rightly."""
    part = reader.package.find(SHARED_STRINGS)
    if part is None:
        return
    for _, node in iterparse(reader.archive.open(part.PartName.removeprefix("/"))):
        if node.tag.endswith("}si"):
            runs = [*node.iterfind("{*}t"), *node.iterfind("{*}r/{*}t")]
            reader.shared_strings.append("".join(run.text or "" for run in runs))
            node.clear()


def _rows(sheet: Any, content: bytes) -> Iterator[tuple[int, list[tuple[int, Cell | None]]]]:
    formulas = cache(partial(_formulas, content, sheet.title))
    for row_number, cells in _stored_rows(sheet):
        row = []
        for cell in cells:
            value = _value(cell)
            # A formula that was never calculated looks like a blank, until the file is read a second time.
            if value is None and cell.data_type == _NUMBER and (cell.row, cell.column) in formulas():
                value = UNCALCULATED
            row.append((cell.column - 1, value))
        yield row_number, row


def _formulas(content: bytes, title: str) -> set[tuple[int, int]]:
    """The row and the column of each formula of a sheet."""
    sheet = load_workbook(io.BytesIO(content), read_only=True)[title]
    cells = (cell for _, row in _stored_rows(sheet) for cell in row)
    return {(cell.row, cell.column) for cell in cells if cell.data_type == _FORMULA}


def _stored_rows(sheet: Any) -> Iterator[tuple[int, list[Any]]]:
    sheet.reset_dimensions()  # Else every row is padded out to the furthest stray cell.
    for row_number, row in enumerate(sheet.iter_rows(), 1):
        if row_number > MOST_ROWS:
            raise InputError(
                tr(
                    "sheet {name} has a row past {n}, the last that a workbook has",
                    name=sheet.title,
                    n=number(MOST_ROWS),
                )
            )
        if row:
            yield row_number, [cell for cell in row if cell is not EMPTY_CELL]


def _value(cell: Any) -> Cell | None:
    value: Cell | None = cell.value
    if cell.data_type == _ERROR:
        return Broken(str(value))
    if isinstance(value, str):
        return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
    if isinstance(value, datetime.datetime):
        return as_formatted(value, cell.number_format)
    return padded(value, cell.number_format) if isinstance(value, int | float) else value
