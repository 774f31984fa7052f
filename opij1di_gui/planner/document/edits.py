"""Edits, as functions from one document to the next. A bad entry raises InputError with the reason."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from opij1di_gui.planner.document.document import NEW, Document
from opij1di_gui.planner.entry.typed import TableField, tidied, typed_job
from opij1di_solver import Clock, InputError, Instance, limits
from opij1di_solver.formats.typed.typed_times import TypedTimes
from opij1di_solver.model.jobs import JobList, default_job_name
from opij1di_solver.model.records.colours import Colours
from opij1di_solver.model.records.handouts import Handouts
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.time import clock_hours
from opij1di_solver.values import Ints, made_unique

_COPY_NUMBER = re.compile(r"(?<=\S) \(\d+\)$")
"""The " (2)" that made a name unique."""
_NUMBERED_NAME = re.compile(r"(?P<stem>[^(]*?)(?P<digits>\d{1,9})")
_BEFORE_A = chr(ord("A") - 1)


class Edited(NamedTuple):
    """The edited document, and a note on each thing that was not done exactly as it was asked for."""

    document: Document
    notes: list[str]


def fill(
    document: Document,
    field: TableField,
    first_row: int,
    texts: Sequence[str],
    reader: TypedTimes | None = None,
) -> Document:
    """Type these texts down a column, adding jobs where the list ends. A `reader` keeps the readings."""
    missing = first_row + len(texts) - len(document.instance.jobs)
    if missing > 0:
        document = add_jobs(document, missing)
    return fill_rows(document, field, dict(enumerate(texts, first_row)), reader)


def fill_rows(
    document: Document, field: TableField, texts: Mapping[int, str], reader: TypedTimes | None = None
) -> Document:
    """Type a text into one column of each of these rows."""
    reader = reader or TypedTimes(document.instance)
    jobs = document.instance.jobs
    typed = []
    for line, (row, text) in enumerate(texts.items(), 1):
        try:
            typed.append(typed_job(jobs[row], field, tidied(text), reader))
        except InputError as error:
            if len(set(texts.values())) > 1:  # It stays the same error, which may say what would help.
                error.args = (tr("Line {n}: {reason}", n=line, reason=error),)
            raise

    taken = set(jobs.names).difference(jobs.names[row] for row in texts)
    for job in typed:
        if job.name in taken:
            raise InputError(tr("Another job is already called {name}.", name=phrases.short(job.name)))
        taken.add(job.name)
    first, last = min(texts, default=0), max(texts, default=-1)
    by_row = dict(zip(texts, typed, strict=True))
    run = JobList.of(by_row.get(row) or jobs[row] for row in range(first, last + 1))
    edited = document.with_jobs(jobs[:first] + run + jobs[last + 1 :], np.arange(len(jobs)))
    reader.remarks += notes_on_new_resources(document.instance, edited.instance)
    return edited


def new_resources(before: Instance, after: Instance) -> list[str]:
    old = {each.name for each in before.resources}
    return [each.name for each in after.resources if each.name not in old]


def notes_on_new_resources(before: Instance, after: Instance) -> list[str]:
    """Return a note on the resources that an edit has added by needing them, if there are any."""
    names = list(map(phrases.short, new_resources(before, after)))
    if not names:
        return []
    note = trn(
        "{n} shared resource is added, with one place: {names}. The Shared tab changes that.",
        "{n} shared resources are added, each with one place: {names}. The Shared tab changes that.",
        len(names),
        names=phrases.listed(names),
    )
    return [note]


def add_jobs(document: Document, count: int = 1) -> Document:
    """Add jobs with no deadline at the end."""
    names = _next_names(document.instance.jobs.names, count)
    return insert(document, len(document.ids), JobList.from_values(names, [None] * count))


def add_series(document: Document, stem: str, count: int) -> Document:
    """Add numbered jobs: Patient 1, Patient 2, … They go on from those that are there, or from `stem`."""
    check_size(len(document.ids) + count, len(document.instance.machines))
    stem = tidied(stem)
    if not stem:
        return add_jobs(document, count)
    if _NUMBERED_NAME.fullmatch(stem):
        names = [stem, *_following(stem, count - 1)]
    else:
        numbered = re.compile(re.escape(stem) + r" (\d{1,9})")
        taken = filter(None, map(numbered.fullmatch, document.instance.jobs.names))
        last = max((int(found[1]) for found in taken), default=0)
        names = [f"{stem} {last + step}" for step in range(1, count + 1)]
    return insert(document, len(document.ids), JobList.from_values(names, [None] * count))


def insert(document: Document, row: int, new: JobList) -> Document:
    """Put jobs in before this row. A name that is taken gets a number, and an id that is taken goes."""
    jobs = document.instance.jobs
    check_size(len(jobs) + len(new), len(document.instance.machines))
    taken_ids = set(jobs.ids)
    ids = tuple(None if each in taken_ids else each for each in new.ids)
    new = replace(new, names=tuple(made_unique(new.names, jobs.names)), ids=ids)
    came_from = np.insert(np.arange(len(jobs)), row, np.full(len(new), NEW))
    return document.with_jobs(jobs[:row] + new + jobs[row:], came_from)


def notes_on_taken_names(document: Document, new: JobList) -> list[str]:
    """Return a note on the names to which `insert` will add a number, if there are any."""
    taken = sorted(set(new.names).intersection(document.instance.jobs.names))
    if not taken:
        return []
    return [tr("These names were taken, so a number was added: {names}", names=phrases.listed(taken))]


def duplicate(document: Document, rows: Ints) -> Document:
    """Put copies after the last of these rows. They have no pins or ids, which are the originals' own."""
    copies = document.instance.jobs.take(rows)
    copies = copies.with_rules({row: {"pins": None} for row in copies.ruled})
    stems = tuple(_COPY_NUMBER.sub("", name) for name in copies.names)
    return insert(document, int(rows.max()) + 1, replace(copies.without_ids(), names=stems))


