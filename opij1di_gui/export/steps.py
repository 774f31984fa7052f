"""An animation for slides: a GIF, or a PDF with one step to a page."""

import io
from collections.abc import Iterator
from functools import partial

from PIL import Image
from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from opij1di_gui.chart.geometry import fitted
from opij1di_gui.chart.ink import LEFT, RIGHT, Ink
from opij1di_gui.chart.painter import paint
from opij1di_gui.chart.scene import Scene
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.export import PAPERS
from opij1di_gui.export.paper import Progress, area_of, check_length, font_of, no_progress, page_layout, pdf
from opij1di_gui.teaching.story import Frame, Story, gliding
from opij1di_solver import InputError
from opij1di_solver.text.language import tr

MOST_GIF_FRAMES = 600
_GIF_SIZE = 900, 506
_GLIDE_FRAMES, _GLIDE_MS, _REST_MS, _END_MS = 8, 50, 1_500, 4_000


def render_steps(
    suffix: str, story: Story, paper: str = PAPERS[0], progress: Progress = no_progress
) -> bytes:
    if suffix == ".gif":
        return _gif(story, progress)
    check_length(story.last + 1)
    layout = page_layout(paper, landscape=True)

    def page(step: int, ink: Ink) -> None:
        frame = story.frame(step)
        _slide(ink.painter, area_of(layout), story, step, frame, frame.scene)

    title = story.run.instance.title or tr("The left shift")
    return pdf(layout, title, [partial(page, step) for step in range(story.last + 1)], progress)


def _gif(story: Story, progress: Progress) -> bytes:
    """Blocks glide if the run is short enough for the extra frames."""
    if story.last >= MOST_GIF_FRAMES:
        raise InputError(
            tr(
                "This run has {n} steps, and a GIF holds at most {most}.",
                n=f"{story.last + 1:,}",
                most=MOST_GIF_FRAMES,
            )
        )
    glides = _GLIDE_FRAMES if story.last * _GLIDE_FRAMES < MOST_GIF_FRAMES else 1

    def frames() -> Iterator[tuple[Image.Image, int]]:
        before = story.frame(0)
        for step in range(story.last + 1):
            progress(step, story.last + 1)
            frame = story.frame(step)
            for part in range(1, glides if step else 0):
                yield _picture(story, step, frame, gliding(before, frame, True, part / glides)), _GLIDE_MS
            yield _picture(story, step, frame, frame.scene), _END_MS if step == story.last else _REST_MS
            before = frame

    # One palette for all frames: nothing flickers, and only what moves is stored.
    samples = [
        (step, story.frame(step))
        for step in (story.last // 3, 2 * story.last // 3, max(0, story.last - 2), story.last)
    ]
    sheet = Image.new("RGB", (_GIF_SIZE[0], len(samples) * _GIF_SIZE[1]))
    for at, (step, frame) in enumerate(samples):
        sheet.paste(_picture(story, step, frame, frame.scene), (0, at * _GIF_SIZE[1]))
    palette = sheet.quantize(255, Image.Quantize.FASTOCTREE)
    pictures, durations = zip(
        *((each.quantize(palette=palette, dither=Image.Dither.NONE), ms) for each, ms in frames()),
        strict=True,
    )
    content = io.BytesIO()
    pictures[0].save(
        content, "GIF", save_all=True, append_images=pictures[1:], duration=list(durations), loop=0
    )
    return content.getvalue()


def _picture(story: Story, step: int, frame: Frame, scene: Scene) -> Image.Image:
    image = QImage(*_GIF_SIZE, QImage.Format.Format_RGBA8888)
    image.fill(QColor(LIGHT.paper))
    painter = QPainter(image)
    try:
        painter.translate(14, 10)
        _slide(painter, QSizeF(_GIF_SIZE[0] - 28, _GIF_SIZE[1] - 20), story, step, frame, scene)
    finally:
        painter.end()
    return Image.frombytes("RGBA", _GIF_SIZE, bytes(image.constBits())).convert("RGB")


def _slide(painter: QPainter, size: QSizeF, story: Story, step: int, frame: Frame, scene: Scene) -> None:
    width, height, font = size.width(), size.height(), font_of(size.width() / 66)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    ink = Ink(painter, LIGHT, font)
    unit, code = ink.metrics.height(), story.code()
    head = QRectF(0, 0, width, 1.8 * unit)
    ink.text(head, tr("Step {n} of {total}", n=f"{step:,}", total=f"{story.last:,}"), LIGHT.muted, RIGHT)
    ink.use_font(1.3, bold=True)
    ink.text(head, frame.phase.title(), LIGHT.text, LEFT)
    ink.use_font(0.92)
    side = max(map(ink.width, code)) + 1.5 * unit
    chart = QRectF(0, head.bottom(), width - side - 0.5 * unit, height - head.bottom() - 4.2 * unit)
    y = chart.top() + unit
    for line, text in enumerate(code):
        row = QRectF(width - side, y, side, 1.35 * unit)
        if line == frame.line:
            ink.box(row, LIGHT.tint(LIGHT.accent, 0.18))
        indent = (len(text) - len(text.lstrip())) * 0.35 * unit
        ink.text(
            row.adjusted(0.4 * unit + indent, 0, 0, 0),
            text.lstrip(),
            LIGHT.text if line == frame.line else LIGHT.muted,
            LEFT,
        )
        y = row.bottom()
    wrap = int(Qt.TextFlag.TextWordWrap)
    values = "    ".join(f"{name} = {value}".replace(" ", "\xa0") for name, value in frame.values)
    painter.setPen(QColor(LIGHT.text))
    painter.drawText(
        QRectF(width - side + 0.4 * unit, y + 0.7 * unit, side, 6 * unit),
        wrap,
        f"{values}\n\n{frame.formula}",
    )
    ink.use_font(1.08)
    painter.drawText(
        QRectF(0, chart.bottom() + 0.2 * unit, width, 4 * unit),
        wrap | int(Qt.TextFlag.TextDontClip),
        frame.caption,
    )
    paint(painter, scene, fitted(scene.stage, chart, font), LIGHT, font)
