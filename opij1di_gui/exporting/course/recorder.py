"""A painter that lists the shapes that it is asked to paint."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QTransform

from opij1di_gui.exporting.course.shapes import Box, Colour, Polyline, Shape, Style, Text
from opij1di_solver.text.printable import one_line

_MOST_REMEMBERED = 10_000
_NO_BRUSH = Qt.BrushStyle.NoBrush
_NO_PEN = Qt.PenStyle.NoPen

_Pen = tuple[Any, ...]
"""A colour or None, a width, and any dashes: the arguments of `_style` after the fill."""


class _Type(NamedTuple):
    """What a drawing needs of a font."""

    size: int
    is_bold: bool
    line: float
    ascent: float


class Recorder(QPainter):
    """A painter that lists `shapes` in place of painting them. It knows the calls that the chart makes.

    A step repeats most shapes of the step before, so they are looked up by plain numbers, and made once.
    """

    def __init__(self, surface: QImage) -> None:
        super().__init__(surface)
        self.shapes: list[Shape] = []
        # Asking Qt for these again at each shape would take as long as all the painting.
        self._pen: _Pen = (None,)
        self._brush: int | None = None
        self._type = _type_of(self.font())
        self._saved: list[tuple[_Pen, int | None, _Type]] = []

    def setPen(self, pen: Any) -> None:
        if pen is _NO_PEN:
            self._pen = (None,)
        elif type(pen) is QColor:
            self._pen = (pen.rgba(), 1)
        else:
            self._pen = (pen.color().rgba(), pen.widthF(), *pen.dashPattern())

    def setBrush(self, brush: Any) -> None:
        self._brush = None if brush is _NO_BRUSH else brush.rgba()

    def setFont(self, font: Any) -> None:
        self._type = _type_of(font)

    def save(self) -> None:
        super().save()
        self._saved.append((self._pen, self._brush, self._type))

    def restore(self) -> None:
        super().restore()
        self._pen, self._brush, self._type = self._saved.pop()

    def fillRect(self, *given: Any) -> None:
        rect, colour = given
        self._add_box(rect, 0, _style(QColor(colour).rgba()))

    def drawRoundedRect(self, *given: Any) -> None:
        rect, radius, _ = given
        self._add_box(rect, radius, _style(self._brush, *self._pen))

    def drawEllipse(self, *given: Any) -> None:
        centre, radius, _ = given
        square = QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)
        self._add_box(square, radius, _style(self._brush, *self._pen))

    def drawLine(self, *given: Any) -> None:
        self.drawPolyline(given)

    def drawPolyline(self, *given: Any) -> None:
        self._add_line(given[0], _style(None, *self._pen))

    def drawPolygon(self, *given: Any) -> None:
        self._add_line(given[0].toList(), _style(self._brush, *self._pen))

    def drawText(self, *given: Any) -> None:  # type: ignore[override]
        rect, flags, text = given
        lines = _lines(rect.getRect(), flags, text, self._type, self._pen[0])
        transform = self.transform()
        self.shapes += lines if transform.isIdentity() else [_transformed(each, transform) for each in lines]

    def _add_box(self, rect: Any, radius: float, style: Style) -> None:
        if not rect.isEmpty():
            self.shapes.append(Box._make((*rect.getRect(), radius, style)))

    def _add_line(self, points: Iterable[QPointF], style: Style) -> None:
        self.shapes.append(Polyline(tuple((point.x(), point.y()) for point in points), style))


def _type_of(font: QFont) -> _Type:
    metrics = QFontMetricsF(font)
    return _Type(font.pixelSize(), font.bold(), metrics.height(), metrics.ascent())


@lru_cache(_MOST_REMEMBERED)
def _lines(rect: tuple[float, ...], flags: int, text: str, kind: _Type, rgba: int) -> tuple[Text, ...]:
    """Return the lines of a text, centred in the height of a rectangle."""
    left, top, width, height = rect
    anchor: Literal["start", "middle", "end"] = "middle"
    x = left + width / 2
    if flags & Qt.AlignmentFlag.AlignLeft:
        anchor, x = "start", left
    elif flags & Qt.AlignmentFlag.AlignRight:
        anchor, x = "end", left + width
    lines = text.split("\n")
    baseline = top + height / 2 - len(lines) * kind.line / 2 + kind.ascent
    look = anchor, kind.size, kind.is_bold, _colour(rgba), False
    return tuple(
        Text(x, baseline + number * kind.line, one_line(line), *look)
        for number, line in enumerate(lines)
        if line
    )


def _transformed(text: Text, transform: QTransform) -> Text:
    at = transform.map(QPointF(text.x, text.y))
    return text._replace(x=at.x(), y=at.y(), is_upright=transform.isRotating())


@lru_cache(_MOST_REMEMBERED)
def _style(fill: int | None, stroke: int | None = None, width: float = 0, *dashes: float) -> Style:
    """Return the style of a brush's and a pen's colours. `dashes` are in widths of the pen."""
    return Style(
        None if fill is None else _colour(fill),
        None if stroke is None else _colour(stroke),
        width,
        tuple(each * width for each in dashes),
    )


def _colour(rgba: int) -> Colour:
    colour = QColor.fromRgba(rgba)
    return Colour(colour.name()[1:], round(colour.alphaF(), 2))
