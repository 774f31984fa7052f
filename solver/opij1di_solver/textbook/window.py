"""The O(nm) window test (Brucker, Scheduling Algorithms): the left shift's answer without its shifts."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from opij1di_solver.model.jobs import checked_deadline
from opij1di_solver.model.machines import checked_machine_count


class WindowCheck(NamedTuple):
    """The test of one job: `loads` is h over its window, after `accepted` jobs."""

    m: int
    accepted: int
    deadline: int
    loads: tuple[int, ...]

    @property
    def work(self) -> int:
        """W: the operations in the window."""
        return sum(self.loads)

    @property
    def not_full(self) -> int:
        """x: the window slots that can take one more."""
        return sum(load < self.m for load in self.loads)

    @property
    def room_before(self) -> int:
        """The free machine slots before the window. Negative if the window begins before slot 1."""
        return self.m * (self.deadline - self.m) - (self.accepted * self.m - self.work)

    @property
    def fits(self) -> bool:
        return self.room_before + self.not_full >= self.m

    @property
    def sign(self) -> str:
        """How the places that the job could take compare with m."""
        return "≥" if self.fits else "<"


def window_checks(rising_deadlines: Iterable[int], m: int) -> Iterator[WindowCheck]:
    """Test job after job, and end with the first that does not fit. Keeps only m loads."""
    loads, window_end = (0,) * m, 0
    for accepted, deadline in enumerate(rising_deadlines):
        slide = min(m, deadline - window_end)
        check = WindowCheck(m, accepted, deadline, loads[slide:] + (0,) * slide)
        yield check
        if not check.fits:
            return
        loads, window_end = tuple(min(m, load + 1) for load in check.loads), deadline


def window_test(deadlines: Iterable[int], m: int) -> bool:
    """Return whether jobs with these deadlines can all be on time, by looking at m slots for each job.

    Each job takes one slot on each of `m` machines, in any order. The jobs are tested by rising deadline,
    each on the loads of the m slots that end at its deadline (Brucker, Scheduling Algorithms). After
    sorting, the test takes O(nm) for n jobs. It agrees with `demand_test`.

    `deadlines` are slots from 0 to 10⁹, in any order, and `m` is from 1 to 1,000. Any other value, None
    included, raises `InputError`.

    >>> window_test([3, 3, 3, 6], m=3)
    True
    >>> window_test([3, 3, 3, 4], m=3)
    False
    """
    rising = sorted(map(checked_deadline, deadlines))
    return all(check.fits for check in window_checks(rising, checked_machine_count(m)))
