"""The edit that takes over some of the differences between a plan and its list."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from opij1di_gui.planner.document import day_edits, edits, machine_edits
from opij1di_gui.planner.document.document import NEW, Document
from opij1di_gui.planner.document.stand_in import has_no_machines
from opij1di_solver import Instance, Job, Machine
from opij1di_solver.editing.updating.comparing import Comparison, Difference, DifferenceKind
from opij1di_solver.formats.typed.typed_names import new_joint_meetings
from opij1di_solver.formats.typed.typed_times import TypedTimes
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.list_source import ListSource
from opij1di_solver.model.machines import joint_meeting
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import listed
from opij1di_solver.values import made_unique

Hosts = Mapping[str, Sequence[str]]
"""Machines by name, each with those that it needs if it is a joint meeting."""


def updated(document: Document, comparison: Comparison, taken: Collection[Difference]) -> Document:
    """Apply the differences that are `taken`, with newcomers last. `document` has the compared jobs."""
    chosen = [each for each in comparison.differences if each in taken]
    added = new_machines(document.instance, (each.after for each in chosen), comparison.joint_meetings)
    document = with_machines(document, added)
    old = document.instance.jobs
    changed = {each.row: each for each in chosen if each.row is not None}
    rows = [row for row in range(len(old)) if row not in changed or changed[row].after]
    jobs = [_changed_job(old[row], changed.get(row)) for row in rows]
    newcomers = {each.entry: each.after for each in chosen if each.row is None and each.after}
    edits.check_size(len(jobs) + len(newcomers), len(document.instance.machines))

    jobs += newcomers.values()
    names = _unique_names(jobs, [old.names[row] for row in rows])

    name_of_row = dict(zip(rows, names, strict=False))
    called: dict[int | None, str] = {
        entry: name_of_row[person.row] for entry, person in comparison.known.items() if person.row is not None
    }
    called |= zip(newcomers, names[len(rows) :], strict=True)
    source = _source(comparison, taken, [called.get(entry) for entry in range(len(comparison.source.said))])
    if chosen:
        came_from = np.array(rows + [NEW] * len(newcomers), np.int64)
        document = document.with_jobs(replace(JobList.of(jobs), names=names), came_from)
        # With nobody to keep in place, the newcomers would only be dropped into the first gaps.
        document = document.held() if rows else document.replan_from_scratch()
    source = source.with_ids_of(document.instance.jobs)
    return replace(document, instance=replace(document.instance, source=source))


def new_machines(plan: Instance, jobs: Iterable[Job | None], joint_meetings: Hosts) -> Hosts:
    """Return the machines that the jobs visit or wish for and the plan lacks, and their new hosts."""
    named = dict.fromkeys(name for job in jobs if job for name in (*(job.visits or ()), *job.wishes))
    named |= {host: None for name in named for host in joint_meetings.get(name, ())}
    return {name: joint_meetings.get(name, ()) for name in named if name not in plan.machine_names}


def note_on_machines(names: Collection[str]) -> str:
    return trn(
        "{n} machine is added: {names}.",
        "{n} machines are added: {names}.",
        len(names),
        names=listed(list(names), most=12),
    )


def with_machines(document: Document, added: Hosts) -> Document:
    """Add machines, which nobody visits yet: not even those who visit all that there were."""
    if not added:
        return document
    instance = document.instance
    old = () if has_no_machines(instance) else instance.machine_names
    if old and not instance.circuit:
        document = document.changed(jobs=instance.jobs.with_visits_spelt_out(old))
    document = machine_edits.name_machines(document, [*old, *added])
    by_name = {machine.name: machine for machine in document.instance.machines}
    meetings = {
        position: joint_meeting(name, [by_name[host] for host in hosts])
        for position, (name, hosts) in enumerate(added.items(), len(old))
        if hosts
    }
    return day_edits.set_machines(document, meetings) if meetings else document


def with_typed_meetings(document: Document, text: str, reader: TypedTimes) -> Document:
    """Add the joint meetings that a text names, before it is typed into a job's wishes or visits."""
    old = document.instance
    added = {} if old.circuit else new_joint_meetings(text, old.machine_names)
    if not added:
        return document
    document = with_machines(document, added)
    reader.instance = document.instance
    for meeting in document.instance.machines[len(old.machines) :]:
        reader.say(tr("{name} is added to the machines, as a joint meeting.", name=meeting.name))
        reader.remarks += notes_on_walks_of_hosts(meeting, old.machines)
    return document


def notes_on_walks_of_hosts(meeting: Machine, machines: Iterable[Machine]) -> list[str]:
    """Return a note on the hosts who come to a joint meeting from another area, if any do."""
    far = [
        each.name for each in machines if each.name in meeting.needs and each.area not in (None, meeting.area)
    ]
    note = tr("It is held in {area}, and no time is kept for {names} to walk there.")
    return [note.format(area=meeting.area, names=listed(far))] if far and meeting.area else []


def _unique_names(jobs: Sequence[Job], old_names: Sequence[str]) -> tuple[str, ...]:
    """Return a name for each job, of which the first ones had `old_names`. Only a new name gets a number."""
    names = dict(enumerate(job.name for job in jobs))
    staying = {at: name for at, name in enumerate(old_names) if names[at] == name}
    new = {at: name for at, name in names.items() if at not in staying}
    names.update(zip(new, made_unique(new.values(), staying.values()), strict=True))
    return tuple(names.values())


def _changed_job(job: Job, change: Difference | None) -> Job:
    if change is None or change.after is None:
        return job
    if change.after.wishes:
        return change.after
    # `with_machines` may have spelt its visits out.
    return replace(change.after, visits=change.after.visits or job.visits)


def _source(comparison: Comparison, taken: Collection[Difference], called: list[str | None]) -> ListSource:
    """Return the new record of the list, less the changes turned down, so that they are offered again."""
    said = list(comparison.source.said)
    for each in comparison.differences:
        if each.pair is not None and each not in taken:
            assert each.before is not None
            said[each.pair.new] = comparison.known[each.pair.new].said or Job(each.before.name)
    if comparison.only_adds and (old := comparison.plan.source):
        # The whole list may come again, and must then not undo what the planner has edited since.
        staying = {
            each.row
            for each in comparison.differences
            if each.kind is DifferenceKind.GONE and each not in taken
        }
        for job, row in zip(old.said, old.rows_in(comparison.plan.jobs), strict=True):
            if row is not None and row in staying:
                said.append(job)
                called = [*called, comparison.plan.jobs.names[row]]
    return replace(
        comparison.source, said=JobList.of(said), called=tuple(called), machines=comparison.machines
    )
