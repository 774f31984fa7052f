"""One walk through a planner's window: every text is in the plan's words, and every control is accessible."""

import re
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QAbstractButton, QLabel, QLineEdit, QMenu, QPushButton, QTabBar, QWidget

from opij1di_gui.app.languages import speak
from opij1di_gui.app.workers import remote
from opij1di_gui.app.workers.background import Background
from opij1di_gui.cli import main
from opij1di_gui.exporting.ui.handout.table_preview import TablePreview
from opij1di_solver import Calendar, Clock, Instance, Job, save
from opij1di_solver.model.records.words import Word, Words
from opij1di_solver.text import phrases
from support.accessibility import faults_of
from support.textbook_words import with_textbook_words
from support.window_walk import open_each_dialog, painted_texts, plain, texts_of

CLOCK = Clock("09:00", 10, end="10:00")
PUPILS = Words(job=Word("Pupil", "Pupils"), machine=Word("Teacher", "Teachers"))
FOR_TEACHING = ("homework", "mark", "save-exercise")
TO_IMPORT = "Name\tDue\tVisits\tRoom\nAda\t09:30\tArt\t1\nBo\tsoon\tArt\t2\n"


def morning(count, **given):
    """Six fit."""
    return Instance(["Art", "Maths"], [Job(f"P{row}") for row in range(count)], clock=CLOCK, **given)


def evenings(count):
    """Six fit."""
    clock = Clock("17:00", 10, end="17:30", days=["2027-03-02", "2027-03-04"])
    return replace(morning(count, words=PUPILS), clock=clock)


def lab(count):
    """Five fit."""
    jobs = [Job(f"S{row}", "2027-03-05") for row in range(count)]
    return Instance(["Oven", "Shaker"], jobs, calendar=Calendar("2027-03-01"))


def too_soon():
    return Instance(["Art", "Maths"], [Job("Ada", "09:10"), Job("Bo")], clock=CLOCK)


PLANS = {
    "clock": lambda: [morning(0), too_soon(), morning(7), morning(5)],
    "dates": lambda: [evenings(7), evenings(3)],
    "calendar": lambda: [lab(7), lab(2)],
}


def is_within_reach(part):
    """Could it be read with no change to the plan? A menu opens, but a hidden page does not."""
    return (isinstance(part, QMenu) or part.isVisible()) and not shows_a_file(part)


def shows_a_file(part):
    """A workbook's sheets and columns keep their names, which other programs go by."""
    return part is not None and (isinstance(part, TablePreview) or shows_a_file(part.parent()))


def wait_for_all_work(app):
    app.qtbot.waitUntil(lambda: not any(each.busy for each in app.window.findChildren(Background)))


def doubled_mnemonics(window):
    for menu in window.findChildren(QMenu):
        keys = [QKeySequence.mnemonic(action.text()).toString() for action in menu.actions()]
        yield from (f"{key} twice in {menu.title()}" for key in keys if key and keys.count(key) > 1)


def each_view(app):
    """Show each tab of the plan's page in turn, and each step of handing out."""
    yield
    for bar in app.window.plan_page.findChildren(QTabBar):
        for tab in reversed(range(bar.count())) if bar.isVisible() else ():
            bar.setCurrentIndex(tab)
            yield
    app.window.show_tab("handout")
    for step in range(app.window.handout.list.count()):
        app.window.handout.list.setCurrentRow(step)
        wait_for_all_work(app)
        yield
    app.window.show_tab("plan")


@pytest.mark.parametrize("code", ["en", "ru"])
@pytest.mark.parametrize("time", PLANS)
def test_a_planner_reads_no_textbook_word_and_can_use_every_control(
    launch, monkeypatch, solved_here, time, code
):
    def look_at(top):
        seen.update(texts_of(top, is_within_reach))
        faults.update(faults_of(top))

    speak(code)
    app = launch()
    app.window.files.open_example("check-up")  # The window keeps its title.
    seen, faults = painted_texts(monkeypatch), set()
    for instance in PLANS[time]():
        app.open(instance)
        if app.session.outcome.needs_a_fix:
            app.window.commands["fixes"].trigger()
            wait_for_all_work(app)
        look_at(app.window)
    app.session.selection.select([0])
    for _ in each_view(app):
        look_at(app.window)
    open_each_dialog(app, monkeypatch, look_at, seen.update, TO_IMPORT, but=FOR_TEACHING)
    assert len(seen) > 300
    found = [*with_textbook_words(map(plain, seen)), *sorted(faults), *doubled_mnemonics(app.window)]
    assert not found, "\n".join(found)


