"""A machine, and the ways in which a list of them is given."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from opij1di_solver import limits
from opij1di_solver.model import values
from opij1di_solver.model.rules import NO_DURATIONS, by_machine
from opij1di_solver.model.time.values import (
    Duration,
    Span,
    checked_duration,
    checked_spans,
)
from opij1di_solver.model.values import NO_NOTES, Notes
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import nearest_hint, quoted

POSITIONS = ("first", "last")
ROOM_FIELDS = ("name", "closed", "info")


@dataclass(frozen=True, slots=True)
class Room:
    """One of a machine's rooms, with a name, and perhaps closures and notes of its own."""

    name: str
    _: KW_ONLY
    closed: Sequence[Span] = ()
    info: Mapping[str, str] = NO_NOTES

    def __post_init__(self) -> None:
        values.name(self.name)
        object.__setattr__(self, "closed", checked_spans(self.closed, "closed"))
        object.__setattr__(self, "info", Notes.of(self.info))


@dataclass(frozen=True, slots=True)
class Machine:
    """A station, a teacher or a bench. Its fields are those of a machine in the instance file.

    `copies` is how many jobs it takes at once; `rooms`, in its place, names them. `closed` is slots, and
    ranges such as 10:00-10:30. `length` is how long a visit takes. `position` is "first" or "last", and
    `after` maps the machines that come before this one to the gap that must pass.
    """

    name: str
    _: KW_ONLY
    info: Mapping[str, str] = NO_NOTES
    copies: int = 1
    closed: Sequence[Span] = ()
    length: Duration = 1
    position: str | None = None
    after: Mapping[str, Duration] = NO_DURATIONS
    rooms: Sequence[Room] = ()

    def __post_init__(self) -> None:
        values.name(self.name)
        checked = {
            "copies": values.whole_number(self.copies, "copies", 1, limits.MAX_COPIES),
            "closed": checked_spans(self.closed, "closed"),
            "info": Notes.of(self.info),
            "length": checked_duration(self.length, tr("the length"), least=1),
            "after": by_machine(self.after, "after", least=0),
            "rooms": _rooms(self.rooms),
        }
        for field, value in checked.items():
            object.__setattr__(self, field, value)
        values.check_choice("position", self.position, POSITIONS)
        if self.rooms:
            if self.copies not in (1, len(self.rooms)):
                raise InputError(tr("rooms takes the place of copies, so give only one of the two"))
            object.__setattr__(self, "copies", 1)

    @property
    def room_count(self) -> int:
        """How many jobs it takes at once, whichever field says so."""
        return len(self.rooms) or self.copies


def _rooms(given: object) -> tuple[Room, ...]:
    """Each may be a Room, a name, or the fields of one."""
    items = values.items(given, "rooms")
    values.whole_number(len(items), tr("the number of rooms"), 0, limits.MAX_COPIES)
    rooms = []
    for position, each in enumerate(items, 1):
        with located(tr("room {n}", n=position)):
            rooms.append(each if isinstance(each, Room) else _room(each))
    values.check_unique(tuple(room.name for room in rooms), "rooms")
    return tuple(rooms)


def _room(given: object) -> Room:
    fields: dict[str, Any] = dict(given) if isinstance(given, Mapping) else {"name": given}
    for key in fields:
        if key not in ROOM_FIELDS:
            raise values.unknown_field(key, ROOM_FIELDS)
    if fields.get("name") is None:
        raise InputError(tr("a room needs a name"))
    return Room(**{key: value for key, value in fields.items() if value is not None})


def unknown_machine(name: str, known: Iterable[str]) -> InputError:
    hint = nearest_hint(name, known)
    return InputError(tr("there is no machine {name}; {hint}", name=quoted(name), hint=hint))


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
