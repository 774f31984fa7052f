"""The window's commands, as a table: each row says what it does, its keys, and when it is enabled.

A planner's menus list little: not what the side panel, the tabs, the way in or Hand out already offer.
"""

from functools import partial

from PySide6.QtGui import QKeySequence

from opij1di_gui.app.kit import appearance, dialogs
from opij1di_gui.app.languages import own_name
from opij1di_gui.planner.ui.jobs.job_model import DEADLINE, EARLIEST, NAME, STATUS, WEIGHT, WHEN
from opij1di_gui.shell import language_change, when
from opij1di_gui.shell.commands import SEPARATOR, Command, Menu, only
from opij1di_gui.shell.help import open_the_manual
from opij1di_gui.shell.tabbed_window import TabbedWindow
from opij1di_solver.model.aims import LAYOUTS, REPAIRS
from opij1di_solver.text import catalogues
from opij1di_solver.text.language import tr

_Key = QKeySequence.StandardKey
_ZOOM_STEP = 1.5


def menus(window: TabbedWindow) -> list[Menu]:
    return [each(window) for each in (_file, _edit, _plan, _view, _examples, _learn, _help)]


def _undo_caption(window: TabbedWindow) -> str:
    undo = window.session.undo
    return tr("&Undo: {edit}", edit=undo.undoText()) if undo.canUndo() else tr("&Undo")


def _redo_caption(window: TabbedWindow) -> str:
    undo = window.session.undo
    return tr("&Redo: {edit}", edit=undo.redoText()) if undo.canRedo() else tr("&Redo")


# The formatter would give each argument a line, and the tables could no longer be read down.
# fmt: off
def _file(window: TabbedWindow) -> Menu:
    files = window.files
    return Menu(tr("&File"), [
        Command("new", tr("&New…"), files.new, _Key.New, icon=True),
        Command("new-from", tr("New &from this plan…"), lambda: window.updates.start_the_next_event(),
                enabled=when.editing),
        Command("open", tr("&Open or import…"), files.open, _Key.Open, icon=True),
        Menu(tr("Open &recent"), [], name="recent"),
        Command("import-clipboard", tr("&Import from the clipboard…"), files.import_clipboard,
                "Ctrl+Shift+V", listed=when.in_the_textbook),
        Command("update", tr("&Update from the plan's list…"), lambda: window.updates.update(),
                "Ctrl+U", when.editing),
        Command("update-other", tr("Add or update from another &list…"),
                lambda: window.updates.update_from_another(), enabled=when.plan_has_a_list,
                listed=when.plan_has_a_list),
        SEPARATOR,
        Command("save", tr("&Save"), files.save, _Key.Save, icon=True),
        Command("save-as", tr("Save &as…"), files.save_as, "Ctrl+Shift+S"),
        *only(when.in_the_textbook, *_homework(window)),
        SEPARATOR,
        Command("print", tr("&Print…"), partial(window.hand_out, "print"), _Key.Print,
                when.no_exercise_is_open, icon=True),
        Command("export", tr("&Export…"), window.export, enabled=when.no_exercise_is_open,
                listed=when.in_the_textbook),
        SEPARATOR,
        Command("quit", tr("&Quit"), window.close, "Ctrl+Q"),
    ])


