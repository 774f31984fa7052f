"""Adding, removing and renaming machines. Visits, pins and schedules follow them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from opij1di_gui.document.document import NEW, Document
from opij1di_gui.document.edits import check_size
from opij1di_solver import InputError, Instance, Machine, Schedule, limits
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.machines import default_machine_name
from opij1di_solver.model.values import made_unique
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr
from opij1di_solver.views import sentences


def set_machine_count(document: Document, count: int) -> Document:
    """Add machines at the end, or take them from there."""
    kept = document.instance.machine_names[:count]
    added = made_unique(map(default_machine_name, range(len(kept), count)), kept)
    return name_machines(document, [*kept, *added])


def name_machines(document: Document, names: Sequence[str]) -> Document:
    """A name that was there is the same machine. A new name in the place of one that is gone renames it."""
    instance = document.instance
    _check_machine_names(names)
    check_size(len(instance.jobs), len(names))

    came_from = [_origin(position, names, instance.machine_names) for position in range(len(names))]
    machines = []
    new_names = {}
    for name, origin in zip(names, came_from, strict=True):
        if origin == NEW:
            machines.append(Machine(name))
        else:
            machines.append(replace(instance.machines[origin], name=name))
            new_names[instance.machine_names[origin]] = name

    schedule = instance.schedule
    if schedule is not None:
        rows = np.arange(len(instance.jobs))
        schedule = schedule.picked(schedule.jobs, tuple(names), rows, np.array(came_from))
    return document.changed(
        machines=machines,
        jobs=_jobs_after_renaming(instance, new_names),
        schedule=schedule,
        issued=instance.issued and _issued_after_renaming(instance.issued, new_names),
    )


def _check_machine_names(names: Sequence[str]) -> None:
    if not 1 <= len(names) <= limits.MAX_MACHINES:
        raise InputError(tr("Name from 1 to {n} machines, one on each line.", n=number(limits.MAX_MACHINES)))
    seen = set()
    for name in names:
        if name in seen:
            raise InputError(tr("Two machines are called {name}.", name=phrases.short(name)))
        seen.add(name)


def _origin(position: int, names: Sequence[str], old_names: Sequence[str]) -> int:
    """Where the machine at this position was before, or NEW."""
    if names[position] in old_names:
        return old_names.index(names[position])
    is_renamed = position < len(old_names) and old_names[position] not in names
    return position if is_renamed else NEW


def _jobs_after_renaming(instance: Instance, new_names: Mapping[str, str]) -> JobList:
    """Visits and pins follow their machines. A machine that has no new name is gone."""
    rules = {}
    for row in instance.jobs.ruled:
        own = instance.jobs.rules[row]
        visits = None
        if own.visits:
            visits = [new_names[machine] for machine in own.visits if machine in new_names]
            if not visits:
                name = sentences.names(instance, [row])
                raise InputError(tr("{name} would be left with no machine to visit.", name=name))
        pins = {new_names[machine]: at for machine, at in own.pins.items() if machine in new_names}
        rules[row] = {"visits": visits, "pins": pins}
    return instance.jobs.with_rules(rules)


def _issued_after_renaming(issued: Schedule, new_names: Mapping[str, str]) -> Schedule:
    """What was told about a machine that is gone stays, as a change to be told, unless its name is taken."""
    taken = set(new_names.values())
    kept = tuple(machine for machine in issued.machines if machine in new_names or machine not in taken)
    renamed = tuple(new_names.get(machine, machine) for machine in kept)
    return replace(issued.arranged(issued.jobs, kept), machines=renamed)
