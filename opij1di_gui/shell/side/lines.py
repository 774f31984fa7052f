"""A list of lines that wrap, in one column or two. The side panel's pages are made of them."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QAbstractListModel, QModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QKeyEvent, QPainter
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from opij1di_gui.app.kit import appearance
from opij1di_gui.app.kit.widgets import Index
from opij1di_solver.analysis.timetable import Visit

_PADDING = 3
_GUTTER = 8
_ABOVE_A_HEADING = 6


class Line(NamedTuple):
    """A `text` across the list, above a `left` and a `right` one. Any of them may be empty.

    The `detail` is in fainter ink, under the right one or, without that, under the text.
    `tone` is "heading", "danger", "muted" or, to stand apart as well, "remark".
    The line is about a `job`, and a visit or a run of slots.
    """

    text: str = ""
    left: str = ""
    right: str = ""
    tone: str = ""
    detail: str = ""
    job: int | None = None
    about: Visit | range | None = None

    @property
    def spoken(self) -> str:
        return ", ".join(filter(None, (self.text, self.left, self.right, self.detail)))


class _Model(QAbstractListModel):
    lines: Sequence[Line] = ()

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.lines)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        is_text = role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole)
        return self.lines[index.row()].spoken if is_text else None


class _Piece(NamedTuple):
    text: str
    place: QRect
    flags: int
    is_faint: bool = False


class _Delegate(QStyledItemDelegate):
    def __init__(self, view: "LineList") -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        bottom = max((piece.place.bottom() for piece in self._pieces(index.row())), default=0)
        return QSize(1, bottom + 1 + _PADDING)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        line = self._view.lines[index.row()]
        theme = appearance.current()
        painter.save()
        is_current = index == self._view.currentIndex()
        if is_current and (line.about is not None or line.job is not None):
            painter.fillRect(option.rect, option.palette.highlight())
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QColor(theme.accent))
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))
        painter.setFont(self._font(line))
        ink = {"muted": theme.muted, "remark": theme.muted, "danger": theme.danger}.get(line.tone, theme.text)
        for text, place, flags, is_faint in self._pieces(index.row()):
            painter.setPen(QColor(theme.muted if is_faint else ink))
            painter.drawText(place.translated(option.rect.topLeft()), flags, text)
        painter.restore()

    def _font(self, line: Line) -> QFont:
        font = self._view.font()
        font.setBold(line.tone == "heading")
        return font

    def _pieces(self, row: int) -> list[_Piece]:
        """Lay a line's texts out, from its own top left corner."""
        line = self._view.lines[row]
        metrics = QFontMetrics(self._font(line))
        width = self._view.text_width
        left = min(self._view.left_width, (width - _GUTTER) // 2)
        top = _PADDING + (_ABOVE_A_HEADING if row and line.tone in ("heading", "remark") else 0)
        pieces = [_piece(metrics, line.text, _PADDING, top, width)] if line.text else []
        if line.left or line.right:
            if pieces:  # The text is then only their caption.
                top = pieces[0].place.bottom() + 1
                pieces[0] = pieces[0]._replace(is_faint=True)
            pieces.append(_piece(metrics, line.left, _PADDING, top, left))
            x = _PADDING + left + _GUTTER
            pieces.append(right := _piece(metrics, line.right, x, top, width - left - _GUTTER))
            if line.detail:
                detail = _piece(metrics, line.detail, x, right.place.bottom() + 1, right.place.width())
                pieces.append(detail._replace(is_faint=True))
        elif line.detail:
            detail = _piece(metrics, line.detail, _PADDING, pieces[0].place.bottom() + 1, width)
            pieces.append(detail._replace(is_faint=True))
        return pieces


def _piece(metrics: QFontMetrics, text: str, x: int, y: int, width: int) -> _Piece:
    """Wrap a text between its words or, if one of them is too long, anywhere."""
    if max(map(metrics.horizontalAdvance, text.splitlines()), default=0) > width:
        text = text.replace(" – ", "\N{NO-BREAK SPACE}–\n")  # A span breaks between its ends.
    for flags in (Qt.TextFlag.TextWordWrap, Qt.TextFlag.TextWrapAnywhere):
        needed = metrics.boundingRect(QRect(0, 0, width, 0), flags, text)
        if needed.width() <= width:
            break
    return _Piece(text, QRect(x, y, width, needed.height()), flags)


class LineList(QListView):
    """With `halves`, the two columns are equally wide.

    A click on a job's line emits `job_chosen`, a double click on any line `opened`, and Enter both.
    """

    job_chosen = Signal(int)
    opened = Signal()

    def __init__(self, halves: bool = False) -> None:
        super().__init__()
        self._halves = halves
        self._model = _Model(self)
        self.left_width = 0
        self.setModel(self._model)
        self.setItemDelegate(_Delegate(self))
        self.setFrameShape(QListView.Shape.NoFrame)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setLayoutMode(QListView.LayoutMode.Batched)  # Thousands of changes must not hold the window up.
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.clicked.connect(self._choose)
        self.doubleClicked.connect(self.opened)

    @property
    def lines(self) -> Sequence[Line]:
        return self._model.lines

    @property
    def current(self) -> Line | None:
        index = self.currentIndex()
        return self.lines[index.row()] if index.isValid() else None

    @property
    def text_width(self) -> int:
        """The room for text. A scroll bar's is kept free, so that no line wraps anew when it appears."""
        return self.width() - self.verticalScrollBar().sizeHint().width() - 2 * _PADDING

    def show_lines(self, lines: Sequence[Line]) -> None:
        if lines == self.lines:
            return
        metrics = self.fontMetrics()
        lefts = {part for line in lines for part in line.left.splitlines()}
        self.left_width = 10**6 if self._halves else max(map(metrics.horizontalAdvance, lefts), default=0) + 1
        self._model.beginResetModel()
        self._model.lines = lines
        self._model.endResetModel()

    def go_to(self, row: int) -> None:
        self.setCurrentIndex(self._model.index(row))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose()
            self.opened.emit()
        else:
            super().keyPressEvent(event)

    def _choose(self) -> None:
        if (line := self.current) and line.job is not None:
            self.job_chosen.emit(line.job)
