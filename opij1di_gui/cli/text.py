"""What the commands print: results as text for people, JSON, complaints and warnings."""

import json
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TypeVar

import numpy as np

from opij1di_gui.cli.text_grid import grid_lines, wave_lines
from opij1di_solver import InputWarning, Instance, Result, Verdict, Violation
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.waiting_list import WaitingList
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.text.printable import one_line

_T = TypeVar("_T")
_MOST_LINES = 20


def verdict(instance: Instance, found: Verdict) -> Iterator[str]:
    yield f"{sentences.verdict(found.status)} ({sentences.size(instance)})"
    yield from _abridged(found.conflicts, lambda conflict: conflict.message)


def result(found: Result) -> Iterator[str]:
    instance = found.instance
    measures = found.measures
    yield from verdict(instance, found)
    unplaced = found.timetable.unplaced_jobs()
    if late := np.setdiff1d(np.flatnonzero(found.tardiness), unplaced).tolist():
        yield _how_many_are_late(found, len(late))
        yield from _abridged(late, partial(_late_job, found.timetable))
    if unplaced:
        yield _how_many_have_no_place(found, len(unplaced))
        yield from (f"  {one_line(instance.jobs.names[row])}" for row in unplaced)
    if proof := sentences.lateness_proof(found):
        yield proof
    yield from _wishes(found.timetable)
    if instance.issued is not None:
        yield trn(
            "Since the plan was issued: {n} change, for {jobs}.",
            "Since the plan was issued: {n} changes, for {jobs}.",
            measures.changes or 0,
            jobs=phrases.jobs(measures.changed_jobs or 0),
        )
    placed = found.timetable.without_unplaced_visits()
    if placed.first.size:
        yield from grid_lines(placed)
        yield from wave_lines(placed)
        yield ""
        by = instance.scale.by(int(placed.finishes.max()))
        if unplaced:
            yield tr("Those who have a place are done {by}.", by=by)
        else:
            yield " ".join([tr("All are done {by}.", by=by), sentences.makespan_proof(found)]).rstrip()
        yield tr(
            "They wait {waiting} in all, and the longest stay is {stay}.",
            waiting=sentences.waiting(placed),
            stay=sentences.longest_stay(placed),
        )


def _wishes(timetable: Timetable) -> Iterator[str]:
    """Yield how many wishes are not met, and a line for each job that waits."""
    if count := sentences.wishes(timetable):
        yield count
    waiting = WaitingList(timetable)
    for job in sorted(waiting.of_job):
        name = timetable.instance.jobs.names[job]
        yield "  " + one_line(tr("{name} waits for {machines}", name=name, machines=waiting.machines_of(job)))


def _how_many_are_late(found: Result, count: int) -> str:
    if found.optimal:
        text = tr("In this plan, {n} {of_jobs} will be late (marked *):")
    else:
        text = tr("In this plan, which is not proven best, {n} {of_jobs} will be late (marked *):")
    return text.format(n=number(count), of_jobs=phrases.of_jobs(len(found.instance.jobs)))


def _how_many_have_no_place(found: Result, count: int) -> str:
    if found.optimal:
        text = tr("In this plan, there is no place for {n} {of_jobs}:")
    else:
        text = tr("In this plan, which is not proven best, there is no place for {n} {of_jobs}:")
    return text.format(n=number(count), of_jobs=phrases.of_jobs(len(found.instance.jobs)))


def _late_job(timetable: Timetable, row: int) -> str:
    scale = timetable.instance.scale
    if scale.has_minutes:
        text = tr("{name}, by {delay}, at {end}")
    elif scale.has_dates:
        text = tr("{name}, by {delay}, on {end}")
    else:
        text = tr("{name}, by {delay}")
    return text.format(
        name=sentences.names(timetable.instance, [row]),
        delay=sentences.worst_delay(timetable, [row]),
        end=scale.shown_end(int(timetable.finishes[row])),
    )


def _abridged(items: Sequence[_T], line_of: Callable[[_T], str]) -> Iterator[str]:
    """Return lines for the first items and for the last, which among conflicts is the overload."""
    hidden = len(items) - _MOST_LINES
    if hidden > 1:
        gap = tr("... {n} more, which --json lists ...", n=number(hidden))
        lines = [*map(line_of, items[: _MOST_LINES - 1]), gap, line_of(items[-1])]
    else:
        lines = list(map(line_of, items))
    return (f"  {one_line(line)}" for line in lines)


def violations(found: Sequence[Violation]) -> Iterator[str]:
    if found:
        yield trn("The schedule breaks {n} rule:", "The schedule breaks {n} rules:", len(found))
    else:
        yield tr("The schedule is valid, and every job is on time.")
    yield from (f"  {one_line(each.message)}" for each in found)


def print_lines(lines: Iterable[str]) -> None:
    sys.stdout.writelines(f"{line}\n" for line in lines)


def as_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def complain(message: str) -> None:
    print(f"opij1di: {message}", file=sys.stderr)


def warn(message: str) -> None:
    """Give an InputWarning, which the command prints as a complaint. An empty message gives none."""
    if message:
        warnings.warn(message, InputWarning, stacklevel=1)
