"""A schedule as the rules see it when they check it. Nothing here comes from the compiled form."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from opij1di_solver.compiled.obstacles import Obstacle
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.values import Moment
from opij1di_solver.values import UNPLANNED, Flags, Ints


@dataclass(frozen=True)
class Violation:
    """One rule that a schedule breaks, as `verify` reports it.

    `kind` is a word such as "late", "job-clash" or the name of a rule; docs/commands.md lists them. `jobs`
    has the names of the jobs concerned, and `message` is a sentence for people.
    """

    kind: str
    jobs: tuple[str, ...]
    message: str

    def __str__(self) -> str:
        return self.message

    def to_dict(self) -> dict[str, Any]:
        """Return the violation as `opij1di verify --json` prints it."""
        return {"kind": self.kind, "jobs": list(self.jobs), "message": self.message}


class Barred(NamedTuple):
    """A visit that may not be where it is, whatever the others do."""

    job: int
    machine: int
    obstacle: Obstacle


@dataclass(frozen=True, kw_only=True, eq=False)
class Audit:
    """Tables of the instance's jobs and machines, with 0 where there is no visit or no room is said."""

    jobs: tuple[str, ...]
    machines: tuple[str, ...]
    scale: TimeScale
    firsts: Ints
    lasts: Ints
    copies: Ints

    given: Callable[[Any], Mapping[int, Any]]
    """Gives the values of another rule, as that one's own checks get them."""

    given_for_all: Callable[[Any], Mapping[int, Any]]
    """Likewise, with the values of absent jobs that the rule does not bind."""

    is_late: Callable[[], Flags]
    """Flags the jobs that end after their deadlines."""

    deadlines: Callable[[], Sequence[Moment | None]]
    """Gives each job's deadline as it was given."""

    happened: Mapping[tuple[int, int], int] = field(default_factory=dict)
    """The first slot of each visit that has happened, by job and machine. Most rules yield to those."""

    now: int = 1

    stranded: frozenset[int] = frozenset()
    """In a circuit, the jobs whose past leaves them no round."""

    lost_pins: Collection[tuple[int, int]] = ()
    """The pins that yield to a visit which is running over."""

    @cached_property
    def columns(self) -> dict[str, int]:
        return {name: column for column, name in enumerate(self.machines)}

    @cached_property
    def planned(self) -> Flags:
        planned: Flags = self.firsts != UNPLANNED
        return planned

    def is_all_past(self, visits: Iterable[tuple[int, int]]) -> bool:
        """Have all these visits happened? Then they are a record, and break no rule between them."""
        return all(visit in self.happened for visit in visits)

    def visits_of(self, job: int) -> Iterator[tuple[int, range]]:
        """Yield the machine and the slots of each visit that is planned for a job."""
        spans = zip(self.firsts[job].tolist(), self.lasts[job].tolist(), strict=True)
        for machine, (first, last) in enumerate(spans):
            if first != UNPLANNED:
                yield machine, range(first, last + 1)

    def holding(self, slots: Collection[int], visits: Any) -> Flags:
        """Flag the visits that hold any of these slots. `visits` is an index into the tables."""
        rising = np.sort(np.fromiter(slots, np.int64, len(slots)))
        before = np.searchsorted(rising, self.firsts[visits], side="left")
        up_to_the_end = np.searchsorted(rising, self.lasts[visits], side="right")
        return np.asarray(before < up_to_the_end)

    def violation(self, job: int, machine: int, obstacle: Obstacle) -> Violation:
        when = self.scale.at(int(self.firsts[job, machine]))
        message = obstacle.sentence(self.jobs[job], self.machines[machine], when)
        return Violation(obstacle.kind, (self.jobs[job],), message)


def overlaps(firsts: Ints, lasts: Ints, most: int = 1) -> Iterator[tuple[int, int, list[int]]]:
    """Yield each line and slot in which a visit begins and over `most` are under way, with their places."""
    # Visits that are never too many take turns: sorted, each beginning comes after the end `most` before it.
    begins = np.sort(firsts, axis=1)
    ends = begins if lasts is firsts else np.sort(lasts, axis=1)
    overlapping = (begins[:, most:] <= ends[:, :-most]) & (begins[:, most:] != UNPLANNED)
    for line in np.flatnonzero(overlapping.any(axis=1)).tolist():
        order = np.argsort(firsts[line], kind="stable")
        longest = int((lasts[line] - firsts[line]).max())
        for slot in np.unique(begins[line, most:][overlapping[line]]).tolist():
            start, stop = np.searchsorted(begins[line], [slot - longest, slot + 1])
            begun = order[start:stop]
            yield line, slot, sorted(begun[lasts[line, begun] >= slot].tolist())
