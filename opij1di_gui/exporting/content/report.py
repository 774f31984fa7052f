"""The report for whoever is in charge, as tables that fit across a page."""

import math
from collections.abc import Iterator

from opij1di_gui.exporting.content.printed_plan import PrintedPlan
from opij1di_gui.exporting.layout.blocks import TableEntry
from opij1di_gui.exporting.layout.tables import PageTable
from opij1di_solver.analysis.report import ReportCell, ReportTable, report_tables
from opij1di_solver.text.language import number, tr

_MOST_COLUMNS = 10
"""Besides the first, which each part of a wider table repeats."""
_NEARLY_FULL = 0.9


def tables(plan: PrintedPlan) -> list[PageTable]:
    return [part for table in report_tables(plan.timetable) for part in _parts(table)]


def _parts(table: ReportTable) -> Iterator[PageTable]:
    """Yield a table whole or, if it has many columns, in even parts. Only the first has the title."""
    others = max(1, len(table.headings) - 1)
    width = math.ceil(others / math.ceil(others / _MOST_COLUMNS))
    for start in range(1, others + 1, width):
        columns = slice(start, start + width)
        title, remark = (table.title, table.remark) if start == 1 else ("", "")
        rows = [list(map(_entry, [row[0], *row[columns]])) for row in table.rows]
        yield PageTable(title, remark, [*table.headings[:1], *table.headings[columns]], rows)


def _entry(cell: ReportCell) -> TableEntry:
    if cell is None:
        return TableEntry(tr("closed"), muted=True)
    if isinstance(cell, float):
        return TableEntry(f"{cell:.0%}", changed=cell >= _NEARLY_FULL, muted=not cell)
    return TableEntry(cell if isinstance(cell, str) else number(cell))
