"""The line of deadlines, and presenting with a clicker or the keyboard alone."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QAbstractButton, QApplication

from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.examples import example
from opij1di_gui.planner.document.typed_line import DEADLINES, LENGTHS, pasted_deadlines
from opij1di_solver import InputError
from opij1di_solver.text import language
from support.instances import instance, pairs


def typed(form, text, given=None):
    return form.typed(Document.of(given or instance(3, [9, 9])), text).instance


@pytest.mark.parametrize("text", ["3 4 4 5", " 3, 4,4;5 ", "d = (3, 4, 4, 5)", "[3\t4\n4\xa05]"])
def test_a_line_of_deadlines_is_read_however_it_is_written(text):
    assert pairs(typed(DEADLINES, text)) == [("A", 3), ("B", 4), ("C", 4), ("D", 5)]


@pytest.mark.parametrize(("form", "text"), [(DEADLINES, "3 – 5"), (LENGTHS, "2+3 0+4 1+1")])
def test_a_line_is_shown_as_it_was_typed(form, text):
    assert form.shown(typed(form, text)) == text


def test_each_form_takes_away_what_the_other_gave():
    lengths = typed(LENGTHS, "2 + 3, 0+4")
    assert (pairs(lengths), lengths.compiled.work.tolist()) == ([("A", None), ("B", None)], [[2, 3], [0, 4]])
    assert not typed(DEADLINES, "2 2", lengths).features


@pytest.mark.parametrize(
    ("form", "text", "reason"),
    [
        (DEADLINES, "3 x", "Entry 2, “x”"),
        (DEADLINES, "3 -4", "Entry 2, “-4”"),
        (DEADLINES, "4.5", "Entry 1"),
        (DEADLINES, "9" * 5000, "Entry 1"),
        (DEADLINES, "", "from 1 to 200"),
        (DEADLINES, "3 " * 201, "from 1 to 200"),
        (LENGTHS, "2+3 4", "Entry 2, “4”, is not two lengths"),
        (LENGTHS, "0+0", "Entry 1"),
    ],
    ids=range(8),
)
def test_a_bad_line_is_refused_with_its_entry(form, text, reason):
    with pytest.raises(InputError, match=reason):
        typed(form, text)


@pytest.mark.parametrize("text", ["3", "1 000", "3,4", "3\t4", "3 4\n5 6", "Room 4", "09 30"])
def test_other_pasted_texts_are_no_line_of_deadlines(text):
    assert pasted_deadlines(text) == []


def test_a_lecturer_pastes_a_line_and_the_verdict_is_hidden_again(app):
    window = app.window
    before = app.jobs
    app.press("F5")
    app.click(window.verdict.reveal)
    QApplication.clipboard().setText("4 4 4 4 5")
    app.press("Alt+D", "Ctrl+V", "Return")
    assert [deadline for _, deadline in app.jobs] == [4, 4, 4, 4, 5]
    assert app.headline == "Can every deadline be met?"
    app.story()
    app.press("Right")
    assert window.algorithm.player.playback.step == 1
    app.press("Ctrl+Z")
    assert (app.jobs, window.algorithm.field.text.text()) == (before, "5 6 6 7 7 7 8")


def test_a_refused_line_changes_nothing_and_escape_gives_it_up(app):
    window = app.window
    before = app.jobs
    app.press("F5", "Alt+D")
    app.type("3 four\n")
    assert "Entry 2" in window.algorithm.refusal.text()
    assert (app.jobs, window.algorithm.field.text.text()) == (before, "3 four")
    app.press("Esc")
    assert (window.presenting, window.algorithm.refusal.isVisible()) == (True, False)


def test_the_plan_of_typed_lengths_ends_when_the_algorithm_does(app):
    app.press("F5")
    app.click(app.window.algorithm.modes.buttons["two-machines"])
    app.press("Alt+L")
    app.type("22+77 13+37 20+68 62+65 88+53 31+17\n")
    assert app.settle().result.measures.makespan == 77 + 37 + 68 + 65 + 53 + 17
    assert "by slot 317" in app.story().frame(app.story().last).caption


def test_a_planners_list_has_no_such_field(app):
    app.window.files.open_example("check-up")
    app.press("Ctrl+2")
    assert not app.window.algorithm.field.isVisible()


def test_a_clicker_goes_one_step_wherever_the_focus_is(app):
    window = app.window
    view = window.algorithm
    app.press("F5")
    app.story()
    holders = (
        view.player,
        window.verdict.reveal,
        window.tabs,
        window.algorithm.field.machines,
        view.player.speed,
    )
    for step, holder in enumerate(holders * 2, 1):
        holder.setFocus()
        app.press("PgDown")
        assert view.player.playback.step == step
    app.press("PgUp")
    assert (view.player.playback.step, len(app.instance.machines)) == (9, 4)

    app.click(view.modes.buttons["demand"])
    slot = view.demand.slot.value()
    app.press("PgDown", "PgDown", "PgUp")
    assert view.demand.slot.value() == slot + 1


def test_practice_that_is_first_opened_while_presenting_has_the_large_font(app):
    app.press("F5", "Ctrl+3")
    window = app.window
    large = window.algorithm.fontMetrics().height()
    assert window.practice.fontMetrics().height() == large > window.fontMetrics().height()


def test_a_clicker_works_in_a_lesson_that_is_first_opened_while_presenting(app):
    app.press("F5", "Ctrl+4")
    view = app.window.lesson.algorithm
    app.story(view)
    view.player.playback.seek(0)
    app.window.lesson.text.setFocus()
    while app.window.lesson.text.turn_page(+1):
        pass
    app.press("PgDown")
    assert view.player.playback.step == 1


@pytest.mark.parametrize("mode", ["shift", "demand", "two-machines"])
def test_tab_reaches_everything_that_is_presented(app, mode):
    window = app.window
    view = window.algorithm
    app.press("F5")
    app.story()
    view.modes.choose(mode)
    reached = set()
    for _ in range(60):
        app.press("Tab")
        reached.add(QApplication.focusWidget())
    buttons = {each for each in window.plan_page.findChildren(QAbstractButton) if each.isVisible()}
    modes = set(view.modes.buttons.values())
    assert {*buttons, window.tabs, window.algorithm.field.text} - modes <= reached
    assert modes & reached  # The arrow keys go on from there.

    view.modes.buttons[mode].setFocus()
    app.press("Right" if mode == "shift" else "Left")
    assert view.modes.current != mode


@pytest.mark.parametrize(("form", "text"), [(DEADLINES, "3 4"), (LENGTHS, "2+3")])
@pytest.mark.parametrize("code", ["en", "ru"])
def test_a_line_takes_an_examples_title_away_but_not_the_users_own(form, text, code):
    language.use([code])
    given = example("left-shift")
    assert typed(form, text, given).title is None
    assert typed(form, text, replace(given, title="Week 5")).title == "Week 5"


@pytest.mark.parametrize("line", ["", "3 4 4 5"])
def test_enter_in_the_number_of_machines_gives_the_keys_back_to_the_animation(app, line):
    app.press("F5", "Alt+D", *(key.replace(" ", "Space") for key in line))
    app.press("Shift+Tab", "3", "Return")
    assert (len(app.instance.machines), len(app.jobs)) == (3, 4 if line else 7)
    app.story()
    app.press("Right")
    assert app.window.algorithm.player.playback.step == 1


def test_presenting_gives_the_grid_far_more_room(app):
    app.press("Ctrl+2")
    app.story()
    chart = app.window.algorithm.player.chart
    before = chart.shape.grid
    app.press("F5")
    if app.window.screen().size().width() < 1280:  # Off screen, the whole screen is smaller than the window.
        app.window.setGeometry(0, 0, 1280, 720)
    app.qtbot.waitUntil(lambda: chart.shape.grid.width() > 2 * before.width())
    assert chart.shape.grid.height() > 0.85 * before.height()


def test_beside_the_table_the_line_repeats_nothing_until_it_is_typed_in(app):
    app.press("Ctrl+2")
    field = app.window.algorithm.field
    assert (field.text.text(), field.machines.isVisible()) == ("", False)
    app.press("Alt+D")
    assert field.text.selectedText() == "5 6 6 7 7 7 8"
    app.type("4 5\n")
    assert (app.jobs, field.text.text()) == ([("A", 4), ("B", 5)], "")
    app.click(field.text)
    app.type("6 7\n")
    assert app.jobs == [("A", 6), ("B", 7)]
