"""Some jobs' own lengths while they are typed: a row for each job, and a column for each machine."""

from collections.abc import Iterable, Sequence
from typing import cast

from opij1di_gui.planner.document import day_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.edits import Edited
from opij1di_gui.planner.drafts.drafts import (
    GridCell,
    GridCells,
    GridDraft,
    PastedBlock,
    one_line,
)
from opij1di_solver import InputError
from opij1di_solver.formats.typed.typed_durations import text_of_length, typed_length
from opij1di_solver.rules.lengths import LENGTH, LENGTHS
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import listed, short
from opij1di_solver.time.values import Duration

_NO_VISIT = "–"
_NO_LENGTH = ("", "-", _NO_VISIT)


class LengthsDraft(GridDraft, GridCells):
    """A grid of lengths. It holds only what is typed, so it opens at once however many jobs there are."""

    def __init__(self, document: Document, jobs: Sequence[int]) -> None:
        GridDraft.__init__(self, document)
        GridCells.__init__(self)
        self._jobs = jobs
        self._machines = document.instance.machine_names
        self._typed: dict[GridCell, str] = {}
        self._lengths: dict[str, Duration | None] = {}
        """What each good text means."""
        self._passed_over = 0

    def row_count(self) -> int:
        return len(self._jobs)

    def headings(self) -> list[str]:
        return list(map(one_line, self._machines))

    def row_heading(self, row: int) -> str:
        return one_line(self.document.instance.jobs.names[self._jobs[row]])

    def takes_text(self, cell: GridCell) -> bool:
        return bool(self.document.instance.compiled.possible[self._jobs[cell.row], cell.column])

    def text(self, cell: GridCell) -> str:
        if not self.takes_text(cell):
            return ""
        if cell in self.faults:
            return self._typed.get(cell, "")
        if cell in self._typed:
            length = self._lengths.get(self._typed[cell])
        else:
            own = self.document.instance.jobs.value(LENGTHS, self._jobs[cell.row])
            length = own.get(self._machines[cell.column])
        return "" if length is None else self._shown(length)

    def placeholder(self, cell: GridCell) -> str:
        if not self.takes_text(cell):
            return _NO_VISIT
        return self._shown(LENGTH.of(self.document.instance.machines[cell.column]))

    def help(self, column: int) -> str:
        if self.scale.has_minutes:
            return tr("Type minutes. An entry goes into every selected cell, and Delete empties them.")
        if self.scale.has_dates:
            return tr("Type working days. An entry goes into every selected cell, and Delete empties them.")
        return tr("Type slots. An entry goes into every selected cell, and Delete empties them.")

    def enter(self, cells: Iterable[GridCell], text: str) -> None:
        self._typed.update(dict.fromkeys(filter(self.takes_text, cells), text))

    def paste(self, block: PastedBlock, corner: GridCell) -> None:
        """Paste lengths. A row of machines' names, and a column of jobs' names, say where they go."""
        row_names = {self.row_heading(row): row for row in range(len(self._jobs))}
        column_names = {name: column for column, name in enumerate(self.headings())}
        has_heading = len(block) > 1 and _are_names(block[0][-1:] + block[0][1:], column_names)
        body = block[1:] if has_heading else block
        has_names = len(block[0]) > 1 and _are_names([texts[0] for texts in body], row_names)
        if has_heading and block[0][0] not in column_names:
            has_names = True
        first = 1 if has_names else 0

        rows: Sequence[int] = range(corner.row, corner.row + len(body))
        columns: Sequence[int] = range(corner.column, corner.column + len(block[0]) - first)
        if has_names:
            rows = _positions([texts[0] for texts in body], row_names)
        if has_heading:
            columns = _positions(block[0][first:], column_names)
        elif has_names:
            columns = range(len(columns))
        self.check_room(max(rows), max(columns))
        for row, texts in zip(rows, body, strict=True):
            for column, text in zip(columns, texts[first:], strict=True):
                if self.takes_text(cell := GridCell(row, column)):
                    self._typed[cell] = text
                elif text not in (*_NO_LENGTH, "0"):
                    self._passed_over += 1

    def review(self) -> None:
        self.begin_review()
        self._lengths = dict.fromkeys(_NO_LENGTH)
        reasons = {}
        for text in set(self._typed.values()).difference(_NO_LENGTH):
            try:
                self._lengths[text] = self.minutes.length(typed_length(text, self.scale))
            except InputError as error:
                reasons[text] = self.minutes.refused(error)
        self.faults = {cell: reasons[text] for cell, text in self._typed.items() if text in reasons}
        if self._passed_over:
            note = trn(
                "{n} pasted length was left out, since its job does not visit that machine.",
                "{n} pasted lengths were left out, since their jobs do not visit those machines.",
                self._passed_over,
            )
            self.notes.append(note)

    def edited(self) -> Edited:
        lengths = {(self._jobs[row], on): self._lengths[text] for (row, on), text in self._typed.items()}
        return Edited(day_edits.set_lengths(self.document, lengths), [])

    def entries(self) -> object:
        return dict(self._typed), self._passed_over

    def restore(self, entries: object) -> None:
        typed, self._passed_over = cast("tuple[dict[GridCell, str], int]", entries)
        self._typed = dict(typed)

    def _shown(self, length: Duration) -> str:
        """Show a length. Slots are bare numbers, so that a whole shop is in sight."""
        return text_of_length(length, self.scale) if self.scale.has_minutes else str(length)


def _are_names(texts: Sequence[str], known: dict[str, int]) -> bool:
    """Is any of these texts a known name? Where things are named by numbers, a number is a length."""
    return any(text in known and not text.isdecimal() for text in texts)


def _positions(names: Sequence[str], known: dict[str, int]) -> list[int]:
    if unknown := [short(name) or tr("a blank") for name in names if name not in known]:
        raise InputError(tr("Nothing was pasted: this grid does not have {names}.", names=listed(unknown)))
    return [known[name] for name in names]
