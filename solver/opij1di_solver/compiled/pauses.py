"""A pause is a run of free slots that a room must have somewhere within a period."""

from collections.abc import Iterable
from typing import NamedTuple

from opij1di_solver.values import gaps_between


class Pause(NamedTuple):
    """So many slots in a row, from `first` to `last`, both included."""

    first: int
    last: int
    length: int

    def free_runs(self, visits: Iterable[range]) -> list[range]:
        """Return the runs of the period that these visits leave free, and that could hold the pause."""
        taken = ((visit.start, visit.stop) for visit in visits)
        runs = (range(*gap) for gap in gaps_between(taken, self.first, self.last + 1))
        return [run for run in runs if len(run) >= self.length]
