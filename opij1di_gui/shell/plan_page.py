"""The page of the open plan: the tables on the left, and the verdict above the chart and the side panel."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QBoxLayout, QSplitter, QStackedWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.document.finding import Match
from opij1di_gui.planner.planning import better_plan, change_phrases, later_start, running_late
from opij1di_gui.planner.planning.outcome import Dropped, Outcome
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.jobs_panel import JobsPanel
from opij1di_gui.planner.ui.plan.notices import Note
from opij1di_gui.planner.ui.plan.plan_view import PlanView
from opij1di_gui.planner.ui.plan.verdict_bar import VerdictBar
from opij1di_gui.shell.find_bar import FindBar
from opij1di_gui.shell.side.side_panel import SidePanel
from opij1di_solver import Clock
from opij1di_solver.analysis.rooms import Rooms
from opij1di_solver.analysis.waves import notes_of_all_circuits
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr

if TYPE_CHECKING:
    from opij1di_gui.teaching.ui.algorithm_view import AlgorithmView

# Widths, in heights of a line of text.
_PANEL_LINES = 28
_PLANNERS_PANEL_LINES = 24
_VIEW_LINES = 50
_SIDE_LINES = 18
# And in shares of the page.
_PANEL_SHARE_AT_MOST = 0.43
_PLANNERS_PANEL_SHARE = 0.26
_SIDE_SHARE = 0.18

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
    """The page of the Plan and Algorithm tabs. `tab_wanted` asks the window for "plan" or "algorithm"."""

    tab_wanted = Signal(str)
    example_wanted = Signal(str)
    line_edited = Signal()
    _concealing = Signal(bool)

    def __init__(self, session: Session) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=10)
        self._session = session
        self._has_times = False
        self._zoom_actions: list[QAction] = []
        self._remarks: list[str] = []
        self._offered_clock: Clock | None = None
        self._compared_delay: object = None
        self.verdict = VerdictBar(session)
        self.notice = self.verdict.notices
        session.edited.connect(self.notice.forget)  # Before any other part has had its say on the edit.
        self.panel = JobsPanel(session, self.notice)
        self.plan = PlanView(session, self.panel.apply, self.panel.edit_in_dialog)
        self.find_bar = FindBar(session)
        self.views = QStackedWidget()
        self.views.addWidget(self.plan)
        self.side = SidePanel(session, self.panel, self.plan)
        self.fixes = self.side.fixes
        self._chart_and_side = QSplitter(childrenCollapsible=False, handleWidth=6)
        self._chart_and_side.addWidget(self.views)
        self._chart_and_side.addWidget(self.side)
        self._chart_and_side.setStretchFactor(0, 1)

        right = widgets.column(self.verdict, self._chart_and_side, grow=self._chart_and_side)
        self.addWidget(self.panel)
        self.addWidget(widgets.container(right))
        self.setStretchFactor(1, 1)
        line = self.fontMetrics().height()
        self.setSizes([_PANEL_LINES * line, _VIEW_LINES * line])
        self.side.setMinimumWidth(_SIDE_LINES * line)

        session.replaced.connect(lambda: self.notice.forget(closed_too=True))
        session.edited.connect(self._follow_the_edit)  # After the panel has made its remarks.
        session.planned.connect(self._post_notices)
        session.planned.connect(self._compare_after_a_bad_delay)
        self.side.page_changed.connect(self._place_the_side_panel)
        self.side.page_changed.connect(self._post_notices)
        self.views.currentChanged.connect(self._place_the_side_panel)
        self.panel.columns_changed.connect(self.make_room)
        self.verdict.why.clicked.connect(self.show_why)
        self.verdict.fixes.toggled.connect(self._toggle_fixes)
        self.fixes.toggled.connect(self.verdict.fixes.setChecked)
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
        self.side.day.job_commands = [commands[name] for name in ("visits", "dates", "lengths", "remove")]
        self._zoom_actions = [commands[name] for name in ("zoom-out", "zoom-in", "fit")]
        self._add_zoom_tools(self.plan.tools)

    def show_why(self) -> None:
        self.algorithm.modes.choose("demand")
        self.tab_wanted.emit("algorithm")

    def show_changes(self) -> None:
        if self.panel.commit():
            self.tab_wanted.emit("plan")
            self.side.show_changes()

    def begin_finding(self) -> None:
        if self.panel.commit():
            self.tab_wanted.emit("plan")
            self.find_bar.begin()

    def make_room(self) -> None:
        """Give the table the width that its columns ask for, within reason. A planner's chart comes first."""
        line = self.fontMetrics().height()
        if self._has_times:
            width = max(_PLANNERS_PANEL_LINES * line, int(_PLANNERS_PANEL_SHARE * self.width()))
        else:
            most = int(_PANEL_SHARE_AT_MOST * self.width())
            width = max(_PANEL_LINES * line, min(self.panel.table.wanted_width, most))
        if self.window().isVisible():
            # Until the layouts have caught up, the last plan's controls would still hold the table open.
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
            self.setSizes([width, self.width() - width])
            side = max(self.side.minimumWidth(), int(_SIDE_SHARE * self.width()))
            self._chart_and_side.setSizes([self.width() - width - side, side])

    def conceal(self, concealed: bool) -> None:
        """Hold back the verdict and all that would give it away, or reveal them."""
        self.verdict.concealed = concealed
        self.verdict.refresh()
        self._concealing.emit(concealed)
        self._post_notices()

    def _place_the_side_panel(self) -> None:
        self.side.setVisible(self.side.page is not None and self.views.currentWidget() is self.plan)

    def _add_zoom_tools(self, tools: QBoxLayout) -> None:
        for action in self._zoom_actions:
            tools.addWidget(widgets.tool(action))

    def _show_found(self, match: Match) -> None:
        """Select the job that was found or, for a machine, all the jobs that visit it or wish to."""
        if match.is_machine:
            visits = self._session.document.instance.compiled.possible
            self._session.selection.select(np.flatnonzero(visits[:, match.position]))
            self.plan.go_to_machine(match.position)
            self.side.show_host(Rooms(self._session.document.instance).of_machine(match.position)[0])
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
            self.fixes.offer()
        else:
            self.fixes.dismiss()

    def _compare_after_a_bad_delay(self) -> None:
        """Open the ways to fix, once for each delay that costs somebody their place."""
        outcome = self._session.outcome
        if outcome is None or outcome.document.delay is self._compared_delay:
            return
        if running_late.costs_a_place(outcome):
            self._compared_delay = outcome.document.delay
            self.fixes.offer()

    def _follow_the_edit(self) -> None:
        """Say what a clock rounds up, once: when the file is opened or the clock changes."""
        instance = self._session.document.instance
        if instance.scale.has_times != self._has_times:
            self._has_times = instance.scale.has_times
            self.make_room()
        self._place_the_side_panel()
        self.notice.post({})
        # After a later start the closure touches no slot, which is the very point of it.
        is_a_later_start = instance.clock is not None and instance.clock is self._offered_clock
        self._remarks = [] if is_a_later_start else self.panel.remarks.for_the_notice

    def _post_notices(self) -> None:
        """Post what the verdict does not say of the document's own plan, unless another is in sight."""
        if self._session.preview and not self.fixes.is_open:  # The notices stay still during a drag.
            return
        is_covered = self.verdict.concealed or self.fixes.is_open
        outcome = None if is_covered else self._session.outcome
        notes: dict[str, Note | None] = {}
        if outcome:
            notes["start"] = self._later_start(outcome)
            notes["better"] = self._better_plan(outcome)
            notes["dropped"] = _dropped_plan(outcome)
            notes["circuits"] = self._circuits_alike(outcome)
        if self._remarks and not is_covered:
            notes["remarks"] = Note("\n".join(self._remarks))
        if outcome and change_phrases.has_news(outcome):
            is_quiet = outcome.searching or outcome.needs_a_fix or self.side.page is self.side.changes
            summary = change_phrases.summary(outcome)
            notes["changes"] = Note(summary, tr("Show the changes"), self.show_changes, is_quiet)
        self.notice.post(notes)

    def _later_start(self, outcome: Outcome) -> Note | None:
        if (offer := outcome.later_start) is None:
            return None
        self._offered_clock = offer.document.instance.clock
        text = f"{later_start.cause(offer)} {later_start.effect(offer)}"
        return Note(text, later_start.proposal(offer), self._start_later)

    def _circuits_alike(self, outcome: Outcome) -> Note | None:
        """Warn, until the plan is issued, that slips of several circuits name one examiner or one room."""
        headings = notes_of_all_circuits(outcome.instance)
        if not headings or outcome.instance.issued:
            return None
        text = tr(
            "Slips of different circuits have the same {notes}. Each room can be given its own.",
            notes=phrases.listed([phrases.quoted(heading) for heading in headings]),
        )
        return Note(text, tr("Show the rooms"), lambda: self.panel.tabs.show_tab("machines"))

    def _better_plan(self, outcome: Outcome) -> Note | None:
        """Offer a better plan once its search has ended. Until then it may move far more than it must.

        After a delay, the offer is to see the two plans side by side.
        """
        if effect := running_late.effect(outcome):
            return Note(effect, running_late.offer(outcome), self.verdict.fixes.toggle)
        if not outcome.searching and outcome.has_a_better_plan:
            return Note(better_plan.offer(outcome), tr("Use the better plan"), self._use_the_better_plan)
        return None


def _dropped_plan(outcome: Outcome) -> Note | None:
    if change_phrases.has_news(outcome):
        return None
    if outcome.dropped is Dropped.INVALID:
        return Note(tr("The arranged plan does not hold for these jobs, so it was made again."))
    if outcome.dropped is Dropped.NEEDLESSLY_LATE:
        return Note(tr("The arranged plan would leave a job late that need not be, so it was made again."))
    return None
