"""One page of the manual, set in the window's colours."""

import html
import re
from urllib.parse import unquote

from PySide6.QtCore import QEvent, QPoint, QRegularExpression, Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices, QImage, QResizeEvent, QTextCursor, QTextDocument
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from opij1di_gui.chart.theme import Theme
from opij1di_gui.manual import pages
from opij1di_gui.manual.pages import Place
from opij1di_resources import manual_folder
from opij1di_solver.text.language import tr

_STYLE = """
h1, h2, h3 {{ margin-top: 20px; margin-bottom: 6px; font-weight: 600; }}
h1 {{ margin-top: 0px; }}
p, li {{ line-height: 118%; }}
p {{ margin-top: 8px; margin-bottom: 8px; }}
a {{ color: {accent}; }}
pre {{ background-color: {cell}; white-space: pre-wrap; margin-top: 8px; margin-bottom: 8px; }}
table {{ border-collapse: collapse; margin-top: 8px; margin-bottom: 8px; }}
th, td {{ border: 1px solid {line}; padding: 5px 8px; }}
th {{ background-color: {cell}; text-align: left; }}
"""
_MARGIN = 18
_FOUND_TINT = 0.4
_AS_IN_PYTHON = (
    QRegularExpression.PatternOption.CaseInsensitiveOption
    | QRegularExpression.PatternOption.UseUnicodePropertiesOption
)


class PageView(QTextBrowser):
    """`followed` has the place of a link that was chosen. A link out of the manual opens in the browser."""

    followed = Signal(object)

    def __init__(self) -> None:
        self._steady_top = 0
        super().__init__(openLinks=False)
        self.setAccessibleName(tr("The manual’s text"))
        self.place: Place | None = None
        self._query = ""
        self._set_for: object = None
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # So that the width is steady.
        self.anchorClicked.connect(self._follow)

    @property
    def top(self) -> int:
        """The position in the text that is at the top. Unlike a scroll bar's value, it outlives resizing."""
        return self.cursorForPosition(QPoint(_MARGIN, _MARGIN)).position()

    def show_place(self, place: Place, query: str = "") -> None:
        """Show a section, with the words of a query marked. The first of them there is brought into sight."""
        self.place = place
        self._query = query
        self._typeset()
        start = self._position_of(place.anchor)
        self.scroll_to(start)
        found = [cursor for cursor in self._mark_the_query() if cursor.selectionStart() >= start]
        first = min(found, key=QTextCursor.selectionStart, default=None)
        if first and self.cursorRect(first).bottom() > self.viewport().height():
            self.scroll_to(first.selectionStart(), below=self.viewport().height() // 3)

    def scroll_to(self, position: int, below: int = _MARGIN // 2) -> None:
        """Bring a position in the text to the top, or so many pixels `below` it."""
        cursor = QTextCursor(self.document())
        cursor.setPosition(min(position, self.document().characterCount() - 1))
        self.setTextCursor(cursor)  # Tab goes on to the links from here.
        bar = self.verticalScrollBar()
        bar.setValue(bar.value() + self.cursorRect(cursor).top() - below if position else 0)
        self._steady_top = position

    def resizeEvent(self, event: QResizeEvent) -> None:
        top = self._steady_top
        super().resizeEvent(event)
        self._typeset_again(top)

    def changeEvent(self, event: QEvent) -> None:
        top = self._steady_top
        super().changeEvent(event)
        if event.type() in (QEvent.Type.FontChange, QEvent.Type.PaletteChange):
            self._typeset_again(top)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        """Note where the reader is. By the time of a resize, Qt may have moved the text already."""
        super().scrollContentsBy(dx, dy)
        self._steady_top = self.top if self.verticalScrollBar().value() else 0

    def _typeset_again(self, top: int) -> None:
        if self._typeset():
            self._mark_the_query()
            self.scroll_to(top)

    def _typeset(self) -> bool:
        """Set the page, unless it is set already for this width and theme. Say whether it was set."""
        width = self.viewport().width() - 2 * _MARGIN
        theme = Theme.of(self.palette())
        if self.place is None or self._set_for == (wanted := (self.place.page, width, theme)):
            return False
        self._set_for = wanted
        page = pages.page(self.place.page)
        document = self.document()
        document.clear()
        text = re.sub(r"\n(?=</code></pre>)", "", page.html)
        for source in page.pictures:
            tag = f'<img src="{html.escape(source)}"'
            shown_width = self._add_picture(source, self.place.linked(source).page, width)
            text = text.replace(f"<p>{tag}", f'<p style="line-height: 100%">{tag}')
            text = text.replace(tag, f'{tag} width="{shown_width}"')
        document.setDefaultStyleSheet(_STYLE.format(**vars(theme)))
        document.setHtml(text)
        document.setDocumentMargin(_MARGIN)
        document.size()  # Lays it all out, so that the bar has its range.
        return True

    def _add_picture(self, source: str, path: str, most_width: int) -> int:
        """Give the document a picture that fits, and return its width. Qt's own shrinking is coarse."""
        image = QImage(str(manual_folder() / path))
        width = max(1, min(image.width(), most_width))
        pixels = round(width * self.devicePixelRatio())
        if pixels < image.width():
            image = image.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
        self.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(source), image)
        return width

    def _position_of(self, anchor: str) -> int:
        block = self.document().begin()
        while anchor and block.isValid():
            if any(anchor in each.format.anchorNames() for each in block.textFormats()):
                return block.position()
            block = block.next()
        return 0

    def _mark_the_query(self) -> list[QTextCursor]:
        """Mark each word that the query finds, and return a cursor that selects each."""
        found = []
        for pattern in pages.word_patterns(self._query):
            expression = QRegularExpression(pattern, _AS_IN_PYTHON)
            cursor = QTextCursor(self.document())
            while not (cursor := self.document().find(expression, cursor)).isNull():
                found.append(cursor)
        theme = Theme.of(self.palette())
        marks = [QTextEdit.ExtraSelection() for _ in found]
        for mark, cursor in zip(marks, found, strict=True):
            mark.cursor = QTextCursor(cursor)
            mark.format.setBackground(theme.tint(theme.warning, _FOUND_TINT))
        self.setExtraSelections(marks)
        return found

    def _follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
        elif self.place and pages.has_page((place := self.place.linked(unquote(link.toString()))).page):
            self.followed.emit(place)
