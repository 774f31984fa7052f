"""A scene as a picture, as large as it takes to read every name."""

from PySide6.QtCore import QBuffer, QIODevice, QPoint, QRect, QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator

from opij1di_gui.chart.geometry import readable_size
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.scene import Scene
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting.paper import font_of
from opij1di_gui.teaching.story import Figure, paint_chart
from opij1di_solver.text.language import tr
from opij1di_solver.text.printable import one_line, printable

_TEXT_PIXELS = 14
_SMALLEST = QSize(640, 1)
_OF_A_FIGURE = QSize(800, 450)
_LARGEST = QSize(8_000, 4_000)
_MOST_PIXELS_DOUBLED = 4_000_000


def png(scene: Scene, figure: Figure | None = None) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    picture(scene, figure).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def svg(scene: Scene, figure: Figure | None = None) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    generator = QSvgGenerator()
    generator.setOutputDevice(buffer)
    generator.setSize(_size(scene, figure))
    generator.setViewBox(QRect(QPoint(), generator.size()))
    generator.setTitle(one_line(scene.stage.instance.title or tr("Plan")))
    _draw(generator, scene, figure)
    # Qt writes control characters as they are, wherever they come from, and XML forbids them.
    return printable(bytes(buffer.data().data()).decode()).encode()


def picture(scene: Scene, figure: Figure | None = None) -> QImage:
    """Return an image of a scene at twice its size, for sharp slides, unless that would be huge."""
    size = _size(scene, figure)
    scale = 2 if size.width() * size.height() < _MOST_PIXELS_DOUBLED else 1
    image = QImage(size * scale, QImage.Format.Format_RGB32)
    _draw(image, scene, figure, scale)
    return image


def _size(scene: Scene, figure: Figure | None) -> QSize:
    if figure:
        return _OF_A_FIGURE
    size = readable_size(scene.stage, font_of(_TEXT_PIXELS))
    return size.boundedTo(_LARGEST).expandedTo(_SMALLEST).toSize()


def _draw(device: QPaintDevice, scene: Scene, figure: Figure | None, scale: int = 1) -> None:
    font = font_of(_TEXT_PIXELS)
    area = QRectF(QRect(QPoint(), _size(scene, figure)))
    with QPainter(device) as painter:
        painter.scale(scale, scale)
        painter.fillRect(area, QColor(LIGHT.paper))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_chart(Ink(painter, LIGHT, font), area, scene, figure)
