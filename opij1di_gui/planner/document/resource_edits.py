"""Changing the shared resources. The needs of machines and jobs follow them."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.edits import Edited
from opij1di_gui.planner.entry.typed import tidied
from opij1di_solver import Instance
from opij1di_solver.editing.renaming import with_machines_renamed
from opij1di_solver.rules.kinds import Renaming
from opij1di_solver.rules.needs import JOB_NEEDS, Resource
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, short

_MOST_VALUES = 50


def revise(document: Document, resources: Sequence[Resource], new_names: Mapping[str, str]) -> Edited:
    """Make these the resources. `new_names` has what each that stays is called now, by its old name."""
    instance = document.instance
    renaming = Renaming({**{name: name for name in instance.machine_names}, **new_names}.get)
    needs = instance.jobs.given(JOB_NEEDS)
    jobs = instance.jobs.with_rules(
        {row: {"needs": JOB_NEEDS.kind.map_names(names, renaming)} for row, names in needs.items()}
    )
    machines = [with_machines_renamed(machine, renaming) for machine in instance.machines]
    gone = [each.name for each in instance.resources if each.name not in new_names]
    edited = document.changed(resources=resources, machines=machines, jobs=jobs)
    return Edited(edited, notes_on_lost_needs(instance, gone))


def notes_that_group(instance: Instance) -> list[str]:
    """Return the keys of the jobs' notes that have few enough values to name resources."""
    most = min(_MOST_VALUES, len(instance.jobs) - 1)
    infos = instance.jobs.infos
    return [key for key in instance.jobs.info_keys if len({info.get(key) for info in infos}) <= most]


def with_needs_from(document: Document, note: str) -> Document:
    """Have each job also need the resource that a note names, as a list's column of needs would."""
    # The list reader is loaded at first use, which keeps the launch quick.
    from opij1di_solver.formats.lists.machine_names import KnownMachines
    from opij1di_solver.formats.lists.people.need_columns import needs_reader

    jobs = document.instance.jobs
    spellings = KnownMachines(None)
    for resource in document.instance.resources:
        spellings.add(resource.name)
    texts = [tidied(info.get(note, "")) for info in jobs.infos]
    read = needs_reader(note, set(texts), has_blanks="" in texts)
    rules = {
        row: {"needs": [*jobs.value(JOB_NEEDS, row), *map(spellings.named, read(text))]}
        for row, text in enumerate(texts)
        if text and read(text)
    }
    return document.with_jobs(jobs.with_rules(rules), np.arange(len(jobs)))


def needed_by(instance: Instance) -> dict[str, list[str]]:
    """Return the names of the machines, and then of the jobs, that need each resource or machine."""
    owners = [(machine.name, machine.needs) for machine in instance.machines]
    owners += [(instance.jobs.names[row], needs) for row, needs in instance.jobs.given(JOB_NEEDS).items()]
    found: dict[str, list[str]] = {}
    for owner, needs in owners:
        for name in needs:
            found.setdefault(name, []).append(owner)
    return found


def notes_on_lost_needs(instance: Instance, gone: Iterable[str]) -> list[str]:
    """Return a note on each of these resources or machines that was needed by something that stays."""
    gone = list(gone)
    owners = needed_by(instance) if gone else {}
    notes = []
    for name in gone:
        if staying := [short(owner) for owner in owners.get(name, ()) if owner not in gone]:
            note = tr("{name} is removed, and so no longer needed by {names}.")
            notes.append(note.format(name=short(name), names=listed(staying)))
    return notes
