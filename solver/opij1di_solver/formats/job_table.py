"""The one reader of tables: from a sheet and its layout to jobs."""

import contextlib
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from opij1di_solver.errors import InputError
from opij1di_solver.formats.cells import (
    ClockNeededError,
    as_deadline,
    as_exact_text,
    as_text,
    as_weight,
    shown,
)
from opij1di_solver.formats.columns import Layout, is_known_word, recognise
from opij1di_solver.formats.csv_writer import OPERATION_COLUMNS
from opij1di_solver.formats.reading import job_names
from opij1di_solver.formats.sheet import Cell, Row, Sheet, column_letter
from opij1di_solver.model.clock import Clock, parse_time
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.values import made_unique
from opij1di_solver.wording import counted, listed, quoted

_T = TypeVar("_T")
_MOST_FAULTS_LISTED = 1_000
_TOTALS = ("total", "sum", "итого", "всего")


class Table(NamedTuple):
    jobs: JobList
    rows: list[Row]
    title: str | None


class Faults:
    """The cells that cannot be read, so that all are reported at once."""

    def __init__(self, sheet: Sheet, layout: Layout) -> None:
        self._sheet, self._layout = sheet, layout
        self._found: list[tuple[int, int, InputError]] = []

    def column(self, rows: list[Row], column: int | None, read: Callable[[Cell], _T]) -> list[_T | None]:
        values: list[_T | None] = [None] * len(rows)
        for index, (number, cells) in enumerate(rows):
            if column in cells:
                try:
                    values[index] = read(cells[column])
                except InputError as error:
                    self._found.append((number, column, error))
        return values

    def raise_any(self) -> None:
        lines = [
            f"row {number}, column {self._name(column)}: {error}"
            for number, column, error in sorted(self._found, key=lambda fault: fault[:2])[
                :_MOST_FAULTS_LISTED
            ]
        ]
        if len(self._found) > len(lines):
            lines.append(f"and {len(self._found) - len(lines):,} more")
        if len(lines) > 1:
            lines.insert(0, f"{len(self._found):,} cells cannot be read:")
        if any(isinstance(error, ClockNeededError) for _, _, error in self._found):
            raise ClockNeededError("\n  ".join(lines))
        if lines:
            raise InputError("\n  ".join(lines))

    def _name(self, column: int) -> str:
        heading = f" ({quoted(self._layout.heading(self._sheet, column))})" if self._layout.has_header else ""
        return column_letter(column) + heading


