"""A workbook that Opij1di wrote, perhaps edited since. Only its Jobs and Settings sheets count."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from opij1di_solver.analysis.changes import as_opened
from opij1di_solver.formats.codecs import (
    IDENTITY_FIELDS,
    ONE_CELL_FIELDS,
    PER_MACHINE_FIELDS,
    Context,
    codec_of,
)
from opij1di_solver.formats.lists.columns.finding import find_layout
from opij1di_solver.formats.lists.people.job_table import read_jobs
from opij1di_solver.formats.lists.roles import AVOIDS, FREE, IGNORE, INFO
from opij1di_solver.formats.lists.table.faults import Faults
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.native import workbook_layout as words
from opij1di_solver.formats.native.workbook_settings import read_settings
from opij1di_solver.formats.reading import Reading, reading_of
from opij1di_solver.formats.sheets.cells import as_exact_text, as_tick
from opij1di_solver.formats.sheets.sheet import Cell, Row, Sheet
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import DEADLINE, EMAIL, ID, NAME, JobList
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.rules.days import DAYS
from opij1di_solver.rules.kinds import Kind
from opij1di_solver.rules.rule import Field
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import quoted
from opij1di_solver.values import Notes

_ROWS_LOOKED_AT = 20  # Somebody may have put rows of their own on top.

_ByMachine = list[dict[str, Any]]
"""For each job, its cells that are not blank, under their machines' names."""


def settings_sheet(sheets: list[Sheet]) -> Sheet | None:
    """Return the sheet that marks a workbook as Opij1di's own, even if it has been renamed."""
    likeliest_first = sorted(sheets, key=lambda sheet: sheet.name != words.SETTINGS)
    for sheet in likeliest_first:
        if any(words.VERSION_KEY in row.cells.values() for row in sheet.rows[:_ROWS_LOOKED_AT]):
            return sheet
    return None


def read_workbook(sheets: list[Sheet], settings: Sheet, options: TimeOptions) -> Reading:
    """Read the instance. `options` is for a workbook that does not say how time is told."""
    with located(settings.place):
        jobless, version = read_settings(settings, options)
    sheet = next((sheet for sheet in sheets if sheet.name == words.JOBS and sheet.rows), None)
    if sheet is None:
        raise InputError(tr("the sheet {name} is missing or empty", name=quoted(words.JOBS)))
    with located(sheet.place):
        return _with_jobs(jobless, sheet, version)


def _with_jobs(jobless: Instance, sheet: Sheet, version: int) -> Reading:
    """Add the Jobs sheet. The list reader takes the one-cell fields and the notes, and this the rest."""
    ours = words.Headings.of(version)
    layout, headings = _layout(sheet, ours)
    notes = _too_new_columns(headings, version, jobless)
    options = TimeOptions(jobless.clock, jobless.calendar)
    table = read_jobs(sheet, layout, options, notes, saved_plan=True)
    context = options.context(exact=True)
    faults = Faults(sheet, layout)

    def by_machine(prefix: str, read: Callable[[Cell], Any]) -> _ByMachine:
        return _by_machine(prefix, read, headings, table.rows, faults)

    def own_column(field: Field[Any]) -> list[Any]:
        found = (column for column, heading in headings.items() if ours.fields.get(heading) is field)
        return faults.column(table.rows, next(found, None), partial(_read_with, field.kind, context))

    ids = tuple(each or None for each in own_column(ID))
    emails = tuple(each or () for each in own_column(EMAIL))
    ticks = by_machine(words.VISITS_PREFIX, as_tick)
    rules = per_machine_rules(ours.per_machine, headings, table.rows, faults, context)
    for job, ticked in enumerate(ticks):
        if ticked:
            rules[job][VISITS.name] = list(ticked)
    planned = by_machine(words.SLOT_PREFIX, words.as_operation)
    issued = by_machine(words.ISSUED_PREFIX, words.as_operation)
    faults.raise_any()

    jobs = without_info_prefixes(table.jobs).with_rules(rules)
    jobs = replace(jobs, ids=ids, emails=emails)
    plans = {"schedule": planned, "issued": issued}
    schedules: dict[str, Any] = {key: _schedule(jobs, jobless, visits) for key, visits in plans.items()}
    instance = replace(jobless, jobs=jobs, **schedules)
    return reading_of(as_opened(instance), notes)


