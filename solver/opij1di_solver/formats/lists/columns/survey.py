"""How a list tells time, as far as its cells show. The import dialog makes its offers and questions of it."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from opij1di_solver.formats.lists.date_order import order_in
from opij1di_solver.formats.lists.roles import ARRIVAL, AWAY, BOOKED, DAYS, DEADLINE, FREE, OF_TIMES, Role
from opij1di_solver.formats.lists.stretches import stretch_in_heading, stretches_in
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.sheets.cells import texts_in
from opij1di_solver.formats.sheets.sheet import Row, Sheet
from opij1di_solver.time.date_spellings import read_date
from opij1di_solver.time.splitting import choices, entries, taken_apart
from opij1di_solver.time.time_spellings import WrittenTime, windows_in
from opij1di_solver.time.times_of_day import parse_time

_ROWS_LOOKED_AT = 5_000
_MOST_DAYS_OFFERED = 14
_LEAD_OF_AN_OLD_LIST = timedelta(days=14)
_SLOT_NUMBER = re.compile(r"\d{1,4}")
_BARE = re.compile(r"\d\d?(\s*[-–]\s*\d\d?)?")


@dataclass(frozen=True)
class Survey:
    """`order` is what the user has said about 04/05/2027, if anything."""

    sheet: Sheet
    layout: ListLayout
    today: date
    order: str | None = None

    @property
    def has_times(self) -> bool:
        """Are there times of day? 9.30 is not one: it may be a number."""
        parts = (
            part for part in self._parts(DEADLINE, ARRIVAL, AWAY, FREE, BOOKED) if not _is_bare_date(part)
        )
        return any(not time.replace(".", "").isdigit() for part in parts for time in part.times)

    @cached_property
    def has_bare_numbers(self) -> bool:
        """Are there numbers that could be hours as well as slots?"""
        texts = (text for role in (DEADLINE, ARRIVAL, AWAY) for text in self._entries[role])
        return any(map(_BARE.fullmatch, texts))

    @cached_property
    def unsure_date(self) -> str | None:
        """A date such as 04/05/2027, if there is one and no other date settles it."""
        if self._own_order:
            return None
        written = (part.date for part in self._parts(*OF_TIMES))
        return next((text for text in written if len(read_date(text, None, self.today)) > 1), None)

    @property
    def days(self) -> list[date]:
        """The dates for a clock: those on which people can come, or else the few that the times have."""
        days = sorted(set(self._dates(DAYS, FREE)))
        if not days and self.has_times:
            days = sorted(set(self._dates(DEADLINE, ARRIVAL, AWAY, BOOKED)))
        return days if len(days) <= _MOST_DAYS_OFFERED else []

    @property
    def first_day(self) -> date | None:
        """For a calendar, if there are due or arrival dates: today, unless the list is not about now."""
        due = sorted(self._dates(DEADLINE))
        arrivals = self._dates(ARRIVAL)
        if not due and not arrivals:
            return None
        if due and due[len(due) // 2] < self.today:
            return min(arrivals, default=due[0] - _LEAD_OF_AN_OLD_LIST)
        all_arrive = len(arrivals) >= len(due)
        return max(self.today, min(arrivals)) if all_arrive else self.today

    @property
    def arrival_times(self) -> list[int]:
        """The times of arrival in seconds, rising. Midnight is none: many programs write a bare date so."""
        firsts = (parse_time(part.times[0]) for part in self._parts(ARRIVAL, FREE, BOOKED) if part.times)
        return sorted(set(filter(None, firsts)))

    @property
    def _rows(self) -> list[Row]:
        return self.sheet.rows[self.layout.first_row : self.layout.first_row + _ROWS_LOOKED_AT]

    def _dates(self, *roles: Role) -> list[date]:
        """Return the roles' dates. Until the user has said otherwise, an unsure one has its day first."""
        order = self._own_order or self.order
        return [day for part in self._parts(*roles) for day in read_date(part.date, order, self.today)[:1]]

    def _parts(self, *roles: Role) -> list[WrittenTime]:
        return [part for role in roles for part in self._written[role]]

    @cached_property
    def _written(self) -> dict[Role, list[WrittenTime]]:
        """Each role's dates and times. Slot numbers are passed over, since a long list has thousands."""
        found = {}
        for role, texts in self._entries.items():
            others = (text for text in texts if not _SLOT_NUMBER.fullmatch(text))
            found[role] = [part for text in others for part in taken_apart(text, self.today)]
        return found

    @cached_property
    def _entries(self) -> dict[Role, list[str]]:
        found = {}
        for role in OF_TIMES:
            texts = texts_in(self._rows, *self.layout.columns_of(role))
            if role == FREE:
                texts = self._free_entries(texts)
            elif role in (AWAY, DAYS):
                split = choices if role == DAYS else entries
                texts = [each for text in texts for each in split(text, self.today)]
            found[role] = [each for text in texts for each in _windows(text) or [text.rstrip(";")]]
        return found

    def _free_entries(self, texts: list[str]) -> list[str]:
        """Return the days and the hours in these cells of free times, and in their headings."""
        headed = (
            stretch_in_heading(self.layout.heading(self.sheet, at)) for at in self.layout.columns_of(FREE)
        )
        stretches = [each.stretch for each in headed if each]
        stretches += [each for text in dict.fromkeys(texts) for each in stretches_in(text)]
        return [text for days, hours in stretches for text in (*days, hours) if text]

    @cached_property
    def _own_order(self) -> str | None:
        return order_in(self._rows, self.layout.columns_of(*OF_TIMES), self.today)


def _windows(text: str) -> list[str]:
    return ["-".join(window) for window in windows_in(text)]


def _is_bare_date(part: WrittenTime) -> bool:
    return bool(part.date) and list(map(parse_time, part.times)) == [0]
