"""A timetable as a grid of slots and rooms, for whatever prints one."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from opij1di_solver.views.axis import SlotAxis
from opij1di_solver.views.timetable import Timetable

FREE = -1
CLOSED = -2


class Line(NamedTuple):
    """One slot, or a folded run of empty ones, and the job in each room, or FREE or CLOSED."""

    first: int
    last: int
    jobs: list[int]
    break_before: str


def lines(timetable: Timetable, only: Sequence[int] | None = None) -> Iterator[Line]:
    """From slot 1 to the last that is used, in all rooms or only in these, which must be rising."""
    instance = timetable.instance
    rooms = np.arange(len(timetable.rooms.names)) if only is None else np.array(only)
    visits, slots = timetable.held_slots()
    is_shown = np.isin(timetable.room[visits], rooms)
    shown = visits[is_shown]
    slots = slots[is_shown]
    axis = SlotAxis.around(slots)

    grid = np.full((len(axis), len(rooms)), FREE)
    for place, room in enumerate(rooms.tolist()):
        closed = timetable.rooms.closed(room)
        grid[axis.unfolded_columns(closed), place] = CLOSED
    grid[axis.columns(slots), np.searchsorted(rooms, timetable.room[shown])] = timetable.job[shown]

    breaks = instance.scale.breaks()
    for column, jobs in enumerate(grid.tolist()):
        first, last = axis.span(column)
        yield Line(first, last, jobs, breaks.get(first, ""))
