"""The window's parts and its tabs: which page is in sight, and which tabs are hidden or shut."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QTabBar

from opij1di_gui.app.kit.preferences import Preferences
from opij1di_gui.app.kit.rewording import reword
from opij1di_gui.chart.ink import scaled
from opij1di_gui.chart.view import ChartView
from opij1di_gui.planner.document.stand_in import has_no_machines
from opij1di_gui.planner.session.session import Session
from opij1di_gui.shell.flows.export_flow import ExportFlow
from opij1di_gui.shell.flows.file_flow import FileFlow
from opij1di_gui.shell.flows.homework_flow import HomeworkFlow
from opij1di_gui.shell.plan_page import PlanPage
from opij1di_gui.teaching.story import Frame, Story
from opij1di_solver.text.language import tr

if TYPE_CHECKING:  # These are loaded at first use, which keeps the launch quick.
    from opij1di_gui.chart.demand_plot import DemandPlot
    from opij1di_gui.exporting.ui.handout.handout_page import HandoutPage
    from opij1di_gui.shell.flows.update_flow import UpdateFlow
    from opij1di_gui.teaching.ui.algorithm_view import AlgorithmView
    from opij1di_gui.teaching.ui.lesson_view import LessonView
    from opij1di_gui.teaching.ui.practice_view import PracticeView

TABS = ("plan", "algorithm", "practice", "lesson", "handout")
_PLANNERS_TABS = ("plan", "handout")
_TEXTBOOKS_TABS = ("plan", "algorithm", "practice", "lesson")

_LINES_ON_A_PROJECTOR = 36
_LEAST_ENLARGEMENT = 1.35


class TabbedWindow(QMainWindow):
    """All that the commands act on. `MainWindow` adds the commands, and the bars around the `pages`.

    `view_changed` says that another tab is in sight, or that the verdict was concealed or revealed.
    `replaced_by` carries the window that takes this one's place, in another language.
    """

    view_changed = Signal()
    replaced_by = Signal(object)
    export_menu_wanted = Signal()

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.session = Session(self)
        self.presenting = False
        self.motion = preferences.flag("motion", True)

        self.plan_page = PlanPage(self.session)
        self.panel = self.plan_page.panel
        self.verdict = self.plan_page.verdict
        self.fixes = self.plan_page.fixes
        self.side = self.plan_page.side
        self.notice = self.plan_page.notice
        self.plan = self.plan_page.plan
        self.plan.slide.motion = self.motion
        self.files = FileFlow(self.session, self.panel, self.notice, preferences)
        self.exports = ExportFlow(self.session, self.panel, self.files, preferences, lambda: self.plan.by_job)
        self.homework = HomeworkFlow(self.session, self.panel, self.files, preferences)
        self.pages = QStackedWidget()
        self.tabs = QTabBar(drawBase=False, usesScrollButtons=False, expanding=False)
        self.tabs.setAccessibleName(tr("Views"))
        self.tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for title in (tr("Plan"), tr("Algorithm"), tr("Practice"), tr("Lesson"), tr("Hand out")):  # As TABS.
            self.tabs.addTab(title)

        self.session.reworded.connect(lambda before: reword(self, before))
        self.session.replaced.connect(self._show_the_new_document)
        self.session.edited.connect(self._follow_the_exercise)
        self.session.edited.connect(self._show_the_tabs)
        self.view_changed.connect(self._show_the_tabs)
        self.panel.list_wanted.connect(self._fill_from_a_list)
        self.files.opened.connect(self.plan_page.make_room)
        self.tabs.currentChanged.connect(self._switch_page)
        self.plan_page.tab_wanted.connect(self.show_tab)
        self.side.day.slips_wanted.connect(self.show_slips)
        self.side.changes.hand_out.connect(lambda step: self.hand_out(step, only_changed=True))
        self.plan_page.example_wanted.connect(self.files.open_example)
        self.plan_page.line_edited.connect(lambda: self._conceal(self.presenting))
        self.verdict.reveal.clicked.connect(lambda: self._conceal(False))

    @property
    def algorithm(self) -> "AlgorithmView":
        return self.plan_page.algorithm

    @cached_property
    def updates(self) -> "UpdateFlow":
        from opij1di_gui.shell.flows.update_flow import UpdateFlow

        return UpdateFlow(self.session, self.panel, self.files)

    @cached_property
    def handout(self) -> "HandoutPage":
        from opij1di_gui.exporting.ui.handout.handout_page import HandoutPage
        from opij1di_gui.shell.flows.handout_flow import HandoutFlow

        desk = HandoutFlow(self.session, self.panel, self.files, self.exports, self.preferences, self.notice)
        page = HandoutPage(desk)
        self.panel.committing.connect(page.commit)
        self.pages.addWidget(page)
        return page

    @cached_property
    def practice(self) -> "PracticeView":
        from opij1di_gui.teaching.ui.practice_view import PracticeView

        view = PracticeView(self.session, self.homework.save_exercise, self.files.save)
        self.pages.addWidget(view)
        return view

    @cached_property
    def lesson(self) -> "LessonView":
        from opij1di_gui.teaching.ui.lesson_view import LessonView

        view = LessonView(self.files.open_instance)
        view.algorithm.recorder.failed.connect(self.session.failed)
        self.pages.addWidget(view)
        return view

    @property
    def has_the_planners_face(self) -> bool:
        """Has the plan a clock or a calendar? Then teaching waits in the Learn menu."""
        return self.session.document.instance.scale.has_times

    @property
    def tab(self) -> str:
        return TABS[self.tabs.currentIndex()]

    @property
    def on_plan_page(self) -> bool:
        """Is the open plan in sight, as against an exercise or the lesson?"""
        return self.tab in ("plan", "algorithm")

    @property
    def is_teaching(self) -> bool:
        return self.tab not in _PLANNERS_TABS

    @property
    def chart(self) -> "ChartView | DemandPlot":
        """The chart that is in sight."""
        return self.plan.chart if self.tab in _PLANNERS_TABS else self._teaching_view.chart

    @property
    def story(self) -> Story | None:
        """The animation that is in sight, if one is."""
        return None if self.tab in _PLANNERS_TABS else self._teaching_view.story

    @property
    def frame(self) -> Frame | None:
        """The step that is in sight, if one is."""
        return None if self.tab in _PLANNERS_TABS else self._teaching_view.frame

    def show_tab(self, name: str) -> None:
        """Go to one of TABS, unless it is shut."""
        if self.tabs.isTabEnabled(TABS.index(name)):
            self.tabs.setTabVisible(TABS.index(name), True)
            self.tabs.setCurrentIndex(TABS.index(name))

    def hand_out(self, step: str, only_changed: bool = False) -> None:
        """Go to a step of the Hand out page, unless that is shut."""
        self.show_tab("handout")
        if self.tab == "handout":
            self.handout.show_step(step, only_changed)

    def export(self) -> None:
        """Offer the files that can be made of what is in sight."""
        if self.is_teaching:
            self.export_menu_wanted.emit()
        else:
            self.hand_out("workbook")

    def show_slips(self, rows: Sequence[int]) -> None:
        """Select the jobs in these rows, and show just their slips, ready to be printed."""
        self.session.selection.select(rows)
        self.hand_out("print")
        if self.tab == "handout":
            self.handout.print.show_only_the_selected()

    def save_exercise(self) -> None:
        """Save what is in sight as an exercise: the task in Practice, or else the open plan."""
        if self.tab == "practice":
            self.practice.save_as_exercise()
        else:
            self.homework.save_exercise()

    def toggle_motion(self) -> None:
        self.motion = not self.motion
        self.preferences.set("motion", self.motion)
        self._pass_on_modes()

    def toggle_presentation(self) -> None:
        """Enter or leave the full screen with large type and no table.

        In a presentation the verdict, and the plan that would give it away, wait to be revealed.
        """
        self.presenting = not self.presenting and self.panel.commit()
        self.side.put_away()
        self.notice.forget()
        if self.presenting and self.tab in _PLANNERS_TABS:
            self.show_tab("algorithm")
        for part in (self.panel, self.menuBar()):
            part.setVisible(not self.presenting)
        self.pages.setFont(self._large_font() if self.presenting else QFont())
        self._conceal(self.presenting)
        self._pass_on_modes()
        if self.presenting:
            self.setWindowState(self.windowState() | Qt.WindowState.WindowFullScreen)
        else:
            self.setWindowState(self.windowState() & ~Qt.WindowState.WindowFullScreen)
        self._focus_page()

    @property
    def _teaching_view(self) -> "AlgorithmView | PracticeView":
        """The view of the tab in sight, which must not be Plan or Hand out."""
        if self.tab == "practice":
            return self.practice
        return self.lesson.algorithm if self.tab == "lesson" else self.algorithm

    def _fill_from_a_list(self) -> None:
        """Import a list. Machines that are named already stay, with their rules, as in an update."""
        if (
            has_no_machines(self.session.document.instance)
            or not self.session.document.instance.scale.has_times
        ):
            self.files.open()
        else:
            self.updates.update_from_another()

    def _large_font(self) -> QFont:
        line = self.screen().size().height() / _LINES_ON_A_PROJECTOR
        return scaled(self.font(), max(_LEAST_ENLARGEMENT, line / self.fontMetrics().height()))

    def _show_the_new_document(self) -> None:
        self._conceal(self.presenting)
        is_an_exercise = self.session.document.instance.exercise is not None
        if self.tab in ("lesson", "handout") or (self.tab == "practice" and not is_an_exercise):
            self.show_tab("algorithm" if self.presenting else "plan")

    def _show_the_tabs(self) -> None:
        """Show the tabs of this face, and any other for as long as it is the current one."""
        is_planning = self.has_the_planners_face and not self.presenting
        wanted = {self.tab, *(_PLANNERS_TABS if is_planning else _TEXTBOOKS_TABS)}
        for position, name in enumerate(TABS):
            self.tabs.setTabVisible(position, name in wanted)
        # Qt lays the tabs out again only if the last one changed.
        self.tabs.setIconSize(self.tabs.iconSize())

    def _follow_the_exercise(self) -> None:
        """Show an open exercise in Practice, and shut the tabs that would solve it."""
        was_open = not self.tabs.isTabEnabled(TABS.index("algorithm"))
        is_open = self.session.document.instance.exercise is not None
        if is_open:
            self.show_tab("practice")
        if is_open != was_open:
            self.tabs.setTabEnabled(TABS.index("algorithm"), not is_open)
            self._conceal(self.presenting)
        if was_open and not is_open:
            self.show_tab("algorithm" if self.presenting else "plan")

    def _conceal(self, concealed: bool) -> None:
        self.plan_page.conceal(concealed)
        has_a_plan = self.session.document.instance.exercise is None
        for name in _PLANNERS_TABS:
            self.tabs.setTabEnabled(TABS.index(name), has_a_plan and not concealed)
        self.view_changed.emit()

    def _switch_page(self) -> None:
        self.panel.commit()
        self.session.set_teaching(self.tab in ("algorithm", "practice", "lesson"))
        if self.tab != "plan":
            self.fixes.dismiss()
        if self.on_plan_page:
            self.plan_page.views.setCurrentWidget(self.plan if self.tab == "plan" else self.algorithm)
            self.pages.setCurrentWidget(self.plan_page)
        elif self.tab == "handout":
            self.pages.setCurrentWidget(self.handout)
        else:
            self.pages.setCurrentWidget(self.practice if self.tab == "practice" else self.lesson)
        self._pass_on_modes()
        self.view_changed.emit()
        if not self.tabs.hasFocus():
            self._focus_page()

    def _focus_page(self) -> None:
        stack = self.plan_page.views if self.on_plan_page else self.pages
        page = stack.currentWidget()
        if page and not self.panel.has_typing:
            page.setFocus()

    def _pass_on_modes(self) -> None:
        """Tell the page in sight whether to animate, and whether it has the keys of a presenter's clicker."""
        self.plan.slide.motion = self.motion
        if self.tab == "practice":
            self.practice.motion = self.motion
        elif self.tab not in _PLANNERS_TABS:
            view = self.lesson.algorithm if self.tab == "lesson" else self.algorithm
            view.player.playback.motion = self.motion
            view.present(self.presenting)
