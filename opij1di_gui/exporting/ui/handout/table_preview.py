"""The sheets or the calendars that will be written, one at a time."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtWidgets import QComboBox, QTableView, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.app.kit.widgets import Index
from opij1di_gui.exporting.previews import MOST_ROWS, PreviewTable
from opij1di_solver.formats.sheets.sheet import column_letter
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.text.printable import single_spaced

_LETTERS_OF_A_NAME = 12
_ROWS_THAT_SET_WIDTHS = 40
_WIDEST_COLUMN = 36
"""In heights of a line."""
_MOST_LINES_IN_A_ROW = 14
_NO_PARENT = QModelIndex()


class Chooser(QWidget):
    """Picks one of many things to look at. Its choice outlives a new list that has the same name in it."""

    def __init__(self, caption: str) -> None:
        super().__init__()
        self.box = widgets.named(QComboBox(minimumContentsLength=_LETTERS_OF_A_NAME), caption)
        self.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setLayout(widgets.row(widgets.caption(caption, self.box), self.box, grow=self.box))

    def offer(self, names: Sequence[str]) -> None:
        chosen = self.box.currentText()
        self.box.blockSignals(True)
        self.box.clear()
        self.box.addItems(list(map(single_spaced, names)))
        self.box.setCurrentIndex(max(0, self.box.findText(chosen)))
        self.box.blockSignals(False)


class TablePreview(QWidget):
    """Shows one of some tables. `caption` says what each of them is."""

    def __init__(self, caption: str) -> None:
        super().__init__()
        self.tables: Sequence[PreviewTable] = ()
        self.chooser = Chooser(caption)
        self.chooser.box.currentIndexChanged.connect(self._show_table)
        self._cells = _Cells(self)
        self.view = widgets.named(QTableView(wordWrap=False, cornerButtonEnabled=False), tr("Preview"))
        self.view.setTabKeyNavigation(False)
        self.view.setModel(self._cells)
        self.view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.view.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.view.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.remark = widgets.label(role="muted")
        self.setLayout(widgets.column(self.chooser, self.view, self.remark, grow=self.view))

    def show_tables(self, tables: Sequence[PreviewTable]) -> None:
        self.tables = tables
        self.chooser.offer([table.name for table in tables])
        self.chooser.setVisible(len(tables) > 1)
        self._show_table()

    def _show_table(self) -> None:
        table = self.tables[self.chooser.box.currentIndex()] if self.tables else PreviewTable("", (), [])
        self._cells.show(table)
        cut = trn("The first {n} row is shown.", "The first {n} rows are shown.", MOST_ROWS)
        self.remark.setText(cut if table.is_cut else "")
        self._fit_cells(table)

    def _fit_cells(self, table: PreviewTable) -> None:
        """Size the columns and the rows by their texts. Qt's own way asks the model for each cell's style."""
        metrics = self.fontMetrics()
        line = metrics.lineSpacing()
        widths = [0] * self._cells.columnCount()
        for row in (table.headings, *table.rows[:_ROWS_THAT_SET_WIDTHS]):
            for column, text in enumerate(row):
                widths[column] = max(widths[column], *map(metrics.horizontalAdvance, text.split("\n")))
        for column, width in enumerate(widths):
            self.view.setColumnWidth(column, min(width, _WIDEST_COLUMN * line) + line)
        for at, row in enumerate(table.rows):
            breaks = max((text.count("\n") for text in row), default=0)
            self.view.setRowHeight(at, (min(breaks + 1, _MOST_LINES_IN_A_ROW) * line) + line // 2)


class _Cells(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._table = PreviewTable("", (), [])
        self._columns = 0

    def show(self, table: PreviewTable) -> None:
        self.beginResetModel()
        self._table = table
        self._columns = max(map(len, (table.headings, *table.rows)))
        self.endResetModel()

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self._table.rows)

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else self._columns

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        row = self._table.rows[index.row()]
        text = row[index.column()] if index.column() < len(row) else ""
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop
        if role == Qt.ItemDataRole.ToolTipRole:
            return widgets.plain_tip(text).replace("\n", "<br>")
        return text if role == Qt.ItemDataRole.DisplayRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return number(section + 1)
        headings = self._table.headings
        return headings[section] if section < len(headings) else column_letter(section)
