"""Check a schedule against each rule as it was given, so that a fault in compiling or solving is caught.

Each rule's own check is in its file. Here is what holds with no rule, and what the checks are handed.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from opij1di_solver.analysis.rooms import with_copies
from opij1di_solver.compiled.obstacles import BREAK
from opij1di_solver.model.instance import RULES, Instance, due_as_given, given_values, saved_past
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.schedule_times import by_its_dates, lost_times
from opij1di_solver.rules.absent import ABSENT
from opij1di_solver.rules.audit import Audit, Barred, Violation, overlaps
from opij1di_solver.rules.days import DAYS, usable_hours
from opij1di_solver.rules.lengths import LENGTH, LENGTHS, last_slots
from opij1di_solver.rules.pins import PINS, Pin
from opij1di_solver.rules.rule import Rule
from opij1di_solver.rules.visits import asked_visits
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import all_named, named
from opij1di_solver.values import ANY_COPY, UNPLANNED, Flags, Ints


def verify(instance: Instance, schedule: Schedule | None = None) -> list[Violation]:
    """Return the rules of `instance` that `schedule` breaks: none, if it is valid and on time.

    Args:
        instance: Gives the rules.
        schedule: Its jobs and machines are matched by name. By default it is the instance's saved one.

    >>> instance = Instance(2, [Job("A", deadline=2)])
    >>> [each.kind for each in verify(instance, Schedule.from_dict({"A": {"M1": 3, "M2": 3}}))]
    ['job-clash', 'late']
    """
    given = by_its_dates(schedule or instance.schedule or Schedule.from_dict({}), instance.scale)
    own = given.arranged(instance.jobs.names, instance.machine_names)
    audit = _audit(instance, own)
    return [*_strangers(given, own), *_broken_rules(own, audit), *_late_jobs(instance, audit)]


def is_valid(instance: Instance, schedule: Schedule) -> bool:
    """Does a schedule with the instance's rows and columns keep every rule but the deadlines?"""
    return next(_broken_rules(schedule, _audit(instance, schedule)), None) is None


def _audit(instance: Instance, schedule: Schedule) -> Audit:
    audit = _as_it_stands(instance, schedule)
    happened = _happened(instance)
    # Which rounds the past has broken takes a search to tell, so that is taken over, for jobs with a past.
    stranded = instance.rounds.broken.intersection(job for job, _ in happened) if instance.rounds else ()
    audit = replace(
        audit, happened=happened, stranded=frozenset(stranded), lost_pins=instance.compiled.lost_pins
    )
    if not _rooms_matter(instance, audit) or (audit.copies[audit.planned] != ANY_COPY).all():
        return audit
    # Visits that name no room must find one. Whichever they are given is checked like any other.
    found = with_copies(instance, audit.firsts, schedule.copies).copies
    if found is None:
        return audit
    return replace(audit, copies=np.where(audit.copies == ANY_COPY, found, audit.copies))


def _as_it_stands(instance: Instance, schedule: Schedule) -> Audit:
    """Return an audit that knows nothing of the past, and has only the rooms that the schedule says."""
    given_for_all = cache(partial(given_values, instance))

    @cache
    def given(rule: Rule[Any]) -> Mapping[int, Any]:
        absent = {} if rule.binds_the_absent else given_for_all(ABSENT)
        every = given_for_all(rule)
        return {job: value for job, value in every.items() if job not in absent} if absent else every

    def is_late() -> Flags:
        late: Flags = audit.lasts.max(axis=1) > _last_slots_on_time(instance, audit)
        late[list(given(ABSENT))] = False
        return late

    firsts = schedule.slots
    audit = Audit(
        jobs=schedule.jobs,
        machines=schedule.machines,
        scale=instance.scale,
        firsts=firsts,
        lasts=last_slots(firsts, given(LENGTH), given(LENGTHS), schedule.machines, instance.scale),
        copies=np.broadcast_to(ANY_COPY, firsts.shape) if schedule.copies is None else schedule.copies,
        given=given,
        given_for_all=given_for_all,
        is_late=is_late,
        deadlines=instance.jobs.given_deadlines,
        now=instance.scale.first_slot_from(instance.now),
    )
    return audit


def _rooms_matter(instance: Instance, audit: Audit) -> bool:
    """Is it not enough to count the visits to a machine in each slot?"""
    if all(machine.room_count == 1 for machine in instance.machines):
        return False
    return (
        instance.circuit
        or bool((audit.lasts > audit.firsts).any())
        or any(machine.pauses for machine in instance.machines)
        or any(room.closed for machine in instance.machines for room in machine.rooms)
        or any(Pin.of(pin).copy for pins in audit.given(PINS).values() for pin in pins.values())
    )


