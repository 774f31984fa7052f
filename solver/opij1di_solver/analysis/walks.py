"""What lies between one visit of a party and the next: walks and breaks."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from opij1di_solver.analysis.timetable import Visit
from opij1di_solver.model.instance import Instance
from opij1di_solver.text.language import tr
from opij1di_solver.text.printable import single_spaced


class Leg(NamedTuple):
    """A walk of so many `slots`, which begins when the visit `before` it ends."""

    before: Visit
    after: Visit
    slots: int
    changes_area: bool

    def duration(self, instance: Instance) -> str:
        return instance.scale.amount(instance.scale.gap_amount(self.slots))

    def phrase(self, instance: Instance) -> str:
        """Return "Walk to Annexe: 5 min". Within an area, or to none, the machine is named."""
        machine = instance.machines[self.after.machine]
        place = machine.area if self.changes_area and machine.area else machine.name
        return tr("Walk to {place}: {duration}", place=single_spaced(place), duration=self.duration(instance))


def legs(instance: Instance, route: Sequence[Visit]) -> Iterator[Leg]:
    """Yield the walks between one party's visits, which are in order of time. None lasts over a night."""
    compiled = instance.compiled
    if not compiled.walk.between:
        return
    for before, after in pairwise(route):
        # What has happened may have left less time than the rule asks for.
        slots = min(compiled.walk_between(before.machine, after.machine), after.first - before.last - 1)
        if slots > 0 and not any(before.last <= night < after.first for night in instance.scale.nights()):
            yield Leg(before, after, slots, compiled.areas[before.machine] != compiled.areas[after.machine])


def breaks_on(
    instance: Instance, route: Sequence[Visit], breaks: Mapping[int, str]
) -> dict[Visit, list[str]]:
    """Return the times of the scale's `breaks` that a party waits through, by the visit that follows."""
    date_of = instance.scale.date_of
    return {
        after: [times for slot, times in breaks.items() if before.last < slot <= after.first]
        for before, after in pairwise(route if breaks else ())
        if date_of(before.last) == date_of(after.first)
    }
