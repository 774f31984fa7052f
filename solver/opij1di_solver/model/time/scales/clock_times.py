"""Time as a clock tells it, on one day with no date."""

import math
from collections.abc import Sequence

from opij1di_solver.model.time.clock import Clock
from opij1di_solver.model.time.durations import Duration, format_minutes, parse_minutes
from opij1di_solver.model.time.parsing import MINUTE, Moment, format_time, time_of_day
from opij1di_solver.model.time.scales.undated import Undated, without_a_date
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr


class ClockTimes(Undated):
    """Times of day. A moment may still be given as a slot."""

    has_times = True
    has_minutes = True

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._changeover = clock.changeover_minutes
        self._pace = clock.slot_minutes + clock.changeover_minutes
        self.last_slot = None if clock.end is None else clock.last_slot_by(clock.end)

    def first_slot_from(self, moment: Moment) -> int:
        return moment if isinstance(moment, int) else self._clock.first_slot_from(without_a_date(moment))

    def last_slot_by(self, moment: Moment) -> int:
        return moment if isinstance(moment, int) else self._clock.last_slot_by(without_a_date(moment))

    def slot_beginning_at(self, moment: Moment) -> int | None:
        return moment if isinstance(moment, int) else self._clock.slot_beginning_at(without_a_date(moment))

    def slots_in(self, period: Moment) -> Sequence[int]:
        if isinstance(period, int):
            return range(period, period + 1)
        return self._clock.slots_overlapping(without_a_date(period))

    def slots_from(self, slot: int, minutes: int) -> range:
        end = format_time(self._clock.begins(slot) + minutes * MINUTE)
        return self._clock.slots_overlapping(f"{self.stored(slot)}-{end}")

    def length_in_slots(self, length: Duration) -> int:
        if isinstance(length, int):
            return length
        return math.ceil(((parse_minutes(length) or 0) + self._changeover) / self._pace)

    def gap_in_slots(self, gap: Duration) -> int:
        if isinstance(gap, int):
            return gap
        return math.ceil(max(0, (parse_minutes(gap) or 0) - self._changeover) / self._pace)

    def cuts(self) -> list[int]:
        return self._clock.slots_before_breaks

    def stored_length(self, slots: int) -> Duration:
        return format_minutes(self.length_amount(slots))

    def stored(self, slot: int) -> Moment:
        return self._clock.start_text(slot)

    def stored_end(self, slot: int) -> Moment:
        return self._clock.end_text(slot)

    def stored_periods(self, first: int, last: int) -> list[Moment]:
        return [f"{self.stored(first)}-{self.stored_end(last)}"]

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

    def named(self, slot: int) -> str:
        return tr("slot {n} ({time})", n=slot, time=self.shown(slot))

    def at(self, slot: int) -> str:
        return tr("at {time}", time=self.shown(slot))

    def by(self, deadline: Moment) -> str:
        time = self.shown_end(deadline) if isinstance(deadline, int) else self.shown_moment(deadline)
        return tr("by {time}", time=time)

    def during(self, first: int, last: int) -> str:
        return tr("from {start} to {end}", start=self.shown(first), end=self.shown_end(last))

    def overrun(self, finish: int, deadline: Moment) -> int:
        if isinstance(deadline, int):
            due = self._clock.ends(deadline)
        else:
            due = time_of_day(deadline, tr("the deadline"))
        return math.ceil((self._clock.ends(finish) - due) / MINUTE)

    def length_amount(self, slots: int) -> int:
        return max(0, slots * self._pace - self._changeover)  # The changeovers inside it are part of it.

    def gap_amount(self, slots: int) -> int:
        return slots * self._pace + self._changeover  # There is a changeover at both ends.

    def total_amount(self, slots: int) -> int:
        return slots * self._pace

    def elapsed(self, first: int, last: int) -> int:
        return (self._clock.ends(last) - self._clock.begins(first)) // MINUTE

    def amount(self, count: int) -> str:
        return phrases.minutes(count)
