"""Moments and periods as they are typed and shown. A bad entry raises InputError, saying why."""

import re
from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from datetime import date

from opij1di_solver import limits
from opij1di_solver.formats.sheets.sheet import tidy
from opij1di_solver.formats.typed import typed_dates
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.timing import Timing
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import short
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.clock import Clock
from opij1di_solver.time.reader import Liberty, TimeReader
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.splitting import dates_of, entries, taken_apart
from opij1di_solver.time.time_spellings import Side, WrittenTime
from opij1di_solver.time.times_of_day import DAY, HOUR, LONG_BEFORE
from opij1di_solver.time.values import Moment, Period, Span, Time
from opij1di_solver.time.wording import (
    BETWEEN_DATES,
    date_order,
    first_date,
    text_of_date,
    text_of_moment,
    text_of_periods,
    text_of_stored,
)

_COMMA_BEFORE_A_TIME = re.compile(r"(?<=\d{4}-\d\d-\d\d),\s*(?=\d\d?:)")
_NOON = 12


class WantedTiming:
    """The dates or times that were typed into a plan that has none."""

    def __init__(self) -> None:
        self.dates: set[date] = set()
        self.has_times = False

    def __bool__(self) -> bool:
        return bool(self.dates) or self.has_times

    def add(self, parts: Sequence[WrittenTime], near: date) -> None:
        self.dates.update(dates_of(parts, date_order(), near))
        self.has_times |= any(part.times for part in parts)

    def suggestion(self, present: Timing, usual: Clock) -> Timing:
        """Suggest a timing that would take these entries. Dates alone are due dates, on a calendar."""
        if present.clock is None and not self.has_times:
            return Timing(calendar=Calendar(str(min(date.today(), *self.dates))))
        clock = present.clock or usual
        if len(self.dates) == 1:  # Several would need an end, which is the user's to give.
            clock = replace(clock, days=[str(day) for day in self.dates])
        return Timing(clock)


class TimingNeededError(InputError):
    """A date or a time of day was typed, and the plan has none."""

    def __init__(self, reason: str, wanted: WantedTiming) -> None:
        super().__init__(reason)
        self.wanted = wanted


