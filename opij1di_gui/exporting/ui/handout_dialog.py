"""What to hand out, beside a preview of it. Whatever draws is imported with this module."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QPlainTextEdit,
    QScrollArea,
    QWidget,
)

from opij1di_gui.app.kit import dialogs, widgets
from opij1di_gui.app.kit.progress import ProgressMonitor
from opij1di_gui.app.workers.background import Background
from opij1di_gui.exporting import A3, A4, LETTER
from opij1di_gui.exporting.fonts import missing_glyphs
from opij1di_gui.exporting.handouts import HandoutPages, handout_pages
from opij1di_gui.exporting.outputs import Request
from opij1di_gui.exporting.page_kinds import AFTER_A_CHANGE, JOBS, MACHINES, REPORT, USUAL_PAGES, PageKind
from opij1di_gui.exporting.paper import MOST_PAGES, area_of, page_layout
from opij1di_gui.exporting.ui.handout_notes import NoteBoxes
from opij1di_gui.exporting.ui.page_preview import PagePreview
from opij1di_solver import InputError
from opij1di_solver.model.records.handouts import LISTS, LONGEST_MESSAGE, MOST_MINUTES_EARLY, Handouts
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn

_WIDTH_OF_THE_CHOICES = 50
"""In average letters."""
_LINES_OF_THE_MESSAGE = 5
_SHARE_OF_THE_WINDOW = 0.94
_WIDEST_TO_ITS_HEIGHT = 1.65


class _Preview(NamedTuple):
    laid_out: HandoutPages
    warning: str


class HandoutDialog(QDialog):
    """It begins with the choices of `request`, and afterwards that has those that were made.

    `action` is the text of the button. `only_changed` is None if there is no change to hand out.
    """

    def __init__(self, parent: QWidget, request: Request, action: str, only_changed: bool | None) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("Handouts"))
        self._given = request
        self._given_choices = request.choices or Handouts()
        self.layouts = Background(self)
        self.layouts.failed.connect(self._refuse)
        self._turn_to: PageKind | None = None

        self._make_choices(only_changed)
        self.preview = PagePreview()
        self.warning = widgets.label(wrap=True)
        self._warning_strip = widgets.container(widgets.row(self.warning, margins=8), tone="warning")
        self._warning_strip.hide()
        buttons = dialogs.ok_and_cancel(self, action)
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        right = widgets.column(self._warning_strip, self.preview, grow=self.preview)
        self._column = self._column_of_choices()
        middle = widgets.row(self._column, right, grow=right, spacing=14)
        self.setLayout(widgets.column(middle, buttons, grow=middle, margins=14))
        self.only_changed.setVisible(only_changed is not None)
        self._early_row.setVisible(request.instance.scale.has_minutes)
        size = parent.window().size() * _SHARE_OF_THE_WINDOW
        self.resize(size.boundedTo(QSize(round(_WIDEST_TO_ITS_HEIGHT * size.height()), size.height())))

        self._connect()
        self._lay_out()

    @property
    def choices(self) -> Handouts:
        """The choices to keep. The report, and the pages after a change, are for this printing only."""
        ticked = tuple(kind.name for kind in USUAL_PAGES if self.kinds[kind.name].isChecked())
        keeps_the_pages = self.only_changed.isChecked() or not ticked
        return replace(
            self._given_choices,
            pages=self._given_choices.pages if keeps_the_pages else ticked,
            paper=self.paper.currentData(),
            notes=self.notes.notes,
            hidden=self.notes.hidden,
            message=self.message.toPlainText()[:LONGEST_MESSAGE],
            minutes_early=self.early.value(),
        )

    @property
    def request(self) -> Request:
        pages = [kind for name, kind in self._offered().items() if self.kinds[name].isChecked()]
        return replace(self._given, pages=pages, paper=self.paper.currentData(), choices=self.choices)

    def done(self, result: int) -> None:
        self.layouts.close(wait=False)
        super().done(result)

    def _make_choices(self, only_changed: bool | None) -> None:
        choices = self._given_choices
        self.only_changed = widgets.check_box(tr("Only what has &changed"), bool(only_changed))
        self.kinds = {
            kind.name: widgets.check_box("", bool(only_changed) or kind.name in choices.pages)
            for kind in USUAL_PAGES
        }
        self.kinds[REPORT.name] = widgets.check_box("", False)
        self.counts = {name: widgets.label(role="muted") for name in self.kinds}
        self.paper = QComboBox()
        for name, title in ((A4, tr("A4")), (LETTER, tr("Letter")), (A3, tr("A3"))):
            self.paper.addItem(title, name)
        self.paper.setCurrentIndex(self.paper.findData(self._given.paper))
        self.notes = NoteBoxes(self._given.instance, choices)
        self.early = widgets.number_box(0, MOST_MINUTES_EARLY, choices.minutes_early)
        self.message = QPlainTextEdit(choices.message)
        self.message.moveCursor(QTextCursor.MoveOperation.End)
        self.message.setTabChangesFocus(True)
        self.message.setFixedHeight(_LINES_OF_THE_MESSAGE * self.fontMetrics().lineSpacing())

    def _column_of_choices(self) -> QScrollArea:
        early = widgets.caption(tr("Minutes to arrive &early"), self.early)
        self._early_row = widgets.container(widgets.row(early, widgets.STRETCH, self.early))
        choices = widgets.column(
            self.only_changed,
            *(widgets.row(box, widgets.STRETCH, self.counts[name]) for name, box in self.kinds.items()),
            widgets.row(widgets.caption(tr("&Paper"), self.paper), widgets.STRETCH, self.paper),
            self._early_row,
            widgets.caption(tr("&Message on every slip"), self.message),
            self.message,
            self.notes,
            widgets.STRETCH,
            margins=4,
            spacing=9,
        )
        column = QScrollArea(widgetResizable=True)
        column.setFrameShape(QFrame.Shape.NoFrame)
        column.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        column.setWidget(widgets.container(choices))
        return column

    def _widen_the_choices(self) -> None:
        """Make room for long words, or another language. The column never narrows, so nothing jumps."""
        usual = _WIDTH_OF_THE_CHOICES * self.fontMetrics().averageCharWidth()
        margin = self._column.verticalScrollBar().sizeHint().width()
        count = self.fontMetrics().horizontalAdvance(trn("{n} page", "{n} pages", MOST_PAGES))
        needed = max(box.sizeHint().width() for box in self.kinds.values()) + count + 2 * margin
        self._column.setFixedWidth(max(usual, self._column.minimumWidth(), min(needed, 2 * usual)))

    def _connect(self) -> None:
        """Connect each choice, so that the preview turns to a page on which the choice shows."""

        def showing(kind: PageKind | None) -> Callable[..., None]:
            return lambda *_: self._lay_out(kind)

        for kind in (*USUAL_PAGES, REPORT):
            self.kinds[kind.name].toggled.connect(showing(kind))
        self.only_changed.toggled.connect(showing(USUAL_PAGES[0]))
        self.paper.currentIndexChanged.connect(showing(None))
        self.notes.toggled.connect(lambda place: self._lay_out(MACHINES if place == LISTS else JOBS))
        self.early.valueChanged.connect(showing(JOBS))
        self.message.textChanged.connect(self._limit_the_message)
        self.message.textChanged.connect(showing(JOBS))

    def _limit_the_message(self) -> None:
        text = self.message.toPlainText()
        if len(text) > LONGEST_MESSAGE:
            self.message.setPlainText(text[:LONGEST_MESSAGE])
            self.message.moveCursor(QTextCursor.MoveOperation.End)

    def _offered(self) -> dict[str, PageKind]:
        """Return the kind of page that each of the boxes in `kinds` stands for."""
        offered = AFTER_A_CHANGE if self.only_changed.isChecked() else USUAL_PAGES
        return dict(zip(self.kinds, (*offered, REPORT), strict=True))

    def _lay_out(self, turn_to: PageKind | None = None) -> None:
        for name, kind in self._offered().items():
            self.kinds[name].setText(kind.title(self._given.instance.words).replace("&", "&&"))
        self._widen_the_choices()
        self._turn_to = turn_to and self._offered()[turn_to.name]
        request = self.request
        self.ok.setEnabled(bool(request.pages))
        if request.pages:
            self.layouts.start(
                lambda stop, _: _preview(request, ProgressMonitor(stop, lambda _: None)), self._show
            )
        else:
            self.layouts.cancel()
            self._show(_Preview(HandoutPages([], []), ""))

    def _show(self, preview: _Preview) -> None:
        pages, kinds = preview.laid_out
        for name, kind in self._offered().items():
            count = trn("{n} page", "{n} pages", kinds.count(kind))
            self.counts[name].setText(count if pages and self.kinds[name].isChecked() else "")
        shown = self.preview.number.value() - 1
        is_in_sight = kinds[shown : shown + 1] == [self._turn_to]
        must_turn = self._turn_to is not None and self._turn_to in kinds and not is_in_sight
        at = kinds.index(self._turn_to) if must_turn else None
        self.preview.show_pages(pages, page_layout(self.paper.currentData()), at)
        self.warning.setText(preview.warning)
        self._warning_strip.setVisible(bool(preview.warning))

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self._show(_Preview(HandoutPages([], []), phrases.sentence(str(error))))
        self.ok.setEnabled(False)


def _preview(request: Request, watch: ProgressMonitor) -> _Preview:
    """Lay the pages out, and look for missing letters. This runs in the background."""
    area = area_of(page_layout(request.paper))
    laid_out = handout_pages(
        request.result(), request.pages, area, request.colours, request.choices, watch.progress
    )
    return _Preview(laid_out, missing_glyphs(request.instance, request.choices))
