"""The table that each tab has: an entry is an edit of the plan at once, or is refused in its cell."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QLabel, QMenu, QToolButton, QWidget

from opij1di_gui.app.kit import appearance, widgets
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.drafts.drafts import Rounding
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs import column_widths
from opij1di_gui.planner.ui.jobs.cell_editor import ENTER_KEYS, Balloon, CellDelegate, OpenCell, Role
from opij1di_gui.planner.ui.jobs.column_widths import Sizing
from opij1di_gui.planner.ui.jobs.frozen_names import FrozenNames
from opij1di_gui.planner.ui.jobs.spreadsheet import SpreadsheetModel
from opij1di_solver.formats.typed.typed_times import WantedTiming
from opij1di_solver.text.language import tr

NAME = 0
"""Every table begins with its names."""
_HELP_LINES = 3


class CellEntry(NamedTuple):
    """What came of an entry. `change` makes it again, in a document that has the times that were `wanted`."""

    change: Callable[[Document], Document]
    wanted: WantedTiming
    remarks: Sequence[str] = ()
    rounding: Rounding | None = None


class PlanModel(SpreadsheetModel):
    """Rows of the open plan. Each `CellEntry` is either `refused`, with the reason, or `entered`.

    `followed` says that the rows and the columns are those of the latest edit.
    """

    refused = Signal(str, object)
    entered = Signal(object)
    followed = Signal()

    def __init__(self, session: Session, rows: int, columns: int) -> None:
        super().__init__(rows, columns)
        self.session = session

    @property
    def new_row(self) -> int | None:
        """The row in which a new name is typed."""
        return self.rowCount() - 1

    def key(self, column: int) -> Hashable:
        """Return what a column holds, by which it is asked for."""
        raise NotImplementedError

    def is_used(self, column: int) -> bool:
        """Does the plan use a column? Then it is always in sight."""
        raise NotImplementedError

    def is_on_offer(self, column: int) -> bool:
        """Could the plan use a column, so that it may be asked for?"""
        raise NotImplementedError

    def sizing(self, column: int) -> Sizing:
        raise NotImplementedError

    def heading(self, column: int, role: int = Role.DisplayRole) -> Any:
        return self.headerData(column, Qt.Orientation.Horizontal, role)


class PlanTable(FrozenNames):
    """Shows the columns that are used or asked for. `reason` is the label that says why an entry is refused.

    `entered` hands on each `CellEntry` that was taken.
    `timing_wanted` hands on a `CellEntry` that needs a clock or dates, once the offer of them is taken.
    """

    entered = Signal(object)
    timing_wanted = Signal(object)
    columns_changed = Signal()

    def __init__(self, model: PlanModel, delegate: CellDelegate, name: str) -> None:
        self._model = model
        self._session = model.session
        super().__init__(model, delegate, name)
        self.wanted_width = 0
        self._asked: set[Hashable] = set()
        self._committing = False  # The edit that the session announces comes from the open cell.
        self._run_began: int | None = None  # The column from which Tab set out, and to which Enter returns.
        self._balloon = Balloon(self)
        self._refused: CellEntry | None = None
        self.reason = self._balloon.label
        self.offer = self._balloon.offer

        line = self.fontMetrics().height()
        self.setIconSize(QSize(line, line))
        self.setTabKeyNavigation(False)
        self.offer.clicked.connect(self._take_the_offer)
        self.cell_closed.connect(self._balloon.hide)
        model.refused.connect(self._refuse)
        model.entered.connect(self.entered)
        model.followed.connect(self._follow)
        self._session.replaced.connect(self._start_over)

    # Typing

    def edit_cell(self, row: int, column: int) -> None:
        self.setFocus()
        self.setCurrentIndex(self._model.index(row, column))
        self.edit(self.currentIndex())

    def begin_a_row(self) -> None:
        """Open the name in the last row, where a new one is typed."""
        if self.commit() and self._model.new_row is not None:
            self.edit_cell(self._model.new_row, NAME)

    def commitData(self, editor: QWidget) -> None:
        if self._open is not None:  # A column that is emptied stays, or the cursor would be out of sight.
            self._asked.add(self._model.key(self._open.column))
        self._committing = True
        try:
            super().commitData(editor)
        finally:
            self._committing = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in ENTER_KEYS:
            if self._open is None:
                self._run_began = None
            super().keyPressEvent(event)
        elif self._open is None and self._model.is_editable(self.currentIndex()):
            self.edit(self.currentIndex())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """Begin a new row at a single click on the last one."""
        super().mouseReleaseEvent(event)
        self._run_began = None
        index = self.indexAt(event.position().toPoint())
        selected = self.selectionModel().selection().toList()
        is_alone = all(each.top() == index.row() for each in selected)
        on_new_row = index.row() == self._model.new_row and is_alone
        if event.button() == Qt.MouseButton.LeftButton and on_new_row and self._open is None:
            self.edit_cell(index.row(), index.column() if self._model.is_editable(index) else NAME)

    def _after_enter(self, closed: OpenCell) -> None:
        """Go down a row, to the column from which Tab set out. At the end of the list, go to a new name."""
        row = min(closed.row + 1, self._model.rowCount() - 1)
        column = closed.column if self._run_began is None else self._run_began
        if self._run_began == NAME:  # Tab may have scrolled away what stands beside the names.
            self.horizontalScrollBar().setValue(0)
        self._run_began = None
        self.setCurrentIndex(self._model.index(row, NAME if row == self._model.new_row else column))

    def _after_tab(self, closed: OpenCell, forwards: bool) -> None:
        """Open the next or the previous cell that takes text. At either end, leave the table."""
        here = (closed.row, closed.column)
        rows = range(max(0, closed.row - 1), min(closed.row + 2, self._model.rowCount()))
        cells = [(row, column) for row in rows for column in self._tab_stops()]
        cells = [cell for cell in cells if self._model.is_editable(self._model.index(*cell))]
        later = [cell for cell in cells if cell > here]
        onward = later if forwards else [cell for cell in reversed(cells) if cell < here]
        if not onward:
            self.focusNextPrevChild(forwards)
            return
        if self._run_began is None:
            self._run_began = closed.column
        self.edit_cell(*onward[0])

    def _tab_stops(self) -> Sequence[int]:
        return self.columns_in_sight()

    def _refuse(self, reason: str, entry: CellEntry) -> None:
        if self._open is None:
            return
        editor = self._open.editor
        widgets.restyle(editor, "refused", True)
        editor.setAccessibleDescription(reason)
        editor.selectAll()
        self._refused = entry
        cell = editor.geometry().translated(self.viewport().pos())
        self._balloon.tell(reason, cell, self.viewport().width(), with_offer=bool(entry.wanted))

    def _take_the_offer(self) -> None:
        self.abandon()
        self.timing_wanted.emit(self._refused)

    def _follow(self) -> None:
        if not self._committing:
            self.abandon()
        self.fit_columns()

    def _start_over(self) -> None:
        self.abandon()
        self._asked.clear()
        self.scrollToTop()
        self.horizontalScrollBar().setValue(0)

    # Columns

    def columns_in_sight(self) -> list[int]:
        return [column for column in range(self._model.columnCount()) if not self.isColumnHidden(column)]

    def ask_for(self, keys: Iterable[Hashable], wanted: bool = True) -> None:
        """Bring columns into sight before they are used, or let them go if they are not."""
        self._asked = self._asked.union(keys) if wanted else self._asked.difference(keys)
        self.fit_columns()
        self.columns_changed.emit()

    @property
    def all_columns(self) -> bool:
        """Were all the columns on offer asked for?"""
        return self._asked.issuperset(map(self._model.key, self._columns_on_offer()))

    def toggle_all_columns(self) -> None:
        self.ask_for(map(self._model.key, self._columns_on_offer()), not self.all_columns)

    def list_columns(self, menu: QMenu) -> None:
        """Fill a menu with the columns that are not used. Those in sight are ticked."""
        menu.clear()
        menu.setToolTipsVisible(True)
        for column in self._columns_on_offer():
            if not self._is_used(column):
                action = widgets.add_to_menu(
                    menu, self._model.heading(column), partial(self._toggle_column, column)
                )
                action.setCheckable(True)
                action.setChecked(not self.isColumnHidden(column))
                action.setToolTip(self._model.heading(column, Role.ToolTipRole))
        menu.addSeparator()
        action = widgets.add_to_menu(menu, tr("All columns"), self.toggle_all_columns)
        action.setCheckable(True)
        action.setChecked(self.all_columns)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_widths()

    def fit_columns(self) -> None:
        model = self._model
        for column in range(model.columnCount()):
            is_asked = model.key(column) in self._asked and model.is_on_offer(column)
            self.setColumnHidden(column, not (is_asked or self._is_used(column)))
        if self.isColumnHidden(self.currentIndex().column()):
            name = self.currentIndex().siblingAtColumn(NAME)
            self.selectionModel().setCurrentIndex(name, self.selectionModel().SelectionFlag.NoUpdate)
        self._fit_widths()
        self.updateGeometries()  # Qt would do so later, and could not yet scroll to a new column.

    def _fit_widths(self) -> None:
        metrics = self.fontMetrics()
        sizings = {column: self._model.sizing(column) for column in self.columns_in_sight()}
        self.wanted_width = column_widths.wanted_width(sizings.values(), metrics)
        widths = column_widths.fitted_widths(list(sizings.values()), self.viewport().width(), metrics)
        for column, width in zip(sizings, widths, strict=True):
            self.horizontalHeader().resizeSection(column, width)

    def _is_used(self, column: int) -> bool:
        return self._model.is_used(column)

    def _columns_on_offer(self) -> list[int]:
        return list(filter(self._model.is_on_offer, range(self._model.columnCount())))

    def _toggle_column(self, column: int) -> None:
        """Show a column, with the cursor in it, or hide it."""
        if not self.commit():
            return
        is_wanted = self.isColumnHidden(column)
        self.ask_for([self._model.key(column)], is_wanted)
        if is_wanted:
            self.setFocus()
            self.setCurrentIndex(self._model.index(max(0, self.currentIndex().row()), column))


def columns_button(table: PlanTable) -> QToolButton:
    """Return the button whose menu adds a column to a table."""
    button = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
    button.setText(tr("Columns"))
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.setAccessibleName(tr("Add a column"))
    button.setToolTip(tr("Add a column"))
    button.setProperty("role", "menu")
    appearance.set_icon(button, "day")
    menu = QMenu(button)
    menu.aboutToShow.connect(lambda: table.list_columns(menu))
    button.setMenu(menu)
    return button


def help_label() -> QLabel:
    """Return the label for a sentence on the cursor's column. Its height is fixed, so that no table jumps."""
    label = widgets.label(role="muted", wrap=True)
    label.setAlignment(Qt.AlignmentFlag.AlignTop)
    label.setFixedHeight(_HELP_LINES * label.fontMetrics().lineSpacing())
    return label
