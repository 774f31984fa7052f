"""A file that has been opened, before the choices that turn it into an instance."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from opij1di_solver.formats.disk import read_bytes
from opij1di_solver.formats.lists.columns import find_layout
from opij1di_solver.formats.lists.contest import read_contest
from opij1di_solver.formats.lists.dated_layout import with_arrival_dates
from opij1di_solver.formats.lists.delimited import split
from opij1di_solver.formats.lists.job_table import read_jobs
from opij1di_solver.formats.lists.layout import Layout
from opij1di_solver.formats.lists.merged import unmerged
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.lists.told import headings_found, questions, told_layout
from opij1di_solver.formats.native.json_reader import read_json
from opij1di_solver.formats.native.workbook_reader import read_workbook, settings_sheet
from opij1di_solver.formats.reading import Reading, Summary, reading_of
from opij1di_solver.formats.sheets.decoding import decode
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.formats.sheets.workbooks import WORKBOOK_KINDS, is_workbook, read_sheets
from opij1di_solver.formats.shops.bare_numbers import find_bare_numbers
from opij1di_solver.formats.shops.lisa_text import find_lisa_text
from opij1di_solver.formats.shops.lisa_xml import find_lisa_xml
from opij1di_solver.formats.shops.shop import ShopFile
from opij1di_solver.formats.shops.taillard import find_taillard
from opij1di_solver.formats.time_options import NO_TIME_OPTIONS, TimeOptions
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import DEADLINE, NAME
from opij1di_solver.model.machines import Machine, machine_list
from opij1di_solver.model.rules.visits import VISITS
from opij1di_solver.model.time.date_spellings import AmbiguousDateError
from opij1di_solver.model.time.slot_spellings import ClockNeededError, DatesNeededError
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import all_named, listed, quoted

Machines = tuple[Machine, ...]

_FENCE = "```"
_OPENING_FENCE = re.compile(rf"\s*{_FENCE}\w*(?=[\r\n])")
_JSON_OBJECT = re.compile(r'\s*\{\s*["}]')


class MachinesNeededError(InputError):
    """Neither the list nor the caller names the machines."""


class _Merit(NamedTuple):
    """How much a sheet looks like a job list. The earlier field counts for more."""

    has_jobs: bool
    heads_deadlines_or_visits: bool
    is_visible: bool
    has_header: bool
    has_deadlines: bool
    has_names: bool


@dataclass(frozen=True)
class Source:
    """The text of an instance file, a shop file, or sheets. Contest text also gives `machines`.

    `table` is the text of a shop file that is a job list instead, once the caller names the machines.
    """

    json: str | None = None
    sheets: list[Sheet] = field(default_factory=list)
    machines: int | None = None
    shops: ShopFile | None = None
    table: str | None = None
    notes: list[str] = field(default_factory=list)

    @classmethod
    def open(cls, path: Path, encoding: str | None = None) -> "Source":
        content = read_bytes(path)
        suffix = path.suffix.lower()
        if is_workbook(content):
            sheets = [unmerged(sheet) for sheet in read_sheets(content) if sheet.rows]
            if not sheets:
                raise InputError(tr("the workbook is empty"))
            return cls(sheets=sheets)
        if suffix in WORKBOOK_KINDS and content:
            raise InputError(
                tr(
                    "this is not a workbook, though its name ends in {ending}; "
                    "if it is text, rename it to .csv",
                    ending=suffix,
                )
            )
        notes: list[str] = []
        return cls.of_text(decode(content, encoding, notes), notes, is_json=suffix == ".json")

    @classmethod
    def of_text(cls, text: str, notes: list[str] | None = None, is_json: bool = False) -> "Source":
        """JSON, a shop file, contest text or a table with separators, whichever the text is."""
        notes = notes or []
        text = _unfenced(text)
        if not text.strip():
            raise InputError(tr("the file is empty"))
        if is_json or _JSON_OBJECT.match(text):
            return cls(json=text, notes=notes)
        if shops := find_lisa_text(text) or find_lisa_xml(text) or find_taillard(text):
            return cls(shops=shops, notes=notes)
        try:
            contest = read_contest(text)
        except InputError:  # A matrix begins as contest text does.
            if shops := find_bare_numbers(text):
                return cls(shops=shops._replace(doubtful=False), notes=notes)
            raise
        if contest:
            return cls(sheets=[contest.deadlines], machines=contest.machines, notes=notes)
        if shops := find_bare_numbers(text):
            return cls(shops=shops, table=text, notes=notes)
        return cls._of_table(text, notes)

    @classmethod
    def _of_table(cls, text: str, notes: list[str]) -> "Source":
        sheet = split(text)
        if not sheet.rows:
            raise InputError(tr("the file is empty but for separators"))
        return cls(sheets=[sheet], notes=notes)

    @property
    def is_job_list(self) -> bool:
        """Is it somebody's table, as against a plan that Opij1di can read with no questions?"""
        return bool(self.sheets) and settings_sheet(self.sheets) is None

    def as_list(self) -> "Source":
        """The same, unless it is a shop file that can be read as a job list too."""
        return self if self.table is None else self._of_table(self.table, self.notes)

    def layout(self, sheet: Sheet, machines: Machines | None = None) -> Layout:
        """The best guess at where a sheet's jobs begin, and at what its columns mean."""
        if self.machines is not None:
            return Layout(first_row=0, has_header=False, meanings={0: DEADLINE.name})
        return find_layout(sheet, None if machines is None else _names(machines))

    def best_sheet(self, columns: Mapping[str, Role] | None = None) -> Sheet:
        """The first visible sheet that looks most like a job list, of those that have these columns."""
        if len(self.sheets) == 1:
            return self.sheets[0]
        return max(self.sheets, key=lambda sheet: (headings_found(sheet, columns or {}), self._merit(sheet)))

    def read(
        self,
        *,
        machines: int | Iterable[str | Machine] | None = None,
        options: TimeOptions = NO_TIME_OPTIONS,
        sheet: str | None = None,
        columns: Mapping[str, Role] | None = None,
    ) -> Reading:
        """The instance, by the best guesses. `machines` and `options` are for a file that has none.

        `columns` are the roles of a list's columns, by heading.
        """
        if (machines is not None or columns) and self.table is not None:
            return self.as_list().read(machines=machines, options=options, sheet=sheet, columns=columns)
        given = None if machines is None else machine_list(machines)
        if self.json is not None:
            reading = read_json(self.json, options)
        elif self.shops is not None:
            reading = self.shops.read(sheet, options)
        elif settings := settings_sheet(self.sheets):
            reading = read_workbook(self.sheets, settings, options)
        else:
            reading = self._read_list(given, options.for_list(), sheet, columns or {})
        instance, notes, summary = reading
        if given and not _same_machines(given, instance.machines, by_count=isinstance(machines, int)):
            notes.append(tr("the file gives its own machines, so the ones that were asked for are not used"))
        if columns and (not self.is_job_list or self.machines is not None):
            notes.append(tr("the file is no list with columns, so the roles that were given are not used"))
        return Reading(instance, self.notes + notes + _on_unused_options(options, instance), summary)

    def read_sheet(
        self, sheet: Sheet, layout: Layout, machines: Machines | None, options: TimeOptions
    ) -> Reading:
        """Read a job list. Its visits name the machines, unless those are given by name."""
        notes: list[str] = []
        names = _names(machines or ())
        by_name = machines is not None and machines != machine_list(len(machines))
        table = read_jobs(sheet, layout, options, notes, machines=names if by_name else None)
        if not by_name and not set(table.machines) <= set(names):
            machines = machine_list(table.machines)
            notes.append(
                trn(
                    "the visits name {n} machine: {names}",
                    "the visits name {n} machines: {names}",
                    len(machines),
                    names=all_named(table.machines, most=12),
                )
            )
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
            machines, table.jobs, title=table.title, clock=options.clock, calendar=options.calendar
        )
        visits = sum(len(table.jobs.value(VISITS, row) or machines) for row in range(len(table.jobs)))
        summary = Summary(len(table.jobs), len(machines), visits, table.replaced, table.left_out)
        return reading_of(instance, notes, summary)

    def _merit(self, sheet: Sheet) -> _Merit:
        layout = self.layout(sheet)
        return _Merit(
            has_jobs=len(sheet.rows) > layout.first_row,
            heads_deadlines_or_visits=layout.has_header and (layout.has(DEADLINE) or layout.has_visits),
            is_visible=not sheet.hidden,
            has_header=layout.has_header,
            has_deadlines=layout.has(DEADLINE),
            has_names=layout.has(NAME),
        )

    def _read_list(
        self, machines: Machines | None, options: TimeOptions, name: str | None, columns: Mapping[str, Role]
    ) -> Reading:
        sheet = self.best_sheet(columns) if name is None else self._sheet_called(name)
        if self.machines is not None and (machines is None or len(machines) != self.machines):
            machines = machine_list(self.machines)
        with located(sheet.place):
            if columns and self.machines is None:
                layout = told_layout(sheet, None if machines is None else _names(machines), columns)
            else:
                layout = self.layout(sheet, machines)
            if options.calendar:
                layout = with_arrival_dates(sheet, layout)
            asked = questions(sheet, layout)
            try:
                instance, notes, summary = self.read_sheet(sheet, layout, machines, options)
            except InputError as error:
                raise InputError("\n  ".join([_with_advice(error, options), *asked])) from None
        notes = asked + notes
        if name is None and len(self.sheets) > 1:
            note = tr(
                "the jobs were read from sheet {name}, and nothing from {others}",
                name=quoted(sheet.name),
                others=listed([quoted(each.name) for each in self.sheets if each.name != sheet.name]),
            )
            notes.insert(0, note)
        return Reading(instance, notes, summary)

    def _sheet_called(self, name: str) -> Sheet:
        names = [sheet.name for sheet in self.sheets]
        if name in names:
            return self.sheets[names.index(name)]
        if any(names):
            message = tr("there is no sheet {name} with anything on it; the sheets are {names}")
        else:
            message = tr("there is no sheet {name} with anything on it; it is not a workbook")
        raise InputError(message.format(name=quoted(name), names=listed(list(map(quoted, names)), most=20)))


def _unfenced(text: str) -> str:
    """Text copied from a chat or a wiki, without the ``` lines around it. Line numbers stay true."""
    opening = _OPENING_FENCE.match(text)
    if not opening or not text.rstrip().endswith(_FENCE):
        return text
    lines_above = "\n" * opening[0].count("\n")
    return lines_above + text.rstrip()[opening.end() : -len(_FENCE)]


def _names(machines: Machines) -> list[str]:
    return [machine.name for machine in machines]


def _same_machines(given: Machines, found: Machines, by_count: bool) -> bool:
    return len(given) == len(found) if by_count else _names(given) == _names(found)


def _on_unused_options(options: TimeOptions, instance: Instance) -> list[str]:
    own = instance.clock
    if own and options.days:
        own = replace(own, days=options.clock.days if options.clock else ())
    if options.clock in (None, own) and options.calendar in (None, instance.calendar):
        return []
    if options.clock and own:
        return [tr("the file has its own clock, so the one that was asked for is not used")]
    return [tr("the file has its own clock or calendar, so the one that was asked for is not used")]


def _with_advice(error: InputError, options: TimeOptions) -> str:
    """The message, with the flags that would cure it. The import dialog has fields for these instead."""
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
