"""The clock gives slots their times of day. The algorithms never see it."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, lru_cache

from opij1di_solver import limits
from opij1di_solver.model import values
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.phrases import quoted

MINUTE, HOUR, DAY = 60, 3_600, 86_400

_TIME = re.compile(
    r"(?P<hour>\d{1,2})"
    r"(?:\s*(?P<mark>[:hч.])\s*(?P<minute>\d\d)?(?::(?P<second>\d\d(?:[.,]\d+)?))?)?"
    r"\s*(?:(?P<half>[ap])\.?\s?m\.?|(?P<word>h|uhr))?"
    r"\s*(?:\+\s*(?P<days>\d{1,10}))?",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def parse_time(text: str) -> int | None:
    """Seconds from midnight for 9:45, 09:45:00, 1:05 PM, 11h30 or 01:00+1. None for anything else."""
    found = _TIME.fullmatch(text.strip())
    if not found or not (found["mark"] or found["half"] or found["word"]):
        return None
    if found["mark"] in (":", ".") and not found["minute"]:
        return None
    hour, minute = int(found["hour"]), int(found["minute"] or 0)
    second = round(float((found["second"] or "0").replace(",", ".")))
    if found["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if found["half"].lower() == "p" else 0)
    seconds = hour * HOUR + minute * MINUTE + second
    if minute > 59 or second > 60 or seconds > DAY:
        return None
    return seconds + int(found["days"] or 0) * DAY


def format_time(seconds: int) -> str:
    days, rest = divmod(seconds, DAY)
    text = f"{rest // HOUR:02}:{rest % HOUR // MINUTE:02}"
    return text + (f":{rest % MINUTE:02}" if rest % MINUTE else "") + (f"+{days}" if days else "")


def time_of_day(value: object, what: str) -> int:
    seconds = parse_time(value) if isinstance(value, str) else None
    if seconds is None:
        raise InputError(f"{what} must be a time of day such as 09:30, not {quoted(value)}")
    return seconds


def _span(start: object, end: object, what: str) -> tuple[int, int]:
    begins, ends = time_of_day(start, f"the start of {what}"), time_of_day(end, f"the end of {what}")
    if ends <= begins:
        raise InputError(
            f"{what} must end after it starts, and {end} is not after {start}; "
            f"a time on the next day is written {format_time(ends % DAY + DAY)}"
        )
    return begins, ends


def time_range(text: object, what: str = "a break") -> tuple[int, int]:
    parts = re.split("[-–—]", text) if isinstance(text, str) else []
    if len(parts) != 2:
        raise InputError(f"{what} must be two times such as 10:00-10:15, not {quoted(text)}")
    return _span(parts[0].strip(), parts[1].strip(), what)


@dataclass(frozen=True)
class Clock:
    """Slot 1 begins at `start`. A slot that would overlap a break begins when that break ends."""

    start: str
    slot_minutes: int
    _: KW_ONLY
    end: str | None = None
    changeover_minutes: int = 0
    breaks: Iterable[str] = ()

    def __post_init__(self) -> None:
        if isinstance(self.breaks, str | dict) or not isinstance(self.breaks, Iterable):
            raise InputError(f"the breaks must be a list, not {quoted(self.breaks)}")
        longest = DAY // MINUTE
        vars(self).update(
            slot_minutes=values.whole_number(self.slot_minutes, "the slot length", 1, longest),
            changeover_minutes=values.whole_number(self.changeover_minutes, "the changeover", 0, longest),
            breaks=tuple(self.breaks),
        )
        if time_of_day(self.start, "the start") % MINUTE:
            raise InputError(f"the start must be a whole minute, not {quoted(self.start)}")
        if self.end is not None:
            _span(self.start, self.end, "the day")
        for each in self.breaks:
            time_range(each)

    def begins(self, slot: int) -> int:
        """When this slot begins, in seconds from midnight."""
        first, time = self._runs[max(0, bisect_right(self._runs, slot, key=lambda run: run[0]) - 1)]
        return time + (slot - first) * self._pace

    def ends(self, slot: int) -> int:
        """When this slot ends. "Slot 0" ends when slot 1 begins."""
        return self.begins(slot) + self.slot_minutes * MINUTE if slot else self.begins(1)

    def start_text(self, slot: int) -> str:
        return format_time(self.begins(slot))

    def end_text(self, slot: int) -> str:
        return format_time(self.ends(slot))

    def last_slot_by(self, time: str) -> int:
        """The last slot that ends by this time, or 0."""
        return self._begun_by(time_of_day(time, "the deadline") - self.slot_minutes * MINUTE)

    def first_slot_from(self, time: str) -> int:
        """The first slot that begins at this time or later."""
        return self._begun_by(time_of_day(time, "the time") - 1) + 1

    def slot_beginning_at(self, time: str) -> int | None:
        slot = self.first_slot_from(time)
        return slot if self.begins(slot) == parse_time(time) else None

    def slots_overlapping(self, period: str) -> range:
        begins, ends = time_range(period, "a range")
        return range(self._begun_by(begins - self.slot_minutes * MINUTE) + 1, self._begun_by(ends - 1) + 1)

    def break_before(self, slot: int) -> str:
        """The times of the break, or the breaks, between this slot and the one before."""
        spans = [
            span
            for span in map(time_range, self.breaks)
            if span[0] < self.begins(slot) and span[1] > self.ends(slot - 1)
        ]
        return f"{format_time(min(spans)[0])}–{format_time(max(end for _, end in spans))}" if spans else ""

    def _begun_by(self, latest_start: int) -> int:
        run = bisect_right(self._runs, latest_start, key=lambda run: run[1]) - 1
        if run < 0:
            return 0
        first, begins = self._runs[run]
        last = self._runs[run + 1][0] - 1 if run + 1 < len(self._runs) else limits.MAX_DEADLINE
        return min(last, first + (latest_start - begins) // self._pace)

    @property
    def slots_after_breaks(self) -> list[int]:
        return [first for first, _ in self._runs if first > 1]

    @property
    def _pace(self) -> int:
        return (self.slot_minutes + self.changeover_minutes) * MINUTE

    @cached_property
    def _runs(self) -> list[tuple[int, int]]:
        """The first slot, and its time, of each run of slots between breaks."""
        runs = [(1, time_of_day(self.start, "the start"))]
        for begins, ends in sorted(map(time_range, self.breaks)):
            first, time = runs[-1]
            before = max(0, (begins - self.slot_minutes * MINUTE - time) // self._pace + 1)
            if time + before * self._pace < ends:
                runs[len(runs) - (before == 0) :] = [(first + before, ends + -ends % MINUTE)]
        return runs


def at_slot(clock: Clock | None, slot: int) -> str:
    """ "in slot 3", or "at 09:20"."""
    return f"at {clock.start_text(slot)}" if clock else f"in slot {slot}"


def slot_span(clock: Clock | None, first: int, last: int) -> str:
    """ "in slots 3 to 5", or "from 09:20 to 09:50"."""
    if clock:
        return f"from {clock.start_text(first)} to {clock.end_text(last)}"
    return f"in slot {first}" if first == last else f"in slots {first} to {last}"


def slot_end(clock: Clock | None, slot: int) -> str:
    """ "the end of slot 3", or "09:30"."""
    return clock.end_text(slot) if clock else f"the end of slot {slot}"
