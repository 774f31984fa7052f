"""The side panel's page for what is selected: a day in words, and what can be done about it."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QMenu, QSizePolicy

from opij1di_gui.app.kit import widgets
from opij1di_gui.chart.scene import Stage
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.jobs_panel import JobsPanel
from opij1di_gui.planner.ui.plan import chart_menu
from opij1di_gui.planner.ui.plan.plan_view import PlanView
from opij1di_gui.shell.side.lines import Line
from opij1di_gui.shell.side.pages import ListPage
from opij1di_solver.analysis.timetable import Visit
from opij1di_solver.text.language import tr


class DayPage(ListPage):
    """The day of the `host`, which is a room or a resource, or else that of the selected jobs.

    The buttons act on the current line, as the chart's menu does on a block. `job_commands` join their menu.
    """

    slips_wanted = Signal(list)

    def __init__(self, session: Session, panel: JobsPanel, plan: PlanView) -> None:
        super().__init__(session)
        self._panel = panel
        self._plan = plan
        self.host: int | None = None
        self.job_commands: Sequence[QAction] = ()
        self._jobs: list[int] = []
        self._pointed_at: tuple[int, int] | None = None
        self.absent = widgets.button(tr("Absent"), self._toggle_absent)
        self.absent.setCheckable(True)
        self.slip = widgets.button(tr("Slip"), lambda: self.slips_wanted.emit(self._jobs))
        self.late = widgets.button(tr("Running late…"), self._run_late)
        self.more = widgets.button(tr("More"))
        self.menu = QMenu(self.more)
        self.more.setMenu(self.menu)
        buttons = QGridLayout()
        for position, button in enumerate((self.absent, self.slip, self.late, self.more)):
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            buttons.addWidget(button, *divmod(position, 2))
        self.setLayout(widgets.column(self.list, buttons, grow=self.list))

        self.menu.aboutToShow.connect(self._fill_the_menu)
        self.list.job_chosen.connect(lambda job: session.selection.select([job]))
        self.list.selectionModel().currentChanged.connect(self._follow_the_line)
        self.list.opened.connect(self._select_the_visitor)

    def point_at_the_cursor(self, has_cursor: bool) -> None:
        """Begin with the visit that the chart's cursor is on or, without that, the next that is to come."""
        chart = self._plan.chart
        place = chart.overlay.cursor if has_cursor else None
        self._pointed_at = None
        if chart.scene and place:
            block = chart.scene.block_at(place.column, place.row, chart.selected)
            self._pointed_at = None if block is None else chart.scene.operation(block)

    def refresh(self, keep_lines: bool = False) -> None:
        self._jobs = self._session.selection.rows.tolist() if self.host is None else []
        super().refresh(keep_lines)

    def _work(self, outcome: Outcome) -> Callable[[], list[Line]]:
        from opij1di_gui.shell.side import plan_lines  # The launch can spare the handouts.

        host = self.host
        jobs = self._jobs
        if host is None:
            return lambda: plan_lines.of_jobs(outcome, jobs)
        return lambda: plan_lines.of_host(outcome, host)

    def _receive(self, outcome: Outcome, lines: list[Line]) -> None:
        super()._receive(outcome, lines)
        visits = {row: line.about for row, line in enumerate(lines) if isinstance(line.about, Visit)}
        earliest = max(outcome.instance.compiled.now, self._first_slot_in_sight())

        def distance(row: int) -> tuple[bool, bool, bool]:
            visit = visits[row]
            is_anothers = self.host is None and visit.job not in self._jobs
            return (visit.job, visit.machine) != self._pointed_at, is_anothers, visit.last < earliest

        if visits:
            self.list.go_to(min(visits, key=distance))

    def _first_slot_in_sight(self) -> int:
        """Return where a host's day is taken up: at the chart's left edge. A job's is from its start."""
        shape = self._plan.chart.shape
        if self.host is None or self._stage is None or shape is None:
            return 1
        first, _ = self._stage.axis.span(max(0, round(shape.window.left())))
        return first

    @property
    def _about(self) -> Visit | range | None:
        """What the current line is about, unless that has no place, and so no real time."""
        line = self.list.current
        if self.outcome is None or line is None:
            return None
        timetable = self.outcome.result.timetable
        has_no_place = isinstance(line.about, Visit) and not timetable.has_place(line.about)
        return None if has_no_place else line.about

    @property
    def _stage(self) -> Stage | None:
        scene = self._plan.chart.scene
        return scene.stage if scene and self.outcome and not self._session.preview else None

    @property
    def _slots(self) -> range:
        about = self._about
        if isinstance(about, Visit):
            return range(about.first, about.last + 1)
        now = self._session.document.instance.compiled.now
        return about or range(now, now + 1)

    def _delay(self) -> chart_menu.DialogOffer | None:
        stage = self._stage
        about = self._about
        if stage and self.host is not None and self.host < len(stage.rooms.names):
            return chart_menu.delay_of_room(stage, self.host, self._slots.start)
        if stage and isinstance(about, Visit):
            return chart_menu.delay_of_visit(stage.instance, about)
        return None

    def _follow_the_line(self) -> None:
        if isinstance(about := self._about, Visit):
            self._pointed_at = (about.job, about.machine)
        self._show_buttons()

    def _show_buttons(self) -> None:
        absent = self._session.document.instance.compiled.absent
        self.absent.setChecked(bool(self._jobs) and absent.issuperset(self._jobs))
        self.slip.setText(tr("Slips") if len(self._jobs) > 1 else tr("Slip"))
        for button in (self.absent, self.slip):
            button.setVisible(self.host is None)
        self.late.setEnabled(self._delay() is not None)

    def _toggle_absent(self) -> None:
        self._panel.toggle_absent()
        self._show_buttons()  # If the edit was refused, the button comes up again.

    def _run_late(self) -> None:
        self._session.stop_search()
        if question := self._delay():
            self._panel.edit_in_dialog(question.undo_step, question.dialog)

    def _select_the_visitor(self) -> None:
        if self.host is not None and isinstance(about := self._about, Visit):
            self._pointed_at = (about.job, about.machine)
            self._session.selection.select([about.job])

    def _fill_the_menu(self) -> None:
        self._session.stop_search()
        self.menu.clear()
        stage = self._stage
        about = self._about
        sections: list[chart_menu.MenuSection] = []
        if stage and isinstance(about, Visit):
            sections = chart_menu.for_visit(stage, about, about.room if self.host is None else self.host)
        elif stage and self.host is not None:
            sections = chart_menu.for_host(stage, self.host, self._slots)
        elif stage and len(self._jobs) == 1:
            sections = chart_menu.for_job(stage, self._jobs[0], self._slots)
        chart_menu.fill(self.menu, sections, self._panel.apply, self._panel.edit_in_dialog)
        if self.host is None:
            self.menu.addSeparator()
            self.menu.addActions(self.job_commands)
