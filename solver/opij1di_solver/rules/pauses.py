"""A machine's `pauses`: each of its rooms is free for so long, somewhere within each period."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from opij1di_solver import limits, values
from opij1di_solver.compiled.builder import Builder
from opij1di_solver.compiled.pauses import Pause
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Violation
from opij1di_solver.rules.copies import COPIES
from opij1di_solver.rules.kinds import Kind, TimeMap
from opij1di_solver.rules.needs import MACHINE_NEEDS
from opij1di_solver.rules.rooms import ROOMS
from opij1di_solver.rules.rule import Rule
from opij1di_solver.rules.wishes import fixed_visits
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import named
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.values import FrozenMap

GivenPause = Mapping[str, Any]
"""A "length", a "from" and an "until", read like a length, an arrival and a deadline."""

Pauses = tuple[GivenPause, ...]

PARTS: dict[str, Kind[Any]] = {"length": kinds.LENGTH, "from": kinds.FIRST_SLOT, "until": kinds.LAST_SLOT}


class _PausesKind(Kind[Pauses]):
    is_compound = True

    def checked(self, value: object, what: str) -> Pauses:
        items = values.items(value, what)
        limits.check_pauses(len(items))
        pauses = []
        for position, each in enumerate(items, 1):
            with located(tr("pause {n}", n=position)):
                fields = values.fields_of(each, PARTS, needed=PARTS)
                pauses.append(FrozenMap({key: kind.checked(fields[key], key) for key, kind in PARTS.items()}))
        return tuple(pauses)

    def map_times(self, value: Pauses, change: TimeMap, part: str = "") -> Any:
        pauses = [{key: kind.map_times(each[key], change) for key, kind in PARTS.items()} for each in value]
        return [each for each in pauses if None not in each.values()]


def _in_slots(pause: GivenPause, scale: TimeScale) -> list[Pause]:
    """Return a pause for each day on which it holds."""
    length = scale.length_in_slots(pause["length"])
    return [Pause(each.start, each.stop - 1, length) for each in scale.periods(pause["from"], pause["until"])]


def _compile(machine: int, given: Pauses, builder: Builder) -> None:
    pauses = []
    for position, each in enumerate(given, 1):
        with located(tr("pause {n}", n=position)):
            own = _in_slots(each, builder.scale)
            if any(pause.last - pause.first + 1 < pause.length for pause in own):
                raise InputError(tr("it is longer than its period"))
            if any(pause.last - pause.first >= limits.MAX_SEARCH_SLOTS for pause in own):
                raise InputError(tr("its period is longer than {n} slots", n=limits.MAX_SEARCH_SLOTS))
        pauses += own
        builder.count_pauses(own, rooms=builder.form.copies[machine])
    pauses.sort()
    for earlier, later in pairwise(pauses):
        if later.first <= earlier.last:
            text = tr("the periods of two of its pauses overlap {when}")
            raise InputError(text.format(when=builder.scale.at(later.first)))
    if pauses:
        builder.form.pauses[machine] = pauses


def _check(given: Mapping[int, Pauses], audit: Audit) -> Iterator[Violation]:
    fixed = fixed_visits(audit) if given and audit.happened else set()
    for machine, pauses in given.items():
        in_slots = [pause for each in pauses for pause in _in_slots(each, audit.scale)]
        for visits in _visits_by_room(machine, audit):
            for pause in in_slots:
                within = {
                    visit: held
                    for visit, held in visits.items()
                    if held.start <= pause.last and held.stop > pause.first
                }
                has_begun = not audit.happened.keys().isdisjoint(within)
                is_lost = has_begun and not _has_room(pause, [within[each] for each in fixed & within.keys()])
                if not is_lost and not _has_room(pause, list(within.values())):
                    message = tr(
                        "{machine} has no pause of {length} {during}.",
                        machine=named(audit.machines[machine]),
                        length=audit.scale.amount(audit.scale.length_amount(pause.length)),
                        during=audit.scale.during(pause.first, pause.last),
                    )
                    yield Violation(
                        "pauses", tuple(dict.fromkeys(audit.jobs[job] for job, _ in within)), message
                    )


def _visits_by_room(machine: int, audit: Audit) -> list[dict[tuple[int, int], range]]:
    """Return the slots of the visits in each of a machine's rooms. A visit that needs the machine is one."""
    count = len(audit.given(ROOMS).get(machine, ())) or audit.given(COPIES).get(machine, 1)
    rooms: list[dict[tuple[int, int], range]] = [{} for _ in range(count)]
    needing = [on for on, names in audit.given(MACHINE_NEEDS).items() if audit.machines[machine] in names]
    for on in (machine, *needing):
        for job in np.flatnonzero(audit.planned[:, on]).tolist():
            copy = min(max(1, int(audit.copies[job, on])), count)
            rooms[copy - 1][job, on] = range(audit.firsts[job, on], audit.lasts[job, on] + 1)
    return rooms


def _has_room(pause: Pause, visits: list[range]) -> bool:
    taken = {
        slot
        for held in visits
        for slot in range(max(held.start, pause.first), min(held.stop, pause.last + 1))
    }
    edges = [pause.first - 1, *sorted(taken), pause.last + 1]
    return any(later - earlier > pause.length for earlier, later in pairwise(edges))


PAUSES = Rule[Pauses](
    name="pauses",
    kind=_PausesKind(),
    default=(),
    heading="Pause",
    since=3,
    counted=lambda count: trn("{n} time of a pause", "{n} times of pauses", count),
    suits_a_circuit=False,
    compile=_compile,
    check=_check,
)
