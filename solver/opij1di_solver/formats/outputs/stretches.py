"""A timetable of long visits as a grid, with a line for each stretch of slots in which nothing changes."""

from collections.abc import Iterator

import numpy as np

from opij1di_solver.model.values import Ints, consecutive_runs
from opij1di_solver.views import grid
from opij1di_solver.views.timetable import Timetable


def closed_runs(timetable: Timetable, room: int) -> list[tuple[int, int]]:
    """The first slot and the last of each closure that begins before the plan ends."""
    end = timetable.finishes.max(initial=0)
    runs = consecutive_runs(np.array(sorted(timetable.rooms.closed(room)), np.int64))
    return [(int(run[0]), int(run[-1])) for run in runs if run[0] <= end]


def edges(timetable: Timetable) -> Ints:
    """The first slot of each stretch, and then the slot after the plan's last."""
    slots = [1, *timetable.instance.scale.breaks()]
    for room in range(len(timetable.rooms.names)):
        for first, last in closed_runs(timetable, room):
            slots += [first, last + 1]
    found: Ints = np.unique(np.concatenate([slots, timetable.first, timetable.last + 1]))
    end = int(timetable.finishes.max(initial=0))
    return found[found <= end + 1]


def lines(timetable: Timetable) -> Iterator[grid.Line]:
    """As `grid.lines`, but their number does not grow with the lengths."""
    starts = edges(timetable)
    table = np.full((len(starts) - 1, len(timetable.rooms.names)), grid.FREE)
    for room, visits in enumerate(timetable.by_room()):
        taken = [(first, last, grid.CLOSED) for first, last in closed_runs(timetable, room)]
        taken += [(visit.first, visit.last, visit.job) for visit in visits]
        for first, last, job in taken:
            top, bottom = np.searchsorted(starts, [first, last + 1])
            table[top:bottom, room] = job
    breaks = timetable.instance.scale.breaks()
    for first, following, jobs in zip(starts[:-1].tolist(), starts[1:].tolist(), table.tolist(), strict=True):
        yield grid.Line(first, following - 1, jobs, breaks.get(first, ""))
