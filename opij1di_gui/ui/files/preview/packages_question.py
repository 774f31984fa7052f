"""Asking what a column of packages stands for, and taking the answer into the list's layout."""

from PySide6.QtWidgets import QWidget

from opij1di_gui.ui.files.preview.column_roles import values_of
from opij1di_gui.ui.files.preview.machines_field import MachinesField
from opij1di_gui.ui.files.preview.packages_dialog import PackagesDialog
from opij1di_gui.ui.kit import dialogs
from opij1di_solver.formats.lists.layout import Layout
from opij1di_solver.formats.sheets.sheet import Sheet


class PackagesQuestion:
    """Machines that were typed in for one column are offered again for the next, though none was ticked."""

    def __init__(self, parent: QWidget, machines: MachinesField) -> None:
        self._parent = parent
        self._field = machines
        self._typed_in: list[str] = []

    def ask(self, sheet: Sheet, layout: Layout, column: int) -> Layout:
        """After Cancel, the layout is as it was."""
        given = [machine.name for machine in self._field.given_by_name()]
        in_use = [name for each in layout.packages.values() for names in each.values() for name in names]
        answers = {value: tuple(names) for value, names in layout.packages.get(column, {}).items()}
        values = values_of(sheet, layout, column)
        machines = [*given, *self._typed_in, *in_use]
        dialog = PackagesDialog(self._parent, layout.heading(sheet, column), values, machines, answers)
        if not dialogs.run(dialog):
            return layout
        self._typed_in = dialog.machines
        self._field.include(name for names in dialog.answers.values() for name in names)
        return layout.with_packages(column, dialog.answers)
