"""Tables on paper. Text wraps and tables are tiled: nothing is clipped, and nothing is shrunk."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QFont, QFontMetricsF

from opij1di_gui.chart.ink import LEFT, Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.export.paper import INCH, Page, check_length, points, wrapped_height, wrapping
from opij1di_solver.text.language import tr

PAD = 0.06 * INCH
_NARROWEST_COLUMN = 0.55 * INCH
_WIDEST_COLUMN = 1.75 * INCH
_SLIP_MARGIN = 0.16 * INCH
_MOST_SLIPS_ON_A_PAGE = 20
_TEXTS_MEASURED = 8
_LONGEST_TEXT = 300
_MOST_LINE_BREAKS = 5
_PAGE_TITLE_POINTS = 16
_SLIP_TITLE_POINTS = 12
_SUBTITLE_POINTS = 9
_BANNERS_SHARE = 0.85
"""Of the title's size."""
RULE = "#8A93A0"
HEADING_FILL = QColor("#E9ECF1")


class Entry(NamedTuple):
    """A cell. `alarm` makes it bold and framed, which also shows in black and white."""

    text: str
    fill: str | None = None
    alarm: bool = False


@dataclass(frozen=True)
class Table:
    """The first column, like the headings, is repeated on every tile. `size` is the text's, in points.

    The `banner` stands out under the title, and says what holds for all rows, such as their date.
    """

    title: str
    subtitle: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Entry]]
    size: float = 10
    banner: str = ""


class _Paragraph(NamedTuple):
    text: str
    font: QFont
    height: float


class _Row(NamedTuple):
    cells: Sequence[Entry]
    height: float
    is_heading: bool


@dataclass
class Tile:
    """Some of a table's columns and rows: as many as one page, or one slip, holds."""

    table: Table
    columns: list[int]
    widths: list[float]
    title_size: float
    rows: list[_Row] = field(default_factory=list)

    @property
    def height(self) -> float:
        return sum(each.height for each in self._headline()) + sum(row.height for row in self.rows)

    def measured(self, row: Sequence[Entry], is_heading: bool = False) -> _Row:
        """This tile's part of one of the table's rows."""
        cells = [row[column]._replace(text=capped(row[column].text)) for column in self.columns]
        tallest = max(
            wrapped_height(cell.text, points(self.table.size, is_heading or cell.alarm), width - 2 * PAD)
            for cell, width in zip(cells, self.widths, strict=True)
        )
        return _Row(cells, 1.6 * PAD + tallest, is_heading)

    def paint(self, ink: Ink, origin: QPointF) -> None:
        y = origin.y()
        whole_width = sum(self.widths)
        for text, font, height in self._headline():
            ink.painter.setFont(font)
            ink.painter.setPen(QColor(LIGHT.text))
            rect = QRectF(origin.x(), y, whole_width, height)
            ink.painter.drawText(rect, wrapping(text, font, whole_width), text)
            y += height

        alarms = []
        for row in self.rows:
            x = origin.x()
            for cell, width in zip(row.cells, self.widths, strict=True):
                rect = QRectF(x, y, width, row.height)
                self._paint_cell(ink, rect, cell, row.is_heading)
                if cell.alarm:
                    alarms.append(rect)
                x += width
            y += row.height
        # Last, or the cells next to them would cover half of each frame.
        for rect in alarms:
            ink.box(rect, None, ink.pen(LIGHT.danger, 2.2), radius=0)

    def _paint_cell(self, ink: Ink, rect: QRectF, cell: Entry, is_heading: bool) -> None:
        fill = None
        if is_heading:
            fill = HEADING_FILL
        elif cell.fill:
            fill = LIGHT.tint(cell.fill, 0.5)
        ink.box(rect, fill, ink.pen(RULE, 0.7), radius=0)
        ink.painter.setFont(points(self.table.size, is_heading or cell.alarm))
        ink.painter.setPen(QColor(LIGHT.text))
        flags = wrapping(cell.text, ink.painter.font(), rect.width() - 2 * PAD) | int(LEFT)
        ink.painter.drawText(rect.adjusted(PAD, 0, -PAD, 0), flags, cell.text)

    def _headline(self) -> list[_Paragraph]:
        parts = (
            (capped(self.table.title), points(self.title_size, bold=True)),
            (capped(self.table.banner), points(_BANNERS_SHARE * self.title_size, bold=True)),
            (capped(self.table.subtitle), points(_SUBTITLE_POINTS)),
        )
        width = sum(self.widths)
        return [
            _Paragraph(text, font, wrapped_height(text, font, width) + PAD) for text, font in parts if text
        ]


def table_pages(table: Table, area: QSizeF) -> list[Page]:
    """As many pages as it takes, across and then down."""
    return [partial(tile.paint, origin=QPointF()) for tile in _tiles(table, area, _PAGE_TITLE_POINTS)]


