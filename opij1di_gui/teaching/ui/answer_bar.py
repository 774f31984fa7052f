"""Where a question is answered: a row of choices, a field for a number, and the keys for both."""

from collections.abc import Mapping, Sequence
from string import ascii_letters

from PySide6.QtCore import QRegularExpression, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QRegularExpressionValidator
from PySide6.QtWidgets import QLineEdit, QListView, QListWidget, QListWidgetItem, QSizePolicy

from opij1di_gui.app.kit import widgets
from opij1di_gui.app.kit.widgets import STRETCH
from opij1di_gui.teaching.practice.questions import About, Question
from opij1di_solver.model.records.exercise import HomeworkAnswer
from opij1di_solver.text.language import tr

_WHOLE_NUMBER = QRegularExpression("[0-9]{1,12}")
_GIVING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space)
# In lines of text.
_HEIGHT = 5.0
_FIELD_WIDTH = 7


class _Choices(QListWidget):
    """A wrapping row of buttons. It keeps only the arrow keys for itself."""

    def __init__(self) -> None:
        super().__init__()
        self.setFlow(QListView.Flow.LeftToRight)
        self.setWrapping(True)
        self.setSpacing(3)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setSelectionMode(QListView.SelectionMode.NoSelection)
        self.setProperty("role", "choices")
        self.setAccessibleName(tr("Answers"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.text():
            event.ignore()
        else:
            super().keyPressEvent(event)


class AnswerBar(widgets.Page):
    """Takes the answer to a question.

    If it `confirms`, a choice is only proposed, and given by Enter or the button: a slip costs nothing. A
    choice that is a number has that number for its key, a job its row, and any other its position.
    """

    answered = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.confirms = False
        self.choices = _Choices()
        self.number = QLineEdit(placeholderText=tr("A number"))
        self.number.setValidator(QRegularExpressionValidator(_WHOLE_NUMBER))
        self.number.setAccessibleName(tr("Answer"))
        self.give = widgets.button(tr("Answer"), self._give, "primary")
        self.give.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self._question: Question | None = None
        self._answers: list[HomeworkAnswer] = []
        self._by_key: dict[str, HomeworkAnswer] = {}
        self._digits = ""
        self._proposed: HomeworkAnswer | None = None
        field = widgets.column(widgets.row(self.number, self.give, STRETCH), STRETCH, margins=3)
        self.setLayout(widgets.row(self.choices, field, grow=self.choices))
        self.main_part = self.choices
        self.choices.itemClicked.connect(lambda item: self.choose(self._answers[self.choices.row(item)]))
        self.choices.currentRowChanged.connect(self._follow_the_arrows)
        self.number.textEdited.connect(lambda text: self._propose(int(text) if text else None))

    def ask(self, question: Question | None, jobs: Sequence[str] = ()) -> None:
        """Offer a question's answers, or none. `jobs` are the names by whose order a job gets its key."""
        had_focus = self.choices.hasFocus() or self.number.hasFocus() or self.give.hasFocus()
        self._question = question
        is_typed = question is not None and question.typed
        is_about_jobs = question is not None and question.about is About.JOB
        self._list(question.choices if question else {}, jobs if is_about_jobs else ())
        self._digits = ""
        self._propose(None)
        line = self.fontMetrics().height()
        self.setFixedHeight(round(_HEIGHT * line))
        self.number.setFixedWidth(_FIELD_WIDTH * line)
        self.number.clear()
        self.main_part = self.number if is_typed else self.choices
        self.main_part.show()
        if had_focus:  # Before the other is hidden, which would send the focus anywhere.
            self.main_part.setFocus()
        self.number.setVisible(is_typed)
        self.choices.setVisible(bool(self._answers) or not is_typed)
        self.give.setVisible(is_typed or (self.confirms and question is not None))

    def choose(self, answer: HomeworkAnswer) -> None:
        """Choose an answer, as a click does. An answer that the question does not take is ignored."""
        if self._question is None or not self._question.takes(answer):
            return
        self._digits = ""
        if not self.confirms:
            self.answered.emit(answer)
            return
        if answer in self._answers:
            self.choices.setCurrentRow(self._answers.index(answer))
        else:
            self.number.setText(str(answer))
        self._propose(answer)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        letter = event.text().casefold()
        if event.isAutoRepeat():  # A key that is held down must not answer question after question.
            event.ignore()
        elif event.key() in _GIVING_KEYS:
            self._give()
        elif letter.isdecimal() and self.main_part is self.number:
            self.number.setFocus()
            self.number.insert(letter)
        elif letter.isdecimal():
            self._take_digit(letter)
        elif letter in self._by_key:
            self.choose(self._by_key[letter])
        else:
            event.ignore()

    def _list(self, choices: Mapping[HomeworkAnswer, str], jobs: Sequence[str]) -> None:
        self._answers = list(choices)
        self._by_key = {}
        self.choices.clear()
        metrics = self.fontMetrics()
        counted = list(jobs or choices)
        for answer, text in choices.items():
            key = str(answer if isinstance(answer, int) else counted.index(answer) + 1)
            self._by_key[key] = answer
            if len(text) == 1 and text.isalpha():
                self._by_key[text.casefold()] = answer
            says_its_key = text.lstrip(ascii_letters) == key  # As "J3" does.
            caption = text if says_its_key else f"{key}: {text}"
            item = QListWidgetItem(caption, self.choices)
            item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
            width = metrics.horizontalAdvance(caption) + 2 * metrics.height()
            item.setSizeHint(QSize(width, 2 * metrics.height()))
        self.choices.setCurrentRow(0)

    def _take_digit(self, digit: str) -> None:
        """Choose the answer that a digit completes. Where there is a 12, a 1 waits for a digit or Enter."""
        digits = self._digits + digit if self._digits + digit in self._by_key else digit
        if digits not in self._by_key:
            return
        answer = self._by_key[digits]
        if any(key != digits and key.startswith(digits) for key in self._by_key):
            self.choices.setCurrentRow(self._answers.index(answer))
            self._propose(answer)
            self._digits = digits
        else:
            self.choose(answer)

    def _follow_the_arrows(self, row: int) -> None:
        if 0 <= row < len(self._answers):
            self._propose(self._answers[row])

    def _propose(self, answer: HomeworkAnswer | None) -> None:
        self._proposed = answer
        self.give.setEnabled(answer is not None)
        if answer is None or self._question is None or self._question.typed:
            self.give.setText(tr("Answer"))
        else:
            self.give.setText(
                tr("Answer: {answer}", answer=self._question.text_of(answer).replace("&", "&&"))
            )

    def _give(self) -> None:
        """Give the proposed answer or, with none, choose the button that has the focus."""
        self._digits = ""
        if self._proposed is not None:
            self.number.selectAll()  # If it is wrong, the next try takes its place.
            self.answered.emit(self._proposed)
        elif self._answers and self.choices.hasFocus():
            self.choose(self._answers[self.choices.currentRow()])
