"""A table that is typed into as a spreadsheet is: the base of the job table and of the dialogs' grids."""

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QModelIndex, Qt, QTimer, Signal
from PySide6.QtWidgets import QAbstractItemDelegate, QTableView, QWidget

from opij1di_gui.planner.ui.jobs.cell_editor import CellDelegate, Index, OpenCell

_Hint = QAbstractItemDelegate.EndEditHint
_WIDEST_ROW_HEADER = 8  # In line heights.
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

    def __init__(
        self, model: SpreadsheetModel, delegate: CellDelegate, name: str, elide: Qt.TextElideMode
    ) -> None:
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
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)
            header.setTextElideMode(elide)
            header.setSelectionModel(QItemSelectionModel(model, self))  # Or Select All walks every row.
        delegate.opened.connect(self._note_opening)
        delegate.table_pasted.connect(self.abandon)
        delegate.table_pasted.connect(self.paste_wanted)

    @property
    def has_typing(self) -> bool:
        """Is there text in the open cell that the model has not taken?"""
        return self._open is not None and self._open.editor.isModified()

    def keep_names_in_sight(self) -> None:
        """Head the rows with their names only while the first column, which has them, is scrolled away."""
        self.verticalHeader().hide()
        self.horizontalScrollBar().valueChanged.connect(self._head_the_rows)

    def _head_the_rows(self, scrolled: int) -> None:
        line = self.fontMetrics().height()
        self.verticalHeader().setMaximumWidth(_WIDEST_ROW_HEADER * line)
        self.verticalHeader().setVisible(scrolled > line)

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
