"""The import dialog: roles, questions, packages, bad cells, encodings, and texts that make no table."""

from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from opij1di_gui.app.kit import dialogs
from opij1di_gui.importing.list_reading import SheetCell
from opij1di_gui.importing.ui.import_dialog import ImportDialog, Preset
from opij1di_gui.importing.ui.preview.role_header import PACKAGES
from opij1di_gui.importing.ui.preview.summary_panel import summary_of
from opij1di_solver import Clock, Instance, Machine
from opij1di_solver.editing.updating.rereading import read_again
from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.reading import Answer, Doubt, Reading, Summary
from opij1di_solver.formats.source import Source
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.records.words import Word
from support.driver import give_machines_if_asked


@pytest.fixture
def imported(app, person, tmp_path):
    """Open a file with this content, and press Import after `answer` has had the dialog."""

    def imported(content, answer, *inner_answers):
        content = content.encode() if isinstance(content, str) else content
        (path := tmp_path / "list.csv").write_bytes(content)

        def answer_and_import(dialog):
            give_machines_if_asked(dialog)
            answer(dialog)
            app.click(ok_button(dialog))
            assert dialog.imported

        person.paths.append(path)
        person.in_dialogs += [answer_and_import, *inner_answers]
        app.press("Ctrl+O")
        assert path.read_bytes() == content
        return app.instance

    return imported


@pytest.fixture
def preset_dialog(app, person):
    """Run the dialog on a text, with a preset that is made from its sheet and the guessed layout."""

    def preset_dialog(text, make_preset, answer):
        source = Source.of_text(text)
        preset = make_preset(source.sheets[0], source.job_list.layout(source.sheets[0]))
        dialog = ImportDialog(
            app.window, "list", source, None, preset._replace(usual_machines=(Machine("M1"),))
        )
        person.in_dialogs.append(answer)
        dialogs.run(dialog)
        return dialog.imported

    return preset_dialog


def ok_button(dialog):
    return dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)


def choose(app, box, data):
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findData(data), 0))
    app.qtbot.keyClick(box.view(), Qt.Key.Key_Return)
    box.window().activateWindow()
    QApplication.processEvents()


def give_role(app, dialog, column, role):
    choose(app, dialog.preview.roles.box(column), role)


def wait_until_read(app, dialog):
    app.qtbot.waitUntil(lambda: dialog.reader.pending is None, timeout=60_000)


def tick(app, grid, row, column):
    app.click(grid.viewport(), grid.visualRect(grid.model().index(row, column)).center())


def visits(plan):
    return {job.name: list(job.visits or plan.machine_names) for job in plan.jobs}


def test_a_clean_list_is_asked_nothing(imported):
    def look(dialog):
        assert not dialog.questions.isVisible()
        assert not dialog.faults.isVisible()
        assert dialog.summary.headline.text() == "2 jobs, 4 machines, 8 visits"
        assert dialog.summary.remarks.toPlainText() == "Everything is taken as it is written."
        box = dialog.preview.roles.box(0)
        assert {box.itemData(index) for index in range(box.count())} == {*roles.ROLES, PACKAGES}

    assert len(imported("Job,Deadline\nA,4\nB,5\n", look).jobs) == 2


def test_the_summary_counts_what_was_replaced_and_left_out():
    reading = Reading(Instance(1), [], Summary(120, 25, 540, replaced=2, left_out=1))
    assert summary_of(reading) == "120 jobs, 25 machines, 540 visits; 2 answers replaced; 1 row left out"


@pytest.mark.parametrize(
    ("text", "summary", "word"),
    [
        (
            "Family,Which teachers?\nFox,Art\nLee,Art\n",
            "2 families, 1 teacher, 2 visits",
            Word("Family", "Families"),
        ),
        ("Family name,First name,Visits\nFox,Ann,Art\n", "1 person, 1 station, 1 visit", None),
    ],
)
def test_the_summary_and_the_plan_use_the_lists_own_words(imported, text, summary, word):
    def look(dialog):
        assert dialog.summary.headline.text() == summary

    assert imported(text, look).words.job == word


