"""The fixes that add as few places as are found to be enough: rooms, seats, resources, or a whole circuit."""

import math
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from opij1di_gui.planner.document import day_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.planning.fixes.search import (
    MOST_NAMES,
    FitTrial,
    FitTrials,
    Fix,
    FixSearch,
    cost_line,
)
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_solver import Conflict, Instance, limits
from opij1di_solver.analysis import nouns
from opij1di_solver.model.instance import is_for_people
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn

_MOST_MACHINES_TRIED = 6

_Rooms = Counter[int]
"""For each machine or resource, by its number as a need, how many places it gains."""
_MOST_MORE_CIRCUITS = 8


@dataclass(frozen=True)
class _RoomTrial(FitTrial):
    rooms: _Rooms


def may_gain_rooms(instance: Instance) -> bool:
    """Can single machines gain rooms? A circuit gains them at all stations at once, and an exercise none."""
    is_real = is_for_people(instance) or instance.calendar is not None
    return is_real and not instance.circuit and bool(_growable(instance))


def _growable(instance: Instance) -> set[int]:
    """Return the machines and resources that can have more places. There is only one of a teacher."""
    compiled = instance.compiled
    needed = {need for needs in compiled.machine_needs.values() for need in needs}
    names = instance.machine_names

    def is_somebody(machine: int) -> bool:
        is_a_meeting = any(need < len(names) for need in compiled.machine_needs.get(machine, ()))
        return (
            machine in needed or is_a_meeting or nouns.is_one_person(instance.words.machine, names[machine])
        )

    return {
        need
        for need in range(len(instance.need_names))
        if need >= len(names) or compiled.seats[need] > 1 or not is_somebody(need)
    }


def room_title(instance: Instance) -> str:
    """Return this way's title. Work that is planned in days goes to rigs and benches, which are not rooms."""
    growable = _growable(instance)
    if instance.resources:
        has_rooms = any(need < len(instance.machines) for need in growable)
        return tr("More rooms or resources") if has_rooms else tr("More of a resource")
    if all(instance.compiled.seats[machine] > 1 for machine in growable):
        return tr("More seats")
    return tr("Another machine") if instance.calendar else tr("Another room")


def another_room(search: FixSearch) -> Fix:
    instance = search.current.instance
    trials = FitTrials(search.stop)
    rooms_search = _RoomSearch(search.current, trials)
    enough = rooms_search.grown()
    if enough is None and instance.resources:
        return Fix(tr("No extra rooms or resources were found to be enough"))
    if enough is None and instance.calendar:
        return Fix(tr("No extra machines were found to be enough"))
    if enough is None:
        return Fix(tr("No extra rooms were found to be enough"))
    enough = rooms_search.trimmed(enough)
    cost = _cost(instance, enough.rooms, trials.all_were_decided)
    outcome = search.plan_on_time(enough.document, enough.result.schedule)
    return Fix(_sentence(instance, enough.rooms), cost_line([cost, *_made_up_names(enough)]), outcome)


class _RoomSearch:
    """Adds rooms until all fit, and then takes away those that turn out to be spare."""

    def __init__(self, current: Outcome, trials: FitTrials) -> None:
        self._current = current
        self._trials = trials
        self._known: dict[frozenset[tuple[int, int]], _RoomTrial] = {}

    def grown(self) -> _RoomTrial | None:
        trial: _RoomTrial | None = _RoomTrial(self._current.document, self._current.result, Counter())
        while trial and not trial.fits:
            trial = self._next(trial)
        return trial

    def trimmed(self, trial: _RoomTrial) -> _RoomTrial:
        for machine in list(trial.rooms):
            while trial.rooms[machine] and trial.rooms.total() > 1:
                fewer = self._try(trial.rooms - Counter([machine]))
                if fewer is None or not fewer.fits:
                    break
                trial = fewer
        return trial

    def _next(self, trial: _RoomTrial) -> _RoomTrial | None:
        """Return the first choice of more rooms that fits or, if none does, the one that comes nearest."""
        tried = []
        for more in _choices(trial):
            if attempt := self._try(trial.rooms + more):
                if attempt.fits:
                    return attempt
                tried.append(attempt)
        return min(tried, key=lambda each: each.result.measures.total_tardiness, default=None)

    def _try(self, rooms: _Rooms) -> _RoomTrial | None:
        """Try these further rooms. Return None if the time is up, or a machine would pass the limit."""
        key = frozenset(rooms.items())
        if key in self._known:
            return self._known[key]
        document = _with_more(self._current.document, rooms)
        trial = None if document is None else self._trials.of(document)
        if document is None or trial is None:
            return None
        self._known[key] = _RoomTrial(document, trial.result, rooms)
        return self._known[key]


