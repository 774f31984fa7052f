"""A sheet as the preview shows it: every row, the cells that cannot be read, and the user's corrections."""

from bisect import bisect_left
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont

from opij1di_gui.app.kit import appearance, widgets
from opij1di_gui.app.kit.widgets import Index
from opij1di_gui.importing.list_reading import SheetCell
from opij1di_gui.planner.entry.typed import tidied
from opij1di_solver.editing.updating import corrections
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Cell, Sheet
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted, sentence

NO_INDEX = QModelIndex()

_Role = Qt.ItemDataRole
_LONGEST_TEXT_SHOWN = 200
_STRENGTH_OF_A_MARK = 0.18


class SheetModel(QAbstractTableModel):
    """Its `sheet` is a copy, so a correction reaches neither the file nor the source.

    `corrected` is sent with the places that were changed. `faults` has the cause for each bad cell.
    """

    corrected = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.sheet = Sheet("", [])
        self.columns: list[int] = []
        self.faults: Mapping[SheetCell, str] = {}
        self.original = self.sheet
        self._steps: list[dict[SheetCell, Cell | None]] = []
        self._top_row = 0
        self._first_row = 0

    def show_sheet(self, sheet: Sheet) -> None:
        self.beginResetModel()
        self.original = sheet
        self.sheet = sheet
        self.columns = sorted(sheet.columns)
        self.faults = {}
        self._steps = []
        self.endResetModel()

    def show_table_from(self, top_row: int, first_row: int) -> None:
        """Mute the rows above `top_row`, and make bold the header, which ends before `first_row`."""
        self._top_row = top_row
        self._first_row = first_row
        self._repaint()

    def show_faults(self, faults: Mapping[SheetCell, str]) -> None:
        self.faults = faults
        self._repaint()

    @property
    def corrections(self) -> dict[SheetCell, Cell | None]:
        """What the cells hold that were typed over."""
        return {place: self.cell(place) for step in self._steps for place in step}

    def place(self, index: Index) -> SheetCell:
        return SheetCell(self.sheet.rows[index.row()].number, self.columns[index.column()])

    def index_of(self, place: SheetCell) -> QModelIndex:
        """Return a place's index, which is not valid if the sheet has no such row or column."""
        position = self._position(place)
        rows = self.sheet.rows
        if position == len(rows) or rows[position].number != place.row or place.column not in self.columns:
            return NO_INDEX
        return self.index(position, self.columns.index(place.column))

    def cell(self, place: SheetCell) -> Cell | None:
        return self.sheet.rows[self._position(place)].cells.get(place.column)

    def correct(self, cells: Mapping[SheetCell, Cell | None]) -> None:
        """Change these cells, as one step that `undo` takes back. None is a blank."""
        before = {place: self.cell(place) for place, cell in cells.items() if self.cell(place) != cell}
        if before:
            self._steps.append(before)
            self._write({place: cells[place] for place in before})

    def undo(self) -> None:
        if self._steps:
            self._write(self._steps.pop())

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(self.sheet.rows)

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        is_row = orientation is Qt.Orientation.Vertical and section < len(self.sheet.rows)
        return str(self.sheet.rows[section].number) if is_row and role == _Role.DisplayRole else None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        match role:
            case _Role.DisplayRole:
                return " ".join(self._text(self.sheet, index)[:_LONGEST_TEXT_SHOWN].splitlines())
            case _Role.EditRole:
                return self._text(self.sheet, index)
            case _Role.FontRole:
                return self._font(index)
            case _Role.ForegroundRole if index.row() < self._top_row:
                return QColor(appearance.current().muted)
            case _Role.BackgroundRole if self.place(index) in self.faults:
                return appearance.current().tint(appearance.current().danger, _STRENGTH_OF_A_MARK)
            case _Role.DecorationRole if self.place(index) in self.faults:
                return appearance.icon("bad", appearance.current().danger)
            case _Role.ToolTipRole:
                return widgets.plain_tip(self._remark(index))
            case _Role.AccessibleDescriptionRole:
                return self._remark(index)
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        # An editor that is opened and closed again must not turn a date cell into text.
        if value != self._text(self.sheet, index):
            self.correct({self.place(index): value if tidied(value) else None})
        return True

    def _position(self, place: SheetCell) -> int:
        return bisect_left(self.sheet.rows, place.row, key=lambda row: row.number)

    def _write(self, cells: Mapping[SheetCell, Cell | None]) -> None:
        """Write cells by replacing their rows: a reading in the background may still hold the old ones."""
        self.sheet = corrections.applied(self.sheet, cells.items())
        self.faults = {place: cause for place, cause in self.faults.items() if place not in cells}
        self._repaint()
        self.corrected.emit(list(cells))

    def _repaint(self) -> None:
        if self.columns:
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))

    def _text(self, sheet: Sheet, index: Index) -> str:
        return shown(sheet.rows[index.row()].cells.get(self.columns[index.column()], ""))

    def _is_corrected(self, index: Index) -> bool:
        if self.sheet.rows[index.row()] is self.original.rows[index.row()]:
            return False
        return self._text(self.sheet, index) != self._text(self.original, index)

    def _font(self, index: Index) -> QFont | None:
        is_heading = self._top_row <= index.row() < self._first_row
        is_corrected = self._is_corrected(index)
        if not is_heading and not is_corrected:
            return None
        font = QFont()
        font.setBold(is_heading)
        font.setItalic(is_corrected)
        return font

    def _remark(self, index: Index) -> str:
        if cause := self.faults.get(self.place(index)):
            return sentence(cause)
        if self._is_corrected(index):
            return tr("Corrected here. The list has {value}.", value=quoted(self._text(self.original, index)))
        return self._text(self.sheet, index)[:_LONGEST_TEXT_SHOWN]
