"""The window's commands and menus, as data."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from opij1di_gui.planning.fixes import repair_names
from opij1di_gui.session.session import Session
from opij1di_gui.ui.jobs.job_model import DEADLINE, EARLIEST, NAME, STATUS, WEIGHT
from opij1di_gui.ui.kit import dialogs, look
from opij1di_gui.ui.plan.plan_view import layout_names
from opij1di_solver.model.instance import default_layout
from opij1di_solver.text.language import tr

if TYPE_CHECKING:
    from opij1di_gui.ui.shell.main_window import MainWindow

_Key = QKeySequence.StandardKey
_ON_SELECTION = ("cut", "copy", "duplicate", "rename", "visits", "remove")
_ON_JOBS = ("paste", "select-all", "add", "sort")
_ON_PLAN = ("machines", "clock", "rooms", "day", "now", "layout", "repair", "issue")


class Command(NamedTuple):
    """`name` finds its action afterwards, and is also its icon's. One in a `group` can be ticked."""

    name: str
    text: str
    run: Callable[[], object]
    keys: _Key | str = ""
    icon: bool = False
    group: str | None = None


class Menu(NamedTuple):
    text: str
    items: "list[Command | Menu | None]"
    name: str = ""


def menus(window: "MainWindow") -> list[Menu]:
    files, exports, panel, plan = window.files, window.exports, window.panel, window.plan
    examples = {
        "left-shift": tr("Seven jobs that just &fit"),
        "overload": tr("&Too much is due at once"),
        "impossible": tr("A job that is &impossible alone"),
        "sixty-jobs": tr("&Sixty jobs on six machines"),
        "check-up": tr("A &check-up morning"),
        "exam-stations": tr("&Exam stations"),
        "parents-evening": tr("A &parents' evening"),
    }
    themes = {"system": tr("As the &system"), "light": tr("&Light"), "dark": tr("&Dark")}
    tabs = {
        "plan": tr("&Plan"),
        "algorithm": tr("&Algorithm"),
        "practice": tr("P&ractice"),
        "lesson": tr("&Lesson"),
    }
    columns = {
        NAME: tr("&Name"),
        DEADLINE: tr("&Deadline"),
        WEIGHT: tr("&Weight"),
        EARLIEST: tr("&Earliest"),
        STATUS: tr("&Status"),
    }
    # fmt: off
    return [
        Menu(tr("&File"), [
            Command("new", tr("&New"), files.new, _Key.New, icon=True),
            Command("open", tr("&Open or import…"), files.open, _Key.Open, icon=True),
            Menu(tr("Open &recent"), [], name="recent"),
            Command(
                "import-clipboard", tr("&Import from the clipboard…"), files.import_clipboard, "Ctrl+Shift+V"
            ),
            None,
            Command("save", tr("&Save"), files.save, _Key.Save, icon=True),
            Command("save-as", tr("Save &as…"), files.save_as, "Ctrl+Shift+S"),
            Command("save-exercise", tr("Save as e&xercise…"), files.save_exercise),
            Menu(tr("&Export"), [
                Command("export-pdf", tr("&Handouts (PDF)…"), exports.handouts),
                Command("export-xlsx", tr("&Workbook (xlsx)…"), exports.workbook),
                Command("export-csv", tr("&List of operations (CSV)…"), exports.operations),
                None,
                Command("export-png", tr("Chart (&PNG)…"), lambda: exports.chart(".png", plan.by_job)),
                Command("export-svg", tr("Chart (&SVG)…"), lambda: exports.chart(".svg", plan.by_job)),
                None,
                Command("export-gif", tr("&Animation (GIF)…"), lambda: exports.steps(".gif", window.story)),
                Command(
                    "export-steps", tr("S&teps as slides (PDF)…"), lambda: exports.steps(".pdf", window.story)
                ),
            ]),
            None,
            Command("print-preview", tr("Print pre&view…"), partial(exports.print, preview=True)),
            Command("print", tr("&Print…"), exports.print, _Key.Print, icon=True),
            None,
            Command("quit", tr("&Quit"), window.close, "Ctrl+Q"),
        ]),
        Menu(tr("&Edit"), [
            Command("undo", tr("&Undo"), window.session.undo.undo, _Key.Undo, icon=True),
            Command("redo", tr("&Redo"), window.session.undo.redo, _Key.Redo, icon=True),
            None,
            Command("cut", tr("Cu&t"), panel.cut, _Key.Cut),
            Command("copy", tr("&Copy"), panel.copy, _Key.Copy),
            Command(
                "copy-picture", tr("Copy as p&icture"),
                lambda: exports.copy_picture(plan.by_job), "Ctrl+Shift+C"
            ),
            Command("paste", tr("&Paste"), panel.paste, _Key.Paste),
            Command("select-all", tr("Select a&ll"), panel.table.selectAll, _Key.SelectAll),
            None,
            Command("add", tr("&Add job"), panel.add, "Ctrl+J", icon=True),
            Command("duplicate", tr("&Duplicate"), panel.duplicate, "Ctrl+D", icon=True),
            Command("rename", tr("Re&name"), panel.rename),
            Command("visits", tr("&Visits…"), panel.edit_visits),
            Command("remove", tr("Re&move"), panel.remove, "Del", icon=True),
            Menu(tr("&Sort by"), [
                Command(f"sort-{at}", text, partial(panel.table.sort_by, at)) for at, text in columns.items()
            ], name="sort"),
        ]),
        Menu(tr("&Plan"), [
            Command("machines", tr("&Machines…"), panel.name_machines),
            Command("clock", tr("&Clock…"), panel.edit_clock),
            Command("rooms", tr("&Rooms and closed times…"), panel.edit_rooms),
            Command(
                "day", tr("Real-&day columns"),
                lambda: window.desk.show_day(window.commands["day"].isChecked()), icon=True, group="",
            ),
            None,
            Menu(tr("&Layout"), [
                Command(name, text, partial(plan.choose_layout, name), group="layout")
                for name, text in layout_names().items()
            ], name="layout"),
            Menu(tr("When &not all fit"), [
                Command(name, text, partial(plan.choose_repair, name), group="repair")
                for name, text in repair_names().items()
            ], name="repair"),
            Command("afresh", tr("Plan &afresh"), plan.plan_afresh, "Ctrl+R"),
            None,
            Command("why", tr("&Show why not"), window.desk.show_why),
            Command("fixes", tr("Ways to &fix"), window.verdict.fixes.toggle, "Ctrl+F"),
            None,
            Command("issue", tr("Mark as &issued"), exports.issue),
            Command("changes", tr("C&hanges since then…"), exports.show_changes),
            Command("withdraw", tr("F&orget what was issued"), partial(exports.issue, False)),
            Command("now", tr("It is no&w…"), panel.edit_now),
        ]),
        Menu(tr("&View"), [
            *(
                Command(f"tab-{name}", text, partial(window.show_tab, name), f"Ctrl+{number}")
                for number, (name, text) in enumerate(tabs.items(), 1)
            ),
            None,
            Command("rows", tr("By machine or by &job"), plan.turn, "Ctrl+B"),
            Command("zoom-in", tr("Zoom &in"), lambda: window.chart.zoom(1.5), "Ctrl++; Ctrl+=", icon=True),
            Command("zoom-out", tr("Zoom &out"), lambda: window.chart.zoom(1 / 1.5), _Key.ZoomOut, icon=True),
            Command("fit", tr("&Fit"), lambda: window.chart.fit(), "Ctrl+0", icon=True),
            None,
            Command("present", tr("Pre&sent"), window.toggle_presentation, "F5", icon=True, group=""),
            Menu(tr("&Theme"), [
                Command(name, text, partial(window.choose_theme, name), group="theme")
                for name, text in themes.items()
            ]),
            Command("motion", tr("&Motion"), window.toggle_motion, group=""),
        ]),
        Menu(tr("E&xamples"), [
            Command(name, text, partial(files.open_example, name)) for name, text in examples.items()
        ]),
        Menu(tr("&Help"), [
            Command("help", tr("Guided &lesson"), partial(window.show_tab, "lesson"), "F1"),
            Command("about", tr("&About Opij1di"), partial(dialogs.about, window)),
        ]),
    ]
    # fmt: on


