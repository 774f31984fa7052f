"""Time as a clock tells it, on one date or several."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from opij1di_solver import limits
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr
from opij1di_solver.time import dates
from opij1di_solver.time.clock import Clock
from opij1di_solver.time.scale import Band
from opij1di_solver.time.scales.clock_times import ClockTimes
from opij1di_solver.time.times_of_day import DAY, MINUTE, TimeRange, format_time
from opij1di_solver.time.values import Moment, Period, Span, Time


class _Day(NamedTuple):
    """`before` counts the slots of the earlier days, and `midnight` is on the line of all dates."""

    date: date
    clock: Clock
    midnight: int
    before: int
    slots: int | None


class DatedTimes(ClockTimes):
    """Slots are numbered straight through the days, and run on past the last one's end."""

    has_dates = True

    def __init__(self, clock: Clock) -> None:
        super().__init__(clock)
        self._days: list[_Day] = []
        before = 0
        for day, own in clock.by_date:
            self._days.append(_Day(day, own, dates.since_the_epoch(day), before, own.last_slot))
            before += own.last_slot or 0
        if len(self._days) > 1 and before > limits.MAX_SEARCH_SLOTS:
            message = tr("the days have {count} slots in all, and the limit is {limit}")
            raise InputError(message.format(count=number(before), limit=number(limits.MAX_SEARCH_SLOTS)))
        self.days = [
            Band(day.date, day.before + 1, None if day.slots is None else day.before + day.slots)
            for day in self._days
        ]
        self.last_slot = self.days[-1].last

    def first_slot_from(self, moment: Moment) -> int:
        if isinstance(moment, int):
            return moment
        return self._begun_by(moment.instant(self._days[0].date) - 1) + 1

    def last_slot_by(self, moment: Moment) -> int:
        if isinstance(moment, int):
            return moment
        if moment.day and moment.seconds is None:
            return self._last_slot_of(moment.day)
        return self._ended_by(moment.instant(self._days[-1].date))

    def slot_beginning_at(self, moment: Moment) -> int | None:
        if isinstance(moment, int):
            return moment
        if moment.seconds is None:
            return None
        instant = moment.instant(self._days[0].date)
        slot = self._begun_by(instant)
        return slot if slot and self._begins(slot) == instant else None

    def slots_in(self, period: Span) -> Sequence[int]:
        if isinstance(period, int):
            return range(period, period + 1)
        times = period.times
        if not period.is_dated:
            on_each_day = (
                TimeRange(day.midnight + times.begins, day.midnight + times.ends) for day in self._days
            )
            return sorted({slot for each in on_each_day for slot in self._overlapping(each)})
        if not period.is_whole_days:
            return self._overlapping(times)
        # A day that runs past midnight goes as a whole with its own date.
        days_before = dates.date_at(times.begins - DAY)
        last_day = dates.date_at(times.ends - DAY)
        return range(self._last_slot_of(days_before) + 1, self._last_slot_of(last_day) + 1)

    def slots_from(self, slot: int, minutes: int) -> range:
        return self._overlapping(TimeRange(self._begins(slot), self._begins(slot) + minutes * MINUTE))

    def periods(self, begins: Moment, ends: Moment) -> list[range]:
        if isinstance(begins, int) or isinstance(ends, int):
            return super().periods(begins, ends)
        if day := begins.day or ends.day:
            return super().periods(begins.on(day), ends.on(day))
        found = []
        for each in self._days:
            opens, closes = each.clock.opens, each.clock.closes
            if opens <= (begins.seconds or 0) and (closes is None or (ends.seconds or 0) <= closes):
                found += super().periods(begins.on(each.date), ends.on(each.date))
        return found

    def cuts(self) -> list[int]:
        breaks = {
            day.before + slot
            for day in self._days
            for slot in day.clock.slots_before_breaks
            if self._has_slot(day, slot)
        }
        return sorted(breaks.union(self.nights()))

    def nights(self) -> list[int]:
        return [band.last or 0 for band in self.days] if len(self.days) > 1 else []

    def hours(self, arrival: Moment, deadline: Moment | None) -> list[range]:
        found = []
        for band in self.days:
            first = max(band.first, self.first_slot_from(_on(band.day, arrival)))
            last = band.last or 0
            if deadline is not None:
                last = min(last, self.last_slot_by(_on(band.day, deadline)))
            found.append(range(first, last + 1))
        return found

    def date_of(self, slot: int) -> date:
        return self._day_of(slot).date

    def stored(self, slot: int) -> Moment:
        return Time.at(self._begins(slot))

    def stored_end(self, slot: int) -> Moment:
        return Time.at(self._ends(slot))

    def stored_periods(self, first: int, last: int) -> list[Span]:
        periods: list[Span] = []
        for day in self._days:
            own_first = max(1, first - day.before)
            own_last = last - day.before
            if day is not self._days[-1]:
                own_last = min(own_last, day.slots or 0)
            if own_first <= own_last:
                periods.append(Period.within(day.date, day.clock.begins(own_first), day.clock.ends(own_last)))
        return periods

    def shown(self, slot: int) -> str:
        return self._with_its_date(self._begins(slot))

    def shown_end(self, slot: int) -> str:
        return self._with_its_date(self._ends(slot))

    def shown_time(self, slot: int) -> str:
        return format_time(self._begins(slot) - self._day_of(slot).midnight)

    def shown_end_time(self, slot: int) -> str:
        return format_time(self._ends(slot) - self._day_of(slot).midnight)

    def shown_span(self, first: int, last: int) -> str:
        return f"{self.shown(first)}–{self._end_of_span(first, last)}"

    def breaks(self) -> dict[int, str]:
        return {
            day.before + slot: day.clock.break_before(slot)
            for day in self._days
            for slot in day.clock.slots_after_breaks
            if self._has_slot(day, slot)
        }

    def at(self, slot: int) -> str:
        if len(self._days) == 1:
            return tr("at {time}", time=self.shown_time(slot))
        return tr("on {date} at {time}", date=self.shown_date(slot), time=self.shown_time(slot))

    def during(self, first: int, last: int) -> str:
        return tr("from {start} to {end}", start=self.shown(first), end=self._end_of_span(first, last))

    def overrun(self, finish: int, deadline: Moment) -> int:
        if isinstance(deadline, int):
            return math.ceil((self._ends(finish) - self._ends(deadline)) / MINUTE)
        if deadline.seconds is None:
            return self.overrun(finish, self.last_slot_by(deadline))
        return math.ceil((self._ends(finish) - deadline.instant(self._days[-1].date)) / MINUTE)

    def elapsed(self, first: int, last: int) -> int:
        return (self._ends(last) - self._begins(first)) // MINUTE

    def _with_its_date(self, instant: int) -> str:
        """Show an instant with its date, which a plan of one day need not repeat."""
        if len(self._days) == 1:
            return format_time(instant - self._days[0].midnight)
        return self.shown_moment(Time.at(instant))

    def _end_of_span(self, first: int, last: int) -> str:
        is_within_a_day = self._day_of(first) is self._day_of(last)
        return self.shown_end_time(last) if is_within_a_day else self.shown_end(last)

    def _has_slot(self, day: _Day, own_slot: int) -> bool:
        return day is self._days[-1] or own_slot <= (day.slots or 0)

    def _day_of(self, slot: int) -> _Day:
        return self._days[max(0, bisect_right(self._days, slot - 1, key=lambda day: day.before) - 1)]

    def _begins(self, slot: int) -> int:
        day = self._day_of(slot)
        return day.midnight + day.clock.begins(slot - day.before)

    def _ends(self, slot: int) -> int:
        day = self._day_of(slot)
        return day.midnight + day.clock.ends(slot - day.before)

    def _begun_by(self, instant: int) -> int:
        """Return the last slot that begins at this instant or earlier, or 0."""
        later = bisect_right(self._days, instant, key=lambda day: day.midnight + day.clock.begins(1))
        if later == 0:
            return 0
        day = self._days[later - 1]
        own = day.clock.begun_by(instant - day.midnight)
        return day.before + (own if self._has_slot(day, own) else day.slots or 0)

    def _ended_by(self, instant: int) -> int:
        return self._begun_by(instant - self._clock.slot_minutes * MINUTE)

    def _overlapping(self, times: TimeRange) -> range:
        """Return the slots that these instants touch.

        The slots that run on past the last day are for those with no place, so no later date is theirs.
        """
        first = self._ended_by(times.begins) + 1
        last = self._begun_by(times.ends - 1)
        if self.last_slot is not None:
            last = min(last, max(self.last_slot, self._begun_by(self._days[-1].midnight + DAY - 1)))
        return range(first, last + 1)

    def _last_slot_of(self, day: date) -> int:
        """Return the last slot of this date or, if it is none of the days, of the last one before it."""
        later = bisect_right(self.days, day, key=lambda band: band.day)
        if later == 0:
            return 0
        last = self.days[later - 1].last
        return self._ended_by(dates.since_the_epoch(day, DAY)) if last is None else last


def _on(day: date, moment: Moment) -> Moment:
    return moment if isinstance(moment, int) else moment.on(day)
