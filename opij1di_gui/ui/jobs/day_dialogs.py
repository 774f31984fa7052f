"""Dialogs for real days: a job's visits, the machines' rooms and closed times, and what has changed."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QScrollArea,
    QSpinBox,
    QWidget,
)

from opij1di_gui.document import day_edits, machine_edits, typed
from opij1di_gui.document.document import Document
from opij1di_gui.ui.kit import dialogs, widgets
from opij1di_solver import InputError, Machine, limits
from opij1di_solver.formats.sheets.sheet import tidy
from opij1di_solver.model.values import Flags
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import sentence, short
from opij1di_solver.views import sentences

_State = Qt.CheckState


class EditDialog(QDialog):
    """Makes an edit of a document, and stays open, with the reason, for as long as that is refused."""

    def __init__(self, parent: QWidget, title: str, document: Document) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(title)
        self.document = document
        self.problem = widgets.label(role="danger", wrap=True)

    def edited(self) -> Document:
        """The document as the dialog now has it. Raises InputError if that cannot be."""
        raise NotImplementedError

    def arrange(self, hint: str, *parts: widgets.Part) -> None:
        """Lay out the dialog's own parts, between a hint and the buttons."""
        self.setLayout(
            widgets.column(
                widgets.label(hint, wrap=True),
                *parts,
                self.problem,
                dialogs.ok_and_cancel(self, tr("OK")),
                margins=12,
            )
        )
        self.setMinimumWidth(24 * self.fontMetrics().height())

    def accept(self) -> None:
        try:
            self.edited()
        except InputError as error:
            self.problem.setText(sentence(str(error)))
        else:
            super().accept()


class MachinesDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, tr("Machines"), document)
        # A name is shown on one tidy line. If that line is left alone, the name stays exactly as it was.
        self._lines = {tidy(" ".join(name.split())): name for name in document.instance.machine_names}
        self.names = QPlainTextEdit("\n".join(self._lines), tabChangesFocus=True)
        self.names.setAccessibleName(tr("Machine names"))
        self.names.selectAll()
        self.arrange(tr("One name on each line: stations, teachers, examiners or benches."), self.names)

    def edited(self) -> Document:
        text = self.names.toPlainText().replace("\t", "\n")  # A row may be pasted from a spreadsheet.
        lines = [tidy(line) for line in text.splitlines()]
        return machine_edits.name_machines(
            self.document, [self._lines.get(line, line) for line in lines if line]
        )


class VisitsDialog(EditDialog):
    """For several jobs at once, a machine that only some of them visit is half ticked, and may stay so."""

    def __init__(self, parent: QWidget, document: Document, rows: Sequence[int]) -> None:
        super().__init__(parent, tr("Visits"), document)
        instance = document.instance
        self._rows = rows
        self._before = instance.day.visits[list(rows)]
        self.machines = QListWidget()
        self.machines.setAccessibleName(tr("Machines to visit"))
        self._items = [QListWidgetItem(name, self.machines) for name in instance.machine_names]
        for item, visitors in zip(self._items, self._before.T, strict=True):
            item.setCheckState(_state_of(visitors))
        buttons = [
            widgets.button(tr("All"), lambda: self._tick_all(_State.Checked)),
            widgets.button(tr("None"), lambda: self._tick_all(_State.Unchecked)),
        ]
        for button in buttons:
            button.setAutoDefault(False)
        self.arrange(
            tr("Tick the machines for {names}.", names=sentences.names(instance, rows, most=3)),
            self.machines,
            widgets.row(*buttons, widgets.STRETCH),
        )

    def edited(self) -> Document:
        ticks = self._before.copy()
        for machine, item in enumerate(self._items):
            if item.checkState() != _State.PartiallyChecked:
                ticks[:, machine] = item.checkState() == _State.Checked
        if not ticks.any(axis=1).all():
            raise InputError(tr("A job needs at least one machine."))
        names = self.document.instance.machine_names
        visits = {row: list(compress(names, own)) for row, own in zip(self._rows, ticks, strict=True)}
        return day_edits.set_visits(self.document, visits)

    def _tick_all(self, state: Qt.CheckState) -> None:
        for item in self._items:
            item.setCheckState(state)


