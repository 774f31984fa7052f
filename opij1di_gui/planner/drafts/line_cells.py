"""What the tables of machines, rooms and resources show, and how an entry in one becomes an edit."""

from collections.abc import Hashable, Iterable, Sequence
from datetime import date
from typing import NamedTuple

from opij1di_gui.planner.document.edits import Edited
from opij1di_gui.planner.drafts.column_words import heading_of
from opij1di_gui.planner.drafts.draft_lines import DraftLine, MachinePart
from opij1di_gui.planner.drafts.drafts import GridCell, GridCells, GridDraft, PastedBlock
from opij1di_solver import InputError
from opij1di_solver.formats.typed.machine_fields import HOURS, MachineColumn
from opij1di_solver.text.language import tr, trn


class MenuChoice(NamedTuple):
    """A line of a cell's menu. Picking it enters `text`."""

    label: str
    text: str
    ticked: bool


class PastedAt(NamedTuple):
    """Where a block is pasted: from this row on, into these columns, which are those in sight.

    With `over_all_rows`, all the names were selected, and the pasted ones take their place.
    """

    row: int
    columns: Sequence[int]
    over_all_rows: bool = False


class BadCellsError(InputError):
    """Entries that cannot be read. The message has a line for each, which names its cell."""

    def __init__(self, reasons: dict[str, str]) -> None:
        super().__init__("\n".join(f"{place}: {reason}" for place, reason in reasons.items()))
        self.reasons = reasons


class LineCells(GridCells):
    """A table of a document's `lines`. It serves for one edit: enter or paste, and then ask for `edited`.

    `parts` has what each column holds. A column that is only read has None.
    """

    can_grow = True
    """Is there a last row in which a new line is typed?"""

    def __init__(self, draft: GridDraft) -> None:
        super().__init__()
        self.draft = draft
        self.parts: list[MachinePart | None] = []

    def lines(self) -> Sequence[DraftLine]:
        raise NotImplementedError

    def remove(self, rows: Sequence[int]) -> None:
        raise NotImplementedError

    def move(self, order: Sequence[int]) -> None:
        """Put the lines in this order."""
        raise NotImplementedError

    @property
    def shows_opening_hours(self) -> bool:
        return MachineColumn.OPEN in self.parts and self.draft.scale.has_minutes

    def is_on_offer(self, column: int) -> bool:
        """Could this plan use the column?"""
        return self.parts[column] is not MachineColumn.OPEN or self.shows_opening_hours

    def is_used(self, column: int) -> bool:
        """Does the column say anything? The opening hours only repeat the closed times."""
        part = self.parts[column]
        if part is None or part is MachineColumn.NAME:
            return True
        rows = range(len(self.lines()))
        return part is not MachineColumn.OPEN and any(self.text(GridCell(row, column)) for row in rows)

    def key(self, column: int) -> Hashable:
        return self.parts[column]

    def has_choices(self, cell: GridCell) -> bool:
        return False

    def choices(self, cell: GridCell) -> list[MenuChoice]:
        return []

    def row_count(self) -> int:
        return len(self.lines()) + self.can_grow

    def headings(self) -> list[str]:
        return [heading_of(part) if part else "" for part in self.parts]

    def row_heading(self, row: int) -> str:
        return self.text(GridCell(row, 0)) or tr("Row {n}", n=row + 1)

    def takes_text(self, cell: GridCell) -> bool:
        """A new line begins with its name."""
        part = self.parts[cell.column]
        return part is MachineColumn.NAME or (part is not None and cell.row < len(self.lines()))

    def dates_near(self, cell: GridCell) -> date | None:
        return self.draft.scale.date_of(1) if self.parts[cell.column] in HOURS else None

    def paste_lines(self, block: PastedBlock, at: PastedAt) -> None:
        """Fill from the corner, and add lines where the list ends."""
        self.check_room(at.row if self.can_grow else at.row + len(block) - 1, 0)
        self.check_width(block, at)
        for row, texts in enumerate(block, at.row):
            for column, text in zip(at.columns, texts, strict=False):
                if row < self.row_count():
                    self.enter([GridCell(row, column)], text)
            if row >= len(self.lines()) and any(texts):
                raise self.too_many_rows(at.row + len(block) - row)

    def check_width(self, block: PastedBlock, at: PastedAt) -> None:
        if (extra := len(block[0]) - len(at.columns)) > 0:
            raise self.too_many_columns(extra)

    def edited(self, skips_bad_cells: bool = False) -> Edited:
        """Return the edit that the entries make. Raise InputError if any is refused."""
        self.draft.review()
        if skips_bad_cells and (left_out := self._forget_bad_entries()):
            self.draft.review()
            note = trn("{n} cell was left out.", "{n} cells were left out.", left_out)
            self.draft.notes.append(note)
        if reasons := dict(self._reasons()):
            raise BadCellsError(reasons)
        return Edited(self.draft.edited().document, list(self.draft.notes))

    def can_skip_bad_cells(self) -> bool:
        """Would the rest stand without the entries that were refused? Nothing stands without its name."""
        faults = [part for _, line in self._named_lines() for part in line.faults]
        return bool(faults) and MachineColumn.NAME not in faults

    def _named_lines(self) -> Iterable[tuple[str, DraftLine]]:
        """Return each line that an entry can put at fault, with the words by which a message points at it."""
        return [(self.row_heading(row), line) for row, line in enumerate(self.lines())]

    def _reasons(self) -> Iterable[tuple[str, str]]:
        for name, line in self._named_lines():
            for part, reason in line.faults.items():
                yield self.place_of(name, heading_of(part)), reason

    def _forget_bad_entries(self) -> int:
        bad = [(line, part) for _, line in self._named_lines() for part in line.faults]
        for line, part in bad:
            line.forget(part)
        return len(bad)
