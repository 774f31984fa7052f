"""Cutting, copying and typing in the job table lose nothing, and make nobody twice."""

from dataclasses import replace
from itertools import count

import numpy as np
import pytest
from PySide6.QtGui import QGuiApplication

from opij1di_gui.planner.clipboard import exact_clipboard, text_clipboard
from opij1di_gui.planner.document import day_edits, edits, machine_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.time_edits import change_timing
from opij1di_gui.planner.ui.jobs.job_model import NAME
from opij1di_solver import Clock, Instance, Job
from opij1di_solver.model import jobs as fields
from opij1di_solver.model.list_source import ListSource
from opij1di_solver.model.records.exercise import Exercise
from opij1di_solver.model.records.handouts import Handouts
from opij1di_solver.model.timing import Timing
from opij1di_solver.rules.arrival import ARRIVAL
from support import circuits, evenings, long_days
from support.columns import EMAIL, FIRST_INFO

MACHINES = ["Smith, J", "Jones, K", "Art"]
CLOCK = Clock("16:00", 10, end="19:00", days=["2027-03-02", "2027-03-04"])
RICH = Job(
    "Ann",
    "18:00",
    weight=3,
    arrival="16:10",
    visits=MACHINES[:2],
    away=["17:00-17:20"],
    group="Fox",
    pins={"Smith, J": "2027-03-04 16:20"},
    lengths={"Jones, K": "20 min"},
    days=["2027-03-04"],
    email=["ann@example.org", "fox@example.org"],
    info={"Priority": "ask the office", "Deadline": "=1+1"},
)


@pytest.fixture
def evening(app):
    app.open(Instance(MACHINES, [RICH, Job("Ben", visits=["Art"]), Job("Cleo")], clock=CLOCK))
    return app


@pytest.fixture
def issued(evening):
    evening.session.edit("Issue", day_edits.issue(evening.session.document))
    evening.settle()
    return evening


def move_to_the_end(app, row):
    app.click_cell(row, NAME)
    app.press("Ctrl+X")
    app.settle()
    app.click_cell(len(app.instance.jobs) - 1, NAME)
    app.press("Ctrl+V")
    app.settle()


def test_a_job_that_is_cut_and_pasted_keeps_all(evening):
    move_to_the_end(evening, 0)
    assert evening.instance.jobs[2] == RICH


def test_so_does_one_that_is_pasted_into_the_open_last_row(app):
    app.open(Instance(2, [Job("Ann", pins={"M1": 3}), Job("Ben")]))
    app.click_cell(0, NAME)
    app.press("Ctrl+X")
    app.click_cell(1, NAME)
    app.press("Ctrl+V")
    assert app.instance.jobs[1].pins == {"M1": 3}


@pytest.mark.parametrize("others", [[], [replace(RICH, pins={}), Job("Cleo", visits=["Smith, J"])]])
def test_the_text_alone_keeps_all_but_the_pins(evening, others):
    jobs = [Job("Ben", lengths={"Art": "30 min"}), *others]
    evening.open(replace(evening.instance, jobs=jobs, schedule=None))
    evening.click_cell(0, NAME)
    evening.press("Ctrl+A", "Ctrl+X")
    QGuiApplication.clipboard().setText(QGuiApplication.clipboard().text())
    evening.press("Ctrl+V")
    assert list(evening.instance.jobs) == jobs


def test_a_line_of_numbers_is_pasted_as_deadlines(app):
    app.open(Instance(2))
    QGuiApplication.clipboard().setText("3 4 4 5")
    app.click_cell(0, NAME)
    app.press("Ctrl+V")
    assert app.jobs == [("A", 3), ("B", 4), ("C", 4), ("D", 5)]


def test_in_an_issued_plan_it_is_no_news(issued):
    before = issued.instance
    plan = issued.plan
    move_to_the_end(issued, 0)
    assert issued.instance.jobs[2] == before.jobs[0]
    assert issued.instance.issue == before.issue
    assert issued.plan == plan
    assert not issued.session.outcome.changed.any()


def test_all_jobs_can_be_cut_and_pasted(issued):
    before = issued.instance
    plan = issued.plan
    issued.click_cell(0, NAME)
    issued.press("Ctrl+A", "Ctrl+X")
    issued.settle()
    issued.press("Ctrl+V")
    assert (issued.instance.jobs, issued.instance.issue, issued.plan) == (before.jobs, before.issue, plan)


@pytest.mark.parametrize("keys", [("Ctrl+C", "Ctrl+V"), ("Ctrl+D",), ("Ctrl+X", "Ctrl+V", "Ctrl+V")])
def test_a_second_one_has_no_id_and_no_pin_that_would_clash(issued, keys):
    ann = issued.instance.jobs[0]
    issued.click_cell(0, NAME)
    issued.press(*keys)
    jobs = {job.name: job for job in issued.instance.jobs}
    assert jobs["Ann"] == ann
    assert jobs["Ann (2)"] == replace(ann, name="Ann (2)", id=None, pins={})


def test_an_id_stays_out_of_another_plan(issued):
    issued.click_cell(0, NAME)
    issued.press("Ctrl+X")
    issued.open(Instance(MACHINES, [Job("Dan")], clock=CLOCK))
    issued.click_cell(0, NAME)
    issued.press("Ctrl+V")
    assert issued.instance.jobs[1] == RICH


