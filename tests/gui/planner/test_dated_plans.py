"""Verdicts, fixes and kept plans with several days, a calendar and a circuit."""

from dataclasses import replace

import numpy as np
import pytest

from opij1di_gui.planner.document import day_edits, edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.planning import change_phrases, later_start
from opij1di_gui.planner.planning.planning import plan
from opij1di_gui.planner.ui.jobs.job_model import NAME, STATUS
from opij1di_resources import example_path
from opij1di_solver import Calendar, Clock, Instance, Job, Machine, load, save, verify
from opij1di_solver.analysis.waves import waves
from support.clocks import set_clock

pytestmark = pytest.mark.usefixtures("solved_here")

MONDAY = "2027-03-01"
TUESDAY = "2027-03-02"
THURSDAY = "2027-03-04"
EVENINGS = Clock("17:00", 10, end="17:30", days=[TUESDAY, THURSDAY])


@pytest.fixture(autouse=True)
def _brief_layouts(monkeypatch):
    monkeypatch.setattr("opij1di_gui.planner.planning.fixes.search.SECONDS_FOR_A_PLAN", 0.5)


def planned(document):
    return plan(document, stop=bool, report=lambda _: None, seconds=10)


def opened(instance, is_issued=False):
    document = planned(Document.of(instance)).document
    return planned(day_edits.issue(document) if is_issued else document)


def families(count, **rules):
    """Each evening holds three."""
    return Instance(["Maths", "Art"], [Job(f"F{row}", **rules) for row in range(count)], clock=EVENINGS)


def lab(count, due):
    jobs = [Job(f"S{row}", due) for row in range(count)]
    return Instance(["Heat", "Shaker"], jobs, calendar=Calendar(MONDAY))


def exam(count, end="10:00"):
    """Two waves of three, on each of two circuits."""
    stations = [Machine(name, copies=2) for name in "ABC"]
    clock = Clock("09:00", 8, changeover_minutes=2, end=end)
    return Instance(stations, [Job(f"S{row}") for row in range(count)], clock=clock, circuit=True)


def times(outcome):
    return {job["name"]: job["times"] for job in outcome.result.to_dict()["jobs"] if not job["late"]}


def seats(outcome):
    names = outcome.instance.jobs.names
    return {
        names[row]: (wave.number, wave.copy, station)
        for wave in waves(outcome.result.timetable)
        for row, station in wave.seats
    }


def opening_late(document, slots=2):
    return day_edits.close(document, 0, range(1, slots + 1), copy=1)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("two-evenings", "on Tue 2 Mar and"),
        ("test-lab", "20 samples, 5 rigs, done by Fri 23 Apr."),
        ("exam-circuits", "They go round in 3 waves, on 2 circuits."),
    ],
)
def test_an_example_opens_with_its_verdict(app, name, reason):
    app.window.commands[f"example-{name}"].trigger()
    assert (app.all_fit, verify(app.instance)) == (True, [])
    assert reason in app.window.verdict.reason.text()
    assert app.instance.jobs == load(example_path(name)).jobs


def test_with_several_days_a_late_job_has_no_place(app):
    app.open(families(4, days=[TUESDAY]))
    assert app.headline.startswith("1 of 4 people has no place: F")
    assert app.column(STATUS).count("no place") == 1
    figures = app.side_lines()
    assert figures[:2] == ["No place: 1", "Done by: Tue 2 Mar 17:30"]


