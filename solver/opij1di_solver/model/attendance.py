"""With several days: who can come when, and the rule that a job or a group comes on just one of them."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from opij1di_solver import limits
from opij1di_solver.model.jobs import JobList, job_place
from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.model.time.values import Moment
from opij1di_solver.model.values import frozen
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import listed, quoted


class _Wish(NamedTuple):
    arrival: Moment
    deadline: Moment | None
    days: frozenset[str] | None


class _Hours(NamedTuple):
    arrival: int
    deadline: int
    unusable: frozenset[int]
    gaps: frozenset[int]


class Attendance:
    """Days are numbered from 0. The slots past the last day's end count as one more, for those with no place.

    Each job has its first usable slot in `arrivals` and its last in `deadlines`. `unusable` has the slots
    of the days that it cannot use, and `gaps` those of them that follow its arrival.
    """

    def __init__(self, jobs: JobList, groups: Iterable[list[int]], scale: TimeScale) -> None:
        self.nights = scale.nights()
        self.ties: dict[int, int] = {}
        """For a party that a pin or the past holds to a day: that day."""
        self._names = jobs.names
        self._scale = scale
        days = [None if rules.days is None else frozenset(rules.days) for rules in jobs.rules]
        for members in groups:
            shared = self._shared_days(members, days)
            for job in members:
                days[job] = shared
        arrivals = [rules.arrival for rules in jobs.rules]
        wishes = list(map(_Wish, arrivals, jobs.given_deadlines(), days))
        # Most jobs ask for one of a few things, and can share the sets of slots.
        kinds = set(wishes)
        if len(kinds) * self.nights[-1] > limits.MAX_UNUSABLE_SLOTS:
            message = tr("{kinds} different times of coming, over {slots} slots, are too many to plan")
            raise InputError(message.format(kinds=number(len(kinds)), slots=number(self.nights[-1])))
        hours_of = {wish: self._hours(wish) for wish in kinds}
        hours = [hours_of[wish] for wish in wishes]
        self.arrivals = [each.arrival for each in hours]
        self.deadlines = frozen(np.array([each.deadline for each in hours], np.int64))
        self.unusable = [each.unusable for each in hours]
        self.gaps = [each.gaps for each in hours]

    def day_of(self, slot: int) -> int:
        return bisect_left(self.nights, slot)

    def has_no_place(self, slot: int) -> bool:
        return slot > self.nights[-1]

    def tie(
        self,
        fixed: Mapping[tuple[int, int], int],
        happened: Mapping[tuple[int, int], int],
        party: Sequence[int],
        now: int,
    ) -> None:
        """Note the `ties`. What happened on a day that is over holds nobody: the rest must be made up."""
        for visit, slot in sorted(fixed.items(), key=lambda item: item[1]):
            if visit not in happened or self.day_of(slot) == self.day_of(now):
                self.ties.setdefault(party[visit[0]], self.day_of(slot))

    def is_tied_elsewhere(self, party: int, slot: int) -> bool:
        """What finds no room on a party's own day may still go past the last day's end."""
        day = self.day_of(slot)
        return self.ties.get(party, day) != day and not self.has_no_place(slot)

    def _shared_days(self, members: list[int], days: list[frozenset[str] | None]) -> frozenset[str] | None:
        given = [own for job in members if (own := days[job]) is not None]
        if not given:
            return None
        if shared := frozenset.intersection(*given):
            return shared
        names = listed([quoted(self._names[job]) for job in members if days[job] is not None])
        cause = tr(
            "{names} are of one group, which comes on one day, and they have no date in common; "
            "give them one, or different groups"
        )
        raise InputError(f"{job_place(members[0], self._names[members[0]])}: {cause.format(names=names)}")

    def _hours(self, wish: _Wish) -> _Hours:
        end = self.nights[-1]
        on_each_day = zip(self._scale.days, self._scale.hours(wish.arrival, wish.deadline), strict=True)
        usable = [
            slots
            for band, slots in on_each_day
            if slots and (wish.days is None or str(band.day) in wish.days)
        ]
        unusable = frozenset(range(1, end + 1)).difference(*usable)
        if not usable:
            return _Hours(end + 1, end, unusable, frozenset())
        arrival = usable[0][0]
        return _Hours(arrival, usable[-1][-1], unusable, unusable.difference(range(arrival)))