class TypedTimes(TimeReader):
    """Reads the entries of one edit. `remarks` gives each reading that is not just what was typed."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance.clock, instance.calendar, first_date(instance.scale))
        self.looks_ahead = self._is_calendar
        self.remarks: list[str] = []
        self.wanted = WantedTiming()
        self.instance = instance
        self.new_needs: set[str] = set()
        """Names that are no resources yet. Later entries are spelt like them."""
        self._scale = instance.scale

    def periods(self, text: str) -> tuple[Span, ...]:
        """Take "2027-03-02, 17:00-17:30" for one period: unlike a workbook, the window parts two with ";"."""
        return super().periods(_COMMA_BEFORE_A_TIME.sub(" ", text))

    def hours(self, text: str) -> tuple[Span, ...]:
        """Read periods in which, with any clock, "9-12" is hours and never slots."""
        reader = copy(self)  # It shares the remarks.
        reader.numbers_are_hours = True
        return reader.periods(text)

    def _is_an_hour(self, bare: int, clock: Clock) -> bool:
        """Take 9 for 09:00 if that is in or near the day. If the day has an end, 3 may be 15:00."""
        return self.numbers_are_hours or any(
            day.opens - LONG_BEFORE <= hour * HOUR <= (day.closes or DAY) + LONG_BEFORE
            for day in clock.daily_clocks
            for hour in ((bare, bare + _NOON) if day.end and bare < _NOON else (bare,))
            if hour * HOUR <= DAY
        )

    def _moment(self, text: str, side: Side) -> Moment | None:
        text = tidy(text)
        moment = super()._moment(text, side)
        is_end = side is Side.UNTIL
        if isinstance(moment, int):
            self._remark_on_a_slot(text, moment, is_end)
        elif moment and self._is_calendar and is_end and not self._scale.last_slot_by(moment):
            self.say(tr("{date} lies before the first working day.", date=self._scale.shown_moment(moment)))
        elif moment:
            self._remark_on_another_day(moment)
        return moment

    def _period(self, entry: str) -> Sequence[Span]:
        period = super()._period(entry)
        if isinstance(period[0], Period) and period[0].start == period[0].end:
            self._remark_on_another_day(period[0].start)
        elif isinstance(period, range) and self._scale.has_times:
            span = self._scale.shown_span(self._checked(period[0]), self._checked(period[-1]))
            remark = tr("“{text}” was read as slots, which is {span}. Times are typed as {example}.")
            self.say(remark.format(text=entry, span=span, example=example_periods(self._scale)))
        return period

    def _days_in(self, entry: str) -> list[date]:
        days = super()._days_in(entry)
        if not any(day in self._plans_days for day in days):
            self.say(_not_a_day(text_of_date(days[0], self._near) if days else entry))
        return days

    @property
    def _date_order(self) -> str:
        return date_order()

    def _remark(self, liberty: Liberty, text: str, stored: str) -> None:
        if liberty is Liberty.TIME_DROPPED:
            self.say(tr("A calendar has only dates, so the time in “{text}” was dropped.", text=text))
        else:
            self.say(tr("“{text}” was read as {time}.", text=text, time=text_of_stored(stored, self._scale)))

    def _check_dates_can_be_dropped(self, text: str, parts: Sequence[WrittenTime]) -> None:
        """Let a clock with no date do without one that is on every time. Refuse anything else."""
        self.wanted.add(parts, self._near)
        if not parts[0].date:
            reason = tr("“{text}” is a time of day. Set the clock first, or type a slot number.")
        elif self._clock and len(self.wanted.dates) == len(parts) == 1 and parts[0].times:
            dropped = text_of_date(min(self.wanted.dates))
            self.say(tr("The clock has no date, so {date} was dropped from the time.", date=dropped))
            return
        else:
            reason = tr("“{text}” has a date, and this plan has no dates yet.")
        raise TimingNeededError(reason.format(text=short(text)), self.wanted)

    def _remark_on_another_day(self, time: Time) -> None:
        """Remark on a bare date that a clock with dates does not have."""
        if self._clock and time.day and time.seconds is None and time.day not in self._plans_days:
            self.say(_not_a_day(text_of_date(time.day, self._near)))

    def _remark_on_a_slot(self, text: str, slot: int, is_end: bool) -> None:
        scale = self._scale
        if not scale.has_times or not slot:
            return
        self._checked(slot)
        if self._is_calendar:
            remark = tr("“{text}” was read as the number of a working day, which is {time}.")
        elif is_end:
            remark = tr("“{text}” was read as a slot, which ends at {time}. A time is typed as 10:30.")
        else:
            remark = tr("“{text}” was read as a slot, which begins at {time}. A time is typed as 10:30.")
        self.say(remark.format(text=text, time=scale.shown_end(slot) if is_end else scale.shown(slot)))

    def _checked(self, slot: int) -> int:
        if self._scale.has_dates and slot > limits.MAX_DATED_SLOT:
            raise InputError(tr("With dates, there are at most {n} slots.", n=number(limits.MAX_DATED_SLOT)))
        return slot

    def say(self, text: str) -> None:
        """Add a remark, unless it has been made."""
        if text not in self.remarks:
            self.remarks.append(text)

    def warn(self, text: str) -> None:
        """Add a remark before all others, since only the first few are shown."""
        if text not in self.remarks:
            self.remarks.insert(0, text)

    def _not_a_moment(self, text: str, cause: InputError | None = None) -> InputError:
        if self._is_calendar:
            reason = tr("“{text}” is not a date. Type one such as {example}, or nothing for none.")
        elif self._scale.has_minutes:
            reason = tr("“{text}” is not a time. Type one such as {example}, or nothing for none.")
        else:
            reason = tr("“{text}” is not a slot. Type a whole number from 0 to {most}, or nothing for none.")
        example = example_moment(self._scale)
        return InputError(reason.format(text=short(text), example=example, most=number(limits.MAX_DEADLINE)))

    def _not_a_period(self, text: str) -> InputError:
        reason = tr("“{text}” cannot be read. Type periods such as {example}.")
        return InputError(reason.format(text=short(text), example=example_periods(self._scale)))

    def _not_a_date(self, text: str) -> InputError:
        return typed_dates.not_a_date(text, self._near)


def _not_a_day(shown: str) -> str:
    return tr("{date} is not one of the plan's dates.", date=shown)


def example_moment(scale: TimeScale) -> str:
    if scale.has_minutes and not scale.nights():
        return "10:30"
    return text_of_moment(scale.stored(1), scale)


def example_periods(scale: TimeScale) -> str:
    if not scale.has_times:
        return "3, 7-9"
    if not scale.has_minutes:
        return text_of_periods([*scale.stored_periods(1, 1), *scale.stored_periods(6, 10)], scale)
    if scale.nights():
        return text_of_periods([*scale.stored_periods(1, 2), str(scale.days[1].day)], scale)
    return "10:00-10:30, 12:00-12:15"


def with_picked_date(text: str, day: date, near: date, is_list: bool) -> str:
    """Return a field's text once a date is picked: a list gains the date, and a moment keeps its time."""
    shown = text_of_date(day, near)
    if is_list:
        return BETWEEN_DATES.join(filter(None, [text.strip(" ;,"), shown]))
    parts = taken_apart(text, near)
    return f"{shown} {'-'.join(parts[0].times)}".strip() if parts else shown


def last_date_in(text: str, near: date) -> date:
    """Return the last date in the text, or else `near`. A drop-down calendar opens there."""
    parts = [part for entry in entries(text, near) for part in taken_apart(entry, near)]
    written = [part.date for part in parts if part.date]
    return typed_dates.typed_date(written[-1], near) if written else near


def are_times(text: str, near: date) -> bool:
    """Is the text a date, a time, or a list of them, and nothing else?"""
    return all(taken_apart(entry, near) for entry in entries(text, near))
