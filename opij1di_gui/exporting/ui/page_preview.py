"""Pages as they will be printed, one at a time."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPageLayout, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting.paper import INCH, Page, Sideways, area_of, points
from opij1di_solver.text.language import number, tr

_AROUND_THE_PAGE = 8
_SMALLEST = 320
_MAGNIFICATION = 2.5
_WHEEL_NOTCH = 120


class PagePreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.pages: Sequence[Page] = ()
        self._sheet = _Sheet()
        self._rolled = 0
        self.number = widgets.number_box(1, 1, 1)
        self.number.setAccessibleName(tr("Page"))
        self.number.setButtonSymbols(self.number.ButtonSymbols.NoButtons)
        self.number.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.number.valueChanged.connect(self._show_page)
        self.back = widgets.button(tr("Previous"), self.number.stepDown)
        self.forward = widgets.button(tr("Next"), self.number.stepUp)
        for button in (self.back, self.forward):
            button.setAutoDefault(False)
        self._total = widgets.label()
        turning = widgets.row(
            widgets.STRETCH, self.back, self.number, self._total, self.forward, widgets.STRETCH
        )
        self.setLayout(widgets.column(self._sheet, turning, grow=self._sheet))

    def show_pages(self, pages: Sequence[Page], layout: QPageLayout, at: int | None = None) -> None:
        """Show these pages, turned to page `at`, from 0. Without `at`, the page's number stays."""
        self.pages = pages
        self._sheet.page_layout = layout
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

    def _show_page(self) -> None:
        shown = self.number.value()
        self._sheet.page = self.pages[shown - 1] if self.pages else None
        self._sheet.update()
        self.back.setEnabled(shown > 1)
        self.forward.setEnabled(shown < len(self.pages))


class _Sheet(QWidget):
    """One page, as large as there is room for. Paper is white in a dark window too.

    A click magnifies it around the pointer, until the next.
    """

    def __init__(self) -> None:
        super().__init__()
        self.page: Page | None = None
        self.page_layout = QPageLayout()
        self.setMinimumSize(_SMALLEST, _SMALLEST)
        self.setAccessibleName(tr("Preview"))
        self.setToolTip(tr("Click to look closer."))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setMouseTracking(True)
        self._magnified_at: QPointF | None = None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._magnified_at = event.position() if self._magnified_at is None else None
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._magnified_at is not None:
            self._magnified_at = event.position()
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.page is None:
            return
        paper = self.page_layout.fullRect(QPageLayout.Unit.Inch).size() * INCH
        area = area_of(self.page_layout)
        if isinstance(self.page, Sideways):
            paper.transpose()
            area.transpose()
        room = QSizeF(self.size()) - QSizeF(_AROUND_THE_PAGE, _AROUND_THE_PAGE) * 2
        shown = QRectF(QPointF(), paper.scaled(room, Qt.AspectRatioMode.KeepAspectRatio))
        shown.moveCenter(QRectF(self.rect()).center())
        scale = shown.width() / paper.width()
        margins = (paper - area) / 2

        with QPainter(self) as painter:
            if self._magnified_at is not None:
                painter.translate(self._magnified_at)
                painter.scale(_MAGNIFICATION, _MAGNIFICATION)
                painter.translate(-self._magnified_at)
            painter.setPen(QColor(LIGHT.muted))
            painter.setBrush(Qt.GlobalColor.white)
            painter.drawRect(shown)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(shown.topLeft())
            painter.scale(scale, scale)
            painter.translate(margins.width(), margins.height())
            self.page(Ink(painter, LIGHT, points(10)))
