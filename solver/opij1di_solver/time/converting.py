"""The one converter: how a time that a plan holds is said again when the plan tells time in another way.

It knows kinds of time, and no rules. None stands for a time that the new scale cannot say.
"""

from collections.abc import Sequence
from datetime import date

from opij1di_solver.time import dates
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.spans import spans_of
from opij1di_solver.time.times_of_day import DAY
from opij1di_solver.time.values import Duration, Minutes, Moment, Period, Span, Time
from opij1di_solver.values import UNPLANNED, Ints, mapped


class Converter:
    """Keeps each moment as it was given, which is right where the old scale has only slots."""

    def __init__(self, old: TimeScale, new: TimeScale) -> None:
        self.old = old
        self.new = new

    def deadline(self, moment: Moment) -> Moment | None:
        return moment

    def arrival(self, moment: Moment) -> Moment | None:
        return moment

    def now(self, moment: Moment) -> Moment | None:
        return self.arrival(moment)

    def start(self, moment: Moment) -> Moment | None:
        """Convert a moment at which a slot must begin: that of a pin, or of a planned visit."""
        return moment

    def spans(self, given: Sequence[Span]) -> list[tuple[Span, list[Span]]]:
        """Pair each of these spans with what it becomes. Slots in a row may be joined into one period."""
        return [(span, [span]) for span in given]

    def length(self, length: Duration) -> Duration:
        return length if self.new.has_minutes else self.old.length_in_slots(length)

    def gap(self, gap: Duration) -> Duration:
        return gap if self.new.has_minutes else self.old.gap_in_slots(gap)

    def waiting(self, limit: Duration) -> Duration:
        return limit if self.new.has_minutes else self.old.slots_within(limit)


class KeepingSlots(Converter):
    """The two scales share neither times nor dates, so each time becomes the slots that it meant."""

    def deadline(self, moment: Moment) -> Moment:
        return self.old.last_slot_by(moment)

    def arrival(self, moment: Moment) -> Moment:
        return self.old.first_slot_from(moment)

    def start(self, moment: Moment) -> Moment | None:
        return self.old.slot_beginning_at(moment)

    def spans(self, given: Sequence[Span]) -> list[tuple[Span, list[Span]]]:
        return [(span, list(self.old.slots_in(span))) for span in given]


