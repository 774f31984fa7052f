"""O | p_ij = 1 | ΣU: as few late jobs as can be (Brucker, Scheduling Algorithms).

Two facts make it a search for one number. If some k jobs can be on time, so can the k with the latest
deadlines, since a later deadline never hurts. And if those k can, so can the k−1 latest.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from opij1di_solver.textbook.window import window_checks


class SearchTrial(NamedTuple):
    """The window test on the `k` latest jobs. `refused` is the job at which it failed, if it did.

    Afterwards it is known that `low` jobs can be on time, and that no more than `high` can.
    """

    k: int
    refused: int | None
    low: int
    high: int

    @property
    def fits(self) -> bool:
        return self.refused is None


def trials(rising_deadlines: Sequence[int], m: int) -> Iterator[SearchTrial]:
    """Yield the trials of a binary search for k, in O(nm log n). Jobs are numbered in the order given.

    The last trial's `low` is the answer: the first n − low jobs are late.
    """
    n = len(rising_deadlines)
    low = 0
    high = n
    while low < high:
        k = (low + high + 1) // 2
        refused = first_refused(rising_deadlines, m, k)
        if refused is None:
            low = k
        else:
            high = k - 1
        yield SearchTrial(k, refused, low, high)


def first_refused(rising_deadlines: Sequence[int], m: int, k: int) -> int | None:
    """Return the job at which the window test fails on the k latest, or None if they can all be on time."""
    first = len(rising_deadlines) - k
    checks = window_checks(rising_deadlines[first:], m)
    return next((job for job, check in enumerate(checks, first) if not check.fits), None)
