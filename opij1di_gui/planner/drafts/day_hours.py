"""A clock's hours while they are typed: the usual ones, and a grid of those that each date has of its own."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date

from opij1di_gui.planner.drafts.drafts import GridCell, GridCells
from opij1di_solver import Clock
from opij1di_solver.text.dates import shown_date
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr
from opij1di_solver.time.clock import GivenDay
from opij1di_solver.time.splitting import read_time
from opij1di_solver.time.times_of_day import DAY, LONG_BEFORE, format_time, parse_time

FIELDS = ("start", "end", "breaks")

Hours = Mapping[str, str]
"""The text that stands in each of FIELDS."""

_NO_BREAKS = ("-", "–", "0")
_BARE_HOUR = re.compile(r"(?<![\d:.+])\d\d?$")
"""The end of "12-1", with which its start is an hour too."""
_LONGEST_NIGHT = 16 * DAY // 24


def with_hours(clock: Clock, hours: Hours, remarks: list[str]) -> Clock:
    """Return the clock with those hours that are given. `remarks` gets each reading that is not as typed."""
    start = _tidy_time(hours["start"]) if "start" in hours else clock.start
    end = clock.end
    if "end" in hours:
        end = _typed_end(hours["end"], start, remarks) or None
    clock = replace(clock, start=start, end=end)
    if "breaks" not in hours:
        return clock
    texts = [] if hours["breaks"] in (*_NO_BREAKS, tr("none")) else re.split("[,;]", hours["breaks"])
    readings = [read_time(_BARE_HOUR.sub(r"\g<0>:00", text.strip()), clock) for text in texts if text.strip()]
    remarks += [f"{reading.remark}." for reading in readings if reading.remark]
    return replace(clock, breaks=[reading.text for reading in readings])


def _tidy_time(text: str) -> str:
    """Spell a typed time as files do. Only a time of day can be meant, so a bare 9 is 09:00."""
    seconds = parse_time(f"{text}:00" if text.isdecimal() else text)
    return text if seconds is None else format_time(seconds)


def _typed_end(text: str, start: str, remarks: list[str]) -> str:
    """Read a day's end. One long before the start is in the afternoon, or else after midnight."""
    end = _tidy_time(text)
    begins = parse_time(start)
    ends = parse_time(end)
    if begins is None or ends is None or ends >= begins - LONG_BEFORE:
        return end
    shifts = (DAY,) if "m" in text.casefold() or not ends else (DAY // 2, DAY)
    for shift in shifts:
        if 0 < ends + shift - begins <= _LONGEST_NIGHT:
            remarks.append(
                tr("The end {given} was read as {time}.", given=text, time=format_time(ends + shift))
            )
            return format_time(ends + shift)
    return end


class DayHours(GridCells):
    """A row for each date. One that is taken away keeps its hours, in case it comes back."""

    def __init__(self) -> None:
        super().__init__()
        self.dates: list[date] = []
        self.usual: Hours = {}
        self._own: dict[date, dict[str, str]] = {}

    def take(self, clock: Clock) -> None:
        self.dates = [day for day, _ in clock.by_date]
        self._own = {}
        for day, given in zip(self.dates, clock.days, strict=True):
            if not isinstance(given, str):
                self._own[day] = {field: given[field] for field in ("start", "end") if field in given}
                if "breaks" in given:
                    self._own[day]["breaks"] = ", ".join(given["breaks"]) or tr("none")

    @property
    def is_needed(self) -> bool:
        return len(self.dates) > 1 or any(self._own.get(day) for day in self.dates)

    def days(self, usual: Clock, remarks: list[str]) -> list[GivenDay]:
        """Return the value for `Clock.days`. Raise InputError, naming a date whose hours make no day."""
        days: list[GivenDay] = []
        for day in self.dates:
            own = self._own.get(day, {})
            with located(shown_date(day)):
                clock = with_hours(usual, own, remarks)
            days.append({"date": str(day), **{field: getattr(clock, field) for field in own}})
        return days

    def row_count(self) -> int:
        return len(self.dates)

    def headings(self) -> list[str]:
        return [tr("Start"), tr("End"), tr("Breaks")]

    def row_heading(self, row: int) -> str:
        return shown_date(self.dates[row])

    def text(self, cell: GridCell) -> str:
        return self._own.get(self.dates[cell.row], {}).get(FIELDS[cell.column], "")

    def placeholder(self, cell: GridCell) -> str:
        return self.usual.get(FIELDS[cell.column], "")

    def help(self, column: int) -> str:
        return tr("Type over the grey times where a date has its own. A dash is no break.")

    def enter(self, cells: Iterable[GridCell], text: str) -> None:
        for row, column in cells:
            own = self._own.setdefault(self.dates[row], {})
            own.pop(FIELDS[column], None)
            if text:
                own[FIELDS[column]] = text
