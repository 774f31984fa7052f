"""What the chart's painter draws, as a list of shapes that SVG and TikZ can be written from.

Qt's own SVG is several times as long, and places text by the fonts of the machine that wrote it.
"""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QFont, QFontMetricsF, QImage

from opij1di_gui.chart.geometry import Geometry, compact_size, fitted
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting.course.recorder import Recorder
from opij1di_gui.exporting.course.shapes import Shape
from opij1di_gui.exporting.paper import font_of
from opij1di_gui.teaching.story import Frame, SidePicture, paint_chart

TYPE_SIZE = 14
"""In a drawing's own units."""
_FIGURE = QSizeF(520, 340)
_STRIP_WIDTH = 460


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
