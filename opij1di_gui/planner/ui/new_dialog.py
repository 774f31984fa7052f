"""The question that File ▸ New asks: what is being planned?"""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLayout, QPushButton, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.document.plan_kinds import plan_kinds
from opij1di_solver.text.language import tr

FROM_A_LIST = "list"


class NewDialog(QDialog):
    """A button for each answer. `chosen` is then the name of a kind of plan, or FROM_A_LIST."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("New plan"))
        self.chosen = ""
        answers = {FROM_A_LIST: (tr("A list to import…"), tr("From a spreadsheet or a form's answers."))}
        answers |= {name: (kind.title, kind.summary) for name, kind in plan_kinds().items()}
        self.buttons = {name: self._button(name, *texts) for name, texts in answers.items()}
        cancel = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        cancel.button(QDialogButtonBox.StandardButton.Cancel).setText(tr("Cancel"))
        cancel.rejected.connect(self.reject)
        question = widgets.label(tr("What are you planning?"), bold=True)
        layout = widgets.column(question, *self.buttons.values(), cancel, margins=14)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        self.buttons[FROM_A_LIST].setFocus()

    def _button(self, name: str, title: str, summary: str) -> QPushButton:
        button = widgets.button("", partial(self._choose, name), role="card")
        button.setAccessibleName(title)
        button.setAccessibleDescription(summary)
        labels = (widgets.label(title, bold=True), widgets.label(summary, role="muted"))
        for label in labels:
            label.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        layout = widgets.column(*labels, spacing=2)
        layout.setContentsMargins(12, 7, 12, 7)
        button.setLayout(layout)
        button.setMinimumSize(layout.sizeHint())
        return button

    def _choose(self, name: str) -> None:
        self.chosen = name
        self.accept()
