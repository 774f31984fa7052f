"""Dates as they are typed and shown, in the user's locale. A bad entry raises InputError, saying why."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from opij1di_solver import InputError
from opij1di_solver.model.time.date_spellings import DAY_FIRST, MONTH_FIRST
from opij1di_solver.model.time.guessing import Written, read_date, taken_apart
from opij1di_solver.text.dates import in_pattern, shown_date
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import short

BETWEEN_DATES = "; "
"""A comma would not do: many locales write one after the weekday."""

_TELLING_DATE = date(2000, 11, 22)
_HALF_A_YEAR = timedelta(days=183)
_MOST_PIECES = 7
"""Between the commas of "Fri, Apr 9, 2027, 17:00 – Mon, Apr 12, 2027, 9:00"."""
_DAYS_THEN_MONTH = re.compile(r"(?P<first>\d\d?)\.?\s*[-–—]\s*(?P<last>\d\d?)(?P<rest>\.?\s+[^\W\d].*)")
_MONTH_THEN_DAYS = re.compile(
    r"(?P<month>[^\W\d]+\.?\s+)(?P<first>\d\d?)\s*[-–—]\s*(?P<last>\d\d?)(?P<year>,?\s+\d{4})?"
)


class Days(NamedTuple):
    """From one date to another, both included."""

    first: date
    last: date

    @classmethod
    def of(cls, stored: str) -> "Days":
        first, _, last = stored.partition("/")
        return cls(date.fromisoformat(first), date.fromisoformat(last or first))

    def stored(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}/{self.last}"

    def each(self) -> list[date]:
        return [self.first + timedelta(days=step) for step in range((self.last - self.first).days + 1)]


def date_order() -> str:
    """Whether the locale writes the day or the month first."""
    written = in_pattern(_TELLING_DATE, "Md")
    is_month_first = 0 <= written.find(str(_TELLING_DATE.month)) < written.find(str(_TELLING_DATE.day))
    return MONTH_FIRST if is_month_first else DAY_FIRST


def typed_date(text: str, near: date, ahead: bool = False) -> date:
    """`near` supplies a missing year. With `ahead`, the date then does not lie before `near`."""
    found = read_date(text, date_order(), near)
    if found and ahead and found[0] < near:
        found = read_date(text, date_order(), near + _HALF_A_YEAR) or found
    if not found:
        raise _not_a_date(text, near)
    return found[0]


def typed_days(text: str, near: date, ahead: bool = False) -> list[Days]:
    """A list of dates and ranges of them."""
    found = []
    for entry in entries(text, near):
        parts = parts_of(entry, near)
        if not parts or any(part.time for part in parts):
            raise _not_a_date(entry, near)
        first = typed_date(parts[0].date, near, ahead)
        last = typed_date(parts[1].date, first) if len(parts) > 1 else first
        if last < first:
            raise InputError(tr("“{text}” ends before it starts.", text=short(entry)))
        found.append(Days(first, last))
    return found


def entries(text: str, near: date) -> list[str]:
    """The items of a typed list. A comma ends one, unless it stands within a date."""
    found = []
    for line in re.split(r"[;\n\t]", text):
        pieces = [piece.strip() for piece in line.split(",") if piece.strip()]
        while pieces:
            count = _pieces_of_the_first(pieces, near)
            found.append(", ".join(pieces[:count]))
            pieces = pieces[count:]
    return found


def parts_of(text: str, near: date) -> tuple[Written, ...]:
    """As `taken_apart`, which would take the 31 of "24-31 Dec" for a year."""
    if found := _DAYS_THEN_MONTH.fullmatch(text):
        spelt_out = found.expand(r"\g<first>\g<rest> – \g<last>\g<rest>")
    elif found := _MONTH_THEN_DAYS.fullmatch(text):
        spelt_out = found.expand(r"\g<month>\g<first>\g<year> – \g<month>\g<last>\g<year>")
    else:
        spelt_out = text
    return taken_apart(spelt_out, near)


def text_of_date(day: date, near: date | None = None) -> str:
    """As the locale shows it, if that can be typed back. The year is left out where it is that of `near`."""
    texts = [shown_date(day, with_year=True)]
    if near and near.year == day.year:
        texts.insert(0, shown_date(day))
    order = date_order()
    return next((text for text in texts if read_date(text, order, near or day) == [day]), str(day))


def text_of_days(ranges: Iterable[Days], near: date | None = None) -> str:
    """The reverse of `typed_days`."""
    texts = []
    for first, last in ranges:
        ends = [first] if first == last else [first, last]
        texts.append(" – ".join(text_of_date(day, near) for day in ends))
    return BETWEEN_DATES.join(texts)


def runs_of(days: Iterable[date]) -> list[Days]:
    """Dates that follow each other are one range."""
    runs: list[Days] = []
    for day in sorted(set(days)):
        if runs and (day - runs[-1].last).days == 1:
            runs[-1] = Days(runs[-1].first, day)
        else:
            runs.append(Days(day, day))
    return runs


def _pieces_of_the_first(pieces: list[str], near: date) -> int:
    if pieces[0].isdecimal():  # A slot, or else "2, 14 Mar" would be a day of 2014.
        return 1
    counts = range(min(len(pieces), _MOST_PIECES), 1, -1)
    return next((count for count in counts if parts_of(", ".join(pieces[:count]), near)), 1)


def _not_a_date(text: str, near: date) -> InputError:
    reason = tr("“{text}” is not a date. Type one such as {words} or {numbers}.")
    words = in_pattern(near, "MMMd")
    return InputError(reason.format(text=short(text), words=words, numbers=in_pattern(near, "yMd")))