def reorder(document: Document, rows: Ints) -> Document:
    """Keep these rows, in this order."""
    return document.with_jobs(document.instance.jobs.take(rows), rows)


def remove(document: Document, rows: Ints) -> Document:
    return reorder(document, np.delete(np.arange(len(document.ids)), rows))


def set_deadlines(document: Document, last_slots: Mapping[int, int]) -> Document:
    """Make jobs due at the end of these slots.

    If the day would cut one short, it is made longer, and the other jobs keep its old end as their deadline.
    """
    instance = document.instance
    deadlines: dict[int, int | str] = {
        row: instance.scale.stored_end(slot) for row, slot in last_slots.items()
    }
    clock = instance.clock
    longer = clock
    missing = max(last_slots.values(), default=0) - (instance.scale.last_slot or 0)
    if clock and instance.scale.last_slot is not None and missing > 0:
        longer = clock_hours.longer(clock, [len(clock.daily_clocks) - 1], missing)
        held_by_the_end = np.flatnonzero(instance.deadlines < replace(instance, clock=longer).deadlines)
        deadlines = dict.fromkeys(held_by_the_end.tolist(), _end_of(clock)) | deadlines
    return document.changed(jobs=instance.jobs.with_deadlines(deadlines), clock=longer)


def _end_of(clock: Clock) -> str:
    """Return the end of the clock's last day, as a deadline."""
    end = clock.daily_clocks[-1].end
    return f"{clock.by_date[-1][0]} {end}" if len(clock.by_date) > 1 else str(end)


def set_title(document: Document, title: str) -> Document:
    """Set the title. It is no rule, so the schedule's standing stays as it is."""
    return replace(document, instance=replace(document.instance, title=tidied(title) or None))


def set_handouts(document: Document, handouts: Handouts) -> Document:
    """Set the choices for handouts and letters. They are no rule, so the schedule's standing stays."""
    chosen = handouts if handouts.to_json() else None
    return replace(document, instance=replace(document.instance, handouts=chosen))


def colour_by(document: Document, heading: str) -> Document:
    """Colour the jobs by the note with this heading or, with none, as usual. The schedule stays."""
    colours = Colours(heading) if heading else None
    return replace(document, instance=replace(document.instance, colours=colours))


def as_exercise(instance: Instance) -> Instance:
    """Return the instance without anything that would give the answer away."""
    return replace(instance, schedule=None, issued=None, issue=None, now=1, source=None)


def check_size(jobs: int, machines: int) -> None:
    if jobs > limits.MAX_JOBS or jobs * machines > limits.MAX_OPERATIONS:
        raise InputError(
            tr(
                "A plan holds at most {jobs} jobs and {operations} operations (jobs × machines).",
                jobs=number(limits.MAX_JOBS),
                operations=number(limits.MAX_OPERATIONS),
            )
        )


def _next_names(names: tuple[str, ...], count: int) -> list[str]:
    following = _following(names[-1] if names else _BEFORE_A, count)
    if following and set(following).isdisjoint(names):
        return following
    return [default_job_name(row) for row in range(len(names), len(names) + count)]


def _following(last: str, count: int) -> list[str]:
    """Carry on as the list does, if it can: G is followed by H, and Patient 09 by Patient 10."""
    steps = range(1, count + 1)
    if len(last) == 1 and ord(_BEFORE_A) <= ord(last) <= ord("Z") - count:
        return [chr(ord(last) + step) for step in steps]
    if numbered := _NUMBERED_NAME.fullmatch(last):
        digits = numbered["digits"]
        return [numbered["stem"] + str(int(digits) + step).zfill(len(digits)) for step in steps]
    return []
