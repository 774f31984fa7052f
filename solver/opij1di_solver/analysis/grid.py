"""A timetable as a grid of slots and rooms, for whatever prints one."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.values import Ints, consecutive_runs

FREE = -1
CLOSED = -2


class GridLine(NamedTuple):
    """One slot, or a run in which nothing changes, and the job in each room, or FREE or CLOSED."""

    first: int
    last: int
    jobs: list[int]
    break_before: str

    @property
    def is_fold(self) -> bool:
        """Is this line a run of slots with nobody in any room?"""
        return self.first < self.last and max(self.jobs) <= FREE


def lines(timetable: Timetable, only: Sequence[int] | None = None) -> Iterator[GridLine]:
    """Yield the grid's lines from slot 1 to the last that is used, for all rooms or `only` these, rising.

    Each slot has a line, but for long empty runs. Where visits have lengths, a line begins only where a
    visit or a closure begins or ends, and after a break, so their number does not grow with the lengths. A
    closure that begins while such a plan lasts is there to its end.
    """
    rooms = np.arange(len(timetable.rooms.names)) if only is None else np.array(only)
    visits = np.flatnonzero(np.isin(timetable.room, rooms))
    if timetable.has_lengths:
        edges = _edges_of_long_visits(timetable, rooms, visits)
    else:
        axis = SlotAxis.around(timetable.first[visits])
        edges = np.array([axis.span(column)[0] for column in range(len(axis) + 1)])
    return _lines(timetable, rooms, visits, edges)


def line_count(timetable: Timetable) -> int:
    """Return the number of `lines`, for all rooms, that begin before the plan ends. None is made."""
    if not timetable.has_lengths:
        return len(SlotAxis.around(timetable.first))
    edges = _edges_of_long_visits(timetable, np.arange(len(timetable.rooms.names)), slice(None))
    return int(np.count_nonzero(edges <= timetable.finishes.max(initial=0)))


def closed_runs(timetable: Timetable, room: int) -> list[range]:
    """Return the slots of each of a room's closures that begins before the plan ends."""
    makespan = timetable.finishes.max(initial=0)
    runs = consecutive_runs(np.array(sorted(timetable.rooms.closed(room)), np.int64))
    return [range(run[0], run[-1] + 1) for run in runs if run[0] <= makespan]


def _edges_of_long_visits(timetable: Timetable, rooms: Ints, visits: Ints | slice) -> Ints:
    """Return the slots, rising, before which something changes in these rooms."""
    closures = [
        edge
        for room in rooms.tolist()
        for run in closed_runs(timetable, room)
        for edge in (run.start, run.stop)
    ]
    edges = np.concatenate([[1, *closures], timetable.first[visits], timetable.last[visits] + 1])
    after_breaks = np.array(list(timetable.instance.scale.breaks()), np.int64)
    return np.union1d(edges, after_breaks[after_breaks < edges.max()])


def _lines(timetable: Timetable, rooms: Ints, visits: Ints, edges: Ints) -> Iterator[GridLine]:
    """Yield a line from each of the rising `edges` to the next. Every visit begins and ends at an edge."""
    grid = np.full((len(edges) - 1, len(rooms)), FREE)
    for place, room in enumerate(rooms.tolist()):
        for run in closed_runs(timetable, room):
            # Only lines that are closed all through.
            start = np.searchsorted(edges, run.start)
            stop = np.searchsorted(edges, run.stop, "right") - 1
            grid[start:stop, place] = CLOSED

    starts = np.searchsorted(edges, timetable.first[visits])
    counts = np.searchsorted(edges, timetable.last[visits] + 1) - starts
    lines_before = np.cumsum(counts) - counts
    held = np.repeat(starts - lines_before, counts) + np.arange(counts.sum())
    places = np.searchsorted(rooms, timetable.room[visits])
    grid[held, np.repeat(places, counts)] = np.repeat(timetable.job[visits], counts)

    breaks = timetable.instance.scale.breaks()
    for (first, stop), jobs in zip(pairwise(edges.tolist()), grid, strict=True):
        yield GridLine(first, stop - 1, jobs.tolist(), breaks.get(first, ""))
