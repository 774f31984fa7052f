"""The sheets of a workbook that are for people, and are never read back: the plan by machine, and by job."""

from collections.abc import Iterable
from itertools import groupby

from opij1di_solver.formats.fields import Written
from opij1di_solver.formats.outputs import stretches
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
from opij1di_solver.model.features import Feature
from opij1di_solver.model.instance import due_as_given
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr
from opij1di_solver.views import grid
from opij1di_solver.views.axis import SlotAxis
from opij1di_solver.views.palette import JOB_COLOURS, TEXT_ON_JOB
from opij1di_solver.views.timetable import Timetable, Visit

_LATE = {"bold": True, "border": 2, "border_color": "#C0262D"}
_SPAN_WIDTH = 16
_TIME_WIDTH = 10


def line_count(timetable: Timetable) -> int:
    """The rows of the grid by machine, but for its heading and its breaks."""
    if Feature.LENGTH in timetable.instance.features:
        return len(stretches.edges(timetable)) - 1
    return len(SlotAxis.around(timetable.first))


class Grids:
    """Adds the grids to a workbook. `colours` numbers each job's colour."""

    def __init__(self, book: Book, timetable: Timetable, colours: Ints) -> None:
        self._book = book
        self._timetable = timetable
        self._scale = timetable.instance.scale
        self._has_lengths = Feature.LENGTH in timetable.instance.features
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
        lines = stretches.lines(self._timetable) if self._has_lengths else grid.lines(self._timetable)
        at = 1
        for part in _between_breaks(lines):
            if part[0].break_before:
                write_row(page, at, [part[0].break_before] + [tr("break")] * len(self._rooms), self._pause)
                at += 1
            for row, line in enumerate(part, at):
                write_cell(page, row, 0, self._span(line), self._heading)
            for room in range(len(self._rooms)):
                self._write_room(page, at, 1 + room, [line.jobs[room] for line in part], labels)
            at += len(part)

    def add_by_job(self) -> None:
        """A row for each job, with the time of each of its visits under the room."""
        timetable = self._timetable
        delay = tr("Minutes late") if self._scale.has_times else tr("Slots late")
        headings = [tr("Job"), *self._rooms, tr("Done by"), tr("Deadline"), delay]
        time_width = _SPAN_WIDTH if self._has_lengths else _TIME_WIDTH
        widths = [width_for(self._names)] + [time_width] * (len(headings) - 1)
        page = add_table(self._book, tr("By job"), headings, widths)
        finishes = timetable.finishes.tolist()
        deadlines = timetable.instance.deadlines.tolist()
        no_visits = [None] * len(self._rooms)
        for job, visits in enumerate(timetable.by_job()):
            at = job + 1
            style = self._job_styles[job]
            outcome = [self._end(finishes[job]), self._end(deadlines[job]), self._delay(job)]
            write_row(page, at, [*no_visits, *outcome], self._plain, start=1)
            write_cell(page, at, 0, self._names[job], style)
            for visit in sorted(visits, key=lambda visit: visit.room):
                write_cell(page, at, 1 + visit.room, self._when(visit), style)

    def _styles_of_jobs(self, colours: Ints) -> list[Style]:
        fills = [{**BOXED, "bg_color": colour, "font_color": TEXT_ON_JOB} for colour in JOB_COLOURS]
        on_time = [self._book.add_format(fill) for fill in fills]
        late = [self._book.add_format(fill | _LATE) for fill in fills]
        return [
            late[colour] if tardiness else on_time[colour]
            for colour, tardiness in zip((colours % len(fills)).tolist(), self._tardiness, strict=True)
        ]

    def _write_room(self, page: Page, top: int, column: int, jobs: list[int], labels: list[str]) -> None:
        """A visit, or a closure among long visits, is one cell, however many rows it takes."""
        for job, run in groupby(jobs):
            rows = range(top, top + len(list(run)))
            top = rows.stop
            text, style = self._cell(job, labels)
            if self._has_lengths and job != grid.FREE and len(rows) > 1:
                page.merge_range(rows[0], column, rows[-1], column, "", style)
                rows = rows[:1]
            for row in rows:
                write_cell(page, row, column, text, style)

    def _cell(self, job: int, labels: list[str]) -> tuple[Written, Style]:
        if job == grid.FREE:
            return None, self._pause
        if job == grid.CLOSED:
            return tr("closed"), self._pause
        return labels[job], self._job_styles[job]

    def _when(self, visit: Visit) -> Written:
        """Its beginning says all, unless visits differ in length."""
        if self._has_lengths and (self._scale.has_times or visit.first < visit.last):
            return self._scale.shown_span(visit.first, visit.last)
        return self._scale.stored(visit.first)

    def _delay(self, job: int) -> Written:
        if not self._tardiness[job]:
            return None
        due = due_as_given(self._timetable.instance, job)
        return self._scale.overrun(int(self._timetable.finishes[job]), due)

    def _span(self, line: grid.Line) -> Written:
        if line.first == line.last and not self._scale.has_times:
            return line.first  # A spreadsheet program flags a number that is written as text.
        return self._scale.shown_span(line.first, line.last)

    def _end(self, slot: int) -> Written:
        return None if slot == NO_DEADLINE else self._scale.stored_end(slot)


def _between_breaks(lines: Iterable[grid.Line]) -> list[list[grid.Line]]:
    parts: list[list[grid.Line]] = []
    for line in lines:
        if line.break_before or not parts:
            parts.append([])
        parts[-1].append(line)
    return parts
