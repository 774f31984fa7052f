"""The parts of the engine for any day, put together."""

from opij1di_solver.compiled.features import Feature
from opij1di_solver.engines.general.counting import counted_conflicts
from opij1di_solver.engines.general.exact import IntervalModel
from opij1di_solver.engines.general.routing import router_for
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
        Feature.LENGTH,
        Feature.ORDER,
        Feature.ROOMS,
        Feature.DAYS,
    }
)


def _reach(instance: Instance) -> int:
    """Return enough slots for all the visits, and all their gaps, one after another."""
    compiled = instance.compiled
    return max(1, int(compiled.work.sum()) + len(instance.jobs) * sum(compiled.order.gaps.values()))


ENGINE = Engine(
    features=FEATURES,
    reach=_reach,
    router_for=router_for,
    counted_conflicts=counted_conflicts,
    model=IntervalModel,
)
