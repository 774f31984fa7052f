"""The fixes for days with lengths, order, named rooms and pins."""

from dataclasses import replace

import pytest

from opij1di_gui.planner.document import day_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.planning.fixes.fewer_visits import fewer_visits
from opij1di_gui.planner.planning.fixes.more_rooms import another_room
from opij1di_gui.planner.planning.fixes.other_hours import later_end
from opij1di_gui.planner.planning.fixes.search import Fix, FixSearch
from opij1di_gui.planner.planning.planning import plan
from opij1di_solver import Clock, Instance, Job, Machine, verify

pytestmark = pytest.mark.usefixtures("solved_here")

CLOCK = Clock("08:00", 5, end="09:00")
DESK = Machine("Desk", length="5 min", position="first")


def clinic():
    """The doctor's two rooms hold four of the five."""
    doctor = Machine("Doctor", length="20 min", position="last", after={"Desk": "5 min"}, rooms=["A", "B"])
    jobs = [Job(f"P{row}") for row in range(4)] + [Job("Pinned", pins={"Doctor": {"copy": 2}})]
    return Instance([DESK, doctor], jobs, clock=CLOCK)


def planned(document):
    return plan(document, stop=bool, report=lambda _: None, seconds=0.5)


@pytest.fixture(autouse=True)
def _brief_layouts(monkeypatch):
    monkeypatch.setattr("opij1di_gui.planner.planning.fixes.search.SECONDS_FOR_A_PLAN", 0.5)


def search(instance):
    return FixSearch(planned(Document.of(instance)), stop=bool)


@pytest.mark.parametrize(
    ("kind", "sentence"),
    [
        ("copy", "Give Doctor one more room"),
        ("end", "End the day at 09:10"),
        ("max-tardiness", "finish 10 min late"),
    ],
)
def test_a_fix_is_on_time_as_previewed_and_is_one_step(app, kind, sentence):
    app.open(clinic())
    before = app.instance
    fixes = app.window.fixes
    app.choose_fix(kind)
    app.qtbot.waitUntil(lambda: "Working" not in fixes.cards[kind].sentence.text(), timeout=60_000)
    assert fixes.cards[kind].sentence.text().endswith(sentence)
    assert app.window.size().toTuple() == (1280, 720)
    assert app.chart.height() > 200
    previewed = app.session.preview.result.schedule

    app.click(fixes.apply if fixes.apply.isVisible() else fixes.extend)
    assert (app.all_fit, verify(app.instance)) == (True, [])
    assert kind == "max-tardiness" or app.instance.schedule == previewed
    app.press("Ctrl+Z")
    assert app.settle().instance == before


def test_a_last_station_is_never_made_a_wish():
    assert fewer_visits(search(clinic())) == Fix("No such fix was found")


def test_a_preview_keeps_the_job_whose_only_visit_becomes_a_wish(app):
    app.open(Instance([Machine("Scan", length="25 min")], [Job(name) for name in "ABC"], clock=CLOCK))
    app.click_cell(2, 0)
    app.choose_fix("visits")
    app.qtbot.waitUntil(app.window.fixes.apply.isEnabled, timeout=60_000)
    app.window.grab()
    assert len(app.chart.scene.jobs) == 2
    assert app.session.preview.instance.jobs.names == app.instance.jobs.names


def test_it_says_how_many_rooms_are_enough():
    jobs = [Job(f"P{row}") for row in range(7)]
    fix = another_room(search(Instance([DESK, Machine("Scan", length="20 min")], jobs, clock=CLOCK)))
    assert (fix.sentence, verify(fix.outcome.instance)) == ("Give Scan 3 more rooms", [])


def test_a_room_helps_one_job_only_where_the_others_are_closed():
    shut = Machine("Scan", rooms=[{"name": "A", "closed": ["08:00-09:00"]}])
    fix = another_room(search(Instance([shut], [Job("P")], clock=CLOCK)))
    assert fix.sentence == "Give Scan one more room"
    assert (
        another_room(search(Instance([Machine("Scan", length=13)], [Job("P")], clock=CLOCK))).outcome is None
    )


@pytest.mark.filterwarnings("ignore::opij1di_solver.InputWarning")
def test_the_later_end_goes_past_a_break():
    clock = replace(CLOCK, breaks=["09:05-09:30"])
    jobs = [Job(f"P{row}") for row in range(4)]
    fix = later_end(search(Instance([Machine("Scan", length="20 min")], jobs, clock=clock)))
    assert (fix.sentence, fix.cost) == ("End the day at 09:50", "50 min longer")
    assert verify(fix.outcome.instance) == []


def test_a_later_end_is_not_offered_where_deadlines_bind():
    jobs = [Job("A", "08:20"), Job("B", "08:20"), Job("C")]
    fix = later_end(search(Instance([Machine("Scan", length="20 min")], jobs, clock=CLOCK)))
    assert (fix.sentence, fix.outcome) == ("A later end is not enough", None)


@pytest.mark.parametrize("way", [another_room, later_end])
@pytest.mark.parametrize("is_issued", [False, True])
def test_a_fix_in_mid_day_leaves_the_past_alone(way, is_issued):
    document = day_edits.issue(planned(Document.of(clinic())).document, is_issued)
    current = planned(day_edits.set_now(document, "08:15"))
    fixed = way(FixSearch(current, stop=bool)).outcome.instance
    assert (fixed.compiled.happened, verify(fixed)) == (current.instance.compiled.happened, [])
