"""The step that writes letters: their text, beside one of them as it will be read."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QMenu, QPlainTextEdit

from opij1di_gui.app.kit import widgets
from opij1di_gui.exporting.fonts import missing_glyphs
from opij1di_gui.exporting.outputs import LETTERS, Request
from opij1di_gui.exporting.sending.itineraries import Itineraries, Recipient
from opij1di_gui.exporting.sending.letter_text import LetterText, placeholders
from opij1di_gui.exporting.ui.handout.dates_line import DatesLine
from opij1di_gui.exporting.ui.handout.step import Desk, HandoutStep
from opij1di_gui.exporting.ui.handout.table_preview import Chooser
from opij1di_gui.planner.planning import change_phrases
from opij1di_solver import InputError, Instance
from opij1di_solver.model.records.handouts import Handouts
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.text.printable import single_spaced

_MOST_TO_LOOK_AT = 3_000
_MOST_DRAFTS_BY_HAND = 36
_LEAST_LINES_OF_TEXT = 7


class _Readers(NamedTuple):
    """Those who get a letter, and what to say of them. `changed` counts those with something new."""

    itineraries: Itineraries
    parties: list[Recipient]
    changed: int
    drafts: int
    summary: str
    warning: str


class LetterStep(HandoutStep):
    """The text is saved with the plan. `merge_wanted` asks for the step of the mail merge."""

    merge_wanted = Signal()

    def __init__(self, desk: Desk) -> None:
        about = tr("Nothing is sent. Open each draft in your mail program, and send it from there.")
        super().__init__(desk, tr("Letters"), about)
        self._readers: _Readers | None = None
        self._saved_text: LetterText | None = None
        self._had_news = False
        self._fault = ""
        self.only_changed = widgets.check_box(tr("Only those with something new"), False)
        self.subject = widgets.named(QLineEdit(), tr("Subject"))
        self.body = widgets.named(QPlainTextEdit(tabChangesFocus=True), tr("Text"))
        self.body.setMinimumHeight(_LEAST_LINES_OF_TEXT * self.fontMetrics().lineSpacing())
        self.insert = widgets.button(tr("Insert"))  # A click takes no focus from where the user is typing.
        self._placeholders = QMenu(self.insert)
        self.insert.setMenu(self._placeholders)
        self.summary = widgets.label(wrap=True)
        self.merge = widgets.button(tr("Use a mail merge"), self.merge_wanted.emit)
        self.dates = DatesLine(desk)
        self.reader = Chooser(tr("Letter to"))
        self.preview = widgets.named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), tr("Preview"))
        self.preview.document().setDocumentMargin(self.fontMetrics().height())
        self.save = self.add_button(tr("Save the letters…"), lambda: desk.write(LETTERS, self.narrowed))
        choices: list[widgets.Part] = [
            self.only_changed,
            widgets.row(widgets.caption(tr("Subject"), self.subject), self.subject),
            widgets.row(widgets.caption(tr("Text"), self.body), widgets.STRETCH, self.insert),
            self.body,
            self.summary,
            self.merge,
            self.dates,
        ]
        self.arrange(choices, widgets.container(widgets.column(self.reader, self.preview)), grow=self.body)
        self.merge.hide()

        self.subject.textChanged.connect(self._show_letter)
        self.body.textChanged.connect(self._show_letter)
        self.reader.box.currentIndexChanged.connect(self._show_letter)
        self.only_changed.toggled.connect(self.refresh)
        self.commit_on_leaving(self.subject, self.body)

    @property
    def text(self) -> LetterText:
        """The subject and the body. A part that is left empty is the usual one."""
        usual = LetterText.usual(self._instance)
        subject = single_spaced(self.subject.text()) or usual.subject
        return LetterText(subject, self.body.toPlainText().strip() or usual.body)

    def commit(self) -> None:
        if self.subject.isModified() or self.body.document().isModified():
            self.subject.setModified(False)
            self.body.document().setModified(False)
            self._saved_text = self.text
            handouts = self._instance.handouts or Handouts()
            letter = self.text.saved(self._instance)
            if letter != handouts.letter:
                self.desk.choose(tr("Change the letter"), replace(handouts, letter=letter))

    def show_choices(self) -> None:
        text = LetterText.of(self._instance)
        if text != self._saved_text:
            self._saved_text = text
            self.subject.setText(text.subject)
            self.subject.setCursorPosition(0)
            self.body.setPlainText(text.body)
        self._list_placeholders()
        self.dates.follow()
        self.only_changed.setVisible(self._instance.issued is not None)
        if outcome := self.desk.session.outcome:
            has_news = self._instance.issued is not None and change_phrases.has_news(outcome)
            if has_news != self._had_news or self._instance.issued is None:
                self._had_news = has_news
                self.only_changed.setChecked(has_news)

    def narrowed(self, request: Request) -> Request:
        return replace(request, only_changed=self.only_changed.isChecked())

    def previewing(self) -> Callable[[Request], _Readers]:
        return _readers

    def show_preview(self, preview: _Readers | None) -> None:
        self._readers = None  # Until the list of names is theirs.
        parties = preview.parties[:_MOST_TO_LOOK_AT] if preview else []
        self.reader.offer([party.name for party in parties])
        self._readers = preview
        self.summary.setText(preview.summary if preview else "")
        self.merge.setVisible(preview is not None and preview.drafts > _MOST_DRAFTS_BY_HAND)
        if preview:
            self.only_changed.setText(tr("Only those with something new ({n})", n=number(preview.changed)))
        self._show_letter()

    def is_ready(self) -> bool:
        has_readers = self._readers is None or bool(self._readers.parties)
        return self._instance.scale.has_dates and has_readers and not self._fault

    @property
    def _instance(self) -> Instance:
        return self.desk.session.document.instance

    def _list_placeholders(self) -> None:
        menu = self._placeholders
        if menu.isVisible():
            return
        menu.clear()
        meanings = placeholders()
        for name, meaning in meanings.items():
            menu.addAction(f"{meaning}\t{{{name}}}", partial(self._insert, name))
        menu.addSeparator()
        for heading in self._instance.jobs.info_keys:
            if heading not in meanings and set("{}").isdisjoint(heading):
                widgets.add_to_menu(menu, phrases.short(heading), partial(self._insert, heading))

    def _insert(self, name: str) -> None:
        placeholder = f"{{{single_spaced(name)}}}"
        if self.focusWidget() is self.subject:
            self.subject.insert(placeholder)
        else:
            self.body.insertPlainText(placeholder)
            self.body.setFocus()

    def _show_letter(self) -> None:
        self._fault = ""
        try:
            self.text.check(self._instance)
        except InputError as error:
            self._fault = str(error)
        readers = self._readers
        self.warn(self._fault or (readers.warning if readers else ""))
        self.enable_buttons()
        letter = ""
        if readers and readers.parties:
            letter = _letter(self.text, readers.itineraries, readers.parties[self.reader.box.currentIndex()])
        self.preview.setPlainText(letter)


def _readers(request: Request) -> _Readers:
    """Find who gets a letter, and work out beforehand all that would make the first one slow to show."""
    itineraries = request.itineraries()
    changed = itineraries.to_write_to(only_changed=True)
    for party in changed[:1]:
        itineraries.facts(party)
    parties = itineraries.to_write_to(request.only_changed)
    drafts = sum(bool(itineraries.addresses(party)) for party in parties)
    summary = _summary(itineraries, parties, drafts)
    warning = missing_glyphs(request.instance, request.choices)
    return _Readers(itineraries, parties, len(changed), drafts, summary, warning)


def _summary(itineraries: Itineraries, parties: list[Recipient], drafts: int) -> str:
    if not parties:
        return tr("There is nobody to write to.")
    if not drafts:
        return tr("Only slips and calendars will be written. For drafts, fill in the Email column.")
    sentences = [
        trn("{n} draft, with a slip and a calendar.", "{n} drafts, with slips and calendars.", drafts)
    ]
    if names := itineraries.without_an_address(parties):
        sentences.append(tr("No address, so only a slip and a calendar: {names}.", names=names))
    if drafts > _MOST_DRAFTS_BY_HAND:
        sentences.append(tr("That is a lot to open by hand."))
    return " ".join(sentences)


def _letter(text: LetterText, itineraries: Itineraries, party: Recipient) -> str:
    letter = text.for_party(itineraries, party)
    addresses = ", ".join(itineraries.addresses(party))
    to = tr("To: {addresses}", addresses=addresses) if addresses else tr("No address, so no draft.")
    return "\n".join([to, tr("Subject: {subject}", subject=letter.subject), "", letter.body])
