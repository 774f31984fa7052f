"""Dialogs for real days: a job's visits, the machines' rooms and closed times, and what has changed."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QScrollArea,
    QWidget,
)

from opij1di_gui import words
from opij1di_gui.document import day_edits, edits, typed
from opij1di_gui.document.document import Document
from opij1di_gui.ui.kit import dialogs, widgets
from opij1di_solver import InputError, limits
from opij1di_solver.formats.sheets.sheet import tidy
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr

_State = Qt.CheckState


class EditDialog(QDialog):
    """Makes an edit of a document, and stays open, with the reason, for as long as that is refused."""

    def __init__(self, parent: QWidget, title: str, document: Document) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(title)
        self.document, self.problem = document, widgets.label(role="danger", wrap=True)

    def edited(self) -> Document:
        raise NotImplementedError

    def arrange(self, hint: str, *parts: widgets.Part) -> None:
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
            self.problem.setText(words.sentence(str(error)))
        else:
            super().accept()


class MachinesDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, tr("Machines"), document)
        self._lines = {tidy(" ".join(name.split())): name for name in document.instance.machine_names}
        self.names = QPlainTextEdit("\n".join(self._lines), tabChangesFocus=True)
        self.names.setAccessibleName(tr("Machine names"))
        self.names.selectAll()
        self.arrange(tr("One name on each line: stations, teachers, examiners or benches."), self.names)

    def edited(self) -> Document:
        typed = [tidy(line) for line in self.names.toPlainText().replace("\t", "\n").splitlines()]
        return edits.name_machines(self.document, [self._lines.get(name, name) for name in typed if name])


class VisitsDialog(EditDialog):
    """For several jobs at once, a machine that only some of them visit is half ticked, and may stay so."""

    def __init__(self, parent: QWidget, document: Document, rows: Sequence[int]) -> None:
        super().__init__(parent, tr("Visits"), document)
        self._rows, instance = rows, document.instance
        self.machines = QListWidget()
        self.machines.setAccessibleName(tr("Machines to visit"))
        for name, column in zip(instance.machine_names, instance.day.visits[list(rows)].T, strict=True):
            state = (
                _State.Checked
                if column.all()
                else _State.PartiallyChecked
                if column.any()
                else _State.Unchecked
            )
            QListWidgetItem(name, self.machines).setCheckState(state)
        buttons = [
            widgets.button(text, self._ticking(state))
            for text, state in ((tr("All"), _State.Checked), (tr("None"), _State.Unchecked))
        ]
        for button in buttons:
            button.setAutoDefault(False)
        self.arrange(
            tr("Tick the machines for {names}.", names=words.names(instance, rows, most=3)),
            self.machines,
            widgets.row(*buttons, widgets.STRETCH),
        )

    def edited(self) -> Document:
        instance = self.document.instance
        states = np.array([self.machines.item(at).checkState().value for at in range(self.machines.count())])
        ticks = np.where(
            states == _State.PartiallyChecked.value, instance.day.visits[list(self._rows)], states > 0
        )
        if not ticks.any(axis=1).all():
            raise InputError(tr("A job needs at least one machine."))
        visits = [
            [name for name, tick in zip(instance.machine_names, own, strict=True) if tick] for own in ticks
        ]
        return day_edits.set_visits(self.document, dict(zip(self._rows, visits, strict=True)))

    def _ticking(self, state: Qt.CheckState) -> Callable[[], None]:
        def tick() -> None:
            for at in range(self.machines.count()):
                self.machines.item(at).setCheckState(state)

        return tick


class RoomsDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, tr("Rooms and closed times"), document)
        machines, grid = document.instance.machines, QGridLayout()
        example = tr("such as 10:00-10:30") if document.instance.clock else tr("slots, such as 3, 7-9")
        self.copies = [widgets.number_box(1, limits.MAX_COPIES, each.copies) for each in machines]
        self.closed = [
            QLineEdit(words.periods(document.instance.clock, each.closed), placeholderText=example)
            for each in machines
        ]
        for column, text in enumerate((tr("Machine"), tr("Rooms"), tr("Closed"))):
            grid.addWidget(widgets.label(text, "muted"), 0, column)
        for row, (machine, copies, closed) in enumerate(
            zip(machines, self.copies, self.closed, strict=True), 1
        ):
            copies.setAccessibleName(tr("Rooms of {machine}", machine=machine.name))
            closed.setAccessibleName(tr("When {machine} is closed", machine=machine.name))
            for column, widget in enumerate((widgets.label(words.short(machine.name)), copies, closed)):
                grid.addWidget(widget, row, column)
        grid.setRowStretch(len(machines) + 1, 1)
        area = QScrollArea(widgetResizable=True)
        area.setWidget(widgets.holding(grid))
        self.arrange(tr("A machine with several rooms takes that many jobs at once."), area)
        self.resize(
            self.fontMetrics().height() * 34, self.fontMetrics().height() * min(36, 13 + 2 * len(machines))
        )

    def edited(self) -> Document:
        instance, changed = self.document.instance, {}
        for at, (machine, copies, closed) in enumerate(
            zip(instance.machines, self.copies, self.closed, strict=True)
        ):
            copies.interpretText()
            with located(words.short(machine.name)):
                periods = (
                    typed.typed_periods(closed.text(), instance.clock)
                    if closed.isModified()
                    else machine.closed
                )
            changed[at] = replace(machine, copies=copies.value(), closed=periods)
        return day_edits.set_machines(self.document, changed)


class NowDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, tr("It is now"), document)
        now, clock = document.instance.now, document.instance.clock
        self.now = QLineEdit(
            "" if now == 1 else str(now), placeholderText=tr("such as 10:30") if clock else tr("a slot")
        )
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
        return day_edits.set_now(
            self.document, typed.typed_moment(self.now.text(), self.document.instance.clock) or 1
        )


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
