"""Changing the list of machines. The rules and the schedules follow them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import starmap
from typing import Any, NamedTuple

import numpy as np

from opij1di_gui.planner.document import resource_edits
from opij1di_gui.planner.document.document import NEW, Document
from opij1di_gui.planner.document.edits import Edited, check_size, notes_on_new_resources
from opij1di_solver import InputError, Instance, Machine, Schedule, limits
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.issuing import issue_with_machines
from opij1di_solver.editing import past, room_edits
from opij1di_solver.editing.renaming import (
    keeping_resources,
    renamed_rules,
    with_machines_renamed,
    with_needed_resources,
)
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.machines import default_machine_name
from opij1di_solver.rules.kinds import Renaming
from opij1di_solver.rules.pins import PINS, GivenPin, Pin
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.rules.wishes import WISHES
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr
from opij1di_solver.values import ANY_COPY, made_unique


class Revision(NamedTuple):
    """A machine as it is to be, whose rules have the new names of the others.

    `origin` is its position before, and `room_origins` that of each of its rooms. Either may be NEW.
    """

    machine: Machine
    origin: int
    room_origins: Sequence[int]


def set_machine_count(document: Document, count: int) -> Document:
    """Add machines at the end, or take them from there."""
    kept = document.instance.machine_names[:count]
    added = made_unique(map(default_machine_name, range(len(kept), count)), kept)
    return name_machines(document, [*kept, *added])


def name_machines(document: Document, names: Sequence[str]) -> Document:
    """Make these the machines' names. Each keeps its rules, as far as `origins` finds it again."""
    old = document.instance.machines
    came_from = origins(names, document.instance.machine_names)
    new_names = {old[at].name: name for name, at in zip(names, came_from, strict=True) if at != NEW}
    renaming = Renaming(keeping_resources(document.instance, new_names))
    revisions = []
    for name, origin in zip(names, came_from, strict=True):
        if origin == NEW:
            machine = Machine(name)
            if document.instance.circuit:  # Its stations are alike in their rooms and their length.
                machine = replace(machine, length=old[0].length, copies=old[0].room_count)
            revisions.append(Revision(machine, NEW, [NEW] * machine.room_count))
        else:
            machine = replace(with_machines_renamed(old[origin], renaming), name=name)
            revisions.append(Revision(machine, origin, range(machine.room_count)))
    return revise(document, revisions).document


def origins(names: Sequence[str], old_names: Sequence[str]) -> list[int]:
    """Return the old position of each name, or NEW. A new name in the place of a lost one renames that."""
    positions = {name: position for position, name in enumerate(old_names)}
    gone = {position for name, position in positions.items() if name not in names}
    return [positions.get(name, at if at in gone else NEW) for at, name in enumerate(names)]


def revise(document: Document, revisions: Sequence[Revision]) -> Edited:
    """Make these the machines. What has happened stays: its rooms are only closed, and its lengths kept.

    What they need becomes a resource, if it is new.
    """
    instance = document.instance
    names = tuple(revision.machine.name for revision in revisions)
    _check_names(names, instance)
    check_size(len(instance.jobs), len(names))

    kept = {each.origin: each for each in revisions if each.origin != NEW}
    notes: list[str] = []
    jobs = past.with_lengths_kept(instance, {at: each.machine for at, each in kept.items()}, notes)
    jobs = _jobs_following(instance, jobs, kept, notes)
    revisions = [_with_used_rooms(instance, revision, notes) for revision in revisions]
    by_old_name = {instance.machines[each.origin].name: each for each in revisions if each.origin != NEW}

    schedule = instance.schedule
    if schedule is not None:
        came_from = np.array([revision.origin for revision in revisions])
        schedule = _renumbered(schedule, by_old_name, keep_lost_rooms=False)
        schedule = schedule.picked(schedule.jobs, names, np.arange(len(instance.jobs)), came_from)
    issued = instance.issued and _issued_following(instance.issued, by_old_name)
    machines = [revision.machine for revision in revisions]
    new_names = {name: revision.machine.name for name, revision in by_old_name.items()}
    edited = set_circuit(
        document,
        instance.circuit,
        machines=machines,
        jobs=jobs,
        resources=with_needed_resources(instance, machines, jobs),
        schedule=schedule,
        issued=issued,
        issue=issue_with_machines(instance, new_names),
        source=instance.source and instance.source.with_machines_renamed(new_names),
        **renamed_rules(instance, Renaming(keeping_resources(instance, new_names))),
    )
    gone = [name for name in instance.machine_names if name not in new_names]
    notes += resource_edits.notes_on_lost_needs(instance, gone)
    notes += notes_on_new_resources(instance, edited.instance)
    notes += past.notes_on_losses(instance, edited.instance, [revision.origin for revision in revisions])
    return Edited(edited, notes)


def set_circuit(document: Document, circuit: bool, **fields: Any) -> Document:
    """Make the plan a circuit or not, with other `fields` in the same edit. Refuse what makes no circuit."""
    try:
        return document.changed(circuit=circuit, **fields)
    except InputError as error:
        document.changed(circuit=False, **fields)  # A fault that is not the circuit's is raised as it is.
        reason = phrases.sentence(str(error))
        raise InputError(tr("That makes no circuit. {reason}.", reason=reason)) from None


