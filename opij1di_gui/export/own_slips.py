"""One party's slip as a PDF of its own, which holds nobody else's data."""

from opij1di_gui.export import A3, A4
from opij1di_gui.export.content.plan import Plan
from opij1di_gui.export.content.slips import Slip
from opij1di_gui.export.layout.blocks import Ruler
from opij1di_gui.export.layout.lists import list_pages
from opij1di_gui.export.outputs import Request
from opij1di_gui.export.paper import area_of, page_layout, pdf


class OwnSlips:
    """What all slips share is worked out once, so that each costs only as much as its own visits."""

    def __init__(self, request: Request) -> None:
        self._plan = Plan(request.result(), request.choices)
        self._visits = self._plan.timetable.by_party()
        # Whoever prints it at home has no large paper.
        self._layout = page_layout(A4 if request.paper == A3 else request.paper)
        self._ruler = Ruler()

    def pdf(self, party: int) -> bytes:
        """`party` is a key of `Timetable.by_party`. What differs from the issued plan is marked."""
        is_new = party in self._plan.differences.to_tell
        slip = Slip(self._plan, self._visits[party], is_new).table()
        pages = list(list_pages([slip], area_of(self._layout), self._ruler))
        return pdf(self._layout, slip.title, pages)
