"""Time as the textbook tells it."""

from opij1di_solver.text import phrases
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.time.scales.undated import Undated, check_undated
from opij1di_solver.time.values import Duration, Moment, Span


class SlotNumbers(Undated):
    """The textbook's time: slots 1, 2, 3, …"""

    has_times = False
    has_minutes = False
    last_slot: int | None = None

    def first_slot_from(self, moment: Moment) -> int:
        return _slot(moment)

    def last_slot_by(self, moment: Moment) -> int:
        return _slot(moment)

    def slot_beginning_at(self, moment: Moment) -> int | None:
        return _slot(moment)

    def slots_in(self, period: Span) -> range:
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

    def stored_periods(self, first: int, last: int) -> list[Span]:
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


def _slots(duration: Duration) -> int:
    if isinstance(duration, str):
        raise InputError(tr("{value} is in minutes, and there is no clock", value=phrases.quoted(duration)))
    return duration


def _slot(moment: Moment | Span) -> int:
    if isinstance(moment, str):
        check_undated(moment)
        raise InputError(tr("{value} is a time of day, and there is no clock", value=phrases.quoted(moment)))
    return moment
