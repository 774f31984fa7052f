"""A spreadsheet whose first column stays in sight while the others scroll beneath it."""

from PySide6.QtCore import QModelIndex, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QStyle, QStyleOptionViewItem

from opij1di_gui.app.kit import appearance
from opij1di_gui.app.kit.widgets import Index
from opij1di_gui.planner.ui.jobs.cell_editor import CellDelegate
from opij1di_gui.planner.ui.jobs.spreadsheet import Spreadsheet, SpreadsheetModel

_Hint = QAbstractItemView.ScrollHint


class _Headings(QHeaderView):
    def __init__(self, table: Spreadsheet) -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self._table = table
        self.setSectionsClickable(True)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.offset():
            painter = QPainter(self.viewport())
            self.paintSection(painter, QRect(0, 0, self.sectionSize(0), self.height()), 0)
            painter.end()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Scroll back for a click on the first heading, which Qt would give to the one beneath it."""
        if event.position().x() < self.sectionSize(0):
            self._table.horizontalScrollBar().setValue(0)
        super().mousePressEvent(event)


class FrozenNames(Spreadsheet):
    """Qt asks `visualRect` and `indexAt` where a cell is, so clicks, tips and editors follow the column."""

    def __init__(self, model: SpreadsheetModel, delegate: CellDelegate, name: str) -> None:
        super().__init__(model, delegate, name)
        self.setHorizontalHeader(_Headings(self))
        self._set_up_headers(Qt.TextElideMode.ElideRight)
        self.verticalHeader().hide()

    def visualRect(self, index: Index) -> QRect:
        rect = super().visualRect(index)
        if index.column() == 0:
            rect.moveLeft(0)
        return rect

    def indexAt(self, point: QPoint) -> QModelIndex:
        if 0 <= point.x() < self.columnWidth(0):
            return self.model().index(self.rowAt(point.y()), 0)
        return super().indexAt(point)

    def scrollTo(self, index: Index, hint: _Hint = _Hint.EnsureVisible) -> None:
        """Bring a cell out from beneath the names. A name needs no scrolling sideways."""
        bar = self.horizontalScrollBar()
        before = bar.value()
        super().scrollTo(index, hint)
        if index.column() == 0:
            bar.setValue(before)
        elif index.isValid() and not self.isColumnHidden(index.column()):
            covered = self.columnWidth(0) - self.columnViewportPosition(index.column())
            bar.setValue(bar.value() - max(0, covered))

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if dx:  # Qt has shifted the pixels of the names too.
            self.viewport().update()
            self.horizontalHeader().viewport().update()
            self.updateEditorGeometries()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.horizontalOffset():
            painter = QPainter(self.viewport())
            self._paint_names(painter)
            painter.end()

    def _paint_names(self, painter: QPainter) -> None:
        theme = appearance.current()
        width = self.columnWidth(0)
        height = self.viewport().height()
        painter.fillRect(0, 0, width, height, self.palette().base())
        for row in range(max(0, self.rowAt(0)), self.model().rowCount()):
            index = self.model().index(row, 0)
            option = QStyleOptionViewItem()
            self.initViewItemOption(option)
            option.rect = self.visualRect(index)
            if option.rect.top() > height:
                break
            if self.selectionModel().isSelected(index):
                option.state |= QStyle.StateFlag.State_Selected
                painter.fillRect(option.rect, self.palette().highlight())
            if self.hasFocus() and index == self.currentIndex():
                option.state |= QStyle.StateFlag.State_HasFocus
            self.itemDelegate().paint(painter, option, index)
            painter.fillRect(0, option.rect.bottom() + 1, width, 1, QColor(theme.cell))
        painter.fillRect(width - 1, 0, 1, height, QColor(theme.line))
