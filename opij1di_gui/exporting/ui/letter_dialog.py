"""The text of the letters, beside one of them as it will be read."""

from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QPushButton,
    QWidget,
)

from opij1di_gui.app.kit import dialogs, widgets
from opij1di_gui.exporting.sending.itineraries import Itineraries, Recipient
from opij1di_gui.exporting.sending.letter_text import LetterText, placeholders
from opij1di_gui.exporting.sending.zoned_times import ZonedTimes
from opij1di_solver import InputError
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.text.printable import single_spaced

_WIDTH_IN_LINES = 62
_HEIGHT_IN_LINES = 38
_SHARE_OF_THE_SCREEN = 0.9
_MOST_TO_LOOK_AT = 1_000
_LETTERS_OF_A_NAME = 12
_MOST_DRAFTS_BY_HAND = 36


class LetterDialog(QDialog):
    """Once it is accepted, `text` and `is_for_the_changed` are the answers, unless it `wants_a_mail_merge`.

    A `warning` stops nothing.
    """

    def __init__(self, parent: QWidget, itineraries: Itineraries, warning: str = "") -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("Letters"))
        self._itineraries = itineraries
        self._instance = itineraries.instance
        self._times = ZonedTimes(self._instance)
        self._warning = " ".join(filter(None, [warning, self._times.warning()]))
        self.wants_a_mail_merge = False
        self._parties: list[Recipient] = []
        text = LetterText.of(self._instance)
        self.subject = QLineEdit(text.subject)
        self.subject.setCursorPosition(0)
        self.body = QPlainTextEdit(tabChangesFocus=True)
        self.body.setPlainText(text.body)
        self.insert = self._insert_button()
        self.reader = QComboBox(minimumContentsLength=_LETTERS_OF_A_NAME)
        self.reader.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.preview = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.preview.setAccessibleName(tr("Preview"))
        self.fault = widgets.label(wrap=True)
        self._fault_part = widgets.container(widgets.column(self.fault, margins=8), tone="warning")
        changed = len(itineraries.to_write_to(only_changed=True))
        self.only_changed = widgets.check_box(
            tr("&Only those with something new ({n})", n=number(changed)),
            changed > 0 and self._instance.issued is not None,
        )
        self.summary = widgets.label(wrap=True)
        self.merge = widgets.button(tr("Save a table for a &mail merge…"))
        self.merge.setAutoDefault(False)
        self._merge_steps = widgets.label(wrap=True)
        self._merge_part = widgets.container(
            widgets.row(self._merge_steps, self.merge, grow=self._merge_steps, margins=8, spacing=12),
            tone="warning",
        )
        self.buttons = dialogs.ok_and_cancel(self, tr("Choose a folder…"))
        self._lay_out()
        self.only_changed.setVisible(self._instance.issued is not None)

        self.subject.textChanged.connect(self._show_letter)
        self.body.textChanged.connect(self._show_letter)
        self.reader.currentIndexChanged.connect(self._show_letter)
        self.only_changed.toggled.connect(self._show_readers)
        self.merge.clicked.connect(self._choose_a_mail_merge)
        self.body.setFocus()
        self._show_readers()

    @property
    def text(self) -> LetterText:
        """The subject and the body. A part that is left empty is the usual one."""
        usual = LetterText.usual(self._instance)
        subject = single_spaced(self.subject.text()) or usual.subject
        return LetterText(subject, self.body.toPlainText().strip() or usual.body)

    @property
    def is_for_the_changed(self) -> bool:
        return self.only_changed.isChecked()

    def _lay_out(self) -> None:
        writing = widgets.column(
            widgets.row(widgets.caption(tr("&Subject"), self.subject), self.subject),
            widgets.row(widgets.caption(tr("&Text"), self.body), widgets.STRETCH, self.insert),
            self.body,
        )
        recipient = widgets.row(widgets.caption(tr("&Letter to"), self.reader), self.reader, grow=self.reader)
        reading = widgets.column(recipient, self.preview)
        halves = QGridLayout()
        halves.setHorizontalSpacing(16)
        for column, half in enumerate((writing, reading)):
            halves.addLayout(half, 0, column)
            halves.setColumnStretch(column, 1)
        promise = widgets.label(
            tr("Nothing is sent. Open each draft in your mail program, and send it from there."),
            role="muted",
            wrap=True,
        )
        parts = (
            halves,
            self._fault_part,
            self.only_changed,
            self.summary,
            promise,
            self._merge_part,
            self.buttons,
        )
        self.setLayout(widgets.column(*parts, grow=halves, margins=14, spacing=9))
        line = self.fontMetrics().height()
        wanted = QSize(_WIDTH_IN_LINES * line, _HEIGHT_IN_LINES * line)
        self.resize(wanted.boundedTo(self.screen().availableSize() * _SHARE_OF_THE_SCREEN))

    def _insert_button(self) -> QPushButton:
        """Make the menu of placeholders. A click takes no focus, so one goes where the user was typing."""
        button = widgets.button(tr("&Insert"))
        button.setAutoDefault(False)
        menu = QMenu(button)
        meanings = placeholders()
        for name, meaning in meanings.items():
            menu.addAction(f"{meaning}\t{{{name}}}", partial(self._insert, name))
        menu.addSeparator()
        for heading in self._instance.jobs.info_keys:
            if heading not in meanings and set("{}").isdisjoint(heading):
                menu.addAction(phrases.short(heading).replace("&", "&&"), partial(self._insert, heading))
        button.setMenu(menu)
        return button

    def _insert(self, name: str) -> None:
        placeholder = f"{{{single_spaced(name)}}}"
        if self.focusWidget() is self.subject:
            self.subject.insert(placeholder)
        else:
            self.body.insertPlainText(placeholder)
            self.body.setFocus()

    def _show_readers(self) -> None:
        self._parties = self._itineraries.to_write_to(self.is_for_the_changed)
        self.reader.clear()
        for party in self._parties[:_MOST_TO_LOOK_AT]:
            self.reader.addItem(phrases.short(single_spaced(party.name)))
        drafts = sum(bool(self._itineraries.addresses(party)) for party in self._parties)
        self.summary.setText(f"{self._summary(drafts)} {self._times.remark()}".strip())
        self._merge_steps.setText(self._steps(drafts))
        self._merge_part.setVisible(drafts > _MOST_DRAFTS_BY_HAND)
        self._show_letter()

    def _choose_a_mail_merge(self) -> None:
        self.wants_a_mail_merge = True
        self.accept()

    def _steps(self, drafts: int) -> str:
        steps = [
            trn(
                "{n} draft is a lot to open by hand. A mail merge sends all at once, with no attachments.",
                "{n} drafts are a lot to open. A mail merge sends all at once, with no attachments.",
                drafts,
            ),
            tr(
                "Word: Mailings ▸ Select Recipients ▸ Use an Existing List. Insert the fields name and"
                " itinerary. Then Finish & Merge ▸ Send Email Messages, to the field email."
            ),
            tr(
                "Gmail (Workspace): open the table in Google Sheets. In a new message, turn on Mail merge,"
                " choose Add from a spreadsheet, and type @name and @itinerary."
            ),
        ]
        if self.is_for_the_changed:
            steps.append(tr("The table has everyone: leave out the rows whose status is “unchanged”."))
        return "\n".join(steps)

    def _summary(self, drafts: int) -> str:
        if not self._parties:
            return tr("There is nobody to write to.")
        if not drafts:
            return tr("Only slips and calendars will be written. For drafts, fill in the Email column.")
        sentences = [
            trn("{n} draft, with a slip and a calendar.", "{n} drafts, with slips and calendars.", drafts)
        ]
        if names := self._itineraries.without_an_address(self._parties):
            sentences.append(tr("No address, so only a slip and a calendar: {names}.", names=names))
        return " ".join(sentences)

    def _show_letter(self) -> None:
        fault = ""
        try:
            self.text.check(self._instance)
        except InputError as error:
            fault = str(error)
        self.fault.setText(fault or self._warning)
        self._fault_part.setVisible(bool(fault or self._warning))
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(self._parties) and not fault)
        position = self.reader.currentIndex()
        has_a_reader = 0 <= position < len(self._parties)
        self.preview.setPlainText(self._letter_to(self._parties[position]) if has_a_reader else "")

    def _letter_to(self, party: Recipient) -> str:
        letter = self.text.for_party(self._itineraries, party)
        addresses = ", ".join(self._itineraries.addresses(party))
        to = tr("To: {addresses}", addresses=addresses) if addresses else tr("No address, so no draft.")
        return "\n".join([to, tr("Subject: {subject}", subject=letter.subject), "", letter.body])
