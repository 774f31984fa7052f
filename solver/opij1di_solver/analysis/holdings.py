"""Who holds each room and each resource when, and where the rooms' pauses lie.

A *host* is a room or a resource. The rooms keep their numbers, and the resources come after them.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from opij1di_solver.analysis.timetable import Timetable, Visit
from opij1di_solver.compiled.pauses import Pause
from opij1di_solver.model.machines import TOGETHER
from opij1di_solver.values import consecutive_runs


class Hold(NamedTuple):
    """One place of a host, taken by one visit, or by a party's stay with its `visits` in order of time."""

    first: int
    last: int
    visits: tuple[Visit, ...]
    is_stay: bool = False

    @classmethod
    def of(cls, visit: Visit) -> "Hold":
        return cls(visit.first, visit.last, (visit,))

    @property
    def jobs(self) -> list[int]:
        return sorted({visit.job for visit in self.visits})


class Spell(NamedTuple):
    """A run of slots through which a host has the same holds."""

    first: int
    last: int
    holds: tuple[Hold, ...]


class Holdings:
    """A timetable as its hosts see it. What is worked out costs nothing in a plan that shares nothing."""

    def __init__(self, timetable: Timetable) -> None:
        self.timetable = timetable
        self._compiled = timetable.instance.compiled
        self._rooms = timetable.rooms
        self._machine_count = len(timetable.instance.machines)
        self.names = self._rooms.names + tuple(each.name for each in timetable.instance.resources)
        self.resources = range(len(self._rooms.names), len(self.names))

    def places(self, host: int) -> int:
        """Return how many a host takes at once."""
        if host in self.resources:
            return self._compiled.resources[host - self.resources.start].places
        return self._compiled.seats[int(self._rooms.machines[host])]

    def closed(self, host: int) -> frozenset[int]:
        if host in self.resources:
            return self._compiled.resources[host - self.resources.start].closed
        return self._rooms.closed(host)

    def owner(self, host: int) -> str:
        """Return the name of a room's machine, or of a resource: what `needs` call it."""
        if host in self.resources:
            return self.names[host]
        return self.timetable.instance.machine_names[int(self._rooms.machines[host])]

    def needed_by(self, machine: int) -> list[int]:
        """Return the hosts that a visit to this machine holds besides its room."""
        return sorted(map(self._host, self._compiled.machine_needs.get(machine, ())))

    def company(self, machine: int) -> list[str]:
        """Return the names of the other machines that take part in a visit, unless its name lists them."""
        names = [self.owner(host) for host in self.needed_by(machine) if host not in self.resources]
        listed = self.timetable.instance.machine_names[machine].split(TOGETHER)
        return [] if sorted(listed) == sorted(names) else names

    def borrowed(self) -> Iterator[tuple[int, Hold]]:
        """Yield each hold with a place that comes of a need, with its host."""
        for host, holds in self.shared.items():
            for hold in holds:
                if hold.visits[0].room != host and self.timetable.has_place(hold.visits[0]):
                    yield host, hold

    def of(self, host: int) -> list[Hold]:
        """Return a host's holds in order of time."""
        return self.shared[host] if host in self.shared else list(map(Hold.of, self._by_room[host]))

    @cached_property
    def shared(self) -> dict[int, list[Hold]]:
        """The holds of the resources, the needed machines and the rooms with seats.

        Any other host has only its own visits, one at a time, and the timetable says all about it.
        """
        compiled = self._compiled
        needed = {host for machine in compiled.machine_needs for host in self.needed_by(machine)}
        seated = self._rooms.first[np.array(compiled.seats) > 1].tolist()
        holds: dict[int, list[Hold]] = {host: [] for host in sorted({*needed, *seated, *self.resources})}
        if not holds:
            return holds
        for room, visits in enumerate(self._by_room):
            for host in holds.keys() & {room, *self.needed_by(int(self._rooms.machines[room]))}:
                holds[host] += map(Hold.of, visits)
        for need, stay in self._stays():
            holds[self._host(need)].append(stay)
        return {host: sorted(own) for host, own in holds.items()}

    def spells(self, host: int) -> Iterator[Spell]:
        """Yield, in order, the spells in which anybody holds a host."""
        holds = self.of(host)
        beginning = defaultdict(list)
        for hold in holds:
            beginning[hold.first].append(hold)
        present: tuple[Hold, ...] = ()
        for first, stop in pairwise(sorted({*beginning, *(hold.last + 1 for hold in holds)})):
            present = (*(hold for hold in present if hold.last >= first), *beginning[first])
            if present:
                yield Spell(first, stop - 1, present)

    @cached_property
    def pauses(self) -> dict[int, list[range]]:
        """The slots of each room's pauses, less any in which it is closed.

        A plan only leaves room for a pause. Its place depends on nothing but the room's own day, so it stays
        where it is while other rooms change.
        """
        found = {}
        for machine in self._compiled.pauses:
            for copy, room in enumerate(self._rooms.of_machine(machine), 1):
                taken = [range(hold.first, hold.last + 1) for hold in self.of(room)]
                closed = self.closed(room)
                placed = (_placed(each, taken, closed) for each in self._compiled.pauses_in(machine, copy))
                found[room] = [run for slots in placed for run in runs_of(set(slots) - closed)]
        return found

    @cached_property
    def _by_room(self) -> list[list[Visit]]:
        return list(self.timetable.by_room())

    def _host(self, need: int) -> int:
        if need < self._machine_count:
            return int(self._rooms.first[need])
        return self.resources[need - self._machine_count]

    def _stays(self) -> Iterator[tuple[int, Hold]]:
        """Yield each need of a party with its stay. One that comes back on another day has two stays."""
        needs = self._compiled.party_needs
        nights = self.timetable.instance.scale.nights()
        for party, route in self.timetable.by_party().items() if needs else ():
            for _, of_a_day in groupby(route, lambda visit: bisect_left(nights, visit.first)):
                visits = tuple(of_a_day)
                stay = Hold(visits[0].first, max(visit.last for visit in visits), visits, is_stay=True)
                yield from ((need, stay) for need in needs.get(party, ()))


def runs_of(slots: Iterable[int]) -> list[range]:
    """Return these slots as runs, in order."""
    return [range(run[0], run[-1] + 1) for run in consecutive_runs(np.array(sorted(slots), np.int64))]


def _placed(pause: Pause, taken: list[range], closed: frozenset[int]) -> range:
    """Return the free place nearest to the middle of a pause's period, in open time if there is any."""
    runs = pause.free_runs([*taken, *runs_of(closed)]) or pause.free_runs(taken)
    if not runs:
        return range(0)
    ideal = (pause.first + pause.last + 1 - pause.length) // 2
    firsts = (min(max(ideal, run.start), run.stop - pause.length) for run in runs)
    first = min(firsts, key=lambda each: abs(each - ideal))
    return range(first, first + pause.length)
