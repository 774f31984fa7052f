"""The job table: its selection is the session's, it sorts, and some of its columns open dialogs."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QKeyEvent

from opij1di_gui.app.kit.progress import wait_for
from opij1di_gui.app.kit.widgets import Index
from opij1di_gui.app.workers.remote import CancelledError
from opij1di_gui.planner.document import edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.cell_editor import ENTER_KEYS, CellDelegate, OpenCell
from opij1di_gui.planner.ui.jobs.job_model import DEADLINE, NAME, JobModel
from opij1di_gui.planner.ui.jobs.plan_table import PlanTable
from opij1di_solver.text.language import tr
from opij1di_solver.values import consecutive_runs

_Flag = QItemSelectionModel.SelectionFlag
_Trigger = PlanTable.EditTrigger
_USUAL_TRIGGERS = _Trigger.AnyKeyPressed | _Trigger.DoubleClicked | _Trigger.EditKeyPressed

_OPENING_KEYS = (*ENTER_KEYS, Qt.Key.Key_F2, Qt.Key.Key_Space)
_TALL_ROW_IN_LINES = 2


class JobTable(PlanTable):
    """`dialogs` has, by its position, each column that has a dialog, with the function that opens that."""

    def __init__(self, session: Session, dialogs: Mapping[int, Callable[[], None]]) -> None:
        # These come first, since Qt calls `selectionChanged` as it takes the model.
        self._syncing = False  # The selection is being changed by the program, not by the user.
        self._dialogs = dialogs
        self.jobs = JobModel(session)
        super().__init__(self.jobs, CellDelegate(), tr("Jobs"))
        self._rising_column: int | None = None  # The column that the last edit sorted upwards.
        self._usual_row_height = self.verticalHeader().defaultSectionSize()
        self.setSelectionBehavior(PlanTable.SelectionBehavior.SelectRows)
        self.horizontalHeader().sectionClicked.connect(self.sort_by)
        self.doubleClicked.connect(self._open_dialog)
        session.selection.changed.connect(self._show_selection)

    # Typing

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.currentIndex().column() in self._dialogs and event.key() in _OPENING_KEYS:
            self._open_dialog(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Stay in the row. Qt would take what is typed on a cell that has a dialog as a row to look for."""

    def _note_opening(self, cell: OpenCell) -> None:
        """Have the entry go into every row that is selected as the typing begins."""
        super()._note_opening(cell)
        self.jobs.filled = self._session.selection.rows.tolist()

    @property
    def _has_times(self) -> bool:
        return self._session.document.instance.scale.has_times

    def _open_dialog(self, index: Index) -> None:
        if index.column() in self._dialogs:
            self._dialogs[index.column()]()

    def _after_enter(self, closed: OpenCell) -> None:
        """In the textbook's list, go from a new name to its deadline, unless the job above has none."""
        _, row, column = closed
        jobs = self._session.document.instance.jobs
        is_a_new_name = column == NAME and row == len(jobs) - 1 and jobs.deadline(row) is None
        if is_a_new_name and not self._has_times and (row == 0 or jobs.deadline(row - 1) is not None):
            self.setCurrentIndex(self.jobs.index(row, DEADLINE))
            self.jobs.may_be_a_name = True
        elif row == len(jobs) - 2 and self.jobs.took_a_name:
            self.setCurrentIndex(self.jobs.index(len(jobs), NAME))
        else:
            super()._after_enter(closed)

    def _tab_stops(self) -> Sequence[int]:
        """The textbook's list is typed in as names and deadlines."""
        if not self._has_times:
            return (NAME, DEADLINE)
        return [column for column in super()._tab_stops() if column not in self._dialogs]

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        has_a_dialog = current.column() in self._dialogs
        self.setEditTriggers(_Trigger.AnyKeyPressed if has_a_dialog else _USUAL_TRIGGERS)
        self.jobs.may_be_a_name = self.jobs.took_a_name = False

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
        tall = _TALL_ROW_IN_LINES * self.fontMetrics().height()  # For the times, with any trouble beneath.
        self.verticalHeader().setDefaultSectionSize(tall if self._has_times else self._usual_row_height)
        super()._follow()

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
