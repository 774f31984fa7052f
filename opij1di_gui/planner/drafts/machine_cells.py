"""The machines as two tables: one of the machines, and one of their rooms."""

from collections.abc import Iterable, Sequence

from opij1di_gui.planner.document import resource_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.drafts.column_words import heading_of, help_for
from opij1di_gui.planner.drafts.draft_lines import DraftLine, MachinePart
from opij1di_gui.planner.drafts.drafts import GridCell, PastedBlock, one_line
from opij1di_gui.planner.drafts.line_cells import LineCells, MenuChoice, PastedAt
from opij1di_gui.planner.drafts.machine_draft import NOTE, MachineDraft, MachineLine
from opij1di_gui.planner.entry.typed import InfoKey
from opij1di_solver import InputError, limits
from opij1di_solver.formats.typed import typed_durations, typed_names
from opij1di_solver.formats.typed.machine_fields import MachineColumn, position_names
from opij1di_solver.formats.typed.machine_headings import area_among, columns_headed, tidied_table
from opij1di_solver.formats.typed.typed_durations import Earlier
from opij1di_solver.text.language import number, tr

_NOT_IN_A_CIRCUIT = (MachineColumn.SEATS, MachineColumn.PAUSES, MachineColumn.NEEDS, MachineColumn.AREA)


class _DraftCells(LineCells):
    def __init__(self, document: Document) -> None:
        self._draft = MachineDraft(document)
        super().__init__(self._draft)

    def _named_lines(self) -> Iterable[tuple[str, DraftLine]]:
        for row, line in enumerate(self._draft.lines, 1):
            name = one_line(self._draft.name(line)) or tr("Row {n}", n=row)
            yield name, line
            for room in line.rooms:
                yield f"{name} {self._draft.name(line, room)}", room


