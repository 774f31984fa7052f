"""The sheets of an xlsx workbook.

This is read here because openpyxl refuses workbooks that Excel opens, over their styles, their parts' names
or their namespace, and gives merged cells only with the whole workbook in memory.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from openpyxl.utils.cell import column_index_from_string, range_boundaries

from opij1di_solver.formats.sheets.package import Package
from opij1di_solver.formats.sheets.sheet import MOST_COLUMNS, MOST_ROWS, UNCALCULATED, Cell, Merge, Sheet
from opij1di_solver.formats.sheets.xlsx_values import YES, XlsxValues
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr

_USUAL_BOOK = "xl/workbook.xml"
_ENGINE_THAT_SCRIPTS_NAME = "124519"

_Cells = list[tuple[int, Cell | None]]


def read_xlsx(archive: ZipFile) -> list[Sheet]:
    package = Package(archive)
    part = package.linked("", "officeDocument", _USUAL_BOOK) or _USUAL_BOOK
    book = package.root(part)
    links = package.links(part)
    values = XlsxValues(package, part, _settings(book, "workbookPr").get("date1904") in YES)
    sheets = []
    for entry in book.iterfind("{*}sheets/{*}sheet"):
        link = links.get(_link_id(entry))
        if link is None or link.kind != "worksheet":  # A chart, or macros.
            continue
        reader = _SheetReader(entry.get("name", ""), values)
        hidden = entry.get("state", "visible") != "visible"
        sheet = Sheet.of(reader.name, reader.rows(package.open(link.part)), hidden)
        sheet.rows.sort(key=lambda row: row.number)
        if _awaits_calculation(book):
            reader.mark_placeholders(sheet)
        sheets.append(sheet.with_merges(reader.merges))
    return sheets


def _settings(book: Element, tag: str) -> dict[str, str]:
    found = book.find("{*}" + tag)
    return {} if found is None else found.attrib


def _link_id(entry: Element) -> str:
    return next((value for name, value in entry.items() if name.endswith("}id")), "")


def _awaits_calculation(book: Element) -> bool:
    """Did a script that cannot calculate leave that to whichever program opens the workbook?"""
    settings = _settings(book, "calcPr")
    by_hand = settings.get("calcOnSave") == "0" and settings.get("calcId") == _ENGINE_THAT_SCRIPTS_NAME
    return by_hand or settings.get("fullCalcOnLoad") in YES


class _SheetReader:
    """One pass over a sheet. `merges` is complete once `rows` has run out."""

    def __init__(self, name: str, values: XlsxValues) -> None:
        self.name = name
        self.merges: list[Merge] = []
        self._values = values
        self._rows_with_zero: dict[int, set[int]] = defaultdict(set)
        self._calculated_columns: set[int] = set()

    def rows(self, content: IO[bytes]) -> Iterator[tuple[int, _Cells]]:
        row_number = 0
        for _, node in iterparse(content):
            # A form control's anchor has a "row" too, with only a number in it.
            if node.tag.endswith("}row") and (len(node) or not node.text):
                row_number = int(float(node.get("r", row_number + 1)))
                self._check_row(row_number)
                yield row_number, self._cells(node, row_number)
                node.clear()
            elif node.tag.endswith("}mergeCell"):
                self._add_merge(node.get("ref", ""))
                node.clear()

    def mark_placeholders(self, sheet: Sheet) -> None:
        """Mark each formula's 0 as uncalculated, unless some formula in its column has another result."""
        for column, numbers in self._rows_with_zero.items():
            if column not in self._calculated_columns:
                for at in numbers:
                    for row in sheet.rows_between(at, at):
                        row.cells[column] = UNCALCULATED

    def _check_row(self, row_number: int) -> None:
        if row_number > MOST_ROWS:
            message = tr("sheet {name} has a row past {n}, the last that a workbook has")
            raise InputError(message.format(name=self.name, n=number(MOST_ROWS)))

    def _cells(self, row: Element, row_number: int) -> _Cells:
        namespace = row.tag.removesuffix("row")
        cell_tag = namespace + "c"
        value_tag = namespace + "v"
        formula_tag = namespace + "f"
        cells = []
        column = -1
        for cell in row.findall(cell_tag):
            letters = cell.get("r", "").rstrip("0123456789")
            column = column_index_from_string(letters) - 1 if letters else column + 1
            stored = cell.findtext(value_tag)
            value = self._values.of(cell, stored)
            if cell.find(formula_tag) is not None:
                if stored in ("0", "0.0"):
                    self._rows_with_zero[column].add(row_number)
                elif value is not None:
                    self._calculated_columns.add(column)
                elif cell.get("t", "n") == "n":  # Else its result is an empty text.
                    value = UNCALCULATED
            cells.append((column, value))
        return cells

    def _add_merge(self, reference: str) -> None:
        """Note a merged range. A:A is a whole column, and 1:1 a whole row."""
        try:
            left, top, right, bottom = range_boundaries(reference)
        except ValueError:  # It names no cells, so it hides none.
            return
        if left or top:
            self.merges.append(
                Merge(top or 1, bottom or MOST_ROWS, (left or 1) - 1, (right or MOST_COLUMNS) - 1)
            )
