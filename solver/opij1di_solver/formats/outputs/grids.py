"""The sheets of a workbook that are for people, and are never read back: the plan, and the waiting list."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from opij1di_solver.analysis import grid, nouns, sentences
from opij1di_solver.analysis.holdings import Holdings
from opij1di_solver.analysis.palette import TEXT_ON_JOB, Colouring
from opij1di_solver.analysis.timetable import Timetable, Visit
from opij1di_solver.analysis.waiting_list import WaitingList
from opij1di_solver.analysis.waves import seats_of, waves
from opij1di_solver.formats.codecs import Written
from opij1di_solver.formats.outputs import days
from opij1di_solver.formats.outputs.book import (
    BOXED,
    HEADING,
    MUTED,
    Book,
    Style,
    Worksheet,
    add_table,
    width_for,
    write_cell,
    write_row,
)
from opij1di_solver.model.instance import due_as_given
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr

_LATE = {"bold": True, "border": 2, "border_color": "#C0262D"}
_SPAN_WIDTH = 16
_TIME_WIDTH = 10
_MOST_EMPTY_BOXES = 20_000
_MOST_NAMES_IN_A_CELL = 500
_DATES_WIDTH = 26
_DAY = {"bold": True, "bg_color": "#D9DFE8", "align": "left"}


class Grids:
    """Adds the grids to a workbook."""

    def __init__(self, book: Book, timetable: Timetable, colours: Colouring) -> None:
        self._book = book
        self._timetable = timetable
        self._placed = timetable.without_unplaced_visits()
        self._unplaced = timetable.unplaced_jobs()
        self._scale = timetable.instance.scale
        self._is_calendar = self._scale.has_dates and not self._scale.has_minutes
        self._span_width = _DATES_WIDTH if self._is_calendar else _SPAN_WIDTH
        self._has_lengths = timetable.has_lengths
        self._names = timetable.instance.jobs.names
        self._rooms = timetable.rooms.names
        self._holdings = Holdings(self._placed)
        self._hosts = self._holdings.names
        self._waiting = WaitingList(timetable)
        self._tardiness: list[int] = timetable.tardiness.tolist()
        self._labels = [
            tr("{name} (late)", name=name) if late else name
            for name, late in zip(self._names, self._tardiness, strict=True)
        ]
        self._heading = book.add_format(HEADING)
        self._day = book.add_format(BOXED | _DAY)
        self._plain = book.add_format(BOXED)
        self._pause = book.add_format({**BOXED, **MUTED, "italic": True})
        self._crowd = book.add_format({**BOXED, "valign": "top", "text_wrap": True})
        self._job_styles = self._styles_of_jobs(colours)
        self._boxes_free_rooms = self._is_worth_boxing(grid.line_count(self._placed))

    def add_by_machine(self) -> None:
        """Add the sheet with a column for each host. Time runs down: rows far outnumber columns."""
        headings = [self._scale.heading(), *self._hosts]
        widths = [self._span_width] + [width_for(self._labels)] * len(self._hosts)
        sheet = add_table(self._book, tr("By machine"), headings, widths)
        end = grid.last_slot(self._holdings)
        lines = [line for line in grid.lines(self._holdings) if line.first <= end]
        at = 1
        for section in days.sections(self._scale):
            if section.heading:
                at = self._write_across(sheet, at, section.heading, self._day)
            at = self._write_lines(sheet, at, section.cut(lines))
        if self._unplaced:
            at = self._write_across(sheet, at, tr("No place"), self._day)
            for job in self._unplaced:
                at = self._write_across(sheet, at, self._names[job], self._pause)

    def _write_across(self, sheet: Worksheet, at: int, text: str, style: Style) -> int:
        """Write one cell as wide as the grid, and return the next row."""
        sheet.merge_range(at, 0, at, len(self._hosts), "", style)
        write_cell(sheet, at, 0, text, style)
        return at + 1

    def _write_lines(self, sheet: Worksheet, at: int, lines: Iterable[grid.GridLine]) -> int:
        """Write these lines and their breaks from row `at`, and return the next row."""
        for part in _between_breaks(lines):
            if part[0].break_before:
                write_row(sheet, at, [part[0].break_before] + [tr("break")] * len(self._hosts), self._pause)
                at += 1
            for row, line in enumerate(part, at):
                write_cell(sheet, row, 0, self._span(line), self._heading)
            for host in range(len(self._hosts)):
                self._write_host(sheet, at, 1 + host, [line.cells[host] for line in part])
            at += len(part)
        return at

    def add_by_job(self) -> None:
        """Add the sheet with a row for each job, and the time of each of its visits under the room."""
        about = self._columns_before_the_rooms()
        first_room = 1 + len(about)
        headings = [tr("Job"), *about, *self._rooms, tr("Done by"), tr("Deadline"), self._delay_heading()]
        time_width = self._span_width if self._has_lengths else _TIME_WIDTH
        room_width = _SPAN_WIDTH if self._is_calendar and not self._has_lengths else time_width
        end_width = _DATES_WIDTH if self._scale.has_dates else time_width
        widths = [width_for(self._names), *(width_for(map(str, cells)) for cells in about.values())]
        widths += [room_width] * len(self._rooms)
        widths += [end_width, end_width, time_width]
        sheet = add_table(self._book, tr("By job"), headings, widths)
        no_visits = [None] * len(self._rooms) if self._is_worth_boxing(len(self._names)) else []
        for job, (visits, outcome) in enumerate(zip(self._placed.by_job(), self._outcomes(), strict=True)):
            at = job + 1
            style = self._job_styles[job]
            own = [cells[job] for cells in about.values()]
            write_row(sheet, at, [*own, *no_visits], self._plain, start=1)
            write_row(sheet, at, outcome, self._plain, start=first_room + len(self._rooms))
            write_cell(sheet, at, 0, self._names[job], style)
            for visit in sorted(visits, key=lambda visit: visit.room):
                write_cell(sheet, at, first_room + visit.room, self._when(visit), style)
            for wish in self._waiting.of_job.get(job, ()):
                column = first_room + self._timetable.rooms.of_machine(wish.machine)[0]
                write_cell(sheet, at, column, tr("waiting list"), self._pause)

    def add_waiting_list(self) -> None:
        """Add the sheet of the wishes that are not met, if there are any, machine by machine."""
        if not self._waiting.all:
            return
        machines = self._timetable.instance.machine_names
        headings = [tr("Machine"), tr("Job"), tr("Rank")]
        widths = [width_for(machines), width_for(self._names), _TIME_WIDTH]
        sheet = add_table(self._book, tr("Waiting list"), headings, widths)
        for at, wish in enumerate(sorted(self._waiting.all, key=lambda wish: wish.machine), 1):
            write_row(sheet, at, [machines[wish.machine], self._names[wish.job], wish.rank], self._plain)
        write_cell(sheet, len(self._waiting.all) + 2, 0, sentences.wishes(self._timetable), None)

    def add_waves(self) -> None:
        """Add the sheet of a circuit: a row for each wave, with who begins at each station."""
        stations = self._timetable.instance.machine_names
        headings = [tr("Wave"), tr("Circuit"), self._scale.heading(), *stations]
        when_width = _DATES_WIDTH if self._scale.has_dates else _SPAN_WIDTH
        widths = [_TIME_WIDTH, _TIME_WIDTH, when_width] + [width_for(self._names)] * len(stations)
        sheet = add_table(self._book, tr("Waves"), headings, widths)
        for at, wave in enumerate(waves(self._placed), 1):
            own: list[Written] = [wave.number, wave.copy, self._scale.shown_span(wave.first, wave.last)]
            write_row(sheet, at, own, self._heading)
            write_row(sheet, at, [None] * len(stations), self._plain, start=len(own))
            for job, station in wave.seats:
                write_cell(sheet, at, len(own) + station, self._names[job], self._job_styles[job])

    def _is_worth_boxing(self, rows: int) -> bool:
        """Do the empty cells get borders? Each costs as much as a visit, so a huge grid goes without."""
        return rows * len(self._rooms) - len(self._timetable.first) <= _MOST_EMPTY_BOXES

    def _columns_before_the_rooms(self) -> dict[str, list[Written]]:
        """Return the columns for the date and the wave: by heading, a cell for each job."""
        columns: dict[str, list[Written]] = {}
        if self._scale.nights():
            finishes = self._placed.finishes.tolist()
            columns[tr("Date")] = [self._scale.shown_date(last) if last else None for last in finishes]
            for job in self._unplaced:
                columns[tr("Date")][job] = tr("No place")
        if self._timetable.instance.circuit:
            stations = self._timetable.instance.machine_names
            seats = seats_of(waves(self._placed))
            own = [seats.get(job) for job in range(len(self._names))]
            columns[tr("Wave")] = [seat.wave.number if seat else None for seat in own]
            columns[tr("Starts at")] = [stations[seat.machine] if seat else None for seat in own]
        return columns

    def _outcomes(self) -> Iterator[list[Written]]:
        """Yield when each job is done, when it is due, and how late. One with no times is never done."""
        unplaced = set(self._unplaced)
        finishes = self._timetable.finishes.tolist()
        for job, deadline in enumerate(self._timetable.instance.deadlines.tolist()):
            if job in unplaced or not finishes[job]:
                yield [None, self._end(deadline), None]
            else:
                yield [self._end(finishes[job]), self._end(deadline), self._delay(job)]

    def _delay_heading(self) -> str:
        if self._is_calendar:
            return tr("Working days late")
        return tr("Minutes late") if self._scale.has_minutes else tr("Slots late")

    def _styles_of_jobs(self, colours: Colouring) -> list[Style]:
        fills = [{**BOXED, "bg_color": colour, "font_color": TEXT_ON_JOB} for colour in colours.palette]
        on_time = [self._book.add_format(fill) for fill in fills]
        late = [self._book.add_format(fill | _LATE) for fill in fills]
        return [
            late[colour] if tardiness else on_time[colour]
            for colour, tardiness in zip(
                (colours.numbers % len(fills)).tolist(), self._tardiness, strict=True
            )
        ]

    def _write_host(self, sheet: Worksheet, top: int, column: int, cells: list[grid.Cell]) -> None:
        """Write a host's column. A long visit, or a closure among long visits, is one merged cell."""
        for cell, run in groupby(cells):
            rows = range(top, top + len(list(run)))
            top = rows.stop
            if cell == grid.FREE and not self._boxes_free_rooms:
                continue
            text, style = self._cell(cell)
            if self._has_lengths and cell != grid.FREE and len(rows) > 1:
                sheet.merge_range(rows[0], column, rows[-1], column, "", style)
                rows = rows[:1]
            for row in rows:
                write_cell(sheet, row, column, text, style)

    def _cell(self, cell: grid.Cell) -> tuple[Written, Style]:
        jobs = grid.jobs_in(cell)
        if not jobs:
            return grid.word_for(cell) or None, self._pause
        if len(jobs) == 1:
            return self._labels[jobs[0]], self._job_styles[jobs[0]]
        names = [phrases.short(self._labels[job]) for job in jobs]
        count = nouns.jobs(self._timetable.instance, len(jobs))
        return f"{count}: {phrases.listed(names, most=_MOST_NAMES_IN_A_CELL)}", self._crowd

    def _when(self, visit: Visit) -> Written:
        """Return a visit's cell: its beginning or, where visits differ in length, its span."""
        if self._has_lengths and (self._scale.has_times or visit.first < visit.last):
            return days.span_in_day(self._scale, visit.first, visit.last)
        return self._scale.shown_time(visit.first) if self._scale.has_times else visit.first

    def _delay(self, job: int) -> Written:
        if not self._tardiness[job]:
            return None
        due = due_as_given(self._timetable.instance, job)
        return self._scale.overrun(int(self._timetable.finishes[job]), due)

    def _span(self, line: grid.GridLine) -> Written:
        if line.first == line.last and not self._scale.has_times:
            return line.first  # A spreadsheet program flags a number that is written as text.
        return days.span_in_day(self._scale, line.first, line.last)

    def _end(self, slot: int) -> Written:
        if slot == NO_DEADLINE:
            return None
        return self._scale.shown_end(slot) if self._scale.has_times else slot


def _between_breaks(lines: Iterable[grid.GridLine]) -> list[list[grid.GridLine]]:
    parts: list[list[grid.GridLine]] = []
    for line in lines:
        if line.break_before or not parts:
            parts.append([])
        parts[-1].append(line)
    return parts
