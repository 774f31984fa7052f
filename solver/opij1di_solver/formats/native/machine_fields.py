"""A machine's rules, as the instance file and the workbook's Settings sheet hold them."""

from typing import Any, NamedTuple

from opij1di_solver.formats.fields import COUNT, PERIODS, Kind
from opij1di_solver.model.machines import Machine, default_machine_name

_WITH_NO_RULES = Machine(default_machine_name(0))


class MachineField(NamedTuple):
    """`name` is the attribute of `Machine`, and the key in the instance file. `heading` is the setting."""

    name: str
    heading: str
    kind: Kind

    def value(self, machine: Machine) -> Any:
        """None where it is the default, which is not written."""
        value = getattr(machine, self.name)
        return None if value == getattr(_WITH_NO_RULES, self.name) else value


MACHINE_FIELDS = (
    MachineField("copies", "Copies", COUNT),
    MachineField("closed", "Closed", PERIODS),
)
