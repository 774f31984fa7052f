"""A machine's rooms, and the closed times of both. Identical `copies` are rooms that are named 1, 2, …"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from opij1di_solver.model.machines import Machine
from opij1di_solver.rules.closed import CLOSED
from opij1di_solver.rules.rooms import Room
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.spans import slots_in, with_slots, without_slots


def numbers(count: int) -> list[str]:
    """Return the names of rooms that were given none."""
    return [str(copy) for copy in range(1, count + 1)]


def rooms_of(machine: Machine) -> list[Room]:
    return list(machine.rooms) or [Room(name) for name in numbers(machine.copies)]


def with_rooms(machine: Machine, rooms: Sequence[Room]) -> Machine:
    """Return the machine with these rooms. Those that differ only by their numbers become `copies`."""
    if list(rooms) == [Room(name) for name in numbers(len(rooms))]:
        return replace(machine, copies=len(rooms), rooms=())
    return replace(machine, copies=1, rooms=rooms)


def next_room_name(names: Sequence[str]) -> str:
    """Return a name for one more room: Room 3 after Room 2, or else the new room's number."""
    stem = names[-1].rstrip("0123456789")
    digits = names[-1][len(stem) :]
    if digits and len(digits) < 10:
        count = int(digits) + 1
    else:
        stem = ""
        count = len(names) + 1
    while f"{stem}{count}" in names:
        count += 1
    return f"{stem}{count}"


def with_one_more_room(machine: Machine) -> Machine:
    rooms = rooms_of(machine)
    return with_rooms(machine, [*rooms, Room(next_room_name([room.name for room in rooms]))])


def closed_in(machine: Machine, slots: Collection[int], copy: int | None, scale: TimeScale) -> Machine:
    """Return the machine with one room closed in these slots too or, with no `copy`, all of them."""
    if copy is None or machine.room_count == 1:
        return replace(machine, closed=with_slots(CLOSED.of(machine), slots, scale))
    rooms = rooms_of(machine)
    room = rooms[copy - 1]
    rooms[copy - 1] = replace(room, closed=with_slots(CLOSED.of(room), slots, scale))
    return with_rooms(machine, rooms)


def opened_in(machine: Machine, slots: Collection[int], copy: int | None, scale: TimeScale) -> Machine:
    """Return the machine with one room open in these slots. With no `copy`, lift what closes them all.

    A room that was closed by itself reopens with the machine's breaks still in place.
    """
    rooms = rooms_of(machine)
    if copy is not None and not slots_in(CLOSED.of(rooms[copy - 1]), scale).isdisjoint(slots):
        room = rooms[copy - 1]
        rooms[copy - 1] = replace(room, closed=without_slots(CLOSED.of(room), slots, scale))
        return with_rooms(machine, rooms)
    if copy is None:
        shared = frozenset(slots).intersection(*(slots_in(CLOSED.of(room), scale) for room in rooms))
        rooms = [replace(room, closed=without_slots(CLOSED.of(room), shared, scale)) for room in rooms]
    else:
        # Where the whole machine was closed, its other rooms stay so.
        inherited = slots_in(CLOSED.of(machine), scale).intersection(slots)
        rooms = [replace(room, closed=with_slots(CLOSED.of(room), inherited, scale)) for room in rooms]
        room = rooms[copy - 1]
        rooms[copy - 1] = replace(room, closed=without_slots(CLOSED.of(room), slots, scale))
    return with_rooms(replace(machine, closed=without_slots(CLOSED.of(machine), slots, scale)), rooms)
