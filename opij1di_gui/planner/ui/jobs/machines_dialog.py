"""The Machines table. It is a list of names until more is used, or asked for."""

from functools import partial

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHeaderView, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.drafts.draft_lines import MachinePart
from opij1di_gui.planner.drafts.drafts import GridCell
from opij1di_gui.planner.drafts.machine_cells import MachineCells, RoomCells
from opij1di_gui.planner.drafts.machine_draft import MachineDraft
from opij1di_gui.planner.ui.jobs.draft_dialog import DraftDialog
from opij1di_gui.planner.ui.jobs.draft_grid import DraftGrid
from opij1di_gui.planner.ui.jobs.plan_controls import circuit_box, time_caption
from opij1di_solver.formats.typed.machine_fields import MachineColumn
from opij1di_solver.text.language import tr

# In line heights.
_LEAST_WIDTHS: dict[MachinePart, float] = {
    MachineColumn.NAME: 9,
    MachineColumn.LENGTH: 5.5,
    MachineColumn.ROOMS: 5,
    MachineColumn.POSITION: 5,
    MachineColumn.AFTER: 11,
    MachineColumn.CLOSED: 8,
}
_LEAST_WIDTH_IN_A_WIDE_TABLE = 4
_LEAST_NOTE_WIDTH = 7
_WIDEST_COLUMN = 15
_NAMES_ONLY_WIDTH = 30
_FULL_WIDTH = 58
_AROUND_THE_COLUMNS = 4
_NAMES_ONLY_EXTRA_HEIGHT = 11
_FULL_EXTRA_HEIGHT = 21

_LEAST_ROWS = 7
_MOST_ROOM_ROWS = 4
_ROWS_MEASURED = 60