@pytest.mark.parametrize(
    ("arrivals", "start"),
    [("17:00;4:30 pm", "16:30"), ("01:00;22:00", "22:00"), ("7:45;10:00", "07:45"), ("10:00;14:00", "09:00")],
)
def test_the_start_that_is_offered_suits_the_arrivals(imported, arrivals, start):
    rows = "".join(f"P{row},Art,{time}\n" for row, time in enumerate(arrivals.split(";")))
    assert imported("Name,Visits,Arrival\n" + rows, lambda dialog: None).clock.start == start


def test_a_list_of_names_only_needs_the_end_of_the_day(app, imported):
    def answer(dialog):
        assert "give the end of the day" in dialog.summary.remarks.toPlainText()
        app.retype(dialog.time.editor.times.end, "12:00")

    assert imported("Name,Phone\nAnn,555 0100\nBen,555 0101\n", answer).jobs.names == ("Ann", "Ben")


def test_names_and_visits_can_each_have_several_columns(app, imported):
    def answer(dialog):
        for column, role in enumerate([roles.NAME, roles.NAME, roles.VISITS, roles.VISITS]):
            give_role(app, dialog, column, role)

    plan = imported("Name,Clan,Teachers,Besides\nAda,Fox,Maths,Art\nAda,Lee,Art,\n", answer)
    assert visits(plan) == {"Ada Fox": ["Art", "Maths"], "Ada Lee": ["Art"]}


def test_an_arrow_key_takes_no_role_from_another_column(app, imported):
    def answer(dialog):
        box = dialog.preview.roles.box(0)
        app.qtbot.keyClick(box, Qt.Key.Key_Down)
        assert box.view().isVisible()
        box.hidePopup()

    assert imported("Job,Deadline\nA,4\n", answer).jobs[0].deadline == 4


def test_each_doubt_is_asked_and_must_be_answered(app, preset_dialog):
    def with_doubts(sheet, layout):
        others = {2: roles.GROUP, 3: roles.GROUP, 4: roles.EMAIL}
        doubts = tuple(Doubt(f"what of {column}?", Answer({column: role})) for column, role in others.items())
        meanings = layout.meanings | dict.fromkeys(others, roles.INFO)
        return Preset(sheet, replace(layout, meanings=meanings, doubts=doubts))

    def answer(dialog):
        app.click(dialog.questions.keep)
        assert dialog.questions.question.text() == "What of 3?"
        app.click(dialog.questions.other)
        assert not ok_button(dialog).isEnabled()
        dialog.accept()
        assert dialog.imported is None
        give_role(app, dialog, 4, roles.INFO)
        assert not dialog.questions.isVisible()
        app.click(ok_button(dialog))

    job = preset_dialog("Job,Deadline,P,Q,R\nA,9,p,q,r\n", with_doubts, answer).instance.jobs[0]
    assert (job.group, job.info) == ("q", {"P": "p", "R": "r"})


def test_a_preset_is_handed_back_with_commas_in_its_machines(preset_dialog):
    machines = (Machine("Smith, J"), Machine("Jones, K", copies=2))
    options = TimeOptions(Clock("16:00", 10))
    result = preset_dialog(
        "Job,Deadline\nA,17:00\n",
        lambda sheet, layout: Preset(sheet, layout, machines, options),
        lambda dialog: dialog.accept(),
    )
    assert result.instance.machines == machines
    assert (result.listing.options, result.listing.encoding) == (options, None)


def test_packages_become_visits_and_none_is_guessed(app, imported):
    def answer(dialog):
        assert dialog.questions.other.text() == "Give the visits…"
        app.click(dialog.questions.other)
        assert list(dialog.preview.cells.faults) == [SheetCell(3, 1)]
        assert not ok_button(dialog).isEnabled()
        app.click(dialog.faults.answer)

    def answer_the_first(packages):
        app.type("Blood, ECG\n")
        app.press("Space")
        assert packages.status.text() == '1 value has no answer yet: "Full".'
        app.click(ok_button(packages))

    def answer_the_second(packages):
        assert packages.machines == ["Blood", "ECG"]
        app.retype(packages.names, "X-ray")
        app.click(packages.add)
        for column in (1, 3):
            tick(app, packages.grid, 1, column)
        app.click(ok_button(packages))

    plan = imported(
        "Patient,Package\nA,Basic\nB,Full\nC,basic \n", answer, answer_the_first, answer_the_second
    )
    assert visits(plan) == {"A": ["Blood"], "B": ["Blood", "X-ray"], "C": ["Blood"]}