def head_of(table: Table, widths: list[float], continued: bool) -> Tile:
    """The title and the headings alone, for a page whose body is no table."""
    if continued:
        table = _continued(table)
    head = Tile(table, list(range(len(widths))), widths, _PAGE_TITLE_POINTS)
    head.rows.append(head.measured([Entry(text) for text in table.headings], is_heading=True))
    return head


def _continued(table: Table) -> Table:
    return replace(table, title=tr("{title} (continued)", title=table.title))


def slip_pages(slips: Iterable[Table], area: QSizeF) -> list[Page]:
    """Small tables, two abreast, with lines to cut along."""
    half = area.width() / 2
    margins = 2 * _SLIP_MARGIN
    largest = QSizeF(half - margins, area.height() - margins)
    tiles: list[Tile] = []
    for slip in slips:
        tiles += _tiles(slip, largest, _SLIP_TITLE_POINTS, whole_rows=True)
        check_length(len(tiles) // _MOST_SLIPS_ON_A_PAGE)

    pages: list[list[tuple[Tile, QRectF]]] = []
    y = area.height()  # As if a page were full, so that the first pair begins one.
    for at in range(0, len(tiles), 2):
        pair = tiles[at : at + 2]
        height = max(tile.height for tile in pair) + margins
        if y + height > area.height():
            pages.append([])
            y = 0
        pages[-1] += [(tile, QRectF(side * half, y, half, height)) for side, tile in enumerate(pair)]
        y += height
    return [partial(_paint_slips, placed) for placed in pages]


def _paint_slips(placed: list[tuple[Tile, QRectF]], ink: Ink) -> None:
    for tile, rect in placed:
        ink.box(rect, None, ink.pen(RULE, 0.6, dashed=True), radius=0)
        tile.paint(ink, rect.topLeft() + QPointF(_SLIP_MARGIN, _SLIP_MARGIN))


def _tiles(table: Table, area: QSizeF, title_size: float, whole_rows: bool = False) -> list[Tile]:
    """With `whole_rows`, a table is only ever cut between rows."""
    rows = table.rows or [[Entry("")] * len(table.headings)]
    tiles: list[Tile] = []
    for blank in _blank_tiles(table, area.width(), title_size, whole_rows):
        heading = []
        if any(table.headings):
            heading.append(blank.measured([Entry(text) for text in table.headings], is_heading=True))
        room = 0.0
        for row in map(blank.measured, rows):
            if room < row.height:
                tiles.append(replace(blank, table=_continued(table) if tiles else table, rows=list(heading)))
                room = area.height() - tiles[-1].height
                check_length(len(tiles))
            tiles[-1].rows.append(row)
            room -= row.height
    return tiles


def _blank_tiles(table: Table, width: float, title_size: float, whole_rows: bool) -> Iterator[Tile]:
    """One with no rows for each group of columns that stand side by side."""
    wanted = _wanted_widths(table)
    if whole_rows:
        groups = [list(range(1, len(wanted)))]
    else:
        groups = _side_by_side([min(each, _WIDEST_COLUMN) for each in wanted], width)
    for group in groups:
        # The first column keeps its width, and the others share what is left.
        shares = [min(wanted[column], 2 * _WIDEST_COLUMN) for column in group]
        widths = [(width - wanted[0]) * share / sum(shares) for share in shares]
        yield Tile(table, [0, *group], [wanted[0], *widths], title_size)


def _wanted_widths(table: Table) -> list[float]:
    """What each column needs so as not to wrap. Only the texts with the most letters are measured."""
    metrics = QFontMetricsF(points(table.size, bold=True))
    widths = []
    for column, heading in enumerate(table.headings):
        texts = sorted({heading, *(row[column].text for row in table.rows)}, key=len)
        widest = max(map(metrics.horizontalAdvance, texts[-_TEXTS_MEASURED:]))
        widths.append(max(_NARROWEST_COLUMN, widest + 2.3 * PAD))
    return widths


def _side_by_side(widths: list[float], total: float) -> list[list[int]]:
    """The columns after the first, in as few and as even groups as fit."""
    columns = list(range(1, len(widths)))
    room = total - widths[0]
    fewest = max(1, math.ceil(sum(widths[1:]) / room))
    for count in range(fewest, len(columns)):
        size = math.ceil(len(columns) / count)
        groups = [columns[at : at + size] for at in range(0, len(columns), size)]
        if all(sum(widths[column] for column in group) <= room for group in groups):
            return groups
    return [[column] for column in columns]


def capped(text: str) -> str:
    """So that one cell is never taller than a page."""
    if text.count("\n") > _MOST_LINE_BREAKS:
        text = " ".join(text.split())
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…"
