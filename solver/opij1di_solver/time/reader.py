"""The one reader of the moments, periods and dates that people type or put in their lists."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from opij1di_solver.text.dates import in_pattern, shown_date
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr, tr_as
from opij1di_solver.text.numbers import whole_number_in
from opij1di_solver.text.phrases import listed, quoted, short
from opij1di_solver.time import splitting, time_words
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.clock import Clock
from opij1di_solver.time.date_spellings import not_a_date, numbered_date, weekday_named
from opij1di_solver.time.slot_spellings import read_last_slot, read_run_of_slots
from opij1di_solver.time.time_spellings import Side, WrittenTime, windows_in
from opij1di_solver.time.times_of_day import DAY, parse_time
from opij1di_solver.time.values import Moment, Period, Span, Time

_WEEKDAY_FIRST = re.compile(r"(?P<word>[^\W\d]{2,})\.?,?(?P<rest>\s.*)?")
_BARE_HOURS = re.compile(r"(?P<first>\d\d?)(?:\s*[-–]\s*(?P<last>\d\d?))?")
_NOON = re.compile(rf"(?:12 ?)?{time_words.NOON.pattern}$", re.IGNORECASE)
_HOURS_IN_A_DAY = 24
_LAST_MINUTE = "23:59"


class Liberty(Enum):
    """A way in which a text was not taken just as it was written."""

    MOVED_INTO_THE_DAY = auto()
    NUMBER_AS_DATE = auto()
    TIME_DROPPED = auto()


class Stay(NamedTuple):
    """What an entry for the arrival says. "16:00-17:00, 18:00-19:00" has all three parts."""

    arrival: Moment | None
    leaves: Time | None = None
    away: tuple[Period, ...] = ()

    def combined_with(
        self, deadline: int | str | None, away: tuple[int | str, ...]
    ) -> tuple[int | str | None, tuple[int | str, ...]]:
        """Return a job's deadline and times away once this stay holds too."""
        if self.leaves is None:
            return deadline, away
        more = list(self.away)
        if deadline is None or parse_time(str(deadline)) is not None:
            deadline = min(str(deadline or self.leaves), self.leaves, key=_seconds)
        else:  # A slot or a date cannot be compared with a time, so both must hold.
            more.append(_between(self.leaves, _LAST_MINUTE))
        return deadline, (*away, *(period for period in more if period not in away))


