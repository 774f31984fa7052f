"""Moments and periods as they are typed and shown. A bad entry raises InputError, saying why."""

import contextlib
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from opij1di_gui.document import typed_dates
from opij1di_gui.document.timing import Timing
from opij1di_gui.document.typed_dates import text_of_date
from opij1di_solver import Clock, InputError, Instance, limits
from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.formats.lists.spoken_times import bare_time, says_which_side, windows_in
from opij1di_solver.formats.sheets.cells import as_deadline, as_periods
from opij1di_solver.formats.sheets.sheet import tidy
from opij1di_solver.model.time import dates
from opij1di_solver.model.time.calendar import Calendar
from opij1di_solver.model.time.guessing import Written, read_time
from opij1di_solver.model.time.parsing import DAY, format_time, parse_time
from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.model.time.values import Moment, Period, Span, Time
from opij1di_solver.model.values import consecutive_runs
from opij1di_solver.text.dates import in_pattern
from opij1di_solver.text.language import number, tr, tr_as
from opij1di_solver.text.phrases import listed, short

_SHORTEST_RUN = 3
"""Fewer slots in a row are written one by one."""
_SLOTS = re.compile(r"\d{1,10}(?:\s*[-–]\s*\d{1,10})?")
_WEEKDAY_FIRST = re.compile(r"(?P<word>[^\W\d]{2,})\.?,?(?P<rest>\s+\d\S*(?:\s*[-–ap].*)?)?", re.IGNORECASE)
_IN_WORDS = re.compile(
    r"(?:(?P<day>.*?\S)\s+)??(?P<period>[^\W\d]+\s+\d{1,2}(?:[:.]\d\d|\s*[apAP]\.?[mM]).*)"
)
_MIDNIGHT = "24:00"


class Wanted:
    """The dates or times that were typed into a plan that has none."""

    def __init__(self) -> None:
        self.dates: set[date] = set()
        self.has_times = False

    def __bool__(self) -> bool:
        return bool(self.dates) or self.has_times

    def suggestion(self, present: Timing, usual: Clock) -> Timing:
        """A way to tell time that would take them. Dates alone are due dates, on a calendar."""
        if present.clock is None and not self.has_times:
            return Timing(calendar=Calendar(str(min(date.today(), *self.dates))))
        clock = present.clock or usual
        if len(self.dates) == 1:  # Several would need an end, which is the user's to give.
            clock = replace(clock, days=[str(day) for day in self.dates])
        return Timing(clock)


class TimingNeededError(InputError):
    """A date or a time of day was typed, and the plan has none."""

    def __init__(self, reason: str, wanted: Wanted) -> None:
        super().__init__(reason)
        self.wanted = wanted


def _seconds(time: str) -> int:
    return parse_time(time) or 0


def _range_in_words(text: str, clock: Clock) -> str | None:
    """None if the words do not say clearly which times are meant."""
    if windows := windows_in(text):
        return "-".join(windows[0])
    if not says_which_side(text):
        return None
    clocks = [own for _, own in clock.by_date] or [clock]
    start = min((own.start for own in clocks), key=_seconds)
    time = read_time(bare_time(text), clock).text
    if text.split()[0] in vocabulary.BEFORE_A_DEADLINE:
        return f"{start}-{time}"
    # Not only to the day's end: late visits are planned past it, and it may be put off.
    runs_overnight = any(_seconds(each) >= DAY for each in (time, *(own.end or start for own in clocks)))
    return f"{time}-{start}+1" if runs_overnight else f"{time}-{_MIDNIGHT}"


def first_date(scale: TimeScale) -> date:
    """What a date with no year is near to."""
    return scale.date_of(1) or date.today()


