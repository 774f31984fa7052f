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
from opij1di_solver.formats.sheets.sheet import UNCALCULATED, Broken, Cell, Padded, Sheet
from opij1di_solver.text.errors import InputError

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_COLUMNS = 16_384


def read_ods(content: IO[bytes]) -> list[Sheet]:
    events = iterparse(content, ("start", "end"))

    def rows() -> Iterator[tuple[int, list[tuple[int, Cell | None]]]]:
        number = 1
        for event, element in events:
            if event == "end" and element.tag == _TABLE + "table":
                return
            if event == "end" and element.tag == _TABLE + "table-row":
                cells, repeats = list(_cells(element)), int(element.get(_TABLE + "number-rows-repeated", 1))
                if cells:
                    limits.check_job_count(repeats)
                    yield from ((number + repeat, cells) for repeat in range(repeats))
                number += repeats
                element.clear()

    sheets, hiding = [], set()
    for event, element in events:
        if event == "start" and element.tag == _TABLE + "table":
            hidden = element.get(_TABLE + "style-name") in hiding
            sheets.append(Sheet.of(element.get(_TABLE + "name", ""), rows(), hidden))
        elif event == "end" and any(child.get(_TABLE + "display") == "false" for child in element):
            hiding.add(element.get(_STYLE + "name", ""))
    return sheets


def _cells(row: Element) -> Iterator[tuple[int, Cell | None]]:
    column = 0
    for cell in row:
        value, repeats = _value(cell), int(cell.get(_TABLE + "number-columns-repeated", 1))
        if value != "":
            if column + repeats > _COLUMNS:
                raise InputError(f"a row has more than {_COLUMNS:,} columns")
            yield from ((column + repeat, value) for repeat in range(repeats))
        column += repeats


def _value(cell: Element) -> Cell:
    paragraphs, kind = cell.findall(_TEXT + "p"), cell.get(_OFFICE + "value-type")
    text = "\n".join(map(_text, paragraphs))
    if cell.get(_CALC + "value-type") == "error":
        return Broken(text)
    if kind in ("float", "percentage", "currency"):
        return Padded(text) if re.fullmatch(r"0\d+", text) else float(cell.attrib[_OFFICE + "value"])
    if kind == "date":
        return datetime.datetime.fromisoformat(cell.attrib[_OFFICE + "date-value"]).replace(tzinfo=None)
    if kind == "time" and (found := _DURATION.fullmatch(cell.attrib[_OFFICE + "time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
        return datetime.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if kind is None and not paragraphs and _TABLE + "formula" in cell.attrib:
        return UNCALCULATED
    return text or cell.get(_OFFICE + "string-value", "")


def _text(element: Element) -> str:
    if element.tag == _TEXT + "s":
        return " " * min(1_000, int(element.get(_TEXT + "c", 1)))
    own = {_TEXT + "tab": "\t", _TEXT + "line-break": "\n"}.get(element.tag, element.text or "")
    return own + "".join(_text(child) + (child.tail or "") for child in element)
