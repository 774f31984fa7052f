"""A machine's rooms, and the closed times of both. Identical `copies` are rooms that are named 1, 2, …"""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from opij1di_solver import Machine
from opij1di_solver.model.day import slots_in
from opij1di_solver.model.machines import Room
from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.model.time.values import Span
from opij1di_solver.model.values import consecutive_runs


def numbers(count: int) -> list[str]:
    """The names of rooms that were given none."""
    return [str(copy) for copy in range(1, count + 1)]


def rooms_of(machine: Machine) -> list[Room]:
    return list(machine.rooms) or [Room(name) for name in numbers(machine.copies)]


def with_rooms(machine: Machine, rooms: Sequence[Room]) -> Machine:
    """The reverse of `rooms_of`: rooms that nothing but a number tells apart are `copies`."""
    if list(rooms) == [Room(name) for name in numbers(len(rooms))]:
        return replace(machine, copies=len(rooms), rooms=())
    return replace(machine, copies=1, rooms=rooms)


def next_room_name(names: Sequence[str]) -> str:
    """Room 2 is followed by Room 3, and a name with no number by the number of the new room."""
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
    """With one room closed in these slots too or, with no `copy`, all of it."""
    if copy is None or machine.room_count == 1:
        return replace(machine, closed=with_slots(machine.closed, slots, scale))
    rooms = rooms_of(machine)
    room = rooms[copy - 1]
    rooms[copy - 1] = replace(room, closed=with_slots(room.closed, slots, scale))
    return with_rooms(machine, rooms)


def opened_in(machine: Machine, slots: Collection[int], copy: int | None, scale: TimeScale) -> Machine:
    """With one room open in these slots. With no `copy`, whatever closes all the rooms is lifted.

    A room that was closed by itself reopens with the machine's breaks still in place.
    """
    rooms = rooms_of(machine)
    if copy is not None and not slots_in(rooms[copy - 1].closed, scale).isdisjoint(slots):
        room = rooms[copy - 1]
        rooms[copy - 1] = replace(room, closed=without_slots(room.closed, slots, scale))
        return with_rooms(machine, rooms)
    if copy is None:
        shared = frozenset(slots).intersection(*(slots_in(room.closed, scale) for room in rooms))
        rooms = [replace(room, closed=without_slots(room.closed, shared, scale)) for room in rooms]
    else:
        # Where the whole machine was closed, its other rooms stay so.
        inherited = slots_in(machine.closed, scale).intersection(slots)
        rooms = [replace(room, closed=with_slots(room.closed, inherited, scale)) for room in rooms]
        room = rooms[copy - 1]
        rooms[copy - 1] = replace(room, closed=without_slots(room.closed, slots, scale))
    return with_rooms(replace(machine, closed=without_slots(machine.closed, slots, scale)), rooms)


def periods_of(slots: Collection[int], scale: TimeScale) -> list[Span]:
    periods: list[Span] = []
    for run in consecutive_runs(np.array(sorted(slots), np.int64)):
        periods += scale.stored_periods(int(run[0]), int(run[-1]))
    return periods


def with_slots(periods: Sequence[Span], slots: Collection[int], scale: TimeScale) -> list[Span]:
    return _covering(periods, slots_in(periods, scale).union(slots), scale)


def without_slots(periods: Sequence[Span], slots: Collection[int], scale: TimeScale) -> list[Span]:
    return _covering(periods, slots_in(periods, scale).difference(slots), scale)


def _covering(old: Sequence[Span], slots: frozenset[int], scale: TimeScale) -> list[Span]:
    """Periods for exactly these slots. The old ones that are left whole stay as they were typed."""
    kept = [period for period in old if slots_in([period], scale) <= slots]
    return kept + periods_of(slots - slots_in(kept, scale), scale)
