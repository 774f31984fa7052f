"""The workbook's sheet for whoever is in charge."""

from opij1di_solver.analysis.report import report_tables, summary
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.formats.outputs.book import BOXED, HEADING, MUTED, Book, width_for, write_cell, write_row
from opij1di_solver.formats.sheets.sheet import MOST_COLUMNS
from opij1di_solver.text.language import tr

_TITLE_POINTS = 13
_WIDEST_COLUMN = 34
"""In characters. Longer texts wrap."""


def add_report(book: Book, timetable: Timetable) -> None:
    """Add the report's tables, one under the other. Loads are numbers, so that they can be charted."""
    sheet = book.add_worksheet(tr("Report"))
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    title = book.add_format({"bold": True, "font_size": _TITLE_POINTS})
    heading = book.add_format(HEADING)
    plain = book.add_format({**BOXED, "text_wrap": True})
    share = book.add_format({**BOXED, "num_format": "0%"})
    muted = book.add_format(MUTED)
    texts: dict[int, list[str]] = {}
    write_cell(sheet, 0, 0, summary(timetable), muted)
    line = 2
    for table in report_tables(timetable):
        write_cell(sheet, line, 0, table.title, title)
        if table.remark:
            line += 1
            write_cell(sheet, line, 0, table.remark, muted)
        if table.headings:
            line += 1
            write_row(sheet, line, table.headings[:MOST_COLUMNS], heading)
        for row in table.rows:
            line += 1
            for column, cell in enumerate(row[:MOST_COLUMNS]):
                if isinstance(cell, float):
                    sheet.write_number(line, column, cell, share)
                else:
                    write_cell(sheet, line, column, tr("closed") if cell is None else cell, plain)
                own = texts.setdefault(column, [])
                own += [table.headings[column], cell if isinstance(cell, str) else ""]
        line += 2
    for column, own in texts.items():
        sheet.set_column(column, column, min(_WIDEST_COLUMN, width_for(own)))
