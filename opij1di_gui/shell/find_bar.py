"""The field in the tool bar in which a person or a machine is looked for."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.app.kit.fitted_label import FittedLabel
from opij1di_gui.planner.document.finding import Finder, Match
from opij1di_gui.planner.session.session import Session
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import short

_FIELD_WIDTH_IN_LINES = 9


class FindBar(QWidget):
    """Hidden until it is asked for. `found` carries a `Match`."""

    found = Signal(object)
    closed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._finder: Finder | None = None
        self._turn = 0
        self.field = QLineEdit(placeholderText=tr("Find"))
        self.field.setToolTip(tr("Find a person or a machine"))
        self.field.setAccessibleName(tr("Find"))
        self.field.setFixedWidth(_FIELD_WIDTH_IN_LINES * self.fontMetrics().height())
        self.status = FittedLabel(lines=2, role="muted")
        previous = widgets.symbol_tool(tr("Previous"), "step-back", lambda: self._step(-1))
        following = widgets.symbol_tool(tr("Next"), "step-on", lambda: self._step(1))
        close = widgets.symbol_tool(tr("Close"), "close", self._close)
        self.setLayout(
            widgets.row(self.field, previous, following, close, self.status, grow=self.status, spacing=1)
        )
        self.field.textChanged.connect(self._start_over)
        session.replaced.connect(self.hide)
        self.hide()

    def begin(self) -> None:
        self.show()
        self.field.setFocus()
        self.field.selectAll()
        self._start_over()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._step(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        elif event.key() == Qt.Key.Key_Escape:
            self._close()
        else:
            super().keyPressEvent(event)

    def _close(self) -> None:
        self.hide()
        self.closed.emit()

    def _start_over(self) -> None:
        self._turn = 0
        self._step(0)

    def _step(self, by: int) -> None:
        matches = self._matches()
        if not matches:
            self.status.setText(tr("Nothing has that name.") if self.field.text().strip() else "")
            return
        self._turn = (self._turn + by) % len(matches)
        match = matches[self._turn]
        text = (
            tr("{turn} of {count}: the machine {name}")
            if match.is_machine
            else tr("{turn} of {count}: {name}")
        )
        self.status.setText(
            text.format(turn=number(self._turn + 1), count=number(len(matches)), name=short(match.name))
        )
        self.found.emit(match)

    def _matches(self) -> list[Match]:
        if not self.field.text().strip():
            return []
        instance = self._session.document.instance
        if self._finder is None or self._finder.instance is not instance:
            self._finder = Finder(instance)
        return self._finder.matches(self.field.text())
