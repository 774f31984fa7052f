"""A file that has been opened, before the choices that turn it into an instance.

Each reader but JSON's is imported at first use: they take longer to load than a small plan takes to solve.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from opij1di_solver.formats.disk import read_bytes
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.native.json_reader import read_json
from opij1di_solver.formats.reading import Reading
from opij1di_solver.formats.sheets.decoding import decode
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.formats.sheets.workbooks import WORKBOOK_KINDS, is_workbook, read_sheets, zipped_files
from opij1di_solver.formats.time_options import NO_TIME_OPTIONS, TimeOptions
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.machines import Machine, machine_list
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr

if TYPE_CHECKING:
    from opij1di_solver.formats.lists.list_sheets import ListSheets
    from opij1di_solver.formats.shops.shop import ShopFile

_FENCE = "```"
_OPENING_FENCE = re.compile(rf"\s*{_FENCE}\w*(?=[\r\n])")
_JSON_OBJECT = re.compile(r'\s*\{\s*["}]')


@dataclass(frozen=True)
class Source:
    """The text of an instance file, a shop file, or sheets. Contest text also gives `machines`.

    `table` is the text of a shop file that is a job list instead, once the caller names the machines.
    """

    json: str | None = None
    sheets: list[Sheet] = field(default_factory=list)
    machines: int | None = None
    shops: "ShopFile | None" = None
    table: str | None = None
    notes: list[str] = field(default_factory=list)

    @classmethod
    def open(cls, path: Path, encoding: str | None = None) -> "Source":
        content = read_bytes(path)
        files = zipped_files(content)
        return (
            cls._of_bytes(content, path.suffix.lower(), encoding)
            if files is None
            else cls._of_zip(files, encoding)
        )

    @classmethod
    def _of_zip(cls, files: dict[str, bytes], encoding: str | None) -> "Source":
        """Open the one table in a zip, or several as the sheets of one workbook."""
        sources = {}
        for name, content in files.items():
            with located(name):
                sources[name] = cls._of_bytes(content, Path(name).suffix.lower(), encoding).as_list()
        if len(sources) == 1:
            return sources.popitem()[1]
        sheets = [
            replace(sheet, name=f"{name}: {sheet.name}" if sheet.name else name)
            for name, source in sources.items()
            for sheet in source.sheets
        ]
        if not sheets:
            raise InputError(tr("this zip has no table in it: no CSV file and no workbook"))
        return cls(sheets=sheets, notes=[note for source in sources.values() for note in source.notes])

    @classmethod
    def _of_bytes(cls, content: bytes, suffix: str, encoding: str | None) -> "Source":
        if is_workbook(content):
            from opij1di_solver.formats.lists.merged import unmerged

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
        """Open a text as whichever it is: JSON, a shop file, contest text or a table with separators."""
        notes = notes or []
        text = _unfenced(text)
        if not text or text.isspace():
            raise InputError(tr("the file is empty"))
        if is_json or _JSON_OBJECT.match(text):
            return cls(json=text, notes=notes)
        return cls._of_other_text(text, notes)

    @classmethod
    def _of_other_text(cls, text: str, notes: list[str]) -> "Source":
        from opij1di_solver.formats.shops.bare_numbers import find_bare_numbers, read_contest
        from opij1di_solver.formats.shops.lisa_text import find_lisa_text
        from opij1di_solver.formats.shops.lisa_xml import find_lisa_xml
        from opij1di_solver.formats.shops.taillard import find_taillard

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
        from opij1di_solver.formats.lists.delimited import split

        sheet = split(text)
        if not sheet.rows:
            raise InputError(tr("the file is empty but for separators"))
        return cls(sheets=[sheet], notes=notes)

    @property
    def is_job_list(self) -> bool:
        """Is the file somebody's table, as against a plan that Opij1di can read with no questions?"""
        from opij1di_solver.formats.native.workbook_reader import settings_sheet

        return bool(self.sheets) and settings_sheet(self.sheets) is None

    @property
    def job_list(self) -> "ListSheets":
        from opij1di_solver.formats.lists.list_sheets import ListSheets

        return ListSheets(self.sheets, self.machines)

    def as_list(self) -> "Source":
        """Return a shop file as a job list, if it can be read as one too, or else this source itself."""
        return self if self.table is None else self._of_table(self.table, self.notes)

    def read(
        self,
        *,
        machines: int | Iterable[str | Machine] | None = None,
        options: TimeOptions = NO_TIME_OPTIONS,
        sheet: str | None = None,
        columns: Mapping[str, Role] | None = None,
    ) -> Reading:
        """Read the instance by the best guesses. `machines` and `options` are for a file that has none.

        `columns` are the roles of a list's columns, by heading.
        """
        if (machines is not None or columns) and self.table is not None:
            return self.as_list().read(machines=machines, options=options, sheet=sheet, columns=columns)
        given = None if machines is None else machine_list(machines)
        if self.json is not None:
            reading = read_json(self.json, options)
        elif self.shops is not None:
            reading = self.shops.read(sheet, options)
        else:
            from opij1di_solver.formats.native.workbook_reader import read_workbook, settings_sheet

            if settings := settings_sheet(self.sheets):
                reading = read_workbook(self.sheets, settings, options)
            else:
                reading = self.job_list.read(given, options.for_list(), sheet, columns or {})
        instance, notes, summary, _ = reading
        if given and not _same_machines(given, instance.machines, by_count=isinstance(machines, int)):
            notes.append(tr("the file gives its own machines, so the ones that were asked for are not used"))
        if columns and (not self.is_job_list or self.machines is not None):
            notes.append(tr("the file is no list with columns, so the roles that were given are not used"))
        return Reading(instance, self.notes + notes + _on_unused_options(options, instance), summary)


def _unfenced(text: str) -> str:
    """Drop the ``` lines around text that was copied from a chat or a wiki. Line numbers stay true."""
    opening = _OPENING_FENCE.match(text)
    if not opening or not text.rstrip().endswith(_FENCE):
        return text
    lines_above = "\n" * opening[0].count("\n")
    return lines_above + text.rstrip()[opening.end() : -len(_FENCE)]


def _same_machines(given: tuple[Machine, ...], found: tuple[Machine, ...], by_count: bool) -> bool:
    if by_count:
        return len(given) == len(found)
    return [machine.name for machine in given] == [machine.name for machine in found]


def _on_unused_options(options: TimeOptions, instance: Instance) -> list[str]:
    own = instance.clock
    if own and options.days:
        own = replace(own, days=options.clock.days if options.clock else ())
    if options.clock in (None, own) and options.calendar in (None, instance.calendar):
        return []
    if options.clock and own:
        return [tr("the file has its own clock, so the one that was asked for is not used")]
    return [tr("the file has its own clock or calendar, so the one that was asked for is not used")]
