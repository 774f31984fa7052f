"""The parts of the engine for one-slot visits, put together."""

from opij1di_solver.model.compiled.features import Feature
from opij1di_solver.search.engine import Engine
from opij1di_solver.search.sizing import usual_span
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

ENGINE = Engine(
    features=FEATURES,
    # So many slots after the last rule that holds it up, a visit has found its machine and its party free.
    reach=usual_span,
    router_for=router_for,
    counted_conflicts=counted_conflicts,
    model=SlotModel,
    shortcuts_to_a_verdict=(shortcuts.try_the_plain_plan, shortcuts.fit_by_flow),
    shortcuts_to_a_layout=(shortcuts.end_earliest_by_flow,),
)
