"""Jobs in the product's own form, which goes on the clipboard beside the text and loses nothing.

It is an instance file with just those jobs.
"""

from contextlib import suppress
from dataclasses import replace

from opij1di_gui.planner.document import edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.edits import Edited
from opij1di_solver import InputError, Instance, Schedule
from opij1di_solver.analysis.changes import as_saved
from opij1di_solver.analysis.ids import issue_of, job_ids
from opij1di_solver.editing.keeping import mixed
from opij1di_solver.formats.native.json_reader import read_json
from opij1di_solver.formats.native.json_writer import instance_json
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.records.issue import Issue
from opij1di_solver.model.timing import Timing
from opij1di_solver.rules.needs import JOB_NEEDS
from opij1di_solver.rules.pins import PINS
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed
from opij1di_solver.values import Ints

MEDIA_TYPE = "application/x-opij1di-jobs+json"

_MOST_PINS_TRIED = 200
"""Each try builds the whole instance."""


def copied(instance: Instance, rows: Ints, moving: bool = False) -> bytes:
    """Return these jobs as a file. If `moving`, they take along their ids, issued times and past."""
    jobs = instance.jobs
    issue = issue_of(instance) if moving and instance.issued else None
    if issue:
        jobs = replace(jobs, ids=job_ids(instance))
    jobs = jobs.take(rows) if moving else jobs.take(rows).without_ids()

    def theirs(plan: Schedule | None) -> Schedule | None:
        return plan.arranged(jobs.names, plan.machines) if plan and moving and instance.under_way else None

    part = replace(
        instance,
        jobs=jobs,
        schedule=theirs(instance.schedule),
        issued=theirs(instance.issued),
        issue=Issue(id=issue.id, number=issue.number) if issue else None,
        source=None,
        handouts=None,
        exercise=None,
    )
    return instance_json(part).encode()


def read(content: bytes) -> Instance | None:
    """Return what `copied` wrote, or None if it cannot be read, as when a later release wrote it."""
    try:
        return read_json(content.decode()).instance
    except (InputError, UnicodeDecodeError):
        return None


def pasted(document: Document, part: Instance, row: int) -> Edited:
    """Put the jobs in after this row. Those that were cut from this plan get their history back."""
    document = _with_their_resources(document, part)
    if not _come_back(document.instance, part):
        return with_jobs_after(document, part.jobs.without_ids(), row)
    edited, notes = with_jobs_after(document, part.jobs, row)
    return Edited(_with_their_history(edited, part), notes)


def with_jobs_after(document: Document, jobs: JobList, row: int) -> Edited:
    """Put the jobs in after this row. Only a pin that cannot hold here is lifted."""
    at = min(row + 1, len(document.ids))
    notes = edits.notes_on_taken_names(document, jobs)
    try:
        edited = edits.insert(document, at, jobs)
    except InputError:
        edited, unpinned = _with_the_pins_that_hold(document, jobs, at)
        notes.append(tr("These cannot keep all their pins here: {names}", names=listed(unpinned)))
    return Edited(edited, notes + edits.notes_on_new_resources(document.instance, edited.instance))


def _with_their_resources(document: Document, part: Instance) -> Document:
    """Add the resources that the jobs need and the plan lacks, as they were where the jobs came from."""
    plan = document.instance
    needed = {name for own in part.jobs.given(JOB_NEEDS).values() for name in own}.difference(plan.need_names)
    added = [each for each in part.resources if each.name in needed]
    if not added or Timing.of(plan) != Timing.of(part):  # Their closures would mean other times here.
        return document
    return document.changed(resources=[*plan.resources, *added])


def _come_back(plan: Instance, part: Instance) -> bool:
    """Is this the plan that the jobs were cut from, and are they still missing from it?"""
    if part.issue:
        is_the_same = plan.issue is not None and plan.issue.id == part.issue.id
    else:
        is_the_same = plan.title == part.title
    return (
        is_the_same
        and plan.machine_names == part.machine_names
        and Timing.of(plan) == Timing.of(part)
        and set(plan.jobs.names).isdisjoint(part.jobs.names)
        and set(plan.jobs.ids).isdisjoint(filter(None, part.jobs.ids))
    )


def _with_the_pins_that_hold(document: Document, jobs: JobList, at: int) -> tuple[Document, list[str]]:
    pins = [(row, machine) for row, own in jobs.given(PINS).items() for machine in own]
    kept = jobs.with_rules({row: {"pins": None} for row, _ in pins})
    edited = edits.insert(document, at, kept)
    for row, machine in pins[:_MOST_PINS_TRIED]:
        one_more = {**kept.value(PINS, row), machine: jobs.value(PINS, row)[machine]}
        tried = kept.with_rules({row: {"pins": one_more}})
        with suppress(InputError):
            edited = edits.insert(document, at, tried)
            kept = tried
    return edited, [jobs.names[row] for row in jobs.ruled if kept.rules[row] != jobs.rules[row]]


def _with_their_history(document: Document, part: Instance) -> Document:
    instance = document.instance
    names = instance.jobs.names
    if instance.issued and part.issued and _issued_times_stand(instance, part):
        issued = Schedule.from_dict(as_saved(instance, instance.issued).to_dict() | part.issued.to_dict())
        machines = tuple(dict.fromkeys([*instance.issued.machines, *issued.machines]))
        issue = issue_of(instance)
        back = set(part.jobs.ids)
        issue = replace(issue, removed=tuple(job for job in issue.removed if job.id not in back))
        document = document.changed(issued=issued.arranged(names, machines), issue=issue)
    if instance.schedule and part.schedule and instance.compiled.now > 1:
        theirs = part.schedule.arranged(names, instance.machine_names)
        has_begun = (theirs.slots > 0) & (theirs.slots < instance.compiled.now)
        with suppress(InputError):  # Somebody else may have been given their place in the past since.
            document = document.changed(schedule=mixed(has_begun, theirs, instance.schedule))
    return document


def _issued_times_stand(plan: Instance, part: Instance) -> bool:
    """Do the jobs' issued times still stand? If the plan was issued again without them, they do not."""
    return part.issue is not None and issue_of(plan).number == part.issue.number
