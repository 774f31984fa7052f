"""How each kind of rule is said again when time is told in another way. None is a rule that cannot be."""

from datetime import date

from opij1di_gui.document import room_edits
from opij1di_solver.model.time import dates
from opij1di_solver.model.time.parsing import DAY
from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.model.time.values import Duration, Moment, Period, Span, Time


class Wording:
    """Leaves everything as it is, which is right for what was given in slots."""

    def __init__(self, old: TimeScale, new: TimeScale) -> None:
        self.old = old
        self.new = new

    def deadline(self, moment: Moment) -> Moment | None:
        return moment

    def arrival(self, moment: Moment) -> Moment | None:
        return moment

    def now(self, moment: Moment) -> Moment | None:
        return self.arrival(moment)

    def pin(self, moment: Moment) -> Moment | None:
        return moment

    def in_words(self, periods: tuple[Span, ...]) -> tuple[Span, ...]:
        """Before `period` takes them one by one."""
        return periods

    def period(self, period: Span) -> list[Span]:
        return [period]

    def length(self, length: Duration) -> Duration:
        return length if self.new.has_minutes else self.old.length_in_slots(length)

    def gap(self, gap: Duration) -> Duration:
        return gap if self.new.has_minutes else self.old.gap_in_slots(gap)


class BySlots(Wording):
    """The two ways share neither times nor dates, so each rule keeps its slots."""

    def deadline(self, moment: Moment) -> Moment:
        return self.old.last_slot_by(moment)

    def arrival(self, moment: Moment) -> Moment:
        return self.old.first_slot_from(moment)

    def pin(self, moment: Moment) -> Moment | None:
        return self.old.slot_beginning_at(moment)

    def period(self, period: Span) -> list[Span]:
        return list(self.old.slots_in(period))


class ByTimes(Wording):
    """The two ways share times of day, dates or both, so each rule keeps those.

    A clock with no date stands for the first of the other's dates. With dates, a rule that was given in
    slots gets its date if its slot would otherwise move.
    """

    def __init__(self, old: TimeScale, new: TimeScale) -> None:
        super().__init__(old, new)
        self._first_day = old.date_of(1) or new.date_of(1)

    def deadline(self, moment: Moment) -> Moment | None:
        if isinstance(moment, int):
            if not moment or not self._moves(moment):
                return moment
            moment = Time.stored(self.old.stored_end(moment))
        day, seconds = moment.day, moment.seconds
        if self.new.has_dates or day is None:
            return self._on_the_new_scale(moment)
        if self._is_before_the_first_day(day):
            return 0
        return None if seconds is None else self._on_the_new_scale(moment)

    def arrival(self, moment: Moment) -> Moment | None:
        if isinstance(moment, int):
            if moment == 1 or not self._moves(moment):
                return moment
            moment = Time.stored(self.old.stored(moment))
        if not self.new.has_dates and self.old.first_slot_from(moment) == 1 and moment.day:
            return 1
        return self._on_the_new_scale(moment)

    def now(self, moment: Moment) -> Moment | None:
        return self.arrival(self._with_its_date(moment))

    def pin(self, moment: Moment) -> Moment | None:
        if self.old.has_minutes != self.new.has_minutes:
            return None
        if isinstance(moment, int) and self._moves(moment):
            moment = self.old.stored(moment)
        if isinstance(moment, int):
            return moment
        pin = self._on_the_new_scale(Time.stored(self._with_its_date(moment)))
        return pin if pin and self.has_a_slot(pin) else None

    def has_a_slot(self, moment: Time) -> bool:
        """The slots that run on past the last day reach later dates, but those are not the plan's."""
        slot = self.new.slot_beginning_at(moment)
        if slot is None:
            return False
        if self.new.nights() and slot > self.new.nights()[-1]:
            return False
        return not self.new.days or self._is_on_one_of_the_days(moment, slot)

    def in_words(self, periods: tuple[Span, ...]) -> tuple[Span, ...]:
        slots = {each for each in periods if isinstance(each, int)}
        if not any(map(self._moves, slots)):
            return periods
        return *(each for each in periods if isinstance(each, str)), *room_edits.periods_of(slots, self.old)

    def period(self, period: Span) -> list[Span]:
        if isinstance(period, int):
            return [period]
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

    def _moves(self, slot: int) -> bool:
        if not self.old.has_dates:
            return False
        if not self.new.has_dates:
            return self.old.date_of(slot) != self._first_day
        begins_otherwise = self.old.stored(slot) != self.new.stored(slot)
        return begins_otherwise or self.old.stored_end(slot) != self.new.stored_end(slot)

    def _is_before_the_first_day(self, day: date) -> bool:
        return self._first_day is not None and day < self._first_day

    def _is_on_one_of_the_days(self, moment: Time, slot: int) -> bool:
        was = self.old.slot_beginning_at(moment) if self.old.has_dates and moment.day else None
        return was is None or self.old.date_of(was) == self.new.date_of(slot)

    def _with_its_date(self, moment: Moment) -> Moment:
        """A pin and `now` mean one moment, and must not follow the first day to another date."""
        if isinstance(moment, int) or moment.day or not self.new.nights():
            return moment
        assert self._first_day is not None
        return moment.on(self._first_day)

    def _on_the_new_scale(self, moment: Time) -> Time | None:
        day, seconds = moment.day, moment.seconds
        if day is None:
            return moment if self.new.has_minutes else None
        if not self.new.has_minutes:
            return Time.of(day)
        if self.new.has_dates:
            return moment
        assert self._first_day is not None
        if seconds is None:
            return None
        since_midnight = dates.since_the_epoch(day, seconds) - dates.since_the_epoch(self._first_day)
        is_on_a_later_day = len(self.old.days) > 1 and day >= self.old.days[1].day
        return None if since_midnight < 0 or is_on_a_later_day else Time.of(None, since_midnight)


def wording_for(old: TimeScale, new: TimeScale) -> Wording:
    if not old.has_times:
        return Wording(old, new)
    if (old.has_minutes and new.has_minutes) or (old.has_dates and new.has_dates):
        return ByTimes(old, new)
    return BySlots(old, new)
