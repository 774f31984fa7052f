"""A room shuts in the middle of a day, and the planner has to be told what can be done."""

import warnings
from dataclasses import replace

import pytest

from opij1di_gui.planner.document import day_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.drafts.day_hours import with_hours
from opij1di_gui.planner.ui.plan.chart_menu import Reach, spans_from
from opij1di_solver import Clock, Instance, Job, Machine
from opij1di_solver.analysis.rooms import Rooms
from opij1di_solver.model.records.words import Word, Words
from opij1di_solver.rules.rooms import Room
from opij1di_solver.text.errors import InputWarning


def full_morning(clock, **rooms):
    return Instance([Machine("Doctor", **rooms)], [Job(f"Patient {k}") for k in range(8)], clock=clock)


CLOCKS = [
    Clock("08:00", 15, end="09:00"),
    Clock("08:00", 15, end="09:00", days=["2027-03-02"]),
    Clock("23:00", 15, end="24:00"),
]


@pytest.mark.parametrize("clock", CLOCKS)
def test_the_late_are_not_sent_to_a_room_that_is_closed_for_the_rest_of_the_day(app, clock):
    app.open(full_morning(clock, copies=2))
    session = app.window.session
    stage = app.chart.scene.stage
    rest = spans_from(stage, range(2, 3), frozenset())[Reach.REST_OF_THE_DAY]
    session.edit("Close", day_edits.close(session.document, 0, rest, copy=2))
    app.settle()
    timetable = session.outcome.result.timetable
    assert timetable.first[timetable.room == 1].tolist() == [1]
    assert session.outcome.result.measures.late_jobs == 3
    assert Rooms(app.instance).names == ("Doctor 1", "Doctor 2")


def test_a_room_that_opens_again_keeps_the_break_of_its_machine():
    instance = full_morning(CLOCKS[0], copies=2, closed=["08:30-08:45"])
    closed = day_edits.close(Document.of(instance), 0, range(2, 5), copy=2)
    opened = day_edits.close(closed, 0, range(2, 5), closed=False, copy=2)
    assert opened.instance.machines == instance.machines


def test_a_closure_that_is_carried_on_past_the_end_is_no_stray_time():
    with warnings.catch_warnings(action="error"):
        full_morning(CLOCKS[0], closed=["08:45-09:00", "09:00-24:00"])
        with pytest.raises(InputWarning, match="touch no slot"):
            full_morning(CLOCKS[0], closed=["09:00-24:00"])


def test_patients_are_not_called_jobs_when_they_are_late(app, qtbot):
    words = Words(job=Word("Patient", "Patients"))
    app.open(replace(full_morning(CLOCKS[0]), words=words))
    assert app.headline.startswith("4 of 8 patients will be late")
    app.press("Ctrl+I")
    sentence = app.window.fixes.cards[app.instance.settings.repair].sentence
    qtbot.waitUntil(lambda: "4 patients" in sentence.text(), timeout=30_000)


def test_the_fix_says_what_it_calls_a_new_room(app, qtbot):
    app.open(full_morning(Clock("08:00", 15, end="08:45"), rooms=[Room("Room 12"), Room("Room 14")]))
    app.press("Ctrl+I")
    costs = [card.cost for card in app.window.fixes.cards.values()]
    qtbot.waitUntil(lambda: any("Room 15" in cost.text() for cost in costs), timeout=30_000)


def test_fixes_are_offered_once_a_search_has_ended_with_no_proof_either_way(app):
    app.open(full_morning(Clock("08:00", 15, end="08:45"), copies=2))
    outcome = app.window.session.outcome
    unproven = replace(outcome.result, status="unknown", conflicts=())
    ended = replace(outcome, result=unproven, best=unproven)
    assert ended.needs_a_fix
    assert not replace(ended, searching=True).needs_a_fix


def test_a_long_message_is_not_cut_off_by_the_figures(app):
    window = app.window
    window.files.reported.emit("Saved.")
    assert window.measures.isVisible()
    window.files.reported.emit("The letters are in " + "a folder/" * 40)  # Too long in any font.
    assert not window.measures.isVisible()
    window.statusBar().clearMessage()
    assert window.measures.isVisible()


def test_a_plan_that_is_opened_from_practice_comes_into_sight(app):
    app.window.show_tab("practice")
    app.open(full_morning(CLOCKS[0], copies=2))
    assert app.window.tab == "plan"


@pytest.mark.parametrize("typed", ["с 10:20 до 10:40", "from 10.20 to 10.40", "10:20-10:40"])
def test_a_break_may_be_typed_in_words(typed):
    assert with_hours(Clock("09:00", 10), {"breaks": typed}, []).breaks == ("10:20-10:40",)
