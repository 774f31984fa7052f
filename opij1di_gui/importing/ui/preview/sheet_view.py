"""The preview's table."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView

from opij1di_gui.app.kit.widgets import Index
from opij1di_gui.importing.list_reading import SheetCell
from opij1di_gui.importing.ui.preview.role_header import HeaderColumn, RoleHeader
from opij1di_gui.importing.ui.preview.sheet_model import SheetModel
from opij1di_gui.planner.ui.jobs.cell_editor import ENTER_KEYS, PromptDelegate
from opij1di_solver.text.language import tr

_ROWS_MEASURED = 40
_COLUMNS_MEASURED = 200
_CELL_PADDING_PIXELS = 18
_NARROWEST_COLUMN_PIXELS = 96
_WIDEST_COLUMN_PIXELS = 220
_ROW_PADDING_PIXELS = 8


class SheetView(QTableView):
    """`moved` says that another cell is the current one."""

    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.cells = SheetModel()
        self.roles = RoleHeader(self)
        self.setHorizontalHeader(self.roles)
        self.setModel(self.cells)
        self.setItemDelegate(PromptDelegate(self))
        self.setAccessibleName(tr("Preview"))
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setCornerButtonEnabled(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + _ROW_PADDING_PIXELS)
        self.roles.focused.connect(self.reveal_column)

    @property
    def place(self) -> SheetCell | None:
        """The place of the current cell."""
        index = self.currentIndex()
        return self.cells.place(index) if index.isValid() else None

    def show_columns(self, columns: Mapping[int, HeaderColumn]) -> None:
        """Show the columns' roles. With no columns, the rows are lines of text, and have no roles."""
        self.roles.show_columns(columns)
        self.roles.setVisible(bool(columns))
        self.roles.setStretchLastSection(not columns)
        for section, column in enumerate(columns):
            self.setColumnWidth(section, max(self.columnWidth(section), self.roles.width_needed(column)))

    def fit_columns(self, first_row: int) -> None:
        """Fit the columns to their cells only: a form's headings are whole questions, over single words."""
        rows = range(first_row, min(first_row + _ROWS_MEASURED, self.cells.rowCount()))
        for section in range(min(self.cells.columnCount(), _COLUMNS_MEASURED)):
            texts = (self.cells.index(row, section).data() for row in rows)
            width = max(map(self.fontMetrics().horizontalAdvance, texts), default=0) + _CELL_PADDING_PIXELS
            self.setColumnWidth(section, min(max(width, _NARROWEST_COLUMN_PIXELS), _WIDEST_COLUMN_PIXELS))

    def go_to(self, place: SheetCell) -> None:
        index = self.cells.index_of(place)
        self.setCurrentIndex(index)
        # Sideways no further than is needed, so that the names stay in view.
        sideways = self.horizontalScrollBar().value()
        self.scrollTo(index, QTableView.ScrollHint.PositionAtCenter)
        self.horizontalScrollBar().setValue(sideways)
        self.scrollTo(index)
        self.setFocus()

    def reveal_column(self, column: int) -> None:
        self.scrollTo(self.cells.index(max(self.rowAt(0), 0), self.cells.columns.index(column)))

    def commit(self) -> None:
        """Take what is in an open cell."""
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, self.itemDelegate().EndEditHint.NoHint)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.moved.emit()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if dx:
            self.roles.place_boxes()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        place = self.place
        if event.key() in ENTER_KEYS and self.state() is QTableView.State.EditingState:
            event.accept()  # Ctrl+Enter ends the correction, and must not also press the dialog's button.
        elif event.matches(QKeySequence.StandardKey.Undo):
            self.cells.undo()
        elif place and event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.cells.correct({place: None})
        else:
            super().keyPressEvent(event)
