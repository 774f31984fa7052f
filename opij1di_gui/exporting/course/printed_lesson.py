"""The whole lesson on paper: each chapter's text, and then every step of its example."""

from functools import partial

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QFontMetricsF, QTextDocument

from opij1di_gui.chart.geometry import compact_size
from opij1di_gui.chart.ink import LEFT, RIGHT, Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting import A4, Progress, no_progress
from opij1di_gui.exporting.course.steps import position
from opij1di_gui.exporting.paper import (
    INCH,
    Page,
    area_of,
    page_layout,
    paint_text_page,
    pdf,
    points,
    wrapped,
)
from opij1di_gui.teaching.chapter_document import fill
from opij1di_gui.teaching.lesson import chapters, heading, lesson_title
from opij1di_gui.teaching.story import Frame, Story, paint_chart
from opij1di_solver.text.language import tr

_TEXT_POINTS = 10.5
_STEP_POINTS = 7.5
_PICTURE_POINTS = 6
_FOOT = 0.35 * INCH
_GAP = 0.18 * INCH
_STEPS_TO_A_ROW = 2
_HEAD_LINES = 1.4
_SIDES_SHARE = 0.36


def lesson_pdf(paper: str = A4, progress: Progress = no_progress) -> bytes:
    layout = page_layout(paper)
    area = area_of(layout)
    body = QSizeF(area.width(), area.height() - _FOOT)
    contents = _lay_out(body)

    def page(number: int, parts: list[Page], ink: Ink) -> None:
        foot = QRectF(0, body.height() + _FOOT / 2, body.width(), _FOOT / 2)
        ink.use_font(0.8)
        ink.text(foot, lesson_title(), LIGHT.muted, LEFT)
        ink.text(foot, tr("Page {n} of {total}", n=number, total=len(contents)), LIGHT.muted, RIGHT)
        for part in parts:
            part(ink)

    pages = [partial(page, number, parts) for number, parts in enumerate(contents, 1)]
    return pdf(layout, lesson_title(), pages, progress)


class _Pages:
    """Pages that are filled from the top down. Each is a list of parts to paint."""

    def __init__(self, size: QSizeF) -> None:
        self.size = size
        self.pages: list[list[Page]] = [[]]
        self._top = 0.0

    def add_text(self, markdown: str) -> None:
        """Add a text, which is not broken unless it is longer than a page."""
        document = QTextDocument()
        document.setUseDesignMetrics(True)
        fill(document, markdown, points(_TEXT_POINTS), LIGHT, self.size.width())
        document.setPageSize(self.size)
        end = document.documentLayout().blockBoundingRect(document.lastBlock()).bottom()
        for page in range(document.pageCount()):
            top = self._take(min(self.size.height(), end - page * self.size.height()), _GAP)
            self.pages[-1].append(partial(paint_text_page, document, page, top))

    def add_steps(self, story: Story) -> None:
        width = (self.size.width() + _GAP) / _STEPS_TO_A_ROW - _GAP
        steps = range(story.last + 1)
        for first in steps[::_STEPS_TO_A_ROW]:
            frames = {step: story.frame(step) for step in steps[first : first + _STEPS_TO_A_ROW]}
            heights = {step: _step_height(frame, width) for step, frame in frames.items()}
            top = self._take(max(heights.values()), _GAP / 2)
            for step, frame in frames.items():
                room = QRectF((step - first) * (width + _GAP), top, width, heights[step])
                self.pages[-1].append(partial(_paint_step, frame, position(story, step, frame), room))
        self._top += 2 * _GAP

    def _take(self, height: float, gap: float) -> float:
        """Return the top of a room of this height, on a new page if need be, and leave a gap under it."""
        if self.pages[-1] and self._top + height > self.size.height():
            self.pages.append([])
            self._top = 0
        top = self._top
        self._top += height + gap
        return top


def _lay_out(size: QSizeF) -> list[list[Page]]:
    pages = _Pages(size)
    pages.add_text(f"# {lesson_title()}")
    for number, chapter in enumerate(chapters(), 1):
        story = chapter.story()
        # In place of pseudocode a proof has an outline, which says nothing unless its lines are lit.
        lines = story.code if chapter.mode else []
        code = "".join(f"    {line}\n" for line in lines)  # Indented, it is a block of code in Markdown.
        pages.add_text(f"## {heading(number, chapter)}\n\n{chapter.text}\n{code}\n{story.numbers()}")
        pages.add_steps(story)
    return pages.pages


def _step_height(frame: Frame, width: float) -> float:
    font = points(_PICTURE_POINTS)
    height = compact_size(frame.scene.stage, font).height()
    if frame.side and not frame.side.width_in_lines():
        height += frame.side.height_in_lines() * QFontMetricsF(font).height()
    _, caption = wrapped(frame.caption, points(_STEP_POINTS), width)
    return _HEAD_LINES * QFontMetricsF(points(_STEP_POINTS)).height() + height + caption


def _paint_step(frame: Frame, place: str, room: QRectF, page: Ink) -> None:
    ink = Ink(page.painter, LIGHT, points(_STEP_POINTS))
    line = ink.metrics.height()
    head = QRectF(room.topLeft(), QSizeF(room.width(), _HEAD_LINES * line))
    ink.line(head.left(), head.top(), head.right(), head.top(), ink.pen(LIGHT.line))
    ink.text(head, place, LIGHT.muted, LEFT)
    ink.text(head, frame.formula, LIGHT.text, RIGHT)

    flags, height = wrapped(frame.caption, ink.font, room.width())
    caption = room.adjusted(0, room.height() - height, 0, 0)
    ink.painter.drawText(caption, flags, frame.caption)

    ink = Ink(page.painter, LIGHT, points(_PICTURE_POINTS))
    chart = QRectF(head.bottomLeft(), caption.topRight())
    if frame.side and frame.side.width_in_lines():
        side = chart.adjusted((1 - _SIDES_SHARE) * chart.width(), 0, 0, 0)
        chart.setRight(side.left())
        frame.side.paint(ink, side)
    elif frame.side:
        side = chart.adjusted(0, chart.height() - frame.side.height_in_lines() * ink.metrics.height(), 0, 0)
        chart.setBottom(side.top())
        frame.side.paint(ink, side)
    paint_chart(ink, chart, frame.scene, frame.figure)
