"""Turning a column such as "Package" into visits: which machines does each of its values stand for?"""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QHeaderView, QLineEdit, QTableView, QWidget

from opij1di_gui.app.kit import appearance, dialogs, widgets
from opij1di_gui.app.kit.widgets import Index
from opij1di_gui.importing.ui.preview.machines_field import MachinesField, names_in
from opij1di_gui.importing.ui.preview.sheet_model import NO_INDEX
from opij1di_solver import limits
from opij1di_solver.formats.lists.machine_names import KnownMachines, name_key
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.sheets.cells import texts_in
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.text.phrases import listed, quoted, short

Answers = dict[str, tuple[str, ...]]
"""A value to its machines. A value with none has no visit, and one that is absent has no answer."""

_Role = Qt.ItemDataRole
_NO_VISIT = 0
_FIRST_MACHINE = 1
_ROWS_MEASURED = 50
_SIZE_IN_LINES = QSize(70, 30)


class _Ticks(QAbstractTableModel):
    """A row for each value. The first column is for "no visit", and the machines follow."""

    def __init__(self, counts: Mapping[str, int], machines: Sequence[str], answers: Answers) -> None:
        super().__init__()
        self.values = list(counts)
        self.answers = dict(answers)
        self.machines: list[str] = []
        self._counts = counts
        self.add_machines([*machines, *(name for names in answers.values() for name in names)])

    def add_machines(self, names: Sequence[str]) -> None:
        spellings: dict[str, str] = {}
        for name in (*self.machines, *names):
            spellings.setdefault(name_key(name), name)
        self.beginResetModel()
        self.machines = list(spellings.values())[: limits.MAX_MACHINES]
        self.answers = {
            value: tuple(spellings[name_key(name)] for name in ticked)
            for value, ticked in self.answers.items()
        }
        self.endResetModel()

    def toggle(self, index: Index) -> None:
        """Tick or untick a cell. Taking the last tick away leaves no answer, which is not "no visit"."""
        value = self.values[index.row()]
        was_ticked = self._is_ticked(index)
        ticked = set(self.answers.pop(value, ()))
        if index.column() == _NO_VISIT:
            ticked.clear()
        else:
            ticked ^= {self.machines[index.column() - _FIRST_MACHINE]}
        if ticked or not was_ticked:
            self.answers[value] = tuple(name for name in self.machines if name in ticked)
        self.headerDataChanged.emit(Qt.Orientation.Vertical, index.row(), index.row())
        self.dataChanged.emit(self.index(index.row(), 0), self.index(index.row(), len(self.machines)))

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(self.values)

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else _FIRST_MACHINE + len(self.machines)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.CheckStateRole:
            return Qt.CheckState.Checked if self._is_ticked(index) else Qt.CheckState.Unchecked
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation is Qt.Orientation.Vertical:
            return self._value_heading(self.values[section], role)
        if role != _Role.DisplayRole:
            return None
        return tr("No visit") if section == _NO_VISIT else short(self.machines[section - _FIRST_MACHINE])

    def _value_heading(self, value: str, role: int) -> Any:
        theme = appearance.current()
        match role:
            case _Role.DisplayRole:
                return f"{short(value)} ({number(self._counts[value])})"
            case _Role.ToolTipRole:
                return widgets.plain_tip(value)
            case _Role.DecorationRole if value in self.answers:
                return appearance.icon("good", theme.good)
            case _Role.DecorationRole:
                return appearance.icon("unknown", theme.warning)
        return None

    def _is_ticked(self, index: Index) -> bool:
        answer = self.answers.get(self.values[index.row()])
        if index.column() == _NO_VISIT:
            return answer == ()
        return self.machines[index.column() - _FIRST_MACHINE] in (answer or ())


class _TickGrid(QTableView):
    """A click anywhere in a cell ticks it, and so does Space."""

    def __init__(self, ticks: _Ticks) -> None:
        super().__init__()
        self._ticks = ticks
        self.setModel(ticks)
        self.setAccessibleName(tr("Values and their machines"))
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.horizontalHeader().setResizeContentsPrecision(_ROWS_MEASURED)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setMinimumSectionSize(3 * self.fontMetrics().height())
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.clicked.connect(ticks.toggle)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and self.currentIndex().isValid():
            self._ticks.toggle(self.currentIndex())
        else:
            super().keyPressEvent(event)


