"""The surface that a chart is painted on, with its mouse and its keys."""

from typing import Any, NamedTuple, Protocol

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from opij1di_gui.chart.plotting import pg
from opij1di_gui.chart.tips import Hit

_LEFT = Qt.MouseButton.LeftButton
_WHEEL_NOTCH = 120
_MILLISECONDS_TO_A_PUSH = 40


class Chart(Protocol):
    """What a canvas asks about the picture that is on it."""

    editable: bool

    @property
    def is_real(self) -> bool: ...

    def hit(self, point: QPointF) -> Hit | None: ...

    def can_drag(self, hit: Hit | None) -> bool: ...

    def tip_at(self, point: QPointF) -> str: ...

    def cursor_point(self) -> QPoint: ...

    def cursor_hit(self) -> Hit | None: ...

    def scroll_sideways(self, notches: float) -> None: ...

    def scroll_down(self, notches: float) -> None: ...

    def scroll_towards(self, point: QPointF, also_down: bool) -> bool: ...

    def draw(self, painter: QPainter) -> None: ...


class _Press(NamedTuple):
    point: QPointF
    hit: Hit | None


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    """Shows a chart, and takes clicks, and drags that begin on something movable. pyqtgraph gets the rest.

    The mouse's signals carry a `Hit`. That of `dropped` is None if the drag was given up.
    """

    clicked = Signal(object, object)
    grabbed = Signal(object)
    dragged = Signal(object)
    dropped = Signal(object)
    key_pressed = Signal(object)
    menu_wanted = Signal(object, object)
    layout_wanted = Signal()

    def __init__(self, chart: Chart) -> None:
        super().__init__(background=None)
        self._chart = chart
        self.dragging = False
        self._press: _Press | None = None
        self._holding = False  # The button went down on something movable, so pyqtgraph must not pan.
        self._pointer = QPointF()
        self._pushing = QTimer(self, interval=_MILLISECONDS_TO_A_PUSH)
        self._pushing.timeout.connect(self._push)
        self.setAcceptDrops(False)
        self.setCacheMode(self.CacheModeFlag.CacheNone)  # The background is the picture, which changes.

    def drawBackground(self, painter: QPainter, exposed: QRectF | QRect) -> None:
        self._chart.draw(painter)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self.layout_wanted.emit()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self._chart.tip_at(QPointF(event.pos())), self)
            return True
        return bool(super().viewportEvent(event))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == _LEFT:
            hit = self._chart.hit(event.position())
            self._press = _Press(event.position(), hit)
            self._holding = self._chart.can_drag(hit)
        if not self._holding:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._holding:
            self._drag(event)
            return
        if self._chart.editable and not event.buttons():
            self.viewport().setCursor(_cursor_over(self._chart, event.position()))
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self._holding:
            super().mouseReleaseEvent(event)
        if event.button() == _LEFT:
            if self.dragging:
                self._end_drag(self._chart.hit(event.position()))
            elif self._press and self._press.hit and not _has_moved(self._press, event):
                self.clicked.emit(self._press.hit, event.modifiers())
            self._press = None
            self._holding = False

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if not self.dragging:
            by_key = event.reason() == QContextMenuEvent.Reason.Keyboard
            point = self._chart.cursor_point() if by_key else event.pos()
            hit = self._chart.cursor_hit() if by_key else self._chart.hit(QPointF(point))
            if hit:
                self.menu_wanted.emit(hit, self.viewport().mapToGlobal(point))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        sideways = abs(turn.x()) > abs(turn.y()) or event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if sideways:
            self._chart.scroll_sideways((turn.x() or turn.y()) / _WHEEL_NOTCH)
        elif self._chart.is_real and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._chart.scroll_down(turn.y() / _WHEEL_NOTCH)
        else:
            super().wheelEvent(event)
        if self.dragging:
            self._report_the_drag()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.dragging and event.key() == Qt.Key.Key_Escape:
            self._end_drag(None)
        else:
            event.ignore()  # Whoever acts on the key accepts it again.
            self.key_pressed.emit(event)

    def focusInEvent(self, event: Any) -> None:
        """Paint again, since the keyboard's cell is drawn only while the canvas has the focus."""
        self.viewport().update()

    def focusOutEvent(self, event: Any) -> None:
        self.viewport().update()

    def _drag(self, event: QMouseEvent) -> None:
        if self._press and not self.dragging and _has_moved(self._press, event):
            self.dragging = True
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self.grabbed.emit(self._press.hit)
            self._pushing.start()
        self._pointer = event.position()
        self._report_the_drag()

    def _report_the_drag(self) -> None:
        if self.dragging and (hit := self._chart.hit(self._pointer)):
            self.dragged.emit(hit)

    def _push(self) -> None:
        """Scroll on while a drag rests past the grid's edge. A flag always lies beside the rows."""
        holds_a_block = bool(self._press and self._press.hit and self._press.hit.block is not None)
        if self._chart.scroll_towards(self._pointer, also_down=holds_a_block):
            self._report_the_drag()

    def _end_drag(self, hit: Hit | None) -> None:
        self.dragging = False
        self._pushing.stop()
        self._press = None
        self.viewport().unsetCursor()
        self.dropped.emit(hit)
        self.layout_wanted.emit()  # The layout was held still during the drag.


def _has_moved(press: _Press, event: QMouseEvent) -> bool:
    return (event.position() - press.point).manhattanLength() >= QApplication.startDragDistance()


def _cursor_over(chart: Chart, point: QPointF) -> Qt.CursorShape:
    hit = chart.hit(point)
    if hit and hit.is_on_a_name:
        return Qt.CursorShape.PointingHandCursor
    if hit is None or not chart.can_drag(hit):
        return Qt.CursorShape.ArrowCursor
    return Qt.CursorShape.OpenHandCursor if hit.due is None else Qt.CursorShape.SizeHorCursor
