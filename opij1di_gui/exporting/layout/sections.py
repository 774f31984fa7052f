"""Unlike tables one under the other, each under its own title. They take one page where that is legible."""

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import QSizeF

from opij1di_gui.exporting.layout.blocks import Block, Stack, TextRuler, height_of, paint_stacks
from opij1di_gui.exporting.layout.tables import ColumnWidths, PageTable, table_head
from opij1di_gui.exporting.paper import Page

_SIZES = (11, 10, 9, 8, 7)
"""In points. The largest at which all fit a page is taken."""
_SIZE_OVER_SEVERAL_PAGES = 9
_TITLE_TO_TEXT = 1.25


def section_pages(
    title: str, subtitle: str, tables: Sequence[PageTable], area: QSizeF, ruler: TextRuler
) -> Iterator[Page]:
    """Yield the pages of these tables. One that runs on to the next page repeats its headings there."""
    lay_out = partial(_pages, title, subtitle, tables, area, ruler)
    rows = sum(len(table.rows) for table in tables)
    sizes = (size for size in _SIZES if rows * ruler.row_height(size) < area.height())
    single = next((pages for pages in map(lay_out, sizes) if len(pages) == 1), None)
    for blocks in single or lay_out(_SIZE_OVER_SEVERAL_PAGES):
        yield partial(paint_stacks, [Stack(blocks)])


def _pages(
    title: str, subtitle: str, tables: Sequence[PageTable], area: QSizeF, ruler: TextRuler, size: float
) -> list[list[Block]]:
    width = area.width()
    pages = [ruler.page_head(title, subtitle, width)]

    def add(blocks: list[Block], on_a_new_page: list[Block]) -> None:
        if height_of([*pages[-1], *blocks]) > area.height():
            pages.append([*ruler.page_head(title, "", width, continued=True), *on_a_new_page])
        pages[-1] += blocks

    for table in tables:
        opening = [
            *ruler.spaced(" ", size / 2, width),
            *ruler.spaced(table.title, _TITLE_TO_TEXT * size, width, bold=True),
            *ruler.spaced(table.subtitle, size, width),
        ]
        if not table.rows:
            add(opening, [])
            continue
        widths = ColumnWidths.of(table, size, ruler).shared_out(width)
        head = table_head(table, widths, size, ruler)
        first, *others = (ruler.row(row, widths, size) for row in table.rows)
        add([*opening, *head, first], [])  # No title is left alone at the foot of a page.
        for row in others:
            add([row], head)
    return pages
