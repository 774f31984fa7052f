"""F1: the manual, at the place for what is in sight. The manual is loaded at first use."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QWidget

from opij1di_gui.shell.tabbed_window import TabbedWindow


def open_the_manual(window: TabbedWindow) -> None:
    from opij1di_gui.manual.places import place_of
    from opij1di_gui.manual.ui.manual_window import ManualWindow

    active = QApplication.activeWindow()
    if isinstance(active, ManualWindow):
        return
    owner = active if active and active.isModal() else window  # A modal dialog blocks all but its own.
    manual = owner.findChild(ManualWindow, options=Qt.FindChildOption.FindDirectChildrenOnly)
    place = place_of(_in_sight(window) if owner is window else owner)
    (manual or ManualWindow(owner)).open_at(place)


def _in_sight(window: TabbedWindow) -> QWidget:
    """Return the part of the window that the user is looking at, as far as the tab and the focus tell."""
    if window.tab == "handout":
        return window.handout.step
    if window.tab == "lesson":  # It has an algorithm's view within it.
        return window.lesson
    focused = window.focusWidget()
    if focused and focused.isVisible() and window.pages.isAncestorOf(focused):
        return focused
    if window.tab == "plan":
        return window
    return window.practice if window.tab == "practice" else window.algorithm
