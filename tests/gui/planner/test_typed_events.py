"""What a planner types in their own way: joint meetings, visits, breaks, pauses and shared resources."""

import pytest
from PySide6.QtTest import QTest

from opij1di_gui.planner.drafts.day_hours import with_hours
from opij1di_gui.planner.ui.jobs.job_model import VISITS
from opij1di_solver import Clock, Instance, Job, Machine, Resource
from opij1di_solver.analysis.holdings import Holdings
from opij1di_solver.formats.typed.typed_pauses import typed_pauses
from opij1di_solver.formats.typed.typed_times import TypedTimes
from support.driver import LEFT, headings

HOURS = Clock("16:00", 5, end="19:00")
ASH = Machine("Mr Ash", area="Main", info={"Room": "1", "Subject": "Art"})
ELM = Machine("Ms Elm", area="Annexe", info={"Room": "2"})
OAK = Machine("Dr Oak")


def evening(*machines, **rules):
    jobs = [Job(name, info={"Form": form}) for name, form in (("Ada", "7A"), ("Bo", "7A"), ("Cy", "8B"))]
    return Instance(machines or [ASH, ELM, OAK], jobs, clock=HOURS, **rules)


def test_a_joint_meeting_is_typed_as_a_wish_and_held_at_its_first_host(app):
    app.open(evening())
    app.type_at(app.table, 0, "Wishes", "Ash + Elm, Oak")
    assert "no time is kept for Ms Elm to walk" in app.window.notice.text.text()
    assert "Art + PE" in app.window.panel.help.text()
    app.type("ash+elm, Ash\n")

    both = Machine("Mr Ash + Ms Elm", needs=["Mr Ash", "Ms Elm"], area="Main", info={"Room": "1"})
    assert app.instance.machines[3:] == (both,)
    assert {job: set(visits) for job, visits in app.plan.items()} == {
        "Ada": {both.name, "Dr Oak"},
        "Bo": {both.name, "Mr Ash"},
        "Cy": {"Mr Ash", "Ms Elm", "Dr Oak"},
    }
    assert not Holdings(app.settle().result.timetable).company(3), "a slip would name them twice"


def test_part_of_a_machines_name_makes_no_resource_unless_that_machine_needs_it(app):
    app.open(evening(ASH, ELM, Machine("Both"), Machine("Nurse check")))
    table = app.machines()
    app.type_at(table, 2, "Needs", "Ash")
    assert "If “Ash” is Mr Ash" in table.reason.text()
    app.type("Ms Elm, Mr Ash\nNurse\n")
    assert (app.instance.machines[2].area, app.instance.machines[2].info) == ("Annexe", {"Room": "2"})
    assert [each.name for each in app.instance.resources] == ["Nurse"]


def test_a_file_of_the_plans_machines_goes_into_their_table(app, person, tmp_path):
    app.open(evening("Mr Ash", "Ms Elm", Machine("Both", needs=["Mr Ash", "Ms Elm"])))
    path = tmp_path / "teachers.csv"
    path.write_text("Teacher,Room,Building\nMs Elm,2,Annexe\nMr Ash,1,Main\n", encoding="utf-8")
    person.paths.append(path)
    person.answers.append("add")
    app.press("Ctrl+O")
    places = [(each.info["Room"], each.area) for each in app.instance.machines]
    assert (len(app.jobs), places) == (3, [("1", "Main"), ("2", "Annexe"), ("1", "Main")])


def test_visits_can_be_typed(app):
    app.open(evening())
    app.click_cell(0, VISITS)
    app.type("Oak, Elm\nany 2\n")
    ada, bo, _ = app.instance.jobs
    assert (set(ada.visits), len(bo.wishes), bo.most_wishes) == ({"Dr Oak", "Ms Elm"}, 3, 2)
    app.click_cell(0, VISITS)
    app.type("all\n")
    assert app.instance.jobs[0].visits is None

    app.person.in_dialogs.append(lambda dialog: dialog.reject())
    app.click_cell(0, VISITS)
    QTest.mouseDClick(app.table.viewport(), LEFT, pos=app.table.visualRect(app.table.currentIndex()).center())
    assert not app.person.in_dialogs
    assert app.table.state() != app.table.State.EditingState


def test_a_resource_that_nobody_needs_leads_to_the_needs(app):
    app.open(evening(resources=[Resource("Laptop")]))
    tabs = app.window.panel.tabs
    assert "Needs" in headings(app.machines())
    tabs.show_tab("shared")
    table = tabs.shared.resources
    cell = table.visualRect(table.lines.index(0, table.lines.columnCount() - 1)).center()
    app.click(table.viewport(), cell)
    QTest.mouseDClick(table.viewport(), LEFT, pos=cell)
    app.type("Laptop\n")
    assert app.instance.machines[0].needs == ("Laptop",)


def test_resources_from_a_column_leave_the_cursor_in_their_places(app, qapp):
    app.open(evening())
    tabs = app.window.panel.tabs
    tabs.show_tab("shared")
    app.click(tabs.shared.from_a_note)
    menu = qapp.activePopupWidget()
    app.click(menu, menu.actionGeometry(menu.actions()[0]).center())
    assert "has 1 place" in tabs.shared.help.text()
    app.type("2\n")
    assert [(each.name, each.capacity) for each in app.instance.resources] == [("7A", 2), ("8B", 1)]


@pytest.mark.parametrize(
    ("text", "breaks"),
    [("12-1", ("12:00-13:00",)), ("10-10:15, 12:30 to 1", ("10:00-10:15", "12:30-13:00"))],
)
def test_a_break_may_have_bare_hours(text, breaks):
    assert with_hours(Clock("09:00", 15, end="17:00"), {"breaks": text}, []).breaks == breaks


@pytest.mark.parametrize("text", ["10 min", "10"])
def test_a_pause_with_no_period_lies_in_the_middle_of_the_day(text):
    reader = TypedTimes(evening())
    assert typed_pauses(text, reader) == [{"length": "10 min", "from": "16:45", "until": "18:15"}]
    assert "16:45-18:15" in reader.remarks[0]
