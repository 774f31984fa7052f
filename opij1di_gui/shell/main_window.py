"""The window's frame: the menus, the tool bar, the status bar and the title, and its opening and closing."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QChildEvent, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QIcon, QKeyEvent
from PySide6.QtWidgets import QDialog, QMenu, QSizePolicy, QToolBar

from opij1di_gui.app.kit import appearance, widgets
from opij1di_gui.app.kit.fitted_label import FittedLabel
from opij1di_gui.app.kit.preferences import Preferences
from opij1di_gui.app.workers.background import Background
from opij1di_gui.shell import language_change, when
from opij1di_gui.shell.commands import Commands
from opij1di_gui.shell.export_button import ExportButton
from opij1di_gui.shell.menus import menus
from opij1di_gui.shell.tabbed_window import TabbedWindow
from opij1di_resources import OPENING_EXAMPLE, icon_path
from opij1di_solver.text.language import tr

_MESSAGE_MS = 6_000
_BETWEEN_MEASURES = "    ·    "
_TOOLS = ("new", "open", "save", "print", "undo", "redo")
_ICON_LINES = 1.25
_USUAL_SIZE = QSize(1280, 760)
_LEAST_UNMAXIMISED = QSize(1280, 700)
_SHARE_OF_SCREEN = 0.9


class MainWindow(TabbedWindow):
    """The application's window. It opens on an example."""

    def __init__(self, preferences: Preferences) -> None:
        language_change.translate_qt()
        appearance.apply(preferences.theme, styled=False)
        super().__init__(preferences)
        self.measures = widgets.label(role="muted")
        self.message = FittedLabel(lines=2, role="muted")
        self.message.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.commands = Commands(self, menus(self))
        self.export_button = ExportButton(self)
        self.present = widgets.tool(self.commands["present"], with_text=True)
        self._arrange()
        self._restore_size()
        self._connect()
        self._apply_theme()
        self.commands.get(preferences.theme, self.commands["system"]).setChecked(True)
        self.files.open_example(OPENING_EXAMPLE)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.presenting:
            self.toggle_presentation()
        elif event.key() == Qt.Key.Key_Escape:
            self.side.put_away()
        else:
            language_change.press_as_latin(event)

    def childEvent(self, event: QChildEvent) -> None:
        """Let F1 work in each dialog too."""
        if event.polished() and isinstance(dialog := event.child(), QDialog):
            dialog.addAction(self.commands["help"])
        super().childEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(_dropped_file(event.mimeData()) is not None)

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event.mimeData()):
            self.open_soon(path)

    def open_soon(self, path: Path) -> None:
        """Open a file that another program has handed over. That is let go before any dialog opens."""
        QTimer.singleShot(0, self, lambda: self.files.open_path(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.isVisible():
            return
        if not self.files.may_discard():
            event.ignore()
            return
        if not self.presenting:
            self.preferences.set("geometry", self.saveGeometry())
        self.panel.abandon()
        self.files.safety.close()
        self.session.undo.blockSignals(True)
        self.stop_work()

    def stop_work(self) -> None:
        """End all background work for good."""
        for worker in self.findChildren(Background):
            worker.close()

    def _arrange(self) -> None:
        self.addToolBar(self._tool_bar())
        self.plan_page.add_tools(self.commands)
        self.pages.addWidget(self.plan_page)
        self.setCentralWidget(widgets.container(widgets.column(self.pages, margins=10)))
        self.measures.setMinimumWidth(1)  # A long line of figures must not widen the window.
        self.statusBar().addPermanentWidget(self.measures)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().setContentsMargins(6, 0, 10, 0)
        self.setWindowIcon(QIcon(str(icon_path("opij1di"))))
        self.setAcceptDrops(True)
        self.panel.table.setFocus()

    def _tool_bar(self) -> QToolBar:
        """Return a bar with the tools on the left, the tabs in the middle, and Present on the right."""
        line = self.fontMetrics().height()
        bar = QToolBar(tr("Tools"), movable=False, iconSize=QSize(line, line) * _ICON_LINES)
        bar.toggleViewAction().setVisible(False)  # It holds the tabs, so it must not be hidden.
        bar.addActions([self.commands[name] for name in _TOOLS])
        find_bar = self.plan_page.find_bar
        widgets.keep_its_place(find_bar)
        middle = widgets.row(find_bar, self.tabs, self.message, self.export_button, self.present)
        for part in (find_bar, self.message):  # They take what is left, so neither moves the tabs.
            policy = part.sizePolicy()
            policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
            part.setSizePolicy(policy)
            middle.setStretchFactor(part, 1)
        rest = widgets.container(middle)
        rest.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(rest)
        return bar

    def _restore_size(self) -> None:
        """Size the window as it was last closed or, the first time, as suits the screen."""
        room = self.screen().availableSize() * _SHARE_OF_SCREEN
        self.resize(_USUAL_SIZE.boundedTo(room))
        if room.width() < _LEAST_UNMAXIMISED.width() or room.height() < _LEAST_UNMAXIMISED.height():
            self.setWindowState(Qt.WindowState.WindowMaximized)
        geometry = self.preferences.store.value("geometry")
        if isinstance(geometry, QByteArray):
            self.restoreGeometry(geometry)

    def _connect(self) -> None:
        session = self.session
        self.view_changed.connect(self._refresh)
        for changed in (session.planned, session.selection.changed, session.undo.indexChanged):
            changed.connect(self._refresh)
        session.undo.cleanChanged.connect(self._show_title)
        self.files.changed.connect(self._show_title)
        self.files.reported.connect(lambda text: self.statusBar().showMessage(text, _MESSAGE_MS))
        self.statusBar().messageChanged.connect(self._make_room_for)
        self.commands["recent"].menu().aboutToShow.connect(self._list_recent)  # type: ignore[attr-defined]
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    def _apply_theme(self) -> None:
        appearance.apply(self.preferences.theme)

    def _make_room_for(self, message: str) -> None:
        """Hide the measures for as long as a message is shown that they would cut off."""
        self.message.setText(message if self.has_the_planners_face else "")  # That has no status bar.
        needed = self.fontMetrics().horizontalAdvance(f"{message}MM{self.measures.text()}")
        self.measures.setVisible(not message or needed <= self.statusBar().contentsRect().width())

    def _show_title(self) -> None:
        home = self.files.home
        name = home.path.name if home.path else home.name
        # Qt puts its sign for unsaved changes in place of [*], and reads a doubled one as itself.
        self.setWindowTitle(tr("{name}[*] – Opij1di", name=name.replace("[*]", "[*][*]")))
        self.setWindowModified(not self.session.undo.isClean())

    def _refresh(self) -> None:
        self.commands.refresh()
        self.present.setVisible(self.presenting or not self.has_the_planners_face)
        self.statusBar().setVisible(not (self.presenting or self.has_the_planners_face))
        has_figures = when.verdict_is_shown(self) and not self.has_the_planners_face
        outcome = self.session.shown if has_figures else None
        self.measures.setText(_BETWEEN_MEASURES.join(outcome.figures) if outcome else "")

    def _list_recent(self) -> None:
        menu = self.sender()
        assert isinstance(menu, QMenu)
        menu.clear()
        for path in self.preferences.recent:
            widgets.add_to_menu(menu, str(path), partial(self.files.open_path, path))
        if menu.isEmpty():
            menu.addAction(tr("No recent files")).setEnabled(False)


def _dropped_file(data: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()), None)
