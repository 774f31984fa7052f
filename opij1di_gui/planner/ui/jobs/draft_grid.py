"""The grid of a dialog, in which a draft is typed or pasted. A bad entry is taken, and marked."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QWidget

from opij1di_gui.app.kit import appearance
from opij1di_gui.app.kit.widgets import Index
from opij1di_gui.chart.ink import LEFT
from opij1di_gui.chart.tips import tip
from opij1di_gui.planner.drafts.drafts import GridCell, GridCells, block_of, one_line
from opij1di_gui.planner.ui.jobs import cell_editor
from opij1di_gui.planner.ui.jobs.cell_editor import CALENDAR_ROLE, ENTER_KEYS, CellCalendar, OpenCell, Role
from opij1di_gui.planner.ui.jobs.spreadsheet import Spreadsheet, SpreadsheetModel

Change = Callable[[], object]

_CELL_ROLES = {
    Role.DisplayRole,
    Role.EditRole,
    Role.AccessibleDescriptionRole,
    Role.ToolTipRole,
    Role.ForegroundRole,
    Role.DecorationRole,
    Role.BackgroundRole,
}
_FAULT_TINT = 0.16
_PLACEHOLDER_TINT = 0.85


def _cell(index: Index) -> GridCell:
    return GridCell(index.row(), index.column())


class _Model(SpreadsheetModel):
    """Takes every text, and hands it on as `entered`, with its `GridCell`."""

    entered = Signal(object, str)

    def __init__(self, cells: GridCells) -> None:
        super().__init__(cells.row_count(), len(cells.headings()))
        self._cells = cells
        self._theme = appearance.current()  # Asking for it at every cell would slow the painting.
        self._headings = cells.headings()

    def is_editable(self, index: Index) -> bool:
        return self._has(index) and self._cells.takes_text(_cell(index))

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.entered.emit(_cell(index), one_line(value))
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return LEFT
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        if orientation == Qt.Orientation.Horizontal:
            text = self._headings[section] if 0 <= section < len(self._headings) else ""
        else:
            text = self._cells.row_heading(section) if 0 <= section < self._cells.row_count() else ""
        return text if role == Role.DisplayRole else tip([text])

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return LEFT
        if role == CALENDAR_ROLE and self._has(index):
            near = self._cells.dates_near(_cell(index))
            return near and CellCalendar(near, is_list=True)
        if role not in _CELL_ROLES or not self._has(index):
            return None
        cells = self._cells
        cell = _cell(index)
        fault = cells.faults.get(cell)
        if role == Role.DisplayRole:
            return cells.text(cell) or cells.placeholder(cell)
        if role == Role.EditRole:
            return cells.text(cell)
        if role == Role.AccessibleDescriptionRole:
            return fault
        if role == Role.ToolTipRole:
            return tip([text for text in (cells.text(cell), fault) if text])
        return self._look(cell, role)

    def _look(self, cell: GridCell, role: int) -> Any:
        theme = self._theme
        is_bad = cell in self._cells.faults
        if role == Role.ForegroundRole and not self._cells.text(cell):
            return theme.tint(theme.muted, _PLACEHOLDER_TINT)
        if role == Role.DecorationRole and is_bad:
            return appearance.icon("overload", theme.danger)
        if role == Role.BackgroundRole and is_bad:
            return theme.tint(theme.danger, _FAULT_TINT)
        if role == Role.BackgroundRole and not self._cells.takes_text(cell):
            return QColor(theme.window)
        return None

    def follow(self) -> None:
        self._theme = appearance.current()
        self._headings = self._cells.headings()
        self._announce(self._cells.row_count(), len(self._headings))

    def _has(self, index: Index) -> bool:
        """Do the cells have this index? Qt may ask about a row that they have just lost."""
        return 0 <= index.row() < self._cells.row_count() and index.column() < len(self._cells.headings())


class DraftGrid(Spreadsheet):
    """A view of `GridCells`. Every change is handed to `apply`, which must run it and then call `follow`.

    `finished` is Enter in the last row, or Ctrl+Enter anywhere.
    """

    moved = Signal()
    finished = Signal()

    def __init__(self, cells: GridCells, name: str, apply: Callable[[Change], None]) -> None:
        model = _Model(cells)
        super().__init__(model, cell_editor.CellDelegate(), name)
        self._set_up_headers(Qt.TextElideMode.ElideMiddle)  # Long names often differ only at their ends.
        self.cells = cells
        self._apply = apply
        self._model = model
        self._filled: list[GridCell] = []  # What was selected when the open cell was opened.
        self._run_began: int | None = None  # The column from which Tab set out, and to which Enter returns.
        model.entered.connect(self._enter)
        self.paste_wanted.connect(self.paste)

    def follow(self) -> None:
        self._model.follow()

    def paste(self) -> None:
        """Paste the clipboard at the selection's corner. A single value goes into every selected cell."""
        block = block_of(QGuiApplication.clipboard().text())
        selected = self.selected_cells()
        if block and len(block) == len(block[0]) == 1:
            self._apply(partial(self.cells.enter, selected, block[0][0]))
        elif block:
            self._apply(partial(self.cells.paste, block, min(selected)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        is_last_row = self.cell.row == self.cells.row_count() - 1
        if key in ENTER_KEYS and (is_last_row or cell_editor.with_ctrl(event)):
            self.finished.emit()
        elif key in ENTER_KEYS:
            self._next_row()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy_cells()
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._apply(partial(self.cells.enter, self.selected_cells(), ""))
        else:
            if key in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Left, Qt.Key.Key_Right):
                self._run_began = None
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._run_began = None
        super().mousePressEvent(event)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        """Let Tab go from cell to cell, and out of the grid at either end."""
        if self._open is None and self.hasFocus() and self._tab(forwards):
            return True
        return QWidget.focusNextPrevChild(self, forwards)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.moved.emit()

    def _after_enter(self, closed: OpenCell) -> None:
        self._next_row()

    def _after_tab(self, closed: OpenCell, forwards: bool) -> None:
        self._tab(forwards)

    def _note_opening(self, cell: OpenCell) -> None:
        super()._note_opening(cell)
        self._filled = self.selected_cells()

    def _enter(self, cell: GridCell, text: str) -> None:
        """Enter the text into every cell that was selected when the typing began."""
        self._apply(partial(self.cells.enter, self._filled if cell in self._filled else [cell], text))

    def _next_row(self) -> None:
        column = self.cell.column if self._run_began is None else self._run_began
        self._run_began = None
        self.go_to(GridCell(min(self.cell.row + 1, self.cells.row_count() - 1), column))

    def _tab(self, forwards: bool) -> bool:
        """Go to the next or the previous cell. Return False at either end."""
        row, column = self.cell
        count = self._model.columnCount()
        row, onward = divmod(row * count + column + (1 if forwards else -1), count)
        if not 0 <= row < self.cells.row_count():
            return False
        if self._run_began is None:
            self._run_began = column
        self.go_to(GridCell(row, onward))
        return True
