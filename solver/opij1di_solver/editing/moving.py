"""Changes to a finished schedule that keep it valid: moving one operation, and fitting new ones in."""

from typing import Literal, NamedTuple

import numpy as np

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.obstacles import Obstacle
from opij1di_solver.model.schedule import UNPLANNED, Schedule
from opij1di_solver.unit.matching import match
from opij1di_solver.views.rooms import with_copies

_MOST_TO_FIT_IN = 2_000


class Move(NamedTuple):
    job: int
    machine: int
    slot: int
    copy: int


class Chain(NamedTuple):
    """Operations that change slot together, the one that was asked for first.

    `objection` is the first of these moves that breaks a rule or makes a job later, and what it breaks.
    """

    moves: list[Move]
    objection: tuple[Move, Obstacle | Literal["deadline"]] | None


class Mover:
    """Finds what has to move with an operation of a valid schedule."""

    def __init__(self, instance: Instance, schedule: Schedule) -> None:
        self._instance, self._day, self._slots = instance, instance.day, schedule.slots
        self._copies = (
            np.ones_like(schedule.slots) if schedule.copies is None else schedule.copies.clip(min=1)
        )
        self._last_allowed = np.maximum(instance.deadlines, schedule.slots.max(axis=1))
        self._by_slot = np.argsort(schedule.slots, axis=None)
        self._rising = schedule.slots.ravel()[self._by_slot]

    def chain(self, job: int, machine: int, target: int, copy: int | None = None) -> Chain:
        """Whatever is in the way, in the same room or of the same party, trades between the two slots.

        Each such trade is forced, so no smaller set of trades is valid. A free copy is taken before
        anyone is moved out of one, unless that `copy` is asked for.
        """
        source, party = int(self._slots[job, machine]), self._day.party
        other = {source: target, target: source}
        working = {slot: self._working(slot) for slot in other}
        in_room = {
            (slot, on, int(self._copies[each, on])): each for slot in other for each, on in working[slot]
        }
        in_party = {(slot, party[each]): (each, on) for slot in other for each, on in working[slot]}
        queue: list[tuple[int, int, int]] = []

        def lift(each: int, on: int, slot: int) -> None:
            del in_room[slot, on, int(self._copies[each, on])], in_party[slot, party[each]]
            queue.append((each, on, other[slot]))

        lift(job, machine, source)
        moves, settled = list[Move](), set[tuple[int, int, int]]()
        for each, on, slot in queue:  # It grows as it is read.
            if blocker := in_party.get((slot, party[each])):
                lift(*blocker, slot)
            rooms = [
                (slot, on, number)
                for number in (int(self._copies[each, on]), *range(1, self._day.copies[on] + 1))
            ]
            room = (
                (slot, on, copy)
                if copy and not moves
                else min((one for one in rooms if one not in settled), key=in_room.__contains__)
            )
            if room in in_room:
                lift(in_room[room], on, slot)
            settled.add(room)
            moves.append(Move(each, on, slot, room[2]))
        return Chain(moves, next(((move, why) for move in moves if (why := self._objection(move))), None))

    def applied(self, chain: Chain) -> Schedule:
        slots, copies = self._slots.copy(), self._copies.copy()
        for job, machine, slot, copy in chain.moves:
            slots[job, machine], copies[job, machine] = slot, copy
        return with_copies(self._instance, slots, copies)

    def _objection(self, move: Move) -> Obstacle | Literal["deadline"] | None:
        if (move.job, move.machine) in self._day.happened:
            return Obstacle.HAPPENED
        late = move.slot > self._last_allowed[move.job]
        return self._day.obstacle(move.job, move.machine, move.slot) or ("deadline" if late else None)

    def _working(self, slot: int) -> list[tuple[int, int]]:
        start, stop = np.searchsorted(self._rising, [slot, slot + 1])
        return [divmod(each, self._slots.shape[1]) for each in self._by_slot[start:stop].tolist()]


def fitted_in(instance: Instance, schedule: Schedule) -> Schedule | None:
    """The schedule without the visits that are no more, and with new ones in free places. Nothing else moves.

    None if a new one finds no place by its deadline.
    """
    day = instance.day
    missing = (schedule.slots == UNPLANNED) & day.visits
    if np.array_equal(schedule.slots != UNPLANNED, day.visits):
        return schedule
    if missing.sum() > _MOST_TO_FIT_IN or np.array_equal(missing, day.visits):
        return None
    slots, rows = schedule.slots * day.visits, np.flatnonzero(missing.any(axis=1))
    reach = len(slots) + 2 * slots.shape[1]
    for job in rows[np.argsort(instance.deadlines[rows], kind="stable")].tolist():
        machines, undated = np.flatnonzero(missing[job]).tolist(), instance.deadlines[job] == NO_DEADLINE
        last = max(day.now, day.arrivals.get(job, 1)) + reach if undated else int(instance.deadlines[job])
        near = np.setdiff1d(np.arange(max(1, last - reach), last + 1), slots[day.party == day.party[job]])
        options = []
        for machine in machines:
            used, counts = np.unique(slots[:, machine], return_counts=True)
            free = np.flatnonzero(~np.isin(near, used[counts >= day.copies[machine]])).tolist()
            options.append(sum(1 << at for at in free if not day.obstacle(job, machine, int(near[at]))))
        if (chosen := match(options, late=not undated)) is None:
            return None
        slots[job, machines] = near[chosen]
    return with_copies(instance, slots, schedule.copies)
