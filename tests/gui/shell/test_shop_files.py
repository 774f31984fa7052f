import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QSpinBox

from opij1di_solver import load


def block(times):
    return f"jobs, machines\n1 2\nTimes\n{times}\nMachines\n1 2\n"


@pytest.fixture
def opened(app, person, tmp_path):
    def opened(text):
        (path := tmp_path / "shop.txt").write_text(text)
        person.paths.append(path)
        app.press("Ctrl+O")
        app.settle()
        return path

    return opened


def test_a_matrix_opens_with_no_question_and_is_saved_elsewhere(app, person, opened, tmp_path):
    path = opened("2 3\n4 1 6\n7 0 2\n")
    assert app.settle().result.measures.makespan == 11
    assert not app.window.notice.isVisible()
    person.paths.append(tmp_path / "shop.json")
    app.press("Ctrl+S")
    assert load(tmp_path / "shop.json").jobs == load(path).jobs


def test_another_instance_of_the_file_can_be_picked(app, person, opened):
    opened(block("2 3") + block("4 5") + block("6 7"))
    notice = app.window.notice
    assert notice.text.text() == "This is instance 1 of the 3 in the file"

    def pick_the_third(dialog):
        app.retype(dialog.findChild(QSpinBox), "3")
        dialog.accept()

    person.in_dialogs.append(pick_the_third)
    app.click(notice.offer)
    assert app.settle().result.measures.makespan == 13
    assert notice.isVisible()
    assert notice.text.text() == "This is instance 3 of the 3 in the file"


def test_a_table_that_looks_like_a_matrix_can_be_read_as_a_list(app, person, opened):
    opened("2\t2\n5\t6\n3\t8\n")
    assert app.instance.compiled.work.tolist() == [[5, 6], [3, 8]]
    person.in_dialogs.append(lambda dialog: (app.retype(dialog.machines, "2"), dialog.accept()))
    app.click(app.window.notice.offer)
    assert app.jobs == [("2", 2), ("5", 6), ("3", 8)]


def test_a_fault_is_told_by_its_line_and_the_plan_stays(app, person, opened):
    before = app.instance
    opened("2 3\n4 1 6\n7 0\n")
    assert "Line 3" in person.told.pop()
    assert app.instance == before


def test_a_copied_matrix_is_imported_with_its_notes(app):
    QGuiApplication.clipboard().setText("2\t3\t\n0\t0\t0\n7\t1\t2\n")
    app.window.files.import_clipboard()
    assert app.instance.compiled.work.tolist() == [[7, 1, 2]]
    assert "left out: J1" in app.window.notice.text.text()
