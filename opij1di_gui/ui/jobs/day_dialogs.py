"""Dialogs for real days: a run of new jobs, a job's visits, the time, and what has changed."""

from collections.abc import Sequence
from itertools import compress

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QWidget,
)

from opij1di_gui.document import day_edits, edits, typed
from opij1di_gui.document.document import Document
from opij1di_gui.ui.kit import dialogs, widgets
from opij1di_solver import InputError, limits
from opij1di_solver.formats.sheets.sheet import tidy
from opij1di_solver.model.values import Flags
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import sentence
from opij1di_solver.views import sentences

_State = Qt.CheckState
_USUAL_COUNT = 10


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


class SeriesDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, tr("Add many jobs"), document)
        self.count = widgets.number_box(1, limits.MAX_JOBS, _USUAL_COUNT)
        self.count.selectAll()
        self.name = QLineEdit(placeholderText=tr("such as Patient"))
        form = QFormLayout()
        form.addRow(tr("How &many"), self.count)
        form.addRow(tr("&Called"), self.name)
        self.arrange(
            tr("They are numbered: Patient 1, Patient 2, … If you have their names, paste those."), form
        )

    def edited(self) -> Document:
        self.count.interpretText()
        return edits.add_series(self.document, tidy(self.name.text()), self.count.value())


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
