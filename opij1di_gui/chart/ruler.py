"""The ruler: a label for each slot, ticks at round times for long visits, or dates."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QRectF

from opij1di_gui.chart import calendar_units
from opij1di_gui.chart.bands import paint_band
from opij1di_gui.chart.calendar_units import MONTH, YEAR, Unit
from opij1di_gui.chart.geometry import CALENDAR_LINES, Geometry
from opij1di_gui.chart.ink import CENTRE, LEFT, Ink
from opij1di_gui.chart.scene import Stage
from opij1di_solver import Calendar, Clock
from opij1di_solver.text.dates import in_pattern
from opij1di_solver.time.times_of_day import DAY, MINUTE, format_time

_TEXT = 0.92
_ROUND_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720)

# In lines of text.
_BETWEEN_LABELS = 0.35
_BETWEEN_TICK_LABELS = 1.0
_TICK = 0.25
_OVERHANG = 0.45
_BETWEEN_DATES = 0.4
_ABOVE_THE_DATES = 0.2
_BAND = 1.15


class Tick(NamedTuple):
    """A tick, whose `column` may be a fraction. One that `names_a_slot` ends it, with the text under it."""

    column: float
    text: str
    names_a_slot: bool = False


def paint_ruler(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    if not geometry.columns(stage):
        return
    if calendar := stage.instance.calendar:
        _paint_calendar(ink, stage, geometry, calendar)
        if stage.overflow_row:
            _paint_slots(ink, stage, geometry)
    elif stage.has_lengths:
        _paint_ticks(ink, stage, geometry)
    else:
        _paint_slots(ink, stage, geometry)


def ticks(ink: Ink, stage: Stage, geometry: Geometry) -> list[Tick]:
    """Return the ticks in sight, as close together as their texts allow."""
    columns = geometry.columns(stage)
    if not columns:
        return []
    if calendar := stage.instance.calendar:
        periods = calendar_units.periods(calendar, stage.axis, columns, _finest_unit(ink, geometry, calendar))
        return [Tick(period.start, "") for period in periods]
    ink.use_font(_TEXT)
    _, last_slot = stage.axis.span(columns[-1])
    width = ink.width(stage.instance.scale.shown_end_time(last_slot))
    least_step = (width + _BETWEEN_TICK_LABELS * geometry.unit) / geometry.cell_width
    closest = (width + _BETWEEN_LABELS * geometry.unit) / geometry.cell_width
    clock = stage.instance.clock
    found: list[Tick] = []
    for part in stage.axis.parts(columns):
        first, _ = stage.axis.span(part.start)
        slots = range(first, first + len(part))
        for tick in _times(stage, clock, slots, least_step) if clock else _round_slots(slots, least_step):
            column = part.start + tick.column
            # A break or a fold brings ticks nearer to each other.
            if not found or column - found[-1].column >= closest:
                found.append(tick._replace(column=column))
    return found


def ruled_columns(ink: Ink, stage: Stage, geometry: Geometry) -> list[float]:
    """Return the columns at whose left edge the grid has a line, which are those that the ruler names."""
    columns = geometry.columns(stage)
    if stage.has_lengths or stage.instance.calendar or not columns:
        return [tick.column for tick in ticks(ink, stage, geometry)]
    return list(_labelled(stage, columns, _labelled_every(ink, stage, geometry)))


def round_step(least: float) -> int:
    """Return the first of 1, 2, 5, 10, 20, 50, … that is at least this."""
    power = 10 ** math.floor(math.log10(max(least, 1)))
    return int(next(step * power for step in (1, 2, 5, 10) if step * power >= least))


def next_multiple(least: int, step: int) -> int:
    return -(-least // step) * step


def _round_slots(slots: range, least_step: float) -> Iterator[Tick]:
    """Yield ticks at the ends of slots with round numbers. Columns count from the first of `slots`."""
    step = round_step(least_step)
    from_slot = slots.start if step == 1 else slots.start - 1
    for slot in range(next_multiple(from_slot, step), slots.stop, step):
        yield Tick(slot - slots.start + 1, str(slot), names_a_slot=step == 1)


def _times(stage: Stage, clock: Clock, slots: range, least_step: float) -> Iterator[Tick]:
    """Yield ticks at round times, each day by its own clock. Columns count from the first of `slots`."""
    scale = stage.instance.scale
    if not scale.days:
        yield from _round_times(clock, slots, least_step)
    for band, (_, own_clock) in zip(scale.days, clock.by_date, strict=True):
        first = max(slots.start, band.first)
        stop = min(slots.stop, (band.last or 0) + 1) if len(scale.days) > 1 else slots.stop
        if first >= stop:
            continue
        before = band.first - 1
        # Where a night follows, a time would be read as the next day's.
        last_column = stop - first - (least_step / 2 if stop < slots.stop else 0)
        for tick in _round_times(own_clock, range(first - before, stop - before), least_step):
            if tick.column <= last_column:
                yield tick._replace(column=first - slots.start + tick.column)


def _round_times(clock: Clock, slots: range, least_step: float) -> Iterator[Tick]:
    """Yield ticks at round times, but not inside a break. Columns count from the first of `slots`."""
    pace = (clock.slot_minutes + clock.changeover_minutes) * MINUTE
    least = max(1.0, least_step) * pace
    steps = (minutes * MINUTE for minutes in _ROUND_MINUTES)
    step = next((each for each in steps if each >= least), DAY * round_step(least / DAY))
    for time in range(next_multiple(clock.begins(slots.start), step), clock.ends(slots[-1]) + 1, step):
        column = bisect_right(slots, time, key=clock.begins) - 1
        into_the_slot = (time - clock.begins(slots[column])) / pace
        is_the_end = column == len(slots) - 1 and into_the_slot == 1
        if into_the_slot < 1 or is_the_end:
            yield Tick(column + into_the_slot, format_time(time))


def _paint_ticks(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    lane = geometry.ruler
    unit = geometry.unit
    # Slot numbers keep clear of the word "slot", and times of day need none.
    leftmost = geometry.area.left() if stage.instance.scale.has_times else lane.left() - _OVERHANG * unit
    free_until = geometry.area.right()
    for tick in reversed(ticks(ink, stage, geometry)):
        x = geometry.x(tick.column)
        middle = x - geometry.cell_width / 2 if tick.names_a_slot else x
        if not lane.left() - 1 <= middle <= lane.right() + 1:
            continue
        _paint_tick(ink, geometry, x)
        width = ink.width(tick.text)
        if stage.row_loads:  # Their heading stands left of the ruler.
            clear_of_the_next = free_until - width / 2 - _BETWEEN_LABELS * unit
            middle = max(middle, min(lane.left() + width / 2, clear_of_the_next))
        if leftmost + width / 2 <= middle <= free_until - width / 2:
            free_until = middle - width / 2 - ink.hair
            rect = QRectF(middle - width / 2, lane.top() + _TICK * unit, width, unit)
            ink.text(rect, tick.text, ink.theme.text)


def _paint_tick(ink: Ink, geometry: Geometry, x: float) -> None:
    """Paint a tick on the side of the ruler that touches the grid."""
    length = _TICK * geometry.unit
    top = geometry.ruler.bottom() - length if geometry.is_real else geometry.ruler.top()
    ink.line(x, top, x, top + length, ink.pen(ink.theme.muted))


def _width_of_a_label(ink: Ink, stage: Stage, geometry: Geometry) -> float:
    """Return the width of the label of a slot in sight, and use the ruler's font."""
    ink.use_font(_TEXT)
    _, last_slot = stage.axis.span(geometry.columns(stage)[-1])
    return max(map(ink.width, _slot_texts(stage, last_slot)))


