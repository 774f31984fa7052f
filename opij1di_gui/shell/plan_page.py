"""The page of the open plan: the tables on the left, and the verdict above the chart and the side panel."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QBoxLayout, QSplitter, QStackedWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.document.finding import Match
from opij1di_gui.planner.planning import better_plan, change_phrases, later_start, running_late
from opij1di_gui.planner.planning.outcome import Dropped, Outcome
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.jobs_panel import JobsPanel
from opij1di_gui.planner.ui.plan.fixes_panel import FixesPanel
from opij1di_gui.planner.ui.plan.plan_view import PlanView
from opij1di_gui.planner.ui.plan.verdict_bar import VerdictBar
from opij1di_gui.shell.find_bar import FindBar
from opij1di_gui.shell.side.side_panel import SidePanel
from opij1di_solver import Clock
from opij1di_solver.text.language import tr

if TYPE_CHECKING:
    from opij1di_gui.teaching.ui.algorithm_view import AlgorithmView

# Widths, in heights of a line of text.
_PANEL_LINES = 28
_PLANNERS_PANEL_LINES = 24
_VIEW_LINES = 50
_SIDE_LINES = 18
_PANEL_SHARE_AT_MOST = 0.43

_IN_THE_TABLES_MENU = (
    "cut",
    "copy",
    "paste",
    "add",
    "add-many",
    "duplicate",
    "rename",
    "visits",
    "dates",
    "lengths",
    "absent",
    "remove",
    "sort",
)


class PlanPage(QSplitter):
    """The page of the Plan and Algorithm tabs. `tab_wanted` asks the window for "plan" or "algorithm".

    `better_plan` and `later_start` are strips of their own, so that no `notice` takes an offer away.
    """

    tab_wanted = Signal(str)
    changes_wanted = Signal()
    example_wanted = Signal(str)
    line_edited = Signal()
    _concealing = Signal(bool)

    def __init__(self, session: Session) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=10)
        self._session = session
        self.notice = widgets.Notice()
        self.better_plan = widgets.Notice()
        self.later_start = widgets.Notice()
        self._zoom_actions: list[QAction] = []
        self._remarks: list[str] = []
        self._offered_clock: Clock | None = None
        self.panel = JobsPanel(session, self.notice)
        self.verdict = VerdictBar(session)
        self.fixes = FixesPanel(session, self.panel.apply)
        self.plan = PlanView(session, self.panel.apply, self.panel.edit_in_dialog)
        self.find_bar = FindBar(session)
        self.views = QStackedWidget()
        self.views.addWidget(self.plan)
        self.side = SidePanel(session)
        self._chart_and_side = QSplitter(childrenCollapsible=False, handleWidth=6)
        self._chart_and_side.addWidget(self.views)
        self._chart_and_side.addWidget(self.side)
        self._chart_and_side.setStretchFactor(0, 1)

        strips = (self.verdict, self.fixes, self.later_start, self.better_plan, self.notice, self.find_bar)
        right = widgets.column(*strips, self._chart_and_side, grow=self._chart_and_side)
        self.addWidget(self.panel)
        self.addWidget(widgets.container(right))
        self.setStretchFactor(1, 1)
        line = self.fontMetrics().height()
        self.setSizes([_PANEL_LINES * line, _VIEW_LINES * line])
        self.side.setMinimumWidth(_SIDE_LINES * line)

        session.edited.connect(self._start_the_notices_over)  # After the panel has made its remarks.
        session.planned.connect(self._show_outcome)
        session.edited.connect(self._place_the_side_panel)
        self.views.currentChanged.connect(self._place_the_side_panel)
        self.panel.columns_changed.connect(self.make_room)
        self.verdict.why.clicked.connect(self.show_why)
        self.verdict.fixes.toggled.connect(self._toggle_fixes)
        self.fixes.closed.connect(lambda: self.verdict.fixes.setChecked(False))
        self.find_bar.found.connect(self._show_found)
        self.find_bar.closed.connect(self.panel.focus_the_table)
        self.plan.watch.clicked.connect(self._watch_the_left_shift)

    @cached_property
    def algorithm(self) -> "AlgorithmView":
        """The Algorithm view. It is loaded and built at first use, which keeps the launch quick."""
        from opij1di_gui.teaching.ui.algorithm_view import AlgorithmView, Subject
        from opij1di_gui.teaching.ui.line_field import LineField

        session = self._session
        line = LineField(session)
        view = AlgorithmView(line)
        self._add_zoom_tools(view.tools)
        self.views.addWidget(view)

        def show_outcome() -> None:
            outcome = session.outcome
            view.show_subject(
                Subject(outcome.instance, outcome.document.ids, outcome.result) if outcome else None
            )

        session.edited.connect(line.follow)
        line.edited.connect(self.line_edited)
        view.example_wanted.connect(self.example_wanted)
        view.picked.connect(session.selection.select)
        view.recorder.failed.connect(session.failed)
        session.planned.connect(show_outcome)
        session.selection.changed.connect(lambda: view.select(session.selection.rows, jump=True))
        self._concealing.connect(view.conceal)

        # Catch up with what those signals have said so far.
        line.use(view.algorithm.line)
        view.conceal(self.verdict.concealed)
        show_outcome()
        return view

    def add_tools(self, commands: Mapping[str, QAction]) -> None:
        """Put the commands that belong to a part beside that part."""
        self.panel.add_tools(commands["add"], commands["duplicate"], commands["remove"])
        self.panel.table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.panel.table.addActions([commands[name] for name in _IN_THE_TABLES_MENU])
        self._zoom_actions = [commands[name] for name in ("zoom-out", "zoom-in", "fit")]
        self._add_zoom_tools(self.plan.tools)

    def show_why(self) -> None:
        self.algorithm.modes.choose("demand")
        self.tab_wanted.emit("algorithm")

    def begin_finding(self) -> None:
        if self.panel.commit():
            self.tab_wanted.emit("plan")
            self.find_bar.begin()

    def make_room(self) -> None:
        """Give the table the width that its columns ask for, within reason. A planner's chart comes first."""
        line = self.fontMetrics().height()
        if self._session.document.instance.scale.has_times:
            width = _PLANNERS_PANEL_LINES * line
        else:
            most = int(_PANEL_SHARE_AT_MOST * self.width())
            width = max(_PANEL_LINES * line, min(self.panel.table.wanted_width, most))
        if self.window().isVisible():
            self.setSizes([width, self.width() - width])

    def conceal(self, concealed: bool) -> None:
        """Hold back the verdict and all that would give it away, or reveal them."""
        self.verdict.concealed = concealed
        self.verdict.refresh()
        self._concealing.emit(concealed)
        self._make_offers()

    def _place_the_side_panel(self) -> None:
        has_times = self._session.document.instance.scale.has_times
        self.side.setVisible(has_times and self.views.currentWidget() is self.plan)

    def _add_zoom_tools(self, tools: QBoxLayout) -> None:
        for action in self._zoom_actions:
            tools.addWidget(widgets.tool(action))

    def _show_found(self, match: Match) -> None:
        """Select the job that was found or, for a machine, all the jobs that visit it or wish to."""
        if match.is_machine:
            visits = self._session.document.instance.compiled.possible
            self._session.selection.select(np.flatnonzero(visits[:, match.position]))
            self.plan.go_to_machine(match.position)
        else:
            self._session.selection.select([match.position])

    def _watch_the_left_shift(self) -> None:
        self._session.selection.select([])
        self.algorithm.play_from_the_start("shift")
        self.tab_wanted.emit("algorithm")

    def _use_the_better_plan(self) -> None:
        if self.panel.commit() and (outcome := self._session.outcome) and outcome.has_a_better_plan:
            self._session.edit(tr("Use the better plan"), better_plan.with_better_plan(outcome))

    def _start_later(self) -> None:
        if self.panel.commit() and (outcome := self._session.outcome) and outcome.later_start:
            self._session.edit(tr("Start later"), outcome.later_start.document)

    def _toggle_fixes(self, on: bool) -> None:
        if on:
            self.tab_wanted.emit("plan")
            self.notice.hide()  # The chart needs the room.
            self.fixes.offer()
        else:
            self.fixes.dismiss()
            self._give_notice()
        self._make_offers()

    def _show_outcome(self) -> None:
        self._make_offers()
        self._give_notice()

    @property
    def _outcome_to_remark_on(self) -> Outcome | None:
        """The document's own outcome, unless it is concealed, or a preview or the fixes are in sight."""
        is_covered = self._session.preview or self.verdict.concealed or self.verdict.fixes.isChecked()
        return None if is_covered else self._session.outcome

    def _make_offers(self) -> None:
        self._offer_a_later_start()
        self._offer_the_better_plan()

    def _offer_a_later_start(self) -> None:
        outcome = self._outcome_to_remark_on
        if outcome and (offer := outcome.later_start):
            self._offered_clock = offer.document.instance.clock
            text = f"{later_start.cause(offer)} {later_start.effect(offer)}"
            self.later_start.tell(text, later_start.proposal(offer), self._start_later)
        else:
            self.later_start.hide()

    def _offer_the_better_plan(self) -> None:
        """Offer a better plan once its search has ended. Until then it may move far more than it must.

        After a delay, the offer is to see the two plans side by side.
        """
        outcome = self._outcome_to_remark_on
        if outcome and (effect := running_late.effect(outcome)):
            self.better_plan.tell(effect, tr("Compare with a new plan"), self.verdict.fixes.toggle)
        elif outcome and not outcome.searching and outcome.has_a_better_plan:
            offer = better_plan.offer(outcome)
            self.better_plan.tell(offer, tr("Use the better plan"), self._use_the_better_plan)
        else:
            self.better_plan.hide()

    def _start_the_notices_over(self) -> None:
        """Drop the old notice. Say what a clock rounds up, once: when the file is opened or it changes."""
        clock = self._session.document.instance.clock
        # After a later start the closure touches no slot, which is the very point of it.
        is_a_later_start = clock is not None and clock is self._offered_clock
        self._remarks = [] if is_a_later_start else self.panel.remarks.for_the_notice
        if self._remarks and not self.verdict.concealed:
            self._tell()
        else:
            self.notice.hide()

    def _tell(self, text: str = "", offer: str = "", act: Callable[[], object] | None = None) -> None:
        self.notice.tell("\n".join(filter(None, [*self._remarks, text])), offer, act)

    def _give_notice(self) -> None:
        """Tell of the most pressing thing about this plan that the verdict does not say."""
        outcome = self._outcome_to_remark_on
        if outcome is None or (self.notice.awaits_an_answer and not self.notice.isHidden()):
            return
        if change_phrases.has_news(outcome):
            self._tell(change_phrases.summary(outcome), tr("Show the changes"), self.changes_wanted.emit)
        elif outcome.dropped is Dropped.INVALID:
            self._tell(tr("The arranged plan does not hold for these jobs, so it was made again."))
        elif outcome.dropped is Dropped.NEEDLESSLY_LATE:
            self._tell(tr("The arranged plan would leave a job late that need not be, so it was made again."))
