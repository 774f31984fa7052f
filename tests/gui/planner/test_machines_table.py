"""The tab of the machines and the grid of lengths, used with keys, clicks and the clipboard."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit, QTabBar, QTableView

from opij1di_gui.app.kit import dialogs
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.drafts.drafts import GridCell
from opij1di_gui.planner.drafts.lengths_draft import LengthsDraft
from opij1di_gui.planner.ui.jobs.job_model import LENGTHS
from opij1di_gui.planner.ui.jobs.table_tabs import TABS
from opij1di_solver import Clock, Instance, Job, Machine, Schedule, verify
from opij1di_solver.rules.rooms import Room
from support.driver import headings, shown

CLOCK = Clock("09:00", 5)
CLINIC = (
    Machine("Registration", length="5 min", position="first"),
    Machine("Blood", length="10 min"),
    Machine("Doctor", length="20 min", copies=2, position="last", after={"Blood": "30 min"}),
)


@pytest.fixture
def clinic(app):
    app.open(Instance(CLINIC, [Job("Ann"), Job("Bo", visits=["Registration", "Doctor"])], clock=CLOCK))
    return app


def remark(app):
    return app.window.notice.text.text()


def paste_over_all(app, text):
    app.machines()
    app.press("Ctrl+A")
    app.paste(text)


def test_minutes_typed_with_no_clock_offer_one_that_fits(app, person):
    app.open(Instance(2, [Job("A")]))
    table = app.machines()
    app.type_at(table, 0, "Length", "20 min")
    person.in_dialogs.append(lambda clock: clock.accept())
    app.click(table.offer)
    assert (app.instance.clock, app.instance.machines[0].length) == (Clock("09:00", 20), "20 min")
    assert app.session.undo.count() == 1


def test_names_pasted_into_a_new_plans_open_cell_are_jobs(app):
    app.new()
    app.paste("Ann\nBo\n")
    assert app.instance.jobs.names == ("Ann", "Bo")


@pytest.mark.parametrize("text", ["Art\nMaths\n", "Art\tMaths", "Teacher\r\nArt\r\n\r\nMaths"])
def test_a_student_sees_only_names_and_pastes_over_them(app, text):
    tabs = app.window.panel.tabs
    assert not tabs.bar.isVisible()
    paste_over_all(app, text)
    assert shown(tabs.table) == [["Art"], ["Maths"], ["+ add a machine"]]
    assert (app.instance.machines, tabs.bar.isVisible()) == ((Machine("Art"), Machine("Maths")), True)


def test_tab_goes_through_the_cells_changes_nothing_and_leaves_the_table(app):
    odd = Machine("Two\nlines ", length=3, closed=[2], after={"B": 1}, rooms=["1", "2"], info={"Floor": " 2"})
    app.open(Instance([odd, Machine("B", rooms=["12"])], [Job("A")], clock=CLOCK))
    table = app.machines()
    app.press("F2")
    app.type("\t" * (2 * len(headings(table)) + 1))
    assert (app.session.undo.count(), app.window.panel.tabs.machines.rooms.hasFocus()) == (0, True)


def test_a_table_with_headings_is_pasted_by_them(app):
    app.open(Instance(5, [Job("A")], clock=CLOCK))
    paste_over_all(
        app,
        "Station\tAfter\tMinutes\tLocation\tRooms\nDoctor\tBlood + 30\t20\tFloor 2\tEast, West\nBlood\t\t10",
    )
    doctor = Machine(
        "Doctor",
        length="20 min",
        after={"Blood": "30 min"},
        info={"Location": "Floor 2"},
        rooms=["East", "West"],
    )
    assert (app.instance.machines, app.session.undo.count()) == ((doctor, CLINIC[1]), 1)


def test_pasted_opening_hours_and_breaks_become_closed_times(app):
    app.open(Instance(2, [Job("A")], clock=Clock("08:00", 5, end="13:00")))
    rows = [
        "№\tКабинет\tДлительность приёма, мин\tЧасы работы\tПерерыв",
        "1\tРегистратура\t5\t8:00-13:00\t",
        "2\tТерапевт\t10\tс 8.30 до 12.00\t11:30-11:45",
    ]
    paste_over_all(app, "\n".join(rows))
    desk, doctor = app.instance.machines
    assert (desk, doctor.name, doctor.length) == (
        Machine("Регистратура", length="5 min"),
        "Терапевт",
        "10 min",
    )
    open_slots = set(range(1, 100)) - app.instance.compiled.closed[1]
    assert open_slots == {*range(7, 43), *range(46, 49)}


def test_a_paste_names_its_bad_cells_and_can_do_without_them(clinic, monkeypatch):
    told = []
    answers = [None, "rest"]
    monkeypatch.setattr(
        dialogs, "ask", lambda _, text, details, choices: told.append(details) or answers.pop(0)
    )
    text = "Station\tMinutes\tHours\nECG\t15\tmornings\nX-ray\tsoon\t"
    clinic.machines()
    clinic.paste(text)
    assert [line.split(":")[0] for line in told[0].splitlines()] == ["ECG, Closed", "X-ray, Length"]
    assert clinic.instance.machines == CLINIC
    clinic.paste(text)
    assert clinic.instance.machines[3:] == (Machine("ECG", length="15 min"), Machine("X-ray"))
    assert remark(clinic) == "2 cells were left out."
    monkeypatch.setattr(dialogs, "ask", lambda *_: "discard")


def test_a_block_is_pasted_into_the_columns_in_sight_unless_it_is_too_large(clinic, person):
    table = clinic.machines()
    assert headings(table)[1:] == ["Length", "Rooms", "Order", "After"]
    clinic.go_to(table, 0, "After")
    clinic.paste("a\tb")
    clinic.go_to(table, 2, "Length")
    clinic.paste("15\n25\n")
    assert ["1 column too many" in person.told[0], "1 row too many" in person.told[1]] == [True, True]
    clinic.go_to(table, 1, "Rooms")
    clinic.paste("2\tfirst\n3\tlast\n")
    assert [(each.copies, each.position) for each in clinic.instance.machines[1:]] == [
        (2, "first"),
        (3, "last"),
    ]


def test_a_bad_entry_stays_in_its_cell_and_holds_the_tab(clinic):
    table = clinic.machines()
    clinic.type_at(table, 1, "After", "Docter")
    assert 'did you mean "Doctor"?' in table.reason.text()
    clinic.type("Doctor\n")
    assert 'circle: "Doctor" → "Blood" → "Doctor"' in table.reason.text()
    tabs = clinic.window.panel.tabs
    clinic.click(tabs.bar, tabs.bar.tabRect(0).center())
    assert (tabs.tab, QApplication.focusWidget().text()) == ("machines", "Doctor")
    clinic.press("Esc")
    assert (clinic.instance.machines, clinic.session.undo.count()) == (CLINIC, 0)


def test_rows_are_renamed_moved_and_removed_with_undo_and_no_job_is(clinic):
    clinic.click_cell(0, 0)
    table = clinic.machines()
    clinic.press("Down")
    clinic.type("Lab\n")
    clinic.press("Up", "Ctrl+Shift+Up")
    assert shown(table)[2][-1] == "Lab + 30 min"
    clinic.press("Del")
    assert (clinic.instance.machine_names, len(clinic.jobs)) == (("Registration", "Doctor"), 2)
    clinic.press("Ctrl+Z")
    assert clinic.instance.machine_names == ("Lab", "Registration", "Doctor")
    assert clinic.instance.machines[2].after == {"Lab": "30 min"}


def test_one_entry_fills_the_selected_cells_and_delete_empties_them(clinic):
    table = clinic.machines()
    clinic.go_to(table, 0, "Length")
    clinic.press("Shift+Down")
    clinic.type("15\n")
    assert [each.length for each in clinic.instance.machines] == ["15 min", "15 min", "20 min"]
    clinic.go_to(table, 0, "Length")
    clinic.press("Shift+Down", "Shift+Down", "Ctrl+C", "Del")
    assert QGuiApplication.clipboard().text() == "15 min\n15 min\n20 min\n"
    assert ([each.length for each in clinic.instance.machines], headings(table)[1]) == ([1, 1, 1], "Length")


def test_the_order_can_be_picked_with_the_mouse(clinic):
    table = clinic.machines()
    clinic.go_to(table, 2, "After")
    cell = table.visualRect(table.currentIndex())
    clinic.click(table.viewport(), QPoint(cell.right() - 4, cell.center().y()))
    menu = QApplication.activePopupWidget()
    assert [(each.text(), each.isChecked()) for each in menu.actions()] == [
        ("Registration", False),
        ("Blood", True),
    ]
    clinic.click(menu, menu.actionGeometry(menu.actions()[0]).center())
    assert clinic.instance.machines[2].after == {"Blood": "30 min", "Registration": 0}


def test_names_stay_in_sight_and_can_be_typed_over_while_the_rest_is_scrolled(clinic):
    table = clinic.machines()
    table.toggle_all_columns()
    clinic.go_to(table, 0, "Area")
    scrolled = table.horizontalOffset()
    assert scrolled > table.columnWidth(0)
    assert table.visualRect(table.currentIndex()).left() >= table.columnWidth(0)
    clinic.click(table.viewport(), QPoint(10, table.rowViewportPosition(1) + 5))
    clinic.type("Lab\n")
    assert clinic.instance.machine_names[1] == "Lab"
    assert table.horizontalOffset() > table.columnWidth(0)


def test_the_keyboard_reaches_every_control_of_each_tab_and_each_has_a_name(clinic):
    clinic.open(
        replace(clinic.instance, resources=["Nurse"], jobs=[Job("Ann", info={"Unit": "A"})], schedule=None)
    )
    clinic.session.selection.select([0])
    panel = clinic.window.panel
    for tab in TABS:
        assert panel.tabs.tab == tab
        kinds = (QAbstractButton, QTableView, QTabBar, QLineEdit)
        controls = {each for kind in kinds for each in panel.findChildren(kind) if each.isVisible()}
        panel.title.setFocus()
        reached = set()
        while panel.isAncestorOf(focus := QApplication.focusWidget()) and focus not in reached:
            reached.add(focus)
            clinic.press("Tab")
        assert reached == controls
        assert all(each.accessibleName() or each.text() for each in reached)
        panel.tabs.bar.setFocus()
        clinic.press("Right")


def test_one_room_is_named_closed_and_noted(clinic):
    clinic.machines()
    clinic.type_at(clinic.window.panel.tabs.machines.rooms, 1, "Room", "West\t9:00-10:00\tUpstairs")
    west = Room("West", closed=["09:00-10:00"], info={"Note": "Upstairs"})
    assert clinic.instance.machines[2].rooms == (Room("1"), west)


def test_seven_minutes_offer_finer_slots_once(app):
    app.open(Instance(["X", Machine("Y", length=2)], [Job("A", 8, arrival=2)], clock=CLOCK))
    remarks = app.window.notice
    table = app.machines()
    app.type_at(table, 0, "Length", "7")
    assert "rounds up 7 min to 10 min." in remark(app)
    app.type_at(table, 1, "Rooms", "2")
    assert not remarks.isVisible()
    app.press("Ctrl+Z", "Ctrl+Z")
    app.type_at(table, 0, "Length", "7")
    app.click(remarks.offer)
    assert (app.instance.clock.slot_minutes, app.instance.compiled.machine_lengths) == (1, [7, 10])
    assert app.instance.jobs[0] == Job("A", "09:40", arrival="09:05")


def test_lowering_the_rooms_mid_day_closes_one_and_says_so(app):
    plan = {job: {"X": {"slot": 1 + at // 2, "copy": 1 + at % 2}} for at, job in enumerate("ABCD")}
    machines = [Machine("X", copies=2)]
    app.open(Instance(machines, map(Job, plan), clock=CLOCK, schedule=Schedule.from_dict(plan), now=2))
    app.type_at(app.machines(), 0, "Rooms", "1")
    assert "X 2 has been used, so it stays in the plan. It closes at 09:05" in remark(app)
    assert app.settle().result.schedule.copies[:, 0].tolist() == [1, 2, 1, 1]


def test_own_lengths_are_typed_into_a_grid_and_then_have_a_column(clinic, within):
    assert clinic.table.isColumnHidden(LENGTHS)

    @within("lengths")
    def _(dialog):
        assert shown(dialog.lengths) == [["5 min", "10 min", "20 min"], ["5 min", "–", "20 min"]]
        clinic.type("\t15\t")
        clinic.press("Shift+Down")
        clinic.type("30")

    assert clinic.column(LENGTHS) == ["Blood 15 min, Doctor 30 min", "Doctor 30 min"]
    assert not clinic.table.isColumnHidden(LENGTHS)


def test_a_click_on_a_heading_and_one_number_set_a_whole_column(clinic, within):
    @within("lengths")
    def _(dialog):
        header = dialog.lengths.horizontalHeader()
        clinic.click(header.viewport(), QPoint(header.sectionViewportPosition(2) + 20, 8))
        clinic.type("25\n")

    assert clinic.column(LENGTHS) == ["Doctor 25 min", "Doctor 25 min"]


def test_the_lengths_cell_opens_the_grid_for_its_job(clinic, person):
    clinic.window.commands["day"].trigger()
    clinic.table.scrollTo(clinic.table.jobs.index(1, LENGTHS))
    clinic.click_cell(1, LENGTHS)
    person.in_dialogs.append(lambda dialog: clinic.type("10\n\n"))
    clinic.press("Return")
    assert [job.lengths for job in clinic.instance.jobs] == [{}, {"Registration": "10 min"}]


@pytest.mark.parametrize(
    "text",
    [
        "\t15\t25\n\t15\t30",
        "Doctor\tBlood\n25\t15\n30\t15",
        "Patient\tBlood\tDoctor\nBo\t15\t30\nAnn\t15\t25",
        "Bo\t\t15\t30\nAnn\t\t15\t25",
    ],
)
def test_lengths_are_pasted_by_place_or_by_name(clinic, within, text):
    @within("lengths")
    def _(dialog):
        clinic.paste(text)
        assert dialog.notes.text.text().startswith("1 pasted length was left out")

    assert clinic.column(LENGTHS) == ["Blood 15 min, Doctor 25 min", "Doctor 30 min"]


def test_a_column_of_five_thousand_jobs_is_filled_at_once():
    draft = LengthsDraft(Document.of(Instance(20, [Job(f"J{row}") for row in range(5000)])), range(5000))
    draft.enter((GridCell(row, 3) for row in range(5000)), "4")
    draft.review()
    assert draft.edited().document.instance.compiled.lengths.sum(axis=0)[2:4].tolist() == [5000, 20_000]


@pytest.mark.parametrize("rooms", [1, 2])
def test_a_past_visit_may_have_run_through_a_break_a_closure_and_a_time_away(app, within, rooms):
    after_the_break = ["09:45-10:00"]
    machines = [Machine("X", copies=rooms, closed=after_the_break)]
    jobs = [Job("A", pins={"X": 5}, away=after_the_break), Job("B")]
    plan = Schedule.from_dict({"A": {"X": 5}, "B": {"X": 12}})
    app.open(Instance(machines, jobs, clock=replace(CLOCK, breaks=["09:30-09:45"]), schedule=plan, now=9))
    app.session.selection.select([0])
    within("lengths")(lambda dialog: app.type("20\n"))
    assert (app.instance.jobs[0].lengths, app.instance.compiled.happened) == ({"X": "20 min"}, {(0, 0): 5})
    assert verify(app.instance) == []
