"""The tabs of the machines and of the shared resources: their tables, and what stands beneath those."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolButton, QWidget

from opij1di_gui.app.kit import appearance, widgets
from opij1di_gui.planner.document import resource_edits
from opij1di_gui.planner.document.document import Apply
from opij1di_gui.planner.drafts.drafts import GridCell
from opij1di_gui.planner.drafts.machine_cells import MachineCells, RoomCells
from opij1di_gui.planner.drafts.resource_cells import ResourceCells
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.line_model import LineModel
from opij1di_gui.planner.ui.jobs.line_table import LineTable
from opij1di_gui.planner.ui.jobs.plan_table import NAME, columns_button, help_label
from opij1di_solver.formats.typed.machine_fields import MachineColumn
from opij1di_solver.text.language import tr

_MOST_ROOM_ROWS = 4


class LinePage(QWidget):
    """Tables above a row of tools, and a sentence on the cursor's column. `table` last had the cursor."""

    def __init__(self, *tables: LineTable) -> None:
        super().__init__()
        self.tables = tables
        self.table = tables[0]
        self.help = help_label()
        self.add = self._tool(tr("Add"), "add", tables[0].begin_a_row)
        self.remove = self._tool(tr("Remove"), "remove", lambda: self.table.remove_rows())
        self.columns = columns_button(tables[0])
        self.setFocusProxy(tables[0])
        for table in tables:
            table.moved.connect(partial(self._turn_to, table))
            table.lines.followed.connect(self._show_help)
        self._show_help()

    def arrange(self, *parts: QWidget) -> None:
        self.controls = [*parts, self.add, self.remove, self.columns]
        tools = widgets.row(self.add, self.remove, widgets.STRETCH, self.columns, spacing=2)
        self.setLayout(widgets.column(*parts, tools, self.help, grow=self.tables[0]))

    def _tool(self, text: str, symbol: str, act: Callable[[], object]) -> QToolButton:
        action = QAction(text, self)
        appearance.set_icon(action, symbol)
        action.triggered.connect(lambda: act())
        return widgets.tool(action, with_text=True)

    def _turn_to(self, table: LineTable) -> None:
        if table.hasFocus():
            self.table = table
            self._show_help()

    def _show_help(self) -> None:
        if not self.table.cells.row_count():
            self.table = self.tables[0]
        cells = self.table.cells
        self.help.setText(cells.help(min(self.table.cell.column, len(cells.parts) - 1)))


class MachinesPage(LinePage):
    """The machines and, once any has rooms that can differ, those."""

    def __init__(self, session: Session) -> None:
        def step() -> str:
            return tr("Change the machines")

        self.machines = LineTable(LineModel(session, MachineCells, step), tr("Machines"))
        self.rooms = LineTable(LineModel(session, RoomCells, step), tr("Rooms"))
        super().__init__(self.machines, self.rooms)
        self.arrange(self.machines, self.rooms)
        self.machines.moved.connect(self._show_its_rooms)
        session.edited.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        count = self.rooms.cells.row_count()
        scroll_bar = self.rooms.horizontalScrollBar().sizeHint().height()
        self.rooms.setFixedHeight(self.rooms.height_for(min(count, _MOST_ROOM_ROWS)) + scroll_bar)
        self.rooms.setVisible(count > 0)

    def _show_its_rooms(self) -> None:
        row = self.machines.cell.row
        name = self.machines.cells.text(GridCell(row, NAME)) if row < self.machines.cells.row_count() else ""
        rooms = self.rooms.cells
        first = next((at for at in range(rooms.row_count()) if rooms.row_heading(at) == name), None)
        if first is not None:
            self.rooms.scrollTo(self.rooms.lines.index(first, NAME), LineTable.ScrollHint.PositionAtTop)


class ResourcesPage(LinePage):
    """`needs_wanted` asks for the place in which a resource is given to those who need it."""

    needs_wanted = Signal()

    def __init__(self, session: Session, apply: Apply) -> None:
        model = LineModel(session, ResourceCells, lambda: tr("Change the shared resources"))
        self.resources = LineTable(model, tr("Shared resources"))
        super().__init__(self.resources)
        self._session = session
        self._apply = apply
        self.from_a_note = widgets.button(tr("&From a column of the jobs…"), self._offer_notes)
        self.from_a_note.setToolTip(tr("Each job needs what that column says, such as its department."))
        self.arrange(self.resources, self.from_a_note)
        self.resources.doubleClicked.connect(self._turn_to_the_needs)
        session.edited.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        self.from_a_note.setVisible(bool(self._session.document.instance.jobs.info_keys))

    def _turn_to_the_needs(self, index: QModelIndex) -> None:
        if self.resources.cells.parts[index.column()] is None:
            self.needs_wanted.emit()

    def _take_needs_from(self, note: str) -> None:
        """Add a note's resources, and leave the cursor in the first one's places, which nobody has given."""
        count = len(self._session.document.instance.resources)
        self._apply(tr("Change the shared resources"), partial(resource_edits.with_needs_from, note=note))
        if count < len(self._session.document.instance.resources):
            self.resources.go_to(GridCell(count, self.resources.cells.parts.index(MachineColumn.CAPACITY)))
            self.help.setText(tr("Each new resource has 1 place. Type how many jobs can have it at once."))

    def _offer_notes(self) -> None:
        menu = widgets.passing_menu(self)
        for note in resource_edits.notes_that_group(self._session.document.instance):
            widgets.add_to_menu(menu, note, partial(self._take_needs_from, note))
        if menu.isEmpty():
            menu.addAction(tr("Each column has too many different texts.")).setEnabled(False)
        menu.popup(self.from_a_note.mapToGlobal(self.from_a_note.rect().bottomLeft()))