class PackagesDialog(QDialog):
    """`counts` has the column's values, and how many rows hold each."""

    def __init__(
        self,
        parent: QWidget,
        heading: str,
        counts: Mapping[str, int],
        machines: Sequence[str],
        answers: Answers,
    ) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("Visits from {heading}", heading=quoted(heading)))
        self._ticks = _Ticks(counts, machines, answers)
        self.grid = _TickGrid(self._ticks)
        self.names = QLineEdit(placeholderText=tr("names with commas, such as Blood, ECG, X-ray"))
        self.add = widgets.button(tr("&Add"), self._add_machines)
        self.add.setAutoDefault(False)
        self.status = widgets.label(wrap=True)
        self.buttons = dialogs.ok_and_cancel(self, tr("OK"))
        self._arrange()
        self._ticks.dataChanged.connect(self._describe)
        self._describe()
        (self.grid if self._ticks.machines else self.names).setFocus()

    @property
    def answers(self) -> Answers:
        return self._ticks.answers

    @property
    def machines(self) -> list[str]:
        """All the machines, also those that nothing is ticked for yet."""
        return self._ticks.machines

    def accept(self) -> None:
        """Close the dialog, unless names were typed: Enter then adds them, and it stays for their ticks."""
        if self.names.text().strip():
            self._add_machines()
        else:
            super().accept()

    def _arrange(self) -> None:
        question = widgets.label(tr("Tick the machines that each value stands for."), bold=True, wrap=True)
        caption = widgets.caption(tr("New &machines"), self.names)
        adding = widgets.row(caption, self.names, self.add, grow=self.names)
        parts = (question, adding, self.grid, self.status, self.buttons)
        self.setLayout(widgets.column(*parts, grow=self.grid, margins=12, spacing=10))
        line = self.fontMetrics().height()
        self.resize((_SIZE_IN_LINES * line).boundedTo(self.screen().availableSize()))

    def _add_machines(self) -> None:
        self._ticks.add_machines([name for name in names_in(self.names.text()) if name])
        self.names.clear()
        self.grid.setCurrentIndex(self._ticks.index(0, min(_FIRST_MACHINE, len(self._ticks.machines))))
        self.grid.setFocus()

    def _describe(self) -> None:
        left = [quoted(value) for value in self._ticks.values if value not in self.answers]
        if left:
            text = trn(
                "{n} value has no answer yet: {values}.",
                "{n} values have no answer yet: {values}.",
                len(left),
                values=listed(left),
            )
        else:
            text = tr("Every value has its answer.")
        self.status.setText(text)
        widgets.restyle(self.status, "role", "" if left else "good")


class PackagesQuestion:
    """Machines that were typed in for one column are offered again for the next, though none was ticked."""

    def __init__(self, parent: QWidget, machines: MachinesField) -> None:
        self._parent = parent
        self._field = machines
        self._typed_in: list[str] = []

    def ask(self, sheet: Sheet, layout: ListLayout, column: int) -> ListLayout:
        """Ask what a column's values stand for, and return the layout, which Cancel leaves as it was."""
        given = [machine.name for machine in self._field.given_by_name()]
        in_use = [name for each in layout.packages.values() for names in each.values() for name in names]
        spellings = KnownMachines(None)  # "Standard" and "standard " are one package.
        values = Counter(map(spellings.named, texts_in(sheet.rows[layout.first_row :], column)))
        known = layout.packages.get(column, {})
        answers = {spellings.named(value): tuple(names) for value, names in known.items()}
        machines = [*given, *self._typed_in, *in_use]
        dialog = PackagesDialog(self._parent, layout.heading(sheet, column), values, machines, answers)
        if not dialogs.run(dialog):
            return layout
        self._typed_in = dialog.machines
        self._field.include(name for names in dialog.answers.values() for name in names)
        return layout.with_packages(column, dialog.answers)
