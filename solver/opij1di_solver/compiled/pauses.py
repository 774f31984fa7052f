"""A pause is a run of free slots that a room must have somewhere within a period."""

from collections.abc import Iterable
from typing import NamedTuple


class Pause(NamedTuple):
    """So many slots in a row, from `first` to `last`, both included."""

    first: int
    last: int
    length: int

    def free_runs(self, visits: Iterable[range]) -> list[range]:
        """Return the runs of the period that these visits leave free, and that could hold the pause."""
        runs = []
        free_from = self.first
        for visit in sorted(visits, key=lambda held: held.start):
            runs.append(range(free_from, min(visit.start, self.last + 1)))
            free_from = max(free_from, visit.stop)
        runs.append(range(free_from, self.last + 1))
        return [run for run in runs if len(run) >= self.length]
