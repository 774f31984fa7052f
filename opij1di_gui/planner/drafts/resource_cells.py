"""The shared resources as a table: a row for each, and one more in which a new one is typed."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from opij1di_gui.planner.document import resource_edits
from opij1di_gui.planner.document.document import NEW, Document
from opij1di_gui.planner.drafts.column_words import help_for
from opij1di_gui.planner.drafts.draft_lines import DraftLine, blame_names
from opij1di_gui.planner.drafts.drafts import GridCell, GridDraft, one_line
from opij1di_gui.planner.drafts.line_cells import LineCells
from opij1di_solver import InputError, limits
from opij1di_solver.formats.typed.machine_fields import HOURS, MachineColumn
from opij1di_solver.rules.needs import Resource
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import listed, short

_NEW_RESOURCE = Resource("?")
_MOST_NAMES = 3


class _ResourceDraft(GridDraft):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.lines = [DraftLine(origin) for origin in range(len(document.instance.resources))]

    def given(self, line: DraftLine) -> Resource:
        return _NEW_RESOURCE if line.origin == NEW else self.document.instance.resources[line.origin]

    def name(self, line: DraftLine) -> str:
        return line.typed.get(MachineColumn.NAME, "" if line.origin == NEW else self.given(line).name)

    def review(self) -> None:
        reader = self.begin_review()
        resources = []
        for line in self.lines:
            line.faults = {}
            name = self.name(line)
            if name in self.document.instance.machine_names:
                line.faults[MachineColumn.NAME] = tr("A machine is called {name}.", name=short(name))
            resources.append(replace(self.given(line), **line.typed_fields(reader, self.minutes)))
        names = list(map(self.name, self.lines))
        blame_names(self.lines, names, tr("A resource needs a name."), tr("Two resources are called {name}."))
        if any(line.faults for line in self.lines):
            return
        new_names = {self.given(line).name: self.name(line) for line in self.lines if line.origin != NEW}
        with self.trying():
            named = [replace(each, name=name) for each, name in zip(resources, names, strict=True)]
            self.take(resource_edits.revise(self.document, named, new_names))


class ResourceCells(LineCells):
    """The last column only shows who needs the resource."""

    def __init__(self, document: Document) -> None:
        self._draft = _ResourceDraft(document)
        super().__init__(self._draft)
        self.parts = [MachineColumn.NAME, MachineColumn.CAPACITY, *HOURS, None]
        self._needed_by = resource_edits.needed_by(document.instance)

    def lines(self) -> Sequence[DraftLine]:
        return self._draft.lines

    def headings(self) -> list[str]:
        return [*super().headings()[:-1], tr("Needed by")]

    def is_used(self, column: int) -> bool:
        return self.parts[column] is MachineColumn.CAPACITY or super().is_used(column)

    def text(self, cell: GridCell) -> str:
        draft = self._draft
        if cell.row == len(draft.lines):
            return ""
        line = draft.lines[cell.row]
        part = self.parts[cell.column]
        if part is None:
            owners = self._needed_by.get(draft.name(line))
            return listed(list(map(short, owners)), most=_MOST_NAMES) if owners else ""
        if part is MachineColumn.NAME:
            return one_line(draft.name(line))
        return line.field_text(part, draft.given(line), draft.document.instance)

    def placeholder(self, cell: GridCell) -> str:
        part = self.parts[cell.column]
        if cell.row == len(self._draft.lines):
            return tr("+ add a resource") if part is MachineColumn.NAME else ""
        if part is None:
            return tr("double-click to say")
        return "1" if part is MachineColumn.CAPACITY else ""

    def help(self, column: int) -> str:
        part = self.parts[column]
        if part is None or part is MachineColumn.NAME:
            return tr("A nurse, an interpreter or a waiting room. Name it under Needs of a machine or a job.")
        return help_for(part, self._draft.scale)

    def enter(self, cells: Iterable[GridCell], text: str) -> None:
        lines = self._draft.lines
        for cell in cells:
            part = self.parts[cell.column]
            if part is None or not self.takes_text(cell) or text == self.text(cell):
                continue
            if cell.row == limits.MAX_RESOURCES:
                reason = tr("A plan has at most {n} shared resources.", n=number(limits.MAX_RESOURCES))
                raise InputError(reason)
            if cell.row == len(lines):
                lines.append(DraftLine(NEW))
            lines[cell.row].enter(part, text)

    def remove(self, rows: Sequence[int]) -> None:
        self._draft.lines = [line for row, line in enumerate(self._draft.lines) if row not in rows]

    def move(self, order: Sequence[int]) -> None:
        self._draft.lines = [self._draft.lines[row] for row in order]
