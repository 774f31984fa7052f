"""The job table: typing as in a spreadsheet, with a bad entry refused in its cell."""

import numpy as np
from PySide6.QtCore import (
    QAbstractItemModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QSize,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from opij1di_gui import words
from opij1di_gui.document import edits
from opij1di_gui.document.document import Document
from opij1di_gui.session.session import Session
from opij1di_gui.ui.jobs.job_model import (
    ARRIVAL,
    AWAY,
    DEADLINE,
    EARLIEST,
    GROUP,
    NAME,
    STATUS,
    VISITS,
    WEIGHT,
    Index,
    JobModel,
)
from opij1di_gui.ui.kit import widgets
from opij1di_gui.ui.kit.waiting import wait_for
from opij1di_gui.workers.remote import CancelledError
from opij1di_solver.model.values import consecutive_runs
from opij1di_solver.text.language import tr

_RULE_COLUMNS = {ARRIVAL: "arrival", VISITS: "visits", AWAY: "away", GROUP: "group"}
_ROWS_MEASURED = 40
_Hint = QAbstractItemDelegate.EndEditHint
_Flag = QItemSelectionModel.SelectionFlag


class _Delegate(QStyledItemDelegate):
    opened = Signal(object)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent)
        editor.setText(index.data(Qt.ItemDataRole.EditRole) or "")
        editor.setAlignment(index.data(Qt.ItemDataRole.TextAlignmentRole))
        self.opened.emit((editor, index.row(), index.column()))
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Filled once, above: the model's updates must not write over what is being typed."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit) and editor.isModified():
            editor.setModified(not model.setData(index, editor.text()))


