"""Where the parts of a picture go. From the top: captions, deadline flags, the grid, the ruler, the load."""

import math
from dataclasses import dataclass
from functools import cached_property

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QFont, QFontMetricsF

from opij1di_gui.chart.scene import Stage
from opij1di_solver.text.language import tr

# All sizes are in lines of text.
_MARGIN, _CAPTIONS, _FLAGS, _LOAD = 0.7, 1.4, 1.6, 3.0
_WIDEST_CELL, _TALLEST_CELL, _USUAL_CELL, _WIDEST_ROW_NAME = 14.0, 11.0, 4.2, 11.0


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

    @property
    def flags(self) -> QRectF:
        return self._band(self.grid.top() - _FLAGS * self.unit, _FLAGS)

    @property
    def captions(self) -> QRectF:
        return self._band(self.flags.top() - _CAPTIONS * self.unit, _CAPTIONS)

    @property
    def ruler(self) -> QRectF:
        return self._band(self.grid.bottom(), self.ruler_lines + 0.5)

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
        width, height = self.cell_width, self.cell_height
        gap = min(0.14 * self.unit, 0.07 * min(width, height))
        return QRectF(self.x(0) + gap, self.y(0) + gap, width - 2 * gap, height - 2 * gap)

    def position(self, point: QPointF) -> tuple[float, float]:
        """The column and the row at a point."""
        return (
            self.window.left() + (point.x() - self.grid.left()) / self.cell_width,
            self.window.top() + (point.y() - self.grid.top()) / self.cell_height,
        )

    def columns(self, stage: Stage) -> range:
        return range(max(0, int(self.window.left())), min(len(stage.axis), math.ceil(self.window.right())))

    def rows(self, stage: Stage) -> range:
        return range(max(0, int(self.window.top())), min(stage.rows, math.ceil(self.window.bottom())))

    def _band(self, top: float, lines: float) -> QRectF:
        return QRectF(self.grid.left(), top, self.grid.width(), lines * self.unit)


def fitted(stage: Stage, area: QRectF, font: QFont) -> Geometry:
    """The whole stage in this area, with cells that are never absurdly large."""
    unit, trim = QFontMetricsF(font).height(), _trim(stage, font)
    width, height = max(unit, area.width() - trim.width()), max(unit, area.height() - trim.height())
    indent = max(0.0, width - len(stage.axis) * _WIDEST_CELL * unit) / 2
    width -= indent
    columns = max(len(stage.axis), width / (_WIDEST_CELL * unit))
    tallest = min(max(0.85 * width / columns, _USUAL_CELL * unit), _TALLEST_CELL * unit)
    grid_height = min(height, stage.rows * tallest)
    left = area.left() + indent + trim.width() - _MARGIN * unit
    top = area.top() + (_MARGIN / 2 + _CAPTIONS + _FLAGS) * unit + (height - grid_height) * 0.3
    area = area.adjusted(indent, 0, 0, 0)
    return Geometry(
        area,
        QRectF(left, top, width, grid_height),
        QRectF(0, 0, columns, stage.rows),
        unit,
        _ruler_lines(stage),
    )


def readable_cell(stage: Stage, font: QFont) -> QSizeF:
    """A cell in which names and times can be read in full."""
    metrics = QFontMetricsF(font)
    unit = metrics.height()
    texts = (stage.longest_names[1], "–00:00+1" if stage.instance.clock else str(stage.axis.starts[-1]))
    width = min(max(metrics.horizontalAdvance(text) for text in texts) * 1.15 + unit, _WIDEST_CELL * unit)
    return QSizeF(max(width, 3.2 * unit), 2.9 * unit)


def readable_size(stage: Stage, font: QFont) -> QSizeF:
    cell = readable_cell(stage, font)
    return QSizeF(cell.width() * len(stage.axis), cell.height() * stage.rows) + _trim(stage, font)


def _ruler_lines(stage: Stage) -> int:
    return 2 if stage.instance.clock else 1


def _trim(stage: Stage, font: QFont) -> QSizeF:
    """What is needed around the grid."""
    metrics = QFontMetricsF(font)
    unit = metrics.height()
    names = (stage.longest_names[0], tr("deadline"), tr("overflow"), tr("load h(t)"))
    lead = min(max(metrics.horizontalAdvance(name) for name in names) * 1.1, _WIDEST_ROW_NAME * unit)
    return QSizeF(
        lead + 3 * _MARGIN * unit,
        (1.5 * _MARGIN + _CAPTIONS + _FLAGS + _ruler_lines(stage) + 0.5 + _LOAD) * unit,
    )
