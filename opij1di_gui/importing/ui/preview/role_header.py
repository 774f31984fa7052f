"""The preview's header: each column's letter and heading, and a box for its role. It never scrolls away."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QEvent, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QHelpEvent, QKeyEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableView, QToolTip, QWidget

from opij1di_gui.app.kit import appearance, widgets
from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.sheets.sheet import column_letter
from opij1di_solver.text.language import tr

PACKAGES = "packages"
"""Offered beside the reader's roles: visits that are given value by value."""

_PADDING_PIXELS = 4
_STRENGTH_OF_A_MARK = 0.22
_ARROW_PIXELS = 34
_STEPPING_KEYS = (
    Qt.Key.Key_Up,
    Qt.Key.Key_Down,
    Qt.Key.Key_Left,
    Qt.Key.Key_Right,
    Qt.Key.Key_PageUp,
    Qt.Key.Key_PageDown,
    Qt.Key.Key_Home,
    Qt.Key.Key_End,
)


def _role_labels() -> dict[str, str]:
    labels = {}
    for role in roles.ROLES:
        labels[role] = roles.label(role)
        if role == roles.VISITS:
            labels[PACKAGES] = tr("packages of visits…")
    return labels


class HeaderColumn(NamedTuple):
    """`question` is blank unless the role is in doubt."""

    heading: str
    role: str
    question: str


class RoleBox(QComboBox):
    """`chosen` is sent also for the role that it shows already, since that confirms it."""

    chosen = Signal(str)
    focused = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for role, text in _role_labels().items():
            self.addItem(text, role)
        self.setMaxVisibleItems(self.count())
        self.activated.connect(lambda _: self.chosen.emit(self.currentData()))

    def show_role(self, role: str) -> None:
        self.setCurrentIndex(self.findData(role))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.sizeHint().width())  # The column may be narrower than some roles.
        super().showPopup()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Open the list at a key. Stepping through the roles would take each from the column that has it."""
        is_letter = event.text().isalnum() and not event.modifiers() & Qt.KeyboardModifier.AltModifier
        if is_letter or event.key() in _STEPPING_KEYS:
            self.showPopup()
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling past must not change a role unnoticed.

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.focused.emit()


class RoleHeader(QHeaderView):
    """A sheet may have thousands of columns, so a box is made only once its column is nearly in view."""

    chosen = Signal(int, str)
    focused = Signal(int)

    def __init__(self, table: QTableView) -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self._table = table
        self._columns: dict[int, HeaderColumn] = {}
        self._order: list[int] = []
        self._boxes: dict[int, RoleBox] = {}
        self._box_height = RoleBox().sizeHint().height()
        self.sectionResized.connect(self.place_boxes)

    def show_columns(self, columns: Mapping[int, HeaderColumn]) -> None:
        """Show the table's columns, which are given in its order."""
        for column in self._boxes.keys() - columns.keys():
            gone = self._boxes.pop(column)
            gone.hide()
            gone.deleteLater()
        self._columns = dict(columns)
        self._order = list(columns)
        for column in self._boxes:
            self._fill(column)
        self.place_boxes()
        self.viewport().update()

    def box(self, column: int) -> RoleBox:
        if column not in self._boxes:
            box = RoleBox(self.viewport())
            box.setAccessibleName(tr("What column {letter} is", letter=column_letter(column)))
            box.chosen.connect(lambda role: self.chosen.emit(column, role))
            box.focused.connect(lambda: self.focused.emit(column))
            self._boxes[column] = box
            self._fill(column)
            self._place(column)
            box.show()
            for earlier, later in pairwise([self._table, *map(self._boxes.get, sorted(self._boxes))]):
                QWidget.setTabOrder(earlier, later)  # type: ignore[arg-type]
        return self._boxes[column]

    def width_needed(self, column: int) -> int:
        """Return the width at which the column's role can be read in full."""
        text = _role_labels()[self._columns[column].role]
        return self.fontMetrics().horizontalAdvance(text) + _ARROW_PIXELS + 2 * _PADDING_PIXELS

    def place_boxes(self) -> None:
        first = self.logicalIndexAt(0)
        last = self.logicalIndexAt(self.viewport().width() - 1)
        if last < 0:
            last = self.count() - 1
        # One more on each side gives Tab somewhere to go.
        for column in self._order[max(first - 1, 0) : last + 2]:
            self.box(column)
        for column in self._boxes:
            self._place(column)

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + self._box_height + 3 * _PADDING_PIXELS)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.place_boxes()

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        section = self.logicalIndexAt(event.pos())
        if 0 <= section < len(self._order):
            column = self._columns[self._order[section]]
            QToolTip.showText(event.globalPos(), widgets.plain_tip(column.question or column.heading), self)
        return True

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        if section >= len(self._order):
            return
        theme = appearance.current()
        column = self._columns[self._order[section]]
        fill = theme.tint(theme.warning, _STRENGTH_OF_A_MARK) if column.question else QColor(theme.window)
        painter.fillRect(rect, fill)
        painter.setPen(QColor(theme.line))
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        painter.drawLine(rect.topRight(), rect.bottomRight())

        line = self.fontMetrics().height()
        room = rect.adjusted(_PADDING_PIXELS, _PADDING_PIXELS, -_PADDING_PIXELS, 0)
        room.setHeight(line)
        if column.question:
            appearance.icon("unknown", theme.warning).paint(painter, room.left(), room.top(), line, line)
            room.adjust(line + _PADDING_PIXELS, 0, 0, 0)
        title = " ".join([column_letter(self._order[section]), *column.heading.split()]).replace(" ", ": ", 1)
        painter.setPen(QColor(theme.text if column.question else theme.muted))
        painter.drawText(
            room, self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideRight, room.width())
        )

    def _fill(self, column: int) -> None:
        self._boxes[column].show_role(self._columns[column].role)
        self._boxes[column].setAccessibleDescription(self._columns[column].question)

    def _place(self, column: int) -> None:
        section = self._order.index(column)
        self._boxes[column].setGeometry(
            self.sectionViewportPosition(section) + _PADDING_PIXELS,
            self.fontMetrics().height() + 2 * _PADDING_PIXELS,
            self.sectionSize(section) - 2 * _PADDING_PIXELS,
            self._box_height,
        )
