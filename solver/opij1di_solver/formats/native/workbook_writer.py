"""A workbook: the plan's grids, and the jobs and settings from which it opens again."""

import datetime
import io
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from opij1di_solver import limits
from opij1di_solver.analysis.changes import as_saved
from opij1di_solver.analysis.grid import line_count
from opij1di_solver.analysis.palette import colouring
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.formats.codecs import (
    IDENTITY_FIELDS,
    ONE_CELL_FIELDS,
    PER_MACHINE_FIELDS,
    Written,
    codec_of,
    has_a_column,
    written_column,
)
from opij1di_solver.formats.native import workbook_layout as words
from opij1di_solver.formats.native.workbook_settings import settings_rows
from opij1di_solver.formats.outputs.book import MUTED, Book, add_table, width_for, write_cell, write_row
from opij1di_solver.formats.outputs.grids import Grids
from opij1di_solver.formats.outputs.report_sheet import add_report
from opij1di_solver.formats.sheets.sheet import MOST_COLUMNS, MOST_ROWS
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.rules.rule import Field
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr, worded
from opij1di_solver.text.printable import printable
from opij1di_solver.text.wording import TEXTBOOK
from opij1di_solver.values import Ints

MOST_CELLS_FOR_VISITS = 5_000_000
_SHEETS_WITH_THE_PLAN = 3
_CREATED = datetime.datetime(2000, 1, 1)
"""A fixed date, so that one plan always gives the same bytes."""
_SETTINGS_COLUMNS = 4
_SETTINGS_WIDTH = 26

_Columns = dict[str, dict[int, Written]]
"""Columns of the Jobs sheet, by heading. Each has its filled cells, by job."""


@worded(TEXTBOOK)  # Other programs go by the names of its sheets and columns.
def workbook(instance: Instance, colours: Ints | None = None) -> bytes:
    """Return the bytes of the workbook. `colours` numbers each job's colour; by default its row does."""
    import xlsxwriter

    limits.check_operations(len(instance.jobs), len(instance.machines))
    _check_filled_cells(instance)
    timetable = None if instance.schedule is None else Timetable(instance, instance.schedule)
    columns = _job_columns(instance)
    _check_size(instance, timetable, len(columns))
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": printable(instance.title or ""), "created": _CREATED})
        if timetable is not None:
            grids = Grids(book, timetable, colouring(instance, colours))
            grids.add_by_machine()
            grids.add_by_job()
            grids.add_waiting_list()
            if instance.circuit:
                grids.add_waves()
        _add_jobs(book, columns)
        _add_settings(book, instance)
        if timetable is not None:  # It comes last, for programs that go by the sheets' positions.
            add_report(book, timetable)
    return content.getvalue()


def _check_filled_cells(instance: Instance) -> None:
    """Refuse too many filled cells. They take the time, and can be counted before anything is made."""
    jobs = instance.jobs
    planned, issued = (
        0 if plan is None else int(np.count_nonzero(plan.slots))
        for plan in (instance.schedule, instance.issued)
    )
    ticks = sum(len(names or ()) for names in jobs.given(VISITS).values())
    if _SHEETS_WITH_THE_PLAN * planned + issued + ticks > MOST_CELLS_FOR_VISITS:
        raise InputError(
            tr(
                "the plan is too large for a workbook, in which visits may fill {cells} cells; "
                "save it as .csv or .json",
                cells=number(MOST_CELLS_FOR_VISITS),
            )
        )


def _check_size(instance: Instance, timetable: Timetable | None, columns: int) -> None:
    jobs = len(instance.jobs)
    rooms = sum(instance.compiled.copies)
    lines = 0 if timetable is None else line_count(timetable)
    cells = 2 * jobs * columns + lines * rooms  # The grid by job is about as large as the Jobs sheet.
    if max(jobs, lines) >= MOST_ROWS or max(columns, rooms) >= MOST_COLUMNS or cells > limits.MAX_CELLS:
        raise InputError(
            tr(
                "the plan is too large for a workbook, which has at most {rows} rows, {columns} columns "
                "and {cells} cells; save it as .csv or .json",
                rows=number(MOST_ROWS),
                columns=number(MOST_COLUMNS),
                cells=number(limits.MAX_CELLS),
            )
        )


