"""Time as a clock tells it, on one day with no date."""

import math
from collections.abc import Sequence

from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.time.clock import Clock
from opij1di_solver.time.scale import TimeScale, check_undated
from opij1di_solver.time.times_of_day import MINUTE, TimeRange
from opij1di_solver.time.values import Duration, Minutes, Moment, Period, Span, Time


class ClockTimes(TimeScale):
    """Times of day. A moment may still be given as a slot."""

    has_times = True
    has_minutes = True

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._changeover = clock.changeover_minutes
        self._pace = clock.slot_minutes + clock.changeover_minutes
        self.last_slot = clock.last_slot

    def first_slot_from(self, moment: Moment) -> int:
        return moment if isinstance(moment, int) else self._clock.begun_by(_seconds(moment) - 1) + 1

    def last_slot_by(self, moment: Moment) -> int:
        return moment if isinstance(moment, int) else self._clock.ended_by(_seconds(moment))

    def slot_beginning_at(self, moment: Moment) -> int | None:
        slot = self.first_slot_from(moment)
        return slot if isinstance(moment, int) or self._clock.begins(slot) == moment.seconds else None

    def slots_in(self, period: Span) -> Sequence[int]:
        if isinstance(period, int):
            return range(period, period + 1)
        check_undated(period)
        return self._clock.touched_by(period.times)

    def slots_from(self, slot: int, minutes: int) -> range:
        begins = self._clock.begins(slot)
        return self._clock.touched_by(TimeRange(begins, begins + minutes * MINUTE))

    def length_in_slots(self, length: Duration) -> int:
        if isinstance(length, int):
            return length
        return math.ceil((length.minutes + self._changeover) / self._pace)

    def gap_in_slots(self, gap: Duration) -> int:
        if isinstance(gap, int):
            return gap
        return math.ceil(max(0, gap.minutes - self._changeover) / self._pace)

    def slots_within(self, duration: Duration) -> int:
        return duration if isinstance(duration, int) else duration.minutes // self._pace

    def cuts(self) -> list[int]:
        return self._clock.slots_before_breaks

    def stored_length(self, slots: int) -> Duration:
        return Minutes.of(self.length_amount(slots))

    def stored(self, slot: int) -> Moment:
        return Time.of(None, self._clock.begins(slot))

    def stored_end(self, slot: int) -> Moment:
        return Time.of(None, self._clock.ends(slot))

    def stored_periods(self, first: int, last: int) -> list[Span]:
        return [Period.within(None, self._clock.begins(first), self._clock.ends(last))]

    def shown(self, slot: int) -> str:
        return self._clock.start_text(slot)

    def shown_end(self, slot: int) -> str:
        return self._clock.end_text(slot)

    def shown_span(self, first: int, last: int) -> str:
        return f"{self.shown(first)}–{self.shown_end(last)}"

    def breaks(self) -> dict[int, str]:
        return {slot: self._clock.break_before(slot) for slot in self._clock.slots_after_breaks}

    def heading(self) -> str:
        return tr("Time")

    def at(self, slot: int) -> str:
        return tr("at {time}", time=self.shown(slot))

    def by(self, deadline: Moment) -> str:
        time = self.shown_end(deadline) if isinstance(deadline, int) else self.shown_moment(deadline)
        return tr("by {time}", time=time)

    def during(self, first: int, last: int) -> str:
        return tr("from {start} to {end}", start=self.shown(first), end=self.shown_end(last))

    def overrun(self, finish: int, deadline: Moment) -> int:
        due = self._clock.ends(deadline) if isinstance(deadline, int) else _seconds(deadline)
        return math.ceil((self._clock.ends(finish) - due) / MINUTE)

    def length_amount(self, slots: int) -> int:
        return max(0, slots * self._pace - self._changeover)  # The changeovers inside it are part of it.

    def gap_amount(self, slots: int) -> int:
        return slots * self._pace + self._changeover  # There is a changeover at both ends.

    def is_gap_covered(self, last: int, first: int, gap: int) -> bool:
        between = self.elapsed(last, first) - 2 * self._clock.slot_minutes
        return first > last and between >= self.gap_amount(gap)

    def total_amount(self, slots: int) -> int:
        return slots * self._pace

    def elapsed(self, first: int, last: int) -> int:
        return (self._clock.ends(last) - self._clock.begins(first)) // MINUTE

    def amount(self, count: int) -> str:
        return phrases.minutes(count)

    def long_amount(self, count: int) -> str:
        return phrases.duration(count)


def _seconds(time: Time) -> int:
    check_undated(time)
    return time.seconds or 0
