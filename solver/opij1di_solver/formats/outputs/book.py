"""Writing the sheets and cells of an xlsx workbook, over XlsxWriter."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from opij1di_solver.formats.codecs import Written
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import quoted

Book: TypeAlias = Any
Worksheet: TypeAlias = Any
Style: TypeAlias = Any
"""XlsxWriter's workbook, worksheet and format, for which it has no types."""

BOXED = {"border": 1, "border_color": "#B8BEC8", "valign": "vcenter", "align": "center"}
HEADING = {**BOXED, "bold": True, "bg_color": "#EEF1F5"}
MUTED = {"font_color": "#667085"}

_LONGEST_CELL = 32_767
# Widths are in characters.
_NARROWEST_COLUMN = 8
_WIDEST_COLUMN = 60
_PADDING = 3
_WIDEST_PAPER = 170


def add_table(book: Book, name: str, headings: Sequence[str], widths: Sequence[int]) -> Worksheet:
    """Add a sheet whose headings and first column stay in sight and are printed on every page."""
    sheet = book.add_worksheet(name)
    for column, (heading, width) in enumerate(zip(headings, widths, strict=True)):
        sheet.set_column(column, column, max(width, width_for([heading])))
    write_row(sheet, 0, headings, book.add_format(HEADING))
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    sheet.repeat_columns(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1 + sum(widths) // _WIDEST_PAPER, 0)
    return sheet


def width_for(texts: Iterable[str]) -> int:
    """Return the width of a column that shows these texts."""
    longest = max(map(len, texts), default=0)
    width = longest + longest // 8 + _PADDING  # The unit is a digit, and letters are a little wider.
    return min(_WIDEST_COLUMN, max(_NARROWEST_COLUMN, width))


def write_row(sheet: Worksheet, line: int, values: Iterable[Written], style: Style, start: int = 0) -> None:
    for column, value in enumerate(values, start):
        write_cell(sheet, line, column, value, style)


def write_cell(sheet: Worksheet, line: int, column: int, value: Written, style: Style) -> None:
    """Write one cell. Text stays text: XlsxWriter's own `write` would make a formula of "=1+1"."""
    if value is None:
        sheet.write_blank(line, column, None, style)
    elif not isinstance(value, str):
        sheet.write_number(line, column, value, style)
    elif len(value) > _LONGEST_CELL:
        message = tr("{value} is longer than the {most} characters that a cell holds")
        raise InputError(message.format(value=quoted(value), most=number(_LONGEST_CELL)))
    elif value.startswith("<r>") and value.endswith("</r>"):
        # XlsxWriter 3.2 takes this for its own markup, unless it comes in pieces.
        styles = [style] if style else []
        sheet.write_rich_string(line, column, value[0], value[1], value[2:], *styles)
    else:
        sheet.write_string(line, column, value, style)
