"""The window: puts the parts together, and switches between its tabs and modes."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import (
    QAction,
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QFont,
    QGuiApplication,
    QIcon,
    QKeyEvent,
)
from PySide6.QtWidgets import (
    QMainWindow,
    QMenu,
    QSizePolicy,
    QStackedWidget,
    QTabBar,
    QToolBar,
    QWidget,
)

from opij1di_gui.chart.demand_plot import DemandPlot
from opij1di_gui.chart.ink import scaled
from opij1di_gui.chart.view import ChartView
from opij1di_gui.session.session import Session
from opij1di_gui.teaching.story import Story
from opij1di_gui.ui.files.export_flow import ExportFlow
from opij1di_gui.ui.files.file_flow import FileFlow
from opij1di_gui.ui.kit import look, widgets
from opij1di_gui.ui.kit.preferences import Preferences
from opij1di_gui.ui.learn.algorithm_view import AlgorithmView
from opij1di_gui.ui.plan.verdict_bar import measures_text
from opij1di_gui.ui.shell import commands
from opij1di_gui.ui.shell.desk import Desk
from opij1di_resources import OPENING_EXAMPLE, icon_path
from opij1di_solver.text.language import tr

if TYPE_CHECKING:  # These two tabs are loaded when they are first shown, which keeps the launch quick.
    from opij1di_gui.ui.learn.lesson_view import LessonView
    from opij1di_gui.ui.learn.practice_view import PracticeView

TABS = ("plan", "algorithm", "practice", "lesson")


class MainWindow(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences, self.session = preferences, Session(self)
        self.presenting = False
        look.apply(preferences.text("theme", "system"), styled=False)
        desk = self.desk = Desk(self.session)
        self.panel, self.verdict, self.fixes, self.notice = desk.panel, desk.verdict, desk.fixes, desk.notice
        self.plan, self.algorithm = desk.plan, desk.algorithm
        self.measures = widgets.label(role="muted")
        self.files = FileFlow(self.session, self.panel, self.notice, preferences)
        self.exports = ExportFlow(self.session, self.panel, self.files, preferences, self.notice)
        self.commands: dict[str, QAction] = {}
        for menu in commands.menus(self):
            self.menuBar().addMenu(made := QMenu(menu.text, self))
            commands.build(menu, made, self, self.commands)
        self._arrange()
        self._connect()
        self._follow_system()
        self.commands["motion"].setChecked(preferences.flag("motion", True))
        self.commands.get(preferences.text("theme", "system"), self.commands["system"]).setChecked(True)
        self.toggle_motion()
        self.files.open_example(OPENING_EXAMPLE)

    @cached_property
    def practice(self) -> "PracticeView":
        from opij1di_gui.ui.learn.practice_view import PracticeView

        view = PracticeView(self.session, self.files.save_exercise)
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
        return self.tab in TABS[:2]

    @property
    def chart(self) -> ChartView | DemandPlot:
        if self.tab == "practice":
            return self.practice.chart
        return self.plan.chart if self.tab == "plan" else self._teaching.chart

    @property
    def story(self) -> Story | None:
        return self._teaching.player.story if self.tab in ("algorithm", "lesson") else None

    def show_tab(self, name: str) -> None:
        if self.tabs.isTabEnabled(TABS.index(name)):
            self.tabs.setCurrentIndex(TABS.index(name))

    def choose_theme(self, theme: str) -> None:
        self.preferences.set("theme", theme)
        look.apply(theme)

    def toggle_motion(self) -> None:
        self.preferences.set("motion", self.commands["motion"].isChecked())
        self._apply_motion()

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
        height = self.screen().size().height()
        self._pages.setFont(
            scaled(self.font(), max(1.35, height / 36 / self.fontMetrics().height()))
            if self.presenting
            else QFont()
        )
        self._conceal(self.presenting)
        full = Qt.WindowState.WindowFullScreen
        self.setWindowState(self.windowState() | full if self.presenting else self.windowState() & ~full)
        self._focus_page()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.presenting:
            self.commands["present"].trigger()
        elif event.key() == Qt.Key.Key_Escape:
            self.fixes.dismiss()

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
        self.session.close()
        self.fixes.finder.close()
        for view in self.findChildren(AlgorithmView):
            view.recorder.close()

    @property
    def _teaching(self) -> AlgorithmView:
        return self.lesson.algorithm if self.tab == "lesson" else self.algorithm

    def _arrange(self) -> None:
        line = self.fontMetrics().height()
        self.tabs = QTabBar(drawBase=False, usesScrollButtons=False)
        self.tabs.setAccessibleName(tr("Views"))
        self.tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for text in (tr("Plan"), tr("Algorithm"), tr("Practice"), tr("Lesson")):
            self.tabs.addTab(text)
        bar = QToolBar(tr("Tools"), movable=False, iconSize=QSize(line, line) * 1.25)
        bar.toggleViewAction().setVisible(False)
        bar.addActions([self.commands[name] for name in ("new", "open", "save", "print", "undo", "redo")])
        middle = widgets.holding(
            widgets.row(
                widgets.STRETCH,
                self.tabs,
                widgets.STRETCH,
                widgets.tool(self.commands["present"], with_text=True),
            )
        )
        middle.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(middle)
        self.addToolBar(bar)
        self.desk.add_tools(self.commands)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.desk)
        self.setCentralWidget(widgets.holding(widgets.column(self._pages, margins=10)))
        self.statusBar().addPermanentWidget(self.measures)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().setContentsMargins(6, 0, 10, 0)
        self.setWindowIcon(QIcon(str(icon_path("opij1di"))))
        self.setAcceptDrops(True)
        room = self.screen().availableSize() * 0.9
        self.resize(QSize(1280, 760).boundedTo(room))
        if room.width() < 1280 or room.height() < 700:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        if isinstance(geometry := self.preferences.store.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self.panel.table.setFocus()

    def _connect(self) -> None:
        session = self.session
        session.replaced.connect(self._welcome)
        for changed in (session.planned, session.selection.changed, session.undo.indexChanged):
            changed.connect(self._refresh)
        session.undo.cleanChanged.connect(self._show_title)
        self.files.changed.connect(self._show_title)
        self.files.opened.connect(self.desk.make_room)
        self.files.reported.connect(lambda text: self.statusBar().showMessage(text, 6_000))
        self.tabs.currentChanged.connect(self._switch)
        self.desk.tab_wanted.connect(self.show_tab)
        self.desk.changes_wanted.connect(self.exports.show_changes)
        self.verdict.reveal.clicked.connect(lambda: self._conceal(False))
        self.commands["recent"].menu().aboutToShow.connect(self._list_recent)  # type: ignore[attr-defined]
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def _follow_system(self) -> None:
        look.apply(self.preferences.text("theme", "system"))

    def _welcome(self) -> None:
        self._conceal(self.presenting)
        if self.tab == "lesson":
            self.show_tab("algorithm" if self.presenting else "plan")

    def _switch(self) -> None:
        self.panel.commit()
        if self.tab != "plan":
            self.fixes.dismiss()
        if self.on_desk:
            self.desk.views.setCurrentIndex(self.tabs.currentIndex())
        self._pages.setCurrentWidget(
            self.desk if self.on_desk else self.practice if self.tab == "practice" else self.lesson
        )
        self._apply_motion()
        self._refresh()
        if not self.tabs.hasFocus():
            self._focus_page()

    def _focus_page(self) -> None:
        page: QWidget | None = (self.desk.views if self.on_desk else self._pages).currentWidget()
        if page and not self.panel.has_typing:
            page.setFocus()

    def _apply_motion(self) -> None:
        motion = self.commands["motion"].isChecked()
        for view in self.findChildren(AlgorithmView):
            view.player.playback.motion = motion
        if self.tab == "practice":
            self.practice.motion = motion

    def _conceal(self, concealed: bool) -> None:
        self.desk.conceal(concealed)
        self.tabs.setTabEnabled(0, not concealed)
        self._refresh()

    def _show_title(self) -> None:
        home = self.files.home
        self.setWindowTitle(
            tr(
                "{name}[*] – Opij1di",
                name=(home.path.name if home.path else home.name).replace("[*]", "[*][*]"),
            )
        )
        self.setWindowModified(not self.session.undo.isClean())

    def _refresh(self) -> None:
        telling = self.on_desk and not self.verdict.concealed
        commands.update(
            self.commands, self.session, self.on_desk, self.on_desk and not self.presenting, telling
        )
        self.measures.setText(measures_text(self.session) if telling else "")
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
