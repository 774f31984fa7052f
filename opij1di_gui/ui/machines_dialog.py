"""Name the machines."""

from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from opij1di_gui.i18n import tr
from opij1di_gui.state import edits
from opij1di_gui.state.document import Document
from opij1di_gui.ui import dialogs, widgets
from opij1di_solver import InputError
from opij1di_solver.formats.sheet import tidy


class MachinesDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("Machines"))
        self._document = document
        self._lines = {tidy(" ".join(name.split())): name for name in document.instance.machine_names}
        self.names = QPlainTextEdit("\n".join(self._lines), tabChangesFocus=True)
        self.names.setAccessibleName(tr("Machine names"))
        self.names.selectAll()
        self.problem = widgets.label(role="danger", wrap=True)
        hint = widgets.label(tr("One name on each line: stations, rooms, examiners or benches."))
        self.setLayout(
            widgets.column(hint, self.names, self.problem, dialogs.ok_and_cancel(self, tr("OK")), margins=12)
        )

    def edited(self) -> Document:
        typed = [tidy(line) for line in self.names.toPlainText().replace("\t", "\n").splitlines()]
        return edits.name_machines(self._document, [self._lines.get(name, name) for name in typed if name])

    def accept(self) -> None:
        try:
            self.edited()
        except InputError as error:
            self.problem.setText(str(error))
        else:
            super().accept()
