"""A draft of the machines as two grids: one of the machines, and one of their rooms."""

from collections.abc import Iterable, Sequence
from datetime import date

from opij1di_gui.planner.document.sorting import sort_keys
from opij1di_gui.planner.drafts.column_words import heading_of, help_for
from opij1di_gui.planner.drafts.draft_lines import DraftLine, MachinePart
from opij1di_gui.planner.drafts.drafts import GridCell, GridCells, MenuChoice, PastedBlock, one_line
from opij1di_gui.planner.drafts.machine_draft import NOTE, MachineDraft, MachineLine
from opij1di_gui.planner.entry.typed import InfoKey
from opij1di_solver import InputError, limits
from opij1di_solver.formats.typed import typed_durations, typed_names
from opij1di_solver.formats.typed.machine_fields import MachineColumn, position_names
from opij1di_solver.formats.typed.machine_headings import area_among, columns_headed, tidied_table
from opij1di_solver.formats.typed.typed_durations import Earlier
from opij1di_solver.text.language import number, tr

_USUAL_COLUMNS = (
    MachineColumn.NAME,
    MachineColumn.LENGTH,
    MachineColumn.ROOMS,
    MachineColumn.POSITION,
    MachineColumn.AFTER,
    MachineColumn.CLOSED,
)
_RARER_RULES = (MachineColumn.SEATS, MachineColumn.PAUSES, MachineColumn.NEEDS, MachineColumn.AREA)
"""These, and the opening hours, are out of sight until they are used or asked for."""


class _DraftCells(GridCells):
    """A grid on a draft of the machines. `parts` has what each column holds."""

    def __init__(self, draft: MachineDraft) -> None:
        super().__init__()
        self._draft = draft
        self.parts: list[MachinePart] = []
        self.follow()

    def follow(self) -> None:
        """Bring the rows, the columns and the faults up to date, once the draft has been reviewed."""
        raise NotImplementedError

    def headings(self) -> list[str]:
        return list(map(heading_of, self.parts))

    def dates_near(self, cell: GridCell) -> date | None:
        takes_dates = self.parts[cell.column] in (MachineColumn.CLOSED, MachineColumn.OPEN)
        return self._draft.scale.date_of(1) if takes_dates else None

    def holds_names(self, column: int) -> bool:
        return self.parts[column] is MachineColumn.NAME

    def _mark_faults(self, lines: Iterable[DraftLine]) -> None:
        self.faults = {
            GridCell(row, self.parts.index(part)): reason
            for row, line in enumerate(lines)
            for part, reason in line.faults.items()
        }


