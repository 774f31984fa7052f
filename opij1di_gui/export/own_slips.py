"""One party's slip as a PDF of its own, which holds nobody else's data."""

from opij1di_gui.export.handout_tables import HandoutTables
from opij1di_gui.export.outputs import Request
from opij1di_gui.export.paper import area_of, page_layout, pdf
from opij1di_gui.export.tables import table_pages


class OwnSlips:
    """What all slips share is worked out once, so that each costs only as much as its own visits."""

    def __init__(self, request: Request) -> None:
        result = request.result()
        self._tables = HandoutTables(result, request.colours, request.with_info)
        self._visits = result.timetable.by_party()
        self._layout = page_layout(request.paper)

    def pdf(self, party: int) -> bytes:
        """`party` is a key of `Timetable.by_party`."""
        slip = self._tables._slip(self._visits[party])
        return pdf(self._layout, slip.title, table_pages(slip, area_of(self._layout)))
