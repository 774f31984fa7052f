"""The sheets of an xls workbook, as Excel wrote them until 2007."""

import io
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc, CompDocError

from opij1di_solver.formats.sheets.cells import DAYS_THAT_ARE_TIMES, as_formatted
from opij1di_solver.formats.sheets.sheet import Broken, Cell, Merge, Sheet, padded


def _check_sector_chains(content: bytes) -> None:
    """Refuse a looped chain of short sectors, which xlrd would follow until memory runs out."""
    document = CompDoc(content, logfile=io.StringIO())
    for entry in document.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < document.min_size_std_stream:
            sector = entry.first_SID
            seen = set()
            while sector >= 0:
                if sector in seen:
                    raise CompDocError("a chain of sectors loops")
                seen.add(sector)
                sector = document.SSAT[sector]


def read_xls(content: bytes) -> list[Sheet]:
    _check_sector_chains(content)
    book = xlrd.open_workbook(
        file_contents=content, ragged_rows=True, formatting_info=True, logfile=io.StringIO()
    )

    def style_of(cell: Any) -> str | None:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return str(style.format_str) if style else None

    def value(cell: Any) -> Cell | None:
        found: Cell = cell.value
        match cell.ctype:
            case xlrd.XL_CELL_ERROR:
                found = Broken(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
            case xlrd.XL_CELL_BOOLEAN:
                found = bool(cell.value)
            case xlrd.XL_CELL_DATE:
                # A time must stay in the first days of 1900, also in a book that counts from 1904.
                is_time = cell.value < DAYS_THAT_ARE_TIMES
                moment = xlrd.xldate_as_datetime(cell.value, 0 if is_time else book.datemode)
                found = as_formatted(moment, style_of(cell))
            case xlrd.XL_CELL_NUMBER:
                found = padded(cell.value, style_of(cell))
        return found

    def read(sheet: Any) -> Sheet:
        rows = ((number, enumerate(map(value, row))) for number, row in enumerate(sheet.get_rows(), 1))
        # xlrd counts from 0, and gives each range's end as the first that is not in it.
        merges = [Merge(top + 1, bottom, left, end - 1) for top, bottom, left, end in sheet.merged_cells]
        return Sheet.of(sheet.name, rows, bool(sheet.visibility)).with_merges(merges)

    return [read(sheet) for sheet in book.sheets()]
