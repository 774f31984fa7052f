"""The sheets of somebody's job list: which of them holds the jobs, and the instance that those make."""

from collections.abc import Iterable, Mapping
from itertools import filterfalse, islice
from typing import NamedTuple

from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.columns.column_overrides import column_options, overridden_layout, questions
from opij1di_solver.formats.lists.columns.dated_layout import with_arrival_dates
from opij1di_solver.formats.lists.columns.finding import find_layout, headings_by_row
from opij1di_solver.formats.lists.machine_names import KnownMachines
from opij1di_solver.formats.lists.people.job_table import ListedJobs, read_jobs
from opij1di_solver.formats.lists.people.need_columns import needed_resources
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.lists.side_tables.free_times import holds_free_times
from opij1di_solver.formats.lists.side_tables.packages import lists_machines, packages_in
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.reading import Reading, Summary, reading_of
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import DEADLINE, NAME
from opij1di_solver.model.machines import Machine, joint_meeting, machine_list
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.rules.wishes import WISHES
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import all_named, listed, quoted
from opij1di_solver.time.date_spellings import AmbiguousDateError
from opij1di_solver.time.slot_spellings import ClockNeededError, DatesNeededError

Machines = tuple[Machine, ...]
_MOST_COLUMNS_LISTED = 12
_MOST_MACHINES_NAMED = 60
"""So many, since a column of the office's own ticks is often the last."""


class MachinesNeededError(InputError):
    """Neither the list nor the caller names the machines."""


class _SheetMerit(NamedTuple):
    """How much a sheet looks like a job list. The earlier field counts for more."""

    given_headings: int
    has_jobs: bool
    heads_deadlines_or_visits: bool
    is_visible: bool
    has_header: bool
    has_deadlines: bool
    has_names: bool


