"""Moving one visit of a finished plan, with whatever has to move to keep the plan valid."""

from typing import Literal, NamedTuple

import numpy as np

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.obstacles import Obstacle
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.views.rooms import with_copies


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
