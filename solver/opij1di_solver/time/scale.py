"""How a plan tells time. Slot numbers, a clock and a calendar answer alike, so nothing else asks which."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from opij1di_solver.text import phrases
from opij1di_solver.text.dates import shown_date
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.time.times_of_day import format_time
from opij1di_solver.time.values import Duration, Moment, Period, Span, Time


class Band(NamedTuple):
    """One date of a clock, with its first slot and its last. A single day may have no end."""

    day: date
    first: int
    last: int | None


class TimeScale:
    """The textbook's time, in slots 1, 2, 3, … Its subclasses in `scales/` give the slots times and dates.

    What is `stored` goes into files and rules, and can be read back. What is `shown`, and the phrases, are
    for people. They may depend on the language, and are never parsed.
    """

    has_times = False
    """Do slots have times or dates of their own, or only numbers?"""

    has_minutes = False
    """Are those times of day, so that lengths may be given in minutes?"""

    has_dates = False
    """Does each slot lie on a date?"""

    days: Sequence[Band] = ()
    """The dates of a clock. A calendar has no end, and lists none."""

    last_slot: int | None = None
    """The last slot of the day, if the day has an end."""

    def first_slot_from(self, moment: Moment) -> int:
        """Return the first slot that begins at this moment or later: what an arrival or "now" means."""
        return _slot(moment)

    def last_slot_by(self, moment: Moment) -> int:
        """Return the last slot that ends by this moment, or 0: what a deadline means."""
        return _slot(moment)

    def slot_beginning_at(self, moment: Moment) -> int | None:
        """Return the slot that begins at this moment, or None: what a pin means."""
        return _slot(moment)

    def slots_in(self, period: Span) -> Sequence[int]:
        """Return the slots, rising, that a period of absence or closure touches."""
        return range(_slot(period), _slot(period) + 1)

    def slots_from(self, slot: int, minutes: int) -> range:
        """Return the slots that so many minutes from a slot's beginning touch. With no clock, that slot."""
        return range(slot, slot + 1)

    def length_in_slots(self, length: Duration) -> int:
        """Return the fewest slots that cover the length of a visit."""
        return _slot_count(length)

    def gap_in_slots(self, gap: Duration) -> int:
        """Return the fewest slots that, left between two visits, cover a gap."""
        return _slot_count(gap)

    def slots_within(self, duration: Duration) -> int:
        """Return the most slots that fit in a duration: what a limit on waiting means."""
        return _slot_count(duration)

    def periods(self, begins: Moment, ends: Moment) -> list[range]:
        """Return the slots between two moments. With no date, there is a range for each day that has both."""
        return [range(self.first_slot_from(begins), self.last_slot_by(ends) + 1)]

    def cuts(self) -> list[int]:
        """Return the slots, rising, from which no visit may run on into the next."""
        return []

    def nights(self) -> list[int]:
        """Return the last slot of each day, if there are several. What lies past them all has no place."""
        return []

    def has_no_place(self, slot: int) -> bool:
        """Does a slot lie past the last of several days? What fits on none of its dates is put there."""
        return len(self.days) > 1 and slot > (self.last_slot or 0)

    def hours(self, arrival: Moment, deadline: Moment | None) -> list[range]:
        """Return each of several days' slots between these two. A time with no date holds on each day."""
        return []

    def date_of(self, slot: int) -> date | None:
        """Return the day that a slot belongs to, even if that day runs past midnight or past its end."""
        return None

    def stored_length(self, slots: int) -> Duration:
        """Return the length of a visit of so many slots: 3, or "15 min"."""
        return slots

    def stored(self, slot: int) -> Moment:
        """Return the beginning of a slot: 3, "09:20", "2027-03-02 09:20", or "2027-03-02"."""
        return slot

    def stored_end(self, slot: int) -> Moment:
        """Return the end of a slot: 3, or "09:30"."""
        return self.stored(slot)

    def stored_periods(self, first: int, last: int) -> list[Span]:
        """Return the spans of a run of slots: [3, 4], or ["09:20-09:40"]."""
        return list(range(first, last + 1))

    def shown(self, slot: int) -> str:
        """Show a slot's beginning in a cell or a ruler: "3", "09:20", "Tue 2 Mar 09:20", or "Tue 2 Mar"."""
        return str(slot)

    def shown_end(self, slot: int) -> str:
        """Show a slot's end in a cell or a ruler: "3", or "09:30"."""
        return self.shown(slot)

    def shown_time(self, slot: int) -> str:
        """Show a slot's beginning under a heading that gives the day: with a clock, just the time."""
        return self.shown(slot)

    def shown_end_time(self, slot: int) -> str:
        """Show a slot's end under a heading that gives the day."""
        return self.shown_end(slot)

    def shown_date(self, slot: int) -> str:
        """Show a slot's day, "Tue 2 Mar", or nothing if it has none."""
        day = self.date_of(slot)
        return "" if day is None else self._shown_day(day)

    def shown_moment(self, moment: Time) -> str:
        """Show any time or date that is stored, whether or not a slot begins then."""
        if moment.day is None:
            return str(moment)
        day = self._shown_day(moment.day)
        return day if moment.seconds is None else f"{day} {format_time(moment.seconds)}"

    def shown_span(self, first: int, last: int) -> str:
        """Show a run of slots in a cell: "3", "3–4", or "09:20–09:40"."""
        return str(first) if first == last else f"{first}–{last}"

    def breaks(self) -> dict[int, str]:
        """Return each slot that follows a break within a day, with the break's times as they are shown."""
        return {}

    def heading(self) -> str:
        """Return the heading for a column of what is `shown`: "Slot", or "Time"."""
        return tr("Slot")

    def named(self, slot: int) -> str:
        """Return a phrase for a lesson, where the number matters too: "slot 3", or "slot 3 (09:20)"."""
        if self.has_times:
            return tr("slot {n} ({time})", n=slot, time=self.shown(slot))
        return tr("slot {n}", n=slot)

    def at(self, slot: int) -> str:
        """Return a phrase such as "in slot 3", or "at 09:20"."""
        return tr("in slot {n}", n=slot)

    def by(self, deadline: Moment) -> str:
        """Return a phrase such as "by the end of slot 3", or "by 09:30"."""
        return tr("by the end of slot {n}", n=deadline)

    def during(self, first: int, last: int) -> str:
        """Return a phrase such as "in slots 3 to 4", or "from 09:20 to 09:40"."""
        if first == last:
            return self.at(first)
        return tr("in slots {first} to {last}", first=first, last=last)

    def amount(self, count: int) -> str:
        """Return a phrase in the scale's own unit, "3 slots" or "3 min". The methods below count in it."""
        return phrases.slots(count)

    def long_amount(self, count: int) -> str:
        """Return an `amount` that is never typed back or set beside a bare number: "5 h 45 min"."""
        return self.amount(count)

    def overrun(self, finish: int, deadline: Moment) -> int:
        """Return how long after a deadline the slot `finish` ends."""
        return finish - self.last_slot_by(deadline)

    def length_amount(self, slots: int) -> int:
        """Return how long a visit of so many slots lasts."""
        return slots

    def gap_amount(self, slots: int) -> int:
        """Return how long passes between two visits that have so many slots between them."""
        return slots

    def is_gap_covered(self, last: int, first: int, gap: int) -> bool:
        """Would the time from the end of slot `last` to slot `first` cover a gap, if breaks counted?"""
        return first - last > gap

    def rounded_length(self, length: Duration) -> int:
        """Return how long a visit of this length lasts once it is rounded up to whole slots."""
        return self.length_amount(self.length_in_slots(length))

    def rounded_gap(self, gap: Duration) -> int:
        """Return how long this gap lasts once it is rounded up to whole slots, or 0 if it needs none."""
        slots = self.gap_in_slots(gap)
        return slots and self.gap_amount(slots)

    def total_amount(self, slots: int) -> int:
        """Return how long so many slots of work or waiting take, each with its changeover."""
        return slots

    def elapsed(self, first: int, last: int) -> int:
        """Return how long it is from the beginning of one slot to the end of another, breaks included."""
        return last - first + 1

    def _shown_day(self, day: date) -> str:
        """Show a date with its year, unless that is the year in which the plan begins."""
        first = self.date_of(1)
        return shown_date(day, with_year=first is None or first.year != day.year)


def check_undated(given: Time | Period) -> None:
    """Refuse a time or a period that has a date."""
    if given.day if isinstance(given, Time) else given.is_dated:
        message = tr("{value} has a date, and there are no days and no calendar")
        raise InputError(message.format(value=phrases.quoted(given)))


def _slot_count(duration: Duration) -> int:
    if isinstance(duration, str):
        raise InputError(tr("{value} is in minutes, and there is no clock", value=phrases.quoted(duration)))
    return duration


def _slot(moment: Moment | Span) -> int:
    if isinstance(moment, str):
        check_undated(moment)
        raise InputError(tr("{value} is a time of day, and there is no clock", value=phrases.quoted(moment)))
    return moment
