"""Tables on paper. Text wraps and tables are tiled: nothing is clipped, and nothing is shrunk."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QFont, QFontMetricsF

from opij1di_gui.chart.ink import LEFT, Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.export.paper import INCH, Page, check_length, points, wrapped_height, wrapping
from opij1di_solver.text.language import tr

_PAD, _NARROWEST, _WIDEST = 0.06 * INCH, 0.55 * INCH, 1.75 * INCH
_SLIP_MARGIN = 0.16 * INCH
_LONGEST_TEXT = 300
_RULE, _HEADING_FILL = "#8A93A0", "#E9ECF1"


class Entry(NamedTuple):
    """A cell. `alarm` makes it bold and framed, which also shows in black and white."""

    text: str
    fill: str | None = None
    alarm: bool = False


@dataclass(frozen=True)
class Table:
    """The first column, like the headings, is repeated on every tile."""

    title: str
    subtitle: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Entry]]
    size: float = 10


@dataclass
class _Tile:
    table: Table
    columns: list[int]
    widths: list[float]
    title_size: float
    rows: list[tuple[Sequence[Entry], float]] = field(default_factory=list)

    def headline(self) -> list[tuple[str, QFont, float]]:
        lines = ((self.table.title, points(self.title_size, bold=True)), (self.table.subtitle, points(9)))
        return [
            (_capped(text), font, wrapped_height(_capped(text), font, sum(self.widths)) + _PAD)
            for text, font in lines
            if text
        ]

    def measured(self, row: Sequence[Entry], bold: bool = False) -> tuple[Sequence[Entry], float]:
        cells = [row[column]._replace(text=_capped(row[column].text)) for column in self.columns]
        pairs = zip(cells, self.widths, strict=True)
        return cells, 1.6 * _PAD + max(
            wrapped_height(cell.text, points(self.table.size, bold or cell.alarm), width - 2 * _PAD)
            for cell, width in pairs
        )

    @property
    def height(self) -> float:
        return sum(height for *_, height in self.headline()) + sum(height for _, height in self.rows)

    def paint(self, ink: Ink, origin: QPointF) -> None:
        painter, y = ink.painter, origin.y()
        for text, font, height in self.headline():
            painter.setFont(font)
            painter.setPen(QColor(LIGHT.text))
            painter.drawText(
                QRectF(origin.x(), y, sum(self.widths), height), wrapping(text, font, sum(self.widths)), text
            )
            y += height
        alarms = []
        for index, (cells, height) in enumerate(self.rows):
            x = origin.x()
            for cell, width in zip(cells, self.widths, strict=True):
                rect = QRectF(x, y, width, height)
                ink.box(
                    rect,
                    cell.fill and (cell.fill if cell.fill == _HEADING_FILL else LIGHT.tint(cell.fill, 0.5)),
                    ink.pen(_RULE, 0.7),
                    radius=0,
                )
                painter.setFont(
                    points(self.table.size, cell.alarm or (index == 0 and any(self.table.headings)))
                )
                painter.setPen(QColor(LIGHT.text))
                painter.drawText(
                    rect.adjusted(_PAD, 0, -_PAD, 0),
                    wrapping(cell.text, painter.font(), width - 2 * _PAD) | int(LEFT),
                    cell.text,
                )
                alarms += [rect] * cell.alarm
                x += width
            y += height
        for rect in alarms:
            ink.box(rect, None, ink.pen(LIGHT.danger, 2.2), radius=0)


def table_pages(table: Table, area: QSizeF) -> list[Page]:
    """As many pages as it takes, across and then down."""
    return [partial(tile.paint, origin=QPointF()) for tile in _tiles(table, area, title_size=16)]


def slip_pages(slips: Iterator[Table], area: QSizeF) -> list[Page]:
    """Small tables, two abreast, with lines to cut along."""
    half, margins = area.width() / 2, 2 * _SLIP_MARGIN
    tiles: list[_Tile] = []
    for slip in slips:
        tiles += _tiles(slip, QSizeF(half - margins, area.height() - margins), title_size=12, whole_rows=True)
        check_length(len(tiles) // 20)
    pages: list[list[tuple[_Tile, QRectF]]] = []
    y = area.height()
    for pair in (tiles[at : at + 2] for at in range(0, len(tiles), 2)):
        height = max(tile.height for tile in pair) + margins
        if y + height > area.height():
            pages.append([])
            y = 0
        pages[-1] += [(tile, QRectF(side * half, y, half, height)) for side, tile in enumerate(pair)]
        y += height

    def paint(placed: list[tuple[_Tile, QRectF]], ink: Ink) -> None:
        for tile, rect in placed:
            ink.box(rect, None, ink.pen(_RULE, 0.6, dashed=True), radius=0)
            tile.paint(ink, rect.topLeft() + QPointF(_SLIP_MARGIN, _SLIP_MARGIN))

    return [partial(paint, placed) for placed in pages]


def _tiles(table: Table, area: QSizeF, title_size: float, whole_rows: bool = False) -> list[_Tile]:
    metrics = QFontMetricsF(points(table.size, bold=True))
    wanted = []
    for column, text in enumerate(table.headings):
        longest = sorted({text, *(row[column].text for row in table.rows)}, key=len)[-8:]
        wanted.append(max(_NARROWEST, max(map(metrics.horizontalAdvance, longest)) + 2.3 * _PAD))
    groups = (
        [list(range(1, len(wanted)))]
        if whole_rows
        else _side_by_side([min(each, _WIDEST) for each in wanted], area.width())
    )
    tiles: list[_Tile] = []
    for group in groups:
        # The first column keeps its width, and the others share what is left.
        shares = [min(wanted[column], 2 * _WIDEST) for column in group]
        widths = [wanted[0], *((area.width() - wanted[0]) * share / sum(shares) for share in shares)]
        blank, room = _Tile(table, [0, *group], widths, title_size), 0.0
        heading = [blank.measured([Entry(text, _HEADING_FILL) for text in table.headings], bold=True)] * any(
            table.headings
        )
        for row in map(blank.measured, table.rows or [[Entry("")] * len(wanted)]):
            if room < row[1]:
                title = tr("{title} (continued)", title=table.title) if tiles else table.title
                tiles.append(replace(blank, table=replace(table, title=title), rows=list(heading)))
                room = area.height() - tiles[-1].height
                check_length(len(tiles))
            tiles[-1].rows.append(row)
            room -= row[1]
    return tiles


def _side_by_side(widths: list[float], total: float) -> list[list[int]]:
    """The columns after the first, in as few and as even groups as fit."""
    columns, room = list(range(1, len(widths))), total - widths[0]
    for count in range(max(1, math.ceil(sum(widths[1:]) / room)), len(columns)):
        size = math.ceil(len(columns) / count)
        groups = [columns[at : at + size] for at in range(0, len(columns), size)]
        if all(sum(widths[column] for column in group) <= room for group in groups):
            return groups
    return [[column] for column in columns]


def _capped(text: str) -> str:
    """So that one cell is never taller than a page."""
    text = " ".join(text.split()) if text.count("\n") > 5 else text
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…"
