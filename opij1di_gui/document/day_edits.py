"""Edits of the real-day rules. One that contradicts a pin, or the past, raises InputError."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from opij1di_gui.document import edits
from opij1di_gui.document.document import Document
from opij1di_solver import Machine
from opij1di_solver.model.day import slots_in
from opij1di_solver.model.time.parsing import Moment
from opij1di_solver.model.values import consecutive_runs
from opij1di_solver.views.changes import as_issued


def set_visits(document: Document, visits: Mapping[int, Sequence[str]]) -> Document:
    """A pin goes with its visit. A job that is left with no visit is removed."""
    jobs, everywhere = document.instance.jobs, len(document.instance.machines)
    rules = {
        row: {
            "visits": None if len(own) == everywhere else own,
            "pins": {on: at for on, at in jobs.rules[row].pins.items() if on in own},
        }
        for row, own in visits.items()
        if own
    }
    document, gone = (
        document.changed(jobs=jobs.with_rules(rules)),
        [row for row, own in visits.items() if not own],
    )
    return edits.remove(document, np.array(gone)) if gone else document


def drop_visits(document: Document, dropped: Iterable[tuple[int, int]]) -> Document:
    instance, lost = document.instance, defaultdict(set)
    for job, machine in dropped:
        lost[job].add(machine)
    return set_visits(
        document,
        {
            job: [
                instance.machine_names[on]
                for on in np.flatnonzero(instance.day.visits[job]).tolist()
                if on not in gone
            ]
            for job, gone in lost.items()
        },
    )


def pin(document: Document, job: int, machine: int, slot: int | None) -> Document:
    """None takes the pin out."""
    instance, clock = document.instance, document.instance.clock
    at = clock.start_text(slot) if clock and slot else slot
    pins = {**instance.jobs.rules[job].pins, instance.machine_names[machine]: at}
    return document.changed(jobs=instance.jobs.with_rules({job: {"pins": pins}}))


def set_machines(document: Document, changed: Mapping[int, Machine]) -> Document:
    return document.changed(
        machines=[changed.get(at, each) for at, each in enumerate(document.instance.machines)]
    )


def add_copy(document: Document, machines: Iterable[int]) -> Document:
    old = document.instance.machines
    return set_machines(document, {at: replace(old[at], copies=old[at].copies + 1) for at in machines})


def close(document: Document, machine: int, slots: range, closed: bool = True) -> Document:
    """Close a machine in these slots, or open it again.

    Periods that this leaves whole stay as they were typed.
    """
    instance, clock = document.instance, document.instance.clock
    old = instance.machines[machine]
    wanted = (
        instance.day.closed[machine].union(slots)
        if closed
        else instance.day.closed[machine].difference(slots)
    )
    periods: list[Moment] = [each for each in old.closed if slots_in([each], instance.scale) <= wanted]
    rest = np.array(sorted(wanted - slots_in(periods, instance.scale)), np.int64)
    for run in consecutive_runs(rest):
        periods += (
            [f"{clock.start_text(int(run[0]))}-{clock.end_text(int(run[-1]))}"] if clock else run.tolist()
        )
    return set_machines(document, {machine: replace(old, closed=periods)})


def set_now(document: Document, now: Moment) -> Document:
    return document.changed(now=now)


def issue(document: Document, issued: bool = True) -> Document:
    """Record the shown plan as what everyone was told, or forget that anything was."""
    instance = document.instance
    told = as_issued(instance, instance.schedule) if issued and instance.schedule else None
    return replace(document, instance=replace(instance, issued=told), by_hand=not issued and document.settled)
