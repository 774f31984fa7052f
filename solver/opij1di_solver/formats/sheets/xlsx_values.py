"""What the cells of an xlsx workbook hold, given its shared texts, number formats and date system."""

import datetime
import re
from typing import NamedTuple
from xml.etree.ElementTree import Element, iterparse

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from opij1di_solver.formats.sheets.cells import DAYS_THAT_ARE_TIMES, as_formatted
from opij1di_solver.formats.sheets.package import Package
from opij1di_solver.formats.sheets.sheet import Broken, Cell, padded

YES = ("1", "true")
"""How XML says so."""

_ESCAPE = re.compile("_x(00[01][0-9A-Fa-f]|005[Ff]|FFF[EF])_")
"""How a character that XML cannot hold is written, and the underscore of a text that only looks like it."""
_EAST_ASIAN_DATES = dict.fromkeys((*range(27, 32), *range(34, 37), *range(50, 59)), "yyyy-mm-dd")
_BUILT_IN = {**BUILTIN_FORMATS, **_EAST_ASIAN_DATES, 32: "h:mm", 33: "h:mm:ss"}


class _Format(NamedTuple):
    code: str = "General"
    is_date: bool = False
    is_duration: bool = False


_GENERAL = _Format()


class XlsxValues:
    def __init__(self, package: Package, book: str, counts_from_1904: bool) -> None:
        texts = package.linked(book, "sharedStrings", "xl/sharedStrings.xml")
        styles = package.linked(book, "styles", "xl/styles.xml")
        self._texts = _shared_texts(package, texts) if texts else []
        self._formats = _formats(package.root(styles)) if styles else {}
        self._epoch = MAC_EPOCH if counts_from_1904 else WINDOWS_EPOCH

    def of(self, cell: Element, stored: str | None) -> Cell | None:
        """Return a cell's value. `stored` is the text of its value element."""
        kind = cell.get("t", "n")
        if kind == "inlineStr" and (inline := cell.find("{*}is")) is not None:
            return _text(inline)
        if not stored:
            return None
        if kind == "s":
            return self._texts[int(stored)]
        if kind == "b":
            return stored.strip() in YES
        if kind == "e":
            return Broken(stored)
        style = self._formats.get(cell.get("s", "0"), _GENERAL)
        if kind == "n":
            return self._number(stored, style)
        if kind == "d":
            return self._written_date(stored, style)
        return _unescaped(stored)

    def _number(self, stored: str, style: _Format) -> Cell:
        try:
            value = int(stored) if stored.lstrip("-").isdecimal() else float(stored)
        except ValueError:  # Some programs do not mark a text as one.
            return stored
        if not style.is_date:
            return padded(value, style.code)
        # A time must stay in the first days of 1900, also in a book that counts from 1904.
        epoch = WINDOWS_EPOCH if value < DAYS_THAT_ARE_TIMES else self._epoch
        try:
            moment: Cell = from_excel(value, epoch, timedelta=style.is_duration)
        except (OverflowError, ValueError):
            return Broken("#VALUE!")
        return as_formatted(moment, style.code) if isinstance(moment, datetime.datetime) else moment

    def _written_date(self, stored: str, style: _Format) -> Cell:
        """Read a date that is spelt out, as Strict Open XML has it."""
        try:
            moment: Cell = from_ISO8601(stored)
        except ValueError:
            return stored
        if not isinstance(moment, datetime.datetime):
            return moment
        since = moment - self._epoch
        if self._epoch == MAC_EPOCH and 0 <= since.days < DAYS_THAT_ARE_TIMES:
            return datetime.timedelta(seconds=since.total_seconds())
        return as_formatted(moment, style.code)


def _shared_texts(package: Package, part: str) -> list[str]:
    texts = []
    for _, node in iterparse(package.open(part)):
        if node.tag.endswith("}si"):
            texts.append(_text(node))
            node.clear()
    return texts


def _text(node: Element) -> str:
    """Return a string item's text, plain or in runs, without the phonetic guide that Japanese carries."""
    runs = []
    for child in node:
        if child.tag.endswith("}t"):
            runs.append(child.text or "")
        elif child.tag.endswith("}r"):
            runs.append(child.findtext("{*}t", ""))
    return _unescaped("".join(runs))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)


def _formats(styles: Element) -> dict[str, _Format]:
    """Return the number formats by a cell's style. Fonts, fills and borders are not read, so may be odd."""
    codes = {str(key): code for key, code in _BUILT_IN.items()}
    for own in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[own.get("numFmtId", "")] = own.get("formatCode", "")
    formats = {
        key: _Format(code, is_date_format(code), is_timedelta_format(code)) for key, code in codes.items()
    }
    used = styles.iterfind("{*}cellXfs/{*}xf")
    return {str(at): formats.get(style.get("numFmtId", "0"), _GENERAL) for at, style in enumerate(used)}