class JobTable(QTableView):
    visits_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.jobs = session, JobModel(session, self)
        self._editor: QLineEdit | None = None
        self._edited_cell = 0, 0
        self.all_columns, self.wanted_width = False, 0
        self._committing = self._syncing = False
        self._sorted: tuple[int, bool] | None = None
        self.setModel(self.jobs)
        self.setItemDelegate(delegate := _Delegate(self))
        self.setAccessibleName(tr("Jobs"))
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        line = self.fontMetrics().height()
        self.setIconSize(QSize(line, line))
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(round(1.75 * line))
        header = self.horizontalHeader()
        for each in (header, self.verticalHeader()):
            each.setSelectionModel(QItemSelectionModel(self.jobs, self))  # Or Select All walks every row.
            each.setHighlightSections(False)
        header.sectionClicked.connect(self.sort_by)
        self.reason = widgets.label(wrap=True)
        self._balloon = widgets.holding(widgets.row(self.reason, margins=6))
        self._balloon.setProperty("tone", "danger")
        self._balloon.setParent(self)
        self._balloon.hide()
        self.doubleClicked.connect(
            lambda index: self.visits_wanted.emit() if index.column() == VISITS else None
        )
        delegate.opened.connect(self._opened)
        self.jobs.refused.connect(self._refuse)
        session.edited.connect(self._follow)
        session.replaced.connect(lambda: self.scrollTo(self.jobs.index(0, NAME)))
        self.horizontalScrollBar().valueChanged.connect(self._keep_names_in_sight)
        session.selection.changed.connect(self._show_selection)

    @property
    def has_typing(self) -> bool:
        return self._editor is not None and self._editor.isModified()

    def commit(self) -> bool:
        """Take what is in the open cell. False if it is refused, and the cell stays open."""
        if self._editor is not None:
            editor = self._editor
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)
        return self._editor is None

    def abandon(self) -> None:
        if self._editor is not None:
            self.closeEditor(self._editor, _Hint.RevertModelCache)

    def show_all_columns(self, shown: bool) -> None:
        self.all_columns = shown
        self._fit_columns()

    def edit_cell(self, row: int, column: int) -> None:
        self.setFocus()
        self.setCurrentIndex(self.jobs.index(row, column))
        self.edit(self.currentIndex())

    def sort_by(self, column: int) -> None:
        """Sorting is an edit, as in a spreadsheet: the order of the jobs breaks the algorithm's ties."""
        if not self.commit():
            return
        document, again = self._session.document, self._sorted == (column, False)

        def sort(_: object) -> tuple[Document, bool]:
            rows = self.jobs.order(column, again)
            in_order = not again and bool((np.diff(rows) > 0).all())
            return edits.reorder(
                document, self.jobs.order(column, True) if in_order else rows
            ), again or in_order

        try:
            edited, descending = wait_for(self, sort)
        except CancelledError:
            return
        self._session.edit(tr("Sort the jobs"), edited)
        self._sorted = column, descending
        self.horizontalHeader().setSortIndicator(
            column, Qt.SortOrder.DescendingOrder if descending else Qt.SortOrder.AscendingOrder
        )
        self.horizontalHeader().setSortIndicatorShown(True)

    def commitData(self, editor: QWidget) -> None:
        self._committing = True
        try:
            super().commitData(editor)
        finally:
            self._committing = False

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        if editor is not self._editor:
            return
        if hint != _Hint.RevertModelCache and self.has_typing:
            if self.hasFocus():
                QTimer.singleShot(0, self, self._back_to_the_editor)
            return
        self._editor = None
        self._balloon.hide()
        super().closeEditor(editor, _Hint.NoHint)
        row, column = self._edited_cell
        if hint == _Hint.SubmitModelCache:
            self._after_enter(row, column)
        elif hint in (_Hint.EditNextItem, _Hint.EditPreviousItem):
            # Tab goes through names and deadlines, which is how a list is typed in.
            forward = hint == _Hint.EditNextItem
            row, column = divmod(
                max(0, 2 * row + min(column, DEADLINE) + (1 if forward else -1 if column <= DEADLINE else 0)),
                2,
            )
            self.edit_cell(min(row, self.jobs.rowCount() - 1), column)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        index = self.currentIndex()
        if index.column() == VISITS and event.key() in (
            Qt.Key.Key_Return,
            Qt.Key.Key_Enter,
            Qt.Key.Key_F2,
            Qt.Key.Key_Space,
        ):
            self.visits_wanted.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self._editor is None and index.isValid() and self.jobs.field(index.column()):
                self.edit(index)
        else:
            super().keyPressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        index = self.indexAt(event.position().toPoint())
        on_new_row = index.row() == self.jobs.rowCount() - 1 and not len(self._session.selection.rows)
        if event.button() == Qt.MouseButton.LeftButton and on_new_row and self._editor is None:
            self.edit_cell(index.row(), index.column() if self.jobs.field(index.column()) else NAME)

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._syncing:
            spans = [
                np.arange(each.top(), each.bottom() + 1)
                for each in self.selectionModel().selection().toList()
            ]
            rows = np.concatenate([np.zeros(0, np.int64), *spans])
            self._session.selection.select(rows[rows < len(self._session.document.ids)], self)

    def rowsAboutToBeRemoved(self, parent: Index, start: int, end: int) -> None:
        self._syncing = True
        super().rowsAboutToBeRemoved(parent, start, end)
        self._syncing = False

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _after_enter(self, row: int, column: int) -> None:
        """Down a row. While a list is being typed in, from the last name to its deadline and on to the
        next name.
        """
        jobs = self._session.document.instance.jobs
        if row == len(jobs) - 1 and column == NAME and jobs.deadline(row) is None:
            self.setCurrentIndex(self.jobs.index(row, DEADLINE))
        else:
            self.setCurrentIndex(
                self.jobs.index(min(row + 1, len(jobs)), NAME if row >= len(jobs) - 1 else column)
            )

    def _opened(self, found: tuple[QLineEdit, int, int]) -> None:
        self._editor, self._edited_cell = found[0], found[1:]

    def _refuse(self, reason: str) -> None:
        if self._editor is None:
            return
        widgets.restyle(self._editor, "refused", True)
        self.reason.setText(tr("{reason} Esc leaves the cell as it was.", reason=reason))
        self._editor.setAccessibleDescription(reason)
        width, cell = self.viewport().width() - 8, self._editor.geometry().translated(self.viewport().pos())
        height = self._balloon.heightForWidth(width)
        below = cell.bottom() + 3 + height < self.height()
        self._balloon.setGeometry(4, cell.bottom() + 3 if below else cell.top() - height - 2, width, height)
        self._balloon.show()
        self._balloon.raise_()
        self._editor.selectAll()

    def _back_to_the_editor(self) -> None:
        if self._editor is not None:
            self.setCurrentIndex(self.jobs.index(*self._edited_cell))
            self._editor.setFocus()

    def _follow(self) -> None:
        self._sorted = None
        self.horizontalHeader().setSortIndicatorShown(False)
        if not self._committing:
            self.abandon()
        elif self.currentIndex().row() == self._edited_cell[0] < len(self._session.document.ids):
            self._session.selection.select([self._edited_cell[0]], self)
        if not self._committing:
            self._show_selection(self._session)
        self._fit_columns()

    def _show_selection(self, source: object) -> None:
        if source is self:
            return
        rows, selection, last = self._session.selection.rows, QItemSelection(), self.jobs.columnCount() - 1
        for run in consecutive_runs(rows):
            selection.select(self.jobs.index(int(run[0]), 0), self.jobs.index(int(run[-1]), last))
        self._syncing = True
        self.selectionModel().select(selection, _Flag.ClearAndSelect)
        current: QModelIndex = self.currentIndex()
        if len(rows) and current.row() not in rows:
            self.selectionModel().setCurrentIndex(
                self.jobs.index(int(rows[0]), max(0, current.column())), _Flag.NoUpdate
            )
        self._syncing = False

    def _keep_names_in_sight(self, scrolled: int) -> None:
        """Once the first column has scrolled away, the rows are headed by their names."""
        self.verticalHeader().setMaximumWidth(8 * self.fontMetrics().height())
        self.verticalHeader().setVisible(scrolled > self.fontMetrics().height())

    def _fit_columns(self) -> None:
        """A real-day column is in sight if it is used, or wanted.

        Visits, or else names, take the room left.
        """
        instance, header, metrics = (
            self._session.document.instance,
            self.horizontalHeader(),
            self.fontMetrics(),
        )
        jobs, line, rules = instance.jobs, metrics.height(), instance.day.rules
        shown = {column: self.all_columns or rule in rules for column, rule in _RULE_COLUMNS.items()}
        shown[GROUP] |= bool(instance.day.groups)
        shown[EARLIEST] = not instance.day.binding_rules and not self.all_columns
        shown[WEIGHT] = self.all_columns or not rules or bool((jobs.weights != 1).any())
        widths = {}
        for column in range(self.jobs.columnCount()):
            self.setColumnHidden(column, not shown.get(column, True))
            if shown.get(column, True):
                texts = [
                    self.jobs.index(row, column).data() or "" for row in range(min(len(jobs), _ROWS_MEASURED))
                ]
                if column in (STATUS, EARLIEST):
                    texts = [tr("in overload"), tr("{slots} late", slots=words.slots(88))] * (
                        column == STATUS
                    )
                texts.append(self.jobs.headerData(column, Qt.Orientation.Horizontal))
                icon = (line + 6) * (column in (NAME, STATUS))
                widths[column] = min(
                    max(map(metrics.horizontalAdvance, texts)) + line + icon,
                    (8 if column == VISITS else 11) * line,
                )
        self.wanted_width = sum(widths.values()) + max(0, 6 * line - widths[NAME]) + 2 * line
        spare = self.viewport().width() - sum(widths.values())
        flexible = VISITS if VISITS in widths else NAME
        widths[flexible] = max(widths[flexible] + (spare if spare > 0 or len(widths) <= 5 else 0), 5 * line)
        for column, width in widths.items():
            header.resizeSection(column, width)
