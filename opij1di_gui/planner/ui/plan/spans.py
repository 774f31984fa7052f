"""The spans of time that the chart's menu offers, from the slots that were clicked."""

from enum import Enum, auto

from opij1di_gui.chart.calendar_units import MONTH, WEEK
from opij1di_gui.chart.scene import Stage
from opij1di_solver.time.values import MIDNIGHT

_HALF_AN_HOUR = 30
_AN_HOUR = 60
_LEAST_OVERTIME_MINUTES = 6 * 60


class Reach(Enum):
    """How far a closure or an absence reaches from the clicked slots."""

    THEN = auto()
    RUN = auto()
    """All that is barred around the slot, within its day."""
    HALF_AN_HOUR = auto()
    AN_HOUR = auto()
    REST_OF_THE_DAY = auto()
    WHOLE_DAY = auto()
    REST_OF_THE_WEEK = auto()
    REST_OF_THE_MONTH = auto()
    FROM_THEN_ON = auto()


def spans_from(stage: Stage, slots: range, barred: frozenset[int]) -> dict[Reach, range]:
    """Return the spans that this scale has. From a `barred` slot, none outlasts the barred slots."""
    scale = stage.instance.scale
    slot = slots.start
    spans = {Reach.THEN: slots}
    if calendar := stage.instance.calendar:
        for reach, unit in ((Reach.REST_OF_THE_WEEK, WEEK), (Reach.REST_OF_THE_MONTH, MONTH)):
            spans[reach] = range(slot, calendar.slots_by(unit.last_day(calendar.date_of(slot))) + 1)
        if slot in barred:
            spans[Reach.RUN] = _run_around(slot, barred)
            spans[Reach.FROM_THEN_ON] = range(slot, max(barred) + 1)
        return spans

    day = _day_of(stage, slot)
    has_other_days = len(scale.days) > 1
    if slot in barred:
        if has_other_days:
            barred = barred.intersection(day)
        spans[Reach.RUN] = _run_around(slot, barred)
        spans[Reach.REST_OF_THE_DAY] = range(slot, max(barred) + 1)
        return spans
    spans[Reach.REST_OF_THE_DAY] = range(slot, day.stop)
    if has_other_days:
        spans[Reach.WHOLE_DAY] = day
    if scale.has_minutes:
        for reach, minutes in ((Reach.HALF_AN_HOUR, _HALF_AN_HOUR), (Reach.AN_HOUR, _AN_HOUR)):
            span = scale.slots_from(slot, minutes)
            spans[reach] = range(slot, min(span.stop, day.stop)) if has_other_days else span
    return spans


def _day_of(stage: Stage, slot: int) -> range:
    """Return the slots of the day that a slot is in.

    A single day lasts until midnight at least or, with no times at all, as long as the chart.
    Its own end is no limit: late visits lie past that, and must not get a room that has shut.
    """
    scale = stage.instance.scale
    if len(scale.days) > 1:
        for band in scale.days:
            if band.last is not None and slot <= band.last:
                return range(band.first, band.last + 1)
    if not scale.has_minutes:
        return range(1, int(stage.axis.lasts[-1]) + 1)
    last = scale.last_slot_by(MIDNIGHT)
    if scale.last_slot is not None:
        last = max(last, scale.slots_from(max(1, scale.last_slot), _LEAST_OVERTIME_MINUTES)[-1])
    return range(1, last + 1)


def _run_around(slot: int, slots: frozenset[int]) -> range:
    first = slot
    while first - 1 in slots:
        first -= 1
    last = slot
    while last + 1 in slots:
        last += 1
    return range(first, last + 1)