def build(menu: Menu, into: QMenu, window: QWidget, made: dict[str, QAction]) -> None:
    """Fill a menu, and note each action in `made`.

    The window gets them too, for when its menu bar is hidden.
    """
    made[menu.name] = into.menuAction()
    groups: dict[str, QActionGroup] = {}
    for item in menu.items:
        if item is None:
            into.addSeparator()
        elif isinstance(item, Menu):
            into.addMenu(submenu := QMenu(item.text, into))
            build(item, submenu, window, made)
        else:
            action = made[item.name] = QAction(item.text, window, checkable=item.group is not None)
            action.setShortcuts(
                QKeySequence.listFromString(item.keys)
                if isinstance(item.keys, str)
                else QKeySequence.keyBindings(item.keys)
            )
            action.triggered.connect(lambda _=False, run=item.run: run())
            if item.icon:
                look.set_icon(action, item.name)
            if item.group:
                groups[item.group] = groups.get(item.group) or QActionGroup(into)
                groups[item.group].addAction(action)
            into.addAction(action)
            window.addAction(action)


def update(
    actions: dict[str, QAction], session: Session, in_sight: bool, editing: bool, telling: bool
) -> None:
    """Enable, name and tick the commands.

    The open plan may be `in_sight`, open to `editing`, and `telling` its verdict.
    """
    document, undo, instance = session.document, session.undo, session.document.instance
    conflicted = telling and bool(session.outcome and session.outcome.result.conflicts)
    enabled = {
        **dict.fromkeys((*_ON_JOBS, *_ON_PLAN), editing),
        **dict.fromkeys(_ON_SELECTION, editing and bool(len(session.selection.rows))),
        **dict.fromkeys(("changes", "withdraw"), editing and instance.issued is not None),
        "fixes": conflicted,
        "why": conflicted and not instance.day.rules,
        "undo": in_sight and undo.canUndo(),
        "redo": in_sight and undo.canRedo(),
        "afresh": editing and session.can_plan_afresh,
    }
    for name, on in enabled.items():
        actions[name].setEnabled(on)
    actions["undo"].setText(tr("&Undo: {edit}", edit=undo.undoText()) if undo.canUndo() else tr("&Undo"))
    actions["redo"].setText(tr("&Redo: {edit}", edit=undo.redoText()) if undo.canRedo() else tr("&Redo"))
    actions[instance.settings.repair].setChecked(True)
    actions[default_layout(document.instance).name].setChecked(True)
