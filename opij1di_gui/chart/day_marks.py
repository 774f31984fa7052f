"""The day's own marks on a chart: closed time, breaks, and now."""

from PySide6.QtCore import QPointF, QRectF

from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.scene import Stage
from opij1di_gui.chart.theme import translucent
from opij1di_solver.text.language import tr

_WORD_SIZE = 0.8
_TAG_PADDING_HAIRS = 6


def paint_gaps(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    """A gap with a word is hatched. One without, the time before an arrival, is only tinted."""
    rows = geometry.rows(stage)
    columns = geometry.columns(stage)
    ink.use_font(_WORD_SIZE)
    for row, start, stop, word in stage.gaps:
        if row not in rows or max(start, columns.start) >= min(stop, columns.stop):
            continue
        rect = geometry.block(start, row).united(geometry.block(stop - 1, row)).intersected(geometry.grid)
        fill = ink.theme.tint(ink.theme.muted, 0.22 if word else 0.14)
        ink.box(rect, fill)
        if not word:
            continue
        if geometry.cell_height > 4 * ink.hair:
            ink.hatch(rect, ink.pen(ink.theme.tint(ink.theme.muted, 0.55).name()))
        if _tag_width(ink, word) < rect.width() and ink.metrics.height() <= rect.height():
            _tag(ink, rect.center(), word, fill.name(), ink.theme.text)


def paint_moments(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    """The breaks and now, and a veil over the past."""
    now = stage.instance.day.now
    has_begun = now > 1
    if has_begun:
        grid = geometry.grid
        right = max(grid.left(), geometry.x(stage.axis.column(now)))
        past = QRectF(grid.topLeft(), QPointF(right, grid.bottom()))
        ink.painter.fillRect(past.intersected(grid), translucent(ink.theme.paper, 80))
    ink.use_font(_WORD_SIZE)
    for slot in stage.slots_after_breaks:
        _moment(ink, stage, geometry, slot, tr("break"), ink.theme.muted)
    if has_begun:
        _moment(ink, stage, geometry, now, tr("now"), ink.theme.good)


def _moment(ink: Ink, stage: Stage, geometry: Geometry, slot: int, word: str, colour: str) -> None:
    """A bar through the grid where a slot begins, with a word in the load's band, where it hides no name."""
    grid = geometry.grid
    column = stage.axis.column(slot)
    x = geometry.x(column)
    if column < len(stage.axis) and grid.left() <= x <= grid.right():
        ink.line(x, grid.top(), x, grid.bottom(), ink.pen(colour, 3))
        ink.line(x, grid.bottom(), x, geometry.load.top(), ink.pen(colour))
        _tag(ink, QPointF(x, geometry.load.top() + ink.metrics.height() / 2), word, colour, ink.theme.paper)


def _tag_width(ink: Ink, word: str) -> float:
    return ink.width(word) + _TAG_PADDING_HAIRS * ink.hair


def _tag(ink: Ink, middle: QPointF, word: str, fill: str, colour: str) -> None:
    tag = QRectF(0, 0, _tag_width(ink, word), ink.metrics.height())
    tag.moveCenter(middle)
    ink.box(tag, fill)
    ink.text(tag, word, colour)
