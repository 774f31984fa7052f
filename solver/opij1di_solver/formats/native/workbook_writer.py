"""A workbook: a grid by machine, a grid by job, and the jobs and settings from which it opens again."""

import datetime
import io
from collections.abc import Sequence
from typing import Any

import numpy as np

from opij1di_solver import limits
from opij1di_solver.formats.lists.rule_columns import periods_text
from opij1di_solver.formats.native import workbook_layout as words
from opij1di_solver.formats.native.json_writer import VERSION
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.values import Ints
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.phrases import quoted
from opij1di_solver.views import grid as timetable
from opij1di_solver.views.axis import SlotAxis
from opij1di_solver.views.palette import JOB_COLOURS, TEXT_ON_JOB
from opij1di_solver.views.rooms import Rooms
from opij1di_solver.views.timetable import Timetable

_ROWS, _COLUMNS, _CELL_LENGTH = 1_048_576, 16_384, 32_767
_WIDEST_PAGE = 170
_GRID = {"border": 1, "border_color": "#B8BEC8", "valign": "vcenter", "align": "center"}


def workbook(instance: Instance, colours: Ints | None = None) -> bytes:
    """`colours` numbers each job's colour; by default its row does."""
    import xlsxwriter

    jobs = instance.jobs
    schedule = instance.schedule and instance.schedule.arranged(jobs.names, instance.machine_names)
    limits.check_operations(len(jobs), len(instance.machines))
    columns, rooms = _job_columns(instance), sum(instance.day.copies)
    lines = 0 if schedule is None else len(SlotAxis.around(schedule.slots))
    if (
        max(len(jobs), lines) >= _ROWS
        or max(len(columns), rooms) >= _COLUMNS
        or 2 * len(jobs) * len(columns) + lines * rooms > limits.MAX_CELLS
    ):
        raise InputError(
            f"the plan is too large for a workbook, which has at most {_ROWS:,} rows, {_COLUMNS:,} columns "
            f"and {limits.MAX_CELLS:,} cells; save it as .csv or .json"
        )
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # A fixed date, so that one plan always gives the same bytes.
        book.set_properties({"title": instance.title or "", "created": datetime.datetime(2000, 1, 1)})
        writer = _Writer(book, instance, np.arange(len(jobs)) if colours is None else colours)
        if schedule is not None:
            writer.by_machine(schedule)
            writer.by_job(schedule)
        writer.jobs(columns)
        writer.settings()
    return content.getvalue()


