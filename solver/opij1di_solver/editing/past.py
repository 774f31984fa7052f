"""Edits in the middle of a day must leave what has happened as it was."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from opij1di_solver import limits
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.rooms import Rooms, with_copies
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.compiled.form import VisitKey
from opij1di_solver.editing import room_edits
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE, JobList
from opij1di_solver.model.machines import Machine
from opij1di_solver.rules.away import AWAY
from opij1di_solver.rules.closed import CLOSED
from opij1di_solver.rules.lengths import LENGTH, LENGTHS
from opij1di_solver.rules.rooms import Room
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import short
from opij1di_solver.time.spans import overlap, with_slots, without_slots
from opij1di_solver.time.values import MIDNIGHT, Duration

_ROOM_TO_GROW = 3
"""A closure must have an end. It is this many times as far off as the plan could need, for jobs to come."""


def with_lengths_kept(instance: Instance, revised: Mapping[int, Machine], notes: list[str]) -> JobList:
    """Return the jobs, in which visits that have begun keep their length where their machine's changes."""
    old = instance.machines
    changed = {
        position
        for position, machine in revised.items()
        if instance.scale.length_in_slots(LENGTH.of(machine)) != instance.compiled.machine_lengths[position]
    }
    lengths: dict[int, dict[str, Duration]] = {}
    concerned = set()
    for job, machine in instance.compiled.happened:
        own = instance.jobs.value(LENGTHS, job)
        if machine in changed and old[machine].name not in own:
            lengths.setdefault(job, dict(own))[old[machine].name] = LENGTH.of(old[machine])
            concerned.add(machine)
    if concerned and instance.circuit:
        raise InputError(tr("A circuit that has begun cannot get another length. Clear “It is now” first."))
    for machine in sorted(concerned):
        name = short(revised[machine].name)
        notes.append(tr("The visits to {machine} that have begun keep their old length.", machine=name))
    return instance.jobs.with_rules({job: {"lengths": own} for job, own in lengths.items()})


def retired_rooms(
    instance: Instance, machine: int, kept: Collection[int], notes: list[str]
) -> dict[int, Room]:
    """Return the rooms that are not `kept` but have been used, by position, each closed from now on.

    A visit that is under way in one is finished first.
    """
    rooms = room_edits.rooms_of(instance.machines[machine])
    all_rooms = Rooms(instance)
    retired = {}
    for position, last_used in sorted(_last_uses(instance, machine).items()):
        if position in kept:
            continue
        first = max(instance.compiled.now, last_used + 1)
        closing = range(first, _far_end(instance, machine, first) + 1)
        closed = with_slots(CLOSED.of(rooms[position]), closing, instance.scale)
        retired[position] = replace(rooms[position], closed=closed)
        note = tr(
            "{room} has been used, so it stays in the plan. It closes {when}, and the rest is planned again.",
            room=short(all_rooms.names[all_rooms.of_machine(machine)[position]]),
            when=instance.scale.at(first),
        )
        notes.append(note)
    return retired


def notes_on_losses(before: Instance, after: Instance, origins: Sequence[int]) -> list[str]:
    """Return notes on visits that no longer count as happened. `origins` has the machines' old positions."""
    still = {(job, origins[machine]) for job, machine in after.compiled.happened}
    lost = before.compiled.happened.keys() - still
    notes = []
    for machine in sorted({machine for _, machine in lost}.difference(origins)):
        name = short(before.machine_names[machine])
        notes.append(tr("{machine} has had visits, which are removed with it.", machine=name))
    if jobs := sorted({job for job, machine in lost if machine in origins}):
        names = sentences.names(before, jobs)
        notes.append(
            tr("{names} had begun a visit at a time that is now closed. It is planned again.", names=names)
        )
    return notes


def with_time_for(instance: Instance, job: int, machine: int, copy: int, held: range) -> Instance:
    """Return the instance without the closures and absences that a visit in these slots proves wrong."""
    scale = instance.scale
    room = Rooms(instance).of_machine(machine)[copy - 1]
    if overlap(Rooms(instance).closed(room), held):
        machines = list(instance.machines)
        for _ in range(2):  # The room's own closure goes first, and then its machine's.
            machines[machine] = room_edits.opened_in(machines[machine], held, copy, scale)
        instance = replace(instance, machines=tuple(machines))

    def without(changes: Mapping[str, object]) -> Instance:
        return replace(instance, jobs=instance.jobs.with_rules({job: changes}))

    def is_barred() -> bool:
        return any(bar.stops(held) for bar in instance.compiled.job_bars.get(job, ()))

    if is_barred():
        instance = without({"away": without_slots(instance.jobs.value(AWAY, job), held, scale)})
    if is_barred() and held.start < instance.compiled.arrivals.get(job, 1):
        instance = without({"arrival": scale.stored(held.start)})
    if is_barred():  # With several days, its dates and its deadline say when it is there.
        jobs = instance.jobs.with_rules({job: {"days": None, "arrival": None}}).with_deadlines({job: None})
        instance = replace(instance, jobs=jobs)
    return instance


def with_time_for_lengths(instance: Instance, lengths: Mapping[VisitKey, Duration | None]) -> Instance:
    """Return the instance `with_time_for` each visit that has begun and gets one of these lengths.

    It is a record, and so is never refused: it may even have run on through a break.
    """
    happened = instance.compiled.happened
    if instance.schedule is not None and not happened.keys().isdisjoint(lengths):
        # A visit that names no room could later be given one that is closed, and so leave the past.
        copies = with_copies(instance, instance.schedule.slots, instance.schedule.copies).copies
        instance = replace(instance, schedule=replace(instance.schedule, copies=copies))
    for (job, machine), length in lengths.items():
        if first := happened.get((job, machine)):
            usual = instance.machines[machine]
            count = instance.scale.length_in_slots(LENGTH.of(replace(usual, length=length or usual.length)))
            copy = instance.compiled.fixed_copies.get((job, machine), 1)
            instance = with_time_for(instance, job, machine, copy, range(first, first + count))
    return instance


def _last_uses(instance: Instance, machine: int) -> dict[int, int]:
    """Return the last slot that is held in each of a machine's rooms where a visit has begun."""
    compiled = instance.compiled
    if instance.schedule is None or not compiled.happened:
        return {}
    copies = with_copies(instance, instance.schedule.slots, instance.schedule.copies).copies
    last_uses: dict[int, int] = {}
    for (job, on), first in compiled.happened.items():
        if on == machine:
            position = 0 if copies is None else max(0, int(copies[job, machine]) - 1)
            last_uses[position] = max(last_uses.get(position, 0), first + compiled.length(job, machine) - 1)
    return last_uses


def _far_end(instance: Instance, machine: int, first: int) -> int:
    """Return a slot that no plan of this day comes near. With a clock, midnight at the earliest."""
    assert instance.schedule is not None
    finish = int(Timetable(instance, instance.schedule).finishes.max(initial=first))
    last_deadline = int(instance.deadlines.max(where=instance.deadlines < NO_DEADLINE, initial=0))
    work = int(instance.compiled.possible_work[:, machine].sum())
    end = max(finish, last_deadline) + _ROOM_TO_GROW * work
    if instance.scale.has_minutes:
        end = max(end, instance.scale.last_slot_by(MIDNIGHT))
    return min(end, first + limits.MAX_SEARCH_SLOTS // 2)
