"""Edits for a day that runs late. Each says what has changed, and pushes the rest later in the same order."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from opij1di_gui.planner.document import day_edits
from opij1di_gui.planner.document.document import Delay, Document
from opij1di_solver import InputError, Instance, postpone
from opij1di_solver.analysis.timetable import Timetable, Visit
from opij1di_solver.compiled.form import VisitKey
from opij1di_solver.editing import past, room_edits
from opij1di_solver.model.jobs import JobList
from opij1di_solver.rules.pins import Pin
from opij1di_solver.text.language import tr
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.values import Duration
from opij1di_solver.values import Ints


def visit_runs_late(document: Document, visit: Visit, delay: Duration) -> Document:
    """Make a visit so much longer. In a circuit, where all move on together, its circuit stands still."""
    instance = document.instance
    scale = instance.scale
    if instance.circuit:
        return room_runs_late(document, visit.room, visit.last + 1, delay)
    if isinstance(delay, str):
        slots = scale.slots_from(visit.first, scale.elapsed(visit.first, visit.last) + delay.minutes)
    else:
        slots = range(visit.first, visit.last + delay + 1)
    return _postponed(document, lambda loose: _with_slots(loose, visit, slots))


def room_runs_late(document: Document, room: int, first: int, delay: Duration) -> Document:
    """Close a room from this slot for so long. In a circuit, all of that circuit's rooms close."""
    instance = document.instance
    scale = instance.scale
    rooms = _timetable(instance).rooms
    if isinstance(delay, str):
        slots = _within_its_day(scale, scale.slots_from(first, delay.minutes))
    else:
        slots = _within_its_day(scale, range(first, first + delay))
    machines = range(len(instance.machines)) if instance.circuit else [int(rooms.machines[room])]
    closed = {
        at: room_edits.closed_in(instance.machines[at], slots, rooms.copy_of(room), scale) for at in machines
    }
    if instance.circuit and first > instance.compiled.now and _is_within_a_round(instance, room, first):
        # Only a wave that has begun can pause. Any other would wait as a whole until the closure is over.
        document = day_edits.set_now(document, scale.stored(first))
    return _postponed(document, lambda loose: day_edits.set_machines(loose, closed))


def _is_within_a_round(instance: Instance, room: int, slot: int) -> bool:
    """Has somebody who comes to this room begun their round before a slot, and not yet finished it?"""
    timetable = _timetable(instance)
    jobs = timetable.job[timetable.room == room]
    return bool(((timetable.starts[jobs] < slot) & (slot <= timetable.finishes[jobs])).any())


def stands_still_from(instance: Instance, room: int, slot: int) -> int:
    """Return the slot from which a room runs late, when the user has pointed at this one.

    On a day that is under way that is now. Whoever is in the room then finishes first.
    """
    scale = instance.scale
    now = instance.compiled.now
    is_today = now > 1 and scale.has_minutes and scale.date_of(slot) == scale.date_of(now)
    first = now if is_today else max(now, slot)
    timetable = _timetable(instance)
    is_under_way = (timetable.room == room) & (timetable.first < first)
    return max(first, int(timetable.last[is_under_way].max(initial=0)) + 1)


def record(document: Document, visit: Visit, slots: range) -> Document:
    """Say in which slots a visit really lay. If it began later than now, now moves on to just after that."""
    if not slots:
        raise InputError(tr("It cannot end before it begins."))

    def edit(document: Document) -> Document:
        instance = document.instance
        if slots.start >= instance.compiled.now:
            document = day_edits.set_now(document, instance.scale.stored(slots.start + 1))
        return _with_slots(document, visit, slots)

    return _postponed(document, edit)


def has_not_begun(document: Document, visit: Visit) -> Document:
    """Put a visit that counts as begun back among those to come, with its party's later ones."""
    instance = document.instance
    timetable = _timetable(instance)
    slots = timetable.schedule.slots.copy()
    earliest = instance.compiled.now
    for each in timetable.by_party()[int(instance.compiled.party[visit.job])]:
        if each.first >= visit.first:  # They only need to be in order here: `postpone` spaces them out.
            slots[each.job, each.machine] = first = max(each.first, earliest)
            earliest = first + 1
    return _postponed(
        document, lambda loose: loose.changed(schedule=replace(timetable.schedule, slots=slots))
    )