def test_one_who_was_told_of_leaving_comes_back_as_news(issued):
    issued.click_cell(1, NAME)
    issued.press("Ctrl+X")
    issued.settle()
    issued.session.edit("Issue", day_edits.issue(issued.session.document))
    issued.press("Ctrl+V")
    assert issued.settle().changed[issued.instance.jobs.names.index("Ben")]


def test_addresses_are_out_of_sight_until_wanted_and_then_typed(app):
    assert app.table.isColumnHidden(EMAIL)
    app.window.commands["day"].trigger()
    assert not app.table.isColumnHidden(EMAIL)
    app.settle()
    app.table.edit_cell(0, EMAIL)
    app.type("ann@\n")
    assert "is not an address" in app.table.reason.text()
    app.type("ann@example.org; fox@example.org\n")
    assert app.instance.jobs[0].email == RICH.email
    app.window.commands["day"].trigger()
    assert not app.table.isColumnHidden(EMAIL)


def test_a_note_that_repeats_the_address_is_shown_once_and_follows_it(app):
    notes = {"Mother": "a@example.org", "Father": "b@example.org", "Room": "7"}
    app.open(Instance(1, [Job("Ann", email=["a@example.org", "b@example.org"], info=notes)]))
    assert app.table.jobs.columnCount() == FIRST_INFO + 1
    app.table.edit_cell(0, EMAIL)
    app.type("a@example.org, c@example.org\n")
    assert app.instance.jobs[0].info == notes | {"Father": "c@example.org"}


def test_a_mistyped_address_is_corrected_in_the_lists_own_column(app):
    ann = Job("Ann", email=["a@example.org"], info={"Mail": "a@example.org"})
    app.open(Instance(1, [ann, Job("Ben", info={"Mail": "b(at)example.org"})]))
    app.table.edit_cell(1, FIRST_INFO)
    app.type("b@example.org\n")
    assert app.instance.jobs.emails == (("a@example.org",), ("b@example.org",))
    assert app.table.jobs.columnCount() == FIRST_INFO


@pytest.mark.parametrize("unseen", ["\u200b", "\u200d\u200c", " \u2060 \u200e"])
def test_a_name_that_cannot_be_seen_is_blank(app, unseen):
    before = app.jobs
    for row, reason in ((len(before), ""), (0, "A job needs a name. Esc leaves the cell as it was.")):
        app.table.edit_cell(row, NAME)
        QGuiApplication.focusObject().insert(unseen)
        app.press("Return")
        assert (app.jobs, app.table.reason.text()) == (before, reason)
    app.press("Esc")


def test_a_plans_own_words_head_the_table(app, person):
    def choose(dialog):
        dialog.job.one.setFocus()
        app.type("Family")
        dialog.machine.one.setFocus()
        app.type("Teacher\n")

    person.in_dialogs.append(choose)
    app.window.panel.edit_words()
    assert app.table.jobs.headerData(NAME, app.table.horizontalHeader().orientation()) == "Family"
    assert app.window.panel.head.caption.text() == "Teachers"


@pytest.mark.parametrize(
    "change",
    [
        lambda document: edits.fill(document, fields.NAME, 0, ["Annie"]),
        lambda document: edits.fill(document, ARRIVAL, 0, ["2"]),
        lambda document: edits.add_series(document, "Pupil", 2),
        lambda document: edits.duplicate(document, np.array([0])),
        lambda document: edits.remove(document, np.array([1])),
        lambda document: edits.set_deadlines(document, {0: 7}),
        lambda document: edits.set_title(document, "Evening"),
        lambda document: machine_edits.name_machines(document, ["Art", "M2", "Music"]),
        lambda document: machine_edits.set_circuit(document, circuit=True),
        lambda document: day_edits.set_visits(document, {0: ["M1"]}),
        lambda document: day_edits.set_now(document, 2),
        lambda document: change_timing(document, Timing(CLOCK)).document,
    ],
)
def test_an_edit_keeps_what_is_no_rule(change):
    records = {"handouts": Handouts(), "exercise": Exercise(), "source": ListSource(recipe={"columns": []})}
    words = {"job": {"one": "pupil", "many": "pupils"}}
    jobs = [Job("Ann", 5, id="7", email=RICH.email), Job("Ben", 5)]
    before = Instance(2, jobs, words=words, issue={"id": "plan"}, **records)
    after = change(Document.of(before)).instance
    assert {name: getattr(after, name) for name in records} == records
    assert (after.words, after.issue.id) == (before.words, "plan")
    assert (after.jobs[0].id, after.jobs[0].email) == ("7", RICH.email)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("make", [long_days.random_day, evenings.random_evenings, circuits.random_circuit])
def test_any_jobs_of_any_day_come_back_as_they_were(make, seed):
    document = Document.of(next(filter(None, map(make, count(100 * seed)))))  # Some seeds make no circuit.
    before = document.instance
    rows = np.arange(seed % len(before.jobs), len(before.jobs))
    exact = exact_clipboard.copied(before, rows, moving=True)
    after = text_clipboard.pasted(edits.remove(document, rows), "", int(rows[0]), fields.NAME, exact=exact)
    assert after.document.instance.jobs.rules == before.jobs.rules
    assert after.document.instance.compiled.happened == before.compiled.happened
    assert after.notes == []