class MachineCells(_DraftCells):
    """A row for each machine, and one more in which a new one is typed."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        rules = [part for part in MachineColumn if part is not MachineColumn.CAPACITY]
        self._parts: list[MachinePart] = [*rules, *self._draft.note_keys()]
        self.parts = [*self._parts]

    def lines(self) -> Sequence[DraftLine]:
        return self._draft.lines

    def headings(self) -> list[str]:
        return [self._draft.document.instance.words.machine_heading, *super().headings()[1:]]

    def is_used(self, column: int) -> bool:
        """A resource that nobody needs yet brings the needs into sight."""
        instance = self._draft.document.instance
        if self.parts[column] is MachineColumn.NEEDS and instance.resources:
            needed = resource_edits.needed_by(instance)
            if any(each.name not in needed for each in instance.resources):
                return True
        return super().is_used(column)

    def is_on_offer(self, column: int) -> bool:
        is_barred = self._draft.circuit and self.parts[column] in _NOT_IN_A_CIRCUIT
        return not is_barred and super().is_on_offer(column)

    def text(self, cell: GridCell) -> str:
        line = self._line(cell.row)
        return "" if line is None else self._draft.text(line, self._parts[cell.column])

    def placeholder(self, cell: GridCell) -> str:
        part = self._parts[cell.column]
        if self._line(cell.row) is None:
            return tr("+ add a machine") if part is MachineColumn.NAME else ""
        usual: dict[MachinePart, str] = {
            MachineColumn.LENGTH: typed_durations.text_of_length(1, self._draft.scale),
            MachineColumn.ROOMS: "1",
            MachineColumn.POSITION: position_names()[None],
        }
        return usual.get(part, "")

    def help(self, column: int) -> str:
        if self._draft.circuit and self.parts[column] in (MachineColumn.LENGTH, MachineColumn.ROOMS):
            return tr("In a circuit the stations are alike, so what you type for one holds for all.")
        return help_for(self._parts[column], self._draft.scale)

    def has_choices(self, cell: GridCell) -> bool:
        return (
            self.parts[cell.column] in (MachineColumn.POSITION, MachineColumn.AFTER, MachineColumn.NEEDS)
            and self._line(cell.row) is not None
        )

    def choices(self, cell: GridCell) -> list[MenuChoice]:
        draft = self._draft
        line = draft.lines[cell.row]
        if self.parts[cell.column] is MachineColumn.POSITION:
            chosen = self.text(cell) or self.placeholder(cell)
            return [MenuChoice(name, name, name == chosen) for name in position_names().values()]
        if self.parts[cell.column] is MachineColumn.NEEDS:
            return self._choices_of_needs(line)
        before = draft.earlier(line)
        choices = []
        for other in draft.lines:
            if other is not line and draft.name(other):
                without = [each for each in before if each.machine != other.key]
                is_ticked = without != before
                toggled = without if is_ticked else [*before, Earlier(other.key, "")]
                name = draft.text(other, MachineColumn.NAME)
                choices.append(MenuChoice(name, draft.after_text(toggled), is_ticked))
        return choices

    def enter(self, cells: Iterable[GridCell], text: str) -> None:
        for row, column in cells:
            if self._line(row) is not None or (text and self.takes_text(GridCell(row, column))):
                self._enter(row, self._parts[column], text)
                self._draft.share(self._draft.lines[row], self._parts[column])

    def remove(self, rows: Sequence[int]) -> None:
        self._draft.lines = [line for row, line in enumerate(self._draft.lines) if row not in rows]

    def move(self, order: Sequence[int]) -> None:
        self._draft.lines = [self._draft.lines[row] for row in order]

    def paste_lines(self, block: PastedBlock, at: PastedAt) -> None:
        """Paste machines, by their heading row if any. Names pasted over all the rows become the list."""
        table = tidied_table(block, self._draft.document.instance)
        parts = self._headed_by(table[0]) if len(block) > 1 else None
        has_heading = parts is not None
        if parts is not None:
            block = table[1:]
        else:
            if at.columns[0] == 0 and _is_a_row_of_names(block):
                block = [[name] for name in block[0]]
            self.check_width(block, at)
            parts = [self._parts[column] for column in at.columns[: len(block[0])]]
        if at.row + len(block) > limits.MAX_MACHINES:
            reason = tr("Nothing was pasted: a plan has at most {n} machines.", n=number(limits.MAX_MACHINES))
            raise InputError(reason)

        rows: Sequence[int] = range(at.row, at.row + len(block))
        if MachineColumn.NAME in parts:
            block = [texts for texts in block if any(texts)]
            names = [texts[parts.index(MachineColumn.NAME)] for texts in block]
            rows = rows[: len(block)]
            if at.over_all_rows:
                self._draft.keep_only(names)
                rows = range(len(block))
            elif has_heading:
                rows = [self._row_called(name) for name in names]
        elif (extra := rows[-1] + 1 - len(self._draft.lines)) > 0:
            raise self.too_many_rows(extra)
        self._fill(rows, parts, block, has_heading)

    def _fill(
        self, rows: Sequence[int], parts: list[MachinePart], block: PastedBlock, has_heading: bool
    ) -> None:
        # A building stays a note too, which is what the handouts show.
        columns = [part.key if isinstance(part, InfoKey) else part for part in parts]
        area = None if self._draft.circuit or not has_heading else area_among(columns)
        for row, texts in zip(rows, block, strict=True):
            for part, text in zip(parts, texts, strict=True):
                self._enter(row, part, text)
            if area is not None:
                self._enter(row, MachineColumn.AREA, texts[area])

    def _choices_of_needs(self, line: MachineLine) -> list[MenuChoice]:
        needs = self._draft.needs(line)
        choices = []
        for name in self._draft.need_names():
            if name != self._draft.name(line):
                toggled = [each for each in needs if each != name] if name in needs else [*needs, name]
                choices.append(MenuChoice(one_line(name), typed_names.text_of_needs(toggled), name in needs))
        return choices

    def _line(self, row: int) -> MachineLine | None:
        return self._draft.lines[row] if row < len(self._draft.lines) else None

    def _enter(self, row: int, part: MachinePart, text: str) -> None:
        draft = self._draft
        if row == len(draft.lines):
            draft.lines.append(draft.line_named(text if part is MachineColumn.NAME else ""))
        draft.enter(draft.lines[row], part, text)

    def _row_called(self, name: str) -> int:
        """Return the row of the machine of this name, which is added if it is not there."""
        names = [self.text(GridCell(row, 0)) for row in range(len(self._draft.lines))]
        if name in names:
            return names.index(name)
        self._enter(len(names), MachineColumn.NAME, name)
        return len(names)

    def _headed_by(self, texts: list[str]) -> list[MachinePart] | None:
        """Return the parts that a heading row names, or None if it is none. An unknown one is a note."""
        notes = {heading_of(part): part.key for part in (NOTE, *self._parts) if isinstance(part, InfoKey)}
        columns = columns_headed(texts, notes)
        if columns is None:
            return None
        unusable = _NOT_IN_A_CIRCUIT if self._draft.circuit else ()
        usable = (text if column in unusable else column for column, text in zip(columns, texts, strict=True))
        return [InfoKey(column) if isinstance(column, str) else column for column in usable]


def _is_a_row_of_names(block: PastedBlock) -> bool:
    """Is the block one row of names, as against one machine whose second cell is a length?"""
    return len(block) == 1 and all(text and not text[0].isdecimal() for text in block[0])


class RoomCells(_DraftCells):
    """A row for each room that can differ from its machine. The first column is the machine's name."""

    can_grow = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        draft = self._draft
        self._rooms = [
            (line, room) for line in draft.lines if draft.has_own_rooms(line) for room in line.rooms
        ]
        self.parts = [None, MachineColumn.NAME, MachineColumn.CLOSED, *draft.note_keys()]

    def lines(self) -> Sequence[DraftLine]:
        return [room for _, room in self._rooms]

    def headings(self) -> list[str]:
        return [self._draft.document.instance.words.machine_heading, tr("Room"), *super().headings()[2:]]

    def is_used(self, column: int) -> bool:
        return True

    def row_heading(self, row: int) -> str:
        line, _ = self._rooms[row]
        return self._draft.text(line, MachineColumn.NAME)

    def text(self, cell: GridCell) -> str:
        line, room = self._rooms[cell.row]
        part = self.parts[cell.column]
        return self.row_heading(cell.row) if part is None else self._draft.text(line, part, room)

    def help(self, column: int) -> str:
        part = self.parts[column]
        if part is None or part is MachineColumn.NAME:
            return tr("The room's name or number. Delete takes this room away.")
        return help_for(part, self._draft.scale)

    def enter(self, cells: Iterable[GridCell], text: str) -> None:
        for row, column in cells:
            line, room = self._rooms[row]
            if part := self.parts[column]:
                self._draft.enter(line, part, text, room)

    def remove(self, rows: Sequence[int]) -> None:
        """Remove these rooms. A machine's last room stays, without its name."""
        for row in rows:
            line, room = self._rooms[row]
            if not any(each is room for each in line.rooms):  # It has gone with the rest of its circuit.
                continue
            if len(line.rooms) > 1:
                self._draft.remove_room(line, room)
            else:
                room.typed = dict.fromkeys(filter(None, self.parts), "") | {MachineColumn.NAME: "1"}
