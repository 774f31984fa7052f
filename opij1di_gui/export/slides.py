"""A story's steps as slides: the chart, the pseudocode beside it, and the caption under both."""

from functools import partial

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter

from opij1di_gui.chart.geometry import fitted
from opij1di_gui.chart.ink import LEFT, RIGHT, Ink
from opij1di_gui.chart.painter import paint
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.export import A4, Progress, no_progress
from opij1di_gui.export.paper import area_of, check_length, font_of, page_layout, pdf
from opij1di_gui.teaching.story import Frame, Story, indent_of
from opij1di_solver.text.language import number, tr

_LETTERS_ACROSS = 66
_WRAP = int(Qt.TextFlag.TextWordWrap)
_UNBREAKABLE_SPACE = "\xa0"

# In lines of text.
_HEAD = 1.8
_CAPTION = 4
_CODE_LINE = 1.35
_CODE_MARGIN = 0.4
_INDENT = 0.35


def slides(story: Story, paper: str = A4, progress: Progress = no_progress) -> bytes:
    """A PDF with one step to a page."""
    check_length(story.last + 1)
    layout = page_layout(paper, landscape=True)

    def page(step: int, ink: Ink) -> None:
        paint_slide(ink.painter, area_of(layout), story, step, story.frame(step))

    title = story.instance.title or tr("The left shift")
    return pdf(layout, title, [partial(page, step) for step in range(story.last + 1)], progress)


def paint_slide(painter: QPainter, size: QSizeF, story: Story, step: int, frame: Frame) -> None:
    width = size.width()
    font = font_of(width / _LETTERS_ACROSS)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    ink = Ink(painter, LIGHT, font)
    unit = ink.metrics.height()

    head = QRectF(0, 0, width, _HEAD * unit)
    ink.text(head, tr("Step {n} of {total}", n=number(step), total=number(story.last)), LIGHT.muted, RIGHT)
    ink.use_font(1.3, bold=True)
    ink.text(head, frame.phase.title(), LIGHT.text, LEFT)

    ink.use_font(0.92)
    code = story.code()
    side = max(map(ink.width, code), default=0) + 1.5 * unit
    _paint_code(ink, QRectF(width - side, head.bottom() + unit, side, _CODE_LINE * unit), unit, code, frame)

    chart_height = size.height() - head.bottom() - (_CAPTION + 0.2) * unit
    chart = QRectF(0, head.bottom(), width - side - 0.5 * unit, chart_height)
    caption = QRectF(0, chart.bottom() + 0.2 * unit, width, _CAPTION * unit)
    ink.use_font(1.08)
    painter.drawText(caption, _WRAP | int(Qt.TextFlag.TextDontClip), frame.caption)
    paint(painter, frame.scene, fitted(frame.scene.stage, chart, font), LIGHT, font)


def _paint_code(ink: Ink, first_row: QRectF, unit: float, code: list[str], frame: Frame) -> None:
    """The pseudocode with the frame's line lit, and the frame's values under it."""
    row = QRectF(first_row)
    for line, text in enumerate(code):
        is_lit = line == frame.line
        if is_lit:
            ink.box(row, LIGHT.tint(LIGHT.accent, 0.18))
        left = _CODE_MARGIN * unit + indent_of(text) * _INDENT * unit
        ink.text(row.adjusted(left, 0, 0, 0), text.lstrip(), LIGHT.text if is_lit else LIGHT.muted, LEFT)
        row.moveTop(row.bottom())

    values = "    ".join(f"{name} = {value}".replace(" ", _UNBREAKABLE_SPACE) for name, value in frame.values)
    below = QRectF(row.left() + _CODE_MARGIN * unit, row.top() + 0.7 * unit, row.width(), 6 * unit)
    ink.painter.setPen(QColor(LIGHT.text))
    ink.painter.drawText(below, _WRAP, f"{values}\n\n{frame.formula}")