def _labelled_every(ink: Ink, stage: Stage, geometry: Geometry) -> int:
    """Return how many columns lie from one label to the next."""
    width = _width_of_a_label(ink, stage, geometry)
    needed = width + _BETWEEN_LABELS * geometry.unit
    if stage.is_real and needed > geometry.cell_width:  # The first label is pushed towards the second.
        needed += width / 2
    least = needed / geometry.cell_width
    clock = stage.instance.clock
    if stage.is_real and clock and least > 1:
        pace = clock.slot_minutes + clock.changeover_minutes
        round_ones = (minutes // pace for minutes in _ROUND_MINUTES if minutes % pace == 0)
        return next((every for every in round_ones if least <= every <= 3 * least), round_step(least))
    return round_step(least)


def _paint_slots(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    """Label every column if there is room, else every 2nd, 5th, 10th and so on."""
    columns = geometry.columns(stage)
    lane = geometry.ruler
    unit = geometry.unit
    every = _labelled_every(ink, stage, geometry)
    width = _width_of_a_label(ink, stage, geometry) + _BETWEEN_LABELS * unit
    # The first label keeps clear of the ruler's own name.
    leftmost = lane.left() + max(0, (width - _BETWEEN_LABELS * unit) / 2 - _OVERHANG * unit)
    if stage.is_real:
        leftmost = lane.left()
    for column in _labelled(stage, columns, every):
        # A time that stands for several columns is at the line where it begins.
        x = geometry.x(column if stage.is_real and every > 1 else column + 0.5)
        if not leftmost <= x <= min(lane.right(), geometry.area.right() - width / 2):
            continue
        middle = max(x, lane.left() + width / 2 - _BETWEEN_LABELS * unit) if stage.is_real else x
        for line, text in enumerate(_slot_texts(stage, stage.axis.slot(column))):
            rect = QRectF(middle - width / 2, lane.top() + (_TICK + line) * unit, width, unit)
            ink.text(rect, text, ink.theme.muted if line else ink.theme.text)
        if every > 1:
            _paint_tick(ink, geometry, x)


def _labelled(stage: Stage, columns: range, every: int) -> Iterator[int]:
    """Yield the columns to label, counted from each day's start. What has no place has no times."""
    if not stage.days and stage.is_real:
        yield from range(next_multiple(columns.start, every), columns.stop, every)
    elif not stage.days:
        # Slots count from 1, so the column before each multiple has the round number.
        yield from range(next_multiple(columns.start + 1, every) - 1, columns.stop, every)
    for start, stop, day in stage.days:
        if day is not None:
            first = start + next_multiple(max(0, columns.start - start), every)
            clear_of_the_next_day = stop - every + 1 if stop < len(stage.axis) else stop
            yield from range(first, min(columns.stop, clear_of_the_next_day), every)


def _slot_texts(stage: Stage, slot: int | None) -> list[str]:
    scale = stage.instance.scale
    if slot is None:
        return ["…"]
    if not scale.has_minutes:
        return [str(slot)]
    if stage.overflow_row:  # The algorithm's captions use slot numbers.
        return [scale.shown_time(slot), str(slot)]
    if stage.is_real:
        return [scale.shown_time(slot)]
    return [scale.shown_time(slot), f"–{scale.shown_end_time(slot)}"]


def _paint_calendar(ink: Ink, stage: Stage, geometry: Geometry, calendar: Calendar) -> None:
    """Paint the dates, next to the grid, and a band of months or years, in the ruler's last lines."""
    columns = geometry.columns(stage)
    line = geometry.unit
    top = geometry.ruler.top() + (geometry.ruler_lines - CALENDAR_LINES) * line
    band_top = top + (_ABOVE_THE_DATES + 1.05) * line
    if geometry.is_real:
        band_top = top
        top += _BAND * line
    unit = _finest_unit(ink, geometry, calendar)
    is_a_day = unit.days == 1
    indent = 0 if is_a_day else _BETWEEN_DATES * line / 2
    lane = QRectF(0, top + _ABOVE_THE_DATES * line, 0, line)
    for start, stop, day in calendar_units.periods(calendar, stage.axis, columns, unit):
        rect = geometry.part_of(lane, start, stop)
        if not is_a_day and geometry.x(start) >= geometry.grid.left():
            ink.line(rect.left(), top, rect.left(), rect.bottom(), ink.pen(ink.theme.muted))
        text = unit.text(day)
        if indent + ink.width(text) <= rect.width():
            ink.text(rect.translated(indent, 0), text, ink.theme.text, CENTRE if is_a_day else LEFT)

    if unit.months >= YEAR.months:
        return
    larger = YEAR if unit.months else MONTH
    skeletons = ("y",) if unit.months else ("yMMMM", "yMMM", "MMM")
    lane = QRectF(0, band_top, 0, _BAND * line)
    for start, stop, day in calendar_units.periods(calendar, stage.axis, columns, larger):
        texts = [in_pattern(day, skeleton) for skeleton in skeletons]
        paint_band(ink, geometry.part_of(lane, start, stop), texts)


def _finest_unit(ink: Ink, geometry: Geometry, calendar: Calendar) -> Unit:
    """Return the shortest period whose dates have room on the ruler, and use the ruler's font."""
    ink.use_font(_TEXT)

    def slots_for(text: str) -> float:
        return (ink.width(text) + _BETWEEN_DATES * geometry.unit) / geometry.cell_width

    return calendar_units.finest(calendar_units.UNITS_OVER_A_BAND, calendar, slots_for)
