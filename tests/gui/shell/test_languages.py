import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QMenu

from opij1di_gui.app.languages import speak
from opij1di_gui.planner.document.sorting import sort_keys
from opij1di_solver.text import language


def switched(window, code):
    successors = []
    window.replaced_by.connect(successors.append)
    window.commands[f"language-{code}"].trigger()
    [successor] = successors
    return successor


def cancel_button():
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    return box.buttons()[0].text()


def test_the_menu_changes_the_language_at_once_and_keeps_unsaved_work(app, person, qtbot):
    app.press("Ctrl+J", "Esc")
    app.settle()
    russian = switched(app.window, "ru")
    qtbot.addWidget(russian)
    assert not app.window.isVisible()
    assert russian.session.document.instance.jobs == app.instance.jobs
    assert russian.isWindowModified()
    assert russian.preferences.language == "ru"
    assert russian.commands["language-ru"].isChecked()
    assert cancel_button() == "Отмена"

    english = switched(russian, "system")
    qtbot.addWidget(english)
    assert language.spoken() == "en"
    assert cancel_button() == "Cancel"
    person.answers = ["discard"]
    assert english.close()


def test_undo_and_redo_outlive_a_change_of_language(app, qtbot):
    counts = [len(app.jobs) + added for added in range(3)]
    app.press("Ctrl+J", "Esc", "Ctrl+J", "Esc", "Ctrl+Z")
    app.settle()
    russian = switched(app.window, "ru")
    qtbot.addWidget(russian)
    seen = []
    for command in ("redo", "undo", "undo"):
        russian.commands[command].trigger()
        seen.append(len(russian.session.document.instance.jobs))
    assert seen == counts[::-1]
    assert not russian.isWindowModified()


@pytest.mark.parametrize("code", ["en", "ru"])
def test_each_menu_has_mnemonics_of_its_own_language_and_none_twice(launch, code):
    speak(code)
    window = launch().window
    faults = []
    for menu in [window.menuBar(), *window.findChildren(QMenu)]:
        texts = [action.text() for action in menu.actions() if "&" in action.text()]
        letters = [text[text.index("&") + 1].lower() for text in texts]
        faults += [
            text
            for text, letter in zip(texts, letters, strict=True)
            if letters.count(letter) > 1 or letter.isascii() != (code == "en")
        ]
    assert faults == []


def test_shortcuts_work_on_a_keyboard_with_only_russian_letters(app):
    before = len(app.jobs)
    same_key_as_j = QKeyEvent(QKeyEvent.Type.KeyPress, ord("О"), Qt.KeyboardModifier.ControlModifier)
    QApplication.sendEvent(QApplication.focusWidget(), same_key_as_j)
    assert len(app.jobs) == before + 1


@pytest.mark.parametrize(
    ("code", "names"),
    [
        ("ru", ["Егор", "Ёлкин", "Ершов", "Иосиф", "Йемен", "класс 2", "Класс 10"]),
        ("en", ["Anna", "Åsa", "Ava", "Ben", "j2", "J10"]),
        ("en", ["Ann", "Ann-Zoe", "Anna", "O'Neil", "Oakes"]),
        ("en", ["A-2", "A-10", "A1"]),
    ],
)
def test_names_sort_as_the_language_sorts_them(code, names):
    speak(code)
    keys = sort_keys(names)
    assert keys == sorted(set(keys))