def _is_a_room(instance: Instance, need: int) -> bool:
    return need < len(instance.machines) and instance.compiled.seats[need] == 1


def _with_more(document: Document, places: _Rooms) -> Document | None:
    """Return the document with these further places, or None if a machine would have too many rooms."""
    instance = document.instance
    rooms = {need: count for need, count in places.items() if _is_a_room(instance, need)}
    if any(instance.compiled.copies[machine] + count > limits.MAX_COPIES for machine, count in rooms.items()):
        return None
    if len(rooms) < len(places):
        machines = [
            each if at in rooms else replace(each, seats=each.seats + places[at])
            for at, each in enumerate(instance.machines)
        ]
        resources = [
            replace(each, capacity=each.capacity + places[need])
            for need, each in enumerate(instance.resources, len(machines))
        ]
        document = document.changed(machines=machines, resources=resources)
    for given in range(max(rooms.values(), default=0)):
        document = day_edits.add_copy(document, [each for each in rooms if rooms[each] > given])
    return document


def _choices(trial: _RoomTrial) -> list[_Rooms]:
    """Return the rooms to try next: what overbooked machines need, or else one for each of the busiest."""
    instance = trial.document.instance
    compiled = instance.compiled
    conflicts = trial.result.conflicts
    growable = _growable(instance)
    if alone := [each for each in conflicts if len(set(compiled.party[each.rows].tolist())) == 1]:
        # One party needs no second room, unless those that there are close on it.
        visited = np.flatnonzero(compiled.visits[alone[0].rows].any(axis=0)).tolist()
        closing = [each for each in visited if any(room.closed for room in instance.machines[each].rooms)]
        untried = Counter(each for each in closing if each in growable and each not in trial.rooms)
        return [untried] if untried else []

    overbooked: _Rooms = Counter()
    for conflict in conflicts:
        if name := conflict.machine or conflict.resource:
            overbooked |= {instance.need_names.index(name): _rooms_short(conflict)}
    if overbooked:
        return [overbooked] if growable.issuperset(overbooked) else []

    busiest = [need for need in _by_load(instance) if need in growable]
    if not instance.features:  # The machines are all alike, so any one stands for the others.
        return [Counter(busiest[:1]), Counter(busiest)] if busiest else []
    return [Counter([machine]) for machine in busiest[:_MOST_MACHINES_TRIED]]


def _by_load(instance: Instance) -> list[int]:
    """Return the machines and resources that have more users than places, the busiest place first."""
    compiled = instance.compiled
    work = np.pad(compiled.work, ((0, 0), (0, len(instance.resources))))
    for machine, needs in compiled.machine_needs.items():
        work[:, needs] += compiled.work[:, [machine]]
    for job, needs in compiled.job_needs.items():
        work[job, needs] += compiled.work[job].sum()
    places = [compiled.supply(need).places for need in range(work.shape[1])]
    has_a_queue = np.count_nonzero(work, axis=0) > places
    return [
        each for each in np.argsort(-work.sum(axis=0) / places, kind="stable").tolist() if has_a_queue[each]
    ]


