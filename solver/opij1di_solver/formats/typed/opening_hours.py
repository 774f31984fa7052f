"""Opening hours, which a plan holds as the closures around them. They need a clock."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from opij1di_solver.model.instance import Instance
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.time import dates
from opij1di_solver.time.clock import Clock
from opij1di_solver.time.spans import spans_of
from opij1di_solver.time.times_of_day import DAY
from opij1di_solver.time.values import Period, Span
from opij1di_solver.values import gaps_between


class _Day(NamedTuple):
    """A day's hours, in seconds from its midnight. With no date, it stands for each day."""

    date: date | None
    opens: int
    closes: int

    @property
    def far_end(self) -> int:
        """Where a last closure ends. Late visits are planned past the day's end, and that may be put off."""
        return DAY if self.closes <= DAY else self.opens + DAY


def closed_outside(hours: Sequence[Span], instance: Instance) -> list[Period]:
    """Return the closures of something that is open only in these hours or, with none, always."""
    if not hours:
        return []
    gaps = _gaps(hours, instance)
    closed = [Period.within(day.date, at, day.far_end if to == day.closes else to) for day, at, to in gaps]
    if not opening_hours(closed, instance):
        raise InputError(tr("Those times lie outside the plan's hours, so it would never be open."))
    return closed


def opening_hours(closed: Sequence[Span], instance: Instance) -> list[Period]:
    """Return the plan's hours without these closures."""
    return [Period.within(day.date, begins, ends) for day, begins, ends in _gaps(closed, instance)]


def _gaps(spans: Sequence[Span], instance: Instance) -> Iterator[tuple[_Day, int, int]]:
    """Yield each stretch of a day's hours that lies in none of the spans."""
    if instance.clock is None:
        raise InputError(tr("Opening hours need a clock. Without one, type when it is closed."))
    in_times = [*spans, *spans_of([span for span in spans if isinstance(span, int)], instance.scale)]
    periods = [span for span in in_times if isinstance(span, Period)]
    for day in _days(instance.clock, by_date=any(period.is_dated for period in periods)):
        for begins, ends in gaps_between((_on(day, period) for period in periods), day.opens, day.closes):
            yield day, begins, ends


def _days(clock: Clock, by_date: bool) -> list[_Day]:
    def hours(day: date | None, own: Clock) -> _Day:
        return _Day(day, own.opens, own.closes or DAY)

    if by_date:
        return [hours(day, own) for day, own in clock.by_date]
    days = [hours(None, own) for own in clock.daily_clocks]
    return [_Day(None, min(day.opens for day in days), max(day.closes for day in days))]


def _on(day: _Day, period: Period) -> tuple[int, int]:
    """Return a period's ends in seconds from a day's midnight."""
    midnight = dates.since_the_epoch(day.date) if day.date and period.is_dated else 0
    begins, ends = period.times
    return begins - midnight, ends - midnight