def test_the_textbook_keeps_its_words_and_its_controls_are_accessible(app, monkeypatch):
    faults = set()
    app.window.show_tab("algorithm")
    app.window.show_tab("plan")
    app.open(morning(3, words=PUPILS))
    for tab in ("algorithm", "practice", "lesson"):
        app.window.show_tab(tab)
        wait_for_all_work(app)
        faults.update(faults_of(app.window))
        texts = list(texts_of(getattr(app.window, tab)))
        assert with_textbook_words(texts)
        assert [text for text in texts if re.search("pupil|teacher|time step|due time", text)] == []
    app.window.files.open_example("overload")
    app.window.show_tab("plan")
    app.settle()
    assert with_textbook_words(texts_of(app.window, is_within_reach))
    assert not any("upil" in text for text in texts_of(app.window, is_within_reach))
    faults.update(faults_of(app.window))
    open_each_dialog(app, monkeypatch, lambda dialog: faults.update(faults_of(dialog)), list, TO_IMPORT)
    assert not faults, "\n".join(sorted(faults))


def test_a_control_with_no_name_or_out_of_reach_is_found(qtbot):
    top = QWidget()
    QLineEdit(top)
    QPushButton("Go", top, focusPolicy=Qt.FocusPolicy.NoFocus)
    top.show()
    assert [fault.partition(":")[0] for fault in faults_of(top)] == ["no name", "out of the keyboard's reach"]


def test_menus_and_verdict_follow_the_words_and_undo(app):
    def shown():
        app.settle()
        return app.window.commands["add"].text(), app.window.verdict.reason.text().split(" from")[0]

    def call_them(one, many):
        document = app.session.document
        instance = replace(document.instance, words=Words(job=Word(one, many)))
        app.session.edit("", replace(document, instance=instance))

    app.open(morning(7))
    before = shown()
    assert before[0] == "&Add person"
    call_them("R&D task", "R&D tasks")
    assert shown() == ("&Add R&&D task", before[1].replace("people", "R&D tasks"))
    app.window.show_tab("algorithm")
    call_them("Pupil", "Pupils")
    app.window.show_tab("plan")
    assert shown() == ("&Add pupil", before[1].replace("people", "pupils"))
    app.press("Ctrl+Z", "Ctrl+Z")
    assert shown() == before


def test_the_child_process_speaks_the_plans_words(app):
    app.open(morning(2, words=PUPILS))
    assert remote.call(phrases.jobs, 2, stop=lambda: False) == "2 pupils"


@pytest.mark.parametrize("code", ["en", "ru"])
def test_no_handout_has_a_textbook_word(qapp, monkeypatch, tmp_path, code):
    monkeypatch.chdir(tmp_path)
    seen = painted_texts(monkeypatch)
    for instance in (morning(7), lab(7)):
        save("plan.json", instance)
        main(
            [
                "solve",
                "plan.json",
                "-o",
                "a.pdf",
                "-o",
                "a.png",
                "--pages",
                "overview,machines,jobs,report",
                "--language",
                code,
            ]
        )
    assert len(seen) > 50
    assert with_textbook_words(seen) == []


def test_an_ampersand_in_a_word_is_never_a_mnemonic(app, monkeypatch, solved_here):
    def look_at(top):
        parts = [*top.findChildren(QAbstractButton), *top.findChildren(QAction)]
        captions.update(part.text() for part in parts)
        captions.update(label.text() for label in top.findChildren(QLabel) if label.buddy())
        captions.update(bar.tabText(tab) for bar in top.findChildren(QTabBar) for tab in range(bar.count()))

    captions = set()
    words = Words(job=Word("R&D task", "R&D tasks"), machine=Word("R&D rig", "R&D rigs"))
    app.open(morning(0, words=words))
    look_at(app.window)
    app.open(morning(7, words=words))
    app.window.commands["fixes"].trigger()
    wait_for_all_work(app)
    for _ in each_view(app):
        look_at(app.window)
    open_each_dialog(app, monkeypatch, look_at, list, TO_IMPORT, but=FOR_TEACHING)
    with_the_word = [text for text in captions if re.search(r"R&*D\b", text)]
    assert len(with_the_word) > 5
    assert [text for text in with_the_word if "R&D" not in re.sub("&(.)", r"\1", text)] == []
