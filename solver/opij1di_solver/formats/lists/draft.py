"""A table's cells, read into columns of values that are not yet jobs."""

import contextlib
from collections.abc import Callable, Sequence
from typing import Any

from opij1di_solver.formats import fields
from opij1di_solver.formats.fields import DEADLINE, NAME, ONE_CELL_FIELDS, VISITS, JobField, Kind
from opij1di_solver.formats.lists.date_columns import has_a_date
from opij1di_solver.formats.lists.dated_layout import other_half
from opij1di_solver.formats.lists.faults import Faults
from opij1di_solver.formats.lists.headings import is_plural
from opij1di_solver.formats.lists.layout import Layout
from opij1di_solver.formats.lists.roles import INFO, TICK
from opij1di_solver.formats.lists.times import ListTimes
from opij1di_solver.formats.lists.visits import MachineNames
from opij1di_solver.formats.sheets.cells import as_text, as_tick, as_weight, shown
from opij1di_solver.formats.sheets.sheet import Cell, Row, Sheet
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.values import made_unique
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import listed

_TOTALS = ("total", "sum", "итого", "всего")
_FEWEST_ROWS_WITH_A_TOTAL = 3


class Draft:
    """`values` and `infos` are columns, with an entry for each of `rows`. None is a blank.

    Visits are lists of machine names, and an empty one is a row with no tick. Cells that cannot be read go
    to `faults`, and remarks to `notes`.
    """

    def __init__(
        self, sheet: Sheet, layout: Layout, options: TimeOptions, exact: bool, machines: Sequence[str] | None
    ) -> None:
        self.sheet = sheet
        self.layout = layout
        self.context = options.context(exact)
        self.faults = Faults(sheet, layout)
        self.machines = MachineNames(machines)
        self.notes: list[str] = []
        self.title = self._read_title()
        self.rows = self._job_rows()
        self._halves = self._other_halves()
        self._times = ListTimes(self.rows, layout, options)
        self.values = {field: self._read_field(field) for field in ONE_CELL_FIELDS}
        self.notes += self._times.notes()
        self.values[VISITS] = self._read_visits()
        self.infos = self._read_infos()

    def heading(self, field: JobField) -> str:
        """The heading of a field that has a column."""
        return self.layout.heading(self.sheet, self.layout.columns_of(field.name)[0])

    def where(self, field: JobField, holds: Callable[[Any], object]) -> list[Row]:
        """The rows of whose value this holds."""
        return [row for row, value in zip(self.rows, self.values[field], strict=True) if holds(value)]

    def note(self, rows: list[Row], remark: str) -> None:
        """Make a remark on these rows, if there are any."""
        if rows:
            numbers = listed([str(row.number) for row in rows])
            self.notes.append(
                trn("row {rows}: {remark}", "rows {rows}: {remark}", len(rows), rows=numbers, remark=remark)
            )

    def keep(self, kept: list[int]) -> None:
        """Drop all but the rows in these positions."""
        for column in (self.rows, *self.values.values(), *self.infos.values()):
            column[:] = [column[index] for index in kept]

    def _read_title(self) -> str | None:
        above = self.sheet.rows[: self.layout.top_row]
        title = None
        if above and len(above[0].cells) == 1:
            title = shown(*above.pop(0).cells.values())
        self.note(above, tr("above the table, and left out"))
        return title

    def _job_rows(self) -> list[Row]:
        name_at = self.layout.column_of(NAME.name)
        deadline_at = self.layout.column_of(DEADLINE.name)
        rows = []
        others = []
        for row in self.sheet.rows[self.layout.first_row :]:
            if name_at in row.cells or deadline_at in row.cells:
                rows.append(row)
            else:
                others.append(row)
        self.note(others, tr("no name and no deadline, so left out"))
        if not self.context.exact and _ends_in_total(rows, name_at):
            self.note([rows.pop()], tr("the total of the rows above, so left out"))
        return rows

    def _other_halves(self) -> dict[JobField, int]:
        """With dates, "Due date" and "Due time" are one moment."""
        if self.context.exact or not self.context.has_dates:
            return {}
        halves = {field: other_half(self.sheet, self.layout, field) for field in ONE_CELL_FIELDS}
        return {field: column for field, column in halves.items() if column is not None}

    def _read_field(self, field: JobField) -> list[Any]:
        column = self.layout.column_of(field.name)
        guess = None if self.context.exact else self._times.reader(field.kind)
        if guess is None or column is None:
            return self._read(column, field.kind)
        rows = self.rows
        if field in self._halves:
            rows = [_with_halves_joined(row, column, self._halves[field]) for row in rows]
        return self.faults.column(rows, column, guess)

    def _read(self, column: int | None, kind: Kind) -> list[Any]:
        read = kind.read
        context = self.context
        return self.faults.column(self.rows, column, lambda cell: read(cell, context))

    def _read_infos(self) -> dict[str, list[Any]]:
        used = {column for row in self.rows for column in row.cells}.difference(self._halves.values())
        columns = [column for column in self.layout.columns_of(INFO) if column in used]
        keys = made_unique(self.layout.heading(self.sheet, at, self.context.exact) for at in columns)
        return {key: self._read(at, fields.TEXT) for key, at in zip(keys, columns, strict=True)}

    def _read_visits(self) -> list[Any]:
        if not self.layout.has(VISITS):
            return self._read_ticks()
        # With one request to a row, names repeat, and a comma is part of a machine's name: "Smith, Ann".
        names = [name for name in self.values[NAME] if name]
        several = is_plural(self.heading(VISITS)) or len(set(names)) == len(names)
        return self.faults.column(
            self.rows,
            self.layout.column_of(VISITS.name),
            lambda cell: self.machines.named_in(as_text(cell), several) or None,
        )

    def _read_ticks(self) -> list[Any]:
        ticks = {}
        for column in self.layout.columns_of(TICK):
            machine = self.machines.named(self.layout.heading(self.sheet, column))
            ticks[machine] = self.faults.column(self.rows, column, as_tick)
        if not ticks:
            return [None] * len(self.rows)
        return [
            [machine for machine, ticked in ticks.items() if ticked[index]] for index in range(len(self.rows))
        ]


def _with_halves_joined(row: Row, column: int, other: int) -> Row:
    texts = [shown(row.cells[at]) for at in (column, other) if at in row.cells]
    date_first = sorted(texts, key=has_a_date, reverse=True)
    return Row(row.number, {column: " ".join(date_first)} if texts else {})


def says_total(name: Cell) -> bool:
    return shown(name).casefold().rstrip(":") in _TOTALS


def _ends_in_total(rows: list[Row], name_at: int | None) -> bool:
    """Is the last row called a total, and is one of its numbers the sum of its column?"""
    if len(rows) < _FEWEST_ROWS_WITH_A_TOTAL or name_at is None:
        return False
    if not says_total(rows[-1].cells.get(name_at, "")):
        return False
    for column in rows[-1].cells:
        with contextlib.suppress(InputError):
            *parts, last = (as_weight(row.cells[column]) for row in rows if column in row.cells)
            if sum(parts) == last:
                return True
    return False
