"""Find, on Ctrl+F."""

from PySide6.QtWidgets import QApplication

from opij1di_gui.planner.document.finding import Finder
from opij1di_solver import Instance, Job, Machine

EVENING = Instance(
    ["Art", Machine("Mr Sample", info={"Room": "Lab 2"}), "Music"],
    [
        Job("Samuel Müller", visits=["Art"]),
        Job("Kim", visits=["Mr Sample", "Art"], info={"Parent": "Sam Two"}),
        Job("Sam", visits=["Music"]),
        Job("Пётр", visits=["Mr Sample"]),
    ],
)


def names(text):
    return [match.name for match in Finder(EVENING).matches(text)]


def test_the_very_name_comes_first_and_a_note_last():
    assert names("sam") == ["Sam", "Mr Sample", "Samuel Müller", "Kim"]


def test_case_accents_and_the_order_of_words_do_not_matter():
    assert [names(text) for text in ("MULLER sam", "петр", "lab 2", " ")] == [
        ["Samuel Müller"],
        ["Пётр"],
        ["Mr Sample"],
        [],
    ]


def test_typing_selects_the_person_and_enter_goes_on_to_the_machine(app):
    app.open(EVENING)
    bar, selection = app.window.plan_page.find_bar, app.window.session.selection
    app.press("Ctrl+F")
    app.type("sam")
    assert (bar.status.text(), selection.rows.tolist()) == ("1 of 4: Sam", [2])
    app.press("Return")
    assert (bar.status.text(), selection.rows.tolist()) == ("2 of 4: the machine Mr Sample", [1, 3])
    assert app.window.plan.chart.overlay.cursor.row == 1
    app.press("Shift+Return", "Shift+Return")
    assert bar.status.text() == "4 of 4: Kim"
    app.type("x")
    assert bar.status.text() == "Nothing has that name."
    app.press("Ctrl+A", "Del", "Escape")
    assert (bar.isVisible(), QApplication.focusWidget()) == (False, app.window.panel.table)
    assert app.instance.jobs == EVENING.jobs
