"""The document's jobs as a table, with one more row in which a new job is typed."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor

from opij1di_gui import words
from opij1di_gui.chart.blocks import job_colour
from opij1di_gui.chart.ink import CENTRE, LEFT
from opij1di_gui.chart.tips import tip
from opij1di_gui.document import edits, typed
from opij1di_gui.document.sorting import natural_key
from opij1di_gui.planning import verdict
from opij1di_gui.planning.outcome import Outcome
from opij1di_gui.planning.trouble import Trouble
from opij1di_gui.session.session import Session
from opij1di_gui.ui.kit import look
from opij1di_solver import InputError
from opij1di_solver.editing.sooner import NO_ANSWER
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr

NAME, DEADLINE, WEIGHT, EARLIEST, STATUS, ARRIVAL, VISITS, AWAY, GROUP, FIRST_INFO = range(10)
_FIELDS = {
    NAME: typed.NAME,
    DEADLINE: typed.DEADLINE,
    WEIGHT: typed.WEIGHT,
    ARRIVAL: typed.ARRIVAL,
    AWAY: typed.AWAY,
    GROUP: typed.GROUP,
}
Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class JobModel(QAbstractTableModel):
    """Rows only ever come and go at the end, so that an edit leaves the view's cursor where it is."""

    refused = Signal(str)

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._rows, self._columns = 1, FIRST_INFO
        session.edited.connect(self._follow)
        session.planned.connect(self._show_outcome)

    def field(self, column: int) -> typed.Field | None:
        keys = self._session.document.instance.jobs.info_keys
        if FIRST_INFO <= column < FIRST_INFO + len(keys):
            return (keys[column - FIRST_INFO],)
        return _FIELDS.get(column)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._columns

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags if index.column() in (EARLIEST, STATUS, VISITS) else flags | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            names = self._session.document.instance.jobs.names
            return names[section] if role == Role.DisplayRole and 0 <= section < len(names) else None
        if role == Role.TextAlignmentRole:
            return _alignment(section)
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        if section >= FIRST_INFO:
            field = self.field(section) or ("",)
            heading, meaning = field[0], tr("Your own notes. They do not affect the plan.")
        else:
            heading, meaning = (
                (tr("Job"), tr("Click a heading to sort by it.")),
                (
                    tr("Deadline"),
                    tr("The last slot that the job may use or, with a clock, when it must be done."),
                ),
                (tr("Weight"), tr("What it costs if this job is late.")),
                (
                    tr("Earliest"),
                    tr("The earliest deadline that this job could have, with all others as they are."),
                ),
                (tr("Status"), tr("How the job fares in the plan.")),
                (
                    tr("Arrival"),
                    tr("The first slot that the job may use or, with a clock, when it is there."),
                ),
                (tr("Visits"), tr("The machines that the job needs. Double-click to tick them.")),
                (tr("Away"), tr("When the job cannot be anywhere.")),
                (tr("Group"), tr("Jobs of one group never share a slot, wait as one, and get one slip.")),
            )[section]
        return heading if role == Role.DisplayRole else tip([heading, meaning])

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column, document = index.row(), index.column(), self._session.document
        if not index.isValid():
            return None
        if role == Role.TextAlignmentRole:
            return _alignment(column)
        if row >= len(document.ids):
            if role == Role.DisplayRole and column == NAME:
                return tr("+ add a job")
            return QColor(look.current().muted) if role == Role.ForegroundRole else None
        if column in (EARLIEST, STATUS):
            shown = self._session.shown
            return self._planned(
                shown if shown and len(shown.trouble) == len(document.ids) else None, row, column, role
            )
        if role in (Role.DisplayRole, Role.EditRole):
            return self._typed(row, column)
        if role == Role.DecorationRole and column == NAME:
            return QColor(job_colour(int(document.ids[row])))
        if role == Role.ToolTipRole and column not in (DEADLINE, WEIGHT):
            return tip([self._typed(row, column)])
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        field, document, text = self.field(index.column()), self._session.document, str(value)
        is_new = index.row() >= len(document.ids)
        if field is None or role != Role.EditRole:
            return False
        if text == (self.data(index, Role.EditRole) or "") or (is_new and not text.strip()):
            return True
        try:
            edited = edits.fill(document, field, index.row(), [text])
        except InputError as reason:
            self.refused.emit(str(reason))
            return False
        self._session.edit(tr("Add a job") if is_new else tr("Edit a job"), edited)
        return True

    def order(self, column: int, descending: bool) -> Ints:
        """The rows, sorted by a column. Ties stay as they are."""
        instance, outcome = self._session.document.instance, self._session.outcome
        numbers: dict[int, Callable[[], Ints]] = {
            DEADLINE: lambda: instance.deadlines,
            WEIGHT: lambda: instance.jobs.weights,
            ARRIVAL: lambda: np.array(
                [instance.day.arrivals.get(row, 1) for row in range(len(instance.jobs))]
            ),
        }
        if outcome:
            numbers[EARLIEST] = lambda: instance.deadlines if outcome.earliest is None else outcome.earliest
            numbers[STATUS] = lambda: -(outcome.trouble * 2**40 + outcome.result.tardiness + outcome.changed)
        if column in numbers:
            return np.argsort(numbers[column]() * (-1 if descending else 1), kind="stable")
        keys = [natural_key(self._typed(row, column)) for row in range(len(instance.jobs))]
        return np.array(sorted(range(len(keys)), key=keys.__getitem__, reverse=descending), np.int64)

    def _typed(self, row: int, column: int) -> str:
        """With a clock, a rule that was given in slots is shown in times too."""
        jobs, clock = self._session.document.instance.jobs, self._session.document.instance.clock
        rules = jobs.rules[row]
        if column == NAME:
            return jobs.names[row]
        if column == DEADLINE:
            deadline = jobs.deadline(row)
            return words.deadline(clock, deadline) if isinstance(deadline, int) else deadline or ""
        if column == ARRIVAL:
            return (
                ""
                if rules.arrival == 1
                else clock.start_text(rules.arrival)
                if clock and isinstance(rules.arrival, int)
                else str(rules.arrival)
            )
        if column == VISITS:
            return ", ".join(rules.visits) if rules.visits else tr("all")
        if column == AWAY:
            return words.periods(clock, rules.away)
        if column in (WEIGHT, GROUP):
            return str(jobs.weights[row]) if column == WEIGHT else rules.group or ""
        field = self.field(column)
        return jobs.infos[row].get(field[0], "") if field else ""

    def _planned(self, outcome: Outcome | None, row: int, column: int, role: int) -> Any:
        theme = look.current()
        if outcome is None:
            return None
        if column == EARLIEST:
            slot = NO_ANSWER if outcome.earliest is None else int(outcome.earliest[row])
            if role == Role.DisplayRole:
                return "–" if slot == NO_ANSWER else words.deadline(outcome.instance.clock, slot)
            if role == Role.ToolTipRole and slot == NO_ANSWER:
                return tip([tr("The other jobs do not fit even without this one.")])
            return QColor(theme.muted) if role == Role.ForegroundRole else None
        trouble = int(outcome.trouble[row])
        colour = (
            theme.danger
            if trouble & ~Trouble.OVERLOAD
            else theme.warning
            if trouble
            else theme.accent
            if outcome.changed[row]
            else theme.muted
        )
        if role == Role.DisplayRole:
            return verdict.status(outcome.result, row, trouble, bool(outcome.changed[row]))
        if role == Role.ForegroundRole:
            return QColor(colour)
        if role == Role.ToolTipRole:
            return tip([outcome.instance.jobs.names[row], *verdict.explain(outcome.result, row, trouble)])
        if role == Role.BackgroundRole and (trouble or outcome.changed[row]):
            return theme.tint(colour, 0.11)
        if role == Role.DecorationRole and trouble:
            return look.icon(
                "impossible"
                if trouble & Trouble.IMPOSSIBLE
                else "late"
                if trouble & Trouble.LATE
                else "overload",
                colour,
            )
        return None

    def _follow(self) -> None:
        jobs = self._session.document.instance.jobs
        rows, columns = len(jobs) + 1, FIRST_INFO + len(jobs.info_keys)
        if columns != self._columns:
            self.beginResetModel()
            self._rows, self._columns = rows, columns
            self.endResetModel()
        elif rows > self._rows:
            self.beginInsertRows(_ROOT, self._rows, rows - 1)
            self._rows = rows
            self.endInsertRows()
        elif rows < self._rows:
            self.beginRemoveRows(_ROOT, rows, self._rows - 1)
            self._rows = rows
            self.endRemoveRows()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)
        self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))

    def _show_outcome(self) -> None:
        self.dataChanged.emit(self.index(0, EARLIEST), self.index(self._rows - 1, STATUS))


def _alignment(column: int) -> Qt.AlignmentFlag:
    return CENTRE if column in (DEADLINE, WEIGHT, EARLIEST, ARRIVAL) else LEFT
