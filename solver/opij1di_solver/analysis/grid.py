"""A timetable as a grid of slots and hosts, for whatever prints one."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.analysis.holdings import Hold, Holdings, Spell, runs_of
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.text.language import tr
from opij1di_solver.values import Ints

FREE = -1
CLOSED = -2
PAUSE = -3

Cell = int | tuple[Hold, ...]
"""FREE, CLOSED or PAUSE; the job that is alone in a room for its visit there; or else all the holds."""


class GridLine(NamedTuple):
    """One slot, or a run in which nothing changes, and a cell for each host."""

    first: int
    last: int
    cells: list[Cell]
    break_before: str

    @property
    def has_a_visit(self) -> bool:
        return any(map(jobs_in, self.cells))

    @property
    def is_blank(self) -> bool:
        """Is there neither a visit nor a pause?"""
        return not self.has_a_visit and PAUSE not in self.cells

    @property
    def is_fold(self) -> bool:
        return self.first < self.last and self.is_blank


def jobs_in(cell: Cell) -> list[int]:
    if isinstance(cell, tuple):
        return [job for hold in cell for job in hold.jobs]
    return [cell] if cell > FREE else []


def word_for(cell: Cell) -> str:
    """Return what a closure or a pause is called in a cell, and "" for anything else."""
    if cell == CLOSED:
        return tr("closed")
    return tr("pause") if cell == PAUSE else ""


def lines(holdings: Holdings, only: Sequence[int] | None = None) -> Iterator[GridLine]:
    """Yield the grid's lines from slot 1 to the last that is used, for all hosts or `only` these, rising.

    Each slot has a line, but for long empty runs. Where visits have lengths, a line begins only where a
    visit, a pause or a closure begins or ends, and after a break, so their number does not grow with the
    lengths. A closure that begins while such a plan lasts is there to its end.
    """
    return _Grid(holdings, range(len(holdings.names)) if only is None else only).lines()


def line_count(timetable: Timetable) -> int:
    """Return the number of `lines`, for all hosts, that begin before the plan ends. None is made."""
    holdings = Holdings(timetable)
    grid = _Grid(holdings, range(len(holdings.names)))
    if not timetable.has_lengths:
        return len(grid.axis())
    return int(np.count_nonzero(grid.edges() <= last_slot(holdings)))


def last_slot(holdings: Holdings) -> int:
    """Return the last slot of any visit or pause."""
    ends = [run[-1] for runs in holdings.pauses.values() for run in runs]
    return max([int(holdings.timetable.finishes.max(initial=0)), *ends])


def closed_runs(holdings: Holdings, host: int) -> list[range]:
    """Return the slots of each of a host's closures that begins before the plan ends."""
    runs = runs_of(holdings.closed(host))
    end = last_slot(holdings) if runs else 0
    return [run for run in runs if run.start <= end]


class _Grid:
    """Some hosts, rising. Most visits stay in the timetable's columns, since there may be millions."""

    def __init__(self, holdings: Holdings, hosts: Sequence[int]) -> None:
        self._holdings = holdings
        self._timetable = holdings.timetable
        self._hosts = hosts
        self._visits = np.flatnonzero(np.isin(self._timetable.room, hosts))
        self._others = [
            (place, run, cell) for place, host in enumerate(hosts) for run, cell in self._beyond_visits(host)
        ]
        self._firsts = self._with_others(self._timetable.first, [run[0] for _, run, _ in self._others])
        self._lasts = self._with_others(self._timetable.last, [run[-1] for _, run, _ in self._others])

    def axis(self) -> SlotAxis:
        return SlotAxis.over(self._firsts, self._lasts) if self._others else SlotAxis.around(self._firsts)

    def edges(self) -> Ints:
        """Return the slots, rising, at which a line begins, and the one after the last line."""
        if not self._timetable.has_lengths:
            axis = self.axis()
            return np.array([axis.span(column)[0] for column in range(len(axis) + 1)])
        closures = [
            edge
            for host in self._hosts
            for run in closed_runs(self._holdings, host)
            for edge in (run.start, run.stop)
        ]
        edges = np.concatenate([[1, *closures], self._firsts, self._lasts + 1])
        after_breaks = np.array(list(self._timetable.instance.scale.breaks()), np.int64)
        return np.union1d(edges, after_breaks[after_breaks < edges.max()])

    def lines(self) -> Iterator[GridLine]:
        edges = self.edges()
        grid = np.full((len(edges) - 1, len(self._hosts)), FREE)

        def lines_within(run: range) -> slice:
            return slice(np.searchsorted(edges, run.start), np.searchsorted(edges, run.stop, "right") - 1)

        for place, host in enumerate(self._hosts):
            for run in closed_runs(self._holdings, host):
                grid[lines_within(run), place] = CLOSED
        self._enter_visits(grid, edges)
        if self._others:
            grid = grid.astype(object)
            for place, run, cell in self._others:
                grid[lines_within(run), place].fill(cell)

        breaks = self._timetable.instance.scale.breaks()
        for (first, stop), cells in zip(pairwise(edges.tolist()), grid, strict=True):
            yield GridLine(first, stop - 1, cells.tolist(), breaks.get(first, ""))

    def _enter_visits(self, grid: Ints, edges: Ints) -> None:
        timetable = self._timetable
        visits = self._visits
        starts = np.searchsorted(edges, timetable.first[visits])
        counts = np.searchsorted(edges, timetable.last[visits] + 1) - starts
        lines_before = np.cumsum(counts) - counts
        held = np.repeat(starts - lines_before, counts) + np.arange(counts.sum())
        places = np.searchsorted(self._hosts, timetable.room[visits])
        grid[held, np.repeat(places, counts)] = np.repeat(timetable.job[visits], counts)

    def _beyond_visits(self, host: int) -> Iterator[tuple[range, Cell]]:
        """Yield a host's pauses, and the spells that are more than one visit to it."""
        yield from ((run, PAUSE) for run in self._holdings.pauses.get(host, ()))
        for spell in self._holdings.spells(host) if host in self._holdings.shared else ():
            if not _is_one_visit_to(host, spell):
                yield range(spell.first, spell.last + 1), spell.holds

    def _with_others(self, column: Ints, others: list[int]) -> Ints:
        return np.concatenate([column[self._visits], np.array(others, np.int64)])


def _is_one_visit_to(host: int, spell: Spell) -> bool:
    return len(spell.holds) == 1 and spell.holds[0].visits[0].room == host