def _state_of(visitors: Flags) -> Qt.CheckState:
    if visitors.all():
        return _State.Checked
    return _State.PartiallyChecked if visitors.any() else _State.Unchecked


class RoomsDialog(EditDialog):
    """`copies` and `closed` have an editor for each machine."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, tr("Rooms and closed times"), document)
        machines = document.instance.machines
        self.copies: list[QSpinBox] = []
        self.closed: list[QLineEdit] = []
        grid = QGridLayout()
        for column, heading in enumerate((tr("Machine"), tr("Rooms"), tr("Closed"))):
            grid.addWidget(widgets.label(heading, "muted"), 0, column)
        for row, machine in enumerate(machines, 1):
            self._add_row(grid, row, machine)
        grid.setRowStretch(len(machines) + 1, 1)
        area = QScrollArea(widgetResizable=True)
        area.setWidget(widgets.holding(grid))
        self.arrange(tr("A machine with several rooms takes that many jobs at once."), area)
        line = self.fontMetrics().height()
        lines_high = min(36, 13 + 2 * len(machines))  # Two for each machine, until it has to scroll.
        self.resize(34 * line, lines_high * line)

    def edited(self) -> Document:
        instance = self.document.instance
        changed = {}
        for position, machine in enumerate(instance.machines):
            self.copies[position].interpretText()
            closed = machine.closed
            if self.closed[position].isModified():  # Else slots that are shown as times stay slots.
                with located(short(machine.name)):
                    closed = typed.typed_periods(self.closed[position].text(), instance.scale)
            changed[position] = replace(machine, copies=self.copies[position].value(), closed=closed)
        return day_edits.set_machines(self.document, changed)

    def _add_row(self, grid: QGridLayout, row: int, machine: Machine) -> None:
        scale = self.document.instance.scale
        copies = widgets.number_box(1, limits.MAX_COPIES, machine.copies)
        copies.setAccessibleName(tr("Rooms of {machine}", machine=machine.name))
        closed = QLineEdit(typed.text_of_periods(machine.closed, scale))
        closed.setPlaceholderText(
            tr("such as 10:00-10:30") if scale.has_times else tr("slots, such as 3, 7-9")
        )
        closed.setAccessibleName(tr("When {machine} is closed", machine=machine.name))
        for column, widget in enumerate((widgets.label(short(machine.name)), copies, closed)):
            grid.addWidget(widget, row, column)
        self.copies.append(copies)
        self.closed.append(closed)


class NowDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, tr("It is now"), document)
        instance = document.instance
        self.now = QLineEdit("" if instance.now == 1 else str(instance.now))
        self.now.setPlaceholderText(tr("such as 10:30") if instance.scale.has_times else tr("a slot"))
        self.now.setAccessibleName(tr("Now"))
        self.now.selectAll()
        self.arrange(
            tr(
                "What is planned before this has happened, and nobody is moved into the "
                "past. Leave it empty if the day has not begun."
            ),
            self.now,
        )

    def edited(self) -> Document:
        now = typed.typed_beginning(self.now.text(), self.document.instance.scale)
        return day_edits.set_now(self.document, now)


class ChangesDialog(QDialog):
    """`choice` is "print" or "export" afterwards, if new slips are wanted."""

    def __init__(self, parent: QWidget, lines: list[str]) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("Changes since the plan was issued"))
        self.choice = ""
        self.text = QPlainTextEdit(
            "\n".join(lines) or tr("Nothing has changed."), readOnly=True, tabChangesFocus=True
        )
        self.text.setAccessibleName(tr("Changes"))
        self.print = widgets.button(tr("Print new slips…"), lambda: self._choose("print"))
        self.export = widgets.button(tr("New slips as PDF…"), lambda: self._choose("export"))
        for button in (self.print, self.export):
            button.setEnabled(bool(lines))
        buttons = widgets.row(
            self.print, self.export, widgets.STRETCH, widgets.button(tr("Close"), self.reject)
        )
        self.setLayout(widgets.column(self.text, buttons, margins=12))
        self.resize(self.fontMetrics().height() * 42, self.fontMetrics().height() * 22)

    def _choose(self, choice: str) -> None:
        self.choice = choice
        self.accept()
