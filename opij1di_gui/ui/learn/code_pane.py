"""Pseudocode with the current line lit, and the current values under it."""

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from opij1di_gui.chart.ink import LEFT, Ink
from opij1di_gui.teaching.story import Frame
from opij1di_gui.ui.kit import look
from opij1di_solver.text.language import tr

_LINE, _INDENT = 1.35, 0.4


class CodePane(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.code: list[str] = []
        self.frame: Frame | None = None
        self.setAccessibleName(tr("Pseudocode"))
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)

    def show_frame(self, code: list[str], frame: Frame) -> None:
        if code != self.code:
            self.code = code
            self.updateGeometry()
        self.frame = frame
        self.setAccessibleDescription("" if frame.line is None else code[frame.line])
        self.update()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        widths = [
            metrics.horizontalAdvance(line.lstrip()) + _indent(line) * metrics.height() for line in self.code
        ]
        return QSize(round(max(widths, default=0) + 1.8 * metrics.height()), 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.frame is None:
            return
        painter, frame = QPainter(self), self.frame
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        ink = Ink(painter, look.current(), self.font())
        unit, theme = ink.metrics.height(), ink.theme
        ink.box(QRectF(self.rect()), theme.cell, radius=6)
        chips, width = self._chips(ink, frame), self.width() - 0.6 * unit
        lines = len(self.code) + 1.1 * (chips[-1][0] + 1) + 1.2 * bool(frame.formula)
        pitch = min(_LINE * unit, (self.height() - 1.2 * unit) / lines)
        y = 0.4 * unit
        for number, text in enumerate(self.code):
            row, lit = QRectF(0.3 * unit, y, width, pitch), number == frame.line
            if lit:
                ink.box(row, theme.tint(theme.accent, 0.28))
                ink.box(QRectF(row.left(), y, 0.2 * unit, pitch), theme.accent, radius=1)
            ink.text(
                row.adjusted((0.5 + _indent(text)) * unit, 0, 0, 0),
                text.lstrip(),
                theme.text if lit else theme.muted,
                LEFT,
            )
            y += pitch
        y += 0.5 * unit
        for line, x, text in chips:
            chip = QRectF(x, y + 1.1 * line * pitch, ink.width(text) + 0.7 * unit, pitch)
            ink.box(chip, theme.paper, ink.pen(theme.line))
            ink.text(chip, text, theme.text)
        ink.use_font(bold=True)
        ink.use_font(min(1.0, 0.92 * width / max(1.0, ink.width(frame.formula))), bold=True)
        ink.text(
            QRectF(0.6 * unit, y + (1.1 * chips[-1][0] + 1.25) * pitch, width, pitch),
            frame.formula,
            theme.text,
            LEFT,
        )
        painter.end()

    def _chips(self, ink: Ink, frame: Frame) -> list[tuple[int, float, str]]:
        """Each value's line, left edge and text."""
        unit, chips = ink.metrics.height(), []
        line, x = 0, 0.5 * unit
        for name, value in frame.values:
            text = ink.elided(f"{name} = {value}", self.width() - 2 * unit)
            if x + ink.width(text) + 1.2 * unit > self.width():
                line, x = line + 1, 0.5 * unit
            chips.append((line, x, text))
            x += ink.width(text) + unit
        return chips


def _indent(line: str) -> float:
    return (len(line) - len(line.lstrip())) * _INDENT
