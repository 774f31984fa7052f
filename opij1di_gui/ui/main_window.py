"""The window: puts the parts together, and switches between its tabs and modes."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path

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
    QSplitter,
    QStackedWidget,
    QTabBar,
    QToolBar,
    QWidget,
)

from opij1di_gui.chart.demand_plot import DemandPlot
from opij1di_gui.chart.ink import scaled
from opij1di_gui.chart.view import ChartView
from opij1di_gui.i18n import tr
from opij1di_gui.state import changes
from opij1di_gui.state.planning import Dropped
from opij1di_gui.state.session import Session
from opij1di_gui.teaching.story import Story
from opij1di_gui.ui import commands, look, widgets
from opij1di_gui.ui.algorithm_view import AlgorithmView, Subject
from opij1di_gui.ui.export_flow import ExportFlow
from opij1di_gui.ui.file_flow import FileFlow
from opij1di_gui.ui.fixes_panel import FixesPanel
from opij1di_gui.ui.jobs_panel import JobsPanel
from opij1di_gui.ui.lesson_view import LessonView
from opij1di_gui.ui.plan_view import PlanView, shown_layout
from opij1di_gui.ui.practice_view import PracticeView
from opij1di_gui.ui.preferences import Preferences
from opij1di_gui.ui.verdict_bar import VerdictBar, measures_text
from opij1di_resources import OPENING_EXAMPLE, icon_path

TABS = ("plan", "algorithm", "practice", "lesson")
_ON_SELECTION = ("cut", "copy", "duplicate", "rename", "visits", "remove")
_ON_TABLE = (
    "paste",
    "select-all",
    "add",
    "sort",
    "machines",
    "clock",
    "rooms",
    "day",
    "now",
    "layout",
    "repair",
)


class MainWindow(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences, self.session = preferences, Session(self)
        self.presenting = False
        look.apply(preferences.text("theme", "system"), styled=False)
        self.notice = widgets.Notice()
        self.panel = JobsPanel(self.session, self.notice)
        self.verdict, self.fixes = VerdictBar(self.session), FixesPanel(self.session)
        self.plan, self.algorithm = PlanView(self.session, self.panel.apply), AlgorithmView()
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
        self.commands.get(preferences.text("theme"), self.commands["system"]).setChecked(True)
        self.toggle_motion()
        self.files.open_example(OPENING_EXAMPLE)

    @cached_property
    def practice(self) -> PracticeView:
        view = PracticeView(self.session, self.files.save_exercise)
        self._pages.addWidget(view)
        return view

    @cached_property
    def lesson(self) -> LessonView:
        view = LessonView(self.files.open_instance)
        view.algorithm.recorder.failed.connect(self.session.failed)
        self._pages.addWidget(view)
        return view

    @property
    def tab(self) -> str:
        return TABS[self.tabs.currentIndex()]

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

    def show_why(self) -> None:
        self.algorithm.modes.choose("demand")
        self.show_tab("algorithm")

    def choose_repair(self, repair: str) -> None:
        document = self.session.document
        self.session.edit(
            tr("Choose what to give up"),
            document.afresh(settings=replace(document.instance.settings, minimize=repair)),
        )

    def choose_theme(self, theme: str) -> None:
        self.preferences.set("theme", theme)
        look.apply(theme)

    def toggle_day(self) -> None:
        self.panel.show_day(self.commands["day"].isChecked())
        self._make_room()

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
            QTimer.singleShot(
                0, self, lambda: self.files.open_path(path)
            )  # Let the sender go before any dialog.

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.isVisible():
            return
        if not self.files.may_discard():
            event.ignore()
            return
        if not self.presenting:
            self.preferences.set("geometry", self.saveGeometry())
        self.panel.table.abandon()
        self.files.shut_down()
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
        for name in ("add", "duplicate", "remove"):
            self.panel.tools.addWidget(widgets.tool(self.commands[name], with_text=True))
        self.panel.tools.addStretch()
        self.commands["day"].setIconText(tr("More"))
        self.commands["day"].setToolTip(tr("Arrivals, visits, times away, groups, rooms and closed times"))
        self.panel.tools.addWidget(widgets.tool(self.commands["day"], with_text=True))
        self.panel.table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.panel.table.addActions(
            [
                self.commands[name]
                for name in ("cut", "copy", "paste", "add", "duplicate", "rename", "visits", "remove")
            ]
        )
        for tools in (self.plan.tools, self.algorithm.tools):
            for name in ("zoom-out", "zoom-in", "fit"):
                tools.addWidget(widgets.tool(self.commands[name]))
        self._views, self._pages, self._desk = (
            QStackedWidget(),
            QStackedWidget(),
            QSplitter(childrenCollapsible=False, handleWidth=10),
        )
        self._views.addWidget(self.plan)
        self._views.addWidget(self.algorithm)
        self._desk.addWidget(self.panel)
        self._desk.addWidget(
            widgets.holding(
                widgets.column(self.verdict, self.fixes, self.notice, self._views, grow=self._views)
            )
        )
        self._desk.setStretchFactor(1, 1)
        self._desk.setSizes([28 * line, 50 * line])
        self._pages.addWidget(self._desk)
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
        session.edited.connect(self.notice.hide)
        session.planned.connect(self._show_outcome)
        session.selection.changed.connect(self._show_selection)
        session.undo.indexChanged.connect(self._enable)
        session.undo.cleanChanged.connect(self._show_title)
        self.files.changed.connect(self._show_title)
        self.files.opened.connect(self._make_room)
        self.files.reported.connect(lambda text: self.statusBar().showMessage(text, 6_000))
        self.tabs.currentChanged.connect(self._switch)
        self.verdict.why.clicked.connect(self.show_why)
        self.verdict.reveal.clicked.connect(lambda: self._conceal(False))
        self.verdict.fixes.toggled.connect(self._toggle_fixes)
        self.fixes.closed.connect(lambda: self.verdict.fixes.setChecked(False))
        self.plan.watch.clicked.connect(self._watch)
        self.algorithm.picked.connect(session.selection.select)
        self.algorithm.recorder.failed.connect(session.failed)
        self.commands["recent"].menu().aboutToShow.connect(self._list_recent)  # type: ignore[attr-defined]
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def _follow_system(self) -> None:
        look.apply(self.preferences.text("theme", "system"))

    def _welcome(self) -> None:
        self._conceal(self.presenting)
        if self.tab == "lesson":
            self.show_tab("algorithm" if self.presenting else "plan")

    def _make_room(self) -> None:
        """Give the table the width that its columns ask for, within reason."""
        total, line = self._desk.width(), self.fontMetrics().height()
        width = max(28 * line, min(self.panel.table.wanted_width, int(0.4 * total)))
        if self.isVisible():
            self._desk.setSizes([width, total - width])

    def _watch(self) -> None:
        self.session.selection.select([])
        self.algorithm.open_at("shift", play=True)
        self.show_tab("algorithm")

    def _switch(self) -> None:
        self.panel.commit()
        if self.tab != "plan":
            self.fixes.dismiss()
        on_desk = self.tab in TABS[:2]
        if on_desk:
            self._views.setCurrentIndex(self.tabs.currentIndex())
        self._pages.setCurrentWidget(
            self._desk if on_desk else self.practice if self.tab == "practice" else self.lesson
        )
        self._apply_motion()
        self._enable()
        if not self.tabs.hasFocus():
            self._focus_page()

    def _focus_page(self) -> None:
        page: QWidget | None = (self._views if self.tab in TABS[:2] else self._pages).currentWidget()
        if page and not self.panel.has_typing:
            page.setFocus()

    def _apply_motion(self) -> None:
        motion = self.commands["motion"].isChecked()
        for view in self.findChildren(AlgorithmView):
            view.player.playback.motion = motion
        for practice in self.findChildren(PracticeView):
            practice.motion = motion

    def _conceal(self, concealed: bool) -> None:
        self.verdict.concealed = concealed
        self.verdict.refresh()
        self.algorithm.conceal(concealed)
        self.tabs.setTabEnabled(0, not concealed)
        self._enable()

    def _toggle_fixes(self, on: bool) -> None:
        if on:
            self.show_tab("plan")
            self.fixes.offer()
        else:
            self.fixes.dismiss()

    def _show_outcome(self) -> None:
        session, outcome = self.session, self.session.outcome
        self.algorithm.show_subject(Subject(outcome.result, outcome.document.ids) if outcome else None)
        self._enable()
        if outcome is None or session.preview or self.verdict.concealed:
            return
        if outcome.changed.any():
            self.notice.tell(changes.summary(outcome), tr("Show the changes"), self.exports.show_changes)
        elif outcome.dropped is Dropped.INVALID:
            self.notice.tell(tr("The arranged plan does not hold for these jobs, so it was made again."))
        elif outcome.dropped is Dropped.NEEDLESSLY_LATE:
            self.notice.tell(
                tr("The arranged plan would leave a job late that need not be, so it was made again.")
            )
        elif outcome.document.excess:
            self.notice.tell(
                tr("This is the plan as it was saved. There is one with less lateness."),
                tr("Use the better plan"),
                self.plan.plan_afresh,
            )

    def _show_selection(self) -> None:
        self.algorithm.select(self.session.selection.rows, jump=True)
        self._enable()

    def _show_title(self) -> None:
        home = self.files.home
        self.setWindowTitle(
            tr(
                "{name}[*] – Opij1di",
                name=(home.path.name if home.path else home.name).replace("[*]", "[*][*]"),
            )
        )
        self.setWindowModified(not self.session.undo.isClean())

    def _enable(self) -> None:
        session, actions = self.session, self.commands
        on_desk = self.tab in TABS[:2]
        editing, telling = on_desk and not self.presenting, on_desk and not self.verdict.concealed
        instance, conflicted = (
            session.document.instance,
            bool(session.outcome and session.outcome.result.conflicts),
        )
        enabled = {
            **dict.fromkeys(_ON_TABLE, editing),
            **dict.fromkeys(_ON_SELECTION, editing and bool(len(session.selection.rows))),
            "fixes": telling and conflicted,
            "why": telling and conflicted and not instance.day.rules,
            "issue": editing,
            **dict.fromkeys(("changes", "withdraw"), editing and instance.issued is not None),
            "undo": on_desk and session.undo.canUndo(),
            "redo": on_desk and session.undo.canRedo(),
            "afresh": editing and bool(session.document.by_hand or instance.under_way),
        }
        for name, on in enabled.items():
            actions[name].setEnabled(on)
        actions["undo"].setText(
            tr("&Undo: {edit}", edit=session.undo.undoText()) if session.undo.canUndo() else tr("&Undo")
        )
        actions["redo"].setText(
            tr("&Redo: {edit}", edit=session.undo.redoText()) if session.undo.canRedo() else tr("&Redo")
        )
        actions[instance.settings.repair].setChecked(True)
        actions[shown_layout(session.document)].setChecked(True)
        self.measures.setText(measures_text(session) if telling else "")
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
