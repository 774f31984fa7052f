"""The grid of a dialog, in which a draft is typed or pasted. A bad entry is taken, and marked."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

from PySide6.QtCore import QItemSelectionModel, QRect, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPalette
from PySide6.QtWidgets import QMenu, QStyleOptionViewItem, QWidget

from opij1di_gui.app.kit import appearance, widgets
from opij1di_gui.chart.ink import LEFT
from opij1di_gui.chart.tips import tip
from opij1di_gui.planner.drafts.drafts import GridCell, GridCells, block_of, one_line
from opij1di_gui.planner.ui.jobs import cell_editor
from opij1di_gui.planner.ui.jobs.cell_editor import (
    CALENDAR_ROLE,
    ENTER_KEYS,
    CellCalendar,
    Index,
    OpenCell,
    Role,
)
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


class _Delegate(cell_editor.CellDelegate):
    def __init__(self, cells: GridCells) -> None:
        super().__init__()
        self._cells = cells

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        """Keep a placeholder grey when its cell is selected."""
        super().initStyleOption(option, index)
        palette = option.palette
        palette.setColor(QPalette.ColorRole.HighlightedText, palette.color(QPalette.ColorRole.Text))
        option.palette = palette

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if self._cells.has_choices(_cell(index)):
            appearance.icon("choose", appearance.current().muted).paint(painter, _arrow_room(option.rect))


def _arrow_room(cell: QRect) -> QRect:
    """Return where a cell that has choices shows its arrow."""
    side = cell.height() * 2 // 3
    return QRect(cell.right() - side, cell.top() + (cell.height() - side) // 2, side, side)


class DraftGrid(Spreadsheet):
    """A view of `GridCells`. Every change is handed to `apply`, which must run it and then call `follow`.

    `finished` is Enter in the last row, or Ctrl+Enter anywhere.
    """

    moved = Signal()
    finished = Signal()

    def __init__(self, cells: GridCells, name: str, apply: Callable[[Change], None]) -> None:
        model = _Model(cells)
        # Long names often differ only at their ends, so a heading loses its middle.
        super().__init__(model, _Delegate(cells), name, Qt.TextElideMode.ElideMiddle)
        self.cells = cells
        self._apply = apply
        self._model = model
        self._filled: list[GridCell] = []  # What was selected when the open cell was opened.
        self._run_began: int | None = None  # The column from which Tab set out, and to which Enter returns.
        model.entered.connect(self._enter)
        self.paste_wanted.connect(self.paste)

    @property
    def cell(self) -> GridCell:
        index = self.currentIndex()
        return GridCell(max(0, index.row()), max(0, index.column()))

    def go_to(self, cell: GridCell) -> None:
        self.commit()
        self.setFocus()
        self.selectionModel().setCurrentIndex(
            self._model.index(*cell), QItemSelectionModel.SelectionFlag.ClearAndSelect
        )

    def follow(self) -> None:
        self._model.follow()

    def height_for(self, rows: int) -> int:
        """Return the height in pixels at which so many rows are in sight."""
        heading = self.horizontalHeader().sizeHint().height()
        return heading + rows * self.verticalHeader().defaultSectionSize() + 2 * self.frameWidth()

    def selected_rows(self) -> list[int]:
        return sorted({cell.row for cell in self._selected()})

    def begin_a_row(self) -> None:
        """Open the name in the last row, where a new one is typed."""
        self.go_to(GridCell(self.cells.row_count() - 1, 0))
        self.edit(self.currentIndex())

    def remove_rows(self) -> None:
        self.commit()
        rows = self.selected_rows()
        self._apply(partial(self.cells.remove, rows))
        if self.cells.row_count():
            self.go_to(GridCell(min(rows[0], self.cells.row_count() - 1), self.cell.column))

    def paste(self) -> None:
        """Paste the clipboard at the selection's corner. A single value goes into every selected cell."""
        block = block_of(QGuiApplication.clipboard().text())
        selected = self._selected()
        corner = min(selected)
        if not block:
            return
        if len(block) == len(block[0]) == 1 and not self.cells.holds_names(corner.column):
            self._apply(partial(self.cells.enter, selected, block[0][0]))
        else:
            names = {cell.row for cell in selected if self.cells.holds_names(cell.column)}
            over_all_rows = names.issuperset(range(self.cells.row_count() - 1)) and corner.row == 0
            self._apply(partial(self.cells.paste, block, corner, over_all_rows))

    def copy(self) -> None:
        selected = self._selected()
        columns = sorted({cell.column for cell in selected})
        rows = self.selected_rows()
        lines = ["\t".join(self.cells.text(GridCell(row, at)) for at in columns) for row in rows]
        QGuiApplication.clipboard().setText("\n".join(lines) + "\n")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        is_alt_down = key == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier
        is_last_row = self.cell.row == self.cells.row_count() - 1
        if key in ENTER_KEYS and (is_last_row or cell_editor.with_ctrl(event)):
            self.finished.emit()
        elif key in ENTER_KEYS:
            self._next_row()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._delete(may_remove_rows=key == Qt.Key.Key_Delete)
        elif is_alt_down and self.cells.has_choices(self.cell):
            self._offer_choices()
        else:
            if key in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Left, Qt.Key.Key_Right):
                self._run_began = None
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._run_began = None
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        point = event.position().toPoint()
        index = self.indexAt(point)
        if event.button() != Qt.MouseButton.LeftButton or not index.isValid() or self._open is not None:
            return
        cell = _cell(index)
        if self.cells.has_choices(cell) and point.x() >= _arrow_room(self.visualRect(index)).left():
            self._offer_choices()
        elif self.cells.holds_names(cell.column) and not self.cells.text(cell) and self._selected() == [cell]:
            self.edit(index)  # One click is enough to begin a new row.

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
        self._filled = self._selected()

    def _selected(self) -> list[GridCell]:
        """Return the selected cells or, with no selection, the cursor's cell."""
        # By ranges, since Qt's own list is slow for a long grid.
        cells: list[GridCell] = []
        for each in self.selectionModel().selection().toList():
            columns = [at for at in range(each.left(), each.right() + 1) if not self.isColumnHidden(at)]
            cells += map(GridCell._make, product(range(each.top(), each.bottom() + 1), columns))
        return cells or [self.cell]

    def _enter(self, cell: GridCell, text: str) -> None:
        """Enter the text into every cell that was selected when the typing began."""
        cells = [cell]
        if cell in self._filled and not self.cells.holds_names(cell.column):
            cells = [each for each in self._filled if not self.cells.holds_names(each.column)]
        self._apply(partial(self.cells.enter, cells, text))

    def _delete(self, may_remove_rows: bool) -> None:
        selected = self._selected()
        if may_remove_rows and any(self.cells.holds_names(cell.column) for cell in selected):
            self.remove_rows()
        else:
            self._apply(partial(self.cells.enter, selected, ""))

    def _next_row(self) -> None:
        column = self.cell.column if self._run_began is None else self._run_began
        self._run_began = None
        self.go_to(GridCell(min(self.cell.row + 1, self.cells.row_count() - 1), column))

    def _tab(self, forwards: bool) -> bool:
        """Go to the next or the previous cell. Return False at either end, and on a last row with no name."""
        row, column = self.cell
        columns = [at for at in range(self._model.columnCount()) if not self.isColumnHidden(at)]
        is_unused = self.cells.holds_names(column) and not self.cells.text(self.cell)
        if forwards and is_unused and row == self.cells.row_count() - 1:
            return False
        step = 1 if forwards else -1
        row, position = divmod(row * len(columns) + columns.index(column) + step, len(columns))
        if not 0 <= row < self.cells.row_count():
            return False
        if self._run_began is None:
            self._run_began = column
        self.go_to(GridCell(row, columns[position]))
        return True

    def _offer_choices(self) -> None:
        self.commit()
        cell = self.cell
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for choice in self.cells.choices(cell):
            enter = partial(self.cells.enter, [cell], choice.text)
            action = widgets.add_to_menu(menu, choice.label, partial(self._apply, enter))
            action.setCheckable(True)
            action.setChecked(choice.ticked)
        menu.popup(self.viewport().mapToGlobal(self.visualRect(self.currentIndex()).bottomLeft()))
