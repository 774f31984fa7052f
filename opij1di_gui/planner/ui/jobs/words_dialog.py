"""The dialog that says what the plan's jobs and machines are called."""

from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QGridLayout, QLayout, QLineEdit, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.entry.typed import tidied
from opij1di_gui.planner.ui.jobs.day_dialogs import EditDialog
from opij1di_solver import InputError
from opij1di_solver.analysis import nouns
from opij1di_solver.model.records.words import USUAL_WORDS, Word, Words
from opij1di_solver.text.language import tr

_LETTERS_IN_SIGHT = 14


class WordsDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, tr("Your own words"), document)
        words = document.instance.words
        usual = USUAL_WORDS
        self.job = _WordFields(words.job, Word(usual.job_heading, usual.jobs_heading), nouns.for_jobs())
        self.machine = _WordFields(
            words.machine, Word(usual.machine_heading, usual.machines_heading), nouns.for_machines()
        )
        table = QGridLayout()
        table.addWidget(widgets.label(tr("Singular"), role="muted"), 0, 1)
        table.addWidget(widgets.label(tr("Plural"), role="muted"), 0, 2)
        rows = {tr("Who comes"): self.job, tr("Where to"): self.machine}
        for row, (caption, fields) in enumerate(rows.items(), 1):
            fields.one.setAccessibleName(caption)
            table.addWidget(widgets.label(caption), row, 0)
            table.addWidget(fields.one, row, 1)
            table.addWidget(fields.many, row, 2)
        for column in (1, 2):
            table.setColumnStretch(column, 1)
        self.arrange(tr("Choose or type the words that the window and the handouts use."), table)
        if layout := self.layout():  # A reason for refusing makes it taller, and does not squeeze the fields.
            layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)

    def edited(self) -> Document:
        """Return the document with the new words. They change no plan, so the schedule keeps its standing."""
        words = Words(job=self.job.word(), machine=self.machine.word())
        return replace(self.document, instance=replace(self.document.instance, words=words))


class _WordFields:
    """The fields for a singular and a plural. Choosing a word that is on offer fills in its plural."""

    def __init__(self, word: Word | None, usual: Word, offered: list[nouns.Noun]) -> None:
        self._plurals = {each.word.one: each.word.many for each in offered}
        self.one = QComboBox(editable=True, minimumContentsLength=_LETTERS_IN_SIGHT)
        self.one.addItems(list(self._plurals))
        self.one.setEditText(word.one if word else "")
        if line := self.one.lineEdit():
            line.setPlaceholderText(usual.one)
        self.many = QLineEdit(word.many if word else "", placeholderText=usual.many)
        self.many.setAccessibleName(tr("Plural"))
        self.one.editTextChanged.connect(self._fill_in_the_plural)

    def word(self) -> Word | None:
        one = tidied(self.one.currentText())
        many = tidied(self.many.text())
        if bool(one) != bool(many):
            raise InputError(tr("Give both the singular and the plural, or neither."))
        return Word(one, many) if one else None

    def _fill_in_the_plural(self, one: str) -> None:
        if not self.many.isModified():
            self.many.setText(self._plurals.get(one.capitalize(), ""))