class _Writer:
    def __init__(self, book: Any, instance: Instance, colours: Ints) -> None:
        self._book, self._instance = book, instance
        self._colours = (colours % len(JOB_COLOURS)).tolist()
        self._heading = book.add_format({**_GRID, "bold": True, "bg_color": "#EEF1F5"})
        self._plain = book.add_format(_GRID)
        self._text = book.add_format({"num_format": "@"})
        self._centred = book.add_format({"align": "center"})
        self._derived = book.add_format({"font_color": "#667085", "align": "center"})
        self._pause = book.add_format({**_GRID, "italic": True, "font_color": "#667085"})
        fills = [{**_GRID, "bg_color": colour, "font_color": TEXT_ON_JOB} for colour in JOB_COLOURS]
        self._on_time = [book.add_format(fill) for fill in fills]
        self._late = [
            book.add_format({**fill, "bold": True, "border": 2, "border_color": "#C0262D"}) for fill in fills
        ]

    def by_machine(self, schedule: Schedule) -> None:
        """Time runs down the sheet: it has far more rows than columns, and prints better so."""
        instance, clock, rooms = self._instance, self._instance.clock, Rooms(self._instance).names
        late = (schedule.slots.max(axis=1) > instance.deadlines).tolist()
        labels = [
            f"{name} (late)" if is_late else name
            for name, is_late in zip(instance.jobs.names, late, strict=True)
        ]
        sheet, at = (
            self._sheet(
                "By machine", ["Time" if clock else "Slot", *rooms], [16, *[_width(labels)] * len(rooms)]
            ),
            0,
        )
        for first, last, jobs, break_before in timetable.lines(Timetable(instance, schedule)):
            if break_before:
                self._row(sheet, at := at + 1, [break_before, *["break"] * len(rooms)], self._pause)
            slots = first if first == last else f"{first}–{last}"
            self._row(
                sheet,
                at := at + 1,
                [f"{clock.start_text(first)}–{clock.end_text(last)}" if clock else slots],
                self._heading,
            )
            for column, job in enumerate(jobs, 1):
                if job < 0:
                    self._row(sheet, at, ["closed" if job == timetable.CLOSED else None], self._pause, column)
                else:
                    self._row(sheet, at, [labels[job]], self._fill(job, late[job]), column)

    def by_job(self, schedule: Schedule) -> None:
        instance, clock, rooms = self._instance, self._instance.clock, Rooms(self._instance)
        headings, room_of = ["Job", *rooms.names, "Done by", "Deadline", "Slots late"], rooms.of(schedule)
        sheet = self._sheet("By job", headings, [_width(instance.jobs.names), *[10] * (len(headings) - 1)])
        for job, (own, deadline) in enumerate(
            zip(schedule.slots.tolist(), instance.deadlines.tolist(), strict=True)
        ):
            finish, fill = max(own), self._fill(job, max(own) > deadline)
            ends = [
                None if slot == NO_DEADLINE else clock.end_text(slot) if clock else slot
                for slot in (finish, deadline)
            ]
            self._row(
                sheet,
                job + 1,
                [*[None] * len(rooms.names), *ends, max(0, finish - deadline) or None],
                self._plain,
                1,
            )
            self._row(sheet, job + 1, [instance.jobs.names[job]], fill)
            for slot, room in zip(own, room_of[job].tolist(), strict=True):
                if slot:
                    self._row(sheet, job + 1, [clock.start_text(slot) if clock else slot], fill, room + 1)

    def jobs(self, columns: dict[str, list[Any]]) -> None:
        widths = [_width([each for each in cells if isinstance(each, str)]) for cells in columns.values()]
        sheet = self._sheet(words.JOBS, list(columns), widths)
        sheet.set_column(0, 0, widths[0], self._text)  # So that 007, typed in later, stays 007.
        for column, (heading, cells) in enumerate(columns.items()):
            style = (
                self._derived
                if heading.startswith((words.SLOT_PREFIX, words.ISSUED_PREFIX))
                else self._centred
            )
            for row, cell in enumerate(cells, 1):
                self._row(sheet, row, [cell], style if column else None, column)

    def settings(self) -> None:
        instance = self._instance
        lines: list[Sequence[str | int | None]] = [
            (words.VERSION_KEY, VERSION),
            (words.TITLE, instance.title),
            (words.MINIMIZE, instance.settings.minimize),
            (words.PREFER, instance.settings.prefer),
            *(words.clock_rows(instance.clock) if instance.clock else ()),
            *(
                (words.MACHINE, each.name, *(text for pair in each.info.items() for text in pair))
                for each in instance.machines
            ),
            *((words.COPIES, each.name, each.copies) for each in instance.machines if each.copies > 1),
            *(
                (words.CLOSED, each.name, periods_text(each.closed))
                for each in instance.machines
                if each.closed
            ),
            *([] if instance.now == 1 else [(words.NOW, instance.now)]),
            *((words.INFO, *pair) for pair in instance.info.items()),
        ]
        sheet, left = self._book.add_worksheet(words.SETTINGS), self._book.add_format({"align": "left"})
        sheet.set_column(0, 3, 26)
        for line, values in enumerate(lines):
            self._row(sheet, line, values, left)

    def _fill(self, job: int, late: bool) -> Any:
        return (self._late if late else self._on_time)[self._colours[job]]

    def _sheet(self, name: str, headings: list[str], widths: list[int]) -> Any:
        sheet = self._book.add_worksheet(name)
        for column, (heading, width) in enumerate(zip(headings, widths, strict=True)):
            sheet.set_column(column, column, max(width, _width([heading])))
        self._row(sheet, 0, headings, self._heading)
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        sheet.repeat_columns(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1 + sum(widths) // _WIDEST_PAGE, 0)
        return sheet

    @staticmethod
    def _row(
        sheet: Any, line: int, values: Sequence[str | int | None], style: Any = None, start: int = 0
    ) -> None:
        """Text is always written as text: XlsxWriter's own `write` would make a formula of "=1+1"."""
        for column, value in enumerate(values, start):
            if value is None:
                sheet.write_blank(line, column, None, style)
            elif not isinstance(value, str):
                sheet.write_number(line, column, value, style)
            elif len(value) > _CELL_LENGTH:
                raise InputError(
                    f"{quoted(value)} is longer than the {_CELL_LENGTH:,} characters that a cell holds"
                )
            elif value.startswith("<r>") and value.endswith("</r>"):  # Markup, to XlsxWriter 3.2.
                sheet.write_rich_string(
                    line, column, value[0], value[1], value[2:], *([style] if style else [])
                )
            else:
                sheet.write_string(line, column, value, style)


def _job_columns(instance: Instance) -> dict[str, list[Any]]:
    """The Jobs sheet, by heading. A rule that no job has gets no column."""
    jobs, machines = instance.jobs, instance.machine_names
    columns: dict[str, list[Any]] = {
        words.NAME: list(jobs.names),
        words.DEADLINE: jobs.given_deadlines(),
        words.WEIGHT: jobs.weights.tolist(),
    }
    if jobs.ruled:
        rules: dict[str, list[Any]] = {
            words.ARRIVAL: [None if each.arrival == 1 else each.arrival for each in jobs.rules],
            words.AWAY: [periods_text(each.away) or None for each in jobs.rules],
            words.GROUP: [each.group for each in jobs.rules],
            **{words.PIN_PREFIX + on: [each.pins.get(on) for each in jobs.rules] for on in machines},
        }
        columns |= {heading: cells for heading, cells in rules.items() if any(cells)}
        if any(each.visits for each in jobs.rules):
            columns |= {
                words.VISITS_PREFIX + on: ["x" if on in (each.visits or ()) else None for each in jobs.rules]
                for on in machines
            }
    columns |= {words.info_heading(key): [info.get(key) for info in jobs.infos] for key in jobs.info_keys}
    for prefix, schedule in ((words.SLOT_PREFIX, instance.schedule), (words.ISSUED_PREFIX, instance.issued)):
        if schedule is not None:
            plan = schedule.to_dict()
            columns |= {
                prefix + on: [words.operation_text(plan.get(job, {}).get(on)) for job in jobs.names]
                for on in schedule.machines
            }
    return columns


def _width(texts: Sequence[str]) -> int:
    return min(60, max(8, max(map(len, texts), default=0) * 9 // 8 + 3))