class KeepingTimes(Converter):
    """The two scales share times of day, dates or both, so each time keeps those.

    A clock with no date stands for the first of the other's dates. With dates, what was given in slots gets
    its date if its slot would otherwise move.
    """

    def __init__(self, old: TimeScale, new: TimeScale) -> None:
        super().__init__(old, new)
        self._first_day = old.date_of(1) or new.date_of(1)

    def deadline(self, moment: Moment) -> Moment | None:
        if isinstance(moment, int):
            if not moment or not self._moves(moment):
                return moment
            moment = Time.stored(self.old.stored_end(moment))
        if self.new.has_dates or moment.day is None:
            return self._on_the_new_scale(moment)
        if self._is_before_the_first_day(moment.day):
            return 0
        return self._on_the_new_scale(moment)

    def arrival(self, moment: Moment) -> Moment | None:
        if isinstance(moment, int):
            if moment == 1 or not self._moves(moment):
                return moment
            moment = Time.stored(self.old.stored(moment))
        if moment.day and not self.new.has_dates and self.old.first_slot_from(moment) == 1:
            return 1
        return self._on_the_new_scale(moment)

    def now(self, moment: Moment) -> Moment | None:
        return self.arrival(moment if isinstance(moment, int) else self._with_its_date(moment))

    def start(self, moment: Moment) -> Moment | None:
        if self.old.has_minutes != self.new.has_minutes:
            return None
        if isinstance(moment, int):
            if not self._moves(moment):
                return moment
            moment = Time.stored(self.old.stored(moment))
        start = self._on_the_new_scale(self._with_its_date(moment))
        return start if start and self._begins_a_slot(start) else None

    def spans(self, given: Sequence[Span]) -> list[tuple[Span, list[Span]]]:
        slots = {span for span in given if isinstance(span, int)}
        if any(map(self._moves, slots)):
            given = [*(span for span in given if isinstance(span, Period)), *spans_of(slots, self.old)]
        return [(span, [span] if isinstance(span, int) else self._period(span)) for span in given]

    def planned(self, slots: Ints) -> Ints:
        """Move each visit of a schedule to the slot that now begins when it did, or leave it unplanned."""

        def moved(slot: int) -> int:
            start = None if slot == UNPLANNED else self.start(self.old.stored(slot))
            return (start and self.new.slot_beginning_at(start)) or UNPLANNED

        return mapped(slots, moved)

    def _moves(self, slot: int) -> bool:
        """Must what was given as this slot be said as a time?"""
        if not self.old.has_dates:
            return False
        if not self.new.has_dates:
            return self.old.date_of(slot) != self._first_day
        begins_otherwise = self.old.stored(slot) != self.new.stored(slot)
        return begins_otherwise or self.old.stored_end(slot) != self.new.stored_end(slot)

    def _period(self, period: Period) -> list[Span]:
        if not period.is_dated:
            return [period] if self.new.has_minutes else []
        begins, ends = period.times
        if not self.new.has_minutes:
            days = Period.of_days(dates.date_at(begins), dates.date_at(ends - 1))
            return [period if period.is_whole_days else days]
        if self.new.has_dates:
            return [period]
        assert self._first_day is not None
        slots = self.old.slots_in(period)
        if not slots or self.old.date_of(slots[0]) != self._first_day:
            return []
        midnight = dates.since_the_epoch(self._first_day)
        return [Period.within(None, max(0, begins - midnight), min(ends - midnight, 2 * DAY))]

    def _begins_a_slot(self, time: Time) -> bool:
        """Does one of the plan's own slots begin then? Those past the last day are not its own."""
        slot = self.new.slot_beginning_at(time)
        if slot is None:
            return False
        if self.new.has_no_place(slot):
            return False
        was = self.old.slot_beginning_at(time) if self.new.days and self.old.has_dates and time.day else None
        return was is None or self.old.date_of(was) == self.new.date_of(slot)

    def _is_before_the_first_day(self, day: date) -> bool:
        return self._first_day is not None and day < self._first_day

    def _with_its_date(self, time: Time) -> Time:
        """Date a time that means one moment, so that it does not follow the first day to another date."""
        return time.on(self._first_day) if self._first_day and self.new.nights() else time

    def _on_the_new_scale(self, time: Time) -> Time | None:
        if time.day is None:
            return time if self.new.has_minutes else None
        if not self.new.has_minutes:
            return Time.of(time.day)
        if self.new.has_dates:
            return time
        assert self._first_day is not None
        if time.seconds is None:
            return None
        since_midnight = time.instant(time.day) - dates.since_the_epoch(self._first_day)
        is_on_a_later_day = len(self.old.days) > 1 and time.day >= self.old.days[1].day
        return None if since_midnight < 0 or is_on_a_later_day else Time.of(None, since_midnight)


class Refining(KeepingTimes):
    """For the same hours in finer slots. Whatever was counted in slots is said in times and minutes."""

    def length(self, length: Duration) -> Duration:
        return self.old.stored_length(length) if isinstance(length, int) else length

    def gap(self, gap: Duration) -> Duration:
        return Minutes.of(self.old.gap_amount(gap)) if isinstance(gap, int) and gap else gap

    def waiting(self, limit: Duration) -> Duration:
        return Minutes.of(self.old.total_amount(limit)) if isinstance(limit, int) and limit else limit

    def _moves(self, slot: int) -> bool:
        return True

    def _begins_a_slot(self, time: Time) -> bool:
        """Does any slot begin then? Even one past the last day counts: those with no place are there."""
        return self.new.slot_beginning_at(time) is not None


def converter_for(old: TimeScale, new: TimeScale) -> Converter:
    """Return the converter that keeps as much of a time as the two scales share."""
    if not old.has_times:
        return Converter(old, new)
    if (old.has_minutes and new.has_minutes) or (old.has_dates and new.has_dates):
        return KeepingTimes(old, new)
    return KeepingSlots(old, new)
