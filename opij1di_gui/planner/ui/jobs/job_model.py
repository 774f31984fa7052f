"""The document's jobs as a table, with one more row in which a new job is typed."""

from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from opij1di_gui.app.kit import appearance
from opij1di_gui.app.kit.widgets import Index
from opij1di_gui.chart.tips import tip
from opij1di_gui.planner.document import edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.sorting import sort_keys
from opij1di_gui.planner.entry import typed
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs import job_columns
from opij1di_gui.planner.ui.jobs.cell_editor import CALENDAR_ROLE, CellCalendar, Role
from opij1di_gui.planner.ui.jobs.column_widths import ROWS_MEASURED, Sizing
from opij1di_gui.planner.ui.jobs.job_columns import COLUMNS, Column
from opij1di_gui.planner.ui.jobs.plan_table import CellEntry, PlanModel
from opij1di_solver import InputError
from opij1di_solver.analysis.palette import CALM
from opij1di_solver.editing import addresses
from opij1di_solver.formats.typed.typed_times import TypedTimes
from opij1di_solver.rules import kinds
from opij1di_solver.text.language import number, tr
from opij1di_solver.values import Ints

# Qt knows a column by its position.
NAME = COLUMNS.index(job_columns.NAME)
DEADLINE = COLUMNS.index(job_columns.DEADLINE)
WEIGHT = COLUMNS.index(job_columns.WEIGHT)
EARLIEST = COLUMNS.index(job_columns.EARLIEST)
STATUS = COLUMNS.index(job_columns.STATUS)
WHEN = COLUMNS.index(job_columns.WHEN)
DATES = COLUMNS.index(job_columns.DATES)
VISITS = COLUMNS.index(job_columns.VISITS)
LENGTHS = COLUMNS.index(job_columns.LENGTHS)

_PERIODS = [field for field in typed.TIME_FIELDS if field.kind is kinds.PERIODS]