def read_jobs(
    sheet: Sheet,
    layout: Layout,
    clock: Clock | None,
    notes: list[str],
    *,
    saved_plan: bool = False,
    names_suffice: bool = False,
) -> Table:
    """The deadline column may be missing if `names_suffice` or the day ends.

    In a `saved_plan`, one that Opij1di wrote, text is taken exactly as it stands. Info, blank deadlines
    and slot numbers are how such a plan is written down, so they get no note.
    """
    text = as_exact_text if saved_plan else as_text
    name_at, deadline_at, weight_at = (
        layout.column_of("name"),
        layout.column_of("deadline"),
        layout.column_of("weight"),
    )
    _check_headings(sheet, layout, names_suffice or (clock is not None and clock.end is not None))
    body = sheet.rows[layout.first_row :]
    rows = [row for row in body if name_at in row.cells or deadline_at in row.cells]
    totals = [] if saved_plan or not _ends_in_total(rows, name_at) else [rows.pop()]
    used = {column for row in rows for column in row.cells}
    info_at = [column for column, meaning in layout.meanings.items() if meaning == "info" and column in used]
    keys = made_unique(layout.heading(sheet, column, exact=saved_plan) for column in info_at)

    def deadline(cell: Cell) -> int | str:
        due = as_deadline(cell, clock is not None)
        return cell if saved_plan and isinstance(cell, str) and parse_time(cell) is not None else due

    faults = Faults(sheet, layout)
    names = faults.column(rows, name_at, text)
    deadlines = faults.column(rows, deadline_at, deadline)
    weights = faults.column(rows, weight_at, as_weight)
    info_columns = [faults.column(rows, column, text) for column in info_at]
    faults.raise_any()

    def note(places: list[Row], remark: str) -> None:
        if places:
            numbers = listed([str(row.number) for row in places])
            notes.append(f"{'rows' if len(places) > 1 else 'row'} {numbers}: {remark}")

    def where(values: list[_T], holds: Callable[[_T], object]) -> list[Row]:
        return [row for row, value in zip(rows, values, strict=True) if holds(value)]

    above = sheet.rows[: layout.first_row - layout.has_header]
    titled = bool(above) and len(above[0].cells) == 1
    note(above[titled:], "above the table, and left out")
    note(
        [row for row in body if name_at not in row.cells and deadline_at not in row.cells],
        "no name and no deadline, so left out",
    )
    note(totals, "the total of the rows above, so left out")
    if deadline_at is None and name_at is not None:
        heading = layout.heading(sheet, name_at)
        if not layout.has_header:
            note(rows[:1], "taken as a job, not as a header")
        elif not is_known_word(heading):
            note([sheet.rows[layout.first_row - 1]], f"{quoted(heading)} is taken as a header, not as a job")
    if name_at is not None:
        note(
            where(names, lambda name: name is None), "the name is blank, so the job is named by its position"
        )
    if not saved_plan:
        note(where(names, lambda name: name and _says_total(name)), "taken as a job, but looks like a total")
    if deadline_at is not None and not saved_plan:
        outcome = "the end of the day counts" if clock and clock.end else "the job has none"
        note(where(deadlines, lambda due: due is None), f"the deadline is blank, so {outcome}")
    if clock is not None and not saved_plan:
        note(
            where(deadlines, lambda due: isinstance(due, int)),
            "the deadline is a number, and was read as a slot",
        )
    if clock is not None:
        early = where(
            deadlines, lambda due: isinstance(due, str) and (parse_time(due) or 0) < clock.begins(1)
        )
        note(early, "the deadline is before the start; a time on the next day is written 01:00+1")
    # A saved plan always has a weight column. If it is gone, it may be among the info under another name.
    if keys and not (saved_plan and weight_at is not None):
        notes.append(
            f"kept as info, with no effect on the plan: {counted(len(keys), 'column')}, "
            f"{listed([quoted(key) for key in keys], most=30)}"
        )
    infos = [dict(zip(keys, values, strict=True)) for values in zip(*info_columns, strict=True)]
    jobs = JobList.from_values(job_names(names, notes), deadlines, weights, infos or None)
    return Table(jobs, rows, shown(*above[0].cells.values()) if titled else None)


def _says_total(name: Cell) -> bool:
    return shown(name).casefold().rstrip(":") in _TOTALS


def _ends_in_total(rows: list[Row], name_at: int | None) -> bool:
    """Is the last row called a total, and is one of its numbers the sum of its column?"""
    if len(rows) < 3 or name_at is None or not _says_total(rows[-1].cells.get(name_at, "")):
        return False
    for column in rows[-1].cells:
        with contextlib.suppress(InputError):
            *parts, last = (as_weight(row.cells[column]) for row in rows if column in row.cells)
            if sum(parts) == last:
                return True
    return False


def _check_headings(sheet: Sheet, layout: Layout, names_suffice: bool) -> None:
    headings = [layout.heading(sheet, column) for column in layout.meanings]
    if tuple(headings[: len(OPERATION_COLUMNS)]) == OPERATION_COLUMNS and "late" in headings:
        raise InputError(
            "this is an exported schedule, with a row for each operation; open the plan's .json or .xlsx file"
        )
    deadline_at = layout.column_of("deadline")
    if deadline_at is None and not names_suffice:
        raise InputError(
            f"no column holds deadlines (found: {listed([quoted(each) for each in headings], most=12)}); "
            'head one of them "deadline", or give the day an end'
        )
    if deadline_at is not None and recognise(heading := layout.heading(sheet, deadline_at)):
        twins = [
            column_letter(column)
            for column, meaning in layout.meanings.items()
            if meaning != "ignore" and layout.heading(sheet, column).casefold() == heading.casefold()
        ]
        if len(twins) > 1:
            raise InputError(f"columns {listed(twins)} are each headed {quoted(heading)}; rename all but one")
