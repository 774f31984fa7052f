"""Many rooms side by side, with a row for each slot. Names are shortened so that few pages hold them all."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QSizeF

from opij1di_gui.export.layout.blocks import PAD, Entry, Ruler, Stack, height_of, paint_stacks
from opij1di_gui.export.layout.tables import Table, pieces, table_head
from opij1di_gui.export.paper import INCH, Page

_SIZES = (10, 9, 8, 7)
"""In points. The largest at which the rows fit a page is taken."""
_SHORTENED_NAME = "A. Nnnnnnnnnnn"
"""A column is no narrower than this needs, unless its names are shorter."""
_NARROWEST_COLUMN = 0.45 * INCH
_ROOM_BESIDE_TEXT = 2.3 * PAD
BANNER_POINTS = 12


@dataclass(frozen=True)
class Grid:
    """`rows` gives those of some of the columns, each beginning with its time, which `corner` heads.

    They are asked for page by page, so that the empty cells of a huge plan are never made. The `times`
    and the `longest_name` say how wide the columns would like to be.
    """

    title: str
    subtitle: str
    banner: str
    corner: str
    headings: Sequence[str]
    rows: Callable[[range], list[list[Entry]]]
    times: Sequence[str]
    longest_name: str


def most_cells_on_a_page(area: QSizeF, ruler: Ruler) -> int:
    return int(area.width() * area.height() / (_NARROWEST_COLUMN * ruler.line_height(_SIZES[-1])))


def even_groups(count: int, most: int) -> list[range]:
    """So many columns, in as few groups as have at most so many each."""
    groups = math.ceil(count / max(1, most))
    edges = [math.ceil(count * group / groups) for group in range(groups + 1)]
    return list(map(range, edges, edges[1:]))


def fits_across(grid: Grid, area: QSizeF, ruler: Ruler) -> bool:
    """Is there room for all columns side by side, with whole names in the largest type?"""
    column = ruler.width(grid.longest_name, _SIZES[0]) + _ROOM_BESIDE_TEXT
    return len(grid.headings) * max(column, _NARROWEST_COLUMN) <= _room_across(grid, area, _SIZES[0], ruler)


def grid_pages(grid: Grid, area: QSizeF, ruler: Ruler) -> Iterator[Page]:
    """Down and then across. Every page has the times and the headings."""
    groups = even_groups(len(grid.headings), _most_abreast(grid, area, _SIZES[-1], ruler))
    sizes = [size for size in _SIZES if _most_abreast(grid, area, size, ruler) >= len(groups[0])]
    first_head = ruler.page_head(grid.title, grid.subtitle, area.width())
    later_head = ruler.page_head(grid.title, grid.subtitle, area.width(), continued=True)
    for head in (first_head, later_head):
        head += ruler.spaced(grid.banner, BANNER_POINTS, area.width(), bold=True)
    head = first_head
    for columns in groups:
        headings = [grid.corner, *(grid.headings[column] for column in columns)]
        table = Table(grid.title, grid.subtitle, headings, grid.rows(columns))
        room = area.height() - height_of(later_head)
        for size in sizes:
            across = _room_across(grid, area, size, ruler)
            widths = [area.width() - across, *(across / len(columns) for _ in columns)]
            above = table_head(table, widths, size, ruler)
            if len(table.rows) * ruler.row_height(size) > room and size != sizes[-1]:
                continue
            rows = [ruler.row(row, widths, size) for row in table.rows]
            is_whole = all(
                text.text == entry.text
                for row in rows
                for entry, text in zip(row.entries, row.texts, strict=True)
                if entry.shorter
            )
            if is_whole and height_of([*above, *rows]) <= room:
                break
        for piece in pieces(rows, room - height_of(above)):
            yield partial(paint_stacks, [Stack([*head, *above, *piece])])
            head = later_head


def _room_across(grid: Grid, area: QSizeF, size: float, ruler: Ruler) -> float:
    """Beside the times."""
    times = max(*(ruler.width(text, size) for text in grid.times), ruler.width(grid.corner, size, bold=True))
    return area.width() - times - _ROOM_BESIDE_TEXT


def _most_abreast(grid: Grid, area: QSizeF, size: float, ruler: Ruler) -> int:
    words = (word for heading in grid.headings for word in heading.split())
    heading = ruler.width(max(words, key=len, default=""), size, bold=True)
    wanted = max(ruler.width(grid.longest_name, size), heading)
    column = min(wanted, ruler.width(_SHORTENED_NAME, size)) + _ROOM_BESIDE_TEXT
    return max(1, int(_room_across(grid, area, size, ruler) // max(column, _NARROWEST_COLUMN)))
