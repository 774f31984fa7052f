"""The step that prints the overview, the lists and the slips, or saves them as a PDF."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtGui import QHideEvent, QTextCursor
from PySide6.QtWidgets import QComboBox, QLabel, QPlainTextEdit, QRadioButton, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.exporting import A3, A4, LETTER
from opij1di_gui.exporting.content.names import on_namesakes
from opij1di_gui.exporting.fonts import missing_glyphs
from opij1di_gui.exporting.handouts import HandoutPages
from opij1di_gui.exporting.outputs import HANDOUTS, Request
from opij1di_gui.exporting.page_kinds import (
    AFTER_A_CHANGE,
    CHANGED,
    JOBS,
    MACHINES,
    REPORT,
    USUAL_PAGES,
    PageKind,
)
from opij1di_gui.exporting.paper import area_of, page_layout
from opij1di_gui.exporting.ui.handout.note_boxes import NoteBoxes
from opij1di_gui.exporting.ui.handout.page_preview import PagePreview
from opij1di_gui.exporting.ui.handout.step import Desk, HandoutStep
from opij1di_gui.planner.planning import change_phrases
from opij1di_solver.model.records.handouts import LISTS, LONGEST_MESSAGE, MOST_MINUTES_EARLY, Handouts
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.text.printable import single_spaced

_LINES_OF_THE_MESSAGE = 4


class _Preview(NamedTuple):
    laid_out: HandoutPages
    warning: str


class PrintStep(HandoutStep):
    """Its choices are saved with the plan, but for the report and the pages of a change or a selection."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, tr("Print"), tr("Slips to cut out, a list for each door, and an overview."))
        self._turn_to: PageKind | None = None
        self._is_loading = False
        self._shown_choices: Handouts | None = None
        self._saved_message = ""
        self.everything = QRadioButton(tr("Everything"))
        self.everything.setChecked(True)
        self.only_changed = QRadioButton()
        self.only_selected = QRadioButton()
        self._scopes = widgets.container(
            widgets.column(self.everything, self.only_changed, self.only_selected, spacing=4), tone="muted"
        )
        self._scopes.setContentsMargins(8, 6, 8, 6)
        self.kinds = {kind.name: widgets.check_box("", False) for kind in (*USUAL_PAGES, REPORT)}
        self.counts = {name: widgets.label(role="muted") for name in self.kinds}
        self.routes = widgets.check_box(tr("Shared lists say where each goes"), False)
        self.routes.setToolTip(tr("An interpreter must know. A department should only be told the times."))
        self.paper = QComboBox()
        for name, title in ((A4, tr("A4")), (LETTER, tr("Letter")), (A3, tr("A3"))):
            self.paper.addItem(title, name)
        self.early = widgets.number_box(0, MOST_MINUTES_EARLY)
        self.message = QPlainTextEdit(tabChangesFocus=True)
        self.message.setFixedHeight(_LINES_OF_THE_MESSAGE * self.fontMetrics().lineSpacing())
        self.notes = NoteBoxes(after=self.message)
        self.preview = PagePreview()
        self.print = self.add_button(tr("Print…"), lambda: self._counts(desk.print(self.narrowed)))
        self.save = self.add_button(
            tr("Save PDF…"), lambda: self._counts(desk.write(HANDOUTS, self.narrowed))
        )
        self._lay_out()
        self._connect()

    def show_only_the_selected(self) -> None:
        self.show_choices()
        self.only_selected.setChecked(not self.only_selected.isHidden())

    def show_only_new_slips(self) -> None:
        self.only_changed.setChecked(True)
        for name, box in self.kinds.items():
            box.setChecked(name == JOBS.name)

    def commit(self) -> None:
        self.early.interpretText()
        if self.message.toPlainText() != self._saved_message:
            self._save_choices()

    def show_choices(self) -> None:
        choices = self.desk.choices()
        self._is_loading = True
        self._offer_scopes()
        if choices != self._shown_choices:
            self._shown_choices = choices
            self._tick_the_kinds()
            self.paper.setCurrentIndex(self.paper.findData(choices.paper))
            self.early.setValue(choices.minutes_early)
            self.routes.setChecked(choices.routes)
        if choices.message != self._saved_message:
            self._saved_message = choices.message
            if choices.message != self.message.toPlainText():
                self.message.setPlainText(choices.message)
        instance = self.desk.session.document.instance
        self.notes.show_notes(instance, choices)
        self.routes.setVisible(bool(instance.compiled.party_needs))
        self._early_row.setVisible(instance.scale.has_minutes)
        self._name_the_kinds()
        self._is_loading = False

    def narrowed(self, request: Request) -> Request:
        choices = replace(self.desk.choices(), message=self.message.toPlainText())
        jobs = self.desk.session.selection.rows.tolist() if self.only_selected.isChecked() else None
        return replace(request, pages=self._pages(), jobs=jobs, choices=choices)

    def previewing(self) -> Callable[[Request], _Preview | None]:
        return _preview

    def show_preview(self, preview: _Preview | None) -> None:
        pages, kinds = preview.laid_out if preview else HandoutPages([], [])
        for name, kind in self._offered().items():
            count = trn("{n} page", "{n} pages", kinds.count(kind))
            self.counts[name].setText(count if pages and self.kinds[name].isChecked() else "")
        shown = self.preview.number.value() - 1
        is_in_sight = kinds[shown : shown + 1] == [self._turn_to]
        must_turn = self._turn_to is not None and self._turn_to in kinds and not is_in_sight
        at = kinds.index(self._turn_to) if must_turn else None
        if preview:
            self._turn_to = None
        self.preview.show_pages(pages, page_layout(self.paper.currentData()), at)
        self.warn(preview.warning if preview else "")

    def is_ready(self) -> bool:
        return bool(self._pages())

    def hideEvent(self, event: QHideEvent) -> None:
        """Go back to everything, so that nobody prints a few pages in the belief that they are all."""
        super().hideEvent(event)
        if not event.spontaneous():
            self.everything.setChecked(True)

    def _counts(self, is_printed: bool) -> bool:
        """Is the step done? A few people's slips are not the whole of it."""
        return is_printed and not self.only_selected.isChecked()

    def _lay_out(self) -> None:
        def captioned(text: str, field: QWidget) -> QLabel:
            return widgets.caption(text, widgets.named(field, text))

        early = captioned(tr("Minutes to arrive early"), self.early)
        self._early_row = widgets.container(widgets.row(early, widgets.STRETCH, self.early))
        choices: list[widgets.Part] = [
            self._scopes,
            *(widgets.row(box, widgets.STRETCH, self.counts[name]) for name, box in self.kinds.items()),
            self.routes,
            widgets.row(captioned(tr("Paper"), self.paper), widgets.STRETCH, self.paper),
            self._early_row,
            captioned(tr("Message on every slip"), self.message),
            self.message,
            self.notes,
        ]
        self.arrange(choices, self.preview)

    def _connect(self) -> None:
        """Connect each choice, so that the preview turns to a page on which the choice shows."""
        for kind in (*USUAL_PAGES, REPORT):
            self.kinds[kind.name].toggled.connect(lambda _, kind=kind: self._choose(kind))
        scopes = (self.everything, self.only_changed, self.only_selected)
        widgets.make_exclusive(self, scopes, self._change_scope)
        self.routes.toggled.connect(lambda _: self._choose(MACHINES))
        self.paper.currentIndexChanged.connect(lambda _: self._choose(None))
        self.notes.toggled.connect(lambda place: self._choose(MACHINES if place == LISTS else JOBS))
        self.early.valueChanged.connect(lambda _: self._choose(JOBS))
        self.message.textChanged.connect(self._show_the_message)
        self.commit_on_leaving(self.message)

    def _offer_scopes(self) -> None:
        session = self.desk.session
        if session.outcome:  # While there is none, whatever was offered stays.
            changed = change_phrases.changed_job_count(session.outcome)
            self.only_changed.setText(tr("Only what has changed ({n})", n=number(changed)))
            self.only_changed.setEnabled(changed > 0)
        instance = session.document.instance
        rows = session.selection.rows
        if len(rows) == 1:
            name = phrases.short(single_spaced(instance.jobs.names[rows[0]])).replace("&", "&&")
            self.only_selected.setText(tr("Only the slip: {name}", name=name))
        else:
            self.only_selected.setText(tr("Only the slips of those selected ({n})", n=number(len(rows))))
        self.only_changed.setVisible(instance.issued is not None)
        self.only_selected.setVisible(len(rows) > 0)
        self._scopes.setVisible(instance.issued is not None or len(rows) > 0)
        for scope in (self.only_changed, self.only_selected):
            if scope.isChecked() and (scope.isHidden() or not scope.isEnabled()):
                self.everything.setChecked(True)

    def _change_scope(self) -> None:
        was_loading = self._is_loading
        self._is_loading = True
        self._tick_the_kinds()
        self._name_the_kinds()
        self._is_loading = was_loading
        self.preview.number.setValue(1)
        if not was_loading:
            self.refresh()

    def _tick_the_kinds(self) -> None:
        saved = self.desk.choices().pages
        for kind in USUAL_PAGES:
            if self.everything.isChecked():
                self.kinds[kind.name].setChecked(kind.name in saved)
            else:
                self.kinds[kind.name].setChecked(self.only_changed.isChecked() or kind is JOBS)
        if self.only_selected.isChecked():
            self.kinds[REPORT.name].setChecked(False)
        for box in self.kinds.values():
            box.setEnabled(not self.only_selected.isChecked())

    def _name_the_kinds(self) -> None:
        words = self.desk.session.document.instance.words
        for name, kind in self._offered().items():
            self.kinds[name].setText(kind.title(words).replace("&", "&&"))

    def _offered(self) -> dict[str, PageKind]:
        """Return the kind of page that each of the boxes in `kinds` stands for."""
        offered = AFTER_A_CHANGE if self.only_changed.isChecked() else USUAL_PAGES
        return dict(zip(self.kinds, (*offered, REPORT), strict=True))

    def _pages(self) -> list[PageKind]:
        return [kind for name, kind in self._offered().items() if self.kinds[name].isChecked()]

    def _choose(self, shows_on: PageKind | None) -> None:
        if self._is_loading:
            return
        self._turn_to = shows_on and self._offered()[shows_on.name]
        if not self._save_choices():  # An edit brings a new preview of itself.
            self.refresh()

    def _save_choices(self) -> bool:
        """Save the choices with the plan, and say whether that was an edit."""
        saved = self.desk.choices()
        ticked = tuple(kind.name for kind in USUAL_PAGES if self.kinds[kind.name].isChecked())
        self._saved_message = self.message.toPlainText()
        self._shown_choices = replace(
            saved,
            pages=ticked if ticked and self.everything.isChecked() else saved.pages,
            paper=self.paper.currentData(),
            notes=self.notes.notes,
            hidden=self.notes.hidden,
            message=self._saved_message,
            minutes_early=self.early.value(),
            routes=self.routes.isChecked(),
        )
        if self._shown_choices == saved:
            return False
        self.desk.choose(tr("Handouts"), self._shown_choices)
        return True

    def _show_the_message(self) -> None:
        text = self.message.toPlainText()
        if len(text) > LONGEST_MESSAGE:
            self.message.setPlainText(text[:LONGEST_MESSAGE])
            self.message.moveCursor(QTextCursor.MoveOperation.End)
        elif not self._is_loading:
            self._turn_to = self._offered()[JOBS.name]
            self.refresh()


def _preview(request: Request) -> _Preview | None:
    """Lay the pages out, and look for missing letters and for slips that may be mixed up."""
    if not request.pages:
        return None
    laid_out = request.handout_pages(area_of(page_layout(request.paper)))
    warnings = [missing_glyphs(request.instance, request.choices)]
    if {JOBS, CHANGED}.intersection(request.pages):
        warnings.append(on_namesakes(request.instance, request.choices))
    return _Preview(laid_out, " ".join(filter(None, warnings)))
