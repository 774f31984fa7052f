"""Where the parts of a picture go. From the top: captions, deadline flags, the grid, the ruler, the load."""

import math
from dataclasses import dataclass
from functools import cached_property

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QFont, QFontMetricsF

from opij1di_gui.chart.scene import Stage
from opij1di_solver.text.language import tr

# All sizes are in lines of text.
_MARGIN = 0.7
_CAPTIONS = 1.4
_FLAGS = 1.6
_RULER_PADDING = 0.5
_LOAD = 3.0
_WIDEST_CELL = 14.0
_TALLEST_CELL = 11.0
_USUAL_CELL = 4.2
_NARROWEST_READABLE_CELL = 3.2
_LOWEST_READABLE_CELL = 2.9
_SMALLEST_BLOCK = 0.55
_WIDEST_ROW_NAME = 11.0

_WIDEST_TIME = "–00:00+1"
_SPARE_HEIGHT_ABOVE = 0.3


@dataclass(frozen=True)
class Geometry:
    """`grid` is in pixels, and shows the columns and rows in `window`. `unit` is a line of text."""

    area: QRectF
    grid: QRectF
    window: QRectF
    unit: float
    ruler_lines: int

    @cached_property
    def cell_width(self) -> float:
        return self.grid.width() / self.window.width()

    @cached_property
    def cell_height(self) -> float:
        return self.grid.height() / self.window.height()

    @cached_property
    def is_detailed(self) -> bool:
        """Are cells large enough for single blocks to be made out?"""
        return min(self.cell_width, self.cell_height) >= _SMALLEST_BLOCK * self.unit

    @property
    def flags(self) -> QRectF:
        return self._band(self.grid.top() - _FLAGS * self.unit, _FLAGS)

    @property
    def captions(self) -> QRectF:
        return self._band(self.flags.top() - _CAPTIONS * self.unit, _CAPTIONS)

    @property
    def ruler(self) -> QRectF:
        return self._band(self.grid.bottom(), self.ruler_lines + _RULER_PADDING)

    @property
    def load(self) -> QRectF:
        return self._band(self.ruler.bottom(), _LOAD)

    def x(self, column: float) -> float:
        return self.grid.left() + (column - self.window.left()) * self.cell_width

    def y(self, row: float) -> float:
        return self.grid.top() + (row - self.window.top()) * self.cell_height

    def cell(self, column: float, row: float) -> QRectF:
        """A cell without the gap that separates it from its neighbours."""
        return self._first_cell.translated(column * self.cell_width, row * self.cell_height)

    @cached_property
    def _first_cell(self) -> QRectF:
        width = self.cell_width
        height = self.cell_height
        gap = min(0.14 * self.unit, 0.07 * min(width, height))
        return QRectF(self.x(0) + gap, self.y(0) + gap, width - 2 * gap, height - 2 * gap)

    def region(self, columns: range, rows: range) -> QRectF:
        top_left = QPointF(self.x(columns.start), self.y(rows.start))
        return QRectF(top_left, QPointF(self.x(columns.stop), self.y(rows.stop)))

    def position(self, point: QPointF) -> tuple[float, float]:
        """The column and the row at a point."""
        return (
            self.window.left() + (point.x() - self.grid.left()) / self.cell_width,
            self.window.top() + (point.y() - self.grid.top()) / self.cell_height,
        )

    def columns(self, stage: Stage) -> range:
        """Those that are in sight, if only in part."""
        return range(max(0, int(self.window.left())), min(len(stage.axis), math.ceil(self.window.right())))

    def rows(self, stage: Stage) -> range:
        """Those that are in sight, if only in part."""
        return range(max(0, int(self.window.top())), min(stage.rows, math.ceil(self.window.bottom())))

    def _band(self, top: float, lines: float) -> QRectF:
        return QRectF(self.grid.left(), top, self.grid.width(), lines * self.unit)


def fitted(stage: Stage, area: QRectF, font: QFont) -> Geometry:
    """The whole stage in this area, with cells that are never absurdly large."""
    unit = QFontMetricsF(font).height()
    trim = _trim(stage, font)
    width = max(unit, area.width() - trim.width())
    height = max(unit, area.height() - trim.height())

    # A short plan is centred, and the width to its right is left as empty columns.
    indent = max(0.0, width - len(stage.axis) * _WIDEST_CELL * unit) / 2
    width -= indent
    columns = max(len(stage.axis), width / (_WIDEST_CELL * unit))
    nearly_square = 0.85 * width / columns
    tallest = min(max(nearly_square, _USUAL_CELL * unit), _TALLEST_CELL * unit)
    grid_height = min(height, stage.rows * tallest)

    left = area.left() + indent + trim.width() - _MARGIN * unit
    top = (
        area.top() + (_MARGIN / 2 + _CAPTIONS + _FLAGS) * unit + (height - grid_height) * _SPARE_HEIGHT_ABOVE
    )
    return Geometry(
        area=area.adjusted(indent, 0, 0, 0),
        grid=QRectF(left, top, width, grid_height),
        window=QRectF(0, 0, columns, stage.rows),
        unit=unit,
        ruler_lines=_ruler_lines(stage),
    )


def readable_cell(stage: Stage, font: QFont) -> QSizeF:
    """A cell in which names and times can be read in full."""
    metrics = QFontMetricsF(font)
    unit = metrics.height()
    on_the_ruler = _WIDEST_TIME if stage.instance.scale.has_times else str(stage.axis.starts[-1])
    widest = max(map(metrics.horizontalAdvance, (stage.longest_block_name, on_the_ruler)))
    width = min(widest * 1.15 + unit, _WIDEST_CELL * unit)  # Names are bold, which is wider.
    return QSizeF(max(width, _NARROWEST_READABLE_CELL * unit), _LOWEST_READABLE_CELL * unit)


def readable_size(stage: Stage, font: QFont) -> QSizeF:
    cell = readable_cell(stage, font)
    return QSizeF(cell.width() * len(stage.axis), cell.height() * stage.rows) + _trim(stage, font)


def _ruler_lines(stage: Stage) -> int:
    return 2 if stage.instance.scale.has_times else 1


def _trim(stage: Stage, font: QFont) -> QSizeF:
    """What is needed around the grid."""
    metrics = QFontMetricsF(font)
    unit = metrics.height()
    names = (stage.longest_row_name, tr("deadline"), tr("overflow"), tr("load h(t)"))
    lead = min(max(metrics.horizontalAdvance(name) for name in names) * 1.1, _WIDEST_ROW_NAME * unit)
    return QSizeF(
        lead + 3 * _MARGIN * unit,
        (1.5 * _MARGIN + _CAPTIONS + _FLAGS + _ruler_lines(stage) + _RULER_PADDING + _LOAD) * unit,
    )
