"""An example as one line that a lecturer can type: the machines, and "3 4 4 5"."""

from collections.abc import Callable
from typing import Protocol

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.document import machine_edits, typed_line
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.typed_line import LineForm
from opij1di_solver import InputError, limits
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import sentence


class Editable(Protocol):
    """What a line describes: the session, or a chapter's example. `edit` may refuse with InputError."""

    @property
    def document(self) -> Document: ...

    def edit(self, text: str, document: Document, /) -> object: ...


class LineField(QWidget):
    """A field that shows only if a line can describe the plan. `refused` has a reason, or clears it.

    Beside the job table, which has the same numbers, it is blank until it gets the focus.
    """

    edited = Signal()
    left = Signal()
    refused = Signal(str)

    def __init__(self, subject: Editable) -> None:
        super().__init__()
        self._subject = subject
        self._is_beside_the_table = False
        self._form = typed_line.DEADLINES
        self.machines = widgets.number_box(1, limits.MAX_MACHINES)
        self.machines.setAccessibleName(tr("Machines"))
        self.text = QLineEdit()
        self._label = widgets.label(role="muted")
        self._label.setBuddy(self.text)
        self._count = widgets.container(widgets.row(widgets.label("m =", role="muted"), self.machines))
        self.setLayout(widgets.row(self._count, self._label, self.text, grow=self.text))
        self.text.returnPressed.connect(self._enter)
        self.text.textEdited.connect(lambda: self._refuse(""))
        self.machines.valueChanged.connect(self._set_machines)
        self.text.installEventFilter(self)

    def use(self, form: LineForm) -> None:
        self._form = form
        self.follow()

    def stand_beside_the_table(self, is_beside: bool) -> None:
        self._is_beside_the_table = is_beside
        self.follow()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        changes_focus = event.type() in (QEvent.Type.FocusIn, QEvent.Type.FocusOut)
        if changes_focus and self._is_beside_the_table and not self.text.isModified():
            self.follow()
            if event.type() == QEvent.Type.FocusIn:
                # The field looked blank, so typing must replace the line. A click would undo a selection
                # that was made at once.
                QTimer.singleShot(0, self.text, self.text.selectAll)
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Give up the typing on Esc, which must not end the presentation as well."""
        if event.key() == Qt.Key.Key_Escape:
            self.follow()
            self.left.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.machines.hasFocus():
            # The box has taken its number, and would go on to take the arrow keys from the animation.
            if self.text.isModified():
                self._enter()
            else:
                self.left.emit()
        else:
            event.ignore()

    def follow(self) -> None:
        """Show the subject as it is now."""
        document = self._subject.document
        form = self._form
        shown = None if document.instance.exercise else form.shown(document.instance)
        self.setVisible(shown is not None)
        self._count.setVisible(form is typed_line.DEADLINES and not self._is_beside_the_table)
        self._label.setText(form.label())
        self.text.setPlaceholderText(tr("Type new ones"))
        self.text.setToolTip(
            tr("Type or paste a line such as {example}, and press Enter.", example=form.example)
        )
        is_blank = self._is_beside_the_table and not self.text.hasFocus()
        self.text.setText("" if is_blank else shown or "")
        self.text.setCursorPosition(0)
        with QSignalBlocker(self.machines):
            self.machines.setValue(len(document.instance.machines))
        self._refuse("")

    def _enter(self) -> None:
        if self._edit(tr("Type the jobs"), self._with_the_line):
            self.follow()
            self.left.emit()

    def _with_the_line(self, document: Document) -> Document:
        if self._form is typed_line.DEADLINES:
            # A number of machines may have been refused with the old line.
            document = self._with_the_machines(document)
        return self._form.typed(document, self.text.text())

    def _with_the_machines(self, document: Document) -> Document:
        if self.machines.value() == len(document.instance.machines):
            return document
        return machine_edits.set_machine_count(document, self.machines.value())

    def _set_machines(self) -> None:
        typing = self.text.text() if self.text.isModified() else None
        self._edit(tr("Change the machines"), self._with_the_machines)
        if typing is not None:  # A line that waits for its Enter is not lost.
            self.text.setText(typing)
            self.text.setModified(True)

    def _edit(self, name: str, change: Callable[[Document], Document]) -> bool:
        try:
            document = change(self._subject.document)
            self.edited.emit()
            self._subject.edit(name, document)
        except InputError as error:
            self._refuse(sentence(str(error)))
            return False
        return True

    def _refuse(self, reason: str) -> None:
        widgets.restyle(self.text, "refused", bool(reason))
        self.refused.emit(reason)