def test_bad_cells_far_down_a_long_list_are_found_and_corrected(app, imported):
    bad = {7_000: "soon", 8_000: "later", 8_500: "later", 8_999: "later"}
    text = "Job,Deadline\n" + "".join(f"J{row},{bad.get(row, row + 9)}\n" for row in range(2, 9_000))

    def answer(dialog):
        wait_until_read(app, dialog)
        assert dialog.summary.remarks.toPlainText().count("cannot be read") == 1
        app.click(dialog.faults.next)
        assert dialog.faults.text.text().startswith('Cell B7000, 1 of 4. "soon"')
        app.type("7100\n")
        app.press("F8")
        app.type("9100\n")
        assert dialog.isVisible()
        app.click(dialog.faults.same)
        assert dialog.instance is None  # Import must wait for the reading that has the corrections.

    plan = imported(text, answer)
    assert [plan.jobs[row - 2].deadline for row in bad] == [7100, 9100, 9100, 9100]


def test_a_correction_can_be_undone_and_a_row_emptied(app, imported):
    def answer(dialog):
        app.click(dialog.faults.next)
        app.type("5\n")
        assert not dialog.faults.isVisible()
        app.press("Ctrl+Z")
        assert dialog.faults.isVisible()
        app.press("Delete", "Left", "Delete")

    assert imported("Job,Deadline\nA,4\nB,soon\n", answer).jobs.names == ("A",)


def test_keys_typed_ahead_of_a_busy_dialog_go_to_their_own_cells(app, imported):
    def answer(dialog):
        app.click(dialog.faults.next)
        keys = [(Qt.Key.Key_7, "7"), (Qt.Key.Key_Return, "\r"), (Qt.Key.Key_Down, ""), (Qt.Key.Key_8, "8")]
        for key, text in keys:
            press = QKeyEvent(QEvent.Type.KeyPress, key, Qt.KeyboardModifier.NoModifier, text)
            QGuiApplication.sendEvent(QGuiApplication.focusObject(), press)  # With no turn of the event loop.
        app.press("Return")

    plan = imported("Job,Deadline\nA,4\nB,soon\nC,5\n", answer)
    assert [job.deadline for job in plan.jobs] == [4, 7, 8]


def test_a_corrected_heading_outlives_a_change_of_encoding(app, imported):
    def answer(dialog):
        dialog.preview.cells.correct({SheetCell(2, 1): "9"})
        dialog.preview.cells.correct({SheetCell(1, 2): "Group"})
        choose(app, dialog.encoding, "windows-1250")

    job = imported("Job,Deadline,Xyz\nŁucja,4,Żak\n".encode("windows-1250"), answer).jobs[0]
    assert (job.deadline, job.group) == (9, "Żak")


def test_roles_and_corrections_outlive_a_change_of_encoding(app, imported):
    def answer(dialog):
        give_role(app, dialog, 2, roles.GROUP)
        app.click(dialog.faults.next)
        app.type("9\n")
        choose(app, dialog.encoding, "utf-8")
        assert "not in the encoding utf-8" in dialog.summary.remarks.toPlainText()
        choose(app, dialog.encoding, "windows-1250")

    job = imported("Job,Deadline,Kin\nŁucja,soon,Żak\n".encode("windows-1250"), answer).jobs[0]
    assert (job.name, job.deadline, job.group) == ("Łucja", 9, "Żak")


@pytest.mark.parametrize(
    "content",
    [
        b"\xef\xbb\xbfJob,Deadline\nA,4\nB\xe9,5\nC,6\n",
        b'Job,Deadline\nA,4\n"B,5\nC,6\n',
        b"Job,Deadline\nA,4\nB\x00,5\nC,6\n",
    ],
)
def test_a_text_that_makes_no_table_is_corrected_line_by_line(app, imported, content):
    def answer(dialog):
        assert not ok_button(dialog).isEnabled()
        app.click(dialog.faults.next)
        assert dialog.preview.place.row == 3
        app.type("B,5\n")
        app.qtbot.waitUntil(lambda: dialog.instance is not None)

    assert imported(content, answer).jobs.names == ("A", "B", "C")


