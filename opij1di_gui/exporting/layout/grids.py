"""Many rooms side by side, with a row for each slot. Names are shortened so that few pages hold them all."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QSizeF

from opij1di_gui.exporting.layout.blocks import (
    BANNER_POINTS,
    Block,
    Stack,
    TableEntry,
    TextRuler,
    height_of,
    paint_stacks,
)
from opij1di_gui.exporting.layout.tables import ROOM_BESIDE_TEXT, pieces
from opij1di_gui.exporting.paper import INCH, Page

_SIZES = (10, 9, 8, 7)
"""In points. The largest is taken at which the rows fit a page, and no name is shortened."""
_SHORTENED_NAME = "A. Nnnnnnnnnnn"
"""A column is no narrower than this needs, unless its names are shorter."""
_NARROWEST_COLUMN = 0.45 * INCH
_LOOSEST = 1.35


@dataclass(frozen=True)
class RoomGrid:
    """A table with a column for each room. `rows` gives the rows of some columns, each after its time.

    Rows are asked for page by page, so that the empty cells of a huge plan are never made. `corner` heads the
    times. `times` and `longest_name` say how wide the columns would like to be.
    """

    title: str
    subtitle: str
    banner: str
    corner: str
    headings: Sequence[str]
    rows: Callable[[range], list[list[TableEntry]]]
    times: Sequence[str]
    longest_name: str

    def fits_across(self, area: QSizeF, ruler: TextRuler) -> bool:
        """Is there room for all columns side by side, with whole names in the largest type?"""
        column = ruler.width(self.longest_name, _SIZES[0]) + ROOM_BESIDE_TEXT
        needed = len(self.headings) * max(column, _NARROWEST_COLUMN)
        return needed <= _room_across(self, area, _SIZES[0], ruler)

    def pages(self, area: QSizeF, ruler: TextRuler) -> Iterator[Page]:
        """Yield pages down and then across. Short parts share a page, each with its times and headings."""

        def head(continued: bool) -> list[Block]:
            return ruler.page_head(self.title, self.subtitle, area.width(), self.banner, continued)

        def page(continued: bool) -> Page:
            return partial(paint_stacks, [Stack([*head(continued), *_loosened(on_this_page, room)])])

        room = area.height() - height_of(head(continued=True))
        gap = ruler.spaced(" ", BANNER_POINTS, area.width())
        on_this_page: list[Block] = []
        continued = False
        for part in _parts(self, QSizeF(area.width(), room), ruler):
            if on_this_page and height_of([*on_this_page, *gap, *part]) > room:
                yield page(continued)
                on_this_page = []
                continued = True
            on_this_page += [*gap, *part] if on_this_page else part
        yield page(continued)


def most_cells_on_a_page(area: QSizeF, ruler: TextRuler) -> int:
    return int(area.width() * area.height() / (_NARROWEST_COLUMN * ruler.line_height(_SIZES[-1])))


def most_rows_on_a_page(area: QSizeF, ruler: TextRuler) -> int:
    """Return how many rows of the smallest type fit under the title and the headings."""
    room = area.height() - height_of(ruler.page_head("A", "", area.width()))
    return int(room // ruler.row_height(_SIZES[-1])) - 1


def even_groups(count: int, most: int) -> list[range]:
    """Split `count` columns evenly into the fewest groups of at most `most`."""
    groups = math.ceil(count / max(1, most))
    edges = [math.ceil(count * group / groups) for group in range(groups + 1)]
    return list(map(range, edges, edges[1:]))


def _loosened(blocks: list[Block], room: float) -> list[Block]:
    """Return the blocks stretched into some of the spare height, since small type reads better with air."""
    factor = min(_LOOSEST, room / height_of(blocks))
    return [block._replace(height=block.height * factor) for block in blocks] if factor > 1 else blocks


def _parts(grid: RoomGrid, room: QSizeF, ruler: TextRuler) -> Iterator[list[Block]]:
    """Yield the grid in parts, each with some of the columns and as many of their rows as fit."""
    groups = even_groups(len(grid.headings), _most_abreast(grid, room, _SIZES[-1], ruler))
    sizes = [size for size in _SIZES if _most_abreast(grid, room, size, ruler) >= len(groups[0])]
    for columns in groups:
        headings = [grid.corner, *(grid.headings[column] for column in columns)]
        entries = grid.rows(columns)
        could_fit = [size for size in sizes if len(entries) * ruler.row_height(size) <= room.height()]
        for size in could_fit or sizes[-1:]:
            across = _room_across(grid, room, size, ruler)
            widths = [room.width() - across, *(across / len(columns) for _ in columns)]
            above = ruler.heading_row(headings, widths, size)
            rows = [ruler.row(row, widths, size) for row in entries]
            if all(row.has_whole_names for row in rows) and height_of([*above, *rows]) <= room.height():
                break
        for piece in pieces(rows, room.height() - height_of(above)):
            yield [*above, *piece]


def _room_across(grid: RoomGrid, area: QSizeF, size: float, ruler: TextRuler) -> float:
    """Return the width that is left beside the times."""
    times = max(*(ruler.width(text, size) for text in grid.times), ruler.width(grid.corner, size, bold=True))
    return area.width() - times - ROOM_BESIDE_TEXT


def _most_abreast(grid: RoomGrid, area: QSizeF, size: float, ruler: TextRuler) -> int:
    words = (word for heading in grid.headings for word in heading.split())
    heading = ruler.width(max(words, key=len, default=""), size, bold=True)
    wanted = max(ruler.width(grid.longest_name, size), heading)
    column = min(wanted, ruler.width(_SHORTENED_NAME, size)) + ROOM_BESIDE_TEXT
    return max(1, int(_room_across(grid, area, size, ruler) // max(column, _NARROWEST_COLUMN)))
