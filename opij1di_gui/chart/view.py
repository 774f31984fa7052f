"""The chart as a widget. pyqtgraph's ViewBox zooms and pans, and only what is in sight is painted."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QGridLayout, QScrollBar, QWidget

from opij1di_gui.chart.canvas import Canvas
from opij1di_gui.chart.geometry import Geometry, fitted, largest_cell
from opij1di_gui.chart.painter import paint
from opij1di_gui.chart.plotting import pg
from opij1di_gui.chart.route import route_of, signs
from opij1di_gui.chart.scene import BlockPlace, Mark, Overlay, Scene
from opij1di_gui.chart.theme import Theme, translucent
from opij1di_gui.chart.tips import Hit, describe, hit_at, tip
from opij1di_gui.chart.viewpoint import Viewpoint
from opij1di_solver.text.language import tr
from opij1di_solver.values import Flags

_SCROLL_STEPS = 10
"""A scroll bar counts in whole numbers, so it has this many to a column or a row."""
_MOST_SCROLL_STEPS = 2**30
_NOTCHES_TO_A_PAGE = 8
_ALL_IN_SIGHT = 0.999
_ROUNDING = 1e-6
_PUSH = 0.03
"""The share of the window by which a drag past its edge moves it at a time."""

_BAR_STYLE = """
QScrollBar { background: rgba(128, 128, 128, 30); border-radius: 6px; }
QScrollBar:horizontal { height: 12px; }
QScrollBar:vertical { width: 12px; }
QScrollBar::handle { background: rgba(128, 136, 150, 170); border-radius: 6px; }
QScrollBar::handle:hover { background: rgb(128, 136, 150); }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }
"""
"""The usual handle has the colour of the chart's paper, in both themes."""

# Widths of a cell, in lines of text.
_NARROW_CELL = 1.5
_CELL_ZOOMED_TO = 2.2


