"""A machine, and the ways in which a list of them is given."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

from opij1di_solver import limits
from opij1di_solver.model import values
from opij1di_solver.model.rules import periods
from opij1di_solver.model.values import NO_NOTES, Notes
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted


@dataclass(frozen=True, slots=True)
class Machine:
    """`copies` is how many jobs it takes at once. `closed` is slots, and ranges such as 10:00-10:30."""

    name: str
    _: KW_ONLY
    info: Mapping[str, str] = NO_NOTES
    copies: int = 1
    closed: Sequence[int | str] = ()

    def __post_init__(self) -> None:
        values.name(self.name)
        object.__setattr__(self, "copies", values.whole_number(self.copies, "copies", 1, limits.MAX_COPIES))
        object.__setattr__(self, "closed", periods(self.closed, "closed"))
        object.__setattr__(self, "info", Notes.of(self.info))


def default_machine_name(position: int) -> str:
    return f"M{position + 1}"


def machine_place(position: int, name: object = None) -> str:
    """How a message points at the machine in this position, counted from 0."""
    if isinstance(name, str):
        return tr("machine {n} ({name})", n=position + 1, name=quoted(name))
    return tr("machine {n}", n=position + 1)


def checked_machine_count(value: object) -> int:
    return values.whole_number(value, tr("the number of machines"), 1, limits.MAX_MACHINES)


def machines_from_text(text: str) -> int | list[str]:
    """As people give machines: "3", or "Blood, ECG, X-ray"."""
    if re.fullmatch(r"\s*[-+]?\d{1,30}\s*", text):
        return int(text)
    return [name.strip() for name in text.split(",")]


def machine_list(given: object) -> tuple[Machine, ...]:
    """From a count, or from a list of names and machines."""
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        return tuple(Machine(default_machine_name(k)) for k in range(checked_machine_count(given)))
    given = list(given)
    checked_machine_count(len(given))
    machines = []
    for position, machine in enumerate(given):
        with located(machine_place(position)):
            machines.append(machine if isinstance(machine, Machine) else Machine(machine))
    values.check_unique(tuple(machine.name for machine in machines), "machines")
    return tuple(machines)
