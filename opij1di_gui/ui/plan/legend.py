"""A sample block for each kind of mark that is on the plan's chart."""

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from opij1di_gui.chart.blocks import job_colour, paint_block
from opij1di_gui.chart.ink import LEFT, Ink
from opij1di_gui.chart.scene import Mark
from opij1di_gui.planning.trouble import Trouble
from opij1di_gui.ui.kit import look
from opij1di_solver.text.language import tr


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.entries: list[tuple[int, int, str]] = []

    def show_kinds(self, trouble: int, marks: int) -> None:
        kinds: tuple[tuple[int, int, str], ...] = (
            (Trouble.OVERLOAD, 0, tr("in overload")),
            (Trouble.LATE, Mark.OVERDUE, tr("late")),
            (Trouble.IMPOSSIBLE, 0, tr("impossible")),
            (0, Mark.PINNED, tr("pinned")),
            (0, Mark.CHANGED, tr("changed")),
        )
        self.entries = [each for each in kinds if each[0] & trouble or each[1] & marks]
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(
            sum(metrics.horizontalAdvance(name) + 3 * metrics.height() for *_, name in self.entries),
            metrics.height() * 3 // 2,
        )

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        ink, x = Ink(painter, look.current(), self.font()), 1.0
        unit = ink.metrics.height()
        for trouble, marks, name in self.entries:
            sample = QRectF(x, (self.height() - 1.3 * unit) / 2, 1.7 * unit, 1.3 * unit)
            paint_block(ink, sample, job_colour(9), trouble, marks)
            ink.text(sample.translated(2.05 * unit, 0), name, ink.theme.text, LEFT)
            x += ink.width(name) + 2.9 * unit
        painter.end()
