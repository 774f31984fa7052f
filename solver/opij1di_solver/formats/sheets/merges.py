"""Merged cells show their first cell. What the others held before they were merged may still be stored."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from operator import attrgetter

from opij1di_solver.formats.sheets.sheet import Merge, Row, Sheet

_NUMBER = attrgetter("number")


def with_merges(sheet: Sheet, merges: Sequence[Merge]) -> Sheet:
    """The sheet with nothing under its merges. The work goes by the cells in use, not by a merge's area."""
    if not merges:
        return sheet
    by_column: dict[int, list[Row]] = defaultdict(list)
    for row in sheet.rows:
        for column in row.cells:
            by_column[column].append(row)
    columns = sorted(by_column)
    for merge in merges:
        for column in columns[bisect_left(columns, merge.left) : bisect_right(columns, merge.right)]:
            rows = by_column[column]
            top = merge.top + 1 if column == merge.left else merge.top
            for row in rows[
                bisect_left(rows, top, key=_NUMBER) : bisect_right(rows, merge.bottom, key=_NUMBER)
            ]:
                row.cells.pop(column, None)
    return Sheet(sheet.name, [row for row in sheet.rows if row.cells], sheet.hidden, tuple(merges))