class TimeReader(ABC):
    """Reads a field's text for a plan with this clock or calendar, or with neither. Raises InputError.

    The spellings are in `splitting.py` and the `*_spellings.py`. A subclass settles what one text cannot,
    such as the order of day and month, and words the remarks and the refusals.
    """

    numbers_are_hours = False
    """Is 9 the time 09:00, and not a slot?"""
    midnight_counts = True
    """Is a date at 00:00 a moment? Many programs write a bare date so."""
    looks_ahead = False
    """Does a deadline or a period with no year lie after the plan's first day, however long after?"""

    def __init__(self, clock: Clock | None, calendar: Calendar | None, near: date) -> None:
        """`near` supplies the year of a date that has none."""
        self._clock = clock
        self._is_calendar = calendar is not None
        self._plans_days = [day for day, _ in clock.by_date] if clock else []
        self._has_dates = self._is_calendar or bool(self._plans_days)
        self._near = near

    def deadline(self, text: str) -> Moment | None:
        """Read a slot, a time, a date or both. A blank, "none" and "any time" are no deadline."""
        return self._moment(text, Side.UNTIL)

    def beginning(self, text: str) -> Moment:
        """Read the moment from which something holds, such as "after 5pm". A blank is from the start."""
        return self._moment(text, Side.FROM) or 1

    def stay(self, text: str) -> Stay:
        """Read an arrival, which may also say when one leaves: "until 18:00", or "16:00-17:30"."""
        if windows := windows_in(self._as_hours(text)):
            return self._stay_within(windows)
        parts = splitting.taken_apart(text, self._near)
        if parts and parts[0].side is Side.UNTIL and not parts[0].date:
            return Stay(None, self._time(text, parts))
        arrival = self._moment(text, Side.FROM)
        return Stay(1 if arrival == 0 else arrival)

    def periods(self, text: str) -> tuple[Span, ...]:
        """Read a list of slots, runs of slots, ranges of times, dates and ranges of dates."""
        if text.rstrip(";") in time_words.NONE:
            return ()
        return tuple(each for entry in splitting.entries(text, self._near) for each in self._period(entry))

    def days(self, text: str) -> tuple[str, ...] | None:
        """Read the dates on which a job can come. A blank and "either" give None, which is all of them."""
        text = self._with_a_date_for_a_number(text.rstrip(";"))
        if text in time_words.ANY_TIME or text.casefold() in ("", tr_as("dates", "any").casefold()):
            return None
        found = {day for entry in splitting.choices(text, self._near) for day in self._days_in(entry)}
        if not found:
            raise InputError(tr("{value} is none of the days of the plan", value=quoted(text)))
        return tuple(sorted(map(str, found)))

    @property
    @abstractmethod
    def _date_order(self) -> str | None:
        """Return "dmy" or "mdy". With None, a date such as 04/05/2027 is refused."""

    @abstractmethod
    def _remark(self, liberty: Liberty, text: str, stored: str) -> None:
        """Tell the user that a text was not taken just as it was written."""

    @abstractmethod
    def _check_dates_can_be_dropped(self, text: str, parts: Sequence[WrittenTime]) -> None:
        """Refuse a date or a time that the plan lacks, or else return, and the times alone are taken."""

    @abstractmethod
    def _not_a_moment(self, text: str, cause: InputError | None = None) -> InputError:
        """Word a refusal. `cause` says why the text is no slot either."""

    @abstractmethod
    def _not_a_period(self, text: str) -> InputError: ...

    def _not_a_date(self, text: str) -> InputError:
        return not_a_date(text)

    def _moment(self, text: str, side: Side) -> Moment | None:
        text = text.rstrip(";")  # Microsoft Forms ends each choice so.
        text = _NOON.sub("12:00", text)
        text = self._as_hours(self._with_a_date_for_a_number(text))
        parts = self._parts(text)
        if not parts and (not text or text in time_words.NONE or text in time_words.ANY_TIME):
            return None
        is_one_moment = len(parts) == 1 and len(parts[0].times) < 2 and parts[0].side in (Side.AT, side)
        # With no clock, 9.00 is the number 9.
        if is_one_moment and (self._clock or parts[0].date or whole_number_in(text) is None):
            return self._time(text, parts, ahead=side is Side.UNTIL)
        try:
            return read_last_slot(text, has_clock=self._clock is not None)
        except InputError as cause:
            raise self._not_a_moment(text, cause) from None

    def _time(self, text: str, parts: Sequence[WrittenTime], ahead: bool = False) -> Time:
        if self._is_calendar and not parts[0].date:
            raise self._not_a_moment(text)
        return Time.parse(self._stored(text, parts, ahead), tr("the date"))

    def _stay_within(self, windows: list[tuple[str, str]]) -> Stay:
        """Arrive with the first window, leave with the last, and be away between them."""
        read = [_between(*(self._time(end, [WrittenTime(times=(end,))]) for end in ends)) for ends in windows]
        read.sort(key=lambda window: window.times)
        away = []
        leaves = read[0].end
        for window in read[1:]:
            if _seconds(leaves) < _seconds(window.start):
                away.append(_between(leaves, window.start))
            leaves = max(leaves, window.end, key=_seconds)
        return Stay(read[0].start, leaves, tuple(away))

    def _period(self, entry: str) -> Sequence[Span]:
        """Return the slots of a run, or else one period."""
        text = self._as_hours(entry, is_period=True)
        if slots := read_run_of_slots(text):
            return slots
        parts = self._parts(text)
        if len(parts) == 1 and parts[0].side is not Side.AT and self._clock:
            parts = (self._with_both_ends(text, parts[0], self._clock),)
        if not parts or (self._is_calendar and not parts[0].date):
            raise self._not_a_period(text)
        if len(parts) == 1 and len(self._as_it_counts(parts[0]).times) == 1 and parts[0].side is Side.AT:
            raise self._not_a_period(text)
        return [Period.parse(self._stored(text, parts, ahead=True), tr("a range"))]

    def _with_both_ends(self, text: str, part: WrittenTime, clock: Clock) -> WrittenTime:
        """Close the open end of "from 17:30" or "until 17:00"."""
        start = min(clock.daily_clocks, key=lambda own: own.opens).start
        time = self._stored(text, [WrittenTime(times=part.times)])
        if part.side is Side.UNTIL:
            return WrittenTime(part.date, (start, time))
        # Not only to the day's end: late visits are planned past it, and it may be put off.
        runs_overnight = max(_seconds(time), *(own.closes or own.opens for own in clock.daily_clocks)) >= DAY
        return WrittenTime(part.date, (time, f"{start}+1" if runs_overnight else "24:00"))

    def _days_in(self, entry: str) -> list[date]:
        """Return the date of an entry, or those of the plan's dates that a weekday or a range covers."""
        parts = splitting.taken_apart(entry, self._near)
        if not parts:
            word = entry.rstrip(".")
            on_that_weekday = self._days_called(word)
            if on_that_weekday or weekday_named(word) is not None:
                return on_that_weekday
        if not parts or not parts[0].date or any(_seconds(time) for part in parts for time in part.times):
            raise self._not_a_date(entry)
        first, *last = splitting.dates_of(parts, self._date_order, self._near)
        return [day for day in self._plans_days if first <= day <= last[0]] if last else [first]

    def _parts(self, text: str) -> tuple[WrittenTime, ...]:
        """Take a text apart. A weekday, as in "Thu 17:30", will do if only one of the dates falls on it."""
        parts = splitting.taken_apart(text, self._near)
        found = None if parts else _WEEKDAY_FIRST.fullmatch(text)
        if not found or not (meant := self._days_called(found["word"])):
            return parts
        parts = splitting.taken_apart(f"{meant[0]}{found['rest'] or ''}", self._near)
        if parts and len(meant) > 1:
            days_meant = listed([shown_date(day) for day in meant])
            raise InputError(tr("“{text}” fits {dates}. Type the date.", text=short(text), dates=days_meant))
        return parts

    def _days_called(self, word: str) -> list[date]:
        """Return the plan's dates on a weekday, of which the locale's own name may be cut to two letters."""
        days = self._plans_days if len(word) > 1 else []
        word = word.casefold()
        in_the_locale = [day for day in days if in_pattern(day, "EEEE").casefold().startswith(word)]
        return in_the_locale or [day for day in days if day.weekday() == weekday_named(word)]

    def _stored(self, text: str, parts: Sequence[WrittenTime], ahead: bool = False) -> str:
        """Spell the parts as files do, without what the plan cannot hold."""
        has_times = any(part.times for part in parts)
        parts = [self._as_it_counts(part) for part in parts]
        if not self._has_dates and (parts[0].date or self._clock is None):
            self._check_dates_can_be_dropped(text, parts)
            parts = [WrittenTime(times=parts[0].times)]
        order = self._date_order if parts[0].date else None
        days = splitting.dates_of(parts, order, self._near, ahead and self.looks_ahead)
        stored = splitting.stored_form(parts, days, self._clock)
        if self._clock and stored != splitting.stored_form(parts, days, None):
            self._remark(Liberty.MOVED_INTO_THE_DAY, text, stored)
        if has_times and self._is_calendar:
            self._remark(Liberty.TIME_DROPPED, text, stored)
        return stored

    def _as_it_counts(self, part: WrittenTime) -> WrittenTime:
        """Drop the time from a date on a calendar, and a midnight that does not count."""
        is_padding = not self.midnight_counts and list(map(_seconds, part.times)) == [0]
        return WrittenTime(part.date) if part.date and (is_padding or self._is_calendar) else part

    def _with_a_date_for_a_number(self, text: str) -> str:
        day = numbered_date(text, self._near) if self._has_dates else None
        if day is None:
            return text
        Time.parse(day, tr("the date"))
        self._remark(Liberty.NUMBER_AS_DATE, text, day)
        return day

    def _is_an_hour(self, bare: int, clock: Clock) -> bool:
        """Is a bare number an hour of the day, and not a slot?"""
        return self.numbers_are_hours

    def _as_hours(self, text: str, is_period: bool = False) -> str:
        """Spell a 9 that is an hour as 9:00 and, as a period, as the hour that begins then."""
        found = _BARE_HOURS.fullmatch(text)
        if not (found and self._clock and self._is_an_hour(int(found["first"]), self._clock)):
            return text
        first = int(found["first"])
        last = int(found["last"] or first + is_period)
        if max(first, last) > _HOURS_IN_A_DAY:
            raise InputError(tr("{value} is not an hour of the day", value=quoted(text)))
        return f"{first}:00-{last}:00" if is_period or found["last"] else f"{first}:00"


def _between(start: str, end: str) -> Period:
    return Period.parse(f"{start}-{end}", tr("a range"))


def _seconds(time: str) -> int:
    return parse_time(time) or 0
