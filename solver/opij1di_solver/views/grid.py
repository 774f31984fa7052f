"""A timetable as a grid of slots and rooms, for whatever prints one."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from opij1di_solver.model.compiled.features import Feature
from opij1di_solver.model.values import Ints, consecutive_runs
from opij1di_solver.views.axis import SlotAxis
from opij1di_solver.views.timetable import Timetable

FREE = -1
CLOSED = -2

_MOST_SLOTS_LISTED = 2_000


class Line(NamedTuple):
    """One slot, or a run in which nothing changes, and the job in each room, or FREE or CLOSED."""

    first: int
    last: int
    jobs: list[int]
    break_before: str

    @property
    def is_fold(self) -> bool:
        """Is it a run of slots with nobody in any room?"""
        return self.first < self.last and max(self.jobs) <= FREE


def lines(timetable: Timetable, only: Sequence[int] | None = None) -> Iterator[Line]:
    """From slot 1 to the last that is used, in all rooms or only in these, which must be rising.

    Each slot has its line, but for long empty runs. Long visits that would take thousands are `stretches`.
    """
    rooms, shown = _chosen(timetable, only)
    if Feature.LENGTH not in timetable.instance.features:
        axis = SlotAxis.around(timetable.first[shown])
    else:
        axis = SlotAxis.over(timetable.first[shown], timetable.last[shown])
        if len(axis) > _MOST_SLOTS_LISTED:
            return stretches(timetable, only)
    edges = np.array([axis.span(column)[0] for column in range(len(axis) + 1)])
    return _lines(timetable, rooms, shown, edges)


def stretches(timetable: Timetable, only: Sequence[int] | None = None) -> Iterator[Line]:
    """As `lines`, with a new one only where a visit or a closure begins or ends, and after a break.

    A closure that begins while the plan lasts is there to its end.
    """
    rooms, shown = _chosen(timetable, only)
    makespan = timetable.last.max(initial=0)
    closures = [
        edge
        for room in rooms.tolist()
        for run in _closed_runs(timetable, room)
        if run.start <= makespan
        for edge in (run.start, run.stop)
    ]
    edges = np.concatenate([[1, *closures], timetable.first[shown], timetable.last[shown] + 1])
    after_breaks = np.array(list(timetable.instance.scale.breaks()), np.int64)
    return _lines(timetable, rooms, shown, np.union1d(edges, after_breaks[after_breaks < edges.max()]))


def _chosen(timetable: Timetable, only: Sequence[int] | None) -> tuple[Ints, Ints]:
    """The rooms, and the visits that are in them."""
    rooms = np.arange(len(timetable.rooms.names)) if only is None else np.array(only)
    return rooms, np.flatnonzero(np.isin(timetable.room, rooms))


def _closed_runs(timetable: Timetable, room: int) -> list[range]:
    slots = np.array(sorted(timetable.rooms.closed(room)), np.int64)
    return [range(run[0], run[-1] + 1) for run in consecutive_runs(slots)]


def _lines(timetable: Timetable, rooms: Ints, visits: Ints, edges: Ints) -> Iterator[Line]:
    """A line from each of the rising `edges` to the next. Every visit begins and ends at one."""
    grid = np.full((len(edges) - 1, len(rooms)), FREE)
    for place, room in enumerate(rooms.tolist()):
        for run in _closed_runs(timetable, room):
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
        yield Line(first, stop - 1, jobs.tolist(), breaks.get(first, ""))
