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
    jobs = document.instance.jobs
    rules = {}
    emptied = []
    for row, machines in visits.items():
        if not machines:
            emptied.append(row)
            continue
        visits_all = len(machines) == len(document.instance.machines)
        rules[row] = {
            "visits": None if visits_all else machines,
            "pins": {machine: at for machine, at in jobs.rules[row].pins.items() if machine in machines},
        }
    document = document.changed(jobs=jobs.with_rules(rules))
    return edits.remove(document, np.array(emptied)) if emptied else document


def drop_visits(document: Document, dropped: Iterable[tuple[int, int]]) -> Document:
    """Without these visits, each of which is a job and a machine."""
    instance = document.instance
    lost = defaultdict(set)
    for job, machine in dropped:
        lost[job].add(machine)
    left = {}
    for job, gone in lost.items():
        machines = np.flatnonzero(instance.day.visits[job]).tolist()
        left[job] = [instance.machine_names[machine] for machine in machines if machine not in gone]
    return set_visits(document, left)


def pin(document: Document, job: int, machine: int, slot: int | None) -> Document:
    """Pin a visit to begin in this slot. None takes the pin out."""
    instance = document.instance
    moment = None if slot is None else instance.scale.stored(slot)
    pins = {**instance.jobs.rules[job].pins, instance.machine_names[machine]: moment}
    return document.changed(jobs=instance.jobs.with_rules({job: {"pins": pins}}))


def set_machines(document: Document, changed: Mapping[int, Machine]) -> Document:
    """With other rules for the machines at these positions. Their names must stay."""
    machines = [changed.get(position, old) for position, old in enumerate(document.instance.machines)]
    return document.changed(machines=machines)


def add_copy(document: Document, machines: Iterable[int]) -> Document:
    """Give each of these machines one more room."""
    old = document.instance.machines
    return set_machines(document, {at: replace(old[at], copies=old[at].copies + 1) for at in machines})


def close(document: Document, machine: int, slots: range, closed: bool = True) -> Document:
    """Close a machine in these slots, or open it again."""
    instance = document.instance
    scale = instance.scale
    before = instance.day.closed[machine]
    after = before.union(slots) if closed else before.difference(slots)

    # Periods that this leaves whole stay as they were typed.
    old = instance.machines[machine]
    periods: list[Moment] = [period for period in old.closed if slots_in([period], scale) <= after]
    uncovered = np.array(sorted(after - slots_in(periods, scale)), np.int64)
    for run in consecutive_runs(uncovered):
        periods += scale.stored_periods(int(run[0]), int(run[-1]))
    return set_machines(document, {machine: replace(old, closed=periods)})


def set_now(document: Document, now: Moment) -> Document:
    return document.changed(now=now)


def issue(document: Document, issued: bool = True) -> Document:
    """Record the shown plan as what everyone was told, or forget that anything was."""
    instance = document.instance
    if not issued or instance.schedule is None:
        return document.issued(None)
    return document.issued(as_issued(instance, instance.schedule))
