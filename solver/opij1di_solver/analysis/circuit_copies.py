"""Copies for those visits of a circuit that name none, so that the plan is valid if it can be."""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from opij1di_solver.compiled.form import CompiledRules
from opij1di_solver.compiled.rounds import Rounds
from opij1di_solver.values import ANY_COPY, UNPLANNED, Ints

_MOST_STEPS_BACK = 20_000
"""Only rooms that differ can need any. Then the question is a list colouring, which has no quick answer."""


class _CopyGroup(NamedTuple):
    """Visits that share a copy: a round or, where the rule yields, one visit. `slots` is by machine."""

    first: int
    job: int
    slots: dict[int, int]
    is_round: bool
    choices: list[int]


def circuit_copies(compiled: CompiledRules, rounds: Rounds, slots: Ints, given: Ints) -> Ints:
    """Return a copy for every visit. The `given` ones stay, and a visit that no copy suits still gets one."""
    copies = np.where(slots == UNPLANNED, ANY_COPY, given)
    if np.array_equal(copies != ANY_COPY, slots != UNPLANNED):
        return copies
    groups = [group for job in range(len(slots)) for group in _groups(compiled, rounds, job, slots, given)]
    groups.sort(key=lambda group: (group.first, len(group.choices)))
    for group, copy in zip(groups, _CopySearch(groups, rounds).copies(), strict=True):
        for machine in group.slots:
            copies[group.job, machine] = copies[group.job, machine] or copy
    return copies


def _groups(compiled: CompiledRules, rounds: Rounds, job: int, slots: Ints, given: Ints) -> list[_CopyGroup]:
    own = {machine: slot for machine, slot in enumerate(slots[job].tolist()) if slot != UNPLANNED}
    is_round = job not in rounds.broken
    parts = [own] if is_round else [{machine: slot} for machine, slot in own.items()]
    groups = []
    for part in filter(None, parts):
        named = [int(given[job, machine]) for machine in part if given[job, machine] != ANY_COPY]
        if job in rounds.begun:
            named.append(rounds.begun[job].copy)
        usable = [
            copy
            for copy in range(1, rounds.copies + 1)
            if not named and all(compiled.is_open(job, machine, slot, copy) for machine, slot in part.items())
        ]
        groups.append(_CopyGroup(min(part.values()), job, part, is_round, named[:1] or usable or [1]))
    return groups


class _CopySearch:
    """Backtracking in order of time. A round tries the copies that its wave has already before any other."""

    def __init__(self, groups: list[_CopyGroup], rounds: Rounds) -> None:
        self._groups = groups
        self._rounds = rounds
        self._firsts = [group.first for group in groups]

    def copies(self) -> list[int]:
        chosen: list[int] = []
        untried: list[list[int]] = []
        furthest: list[int] = []
        steps_back = 0
        while len(chosen) < len(self._groups) and steps_back <= _MOST_STEPS_BACK:
            if len(untried) == len(chosen):
                untried.append(self._free_copies(chosen))
            if untried[-1]:
                chosen.append(untried[-1].pop(0))
            elif chosen:
                if len(chosen) > len(furthest):
                    furthest = chosen.copy()
                untried.pop()
                chosen.pop()
                steps_back += 1
            else:
                break
        chosen = max(furthest, chosen, key=len)
        for group in self._groups[len(chosen) :]:
            chosen.append((self._free_copies(chosen) or group.choices)[0])
        return chosen

    def _free_copies(self, chosen: list[int]) -> list[int]:
        """Return the copies, best first, that are free for the first group that has none yet."""
        at = len(chosen)
        group = self._groups[at]
        span = self._rounds.span
        barred = set()
        joined = set()
        start = bisect_left(self._firsts, group.first - span + 1)
        near = range(start, bisect_left(self._firsts, group.first + span))
        for position in near:
            other = self._groups[position]
            if position == at or (position > at and len(other.choices) > 1):
                continue
            copy = chosen[position] if position < at else other.choices[0]
            if self._clash(group, other):
                barred.add(copy)
            else:
                joined.add(copy)
        return sorted(set(group.choices) - barred, key=lambda copy: (copy not in joined, copy))

    def _clash(self, one: _CopyGroup, other: _CopyGroup) -> bool:
        if one.is_round and other.is_round:
            return one.first != other.first or one.slots == other.slots
        shared = one.slots.keys() & other.slots.keys()
        return any(abs(one.slots[machine] - other.slots[machine]) < self._rounds.length for machine in shared)
