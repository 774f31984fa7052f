"""Slot numbers or a clock, behind one protocol, so that nothing else asks which of them a plan has."""

import math
from typing import Protocol

from opij1di_solver.model.time.clock import Clock
from opij1di_solver.model.time.durations import Duration, format_minutes, parse_minutes
from opij1di_solver.model.time.parsing import MINUTE, Moment, format_time, time_of_day
from opij1di_solver.text import phrases
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr


class TimeScale(Protocol):
    """How a plan tells time. What is `stored` goes into files and rules, and can be read back.

    What is `shown`, and the phrases, are for people. They may depend on the language, and are never parsed.
    """

    has_times: bool
    """Do slots have times of their own, or only numbers?"""

    last_slot: int | None
    """The last slot of the day, if the day has an end."""

    def first_slot_from(self, moment: Moment) -> int:
        """What an arrival or "now" means."""

    def last_slot_by(self, moment: Moment) -> int:
        """What a deadline means."""

    def slot_beginning_at(self, moment: Moment) -> int | None:
        """What a pin means, if any slot begins then."""

    def slots_in(self, period: Moment) -> range:
        """The slots that a period of absence or closure touches."""

    def slots_from(self, slot: int, minutes: int) -> range:
        """The slots that so many minutes touch, from the beginning of one. With no times, just that one."""

    def length_in_slots(self, length: Duration) -> int:
        """The fewest slots that cover the length of a visit."""

    def gap_in_slots(self, gap: Duration) -> int:
        """The fewest slots that, left between two visits, cover a gap."""

    def cuts(self) -> list[int]:
        """The slots, rising, from which no visit may run on into the next."""

    def stored_length(self, slots: int) -> Duration:
        """The length of a visit: 3, or "15 min"."""

    def stored(self, slot: int) -> Moment:
        """The beginning of a slot: 3, or "09:20"."""

    def stored_end(self, slot: int) -> Moment:
        """The end of a slot: 3, or "09:30"."""

    def stored_periods(self, first: int, last: int) -> list[Moment]:
        """A run of slots: [3, 4], or ["09:20-09:40"]."""

    def shown(self, slot: int) -> str:
        """The beginning of a slot, for a cell or a ruler: "3", or "09:20"."""

    def shown_end(self, slot: int) -> str:
        """The end of a slot, for a cell or a ruler: "3", or "09:30"."""

    def shown_span(self, first: int, last: int) -> str:
        """A run of slots, for a cell: "3", "3–4", or "09:20–09:40"."""

    def breaks(self) -> dict[int, str]:
        """Each slot that follows a break, with the break's times as they are shown."""

    def heading(self) -> str:
        """Over a column of what is `shown`: "Slot", or "Time"."""

    def named(self, slot: int) -> str:
        """A phrase for a lesson, where the number matters too: "slot 3", or "slot 3 (09:20)"."""

    def at(self, slot: int) -> str:
        """A phrase: "in slot 3", or "at 09:20"."""

    def by(self, deadline: Moment) -> str:
        """A phrase: "by the end of slot 3", or "by 09:30"."""

    def during(self, first: int, last: int) -> str:
        """A phrase: "in slots 3 to 4", or "from 09:20 to 09:40"."""

    def overrun(self, finish: int, deadline: Moment) -> int:
        """How long after a deadline a slot ends, in the unit of `amount`."""

    def length_amount(self, slots: int) -> int:
        """How long a visit of so many slots lasts, in the unit of `amount`."""

    def gap_amount(self, slots: int) -> int:
        """How long passes between two visits that have so many slots between them."""

    def total_amount(self, slots: int) -> int:
        """So many slots of work or waiting, each with its changeover."""

    def elapsed(self, first: int, last: int) -> int:
        """From the beginning of one slot to the end of another, breaks included."""

    def amount(self, count: int) -> str:
        """A phrase in the scale's own unit: "3 slots", or "3 min"."""


