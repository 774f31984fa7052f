"""The chart as a widget. pyqtgraph's ViewBox zooms and pans, and one item paints what is in sight."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QGraphicsItem, QGridLayout, QScrollBar, QWidget

from opij1di_gui.chart.blocks import detailed
from opij1di_gui.chart.canvas import Canvas
from opij1di_gui.chart.geometry import Geometry, fitted, readable_cell
from opij1di_gui.chart.painter import paint
from opij1di_gui.chart.scene import Overlay, Scene
from opij1di_gui.chart.theme import Theme
from opij1di_gui.chart.tips import Hit, describe, hit_at
from opij1di_solver.text.language import tr

_SCROLL_STEPS = 10


class ChartView(QWidget):
    """Shows a scene. It stays fitted until the user zooms, and says what is clicked or dragged.

    If `editable`, dragging a block or a deadline mark is reported, not taken as a pan.
    """

    clicked = Signal(object, object)
    grabbed = Signal(object)
    dragged = Signal(object)
    dropped = Signal(object)
    key_pressed = Signal(object)
    menu_wanted = Signal(object, object)

    def __init__(self, editable: bool = False) -> None:
        super().__init__()
        self.editable = editable
        self.scene: Scene | None = None
        self.overlay = Overlay()
        self.stale = False
        self.describe: Callable[[Scene, Hit], list[str]] = describe
        self.canvas = Canvas(self)
        self._box = pg.ViewBox(enableMenu=False, invertY=True, defaultPadding=0)
        self._box.disableAutoRange()
        self._picture = _Picture(self._paint)
        self.canvas.scene().addItem(self._picture)
        self.canvas.scene().addItem(self._box)
        self._fitted: Geometry | None = None
        self._zoomed = False
        self._bars = QScrollBar(Qt.Orientation.Horizontal), QScrollBar(Qt.Orientation.Vertical)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.canvas, 0, 0)
        for bar, cell in zip(self._bars, ((1, 0), (0, 1)), strict=True):
            layout.addWidget(bar, *cell)
            bar.hide()
            bar.valueChanged.connect(self._scrolled)
        self._box.sigRangeChanged.connect(self._range_changed)
        self.setFocusProxy(self.canvas)
        self.setMinimumHeight(170)
        self.canvas.setAccessibleName(tr("Chart"))

    @property
    def shape(self) -> Geometry | None:
        return self._fitted and replace(self._fitted, window=self._box.viewRect())

    def show_scene(self, scene: Scene | None) -> None:
        restaged = scene is None or self.scene is None or scene.stage is not self.scene.stage
        self.scene, self.stale = scene, False
        if restaged and not self.canvas.dragging:
            self.lay_out()
        if scene and scene.focus:
            self.reveal(*scene.focus)
        self._picture.update()

    def show_overlay(self, overlay: Overlay) -> None:
        self.overlay = overlay
        self._picture.update()

    def veil(self) -> None:
        """Grey the picture out: it is no longer the document's."""
        self.stale = True
        self._picture.update()

    def fit(self) -> None:
        self._zoomed = False
        self.lay_out()

    def zoom(self, factor: float) -> None:
        cursor = self.overlay.cursor
        self._box.scaleBy((1 / factor, 1 / factor), center=cursor and (cursor[0] + 0.5, cursor[1] + 0.5))

    def zoom_to_blocks(self) -> None:
        """Zoom in from the left, if that is what it takes to make single blocks out."""
        if (shape := self.shape) and shape.cell_width < 1.5 * shape.unit:
            self._box.setXRange(0, shape.grid.width() / (2.2 * shape.unit), padding=0)

    def reveal(self, start: int, stop: int, row: int | None = None) -> None:
        """Pan as little as brings these columns, and this row, into sight."""
        window = self._box.viewRect()
        stop = min(stop, start + int(window.width()))
        right = max(0.0, stop + 0.5 - window.right()) or min(0.0, start - 0.5 - window.left())
        down = 0.0 if row is None else max(0.0, row + 1 - window.bottom()) or min(0.0, row - window.top())
        if self._zoomed and (right or down):
            self._box.translateBy(x=right, y=down)

    def point_of(self, column: float, row: float) -> QPoint:
        """The middle of a cell, on the canvas."""
        shape = self.shape
        return shape.cell(column, row).center().toPoint() if shape else QPoint()

    def hit(self, point: QPointF) -> Hit | None:
        shape = self.shape
        return hit_at(self.scene, shape, point) if self.scene and shape and not self.stale else None

    def can_drag(self, hit: Hit | None) -> bool:
        shape = self.shape
        return bool(
            self.editable
            and hit
            and shape
            and (hit.due is not None or (hit.block is not None and detailed(shape)))
        )

    def scroll_sideways(self, notches: float) -> None:
        self._box.translateBy(x=-notches * self._box.viewRect().width() / 8)

    def lay_out(self) -> None:
        area = QRectF(self.canvas.viewport().rect())
        self._picture.set_area(area)
        if self.scene is None:
            self._fitted = None
            return
        shape = self._fitted = fitted(self.scene.stage, area, self.font())
        whole, cell = shape.window, readable_cell(self.scene.stage, self.font())
        window = self._box.viewRect() if self._zoomed else whole
        self._box.blockSignals(True)
        self._box.setGeometry(shape.grid)
        self._box.setLimits(
            xMin=0,
            xMax=whole.width(),
            yMin=0,
            yMax=whole.height(),
            minXRange=min(whole.width(), shape.grid.width() / (2 * cell.width())),
            minYRange=min(whole.height(), shape.grid.height() / cell.height()),
        )
        self._box.setRange(window, padding=0)
        self._box.blockSignals(False)
        self._range_changed()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.FontChange, QEvent.Type.PaletteChange):
            self.lay_out()
        super().changeEvent(event)

    def _range_changed(self, *_: object) -> None:
        """Showing a scroll bar resizes the canvas, which lays out again, so that comes last."""
        self._picture.update()
        if self._fitted is None:
            return
        whole, needed = self._fitted.window, []
        for bar, (low, high), total in zip(
            self._bars, self._box.viewRange(), (whole.width(), whole.height()), strict=True
        ):
            bar.blockSignals(True)
            bar.setRange(0, round((total - high + low) * _SCROLL_STEPS))
            bar.setPageStep(round((high - low) * _SCROLL_STEPS))
            bar.setSingleStep(max(1, bar.pageStep() // 10))
            bar.setValue(round(low * _SCROLL_STEPS))
            bar.blockSignals(False)
            needed.append(bool(high - low < 0.999 * total))
        self._zoomed = any(needed)
        for bar, is_needed in zip(self._bars, needed, strict=True):
            bar.setVisible(is_needed)

    def _scrolled(self) -> None:
        window = self._box.viewRect()
        window.moveTo(*(bar.value() / _SCROLL_STEPS for bar in self._bars))
        self._box.setRange(window, padding=0)

    def _paint(self, painter: QPainter, area: QRectF) -> None:
        theme, shape = Theme.of(self.palette()), self.shape
        painter.fillRect(area, QColor(theme.paper))
        if self.scene and shape:
            overlay = self.overlay if self.canvas.hasFocus() else replace(self.overlay, cursor=None)
            paint(painter, self.scene, shape, theme, self.font(), overlay)
        if self.stale:
            veil = QColor(theme.paper)
            veil.setAlpha(190)
            painter.fillRect(area, veil)


class _Picture(QGraphicsItem):
    def __init__(self, draw: Callable[[QPainter, QRectF], None]) -> None:
        super().__init__()
        self._draw, self._area = draw, QRectF()
        self.setZValue(-1_000)

    def set_area(self, area: QRectF) -> None:
        self.prepareGeometryChange()
        self._area = area
        self.update()

    def boundingRect(self) -> QRectF:
        return self._area

    def paint(self, painter: QPainter, *_: Any) -> None:
        self._draw(painter, self._area)
