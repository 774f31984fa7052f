"""A table that is typed into as a spreadsheet is: the base of the tabs' tables and of the dialogs' grids."""

from itertools import product

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QAbstractItemDelegate, QTableView, QWidget

from opij1di_gui.app.kit.widgets import Index
from opij1di_gui.planner.drafts.drafts import GridCell
from opij1di_gui.planner.ui.jobs.cell_editor import CellDelegate, OpenCell, Role

_Hint = QAbstractItemDelegate.EndEditHint
_ROOT = QModelIndex()
_SELECTABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _SELECTABLE | Qt.ItemFlag.ItemIsEditable
_ROW_HEIGHT_IN_LINES = 1.75


class SpreadsheetModel(QAbstractTableModel):
    """Rows and columns come and go only at the end, so that an edit leaves the view's cursor where it is."""

    def __init__(self, rows: int, columns: int) -> None:
        super().__init__()
        self._row_count = rows
        self._column_count = columns

    def is_editable(self, index: Index) -> bool:
        raise NotImplementedError

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._row_count

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._column_count

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        return _EDITABLE if self.is_editable(index) else _SELECTABLE

    def _announce(self, rows: int, columns: int) -> None:
        """Tell the view the table's new size, and that any heading or cell may have changed."""
        if rows > self._row_count:
            self.beginInsertRows(_ROOT, self._row_count, rows - 1)
            self._row_count = rows
            self.endInsertRows()
        elif rows < self._row_count:
            self.beginRemoveRows(_ROOT, rows, self._row_count - 1)
            self._row_count = rows
            self.endRemoveRows()
        if columns > self._column_count:
            self.beginInsertColumns(_ROOT, self._column_count, columns - 1)
            self._column_count = columns
            self.endInsertColumns()
        elif columns < self._column_count:
            self.beginRemoveColumns(_ROOT, columns, self._column_count - 1)
            self._column_count = columns
            self.endRemoveColumns()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)
        if rows:
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))


class Spreadsheet(QTableView):
    """Keeps track of the open cell, which stays open for as long as the model refuses its text.

    A subclass says where Enter and Tab lead. `paste_wanted` says that several cells were pasted into one.
    """

    cell_closed = Signal()
    paste_wanted = Signal()

    def __init__(self, model: SpreadsheetModel, delegate: CellDelegate, name: str) -> None:
        super().__init__()
        self._open: OpenCell | None = None
        model.setParent(self)
        delegate.setParent(self)
        self.setModel(model)
        self.setItemDelegate(delegate)
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(round(_ROW_HEIGHT_IN_LINES * self.fontMetrics().height()))
        delegate.opened.connect(self._note_opening)
        delegate.table_pasted.connect(self.abandon)
        delegate.table_pasted.connect(self.paste_wanted)

    @property
    def cell(self) -> GridCell:
        index = self.currentIndex()
        return GridCell(max(0, index.row()), max(0, index.column()))

    def go_to(self, cell: GridCell) -> None:
        if self.commit():
            self.setFocus()
            self.selectionModel().setCurrentIndex(
                self.model().index(*cell), QItemSelectionModel.SelectionFlag.ClearAndSelect
            )

    def height_for(self, rows: int) -> int:
        """Return the height in pixels at which so many rows are in sight."""
        heading = self.horizontalHeader().sizeHint().height()
        return heading + rows * self.verticalHeader().defaultSectionSize() + 2 * self.frameWidth()

    @property
    def has_typing(self) -> bool:
        """Is there text in the open cell that the model has not taken?"""
        return self._open is not None and self._open.editor.isModified()

    def _set_up_headers(self, elide: Qt.TextElideMode) -> None:
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)
            header.setTextElideMode(elide)
            # With the table's own selection, Select All would walk every row.
            header.setSelectionModel(QItemSelectionModel(self.model(), self))

    def selected_cells(self) -> list[GridCell]:
        """Return the selected cells or, with no selection, the cursor's cell."""
        # By ranges, since Qt's own list is slow for a long grid.
        cells: list[GridCell] = []
        for each in self.selectionModel().selection().toList():
            columns = [at for at in range(each.left(), each.right() + 1) if not self.isColumnHidden(at)]
            cells += map(GridCell._make, product(range(each.top(), each.bottom() + 1), columns))
        return cells or [self.cell]

    def copy_cells(self) -> None:
        selected = self.selected_cells()
        rows, columns = (sorted(set(each)) for each in zip(*selected, strict=True))
        texts = [[self.model().index(row, at).data(Role.EditRole) or "" for at in columns] for row in rows]
        QGuiApplication.clipboard().setText("".join("\t".join(line) + "\n" for line in texts))

    def commit(self) -> bool:
        """Enter the text of the open cell, if there is one. Return False if the model refuses the text."""
        if self._open is not None:
            editor = self._open.editor
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)
        return self._open is None

    def abandon(self) -> None:
        """Close the open cell, and leave it as it was."""
        if self._open is not None:
            self.closeEditor(self._open.editor, _Hint.RevertModelCache)

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        """Close the open cell, unless its text was refused, and go on as the key says.

        The hint tells the key: RevertModelCache is Esc, SubmitModelCache is Enter, and the rest is Tab.
        """
        cell = self._open
        if cell is None or editor is not cell.editor:
            return
        if hint != _Hint.RevertModelCache and self.has_typing:  # It was refused, so it stays open.
            if self.hasFocus():
                QTimer.singleShot(0, self, self._return_to_the_editor)
            return
        self._open = None
        self.cell_closed.emit()
        super().closeEditor(editor, _Hint.NoHint)
        if hint == _Hint.SubmitModelCache:
            self._after_enter(cell)
        elif hint in (_Hint.EditNextItem, _Hint.EditPreviousItem):
            self._after_tab(cell, forwards=hint == _Hint.EditNextItem)

    def _after_enter(self, closed: OpenCell) -> None:
        raise NotImplementedError

    def _after_tab(self, closed: OpenCell, forwards: bool) -> None:
        raise NotImplementedError

    def _note_opening(self, cell: OpenCell) -> None:
        self._open = cell

    def _return_to_the_editor(self) -> None:
        cell = self._open
        if cell is not None:
            self.setCurrentIndex(self.model().index(cell.row, cell.column))
            cell.editor.setFocus()