@pytest.mark.parametrize(
    ("instance", "kind", "sentence", "cost"),
    [
        (families(7), "day", "Add Fri 5 Mar", "17:00–17:30"),
        (families(4, days=[TUESDAY]), "day", "Add Fri 5 Mar", "17:00–17:30 · if 1 person can come then too"),
        (families(4, days=[TUESDAY]), "date", "Let 1 person come on Thu 4 Mar", "F"),
        (families(8), "last-end", "End Thu 4 Mar at 17:50", "20 min longer"),
        (families(8), "ends", "End each day at 17:40", "10 min longer"),
        (families(7), "copy", "Give Maths and Art one more room", "one fewer"),
        (families(7), "visits", "Make 2 visits wishes", ""),
        (lab(6, "2027-03-05"), "late-jobs", "due by Tue 9 Mar", "1 late · worst 2 working days"),
        (lab(7, "2027-03-05"), "max-tardiness", "due dates, to Tue 9 Mar at the latest", ""),
        (lab(6, "2027-03-05"), "copy", "Add one more of each station", "one fewer"),
        (exam(13), "circuit", "Run 1 more circuit", "1 more room at every station"),
        (exam(13), "end", "End the day at 10:28", "28 min longer · 1 more wave"),
        (
            replace(families(4), clock=Clock("17:00", 10, days=[{"date": TUESDAY, "end": "17:30"}])),
            "end",
            "End the day at 17:40",
            "10 min longer",
        ),
    ],
)
def test_a_fix_is_true_and_is_one_step(app, instance, kind, sentence, cost):
    app.open(instance)
    before = app.instance
    fixes = app.window.fixes
    card = app.choose_fix(kind)
    app.qtbot.waitUntil(lambda: "Working" not in card.sentence.text(), timeout=60_000)
    assert sentence in card.sentence.text()
    assert card.cost.text().startswith(cost)
    assert app.window.size().toTuple() == (1280, 720)

    app.click(fixes.apply if fixes.apply.isVisible() else fixes.extend)
    assert (app.all_fit, verify(app.instance)) == (True, [])
    assert not any(isinstance(deadline, int) for _, deadline in app.jobs)
    app.press("Ctrl+Z")
    assert app.settle().instance == before


@pytest.mark.parametrize(
    ("instance", "kinds"),
    [
        (families(7), {"late-jobs", "day", "copy", "last-end", "ends", "visits"}),
        (lab(6, "2027-03-05"), {"late-jobs", "max-tardiness", "total-tardiness", "copy"}),
        (exam(13), {"late-jobs", "max-tardiness", "total-tardiness", "circuit", "end"}),
    ],
)
def test_only_the_fixes_that_make_sense_are_shown(app, instance, kinds):
    app.open(instance)
    app.click(app.window.verdict.fixes)
    app.window.fixes.show_all()
    assert {kind for kind, card in app.window.fixes.cards.items() if card.isVisible()} == kinds
    assert app.window.fixes.extend.isVisible() == (instance.compiled.dates is None)


@pytest.mark.parametrize("is_issued", [False, True])
def test_the_plan_stays_on_its_dates_when_an_evening_comes_and_goes(is_issued, tmp_path):
    before = opened(families(5), is_issued)
    more = planned(before.document.changed(clock=replace(EVENINGS, days=[MONDAY, TUESDAY, THURSDAY])))
    assert (times(more), change_phrases.listing(more)) == (times(before), [])
    save(tmp_path / "plan.json", more.instance)
    assert times(planned(Document.of(load(tmp_path / "plan.json")))) == times(before)

    fewer = planned(more.document.changed(clock=replace(EVENINGS, days=[MONDAY, THURSDAY])))
    moved = {name for name, own in times(before).items() if times(fewer)[name] != own}
    assert moved == {name for name, own in times(before).items() if own[0].startswith(TUESDAY)}
    assert {each.name for each in change_phrases.listing(fewer)} == (moved if is_issued else set())
    assert all(
        line.was.startswith("Tue 2 Mar 17:") and line.now
        for each in change_phrases.listing(fewer)
        for line in each.items
    )


@pytest.mark.parametrize("is_issued", [False, True])
def test_a_holiday_moves_only_what_was_on_it(is_issued):
    before = opened(lab(4, "2027-03-10"), is_issued)
    holiday = "2027-03-09"
    after = planned(before.document.changed(calendar=Calendar(MONDAY, holidays=[holiday])))
    assert verify(after.instance) == []
    for name, own in times(before).items():
        assert [old == new for old, new in zip(own, times(after)[name], strict=True)] == [
            old != holiday for old in own
        ]
    assert len(change_phrases.listing(after)) == (2 if is_issued else 0)
    assert all(line.was == "Tue 9 Mar" for each in change_phrases.listing(after) for line in each.items)
    assert times(planned(after.document.changed(calendar=Calendar(MONDAY)))) == times(
        before if is_issued else after
    )


def test_whoever_had_no_place_is_told_once_there_is_one():
    before = opened(families(7), is_issued=True)
    assert change_phrases.listing(before) == []
    after = planned(before.document.changed(clock=replace(EVENINGS, end="18:00")))
    (tidings,) = change_phrases.listing(after)
    assert tidings.name in times(after).keys() - times(before).keys()


