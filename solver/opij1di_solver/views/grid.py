"""A schedule as a grid of rooms and slots, for whatever shows or prints it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.values import Ints
from opij1di_solver.views.axis import SlotAxis

FREE, CLOSED = -1, -2


class Rooms:
    """A room is a machine, or one of its copies: "ECG 2". A machine's rooms are numbered in a run."""

    def __init__(self, instance: Instance) -> None:
        copies = instance.day.copies
        self.machines: Ints = np.repeat(np.arange(len(copies)), copies)
        self.first: Ints = np.cumsum(copies) - copies
        self.names = tuple(
            name if count == 1 else f"{name} {copy + 1}"
            for name, count in zip(instance.machine_names, copies, strict=True)
            for copy in range(count)
        )
        self._copies = copies

    def of(self, schedule: Schedule) -> Ints:
        """The room of each operation."""
        if schedule.copies is None:
            return np.broadcast_to(self.first, schedule.slots.shape)
        rooms: Ints = self.first + schedule.copies.clip(1, self._copies) - 1
        return rooms


class Line(NamedTuple):
    """One slot, or a folded run of empty ones, and the job in each room, or FREE or CLOSED."""

    first: int
    last: int
    jobs: list[int]
    break_before: str


def lines(instance: Instance, schedule: Schedule, only: Sequence[int] | None = None) -> Iterator[Line]:
    """From slot 1 to the last that is used, in all rooms or only in these."""
    rooms, clock = Rooms(instance), instance.clock
    shown = np.arange(len(rooms.names)) if only is None else np.array(only)
    room_of = rooms.of(schedule)
    jobs, machines = np.nonzero((schedule.slots > 0) & np.isin(room_of, shown))
    slots = schedule.slots[jobs, machines]
    axis = SlotAxis.around(slots)
    grid = np.full((len(axis), len(shown)), FREE)
    for place, room in enumerate(shown.tolist()):
        closed = [
            column
            for slot in instance.day.closed[rooms.machines[room]]
            if axis.slot(column := axis.column(slot))
        ]
        grid[closed, place] = CLOSED
    grid[axis.columns(slots), np.searchsorted(shown, room_of[jobs, machines])] = jobs
    after_break = set(clock.slots_after_breaks if clock else ())
    for column, row in enumerate(grid.tolist()):
        first, last = axis.span(column)
        yield Line(first, last, row, clock.break_before(first) if clock and first in after_break else "")
