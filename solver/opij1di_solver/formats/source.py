"""A file that has been opened, before the choices that turn it into an instance."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from opij1di_solver.formats.disk import read_bytes
from opij1di_solver.formats.lists.columns import Layout, find_layout
from opij1di_solver.formats.lists.contest import read_contest
from opij1di_solver.formats.lists.delimited import split
from opij1di_solver.formats.lists.job_table import read_jobs
from opij1di_solver.formats.native.json_reader import read_json
from opij1di_solver.formats.native.workbook_reader import read_workbook, settings_sheet
from opij1di_solver.formats.reading import Reading
from opij1di_solver.formats.sheets.cells import ClockNeededError
from opij1di_solver.formats.sheets.decoding import decode
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.formats.sheets.workbooks import WORKBOOK_KINDS, is_workbook, read_sheets
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.machines import Machine, machine_list
from opij1di_solver.model.time.clock import Clock
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.phrases import counted, listed, quoted


def _unfenced(text: str) -> str:
    """Text copied from a chat or a wiki, without the ``` lines around it. Line numbers stay true."""
    if (fence := re.match(r"\s*```\w*(?=[\r\n])", text)) and text.rstrip().endswith("```"):
        return "\n" * fence[0].count("\n") + text.rstrip()[fence.end() : -3]
    return text


class MachinesNeededError(InputError):
    """Neither the list nor the caller names the machines."""


_ADVICE: dict[type, str] = {
    ClockNeededError: "\n  Give a clock: --start 08:30 --slot-minutes 10.",
    MachinesNeededError: "; give --machines 3, or --machines Blood,ECG,X-ray",
}


@dataclass(frozen=True)
class Source:
    """Either the text of an instance file, or sheets. Contest text also gives `machines`."""

    json: str | None = None
    sheets: list[Sheet] = field(default_factory=list)
    machines: int | None = None
    notes: list[str] = field(default_factory=list)

    @classmethod
    def open(cls, path: Path, encoding: str | None = None) -> "Source":
        content, suffix = read_bytes(path), path.suffix.lower()
        if is_workbook(content):
            sheets = [sheet for sheet in read_sheets(content) if sheet.rows]
            if not sheets:
                raise InputError("the workbook is empty")
            return cls(sheets=sheets)
        if suffix in WORKBOOK_KINDS and content:
            raise InputError(
                f"this is not a workbook, though its name ends in {suffix}; if it is text, rename it to .csv"
            )
        notes: list[str] = []
        return cls.of_text(decode(content, encoding, notes), notes, is_json=suffix == ".json")

    @classmethod
    def of_text(cls, text: str, notes: list[str] | None = None, is_json: bool = False) -> "Source":
        notes = notes or []
        text = _unfenced(text)
        if not text.strip():
            raise InputError("the file is empty")
        if is_json or re.match(r'\s*\{\s*["}]', text):
            return cls(json=text, notes=notes)
        if contest := read_contest(text):
            return cls(sheets=[contest[0]], machines=contest[1], notes=notes)
        sheet = split(text)
        if not sheet.rows:
            raise InputError("the file is empty but for separators")
        return cls(sheets=[sheet], notes=notes)

    @property
    def is_job_list(self) -> bool:
        """Is it somebody's table, as against a plan that Opij1di can read with no questions?"""
        return self.json is None and settings_sheet(self.sheets) is None

    def layout(self, sheet: Sheet, machines: tuple[Machine, ...] | None = None) -> Layout:
        names = None if machines is None else [each.name for each in machines]
        return find_layout(sheet, names) if self.machines is None else Layout(0, False, {0: "deadline"})

    def best_sheet(self) -> Sheet:
        """The first visible sheet that looks most like a job list."""

        def merit(sheet: Sheet) -> tuple[bool, ...]:
            layout = self.layout(sheet)
            dated, named = (layout.column_of(each) is not None for each in ("deadline", "name"))
            filled = len(sheet.rows) > layout.first_row
            return (
                filled,
                (dated or layout.has_visits) and layout.has_header,
                not sheet.hidden,
                layout.has_header,
                dated,
                named,
            )

        return max(self.sheets, key=merit)

    def read(
        self,
        *,
        machines: int | Iterable[str | Machine] | None = None,
        clock: Clock | None = None,
        sheet: str | None = None,
    ) -> Reading:
        given = None if machines is None else machine_list(machines)
        if self.json is not None:
            instance, notes = read_json(self.json, clock)
        elif own := settings_sheet(self.sheets):
            instance, notes = read_workbook(self.sheets, own, clock)
        else:
            instance, notes = self._read_list(given, clock, sheet)
        if given and (
            len(given) != len(instance.machines)
            if isinstance(machines, int)
            else [each.name for each in given] != list(instance.machine_names)
        ):
            notes.append("the file gives its own machines, so the ones that were asked for are not used")
        if clock not in (None, instance.clock):
            notes.append("the file has its own clock, so the one that was asked for is not used")
        return Reading(instance, self.notes + notes)

    def read_sheet(
        self, sheet: Sheet, layout: Layout, machines: tuple[Machine, ...] | None, clock: Clock | None
    ) -> Reading:
        """Visits name the machines, unless those are given by name."""
        notes: list[str] = []
        is_count = machines is None or machines == machine_list(len(machines))
        table = read_jobs(
            sheet,
            layout,
            clock,
            notes,
            machines=None if machines is None or is_count else [each.name for each in machines],
        )
        if table.machines and is_count and not set(table.machines) <= {each.name for each in machines or ()}:
            machines = machine_list(table.machines)
            notes.append(
                f"the visits name {counted(len(machines), 'machine')}: {listed(table.machines, most=12)}"
            )
        if machines is None:
            raise MachinesNeededError("a job list does not say which machines there are")
        if not table.jobs and len(sheet.rows) > layout.first_row and layout.column_of("name") is not None:
            raise InputError(f"no job is left: {'; '.join(notes)}")
        if not table.jobs and self.machines is None:
            notes.append("the table has a header, but no jobs")
        return Reading(Instance(machines, table.jobs, title=table.title, clock=clock), notes)

    def _read_list(
        self, machines: tuple[Machine, ...] | None, clock: Clock | None, name: str | None
    ) -> Reading:
        names = [each.name for each in self.sheets]
        if name is not None and name not in names:
            found = (
                f"the sheets are {listed([quoted(each) for each in names], most=20)}"
                if any(names)
                else "it is not a workbook"
            )
            raise InputError(f"there is no sheet {quoted(name)} with anything on it; {found}")
        sheet = self.best_sheet() if name is None else self.sheets[names.index(name)]
        if self.machines is not None and (machines is None or len(machines) != self.machines):
            machines = machine_list(self.machines)
        try:
            instance, notes = self.read_sheet(sheet, self.layout(sheet, machines), machines, clock)
        except InputError as error:
            advice = _ADVICE.get(type(error), "")
            with located(f"sheet {quoted(sheet.name)}" if sheet.name else ""):
                raise InputError(f"{error}{advice}") from None
        if name is None and len(names) > 1:
            others = listed([quoted(each) for each in names if each != sheet.name])
            notes.insert(0, f"the jobs were read from sheet {quoted(sheet.name)}, and nothing from {others}")
        return Reading(instance, notes)