class MachineCells(_DraftCells):
    """A row for each machine, and one more in which a new one is typed."""

    def __init__(self, draft: MachineDraft) -> None:
        self.all_columns = False
        """Were the rarer columns asked for?"""
        self._used = set(_USUAL_COLUMNS)
        super().__init__(draft)

    def follow(self) -> None:
        draft = self._draft
        # A column that is emptied stays, or the cursor would find itself in another.
        for part in {*_RARER_RULES, MachineColumn.OPEN} - self._used:
            if any(
                line.typed.get(part) or (part in _RARER_RULES and draft.text(line, part))
                for line in draft.lines
            ):
                self._used.add(part)
        in_sight = self._used | self._on_offer() if self.all_columns else self._used
        self.parts = [*(part for part in MachineColumn if part in in_sight), *draft.note_keys()]
        self._mark_faults(draft.lines)

    def has_more_columns(self) -> bool:
        return not self._on_offer().issubset(self.parts)

    def _on_offer(self) -> set[MachineColumn]:
        """Return the rarer columns that this plan could use."""
        if self._draft.circuit:
            return set()
        return {*_RARER_RULES, MachineColumn.OPEN} if self._draft.scale.has_minutes else set(_RARER_RULES)

    def says_more_than_names(self) -> bool:
        draft = self._draft
        return draft.circuit or any(draft.text(line, part) for line in draft.lines for part in self.parts[1:])

    def row_count(self) -> int:
        return len(self._draft.lines) + 1

    def row_heading(self, row: int) -> str:
        return self.text(GridCell(row, 0)) or tr("Row {n}", n=row + 1)

    def text(self, cell: GridCell) -> str:
        line = self._line(cell.row)
        return "" if line is None else self._draft.text(line, self.parts[cell.column])

    def placeholder(self, cell: GridCell) -> str:
        part = self.parts[cell.column]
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
        return help_for(self.parts[column], self._draft.scale)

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
        cells = list(cells)
        for row, column in cells:
            # The last row becomes a machine by itself, and not when a whole column is filled.
            if self._line(row) is not None or (text and len(cells) == 1):
                self._enter(row, self.parts[column], text)
                self._draft.share(self._draft.lines[row], self.parts[column])

    def remove(self, rows: Sequence[int]) -> None:
        self._draft.lines = [line for row, line in enumerate(self._draft.lines) if row not in rows]

    def move(self, row: int, to: int) -> None:
        lines = self._draft.lines
        lines.insert(to, lines.pop(row))

    def sort(self) -> None:
        lines = self._draft.lines
        keys = dict(zip((line.key for line in lines), sort_keys(map(self._draft.name, lines)), strict=True))
        lines.sort(key=lambda line: keys[line.key])

    def paste(self, block: PastedBlock, corner: GridCell, over_all_rows: bool) -> None:
        """Paste machines, by their heading row if any. Names pasted over all the rows become the list."""
        table = tidied_table(block, self._draft.document.instance)
        parts = self._headed_by(table[0]) if len(block) > 1 else None
        has_heading = parts is not None
        if parts is not None:
            block = table[1:]
        else:
            if corner.column == 0 and _is_a_row_of_names(block):
                block = [[name] for name in block[0]]
            self.check_room(corner.row, corner.column + len(block[0]) - 1)
            parts = self.parts[corner.column : corner.column + len(block[0])]
        if corner.row + len(block) > limits.MAX_MACHINES:
            reason = tr("Nothing was pasted: a plan has at most {n} machines.", n=number(limits.MAX_MACHINES))
            raise InputError(reason)

        rows: Sequence[int] = range(corner.row, corner.row + len(block))
        if MachineColumn.NAME in parts:
            block = [texts for texts in block if any(texts)]
            names = [texts[parts.index(MachineColumn.NAME)] for texts in block]
            rows = rows[: len(block)]
            if over_all_rows:
                self._draft.keep_only(names)
                rows = range(len(block))
            elif has_heading:
                rows = [self._row_called(name) for name in names]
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
        notes = {heading_of(part): part.key for part in (NOTE, *self.parts) if isinstance(part, InfoKey)}
        columns = columns_headed(texts, notes)
        if columns is None:
            return None
        unusable = _RARER_RULES if self._draft.circuit else ()
        usable = (text if column in unusable else column for column, text in zip(columns, texts, strict=True))
        return [InfoKey(column) if isinstance(column, str) else column for column in usable]


def _is_a_row_of_names(block: PastedBlock) -> bool:
    """Is the block one row of names, as against one machine whose second cell is a length?"""
    return len(block) == 1 and all(text and not text[0].isdecimal() for text in block[0])


class RoomCells(_DraftCells):
    """A row for each room that can differ from its machine."""

    def follow(self) -> None:
        draft = self._draft
        self._rooms = [
            (line, room) for line in draft.lines if draft.has_own_rooms(line) for room in line.rooms
        ]
        self.parts = [MachineColumn.NAME, MachineColumn.CLOSED, *draft.note_keys()]
        self._mark_faults(room for _, room in self._rooms)

    def row_count(self) -> int:
        return len(self._rooms)

    def headings(self) -> list[str]:
        return [tr("Room"), *super().headings()[1:]]

    def row_heading(self, row: int) -> str:
        line, _ = self._rooms[row]
        return self._draft.text(line, MachineColumn.NAME)

    def text(self, cell: GridCell) -> str:
        line, room = self._rooms[cell.row]
        return self._draft.text(line, self.parts[cell.column], room)

    def help(self, column: int) -> str:
        if self.holds_names(column):
            return tr("The room's name or number. Delete takes this room away.")
        return help_for(self.parts[column], self._draft.scale)

    def enter(self, cells: Iterable[GridCell], text: str) -> None:
        for row, column in cells:
            line, room = self._rooms[row]
            self._draft.enter(line, self.parts[column], text, room)

    def remove(self, rows: Sequence[int]) -> None:
        """Remove these rooms. A machine's last room stays, without its name."""
        for row in rows:
            line, room = self._rooms[row]
            if not any(each is room for each in line.rooms):  # It has gone with the rest of its circuit.
                continue
            if len(line.rooms) > 1:
                self._draft.remove_room(line, room)
            else:
                room.typed = dict.fromkeys(self.parts, "") | {MachineColumn.NAME: "1"}
