"""Where the parts of a picture go.

From the top, the textbook's has captions, days, waves, flags, grid, ruler and load. A real plan's has days,
waves, ruler, grid, flags, captions and key: what comes and goes lies under the grid, where it moves nothing.
"""

import heapq
import math
from dataclasses import dataclass
from functools import cached_property

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QFont, QFontMetricsF

from opij1di_gui.chart.colour_key import key_height
from opij1di_gui.chart.ink import scaled
from opij1di_gui.chart.level_labels import reading_block
from opij1di_gui.chart.scene import Stage, place_name
from opij1di_solver.text.language import tr

# All sizes are in lines of text.
_MARGIN = 0.7
_CAPTIONS = 1.4
_DAYS = 1.4
_WAVE = 1.25
_FLAGS = 1.6
CALENDAR_LINES = 2
_RULER_PADDING = 0.5
_LOAD = 3.0
_WIDEST_CELL = 14.0
_TALLEST_CELL = 11.0
_USUAL_CELL = 4.2
_NARROWEST_READABLE_CELL = 3.2
_LOWEST_READABLE_CELL = 2.9
_COMPACT_CELL = 2.3
_LEAST_COMPACT_GANTT = 24.0
_SMALLEST_BLOCK = 0.55
_SMALLEST_LONG_BLOCK = 0.2
_USUAL_LONG_BLOCK = 4.5
_BLOCK_FOR_AN_UPRIGHT_NAME = 0.95
_HEIGHT_FOR_AN_UPRIGHT_NAME = 6.0
_WIDTH_OF_A_CLEAR_SLOT = 1.0
_WIDEST_GAP = 0.14
_GAP_BETWEEN_LONG_BLOCKS = 0.04
_GAP_BETWEEN_REAL_BLOCKS = 0.08
"""Neighbours may well have one colour."""
_THINNEST_BLOCK = 0.05
_WIDEST_ROW_NAME = 11.0
_ROOM_FOR_WIDER_LETTERS = 1.1
_REAL_MARGIN = 0.3
_WIDEST_REAL_CELL = 9.0
_TALLEST_REAL_CELL = 3.4
_NARROWEST_READING_CELL = 2.4
_LEAST_ROOM_FOR_ROW_NAMES = 2.5
ROW_LOAD = 2.3
BESIDE_ROW_NAMES = 0.9

_WIDEST_TIME = "–00:00+1"
_SPARE_HEIGHT_ABOVE = 0.3
_GAPS_SHARE = 0.07
_MOST_FOR_ROW_NAMES = 0.3
_MOST_ROW_NAMES_MEASURED = 200
_RAREST_LENGTH_READ = 3
"""The shortest visit holds its name, unless it is this many times shorter than most."""