def scale_of(clock: Clock | None) -> TimeScale:
    return SlotNumbers() if clock is None else ClockTimes(clock)


class SlotNumbers:
    """The textbook's time: slots 1, 2, 3, …"""

    has_times = False
    last_slot: int | None = None

    def first_slot_from(self, moment: Moment) -> int:
        return _slot(moment)

    def last_slot_by(self, moment: Moment) -> int:
        return _slot(moment)

    def slot_beginning_at(self, moment: Moment) -> int | None:
        return _slot(moment)

    def slots_in(self, period: Moment) -> range:
        return range(_slot(period), _slot(period) + 1)

    def slots_from(self, slot: int, minutes: int) -> range:
        return range(slot, slot + 1)

    def length_in_slots(self, length: Duration) -> int:
        return _slots(length)

    def gap_in_slots(self, gap: Duration) -> int:
        return _slots(gap)

    def cuts(self) -> list[int]:
        return []

    def stored_length(self, slots: int) -> Duration:
        return slots

    def stored(self, slot: int) -> Moment:
        return slot

    def stored_end(self, slot: int) -> Moment:
        return slot

    def stored_periods(self, first: int, last: int) -> list[Moment]:
        return list(range(first, last + 1))

    def shown(self, slot: int) -> str:
        return str(slot)

    def shown_end(self, slot: int) -> str:
        return str(slot)

    def shown_span(self, first: int, last: int) -> str:
        return str(first) if first == last else f"{first}–{last}"

    def breaks(self) -> dict[int, str]:
        return {}

    def heading(self) -> str:
        return tr("Slot")

    def named(self, slot: int) -> str:
        return tr("slot {n}", n=slot)

    def at(self, slot: int) -> str:
        return tr("in slot {n}", n=slot)

    def by(self, deadline: Moment) -> str:
        return tr("by the end of slot {n}", n=deadline)

    def during(self, first: int, last: int) -> str:
        if first == last:
            return self.at(first)
        return tr("in slots {first} to {last}", first=first, last=last)

    def overrun(self, finish: int, deadline: Moment) -> int:
        return finish - _slot(deadline)

    def length_amount(self, slots: int) -> int:
        return slots

    def gap_amount(self, slots: int) -> int:
        return slots

    def total_amount(self, slots: int) -> int:
        return slots

    def elapsed(self, first: int, last: int) -> int:
        return last - first + 1

    def amount(self, count: int) -> str:
        return phrases.slots(count)


class ClockTimes:
    """Times of day. A moment may still be given as a slot."""

    has_times = True

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._changeover = clock.changeover_minutes
        self._pace = clock.slot_minutes + clock.changeover_minutes
        self.last_slot = None if clock.end is None else clock.last_slot_by(clock.end)

    def first_slot_from(self, moment: Moment) -> int:
        return moment if isinstance(moment, int) else self._clock.first_slot_from(moment)

    def last_slot_by(self, moment: Moment) -> int:
        return moment if isinstance(moment, int) else self._clock.last_slot_by(moment)

    def slot_beginning_at(self, moment: Moment) -> int | None:
        return moment if isinstance(moment, int) else self._clock.slot_beginning_at(moment)

    def slots_in(self, period: Moment) -> range:
        return range(period, period + 1) if isinstance(period, int) else self._clock.slots_overlapping(period)

    def slots_from(self, slot: int, minutes: int) -> range:
        end = format_time(self._clock.begins(slot) + minutes * MINUTE)
        return self.slots_in(f"{self.stored(slot)}-{end}")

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
        return tr("by {time}", time=self.shown_end(deadline) if isinstance(deadline, int) else deadline)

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


def _slots(duration: Duration) -> int:
    if isinstance(duration, str):
        raise InputError(tr("{value} is in minutes, and there is no clock", value=phrases.quoted(duration)))
    return duration


def _slot(moment: Moment) -> int:
    if isinstance(moment, str):
        raise InputError(tr("{value} is a time of day, and there is no clock", value=phrases.quoted(moment)))
    return moment
