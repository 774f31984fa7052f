"""Under a day's date, a slip and a letter name the same time to arrive, and it is on the right day."""

import pytest

from opij1di_gui.exporting.content.printed_plan import PrintedPlan
from opij1di_gui.exporting.content.slips import slips
from opij1di_gui.exporting.sending.itineraries import Itineraries
from opij1di_solver import Clock, Instance, Job, solve
from opij1di_solver.model.records.handouts import Handouts


@pytest.mark.parametrize("days", [[], ["2027-03-02"], ["2027-03-02", "2027-03-09"]])
@pytest.mark.parametrize(
    ("start", "visit", "minutes_early", "arrive"),
    [
        ("22:00", "22:00", 10, "21:50"),
        ("22:00", "00:00+1", 10, "23:50"),
        ("22:00", "00:30+1", 10, "00:20+1"),
        ("22:00", "00:30+1", 0, "00:30+1"),
        ("00:05", "00:05", 10, "00:00"),
    ],
)
def test_around_midnight(days, start, visit, minutes_early, arrive):
    clock = Clock(start, 30, end="02:00+1" if start == "22:00" else "02:00", days=days)
    job = Job("A", arrival=visit, days=days[-1:] or None)
    instance = Instance(1, [job], clock=clock, handouts=Handouts(minutes_early=minutes_early))
    result = solve(instance)
    (slip,) = slips(PrintedPlan(result))
    assert slip.banner.endswith(f"Arrive by {arrive}")
    itineraries = Itineraries(instance, result.schedule)
    assert itineraries.facts(itineraries.parties[0])["arrive"] == arrive