class ChartView(QWidget):
    """Shows a scene. It says what is clicked or dragged, and when its window has `moved`.

    The textbook's picture stays fitted until the user zooms. A real plan opens at the scale at which it can
    be read, and keeps its scale and its place through edits.

    If `editable`, dragging a block or a deadline mark is reported, not taken as a pan.
    """

    moved = Signal()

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
        self._viewpoint: Viewpoint | None = None  # Only a real plan has one.
        across = QScrollBar(Qt.Orientation.Horizontal)
        down = QScrollBar(Qt.Orientation.Vertical)
        across.setAccessibleName(tr("Scroll through time"))
        down.setAccessibleName(tr("Scroll through the rows"))
        self._bars = (across, down)

        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.canvas, 0, 0)
        layout.addWidget(across, 1, 0)
        layout.addWidget(down, 0, 1)
        for bar in self._bars:
            bar.setStyleSheet(_BAR_STYLE)
            bar.hide()
            bar.valueChanged.connect(self._scrolled)
        self.canvas.layout_wanted.connect(self.lay_out)
        self._box.sigRangeChanged.connect(self._moved_by_the_user)
        self.setFocusProxy(self.canvas)
        self.setMinimumHeight(170)
        self.canvas.setAccessibleName(tr("Chart"))

    @property
    def shape(self) -> Geometry | None:
        """The geometry as it is zoomed and panned now."""
        return self._fitted and replace(self._fitted, window=self._box.viewRect())

    @property
    def is_real(self) -> bool:
        return self.scene is not None and self.scene.stage.is_real

    @property
    def is_overview(self) -> bool:
        """Is a real plan shown whole, at the cost of its names?"""
        return self._viewpoint is not None and not self._viewpoint.is_reading and not self._zoomed

    @property
    def selected(self) -> Flags | None:
        """For each job of the scene, whether it is selected."""
        selected = self.overlay.selected
        is_current = (
            selected is not None and self.scene is not None and len(selected) == len(self.scene.trouble)
        )
        return selected if is_current else None

    def show_scene(self, scene: Scene | None) -> None:
        self._keep_room_for_the_bars(scene is not None and scene.stage.is_real)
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

    def start_over(self) -> None:
        """Clear the chart, and show the next scene as one that has just been opened."""
        self.show_scene(None)
        self._viewpoint = None
        self._zoomed = False

    def fit(self) -> None:
        """Show everything. From the overview of a real plan, go back to where its names were read."""
        if self._viewpoint and self.is_overview:
            self._viewpoint.read(self.font())
        elif self._viewpoint and self._zoomed:
            self._viewpoint.survey()
        self._zoomed = False
        self.lay_out()

    def go_to(self, column: int) -> None:
        """Put a column of a real plan at the left edge. The overview gives way to the names."""
        if self._viewpoint is None:
            return
        if self.is_overview:
            self._viewpoint.read(self.font())
        self._viewpoint.corner.setX(column)
        self.lay_out()

    def zoom(self, factor: float) -> None:
        """Zoom in by a factor, around the keyboard's cell if that is in sight."""
        centre = None
        if self.overlay.cursor:
            column, row, width = self.overlay.cursor
            middle = QPointF(column + width / 2, row + 0.5)
            centre = middle if self._box.viewRect().contains(middle) else None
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
        margin = 0 if self.is_real else 0.5
        right = _distance_to_show(start - margin, stop + margin, window.left(), window.right())
        down = 0.0 if row is None else _distance_to_show(row, row + 1, window.top(), window.bottom())
        if self._zoomed and (right or down):
            self._box.translateBy(x=right, y=down)

    def reveal_route(self, job: int) -> None:
        """Bring a job's first visit into sight, with as many of its others as the window holds."""
        assert self.scene is not None
        route = route_of(self.scene, job)
        start = int(self.scene.columns[route[0]])
        stop = int(self.scene.stops[route].max())
        window = self._box.viewRect()
        if not self.is_real:
            self.reveal(start, stop)
        elif start < window.left() or stop > window.right():
            spare = int(max(0, window.width() - (stop - start)) / 2)
            self._box.translateBy(x=start - spare - window.left())
        window = self._box.viewRect()
        rows = self.scene.rows[route][self.scene.columns[route] < window.right()]

        def merit(top: float) -> tuple[bool, int, float]:
            in_sight = (rows >= top - _ROUNDING) & (rows + 1 <= top + window.height() + _ROUNDING)
            return bool(in_sight[:1].all()), int(in_sight.sum()), -abs(top - window.top())

        top = max(np.concatenate([[window.top()], rows, rows + 1 - window.height()]).tolist(), key=merit)
        if self._zoomed and top != window.top():
            self._box.translateBy(y=top - window.top())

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
        hit = hit_at(self.scene, shape, point, self.selected)
        if self.canvas.dragging:
            return hit
        for sign in signs(self.scene, shape, self.selected, self.font()):
            if sign.rect.contains(point):
                column, row, _ = self.scene.place(sign.block)
                return Hit(column, row, sign.block, None, is_on_a_sign=True)
        # The cells that have scrolled under the headings cannot be hit.
        if hit.due is None and point.x() < shape.grid.left():
            return hit._replace(x=-1)
        if not shape.grid.top() <= point.y() <= shape.grid.bottom():
            return hit._replace(row=-1)
        return hit

    def can_drag(self, hit: Hit | None) -> bool:
        shape = self.shape
        if not (self.editable and hit and shape and self.scene):
            return False
        if hit.block is not None:
            is_a_visit = not self.scene.marks[hit.block] & Mark.STAY
            return (
                is_a_visit
                and not hit.is_on_a_sign
                and self.scene.place(hit.block).width >= shape.narrowest_clear_block
            )
        return hit.due is not None

    def scroll_sideways(self, notches: float) -> None:
        self._box.translateBy(x=-notches * self._box.viewRect().width() / _NOTCHES_TO_A_PAGE)

    def scroll_down(self, notches: float) -> None:
        """Scroll by whole rows or, if all are in sight, through time."""
        if self._bars[1].isHidden():
            self.scroll_sideways(notches)
        else:
            rows = max(1, round(self._box.viewRect().height() / _NOTCHES_TO_A_PAGE))
            self._box.translateBy(y=-notches * rows)

    def turn_page(self, direction: int, sideways: bool) -> None:
        """Scroll on or back by the rows, or the columns, that are wholly in sight."""
        window = self._box.viewRect()
        if sideways or self._bars[1].isHidden():
            self._box.translateBy(x=direction * max(1, int(window.width())))
        else:
            self._box.translateBy(y=direction * max(1, int(window.height())))

    def scroll_towards(self, point: QPointF, also_down: bool) -> bool:
        """Scroll a little towards a point that lies outside the grid. Return whether the window has moved."""
        if self._fitted is None or not self._zoomed:
            return False
        grid = self._fitted.grid
        before = self._box.viewRect()
        right = (point.x() > grid.right()) - (point.x() < grid.left())
        down = (point.y() > grid.bottom()) - (point.y() < grid.top()) if also_down else 0
        if right or down:
            self._box.translateBy(x=right * _PUSH * before.width(), y=down * _PUSH * before.height())
        return bool(self._box.viewRect() != before)

    def lay_out(self) -> None:
        """Fit the geometry and the limits of zooming to the canvas. What was zoomed to stays in sight."""
        area = QRectF(self.canvas.viewport().rect())
        self.canvas.viewport().update()
        if self.scene is None:
            self._fitted = None
            for bar in self._bars:
                bar.hide()
            return
        shape = self._fitted = fitted(self.scene.stage, area, self.font())
        whole = shape.window
        cell = largest_cell(self.scene.stage, self.font())
        if self.scene.stage.is_real:
            self._viewpoint = self._viewpoint or Viewpoint(self.scene, self.font())
            self._viewpoint.follow(self.scene.stage, self.font())
            window = self._viewpoint.window(shape)
        else:
            window = self._box.viewRect() if self._zoomed and self._viewpoint is None else whole
            self._viewpoint = None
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
        if event.type() == QEvent.Type.FontChange and self._viewpoint and self._viewpoint.is_reading:
            self._viewpoint.read(self.font())
        if event.type() in (QEvent.Type.FontChange, QEvent.Type.PaletteChange):
            self.lay_out()
        super().changeEvent(event)

    def _keep_room_for_the_bars(self, keep: bool) -> None:
        """Let a real plan's scroll bars come and go without moving anything."""
        for bar in self._bars:
            policy = bar.sizePolicy()
            policy.setRetainSizeWhenHidden(keep)
            bar.setSizePolicy(policy)

    def _moved_by_the_user(self, *_: object) -> None:
        if self._fitted and self._viewpoint:
            self._viewpoint.move_to(self._box.viewRect(), self._fitted)
        self._range_changed()

    def _range_changed(self) -> None:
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
        self.moved.emit()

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
