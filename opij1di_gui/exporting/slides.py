"""A story's steps as slides: the title, the chart with its pictures and pseudocode, and the caption."""

from functools import partial

from PySide6.QtCore import QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPageLayout, QPageSize, QPainter

from opij1di_gui.chart.ink import LEFT, RIGHT, Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting import A4, WIDE, Progress, no_progress
from opij1di_gui.exporting.paper import area_of, check_length, font_of, page_layout, pdf, wrapped
from opij1di_gui.teaching.story import Frame, Story, indent_of, paint_chart
from opij1di_solver.text.language import number, tr

_WIDE_POINTS = QSizeF(960, 540)
"""What presentation programs call widescreen."""
_WIDE_MARGINS_POINTS = QMarginsF(30, 22, 30, 18)
_LETTERS_ACROSS = 66
_LETTERS_DOWN = 35
_WRAP = int(Qt.TextFlag.TextWordWrap)
_UNBREAKABLE_SPACE = "\xa0"
_CAPTION_TYPE = 1.08
_CODE_TYPE = 0.92
_SMALLEST_CODE_TYPE = 0.7
_SIDES_SHARE_AT_MOST = 0.5

# In lines of text.
_HEAD = 2.0
_SUBTITLE = 1.2
_CAPTION = 3.5
_GAP = 0.5
_CODE_LINE = 1.35
_CODE_MARGIN = 0.4
_CODE_PADDING = 1.5
_VALUES = 5.5
_INDENT = 0.35


def slides(story: Story, paper: str = A4, progress: Progress = no_progress) -> bytes:
    """Return a PDF with one step to a page."""
    check_length(sum(part.last + 1 for part in story.parts))
    layout = _wide_layout() if paper == WIDE else page_layout(paper, landscape=True)

    def page(part: Story, step: int, ink: Ink) -> None:
        paint_slide(ink.painter, area_of(layout), part, step, part.frame(step))

    pages = [partial(page, part, step) for part in story.parts for step in range(part.last + 1)]
    return pdf(layout, story.instance.title or story.title, pages, progress)


def paint_slide(painter: QPainter, size: QSizeF, story: Story, step: int, frame: Frame) -> None:
    font = font_of(min(size.width() / _LETTERS_ACROSS, size.height() / _LETTERS_DOWN))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    ink = Ink(painter, LIGHT, font)
    unit = ink.metrics.height()
    _paint_head(ink, QRectF(0, 0, size.width(), _HEAD * unit), story, step, frame)

    ink.use_font(_CAPTION_TYPE)
    _, needed = wrapped(frame.caption, painter.font(), size.width())
    caption_height = max(_CAPTION * unit, needed)
    caption = QRectF(0, size.height() - caption_height, size.width(), caption_height)
    painter.setPen(QColor(LIGHT.text))
    painter.drawText(caption, _WRAP, frame.caption)

    room = QRectF(0, (_HEAD + _SUBTITLE) * unit, size.width(), 0)
    room.setBottom(caption.top() - _GAP * unit)
    _paint_sides(ink, room, unit, story.code, frame)
    paint_chart(ink, room, frame.scene, frame.figure)


def _wide_layout() -> QPageLayout:
    size = QPageSize(
        _WIDE_POINTS.transposed(), QPageSize.Unit.Point, WIDE, QPageSize.SizeMatchPolicy.ExactMatch
    )
    return QPageLayout(size, QPageLayout.Orientation.Landscape, _WIDE_MARGINS_POINTS, QPageLayout.Unit.Point)


def _paint_head(ink: Ink, head: QRectF, story: Story, step: int, frame: Frame) -> None:
    """Paint the algorithm's name, the instance's numbers and title, and the step's number."""
    gap = ink.metrics.height()
    count = tr("Step {n} of {total}", n=number(step), total=number(story.last))
    position = f"{frame.phase.title()} · {count}" if story.last else ""
    ink.text(head, position, LIGHT.muted, RIGHT)
    ink.line(head.left(), head.bottom(), head.right(), head.bottom(), ink.pen(LIGHT.line))
    rest = head.adjusted(0, 0, -ink.width(position) - gap, 0)
    if story.title:
        ink.use_font(1.3, bold=True)
        ink.text(head, story.title, LIGHT.text, LEFT)
        rest.setLeft(ink.width(story.title) + gap)
    ink.use_font(1.1)
    ink.text(rest, ink.fit_font(story.numbers(), rest.width(), 1.1), LIGHT.text, LEFT)
    ink.use_font(0.85)
    under = QRectF(head.left(), head.bottom(), head.width(), _SUBTITLE * gap)
    ink.text(under, ink.elided(story.instance.title or "", under.width()), LIGHT.muted, LEFT)


def _paint_sides(ink: Ink, room: QRectF, unit: float, code: list[str], frame: Frame) -> None:
    """Paint the pseudocode and the side picture, and cut what they take off `room`."""
    picture = frame.side
    picture_width = picture.width_in_lines() * unit if picture else 0
    ink.use_font(_CODE_TYPE)
    code_width = max(map(ink.width, code)) + _CODE_PADDING * unit if code else 0
    shrink = min(1.0, _SIDES_SHARE_AT_MOST * room.width() / max(unit, code_width + picture_width))
    shrink = max(shrink, _SMALLEST_CODE_TYPE / _CODE_TYPE)

    if code:
        ink.use_font(_CODE_TYPE * shrink)
        _paint_code(ink, _cut_right(room, code_width * shrink, unit), unit * shrink, code, frame)
    ink.use_font()
    if picture and picture_width:
        picture.paint(ink, _cut_right(room, picture_width * shrink, unit))
    elif picture:
        strip = QRectF(room)
        strip.setTop(room.bottom() - picture.height_in_lines() * unit)
        room.setBottom(strip.top())
        picture.paint(ink, strip)


def _cut_right(room: QRectF, width: float, unit: float) -> QRectF:
    part = QRectF(room.right() - width, room.top(), width, room.height())
    room.setRight(part.left() - _GAP * unit)
    return part


def _paint_code(ink: Ink, column: QRectF, unit: float, code: list[str], frame: Frame) -> None:
    """Paint the pseudocode with the frame's line lit, and the frame's values under it."""
    pitch = min(_CODE_LINE * unit, (column.height() - _VALUES * unit) / len(code))
    row = QRectF(column.left(), column.top(), column.width(), pitch)
    for line, text in enumerate(code):
        is_lit = line == frame.line
        if is_lit:
            ink.box(row, LIGHT.tint(LIGHT.accent, 0.18))
        left = _CODE_MARGIN * unit + indent_of(text) * _INDENT * unit
        ink.text(row.adjusted(left, 0, 0, 0), text.lstrip(), LIGHT.text if is_lit else LIGHT.muted, LEFT)
        row.moveTop(row.bottom())

    values = "    ".join(f"{name} = {value}".replace(" ", _UNBREAKABLE_SPACE) for name, value in frame.values)
    below = column.adjusted(_CODE_MARGIN * unit, 0, 0, 0)
    below.setTop(row.top() + _GAP * unit)
    ink.painter.setPen(QColor(LIGHT.text))
    ink.painter.drawText(below, _WRAP, f"{values}\n{frame.formula}")
