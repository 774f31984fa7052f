"""A table's cells, read into columns of values that are not yet jobs."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

from opij1di_solver.formats.codecs import ONE_CELL_FIELDS, codec_of
from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.dated_layout import gives_stretches, has_a_date, other_half
from opij1di_solver.formats.lists.machine_names import KnownMachines
from opij1di_solver.formats.lists.people.free_columns import (
    WindowReader,
    Windows,
    periods_within,
    stay_within,
)
from opij1di_solver.formats.lists.people.job_rows import JobRows
from opij1di_solver.formats.lists.people.need_columns import read_needs, says_more_than_yes
from opij1di_solver.formats.lists.people.visit_columns import VisitReader
from opij1di_solver.formats.lists.priorities import as_priority, as_rank
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.lists.table.faults import Faults
from opij1di_solver.formats.lists.times import ListTimes
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Row
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.jobs import DEADLINE, NAME, WEIGHT
from opij1di_solver.rules import kinds
from opij1di_solver.rules.arrival import ARRIVAL
from opij1di_solver.rules.away import AWAY
from opij1di_solver.rules.group import GROUP
from opij1di_solver.rules.kinds import Kind
from opij1di_solver.rules.lengths import LENGTHS
from opij1di_solver.rules.needs import JOB_NEEDS
from opij1di_solver.rules.pins import PINS
from opij1di_solver.rules.rule import Field
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.rules.wishes import MOST_WISHES
from opij1di_solver.time.clock import Clock
from opij1di_solver.values import made_unique


class ListDraft:
    """`values`, `by_machine`, `free` and `infos` are columns, with an entry for each of `rows`.

    None is a blank. Visits are `Requests`, and an empty one asks for nothing. A weight may still be a rank.
    Cells that cannot be read go to `faults`, and remarks to the table's notes.
    """

    def __init__(self, table: JobRows, options: TimeOptions, machines: Sequence[str] | None) -> None:
        self.table = table
        self.sheet = table.sheet
        self.layout = table.layout
        self.notes = table.notes
        self.rows = list(table.rows)
        self.context = options.context(table.exact)
        self.faults = Faults(self.sheet, self.layout)
        self.machines = KnownMachines(machines)
        self._halves = self._other_halves()
        self._times = ListTimes(self.rows, self.layout, options)
        self.values = {field: self._read_field(field) for field in ONE_CELL_FIELDS}
        self.free = self._read_windows(roles.FREE, options.clock)
        if not table.exact:
            self._read_times_away(options.clock)
        if self.layout.has(ARRIVAL) and not table.exact:
            self._spread_stays()
        visits = VisitReader(table, self.faults, self.machines, self.context, self._times)
        self.values[VISITS] = visits.read(self.values[NAME])
        if any(most is not None for most in visits.most_wishes):
            self.values[MOST_WISHES] = visits.most_wishes
        self.by_machine = {LENGTHS.name: visits.lengths, PINS.name: visits.pins}
        self.joint_meetings = visits.meetings.joint
        self.notes += self._times.notes()
        self.info_columns = self._info_columns()
        self.infos = {key: self._read(at, kinds.TEXT) for key, at in self.info_columns.items()}

    def column_of(self, field: Field[Any]) -> int | None:
        column = self.layout.column_of(field.name)
        return self.layout.column_of(roles.RANK) if column is None and field is WEIGHT else column

    def heading(self, field: Field[Any]) -> str:
        """Return the heading of a field that has a column."""
        return self.layout.heading(self.sheet, self.column_of(field) or 0)

    def where(self, field: Field[Any], holds: Callable[[Any], object]) -> list[Row]:
        """Return the rows for whose value of the field `holds` is true."""
        return [row for row, value in zip(self.rows, self.values[field], strict=True) if holds(value)]

    def keep(self, kept: list[int]) -> None:
        """Drop all but the rows in these positions."""
        columns: list[list[Any]] = [self.rows, self.free, *self.values.values(), *self.infos.values()]
        columns += self.by_machine.values()
        for column in columns:
            column[:] = [column[index] for index in kept]

    def keep_to_free_times(self, clock: Clock) -> None:
        """Turn the free times into times away and, on a single day, a deadline."""
        deadlines, away = self.values[DEADLINE], self.values[AWAY]
        stay_of = cache(partial(stay_within, clock=clock))
        for at, windows in enumerate(self.free):
            if windows is not None:
                stay = stay_of(windows)
                deadlines[at], before = stay.combined_with(deadlines[at], away[at] or ())
                away[at] = tuple(dict.fromkeys((*before, *stay.away)))

    def _other_halves(self) -> dict[Field[Any], int]:
        """Return the second column of each field that has two: "Due date" and "Due time" are one moment."""
        if self.context.exact or not self.context.has_dates:
            return {}
        halves = {field: other_half(self.sheet, self.layout, field.name) for field in ONE_CELL_FIELDS}
        return {field: column for field, column in halves.items() if column is not None}

    def _read_field(self, field: Field[Any]) -> list[Any]:
        column = self.column_of(field)
        if field is NAME:
            return self._read_names()
        if field is AWAY and not self.context.exact:
            return self._read(None, field.kind)  # It may have several columns.
        if column is None or self.context.exact:
            return self._read(column, field.kind)
        if field is JOB_NEEDS:
            return read_needs(self.table, self.faults)
        if field is WEIGHT:
            return self.faults.column(self.rows, column, as_priority if self.layout.has(WEIGHT) else as_rank)
        if field is GROUP:  # Those who answer "none" are no group.
            groups = self._read(column, field.kind)
            return [None if group and group in vocabulary.NONE else group for group in groups]
        if field.name not in roles.OF_TIMES:
            return self._read(column, field.kind)
        rows = self.rows
        if field in self._halves:
            rows = [_with_halves_joined(row, column, self._halves[field]) for row in rows]
        return self.faults.column(rows, column, self._times.cell_reader(field.kind))

    def _read_names(self) -> list[Any]:
        columns = self.layout.columns_of(roles.NAME)
        if len(columns) < 2:
            return self._read(self.column_of(NAME), NAME.kind)
        parts = [self._read(column, NAME.kind) for column in columns]
        return [" ".join(filter(None, row)) or None for row in zip(*parts, strict=True)]

    def _spread_stays(self) -> None:
        """Spread each stay over the arrival, the deadline and the times away, as 16:00-17:30 needs."""
        arrivals, deadlines, away = (self.values[field] for field in (ARRIVAL, DEADLINE, AWAY))
        for at, stay in enumerate(arrivals):
            if stay is not None:
                arrivals[at] = stay.arrival
                deadlines[at], away[at] = stay.combined_with(deadlines[at], away[at] or ())

    def _read_windows(self, role: Role, clock: Clock | None) -> list[Windows | None]:
        columns = [at for at in self.layout.columns_of(role) if gives_stretches(self.sheet, self.layout, at)]
        if not columns:
            return [None] * len(self.rows)
        headings = {at: self.layout.heading(self.sheet, at) for at in columns}
        return WindowReader(self.rows, headings, self._times, clock).read(self.faults)

    def _read_times_away(self, clock: Clock | None) -> None:
        """Add up the columns of times away. A heading may give the day or the hours."""
        columns = [
            self.faults.column(self.rows, at, self._times.cell_reader(AWAY.kind))
            for at in self.layout.columns_of(roles.AWAY)
            if not gives_stretches(self.sheet, self.layout, at)
        ]
        if self.layout.has(AWAY):
            windows = self._read_windows(roles.AWAY, clock)
            columns.append([own and clock and periods_within(own, clock) for own in windows])
        for index, cells in enumerate(zip(*columns, strict=True)):
            if periods := [period for cell in cells for period in cell or ()]:
                self.values[AWAY][index] = tuple(dict.fromkeys(periods))

    def _read(self, column: int | None, kind: Kind[Any]) -> list[Any]:
        read = codec_of(kind).read
        context = self.context
        return self.faults.column(self.rows, column, lambda cell: read(cell, context))

    def _info_columns(self) -> dict[str, int]:
        used = {column for row in self.rows for column in row.cells}.difference(self._halves.values())
        needs = () if self.context.exact else self.layout.columns_of(roles.NEEDS)
        notes = [at for at in needs if says_more_than_yes(self.table, at)]
        columns = sorted(used.intersection([*notes, *self.layout.columns_of(roles.INFO, roles.EMAIL)]))
        keys = made_unique(self.layout.heading(self.sheet, at, self.context.exact) for at in columns)
        return dict(zip(keys, columns, strict=True))


def _with_halves_joined(row: Row, column: int, other: int) -> Row:
    texts = [shown(row.cells[at]) for at in (column, other) if at in row.cells]
    date_first = sorted(texts, key=has_a_date, reverse=True)
    return Row(row.number, {column: " ".join(date_first)} if texts else {})
