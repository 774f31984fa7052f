"""The times and dates of somebody's list, read as they were meant. Every guess gets a note."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.formats.lists.date_lists import (
    in_english,
    means_any,
    named_weekday,
    numbered_date,
    pieces,
)
from opij1di_solver.formats.lists.date_order import order_in
from opij1di_solver.formats.lists.layout import Layout
from opij1di_solver.formats.lists.profile import says_nothing
from opij1di_solver.formats.lists.spoken_times import bare_time, says_which_side, windows_in
from opij1di_solver.formats.lists.words import Words
from opij1di_solver.formats.sheets import cells
from opij1di_solver.formats.sheets.date_cells import dated_text, dates_needed
from opij1di_solver.formats.sheets.sheet import Cell, Row
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.jobs import DEADLINE
from opij1di_solver.model.rules import kinds
from opij1di_solver.model.rules.arrival import ARRIVAL
from opij1di_solver.model.rules.away import AWAY
from opij1di_solver.model.rules.days import DAYS
from opij1di_solver.model.rules.kinds import Kind
from opij1di_solver.model.time import dates, guessing
from opij1di_solver.model.time.date_spellings import DAY_FIRST
from opij1di_solver.model.time.guessing import Written
from opij1di_solver.model.time.parsing import parse_time, time_range
from opij1di_solver.model.time.values import Span, Time
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, quoted

TIME_FIELDS = (DEADLINE, ARRIVAL, AWAY, DAYS)

_EXAMPLES = 4
_HOURS = re.compile(r"(?P<first>\d\d?)(?:\s*[-–]\s*(?P<last>\d\d?))?")
_HOURS_IN_A_DAY = 24
_DISTINCT_CELLS_KEPT = 4_096
_DASH = re.compile("[-–—]")


class Stay(NamedTuple):
    """What a cell of arrival says. "16:00-17:00, 18:00-19:00" has all three parts."""

    arrival: int | str | None
    deadline: str | None = None
    away: tuple[str, ...] = ()


class ListTimes:
    """Reads the cells of a table's `rows` that hold times. `notes` then tells what was guessed."""

    def __init__(self, rows: list[Row], layout: Layout, options: TimeOptions) -> None:
        self._rows = rows
        self._columns = [at for field in TIME_FIELDS for at in layout.columns_of(field.name)]
        self._options = options
        self._clock = options.clock
        self._has_dates = options.first_date is not None
        self._near = options.first_date or date.today()
        self._midnight_counts = options.context().midnight_counts
        # What was written, and what it was read as.
        self._moved: dict[str, str] = {}
        self._numbered_dates: dict[str, str] = {}
        self._dropped_date = ""

    def reader(self, kind: Kind[Any]) -> Callable[[Cell], Any]:
        """For a kind of value that is a time. An arrival is read as a `Stay`."""
        readers: dict[Kind[Any], Callable[[Cell], Any]] = {
            kinds.LAST_SLOT: self._deadline,
            kinds.FIRST_SLOT: self._stay,
            kinds.PERIODS: self._periods,
            kinds.DATES: self._days,
        }
        if kind is kinds.LAST_SLOT and self._clock is None and not self._has_dates:
            return self._slot_number
        # A long list has few different times. `typed`, since True and 1 are different cells.
        return lru_cache(_DISTINCT_CELLS_KEPT, typed=True)(readers[kind])

    def notes(self) -> Iterator[str]:
        if self._moved:
            text = tr("times long before the start were read as times within the day: {cases}")
            yield text.format(cases=_examples(self._moved))
        if self._numbered_dates:
            yield tr("numbers were read as dates: {cases}", cases=_examples(self._numbered_dates))
        if self._dropped_date:
            text = tr("every time has the date {date}, which was dropped, since the clock has no dates")
            yield text.format(date=self._dropped_date)
        if self._options.date_order and self._order != self._options.date_order:
            if self._order == DAY_FIRST:
                yield tr("the list's own dates show that the day comes first, so they were read so")
            else:
                yield tr("the list's own dates show that the month comes first, so they were read so")

    def _slot_number(self, cell: Cell) -> int | str | None:
        """A million of these must be quick, so nothing is guessed unless the cell is no number."""
        try:
            return cells.as_deadline(cell, has_clock=False)
        except InputError:
            return self._deadline(cell)

    def _deadline(self, cell: Cell, lead_in: Words = vocabulary.BEFORE_A_DEADLINE) -> int | str | None:
        text = in_english(bare_time(self._spelt_out(cell), (lead_in,)), self._near)
        if says_nothing(text):
            return None
        parts = guessing.taken_apart(text, self._near)
        is_one_moment = len(parts) == 1 and not _DASH.search(parts[0].time)
        if is_one_moment and (parts[0].date or self._clock):
            return self._stored(text, parts)
        if self._has_dates and not _is_whole_number(text):
            raise self._not_a_moment(text)
        return cells.as_deadline(text, has_clock=self._clock is not None)

    def _stay(self, cell: Cell) -> Stay:
        text = self._text(cell)
        if self._clock and self._options.numbers_are_hours:
            text = self._as_hours(text, is_period=False)
        if windows := windows_in(text):
            return self._stay_within(windows)
        if says_which_side(text) and text.split()[0] in vocabulary.BEFORE_A_DEADLINE:
            return Stay(None, str(self._deadline(text)))
        moment = self._deadline(cell, vocabulary.BEFORE_AN_ARRIVAL)
        return Stay(1 if moment == 0 else moment)

    def _stay_within(self, windows: list[tuple[str, str]]) -> Stay:
        read = [(str(self._deadline(first)), str(self._deadline(last))) for first, last in windows]
        for first, last in read:
            time_range(f"{first}-{last}", tr("a range"))
        read.sort(key=lambda window: _seconds(window[0]))
        away = []
        leaves = read[0][1]
        for first, last in read[1:]:
            if _seconds(leaves) < _seconds(first):
                away.append(f"{leaves}-{first}")
            leaves = max(leaves, last, key=_seconds)
        return Stay(read[0][0], leaves, tuple(away))

    def _periods(self, cell: Cell) -> tuple[Span, ...]:
        periods: list[Span] = []
        written = self._text(cell)
        if written in vocabulary.NONE:
            return ()
        for piece in pieces(written, self._near):
            windows = windows_in(piece) if self._clock else []
            text = "-".join(windows[0]) if windows else self._as_hours(piece, is_period=True)
            parts = guessing.taken_apart(text, self._near)
            if not parts:
                periods += self._slots(text)
                continue
            if self._options.calendar and not parts[0].date:
                raise self._not_a_moment(text)
            stored = self._stored(text, parts)
            periods += cells.as_periods(stored, has_dates=self._has_dates)
        return tuple(periods)

    def _slots(self, text: str) -> tuple[Span, ...]:
        if self._has_dates and not re.fullmatch(r"\d+(\s*[-–]\s*\d+)?", text):
            example = "2027-03-02 17:00-17:30" if self._clock else "2027-03-02/2027-03-05"
            message = tr("{value} is not a date, or a range such as {example}")
            raise InputError(message.format(value=quoted(text), example=example))
        return cells.as_periods(text)

    def _days(self, cell: Cell) -> tuple[str, ...] | None:
        text = self._spelt_out(cell)
        if means_any(text):
            return None
        found = {day for piece in pieces(text, self._near, in_words=True) for day in self._days_in(piece)}
        if not found:
            raise InputError(tr("{value} is none of the days of the plan", value=quoted(text)))
        return tuple(sorted(map(str, found)))

    def _days_in(self, piece: str) -> list[date]:
        """A weekday, or a range of dates, means those of the clock's days that it covers."""
        of_the_clock = [day for day, _ in self._clock.by_date] if self._clock else []
        if (weekday := named_weekday(piece)) is not None:
            return [day for day in of_the_clock if day.weekday() == weekday]
        parts = guessing.taken_apart(piece, self._near)
        if not parts or any(parse_time(part.time or "0:00") != 0 or not part.date for part in parts):
            raise InputError(tr("{value} is not a date such as 2027-03-02", value=quoted(piece)))
        first, *last = (guessing.only_date(part.date, self._order, self._near) for part in parts)
        return [day for day in of_the_clock if first <= day <= last[0]] if last else [first]

    def _text(self, cell: Cell) -> str:
        return dated_text(cell, self._midnight_counts) or cells.as_text(cell).rstrip(";")

    def _spelt_out(self, cell: Cell) -> str:
        """A cell's text, in which a number that stands for a time or a date has become one."""
        text = self._text(cell)
        if self._has_dates and (day := numbered_date(text, self._near)):
            self._numbered_dates[text] = day
            return day
        if self._clock and isinstance(cell, float) and not cell.is_integer():
            if 0 < cell < 1:  # A time cell that has lost its format.
                return str(cells.as_deadline(cell, has_clock=True))
            if round(cell, 2) == cell and parse_time(f"{cell:.2f}") is not None:  # 6.30, kept as 6.3.
                return f"{cell:.2f}"
        return self._as_hours(text, is_period=False)

    def _as_hours(self, text: str, is_period: bool) -> str:
        """If the user has said so, 9 is 09:00 and, as a period, the hour that begins then."""
        found = _HOURS.fullmatch(text) if self._clock and self._options.numbers_are_hours else None
        if not found:
            return text
        first = int(found["first"])
        last = int(found["last"] or first + is_period)
        if max(first, last) > _HOURS_IN_A_DAY:
            raise InputError(tr("{value} is not an hour of the day", value=quoted(text)))
        return f"{first}:00-{last}:00" if is_period or found["last"] else f"{first}:00"

    def _stored(self, text: str, parts: tuple[Written, ...]) -> str:
        parts = tuple(map(self._as_it_counts, parts))
        if parts[0].date and not self._has_dates:
            if len(parts) > 1 or not parts[0].time or not self._is_all_one_date:
                raise dates_needed(text)
            self._dropped_date = parts[0].date
            parts = (Written("", parts[0].time),)
        order = self._order if parts[0].date else None
        stored = guessing.stored_form(parts, self._clock, order, self._near)
        if stored != guessing.stored_form(parts, None, order, self._near):
            self._moved[text] = stored
        if len(parts) == 1 and dates.has_date(stored) and not _DASH.search(parts[0].time):
            Time.parse(stored, tr("the date"))
        return stored

    def _as_it_counts(self, part: Written) -> Written:
        """A calendar knows no time of day, and many programs write a bare date as its midnight."""
        is_padding = parse_time(part.time) == 0 and not self._midnight_counts
        return Written(part.date, "") if part.date and (is_padding or self._options.calendar) else part

    def _not_a_moment(self, text: str) -> InputError:
        if self._clock:
            message = tr("{value} is not a time of day, a date such as 2027-03-02, or both")
        else:
            message = tr("{value} is not a date such as 2027-03-02")
        return InputError(message.format(value=quoted(text)))

    @cached_property
    def _order(self) -> str | None:
        return order_in(self._rows, self._columns, self._near) or self._options.date_order

    @cached_property
    def _is_all_one_date(self) -> bool:
        if self._clock is None:
            return False
        own = {row.cells[at] for row in self._rows for at in self._columns if at in row.cells}
        texts = {piece for cell in own for piece in pieces(dated_text(cell) or cells.shown(cell), self._near)}
        written = {part.date for text in texts for part in guessing.taken_apart(text, self._near)} - {""}
        return len({tuple(guessing.read_date(text, self._order, self._near)) for text in written}) == 1


def earlier_deadline(own: int | str | None, leaves: str | None) -> int | str | None:
    """Of a deadline and the end of a stay. A slot or a date cannot be compared, and stays."""
    if own is None or leaves is None:
        return leaves if own is None else own
    is_a_time = isinstance(own, str) and parse_time(own) is not None
    return min(str(own), leaves, key=_seconds) if is_a_time else own


def _seconds(time: str) -> int:
    return parse_time(time) or 0


def _is_whole_number(text: str) -> bool:
    return re.fullmatch(r"\d+([.,]0)?", text) is not None


def _examples(readings: dict[str, str]) -> str:
    cases = [tr("{given} as {time}", given=given, time=time) for given, time in readings.items()]
    return listed(cases, most=_EXAMPLES)
