"""Times, periods and durations as typed values.

Each is text, so that files and the public API show it exactly as it was given, and each also carries what it
means, so that it is parsed only once. A bare whole number is always a slot, or a count of slots.
"""

import re
from datetime import date
from functools import lru_cache

from opij1di_solver import limits, values
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time import dates
from opij1di_solver.time.times_of_day import DAY, TimeRange, format_time, parse_time, time_of_day, time_range

_MINUTES = re.compile(
    r"(?:(?P<hours>\d{1,4})\s*(?:h|hours?|ч)\.?)?\s*(?:(?P<minutes>\d{1,6})\s*(?:m|mins?|minutes?|мин)\.?)?",
    re.IGNORECASE,
)


class Time(str):
    """A date, a time of day in `seconds` from midnight, or both: 2027-03-02, 17:30 or 2027-03-02 17:30."""

    __slots__ = ("day", "seconds")
    day: date | None
    seconds: int | None

    def __new__(cls, text: str, day: date | None, seconds: int | None) -> "Time":
        time = super().__new__(cls, text)
        time.day = day
        time.seconds = seconds
        return time

    def __reduce__(self) -> tuple[object, ...]:
        return Time, (str(self), self.day, self.seconds)

    @classmethod
    def parse(cls, value: object, what: str) -> "Time":
        """Read a time as files hold it. Raise InputError about `what` for anything else."""
        if isinstance(value, Time):
            return value
        if isinstance(value, str) and dates.has_date(value):
            return _dated_time(value, what)
        return cls(str(value), None, time_of_day(value, what))

    @classmethod
    def stored(cls, value: object) -> "Time":
        """Return a time that has been checked already, such as a slot's on a scale that has times."""
        return cls.parse(value, tr("the time"))

    @classmethod
    def of(cls, day: date | None, seconds: int | None = None) -> "Time":
        """Return the time in its usual spelling. With a date, seconds past midnight count into later days."""
        if day is None:
            return cls(format_time(seconds or 0), None, seconds or 0)
        if seconds is None:
            return cls(day.isoformat(), day, None)
        return cls.at(dates.since_the_epoch(day, seconds))

    @classmethod
    def at(cls, instant: int) -> "Time":
        """Return the date and time of an instant, as `dates.since_the_epoch` counts them."""
        day = dates.date_at(instant)
        return cls(f"{day.isoformat()} {format_time(instant % DAY)}", day, instant % DAY)

    def instant(self, usual_day: date) -> int:
        """Return the seconds since the epoch. A time with no date is taken to lie on `usual_day`."""
        return dates.since_the_epoch(self.day or usual_day, self.seconds or 0)

    def on(self, day: date) -> "Time":
        """Return this time on `day`, unless it has a date of its own."""
        return self if self.day else Time.of(day, self.seconds)


class Period(str):
    """From a `start` to an `end`: 10:00-10:30, 2027-03-02, 2027-03-02 10:00-10:30 or 2027-03-02/2027-03-05.

    Either both ends have a date, or neither has. An end that is a bare date includes that day.
    """

    __slots__ = ("end", "start")
    start: Time
    end: Time

    def __new__(cls, text: str, start: Time, end: Time) -> "Period":
        period = super().__new__(cls, text)
        period.start = start
        period.end = end
        return period

    def __reduce__(self) -> tuple[object, ...]:
        return Period, (str(self), self.start, self.end)

    @classmethod
    def parse(cls, value: object, what: str) -> "Period":
        """Read a period as files hold it. Raise InputError about `what` for anything else."""
        if isinstance(value, Period):
            return value
        if isinstance(value, str) and dates.has_date(value):
            return _dated_period(value, what)
        begins, ends = time_range(value, what)
        return cls(str(value), Time.of(None, begins), Time.of(None, ends))

    @classmethod
    def within(cls, day: date | None, begins: int, ends: int) -> "Period":
        """Return the period between two times of one day, in seconds from its midnight."""
        times = f"{format_time(begins)}-{format_time(ends)}"
        return cls(f"{day} {times}" if day else times, Time.of(day, begins), Time.of(day, ends))

    @classmethod
    def of_days(cls, first: date, last: date) -> "Period":
        """Return the period of these whole days, both included."""
        return cls(str(first) if first == last else f"{first}/{last}", Time.of(first), Time.of(last))

    @property
    def is_dated(self) -> bool:
        return self.start.day is not None

    @property
    def is_whole_days(self) -> bool:
        return self.start.seconds is None and self.end.seconds is None

    @property
    def times(self) -> TimeRange:
        """Both ends in seconds: since the epoch if the period is dated, and else from midnight."""
        begins = self.start.seconds or 0
        ends = DAY if self.end.seconds is None else self.end.seconds
        if self.start.day is None or self.end.day is None:
            return TimeRange(begins, ends)
        first = dates.since_the_epoch(self.start.day, begins)
        return TimeRange(first, dates.since_the_epoch(self.end.day, ends))


