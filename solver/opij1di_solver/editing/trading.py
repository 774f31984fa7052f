"""Moving a one-slot visit: whatever is in its way trades between the two slots."""

import numpy as np

from opij1di_solver.editing.moves import Chain, Move, objection_to
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.values import Ints

_Visit = tuple[int, int]
"""A job and a machine."""

_Place = tuple[int, int, int]
"""A slot, a machine and a copy."""


class Trader:
    """Finds the trades that a move needs. Each is forced, so no smaller set of trades is valid."""

    def __init__(self, instance: Instance, schedule: Schedule, copies: Ints) -> None:
        self._instance = instance
        self._slots = schedule.slots
        self._copies = copies
        self._last_allowed = np.maximum(instance.deadlines, schedule.slots.max(axis=1))
        self._by_slot = np.argsort(schedule.slots, axis=None)
        self._rising = schedule.slots.ravel()[self._by_slot]

    def chain(self, job: int, machine: int, target: int, copy: int | None) -> Chain:
        party = self._instance.compiled.party
        source = int(self._slots[job, machine])
        other_slot = {source: target, target: source}
        unmoved = [(slot, visit) for slot in other_slot for visit in self._visits_in(slot)]
        in_place = {self._place(visit, slot): visit for slot, visit in unmoved}
        in_party = {(slot, party[visit[0]]): visit for slot, visit in unmoved}
        queue: list[tuple[_Visit, int]] = []

        def lift(visit: _Visit, slot: int) -> None:
            del in_place[self._place(visit, slot)]
            del in_party[slot, party[visit[0]]]
            queue.append((visit, other_slot[slot]))

        lift((job, machine), source)
        moves: list[Move] = []
        settled: set[_Place] = set()
        for visit, slot in queue:  # It grows as it is read.
            if blocker := in_party.get((slot, party[visit[0]])):
                lift(blocker, slot)
            if copy and not moves:
                place = slot, machine, copy
            else:  # A free room is taken before anyone is moved out of one.
                choices = (each for each in self._places(visit, slot) if each not in settled)
                place = min(choices, key=in_place.__contains__)
            if place in in_place:
                lift(in_place[place], slot)
            settled.add(place)
            moves.append(Move(*visit, slot, copy=place[-1]))

        for move in moves:
            if objection := objection_to(move, self._instance, int(self._last_allowed[move.job])):
                return Chain(moves, (move, objection))
        return Chain(moves, None)

    def _place(self, visit: _Visit, slot: int) -> _Place:
        _, machine = visit
        return slot, machine, int(self._copies[visit])

    def _places(self, visit: _Visit, slot: int) -> list[_Place]:
        """Return the places in a slot in all the rooms of a visit's machine, its own room first."""
        _, machine = visit
        copies = range(1, self._instance.compiled.copies[machine] + 1)
        return [self._place(visit, slot), *((slot, machine, copy) for copy in copies)]

    def _visits_in(self, slot: int) -> list[_Visit]:
        start, stop = np.searchsorted(self._rising, [slot, slot + 1])
        return [divmod(each, self._slots.shape[1]) for each in self._by_slot[start:stop].tolist()]
