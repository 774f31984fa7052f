"""A chapter's text, with its formulas typeset and its terms to point at."""

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QResizeEvent, QTextCursor
from PySide6.QtWidgets import QTextBrowser

from opij1di_gui.chart.ink import scaled
from opij1di_gui.chart.theme import Theme
from opij1di_gui.teaching.chapter_document import fill
from opij1di_solver.text.language import tr

_TEXT_SIZE = 1.12
_MARGIN = 12
_LINES_KEPT_IN_SIGHT = 2


class ChapterText(QTextBrowser):
    """`pointed` has the term under the pointer or the keyboard's focus, or "", and `chosen` a clicked one."""

    pointed = Signal(str)
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self._markdown = ""
        self._set_for: object = None
        self.setAccessibleName(tr("The chapter's text"))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # So that the width is steady.
        self.highlighted.connect(lambda link: self.pointed.emit(link.fragment()))
        self.anchorClicked.connect(lambda link: self.chosen.emit(link.fragment()))

    def show_text(self, markdown: str) -> None:
        self._markdown = markdown
        self._typeset()
        self.verticalScrollBar().setValue(0)

    def turn_page(self, direction: int) -> bool:
        """Scroll by a page, and say whether there was more to see."""
        bar = self.verticalScrollBar()
        here = bar.value()
        page = max(1, bar.pageStep() - _LINES_KEPT_IN_SIGHT * self.fontMetrics().height())
        bar.setValue(here + direction * page)
        return bar.value() != here

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._typeset()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.FontChange, QEvent.Type.PaletteChange):
            self._set_for = None
            self._typeset()

    def _typeset(self) -> None:
        width = self.viewport().width() - 2 * _MARGIN
        if not self._markdown or self._set_for == (self._markdown, width):
            return
        self._set_for = self._markdown, width
        bar = self.verticalScrollBar()
        place = bar.value()
        document = self.document()
        font = scaled(self.font(), _TEXT_SIZE)
        fill(document, self._markdown, font, Theme.of(self.palette()), width, self.devicePixelRatio())
        document.setDocumentMargin(_MARGIN)
        self.moveCursor(QTextCursor.MoveOperation.Start)  # Qt scrolls to it when the text is first shown.
        document.size()  # Lays it all out, so that the bar has its range.
        bar.setValue(place)