def _rooms_short(conflict: Conflict) -> int:
    """Return the fewest further rooms that could end an overload. Each adds at most all of its slots."""
    slots = conflict.last_slot - conflict.first_slot + 1
    return max(1, math.ceil((conflict.needed - conflict.available) / slots))


def _sentence(instance: Instance, rooms: _Rooms) -> str:
    names = {machine: phrases.named(instance.need_names[machine]) for machine in sorted(rooms)}
    counts = set(rooms.values())
    if not all(_is_a_room(instance, need) for need in rooms):
        more = [_more_of(instance, need, rooms[need]) for need in names]
        return tr("Add {machines}", machines=phrases.listed(more, most=MOST_NAMES))
    if instance.calendar:
        more = [tr("{n} more {machine}", n=number(rooms[each]), machine=name) for each, name in names.items()]
        if counts == {1} and 1 < len(names) == len(instance.machines):
            return tr("Add one more of each machine")
        return tr("Add {machines}", machines=phrases.listed(more, most=MOST_NAMES))
    listed = phrases.listed([*names.values()], most=MOST_NAMES)
    if counts == {1}:
        return tr("Give {machines} one more room", machines=listed)
    if len(names) == 1:
        return trn("Give {machine} {n} more room", "Give {machine} {n} more rooms", *counts, machine=listed)
    shares = [tr("{n} for {machine}", n=number(rooms[each]), machine=name) for each, name in names.items()]
    return tr("Add rooms: {shares}", shares=phrases.listed(shares, most=MOST_NAMES))


def _more_of(instance: Instance, need: int, count: int) -> str:
    name = phrases.named(instance.need_names[need])
    if need >= len(instance.machines):
        return tr("{n} more {machine}", n=number(count), machine=name)
    if _is_a_room(instance, need):
        return trn("{n} more room for {machine}", "{n} more rooms for {machine}", count, machine=name)
    return trn("{n} more seat at {machine}", "{n} more seats at {machine}", count, machine=name)


def _made_up_names(trial: _RoomTrial) -> list[str]:
    """Return a remark with the new rooms' names: Room 15, which follows Room 14, may be a broom cupboard."""
    instance = trial.document.instance
    names = []
    for machine, count in sorted((+trial.rooms).items()):
        rooms = instance.machines[machine].rooms if _is_a_room(instance, machine) else ()
        names += [phrases.quoted(room.name) for room in rooms[-count:]]
    if not names:
        return []
    return [tr("named {rooms} until you change that", rooms=phrases.listed(names, most=MOST_NAMES))]


def _cost(instance: Instance, rooms: _Rooms, is_proven: bool) -> str:
    if rooms.total() == 1:
        return tr("all have a place") if instance.compiled.dates else tr("nobody is late")
    return tr("one fewer is not enough") if is_proven else tr("not proven fewest")


def another_circuit(search: FixSearch) -> Fix:
    """Return the fix that gives every station of a circuit as few more rooms as are enough."""
    document = search.current.document
    stations = range(len(document.instance.machines))

    def with_more(circuits: int) -> Document:
        more = document
        for _ in range(circuits):
            more = day_edits.add_copy(more, stations)
        return more

    trials = FitTrials(search.stop)
    most = min(_MOST_MORE_CIRCUITS, limits.MAX_COPIES - document.instance.compiled.copies[0])
    found = trials.least(with_more, most)
    if found is None:
        return Fix(tr("No extra circuits were found to be enough"))
    count, trial = found
    items = [trn("{n} more room at every station", "{n} more rooms at every station", count)]
    if count > 1 and not trials.all_were_decided:
        items.append(tr("not proven fewest"))
    sentence = trn("Run {n} more circuit", "Run {n} more circuits", count)
    return Fix(sentence, cost_line(items), search.plan_on_time(trial.document, trial.result.schedule))
