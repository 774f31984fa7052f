"""What is around the pages: the tabs, the tool bar, and the window's size."""

from collections.abc import Mapping

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QTabBar, QToolBar

from opij1di_gui.ui.kit import widgets
from opij1di_gui.ui.kit.preferences import Preferences
from opij1di_gui.ui.kit.widgets import STRETCH
from opij1di_solver.text.language import tr

TABS = ("plan", "algorithm", "practice", "lesson")

_TOOLS = ("new", "open", "save", "print", "undo", "redo")
_ICON_LINES = 1.25
_USUAL_SIZE = QSize(1280, 760)
_LEAST_UNMAXIMISED = QSize(1280, 700)
_SHARE_OF_SCREEN = 0.9


def tab_bar() -> QTabBar:
    titles = {
        "plan": tr("Plan"),
        "algorithm": tr("Algorithm"),
        "practice": tr("Practice"),
        "lesson": tr("Lesson"),
    }
    tabs = QTabBar(drawBase=False, usesScrollButtons=False)
    tabs.setAccessibleName(tr("Views"))
    tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    for name in TABS:
        tabs.addTab(titles[name])
    return tabs


def add_tool_bar(window: QMainWindow, commands: Mapping[str, QAction], tabs: QTabBar) -> None:
    """Tools on the left, the tabs in the middle, and Present on the right."""
    line = window.fontMetrics().height()
    bar = QToolBar(tr("Tools"), movable=False, iconSize=QSize(line, line) * _ICON_LINES)
    bar.toggleViewAction().setVisible(False)  # It holds the tabs, so it must not be hidden.
    bar.addActions([commands[name] for name in _TOOLS])
    present = widgets.tool(commands["present"], with_text=True)
    rest = widgets.holding(widgets.row(STRETCH, tabs, STRETCH, present))
    rest.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    bar.addWidget(rest)
    window.addToolBar(bar)


def restore_size(window: QMainWindow, preferences: Preferences) -> None:
    """As the window was last closed or, the first time, as suits the screen."""
    room = window.screen().availableSize() * _SHARE_OF_SCREEN
    window.resize(_USUAL_SIZE.boundedTo(room))
    if room.width() < _LEAST_UNMAXIMISED.width() or room.height() < _LEAST_UNMAXIMISED.height():
        window.setWindowState(Qt.WindowState.WindowMaximized)
    geometry = preferences.store.value("geometry")
    if isinstance(geometry, QByteArray):
        window.restoreGeometry(geometry)
