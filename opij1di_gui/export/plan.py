"""A plan as a picture or as a PDF."""

from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QIODevice, QRect, QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from opij1di_gui.chart.geometry import fitted, readable_size
from opij1di_gui.chart.ink import one_line
from opij1di_gui.chart.painter import paint
from opij1di_gui.chart.plan_scene import plan_scene
from opij1di_gui.chart.scene import Scene
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.export import PAGE_KINDS, PAPERS
from opij1di_gui.export.handouts import handout_pages
from opij1di_gui.export.paper import Progress, area_of, font_of, no_progress, page_layout, pdf
from opij1di_solver import Result
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr

_TEXT_PIXELS = 14
_SMALLEST, _LARGEST = QSize(640, 1), QSize(8_000, 4_000)


def render_plan(
    suffix: str,
    result: Result,
    pages: Sequence[str] = PAGE_KINDS,
    paper: str = PAPERS[0],
    *,
    colours: Ints | None = None,
    by_job: bool = False,
    with_info: bool = True,
    progress: Progress = no_progress,
) -> bytes:
    if suffix == ".pdf":
        layout = page_layout(paper)
        made = handout_pages(result, pages, area_of(layout), colours, with_info)
        return pdf(layout, result.instance.title or tr("Plan"), made, progress)
    scene, buffer = plan_scene(result, colours, by_job), QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if suffix == ".png":
        picture(scene).save(buffer, "PNG")  # type: ignore[call-overload]
    else:
        svg = QSvgGenerator()
        svg.setOutputDevice(buffer)
        svg.setSize(_size(scene))
        svg.setViewBox(QRect(0, 0, svg.size().width(), svg.size().height()))
        svg.setTitle(one_line(result.instance.title or tr("Plan")))
        _draw(QPainter(svg), scene)
    return bytes(buffer.data().data())


def picture(scene: Scene) -> QImage:
    """At twice the size, for sharp slides, unless that is huge."""
    size = _size(scene)
    scale = 2 if size.width() * size.height() < 4_000_000 else 1
    image = QImage(size * scale, QImage.Format.Format_RGB32)
    painter = QPainter(image)
    painter.scale(scale, scale)
    _draw(painter, scene)
    return image


def _size(scene: Scene) -> QSize:
    size = readable_size(scene.stage, font_of(_TEXT_PIXELS))
    return size.boundedTo(_LARGEST).expandedTo(_SMALLEST).toSize()


def _draw(painter: QPainter, scene: Scene) -> None:
    size, font = _size(scene), font_of(_TEXT_PIXELS)
    area = QRectF(0, 0, size.width(), size.height())
    try:
        painter.fillRect(area, QColor(LIGHT.paper))
        paint(painter, scene, fitted(scene.stage, area, font), LIGHT, font)
    finally:
        painter.end()
