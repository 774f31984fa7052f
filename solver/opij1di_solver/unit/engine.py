"""The parts of the engine for one-slot visits, put together."""

import numpy as np

from opij1di_solver.model.features import Feature
from opij1di_solver.model.instance import Instance
from opij1di_solver.search.engine import Engine
from opij1di_solver.unit import shortcuts
from opij1di_solver.unit.counting import counted_conflicts
from opij1di_solver.unit.exact import SlotModel
from opij1di_solver.unit.matching import router_for

FEATURES = frozenset(
    {
        Feature.ARRIVAL,
        Feature.AWAY,
        Feature.VISITS,
        Feature.CLOSED,
        Feature.COPIES,
        Feature.GROUP,
        Feature.PINS,
        Feature.NOW,
    }
)

_SMALL_DAY = 40


def _reach(instance: Instance) -> int:
    """So many slots after the last rule that holds it up, a visit has found its machine and party free."""
    day = instance.day
    longest_party = int(np.bincount(day.party, day.visits.sum(axis=1)).max(initial=1))
    busiest_machine = int(np.ceil(day.visits.sum(axis=0) / day.copies).max())
    # A small day gets more, since a plan in which nobody waits can take longer.
    return longest_party + max(busiest_machine, min(len(instance.jobs), _SMALL_DAY))


ENGINE = Engine(
    reach=_reach,
    router_for=router_for,
    counted_conflicts=counted_conflicts,
    model=SlotModel,
    shortcuts_to_a_verdict=(shortcuts.try_the_plain_plan, shortcuts.fit_by_flow),
    shortcuts_to_a_layout=(shortcuts.end_earliest_by_flow,),
)
