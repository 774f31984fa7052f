"""The shared resources while they are typed: a row for each, and one more in which a new one is typed."""

from collections.abc import Iterable, Sequence
from copy import deepcopy
from dataclasses import replace
from datetime import date
from typing import cast

from opij1di_gui.planner.document import resource_edits
from opij1di_gui.planner.document.document import NEW, Document
from opij1di_gui.planner.drafts.column_words import heading_of, help_for
from opij1di_gui.planner.drafts.draft_lines import DraftLine, blame_names
from opij1di_gui.planner.drafts.drafts import GridCell, GridCells, GridDraft, PastedBlock, one_line
from opij1di_solver import InputError, limits
from opij1di_solver.formats.typed.machine_fields import MachineColumn
from opij1di_solver.rules.needs import Resource
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import listed, short

_NEW_RESOURCE = Resource("?")
_MOST_NAMES = 3


class ResourceDraft(GridDraft, GridCells):
    """The columns are `parts`, and then one that only shows who needs the resource."""

    def __init__(self, document: Document) -> None:
        GridDraft.__init__(self, document)
        GridCells.__init__(self)
        self._lines = [DraftLine(origin) for origin in range(len(document.instance.resources))]
        self._needed_by: dict[str, list[str]] = {}

    @property
    def parts(self) -> list[MachineColumn]:
        parts = [MachineColumn.NAME, MachineColumn.CAPACITY, MachineColumn.CLOSED]
        is_typed = any(MachineColumn.OPEN in line.typed for line in self._lines)
        return [*parts, MachineColumn.OPEN] if self.scale.has_minutes or is_typed else parts

    def row_count(self) -> int:
        return len(self._lines) + 1

    def headings(self) -> list[str]:
        return [*map(heading_of, self.parts), tr("Needed by")]

    def row_heading(self, row: int) -> str:
        return self.text(GridCell(row, 0)) or tr("Row {n}", n=row + 1)

    def takes_text(self, cell: GridCell) -> bool:
        return cell.column < len(self.parts)

    def holds_names(self, column: int) -> bool:
        return column == 0

    def dates_near(self, cell: GridCell) -> date | None:
        return (
            self.scale.date_of(1) if self._part(cell) in (MachineColumn.CLOSED, MachineColumn.OPEN) else None
        )

    def text(self, cell: GridCell) -> str:
        if cell.row == len(self._lines):
            return ""
        line = self._lines[cell.row]
        part = self._part(cell)
        if part is None:
            owners = () if line.origin == NEW else self._needed_by.get(self._given(line).name, ())
            return listed(list(map(short, owners)), most=_MOST_NAMES) if owners else ""
        if part is MachineColumn.NAME:
            return one_line(self._name(line))
        return line.field_text(part, self._given(line), self.document.instance)

    def placeholder(self, cell: GridCell) -> str:
        part = self._part(cell)
        if cell.row == len(self._lines):
            return tr("+ add a resource") if part is MachineColumn.NAME else ""
        return {MachineColumn.CAPACITY: "1", None: tr("nobody yet")}.get(part, "")

    def help(self, column: int) -> str:
        part = self._part(GridCell(0, column))
        if part is None or part is MachineColumn.NAME:
            return tr("A nurse, an interpreter or a waiting room. Name it under Needs of a machine or a job.")
        return help_for(part, self.scale)

    def enter(self, cells: Iterable[GridCell], text: str) -> None:
        cells = list(cells)
        for cell in cells:
            part = self._part(cell)
            is_last_row = cell.row == len(self._lines)
            # The last row becomes a resource by itself, and not when a whole column is filled.
            if part is None or text == self.text(cell) or (is_last_row and len(cells) > 1):
                continue
            if is_last_row:
                self._lines.append(DraftLine(NEW))
            self._lines[cell.row].enter(part, text)

    def paste(self, block: PastedBlock, corner: GridCell, over_all_rows: bool) -> None:
        """Fill from the corner, adding rows where the list ends."""
        self.check_room(corner.row, corner.column + len(block[0]) - 1)
        if corner.row + len(block) > limits.MAX_RESOURCES:
            raise InputError(tr("A plan has at most {n} shared resources.", n=number(limits.MAX_RESOURCES)))
        self._lines += [DraftLine(NEW) for _ in range(len(self._lines), corner.row + len(block))]
        super().paste(block, corner, over_all_rows)

    def remove(self, rows: Sequence[int]) -> None:
        self._lines = [line for row, line in enumerate(self._lines) if row not in rows]

    def take_needs_from(self, note: str) -> None:
        """Have each job need what one of its notes says, and add a row for each resource that is new."""
        before = len(self.document.instance.resources)
        self.document = resource_edits.with_needs_from(self.document, note)
        self._lines += map(DraftLine, range(before, len(self.document.instance.resources)))

    def review(self) -> None:
        reader = self.begin_review()
        instance = self.document.instance
        self._needed_by = resource_edits.needed_by(instance)
        resources = []
        for line in self._lines:
            line.faults = {}
            name = self._name(line)
            if name in instance.machine_names:
                line.faults[MachineColumn.NAME] = tr("A machine is called {name}.", name=short(name))
            resources.append(replace(self._given(line), **line.typed_fields(reader, self.minutes)))
        names = list(map(self._name, self._lines))
        blame_names(
            self._lines, names, tr("A resource needs a name."), tr("Two resources are called {name}.")
        )
        self.faults = {
            GridCell(row, self.parts.index(cast("MachineColumn", part))): reason
            for row, line in enumerate(self._lines)
            for part, reason in line.faults.items()
        }
        if self.faults:
            return
        new_names = {self._given(line).name: self._name(line) for line in self._lines if line.origin != NEW}
        with self.trying():
            named = [replace(each, name=name) for each, name in zip(resources, names, strict=True)]
            self.take(resource_edits.revise(self.document, named, new_names))

    def entries(self) -> object:
        return deepcopy(self._lines)

    def restore(self, entries: object) -> None:
        self._lines = deepcopy(cast("list[DraftLine]", entries))

    def _part(self, cell: GridCell) -> MachineColumn | None:
        return self.parts[cell.column] if self.takes_text(cell) else None

    def _given(self, line: DraftLine) -> Resource:
        return _NEW_RESOURCE if line.origin == NEW else self.document.instance.resources[line.origin]

    def _name(self, line: DraftLine) -> str:
        return line.typed.get(MachineColumn.NAME, "" if line.origin == NEW else self._given(line).name)