class TimeReader:
    """For the entries of one edit. `remarks` gives each reading that is not just what was typed."""

    def __init__(self, instance: Instance) -> None:
        self.remarks: list[str] = []
        self.wanted = Wanted()
        self._clock = instance.clock
        self._scale = instance.scale
        self._near = first_date(instance.scale)
        self._is_calendar = instance.calendar is not None

    def deadline(self, text: str) -> Moment | None:
        moment = self._moment(text, is_end=True)
        if isinstance(moment, str) and self._is_calendar and not self._scale.last_slot_by(moment):
            self._remark(
                tr("{date} lies before the first working day.", date=self._scale.shown_moment(moment))
            )
        return moment

    def beginning(self, text: str) -> Moment:
        """An arrival, or now. Nothing means from the start."""
        return self._moment(text, is_end=False) or 1

    def periods(self, text: str) -> tuple[Span, ...]:
        periods: list[Span] = []
        for entry in typed_dates.entries(text, self._near):
            if _SLOTS.fullmatch(entry):
                periods += self._slots(entry)
            else:
                periods.append(self._period(entry))
        return tuple(periods)

    def days(self, text: str) -> list[str] | None:
        """The dates on which a job can come. Nothing is all of them."""
        if text.casefold() in ("", tr_as("dates", "any").casefold()):
            return None
        entries = map(self._with_a_date_for_a_weekday, typed_dates.entries(text, self._near))
        ranges = typed_dates.typed_days(typed_dates.BETWEEN_DATES.join(entries), self._near)
        known = [band.day for band in self._scale.days]
        for first, last in ranges:
            if not any(first <= day <= last for day in known):
                raise InputError(_not_a_day(first, self._near))
        return [str(day) for day in known if any(first <= day <= last for first, last in ranges)]

    def _moment(self, text: str, is_end: bool) -> Moment | None:
        text = tidy(text)
        if not text:
            return None
        is_a_time = self._scale.has_minutes and parse_time(text) is not None
        if not is_a_time and (slot := _slot(text)) is not None:
            self._remark_on_a_slot(text, slot, is_end)
            return slot
        parts = typed_dates.parts_of(self._with_a_date_for_a_weekday(text), self._near)
        if len(parts) != 1 or (parts[0].time and parse_time(parts[0].time) is None):
            raise self._not_a_moment(text)
        return Time.stored(self._stored(text, parts, ahead=is_end and self._is_calendar))

    def _period(self, text: str) -> Period:
        parts = typed_dates.parts_of(self._with_a_date_for_a_weekday(self._with_both_ends(text)), self._near)
        if not parts or (len(parts) == 1 and parse_time(parts[0].time) is not None):
            reason = tr("“{text}” cannot be read. Type periods such as {example}.")
            raise InputError(reason.format(text=short(text), example=example_periods(self._scale)))
        stored = self._stored(text, parts, ahead=self._is_calendar)
        return Period.parse(stored, tr("a range in {field}", field=short(text)))

    def _with_both_ends(self, text: str) -> str:
        """A period in words, such as "Tue from 17:30" or "from 10:20 to 10:40", as a range of times."""
        found = _IN_WORDS.fullmatch(text)
        if not (found and self._clock) or typed_dates.parts_of(text, self._near):
            return text
        period = _range_in_words(found["period"], self._clock)
        return text if period is None else f"{found['day'] or ''} {period}".strip()

    def _slots(self, text: str) -> tuple[Span, ...]:
        slots = as_periods(text)
        if self._scale.has_times:
            span = self._scale.shown_span(*(self._checked(int(slot)) for slot in (slots[0], slots[-1])))
            remark = tr("“{text}” was read as slots, which is {span}. Times are typed as {example}.")
            self._remark(remark.format(text=text, span=span, example=example_periods(self._scale)))
        return slots

    def _stored(self, text: str, parts: Sequence[Written], ahead: bool) -> str:
        days: list[date] = []
        for part in parts:
            if part.date:
                near = days[0] if days else self._near
                days.append(typed_dates.typed_date(part.date, near, ahead and not days))
        times = [part.time for part in parts]
        if self._is_calendar:
            if not days:
                raise self._not_a_moment(text)
            if any(times):
                self._remark(tr("A calendar has only dates, so the time in “{text}” was dropped.", text=text))
            return "/".join(map(str, days))
        if not self._scale.has_minutes or (days and not self._scale.has_dates):
            self._do_without_dates(text, days, times)
            days = []
        known = [band.day for band in self._scale.days]
        if len(days) == 1 and days[0] not in known and not any(times):
            self._remark(_not_a_day(days[0], self._near))
        plain = [f"{day} {time}".strip() for day, time in zip(days, times, strict=True)] if days else times
        reading = read_time("/".join(plain), self._clock)
        if reading.remark:
            shown = _text_of_stored(reading.text, self._scale)
            self._remark(tr("“{text}” was read as {time}.", text=text, time=shown))
        return reading.text

    def _do_without_dates(self, text: str, days: list[date], times: list[str]) -> None:
        """A clock with no date can do without one that is on every time. Anything else is refused."""
        self.wanted.dates.update(days)
        self.wanted.has_times |= any(times)
        if not days:
            reason = tr("“{text}” is a time of day. Set the clock first, or type a slot number.")
        elif self._clock and len(self.wanted.dates) == len(times) == 1 and times[0]:
            date_text = text_of_date(days[0])
            self._remark(tr("The clock has no date, so {date} was dropped from the time.", date=date_text))
            return
        else:
            reason = tr("“{text}” has a date, and this plan has no dates yet.")
        raise TimingNeededError(reason.format(text=short(text)), self.wanted)

    def _with_a_date_for_a_weekday(self, text: str) -> str:
        """A weekday, as in "Thu 17:30", is enough where only one of the dates falls on it."""
        found = _WEEKDAY_FIRST.fullmatch(text)
        if not found:
            return text
        word = found["word"].casefold()
        days = [band.day for band in self._scale.days]
        meant = [day for day in days if in_pattern(day, "EEEE").casefold().startswith(word)]
        if len(meant) > 1 and not typed_dates.parts_of(text, self._near):
            days_meant = listed([text_of_date(day, self._near) for day in meant])
            raise InputError(tr("“{text}” fits {dates}. Type the date.", text=short(text), dates=days_meant))
        with_its_date = f"{meant[0]}{found['rest'] or ''}" if len(meant) == 1 else ""
        return with_its_date if typed_dates.parts_of(with_its_date, self._near) else text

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
        self._remark(remark.format(text=text, time=scale.shown_end(slot) if is_end else scale.shown(slot)))

    def _checked(self, slot: int) -> int:
        if self._scale.has_dates and slot > limits.MAX_DATED_SLOT:
            raise InputError(tr("With dates, there are at most {n} slots.", n=number(limits.MAX_DATED_SLOT)))
        return slot

    def _remark(self, text: str) -> None:
        if text not in self.remarks:
            self.remarks.append(text)

    def _not_a_moment(self, text: str) -> InputError:
        if self._is_calendar:
            reason = tr("“{text}” is not a date. Type one such as {example}, or nothing for none.")
        elif self._scale.has_minutes:
            reason = tr("“{text}” is not a time. Type one such as {example}, or nothing for none.")
        else:
            reason = tr("“{text}” is not a slot. Type a whole number from 0 to {most}, or nothing for none.")
        example = example_moment(self._scale)
        return InputError(reason.format(text=short(text), example=example, most=number(limits.MAX_DEADLINE)))


