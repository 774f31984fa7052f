"""Running late: the saved plan pushed later, in the same order. It is the mirror of the left shift."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import count

import numpy as np

from opij1di_solver.analysis.rooms import with_copies
from opij1di_solver.analysis.timetable import Timetable, Visit
from opij1di_solver.compiled.form import VisitKey
from opij1di_solver.model.instance import Instance, saved_past
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.rules.pins import PINS
from opij1di_solver.time.spans import overlap
from opij1di_solver.values import ANY_COPY, Ints


def postpone(instance: Instance) -> Instance:
    """Return the instance with its saved schedule pushed later, in the same order and the same rooms.

    It is for the moment when a visit has grown longer or a room has closed. What has happened stays. Each
    other visit goes to the first slot, from its own on, at which its job, its room and what its machine
    needs are there and free, after the visits before it and their gaps and walks. Deadlines, pauses,
    `most_waiting` and jobs' own `needs` may then be broken: `verify` says which. A pin that would move is
    dropped. With several days, a party that no longer fits into its day has no place.

    In a circuit a wave moves as a whole. One that is under way pauses as a whole, which breaks the rule of
    the circuit unless all of that circuit's rooms are closed for the pause.

    >>> from opij1di_solver import Job, Machine
    >>> plan = Schedule.from_dict({"A": {"Scan": 1}, "B": {"Scan": 2}})
    >>> late = Instance([Machine("Scan", closed=[1])], [Job("A"), Job("B")], schedule=plan)
    >>> postpone(late).schedule.to_dict()
    {'A': {'Scan': 2}, 'B': {'Scan': 3}}
    """
    saved = saved_past(instance)
    if saved is None:
        return instance
    timetable = Timetable(instance, _with_every_room(instance, saved))
    placeless: set[VisitKey] = set()
    # Whoever loses their place must not push anybody else, so each loss begins the pass again.
    slots = None
    while slots is None:
        slots = _Pass(timetable, placeless).slots()
    moved = [
        visit
        for visit in (*instance.compiled.pins, *instance.compiled.lost_pins)
        if slots[visit] != saved.slots[visit]
    ]
    pins = {job: dict(instance.jobs.value(PINS, job)) for job, _ in moved}
    for job, machine in moved:
        del pins[job][instance.machine_names[machine]]
    jobs = instance.jobs.with_rules({job: {"pins": own} for job, own in pins.items()})
    return replace(instance, jobs=jobs, schedule=replace(timetable.schedule, slots=slots))


def _with_every_room(instance: Instance, saved: Schedule) -> Schedule:
    """Return the visits that there still are, each in its saved room, or in some room if it has none."""
    named = with_copies(instance, saved.slots * instance.compiled.possible, saved.copies)
    if named.copies is None or saved.copies is None:
        return named
    has_its_own = (saved.copies != ANY_COPY) & (saved.copies <= instance.compiled.copies)
    return replace(named, copies=np.where(has_its_own, saved.copies, named.copies))


class _Pass:
    """Takes the visits in turn. The `placeless` ones go past the last of several days."""

    def __init__(self, timetable: Timetable, placeless: set[VisitKey]) -> None:
        self._instance = timetable.instance
        self._compiled = timetable.instance.compiled
        self._rooms = timetable.rooms
        self._placeless = placeless
        self._visits = sorted(
            (visit for own in timetable.by_job() for visit in own), key=lambda visit: visit.first
        )
        self._slots = np.zeros_like(timetable.schedule.slots)
        self._taken_by_party: dict[int, list[Visit]] = defaultdict(list)
        self._free_from: Counter[int] = Counter()
        """For each room with one seat, the slot after its last visit so far."""
        self._circuit_free_from: Counter[int] = Counter()
        self._used: Counter[tuple[int, int]] = Counter()
        """By need and slot, the places that are taken."""

    def slots(self) -> Ints | None:
        """Return the new first slots. If somebody is found to have no place, note that and return None."""
        compiled = self._compiled
        for visit in self._visits:
            if visit[:2] in compiled.happened:
                self._take(visit, delay=0)
        for block in self._blocks():
            least = max(self._earliest(visit) - visit.first for visit in block)
            if self._is_a_wave(block):
                circuit = self._rooms.copy_of(block[0].room)
                least = max(least, self._circuit_free_from[circuit] - block[0].first)
            delay = next(each for each in count(least) if all(self._fits(visit, each) for visit in block))
            if compiled.dates and compiled.dates.day_of(block[-1].first + delay) != self._day_of(block[0]):
                self._give_up(block)
                return None
            for visit in block:
                self._take(visit, delay)
        return self._slots

    def _blocks(self) -> list[list[Visit]]:
        """Return the visits to come, in their turn, in lists that move as one, as a circuit's waves do."""
        compiled = self._compiled
        round_begins: dict[int, int] = {}
        blocks = defaultdict(list)
        for visit in self._visits:
            if visit[:2] in compiled.happened:
                continue
            if not self._instance.circuit:
                together = visit.first, visit.job, visit.machine
            elif self._slots[visit.job].any():
                together = visit.first, 0, self._rooms.copy_of(visit.room)
            else:
                together = round_begins.setdefault(visit.job, visit.first), 1, self._rooms.copy_of(visit.room)
            blocks[visit[:2] in self._placeless, *together].append(visit)
        return [blocks[key] for key in sorted(blocks)]

    def _is_a_wave(self, block: list[Visit]) -> bool:
        return self._instance.circuit and not self._slots[block[0].job].any()

    def _earliest(self, visit: Visit) -> int:
        """Return the first slot that comes after all that has been taken before a visit."""
        compiled = self._compiled
        slots = [visit.first, compiled.now, compiled.arrivals.get(visit.job, 1), self._free_from[visit.room]]
        if compiled.dates and visit[:2] in self._placeless:
            slots.append(compiled.dates.nights[-1] + 1)
        for earlier in self._taken_by_party[int(compiled.party[visit.job])]:
            gap = 0
            if earlier.job == visit.job:
                gap = compiled.order.gaps.get((earlier.machine, visit.machine), 0)
            slots.append(earlier.last + 1 + max(gap, compiled.walk_between(earlier.machine, visit.machine)))
        return max(slots)

    def _fits(self, visit: Visit, delay: int) -> bool:
        compiled = self._compiled
        held = range(visit.first + delay, visit.last + delay + 1)
        if compiled.absence(visit.job, visit.machine, held.start, self._rooms.copy_of(visit.room)):
            return False
        for need in self._counted_needs(visit):
            places, closed = compiled.supply(need)
            if overlap(closed, held) or any(self._used[need, slot] >= places for slot in held):
                return False
        return True

    def _counted_needs(self, visit: Visit) -> list[int]:
        """Return what a visit holds that others may hold out of turn: its needs, and seats."""
        compiled = self._compiled
        has_one_room = compiled.copies[visit.machine] == 1
        is_shared = has_one_room and (compiled.machine_needs or compiled.seats[visit.machine] > 1)
        return [*compiled.machine_needs.get(visit.machine, ()), *([visit.machine] if is_shared else [])]

    def _take(self, visit: Visit, delay: int) -> None:
        compiled = self._compiled
        visit = visit._replace(first=visit.first + delay, last=visit.last + delay)
        self._slots[visit.job, visit.machine] = visit.first
        self._taken_by_party[int(compiled.party[visit.job])].append(visit)
        if compiled.seats[visit.machine] == 1:
            self._free_from[visit.room] = max(self._free_from[visit.room], visit.last + 1)
        copy = self._rooms.copy_of(visit.room)
        self._circuit_free_from[copy] = max(self._circuit_free_from[copy], visit.last + 1)
        self._used.update(
            (need, slot) for need in self._counted_needs(visit) for slot in range(visit.first, visit.last + 1)
        )

    def _day_of(self, visit: Visit) -> int:
        """Return the day on which a visit must stay. The slots past the last day's end count as one more."""
        dates = self._compiled.dates
        assert dates is not None
        return len(dates.nights) if visit[:2] in self._placeless else dates.day_of(visit.first)

    def _give_up(self, block: list[Visit]) -> None:
        """Take the place of these visits' parties. One that has begun keeps those visits that did fit."""
        compiled = self._compiled
        parties = {int(compiled.party[visit.job]) for visit in block}
        for visit in self._visits:
            party = int(compiled.party[visit.job])
            has_fitted = party in compiled.begun and self._slots[visit.job, visit.machine]
            if party in parties and not has_fitted and visit[:2] not in compiled.happened:
                self._placeless.add(visit[:2])
