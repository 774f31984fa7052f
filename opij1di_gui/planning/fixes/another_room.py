"""The fix that gives machines more rooms: one, or as few as are found to be enough."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from opij1di_gui.document import day_edits
from opij1di_gui.document.document import Document
from opij1di_gui.planning.fixes.search import MOST_NAMES, Fix, Search
from opij1di_gui.workers import remote
from opij1di_solver import Conflict, Instance, Result, limits, solve
from opij1di_solver.model import aims
from opij1di_solver.search.budget import Budget, Stop
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn

_SECONDS_IN_ALL = 10.0
_SECONDS_FOR_A_TRIAL = 2.0
_MOST_MACHINES_TRIED = 6

_Rooms = Counter[int]
"""For each machine, how many rooms it gains."""


class _Trial(NamedTuple):
    rooms: _Rooms
    document: Document
    result: Result

    @property
    def fits(self) -> bool:
        return not self.result.measures.late_jobs


def another_room(search: Search) -> Fix:
    trials = _Trials(search)
    enough = trials.grown()
    if enough is None:
        return Fix(tr("No extra rooms were found to be enough"))
    enough = trials.trimmed(enough)
    instance = search.current.instance
    cost = _cost(enough.rooms, trials.all_were_decided)
    outcome = search.plan_on_time(enough.document, enough.result.schedule)
    return Fix(_sentence(instance, enough.rooms), cost, outcome)


class _Trials:
    """Adds rooms until all fit, and then takes away those that turn out to be spare."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._budget = Budget(_SECONDS_IN_ALL, search.stop)
        self._known: dict[frozenset[tuple[int, int]], _Trial] = {}
        self.all_were_decided = True

    def grown(self) -> _Trial | None:
        current = self._search.current
        trial: _Trial | None = _Trial(Counter(), current.document, current.result)
        while trial and not trial.fits:
            trial = self._next(trial)
        return trial

    def trimmed(self, trial: _Trial) -> _Trial:
        for machine in list(trial.rooms):
            while trial.rooms[machine] and trial.rooms.total() > 1:
                fewer = self._try(trial.rooms - Counter([machine]))
                if fewer is None or not fewer.fits:
                    break
                trial = fewer
        return trial

    def _next(self, trial: _Trial) -> _Trial | None:
        """The first choice that fits or, if none does, the one that comes nearest."""
        tried = []
        for more in _choices(trial):
            if attempt := self._try(trial.rooms + more):
                if attempt.fits:
                    return attempt
                tried.append(attempt)
        return min(tried, key=lambda each: each.result.measures.total_tardiness, default=None)

    def _try(self, rooms: _Rooms) -> _Trial | None:
        """None if the time is up, or a machine would pass the limit."""
        key = frozenset(rooms.items())
        if key in self._known:
            return self._known[key]
        document = self._search.current.document
        copies = document.instance.day.copies
        if any(copies[machine] + count > limits.MAX_COPIES for machine, count in rooms.items()):
            return None
        if self._budget.spent():
            self.all_were_decided = False
            return None
        for given in range(max(rooms.values())):
            document = day_edits.add_copy(document, [each for each in rooms if rooms[each] > given])
        result = remote.call(_until_decided, document.instance, stop=self._search.stop, searches=True)
        if result.status == "unknown":
            self.all_were_decided = False
        self._known[key] = _Trial(rooms, document, result)
        return self._known[key]


def _until_decided(instance: Instance, stop: Stop) -> Result:
    """As `check`, but with the plan. Laying it out would be wasted on rooms that are not enough."""
    statuses = ["unknown"]
    is_unwanted = Budget(None, stop).spent
    return solve(
        instance,
        minimize=aims.TOTAL_TARDINESS.name,
        time_limit=_SECONDS_FOR_A_TRIAL,
        stop=lambda: statuses[-1] != "unknown" or is_unwanted(),
        on_progress=lambda found: statuses.append(found.status),
    )


def _choices(trial: _Trial) -> list[_Rooms]:
    """What the overbooked machines need at least, or else one room for each of the busiest in turn."""
    instance = trial.document.instance
    day = instance.day
    conflicts = trial.result.conflicts
    if alone := [each for each in conflicts if len(set(day.party[each.rows].tolist())) == 1]:
        # One party needs no second room, unless those that there are close on it.
        visited = np.flatnonzero(day.visits[alone[0].rows].any(axis=0)).tolist()
        closing = [each for each in visited if any(room.closed for room in instance.machines[each].rooms)]
        untried = Counter(each for each in closing if each not in trial.rooms)
        return [untried] if untried else []

    overbooked: _Rooms = Counter()
    for conflict in conflicts:
        if conflict.machine:
            overbooked |= {instance.machine_names.index(conflict.machine): _rooms_short(conflict)}
    if overbooked:
        return [overbooked]

    work_of_a_room = day.work.sum(axis=0) / day.copies
    has_a_queue = day.visits.sum(axis=0) > day.copies
    busiest = [each for each in np.argsort(-work_of_a_room, kind="stable").tolist() if has_a_queue[each]]
    return [Counter([machine]) for machine in busiest[:_MOST_MACHINES_TRIED]]


def _rooms_short(conflict: Conflict) -> int:
    """A further room adds at most every slot of the conflict's time."""
    slots = conflict.last_slot - conflict.first_slot + 1
    return max(1, math.ceil((conflict.needed - conflict.available) / slots))


def _sentence(instance: Instance, rooms: _Rooms) -> str:
    names = {machine: phrases.short(instance.machine_names[machine]) for machine in sorted(rooms)}
    counts = set(rooms.values())
    if counts == {1}:
        return tr(
            "Give {machines} one more room", machines=phrases.listed([*names.values()], most=MOST_NAMES)
        )
    if len(names) == 1:
        return trn(
            "Give {machine} {n} more room",
            "Give {machine} {n} more rooms",
            *counts,
            machine=names[min(names)],
        )
    shares = [tr("{n} for {machine}", n=number(rooms[each]), machine=name) for each, name in names.items()]
    return tr("Add rooms: {shares}", shares=phrases.listed(shares, most=MOST_NAMES))


def _cost(rooms: _Rooms, is_proven: bool) -> str:
    if rooms.total() == 1:
        return tr("nobody is late")
    return tr("one fewer is not enough") if is_proven else tr("not proven fewest")
