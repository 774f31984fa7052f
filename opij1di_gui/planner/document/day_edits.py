"""Edits of the real-day rules. One that contradicts a pin, or the past, raises InputError."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from opij1di_gui.planner.document import edits, machine_edits
from opij1di_gui.planner.document.document import NEW, Document
from opij1di_solver import Machine
from opij1di_solver.analysis.issuing import newly_issued, without_issue
from opij1di_solver.compiled.form import VisitKey
from opij1di_solver.editing import past, room_edits
from opij1di_solver.editing.visit_edits import rules_for
from opij1di_solver.rules.away import AWAY
from opij1di_solver.rules.closed import CLOSED
from opij1di_solver.rules.lengths import LENGTHS
from opij1di_solver.rules.pins import PINS, Pin
from opij1di_solver.rules.wishes import WISHES
from opij1di_solver.time.spans import with_slots, without_slots
from opij1di_solver.time.values import Duration, Moment


def set_visits(document: Document, visits: Mapping[int, Sequence[str]]) -> Document:
    """Give these jobs these visits, which are then no wishes. Their other wishes stay.

    A visit that goes takes its rules with it, and a job that is left with nothing is removed.
    """
    jobs = document.instance.jobs
    rules = {}
    emptied = []
    for row, own in visits.items():
        job = jobs[row]
        wishes = {name: rank for name, rank in WISHES.of(job).items() if name not in own}
        if own or wishes:
            rules[row] = rules_for(job, own, wishes, document.instance.machine_names)
        else:
            emptied.append(row)
    document = document.changed(jobs=jobs.with_rules(rules))
    return edits.remove(document, np.array(emptied)) if emptied else document


def set_days(document: Document, days: Mapping[int, Sequence[str] | None]) -> Document:
    """Set the dates on which these jobs can come. None is any."""
    jobs = document.instance.jobs.with_rules({row: {"days": own} for row, own in days.items()})
    return document.changed(jobs=jobs)


def pin(document: Document, job: int, machine: int, slot: int | None, copy: int | None = None) -> Document:
    """Pin a visit to begin in this slot, to be in this room, or both. With neither, the pin is taken out."""
    instance = document.instance
    moment = None if slot is None else instance.scale.stored(slot)
    pins = {**instance.jobs.value(PINS, job), instance.machine_names[machine]: Pin(moment, copy).given()}
    return document.changed(jobs=instance.jobs.with_rules({job: {"pins": pins}}))


def set_lengths(document: Document, lengths: Mapping[VisitKey, Duration | None]) -> Document:
    """Give these visits lengths of their own. With None, a visit takes its machine's."""
    instance = past.with_time_for_lengths(document.instance, lengths)
    names = instance.machine_names
    of_job: dict[int, dict[str, Duration | None]] = {}
    for (job, machine), length in lengths.items():
        if job not in of_job:
            of_job[job] = dict(instance.jobs.value(LENGTHS, job).items())
        of_job[job][names[machine]] = length
    jobs = instance.jobs.with_rules({job: {"lengths": own} for job, own in of_job.items()})
    return document.changed(jobs=jobs, machines=instance.machines, schedule=instance.schedule)


def set_machines(document: Document, changed: Mapping[int, Machine]) -> Document:
    """Give the machines at these positions other rules. Names stay, and rooms come and go at the end."""
    revisions = []
    for position, old in enumerate(document.instance.machines):
        machine = changed.get(position, old)
        room_origins = [room if room < old.room_count else NEW for room in range(machine.room_count)]
        revisions.append(machine_edits.Revision(machine, position, room_origins))
    return machine_edits.revise(document, revisions).document


def add_copy(document: Document, machines: Iterable[int]) -> Document:
    """Give each of these machines one more room. In a circuit, all of them get one."""
    old = document.instance.machines
    if document.instance.circuit:
        machines = range(len(old))
    return set_machines(document, {at: room_edits.with_one_more_room(old[at]) for at in machines})


def close(
    document: Document, machine: int, slots: range, closed: bool = True, copy: int | None = None
) -> Document:
    """Close a machine in these slots, or open it again. With a `copy`, only that room."""
    instance = document.instance
    change = room_edits.closed_in if closed else room_edits.opened_in
    return set_machines(document, {machine: change(instance.machines[machine], slots, copy, instance.scale)})


def close_resource(document: Document, resource: int, slots: range, closed: bool = True) -> Document:
    """Close a resource in these slots, or open it again."""
    instance = document.instance
    change = with_slots if closed else without_slots
    resources = list(instance.resources)
    periods = change(CLOSED.of(resources[resource]), slots, instance.scale)
    resources[resource] = replace(resources[resource], closed=periods)
    return document.changed(resources=resources)


def set_away(document: Document, job: int, slots: range, away: bool = True) -> Document:
    """Have a job away in these slots too, or have it there again."""
    instance = document.instance
    change = with_slots if away else without_slots
    periods = change(instance.jobs.value(AWAY, job), slots, instance.scale)
    return document.changed(jobs=instance.jobs.with_rules({job: {"away": periods}}))


def set_now(document: Document, now: Moment) -> Document:
    return document.changed(now=now)


def issue(document: Document, issued: bool = True) -> Document:
    """Record the shown plan as issued, or forget that any was."""
    instance = document.instance
    recorded = newly_issued(instance) if issued and instance.schedule is not None else without_issue(instance)
    return replace(document, instance=recorded).issued(recorded.issued)
