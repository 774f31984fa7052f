"""Time as a calendar tells it: one slot for each working day."""

from datetime import date, timedelta
from functools import lru_cache

from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time import dates
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.values import Moment, Period, Span, Time

_ONE_DAY = timedelta(days=1)


class WorkingDays(TimeScale):
    """Lengths, gaps and delays count working days, as they count slots. A time beside a date is ignored."""

    has_times = True
    has_dates = True

    def __init__(self, calendar: Calendar) -> None:
        self._calendar = calendar

    def first_slot_from(self, moment: Moment) -> int:
        return moment if isinstance(moment, int) else self._calendar.slots_by(_day(moment) - _ONE_DAY) + 1

    def last_slot_by(self, moment: Moment) -> int:
        return moment if isinstance(moment, int) else self._calendar.slots_by(_day(moment))

    def slot_beginning_at(self, moment: Moment) -> int | None:
        slot = self.last_slot_by(moment)
        return slot if slot == self.first_slot_from(moment) else None

    def slots_in(self, period: Span) -> range:
        if isinstance(period, int):
            return range(period, period + 1)
        if not period.is_dated:
            raise _needs_a_date(period)
        begins, ends = period.times
        before = self._calendar.slots_by(dates.date_at(begins) - _ONE_DAY)
        return range(before + 1, self._calendar.slots_by(dates.date_at(ends - 1)) + 1)

    def date_of(self, slot: int) -> date:
        return _date_of(self._calendar, slot)

    def stored(self, slot: int) -> Moment:
        return Time.of(self.date_of(slot))

    def stored_periods(self, first: int, last: int) -> list[Span]:
        return [Period.of_days(self.date_of(first), self.date_of(last))]

    def shown(self, slot: int) -> str:
        return self._shown_day(self.date_of(slot))

    def shown_span(self, first: int, last: int) -> str:
        return self.shown(first) if first == last else f"{self.shown(first)} – {self.shown(last)}"

    def heading(self) -> str:
        return tr("Date")

    def at(self, slot: int) -> str:
        return tr("on {date}", date=self.shown(slot))

    def by(self, deadline: Moment) -> str:
        day = self.shown(deadline) if isinstance(deadline, int) else self._shown_day(_day(deadline))
        return tr("by {date}", date=day)

    def during(self, first: int, last: int) -> str:
        if first == last:
            return self.at(first)
        return tr("from {start} to {end}", start=self.shown(first), end=self.shown(last))

    def amount(self, count: int) -> str:
        return trn("{n} working day", "{n} working days", count)


@lru_cache(maxsize=4096)
def _date_of(calendar: Calendar, slot: int) -> date:
    return calendar.date_of(slot)


def _day(time: Time) -> date:
    if time.day is None:
        raise _needs_a_date(time)
    return time.day


def _needs_a_date(given: Time | Period) -> InputError:
    return InputError(tr("{value} is a time of day, and a calendar has only dates", value=quoted(given)))
