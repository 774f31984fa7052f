"""The sheets of an xlsx or xls workbook, with error cells kept apart from empty ones."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import iterparse

from opij1di_solver import limits
from opij1di_solver.formats.sheets.sheet import UNCALCULATED, Broken, Cell, Padded, Sheet
from opij1di_solver.text.errors import InputError

WORKBOOK_KINDS = (".xlsx", ".xlsm", ".xls", ".ods")
_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LAST_ROW = 1_048_576
_ESCAPE = re.compile("_x(00[01][0-9A-Fa-f]|005[Ff]|FFF[EF])_")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


def read_sheets(content: bytes) -> list[Sheet]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # About styles and extensions.
            return _xls(content) if content.startswith(_COMPOUND) else _zipped(content)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # The libraries raise whatever a damaged file happens to cause.
        raise InputError("this workbook is damaged, or protected by a password") from error


def _zipped(content: bytes) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise InputError(
                f"the workbook unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES // 2**20:,} MB"
            )
        if "content.xml" in archive.namelist():
            from opij1di_solver.formats.sheets.ods import read_ods

            return read_ods(archive.open("content.xml"))
    return _xlsx(content)


def _xlsx(content: bytes) -> list[Sheet]:
    from openpyxl import load_workbook
    from openpyxl.cell.read_only import EMPTY_CELL
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.xml.constants import SHARED_STRINGS

    def stored(sheet: Any) -> Iterator[tuple[int, list[Any]]]:
        sheet.reset_dimensions()  # Else every row is padded out to the furthest stray cell.
        for number, row in enumerate(sheet.iter_rows(), 1):
            if number > _LAST_ROW:
                raise InputError(
                    f"sheet {sheet.title} has a row past {_LAST_ROW:,}, the last that a workbook has"
                )
            if row:
                yield number, [cell for cell in row if cell is not EMPTY_CELL]

    def rows(sheet: Any) -> Iterator[tuple[int, list[tuple[int, Cell | None]]]]:
        formulas = None
        for number, cells in stored(sheet):
            row = []
            for cell in cells:
                value = _xlsx_value(cell)
                if value is None and cell.data_type == "n":  # Blank, or a formula that was never calculated.
                    if formulas is None:
                        twin = load_workbook(io.BytesIO(content), read_only=True)[sheet.title]
                        formulas = {
                            (each.row, each.column)
                            for _, line in stored(twin)
                            for each in line
                            if each.data_type == "f"
                        }
                    value = UNCALCULATED if (cell.row, cell.column) in formulas else None
                row.append((cell.column - 1, value))
            yield number, row

    def read_strings() -> None:
        """openpyxl's own deletes "x005F_" wherever it stands, after which no escape can be undone rightly."""
        if (part := reader.package.find(SHARED_STRINGS)) is not None:
            for _, node in iterparse(reader.archive.open(part.PartName[1:])):
                if node.tag.endswith("}si"):
                    runs = [*node.iterfind("{*}t"), *node.iterfind("{*}r/{*}t")]
                    reader.shared_strings.append("".join(run.text or "" for run in runs))
                    node.clear()

    reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=True)
    reader.read_strings = read_strings
    reader.read()
    book = reader.wb
    return [Sheet.of(sheet.title, rows(sheet), sheet.sheet_state != "visible") for sheet in book.worksheets]


def _xlsx_value(cell: Any) -> Cell | None:
    value: Cell | None = cell.value
    if cell.data_type == "e":
        return Broken(str(value))
    if isinstance(value, str):
        return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
    return _padded(value, cell.number_format) if isinstance(value, int | float) else value


def _padded(number: float, style: str | None) -> Cell:
    if style and re.fullmatch("00+", style) and number >= 0 and float(number).is_integer():
        return Padded(str(int(number)).zfill(len(style)))
    return number


def _check_sector_chains(content: bytes) -> None:
    """xlrd follows a looped chain of short sectors until memory runs out."""
    from xlrd.compdoc import CompDoc, CompDocError

    document = CompDoc(content, logfile=io.StringIO())
    for entry in document.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < document.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise CompDocError("a chain of sectors loops")
                seen.add(sector)
                sector = document.SSAT[sector]


def _xls(content: bytes) -> list[Sheet]:
    import xlrd

    _check_sector_chains(content)
    book = xlrd.open_workbook(
        file_contents=content, ragged_rows=True, formatting_info=True, logfile=io.StringIO()
    )

    def value(cell: Any) -> Cell | None:
        found: Cell = cell.value
        match cell.ctype:
            case xlrd.XL_CELL_ERROR:
                found = Broken(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
            case xlrd.XL_CELL_BOOLEAN:
                found = bool(cell.value)
            case xlrd.XL_CELL_DATE:
                found = xlrd.xldate_as_datetime(cell.value, book.datemode if cell.value >= 7 else 0)
            case xlrd.XL_CELL_NUMBER:
                style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
                found = _padded(cell.value, style and style.format_str)
        return found

    return [
        Sheet.of(
            sheet.name,
            ((number, enumerate(map(value, row))) for number, row in enumerate(sheet.get_rows(), 1)),
            bool(sheet.visibility),
        )
        for sheet in book.sheets()
    ]
