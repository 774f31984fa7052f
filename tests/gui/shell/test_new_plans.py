"""From File ▸ New to a solved plan of each kind, by typing and by importing."""

import pytest
from PySide6.QtCore import Qt

from opij1di_gui.cli import main
from opij1di_gui.planner.document.plan_kinds import plan_kinds
from opij1di_gui.planner.ui.jobs.job_model import WHEN
from opij1di_solver import Clock, Instance, Job, Machine, save, verify
from support.driver import headings
from support.shared_evening import evening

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


def test_a_plan_with_no_machine_named_is_neither_drawn_nor_handed_out(app, tmp_path, capsys):
    app.new("clinic")
    assert (app.headline, app.chart.scene) == ("There are no patients yet.", None)
    app.type("Ada\n")
    assert (app.headline, app.chart.scene) == ("There are no stations yet.", None)
    assert app.window.panel.settle() is None  # Whatever prints, exports or issues asks this.
    save(tmp_path / "new.json", app.instance)
    main(["solve", str(tmp_path / "new.json")])
    assert "there are no" in capsys.readouterr().err


@pytest.fixture
def interviews(app):
    machines = [Machine("Talk", seats=3, position="first"), "Ash", "Bay", "Elm"]
    app.open(Instance(machines, [Job(name) for name in ("Ada", "Bo", "Cy")], clock=Clock("09:00", 15)))
    app.table.setFocus()
    return app


@pytest.mark.parametrize(
    ("text", "wishes"),
    [
        ("any 2", ["Ash", "Bay", "Elm"]),
        ("Any 2 of these", ["Ash", "Bay", "Elm"]),
        ("any 2 of Ash, Elm", ["Ash", "Elm"]),
    ],
)
def test_a_choice_is_typed_once_for_all_who_are_selected(interviews, text, wishes):
    app = interviews
    app.go_to(app.table, 0, "Wishes")
    app.press("Shift+Down")
    app.type(f"{text}\n")
    ada, bo, cy = app.instance.jobs
    assert list(ada.wishes) == list(bo.wishes) == wishes
    assert [len(visits) for visits in app.plan.values()] == [3, 3, 4]
    assert (list(ada.visits), cy) == (["Talk"], Job("Cy"))


@pytest.mark.parametrize(
    ("text", "reason"),
    [("any 4", "to choose from: 3. Esc"), ("Ash and Bay", "For a joint meeting"), ("Nobody", "and Elm. Esc")],
)
def test_a_wish_that_is_refused_says_what_to_do(interviews, text, reason):
    interviews.type_at(interviews.table, 0, "Wishes", text)
    assert reason in interviews.table.reason.text()


def test_a_copied_cell_fills_the_selected_rows_and_adds_nobody(interviews):
    app = interviews
    app.type_at(app.table, 0, "Arrival", "9:30")
    app.press("Up", "Ctrl+C", "Shift+Down", "Shift+Down", "Ctrl+V")
    assert [job.arrival for job in app.instance.jobs] == ["09:30"] * 3


def test_a_letter_typed_on_the_visits_does_not_move_to_somebody_else(interviews):
    interviews.go_to(interviews.table, 0, "Visits")
    interviews.type("a")
    assert interviews.table.cell.row == 0


def test_an_empty_cell_has_no_tip(interviews):
    machines = interviews.machines()
    interviews.go_to(machines, 0, "Pauses")
    assert not machines.currentIndex().data(Qt.ItemDataRole.ToolTipRole)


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


def test_a_new_plan_has_no_legend_of_the_last_one(app):
    app.open(evening())
    assert app.window.plan.legend.entries
    app.new("lab")
    assert not app.window.plan.legend.entries
