"""The box in which a list gets its side tables: of machines, of their free times, or of packages."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox

from opij1di_gui.app.kit import dialogs
from opij1di_gui.app.kit.progress import wait_for
from opij1di_gui.app.workers.remote import CancelledError
from opij1di_solver import InputError
from opij1di_solver.formats.lists.list_sheets import Machines
from opij1di_solver.formats.lists.profile import ROWS_SAMPLED
from opij1di_solver.formats.lists.side_tables.packages import packages_in
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.reading import Answer, Doubt
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.formats.source import Source
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.formats.typed.machine_table import read_machines, tells_of_machines
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import in_a_row, quoted, sentence

_FROM_A_FILE = "file"
_NONE = "none"


class TableBox(QComboBox):
    """Each choice adds a table, and the box then shows those in use. `notes` are on the last reading."""

    changed = Signal()

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder = folder
        self._sheets: list[Sheet] = []
        self._likely: list[str] = []
        self._in_use: list[str] = []
        self._new: list[Sheet] = []
        self.of_machines: list[Sheet] = []
        self.notes: list[str] = []
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setToolTip(tr("A table of machines, of packages, or of hosts' free times"))
        self.activated.connect(self._choose, Qt.ConnectionType.QueuedConnection)

    def offer(self, sheets: list[Sheet]) -> None:
        """Offer these other sheets of the list's workbook, and any file."""
        self._sheets = sheets
        tops = (replace(sheet, rows=sheet.rows[:ROWS_SAMPLED]) for sheet in sheets if sheet.rows)
        self._likely = [top.name for top in tops if tells_of_machines(top)]
        self.clear()
        for position, sheet in enumerate(sheets):
            self.addItem(sentence(sheet.place), position)
        self.addItem(tr("From a file…"), _FROM_A_FILE)
        self.addItem(tr("No tables"), _NONE)
        self._show()

    def doubts(self, layout: ListLayout) -> list[Doubt]:
        """Return a question on each sheet that seems to tell of machines, for as long as no table does."""
        text = tr("The sheet {name} seems to describe the machines. To use it, choose it under Tables.")
        questions = [text.format(name=quoted(name)) for name in self._likely if not self.of_machines]
        left_out = Answer(words=tr("Do without it"))
        return [Doubt(question, kept=left_out) for question in questions if question not in layout.settled]

    def with_packages(self, sheet: Sheet, layout: ListLayout) -> ListLayout:
        """Return the layout with the packages of the tables just chosen. The others tell of machines."""
        others = []
        for table in self._new:
            if found := packages_in(table, sheet, layout):
                layout = layout.with_packages(found.column, found.packages)
            elif table not in self.of_machines:
                others.append(table)
        self.of_machines += [each for each in others if len(self._new) == 1 or tells_of_machines(each)]
        self._new = []
        return layout

    def machines(self, options: TimeOptions) -> Machines:
        """Return the machines of the tables. Raise InputError for a bad one."""
        self.notes = []
        with located(in_a_row(self._in_use)):
            return read_machines(self.of_machines, options, self.notes)

    def _show(self) -> None:
        self.setPlaceholderText(in_a_row(self._in_use) or tr("staff, machines, packages or free times"))
        self.setCurrentIndex(-1)

    def _choose(self, index: int) -> None:
        choice = self.itemData(index)
        if choice == _NONE:
            self._in_use, self.of_machines, self.notes = [], [], []
            self.changed.emit()
        elif choice == _FROM_A_FILE:
            self._open_a_file()
        else:
            self._add([self._sheets[choice]], self._sheets[choice].name)
        self._show()

    def _add(self, sheets: list[Sheet], name: str) -> None:
        self._new = sheets
        self._in_use = list(dict.fromkeys([*self._in_use, name]))
        self.changed.emit()

    def _open_a_file(self) -> None:
        path = dialogs.choose_to_open(self, self._folder, tr("Choose the table"))
        if path is None:
            return
        try:
            source = wait_for(self, lambda _: Source.open(path).as_list())
            if not source.is_job_list:
                raise InputError(tr("{name} is a plan, not a list.", name=path.name))
        except InputError as error:
            dialogs.tell(self, tr("The table was not opened."), str(error))
        except CancelledError:
            return
        else:
            self._add(source.sheets, path.name)
