"""Pseudocode with the current line lit, and the current values under it."""

from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from opij1di_gui.app.kit import appearance
from opij1di_gui.chart.ink import LEFT, Ink, ink_on
from opij1di_gui.teaching.story import Frame, indent_of
from opij1di_solver.text.language import tr

# In lines of text.
_LINE = 1.35
_INDENT = 0.4

# In lines of pseudocode.
_CHIP_LINE = 1.1
_FORMULA_LINE = 1.2


class _Chip(NamedTuple):
    """One value, in a box of its own."""

    line: int
    left: float
    text: str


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
        # A step with no lit line leaves its room, so that the chart keeps its size, but no empty box.
        if self.frame and (self.code or self.frame.values or self.frame.formula):
            with ink_on(self, appearance.current(), self.font()) as ink:
                self._paint(ink, self.frame)

    def _paint(self, ink: Ink, frame: Frame) -> None:
        """Paint the lines, the values and the formula. In a low pane the lines move closer together."""
        unit = ink.metrics.height()
        theme = ink.theme
        ink.box(QRectF(self.rect()), theme.cell, radius=6)
        chips = self._chips(ink, frame)
        chip_lines = max((chip.line + 1 for chip in chips), default=0)
        lines = len(self.code) + _CHIP_LINE * chip_lines
        if frame.formula:
            lines += _FORMULA_LINE
        pitch = min(_LINE * unit, (self.height() - 1.2 * unit) / max(1, lines))
        width = self.width() - 0.6 * unit

        y = 0.4 * unit
        for number, text in enumerate(self.code):
            _paint_line(ink, QRectF(0.3 * unit, y, width, pitch), text, is_lit=number == frame.line)
            y += pitch

        y += 0.5 * unit
        for chip in chips:
            rect = QRectF(
                chip.left, y + _CHIP_LINE * chip.line * pitch, ink.width(chip.text) + 0.7 * unit, pitch
            )
            ink.box(rect, theme.paper, ink.pen(theme.line))
            ink.text(rect, chip.text, theme.text)

        y += (_CHIP_LINE * chip_lines + 0.15) * pitch
        ink.use_font(bold=True)
        fitting = 0.92 * width / max(1.0, ink.width(frame.formula))
        ink.use_font(min(1.0, fitting), bold=True)
        ink.text(QRectF(0.6 * unit, y, width, pitch), frame.formula, theme.text, LEFT)

    def _chips(self, ink: Ink, frame: Frame) -> list[_Chip]:
        """Return the values, wrapped like words."""
        unit = ink.metrics.height()
        chips = []
        line = 0
        left = 0.5 * unit
        for name, value in frame.values:
            text = ink.elided(f"{name} = {value}", self.width() - 2 * unit)
            if left + ink.width(text) + 1.2 * unit > self.width():
                line += 1
                left = 0.5 * unit
            chips.append(_Chip(line, left, text))
            left += ink.width(text) + unit
        return chips


def _paint_line(ink: Ink, row: QRectF, text: str, is_lit: bool) -> None:
    unit = ink.metrics.height()
    theme = ink.theme
    if is_lit:
        ink.box(row, theme.tint(theme.accent, 0.28))
        ink.box(QRectF(row.left(), row.top(), 0.2 * unit, row.height()), theme.accent, radius=1)
    indented = row.adjusted((0.5 + _indent(text)) * unit, 0, 0, 0)
    ink.text(indented, text.lstrip(), theme.text if is_lit else theme.muted, LEFT)


def _indent(line: str) -> float:
    return indent_of(line) * _INDENT