@dataclass(frozen=True)
class Geometry:
    """A picture's layout. `grid` is in pixels, and shows the cells in `window`. `unit` is a line of text."""

    area: QRectF
    grid: QRectF
    window: QRectF
    unit: float
    ruler_lines: int
    has_lengths: bool = False
    has_days: bool = False
    wave_lanes: int = 0
    is_real: bool = False
    has_captions: bool = True

    @cached_property
    def cell_width(self) -> float:
        return self.grid.width() / self.window.width()

    @cached_property
    def cell_height(self) -> float:
        return self.grid.height() / self.window.height()

    @cached_property
    def is_detailed(self) -> bool:
        """Are cells large enough for a block of one column to be made out?"""
        return self.narrowest_clear_block <= 1

    @cached_property
    def narrowest_clear_block(self) -> float:
        """The columns that a block needs to be made out and grabbed: infinite where rows are too low."""
        least = (_SMALLEST_LONG_BLOCK if self.has_lengths else _SMALLEST_BLOCK) * self.unit
        return least / self.cell_width if self.cell_height >= least else math.inf

    @property
    def flags(self) -> QRectF:
        top = self.grid.bottom() if self.is_real else self.grid.top() - _FLAGS * self.unit
        return self._band(top, _FLAGS)

    def wave_lane(self, lane: int) -> QRectF:
        under = self.ruler if self.is_real else self.flags
        return self._band(under.top() - (self.wave_lanes - lane) * _WAVE * self.unit, _WAVE)

    @property
    def days(self) -> QRectF:
        lines = _DAYS if self.has_days else 0
        return self._band(self.wave_lane(0).top() - lines * self.unit, lines)

    @property
    def captions(self) -> QRectF:
        if self.is_real:
            return self._band(self.flags.bottom(), _CAPTIONS if self.has_captions else 0)
        return self._band(self.days.top() - _CAPTIONS * self.unit, _CAPTIONS)

    @property
    def ruler(self) -> QRectF:
        lines = self.ruler_lines + _RULER_PADDING
        return self._band(self.grid.top() - lines * self.unit if self.is_real else self.grid.bottom(), lines)

    @property
    def key(self) -> QRectF:
        """Where the key to a real plan's colours begins."""
        margin = _REAL_MARGIN * self.unit
        return QRectF(self.area.left() + margin, self.captions.bottom(), self.area.width() - 2 * margin, 0)

    @cached_property
    def row_names(self) -> QRectF:
        return QRectF(QPointF(self.area.left(), self.grid.top()), self.grid.bottomLeft())

    @property
    def load(self) -> QRectF:
        return self._band(self.ruler.bottom(), _LOAD)

    def x(self, column: float) -> float:
        return self.grid.left() + (column - self.window.left()) * self.cell_width

    def y(self, row: float) -> float:
        return self.grid.top() + (row - self.window.top()) * self.cell_height

    def cell(self, column: float, row: float) -> QRectF:
        """Return a cell without the gap that separates it from its neighbours."""
        return self._first_cell.translated(column * self.cell_width, row * self.cell_height)

    def block(self, column: float, row: float, width: int = 1) -> QRectF:
        """Return a block's rectangle, as `cell` does. It is cut off just out of sight, as it may be huge."""
        if not self.has_lengths:
            cell = self.cell(column, row)
            return cell if width == 1 else cell.adjusted(0, 0, (width - 1) * self.cell_width, 0)
        between = _GAP_BETWEEN_REAL_BLOCKS if self.is_real else _GAP_BETWEEN_LONG_BLOCKS
        gap = min(between * self.unit, 2 * _GAPS_SHARE * width * self.cell_width)
        gap_above = min(_WIDEST_GAP * self.unit, _GAPS_SHARE * self.cell_height)
        left = max(self.x(column) + gap, self.grid.left() - self.unit)
        right = min(self.x(column + width) - gap, self.grid.right() + self.unit)
        across = max(right - left, _THINNEST_BLOCK * self.unit)
        return QRectF(left, self.y(row) + gap_above, across, self.cell_height - 2 * gap_above)

    @cached_property
    def _first_cell(self) -> QRectF:
        width = self.cell_width
        height = self.cell_height
        gap = min(_WIDEST_GAP * self.unit, _GAPS_SHARE * min(width, height))
        return QRectF(self.x(0) + gap, self.y(0) + gap, width - 2 * gap, height - 2 * gap)

    def region(self, columns: range, rows: range) -> QRectF:
        top_left = QPointF(self.x(columns.start), self.y(rows.start))
        return QRectF(top_left, QPointF(self.x(columns.stop), self.y(rows.stop)))

    def part_of(self, lane: QRectF, start: int, stop: int) -> QRectF:
        """Return the part of a lane that shows these columns. The part may have no width."""
        left = max(self.x(start), self.grid.left())
        right = min(self.x(stop), self.grid.right())
        return QRectF(left, lane.top(), max(0.0, right - left), lane.height())

    def position(self, point: QPointF) -> tuple[float, float]:
        """Return the column and the row at a point."""
        return (
            self.window.left() + (point.x() - self.grid.left()) / self.cell_width,
            self.window.top() + (point.y() - self.grid.top()) / self.cell_height,
        )

    def columns(self, stage: Stage) -> range:
        """Return the columns that are in sight, if only in part."""
        return range(max(0, int(self.window.left())), min(len(stage.axis), math.ceil(self.window.right())))

    def rows(self, stage: Stage) -> range:
        """Return the rows that are in sight, if only in part."""
        return range(max(0, int(self.window.top())), min(stage.rows, math.ceil(self.window.bottom())))

    def _band(self, top: float, lines: float) -> QRectF:
        return QRectF(self.grid.left(), top, self.grid.width(), lines * self.unit)


