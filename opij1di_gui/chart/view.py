"""The chart as a widget. pyqtgraph's ViewBox zooms and pans, and only what is in sight is painted."""

from collections.abc import Callable
from dataclasses import replace

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, QSignalBlocker, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QGridLayout, QScrollBar, QWidget

from opij1di_gui.chart.canvas import Canvas
from opij1di_gui.chart.geometry import Geometry, fitted, largest_cell
from opij1di_gui.chart.painter import paint
from opij1di_gui.chart.scene import BlockPlace, Mark, Overlay, Scene
from opij1di_gui.chart.theme import Theme, translucent
from opij1di_gui.chart.tips import Hit, describe, hit_at, tip
from opij1di_solver.text.language import tr
from opij1di_solver.values import Flags

_SCROLL_STEPS = 10
"""A scroll bar counts in whole numbers, so it has this many to a column or a row."""
_MOST_SCROLL_STEPS = 2**30
_NOTCHES_TO_A_PAGE = 8
_ALL_IN_SIGHT = 0.999

# Widths of a cell, in lines of text.
_NARROW_CELL = 1.5
_CELL_ZOOMED_TO = 2.2


class ChartView(QWidget):
    """Shows a scene. It stays fitted until the user zooms, and says what is clicked or dragged.

    If `editable`, dragging a block or a deadline mark is reported, not taken as a pan.
    """

    def __init__(self, editable: bool = False) -> None:
        super().__init__()
        self.editable = editable
        self.scene: Scene | None = None
        self.overlay = Overlay()
        self.stale = False
        self.describe: Callable[[Scene, Hit], list[str]] = describe
        self.canvas = Canvas(self)
        self.clicked = self.canvas.clicked
        self.grabbed = self.canvas.grabbed
        self.dragged = self.canvas.dragged
        self.dropped = self.canvas.dropped
        self.key_pressed = self.canvas.key_pressed
        self.menu_wanted = self.canvas.menu_wanted

        self._box = pg.ViewBox(enableMenu=False, invertY=True, defaultPadding=0)
        self._box.disableAutoRange()
        self.canvas.scene().addItem(self._box)
        self._fitted: Geometry | None = None
        self._zoomed = False
        across = QScrollBar(Qt.Orientation.Horizontal)
        down = QScrollBar(Qt.Orientation.Vertical)
        self._bars = (across, down)

        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.canvas, 0, 0)
        layout.addWidget(across, 1, 0)
        layout.addWidget(down, 0, 1)
        for bar in self._bars:
            bar.hide()
            bar.valueChanged.connect(self._scrolled)
        self.canvas.layout_wanted.connect(self.lay_out)
        self._box.sigRangeChanged.connect(self._range_changed)
        self.setFocusProxy(self.canvas)
        self.setMinimumHeight(170)
        self.canvas.setAccessibleName(tr("Chart"))

    @property
    def shape(self) -> Geometry | None:
        """The geometry as it is zoomed and panned now."""
        return self._fitted and replace(self._fitted, window=self._box.viewRect())

    @property
    def selected(self) -> Flags | None:
        """For each job of the scene, whether it is selected."""
        selected = self.overlay.selected
        is_current = (
            selected is not None and self.scene is not None and len(selected) == len(self.scene.trouble)
        )
        return selected if is_current else None

    def show_scene(self, scene: Scene | None) -> None:
        restaged = scene is None or self.scene is None or scene.stage is not self.scene.stage
        self.scene = scene
        self.stale = False
        if restaged and not self.canvas.dragging:
            self.lay_out()
        if scene and scene.focus:
            self.reveal(*scene.focus)
        self.canvas.viewport().update()

    def show_overlay(self, overlay: Overlay) -> None:
        self.overlay = overlay
        self.canvas.viewport().update()

    def veil(self) -> None:
        """Grey the picture out: it is no longer the document's."""
        self.stale = True
        self.canvas.viewport().update()

    def fit(self) -> None:
        self._zoomed = False
        self.lay_out()

    def zoom(self, factor: float) -> None:
        """Zoom in by a factor, around the keyboard's cell if there is one."""
        centre = None
        if self.overlay.cursor:
            column, row, width = self.overlay.cursor
            centre = (column + width / 2, row + 0.5)
        self._box.scaleBy((1 / factor, 1 / factor), center=centre)

    def zoom_to_blocks(self) -> None:
        """Zoom in from the left, if that is what it takes to make single blocks out."""
        shape = self.shape
        if shape and shape.cell_width < _NARROW_CELL * shape.unit:
            self._box.setXRange(0, shape.grid.width() / (_CELL_ZOOMED_TO * shape.unit), padding=0)

    def reveal(self, start: int, stop: int, row: int | None = None) -> None:
        """Pan as little as brings these columns, and this row, into sight."""
        window = self._box.viewRect()
        stop = min(stop, start + int(window.width()))
        right = _distance_to_show(start - 0.5, stop + 0.5, window.left(), window.right())
        down = 0.0 if row is None else _distance_to_show(row, row + 1, window.top(), window.bottom())
        if self._zoomed and (right or down):
            self._box.translateBy(x=right, y=down)

    def point_of(self, column: float, row: float, width: int = 1) -> QPoint:
        """Return the middle of a cell, or of a run of cells, on the canvas."""
        shape = self.shape
        return shape.block(column, row, width).center().toPoint() if shape else QPoint()

    def cursor_point(self) -> QPoint:
        """Return the point at which a menu opens that the keyboard asks for."""
        return self.point_of(*(self.overlay.cursor or BlockPlace(0, 0)))

    def cursor_hit(self) -> Hit | None:
        """Return what is under the keyboard's cursor, however narrow that is."""
        if self.scene is None or self.stale:
            return None
        column, row, _ = self.overlay.cursor or BlockPlace(0, 0)
        return Hit(column, row, self.scene.block_at(column, row, self.selected), None)

    def tip_at(self, point: QPointF) -> str:
        hit = self.hit(point)
        return tip(self.describe(self.scene, hit)) if self.scene and hit else ""

    def hit(self, point: QPointF) -> Hit | None:
        """Return what is at a point of the canvas. Nothing is, in a picture that is out of date."""
        shape = self.shape
        if self.scene is None or shape is None or self.stale:
            return None
        return hit_at(self.scene, shape, point, self.selected)

    def can_drag(self, hit: Hit | None) -> bool:
        shape = self.shape
        if not (self.editable and hit and shape and self.scene):
            return False
        if hit.block is not None:
            is_a_visit = not self.scene.marks[hit.block] & Mark.STAY
            return is_a_visit and self.scene.place(hit.block).width >= shape.narrowest_clear_block
        return hit.due is not None

    def scroll_sideways(self, notches: float) -> None:
        self._box.translateBy(x=-notches * self._box.viewRect().width() / _NOTCHES_TO_A_PAGE)

    def lay_out(self) -> None:
        """Fit the geometry and the limits of zooming to the canvas. What was zoomed to stays in sight."""
        area = QRectF(self.canvas.viewport().rect())
        self.canvas.viewport().update()
        if self.scene is None:
            self._fitted = None
            return
        shape = self._fitted = fitted(self.scene.stage, area, self.font())
        whole = shape.window
        cell = largest_cell(self.scene.stage, self.font())
        window = self._box.viewRect() if self._zoomed else whole
        with QSignalBlocker(self._box):
            self._box.setGeometry(shape.grid)
            self._box.setLimits(
                xMin=0,
                xMax=whole.width(),
                yMin=0,
                yMax=whole.height(),
                minXRange=min(whole.width(), shape.grid.width() / cell.width()),
                minYRange=min(whole.height(), shape.grid.height() / cell.height()),
            )
            self._box.setRange(window, padding=0)
        self._range_changed()

    def draw(self, painter: QPainter) -> None:
        area = self.canvas.viewport().rect()
        theme = Theme.of(self.palette())
        shape = self.shape
        painter.fillRect(area, QColor(theme.paper))
        if self.scene and shape:
            overlay = self.overlay if self.canvas.hasFocus() else replace(self.overlay, cursor=None)
            paint(painter, self.scene, shape, theme, self.font(), overlay)
        if self.stale:
            painter.fillRect(area, translucent(theme.paper, 190))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.FontChange, QEvent.Type.PaletteChange):
            self.lay_out()
        super().changeEvent(event)

    def _range_changed(self, *_: object) -> None:
        """Update the scroll bars. Showing one resizes the canvas, which lays out again, so that is last."""
        self.canvas.viewport().update()
        if self._fitted is None:
            return
        totals = (self._fitted.window.width(), self._fitted.window.height())
        needed = []
        for bar, (low, high), total in zip(self._bars, self._box.viewRange(), totals, strict=True):
            _set_bar(bar, low, high, total)
            needed.append(bool(high - low < _ALL_IN_SIGHT * total))
        self._zoomed = any(needed)
        for bar, is_needed in zip(self._bars, needed, strict=True):
            bar.setVisible(is_needed)

    def _scrolled(self) -> None:
        if self._fitted is None:
            return
        across, down = self._bars
        whole = self._fitted.window
        window = self._box.viewRect()
        window.moveTo(across.value() / _steps(whole.width()), down.value() / _steps(whole.height()))
        self._box.setRange(window, padding=0)


def _distance_to_show(start: float, stop: float, low: float, high: float) -> float:
    """Return how far a window from `low` to `high` must move to show all from `start` to `stop`."""
    if stop > high:
        return stop - high
    return min(0.0, start - low)


def _steps(total: float) -> float:
    """Return a scroll bar's steps to one column or row, when there are `total` of those."""
    return min(_SCROLL_STEPS, _MOST_SCROLL_STEPS / total)


def _set_bar(bar: QScrollBar, low: float, high: float, total: float) -> None:
    steps = _steps(total)
    with QSignalBlocker(bar):
        bar.setRange(0, round((total - high + low) * steps))
        bar.setPageStep(round((high - low) * steps))
        bar.setSingleStep(max(1, bar.pageStep() // 10))
        bar.setValue(round(low * steps))
