"""Jobs in the product's own form, which goes on the clipboard beside the text and loses nothing.

It is an instance file with just those jobs.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from opij1di_gui.document import edits
from opij1di_gui.document.document import Document
from opij1di_gui.document.edits import Edited
from opij1di_gui.document.timing import Timing
from opij1di_solver import InputError, Instance, Schedule
from opij1di_solver.formats.native.json_reader import read_json
from opij1di_solver.formats.native.json_writer import instance_json
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed
from opij1di_solver.views.changes import as_saved

MEDIA_TYPE = "application/x-opij1di-jobs+json"

_MOST_PINS_TRIED = 200
"""Each try builds the whole instance."""


def copied(instance: Instance, rows: Ints, moving: bool = False) -> bytes:
    """Jobs that are `moving` also take along what they were told, and what they have already done."""
    jobs = instance.jobs.take(rows)

    def theirs(plan: Schedule | None) -> Schedule | None:
        return plan.arranged(jobs.names, plan.machines) if plan and moving and instance.under_way else None

    part = replace(
        instance, jobs=jobs, schedule=theirs(instance.schedule), issued=theirs(instance.issued), source=None
    )
    return instance_json(part).encode()


def read(content: bytes) -> Instance | None:
    """None if it cannot be read, as when a later release wrote it."""
    try:
        return read_json(content.decode()).instance
    except (InputError, UnicodeDecodeError):
        return None


def pasted(document: Document, part: Instance, row: int) -> Edited:
    """Put the jobs in after this row. Only a pin that cannot hold here is lifted."""
    at = min(row + 1, len(document.ids))
    notes = edits.notes_on_taken_names(document, part.jobs)
    try:
        edited = edits.insert(document, at, part.jobs)
    except InputError:
        edited, unpinned = _with_the_pins_that_hold(document, part.jobs, at)
        notes.append(tr("These cannot keep all their pins here: {names}", names=listed(unpinned)))
    return Edited(_with_their_history(edited, part, at), notes)


def _with_the_pins_that_hold(document: Document, jobs: JobList, at: int) -> tuple[Document, list[str]]:
    pins = [(row, machine) for row in jobs.ruled for machine in jobs.rules[row].pins]
    kept = jobs.with_rules({row: {"pins": None} for row, _ in pins})
    edited = edits.insert(document, at, kept)
    for row, machine in pins[:_MOST_PINS_TRIED]:
        one_more = {**kept.rules[row].pins, machine: jobs.rules[row].pins[machine]}
        tried = kept.with_rules({row: {"pins": one_more}})
        with suppress(InputError):
            edited = edits.insert(document, at, tried)
            kept = tried
    return edited, [jobs.names[row] for row in jobs.ruled if kept.rules[row] != jobs.rules[row]]


def _with_their_history(document: Document, part: Instance, at: int) -> Document:
    """Only for jobs that come back, under their names, to the plan that they were cut from."""
    instance = document.instance
    names = instance.jobs.names
    is_their_plan = (instance.title, instance.machine_names, Timing.of(instance)) == (
        part.title,
        part.machine_names,
        Timing.of(part),
    )
    if not is_their_plan or names[at : at + len(part.jobs)] != part.jobs.names:
        return document
    restored = {}
    if instance.issued and part.issued:
        told = Schedule.from_dict(as_saved(instance, instance.issued).to_dict() | part.issued.to_dict())
        machines = tuple(dict.fromkeys([*instance.issued.machines, *told.machines]))
        restored["issued"] = told.arranged(names, machines)
    if instance.schedule and part.schedule and instance.day.now > 1:
        theirs = part.schedule.arranged(names, instance.machine_names)
        restored["schedule"] = _with_past(instance.schedule, theirs, instance.day.now)
    try:
        return document.changed(**restored) if restored else document
    except InputError:  # Somebody else has been given their place in the past since.
        return document


def _with_past(schedule: Schedule, theirs: Schedule, now: int) -> Schedule:
    has_begun = (theirs.slots > 0) & (theirs.slots < now)

    def mixed(own: Ints | None, other: Ints | None) -> Ints:
        return np.where(has_begun, 0 if other is None else other, 0 if own is None else own)

    slots = mixed(schedule.slots, theirs.slots)
    return Schedule(schedule.jobs, schedule.machines, slots, copies=mixed(schedule.copies, theirs.copies))
