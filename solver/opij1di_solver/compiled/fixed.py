"""Pins must not break a rule or be in each other's way, since no plan can mend that. The past may."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, permutations
from operator import attrgetter
from typing import NamedTuple

from opij1di_solver.compiled.form import CompiledRules, VisitKey
from opij1di_solver.compiled.obstacles import no_time_to_walk, too_soon
from opij1di_solver.compiled.pauses import Pause
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import named
from opij1di_solver.text.places import job_place
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.values import ANY_COPY


class _Fixed(NamedTuple):
    first: int
    last: int
    job: int
    machine: int
    copy: int


class _Names(NamedTuple):
    jobs: Sequence[str]
    machines: Sequence[str]
    scale: TimeScale

    def fill(self, text: str, visit: _Fixed, other: str = "") -> str:
        when = self.scale.at(visit.first)
        return text.format(
            job=named(self.jobs[visit.job]),
            machine=named(self.machines[visit.machine]),
            when=when,
            other=other,
        )


def check_fixed(
    compiled: CompiledRules, jobs: Sequence[str], machines: Sequence[str], scale: TimeScale
) -> None:
    """Raise InputError for the first contradiction. Pins that only leave too little room are for a search."""
    names = _Names(jobs, machines, scale)
    visits = _fixed_visits(compiled)
    for check in (_obstacles, *_CLASHES, _taken_pauses):
        for visit, reason in check(compiled, visits, names):
            if (visit.job, visit.machine) not in compiled.happened:
                cause = tr("its pin cannot hold")
                raise InputError(f"{job_place(visit.job, jobs[visit.job])}: {cause}: {reason}")


def lost_pins(
    compiled: CompiledRules, jobs: Sequence[str], machines: Sequence[str], scale: TimeScale
) -> set[VisitKey]:
    """Return the pins that would hold, were it not for visits that are under way or have only just ended."""
    if not compiled.happened or compiled.pins.keys() <= compiled.happened.keys():
        return set()
    names = _Names(jobs, machines, scale)
    reach = max([compiled.walk.between, *compiled.order.gaps.values()])
    visits = [visit for visit in _fixed_visits(compiled) if visit.last + reach >= compiled.now]
    past = [visit for visit in visits if (visit.job, visit.machine) in compiled.happened]
    last_touched = max((visit.last + reach for visit in past), default=0)

    def clashes(pin: _Fixed, others: list[_Fixed]) -> bool:
        return any(visit == pin for check in _CLASHES for visit, _ in check(compiled, [*others, pin], names))

    kept: list[_Fixed] = []
    lost = set()
    for pin in (visit for visit in visits if compiled.now <= visit.first <= last_touched):
        if (pin.job, pin.machine) not in compiled.happened:
            if clashes(pin, past + kept) and not clashes(pin, kept):
                lost.add((pin.job, pin.machine))
            else:
                kept.append(pin)
    return lost


def lost_pauses(compiled: CompiledRules) -> set[tuple[int, int, Pause]]:
    """Return each machine, copy and pause that has no place left, now that its period has begun."""
    if not compiled.pauses or not compiled.happened:
        return set()
    return {
        pause
        for pause, in_the_way in _pauses_with_no_place(compiled, _fixed_visits(compiled))
        if any((visit.job, visit.machine) in compiled.happened for visit in in_the_way)
    }


def _fixed_visits(compiled: CompiledRules) -> list[_Fixed]:
    """Return the visits that are pinned or have happened, in order of time."""
    return sorted(
        _Fixed(
            slot, compiled.held(job, on, slot)[-1], job, on, compiled.fixed_copies.get((job, on), ANY_COPY)
        )
        for (job, on), slot in (compiled.happened | compiled.pins).items()
    )


def _obstacles(compiled: CompiledRules, visits: list[_Fixed], names: _Names) -> Iterator[tuple[_Fixed, str]]:
    for visit in visits:
        if obstacle := compiled.obstacle(visit.job, visit.machine, visit.first, visit.copy):
            when = names.scale.at(visit.first)
            yield visit, obstacle.sentence(names.jobs[visit.job], names.machines[visit.machine], when)


def _taken_machines(
    compiled: CompiledRules, visits: list[_Fixed], names: _Names
) -> Iterator[tuple[_Fixed, str]]:
    under_way: dict[int, list[_Fixed]] = defaultdict(list)
    for visit in visits:
        others = [other for other in under_way[visit.machine] if other.last >= visit.first]
        under_way[visit.machine] = [*others, visit]
        # Visits that overlapped in one room leave the other rooms free.
        rooms = {other.copy or other for other in others} if compiled.seats[visit.machine] == 1 else others
        is_full = len(rooms) >= compiled.supply(visit.machine).places
        if is_full or _is_in_a_taken_room(visit, others, compiled):
            text = tr("{job} cannot be on {machine} {when}: that machine is already taken.")
            yield visit, names.fill(text, visit)


def _is_in_a_taken_room(visit: _Fixed, others: list[_Fixed], compiled: CompiledRules) -> bool:
    return compiled.seats[visit.machine] == 1 and any(
        ANY_COPY != visit.copy == other.copy for other in others
    )


def _taken_needs(
    compiled: CompiledRules, visits: list[_Fixed], names: _Names
) -> Iterator[tuple[_Fixed, str]]:
    under_way: dict[int, list[_Fixed]] = defaultdict(list)
    for visit in visits if compiled.machine_needs else ():
        for need in (visit.machine, *compiled.machine_needs.get(visit.machine, ())):
            under_way[need] = [other for other in under_way[need] if other.last >= visit.first] + [visit]
            if len(under_way[need]) > compiled.supply(need).places and not _has_rooms(compiled, need):
                text = tr("{job} cannot be on {machine} {when}: {other} is taken.")
                yield visit, names.fill(text, visit, other=named(compiled.need_names[need]))


def _has_rooms(compiled: CompiledRules, need: int) -> bool:
    return need < len(compiled.copies) and compiled.copies[need] > 1


def _taken_pauses(
    compiled: CompiledRules, visits: list[_Fixed], names: _Names
) -> Iterator[tuple[_Fixed, str]]:
    for (machine, copy, pause), in_the_way in _pauses_with_no_place(compiled, visits):
        if (machine, copy, pause) not in compiled.lost_pauses:
            text = tr("{job} cannot be on {machine} {when}: that leaves {other} no time for its pause.")
            yield in_the_way[-1], names.fill(text, in_the_way[-1], other=named(names.machines[machine]))


def _pauses_with_no_place(
    compiled: CompiledRules, visits: list[_Fixed]
) -> Iterator[tuple[tuple[int, int, Pause], list[_Fixed]]]:
    """Yield each machine, copy and pause that these visits leave no place, with those in its period."""
    in_room = defaultdict(list)
    for visit in visits if compiled.pauses else ():
        in_room[visit.machine, 1 if compiled.copies[visit.machine] == 1 else visit.copy].append(visit)
        for need in compiled.machine_needs.get(visit.machine, ()):
            in_room[need, 1].append(visit)
    for (machine, copy), own in in_room.items():
        for pause in compiled.pauses.get(machine, ()) if copy != ANY_COPY else ():
            within = [visit for visit in own if visit.first <= pause.last and visit.last >= pause.first]
            if not pause.free_runs(range(visit.first, visit.last + 1) for visit in within):
                yield (machine, copy, pause), within


def _walks(compiled: CompiledRules, visits: list[_Fixed], names: _Names) -> Iterator[tuple[_Fixed, str]]:
    latest: dict[int, _Fixed] = {}
    for visit in visits if compiled.walk.between else ():
        party = int(compiled.party[visit.job])
        if (visit.job, visit.machine) in compiled.happened:
            if compiled.is_today(visit.first):
                latest[party] = visit
            continue
        earlier = latest.get(party)
        if earlier and visit.first <= earlier.last + (
            walk := compiled.walk_between(earlier.machine, visit.machine)
        ):
            machines = names.machines[visit.machine], names.machines[earlier.machine]
            yield visit, no_time_to_walk(names.jobs[visit.job], *machines, visit.first, walk, names.scale)
        latest[party] = visit


def _busy_parties(
    compiled: CompiledRules, visits: list[_Fixed], names: _Names
) -> Iterator[tuple[_Fixed, str]]:
    of_party = defaultdict(list)
    for visit in visits:
        of_party[int(compiled.party[visit.job])].append(visit)
    for own in of_party.values():
        # The visit that ends last is the one in the way: a long one may have had others within it.
        last_to_end = accumulate(own, partial(max, key=attrgetter("last")))
        for earlier, visit in zip(last_to_end, own[1:], strict=False):
            if earlier.last < visit.first:
                continue
            if earlier.job == visit.job:
                text = tr("{job} cannot be on {machine} {when}, when it is elsewhere.")
            else:
                text = tr("{job} cannot be on {machine} {when}, when {other}, of its group, is busy.")
            yield visit, names.fill(text, visit, other=named(names.jobs[earlier.job]))


def _broken_orders(
    compiled: CompiledRules, visits: list[_Fixed], names: _Names
) -> Iterator[tuple[_Fixed, str]]:
    of_job = defaultdict(list)
    for visit in visits if compiled.order else ():
        of_job[visit.job].append(visit)
    for job, own in of_job.items():
        for earlier, visit in permutations(own, 2):
            gap = compiled.order.gap(earlier.machine, visit.machine)
            if (
                gap is not None
                and visit.first <= earlier.last + gap
                and (job, visit.machine) not in compiled.happened
            ):
                machines = names.machines[visit.machine], names.machines[earlier.machine]
                yield visit, too_soon(names.jobs[job], *machines, earlier.last, visit.first, gap, names.scale)


_CLASHES = _taken_machines, _taken_needs, _busy_parties, _walks, _broken_orders
"""Each yields the later of two visits that cannot both be where they are."""
