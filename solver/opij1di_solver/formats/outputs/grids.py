"""The sheets of a workbook that are for people, and are never read back: the plan by machine, and by job."""

from opij1di_solver.formats.fields import Written
from opij1di_solver.formats.outputs.book import (
    BOXED,
    HEADING,
    MUTED,
    Book,
    Page,
    Style,
    add_table,
    width_for,
    write_cell,
    write_row,
)
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr
from opij1di_solver.views import grid
from opij1di_solver.views.palette import JOB_COLOURS, TEXT_ON_JOB
from opij1di_solver.views.timetable import Timetable

_LATE = {"bold": True, "border": 2, "border_color": "#C0262D"}
_SPAN_WIDTH = 16
_TIME_WIDTH = 10


class Grids:
    """Adds the grids to a workbook. `colours` numbers each job's colour."""

    def __init__(self, book: Book, timetable: Timetable, colours: Ints) -> None:
        self._book = book
        self._timetable = timetable
        self._scale = timetable.instance.scale
        self._names = timetable.instance.jobs.names
        self._rooms = timetable.rooms.names
        self._tardiness: list[int] = timetable.tardiness.tolist()
        self._heading = book.add_format(HEADING)
        self._plain = book.add_format(BOXED)
        self._pause = book.add_format({**BOXED, **MUTED, "italic": True})
        self._job_styles = self._styles_of_jobs(colours)

    def add_by_machine(self) -> None:
        """Time runs down the sheet: it has far more rows than columns, and prints better so."""
        labels = [
            tr("{name} (late)", name=name) if late else name
            for name, late in zip(self._names, self._tardiness, strict=True)
        ]
        headings = [self._scale.heading(), *self._rooms]
        widths = [_SPAN_WIDTH] + [width_for(labels)] * len(self._rooms)
        page = add_table(self._book, tr("By machine"), headings, widths)
        at = 1
        for line in grid.lines(self._timetable):
            if line.break_before:
                write_row(page, at, [line.break_before] + [tr("break")] * len(self._rooms), self._pause)
                at += 1
            write_cell(page, at, 0, self._span(line), self._heading)
            self._write_rooms(page, at, line, labels)
            at += 1

    def add_by_job(self) -> None:
        """A row for each job, with the beginning of each of its visits under the room."""
        timetable = self._timetable
        headings = [tr("Job"), *self._rooms, tr("Done by"), tr("Deadline"), tr("Slots late")]
        widths = [width_for(self._names)] + [_TIME_WIDTH] * (len(headings) - 1)
        page = add_table(self._book, tr("By job"), headings, widths)
        finishes = timetable.finishes.tolist()
        deadlines = timetable.instance.deadlines.tolist()
        no_visits = [None] * len(self._rooms)
        for job, visits in enumerate(timetable.by_job()):
            at = job + 1
            style = self._job_styles[job]
            outcome = [self._end(finishes[job]), self._end(deadlines[job]), self._tardiness[job] or None]
            write_row(page, at, [*no_visits, *outcome], self._plain, start=1)
            write_cell(page, at, 0, self._names[job], style)
            for visit in sorted(visits, key=lambda visit: visit.room):
                write_cell(page, at, 1 + visit.room, self._scale.stored(visit.first), style)

    def _styles_of_jobs(self, colours: Ints) -> list[Style]:
        fills = [{**BOXED, "bg_color": colour, "font_color": TEXT_ON_JOB} for colour in JOB_COLOURS]
        on_time = [self._book.add_format(fill) for fill in fills]
        late = [self._book.add_format(fill | _LATE) for fill in fills]
        return [
            late[colour] if tardiness else on_time[colour]
            for colour, tardiness in zip((colours % len(fills)).tolist(), self._tardiness, strict=True)
        ]

    def _write_rooms(self, page: Page, at: int, line: grid.Line, labels: list[str]) -> None:
        for column, job in enumerate(line.jobs, 1):
            if job == grid.FREE:
                write_cell(page, at, column, None, self._pause)
            elif job == grid.CLOSED:
                write_cell(page, at, column, tr("closed"), self._pause)
            else:
                write_cell(page, at, column, labels[job], self._job_styles[job])

    def _span(self, line: grid.Line) -> Written:
        if line.first == line.last and not self._scale.has_times:
            return line.first  # A spreadsheet program flags a number that is written as text.
        return self._scale.shown_span(line.first, line.last)

    def _end(self, slot: int) -> Written:
        return None if slot == NO_DEADLINE else self._scale.stored_end(slot)