def _happened(instance: Instance) -> dict[tuple[int, int], int]:
    """Return the first slot of each visit that the saved plan begins before now, unless a rule bars it."""
    now = instance.scale.first_slot_from(instance.now)
    saved = saved_past(instance) if now > 1 else None
    if saved is None:
        return {}
    audit = _as_it_stands(instance, replace(saved, slots=saved.slots * (saved.slots < now)))
    began = audit.planned & asked_visits(audit)
    for job, machine, obstacle in _barred(audit):
        if obstacle is not BREAK:  # It may well have run on into one.
            began[job, machine] = False
    return {(job, machine): int(audit.firsts[job, machine]) for job, machine in np.argwhere(began).tolist()}


def _barred(audit: Audit) -> Iterator[Barred]:
    for rule in RULES:
        if rule.find_barred:
            yield from rule.find_barred(audit.given(rule), audit)


def _broken_rules(schedule: Schedule, audit: Audit) -> Iterator[Violation]:
    yield from _jobs_in_two_places(audit)
    for rule in RULES:
        if rule.check:
            yield from rule.check(audit.given(rule), audit)
    for job, machine, obstacle in sorted(set(_barred(audit))):
        if (job, machine) not in audit.happened:
            yield audit.violation(job, machine, obstacle)
    yield from _times_that_are_no_more(schedule, audit)


def _strangers(given: Schedule, own: Schedule) -> Iterator[Violation]:
    if given is own:
        return
    planned = given.slots != UNPLANNED
    known_jobs = set(own.jobs)
    for row in np.flatnonzero(planned.any(axis=1)).tolist():
        if (job := given.jobs[row]) not in known_jobs:
            message = tr("{job} is in the schedule, but is not one of the jobs.", job=named(job))
            yield Violation("unknown-job", (job,), message)
    for column, machine in enumerate(given.machines):
        if machine not in own.machines and planned[:, column].any():
            users = tuple(given.jobs[row] for row in np.flatnonzero(planned[:, column]).tolist())
            text = tr("{machine} is in the schedule of {jobs}, but is not one of the machines.")
            yield Violation(
                "unknown-machine", users, text.format(machine=named(machine), jobs=all_named(users))
            )


def _jobs_in_two_places(audit: Audit) -> Iterator[Violation]:
    for row, slot, columns in overlaps(audit.firsts, audit.lasts):
        if audit.is_all_past((row, column) for column in columns):
            continue
        message = tr(
            "{job} is on {machines} at once {when}.",
            job=named(audit.jobs[row]),
            machines=all_named([audit.machines[column] for column in columns]),
            when=audit.scale.at(slot),
        )
        yield Violation("job-clash", (audit.jobs[row],), message)


def _times_that_are_no_more(schedule: Schedule, audit: Audit) -> Iterator[Violation]:
    for (row, column), time in lost_times(schedule, audit.scale).items():
        message = tr(
            "{job} is down for {machine} on {time}, and no slot begins then.",
            job=named(audit.jobs[row]),
            machine=named(audit.machines[column]),
            time=audit.scale.shown_moment(time),
        )
        yield Violation("time", (audit.jobs[row],), message)


def _late_jobs(instance: Instance, audit: Audit) -> Iterator[Violation]:
    scale = instance.scale
    finishes = audit.lasts.max(axis=1)
    for row in np.flatnonzero(audit.is_late()).tolist():
        finish = int(finishes[row])
        due = due_as_given(instance, row)
        message = tr(
            "{job} is {delay} late: it is due {by}, and is only done {done_by}.",
            job=named(audit.jobs[row]),
            delay=scale.amount(scale.overrun(finish, due)),
            by=scale.by(due),
            done_by=scale.by(finish),
        )
        yield Violation("late", (audit.jobs[row],), message)


def _last_slots_on_time(instance: Instance, audit: Audit) -> Ints:
    """Return each job's deadline as a slot. The end of the last day is everybody's."""
    scale = instance.scale
    end = NO_DEADLINE if scale.last_slot is None else scale.last_slot
    if scale.nights():
        of_jobs = usable_hours(audit.given(DAYS), audit)
        lasts = [max((slots[-1] for slots in hours if slots), default=end) for hours in of_jobs]
        return np.array(lasts, np.int64)
    slots = instance.jobs.due_slots.copy()
    last_slot_by = cache(scale.last_slot_by)
    for row, time in enumerate(instance.jobs.due_times if any(instance.jobs.due_times) else ()):
        if time:
            slots[row] = last_slot_by(time)
    return np.minimum(slots, end)