def _slot(text: str) -> int | None:
    with contextlib.suppress(InputError):
        slot = as_deadline(text, has_clock=False)
        if isinstance(slot, int):
            return slot
    return None


def _not_a_day(day: date, near: date) -> str:
    return tr("{date} is not one of the plan's dates.", date=text_of_date(day, near))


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
        return text_of_periods(
            [*scale.stored_periods(1, 2), Period.of_days(scale.days[1].day, scale.days[1].day)], scale
        )
    return "10:00-10:30, 12:00-12:15"


def text_of_moment(moment: Moment, scale: TimeScale) -> str:
    """What would be typed for a moment that is stored. A plan of one day need not repeat its date."""
    if isinstance(moment, int) or moment.day is None:
        return str(moment)
    day, seconds = moment.day, moment.seconds
    shown = text_of_date(day, first_date(scale))
    if seconds is None:
        return shown
    if len(scale.days) == 1 and day == scale.days[0].day:
        return format_time(seconds)
    return f"{shown} {format_time(seconds)}"


def text_of_periods(periods: Sequence[int | str], scale: TimeScale) -> str:
    """The reverse of `TimeReader.periods`. Slots are given as times, if they have any."""
    stored: list[int | str] = [period for period in periods if isinstance(period, str)]
    slots = np.array(sorted({period for period in periods if isinstance(period, int)}), np.int64)
    for run in consecutive_runs(slots):
        first = int(run[0])
        last = int(run[-1])
        if scale.has_times or len(run) < _SHORTEST_RUN:
            stored += scale.stored_periods(first, last)
        else:
            stored.append(f"{first}-{last}")
    between = typed_dates.BETWEEN_DATES if scale.has_dates else ", "
    return between.join(_text_of_stored(str(each), scale) for each in stored)


def _text_of_stored(text: str, scale: TimeScale) -> str:
    """A moment, or one period."""
    if not dates.has_date(text):
        return text
    near = first_date(scale)
    if len(scale.days) == 1 and "/" not in text and text.startswith(f"{scale.days[0].day} "):
        return text.split(maxsplit=1)[1]
    texts = []
    for part in text.split("/"):
        day, *times = re.split("[ T]", part.strip(), maxsplit=1)
        texts.append(" ".join([text_of_date(date.fromisoformat(day), near), *times]))
    return " – ".join(texts)


def with_picked_date(text: str, day: date, near: date, is_list: bool) -> str:
    """What a field says once a date is picked for it. A list gains the date, and a moment keeps its time."""
    shown = text_of_date(day, near)
    if is_list:
        return typed_dates.BETWEEN_DATES.join(filter(None, [text.strip(" ;,"), shown]))
    parts = typed_dates.parts_of(text, near)
    return f"{shown} {parts[0].time}".strip() if parts else shown


def last_date_in(text: str, near: date) -> date:
    """Where a calendar opens for this text."""
    parts = [part for entry in typed_dates.entries(text, near) for part in typed_dates.parts_of(entry, near)]
    written = [part.date for part in parts if part.date]
    return typed_dates.typed_date(written[-1], near) if written else near


def are_times(text: str, near: date) -> bool:
    """Is it a date, a time, or a list of them, and nothing else?"""
    return all(typed_dates.parts_of(entry, near) for entry in typed_dates.entries(text, near))
