"""A frame's side picture, as a widget."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from opij1di_gui.chart.ink import Ink
from opij1di_gui.teaching.story import SidePicture
from opij1di_gui.ui.kit import look


class SideView(QWidget):
    """It hides while it has no picture."""

    def __init__(self) -> None:
        super().__init__()
        self.picture: SidePicture | None = None
        self.hide()

    def show_picture(self, picture: SidePicture | None) -> None:
        self.picture = picture
        self.setVisible(picture is not None)
        self.setAccessibleName(picture.describe() if picture else "")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.picture is None:
            return
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        try:
            self.picture.paint(Ink(painter, look.current(), self.font()), QRectF(self.rect()))
        finally:
            painter.end()