def _edit(window: TabbedWindow) -> Menu:
    undo = window.session.undo
    panel = window.panel
    columns = {
        NAME: tr("&Name"),
        WHEN: tr("&Times"),
        DEADLINE: tr("&Deadline"),
        WEIGHT: tr("&Weight"),
        EARLIEST: tr("&Earliest"),
        STATUS: tr("&Status"),
    }
    faces = {EARLIEST: when.in_the_textbook, WHEN: lambda _: window.has_the_planners_face}
    return Menu(tr("&Edit"), [
        Command("undo", tr("&Undo"), undo.undo, _Key.Undo, when.can_undo, icon=True, caption=_undo_caption),
        Command("redo", tr("&Redo"), undo.redo, _Key.Redo, when.can_redo, icon=True, caption=_redo_caption),
        SEPARATOR,
        Command("cut", tr("Cu&t"), panel.cut, _Key.Cut, when.jobs_are_selected),
        Command("copy", tr("&Copy"), panel.copy, _Key.Copy, when.jobs_are_selected),
        Command("copy-picture", tr("Copy as p&icture"),
                lambda: window.exports.copy_picture(window.frame),
                "Ctrl+Shift+C", when.no_exercise_is_open),
        Command("paste", tr("&Paste"), panel.paste, _Key.Paste, when.editing),
        Command("select-all", tr("Select a&ll"), panel.select_all, _Key.SelectAll, when.editing,
                listed=when.in_the_textbook),
        Command("find", tr("&Find…"), window.plan_page.begin_finding, "Ctrl+F", when.editing),
        SEPARATOR,
        Command("add", tr("&Add job"), panel.add, "Ctrl+J", when.editing, icon=True,
                listed=when.in_the_textbook),
        Command("add-many", tr("Add man&y jobs…"), panel.add_many, "Ctrl+Shift+J", when.editing),
        Command("walk-in", tr("Add a wal&k-in…"), panel.add_walk_in, "Ctrl+K", when.there_are_jobs),
        *only(
            when.never,  # The table's own menu has them.
            Command("duplicate", tr("&Duplicate"), panel.duplicate, "Ctrl+D", when.jobs_are_selected,
                    icon=True),
            Command("rename", tr("Re&name"), panel.rename, enabled=when.jobs_are_selected),
            Command("visits", tr("&Visits…"), panel.edit_visits, enabled=when.jobs_are_selected),
            Command("dates", tr("Dat&es…"), panel.edit_dates, enabled=when.jobs_have_dates_to_choose),
            Command("lengths", tr("Len&gths…"), panel.edit_lengths, "Ctrl+L", when.there_are_jobs),
            Command("absent", tr("A&bsent"), panel.toggle_absent,
                    enabled=when.jobs_are_selected, ticked=when.selected_jobs_are_absent),
            Command("remove", tr("Re&move"), panel.remove, "Del", when.jobs_are_selected, icon=True),
            Menu(tr("&Sort by"), name="sort", enabled=when.editing, items=[
                Command(f"sort-{column}", text, partial(panel.table.sort_by, column),
                        listed=faces.get(column))
                for column, text in columns.items()
            ]),
        ),
    ])


def _plan(window: TabbedWindow) -> Menu:
    panel = window.panel
    exports = window.exports
    return Menu(tr("&Plan"), [
        Command("machines", tr("&Machines"), panel.edit_machines, "Ctrl+M", when.editing,
                listed=when.in_the_textbook),
        Command("clock", tr("&Times and dates…"), panel.edit_clock, "Ctrl+T", when.editing),
        Command("resources", tr("Shared &resources"), panel.edit_resources, enabled=when.editing_no_circuit),
        Command("walks", tr("Wal&king and waiting…"), panel.edit_walks, enabled=when.editing_no_circuit),
        Command("words", tr("&Your own words…"), panel.edit_words, enabled=when.editing),
        Command("circuit", tr("&Circuit"), panel.toggle_circuit,
                enabled=when.editing, ticked=when.is_a_circuit),
        Command("day", tr("Real-&day columns"), panel.toggle_day_columns,
                enabled=when.editing, icon=True, ticked=lambda _: panel.table.all_columns, listed=when.never),
        SEPARATOR,
        Menu(tr("&Layout"), name="layout", enabled=when.editing, items=[
            Command(layout.name, layout.title(), partial(window.plan.choose_layout, layout.name),
                    group="layout", ticked=when.layout_is(layout))
            for layout in LAYOUTS.values()
        ]),
        Menu(tr("When &not all fit"), name="repair", enabled=when.editing, listed=when.in_the_textbook,
             items=[
            Command(repair.name, repair.title(), partial(window.plan.choose_repair, repair.name),
                    group="repair", ticked=when.repair_is(repair))
            for repair in REPAIRS.values()
        ]),
        Command("afresh", tr("Plan &afresh"), window.plan.plan_afresh, "Ctrl+R", when.plan_could_differ),
        SEPARATOR,
        Command("why", tr("&Show why not"), window.plan_page.show_why, enabled=when.demand_shows_why,
                listed=when.in_the_textbook),
        Command("fixes", tr("Ways to &fix"), window.verdict.fixes.toggle, "Ctrl+I", when.not_all_fit,
                listed=when.in_the_textbook),
        SEPARATOR,
        Command("issue", tr("Mark as &issued"), exports.issue, enabled=when.editing,
                listed=when.in_the_textbook),
        Command("changes", tr("C&hanges since then…"), window.plan_page.show_changes,
                enabled=when.plan_was_issued, listed=when.in_the_textbook),
        Command("now", tr("It is no&w…"), panel.edit_now, enabled=when.editing),
    ])


