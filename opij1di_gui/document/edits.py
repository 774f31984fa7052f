"""Edits, as functions from one document to the next. A bad entry raises InputError with the reason."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from opij1di_gui import words
from opij1di_gui.document.document import NEW, Document
from opij1di_gui.document.typed import Field, typed_job
from opij1di_solver import Clock, InputError, Instance, Machine, Schedule, limits
from opij1di_solver.formats.sheets.sheet import tidy
from opij1di_solver.model.jobs import JobList, default_job_name
from opij1di_solver.model.machines import default_machine_name
from opij1di_solver.model.values import Ints, made_unique
from opij1di_solver.text.language import tr


def fill(document: Document, field: Field, first_row: int, texts: Sequence[str]) -> Document:
    """Type these texts down a column, adding jobs where the list ends."""
    if (missing := first_row + len(texts) - len(document.instance.jobs)) > 0:
        document = add_jobs(document, missing)
    jobs, stop = document.instance.jobs, first_row + len(texts)
    typed = []
    for line, (job, text) in enumerate(zip(jobs[first_row:stop], texts, strict=True), 1):
        try:
            typed.append(typed_job(job, field, tidy(text), document.instance.clock))
        except InputError as error:
            if len(texts) == 1:
                raise
            raise InputError(tr("Line {n}: {reason}", n=line, reason=error)) from None
    taken = {*jobs.names[:first_row], *jobs.names[stop:]}
    for job in typed:
        if job.name in taken:
            raise InputError(tr("Another job is already called {name}.", name=words.short(job.name)))
        taken.add(job.name)
    return document.with_jobs(jobs[:first_row] + JobList.of(typed) + jobs[stop:], np.arange(len(jobs)))


def add_jobs(document: Document, count: int = 1) -> Document:
    names = _next_names(document.instance.jobs.names, count)
    return insert(document, len(document.ids), JobList.from_values(names, [None] * count))


def insert(document: Document, row: int, new: JobList) -> Document:
    jobs = document.instance.jobs
    _check_size(len(jobs) + len(new), len(document.instance.machines))
    new = replace(new, names=tuple(made_unique(new.names, jobs.names)))
    return document.with_jobs(
        jobs[:row] + new + jobs[row:], np.insert(np.arange(len(jobs)), row, np.full(len(new), NEW))
    )


def duplicate(document: Document, rows: Ints) -> Document:
    copies = document.instance.jobs.take(rows)
    copies = copies.with_rules({row: {"pins": None} for row in copies.ruled})
    stems = tuple(re.sub(r"(?<=\S) \(\d+\)$", "", name) for name in copies.names)
    return insert(document, int(rows.max()) + 1, replace(copies, names=stems))


def reorder(document: Document, rows: Ints) -> Document:
    """Keep these rows, in this order."""
    return document.with_jobs(document.instance.jobs.take(rows), rows)


def remove(document: Document, rows: Ints) -> Document:
    return reorder(document, np.delete(np.arange(len(document.ids)), rows))


def set_deadlines(document: Document, last_slots: Mapping[int, int]) -> Document:
    """Make jobs due at the end of these slots.

    If the day would cut one short, it is made longer, and the other jobs keep its old end as their deadline.
    """
    instance, clock = document.instance, document.instance.clock
    given: dict[int, int | str] = {
        row: clock.end_text(slot) if clock else slot for row, slot in last_slots.items()
    }
    longer = lengthened(clock, max(last_slots.values(), default=0))
    if clock and clock.end and longer != clock:
        held = np.flatnonzero(instance.deadlines < replace(instance, clock=longer).deadlines).tolist()
        given = dict.fromkeys(held, clock.end) | given
    return document.changed(jobs=instance.jobs.with_deadlines(given), clock=longer)


def lengthened(clock: Clock | None, last_slot: int) -> Clock | None:
    if clock and clock.end and clock.last_slot_by(clock.end) < last_slot:
        return replace(clock, end=clock.end_text(last_slot))
    return clock


def set_machine_count(document: Document, count: int) -> Document:
    names = document.instance.machine_names[:count]
    return name_machines(
        document, [*names, *made_unique(map(default_machine_name, range(len(names), count)), names)]
    )


def name_machines(document: Document, names: Sequence[str]) -> Document:
    """A name that was there is the same machine. A new name in the place of one that is gone renames it."""
    instance, old = document.instance, document.instance.machine_names
    if not 1 <= len(names) <= limits.MAX_MACHINES:
        raise InputError(tr("Name from 1 to {n} machines, one on each line.", n=f"{limits.MAX_MACHINES:,}"))
    if repeated := next((name for at, name in enumerate(names) if name in names[:at]), None):
        raise InputError(tr("Two machines are called {name}.", name=words.short(repeated)))
    _check_size(len(instance.jobs), len(names))
    came_from = [
        old.index(name) if name in old else at if at < len(old) and old[at] not in names else NEW
        for at, name in enumerate(names)
    ]
    machines = [
        Machine(name) if was == NEW else replace(instance.machines[was], name=name)
        for name, was in zip(names, came_from, strict=True)
    ]
    renamed = {old[was]: name for name, was in zip(names, came_from, strict=True) if was != NEW}
    rules = {}
    for row in instance.jobs.ruled:
        own = instance.jobs.rules[row]
        visits = own.visits and [renamed[on] for on in own.visits if on in renamed]
        if visits == []:
            raise InputError(
                tr("{name} would be left with no machine to visit.", name=words.names(instance, [row]))
            )
        rules[row] = {
            "visits": visits,
            "pins": {renamed[on]: at for on, at in own.pins.items() if on in renamed},
        }
    schedule, issued, rows = instance.schedule, instance.issued, np.arange(len(instance.jobs))
    if issued is not None:  # What was told about a machine that is gone stays, as a change to be told.
        gone = [on for on in issued.machines if on not in renamed and on not in renamed.values()]
        kept = [on for on in issued.machines if on in renamed or on in gone]
        issued = replace(
            issued.arranged(issued.jobs, tuple(kept)), machines=tuple(renamed.get(on, on) for on in kept)
        )
    schedule = schedule and schedule.picked(schedule.jobs, tuple(names), rows, np.array(came_from))
    return document.changed(
        machines=machines, jobs=instance.jobs.with_rules(rules), schedule=schedule, issued=issued
    )


def set_clock(document: Document, clock: Clock | None) -> Document:
    """Without a clock, times and the end of the day become the slots that they meant."""
    instance, day = document.instance, document.instance.day
    if clock is not None:
        old, past = instance.clock, {day.now - 1, *day.happened.values()} - {0}
        if old and any(
            (old.begins(slot), old.ends(slot)) != (clock.begins(slot), clock.ends(slot)) for slot in past
        ):
            raise InputError(tr("That would change the times of what has happened. Clear “It is now” first."))
        return document.changed(clock=clock)
    meant = np.flatnonzero(instance.deadlines != instance.jobs.due_slots).tolist()
    rules: dict[int, dict[str, Any]] = {
        row: {"arrival": day.arrivals.get(row), "away": sorted(day.away.get(row, ())), "pins": {}}
        for row in instance.jobs.ruled
    }
    for (row, machine), slot in day.pins.items():
        rules[row]["pins"][instance.machine_names[machine]] = slot
    return document.changed(
        clock=None,
        jobs=instance.jobs.with_deadlines({row: int(instance.deadlines[row]) for row in meant}).with_rules(
            rules
        ),
        machines=[
            replace(each, closed=sorted(closed))
            for each, closed in zip(instance.machines, day.closed, strict=True)
        ],
        now=day.now,
    )


def set_title(document: Document, title: str) -> Document:
    return replace(document, instance=replace(document.instance, title=tidy(title) or None))


def arrange(document: Document, schedule: Schedule) -> Document:
    return replace(
        document, instance=replace(document.instance, schedule=schedule), settled=True, by_hand=True
    )


def as_exercise(instance: Instance) -> Instance:
    return replace(instance, schedule=None, issued=None, now=1)


def _next_names(names: tuple[str, ...], count: int) -> list[str]:
    """Carry on as the list does: G is followed by H, and Patient 9 by Patient 10."""
    last, steps = names[-1] if names else "@", range(1, count + 1)
    if len(last) == 1 and "@" <= last <= chr(max(0, ord("Z") - count)):
        wanted = [chr(ord(last) + step) for step in steps]
    elif numbered := re.fullmatch(r"([^(]*?)(\d{1,9})", last):
        wanted = [numbered[1] + str(int(numbered[2]) + step).zfill(len(numbered[2])) for step in steps]
    else:
        wanted = []
    if not wanted or not set(wanted).isdisjoint(names):
        wanted = [default_job_name(len(names) + step - 1) for step in steps]
    return wanted


def _check_size(jobs: int, machines: int) -> None:
    if jobs > limits.MAX_JOBS or jobs * machines > limits.MAX_OPERATIONS:
        raise InputError(
            tr(
                "A plan holds at most {jobs} jobs and {operations} operations (jobs × machines).",
                jobs=f"{limits.MAX_JOBS:,}",
                operations=f"{limits.MAX_OPERATIONS:,}",
            )
        )
