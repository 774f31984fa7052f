"""With several days: who can come when, and the rule that a job or a group comes on just one of them."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from opij1di_solver import limits
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import listed, quoted
from opij1di_solver.text.places import job_place
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.values import Moment
from opij1di_solver.values import frozen


class Availability(NamedTuple):
    """When a job can come, as it was given. A time with no date holds on each day, and no `days` are all."""

    arrival: Moment
    deadline: Moment | None
    days: frozenset[str] | None


class UsableHours(NamedTuple):
    """A job's first usable slot and its last, and the `gaps`: the later slots that it cannot use."""

    arrival: int
    deadline: int
    gaps: frozenset[int]


class Attendance:
    """Days are numbered from 0. The slots past the last one count as one more, for those with no place."""

    def __init__(
        self,
        names: Sequence[str],
        given: Sequence[Availability],
        groups: Iterable[list[int]],
        scale: TimeScale,
    ) -> None:
        self.nights = scale.nights()
        self.ties: dict[int, int] = {}
        """For a party that a pin or the past holds to a day: that day."""
        self.bound_by: dict[int, set[int]] = defaultdict(set)
        """For each job, the others of its group whose dates, pins or past leave it fewer days."""
        self._names = names
        self._scale = scale
        availability = list(given)
        for members in groups:
            shared = self._shared_days(members, given)
            for job in members:
                availability[job] = given[job]._replace(days=shared)
                if shared != given[job].days:
                    self.bound_by[job].update(each for each in members if given[each].days and each != job)
        # Most jobs ask for one of a few things, and can share the sets of slots.
        kinds = set(availability)
        if len(kinds) * self.nights[-1] > limits.MAX_UNUSABLE_SLOTS:
            message = tr("{kinds} different times of coming, over {slots} slots, are too many to plan")
            raise InputError(message.format(kinds=number(len(kinds)), slots=number(self.nights[-1])))
        hours_of = {kind: self._hours(kind) for kind in kinds}
        self.hours = [hours_of[each] for each in availability]
        self.deadlines = frozen(np.array([each.deadline for each in self.hours], np.int64))

    def day_of(self, slot: int) -> int:
        return bisect_left(self.nights, slot)

    def tie(
        self,
        fixed: Mapping[tuple[int, int], int],
        happened: Mapping[tuple[int, int], int],
        party: Sequence[int],
        now: int,
    ) -> None:
        """Note the `ties`. What happened on a day that is over holds nobody: the rest must be made up."""
        tied_by: dict[int, int] = {}
        for visit, slot in sorted(fixed.items(), key=lambda item: item[1]):
            if visit not in happened or self.day_of(slot) == self.day_of(now):
                self.ties.setdefault(party[visit[0]], self.day_of(slot))
                tied_by.setdefault(party[visit[0]], visit[0])
        for job, own in enumerate(party) if tied_by else ():
            if tied_by.get(own, job) != job:
                self.bound_by[job].add(tied_by[own])

    def is_tied_elsewhere(self, party: int, slot: int) -> bool:
        """Is the party held to another day? What finds no room on that may still go past the last day."""
        day = self.day_of(slot)
        return self.ties.get(party, day) != day and not self._scale.has_no_place(slot)

    def _shared_days(self, members: list[int], of_jobs: Sequence[Availability]) -> frozenset[str] | None:
        given = [own for job in members if (own := of_jobs[job].days) is not None]
        if not given:
            return None
        if shared := frozenset.intersection(*given):
            return shared
        names = listed([quoted(self._names[job]) for job in members if of_jobs[job].days is not None])
        cause = tr(
            "{names} are of one group, which comes on one day, and they have no date in common; "
            "give them one, or different groups"
        )
        raise InputError(f"{job_place(members[0], self._names[members[0]])}: {cause.format(names=names)}")

    def _hours(self, given: Availability) -> UsableHours:
        end = self.nights[-1]
        on_each_day = zip(self._scale.days, self._scale.hours(given.arrival, given.deadline), strict=True)
        usable = [
            slots
            for band, slots in on_each_day
            if slots and (given.days is None or str(band.day) in given.days)
        ]
        if not usable:
            return UsableHours(end + 1, end, frozenset())
        arrival = usable[0][0]
        return UsableHours(arrival, usable[-1][-1], frozenset(range(arrival, end + 1)).difference(*usable))