class Minutes(str):
    """A duration such as "15 min". It stays in minutes, so that it outlives a new slot length."""

    __slots__ = ("minutes",)
    minutes: int

    def __new__(cls, text: str, minutes: int) -> "Minutes":
        duration = super().__new__(cls, text)
        duration.minutes = minutes
        return duration

    def __reduce__(self) -> tuple[object, ...]:
        return Minutes, (str(self), self.minutes)

    @classmethod
    def of(cls, minutes: int) -> "Minutes":
        return cls(f"{minutes} min", minutes)


MIDNIGHT = Time.of(None, DAY)
"""The midnight at which a day ends."""

Moment = int | Time
"""A slot, or a time."""

Span = int | Period
"""A slot, or a period."""

Duration = int | Minutes
"""A number of slots, or of minutes."""


@lru_cache(maxsize=4096)
def parse_minutes(text: str) -> Minutes | None:
    """Read "15 min", "15min", "2 h" or "1 h 30 min". Return None for anything else."""
    found = _MINUTES.fullmatch(text.strip())
    if not found or not (found["hours"] or found["minutes"]):
        return None
    return Minutes(text, 60 * int(found["hours"] or 0) + int(found["minutes"] or 0))


def checked_moment(value: object, what: str, least: int = 1) -> Moment:
    """Return a slot from `least` on, or a time. Here and below, `what` is how an error calls the value."""
    if not isinstance(value, str):
        return values.whole_number(value, what, least, limits.MAX_DEADLINE)
    return value if isinstance(value, Time) else _moment_in_words(value, what)


def checked_spans(given: object, what: str) -> tuple[Span, ...]:
    """Return the slots and the periods of a list."""
    spans: list[Span] = []
    for each in values.items(given, what):
        if isinstance(each, str):
            spans.append(Period.parse(each, tr("a range in {field}", field=what)))
        else:
            slot = tr("a slot in {field}", field=what)
            spans.append(values.whole_number(each, slot, 1, limits.MAX_DEADLINE))
    return tuple(spans)


def checked_duration(value: object, what: str, least: int) -> Duration:
    """Return a number of slots, or minutes. `least` is 1 for a length, and 0 for a gap."""
    if not isinstance(value, str):
        return values.whole_number(value, what, least, limits.MAX_LENGTH)
    duration = parse_minutes(value)
    if duration is None:
        message = tr('{what} must be a whole number of slots without quotes, or like "15 min", not {value}')
        raise InputError(message.format(what=what, value=quoted(value)))
    values.whole_number(duration.minutes, what, least, limits.MAX_LENGTH)
    return duration


@lru_cache(maxsize=4096)
def _moment_in_words(text: str, what: str) -> Time:
    """Read a time. A long list repeats a few of them, and the cache lets its jobs share those."""
    if not dates.has_date(text) and parse_time(text) is None:
        message = tr("{what} must be a whole number without quotes or a time such as 09:30, not {value}")
        raise InputError(message.format(what=what, value=quoted(text)))
    return Time.parse(text, what)


def _dated_time(text: str, what: str) -> Time:
    day, rest = dates.split_off_the_date(text)
    if rest and dates.has_time_zone(text):
        message = tr("{what} must be a local time, with no time zone, not {value}")
        raise InputError(message.format(what=what, value=quoted(text)))
    return Time(text, dates.checked_date(day, what), time_of_day(rest, what) if rest else None)


def _dated_period(text: str, what: str) -> Period:
    if "/" not in text:
        written_day, rest = dates.split_off_the_date(text)
        day = dates.checked_date(written_day, what)
        usual = Period.within(day, *time_range(rest, what)) if rest else Period.of_days(day, day)
        return Period(text, usual.start, usual.end)
    start, end = (Time.parse(part.strip(), what) for part in text.split("/", 1))
    if start.day is None or end.day is None:
        message = tr("{what} must be two dates such as 2027-03-02/2027-03-05, not {value}")
        raise InputError(message.format(what=what, value=quoted(text)))
    period = Period(text, start, end)
    if period.times.ends <= period.times.begins:
        raise InputError(tr("{what} ends before it starts: {value}", what=what, value=quoted(text)))
    return period
