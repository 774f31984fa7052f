"""The day itself: running late, what really happened, no-shows and walk-ins."""

import random
from dataclasses import replace
from functools import partial

import pytest
from PySide6.QtCore import QAbstractAnimation, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from opij1di_gui.planner.document import day_edits, delays
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.planning import change_phrases
from opij1di_gui.planner.planning.fixes import find_fixes
from opij1di_gui.planner.planning.planning import plan
from opij1di_gui.planner.ui.jobs.job_model import NAME, STATUS
from opij1di_solver import Calendar, Clock, Instance, Job, Machine, Schedule, load, save, verify
from opij1di_solver.analysis.waves import waves
from opij1di_solver.time.values import Minutes

pytestmark = pytest.mark.usefixtures("solved_here")

CLOCK = Clock("09:00", 10, end="12:00", days=["2027-01-12", "2027-01-13"])
TURNS = {"Ada": 1, "Bo": 2, "Cy": 3, "Di": 4, "Ed": 5}


def planned(document):
    return plan(document, lambda: False, lambda _: None)


def issued(instance):
    return day_edits.issue(planned(Document.of(instance)).document)


def clinic(scan="Scan", now="2027-01-12 09:20", **rules):
    """Everybody goes to the desk and then to the scan. Ada is done, and Bo is at the scan's door."""
    schedule = Schedule.from_dict({name: {"Desk": at, "Scan": at + 1} for name, at in TURNS.items()})
    jobs = [Job(name, **rules.get(name, {})) for name in TURNS]
    machines = [Machine("Desk", position="first"), scan]
    return issued(Instance(machines, jobs, clock=CLOCK, schedule=schedule, now=now)).instance


def lab():
    jobs = [Job("S1", lengths={"Rig": 4}), Job("S2", lengths={"Rig": 2}), Job("S3", "2027-01-14")]
    schedule = Schedule.from_dict({"S1": {"Rig": 1}, "S2": {"Rig": 5}, "S3": {"Rig": 9}})
    rig = Machine("Rig", closed=["2027-01-12"])
    return issued(Instance([rig], jobs, calendar=Calendar("2027-01-04"), schedule=schedule, now=8)).instance


def slots(app, machine="Scan"):
    column = app.instance.machine_names.index(machine)
    return app.settle().result.schedule.slots[:, column].tolist()


def choose(app, slot, machine, text):
    """Right-click the chart, and click the entry that begins with this text."""
    column = app.chart.scene.stage.axis.column(slot)
    app.chart.reveal(column, column + 1)
    point = app.place(slot, machine)
    viewport = app.chart.canvas.viewport()
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, viewport.mapToGlobal(point))
    QApplication.sendEvent(viewport, event)
    menu = QApplication.activePopupWidget()
    (action,) = (each for each in menu.actions() if each.text().startswith(text))
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())
    app.settle()


def answer(app, person, **texts):
    def fill_in(dialog):
        for field, text in texts.items():
            app.retype(getattr(dialog, field), text)
        QTest.keyClick(getattr(dialog, field), Qt.Key.Key_Return)
        assert dialog.result(), dialog.problem.text()

    person.in_dialogs.append(fill_in)