def fitted(stage: Stage, area: QRectF, font: QFont) -> Geometry:
    """Return the geometry that shows the whole stage in this area, with cells never absurdly large."""
    if stage.is_real:
        return _fitted_real(stage, area, font)
    unit = QFontMetricsF(font).height()
    margins = _margins(stage, font)
    width = max(unit, area.width() - margins.width())
    height = max(unit, area.height() - margins.height())

    # A short plan is centred, and the width to its right is left as empty columns.
    widest_column = _WIDEST_CELL * unit / stage.lengths.usual
    indent = max(0.0, width - len(stage.axis) * widest_column) / 2
    width -= indent
    columns = max(len(stage.axis), width / widest_column)
    nearly_square = 0.85 * stage.lengths.short * width / columns
    usual = _HEIGHT_FOR_AN_UPRIGHT_NAME if stage.has_lengths else _USUAL_CELL
    tallest = min(max(nearly_square, usual * unit), _TALLEST_CELL * unit)
    grid_height = min(height, stage.rows * tallest)

    left = area.left() + indent + margins.width() - _MARGIN * unit
    top = (
        area.top() + (_MARGIN / 2 + _lines_above(stage)) * unit + (height - grid_height) * _SPARE_HEIGHT_ABOVE
    )
    return Geometry(
        area=area.adjusted(indent, 0, 0, 0),
        grid=QRectF(left, top, width, grid_height),
        window=QRectF(0, 0, columns, stage.rows),
        unit=unit,
        ruler_lines=_ruler_lines(stage),
        has_lengths=stage.has_lengths,
        has_days=bool(stage.days),
        wave_lanes=stage.wave_lanes,
    )


def _fitted_real(stage: Stage, area: QRectF, font: QFont) -> Geometry:
    """Return a real plan's geometry, which begins in the top left corner, as a table does."""
    unit = QFontMetricsF(font).height()
    lead = min(_room_for_row_names(stage, font), _MOST_FOR_ROW_NAMES * area.width()) + _lead(stage) * unit
    width = max(unit, area.width() - lead - _REAL_MARGIN * unit)
    above = _real_lines_above(stage) * unit
    height = max(unit, area.height() - above - _height_of_the_foot(stage, font, area.width()))
    cell = reading_cell(stage, font)
    widest_block = _WIDEST_CELL if stage.has_lengths else _WIDEST_REAL_CELL
    widest_column = max(widest_block * unit / stage.lengths.usual, cell.width())
    if not stage.has_captions and stage.rows * cell.height() <= height - _CAPTIONS * unit:
        height -= _CAPTIONS * unit  # Rows that fill the height would shrink when a caption comes.
    grid_height = min(height, stage.rows * _TALLEST_REAL_CELL * unit)
    return Geometry(
        area=area,
        grid=QRectF(area.left() + lead, area.top() + above, width, grid_height),
        window=QRectF(0, 0, max(len(stage.axis), width / widest_column), stage.rows),
        unit=unit,
        ruler_lines=_ruler_lines(stage),
        has_lengths=stage.has_lengths,
        has_days=bool(stage.days),
        wave_lanes=stage.wave_lanes,
        is_real=True,
        has_captions=stage.has_captions,
    )


def _room_for_row_names(stage: Stage, font: QFont) -> float:
    metrics = QFontMetricsF(font)
    longest = heapq.nlargest(_MOST_ROW_NAMES_MEASURED, stage.row_names, key=len)
    needed = max(map(metrics.horizontalAdvance, longest), default=0) + 1
    return min(max(needed, _LEAST_ROOM_FOR_ROW_NAMES * metrics.height()), _WIDEST_ROW_NAME * metrics.height())


def _lead(stage: Stage) -> float:
    """Return the lines of text that lie left of a real plan's grid, besides the names of its rows."""
    return BESIDE_ROW_NAMES + (ROW_LOAD if stage.row_loads else 0)


def _real_lines_above(stage: Stage) -> float:
    days = _DAYS if stage.days else 0
    return days + stage.wave_lanes * _WAVE + _ruler_lines(stage) + _RULER_PADDING


def _height_of_the_foot(stage: Stage, font: QFont, width: float) -> float:
    unit = QFontMetricsF(font).height()
    lines = _FLAGS + (_CAPTIONS if stage.has_captions else 0)
    return lines * unit + key_height(stage, font, width - 2 * _REAL_MARGIN * unit)


def reading_cell(stage: Stage, font: QFont) -> QSizeF:
    """Return the cell at which a real plan opens: its rows have their names, and so have its blocks."""
    block = reading_block(stage.block_names, font, not stage.by_job)
    width = max(block.width(), _NARROWEST_READING_CELL * QFontMetricsF(font).height())
    if not stage.has_lengths and stage.instance.scale.has_minutes:  # Each column has its time over it.
        width = max(width, 1.2 * QFontMetricsF(font).horizontalAdvance("00:00"))
    slots = max(stage.lengths.shortest, stage.lengths.short / _RAREST_LENGTH_READ)
    return QSizeF(width / slots, block.height())