def _view(window: TabbedWindow) -> Menu:
    def choose_theme(theme: str) -> None:
        window.preferences.set("theme", theme)
        appearance.apply(theme)

    themes = {"system": tr("As the &system"), "light": tr("&Light"), "dark": tr("&Dark")}
    return Menu(tr("&View"), [
        *only(
            when.in_the_textbook,
            Command("tab-plan", tr("&Plan"), partial(window.show_tab, "plan"), "Ctrl+1",
                    when.no_exercise_is_open),
            Command("tab-handout", tr("&Hand out"), partial(window.show_tab, "handout"), "Ctrl+E",
                    when.no_exercise_is_open),
            *_teaching(window),
        ),
        SEPARATOR,
        Command("rows", tr("By machine or by &job"), window.plan.transpose, "Ctrl+B",
                listed=when.in_the_textbook),
        Command("zoom-in", tr("Zoom &in"), lambda: window.chart.zoom(_ZOOM_STEP),
                "Ctrl++; Ctrl+=", icon=True),
        Command("zoom-out", tr("Zoom &out"), lambda: window.chart.zoom(1 / _ZOOM_STEP),
                _Key.ZoomOut, icon=True),
        Command("fit", tr("&Fit"), lambda: window.chart.fit(), "Ctrl+0", icon=True),
        SEPARATOR,
        Menu(tr("&Theme"), [
            Command(name, text, partial(choose_theme, name), group="theme")
            for name, text in themes.items()
        ]),
        _languages(window),
        Command("motion", tr("&Motion"), window.toggle_motion, ticked=lambda _: window.motion),
    ])


def _learn(window: TabbedWindow) -> Menu:
    """Return the menu in which all teaching waits while a real plan is open."""
    examples = _examples(window)._replace(listed=None)
    items = [*_teaching(window), SEPARATOR, *_homework(window), SEPARATOR, examples]
    return Menu(tr("&Learn"), items, listed=when.planning)


def _teaching(window: TabbedWindow) -> list[Command]:
    return [
        Command("tab-algorithm", tr("&Algorithm"), partial(window.show_tab, "algorithm"), "Ctrl+2",
                when.no_exercise_is_open),
        Command("tab-practice", tr("P&ractice"), partial(window.show_tab, "practice"), "Ctrl+3"),
        Command("tab-lesson", tr("&Lesson"), partial(window.show_tab, "lesson"), "Ctrl+4"),
        Command("present", tr("Pre&sent"), window.toggle_presentation, "F5", icon=True,
                ticked=lambda _: window.presenting),
    ]


def _homework(window: TabbedWindow) -> list[Command | Menu]:
    return [
        Command("save-exercise", tr("Save as exer&cise…"), window.save_exercise,
                enabled=when.no_exercise_is_open),
        Menu(tr("&Homework"), name="homework-menu", items=[
            Command("homework", tr("&Set homework…"), window.homework.set_homework),
            Command("mark", tr("&Mark homework…"), window.homework.mark),
            Command("mark-zip", tr("Mark a &zip from Moodle…"), partial(window.homework.mark, True)),
        ]),
    ]


def _languages(window: TabbedWindow) -> Menu:
    names: dict[str | None, str] = {None: tr("As the &system")}
    names |= {code: own_name(code) for code in catalogues.available(catalogues.CATALOGUES)}
    return Menu(tr("Lan&guage"), [
        Command(f"language-{code or 'system'}", name, partial(language_change.choose_language, window, code),
                group="language", ticked=when.language_is(code))
        for code, name in names.items()
    ])


def _examples(window: TabbedWindow) -> Menu:
    examples = {
        "left-shift": tr("Seven jobs that just &fit"),
        "overload": tr("&Too much is due at once"),
        "impossible": tr("A job that is &impossible alone"),
        "sixty-jobs": tr("&Sixty jobs on six machines"),
        "late-jobs": tr("So&me must be late"),
        "two-machines": tr("T&wo machines, any lengths"),
        "open-shop": tr("A classic &open shop"),
        "check-up": tr("A &check-up morning"),
        "interview-day": tr("Inter&view day"),
        "exam-stations": tr("&Exam stations"),
        "exam-circuits": tr("An e&xam on two circuits"),
        "parents-evening": tr("A &parents' evening"),
        "two-evenings": tr("A parents' evening on two &dates"),
        "test-lab": tr("A test &lab with due dates"),
    }
    return Menu(tr("E&xamples"), name="examples", listed=when.in_the_textbook, items=[
        Command(f"example-{name}", text, partial(window.files.open_example, name))
        for name, text in examples.items()
    ])


def _help(window: TabbedWindow) -> Menu:
    return Menu(tr("&Help"), [
        Command("help", tr("&Manual"), partial(open_the_manual, window), "F1"),
        Command("help-lesson", tr("Guided &lesson"), partial(window.show_tab, "lesson"),
                listed=when.in_the_textbook),
        Command("about", tr("&About Opij1di"), lambda: dialogs.about(window)),
    ])
# fmt: on
