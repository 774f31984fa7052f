"""Shared people and things: the plan's `resources`, and the `needs` of its machines and its jobs.

A visit holds one place of each thing that its machine needs. A party holds one of each that a member needs,
from its first slot to its last.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from opij1di_solver import limits, values
from opij1di_solver.compiled.builder import Builder
from opij1di_solver.compiled.form import Supply
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Violation, overlaps
from opij1di_solver.rules.closed import CLOSED, counted_closures
from opij1di_solver.rules.group import parties, route_of
from opij1di_solver.rules.kinds import Kind, TimeMap
from opij1di_solver.rules.rooms import ROOMS
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import all_named, named, quoted
from opij1di_solver.time.spans import overlap, slots_in

Needs = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Resource:
    """A shared person or thing, such as a nurse, an interpreter or a waiting room.

    Args:
        name: Unlike that of any other resource or machine. The `needs` of machines and jobs go by it.
        capacity: How many visits or parties can have it at once.
        closed: Slots, and periods such as "10:00-10:30", in which it is not there.

    >>> Resource("Nurse", capacity=2, closed=["12:00-13:00"]).closed
    ('12:00-13:00',)
    """

    name: str
    _: KW_ONLY
    capacity: int = 1
    closed: Sequence[int | str] = ()

    def __post_init__(self) -> None:
        values.name(self.name)
        capacity = 1 if self.capacity is None else kinds.CAPACITY.checked(self.capacity, tr("the capacity"))
        object.__setattr__(self, "capacity", capacity)
        object.__setattr__(self, "closed", CLOSED.checked(self.closed))


Resources = tuple[Resource, ...]


class _ResourcesKind(Kind[Resources]):
    """Each resource may be given as a Resource, as a name, or as the fields of one."""

    is_compound = True

    def checked(self, value: object, what: str) -> Resources:
        items = values.items(value, what)
        values.whole_number(len(items), tr("the number of resources"), 0, limits.MAX_RESOURCES)
        resources = []
        for position, each in enumerate(items, 1):
            with located(tr("resource {n}", n=position)):
                resources.append(each if isinstance(each, Resource) else _resource(each))
        values.check_unique(tuple(each.name for each in resources), "resources")
        return tuple(resources)

    def to_json(self, value: Resources) -> Any:
        return [values.non_defaults(each) for each in value]

    def map_times(self, value: Resources, change: TimeMap, part: str = "") -> Any:
        return [
            replace(each, closed=CLOSED.kind.map_times(CLOSED.of(each), change, each.name)) for each in value
        ]


def _resource(given: object) -> Resource:
    return Resource(**values.arguments_for(Resource, {"name": given} if isinstance(given, str) else given))


def _compile_resources(_plan: int, resources: Resources, builder: Builder) -> None:
    builder.form.need_names += tuple(each.name for each in resources)
    for position, each in enumerate(resources, 1):
        with located(tr("resource {n} ({name})", n=position, name=quoted(each.name))):
            if each.name in builder.machines:
                raise InputError(tr("a machine has that name too"))
            builder.form.resources.append(Supply(each.capacity, builder.slots_in(CLOSED.of(each))))


def _compile_for_a_machine(machine: int, names: Needs, builder: Builder) -> None:
    form = builder.form
    form.machine_needs[machine] = [builder.need(name) for name in names]
    for name, need in zip(names, form.machine_needs[machine], strict=True):
        if need == machine:
            raise InputError(tr("it cannot need itself"))
        if need < len(builder.machines) and form.supply(need).places > 1:
            message = tr("it needs {machine}, which must then have one room and one seat")
            raise InputError(message.format(machine=quoted(name)))


def _compile_for_a_job(job: int, names: Needs, builder: Builder) -> None:
    form = builder.form
    form.job_needs[job] = [builder.need(name) for name in names]
    own = form.own_visits.get(job, range(len(builder.machines)))
    for name, need in zip(names, form.job_needs[job], strict=True):
        if need < len(builder.machines):
            message = tr("it can need only resources, and {name} is a machine; make that one of its visits")
            raise InputError(message.format(name=quoted(name)))
        for machine in () if job in form.absent else (*own, *form.wishes.get(job, ())):
            if need in form.machine_needs.get(machine, ()):
                message = tr("it needs {name}, and so does {machine}, which it visits; keep one of the two")
                raise InputError(message.format(name=quoted(name), machine=quoted(builder.machines[machine])))


class _Hold(NamedTuple):
    """One place that a visit or a stay takes. `machine` is None for a stay."""

    first: int
    last: int
    job: int
    machine: int | None
    settled_to: int
    """The last slot of what has happened of it, or 0 if it has not begun."""


def _holds(audit: Audit) -> dict[str, list[_Hold]]:
    """Return what holds each thing that is needed. A needed machine is held by its own visits too."""

    def visits_to(machine: int) -> Iterator[_Hold]:
        for job in np.flatnonzero(audit.planned[:, machine]).tolist():
            first, last = int(audit.firsts[job, machine]), int(audit.lasts[job, machine])
            yield _Hold(first, last, job, machine, last if (job, machine) in audit.happened else 0)

    holds: dict[str, list[_Hold]] = defaultdict(list)
    for machine, names in audit.given(MACHINE_NEEDS).items():
        for name in names:
            holds[name] += visits_to(machine)
    for name in holds.keys() & audit.columns.keys():
        holds[name] += visits_to(audit.columns[name])
    of_jobs = audit.given(JOB_NEEDS)
    for jobs in parties(audit) if of_jobs else ():
        names = {name for job in jobs for name in of_jobs.get(job, ())}
        if names and (route := route_of(jobs, audit)):
            last = max(visit.last for visit in route)
            past = (visit.last for visit in route if (visit.job, visit.machine) in audit.happened)
            stay = _Hold(route[0].first, last, route[0].job, None, max(past, default=0))
            for name in names:
                holds[name].append(stay)
    return holds


def _supply(name: str, audit: Audit) -> Supply:
    if name in audit.columns:
        machine = audit.columns[name]
        of_its_room = [span for room in audit.given(ROOMS).get(machine, ()) for span in room.closed]
        return Supply(1, slots_in([*audit.given(CLOSED).get(machine, ()), *of_its_room], audit.scale))
    resource = next(each for each in audit.given(RESOURCES)[0] if each.name == name)
    return Supply(resource.capacity, slots_in(resource.closed, audit.scale))


def _check(_given: object, audit: Audit) -> Iterator[Violation]:
    for name, holds in sorted(_holds(audit).items()):
        places, closed = _supply(name, audit)
        yield from _while_closed(name, holds, closed, audit)
        firsts, lasts = np.array([hold[:2] for hold in holds], np.int64).reshape(-1, 2).T[:, np.newaxis]
        for _, slot, found in overlaps(firsts, lasts, most=places):
            holders = [holds[at] for at in found]
            is_a_plain_clash = all(hold.machine == audit.columns.get(name, -1) for hold in holders)
            if not is_a_plain_clash and not all(hold.settled_to for hold in holders):
                jobs = tuple(dict.fromkeys(audit.jobs[hold.job] for hold in holders))
                text = tr("{name} is needed {count} times at once {when}, and can take {places}: {jobs}.")
                fields = {"count": len(holders), "when": audit.scale.at(slot), "jobs": all_named(jobs)}
                yield Violation("needs", jobs, text.format(name=named(name), places=places, **fields))


def _while_closed(name: str, holds: list[_Hold], closed: frozenset[int], audit: Audit) -> Iterator[Violation]:
    """Yield a violation for each hold on something that is not there. What is settled already is spared."""
    for hold in holds:
        slots = range(max(hold.first, hold.settled_to + 1, audit.now), hold.last + 1)
        is_its_own_visit = hold.machine == audit.columns.get(name, -1)
        if not is_its_own_visit and overlap(closed, slots):
            when = audit.scale.at(min(slot for slot in closed if slot in slots))
            text = tr("{job} needs {name} {when}, which is not there then.")
            job = audit.jobs[hold.job]
            yield Violation("needs", (job,), text.format(job=named(job), name=named(name), when=when))


RESOURCES = Rule[Resources](
    name="resources",
    kind=_ResourcesKind(),
    default=(),
    heading="Resource",
    since=3,
    counted=counted_closures,
    suits_a_circuit=False,
    compile=_compile_resources,
    check=_check,
)
MACHINE_NEEDS = Rule[Needs](
    name="needs",
    kind=kinds.NEEDED_NAMES,
    default=(),
    heading="Needs",
    since=3,
    suits_a_circuit=False,
    compile=_compile_for_a_machine,
    read_by=RESOURCES,
)
JOB_NEEDS = replace(
    MACHINE_NEEDS,
    label=lambda: tr("Needs"),
    noun=lambda: tr("the needs"),
    binds_the_absent=False,
    compile=_compile_for_a_job,
)
