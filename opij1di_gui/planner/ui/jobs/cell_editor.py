"""The editor of a table's open cell, and the balloon that says why an entry is refused."""

from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QObject,
    QRect,
    Qt,
    Signal,
)
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QPalette
from PySide6.QtWidgets import QFrame, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.app.kit.widgets import Index
from opij1di_gui.planner.clipboard import exact_clipboard
from opij1di_gui.planner.document import typed_line
from opij1di_gui.planner.ui.date_fields import offer_dates
from opij1di_solver.text.language import tr

Role = Qt.ItemDataRole
CALENDAR_ROLE = Role.UserRole
ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)

# In pixels.
_PADDING = 6
_SIDE_MARGIN = 4
_GAP = 2

_LINES_FOR_A_DATE = 11


@dataclass(frozen=True)
class CellCalendar:
    """A model's answer for CALENDAR_ROLE, in a cell that takes a date or a list of dates."""

    near: date
    is_list: bool


class OpenCell(NamedTuple):
    editor: QLineEdit
    row: int
    column: int


def _key_press(event: QEvent) -> QKeyEvent | None:
    return event if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress else None


def with_ctrl(event: QKeyEvent) -> bool:
    return bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)


def _widen_for(editor: QLineEdit, text: str) -> None:
    metrics = editor.fontMetrics()
    _widen(editor, metrics.horizontalAdvance(text) + metrics.height())


def _widen(editor: QWidget, width: int) -> None:
    """Make an editor at least so many pixels wide, as far as its table has room."""
    table = editor.parentWidget()
    if table is not None and editor.width() < (width := min(width, table.width())):
        editor.setGeometry(max(0, min(editor.x(), table.width() - width)), editor.y(), width, editor.height())


class PromptDelegate(QStyledItemDelegate):
    """A delegate whose editor closes as soon as Enter is pressed."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        key = _key_press(event)
        if key is not None and key.key() in ENTER_KEYS and not with_ctrl(key):
            # Qt would close the editor a moment later. Keys that are already waiting would then be added to
            # this cell, and Enter would go on to a dialog's OK button.
            self.commitData.emit(watched)
            self.closeEditor.emit(watched, self.EndEditHint.SubmitModelCache)
            return True
        return super().eventFilter(watched, event)


class CellDelegate(PromptDelegate):
    """The delegate of a `Spreadsheet`. An editor counts as modified until the model has taken its text.

    `table_pasted` says that more than one cell's worth was pasted into an editor, which has not taken it.
    """

    opened = Signal(object)
    table_pasted = Signal()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        key = _key_press(event)
        if key is not None and key.matches(QKeySequence.StandardKey.Paste):
            text = QGuiApplication.clipboard().text().strip()
            content = QGuiApplication.clipboard().mimeData()
            holds_jobs = content is not None and content.hasFormat(exact_clipboard.MEDIA_TYPE)
            if holds_jobs or "\n" in text or "\t" in text or typed_line.pasted_deadlines(text):
                self.table_pasted.emit()
                return True
        return super().eventFilter(watched, event)

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        """Keep a text's own colour, such as a placeholder's grey, when its cell is selected."""
        super().initStyleOption(option, index)
        palette = option.palette
        palette.setColor(QPalette.ColorRole.HighlightedText, palette.color(QPalette.ColorRole.Text))
        option.palette = palette

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent)
        editor.setText(index.data(Role.EditRole) or "")
        editor.setAlignment(index.data(Role.TextAlignmentRole))
        if calendar := index.data(CALENDAR_ROLE):
            offer_dates(editor, calendar.near, calendar.is_list)
        editor.textChanged.connect(partial(_widen_for, editor))
        self.opened.emit(OpenCell(editor, index.row(), index.column()))
        return editor

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        """Widen the editor to hold its text, or a date and its calendar's button, however narrow the cell."""
        super().updateEditorGeometry(editor, option, index)
        if index.data(CALENDAR_ROLE):
            _widen(editor, _LINES_FOR_A_DATE * editor.fontMetrics().height())
        if isinstance(editor, QLineEdit):
            _widen_for(editor, editor.text())

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Do nothing: `createEditor` fills the editor, and no later update may write over the typing."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit) and editor.isModified():
            editor.setModified(False)  # Qt may commit again while the model is at work.
            taken = model.setData(index, editor.text())
            editor.setModified(not taken)


class Balloon(QFrame):
    """The reason for a refusal. It floats over a table, and is as wide as the rows."""

    def __init__(self, table: QWidget) -> None:
        super().__init__(table)
        self._table = table
        self.label = widgets.label(wrap=True)
        self.offer = widgets.button(tr("&Set up times and dates…"))
        self._layout = widgets.column(self.label, margins=_PADDING)
        self._layout.addWidget(self.offer, alignment=Qt.AlignmentFlag.AlignLeft)
        self.setLayout(self._layout)
        self.setProperty("tone", "danger")
        self.hide()

    def tell(self, reason: str, cell: QRect, row_width: int, with_offer: bool) -> None:
        """Show the reason below the cell or, if there is no room, above the cell."""
        if not reason.endswith((".", "?", "!", "…")):  # The solver's errors are phrases.
            reason += "."
        self.label.setText(tr("{reason} Esc leaves the cell as it was.", reason=reason))
        self.offer.setVisible(with_offer)
        self._layout.invalidate()
        width = row_width - 2 * _SIDE_MARGIN
        height = self.heightForWidth(width)
        top = cell.top() + cell.height() + _GAP
        if top + height >= self._table.height():
            top = cell.top() - _GAP - height
        self.setGeometry(_SIDE_MARGIN, top, width, height)
        self.show()
        self.raise_()