def _check_names(names: Sequence[str], instance: Instance) -> None:
    if not 1 <= len(names) <= limits.MAX_MACHINES:
        raise InputError(tr("A plan has from 1 to {n} machines.", n=number(limits.MAX_MACHINES)))
    seen = set()
    for name in names:
        if name in seen:
            raise InputError(tr("Two machines are called {name}.", name=phrases.short(name)))
        seen.add(name)
    for resource in instance.resources:
        if resource.name in seen:
            raise InputError(tr("A shared resource is called {name}.", name=phrases.short(resource.name)))


def _with_used_rooms(instance: Instance, revision: Revision, notes: list[str]) -> Revision:
    """Put back each room that was taken away after it was used: last, and closed from now on."""
    if revision.origin == NEW:
        return revision
    old_rooms = range(instance.compiled.copies[revision.origin])
    if set(old_rooms) <= set(revision.room_origins):
        return revision
    rooms = room_edits.rooms_of(revision.machine)
    room_origins = list(revision.room_origins)
    for origin, room in past.retired_rooms(instance, revision.origin, room_origins, notes).items():
        (name,) = made_unique([room.name], (each.name for each in rooms))
        rooms.append(replace(room, name=name))
        room_origins.append(origin)
    return Revision(room_edits.with_rooms(revision.machine, rooms), revision.origin, room_origins)


def _jobs_following(
    instance: Instance, jobs: JobList, kept: Mapping[int, Revision], notes: list[str]
) -> JobList:
    """Return the jobs with rules for the revised machines. `kept` has those that stay, by old position."""
    by_old_name = {instance.machines[origin].name: revision for origin, revision in kept.items()}
    new_names = {name: revision.machine.name for name, revision in by_old_name.items()}
    is_as_it_was = len(kept) == len(instance.machines) and all(
        new_names[machine.name] == machine.name
        and list(kept[origin].room_origins[: machine.room_count]) == list(range(machine.room_count))
        for origin, machine in enumerate(instance.machines)
    )
    if is_as_it_was:  # Going through the rules of thousands of jobs would be felt.
        return jobs
    new_copies = {name: _new_copies(revision) for name, revision in by_old_name.items()}
    renaming = Renaming(
        keeping_resources(instance, new_names), lambda machine, copy: new_copies[machine].get(copy)
    )
    visits, wishes = jobs.given(VISITS), jobs.given(WISHES)
    for row in sorted({*visits, *wishes}):
        if new_names.keys().isdisjoint([*(visits.get(row) or ()), *wishes.get(row, ())]):
            name = sentences.names(instance, [row])
            raise InputError(tr("{name} would be left with no machine to visit.", name=name))
    if wishing := [row for row, own in wishes.items() if own.keys() - new_names.keys()]:
        names = sentences.names(instance, wishing)
        notes.append(tr("A wish for a machine that is taken away is dropped for {names}.", names=names))

    def loses_its_room(machine: str, pin: GivenPin | None) -> bool:
        return machine in new_copies and Pin.of(pin).copy not in (None, *new_copies[machine])

    unpinned = [row for row, pins in jobs.given(PINS).items() if any(starmap(loses_its_room, pins.items()))]
    if unpinned:
        names = sentences.names(instance, unpinned)
        notes.append(tr("A pin to a room that is taken away is lifted for {names}.", names=names))
    return jobs.with_each_rule(lambda rule, _row, value: rule.kind.map_names(value, renaming))


def _new_copies(revision: Revision) -> dict[int, int]:
    """Return the new number of each room that stays, by its old one."""
    return {origin + 1: copy for copy, origin in enumerate(revision.room_origins, 1) if origin != NEW}


def _renumbered(schedule: Schedule, by_old_name: Mapping[str, Revision], keep_lost_rooms: bool) -> Schedule:
    """Give the rooms their new numbers. A lost one is left unsaid or, to be kept, gets an unused number."""
    if schedule.copies is None:
        return schedule
    copies = schedule.copies.copy()
    for column, name in enumerate(schedule.machines):
        if name not in by_old_name:
            continue
        revision = by_old_name[name]
        new_copies = np.full(limits.MAX_COPIES + 1, ANY_COPY)
        if keep_lost_rooms:
            unused = min(revision.machine.room_count + 1, limits.MAX_COPIES)
            new_copies[1:] = np.arange(1, len(new_copies)).clip(min=unused)
        for old, new in _new_copies(revision).items():
            new_copies[old] = new
        copies[:, column] = new_copies[copies[:, column]]
    return replace(schedule, copies=copies)


def _issued_following(issued: Schedule, by_old_name: Mapping[str, Revision]) -> Schedule:
    """Rename the issued plan. A machine that is gone stays in it, as news, unless its name is taken."""
    issued = _renumbered(issued, by_old_name, keep_lost_rooms=True)
    new_names = {name: revision.machine.name for name, revision in by_old_name.items()}
    taken = set(new_names.values())
    kept = tuple(machine for machine in issued.machines if machine in new_names or machine not in taken)
    renamed = tuple(new_names.get(machine, machine) for machine in kept)
    return replace(issued.arranged(issued.jobs, kept), machines=renamed)
