"""Slot numbers, a clock or a calendar, behind one protocol, so that nothing else asks which a plan has."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple, Protocol

from opij1di_solver.time.values import Duration, Moment, Span, Time


class Band(NamedTuple):
    """One date of a clock, with its first slot and its last. A single day may have no end."""

    day: date
    first: int
    last: int | None


class TimeScale(Protocol):
    """How a plan tells time. What is `stored` goes into files and rules, and can be read back.

    What is `shown`, and the phrases, are for people. They may depend on the language, and are never parsed.
    """

    has_times: bool
    """Do slots have times or dates of their own, or only numbers?"""

    has_minutes: bool
    """Are those times of day, so that lengths may be given in minutes?"""

    has_dates: bool
    """Does each slot lie on a date?"""

    days: Sequence[Band]
    """The dates of a clock. A calendar has no end, and lists none."""

    last_slot: int | None
    """The last slot of the day, if the day has an end."""

    def first_slot_from(self, moment: Moment) -> int:
        """What an arrival or "now" means."""

    def last_slot_by(self, moment: Moment) -> int:
        """What a deadline means."""

    def slot_beginning_at(self, moment: Moment) -> int | None:
        """What a pin means, if any slot begins then."""

    def slots_in(self, period: Span) -> Sequence[int]:
        """The slots, rising, that a period of absence or closure touches."""

    def slots_from(self, slot: int, minutes: int) -> range:
        """The slots that so many minutes touch, from the beginning of one. With no times, just that one."""

    def length_in_slots(self, length: Duration) -> int:
        """The fewest slots that cover the length of a visit."""

    def gap_in_slots(self, gap: Duration) -> int:
        """The fewest slots that, left between two visits, cover a gap."""

    def cuts(self) -> list[int]:
        """The slots, rising, from which no visit may run on into the next."""

    def nights(self) -> list[int]:
        """With several `days`, the last slot of each. Whatever lies past the last of them has no place."""

    def hours(self, arrival: Moment, deadline: Moment | None) -> list[range]:
        """For each of several `days`, the slots between these two. A time with no date holds on each day."""

    def date_of(self, slot: int) -> date | None:
        """The day that a slot belongs to, even if that day runs past midnight or past its end."""

    def stored_length(self, slots: int) -> Duration:
        """The length of a visit: 3, or "15 min"."""

    def stored(self, slot: int) -> Moment:
        """The beginning of a slot: 3, "09:20", "2027-03-02 09:20", or "2027-03-02"."""

    def stored_end(self, slot: int) -> Moment:
        """The end of a slot: 3, or "09:30"."""

    def stored_periods(self, first: int, last: int) -> list[Span]:
        """A run of slots: [3, 4], or ["09:20-09:40"]."""

    def shown(self, slot: int) -> str:
        """The beginning of a slot, for a cell or a ruler: "3", "09:20", "Tue 2 Mar 09:20", or "Tue 2 Mar"."""

    def shown_end(self, slot: int) -> str:
        """The end of a slot, for a cell or a ruler: "3", or "09:30"."""

    def shown_time(self, slot: int) -> str:
        """As `shown`, for under a heading that gives the day: with a clock, just the time."""

    def shown_end_time(self, slot: int) -> str:
        """Likewise for `shown_end`."""

    def shown_date(self, slot: int) -> str:
        """That heading: "Tue 2 Mar", or nothing."""

    def shown_moment(self, moment: Time) -> str:
        """Any time or date that is stored, whether or not a slot begins then."""

    def shown_span(self, first: int, last: int) -> str:
        """A run of slots, for a cell: "3", "3–4", or "09:20–09:40"."""

    def breaks(self) -> dict[int, str]:
        """Each slot that follows a break within a day, with the break's times as they are shown."""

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
