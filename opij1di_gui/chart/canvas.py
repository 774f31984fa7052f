"""The mouse and the keys on a chart."""

from typing import TYPE_CHECKING, Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from opij1di_gui.chart.tips import Hit, tip

if TYPE_CHECKING:
    from opij1di_gui.chart.view import ChartView

_LEFT = Qt.MouseButton.LeftButton


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    """Takes clicks, and drags that begin on something movable. pyqtgraph gets the rest."""

    def __init__(self, view: "ChartView") -> None:
        self._view: ChartView | None = None
        self.dragging = False
        self._pressed: tuple[QPointF, Hit | None] | None = None
        self._holding = False
        super().__init__(background=None)
        self._view = view
        self.setAcceptDrops(False)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        if self._view:
            self._view.lay_out()

    def viewportEvent(self, event: QEvent) -> bool:
        if self._view and isinstance(event, QHelpEvent):
            hit, scene = self._view.hit(QPointF(event.pos())), self._view.scene
            QToolTip.showText(
                event.globalPos(), tip(self._view.describe(scene, hit) if scene and hit else []), self
            )
            return True
        return bool(super().viewportEvent(event))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._view and event.button() == _LEFT:
            hit = self._view.hit(event.position())
            self._pressed, self._holding = (event.position(), hit), self._view.can_drag(hit)
        if not self._holding:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        view = self._view
        if view and self._holding:
            if self._pressed and not self.dragging and self._has_moved(event):
                self.dragging = True
                self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
                view.grabbed.emit(self._pressed[1])
            if self.dragging and (hit := view.hit(event.position())):
                view.dragged.emit(hit)
            return
        if view and view.editable and not event.buttons():
            hit, shapes = view.hit(event.position()), Qt.CursorShape
            movable = shapes.SizeHorCursor if hit and hit.due is not None else shapes.OpenHandCursor
            self.viewport().setCursor(movable if view.can_drag(hit) else shapes.ArrowCursor)
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self._holding:
            super().mouseReleaseEvent(event)
        if self._view and event.button() == _LEFT:
            if self.dragging:
                self._end_drag(self._view.hit(event.position()))
            elif self._pressed and self._pressed[1] and not self._has_moved(event):
                self._view.clicked.emit(self._pressed[1], event.modifiers())
            self._pressed, self._holding = None, False

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if (view := self._view) and not self.dragging:
            by_key = event.reason() == QContextMenuEvent.Reason.Keyboard
            point = view.point_of(*(view.overlay.cursor or (0, 0))) if by_key else event.pos()
            if hit := view.hit(QPointF(point)):
                view.menu_wanted.emit(hit, self.viewport().mapToGlobal(point))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        if self._view and (
            abs(turn.x()) > abs(turn.y()) or event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        ):
            self._view.scroll_sideways((turn.x() or turn.y()) / 120)
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.dragging and event.key() == Qt.Key.Key_Escape:
            self._end_drag(None)
        elif self._view:
            event.ignore()
            self._view.key_pressed.emit(event)

    def focusInEvent(self, event: Any) -> None:
        self.viewport().update()

    def focusOutEvent(self, event: Any) -> None:
        self.viewport().update()

    def _has_moved(self, event: QMouseEvent) -> bool:
        start = self._pressed[0] if self._pressed else event.position()
        return (event.position() - start).manhattanLength() >= QApplication.startDragDistance()

    def _end_drag(self, hit: Hit | None) -> None:
        self.dragging, self._pressed = False, None
        self.viewport().unsetCursor()
        if self._view:
            self._view.dropped.emit(hit)
            self._view.lay_out()
