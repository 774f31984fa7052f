"""The cells of a list that hold times: what whole columns show about them, and the notes on each guess."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import cached_property, lru_cache
from typing import Any

from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.date_order import order_in
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.sheets import cells
from opij1di_solver.formats.sheets.sheet import Cell, Row
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.rules import kinds
from opij1di_solver.rules.kinds import Kind
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.numbers import spells_a_number
from opij1di_solver.text.phrases import listed, quoted
from opij1di_solver.time.date_spellings import DAY_FIRST, not_a_date, read_date
from opij1di_solver.time.reader import Liberty, TimeReader
from opij1di_solver.time.slot_spellings import clock_needed, dates_needed
from opij1di_solver.time.splitting import entries, taken_apart
from opij1di_solver.time.time_spellings import WrittenTime, windows_in
from opij1di_solver.time.times_of_day import TimeRange, parse_time
from opij1di_solver.time.values import Moment, Period

_EXAMPLES = 4
_DISTINCT_CELLS_KEPT = 4_096


class ListTimes(TimeReader):
    """Reads the cells of a table's `rows` that hold times. `notes` then tells what was guessed."""

    def __init__(self, rows: list[Row], layout: ListLayout, options: TimeOptions) -> None:
        super().__init__(options.clock, options.calendar, options.first_date or date.today())
        self.numbers_are_hours = options.numbers_are_hours
        self.midnight_counts = options.context().midnight_counts
        self._rows = rows
        self._columns = layout.columns_of(*roles.OF_TIMES)
        self._given_order = options.date_order
        self._readings: defaultdict[Liberty, dict[str, str]] = defaultdict(dict)
        self._dropped_date = ""

    def cell_reader(self, kind: Kind[Any]) -> Callable[[Cell], Any]:
        """Return the function that reads a cell of this kind of time. An arrival is read as a `Stay`."""
        if kind is kinds.LAST_SLOT and self._clock is None and not self._has_dates:
            return self._slot_number
        readers: dict[Kind[Any], Callable[[Cell], Any]] = {
            kinds.LAST_SLOT: lambda cell: self.deadline(self._text_of_a_moment(cell)),
            kinds.FIRST_SLOT: lambda cell: self.stay(self._text_of_a_moment(cell)),
            kinds.PERIODS: lambda cell: self.periods(_with_open_ends_spelt(self._text(cell))),
            kinds.DATES: lambda cell: self.days(self._text(cell)),
        }
        # A long list has few different times. `typed`, since True and 1 are different cells.
        return lru_cache(_DISTINCT_CELLS_KEPT, typed=True)(readers[kind])

    def dates_in(self, entry: str) -> list[date]:
        """Return the date of an entry, or the plan's dates that fall on its weekday."""
        if not self._plans_days:
            raise dates_needed(entry)
        return self._days_in(entry)

    def range_in(self, text: str) -> TimeRange:
        """Return the seconds of a range of times, which may be open at one end."""
        return Period.parse(self._period(text)[0], tr("a range")).times

    def booking(self, text: str) -> Moment:
        """Return when a booked visit begins. Of a range, that is its first time."""
        windows = windows_in(text)
        return self.beginning(windows[0][0] if len(windows) == 1 else text)

    def seconds_in(self, text: str) -> int:
        return self._time(text, self._parts(text)).seconds or 0

    def notes(self) -> Iterator[str]:
        if moved := self._readings[Liberty.MOVED_INTO_THE_DAY]:
            text = tr("times long before the start were read as times within the day: {cases}")
            yield text.format(cases=_examples(moved))
        if numbers := self._readings[Liberty.NUMBER_AS_DATE]:
            yield tr("numbers were read as dates: {cases}", cases=_examples(numbers))
        if self._dropped_date:
            text = tr("every time has the date {date}, which was dropped, since the clock has no dates")
            yield text.format(date=self._dropped_date)
        if self._given_order and self._date_order != self._given_order:
            if self._date_order == DAY_FIRST:
                yield tr("the list's own dates show that the day comes first, so they were read so")
            else:
                yield tr("the list's own dates show that the month comes first, so they were read so")

    def _slot_number(self, cell: Cell) -> Moment | None:
        """Read a deadline in a plan of slots. A million must be quick, so a number is tried first."""
        try:
            return cells.as_deadline(cell, has_clock=False)
        except InputError:
            if spells_a_number(text := self._text(cell)):  # 2.50 is a bad number rather than a time.
                raise
            return self.deadline(text)

    def _text(self, cell: Cell) -> str:
        return cells.dated_text(cell, self.midnight_counts) or cells.as_text(cell)

    def _text_of_a_moment(self, cell: Cell) -> str:
        """Return a cell's text, in which a number that stands for a time of day has become one."""
        if self._clock and isinstance(cell, float) and not cell.is_integer():
            if 0 < cell < 1:  # A time cell that has lost its format.
                return str(cells.as_deadline(cell, has_clock=True))
            if round(cell, 2) == cell and parse_time(f"{cell:.2f}") is not None:  # 6.30, kept as 6.3.
                return f"{cell:.2f}"
        return self._text(cell)

    def _remark(self, liberty: Liberty, text: str, stored: str) -> None:
        self._readings[liberty][text] = stored

    def _check_dates_can_be_dropped(self, text: str, parts: Sequence[WrittenTime]) -> None:
        if not parts[0].date:
            raise clock_needed(text)
        if len(parts) > 1 or not parts[0].times or not self._is_all_one_date:
            raise dates_needed(text)
        self._dropped_date = parts[0].date

    def _not_a_moment(self, text: str, cause: InputError | None = None) -> InputError:
        if cause and (not self._has_dates or text.isdecimal()):
            return cause
        if self._is_calendar:
            return not_a_date(text)
        return InputError(
            tr("{value} is not a time of day, a date such as 2027-03-02, or both", value=quoted(text))
        )

    def _not_a_period(self, text: str) -> InputError:
        if not self._has_dates:
            message = tr("{what} must be two times such as 10:00-10:15, not {value}")
            return InputError(message.format(what=tr("a range"), value=quoted(text)))
        example = "2027-03-02 17:00-17:30" if self._clock else "2027-03-02/2027-03-05"
        message = tr("{value} is not a date, or a range such as {example}")
        return InputError(message.format(value=quoted(text), example=example))

    @cached_property
    def _date_order(self) -> str | None:
        return order_in(self._rows, self._columns, self._near) or self._given_order

    @cached_property
    def _is_all_one_date(self) -> bool:
        if self._clock is None:
            return False
        own = {row.cells[at] for row in self._rows for at in self._columns if at in row.cells}
        whole = (cells.dated_text(cell) or cells.shown(cell) for cell in own)
        texts = {entry for text in whole for entry in entries(text, self._near)}
        written = {part.date for text in texts for part in taken_apart(text, self._near)} - {""}
        return len({tuple(read_date(text, self._date_order, self._near)) for text in written}) == 1


def _with_open_ends_spelt(text: str) -> str:
    """Return "from 16:30" for "16:30-", and "until 18:00" for "-18:00"."""
    time = text.strip("-–— ")
    if time == text or ":" not in time or parse_time(time) is None:
        return text
    return f"from {time}" if text.startswith(time) else f"until {time}"


def _examples(readings: dict[str, str]) -> str:
    cases = [tr("{given} as {time}", given=given, time=time) for given, time in readings.items()]
    return listed(cases, most=_EXAMPLES)
