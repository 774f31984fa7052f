"""A whole exercise typed on one line: "3 4 4 5" for deadlines, or "2+3 5+2" for lengths on two machines."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from opij1di_gui.planner.document import edits, machine_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.examples import is_an_examples_title
from opij1di_solver import InputError, Instance, Job, limits
from opij1di_solver.compiled.features import Feature
from opij1di_solver.model import aims
from opij1di_solver.model.jobs import JobList
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import short

MOST_JOBS = 200
_NO_DEADLINE = "–"
_DASHES = ("-", "–", "—")
_WRAPPING = re.compile(r"^\s*(?:\w+\s*=)?\s*[(\[{]?|[)\]}]?\s*$")
"""As in "d = (3, 4, 4, 5)"."""
_SEPARATOR = re.compile(r"[\s,;]+")
_PLUS = re.compile(r"\s*\+\s*")
_DIGITS = re.compile(r"[0-9]{1,18}")
_LEAST_PASTED = 2
_MACHINES = 2


class LineForm(NamedTuple):
    """One of the two forms of the line: deadlines, or lengths.

    `shown` is None for an instance that a line must not replace, and empty for one of the other form.
    `typed` is the edit. It takes away what the other form gave the jobs.
    """

    label: Callable[[], str]
    example: str
    shown: Callable[[Instance], str | None]
    typed: Callable[[Document, str], Document]


def pasted_deadlines(text: str) -> list[str]:
    """Return the entries of a text that is one line of whole numbers with no tab, or else none."""
    line = text.strip()
    entries = _entries(line)
    is_one_cell = "\n" not in line and "\t" not in line
    # A comma alone parts the columns of CSV, and "1 000" is one number.
    is_a_list = " " in line and not any(entry.startswith("0") for entry in entries)
    are_numbers = len(entries) >= _LEAST_PASTED and all(map(_DIGITS.fullmatch, entries))
    return entries if is_one_cell and is_a_list and are_numbers else []


def _entries(text: str) -> list[str]:
    return [entry for entry in _SEPARATOR.split(_WRAPPING.sub("", text)) if entry]


def _is_an_exercise(instance: Instance) -> bool:
    """Is the instance small and plain? A planner's list is not to be wiped out by one line."""
    if instance.features - {Feature.LENGTH, Feature.VISITS}:
        return False
    return not instance.scale.has_times and not instance.under_way and len(instance.jobs) <= MOST_JOBS


def _deadlines_shown(instance: Instance) -> str | None:
    if not _is_an_exercise(instance):
        return None
    if instance.features:
        return ""
    return " ".join(_NO_DEADLINE if job.deadline is None else str(job.deadline) for job in instance.jobs)


def _deadlines_typed(document: Document, text: str) -> Document:
    deadlines = [
        None if entry in _DASHES else _whole_number(entry, place, limits.MAX_DEADLINE)
        for place, entry in enumerate(_entries(text), 1)
    ]
    if document.instance.features:
        document = _preferring(document, None)
    document = _resized(document, len(deadlines))
    jobs = zip(document.instance.jobs, deadlines, strict=True)
    return _with_jobs(
        document, [replace(job, deadline=deadline, lengths={}, visits=None) for job, deadline in jobs]
    )


def _lengths_shown(instance: Instance) -> str | None:
    if not _is_an_exercise(instance):
        return None
    if len(instance.machines) != _MACHINES:
        return ""
    return " ".join(f"{a}+{b}" for a, b in instance.compiled.work.tolist())


def _lengths_typed(document: Document, text: str) -> Document:
    pairs = [_pair(entry, place) for place, entry in enumerate(_entries(_PLUS.sub("+", text)), 1)]
    document = machine_edits.set_machine_count(_resized(document, len(pairs)), _MACHINES)
    machines = document.instance.machine_names
    jobs = []
    for job, pair in zip(document.instance.jobs, pairs, strict=True):
        lengths = {machine: length for machine, length in zip(machines, pair, strict=True) if length}
        jobs.append(replace(job, deadline=None, lengths=lengths, visits=None if all(pair) else list(lengths)))
    # With this layout, the plan meets the bound too.
    return _preferring(_with_jobs(document, jobs), aims.EARLIEST.name)


def _pair(entry: str, place: int) -> tuple[int, int]:
    a, plus, b = entry.partition("+")
    if plus:
        pair = (_whole_number(a, place, limits.MAX_LENGTH), _whole_number(b, place, limits.MAX_LENGTH))
        if any(pair):
            return pair
    raise InputError(tr("Entry {n}, “{text}”, is not two lengths such as 2+3.", n=place, text=short(entry)))


def _whole_number(text: str, place: int, most: int) -> int:
    if _DIGITS.fullmatch(text) and int(text) <= most:
        return int(text)
    reason = tr("Entry {n}, “{text}”, is not a whole number from 0 to {most}.")
    raise InputError(reason.format(n=place, text=short(text), most=number(most)))


def _resized(document: Document, count: int) -> Document:
    """Give the document so many jobs. The first jobs keep their names and colours."""
    if not 0 < count <= MOST_JOBS:
        raise InputError(tr("The line takes from 1 to {most} entries, one for each job.", most=MOST_JOBS))
    missing = count - len(document.ids)
    return edits.add_jobs(document, missing) if missing > 0 else edits.reorder(document, np.arange(count))


def _preferring(document: Document, layout: str | None) -> Document:
    return document.changed(settings=replace(document.instance.settings, prefer=layout))


def _with_jobs(document: Document, jobs: Sequence[Job]) -> Document:
    """Replace the jobs, and drop an example's title, which speaks of them. The user's own title stays."""
    title = document.instance.title
    if title and is_an_examples_title(title):
        document = edits.set_title(document, "")
    return document.with_jobs(JobList.of(jobs), np.arange(len(jobs)))


DEADLINES = LineForm(lambda: tr("&Deadlines"), "3 4 4 5", _deadlines_shown, _deadlines_typed)
LENGTHS = LineForm(lambda: tr("&Lengths a+b"), "2+3 5+2 4+5", _lengths_shown, _lengths_typed)
