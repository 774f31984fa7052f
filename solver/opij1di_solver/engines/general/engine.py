"""The parts of the engine for any day, put together."""

from opij1di_solver import limits
from opij1di_solver.compiled.features import Feature
from opij1di_solver.engines.general.counting import counted_conflicts
from opij1di_solver.engines.general.exact import IntervalModel
from opij1di_solver.engines.general.stays import jobs_that_cannot_wait, router_for
from opij1di_solver.engines.shared.engine import Engine
from opij1di_solver.model.instance import Instance

FEATURES = frozenset(
    {
        Feature.ARRIVAL,
        Feature.AWAY,
        Feature.VISITS,
        Feature.CLOSED,
        Feature.COPIES,
        Feature.GROUP,
        Feature.PINS,
        Feature.VISIT_BARS,
        Feature.NOW,
        Feature.RECORD,
        Feature.LENGTH,
        Feature.ORDER,
        Feature.ROOMS,
        Feature.DAYS,
        Feature.NEEDS,
        Feature.STAY_NEEDS,
        Feature.SEATS,
        Feature.PAUSES,
        Feature.WALKS,
        Feature.MOST_WAITING,
        Feature.WISHES,
    }
)


def _reach(instance: Instance) -> int:
    """Return enough slots for all the visits, and all their gaps and walks, one after another."""
    compiled = instance.compiled
    gaps = len(instance.jobs) * sum(compiled.order.gaps.values())
    walks = int(compiled.possible.sum()) * compiled.walk.between
    # A limit on waiting can also pull a visit towards a later one.
    pulls = min(len(instance.jobs) * (compiled.most_waiting or 0), limits.MAX_SEARCH_SLOTS)
    return max(1, int(compiled.possible_work.sum()) + gaps + walks + pulls)


ENGINE = Engine(
    features=FEATURES,
    reach=_reach,
    router_for=router_for,
    counted_conflicts=counted_conflicts,
    model=IntervalModel,
    jobs_that_cannot_wait=jobs_that_cannot_wait,
)
