"""A plan's `walk`: the least gap between any two visits of a party, which may depend on each `area`."""

from collections.abc import Iterator, Mapping
from typing import Any

from opij1di_solver import values
from opij1di_solver.compiled.builder import Builder
from opij1di_solver.compiled.obstacles import no_time_to_walk
from opij1di_solver.compiled.walks import Walk
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Violation
from opij1di_solver.rules.group import PartyVisit, parties, route_of
from opij1di_solver.rules.kinds import NO_ENTRIES, Kind, TimeMap
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr, trn
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.values import Duration
from opij1di_solver.values import FrozenMap

GivenWalk = FrozenMap[Duration]

BETWEEN, WITHIN = PARTS = "between_areas", "within_area"


class _WalkKind(Kind[GivenWalk]):
    is_compound = True

    def checked(self, value: object, what: str) -> GivenWalk:
        with located(what):
            fields = values.fields_of(value, PARTS)
            gaps = {key: kinds.GAP.checked(fields[key], key) for key in PARTS if key in fields}
        if gaps.get(WITHIN) == 0:
            del gaps[WITHIN]
        return NO_ENTRIES if gaps == {BETWEEN: 0} else FrozenMap(gaps)

    def map_times(self, value: GivenWalk, change: TimeMap, part: str = "") -> Any:
        return {key: kinds.GAP.map_times(gap, change) for key, gap in value.items()}


def _in_slots(given: GivenWalk, scale: TimeScale) -> Walk:
    within = given.get(WITHIN, 0)
    return Walk(scale.gap_in_slots(within), scale.gap_in_slots(given.get(BETWEEN, within)))


def _compile(_plan: int, given: GivenWalk, builder: Builder) -> None:
    with located("walk"):
        walk = builder.form.walk = _in_slots(given, builder.scale)
        if walk.between < walk.within:
            raise InputError(tr("the walk between areas cannot be shorter than the walk within one"))


def _compile_area(machine: int, area: str | None, builder: Builder) -> None:
    builder.form.areas[machine] = builder.area_numbers.setdefault(area, len(builder.area_numbers))


def _close_pairs(route: list[PartyVisit], reach: int) -> Iterator[tuple[PartyVisit, PartyVisit]]:
    """Yield the pairs of visits of which the second begins within so many slots of the first's end."""
    for position, earlier in enumerate(route):
        for visit in route[position + 1 :]:
            if visit.first > earlier.last + reach:
                break
            yield earlier, visit


def _check(given: Mapping[int, GivenWalk], audit: Audit) -> Iterator[Violation]:
    if not given:
        return
    within, between = _in_slots(given[0], audit.scale)
    areas = audit.given(AREA)
    for jobs in parties(audit):
        for earlier, visit in _close_pairs(route_of(jobs, audit), between):
            walk = within if areas.get(earlier.machine) == areas.get(visit.machine) else between
            # Visits that overlap are named for that.
            if earlier.last < visit.first <= earlier.last + walk and visit[2:] not in audit.happened:
                job = audit.jobs[visit.job]
                machines = audit.machines[visit.machine], audit.machines[earlier.machine]
                message = no_time_to_walk(job, *machines, visit.first, walk, audit.scale)
                yield Violation("walk", tuple(dict.fromkeys([audit.jobs[earlier.job], job])), message)


WALK = Rule[GivenWalk](
    name="walk",
    kind=_WalkKind(),
    default=NO_ENTRIES,
    heading="Walk",
    since=3,
    counted=lambda count: trn("{n} walking time", "{n} walking times", count),
    suits_a_circuit=False,
    compile=_compile,
    check=_check,
)
AREA = Rule[str | None](
    name="area",
    kind=kinds.TEXT,
    default=None,
    heading="Area",
    since=3,
    suits_a_circuit=False,
    compile=_compile_area,
    read_by=WALK,
)