def test_a_newcomer_to_full_issued_evenings_has_no_place_and_moves_nobody():
    before = opened(families(6), is_issued=True)
    after = planned(edits.add_jobs(before.document))
    assert (times(after), after.is_kept, after.result.measures.late_jobs) == (times(before), True, 1)


@pytest.mark.parametrize("is_issued", [False, True])
@pytest.mark.parametrize("count", [7, 12, 13])
def test_when_a_student_is_ill_nobody_else_moves(app, count, is_issued):
    app.open(exam(count))
    if is_issued:
        app.window.commands["issue"].trigger()
    before = app.plan
    app.click_cell(1, NAME)
    app.press("Del")
    del before["S1"]
    assert app.plan == before


@pytest.mark.parametrize("is_issued", [False, True])
@pytest.mark.parametrize("count", [8, 12])
def test_when_a_room_opens_late_the_whole_day_can_start_later(app, count, is_issued):
    app.open(exam(count))
    if is_issued:
        app.window.commands["issue"].trigger()
    before = seats(app.settle())
    app.window.panel.apply("Close", opening_late)
    displaced = app.settle()
    strip = app.window.notice
    assert strip.offer.text() == "Start 18 min later, at 09:18"
    app.click(strip.offer)
    after = app.settle()
    assert (seats(after), verify(after.instance), "start" in strip.posted) == (before, [], False)
    assert (after.instance.clock.start, after.instance.clock.end) == ("09:18", "10:18")
    assert "touch no slot" not in app.window.notice.text.text()
    assert np.count_nonzero(after.changed) == (count if is_issued else 0)
    app.press("Ctrl+Z")
    assert (app.settle().instance, strip.isVisible()) == (displaced.instance, True)


@pytest.mark.parametrize(
    ("closed", "proposal"),
    [
        ([f"{THURSDAY} 17:00-17:15"], "Start 15 min later, at Thu 4 Mar 17:15"),
        (["16:00-17:10"], "Start 2 days 10 min later"),
        ([1], "Start 10 min later, at Tue 2 Mar 17:10"),
        ([THURSDAY], None),
        (["17:10-17:20"], None),
    ],
)
def test_only_the_day_on_which_a_room_opens_late_starts_later(closed, proposal):
    before = opened(families(6))
    offer = planned(day_edits.set_machines(before.document, {0: Machine("Maths", closed=closed)})).later_start
    assert (offer and later_start.proposal(offer)) == proposal
    if offer:
        after = planned(offer.document)
        assert (after.result.schedule, verify(after.instance)) == (before.result.schedule, [])


def test_a_later_start_moves_the_breaks_and_says_who_would_be_late():
    clock = Clock("08:00", 10, end="09:00", breaks=["08:20-08:30"])
    before = opened(Instance(["Desk"], [Job("A", "08:10"), Job("B"), Job("C")], clock=clock))
    offer = planned(opening_late(before.document, slots=1)).later_start
    assert offer.document.instance.clock == Clock("08:10", 10, end="09:10", breaks=["08:30-08:40"])
    assert later_start.effect(offer).endswith("1 job is then late.")


@pytest.mark.parametrize("is_issued", [False, True])
def test_when_a_room_opens_late_only_those_due_in_it_go_to_another_wave(is_issued):
    before = opened(exam(12, end="10:30"), is_issued)
    after = planned(opening_late(before.document))
    assert verify(after.instance) == []
    assert sum(times(after)[name] != own for name, own in times(before).items()) == 2


def test_an_issued_visit_over_a_new_holiday_is_listed_with_its_new_end():
    calendar = Calendar(MONDAY)
    before = opened(Instance([Machine("Heat", length=2)], [Job("S")], calendar=calendar), is_issued=True)
    after = planned(before.document.changed(calendar=replace(calendar, holidays=[TUESDAY])))
    assert change_phrases.listing(after) == [("S", 0, [("Heat", "Mon 1 Mar", "Mon 1 Mar – Wed 3 Mar")])]


@pytest.mark.parametrize("is_issued", [False, True])
def test_the_time_dialogs_edit_keeps_the_plan_on_its_dates(is_issued):
    before = opened(families(5), is_issued)
    clock = replace(EVENINGS, days=[MONDAY, TUESDAY, THURSDAY])
    after = planned(set_clock(before.document, clock))
    assert (times(after), change_phrases.listing(after)) == (times(before), [])
