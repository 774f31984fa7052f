"""The day's own marks on a chart: closed time, breaks, nights, days off, and now."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF

from opij1di_gui.chart.calendar_units import days_off_before
from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.scene import Stage
from opij1di_gui.chart.theme import translucent
from opij1di_solver.text.language import tr
from opij1di_solver.time.calendar import Calendar

_WORD_SIZE = 0.8
_TAG_PADDING_HAIRS = 6
_WEEKEND = (6, 7)
"""As ISO numbers the days."""

# Widths of a working day, in lines of text.
_DAY_FOR_MARKED_WEEKENDS = 0.3
_DAY_FOR_NAMED_WEEKENDS = 1.3


class _TimeMarker(NamedTuple):
    """A bar through the grid where a slot begins. `hairs` is its width."""

    slot: int
    word: str
    colour: str
    hairs: float = 3


def paint_gaps(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    """Paint the time that cannot be used: hatched if it has a word, and only tinted before an arrival."""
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
        tag = _tag_rect(ink, rect.center(), word)
        if tag.width() < rect.width() and tag.height() <= rect.height():
            ink.box(tag, fill)
            ink.text(tag, word, ink.theme.text)


def paint_time_bars(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    for x, marker in _in_sight(ink, stage, geometry):
        ink.line(x, geometry.grid.top(), x, geometry.grid.bottom(), ink.pen(marker.colour, marker.hairs))


def veil_the_past(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    now = stage.instance.compiled.now
    if now > 1:
        past = geometry.part_of(geometry.grid, 0, stage.axis.column(now))
        ink.painter.fillRect(past, translucent(ink.theme.paper, 80))


def paint_time_tags(ink: Ink, stage: Stage, geometry: Geometry, taken: list[QRectF]) -> None:
    """Write the bars' words under the grid, where they hide no name, and clear of the places `taken`."""
    lane = geometry.flags if geometry.is_real else geometry.load
    ink.use_font(_WORD_SIZE)
    tags = list(taken)
    for x, (_, word, colour, _) in _in_sight(ink, stage, geometry):
        tag = _tag_rect(ink, QPointF(x, lane.top() + ink.metrics.height() / 2), word)
        if any(map(tag.intersects, taken)):  # A flag flies to the left of its pole.
            tag.moveLeft(x + ink.hair)
        tag.moveRight(min(tag.right(), geometry.area.right()))
        if word and not any(map(tag.intersects, tags)):
            tags.append(tag)
            if not stage.instance.scale.has_dates:  # There it would cut through the ruler's texts.
                ink.line(x, geometry.grid.bottom(), x, lane.top(), ink.pen(colour))
            ink.box(tag, colour)
            ink.text(tag, word, ink.theme.paper)


def _in_sight(ink: Ink, stage: Stage, geometry: Geometry) -> Iterator[tuple[float, _TimeMarker]]:
    """Yield the weightiest marker of each column in sight, with its x."""
    columns_marked = set()
    for marker in _time_markers(ink, stage, geometry):
        column = stage.axis.column(marker.slot)
        x = geometry.x(column)
        is_in_sight = column < len(stage.axis) and geometry.grid.left() <= x <= geometry.grid.right()
        if is_in_sight and column not in columns_marked:
            columns_marked.add(column)
            yield x, marker


def _time_markers(ink: Ink, stage: Stage, geometry: Geometry) -> Iterator[_TimeMarker]:
    """Yield the markers of now, nights, breaks and days off: the weightiest first, as those get the space."""
    theme = ink.theme
    instance = stage.instance
    if instance.compiled.now > 1:
        yield _TimeMarker(instance.compiled.now, tr("today") if instance.calendar else tr("now"), theme.good)
    if nights := instance.scale.nights():
        yield _TimeMarker(nights[-1] + 1, tr("end"), theme.danger, 4)
    for last in nights[:-1]:  # The bands of the days say what it is.
        yield _TimeMarker(last + 1, "", theme.muted, 2.2)
    for slot in stage.slots_after_breaks:
        yield _TimeMarker(slot, tr("break"), theme.muted)
    for slot in stage.slots_after_holidays:
        yield _TimeMarker(slot, tr("holiday"), theme.text)
    if instance.calendar and geometry.cell_width >= _DAY_FOR_MARKED_WEEKENDS * geometry.unit:
        yield from _weekends(ink, stage, geometry, instance.calendar)


def _weekends(ink: Ink, stage: Stage, geometry: Geometry, calendar: Calendar) -> Iterator[_TimeMarker]:
    is_roomy = geometry.cell_width >= _DAY_FOR_NAMED_WEEKENDS * geometry.unit
    for slot in filter(None, map(stage.axis.slot, geometry.columns(stage))):
        if days := days_off_before(calendar, slot):
            word = tr("weekend") if any(day.isoweekday() in _WEEKEND for day in days) else tr("day off")
            yield _TimeMarker(
                slot, word if is_roomy and not stage.is_real else "", ink.theme.muted, 2.2 if is_roomy else 1
            )


def _tag_rect(ink: Ink, middle: QPointF, word: str) -> QRectF:
    tag = QRectF(0, 0, ink.width(word) + _TAG_PADDING_HAIRS * ink.hair, ink.metrics.height())
    tag.moveCenter(middle)
    return tag
