"""What the chart's painter draws, as a list of shapes that SVG and TikZ can be written from.

Qt's own SVG is several times as long, and places text by the fonts of the machine that wrote it.
"""

from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter

from opij1di_gui.chart.geometry import Geometry, compact_size, fitted
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting.paper import font_of
from opij1di_gui.teaching.story import Frame, SidePicture, paint_chart
from opij1di_solver.text.printable import one_line

TYPE_SIZE = 14
"""In a drawing's own units."""
_FIGURE = QSizeF(520, 340)
_STRIP_WIDTH = 460


class Colour(NamedTuple):
    """A colour written RRGGBB, with an opacity from 0 to 1."""

    rgb: str
    opacity: float


class Style(NamedTuple):
    """How a shape is filled and outlined. `dashes` are the lengths of strokes and gaps."""

    fill: Colour | None
    stroke: Colour | None = None
    width: float = 0
    dashes: tuple[float, ...] = ()


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    radius: float
    style: Style


class Line(NamedTuple):
    """A line through points. If it is filled, it is closed."""

    points: tuple[tuple[float, float], ...]
    style: Style


class Text(NamedTuple):
    """A line of text, whose `anchor` is at x on the baseline y. One that is `upright` reads upwards."""

    x: float
    y: float
    text: str
    anchor: Literal["start", "middle", "end"]
    size: int
    is_bold: bool
    colour: Colour
    is_upright: bool


Shape = Box | Line | Text


class Drawing(NamedTuple):
    size: QSizeF
    shapes: list[Shape]


def chart_of(frame: Frame) -> Drawing:
    size = _FIGURE if frame.figure else compact_size(frame.scene.stage, _font())
    return _drawing(size, lambda ink, rect: paint_chart(ink, rect, frame.scene, frame.figure))


def geometry_of(frame: Frame, chart: Drawing) -> Geometry:
    """Return where the cells are in a frame's chart."""
    return fitted(frame.scene.stage, QRectF(QPointF(), chart.size), _font())


def drawing_of(side: SidePicture) -> Drawing:
    line = QFontMetricsF(_font()).height()
    size = QSizeF(side.width_in_lines() * line or _STRIP_WIDTH, side.height_in_lines() * line)
    return _drawing(size, side.paint)


def short(number: float) -> str:
    """Return a length as finely as can be seen."""
    return f"{number:.1f}".removesuffix(".0")


def _font() -> QFont:
    return font_of(TYPE_SIZE)


def _drawing(size: QSizeF, paint: Callable[[Ink, QRectF], None]) -> Drawing:
    surface = QImage(1, 1, QImage.Format.Format_ARGB32)
    recorder = Recorder(surface)
    with recorder:
        paint(Ink(recorder, LIGHT, _font()), QRectF(QPointF(), size))
    return Drawing(size, recorder.shapes)


class Recorder(QPainter):
    """A painter that lists `shapes` in place of painting them. It knows the calls that the chart makes."""

    def __init__(self, surface: QImage) -> None:
        super().__init__(surface)
        self.shapes: list[Shape] = []

    def fillRect(self, *given: Any) -> None:
        rect, colour = given
        self._add_box(rect, 0, Style(_colour(QColor(colour))))

    def drawRoundedRect(self, *given: Any) -> None:
        rect, radius, _ = given
        self._add_box(rect, radius, self._style())

    def drawEllipse(self, *given: Any) -> None:
        centre, radius, _ = given
        square = QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)
        self._add_box(square, radius, self._style())

    def drawLine(self, *given: Any) -> None:
        self.drawPolyline(given)

    def drawPolyline(self, *given: Any) -> None:
        self._add_line(given[0], self._style()._replace(fill=None))

    def drawPolygon(self, *given: Any) -> None:
        self._add_line(given[0].toList(), self._style())

    def drawText(self, *given: Any) -> None:  # type: ignore[override]
        rect, flags, text = given
        metrics = QFontMetricsF(self.font())
        anchor: Literal["start", "middle", "end"] = "middle"
        x = rect.center().x()
        if flags & Qt.AlignmentFlag.AlignLeft:
            anchor, x = "start", rect.left()
        elif flags & Qt.AlignmentFlag.AlignRight:
            anchor, x = "end", rect.right()
        lines = text.split("\n")
        top = rect.center().y() - len(lines) * metrics.height() / 2
        look = self.font().pixelSize(), self.font().bold(), _colour(self.pen().color())
        is_upright = self.transform().isRotating()
        for number, line in enumerate(lines):
            at = self.transform().map(QPointF(x, top + number * metrics.height() + metrics.ascent()))
            if line:
                self.shapes.append(Text(at.x(), at.y(), one_line(line), anchor, *look, is_upright))

    def _add_box(self, rect: QRectF, radius: float, style: Style) -> None:
        if not rect.isEmpty():
            self.shapes.append(Box(rect.x(), rect.y(), rect.width(), rect.height(), radius, style))

    def _add_line(self, points: Iterable[QPointF], style: Style) -> None:
        self.shapes.append(Line(tuple((point.x(), point.y()) for point in points), style))

    def _style(self) -> Style:
        brush = self.brush()
        pen = self.pen()
        fill = None if brush.style() == Qt.BrushStyle.NoBrush else _colour(brush.color())
        if pen.style() == Qt.PenStyle.NoPen:
            return Style(fill)
        width = pen.widthF()
        return Style(fill, _colour(pen.color()), width, tuple(each * width for each in pen.dashPattern()))


def _colour(colour: QColor) -> Colour:
    return Colour(colour.name()[1:], round(colour.alphaF(), 2))
