"""A list, such as a door's. It takes one page wherever that stays legible."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSizeF

from opij1di_gui.exporting.layout.blocks import Block, Stack, TableRow, TextRuler, height_of, paint_stacks
from opij1di_gui.exporting.layout.tables import ColumnWidths, PageTable, pieces, table_head
from opij1di_gui.exporting.paper import INCH, Page

_SIZES = (14, 12, 11, 10, 9, 8)
"""In points. The largest at which the list fits a page is taken."""
_SIZE_OVER_SEVERAL_PAGES = 9
_GUTTER = 0.2 * INCH
_MOST_ROWS_WRAPPED = 0.2


def fewest_pages(rows: int, area: QSizeF, ruler: TextRuler) -> int:
    """Return a lower bound on the pages of one table with so many rows."""

    def pages_at(size: float) -> int:
        room = area.height() - height_of(ruler.page_head("A", "", area.width())) - ruler.row_height(size)
        return math.ceil(rows * ruler.row_height(size) / (2 * room))

    smallest = pages_at(_SIZES[-1])
    return smallest if smallest <= 1 else pages_at(_SIZE_OVER_SEVERAL_PAGES)


def list_pages(tables: Sequence[PageTable], area: QSizeF, ruler: TextRuler) -> Iterator[Page]:
    """Yield the pages of a list with a table for each day. If those fit no page together, each begins one."""
    if stacks := _on_one_page(tables, area, ruler):
        yield partial(paint_stacks, stacks)
    elif len(tables) > 1:
        for table in tables:
            yield from list_pages([table], area, ruler)
    else:
        yield from _over_several_pages(tables[0], area, ruler)


def _on_one_page(tables: Sequence[PageTable], area: QSizeF, ruler: TextRuler) -> list[Stack] | None:
    """Return the list in the largest type at which it fits a page, in one column or two, or else None."""
    head = ruler.page_head(tables[0].title, tables[0].subtitle, area.width())
    top = height_of(head)
    room = area.height() - top
    as_one_table = replace(tables[0], rows=[row for table in tables for row in table.rows])
    for size in _SIZES:
        for columns in ([tables], _halves(tables)):
            rows = max(sum(len(table.rows) for table in column) for column in columns)
            if rows * ruler.row_height(size) > room:
                continue
            width = _column_width(area, len(columns))
            wanted = ColumnWidths.of(as_one_table, size, ruler)
            # Smaller type is easier to read than a table in which every row wraps.
            may_wrap = len(columns) == 1 and size <= _SIZE_OVER_SEVERAL_PAGES
            if not (wanted.suit(width) or may_wrap):
                continue
            stacks = [
                Stack(_stacked(column, wanted.shared_out(width), size, ruler), at * (width + _GUTTER), top)
                for at, column in enumerate(columns)
            ]
            fits = all(height_of(stack.blocks) <= room for stack in stacks)
            if fits and (may_wrap or _few_rows_wrap(stacks, ruler)):
                return [Stack(head), *stacks]
    return None


def _few_rows_wrap(stacks: Sequence[Stack], ruler: TextRuler) -> bool:
    blocks = (block for stack in stacks for block in stack.blocks)
    rows = [block for block in blocks if isinstance(block, TableRow) and not block.is_heading]
    wrapped = sum(
        any(ruler.width(each.text, each.size, each.bold) >= each.width for each in row.texts) for row in rows
    )
    return wrapped <= _MOST_ROWS_WRAPPED * len(rows)


def _halves(tables: Sequence[PageTable]) -> list[Sequence[PageTable]]:
    """Split the tables, or the rows of a single one, into two columns."""
    if len(tables) > 1:
        middle = math.ceil(len(tables) / 2)
        return [tables[:middle], tables[middle:]]
    (table,) = tables
    middle = math.ceil(len(table.rows) / 2)
    return [[replace(table, rows=table.rows[:middle], footer="")], [replace(table, rows=table.rows[middle:])]]


def _column_width(area: QSizeF, abreast: int) -> float:
    return (area.width() - (abreast - 1) * _GUTTER) / abreast


def _stacked(tables: Sequence[PageTable], widths: list[float], size: float, ruler: TextRuler) -> list[Block]:
    blocks: list[Block] = []
    for table in tables:
        if blocks:
            blocks += ruler.spaced(" ", size, sum(widths))
        blocks += table_head(table, widths, size, ruler)
        blocks += [ruler.row(row, widths, size) for row in table.rows]
        blocks += _foot(table, size, sum(widths), ruler)
    return blocks


def _foot(table: PageTable, size: float, width: float, ruler: TextRuler) -> list[Block]:
    return ruler.spaced(table.footer and f"\n{table.footer}", size, width)


def _over_several_pages(table: PageTable, area: QSizeF, ruler: TextRuler) -> Iterator[Page]:
    size = _SIZE_OVER_SEVERAL_PAGES
    wanted = ColumnWidths.of(table, size, ruler)
    abreast = 2 if wanted.suit(_column_width(area, 2)) else 1
    width = _column_width(area, abreast)
    widths = wanted.shared_out(width)
    first_head = ruler.page_head(table.title, table.subtitle, area.width())
    later_head = ruler.page_head(table.title, table.subtitle, area.width(), continued=True)
    above = table_head(table, widths, size, ruler)
    below = _foot(table, size, width, ruler)
    room = area.height() - height_of([*later_head, *above, *below])

    cut = pieces([ruler.row(row, widths, size) for row in table.rows], room)
    columns = [[*above, *rows] for rows in cut]
    columns[-1] += below
    for start in range(0, len(columns), abreast):
        head = later_head if start else first_head
        stacks = [
            Stack(blocks, at * (width + _GUTTER), height_of(head))
            for at, blocks in enumerate(columns[start : start + abreast])
        ]
        yield partial(paint_stacks, [Stack(head), *stacks])