def per_machine_rules(
    fields: Sequence[Field[Any]],
    headings: Mapping[int, str],
    rows: list[Row],
    faults: Faults,
    context: Context,
) -> dict[int, dict[str, Any]]:
    """Read the fields that have a column for each machine, as `JobList.with_rules` takes them."""
    rules: dict[int, dict[str, Any]] = defaultdict(dict)
    for field in fields:
        read = partial(_read_with, field.kind, context)
        for job, entries in enumerate(_by_machine(field.heading, read, headings, rows, faults)):
            if entries:
                rules[job][field.name] = entries
    return rules


def _by_machine(
    prefix: str, read: Callable[[Cell], Any], headings: Mapping[int, str], rows: list[Row], faults: Faults
) -> _ByMachine:
    columns = {
        heading.removeprefix(prefix): faults.column(rows, column, read)
        for column, heading in headings.items()
        if heading.startswith(prefix)
    }
    return [
        {machine: values[job] for machine, values in columns.items() if values[job]}
        for job in range(len(rows))
    ]


def _read_with(kind: Kind[Any], context: Context, cell: Cell) -> Any:
    return codec_of(kind).read(cell, context)


def _too_new_columns(headings: dict[int, str], version: int, jobless: Instance) -> list[str]:
    """Return a note on each column that stays a note, though whoever added it may have meant a rule."""
    since = {
        field.heading + machine: field.since
        for field in PER_MACHINE_FIELDS
        for machine in jobless.machine_names
    }
    since |= {field.heading: field.since for field in ONE_CELL_FIELDS if field.since > DAYS.since}
    if jobless.scale.days:
        since[DAYS.heading] = DAYS.since
    return [
        tr(
            "the column {heading} is kept as a note; "
            "to make it count, set the workbook's version to {version} on the Settings sheet",
            heading=quoted(heading),
            version=since[heading],
        )
        for heading in headings.values()
        if since.get(heading, version) > version
    ]


def without_info_prefixes(jobs: JobList) -> JobList:
    infos = tuple(
        Notes({key.removeprefix(words.INFO_PREFIX): text for key, text in info.items()})
        for info in jobs.infos
    )
    return replace(jobs, infos=infos)


def _schedule(jobs: JobList, jobless: Instance, operations: _ByMachine) -> Schedule | None:
    if not any(operations):
        return None
    schedule = Schedule.from_dict(dict(zip(jobs.names, operations, strict=True)))
    return schedule.for_machines(jobless.machine_names)


def _layout(sheet: Sheet, ours: words.Headings) -> tuple[ListLayout, dict[int, str]]:
    """Return a layout that ignores the columns for each machine, and every column's heading."""
    header = _own_header(sheet)
    # If the headings have been changed, they are guessed at like anybody else's.
    layout = find_layout(sheet) if header is None else ListLayout(header + 1, has_header=True, meanings={})
    headings = {
        column: as_exact_text(cell) for column, cell in sheet.rows[layout.first_row - 1].cells.items()
    }
    _check_no_twins(headings, ours)
    meanings = {}
    for column in sorted(sheet.columns):
        heading = headings.get(column, "")
        if ours.is_of_a_machine(heading) or ours.fields.get(heading) in IDENTITY_FIELDS:
            meanings[column] = IGNORE
        elif header is None and layout.meanings[column] not in (DAYS.name, FREE, AVOIDS):
            meanings[column] = layout.meanings[column]
        elif heading in ours.fields:
            meanings[column] = ours.fields[heading].name
        else:
            meanings[column] = INFO
    return replace(layout, meanings=meanings), headings


def _own_header(sheet: Sheet) -> int | None:
    for index, row in enumerate(sheet.rows[:_ROWS_LOOKED_AT]):
        if {NAME.heading, DEADLINE.heading} <= set(row.cells.values()):
            return index
    return None


def _check_no_twins(headings: dict[int, str], ours: words.Headings) -> None:
    for heading, count in Counter(headings.values()).items():
        is_ours = heading in ours.fields or ours.is_of_a_machine(heading)
        if is_ours and count > 1:
            raise InputError(
                trn(
                    "{n} column is headed {heading}; rename all but one",
                    "{n} columns are headed {heading}; rename all but one",
                    count,
                    heading=quoted(heading),
                )
            )
