"""Pinned and past visits must not break a rule or be in each other's way, since no plan can mend that."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, permutations
from typing import NamedTuple

from opij1di_solver.compiled.form import CompiledRules
from opij1di_solver.compiled.obstacles import too_soon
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
    visits = sorted(
        _Fixed(
            slot, slot + compiled.length(job, on) - 1, job, on, compiled.fixed_copies.get((job, on), ANY_COPY)
        )
        for (job, on), slot in (compiled.happened | compiled.pins).items()
    )
    for check in (_obstacles, _taken_machines, _busy_parties, _broken_orders):
        for visit, reason in check(compiled, visits, names):
            is_pinned = (visit.job, visit.machine) in compiled.pins
            cause = tr("its pin cannot hold") if is_pinned else tr("its schedule before now cannot hold")
            raise InputError(f"{job_place(visit.job, jobs[visit.job])}: {cause}: {reason}")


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
        is_full = len(others) >= compiled.copies[visit.machine]
        if is_full and (visit.job, visit.machine) in compiled.happened:
            text = tr(
                "{job} cannot be on {machine} {when}: that machine is already taken. "
                "If it has lost a room, close that room from now on, and keep it."
            )
            yield visit, names.fill(text, visit)
        elif is_full or any(ANY_COPY != visit.copy == other.copy for other in others):
            text = tr("{job} cannot be on {machine} {when}: that machine is already taken.")
            yield visit, names.fill(text, visit)


def _busy_parties(
    compiled: CompiledRules, visits: list[_Fixed], names: _Names
) -> Iterator[tuple[_Fixed, str]]:
    of_party = defaultdict(list)
    for visit in visits:
        of_party[int(compiled.party[visit.job])].append(visit)
    for own in of_party.values():
        for earlier, visit in pairwise(own):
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
                yield visit, too_soon(names.jobs[job], *machines, visit.first, gap, names.scale)