def test_a_copied_text_that_makes_no_table_reaches_the_dialog(app, person):
    before = app.instance
    seen = []
    QGuiApplication.clipboard().setText('Job\tDeadline\n"A\t4\nB\t5\n')
    person.in_dialogs.append(lambda dialog: seen.append(dialog.summary.remarks.toPlainText()))
    app.press("Ctrl+Shift+V")
    assert "quotation mark" in seen[0]
    assert app.instance == before


def test_a_new_import_takes_nothing_from_the_open_plan(app, imported):
    def evening(dialog):
        app.retype(dialog.time.editor.times.start, "16:00")
        app.retype(dialog.time.editor.times.end, "19:00")

    imported("Name,Teachers\nA,Art\n", evening)
    dialog = ImportDialog(app.window, "list", Source.of_text("Name,Deadline\nB,10:00\n"), None)
    assert (dialog.machines.text(), dialog.time.options().clock) == ("", Clock("09:00", 15))
    dialog.reject()


@pytest.mark.parametrize(
    ("text", "check"),
    [
        (
            "Sample,Due,Oven,Press,Drop\nS,9,3,,1\nT,9,,2,1\n",
            lambda plan: (
                [dict(job.lengths) for job in plan.jobs] == [{"Oven": 3, "Drop": 1}, {"Press": 2, "Drop": 1}]
            ),
        ),
        ("Pupil,1st choice,2nd choice\nA,PE,Art\n", lambda plan: list(plan.jobs[0].wishes) == ["PE", "Art"]),
        ("Pupil,Teachers\nA,Fenn\nB,Dr Fenn\n", lambda plan: plan.machine_names == ("Dr Fenn",)),
        (
            "Pupil,Teachers\nA,Ms Elm & Dr Oak\nB,Ms Elm;Dr Oak\n",
            lambda plan: [each.needs for each in plan.machines if each.needs] == [("Dr Oak", "Ms Elm")],
        ),
    ],
    ids=["lengths", "wishes", "one teacher", "joint meeting"],
)
def test_one_answer_settles_it_and_is_remembered(app, imported, text, check):
    def answer(dialog):
        app.retype(dialog.machines, " ")
        assert not ok_button(dialog).isEnabled()
        assert dialog.summary.headline.property("role") != "good"
        app.click(dialog.questions.other)
        assert not dialog.questions.isVisible()
        assert dialog.summary.headline.property("role") == "good"

    plan = imported(text, answer)
    assert check(plan)
    assert check(read_again(plan, Source.of_text(text)).reading.instance)


@pytest.mark.parametrize(("button", "count"), [("keep", 2), ("other", 3)])
def test_a_row_that_is_unlike_the_table_is_asked_about(app, imported, button, count):
    text = "Name,Teachers\nA,Art\nB,PE\n\nBring your own pens\n"

    def answer(dialog):
        assert "Bring your own pens" in dialog.questions.question.text()
        assert not ok_button(dialog).isEnabled()
        app.click(getattr(dialog.questions, button))

    plan = imported(text, answer)
    assert len(plan.jobs) == len(read_again(plan, Source.of_text(text)).reading.instance.jobs) == count


def test_side_tables_give_the_packages_and_the_stations(app, person, imported, tmp_path):
    tables = {
        "packages": "Package,Stations\nBasic,Desk\nFull,Desk;ECG",
        "stations": "Station,Length\nECG,30\nDesk,15",
    }

    def answer(dialog):
        for name, text in tables.items():
            (path := tmp_path / f"{name}.csv").write_text(text)
            person.paths.append(path)
            choose(app, dialog.tables, "file")
        assert dialog.tables.placeholderText() == "packages.csv, stations.csv"

    plan = imported("Patient,Package\nA,Basic\nB,Full\nC,basic \n", answer)
    assert visits(plan) == {"A": ["Desk"], "B": ["Desk", "ECG"], "C": ["Desk"]}
    assert plan.machines == (Machine("ECG", length="30 min"), Machine("Desk", length="15 min"))


