"""The sheets of an OpenDocument spreadsheet.

This is read here because calamine takes an error cell for an empty one, and fills in every cell
up to a stray one, while odfpy holds the whole document in memory.
"""

import datetime
import re
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from opij1di_solver import limits
from opij1di_solver.formats.sheets.cells import as_formatted
from opij1di_solver.formats.sheets.sheet import MOST_COLUMNS, UNCALCULATED, Broken, Cell, Merge, Padded, Sheet
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ERROR = re.compile(r"#[^\W\d][\w/]*[!?]?|\w+: ?5\d\d")
"""Such as #N/A, #ДЕЛ/0! or Err:502, in any language."""
_MOST_SPACES = 1_000
_WHITE_SPACE = {_TEXT + "tab": "\t", _TEXT + "line-break": "\n"}

_Cells = list[tuple[int, Cell | None]]


def read_ods(content: IO[bytes]) -> list[Sheet]:
    """Read the sheets of a document's content.xml, as a stream."""
    events = iterparse(content, ("start", "end"))
    sheets = []
    hiding_styles = set()
    for event, element in events:
        if event == "start" and element.tag == _TABLE + "table":
            hidden = element.get(_TABLE + "style-name") in hiding_styles
            merges: list[Merge] = []
            sheet = Sheet.of(element.get(_TABLE + "name", ""), _rows(events, merges), hidden)
            sheets.append(sheet.with_merges(merges))
        elif event == "end" and any(child.get(_TABLE + "display") == "false" for child in element):
            hiding_styles.add(element.get(_STYLE + "name", ""))
    return sheets


def _rows(events: Iterator[tuple[str, Element]], merges: list[Merge]) -> Iterator[tuple[int, _Cells]]:
    """Yield the numbered rows of the table that has just begun. The file stores equal rows and cells once.

    Its merges are added to `merges`.
    """
    row_number = 1
    for event, element in events:
        if event == "end" and element.tag == _TABLE + "table":
            return
        if event == "end" and element.tag == _TABLE + "table-row":
            cells = _cells(element, row_number, merges)
            repeats = int(element.get(_TABLE + "number-rows-repeated", 1))
            if cells:
                limits.check_job_count(repeats)
                yield from ((row_number + repeat, cells) for repeat in range(repeats))
            row_number += repeats
            element.clear()


def _cells(row: Element, row_number: int, merges: list[Merge]) -> _Cells:
    cells: _Cells = []
    column = 0
    for cell in row:
        value = "" if cell.tag == _TABLE + "covered-table-cell" else _value(cell)
        repeats = int(cell.get(_TABLE + "number-columns-repeated", 1))
        if value != "":
            if column + repeats > MOST_COLUMNS:
                raise InputError(tr("a row has more than {n} columns", n=number(MOST_COLUMNS)))
            cells += [(column + repeat, value) for repeat in range(repeats)]
            height = int(cell.get(_TABLE + "number-rows-spanned", 1))
            width = int(cell.get(_TABLE + "number-columns-spanned", 1))
            if height > 1 or width > 1:
                bottom = row_number + height - 1
                merges += [
                    Merge(row_number, bottom, at, at + width - 1) for at in range(column, column + repeats)
                ]
        column += repeats
    return cells


def _value(cell: Element) -> Cell:
    paragraphs = cell.findall(_TEXT + "p")
    kind = cell.get(_OFFICE + "value-type")
    text = "\n".join(map(_text, paragraphs))
    if cell.get(_CALC + "value-type") == "error":
        return Broken(text)
    if _TABLE + "formula" in cell.attrib and (fault := _fault_of_formula(cell, text)):
        return fault
    if kind == "boolean" and _OFFICE + "boolean-value" in cell.attrib:
        return cell.attrib[_OFFICE + "boolean-value"].casefold() in ("true", "1")
    if kind in ("float", "percentage", "currency"):
        return Padded(text) if re.fullmatch(r"0\d+", text) else float(cell.attrib[_OFFICE + "value"])
    if kind == "date":
        moment = datetime.datetime.fromisoformat(cell.attrib[_OFFICE + "date-value"]).replace(tzinfo=None)
        return moment if ":" in text else as_formatted(moment, None)
    if kind == "time" and (found := _DURATION.fullmatch(cell.attrib[_OFFICE + "time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
        return datetime.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    return text or cell.get(_OFFICE + "string-value", "")


def _fault_of_formula(cell: Element, text: str) -> Broken | None:
    """Return a formula's error, if any. Only LibreOffice marks one: others store 0, and show the error."""
    kind = cell.get(_OFFICE + "value-type")
    if kind != "string" and _ERROR.fullmatch(text):
        return Broken(text)
    shows_nothing = cell.find(_TEXT + "p") is None
    is_placeholder = kind is None or cell.get(_OFFICE + "value") in ("0", "0.0")
    return UNCALCULATED if shows_nothing and is_placeholder else None


def _text(element: Element) -> str:
    if element.tag == _TEXT + "s":
        return " " * min(_MOST_SPACES, int(element.get(_TEXT + "c", 1)))
    own = _WHITE_SPACE.get(element.tag, element.text or "")
    return own + "".join(_text(child) + (child.tail or "") for child in element)
