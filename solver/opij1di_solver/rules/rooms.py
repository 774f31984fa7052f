"""A machine's `rooms`: its copies, each with a name, and perhaps with closures and notes of its own."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np

from opij1di_solver import limits, values
from opij1di_solver.compiled import obstacles
from opij1di_solver.compiled.builder import Builder
from opij1di_solver.rules.audit import Audit, Barred
from opij1di_solver.rules.closed import CLOSED, IS_CLOSED, counted_closures
from opij1di_solver.rules.kinds import Kind, TimeMap
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.time.spans import slots_in
from opij1di_solver.values import ANY_COPY, NO_NOTES, Notes

_ROOM_FIELDS = ("name", "closed", "info")


@dataclass(frozen=True, slots=True)
class Room:
    """One of a machine's rooms, with a `name` that its others do not have.

    `closed` is as a machine's, and holds for this room alone. `info` has the user's own notes.

    >>> Room("East", closed=["12:00-13:00"], info={"Floor": "2"}).closed
    ('12:00-13:00',)
    """

    name: str
    _: KW_ONLY
    closed: Sequence[int | str] = ()
    info: Mapping[str, str] = NO_NOTES

    def __post_init__(self) -> None:
        values.name(self.name)
        object.__setattr__(self, "closed", CLOSED.checked(self.closed))
        object.__setattr__(self, "info", Notes.of(self.info))


Rooms = tuple[Room, ...]


class _RoomsKind(Kind[Rooms]):
    """Each room may be given as a Room, as a name, or as the fields of one."""

    is_compound = True

    def checked(self, value: object, what: str) -> Rooms:
        items = values.items(value, what)
        values.whole_number(len(items), tr("the number of rooms"), 0, limits.MAX_COPIES)
        rooms = []
        for position, each in enumerate(items, 1):
            with located(tr("room {n}", n=position)):
                rooms.append(each if isinstance(each, Room) else _room(each))
        values.check_unique(tuple(room.name for room in rooms), "rooms")
        return tuple(rooms)

    def to_json(self, value: Rooms) -> Any:
        return [{key: getattr(room, key) for key in _ROOM_FIELDS if getattr(room, key)} for room in value]

    def map_times(self, value: Rooms, change: TimeMap, part: str = "") -> Any:
        return [
            replace(room, closed=CLOSED.kind.map_times(CLOSED.of(room), change, room.name)) for room in value
        ]


def _room(given: object) -> Room:
    fields = values.fields_of(given if isinstance(given, Mapping) else {"name": given}, _ROOM_FIELDS)
    if "name" not in fields:
        raise InputError(tr("a room needs a name"))
    return Room(**fields)


def _compile(machine: int, rooms: Rooms, builder: Builder) -> None:
    builder.form.copies[machine] = len(rooms)
    closures = [builder.slots_in(CLOSED.of(room)) for room in rooms]
    if len(set(closures)) == 1:  # Rooms that close together are still alike.
        builder.bar_machine(machine, IS_CLOSED, closures[0])
    else:
        builder.form.closed_rooms[machine] = closures


def _barred_visits(given: Mapping[int, Rooms], audit: Audit) -> Iterator[Barred]:
    for machine, rooms in given.items():
        closures = [slots_in(CLOSED.of(room), audit.scale) for room in rooms]
        obstacle = IS_CLOSED if len(set(closures)) == 1 else obstacles.ROOM_CLOSED
        is_closed = np.array([audit.holding(closed, np.s_[:, machine]) for closed in closures])
        for job in np.flatnonzero(is_closed.any(axis=0)).tolist():
            copy = int(audit.copies[job, machine])
            # A visit that names none of the rooms could be in any.
            if is_closed[copy - 1, job] if ANY_COPY < copy <= len(rooms) else is_closed[:, job].all():
                yield Barred(job, machine, obstacle)


ROOMS = Rule[Rooms](
    name="rooms",
    kind=_RoomsKind(),
    default=(),
    heading="Room",
    since=2,
    counted=counted_closures,
    compile=_compile,
    find_barred=_barred_visits,
)
