"""The textbook's face and the planner's: their tabs, menus and bars."""

from opij1di_gui.shell.tabbed_window import TABS
from opij1di_solver import Clock, Instance, Job

TIMED = Instance(["Desk"], [Job("Ann"), Job("Bo")], clock=Clock("09:00", 10))
TEACHING = (
    "tab-algorithm",
    "tab-practice",
    "tab-lesson",
    "present",
    "save-exercise",
    "homework",
    "example-overload",
)


def tabs(window):
    return [name for position, name in enumerate(TABS) if window.tabs.isTabVisible(position)]


def entries(menu):
    for action in menu.actions():
        if action.menu():
            yield from entries(action.menu())
        yield action


def test_teaching_waits_in_the_learn_menu_while_a_plan_has_times(app):
    window = app.window
    assert (tabs(window), window.side.isVisible()) == (["plan", "algorithm", "practice", "lesson"], False)
    assert "&Learn" not in [action.text() for action in window.menuBar().actions()]

    app.open(TIMED)
    assert (tabs(window), window.side.isVisible()) == (["plan", "handout"], True)
    assert not window.present.isVisible()
    menus = {action.text(): list(entries(action.menu())) for action in window.menuBar().actions()}
    for name in TEACHING:
        assert [text for text, own in menus.items() if window.commands[name] in own] == ["&Learn"]

    app.press("Ctrl+4")
    assert (window.tab, tabs(window)) == ("lesson", ["plan", "lesson", "handout"])
    app.press("Ctrl+1")
    assert tabs(window) == ["plan", "handout"]


def test_the_face_follows_an_edit_and_its_undoing(app):
    window = app.window
    before = (tabs(window), window.side.isVisible(), window.statusBar().isVisible())
    app.session.edit("", app.session.document.changed(clock=Clock("09:00", 10)))
    assert (tabs(window), window.statusBar().isVisible()) == (["plan", "handout"], False)
    window.files.reported.emit("Saved.")
    assert window.message.text() == "Saved."
    app.press("Ctrl+Z")
    app.settle()
    assert (tabs(window), window.side.isVisible(), window.statusBar().isVisible()) == before


def test_the_chart_gets_half_of_a_planners_page(app):
    app.open(TIMED)
    assert app.window.plan.width() >= app.window.plan_page.width() / 2


def test_a_command_that_no_menu_lists_keeps_its_keys(app):
    app.open(TIMED)
    assert app.window.commands["duplicate"] not in entries(app.window.menuBar())
    app.click_cell(0, 0)
    app.press("Ctrl+D")
    assert len(app.instance.jobs) == 3
