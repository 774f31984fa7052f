"""A label that takes the room it is given, whatever it says."""

from bisect import bisect_left

from PySide6.QtCore import QEvent, QRect, QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

from opij1di_gui.app.kit.widgets import plain_tip

_MOST_LETTERS = 1_000


class FittedLabel(QLabel):
    """Plain text on so many `lines` at most. What is cut off is in the tool tip, and is read aloud."""

    def __init__(self, lines: int = 1, role: str = "") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=lines > 1)
        self._lines = lines
        self._whole = ""
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    @property
    def is_cut(self) -> bool:
        return super().text().endswith("…") and super().text() != self._whole

    def text(self) -> str:
        return self._whole

    def setText(self, text: str) -> None:
        self._whole = text
        self.setAccessibleName(text)
        self._fit()

    def hasHeightForWidth(self) -> bool:
        return False

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._fit()

    def _fit(self) -> None:
        text = " ".join(self._whole.splitlines())[:_MOST_LETTERS]
        if self._is_too_long(text):
            too_many = bisect_left(range(len(text)), True, key=lambda n: self._is_too_long(f"{text[:n]}…"))
            text = f"{text[: max(0, too_many - 1)].rstrip()}…"
        super().setText(text)
        self.setToolTip(plain_tip(self._whole) if self.is_cut else "")

    def _is_too_long(self, text: str) -> bool:
        metrics = self.fontMetrics()
        width = self.contentsRect().width()
        if self._lines == 1:
            return metrics.horizontalAdvance(text) > width
        needed = metrics.boundingRect(QRect(0, 0, width, 0), Qt.TextFlag.TextWordWrap, text)
        return needed.width() > width or round(needed.height() / metrics.lineSpacing()) > self._lines
