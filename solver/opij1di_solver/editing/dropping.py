"""The fewest visits to give up so that all the rest is on time. Made wishes, they go on the waiting list."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from opij1di_solver import limits
from opij1di_solver.compiled.order import ANYWHERE
from opij1di_solver.editing.keeping import past_of
from opij1di_solver.engines.general import engine as general
from opij1di_solver.engines.shared import day_search
from opij1di_solver.engines.shared.best import Best
from opij1di_solver.engines.shared.budget import Budget, Stop
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.model import aims
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.rules.pins import PINS
from opij1di_solver.rules.wishes import MOST_WISHES, WISHES


class Drops(NamedTuple):
    """(job, machine) pairs, whether they are proven fewest, and a schedule of the others that is on time."""

    dropped: list[tuple[int, int]]
    proven: bool
    schedule: Schedule


def visits_to_drop(instance: Instance, time_limit: float, stop: Stop | None = None) -> Drops | None:
    """Return the fewest visits to drop so that the others are on time, or None if no such choice is found.

    A first or last station is never dropped, nor a visit that has happened or is pinned in time, nor any
    in a circuit. Among equally few, the losses are spread over the jobs.
    """
    compiled = instance.compiled
    is_dated = instance.deadlines != NO_DEADLINE
    may_go = compiled.visits & is_dated[:, np.newaxis] & (np.array(compiled.order.ranks) == ANYWHERE)
    for (job, machine), slot in compiled.fixed.items():
        is_too_late = compiled.held(job, machine, slot)[-1] > instance.deadlines[job]
        may_go[job, machine] &= is_too_late and (job, machine) not in compiled.happened
    if instance.circuit or not may_go.any():
        return None
    # The wishes that there are must not take room from these, and can be granted again afterwards.
    trial = made_wishes(_without_open_wishes(instance), np.argwhere(may_go).tolist())
    best = Best(trial, Goal.of(trial, aims.LATE_JOBS.name, aims.LEAST_WAITING.name))
    day_search.search(general.ENGINE, best, Budget(time_limit, stop))
    if best.lateness:
        return None
    is_kept = best.timetable.planned.copy()
    for visit in compiled.pins:  # One that is too late is lost as it was pinned, wherever it has gone.
        is_kept[visit] = False
    dropped = [(job, machine) for job, machine in np.argwhere(may_go & ~is_kept).tolist()]
    return Drops(dropped, best.meets_bound(aims.Measure.REFUSALS), best.timetable.schedule)


def made_wishes(instance: Instance, visits: Iterable[Iterable[int]]) -> Instance:
    """Return the instance in which these visits, each a job and a machine, are unpinned wishes of rank 1."""
    names = instance.machine_names
    jobs = instance.jobs
    machines_of: dict[int, set[str]] = {}
    for job, machine in visits:
        machines_of.setdefault(job, set()).add(names[machine])
    changed = {}
    for job, machines in machines_of.items():
        wishes = jobs.value(WISHES, job)
        most = jobs.value(MOST_WISHES, job)
        own = [names[on] for on in np.flatnonzero(instance.compiled.visits[job]).tolist()]
        changed[job] = {
            "visits": [name for name in own if name not in machines and name not in wishes],
            "wishes": {**wishes, **dict.fromkeys(machines, 1)},
            "pins": {name: pin for name, pin in jobs.value(PINS, job).items() if name not in machines},
            "most_wishes": None if most is None else min(most + len(machines), limits.MAX_MACHINES),
        }
    return replace(instance, jobs=jobs.with_rules(changed))


def _without_open_wishes(instance: Instance) -> Instance:
    """Return the instance with its past alone saved, and with no wish but those that count as visits."""
    compiled = instance.compiled
    names = instance.machine_names
    changed: dict[int, dict[str, object]] = {}
    for job in compiled.wishes:
        visits = [names[on] for on in compiled.own_visits[job]]
        pins = {name: pin for name, pin in instance.jobs.value(PINS, job).items() if name in visits}
        changed[job] = {"visits": visits or None, "wishes": None, "most_wishes": None, "pins": pins}
        changed[job]["absent"] = not visits  # With neither visits nor wishes, it would visit every machine.
    past = instance.schedule and past_of(instance, instance.schedule)
    return replace(instance, jobs=instance.jobs.with_rules(changed), schedule=past, issued=None)
