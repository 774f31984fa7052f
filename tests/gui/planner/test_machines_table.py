"""The Machines table and the grid of lengths, used with keys, clicks and the clipboard."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication

from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.drafts.drafts import GridCell
from opij1di_gui.planner.drafts.lengths_draft import LengthsDraft
from opij1di_gui.planner.ui.jobs.job_model import LENGTHS
from opij1di_solver import Clock, Instance, Job, Machine, Schedule, verify
from opij1di_solver.rules.rooms import Room

NAME, LENGTH, ROOMS, ORDER, AFTER, CLOSED, NOTE = range(7)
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


def paste(app, text):
    QGuiApplication.clipboard().setText(text)
    app.press("Ctrl+V")


def shown(grid):
    model = grid.model()
    columns = [column for column in range(model.columnCount()) if not grid.isColumnHidden(column)]
    return [[model.index(row, column).data() for column in columns] for row in range(model.rowCount())]


def test_a_clinic_is_typed_in_from_an_empty_window(app, person, within):
    app.press("Ctrl+N", "Esc")

    @within("machines")
    def _(dialog):
        app.click(dialog.more)
        app.type("Registration\t5 min\t\tf\n")
        person.in_dialogs.append(lambda clock: clock.accept())
        app.click(dialog.offer.offer)
        app.type("Blood\t10\nDoctor\t20\t2\tl\tblood 30\n\n")

    @within("add-many")
    def _(dialog):
        app.type("4\tPatient")

    assert (app.instance.machines, app.instance.clock) == (CLINIC, CLOCK)
    assert app.instance.jobs.names == ("Patient 1", "Patient 2", "Patient 3", "Patient 4")
    assert (verify(app.instance), app.session.undo.count()) == ([], 2)


def test_names_pasted_into_a_new_plans_open_cell_are_jobs(app):
    app.press("Ctrl+N")
    paste(app, "Ann\nBo\n")
    assert app.instance.jobs.names == ("Ann", "Bo")


@pytest.mark.parametrize("text", ["Art\nMaths\n", "Art\tMaths", "Teacher\r\nArt\r\n\r\nMaths"])
def test_a_student_sees_only_names_and_pastes_over_them(app, within, text):
    @within("machines")
    def _(dialog):
        paste(app, text)
        assert shown(dialog.machines) == [["Art"], ["Maths"], ["+ add a machine"]]

    assert app.instance.machines == (Machine("Art"), Machine("Maths"))


def test_ok_with_nothing_typed_changes_nothing(app, within):
    odd = Machine("Two\nlines ", length=3, closed=[2], after={"B": 1}, rooms=["1", "2"], info={"Floor": " 2"})
    app.open(Instance([odd, Machine("B", rooms=["12"])], [Job("A")], clock=CLOCK))
    within("machines")(lambda dialog: app.type("\t" * 9))
    assert app.session.undo.count() == 0


def test_a_table_with_headings_is_pasted_by_them(app, within):
    app.open(Instance(5, [Job("A")], clock=CLOCK))
    table = (
        "Station\tAfter\tMinutes\tLocation\tRooms\nDoctor\tBlood + 30\t20\tFloor 2\tEast, West\nBlood\t\t10"
    )
    within("machines")(lambda dialog: paste(app, table))
    doctor = Machine(
        "Doctor",
        length="20 min",
        after={"Blood": "30 min"},
        info={"Location": "Floor 2"},
        rooms=["East", "West"],
    )
    assert app.instance.machines == (doctor, CLINIC[1])


def test_pasted_opening_hours_and_breaks_become_closed_times(app, within):
    app.open(Instance(2, [Job("A")], clock=Clock("08:00", 5, end="13:00")))
    rows = [
        "№\tКабинет\tДлительность приёма, мин\tЧасы работы\tПерерыв",
        "1\tРегистратура\t5\t8:00-13:00\t",
        "2\tТерапевт\t10\tс 8.30 до 12.00\t11:30-11:45",
    ]
    within("machines")(lambda dialog: paste(app, "\n".join(rows)))
    desk, doctor = app.instance.machines
    assert (desk, doctor.name, doctor.length) == (
        Machine("Регистратура", length="5 min"),
        "Терапевт",
        "10 min",
    )
    open_slots = set(range(1, 100)) - app.instance.compiled.closed[1]
    assert open_slots == {*range(7, 43), *range(46, 49)}


def test_pasted_opening_hours_that_cannot_be_read_are_marked(app, person):
    def act(dialog):
        paste(app, "Station\tHours\nDoctor\tmornings")
        assert list(dialog.machines.cells.faults) == [GridCell(0, CLOSED)]

    app.open(Instance(2, [Job("A")], clock=CLOCK))
    person.in_dialogs.append(act)
    app.window.commands["machines"].trigger()


def test_a_block_is_pasted_from_the_cursor_unless_it_is_too_wide(clinic, within):
    @within("machines")
    def _(dialog):
        dialog.machines.go_to(GridCell(0, NOTE))
        paste(clinic, "a\tb")
        assert dialog.problem.text() == "Nothing was pasted: from here, that is 1 column too many."
        dialog.machines.go_to(GridCell(1, LENGTH))
        paste(clinic, "15\t2\n25\t3\n")

    assert [(each.length, each.copies) for each in clinic.instance.machines[1:]] == [
        ("15 min", 2),
        ("25 min", 3),
    ]


def test_bad_cells_keep_their_text_and_a_circle_is_named(clinic, within):
    @within("machines")
    def _(dialog):
        clinic.type("\tsoon\t0\n\t\t\t\tDocter\n")
        dialog.accept()
        assert shown(dialog.machines)[0][:3] == ["Registration", "soon", "0"]
        assert dialog.problem.text().startswith("Registration, Length: “soon” is not a length of time.")
        assert dialog.problem.text().endswith("2 more cells are marked.")
        clinic.type("5\t1\n")
        assert 'did you mean "Doctor"?' in dialog.problem.text()
        dialog.machines.go_to(GridCell(1, AFTER))
        clinic.type("Doctor\n")
        assert 'circle: "Doctor" → "Blood" → "Doctor"' in dialog.problem.text()
        assert list(dialog.machines.cells.faults) == [GridCell(1, AFTER)]
        clinic.press("Up", "Del")

    assert clinic.instance.machines == CLINIC


def test_the_order_follows_rows_that_are_renamed_moved_removed_and_brought_back(clinic, within):
    @within("machines")
    def _(dialog):
        clinic.press("Down")
        clinic.type("Lab")
        clinic.click(dialog.up)
        assert shown(dialog.machines)[2][AFTER] == "Lab + 30 min"
        clinic.press("Del")
        assert shown(dialog.machines)[1][AFTER] == ""
        clinic.press("Ctrl+Z")

    assert clinic.instance.machine_names == ("Lab", "Registration", "Doctor")
    assert clinic.instance.machines[2].after == {"Lab": "30 min"}


def test_the_order_can_be_picked_with_the_mouse(clinic, within):
    @within("machines")
    def _(dialog):
        grid = dialog.machines
        cell = grid.visualRect(grid.model().index(2, AFTER))
        clinic.click(grid.viewport(), QPoint(cell.right() - 4, cell.center().y()))
        menu = QApplication.activePopupWidget()
        assert [(each.text(), each.isChecked()) for each in menu.actions()] == [
            ("Registration", False),
            ("Blood", True),
        ]
        clinic.click(menu, menu.actionGeometry(menu.actions()[0]).center())

    assert clinic.instance.machines[2].after == {"Blood": "30 min", "Registration": 0}


def test_one_room_is_named_closed_and_noted(clinic, within):
    @within("machines")
    def _(dialog):
        dialog.rooms.go_to(GridCell(1, 0))
        clinic.type("West\t9:00-10:00\tUpstairs")

    west = Room("West", closed=["09:00-10:00"], info={"Note": "Upstairs"})
    assert clinic.instance.machines[2].rooms == (Room("1"), west)


def test_seven_minutes_offer_finer_slots_in_the_same_undo_step(app, within):
    before = Instance(["X", Machine("Y", length=2)], [Job("A", 8, arrival=2)], clock=CLOCK)
    app.open(before)

    @within("machines")
    def _(dialog):
        app.type("\t7\n")
        assert dialog.offer.text.text() == "Time steps are 5 min long, so the plan rounds up 7 min to 10 min."
        app.click(dialog.offer.offer)
        assert not dialog.offer.isVisible()

    assert (app.instance.clock.slot_minutes, app.instance.compiled.machine_lengths) == (1, [7, 10])
    assert app.instance.jobs[0] == Job("A", "09:40", arrival="09:05")
    app.press("Ctrl+Z")
    assert replace(app.instance, schedule=None) == before


def test_ok_in_an_open_cell_first_shows_what_is_rounded(clinic, within):
    @within("machines")
    def _(dialog):
        clinic.type("\t7")
        dialog.accept()
        assert (dialog.isVisible(), dialog.offer.isVisible()) == (True, True)

    assert (clinic.instance.machines[0].length, clinic.instance.compiled.machine_lengths[0]) == ("7 min", 2)


def test_tab_leaves_the_table_at_its_end(app, within):
    @within("machines")
    def _(dialog):
        app.type("\t" * (len(app.instance.machines) + 1))
        assert dialog.more.hasFocus()


def test_lowering_the_rooms_mid_day_closes_one_and_says_so(app, within):
    plan = {job: {"X": {"slot": 1 + at // 2, "copy": 1 + at % 2}} for at, job in enumerate("ABCD")}
    machines = [Machine("X", copies=2)]
    app.open(Instance(machines, map(Job, plan), clock=CLOCK, schedule=Schedule.from_dict(plan), now=2))

    @within("machines")
    def _(dialog):
        app.type("\t\t1\n")
        assert "X 2 has been used, so it stays in the plan. It closes at 09:05" in dialog.notes.text.text()

    assert app.instance.schedule.copies[:, 0].tolist() == [1, 2, 1, 1]


def test_escape_asks_before_typing_is_thrown_away(clinic, person, within):
    @within("machines")
    def _(dialog):
        clinic.type("Desk\n")
        person.answers.append(None)
        clinic.press("Esc")
        assert dialog.isVisible()

    assert clinic.instance.machine_names[0] == "Desk"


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
        paste(clinic, text)
        assert dialog.notes.text.text().startswith("1 pasted length was left out")

    assert clinic.column(LENGTHS) == ["Blood 15 min, Doctor 25 min", "Doctor 30 min"]


def test_a_column_of_five_thousand_jobs_is_filled_at_once():
    draft = LengthsDraft(Document.of(Instance(20, [Job(f"J{row}") for row in range(5000)])), range(5000))
    draft.enter((GridCell(row, 3) for row in range(5000)), "4")
    draft.review()
    assert draft.edited().document.instance.compiled.lengths.sum(axis=0)[2:4].tolist() == [5000, 20_000]


def test_the_dialog_grows_so_that_rooms_do_not_crowd_the_machines_out(app, within, qtbot):
    app.open(Instance(8, [Job("Ann")], clock=CLOCK))

    @within("machines")
    def _(dialog):
        dialog.resize(
            dialog.width(), dialog.height() - dialog.machines.height() + dialog.machines.height_for(9)
        )
        dialog.machines.go_to(GridCell(0, ROOMS))
        app.type("3\n")
        assert dialog.rooms.isVisible()
        qtbot.wait(1)
        qtbot.waitUntil(lambda: dialog.machines.height() >= dialog.machines.height_for(9))
