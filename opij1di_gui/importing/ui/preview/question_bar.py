"""The strip above the preview, which asks about the columns whose role is not clear, one at a time."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from opij1di_gui.app.kit import widgets
from opij1di_gui.importing.ui.preview.role_header import PACKAGES
from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.table.layout import NO_LAYOUT, Doubt, ListLayout
from opij1di_solver.formats.sheets.sheet import column_letter
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import sentence

_FEWEST_KEPT_AT_ONCE = 3


class QuestionBar(QFrame):
    """`answered` has a role for each column that the answer is about. With no doubt, the bar is hidden."""

    answered = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.column: int | None = None
        self._layout = NO_LAYOUT
        self.title = widgets.label(bold=True, wrap=True)
        self.question = widgets.label(wrap=True)
        self.keep = widgets.button("", lambda: self._answer(keeps=True))
        self.other = widgets.button("", lambda: self._answer(keeps=False))
        self.keep_all = widgets.button(tr("Keep all as they are read"), self._keep_all)
        for button in (self.keep, self.other, self.keep_all):
            button.setAutoDefault(False)
        answers = widgets.row(self.keep, self.other, widgets.STRETCH, self.keep_all)
        self.setProperty("tone", "warning")
        self.setLayout(widgets.column(self.title, self.question, answers, margins=8, spacing=4))
        self.hide()

    def ask(self, layout: ListLayout, column: int | None = None) -> None:
        """Ask about this column if it is in doubt, or else the one being asked about, or the first."""
        self._layout = layout
        doubts = layout.doubts
        self.column = next((each for each in (column, self.column, *sorted(doubts)) if each in doubts), None)
        self.setVisible(self.column is not None)
        if self.column is None:
            return
        doubt = doubts[self.column]
        role = layout.meanings[self.column]
        title = tr("What is column {letter}?", letter=column_letter(self.column))
        if more := len(doubts) - 1:
            title = trn(
                "{title} {n} more question follows.", "{title} {n} more questions follow.", more, title=title
            )
        self.title.setText(title)
        self.question.setText(sentence(doubt.question))
        self.keep.setText(tr("It is {role}", role=roles.label(role)))
        other = tr("It is {role}", role=roles.label(doubt.role))
        self.other.setText(tr("Give the visits…") if doubt.is_package else other)
        if doubt.role == roles.GROUP:  # These questions are about people, who know nothing of roles.
            self.keep.setText(tr("No, plan them separately"))
            self.other.setText(tr("Yes, never at the same time"))
        self.other.setVisible(_other_role(doubt) != role)
        self.keep_all.setVisible(len(doubts) >= _FEWEST_KEPT_AT_ONCE)

    def _answer(self, keeps: bool) -> None:
        if self.column is not None:
            doubt = self._layout.doubts[self.column]
            role = self._layout.meanings[self.column] if keeps else _other_role(doubt)
            self.answered.emit({self.column: role})

    def _keep_all(self) -> None:
        self.answered.emit({column: self._layout.meanings[column] for column in self._layout.doubts})


def _other_role(doubt: Doubt) -> str:
    return PACKAGES if doubt.is_package else doubt.role
