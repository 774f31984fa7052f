"""When a room opens late: the same plan on a day that starts later, as an offer in place of moving people."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from opij1di_gui.planner.document.document import Document, Standing
from opij1di_gui.planner.planning.kept_plan import issued_plan
from opij1di_solver import Clock, InputError, Machine, Schedule
from opij1di_solver.analysis.changes import IssuedTimes
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.compiled.features import Feature
from opij1di_solver.editing import room_edits
from opij1di_solver.editing.keeping import has_the_same_visits, valid_schedule
from opij1di_solver.model.machines import MACHINE_RULES
from opij1di_solver.rules.closed import CLOSED
from opij1di_solver.rules.kinds import PERIODS, TimeValue
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn
from opij1di_solver.time import clock_hours
from opij1di_solver.time.converting import Refining
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.scales import scale_of
from opij1di_solver.time.spans import slots_in
from opij1di_solver.time.values import Span

_MOST_MINUTES = 180
"""A room that stays shut for longer is not late in opening: it is closed for a good part of the day."""


class LaterStart(NamedTuple):
    """An offer of a later start. `document` has the later clock, and the plan as it was.

    `delays` has the minutes for each day that moves, `rooms` names those that open late, and `late_jobs`
    counts who would then miss a deadline.
    """

    document: Document
    delays: dict[int, int]
    rooms: list[str]
    late_jobs: int


class _BlockedRoom(NamedTuple):
    """A room that is closed from the beginning of a day until after its first visit should begin."""

    day: int
    room: str
    closed: list[Span]
    first_visit: int


def later_start(document: Document) -> LaterStart | None:
    """Return the offer, if any, for a document that is yet to be planned and so has its earlier schedule."""
    instance = document.instance
    has_closures = bool(instance.features & {Feature.CLOSED, Feature.ROOMS})
    if instance.clock is None or not has_closures or document.standing is Standing.DISCARDED:
        return None
    for schedule in _plans_to_keep(document):
        try:
            if found := _start_that_keeps(document, schedule):
                return found
        except InputError:  # A pin, or the next day, is in the way.
            continue
    return None


def proposal(offer: LaterStart) -> str:
    """Return the offer in words, such as "Start 20 min later, at 09:20"."""
    scale = offer.document.instance.scale
    (day, minutes), *others = offer.delays.items()
    delay = phrases.minutes(max(offer.delays.values()))
    if others and set(offer.delays.values()) != {minutes}:
        return tr("Start {n} days up to {delay} later", n=len(offer.delays), delay=delay)
    if others:
        return tr("Start {n} days {delay} later", n=len(offer.delays), delay=delay)
    start = scale.shown(scale.days[day].first if scale.days else 1)
    return tr("Start {delay} later, at {time}", delay=delay, time=start)


def cause(offer: LaterStart) -> str:
    names = phrases.all_named(offer.rooms, most=3)
    return trn("{rooms} opens late.", "{rooms} open late.", len(offer.rooms), rooms=names)


def effect(offer: LaterStart) -> str:
    """Return sentences on what a later start keeps, and what it costs."""
    instance = offer.document.instance
    if instance.circuit:
        said = [tr("With a later start, everybody keeps their wave and station.")]
    else:
        said = [tr("With a later start, everybody keeps their turn and room.")]
    assert instance.schedule is not None
    if offer.late_jobs:
        said.append(trn("{n} job is then late.", "{n} jobs are then late.", offer.late_jobs))
    elif len(instance.scale.days) <= 1:
        last = int(Timetable(instance, instance.schedule).finishes.max())
        said.append(tr("All are then done {by}.", by=instance.scale.by(last)))
    return " ".join(said)


def _plans_to_keep(document: Document) -> Iterator[Schedule]:
    """Yield the issued plan and then the shown one or, if the user has arranged that, the other way round."""
    instance = document.instance
    times = None if instance.issued is None else IssuedTimes.of(instance)
    issued = None if times is None else issued_plan(instance, times)
    plans = [issued, instance.schedule]
    if document.standing.is_the_users:
        plans.reverse()
    for plan in plans:
        if plan is not None and has_the_same_visits(instance, plan):
            yield replace(plan, times=None, ends=None)


def _start_that_keeps(document: Document, schedule: Schedule) -> LaterStart | None:
    instance = document.instance
    assert instance.clock is not None
    blocked = list(_blocked_rooms(Timetable(instance, schedule)))
    delays: dict[int, int] = {}
    for each in blocked:
        delays[each.day] = max(delays.get(each.day, 0), _least_delay(instance.clock, each))
    if not delays or max(delays.values()) > _MOST_MINUTES:
        return None

    clock = clock_hours.later(instance.clock, delays)
    machines = [_with_closures_as_times(machine, instance.scale) for machine in instance.machines]
    later = document.changed(clock=clock, machines=machines, schedule=schedule)
    valid = valid_schedule(later.instance, schedule)
    if valid is None:
        return None
    late_jobs = int(np.count_nonzero(Timetable(later.instance, valid).tardiness))
    rooms = list(dict.fromkeys(each.room for each in blocked))
    return LaterStart(later.arranged(valid), dict(sorted(delays.items())), rooms, late_jobs)


def _blocked_rooms(timetable: Timetable) -> Iterator[_BlockedRoom]:
    """Yield the rooms that open too late, on days that have not begun and on which they do open."""
    instance = timetable.instance
    scale = instance.scale
    rooms = timetable.rooms
    days = [(band.first, band.last) for band in scale.days] or [(1, scale.last_slot)]
    for room, name in enumerate(rooms.names):
        closed = rooms.closed(room)
        for day, (first, last) in enumerate(days):
            if first not in closed or first < instance.compiled.now:
                continue
            opens = first
            while opens in closed:
                opens += 1
            visits = timetable.first[timetable.room == room]
            too_early = visits[(visits >= first) & (visits < opens)]
            if len(too_early) and (last is None or opens <= last):
                machine = _with_closures_as_times(instance.machines[rooms.machines[room]], scale)
                own = room_edits.rooms_of(machine)[rooms.copy_of(room) - 1]
                yield _BlockedRoom(day, name, [*CLOSED.of(machine), *CLOSED.of(own)], int(too_early.min()))


def _least_delay(clock: Clock, blocked: _BlockedRoom) -> int:
    """Return the fewest minutes' delay with which a room is open in time, or more than `_MOST_MINUTES`."""

    def is_open(minutes: int) -> bool:
        scale = scale_of(clock_hours.later(clock, {blocked.day: minutes}))
        return blocked.first_visit not in slots_in(blocked.closed, scale)

    # The room may close again later, so the first whole slot that will do is found before the minute is.
    pace = clock.slot_minutes + clock.changeover_minutes
    enough = next(filter(is_open, range(pace, _MOST_MINUTES + pace, pace)), None)
    if enough is None:
        return _MOST_MINUTES + 1
    return bisect_left(range(enough), True, lo=enough - pace, key=is_open)


def _with_closures_as_times(machine: Machine, scale: TimeScale) -> Machine:
    """Return the machine with its closures as times, since one given in slots would move with the day."""
    converter = Refining(scale, scale)

    def as_times(time: TimeValue) -> object:
        return PERIODS.convert(converter, time.value) if time.kind is PERIODS else time.value

    rules = {rule.name: rule.kind.map_times(rule.of(machine), as_times) for rule in MACHINE_RULES}
    return replace(machine, **rules)
