"""O2 || Cmax: the earliest finish on two machines, with any lengths (Gonzalez and Sahni, 1976).

Job i takes a[i] on machine 0 and b[i] on machine 1. A length of 0 is a visit that is not made.
"""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

Part: TypeAlias = Literal["r", "I", "J"]


class Bound(NamedTuple):
    """The lower bound: no schedule ends before the machines' `loads` are done, or the `longest_job`."""

    loads: tuple[int, int]
    longest_job: int
    longest: int

    @property
    def makespan(self) -> int:
        return max(*self.loads, self.longest)


class Choose(NamedTuple):
    """The choice of `job` as r. The `first` machine is the one on which r is shorter."""

    job: int
    first: int


class Split(NamedTuple):
    """The other jobs: I are no longer on the first machine than on the second, and J are the rest."""

    i_jobs: tuple[int, ...]
    j_jobs: tuple[int, ...]


class Put(NamedTuple):
    """A visit that runs from time `start`, which counts from 0."""

    job: int
    machine: int
    start: int
    length: int
    part: Part

    @property
    def end(self) -> int:
        return self.start + self.length


Move: TypeAlias = Bound | Choose | Split | Put


def two_machines(a: Sequence[int], b: Sequence[int]) -> Iterator[Move]:
    """Yield the moves to a schedule that ends at the bound, in O(n). With no jobs there is no move.

    The first machine runs I, J, r and the second r, I, J. No job is on both at once, because the shorter
    visit of any other job is no longer than either visit of r, and r puts the two machines out of step.
    """
    if not a:
        return
    bound = lower_bound(a, b)
    yield bound

    r = candidates(a, b)[0]
    first = 0 if a[r] <= b[r] else 1
    second = 1 - first
    yield Choose(r, first)

    lengths = (a, b)
    others = [job for job in range(len(a)) if job != r]
    i_jobs = tuple(job for job in others if lengths[first][job] <= lengths[second][job])
    j_jobs = tuple(job for job in others if lengths[first][job] > lengths[second][job])
    yield Split(i_jobs, j_jobs)

    parts: dict[int, Part] = {r: "r"}
    parts.update(dict.fromkeys(i_jobs, "I"))
    parts.update(dict.fromkeys(j_jobs, "J"))

    def in_a_row(jobs: Sequence[int], machine: int, ending_at: int | None = None) -> Iterator[Put]:
        """Yield the jobs' visits with no gap: from time 0, or else so that the last is `ending_at` then."""
        own = lengths[machine]
        start = 0 if ending_at is None else ending_at - sum(own[job] for job in jobs)
        for job in jobs:
            if own[job]:
                yield Put(job, machine, start, own[job], parts[job])
            start += own[job]

    yield from in_a_row(i_jobs, first)
    yield from in_a_row((*j_jobs, r), first, ending_at=bound.makespan)
    yield from in_a_row((r, *i_jobs), second)
    yield from in_a_row(j_jobs, second, ending_at=bound.makespan)


def lower_bound(a: Sequence[int], b: Sequence[int]) -> Bound:
    """Return the lower bound on the makespan of one job or more."""
    longest_job = max(range(len(a)), key=lambda job: a[job] + b[job])
    return Bound((sum(a), sum(b)), longest_job, a[longest_job] + b[longest_job])


def candidates(a: Sequence[int], b: Sequence[int]) -> list[int]:
    """Return the jobs that may be r: those whose shorter visit is the longest."""
    shorter = [min(pair) for pair in zip(a, b, strict=True)]
    longest = max(shorter, default=0)
    return [job for job, length in enumerate(shorter) if length == longest]
