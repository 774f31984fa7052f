"""What a command is, and how a table of them becomes menus. The table itself is in `menus`."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from opij1di_gui.app.kit import appearance
from opij1di_gui.shell.tabbed_window import TabbedWindow
from opij1di_gui.shell.when import Condition

SEPARATOR = None


class Command(NamedTuple):
    """An entry of a menu. `name` finds its action afterwards, and also names its icon.

    With no `enabled`, it is always enabled. `ticked` gives it a tick, and `caption` a text, that follow the
    window's state. Of the commands in a `group`, one is ticked. One that is not `listed` in its menu is
    offered somewhere else, and its keys still work. Several menus may hold the same command.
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
    listed: Condition | None = None


class Menu(NamedTuple):
    """A menu or a submenu. It needs a `name` only if it is to be found afterwards."""

    text: str
    items: "list[Command | Menu | None]"
    name: str = ""
    enabled: Condition | None = None
    listed: Condition | None = None


def only(listed: Condition, *items: Command | Menu) -> list[Command | Menu]:
    """Return these entries, to be listed only when the condition holds."""
    return [item._replace(listed=listed) for item in items]


class _Entry(NamedTuple):
    action: QAction
    listed: Condition | None


class Commands(dict[str, QAction]):
    """The actions of a window's menu bar, by name."""

    def __init__(self, window: TabbedWindow, menus: Iterable[Menu]) -> None:
        super().__init__()
        self._window = window
        self._groups: dict[str, QActionGroup] = defaultdict(lambda: QActionGroup(window))
        self._items: list[tuple[Command | Menu, QAction]] = []
        self._entries: dict[QMenu | QMenuBar, list[_Entry]] = {}
        self._fill(window.menuBar(), menus)

    def refresh(self) -> None:
        """List, enable, tick and name each action as its command says."""
        for menu, entries in self._entries.items():
            self._list(menu, entries)
        for item, action in self._items:
            if item.enabled:
                action.setEnabled(item.enabled(self._window))
            if isinstance(item, Command) and item.ticked:
                action.setChecked(item.ticked(self._window))
            if isinstance(item, Command) and item.caption:
                action.setText(item.caption(self._window))

    def _fill(self, made: QMenu | QMenuBar, items: Iterable[Command | Menu | None]) -> None:
        entries = []
        for item in items:
            if isinstance(item, Command):
                entries.append(_Entry(self.get(item.name) or self._action(item), item.listed))
            elif isinstance(item, Menu):
                entries.append(_Entry(self.get(item.name) or self._submenu(item), item.listed))
            else:
                separator = QAction(made)
                separator.setSeparator(True)
                entries.append(_Entry(separator, None))
        if entries:  # A menu with none fills itself.
            self._entries[made] = entries
            self._list(made, entries)

    def _list(self, menu: QMenu | QMenuBar, entries: list[_Entry]) -> None:
        """Put the listed entries into a menu. To hide the others would take their keys away."""
        wanted = [action for action, listed in entries if listed is None or listed(self._window)]
        if wanted != menu.actions():
            for action in menu.actions():
                menu.removeAction(action)
            menu.addActions(wanted)

    def _submenu(self, menu: Menu) -> QAction:
        made = QMenu(menu.text, self._window)
        self._register(menu, made.menuAction())
        self._fill(made, menu.items)
        return made.menuAction()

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
            self[item.name] = action
