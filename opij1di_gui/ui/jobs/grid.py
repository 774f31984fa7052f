"""A grid that is typed into and pasted into as a spreadsheet is. A bad entry is taken, and marked."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QRect,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPalette
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QLineEdit,
    QMenu,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from opij1di_gui.chart.ink import LEFT
from opij1di_gui.chart.tips import tip
from opij1di_gui.document.drafts import Cell, Cells, block_of, one_line
from opij1di_gui.ui.jobs.cell_editor import ENTER_KEYS, CellDelegate, OpenCell, with_ctrl
from opij1di_gui.ui.jobs.job_model import CALENDAR_ROLE, CellCalendar, Index, Role
from opij1di_gui.ui.kit import look

Change = Callable[[], object]

_Hint = QAbstractItemDelegate.EndEditHint
_ROOT = QModelIndex()
_CELL_ROLES = {
    Role.DisplayRole,
    Role.EditRole,
    Role.AccessibleDescriptionRole,
    Role.ToolTipRole,
    Role.ForegroundRole,
    Role.DecorationRole,
    Role.BackgroundRole,
}
_ROW_HEIGHT = 1.75  # In line heights.
_FAULT_TINT = 0.16
_PLACEHOLDER_TINT = 0.85


def _cell(index: Index) -> Cell:
    return Cell(index.row(), index.column())


class _Model(QAbstractTableModel):
    """Rows and columns only come and go at the end, so that the cursor stays where it is."""

    def __init__(self, cells: Cells, parent: QObject) -> None:
        super().__init__(parent)
        self._cells = cells
        self._theme = look.current()  # Asking for it at every cell would slow the painting.
        self._rows = cells.row_count()
        self._headings = cells.headings()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._headings)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if self._has(index) and self._cells.takes_text(_cell(index)):
            flags |= Qt.ItemFlag.ItemIsEditable
        return flags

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

    def _look(self, cell: Cell, role: int) -> Any:
        theme = self._theme
        is_bad = cell in self._cells.faults
        if role == Role.ForegroundRole and not self._cells.text(cell):
            return theme.tint(theme.muted, _PLACEHOLDER_TINT)
        if role == Role.DecorationRole and is_bad:
            return look.icon("overload", theme.danger)
        if role == Role.BackgroundRole and is_bad:
            return theme.tint(theme.danger, _FAULT_TINT)
        if role == Role.BackgroundRole and not self._cells.takes_text(cell):
            return QColor(theme.window)
        return None

    def follow(self) -> None:
        self._theme = look.current()
        rows = self._cells.row_count()
        headings = self._cells.headings()
        if rows > self._rows:
            self.beginInsertRows(_ROOT, self._rows, rows - 1)
            self._rows = rows
            self.endInsertRows()
        elif rows < self._rows:
            self.beginRemoveRows(_ROOT, rows, self._rows - 1)
            self._rows = rows
            self.endRemoveRows()
        if len(headings) > len(self._headings):
            self.beginInsertColumns(_ROOT, len(self._headings), len(headings) - 1)
            self._headings = headings
            self.endInsertColumns()
        elif len(headings) < len(self._headings):
            self.beginRemoveColumns(_ROOT, len(headings), len(self._headings) - 1)
            self._headings = headings
            self.endRemoveColumns()
        self._headings = headings
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(headings) - 1)
        if rows:
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, len(headings) - 1))

    def _has(self, index: Index) -> bool:
        """Qt may ask about a row that the cells have just lost."""
        return 0 <= index.row() < self._cells.row_count() and index.column() < len(self._cells.headings())


class _Delegate(CellDelegate):
    entered = Signal(object, str)

    def __init__(self, cells: Cells, parent: QObject) -> None:
        super().__init__(parent)
        self._cells = cells

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit) and editor.isModified():
            editor.setModified(False)
            self.entered.emit(_cell(index), one_line(editor.text()))

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        """A placeholder stays grey when it is selected."""
        super().initStyleOption(option, index)
        palette = option.palette
        palette.setColor(QPalette.ColorRole.HighlightedText, palette.color(QPalette.ColorRole.Text))
        option.palette = palette

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if self._cells.has_choices(_cell(index)):
            look.icon("choose", look.current().muted).paint(painter, _arrow_room(option.rect))


def _arrow_room(cell: QRect) -> QRect:
    """Where a cell that has choices shows its arrow."""
    side = cell.height() * 2 // 3
    return QRect(cell.right() - side, cell.top() + (cell.height() - side) // 2, side, side)


class Grid(QTableView):
    """Every change is handed to `apply`, which must run it and then call `follow`.

    `finished` is Enter in the last row, or Ctrl+Enter anywhere.
    """

    moved = Signal()
    finished = Signal()

    def __init__(self, cells: Cells, name: str, apply: Callable[[Change], None]) -> None:
        super().__init__()
        self.cells = cells
        self._apply = apply
        self._model = _Model(cells, self)
        self._open: OpenCell | None = None
        self._filled: list[Cell] = []  # What was selected when the open cell was opened.
        self._run_began: int | None = None  # The column from which Tab set out, and to which Enter returns.
        delegate = _Delegate(cells, self)
        self.setModel(self._model)
        self.setItemDelegate(delegate)
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(round(_ROW_HEIGHT * self.fontMetrics().height()))
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)
            header.setTextElideMode(
                Qt.TextElideMode.ElideMiddle
            )  # Long names often differ only at their ends.
            header.setSelectionModel(QItemSelectionModel(self._model, self))  # Or Select All walks every row.
        delegate.opened.connect(self._opened)
        delegate.entered.connect(self._enter)
        delegate.table_pasted.connect(self._paste_over_the_editor)

    @property
    def cell(self) -> Cell:
        index = self.currentIndex()
        return Cell(max(0, index.row()), max(0, index.column()))

    def go_to(self, cell: Cell) -> None:
        self.commit()
        self.setFocus()
        self.selectionModel().setCurrentIndex(
            self._model.index(*cell), QItemSelectionModel.SelectionFlag.ClearAndSelect
        )

    def follow(self) -> None:
        self._model.follow()

    def height_for(self, rows: int) -> int:
        frame = 2 * self.frameWidth()
        return (
            self.horizontalHeader().sizeHint().height()
            + rows * self.verticalHeader().defaultSectionSize()
            + frame
        )

    def commit(self) -> None:
        """Take what is in the open cell."""
        if self._open is not None:
            editor = self._open.editor
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    def selected_rows(self) -> list[int]:
        return sorted({cell.row for cell in self._selected()})

    def remove_rows(self) -> None:
        self.commit()
        rows = self.selected_rows()
        self._apply(partial(self.cells.remove, rows))
        if self.cells.row_count():
            self.go_to(Cell(min(rows[0], self.cells.row_count() - 1), self.cell.column))

    def paste(self) -> None:
        """At the selection's corner. One value goes into every selected cell."""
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
        lines = ["\t".join(self.cells.text(Cell(row, at)) for at in columns) for row in self.selected_rows()]
        QGuiApplication.clipboard().setText("\n".join(lines) + "\n")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        is_alt_down = key == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier
        if key in ENTER_KEYS:
            self._press_enter(event)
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
        """Tab goes from cell to cell, and out of the grid at either end."""
        if self._open is None and self.hasFocus() and self._tab(forwards):
            return True
        return QWidget.focusNextPrevChild(self, forwards)

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        """The hint tells the key: SubmitModelCache is Enter, and the next or previous item is Tab."""
        if self._open is None or editor is not self._open.editor:
            return
        self._open = None
        super().closeEditor(editor, _Hint.NoHint)
        if hint == _Hint.SubmitModelCache:
            self._next_row()
        elif hint in (_Hint.EditNextItem, _Hint.EditPreviousItem):
            self._tab(forwards=hint == _Hint.EditNextItem)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.moved.emit()

    def _opened(self, cell: OpenCell) -> None:
        self._open = cell
        self._filled = self._selected()

    def _selected(self) -> list[Cell]:
        """By ranges, since Qt's own list is slow for a long grid. With no selection, the cursor's cell."""
        cells: list[Cell] = []
        for each in self.selectionModel().selection().toList():
            columns = [at for at in range(each.left(), each.right() + 1) if not self.isColumnHidden(at)]
            cells += map(Cell._make, product(range(each.top(), each.bottom() + 1), columns))
        return cells or [self.cell]

    def _enter(self, cell: Cell, text: str) -> None:
        """What is typed goes into every cell that was selected when the typing began."""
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

    def _paste_over_the_editor(self) -> None:
        if self._open is not None:
            self.closeEditor(self._open.editor, _Hint.NoHint)
        self.paste()

    def _press_enter(self, event: QKeyEvent) -> None:
        if with_ctrl(event) or self.cell.row == self.cells.row_count() - 1:
            self.finished.emit()
        else:
            self._next_row()

    def _next_row(self) -> None:
        column = self.cell.column if self._run_began is None else self._run_began
        self._run_began = None
        self.go_to(Cell(min(self.cell.row + 1, self.cells.row_count() - 1), column))

    def _tab(self, forwards: bool) -> bool:
        """False if there is no cell to go to. A row that has no name yet is the end."""
        row, column = self.cell
        columns = [at for at in range(self._model.columnCount()) if not self.isColumnHidden(at)]
        is_unused = self.cells.holds_names(column) and not self.cells.text(self.cell)
        if forwards and is_unused and row == self.cells.row_count() - 1:
            return False
        row, position = divmod(
            row * len(columns) + columns.index(column) + (1 if forwards else -1), len(columns)
        )
        if not 0 <= row < self.cells.row_count():
            return False
        if self._run_began is None:
            self._run_began = column
        self.go_to(Cell(row, columns[position]))
        return True

    def _offer_choices(self) -> None:
        self.commit()
        cell = self.cell
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for choice in self.cells.choices(cell):
            action = menu.addAction(choice.label.replace("&", "&&"))
            action.setCheckable(True)
            action.setChecked(choice.ticked)
            enter = partial(self.cells.enter, [cell], choice.text)
            action.triggered.connect(lambda _=False, enter=enter: self._apply(enter))
        menu.popup(self.viewport().mapToGlobal(self.visualRect(self.currentIndex()).bottomLeft()))
