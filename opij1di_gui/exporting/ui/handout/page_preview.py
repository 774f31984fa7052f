"""Pages and pictures as they will come out, one at a time."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPageLayout,
    QPainter,
    QPaintEvent,
    QPen,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting.paper import INCH, Page, Sideways, area_of, points
from opij1di_solver.text.language import number, tr

_AROUND_THE_PAGE = 8
_SMALLEST = 240
_MAGNIFICATION = 2.5
_READABLE_SCALE = 0.7
_WHEEL_NOTCH = 120
_STEPS_ACROSS = 8
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_TURNS = {
    Qt.Key.Key_PageUp: -1,
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Up: -1,
    Qt.Key.Key_PageDown: 1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_Down: 1,
}


class PagePreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.pages: Sequence[Page] = ()
        self.sheet = _Sheet()
        self._rolled = 0
        self.number = widgets.number_box(1, 1, 1)
        self.number.setAccessibleName(tr("Page"))
        self.number.setButtonSymbols(self.number.ButtonSymbols.NoButtons)
        self.number.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.number.valueChanged.connect(self._show_page)
        self.back = widgets.button(tr("Previous"), self.number.stepDown)
        self.forward = widgets.button(tr("Next"), self.number.stepUp)
        self._total = widgets.label()
        turning = widgets.row(
            widgets.STRETCH, self.back, self.number, self._total, self.forward, widgets.STRETCH
        )
        self.setLayout(widgets.column(self.sheet, turning, grow=self.sheet))

    def show_pages(self, pages: Sequence[Page], layout: QPageLayout, at: int | None = None) -> None:
        """Show these pages, turned to page `at`, from 0. Without `at`, the page's number stays."""
        self.pages = pages
        self.sheet.page_layout = layout
        self._total.setText(f"/ {number(len(pages))}")
        self.number.setMaximum(max(1, len(pages)))
        if at is not None:
            self.number.setValue(at + 1)
        self._show_page()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Turn a page for each notch. A touchpad sends many small steps, which add up."""
        self._rolled -= event.angleDelta().y()
        notches = int(self._rolled / _WHEEL_NOTCH)
        self._rolled -= notches * _WHEEL_NOTCH
        self.number.setValue(self.number.value() + notches)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if turn := _TURNS.get(Qt.Key(event.key())):
            self.number.setValue(self.number.value() + turn)
        else:
            super().keyPressEvent(event)

    def _show_page(self) -> None:
        shown = self.number.value()
        self.sheet.page = self.pages[shown - 1] if self.pages else None
        self.sheet.update()
        self.back.setEnabled(shown > 1)
        self.forward.setEnabled(shown < len(self.pages))


class _Magnifiable(QWidget):
    """Something on paper, as large as there is room for. Paper is white in a dark window too.

    A click or the space bar magnifies it, until the next. The pointer or the arrow keys then move it.
    """

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(_SMALLEST, _SMALLEST)
        self.setAccessibleName(tr("Preview"))
        self.setToolTip(tr("Click, or press the space bar, to look closer."))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.magnified_at: QPointF | None = None

    def paper_size(self) -> QSizeF | None:
        """Return the size of what there is to show, in its own units, or None."""
        raise NotImplementedError

    def paint(self, painter: QPainter) -> None:
        raise NotImplementedError

    def magnification(self, scale: float) -> float:
        """Return how much closer to look at what is shown at this scale."""
        return _MAGNIFICATION

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._magnify(event.position() if self.magnified_at is None else None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.magnified_at is not None:
            self._magnify(event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        at = self.magnified_at
        if event.key() == Qt.Key.Key_Space:
            self._magnify(QPointF(self.width() / 2, 0) if at is None else None)
        elif at is not None and (arrow := _ARROWS.get(Qt.Key(event.key()))):
            x = at.x() + arrow[0] * self.width() / _STEPS_ACROSS
            y = at.y() + arrow[1] * self.height() / _STEPS_ACROSS
            self._magnify(QPointF(min(max(x, 0), self.width()), min(max(y, 0), self.height())))
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if (paper := self.paper_size()) is None:
            return
        room = QSizeF(self.size()) - QSizeF(_AROUND_THE_PAGE, _AROUND_THE_PAGE) * 2
        shown = QRectF(QPointF(), paper.scaled(room, Qt.AspectRatioMode.KeepAspectRatio))
        shown.moveCenter(QRectF(self.rect()).center())
        scale = shown.width() / paper.width()
        with QPainter(self) as painter:
            if self.magnified_at is not None:
                closer = self.magnification(scale)
                painter.translate(self.magnified_at)
                painter.scale(closer, closer)
                painter.translate(-self.magnified_at)
            painter.setPen(QPen(QColor(LIGHT.accent), 2) if self.hasFocus() else QPen(QColor(LIGHT.muted)))
            painter.setBrush(Qt.GlobalColor.white)
            painter.drawRect(shown)
            painter.setRenderHints(
                QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
            )
            painter.translate(shown.topLeft())
            painter.scale(scale, scale)
            self.paint(painter)

    def _magnify(self, at: QPointF | None) -> None:
        self.magnified_at = at
        self.update()


class _Sheet(_Magnifiable):
    def __init__(self) -> None:
        super().__init__()
        self.page: Page | None = None
        self.page_layout = QPageLayout()

    def paper_size(self) -> QSizeF | None:
        if self.page is None:
            return None
        return self._as_turned(self.page_layout.fullRect(QPageLayout.Unit.Inch).size() * INCH)

    def paint(self, painter: QPainter) -> None:
        if self.page and (paper := self.paper_size()):
            margins = (paper - self._as_turned(area_of(self.page_layout))) / 2
            painter.translate(margins.width(), margins.height())
            self.page(Ink(painter, LIGHT, points(10)))

    def _as_turned(self, size: QSizeF) -> QSizeF:
        return size.transposed() if isinstance(self.page, Sideways) else size


class PicturePreview(_Magnifiable):
    def __init__(self) -> None:
        super().__init__()
        self.image: QImage | None = None
        self._shrunk = QImage()

    def show_picture(self, image: QImage | None) -> None:
        self.image = image
        self._shrunk = QImage()
        self._magnify(None)

    def paper_size(self) -> QSizeF | None:
        return None if self.image is None else QSizeF(self.image.size())

    def magnification(self, scale: float) -> float:
        """A large chart is magnified until its names can be read."""
        return max(_MAGNIFICATION, _READABLE_SCALE / scale)

    def paint(self, painter: QPainter) -> None:
        """Shrink the image first: a painter that shrinks by much drops thin lines."""
        if self.image is None:
            return
        width = max(1, min(self.image.width(), round(self.image.width() * painter.deviceTransform().m11())))
        if self._shrunk.width() != width:
            self._shrunk = self.image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        painter.drawImage(QRectF(self.image.rect()), self._shrunk)
