"""The fix that starts the whole day later, when a room opens late."""

from opij1di_gui.planning import later_start
from opij1di_gui.planning.fixes.search import Fix, Search
from opij1di_solver.text.language import tr


def whole_day_later(search: Search) -> Fix:
    offer = search.current.later_start
    assert offer is not None
    if offer.late_jobs:
        return Fix(tr("A later start is not enough"))
    cost = tr("all keep their wave") if offer.document.instance.circuit else tr("all keep their turn")
    return Fix(later_start.proposal(offer), cost, search.as_it_stands(offer.document))