def test_an_open_question_comes_before_the_machines_and_no_answer_is_recommended(app, person, tmp_path):
    (path := tmp_path / "lab.csv").write_text("Sample,Due,Drop,EMC\nA,2027-03-26,2,\nB,2027-03-29,3,4\n")

    def answer(dialog):
        assert dialog.summary.headline.text() == "Answer the 1 question above first."
        assert not dialog.summary.remarks.toPlainText()
        assert dialog.focusWidget() is dialog.questions.question
        for _ in range(2):
            app.qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Tab)
        app.qtbot.keyClick(dialog.focusWidget(), " ")
        app.click(ok_button(dialog))

    person.in_dialogs.append(answer)
    app.window.files.open_path(path)
    assert app.instance.machine_names == ("Drop", "EMC")


def test_a_registration_comes_first_and_the_dialog_says_so(imported):
    def look(dialog):
        assert dialog.summary.remarks.toPlainText().startswith('"Check-in" comes first')

    plan = imported("Name,Stations\nAnn,Bloods;Check-in\nBo,Check-in;Vision\n", look)
    assert {each.name: each.position for each in plan.machines if each.position} == {"Check-in": "first"}


@pytest.mark.parametrize(
    ("heading", "note", "remark"),
    [
        ("Notes", "school run so after 10", "gives a day or a time"),
        ("Notes", "must leave at 2pm for a meeting", "gives a day or a time"),
        ("Shift", "Late", "gives a day or a time"),
        ("AM/PM", "PM", "gives a day or a time"),
        ("Notes", "on leave", "says that it is off"),
    ],
)
def test_a_note_that_the_plan_would_go_against_is_remarked_on(heading, note, remark):
    source = Source.of_text(f"Name,Bloods,Doctor,{heading}\nAnn,x,x,{note}\nBo,x,,\nCy,,x,\n")
    reading = source.job_list.read(None, TimeOptions(Clock("08:00", 5)), None, {})
    assert any(remark in each and "Ann" in each for each in reading.notes)


@pytest.mark.parametrize(
    ("heading", "note"), [("Notes", "WITHDRAWN"), ("Notes", "school run so after 10"), ("Shift", "Late")]
)
def test_such_a_note_must_be_confirmed_before_the_import(app, imported, heading, note):
    def answer(dialog):
        assert note in dialog.questions.question.text()
        assert not ok_button(dialog).isEnabled()
        app.click(dialog.questions.keep)

    assert len(imported(f"Name,Bloods,Doctor,{heading}\nAnn,x,x,{note}\nBo,x,,\nCy,,x,\n", answer).jobs) == 3


def test_a_registration_yields_to_the_times_that_the_list_has_booked(imported):
    def answer(dialog):
        for column in (1, 2):
            dialog.preview.roles.chosen.emit(column, "booked")

    plan = imported("Name,Bloods,Registration\nAnn,09:00,09:30\nBo,09:30,09:00\n", answer)
    assert {each.name: each.position for each in plan.machines} == {"Bloods": None, "Registration": None}


@pytest.mark.parametrize(("is_used", "length"), [(True, "30 min"), (False, 1)])
def test_a_sheet_of_stations_is_asked_about(app, person, tmp_path, is_used, length):
    book = openpyxl.Workbook()
    for row in (["Patient", "Stations", "Arrives"], ["A", "ECG", "09:00"], ["B", "ECG; Desk", "09:30"]):
        book.active.append(row)
    stations = book.create_sheet("Rooms")
    for row in (["Station", "Length"], ["ECG", 30], ["Desk", 15]):
        stations.append(row)
    book.save(path := tmp_path / "list.xlsx")

    def answer(dialog):
        assert '"Rooms" seems to describe' in dialog.questions.question.text()
        if is_used:
            choose(app, dialog.tables, 0)
        else:
            app.click(dialog.questions.keep)
        app.click(ok_button(dialog))

    person.paths.append(path)
    person.in_dialogs.append(answer)
    app.press("Ctrl+O")
    assert app.instance.machines[0].length == length
