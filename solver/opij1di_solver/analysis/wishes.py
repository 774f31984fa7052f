"""Which wishes a plan grants, how that is scored, and who is left waiting."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.compiled.form import CompiledRules
from opij1di_solver.rules.wishes import WISHES


class WishScores:
    """The wishes that a plan may grant or refuse, as numbers.

    Counts of wishes by rank are the digits of one number, with rank 1 first. So one wish of a rank is worth
    more than all the wishes of worse ranks, and the usual order of numbers is the order of the plans.
    """

    def __init__(self, compiled: CompiledRules) -> None:
        self._compiled = compiled
        count = Counter(rank for ranks in compiled.open_wishes.values() for rank in ranks.values())
        self.ranks = sorted(count)
        base = count.total() + 1
        self.worth = {rank: base**digit for digit, rank in enumerate(reversed(self.ranks))}
        self._best_ranks = {
            job: sorted(ranks.values())[: compiled.wishes_left(job)]
            for job, ranks in compiled.open_wishes.items()
        }
        self._ideal_of_job = {job: self.worth_of(ranks) for job, ranks in self._best_ranks.items()}
        self.ideal = sum(self._ideal_of_job.values())
        """The worth of a plan in which every job has its best wishes."""

    def worth_of(self, ranks: Iterable[int]) -> int:
        return sum([self.worth[rank] for rank in ranks])

    def most_up_to(self, rank: int) -> int:
        """Return how many wishes of this rank or a better one the jobs would take."""
        return sum(each <= rank for ranks in self._best_ranks.values() for each in ranks)

    def refusals(self, job: int, granted: list[int]) -> int:
        """Return by how much wishes of these ranks fall short of a job's best."""
        return self._ideal_of_job[job] - self.worth_of(granted)

    def unfairness(self, job: int, granted: list[int]) -> int:
        """Return the square of a job's refusals. One that is left with no visit at all counts far more."""
        refused = len(self._best_ranks[job]) - len(granted)
        return refused**2 + (0 if granted else self.price_of_nothing(job))

    def price_of_nothing(self, job: int) -> int:
        has_other_visits = bool(self._compiled.own_visits[job])
        return 0 if has_other_visits else len(self._compiled.machine_lengths) ** 2


def granted_ranks(timetable: Timetable) -> dict[int, list[int]]:
    """Return the ranks of each job's granted wishes, of those that a plan may refuse."""
    planned = timetable.planned
    return {
        job: [rank for machine, rank in ranks.items() if planned[job, machine]]
        for job, ranks in timetable.instance.compiled.open_wishes.items()
    }


class WishCount(NamedTuple):
    """`granted` counts wishes by rank, from 1. `refused` is how many more the jobs would have taken."""

    granted: list[int]
    refused: int

    @property
    def wanted(self) -> int:
        return sum(self.granted) + self.refused


def count_wishes(timetable: Timetable) -> WishCount | None:
    """Return the count of a plan's wishes, or None if no job has any."""
    instance = timetable.instance
    given = instance.jobs.given(WISHES)
    if not given:
        return None
    granted = [0] * max(max(ranks.values()) for ranks in given.values())
    refused = 0
    for job, ranks in instance.compiled.wishes.items():
        own = [rank for machine, rank in ranks.items() if timetable.planned[job, machine]]
        refused += max(0, instance.compiled.wishes_wanted(job) - len(own))
        for rank in own:
            granted[rank - 1] += 1
    return WishCount(granted, refused)


class WaitingWish(NamedTuple):
    """A wish that is not granted, of a job that would take more than it has."""

    rank: int
    job: int
    machine: int


def waiting_list(timetable: Timetable) -> list[WaitingWish]:
    """Return the wishes that are waiting, best rank first, and then in the order of the jobs."""
    compiled = timetable.instance.compiled
    waiting = []
    for job, granted in granted_ranks(timetable).items():
        if len(granted) < compiled.wishes_left(job):
            ranks = compiled.open_wishes[job]
            waiting += [WaitingWish(ranks[on], job, on) for on in ranks if not timetable.planned[job, on]]
    return sorted(waiting)
