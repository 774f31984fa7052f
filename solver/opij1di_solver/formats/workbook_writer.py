"""A workbook: a grid by machine, a grid by job, and the jobs and settings from which it opens again."""

import datetime
import io
from collections.abc import Sequence
from typing import Any

import numpy as np

from opij1di_solver import limits
from opij1di_solver.errors import InputError
from opij1di_solver.formats import workbook_layout as words
from opij1di_solver.formats.json_writer import VERSION
from opij1di_solver.model.axis import SlotAxis
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints
from opij1di_solver.palette import JOB_COLOURS, TEXT_ON_JOB
from opij1di_solver.wording import quoted

_ROWS, _COLUMNS, _CELL_LENGTH = 1_048_576, 16_384, 32_767
_GRID = {"border": 1, "border_color": "#B8BEC8", "valign": "vcenter", "align": "center"}


def workbook(instance: Instance, colours: Ints | None = None) -> bytes:
    """`colours` numbers each job's colour; by default its row does."""
    import xlsxwriter

    jobs, m = instance.jobs, len(instance.machines)
    slots = (
        instance.schedule.arranged(jobs.names, instance.machine_names).slots if instance.schedule else None
    )
    axis = SlotAxis.around(np.zeros(0, np.int64) if slots is None else slots)
    width = 3 + len(jobs.info_keys) + m
    if (
        max(len(jobs), len(axis)) >= _ROWS
        or width > _COLUMNS
        or len(jobs) * (width + 2 * m) > limits.MAX_CELLS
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
        if slots is not None:
            writer.by_machine(slots, axis)
            writer.by_job(slots)
        writer.jobs(slots)
        writer.settings()
    return content.getvalue()


class _Writer:
    def __init__(self, book: Any, instance: Instance, colours: Ints) -> None:
        self._book, self._instance = book, instance
        self._colours = (colours % len(JOB_COLOURS)).tolist()
        self._heading = book.add_format({**_GRID, "bold": True, "bg_color": "#EEF1F5"})
        self._plain = book.add_format(_GRID)
        self._text = book.add_format({"num_format": "@"})
        self._derived = book.add_format({"font_color": "#667085", "align": "center"})
        self._pause = book.add_format({**_GRID, "italic": True, "font_color": "#667085"})
        fills = [{**_GRID, "bg_color": colour, "font_color": TEXT_ON_JOB} for colour in JOB_COLOURS]
        self._on_time = [book.add_format(fill) for fill in fills]
        self._late = [
            book.add_format({**fill, "bold": True, "border": 2, "border_color": "#C0262D"}) for fill in fills
        ]

    def by_machine(self, slots: Ints, axis: SlotAxis) -> None:
        """Time runs down the sheet: it has far more rows than columns, and prints better so."""
        instance, clock = self._instance, self._instance.clock
        names, machines = instance.jobs.names, instance.machine_names
        late = (slots.max(axis=1) > instance.deadlines).tolist()
        labels = [f"{name} (late)" if is_late else name for name, is_late in zip(names, late, strict=True)]
        widths = [_width([machine, *labels]) for machine in machines[:1]] * len(machines)
        sheet = self._sheet("By machine", ["Time" if clock else "Slot", *machines], [16, *widths])
        grid = np.full((len(axis), len(machines)), -1)
        rows, columns = np.nonzero(slots)
        grid[axis.columns(slots[rows, columns]), columns] = rows
        after_break, line = set(clock.slots_after_breaks if clock else ()), 0
        for column, jobs in enumerate(grid.tolist()):
            first, last = axis.span(column)
            if clock and first in after_break:
                line += 1
                self._row(
                    sheet,
                    line,
                    [f"{clock.end_text(first - 1)}–{clock.start_text(first)}", *["break"] * len(machines)],
                    self._pause,
                )
            line += 1
            when = (
                f"{clock.start_text(first)}–{clock.end_text(last)}"
                if clock
                else first
                if first == last
                else f"{first}–{last}"
            )
            self._row(sheet, line, [when], self._heading)
            for machine, job in enumerate(jobs, 1):
                if job < 0:
                    sheet.write_blank(line, machine, None, self._plain)
                else:
                    self._row(sheet, line, [labels[job]], self._fill(job, late[job]), machine)

    def by_job(self, slots: Ints) -> None:
        instance, clock = self._instance, self._instance.clock
        headings = ["Job", *instance.machine_names, "Done by", "Deadline", "Slots late"]
        sheet = self._sheet("By job", headings, [_width(instance.jobs.names), *[12] * (len(headings) - 1)])
        for job, (own, deadline) in enumerate(zip(slots.tolist(), instance.deadlines.tolist(), strict=True)):
            finish = max(own)
            visits = [(clock.start_text(slot) if clock else slot) if slot else None for slot in own]
            ends = [
                None if slot == NO_DEADLINE else clock.end_text(slot) if clock else slot
                for slot in (finish, deadline)
            ]
            self._row(sheet, job + 1, [instance.jobs.names[job], *visits], self._fill(job, finish > deadline))
            self._row(sheet, job + 1, [*ends, max(0, finish - deadline) or None], self._plain, len(own) + 1)

    def jobs(self, slots: Ints | None) -> None:
        jobs, keys = self._instance.jobs, self._instance.jobs.info_keys
        planned = [] if slots is None else [words.SLOT_PREFIX + name for name in self._instance.machine_names]
        headings = [words.NAME, words.DEADLINE, words.WEIGHT, *map(words.info_heading, keys), *planned]
        widths = [
            _width(jobs.names),
            12,
            10,
            *(_width([info.get(key, "") for info in jobs.infos]) for key in keys),
        ]
        sheet = self._sheet(words.JOBS, headings, widths + [12] * len(planned))
        sheet.set_column(0, 0, widths[0], self._text)  # So that 007, typed in later, stays 007.
        for job, (name, deadline, weight) in enumerate(
            zip(jobs.names, jobs.given_deadlines(), jobs.weights.tolist(), strict=True)
        ):
            self._row(sheet, job + 1, [name, deadline, weight, *map(jobs.infos[job].get, keys)])
            if slots is not None:
                self._row(
                    sheet,
                    job + 1,
                    [slot or None for slot in slots[job].tolist()],
                    self._derived,
                    3 + len(keys),
                )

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


def _width(texts: Sequence[str]) -> int:
    return min(60, max(8, max(map(len, texts), default=0) * 9 // 8 + 3))
