"""Edits of who is there on the day: a no-show, somebody who comes after all, and a walk-in."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from opij1di_gui.planner.document import edits
from opij1di_gui.planner.document.document import Document
from opij1di_solver import InputError, Instance, Job, Schedule
from opij1di_solver.analysis.changes import IssuedTimes
from opij1di_solver.editing.keeping import mixed, valid_schedule
from opij1di_solver.model.jobs import JobList
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.values import UNPLANNED


def have_begun(instance: Instance, rows: Sequence[int]) -> list[int]:
    """Return those of these jobs that have a visit which counts as happened."""
    return sorted({job for job, _ in instance.compiled.happened}.intersection(rows))


def set_absent(document: Document, rows: Sequence[int], has_come: bool) -> Document:
    """Make jobs absent. Unless a job `has_come` and left, even its visits before now did not happen."""
    instance = document.instance
    schedule = instance.schedule
    if schedule is not None and not has_come:
        slots = schedule.slots.copy()
        slots[list(rows)] = UNPLANNED
        schedule = replace(schedule, slots=slots)
    jobs = instance.jobs.with_rules({row: {"absent": True} for row in rows})
    return document.changed(jobs=jobs, schedule=schedule).held()


def set_present(document: Document, rows: Sequence[int]) -> Document:
    """Take absences back. A job gets its issued times if they are free or, if it missed them, the soonest."""
    for row in rows:
        document = document.changed(jobs=document.instance.jobs.with_rules({row: {"absent": None}})).held()
        if schedule := _as_issued(document.instance, row) or _after_missing_its_turn(document.instance, row):
            document = document.arranged(schedule)
    return document


def packages(instance: Instance) -> dict[str, Job]:
    """Return a job with the visits of each package that the plan's list has, under the package's name."""
    if instance.source is None:
        return {}
    # The list reader is loaded at first use, which keeps the launch quick.
    from opij1di_solver.formats.lists.columns.recipe import Recipe

    called = instance.source.machines
    found: dict[str, Job] = {}
    for column in Recipe.from_dict(instance.source.recipe).columns:
        for package, machines in (column.packages or {}).items():
            visits = [own for name in machines if (own := called.get(name, name)) in instance.machine_names]
            if package and visits:
                found.setdefault(package.casefold(), Job(package, visits=visits))  # Lists vary the spelling.
    return {job.name: job for job in found.values()}


def add_walk_in(document: Document, name: str, like: Job, first_slot: int) -> Document:
    """Add a job that is there from this slot, on that day alone, and give it the soonest free places.

    It takes the visits, wishes and lengths of `like`, and nothing personal.
    """
    from opij1di_solver.editing.soonest import fitted_in_soonest  # The launch can spare the engines.

    instance = document.instance
    scale = instance.scale
    if not name:
        raise InputError(tr("Type a name."))
    if name in instance.jobs.names:
        raise InputError(tr("Another job is already called {name}.", name=phrases.short(name)))
    job = Job(
        name,
        visits=like.visits,
        wishes=like.wishes,
        most_wishes=like.most_wishes,
        lengths=like.lengths,
        arrival=scale.stored(first_slot) if first_slot > 1 else 1,
        days=[str(scale.date_of(first_slot))] if scale.nights() else None,
    )
    row = len(instance.jobs)
    document = edits.insert(document, row, JobList.of([job])).held()
    schedule = fitted_in_soonest(document.instance, row)
    return document if schedule is None else document.arranged(schedule)


def _as_issued(instance: Instance, row: int) -> Schedule | None:
    """Return the saved schedule with a job's missing visits at their issued times, if that is valid."""
    shown = instance.schedule
    issued = IssuedTimes.of(instance)
    if shown is None or issued is None or instance.issued is None:
        return None
    is_restored = np.zeros(shown.slots.shape, bool)
    is_restored[row] = (shown.slots[row] == UNPLANNED) & instance.compiled.possible[row]
    was = Schedule(shown.jobs, shown.machines, issued.slots.clip(min=UNPLANNED), copies=issued.copies)
    return valid_schedule(instance, mixed(is_restored, was, shown))


def _after_missing_its_turn(instance: Instance, row: int) -> Schedule | None:
    """Return the schedule with a job in the soonest free places, unless its turn is still to come."""
    from opij1di_solver.editing.soonest import fitted_in_soonest

    now = instance.compiled.now
    issued = instance.issued and IssuedTimes.of(instance)
    was_due = now > 1 and (issued is None or any(UNPLANNED < slot < now for slot in issued.slots[row]))
    return fitted_in_soonest(instance, row) if was_due else None
