"""The table of the machines, of their rooms or of the resources: cells are selected, filled and pasted."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QEvent, QRect, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
)
from PySide6.QtWidgets import QStyleOptionViewItem

from opij1di_gui.app.kit import appearance, dialogs, widgets
from opij1di_gui.app.kit.widgets import Index
from opij1di_gui.planner.document.sorting import sort_keys
from opij1di_gui.planner.drafts.drafts import GridCell, block_of
from opij1di_gui.planner.drafts.line_cells import LineCells, PastedAt
from opij1di_gui.planner.ui.jobs.cell_editor import CellDelegate, OpenCell
from opij1di_gui.planner.ui.jobs.line_model import LineModel, RefusedError, Typing
from opij1di_gui.planner.ui.jobs.plan_table import NAME, PlanTable
from opij1di_solver.formats.typed.machine_fields import MachineColumn
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import sentence

_UP = "Ctrl+Shift+Up"
_DOWN = "Ctrl+Shift+Down"


class _Delegate(CellDelegate):
    def __init__(self, model: LineModel) -> None:
        super().__init__()
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if self._model.cells.has_choices(GridCell(index.row(), index.column())):
            appearance.icon("choose", appearance.current().muted).paint(painter, _arrow_room(option.rect))


def _arrow_room(cell: QRect) -> QRect:
    """Return where a cell that has choices shows its arrow."""
    side = cell.height() * 2 // 3
    return QRect(cell.right() - side, cell.top() + (cell.height() - side) // 2, side, side)


class LineTable(PlanTable):
    """`moved` says that the cursor is in another cell, or has come into the table."""

    moved = Signal()

    def __init__(self, model: LineModel, name: str) -> None:
        self.lines = model
        super().__init__(model, _Delegate(model), name)
        self.paste_wanted.connect(self.paste)
        self.fit_columns()

    @property
    def cells(self) -> LineCells:
        return self.lines.cells

    def paste(self) -> None:
        """Paste the clipboard at the selection's corner. A single value goes into every selected cell."""
        block = block_of(QGuiApplication.clipboard().text())
        if not block or not self.commit():
            return
        selected = self.selected_cells()
        corner = min(selected)
        if len(block) == len(block[0]) == 1 and not self._holds_names(corner.column):
            self.apply(lambda cells: cells.enter(self._without_names(selected), block[0][0]))
            return
        names = {cell.row for cell in selected if cell.column == NAME}
        over_all_rows = names.issuperset(range(len(self.cells.lines()))) and corner == (0, NAME)
        columns = [column for column in self.columns_in_sight() if column >= corner.column]
        self.apply(lambda cells: cells.paste_lines(block, PastedAt(corner.row, columns, over_all_rows)))

    def remove_rows(self) -> None:
        rows = sorted({cell.row for cell in self.selected_cells() if cell.row < len(self.cells.lines())})
        column = self.cell.column
        if rows and self.apply(lambda cells: cells.remove(rows)) and self.cells.row_count():
            self.go_to(GridCell(min(rows[0], self.cells.row_count() - 1), column))

    def move_row(self, step: int) -> None:
        row, column = self.cell
        order = list(range(len(self.cells.lines())))
        if self.cells.can_grow and row in order and row + step in order:
            order.insert(row + step, order.pop(row))
            if self.apply(lambda cells: cells.move(order)):
                self.go_to(GridCell(row + step, column))

    def sort(self) -> None:
        keys = sort_keys(map(self.cells.row_heading, range(len(self.cells.lines()))))
        self.apply(lambda cells: cells.move(sorted(range(len(keys)), key=keys.__getitem__)))

    def apply(self, typing: Typing) -> bool:
        """Make an edit that no open cell stands for. If it is refused, say why, and offer what would help."""
        if not self.commit():
            return False
        try:
            self.lines.edit(typing)
        except RefusedError as refusal:
            return self._offer_a_way_on(typing, refusal)
        return True

    def _offer_a_way_on(self, typing: Typing, refusal: RefusedError) -> bool:
        choices = {"set-up": tr("Set up times and dates…")} if refusal.entry.wanted else {}
        if refusal.has_a_good_rest:
            choices["rest"] = tr("Leave those cells out")
        reasons = sentence(str(refusal))
        if not choices:
            dialogs.tell(self, tr("Nothing was changed."), reasons)
            return False
        choice = dialogs.ask(self, tr("Nothing was changed."), reasons, choices)
        if choice == "set-up":
            self.timing_wanted.emit(refusal.entry)
        elif choice == "rest":
            try:
                self.lines.edit(typing, skips_bad_cells=True)
            except RefusedError as again:
                dialogs.tell(self, tr("Nothing was changed."), sentence(str(again)))
        return False

    # Keys and the mouse

    def event(self, event: QEvent) -> bool:
        """Keep the keys that the window would use on the selected jobs."""
        if (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and self._act_for(event)
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if act := self._act_for(event):
            act()
        else:
            super().keyPressEvent(event)

    def _act_for(self, event: QKeyEvent) -> Callable[[], object] | None:
        if self._open is not None:
            return None
        key = QKeySequence.StandardKey
        standard = {
            key.Paste: self.paste,
            key.Copy: self.copy_cells,
            key.Cut: self._cut,
            key.SelectAll: self.selectAll,
        }
        others: dict[str, Callable[[], object]] = {
            "Del": self._delete,
            "Backspace": self._empty,
            "Alt+Down": self._offer_choices,
            _UP: partial(self.move_row, -1),
            _DOWN: partial(self.move_row, 1),
        }
        pressed = QKeySequence(event.keyCombination()).toString().replace("Num+", "")
        return next((act for keys, act in standard.items() if event.matches(keys)), others.get(pressed))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        point = event.position().toPoint()
        index = self.indexAt(point)
        is_on_an_arrow = index.isValid() and point.x() >= _arrow_room(self.visualRect(index)).left()
        if event.button() == Qt.MouseButton.LeftButton and is_on_an_arrow and self._open is None:
            self._offer_choices()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = widgets.passing_menu(self)
        widgets.add_to_menu(menu, tr("Copy"), self.copy_cells)
        widgets.add_to_menu(menu, tr("Paste"), self.paste)
        widgets.add_to_menu(menu, tr("Remove"), self.remove_rows)
        if self.cells.can_grow:
            menu.addSeparator()
            widgets.add_to_menu(menu, tr("Move up"), partial(self.move_row, -1)).setShortcut(_UP)
            widgets.add_to_menu(menu, tr("Move down"), partial(self.move_row, 1)).setShortcut(_DOWN)
            # The stations of a circuit stand in the order in which they are visited.
            if not self._session.document.instance.circuit:
                widgets.add_to_menu(menu, tr("Sort by name"), self.sort)
        menu.popup(event.globalPos())

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.moved.emit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.moved.emit()

    def _note_opening(self, cell: OpenCell) -> None:
        """Have the entry go into every cell that is selected as the typing begins."""
        super()._note_opening(cell)
        self.lines.filled = self._without_names(self.selected_cells())

    def _is_used(self, column: int) -> bool:
        """The closed times need no column beside the opening hours, which say the same."""
        shows_hours = MachineColumn.OPEN in self._asked and self.cells.shows_opening_hours
        is_said_twice = shows_hours and self.cells.parts[column] is MachineColumn.CLOSED
        return super()._is_used(column) and not is_said_twice

    def _holds_names(self, column: int) -> bool:
        return self.cells.parts[column] is MachineColumn.NAME

    def _without_names(self, cells: Sequence[GridCell]) -> list[GridCell]:
        return [cell for cell in cells if not self._holds_names(cell.column)]

    def _cut(self) -> None:
        self.copy_cells()
        self._empty()

    def _delete(self) -> None:
        """Remove the rows whose names are selected, or else empty the cells."""
        if any(self._holds_names(cell.column) for cell in self.selected_cells()):
            self.remove_rows()
        else:
            self._empty()

    def _empty(self) -> None:
        selected = self._without_names(self.selected_cells())
        self.ask_for(self.lines.key(cell.column) for cell in selected)  # So that the columns stay.
        self.apply(lambda cells: cells.enter(selected, ""))

    def _offer_choices(self) -> None:
        cell = self.cell
        if not self.cells.has_choices(cell):
            return
        menu = widgets.passing_menu(self)
        for choice in self.cells.choices(cell):
            action = widgets.add_to_menu(menu, choice.label, partial(self._choose, cell, choice.text))
            action.setCheckable(True)
            action.setChecked(choice.ticked)
        menu.popup(self.viewport().mapToGlobal(self.visualRect(self.currentIndex()).bottomLeft()))

    def _choose(self, cell: GridCell, text: str) -> None:
        self.ask_for([self.lines.key(cell.column)])
        self.apply(lambda cells: cells.enter([cell], text))
