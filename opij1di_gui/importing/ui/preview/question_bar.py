"""The strip above the preview, which asks about what is not clear in a list, one thing at a time."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame

from opij1di_gui.app.kit import widgets
from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.table.layout import NO_LAYOUT, ListLayout
from opij1di_solver.formats.reading import Doubt
from opij1di_solver.formats.sheets.sheet import column_letter
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import listed, sentence

_FEWEST_KEPT_AT_ONCE = 3


class QuestionBar(QFrame):
    """`answered` has some doubts, and whether their reading is kept. With no doubt, the bar is hidden."""

    answered = Signal(object, bool)

    def __init__(self) -> None:
        super().__init__()
        self.doubts: Sequence[Doubt] = ()
        self.doubt: Doubt | None = None
        self._layout = NO_LAYOUT
        self.title = widgets.label(bold=True, wrap=True)
        self.question = widgets.label(wrap=True)
        # The focus starts here, since on a button it would seem to recommend that answer.
        self.question.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.keep = widgets.button("", lambda: self.answered.emit([self.doubt], True))
        self.other = widgets.button("", lambda: self.answered.emit([self.doubt], False))
        self.keep_all = widgets.button(
            tr("Keep all as they are read"), lambda: self.answered.emit(self.doubts, True)
        )
        for button in (self.keep, self.other, self.keep_all):
            button.setAutoDefault(False)
        answers = widgets.row(self.keep, self.other, widgets.STRETCH, self.keep_all)
        self.setProperty("tone", "warning")
        self.setLayout(widgets.column(self.title, self.question, answers, margins=8, spacing=4))
        self.hide()

    @property
    def column(self) -> int | None:
        """The chief column of those that are being asked about."""
        return next(iter(self.doubt.columns), None) if self.doubt else None

    def ask(self, layout: ListLayout, doubts: Sequence[Doubt]) -> None:
        """Ask about these doubts. The one that is being asked about stays, if it is among them."""
        self._layout = layout
        self.doubts = doubts
        self._show(self.doubt if self.doubt in doubts else next(iter(doubts), None))

    def turn_to(self, column: int) -> None:
        """Ask about this column, if it is in doubt."""
        if doubt := next((each for each in self.doubts if column in each.columns), None):
            self._show(doubt)

    def _show(self, doubt: Doubt | None) -> None:
        self.doubt = doubt
        self.setVisible(doubt is not None)
        if doubt is None:
            return
        title = _title(doubt)
        if more := len(self.doubts) - 1:
            title = trn(
                "{title} {n} more question follows.", "{title} {n} more questions follow.", more, title=title
            )
        self.title.setText(title)
        self.question.setText(sentence(doubt.question))
        keep, other = self._answers(doubt)
        self.keep.setText(doubt.kept.words or keep)
        self.other.setText((doubt.other and doubt.other.words) or other)
        self.other.setVisible(doubt.other is not None)
        self.keep_all.setVisible(len(self.doubts) >= _FEWEST_KEPT_AT_ONCE)

    def _answers(self, doubt: Doubt) -> tuple[str, str]:
        """Return the words for keeping the reading and for the other answer, going by the roles."""
        if not doubt.other or self.column is None:
            return tr("That is right"), ""
        own, other = self._layout.meanings[self.column], doubt.other.roles[self.column]
        if other == roles.GROUP:  # These questions are about people, who know nothing of roles.
            return tr("No, plan them separately"), tr("Yes, never at the same time")
        if len(doubt.columns) > 1:
            are_alike = len(set(doubt.other.roles.values())) == 1
            return tr("No"), tr("Yes: {role}", role=roles.label(other)) if are_alike else tr("Yes")
        keep = tr("It is {role}", role=roles.label(own))
        if doubt.is_package:
            return keep, tr("Give the visits…")
        return keep, tr("It is {role}", role=roles.label(other))


def _title(doubt: Doubt) -> str:
    letters = [column_letter(column) for column in sorted(doubt.columns)]
    if len(letters) > 1:
        return tr("What are columns {letters}?", letters=listed(letters))
    return tr("What is column {letter}?", letter=letters[0]) if letters else tr("Is this read rightly?")
