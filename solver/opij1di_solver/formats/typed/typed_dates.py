"""Dates as they are typed and shown, in the user's locale. A bad entry raises InputError, saying why."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from opij1di_solver.text.dates import in_pattern
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import short
from opij1di_solver.time.date_spellings import only_date, read_date
from opij1di_solver.time.splitting import choices, dates_of, taken_apart
from opij1di_solver.time.wording import BETWEEN_DATES, date_order, text_of_date


class DateRange(NamedTuple):
    """From one date to another, both included."""

    first: date
    last: date

    @classmethod
    def of(cls, stored: str) -> "DateRange":
        first, _, last = stored.partition("/")
        return cls(date.fromisoformat(first), date.fromisoformat(last or first))

    def stored(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}/{self.last}"

    def each(self) -> list[date]:
        return [self.first + timedelta(days=step) for step in range((self.last - self.first).days + 1)]


def typed_date(text: str, near: date) -> date:
    """Read one date, in the locale's order. `near` supplies a missing year."""
    if not read_date(text, date_order(), near):
        raise not_a_date(text, near)
    return only_date(text, date_order(), near)


def typed_days(text: str, near: date, ahead: bool = False) -> list[DateRange]:
    """Read a list of dates and ranges of them. If `ahead`, a date with no year is not before `near`."""
    found = []
    for entry in choices(text, near):
        parts = taken_apart(entry, near)
        if not parts or any(part.times for part in parts):
            raise not_a_date(entry, near)
        days = dates_of(parts, date_order(), near, ahead)
        if days[-1] < days[0]:
            raise InputError(tr("“{text}” ends before it starts.", text=short(entry)))
        found.append(DateRange(days[0], days[-1]))
    return found


def text_of_days(ranges: Iterable[DateRange], near: date | None = None) -> str:
    """Show dates and ranges so that `typed_days` reads them back."""
    texts = []
    for first, last in ranges:
        ends = [first] if first == last else [first, last]
        texts.append(" – ".join(text_of_date(day, near) for day in ends))
    return BETWEEN_DATES.join(texts)


def runs_of(days: Iterable[date]) -> list[DateRange]:
    """Gather dates that follow each other into ranges."""
    runs: list[DateRange] = []
    for day in sorted(set(days)):
        if runs and (day - runs[-1].last).days == 1:
            runs[-1] = DateRange(runs[-1].first, day)
        else:
            runs.append(DateRange(day, day))
    return runs


def not_a_date(text: str, near: date) -> InputError:
    reason = tr("“{text}” is not a date. Type one such as {words} or {numbers}.")
    words = in_pattern(near, "MMMd")
    return InputError(reason.format(text=short(text), words=words, numbers=in_pattern(near, "yMd")))