def _add_jobs(book: Book, columns: _Columns) -> None:
    widths = [
        width_for([heading, *(cell for cell in cells.values() if isinstance(cell, str))])
        for heading, cells in columns.items()
    ]
    page = add_table(book, words.JOBS, list(columns), widths)
    as_text = book.add_format({"num_format": "@"})  # So that a name such as 007, typed in later, stays 007.
    given = book.add_format({"align": "center"})
    derived = book.add_format({"align": "center", **MUTED})
    for column, (heading, cells) in enumerate(columns.items()):
        if column == 0:
            style = as_text
        elif heading.startswith((words.SLOT_PREFIX, words.ISSUED_PREFIX)):
            style = derived
        else:
            style = given
        page.set_column(column, column, widths[column], style)
        for row, cell in cells.items():
            write_cell(page, row + 1, column, cell, style)


def _add_settings(book: Book, instance: Instance) -> None:
    page = book.add_worksheet(words.SETTINGS)
    page.set_column(0, _SETTINGS_COLUMNS - 1, _SETTINGS_WIDTH)
    left = book.add_format({"align": "left"})
    for line, values in enumerate(settings_rows(instance)):
        write_row(page, line, values, left)


def _job_columns(instance: Instance) -> _Columns:
    """Return the columns of the Jobs sheet. A rule that no job has gets none."""
    jobs = instance.jobs
    columns = _field_columns(ONE_CELL_FIELDS, jobs)
    for field in filter(jobs.has, PER_MACHINE_FIELDS):
        columns |= _machine_columns(field, jobs, instance.machine_names)
    columns |= _visit_columns(jobs, instance.machine_names)
    columns |= _field_columns(IDENTITY_FIELDS, jobs)
    for key in jobs.info_keys:
        columns[words.info_heading(key)] = _filled(info.get(key) for info in jobs.infos)
    columns |= _plan_columns(instance, words.SLOT_PREFIX, instance.schedule)
    columns |= _plan_columns(instance, words.ISSUED_PREFIX, instance.issued)
    return columns


def _field_columns(fields: Iterable[Field[Any]], jobs: JobList) -> _Columns:
    written = (field for field in fields if has_a_column(field, jobs))
    return {field.heading: _filled(written_column(field, jobs)) for field in written}


def _filled(cells: Iterable[Written]) -> dict[int, Written]:
    return {row: cell for row, cell in enumerate(cells) if cell is not None}


def _by_machine(prefix: str, machines: Iterable[str], of_jobs: Iterable[Mapping[str, Written]]) -> _Columns:
    """Return a column for each machine, from each job's own cells."""
    columns: _Columns = {prefix + machine: {} for machine in machines}
    for row, cells in enumerate(of_jobs):
        for machine, cell in cells.items():
            columns[prefix + machine][row] = cell
    return columns


def _machine_columns(field: Field[Any], jobs: JobList, machines: tuple[str, ...]) -> _Columns:
    of_jobs = (_each_written(jobs.value(field, row), codec_of(field.kind).write) for row in range(len(jobs)))
    return {
        heading: cells for heading, cells in _by_machine(field.heading, machines, of_jobs).items() if cells
    }


def _visit_columns(jobs: JobList, machines: tuple[str, ...]) -> _Columns:
    """Return a column of ticks for each machine. A job that visits them all has no tick at all."""
    if not jobs.has(VISITS):
        return {}
    visits = jobs.given(VISITS)
    ticks = (dict.fromkeys(visits.get(row) or (), "x") for row in range(len(jobs)))
    return _by_machine(words.VISITS_PREFIX, machines, ticks)


def _plan_columns(instance: Instance, prefix: str, schedule: Schedule | None) -> _Columns:
    if schedule is None:
        return {}
    plan = as_saved(instance, schedule).to_dict()
    of_jobs = (_each_written(plan.get(job, {}), words.operation_text) for job in instance.jobs.names)
    return _by_machine(prefix, schedule.machines, of_jobs)


def _each_written(values: Mapping[str, Any], write: Callable[[Any], Written]) -> dict[str, Written]:
    return {machine: write(value) for machine, value in values.items()}