def test_a_late_room_slides_everybody_and_a_new_plan_keeps_whoever_is_at_the_door(app, person, qtbot):
    app.open(clinic())
    slide = app.window.plan.slide
    frames = []
    slide.valueChanged.connect(lambda: frames.append(float(app.chart.scene.columns[3])))
    answer(app, person, delay="20")
    choose(app, 5, "Scan", "Scan is running late")
    assert slots(app) == [2, 5, 6, 7, 8]
    slide.setCurrentTime(slide.duration() // 2)
    slide.setCurrentTime(slide.duration())
    assert frames[-2:] == [3, 4]
    strip = app.window.notice
    assert strip.text.text() == "The order is kept. Moved: 4 people, by up to 20 min."

    app.click(strip.offer)
    cards = app.window.fixes.cards
    assert [kind for kind, card in cards.items() if card.isVisible()] == ["same-order", "again"]
    app.click(cards["again"].choice)
    qtbot.waitUntil(app.window.fixes.apply.isEnabled)
    app.click(app.window.fixes.apply)
    after = slots(app)
    assert after[1] == 5
    assert after[4] == 6
    assert not app.instance.compiled.pins
    app.session.undo.undo()
    assert slots(app) == [2, 5, 6, 7, 8]
    assert slide.state() is QAbstractAnimation.State.Stopped


def test_a_delay_that_takes_a_pause_is_kept_and_said_even_after_saving(app, person, tmp_path):
    pause = {"length": "10 min", "from": "10:00", "until": "10:10"}
    app.open(clinic(Machine("Scan", pauses=[pause]), Ed={"pins": {"Scan": "2027-01-12 09:50"}}))
    answer(app, person, delay="10 min")
    choose(app, 3, "Scan", "This visit is running late")
    assert slots(app) == [2, 3, 5, 6, 7]
    assert app.window.notice.text.text().endswith("1 pin is taken out.")
    assert app.headline == "The plan breaks 1 rule."
    app.session.edit("", day_edits.set_now(app.session.document, "2027-01-12 09:30"))
    assert slots(app) == [2, 3, 5, 6, 7]
    save(tmp_path / "day.json", app.instance)
    app.open(load(tmp_path / "day.json"))
    assert slots(app) == [2, 3, 5, 6, 7]
    assert app.window.verdict.reason.text() == verify(app.instance)[0].message
    assert app.window.verdict.fixes.isVisible()


def test_a_delay_that_costs_a_place_opens_the_comparison_once(app, person):
    app.open(clinic())
    answer(app, person, delay="2 h 10 min")
    choose(app, 5, "Scan", "Scan is running late")
    fixes = app.window.fixes
    assert app.session.outcome.result.measures.late_jobs
    assert fixes.is_open
    app.press("Esc")
    app.session.planned.emit()
    assert not fixes.is_open


def test_once_a_delay_is_saved_its_moves_are_counted_from_the_issued_plan():
    pause = {"length": "10 min", "from": "10:00", "until": "10:10"}
    start = planned(Document.of(clinic(Machine("Scan", pauses=[pause]))))
    delayed = delays.visit_runs_late(start.document, start.result.timetable.visit(1, 1), 1)
    reopened = planned(Document.of(delayed.instance))
    fixes = find_fixes(reopened, lambda: False, lambda _: None)
    assert fixes["same-order"].sentence == "Moved: 3 jobs, by up to 10 min"


def test_what_really_happened_is_never_refused(app, person):
    app.open(lab())
    assert app.column(STATUS) == ["done", "done", "fits"]
    answer(app, person, ended="2027-01-12")  # Over S2's visit, and over a day on which the rig was closed.
    choose(app, 2, "Rig", "It really began")
    assert app.instance.jobs[0].lengths == {"Rig": 7}
    assert slots(app, "Rig") == [1, 5, 9]
    visit = app.session.outcome.result.timetable.visit(1, 0)
    app.window.panel.apply("", lambda document: delays.has_not_begun(document, visit))
    assert slots(app, "Rig") == [1, 8, 10]
    assert app.window.notice.text.text().endswith("Now late: S3.")


def test_a_no_show_frees_even_the_visits_before_now_and_can_come_after_all(app, person):
    app.open(clinic())
    choose(app, 2, "Desk", "Bo has not come")
    app.click_cell(3, NAME)
    app.window.commands["absent"].trigger()
    assert app.column(STATUS) == ["done", "absent", "fits", "absent", "fits"]
    assert slots(app, "Desk") == [1, 0, 3, 0, 5]
    assert not app.window.notice.isVisible()
    app.window.commands["absent"].trigger()
    assert slots(app, "Desk") == [1, 0, 3, 4, 5]
    app.click_cell(1, NAME)
    app.window.commands["absent"].trigger()
    assert slots(app) == [2, 7, 4, 5, 6]
    app.click_cell(0, NAME)
    person.answers.append("left")
    app.window.commands["absent"].trigger()
    assert slots(app)[0] == 2


def test_a_walk_in_gets_the_soonest_places_of_today(app, person):
    app.open(clinic(Cy={"email": ["cy@example.invalid"]}))
    choose(app, 4, "Desk", "Di has not come")
    app.click_cell(2, NAME)
    answer(app, person, name="Flo")
    app.window.commands["walk-in"].trigger()
    assert slots(app) == [2, 3, 4, 0, 6, 5]
    assert not app.instance.jobs[-1].email
    assert app.instance.jobs[-1].days == ("2027-01-12",)


def test_a_visit_that_runs_through_a_break_holds_its_room_after_it():
    clock = Clock("09:00", 10, breaks=["09:20-09:30"])
    schedule = Schedule.from_dict({"A": {"M1": 2}, "B": {"M1": 3}})
    before = planned(Document.of(Instance(1, [Job("A"), Job("B")], clock=clock, schedule=schedule, now=3)))
    after = planned(
        delays.visit_runs_late(before.document, before.result.timetable.visit(0, 0), Minutes.of(20))
    )
    assert after.result.schedule.to_dict() == {"A": {"M1": 2}, "B": {"M1": 4}}


@pytest.mark.parametrize("now", ["09:10", 1])
def test_a_late_station_stops_only_its_own_circuit(now):
    stations = [Machine(name, copies=2) for name in "ABC"]
    exam = Instance(
        stations, [Job(f"S{n}") for n in range(12)], clock=Clock("09:00", 8, changeover_minutes=2)
    )
    before = planned(day_edits.set_now(issued(replace(exam, circuit=True)), now))
    after = planned(delays.room_runs_late(before.document, 0, 2, Minutes.of(20)))
    old = before.result.schedule
    assert (after.result.schedule.slots == old.slots + 2 * ((old.copies == 1) & (old.slots >= 2))).all()
    assert not after.broken_rules

    # Whoever is in the middle of their round stays in it, whatever is planned afterwards.
    paused = sorted(after.instance.rounds.broken)
    again = planned(after.document.replan_from_scratch())
    assert len(paused) == 3
    assert (again.result.schedule.slots[paused] == after.result.schedule.slots[paused]).all()


@pytest.mark.parametrize("seed", range(6))
def test_the_window_shows_the_pushed_plan_whatever_is_said_of_the_day(seed):
    draw = random.Random(seed)
    scan = Machine("Scan", closed=["10:20-10:30"], pauses=[{"length": 1, "from": "10:00", "until": "10:20"}])
    outcome = planned(Document.of(clinic(scan, Ada={"away": ["09:30-09:40"]})))
    for step in range(6):
        document = outcome.document
        timetable = outcome.result.timetable
        visit = draw.choice([each for own in timetable.by_job() for each in own if timetable.has_place(each)])
        first = draw.randint(1, document.instance.compiled.now)
        edits = [
            partial(delays.visit_runs_late, delay=draw.randint(1, 2)),
            partial(delays.record, slots=range(first, first + 2)),
            delays.has_not_begun,
        ]
        edited = draw.choice(edits)(document, visit)
        outcome = planned(edited)
        assert (outcome.result.schedule.slots == edited.instance.schedule.slots).all(), step
        assert list(outcome.broken_rules) == [
            each for each in verify(outcome.instance) if each.kind != "late"
        ]


@pytest.mark.parametrize("slot", [1, 2])
def test_a_late_circuit_renumbers_no_wave_of_another(slot):
    stations = [Machine(name, copies=2) for name in "ABC"]
    exam = Instance(stations, [Job(f"S{n}") for n in range(18)], clock=Clock("09:00", 10), circuit=True)
    before = planned(issued(exam))
    after = planned(delays.room_runs_late(before.document, 0, slot, Minutes.of(10)))
    assert [wave.number for wave in waves(after.result.timetable)] == [1, 1, 2, 2, 3, 3]
    assert change_phrases.changed_job_count(after) == 9
