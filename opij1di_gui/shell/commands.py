"""What a command is, and how a table of them becomes menus. The table itself is in `menus`."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from opij1di_gui.app.kit import appearance
from opij1di_gui.shell.tabbed_window import TabbedWindow
from opij1di_gui.shell.when import Condition

SEPARATOR = None


class Command(NamedTuple):
    """An entry of a menu. `name` finds its action afterwards, and also names its icon.

    With no `enabled`, it is always enabled. `ticked` gives it a tick, and `caption` a text, that follow the
    window's state. Of the commands in a `group`, one is ticked.
    """

    name: str
    text: str
    run: Callable[[], object]
    keys: QKeySequence.StandardKey | str = ""
    enabled: Condition | None = None
    icon: bool = False
    group: str = ""
    ticked: Condition | None = None
    caption: Callable[[TabbedWindow], str] | None = None


class Menu(NamedTuple):
    """A menu or a submenu. It needs a `name` only if it is to be found afterwards."""

    text: str
    items: "list[Command | Menu | None]"
    name: str = ""
    enabled: Condition | None = None


class Commands(dict[str, QAction]):
    """The actions of a window's menu bar, by name."""

    def __init__(self, window: TabbedWindow, menus: Iterable[Menu]) -> None:
        super().__init__()
        self._window = window
        self._groups: dict[str, QActionGroup] = defaultdict(lambda: QActionGroup(window))
        self._items: list[tuple[Command | Menu, QAction]] = []
        for menu in menus:
            made = QMenu(menu.text, window)
            window.menuBar().addMenu(made)
            self._fill(made, menu)

    def refresh(self) -> None:
        """Enable, tick and name each action as its command says."""
        for item, action in self._items:
            if item.enabled:
                action.setEnabled(item.enabled(self._window))
            if isinstance(item, Command) and item.ticked:
                action.setChecked(item.ticked(self._window))
            if isinstance(item, Command) and item.caption:
                action.setText(item.caption(self._window))

    def _fill(self, made: QMenu, menu: Menu) -> None:
        self._register(menu, made.menuAction())
        for item in menu.items:
            if isinstance(item, Command):
                made.addAction(self._action(item))
            elif isinstance(item, Menu):
                submenu = QMenu(item.text, made)
                made.addMenu(submenu)
                self._fill(submenu, item)
            else:
                made.addSeparator()

    def _action(self, command: Command) -> QAction:
        action = QAction(command.text, self._window, checkable=bool(command.ticked or command.group))
        if isinstance(command.keys, str):
            action.setShortcuts(QKeySequence.listFromString(command.keys))
        else:
            action.setShortcuts(QKeySequence.keyBindings(command.keys))
        action.triggered.connect(lambda: command.run())
        if command.ticked:  # Qt has moved the tick already, but the command may have been refused.
            action.triggered.connect(lambda: self.refresh())
        if command.icon:
            appearance.set_icon(action, command.name)
        if command.group:
            self._groups[command.group].addAction(action)
        self._window.addAction(action)  # So that its keys work while the menu bar is hidden.
        self._register(command, action)
        return action

    def _register(self, item: Command | Menu, action: QAction) -> None:
        self._items.append((item, action))
        if item.name:
            assert item.name not in self, item.name
            self[item.name] = action