def largest_cell(stage: Stage, font: QFont) -> QSizeF:
    """Return the cell at which zooming ends: the shortest block holds its name, and a slot can be hit."""
    block = _readable_block(stage, font)
    clear_slot = _WIDTH_OF_A_CLEAR_SLOT * QFontMetricsF(font).height()
    return QSizeF(max(2 * block.width() / stage.lengths.shortest, clear_slot), block.height())


def _readable_block(stage: Stage, font: QFont) -> QSizeF:
    """Return the size of a block in which names and times can be read in full."""
    metrics = QFontMetricsF(font)
    unit = metrics.height()
    on_the_ruler = _WIDEST_TIME if stage.instance.scale.has_times else str(stage.axis.lasts[-1] + 1)
    widest = max(map(metrics.horizontalAdvance, (stage.longest_block_name, on_the_ruler)))
    width = min(widest * 1.15 + unit, _WIDEST_CELL * unit)  # Names are bold, which is wider.
    return QSizeF(max(width, _NARROWEST_READABLE_CELL * unit), _LOWEST_READABLE_CELL * unit)


def readable_size(stage: Stage, font: QFont) -> QSizeF:
    """Return the size at which a picture's names can be read.

    Of long blocks, a usual one holds a name or a short form of it, and a short one does so on end.
    """
    if stage.is_real:
        return _readable_real_size(stage, font)
    cell = _readable_block(stage, font)
    if stage.has_lengths:
        lengths = stage.lengths
        lines = max(_USUAL_LONG_BLOCK / lengths.usual, _BLOCK_FOR_AN_UPRIGHT_NAME / lengths.short)
        cell.setWidth(lines * QFontMetricsF(font).height())
    return QSizeF(cell.width() * len(stage.axis), cell.height() * stage.rows) + _margins(stage, font)


def _readable_real_size(stage: Stage, font: QFont) -> QSizeF:
    unit = QFontMetricsF(font).height()
    cell = reading_cell(stage, font)
    names = _room_for_row_names(stage, font)
    width = cell.width() * len(stage.axis) + names + (_lead(stage) + _REAL_MARGIN) * unit + 1
    width = max(width, names / _MOST_FOR_ROW_NAMES + 1)
    around = _real_lines_above(stage) * unit + _height_of_the_foot(stage, font, width)
    return QSizeF(width, cell.height() * stage.rows + around + 1)


def compact_size(stage: Stage, font: QFont) -> QSizeF:
    """Return the least size at which a picture of a run can be read, as on a phone."""
    unit = QFontMetricsF(font).height()
    if stage.has_lengths:
        width = max(_LEAST_COMPACT_GANTT, _COMPACT_CELL * len(stage.instance.jobs)) * unit
        return QSizeF(width, _COMPACT_CELL * unit * stage.rows) + _margins(stage, font)
    width = _readable_block(stage, font).width()
    if width <= _NARROWEST_READABLE_CELL * unit:
        width = _COMPACT_CELL * unit
    return QSizeF(width * len(stage.axis), _COMPACT_CELL * unit * stage.rows) + _margins(stage, font)


def _ruler_lines(stage: Stage) -> int:
    if stage.instance.calendar:  # The algorithm's captions use slot numbers, which get a line too.
        return CALENDAR_LINES + 1 if stage.overflow_row else CALENDAR_LINES
    return 2 if stage.instance.scale.has_times and not (stage.has_lengths or stage.is_real) else 1


def _lines_above(stage: Stage) -> float:
    days = _DAYS if stage.days else 0
    return _CAPTIONS + days + stage.wave_lanes * _WAVE + _FLAGS


def _margins(stage: Stage, font: QFont) -> QSizeF:
    """Return the width and the height that are needed around the grid."""
    metrics = QFontMetricsF(font)
    unit = metrics.height()
    names = [tr("deadline"), tr("overflow"), tr("load h(t)")]
    if stage.overflow_row:
        names.append(place_name(len(stage.row_names)))
    bold = QFontMetricsF(scaled(font, 1, bold=True))  # As the names of rows are written.
    needed = max(bold.horizontalAdvance(stage.longest_row_name), *map(metrics.horizontalAdvance, names))
    lead = min(needed * _ROOM_FOR_WIDER_LETTERS, _WIDEST_ROW_NAME * unit)
    return QSizeF(
        lead + 3 * _MARGIN * unit,
        (1.5 * _MARGIN + _lines_above(stage) + _ruler_lines(stage) + _RULER_PADDING + _LOAD) * unit,
    )
