"""The field in which a list's machines are given, as a number or by name."""

from collections.abc import Iterable
from contextlib import suppress

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QLineEdit

from opij1di_solver import InputError, Machine
from opij1di_solver.formats.lists.list_sheets import Machines, MachinesNeededError
from opij1di_solver.formats.lists.machine_names import name_key
from opij1di_solver.model.machines import machine_list, machines_from_text
from opij1di_solver.text.language import tr


def names_in(text: str) -> list[str]:
    """Split typed names. Where there are semicolons, a comma is part of a name: "Smith, J; Jones, K"."""
    separator = ";" if ";" in text else ","
    return [name.strip() for name in text.strip().removesuffix(separator).split(separator)]


def _as_typed(machines: Machines) -> str:
    if machines == machine_list(len(machines)):
        return str(len(machines))
    names = [machine.name for machine in machines]
    if any("," in name for name in names):
        return " ".join(f"{name};" for name in names)
    return ", ".join(names)


class MachinesField(QLineEdit):
    """Until it is typed in or `give`n something, it offers any `usual` machines to a list with none."""

    def __init__(self, usual: Machines) -> None:
        super().__init__()
        self._usual = usual
        self._shown: Machines = ()
        self._is_users_own = False
        self._list_names_them = False
        self.textChanged.connect(self._note_the_user)

    def give(self, machines: Machines) -> None:
        self._is_users_own = True
        self._show(machines)

    def offer(self, list_names_them: bool, count: int | None) -> None:
        """Offer what suits the list. `count` is the number of machines, where the file has one."""
        self._list_names_them = list_names_them
        self.setPlaceholderText(tr("those that the visits name") if list_names_them else "")
        if self._is_users_own:
            return
        if list_names_them:
            self._show(())
        else:
            self._show(machine_list(count) if count else self._usual)

    def machines(self) -> Machines | None:
        """Return the machines, or None to leave them to the list. Raise InputError for a bad entry."""
        text = self.text().strip()
        if not text:
            if self._list_names_them:
                return None
            raise MachinesNeededError(tr("Give the number of machines, or their names."))
        if self._shown and text == _as_typed(self._shown):
            return self._shown
        if isinstance(count := machines_from_text(text), int):
            return machine_list(count)
        known = {machine.name: machine for machine in self._shown}
        return machine_list([known.get(name, name) for name in names_in(text)])

    def given_by_name(self) -> Machines:
        """Return the machines that the user has named. A mere offer, or a number, names none."""
        with suppress(InputError):
            machines = self.machines()
            if self._is_users_own and machines and machines != machine_list(len(machines)):
                return machines
        return ()

    def include(self, names: Iterable[str]) -> None:
        """Add these names to the machines, if those are given by name."""
        if given := self.given_by_name():
            known = {name_key(machine.name) for machine in given}
            new = [Machine(name) for name in dict.fromkeys(names) if name_key(name) not in known]
            self._show((*given, *new))

    def _show(self, machines: Machines) -> None:
        self._shown = machines
        with QSignalBlocker(self):
            self.setText(_as_typed(machines) if machines else "")
        self.setCursorPosition(0)

    def _note_the_user(self) -> None:
        self._is_users_own = True