class ListSheets(NamedTuple):
    """`machines` is the number that contest text gives."""

    sheets: list[Sheet]
    machines: int | None = None

    def layout(self, sheet: Sheet, machines: Machines | None = None) -> ListLayout:
        """Guess where a sheet's jobs begin, and what its columns mean."""
        if self.machines is not None:
            return ListLayout(first_row=0, has_header=False, meanings={0: DEADLINE.name})
        return find_layout(sheet, _names(machines))

    def best_sheet(self, columns: Mapping[str, Role] | None = None) -> Sheet:
        """Return the first visible sheet that looks most like a job list, of those with these columns."""
        if len(self.sheets) == 1:
            return self.sheets[0]
        merits = [(self._merit(sheet, columns or ()), sheet) for sheet in self.sheets]
        ranked = sorted(merits, key=lambda pair: pair[0], reverse=True)
        most_given = ranked[0][0].given_headings
        sheets = [sheet for merit, sheet in ranked if merit.given_headings == most_given and merit.has_jobs]
        return next(filterfalse(self._is_a_side_table, sheets), ranked[0][1])

    def with_packages_of_other_sheets(
        self, sheet: Sheet, layout: ListLayout, machines: Machines | None
    ) -> ListLayout:
        """Let a column such as "Package" give the visits, if another sheet says what its values stand for."""
        known = KnownMachines(_names(machines))
        for other in self.sheets if not layout.has_visits else ():
            found = None if other.name == sheet.name else packages_in(other, sheet, layout)
            if found and (machines is None or all(name in known for name in found.machines)):
                return layout.with_packages(found.column, found.packages)
        return layout

    def read(
        self, machines: Machines | None, options: TimeOptions, name: str | None, columns: Mapping[str, Role]
    ) -> Reading:
        """Read the sheet of this `name`, or else the best one, with the roles of `columns` by heading."""
        sheet = self.best_sheet(columns) if name is None else self._sheet_called(name)
        if self.machines is not None and (machines is None or len(machines) != self.machines):
            machines = machine_list(self.machines)
        with located(sheet.place):
            if columns and self.machines is None:
                layout = overridden_layout(sheet, _names(machines), columns)
            else:
                layout = self.layout(sheet, machines)
            layout = self.with_packages_of_other_sheets(sheet, layout, machines)
            if options.calendar:
                layout = with_arrival_dates(sheet, layout)
            try:
                instance, notes, summary, doubts = self.read_sheet(sheet, layout, machines, options)
            except InputError as error:
                raise InputError(self._refusal(error, sheet, layout, options)) from None
        notes = questions(sheet, layout, (*layout.doubts, *doubts)) + notes
        if name is None and len(self.sheets) > 1 and not layout.packages:
            note = tr(
                "the jobs were read from sheet {name}, and nothing from {others}",
                name=quoted(sheet.name),
                others=listed([quoted(each.name) for each in self.sheets if each.name != sheet.name]),
            )
            notes.insert(0, note)
        if layout.packages:
            notes.insert(0, tr("the visits of each package were read from another sheet"))
        return Reading(instance, notes, summary)

    def read_sheet(
        self, sheet: Sheet, layout: ListLayout, machines: Machines | None, options: TimeOptions
    ) -> Reading:
        """Read a job list. Its visits name the machines, unless those are given by name."""
        notes: list[str] = []
        names = _names(machines) or []
        by_name = machines is not None and machines != machine_list(len(machines))
        if not (by_name or layout.has_visits) and layout.columns_of(roles.AVOIDS):
            raise MachinesNeededError(tr("the list says only which machines to avoid, so all must be named"))
        table = read_jobs(sheet, layout, options, notes, machines=names if by_name else None)
        if not by_name and not set(table.machines) <= set(names):
            machines = machine_list(table.machines)
            notes.append(
                trn(
                    "the visits name {n} machine: {names}",
                    "the visits name {n} machines: {names}",
                    len(machines),
                    names=all_named(table.machines, _MOST_MACHINES_NAMED),
                )
            )
        machines = machines and _with_joint_meetings(machines, table)
        if machines is None and layout.has_header and len(sheet.rows) == layout.first_row:
            raise InputError(tr("the table has a header, but no jobs"))
        if machines is None:
            raise MachinesNeededError(tr("a job list does not say which machines there are"))
        if not table.jobs:
            if len(sheet.rows) > layout.first_row and layout.has(NAME):
                raise InputError(tr("no job is left: {reasons}", reasons="; ".join(notes)))
            if self.machines is None:
                notes.append(tr("the table has a header, but no jobs"))
        instance = Instance(
            machines,
            table.jobs,
            title=table.title,
            clock=options.clock,
            calendar=options.calendar,
            resources=needed_resources(table.jobs, machines),
        )
        spelt_out = table.jobs.given(VISITS).keys() | table.jobs.given(WISHES).keys()
        visits = sum(len(each or ()) for each in table.jobs.given(VISITS).values())
        visits += len(machines) * (len(table.jobs) - len(spelt_out))
        wishes = sum(map(len, table.jobs.given(WISHES).values()))
        summary = Summary(len(table.jobs), len(machines), visits, table.replaced, table.left_out, wishes)
        return reading_of(instance, notes, summary)._replace(doubts=tuple(table.doubts))

    def _refusal(self, error: InputError, sheet: Sheet, layout: ListLayout, options: TimeOptions) -> str:
        """Return the error's message with the options that may cure it."""
        lines = [_with_advice(error, options), *questions(sheet, layout, layout.doubts)]
        if self.machines is None:
            rules = {at: role for at, role in layout.meanings.items() if role != roles.INFO}
            read_as = column_options(sheet, layout, dict(islice(rules.items(), _MOST_COLUMNS_LISTED)))
            text = tr(
                "The columns were read as {options}, and any others as info. Change a role that is wrong."
            )
            lines.append(text.format(options=read_as or column_options(sheet, layout, layout.meanings)))
        return "\n  ".join(lines)

    def _is_a_side_table(self, table: Sheet) -> bool:
        others = (sheet for sheet in self.sheets if sheet is not table)
        has_packages = (packages_in(table, sheet, self.layout(sheet)) for sheet in others)
        is_of_machines = holds_free_times(table) or lists_machines(table)
        return not self.layout(table).has(DEADLINE) and (is_of_machines or any(has_packages))

    def _merit(self, sheet: Sheet, headings: Iterable[str]) -> _SheetMerit:
        layout = self.layout(sheet)
        return _SheetMerit(
            given_headings=max(headings_by_row(sheet, headings), default=0),
            has_jobs=len(sheet.rows) > layout.first_row,
            heads_deadlines_or_visits=layout.has_header and (layout.has(DEADLINE) or layout.has_visits),
            is_visible=not sheet.hidden,
            has_header=layout.has_header,
            has_deadlines=layout.has(DEADLINE),
            has_names=layout.has(NAME),
        )

    def _sheet_called(self, name: str) -> Sheet:
        names = [sheet.name for sheet in self.sheets]
        if name in names:
            return self.sheets[names.index(name)]
        if any(names):
            message = tr("there is no sheet {name} with anything on it; the sheets are {names}")
        else:
            message = tr("there is no sheet {name} with anything on it; it is not a workbook")
        raise InputError(message.format(name=quoted(name), names=listed(list(map(quoted, names)), most=20)))


def _names(machines: Machines | None) -> list[str] | None:
    return None if machines is None else [machine.name for machine in machines]


def _with_joint_meetings(machines: Machines, table: ListedJobs) -> Machines:
    """Return the machines with each joint meeting of the list among them."""
    by_name = {machine.name: machine for machine in machines}
    for name, hosts in table.joint_meetings.items():
        if name not in by_name or by_name[name] == Machine(name):
            by_name[name] = joint_meeting(name, [by_name[host] for host in hosts])
    return tuple(by_name.values())


def _with_advice(error: InputError, options: TimeOptions) -> str:
    """Return the error's message with the flags that would cure it. The import dialog has fields instead."""
    if isinstance(error, AmbiguousDateError):
        return tr("{problem}\n  Give --date-order dmy if the day comes first, or else mdy.", problem=error)
    if isinstance(error, DatesNeededError):
        if options.clock:
            text = tr(
                "{problem}\n  Give the clock's dates: --days 2027-03-02,2027-03-04. "
                "For working days, give --first-day 2027-03-01 in place of the clock."
            )
        else:
            text = tr("{problem}\n  Give the first working day: --first-day 2027-03-01.")
        return text.format(problem=error)
    if isinstance(error, ClockNeededError):
        return tr("{problem}\n  Give a clock: --start 08:30 --slot-minutes 10.", problem=error)
    if isinstance(error, MachinesNeededError):
        return tr("{problem}; give --machines 3, or --machines Blood,ECG,X-ray", problem=error)
    return str(error)
