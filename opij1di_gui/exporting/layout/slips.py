"""Small tables side by side, with lines to cut along."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice

from PySide6.QtCore import QRectF, QSizeF

from opij1di_gui.chart.ink import Ink
from opij1di_gui.exporting.layout.blocks import RULE, Block, Stack, TextRuler, capped, height_of, paint_stacks
from opij1di_gui.exporting.layout.tables import ColumnWidths, PageTable, pieces, table_head
from opij1di_gui.exporting.paper import INCH, Page
from opij1di_solver.text.language import tr

_MARGIN = 0.13 * INCH
_NARROWEST_SLIP = 3.3 * INCH
_TITLE_POINTS = 11
_POINTS = 8


def fewest_pages(rows: Sequence[int], has_subtitle: bool, area: QSizeF, ruler: TextRuler) -> int:
    """Return a lower bound on the pages for slips with so many rows each, which holds if nothing wraps."""
    if not rows:
        return 0
    row = ruler.row_height(_POINTS)
    lines_above = 2 if has_subtitle else 1  # The headings are always there.
    around_the_rows = 2 * _MARGIN + ruler.row_height(_TITLE_POINTS) + lines_above * row
    by_height = (len(rows) * around_the_rows + sum(rows) * row) / area.height()
    # No slip is cut to fill a page, so room is left over at the foot of each.
    most_down_a_page = max(1, area.height() // (around_the_rows + min(rows) * row))
    return int(max(by_height, len(rows) / most_down_a_page) / _abreast(area))


def slip_pages(slips: Iterable[PageTable], area: QSizeF, ruler: TextRuler) -> Iterator[Page]:
    """Yield pages of slips. Those side by side are equally tall, so that each cut goes right across."""
    abreast = _abreast(area)
    width = area.width() / abreast
    largest = QSizeF(width - 2 * _MARGIN, area.height() - 2 * _MARGIN)
    parts = (part for slip in slips for part in _parts(slip, largest, ruler))
    placed: list[tuple[list[Block], QRectF]] = []
    y = 0.0
    while side_by_side := list(islice(parts, abreast)):
        height = max(map(height_of, side_by_side)) + 2 * _MARGIN
        if placed and y + height > area.height():
            yield partial(_paint, placed)
            placed = []
            y = 0
        placed += [(part, QRectF(at * width, y, width, height)) for at, part in enumerate(side_by_side)]
        y += height
    if placed:
        yield partial(_paint, placed)


def _abreast(area: QSizeF) -> int:
    return max(1, int(area.width() // _NARROWEST_SLIP))


def _parts(slip: PageTable, largest: QSizeF, ruler: TextRuler) -> Iterator[list[Block]]:
    """Yield the blocks of a slip in one part, or in several if the slip is taller than a page."""
    width = largest.width()
    widths = ColumnWidths.of(slip, _POINTS, ruler).shared_out(width)
    title = capped(slip.title)
    first_title = ruler.spaced(title, _TITLE_POINTS, width, bold=True)
    later_title = ruler.spaced(tr("{title} (continued)", title=title), _TITLE_POINTS, width, bold=True)
    above = [*ruler.spaced(capped(slip.subtitle), _POINTS, width), *table_head(slip, widths, _POINTS, ruler)]
    below = ruler.spaced(slip.footer, _POINTS, width)
    room = largest.height() - height_of([*later_title, *above])
    rows = [ruler.row(row, widths, _POINTS) for row in slip.rows]
    for number, piece in enumerate(pieces([*rows, *below], room)):
        yield [*(later_title if number else first_title), *above, *piece]


def _paint(placed: list[tuple[list[Block], QRectF]], ink: Ink) -> None:
    for blocks, rect in placed:
        ink.box(rect, None, ink.pen(RULE, 0.6, dashed=True), radius=0)
        paint_stacks([Stack(blocks, rect.left() + _MARGIN, rect.top() + _MARGIN)], ink)
