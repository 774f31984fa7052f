"""The job table: typing as in a spreadsheet, with a bad entry refused in its cell."""

from collections.abc import Callable, Mapping

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.app.kit.progress import wait_for
from opij1di_gui.app.workers.remote import CancelledError
from opij1di_gui.planner.document import edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs import column_widths
from opij1di_gui.planner.ui.jobs.cell_editor import ENTER_KEYS, Balloon, CellDelegate, Index, OpenCell
from opij1di_gui.planner.ui.jobs.job_model import DEADLINE, NAME, CellEntry, JobModel
from opij1di_gui.planner.ui.jobs.spreadsheet import Spreadsheet
from opij1di_solver.text.language import tr
from opij1di_solver.values import consecutive_runs

_Flag = QItemSelectionModel.SelectionFlag

_OPENING_KEYS = (*ENTER_KEYS, Qt.Key.Key_F2, Qt.Key.Key_Space)


class JobTable(Spreadsheet):
    """The table of jobs. `reason` is the label that says why an entry is refused.

    `dialogs` has, by its position, each column that has a dialog, with the function that opens that.
    `timing_wanted` hands on a `CellEntry` that needs a clock or dates, once the offer of them is taken.
    """

    timing_wanted = Signal(object)

    def __init__(self, session: Session, dialogs: Mapping[int, Callable[[], None]]) -> None:
        # These come first, since Qt calls `selectionChanged` as it takes the model.
        self._session = session
        self._syncing = False  # The selection is being changed by the program, not by the user.
        self.jobs = JobModel(session)
        super().__init__(self.jobs, CellDelegate(), tr("Jobs"), Qt.TextElideMode.ElideRight)
        self._dialogs = dialogs
        self.all_columns = False
        self.wanted_width = 0
        self._rising_column: int | None = None  # The column that the last edit sorted upwards.
        self._committing = False  # The edit that the session announces comes from the open cell.
        self._balloon = Balloon(self)
        self._refused: CellEntry | None = None
        self.reason = self._balloon.label
        self.offer = self._balloon.offer

        line = self.fontMetrics().height()
        self.setIconSize(QSize(line, line))
        self.setSelectionBehavior(Spreadsheet.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.keep_names_in_sight()

        self.offer.clicked.connect(self._take_the_offer)
        self.cell_closed.connect(self._balloon.hide)
        self.horizontalHeader().sectionClicked.connect(self.sort_by)
        self.doubleClicked.connect(self._open_dialog)
        self.jobs.refused.connect(self._refuse)
        session.edited.connect(self._follow)
        session.replaced.connect(lambda: self.scrollTo(self.jobs.index(0, NAME)))
        session.selection.changed.connect(self._show_selection)

    # Typing

    def edit_cell(self, row: int, column: int) -> None:
        self.setFocus()
        self.setCurrentIndex(self.jobs.index(row, column))
        self.edit(self.currentIndex())

    def commitData(self, editor: QWidget) -> None:
        self._committing = True
        try:
            super().commitData(editor)
        finally:
            self._committing = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        index = self.currentIndex()
        if index.column() in self._dialogs and event.key() in _OPENING_KEYS:
            self._open_dialog(index)
        elif event.key() not in ENTER_KEYS:
            super().keyPressEvent(event)
        elif self._open is None and self.jobs.field(index.column()):
            self.edit(index)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """Begin a new job at a single click on the last row."""
        super().mouseReleaseEvent(event)
        index = self.indexAt(event.position().toPoint())
        on_new_row = index.row() == self._new_row and not len(self._session.selection.rows)
        if event.button() == Qt.MouseButton.LeftButton and on_new_row and self._open is None:
            is_typed = index.flags() & Qt.ItemFlag.ItemIsEditable
            self.edit_cell(index.row(), index.column() if is_typed else NAME)

    @property
    def _new_row(self) -> int:
        return self.jobs.rowCount() - 1

    def _open_dialog(self, index: Index) -> None:
        if index.column() in self._dialogs:
            self._dialogs[index.column()]()

    def _take_the_offer(self) -> None:
        self.abandon()
        self.timing_wanted.emit(self._refused)

    def _after_enter(self, closed: OpenCell) -> None:
        """Go down a row. At the end of the list, go from a name to its deadline, and on to a new name."""
        _, row, column = closed
        jobs = self._session.document.instance.jobs
        last_job = len(jobs) - 1
        if row < last_job:
            self.setCurrentIndex(self.jobs.index(row + 1, column))
        elif row == last_job and column == NAME and jobs.deadline(row) is None:
            self.setCurrentIndex(self.jobs.index(row, DEADLINE))
        else:
            self.setCurrentIndex(self.jobs.index(len(jobs), NAME))

    def _after_tab(self, closed: OpenCell, forwards: bool) -> None:
        """Open the next or the previous name or deadline, which is how a list is typed in."""
        _, row, column = closed
        if forwards and column == NAME:
            self.edit_cell(row, DEADLINE)
        elif forwards:
            self.edit_cell(min(row + 1, self._new_row), NAME)
        elif column > DEADLINE:
            self.edit_cell(row, DEADLINE)
        elif column == DEADLINE or row == 0:
            self.edit_cell(row, NAME)
        else:
            self.edit_cell(row - 1, DEADLINE)

    def _refuse(self, reason: str, entry: CellEntry) -> None:
        if self._open is None:
            return
        editor = self._open.editor
        widgets.restyle(editor, "refused", True)
        editor.setAccessibleDescription(reason)
        editor.selectAll()
        self._refused = entry
        cell = editor.geometry().translated(self.viewport().pos())
        self._balloon.tell(reason, cell, self.viewport().width(), with_offer=bool(entry.reader.wanted))

    # Sorting

    def sort_by(self, column: int) -> None:
        """Sort the jobs by a column. That is an edit, since their order breaks the algorithm's ties."""
        if not self.commit():
            return
        try:
            edited, descending = wait_for(self, lambda _: self._sorted_by(column))
        except CancelledError:
            return
        self._session.edit(tr("Sort the jobs"), edited)
        self._rising_column = None if descending else column
        order = Qt.SortOrder.DescendingOrder if descending else Qt.SortOrder.AscendingOrder
        self.horizontalHeader().setSortIndicator(column, order)
        self.horizontalHeader().setSortIndicatorShown(True)

    def _sorted_by(self, column: int) -> tuple[Document, bool]:
        """Return the sorted document, and whether it descends: at a second click, or if it already rose."""
        document = self._session.document
        if column != self._rising_column:
            rising = self.jobs.order(column, descending=False)
            if (np.diff(rising) < 0).any():
                return edits.reorder(document, rising), False
        return edits.reorder(document, self.jobs.order(column, descending=True)), True

    # Following the session, and its selection

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if self._syncing:
            return
        # By ranges, since Qt's list of the selected rows takes seconds for a long table.
        ranges = self.selectionModel().selection().toList()
        runs = [np.arange(each.top(), each.bottom() + 1) for each in ranges]
        rows = np.concatenate(runs) if runs else np.zeros(0, np.int64)
        self._session.selection.select(rows[rows < len(self._session.document.ids)], self)

    def rowsAboutToBeRemoved(self, parent: Index, start: int, end: int) -> None:
        self._syncing = True
        super().rowsAboutToBeRemoved(parent, start, end)
        self._syncing = False

    def _follow(self) -> None:
        self._rising_column = None
        self.horizontalHeader().setSortIndicatorShown(False)
        if self._committing:
            self._select_the_edited_job()
        else:
            self.abandon()
            self._show_selection(self._session)
        self._fit_columns()

    def _select_the_edited_job(self) -> None:
        """Select the open cell's job, which may be new, unless a click has moved on to another row."""
        row = self.currentIndex().row()
        if self._open is not None and row == self._open.row and row < len(self._session.document.ids):
            self._session.selection.select([row], self)

    def _show_selection(self, source: object) -> None:
        if source is self:
            return
        rows = self._session.selection.rows
        last_column = self.jobs.columnCount() - 1
        selection = QItemSelection()
        for run in consecutive_runs(rows):
            selection.select(self.jobs.index(int(run[0]), 0), self.jobs.index(int(run[-1]), last_column))
        self._syncing = True
        self.selectionModel().select(selection, _Flag.ClearAndSelect)
        current = self.currentIndex()
        if len(rows) and current.row() not in rows:
            first = self.jobs.index(int(rows[0]), max(0, current.column()))
            self.selectionModel().setCurrentIndex(first, _Flag.NoUpdate)
        self._syncing = False

    # Columns

    def toggle_all_columns(self) -> None:
        """Bring the real-day columns into sight, or leave only those in use."""
        self.all_columns = not self.all_columns
        self._fit_columns()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self) -> None:
        instance = self._session.document.instance
        line = self.fontMetrics().height()
        in_sight = [column for column in self.jobs.columns if column.in_sight(instance, self.all_columns)]
        natural = column_widths.natural_widths(in_sight, instance, self.fontMetrics())
        self.wanted_width = column_widths.wanted_width(natural, line)
        for position, column in enumerate(self.jobs.columns):
            self.setColumnHidden(position, column not in natural)
        widths = column_widths.fitted_widths(natural, self.viewport().width(), line)
        for position, column in enumerate(self.jobs.columns):
            if column in widths:
                self.horizontalHeader().resizeSection(position, widths[column])
