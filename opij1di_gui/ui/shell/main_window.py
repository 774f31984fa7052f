"""The window: puts the parts together, and switches between its tabs and modes."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QFont, QGuiApplication, QIcon, QKeyEvent
from PySide6.QtWidgets import QMainWindow, QMenu, QStackedWidget, QWidget

from opij1di_gui.chart.demand_plot import DemandPlot
from opij1di_gui.chart.ink import scaled
from opij1di_gui.chart.view import ChartView
from opij1di_gui.languages import speak
from opij1di_gui.session.session import Session
from opij1di_gui.teaching.story import Story
from opij1di_gui.ui.files.export_flow import ExportFlow
from opij1di_gui.ui.files.file_flow import FileFlow
from opij1di_gui.ui.files.homework_flow import HomeworkFlow
from opij1di_gui.ui.kit import look, widgets
from opij1di_gui.ui.kit.preferences import Preferences
from opij1di_gui.ui.plan.verdict_bar import measures_text
from opij1di_gui.ui.shell import frame, speaking, when
from opij1di_gui.ui.shell.commands import Commands
from opij1di_gui.ui.shell.desk import Desk
from opij1di_gui.ui.shell.frame import TABS
from opij1di_gui.ui.shell.menus import menus
from opij1di_gui.workers.background import Background
from opij1di_resources import OPENING_EXAMPLE, icon_path
from opij1di_solver.text import language
from opij1di_solver.text.language import tr

if TYPE_CHECKING:  # These are loaded at first use, which keeps the launch quick.
    from opij1di_gui.ui.files.update_flow import UpdateFlow
    from opij1di_gui.ui.learn.algorithm_view import AlgorithmView
    from opij1di_gui.ui.learn.lesson_view import LessonView
    from opij1di_gui.ui.learn.practice_view import PracticeView

_MESSAGE_MS = 6_000
_LINES_ON_A_PROJECTOR = 36
_LEAST_ENLARGEMENT = 1.35


class MainWindow(QMainWindow):
    """`succeeded` brings the window that takes this one's place, in another language."""

    succeeded = Signal(object)

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        speaking.let_qt_follow()
        self.preferences = preferences
        self.session = Session(self)
        self.presenting = False
        look.apply(self._theme, styled=False)

        self.desk = Desk(self.session)
        self.panel = self.desk.panel
        self.verdict = self.desk.verdict
        self.fixes = self.desk.fixes
        self.notice = self.desk.notice
        self.plan = self.desk.plan
        self.measures = widgets.label(role="muted")
        self.files = FileFlow(self.session, self.panel, self.notice, preferences)
        self.exports = ExportFlow(self.session, self.panel, self.files, preferences, self.notice)
        self.homework = HomeworkFlow(self.session, self.panel, self.files, preferences)
        self.commands = Commands(self, menus(self))
        self.tabs = frame.tab_bar()
        self._pages = QStackedWidget()

        self._arrange()
        self._connect()
        self._follow_system()
        self.commands["motion"].setChecked(preferences.flag("motion", True))
        self.commands.get(self._theme, self.commands["system"]).setChecked(True)
        self._tick_language()
        self.toggle_motion()
        self.files.open_example(OPENING_EXAMPLE)

    @property
    def algorithm(self) -> "AlgorithmView":
        return self.desk.algorithm

    @cached_property
    def updates(self) -> "UpdateFlow":
        from opij1di_gui.ui.files.update_flow import UpdateFlow

        return UpdateFlow(self.session, self.panel, self.files)

    @cached_property
    def practice(self) -> "PracticeView":
        from opij1di_gui.ui.learn.practice_view import PracticeView

        view = PracticeView(self.session, self.homework.save_exercise, self.files.save)
        self._pages.addWidget(view)
        return view

    @cached_property
    def lesson(self) -> "LessonView":
        from opij1di_gui.ui.learn.lesson_view import LessonView

        view = LessonView(self.files.open_instance)
        view.algorithm.recorder.failed.connect(self.session.failed)
        self._pages.addWidget(view)
        return view

    @property
    def tab(self) -> str:
        return TABS[self.tabs.currentIndex()]

    @property
    def on_desk(self) -> bool:
        """Is the open plan in sight, as against an exercise or the lesson?"""
        return self.tab in ("plan", "algorithm")

    @property
    def chart(self) -> ChartView | DemandPlot:
        """The one that is in sight."""
        if self.tab == "practice":
            return self.practice.chart
        return self.plan.chart if self.tab == "plan" else self._teaching.chart

    @property
    def story(self) -> Story | None:
        """The animation that is in sight, if one is."""
        if self.tab == "practice":
            return self.practice.story
        return self._teaching.story if self.tab in ("algorithm", "lesson") else None

    def show_tab(self, name: str) -> None:
        if self.tabs.isTabEnabled(TABS.index(name)):
            self.tabs.setCurrentIndex(TABS.index(name))

    def save_exercise(self) -> None:
        """Of what is in sight."""
        if self.tab == "practice":
            self.practice.save_as_exercise()
        else:
            self.homework.save_exercise()

    def choose_theme(self, theme: str) -> None:
        self.preferences.set("theme", theme)
        look.apply(theme)

    def choose_language(self, code: str | None) -> None:
        """Widgets take their texts as they are built, so the work moves to a new window."""
        if self.panel.commit():
            before = language.chosen()
            self.preferences.set("language", code or "")
            speak(code, with_qt=True)
            if language.chosen() != before:
                self._hand_over(MainWindow(self.preferences))
        self._tick_language()

    def toggle_day_columns(self) -> None:
        self.desk.show_day(self.commands["day"].isChecked())

    def toggle_motion(self) -> None:
        self.preferences.set("motion", self.commands["motion"].isChecked())
        self._pass_on_modes()

    def toggle_presentation(self) -> None:
        """Large type and no table. The verdict, and the plan that would give it away, wait to be revealed."""
        self.presenting = self.commands["present"].isChecked() and self.panel.commit()
        self.commands["present"].setChecked(self.presenting)
        self.fixes.dismiss()
        self.notice.hide()
        if self.presenting and self.tab == "plan":
            self.show_tab("algorithm")
        self.panel.setVisible(not self.presenting)
        self.menuBar().setVisible(not self.presenting)
        self._pages.setFont(self._large_font() if self.presenting else QFont())
        self._conceal(self.presenting)
        self._pass_on_modes()
        if self.presenting:
            self.setWindowState(self.windowState() | Qt.WindowState.WindowFullScreen)
        else:
            self.setWindowState(self.windowState() & ~Qt.WindowState.WindowFullScreen)
        self._focus_page()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.presenting:
            self.commands["present"].trigger()
        elif event.key() == Qt.Key.Key_Escape:
            self.fixes.dismiss()
        else:
            speaking.press_as_latin(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(_dropped_file(event.mimeData()) is not None)

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event.mimeData()):
            # Let the sender go before any dialog opens.
            QTimer.singleShot(0, self, lambda: self.files.open_path(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.isVisible():
            return
        if not self.files.may_discard():
            event.ignore()
            return
        if not self.presenting:
            self.preferences.set("geometry", self.saveGeometry())
        self.panel.table.abandon()
        self.files.safety.close()
        self.session.undo.blockSignals(True)
        self.stop_work()

    def stop_work(self) -> None:
        for worker in self.findChildren(Background):
            worker.close()

    @property
    def _teaching(self) -> "AlgorithmView":
        return self.lesson.algorithm if self.tab == "lesson" else self.algorithm

    @property
    def _theme(self) -> str:
        return self.preferences.text("theme", "system")

    def _tick_language(self) -> None:
        name = f"language-{language.spoken()}" if self.preferences.language else "language-system"
        self.commands[name].setChecked(True)

    def _hand_over(self, successor: "MainWindow") -> None:
        self.panel.settle()
        is_unsaved = not self.session.undo.isClean()
        successor.files.adopt(self.session.document.instance, self.files.home, is_unsaved)
        successor.show_tab(self.tab)
        successor.restoreGeometry(self.saveGeometry())
        successor.show()
        self.succeeded.emit(successor)
        self.session.undo.setClean()  # So that closing asks nothing.
        self.close()

    def _large_font(self) -> QFont:
        line = self.screen().size().height() / _LINES_ON_A_PROJECTOR
        return scaled(self.font(), max(_LEAST_ENLARGEMENT, line / self.fontMetrics().height()))

    def _arrange(self) -> None:
        frame.add_tool_bar(self, self.commands, self.tabs)
        self.desk.add_tools(self.commands)
        self._pages.addWidget(self.desk)
        self.setCentralWidget(widgets.holding(widgets.column(self._pages, margins=10)))
        self.measures.setMinimumWidth(1)  # A long line of figures must not widen the window.
        self.statusBar().addPermanentWidget(self.measures)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().setContentsMargins(6, 0, 10, 0)
        self.setWindowIcon(QIcon(str(icon_path("opij1di"))))
        self.setAcceptDrops(True)
        frame.restore_size(self, self.preferences)
        self.panel.table.setFocus()

    def _connect(self) -> None:
        session = self.session
        session.replaced.connect(self._welcome)
        session.edited.connect(self._follow_the_exercise)
        for changed in (session.planned, session.selection.changed, session.undo.indexChanged):
            changed.connect(self._refresh)
        session.undo.cleanChanged.connect(self._show_title)
        self.files.changed.connect(self._show_title)
        self.files.opened.connect(self.desk.make_room)
        self.files.reported.connect(lambda text: self.statusBar().showMessage(text, _MESSAGE_MS))
        self.statusBar().messageChanged.connect(self._make_room_for)
        self.tabs.currentChanged.connect(self._switch)
        self.desk.tab_wanted.connect(self.show_tab)
        self.desk.changes_wanted.connect(self.exports.show_changes)
        self.desk.line_edited.connect(lambda: self._conceal(self.presenting))
        self.desk.example_wanted.connect(self.files.open_example)
        self.verdict.reveal.clicked.connect(lambda: self._conceal(False))
        self.commands["recent"].menu().aboutToShow.connect(self._list_recent)  # type: ignore[attr-defined]
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def _follow_system(self) -> None:
        look.apply(self._theme)

    def _welcome(self) -> None:
        """Another document has been opened."""
        self._conceal(self.presenting)
        is_an_exercise = self.session.document.instance.exercise is not None
        if self.tab == "lesson" or (self.tab == "practice" and not is_an_exercise):  # Neither would show it.
            self.show_tab("algorithm" if self.presenting else "plan")

    def _make_room_for(self, message: str) -> None:
        """The figures give way to a message that they would cut off, for as long as it is shown."""
        needed = self.fontMetrics().horizontalAdvance(f"{message}MM{self.measures.text()}")
        self.measures.setVisible(not message or needed <= self.statusBar().contentsRect().width())

    def _follow_the_exercise(self) -> None:
        """An exercise is answered in Practice, and the tabs that would solve it are shut."""
        was_open = not self.tabs.isTabEnabled(TABS.index("algorithm"))
        is_open = self.session.document.instance.exercise is not None
        if is_open:
            self.show_tab("practice")
        if is_open != was_open:
            self.tabs.setTabEnabled(TABS.index("algorithm"), not is_open)
            self._conceal(self.presenting)
        if was_open and not is_open:
            self.show_tab("algorithm" if self.presenting else "plan")

    def _switch(self) -> None:
        self.panel.commit()
        if self.tab != "plan":
            self.fixes.dismiss()
        if self.on_desk:
            self.desk.views.setCurrentWidget(self.plan if self.tab == "plan" else self.algorithm)
            self._pages.setCurrentWidget(self.desk)
        elif self.tab == "practice":
            self._pages.setCurrentWidget(self.practice)
        else:
            self._pages.setCurrentWidget(self.lesson)
        self._pass_on_modes()
        self._refresh()
        if not self.tabs.hasFocus():
            self._focus_page()

    def _focus_page(self) -> None:
        stack = self.desk.views if self.on_desk else self._pages
        page: QWidget | None = stack.currentWidget()
        if page and not self.panel.has_typing:
            page.setFocus()

    def _pass_on_modes(self) -> None:
        """Tell the page in sight whether to animate, and whether it has the keys of a presenter's clicker."""
        motion = self.commands["motion"].isChecked()
        if self.tab == "practice":
            self.practice.motion = motion
        elif self.tab != "plan":
            view = self._teaching
            view.player.playback.motion = motion
            view.player.present(self.presenting)
            view.present(self.presenting)

    def _conceal(self, concealed: bool) -> None:
        self.desk.conceal(concealed)
        has_a_plan = self.session.document.instance.exercise is None
        self.tabs.setTabEnabled(TABS.index("plan"), has_a_plan and not concealed)
        self._refresh()

    def _show_title(self) -> None:
        home = self.files.home
        name = home.path.name if home.path else home.name
        # Qt puts its sign for unsaved changes in place of [*], and reads a doubled one as itself.
        self.setWindowTitle(tr("{name}[*] – Opij1di", name=name.replace("[*]", "[*][*]")))
        self.setWindowModified(not self.session.undo.isClean())

    def _refresh(self) -> None:
        now = when.Situation(
            self.session,
            on_desk=self.on_desk,
            presenting=self.presenting,
            concealed=self.verdict.concealed,
            has_selection=len(self.session.selection.rows) > 0,
        )
        self.commands.follow(now)
        self.measures.setText(measures_text(self.session) if when.verdict_is_told(now) else "")
        self.statusBar().setVisible(not self.presenting)

    def _list_recent(self) -> None:
        menu = self.sender()
        assert isinstance(menu, QMenu)
        menu.clear()
        for path in self.preferences.recent:
            action = menu.addAction(str(path).replace("&", "&&"))
            action.triggered.connect(lambda _=False, path=path: self.files.open_path(path))
        if menu.isEmpty():
            menu.addAction(tr("No recent files")).setEnabled(False)


def _dropped_file(data: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()), None)