class JobModel(PlanModel):
    """The model of the job table. An entry, but for a name, goes into all the rows that are `filled`.

    While the cursor waits for a new job's deadline, a word that is none `may_be_a_name`: the next job's.
    `took_a_name` says that one was.
    """

    def __init__(self, session: Session) -> None:
        super().__init__(session, 1, len(COLUMNS))
        self._session = session
        self.filled: Sequence[int] = ()
        self.may_be_a_name = False
        self.took_a_name = False
        self.columns: tuple[Column, ...] = COLUMNS
        session.edited.connect(self._follow)
        session.planned.connect(self._show_outcome)

    def field(self, column: int) -> typed.TableField | None:
        """Return the field that is typed into a column, or None."""
        return self.columns[column].typed_field if 0 <= column < len(self.columns) else None

    def key(self, column: int) -> Hashable:
        return self.columns[column].field or self.columns[column]

    def is_used(self, column: int) -> bool:
        return self.columns[column].is_used(self._session.document.instance)

    def is_on_offer(self, column: int) -> bool:
        return self.columns[column].is_on_offer(self._session.document.instance)

    def sizing(self, position: int) -> Sizing:
        instance = self._session.document.instance
        column = self.columns[position]
        rows = range(min(len(instance.jobs), ROWS_MEASURED))
        texts = column.samples(instance) if column.samples else [column.text(instance, row) for row in rows]
        has_icon = self._has_colours if column is job_columns.NAME else column.has_icon
        if column is job_columns.NAME:
            texts.append(tr("+ add a job"))
        return Sizing(column.heading_in(instance), texts, column.widest, has_icon, column.claim)

    def is_editable(self, index: Index) -> bool:
        return self.field(index.column()) is not None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            names = self._session.document.instance.jobs.names
            return names[section] if role == Role.DisplayRole and 0 <= section < len(names) else None
        if not 0 <= section < len(self.columns):
            return None
        column = self.columns[section]
        if role == Role.DisplayRole:
            return column.heading_in(self._session.document.instance)
        if role == Role.ToolTipRole:
            return tip([column.heading_in(self._session.document.instance), column.tip()])
        if role == Role.TextAlignmentRole:
            return column.alignment
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        row = index.row()
        column = self.columns[index.column()]
        count = len(self._session.document.ids)
        if role == Role.TextAlignmentRole:
            return column.alignment
        if role == CALENDAR_ROLE:
            near = self._session.document.instance.scale.date_of(1)
            takes_dates = column.field in typed.TIME_FIELDS
            return CellCalendar(near, is_list=column.field in _PERIODS) if near and takes_dates else None
        if row >= count:
            return _new_job_data(column, role)
        if column.planned is None:
            return self._field_data(column, row, role)
        outcome = self._session.shown
        if outcome is None or len(outcome.trouble) != count:  # The plan is for the jobs before an edit.
            return None
        return column.planned(outcome, row, role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        field = self.field(index.column())
        if field is None or role != Role.EditRole:
            return False
        document = self._session.document
        text = str(value)
        is_new = index.row() >= len(document.ids)
        unchanged = not typed.tidied(text) if is_new else text == self.data(index, Role.EditRole)
        if unchanged:
            return True
        fills_several = index.column() != NAME and len(self.filled) > 1 and index.row() in self.filled
        change = partial(
            _typed_in, field=field, rows=self.filled if fills_several else [index.row()], text=text
        )
        reader = TypedTimes(document.instance)
        try:
            edited = change(document, reader=reader)
        except InputError as reason:
            if self.may_be_a_name and index.column() == DEADLINE and text[:1].isalpha() and not reader.wanted:
                self.took_a_name = self.setData(self.index(index.row() + 1, NAME), text)
                return self.took_a_name
            self.refused.emit(str(reason), CellEntry(change, reader.wanted))
            return False
        if fills_several:
            reader.remarks.append(
                tr("This went into all the selected rows: {n}.", n=number(len(self.filled)))
            )
        self._session.edit(tr("Add a job") if is_new else tr("Edit a job"), edited)
        self.entered.emit(CellEntry(change, reader.wanted, reader.remarks))
        return True

    def order(self, position: int, descending: bool) -> Ints:
        """Return the rows, sorted by a column. Ties stay as they are."""
        instance = self._session.document.instance
        column = self.columns[position]
        numbers = column.sort_key(instance) if column.sort_key else None
        if column.plan_key and self._session.outcome:
            numbers = column.plan_key(self._session.outcome)
        if numbers is not None:
            return np.argsort(-numbers if descending else numbers, kind="stable")
        rows = range(len(instance.jobs))
        keys = sort_keys(column.text(instance, row) for row in rows)
        in_order = sorted(rows, key=keys.__getitem__, reverse=descending)
        return np.array(in_order, np.int64)

    @property
    def _has_colours(self) -> bool:
        """Do the jobs' colours say anything? Those of an empty plan with times, or of one hue, do not."""
        document = self._session.document
        is_empty = document.instance.scale.has_times and not len(document.ids)
        return not is_empty and document.colouring.palette != (CALM,)

    def _field_data(self, column: Column, row: int, role: int) -> Any:
        document = self._session.document
        if role in (Role.DisplayRole, Role.EditRole):
            return column.text(document.instance, row)
        if role == Role.DecorationRole and column is job_columns.NAME and self._has_colours:
            return QColor(document.colouring.of(row))
        if role == Role.ToolTipRole and column.text_as_tip:
            return tip([column.text(document.instance, row)])
        return None

    def _follow(self) -> None:
        jobs = self._session.document.instance.jobs
        rows = len(jobs) + 1
        repeating = addresses.repeating_keys(jobs)
        keys = [key for key in jobs.info_keys if key not in repeating]
        notes = [job_columns.info_column(key, addresses.holds_addresses(jobs, key)) for key in keys]
        columns = (*COLUMNS, *notes)
        if len(columns) != len(self.columns):
            self.beginResetModel()
            self.columns = columns
            self._row_count = rows
            self._column_count = len(columns)
            self.endResetModel()
        self.columns = columns
        self._announce(rows, len(columns))
        self.followed.emit()

    def _show_outcome(self) -> None:
        planned = [position for position, column in enumerate(COLUMNS) if column.planned]
        self.dataChanged.emit(self.index(0, planned[0]), self.index(self._row_count - 1, planned[-1]))


def _typed_in(
    document: Document,
    field: typed.TableField,
    rows: Sequence[int],
    text: str,
    reader: TypedTimes | None = None,
) -> Document:
    """Type one text into these rows. A single row may be that of a new job."""
    reader = reader or TypedTimes(document.instance)
    if field in (job_columns.WISHES.field, job_columns.VISITS.field):
        from opij1di_gui.planner.document import list_update  # The launch can spare the list reader.

        document = list_update.with_typed_meetings(document, typed.tidied(text), reader)
    if len(rows) == 1:
        return edits.fill(document, field, rows[0], [text], reader)
    return edits.fill_rows(document, field, dict.fromkeys(rows, text), reader)


def _new_job_data(column: Column, role: int) -> Any:
    if role == Role.DisplayRole and column is job_columns.NAME:
        return tr("+ add a job")
    if role == Role.ForegroundRole:
        return QColor(appearance.current().muted)
    return None
