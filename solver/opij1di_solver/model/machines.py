"""A machine, and the ways in which a list of them is given."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace

from opij1di_solver import limits, values
from opij1di_solver.rules.after import AFTER
from opij1di_solver.rules.closed import CLOSED
from opij1di_solver.rules.copies import COPIES
from opij1di_solver.rules.lengths import LENGTH
from opij1di_solver.rules.needs import MACHINE_NEEDS
from opij1di_solver.rules.pauses import PAUSES, GivenPause
from opij1di_solver.rules.position import POSITION
from opij1di_solver.rules.rooms import ROOMS, Room
from opij1di_solver.rules.rule import check_rules, declared, rules_of
from opij1di_solver.rules.seats import SEATS
from opij1di_solver.rules.walk import AREA
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.places import machine_place
from opij1di_solver.text.terms import Terms
from opij1di_solver.values import NO_NOTES, Notes

TOGETHER = " + "
"""Stands between its hosts in the name of a joint meeting."""

_PLACES = Terms(
    en="room, classroom, location, place, floor, building, site, campus, wing, block",
    ru="кабинет, аудитория, место, этаж, корпус, здание, площадка",
    de="raum, ort, etage, gebäude",
)
"""The headings of notes that say where a machine is."""


@dataclass(frozen=True, slots=True)
class Machine:
    """A machine: a station, a teacher or a bench.

    A *duration* is a number of slots or, if the instance has a clock, text such as "15 min".

    Args:
        name: Unlike any other machine's.
        info: The user's own notes, text to text.
        copies: How many jobs it takes at once.
        closed: Slots, and periods such as "10:00-10:30", in which it takes none.
        length: The duration of a visit.
        position: "first" or "last", if each job must come here before or after the other machines.
        after: For the name of each machine that comes before this one, the duration that must pass.
        rooms: In place of `copies`, a `Room` or a name for each.
        seats: In place of both, how many jobs its one room takes at once, as at a talk.
        needs: The names of resources or other machines, of which each visit holds one place.
        pauses: For each, `{"length": …, "from": …, "until": …}`: every room is free for that duration,
            somewhere between those moments.
        area: Where it is, such as a building. The instance's `walk` goes by it.

    >>> Machine("Doctor", length="20 min", after={"Blood": "30 min"}, rooms=["East", "West"]).room_count
    2
    """

    name: str
    _: KW_ONLY
    info: Mapping[str, str] = NO_NOTES
    # The table of a machine's rules. They are compiled and written in this order.
    copies: int = declared(COPIES)
    closed: Sequence[int | str] = declared(CLOSED)
    length: int | str = declared(LENGTH)
    position: str | None = declared(POSITION)
    after: Mapping[str, int | str] = declared(AFTER)
    rooms: Sequence[Room] = declared(ROOMS)
    seats: int = declared(SEATS)
    needs: Sequence[str] = declared(MACHINE_NEEDS)
    pauses: Sequence[GivenPause] = declared(PAUSES)
    area: str | None = declared(AREA)

    def __post_init__(self) -> None:
        values.name(self.name)
        object.__setattr__(self, "info", Notes.of(self.info))
        check_rules(self)
        if self.rooms:
            if self.copies not in (1, len(self.rooms)):
                raise InputError(tr("rooms takes the place of copies, so give only one of the two"))
            object.__setattr__(self, "copies", 1)
        if self.seats > 1 and (self.copies > 1 or self.rooms):
            raise InputError(tr("seats are for a machine with one room, so give neither copies nor rooms"))

    @property
    def room_count(self) -> int:
        """How many rooms it has, whichever field says so."""
        return len(self.rooms) or self.copies


MACHINE_RULES = rules_of(Machine)


def default_machine_name(position: int) -> str:
    return f"M{position + 1}"


def checked_machine_count(value: object) -> int:
    return values.whole_number(value, tr("the number of machines"), 1, limits.MAX_MACHINES)


def machines_from_text(text: str) -> int | list[str]:
    """Read machines as people give them: "3", or "Blood, ECG, X-ray"."""
    if re.fullmatch(r"\s*[-+]?\d{1,30}\s*", text):
        return int(text)
    return [name.strip() for name in text.split(",")]


def joint_meeting(name: str, hosts: Sequence[Machine]) -> Machine:
    """Return a machine that needs all these at once. It has the length and the place of the first."""
    return held_at(Machine(name, needs=[host.name for host in hosts], length=hosts[0].length), hosts[0])


def held_at(meeting: Machine, host: Machine) -> Machine:
    """Give a joint meeting its host's area and notes of place, unless it has another place."""
    place = {key: text for key, text in host.info.items() if key in _PLACES}
    own_place = {key: text for key, text in meeting.info.items() if key in _PLACES}
    if meeting.area not in (None, host.area) or not own_place.items() <= place.items():
        return meeting
    return replace(meeting, area=host.area, info={**place, **meeting.info})


def machine_list(given: object) -> tuple[Machine, ...]:
    """Return the machines that a count, or a list of names and machines, stands for."""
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
