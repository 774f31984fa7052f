"""From File ▸ New to a solved plan of each kind, by typing and by importing."""

import pytest

from opij1di_gui.planner.document.plan_kinds import plan_kinds
from opij1di_gui.planner.ui.jobs.job_model import WHEN
from opij1di_solver import Clock, Instance, Job, Machine, verify
from support.driver import headings

KINDS = ["evening", "clinic", "exam", "interviews", "lab"]
LIST = "Name,Dates,1st choice,2nd choice\nAda,2027-03-09,Art,Maths\nBo,2027-03-11,Maths,\n"

pytestmark = pytest.mark.usefixtures("solved_here")


@pytest.fixture
def listed(person, tmp_path):
    def write(text):
        (path := tmp_path / "list.csv").write_text(text, encoding="utf-8")
        person.paths.append(path)

    return write


def accept(dialog):
    while dialog.questions.doubts:
        dialog.questions.keep.click()
    dialog.accept()


def test_each_kind_is_typed_in_with_enter_alone(app, person):
    steps = app.window.panel.next_steps
    for name in KINDS:
        app.new(name)
        app.type("Ada\nBo\n")
        assert (app.headline.startswith("There are no"), app.column(WHEN)) == (True, [None, None])
        app.click(steps.to_machines)
        app.type("Art\nMaths\n")
        assert (app.instance.jobs.names, app.instance.machine_names) == (("Ada", "Bo"), ("Art", "Maths"))
        assert [list(visits) for visits in app.plan.values()] == [["Art", "Maths"]] * 2
        assert (app.instance.words, verify(app.instance)) == (plan_kinds()[name].words, [])
        assert not steps.isVisible()
        person.answers = ["discard"]
    person.answers = []


def test_the_link_leads_to_a_clinic_whose_columns_are_ready(app, person):
    person.in_dialogs.append(lambda dialog: app.click(dialog.buttons["clinic"]))
    app.click(app.window.panel.way_in)
    assert headings(app.table) == ["Patient", "Times", "Visits", "Arrival"]
    app.click(app.window.panel.next_steps.to_machines)
    app.type("Desk\t5\t\tf\nDoctor\t20\t2\n")
    app.click(app.window.panel.next_steps.to_jobs)
    app.type("Ada\t9:00\n")
    desk = Machine("Desk", length="5 min", position="first")
    assert app.instance.machines == (desk, Machine("Doctor", length="20 min", copies=2))
    assert app.column(WHEN) == ["09:00–09:25"]


def test_a_list_fills_a_blank_plan_which_keeps_its_words_its_title_and_its_clock(app, person, listed):
    app.new("evening")
    app.window.panel.title.setFocus()
    app.type("Spring\n")
    listed(LIST)
    person.in_dialogs.append(accept)
    app.click(app.window.panel.next_steps.import_list)
    plan = app.instance
    assert (plan.title, plan.words) == ("Spring", plan_kinds()["evening"].words)
    assert plan.clock == Clock("16:00", 5, end="19:00", days=["2027-03-09", "2027-03-11"])
    assert app.column(WHEN) == ["Tue 16:00–16:10", "Thu 16:00–16:05"]
    assert headings(app.machines()) == ["Teacher", "Opening hours"]


def test_a_pasted_list_of_students_makes_a_circuit_of_so_many_stations(app, person):
    app.new("exam")
    person.in_dialogs.append(lambda dialog: (dialog.machines.setText("2"), accept(dialog)))
    app.paste("Name\tEmail\nAda\tada@example.org\nBo\tbo@example.org\n")
    assert (app.instance.circuit, app.instance.machine_names) == (True, ("Station 1", "Station 2"))
    assert app.column(WHEN) == ["09:00–09:18"] * 2


def test_machines_that_were_typed_first_keep_their_rules_through_an_import(app, person, listed):
    app.new("evening")
    app.type_at(app.machines(), 0, "Teacher", "Art\t17:00-18:00")
    app.click(app.window.panel.next_steps.to_jobs)
    listed(LIST)
    person.in_dialogs += [accept, lambda dialog: dialog.accept()]
    app.click(app.window.panel.next_steps.import_list)
    assert app.instance.machine_names == ("Art", "Maths")
    assert app.instance.scale.shown_time(app.plan["Ada"]["Art"]) == "17:00"


def test_a_list_that_new_is_asked_for_takes_nothing_from_the_open_plan(app, person, listed):
    app.new("exam")
    listed("Name,1st choice\nAda,Art\nBo,Art\n")
    person.in_dialogs.append(accept)
    app.new("list")
    assert (app.instance.circuit, app.instance.jobs.names) == (False, ("Ada", "Bo"))


def test_times_stand_beside_the_names_with_any_trouble_in_words(app):
    jobs = [Job("Wilhelmina Featherstonehaugh-Cholmondeley " + name, "09:10") for name in "AB"]
    app.open(Instance([Machine("X", length="10 min")], jobs, clock=Clock("09:00", 5)))
    app.window.plan_page.make_room()
    assert sorted(app.column(WHEN)) == ["09:00–09:10", "09:10–09:20\n10 min late"]
    assert headings(app.table)[1:] == ["Times", "Due time"]
    assert app.table.visualRect(app.table.jobs.index(0, WHEN)).right() < app.table.viewport().width()
