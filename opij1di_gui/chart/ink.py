"""A painter with the theme at hand, and the few strokes that every part of a picture uses."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPaintDevice, QPainter, QPen, QPolygonF

from opij1di_gui.chart.theme import Theme
from opij1di_solver.text.printable import one_line

CENTRE = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_HAIRS_TO_A_LINE = 16
_SMALLEST_ROUNDED_BOX_HAIRS = 14
_LEAST_SHRINKING = 0.7
_SAFETY = 0.94
"""The width of a text does not shrink quite in step with its font."""


@cache
def _colour(name: str) -> QColor:
    return QColor(name)


@cache
def _unclipped(align: Qt.AlignmentFlag) -> int:
    return int(align) | int(Qt.TextFlag.TextDontClip)


def scaled(font: QFont, factor: float, bold: bool = False) -> QFont:
    """Return a copy of a font at `factor` times its size."""
    font = QFont(font)
    if font.pixelSize() > 0:
        font.setPixelSize(max(1, round(font.pixelSize() * factor)))
    else:
        font.setPointSizeF(font.pointSizeF() * factor)
    font.setBold(bold)
    return font


@lru_cache(maxsize=64)
def font_and_metrics(font: QFont, factor: float, bold: bool) -> tuple[QFont, QFontMetricsF]:
    """Return a font that is `scaled`, with its metrics. A frame asks for the same few many times."""
    made = scaled(font, factor, bold)
    return made, QFontMetricsF(made)


class Ink:
    """A painter with a theme. Widths are in `hair`s, which go with the font, so a picture scales whole."""

    def __init__(self, painter: QPainter, theme: Theme, font: QFont) -> None:
        self.painter = painter
        self.theme = theme
        self.font = font
        self.use_font()
        self.hair = self.metrics.height() / _HAIRS_TO_A_LINE
        self.smallest_rounded_hairs = _SMALLEST_ROUNDED_BOX_HAIRS

    def use_font(self, factor: float = 1.0, bold: bool = False) -> None:
        font, self.metrics = font_and_metrics(self.font, factor, bold)
        self.painter.setFont(font)
        self._in_use = (factor, bold)

    def keep_font(self, factor: float, bold: bool = False) -> None:
        """Use a font as `use_font` does, but only if it has changed, which is quicker in a loop."""
        if self._in_use != (factor, bold):
            self.use_font(factor, bold)

    def fit_font(self, text: str, width: float, factor: float = 1.0, bold: bool = False) -> str:
        """Use a font as `use_font` does, or smaller to fit `text`. Return the text, shortened if need be."""
        self.use_font(factor, bold)
        if self.width(text) <= width:
            return text
        self.use_font(factor * max(_LEAST_SHRINKING, _SAFETY * width / self.width(text)), bold)
        return self.elided(text, width)

    def width(self, text: str) -> float:
        return self.metrics.horizontalAdvance(text)

    def elided(self, text: str, width: float) -> str:
        """Return a text shortened in the middle to fit, since names often differ only at the end."""
        return self.metrics.elidedText(one_line(text), Qt.TextElideMode.ElideMiddle, width)

    def text(self, rect: QRectF, text: str, colour: str, align: Qt.AlignmentFlag = CENTRE) -> None:
        self.painter.setPen(_colour(colour))
        self.painter.drawText(rect, _unclipped(align), text)

    def box(
        self, rect: QRectF, fill: QColor | str | None, pen: QPen | None = None, radius: float = 4
    ) -> None:
        is_small = min(rect.width(), rect.height()) < self.smallest_rounded_hairs * self.hair
        if isinstance(fill, str):
            fill = _colour(fill)
        if is_small and pen is None and fill is not None:
            self.painter.fillRect(rect, fill)  # Round corners cost ten times as much, and would not show.
            return
        self.painter.setPen(pen or Qt.PenStyle.NoPen)
        self.painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else fill)
        radius = min(radius * self.hair, rect.width() / 4, rect.height() / 4)
        self.painter.drawRoundedRect(rect, radius, radius)

    def pen(self, colour: str, hairs: float = 1.0, dashed: bool = False) -> QPen:
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        pen = QPen(QColor(colour), hairs * self.hair, style)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        return pen

    def line(self, x: float, y: float, to_x: float, to_y: float, pen: QPen) -> None:
        self.painter.setPen(pen)
        self.painter.drawLine(QPointF(x, y), QPointF(to_x, to_y))

    def circle(self, centre: QPointF, radius: float, fill: str | None, pen: QPen) -> None:
        self.painter.setPen(pen)
        self.painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else _colour(fill))
        self.painter.drawEllipse(centre, radius, radius)

    def polygon(self, colour: str, *points: tuple[float, float]) -> None:
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(QColor(colour))
        self.painter.drawPolygon(QPolygonF([QPointF(*point) for point in points]))

    def arrow(self, start: QPointF, end: QPointF, colour: str) -> None:
        """Draw an arrow with a halo, so that it shows on any block."""
        length = math.dist((start.x(), start.y()), (end.x(), end.y()))
        if length < 1:
            return
        head = min(9 * self.hair, length * 0.7)
        along = (end - start) * (1 / length)
        across = QPointF(-along.y(), along.x())
        neck = end - along * head
        shaft = across * (head / 7)
        wing = across * (head * 0.6)
        outline = QPolygonF(
            [start + shaft, neck + shaft, neck + wing, end, neck - wing, neck - shaft, start - shaft]
        )
        self.painter.setBrush(QColor(colour))
        for pen in (self.pen(self.theme.paper, 2.5), self.pen(colour, 0.2)):
            pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
            self.painter.setPen(pen)
            self.painter.drawPolygon(outline)

    def hatch(self, rect: QRectF, pen: QPen, crossed: bool = False) -> None:
        """Hatch a rectangle with real lines: pattern brushes and clips do not survive every export."""
        pitch = (15 if crossed else 10) * self.hair
        for step in range(1, int((rect.width() + rect.height()) / pitch) + 1):
            # The points whose distances from the left and from the top add up to `reach`.
            reach = step * pitch
            x = max(0.0, reach - rect.height())
            to_x = min(reach, rect.width())
            top = rect.top() + reach - to_x
            bottom = rect.top() + reach - x
            self.line(rect.left() + x, bottom, rect.left() + to_x, top, pen)
            if crossed:
                self.line(rect.right() - x, bottom, rect.right() - to_x, top, pen)

    @contextmanager
    def clipped(self, rect: QRectF) -> Iterator[None]:
        self.painter.save()
        self.painter.setClipRect(rect, Qt.ClipOperation.IntersectClip)
        try:
            yield
        finally:
            self.painter.restore()
            self.use_font()


@contextmanager
def ink_on(device: QPaintDevice, theme: Theme, font: QFont) -> Iterator[Ink]:
    """Paint on a widget or a pixmap, with smooth edges, until the block ends."""
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        yield Ink(painter, theme, font)
