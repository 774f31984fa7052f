"""Setting the clock, and making its slots finer."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from opij1di_gui.document import room_edits
from opij1di_gui.document.document import Document
from opij1di_gui.document.retiming import at_the_same_times
from opij1di_gui.document.time_change import change_timing
from opij1di_gui.document.timing import Timing
from opij1di_solver import Clock, Machine
from opij1di_solver.model.jobs import NO_DEADLINE, JobList
from opij1di_solver.model.rules import pin_parts
from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.model.time.scales import scale_of
from opij1di_solver.model.time.values import Duration, Minutes, Moment, Span


class _Wording(NamedTuple):
    """Says each kind of rule in other terms, with the same meaning."""

    beginning: Callable[[Moment], Moment]
    periods: Callable[[Sequence[Span]], Sequence[Span]]
    length: Callable[[Duration], Duration]
    gap: Callable[[Duration], Duration]


def set_clock(document: Document, clock: Clock | None) -> Document:
    """As `change_timing`, without its account."""
    return change_timing(document, Timing(clock)).document


def finer_slot(clock: Clock, lengths: Iterable[int], gaps: Iterable[int]) -> int | None:
    """The longest slot that makes these minutes whole slots, and still begins wherever one does now.

    None if the present one does, or if the changeover leaves room for none.
    """
    changeover = clock.changeover_minutes
    pace = math.gcd(
        clock.slot_minutes + changeover,
        *(length + changeover for length in lengths),
        *(max(0, gap - changeover) for gap in gaps),
    )
    minutes = pace - changeover
    return minutes if 1 <= minutes < clock.slot_minutes else None


def refine(document: Document, slot_minutes: int) -> Document:
    """With a `finer_slot`. Every rule, and every planned visit, stays at the time that it meant."""
    instance = document.instance
    assert instance.clock is not None
    scale = instance.scale
    clock = replace(instance.clock, slot_minutes=slot_minutes)
    wording = _in_times(scale)
    in_slots = np.flatnonzero(instance.jobs.due_slots != NO_DEADLINE).tolist()
    deadlines = {row: scale.stored_end(int(instance.jobs.due_slots[row])) for row in in_slots}
    return document.changed(
        clock=clock,
        jobs=_reworded_jobs(instance.jobs, wording).with_deadlines(deadlines),
        machines=[_reworded_machine(machine, wording) for machine in instance.machines],
        now=instance.now if instance.now == 1 else wording.beginning(instance.now),
        schedule=instance.schedule and at_the_same_times(instance.schedule, scale, scale_of(clock)),
        issued=instance.issued and at_the_same_times(instance.issued, scale, scale_of(clock)),
    )


def _in_times(scale: TimeScale) -> _Wording:
    def periods(given: Sequence[Span]) -> list[Span]:
        slots = {each for each in given if isinstance(each, int)}
        return [*(each for each in given if isinstance(each, str)), *room_edits.periods_of(slots, scale)]

    def gap(given: Duration) -> Duration:
        return Minutes.of(scale.gap_amount(given)) if isinstance(given, int) and given else given

    return _Wording(
        beginning=lambda moment: scale.stored(moment) if isinstance(moment, int) else moment,
        periods=periods,
        length=lambda length: scale.stored_length(length) if isinstance(length, int) else length,
        gap=gap,
    )


def _reworded_machine(machine: Machine, wording: _Wording) -> Machine:
    return replace(
        machine,
        length=wording.length(machine.length),
        after={name: wording.gap(gap) for name, gap in machine.after.items()},
        closed=wording.periods(machine.closed),
        rooms=[replace(room, closed=wording.periods(room.closed)) for room in machine.rooms],
    )


def _reworded_jobs(jobs: JobList, wording: _Wording) -> JobList:
    rules: dict[int, dict[str, Any]] = {}
    for row in jobs.ruled:
        own = jobs.rules[row]
        pins = {}
        for machine, given in own.pins.items():
            pin = pin_parts(given)
            if pin.moment is not None:
                pin = pin._replace(moment=wording.beginning(pin.moment))
            pins[machine] = pin.given()
        rules[row] = {
            "arrival": None if own.arrival == 1 else wording.beginning(own.arrival),
            "away": wording.periods(own.away),
            "pins": pins,
            "lengths": {machine: wording.length(length) for machine, length in own.lengths.items()},
        }
    return jobs.with_rules(rules)