class MachinesDialog(DraftDialog):
    def __init__(self, parent: QWidget, document: Document, detailed: bool) -> None:
        draft = MachineDraft(document)
        super().__init__(parent, tr("Machines"), draft)
        self._machine_draft = draft
        self._machine_cells = MachineCells(draft)
        self._room_cells = RoomCells(draft)
        self._detailed = detailed or document.instance.scale.has_times
        self.machines = self.add_grid(self._machine_cells, tr("Machines"))
        self.rooms = self.add_grid(self._room_cells, tr("Rooms"))
        self.more = self.button(tr("&Lengths, rooms and order"), self._show_details, "day")
        self.rarer = self.button(tr("Seats, &pauses, needs and areas"), self._show_all_columns, "day")
        self.clock = self.button("", self.edit_clock, "late")
        self.remove = self.button(tr("&Remove"), lambda: self.grid.remove_rows(), "remove")
        self.up = self.button(tr("Move &up"), partial(self._move, -1))
        self.down = self.button(tr("Move &down"), partial(self._move, 1))
        self.sort = self.button(tr("Sort by &name"), self._sort)
        add = self.button(tr("&Add"), self.machines.begin_a_row, "add")
        self.circuit = circuit_box()
        self.circuit.clicked.connect(self._set_circuit)
        caption = widgets.label(tr("Each room can have a name, closed times and a note of its &own:"))
        caption.setBuddy(self.rooms)
        self._rooms_part = widgets.container(widgets.column(caption, self.rooms))
        self._rooms_part.setContentsMargins(0, self.fontMetrics().height() // 2, 0, 0)

        tools = widgets.row(add, self.remove, self.up, self.down, self.sort, widgets.STRETCH, self.clock)
        self.arrange(
            tools, self.machines, self.help, self.circuit, self._rooms_part, beside_ok=[self.more, self.rarer]
        )
        self.machines.keep_names_in_sight()
        self.rooms.verticalHeader().setMaximumWidth(_WIDEST_COLUMN * self.fontMetrics().height())
        for grid in self.grids:
            grid.horizontalHeader().setStretchLastSection(True)
            grid.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.refresh()
        self._fit_size()
        self._select_the_names()

    def follow_draft(self) -> None:
        self._machine_cells.follow()
        self._room_cells.follow()
        if not self._detailed and self._machine_cells.says_more_than_names():
            self._detailed = True
            self._fit_size()
        self.more.setVisible(not self._detailed)
        self.rarer.setVisible(self._detailed and self._machine_cells.has_more_columns())
        # The stations of a circuit stand in the order in which they are visited.
        self.sort.setVisible(self._detailed and not self._machine_draft.circuit)
        self.circuit.setVisible(self._detailed)
        self.circuit.setChecked(self._machine_draft.circuit)
        self.clock.setVisible(self._detailed)
        self.clock.setText(time_caption(self.draft.document.instance))
        rooms = self._room_cells.row_count()
        self._rooms_part.setVisible(rooms > 0)
        self.rooms.setFixedHeight(self.rooms.height_for(min(rooms, _MOST_ROOM_ROWS)))

    def refresh(self) -> None:
        super().refresh()
        for column in range(1, len(self._machine_cells.parts)):
            self.machines.setColumnHidden(column, not self._detailed)
        self._fit_columns(self.machines, self._machine_cells.parts)
        self._fit_columns(self.rooms, self._room_cells.parts)
        QTimer.singleShot(0, self, self._grow)  # Once the messages have taken their room.

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.machines.setFocus()

    def _select_the_names(self) -> None:
        """Select all the names, so that a list that is pasted at once takes their place."""
        model = self.machines.model()
        names = QItemSelection(model.index(0, 0), model.index(model.rowCount() - 2, 0))
        self.machines.go_to(GridCell(0, 0))
        self.machines.selectionModel().select(names, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _show_details(self) -> None:
        self._detailed = True
        self.refresh()
        self._fit_size()
        self.machines.setFocus()

    def _show_all_columns(self) -> None:
        row, column = self.machines.cell
        part = self._machine_cells.parts[column]
        self._machine_cells.all_columns = True
        self._show_details()
        self.machines.go_to(GridCell(row, self._machine_cells.parts.index(part)))

    def _set_circuit(self, circuit: bool) -> None:
        self.commit()
        self.apply(partial(setattr, self._machine_draft, "circuit", circuit))
        self.machines.setFocus()

    def _move(self, step: int) -> None:
        row, column = self.machines.cell
        rows = range(self._machine_cells.row_count() - 1)
        if row in rows and row + step in rows:
            self.apply(partial(self._machine_cells.move, row, row + step))
            self.machines.go_to(GridCell(row + step, column))

    def _sort(self) -> None:
        self.apply(self._machine_cells.sort)
        self.machines.setFocus()

    def _fit_size(self) -> None:
        line = self.fontMetrics().height()
        width = _FULL_WIDTH if self._detailed else _NAMES_ONLY_WIDTH
        extra = _FULL_EXTRA_HEIGHT if self._detailed else _NAMES_ONLY_EXTRA_HEIGHT
        rows = max(_LEAST_ROWS, self._machine_cells.row_count())
        columns = self.machines.horizontalHeader().length() if self._detailed else 0
        width = max(width * line, columns + _AROUND_THE_COLUMNS * line)
        self._resize(width, self.machines.height_for(rows) + extra * line)

    def _grow(self) -> None:
        """Enlarge the dialog, so that rooms, messages and long entries do not crowd the machines out."""
        if self.isMaximized() or not self.isVisible() or not (layout := self.layout()):
            return
        layout.activate()
        grid = self.machines
        more_width = max(0, grid.horizontalHeader().length() - grid.viewport().width())
        more_height = max(0, grid.height_for(self._machine_cells.row_count()) - grid.height())
        if more_width or more_height:
            self._resize(self.width() + more_width, self.height() + more_height)

    def _resize(self, width: int, height: int) -> None:
        centre = self.geometry().center()
        self.resize_within_screen(width, height)
        if self.isVisible():  # It grows about its middle, as far as the screen lets it.
            room = self.screen().availableGeometry()
            left = min(centre.x() - self.width() // 2, room.right() - self.width())
            top = min(self.y(), room.bottom() - self.frameGeometry().height())
            self.move(max(room.left(), left), max(room.top(), top))

    def _fit_columns(self, grid: DraftGrid, parts: list[MachinePart]) -> None:
        metrics = self.fontMetrics()
        line = metrics.height()
        rows = range(min(grid.cells.row_count(), _ROWS_MEASURED))
        is_wide = any(isinstance(part, MachineColumn) and part not in _LEAST_WIDTHS for part in parts)
        for column, part in enumerate(parts):
            cells = [GridCell(row, column) for row in rows]
            texts = [grid.cells.text(cell) or grid.cells.placeholder(cell) for cell in cells]
            needed = max(map(metrics.horizontalAdvance, texts), default=0) + 2 * line
            if any(cell.column == column for cell in grid.cells.faults):
                needed += 2 * line  # For the mark.
            least = round(_LEAST_WIDTHS.get(part, _LEAST_NOTE_WIDTH) * line)
            if is_wide:
                least = _LEAST_WIDTH_IN_A_WIDE_TABLE * line
            needed = max(needed, grid.horizontalHeader().sectionSizeHint(column))
            grid.setColumnWidth(column, max(least, min(needed, _WIDEST_COLUMN * line)))