def _with_slots(document: Document, visit: Visit, slots: range) -> Document:
    """Give a visit these slots. No visit spans a break, so its room is closed in those after one."""
    instance = document.instance
    scale = instance.scale
    timetable = _timetable(instance)
    copy = timetable.rooms.copy_of(visit.room)
    slots = _within_its_day(scale, slots)
    cut = next((cut for cut in instance.compiled.cuts if cut >= slots.start), slots.stop)
    held = range(slots.start, min(slots.stop, cut + 1))

    instance = past.with_time_for(document.instance, visit.job, visit.machine, copy, held)
    firsts = timetable.schedule.slots.copy()
    firsts[visit.job, visit.machine] = held.start
    lengths = dict(instance.jobs[visit.job].lengths)
    if len(held) != instance.compiled.length(visit.job, visit.machine):
        lengths[instance.machine_names[visit.machine]] = scale.stored_length(len(held))
    document = document.with_instance(instance).changed(
        jobs=instance.jobs.with_rules({visit.job: {"lengths": lengths}}),
        schedule=replace(timetable.schedule, slots=firsts),
    )
    after_the_break = range(max(held.stop, instance.compiled.now), slots.stop)
    if after_the_break:
        return day_edits.close(document, visit.machine, after_the_break, copy=copy)
    return document


def _within_its_day(scale: TimeScale, slots: range) -> range:
    night = next((night for night in scale.nights() if night >= slots.start), slots.stop)
    return range(slots.start, min(slots.stop, night + 1))


def _timetable(instance: Instance) -> Timetable:
    """Return the shown plan without its times, which would go on counting in place of changed slots."""
    assert instance.schedule is not None
    return Timetable(instance, replace(instance.schedule, times=None, ends=None))


def _postponed(document: Document, edit: Callable[[Document], Document]) -> Document:
    """Make an edit, and push the plan later. No pin refuses the edit: one whose visit moves is taken out."""
    instance = document.instance
    pins = instance.compiled.pins
    edited = edit(document.changed(jobs=_unpinned(instance, pins)) if pins else document)
    later = postpone(edited.instance)
    assert later.schedule is not None
    lifted = [visit for visit, slot in pins.items() if later.schedule.slots[visit] != slot]
    if pins:
        left = _unpinned(instance, lifted)
        later = replace(later, jobs=later.jobs.with_rules({job: {"pins": left[job].pins} for job, _ in pins}))
    was = _timetable(instance)
    later = _with_paused_rounds_pinned(later)
    gone = set(lifted) - later.compiled.pins.keys()
    return edited.postponed(later, Delay(was.schedule, was.tardiness > 0, len(gone)))


def _with_paused_rounds_pinned(instance: Instance) -> Instance:
    """Pin what is left of each round that a delay has interrupted.

    The rule of the circuit no longer binds such a round, so a later plan could scatter it over the day.
    """
    if not (instance.rounds and instance.rounds.broken):
        return instance
    timetable = _timetable(instance)
    is_paused = np.isin(timetable.job, list(instance.rounds.broken))
    is_left = is_paused & (timetable.first >= instance.compiled.now)
    return replace(instance, jobs=pinned_as_planned(timetable, np.flatnonzero(is_left)))


def pinned_as_planned(timetable: Timetable, positions: Ints) -> JobList:
    """Return the jobs with a timetable's visits at these positions pinned to their times."""
    instance = timetable.instance
    pins = {job: dict(instance.jobs[job].pins) for job in timetable.job[positions].tolist()}
    visits = np.column_stack([timetable.job, timetable.machine, timetable.first])[positions]
    for job, machine, first in visits.tolist():
        if not instance.scale.has_no_place(first):
            room = instance.compiled.pinned_copies.get((job, machine))
            pins[job][instance.machine_names[machine]] = Pin(instance.scale.stored(first), room).given()
    return instance.jobs.with_rules({job: {"pins": own} for job, own in pins.items()})


def _unpinned(instance: Instance, visits: Iterable[VisitKey]) -> JobList:
    """Return the jobs with these visits pinned to no time. A pin to a room stays."""
    pins: dict[int, dict[str, object]] = {}
    for job, machine in visits:
        room = Pin(None, instance.compiled.pinned_copies.get((job, machine)))
        pins.setdefault(job, dict(instance.jobs[job].pins))[instance.machine_names[machine]] = room.given()
    return instance.jobs.with_rules({job: {"pins": own} for job, own in pins.items()})
