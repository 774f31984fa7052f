"""The panel to the right of the chart, and which of its pages is in sight."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.app.kit.fitted_label import FittedLabel
from opij1di_gui.chart.ink import scaled
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.jobs_panel import JobsPanel
from opij1di_gui.planner.ui.jobs.plan_table import NAME
from opij1di_gui.planner.ui.plan.fixes_panel import FixesPanel
from opij1di_gui.planner.ui.plan.plan_view import PlanView
from opij1di_gui.shell.side.day_page import DayPage
from opij1di_gui.shell.side.pages import Changes, ListPage, OverviewPage
from opij1di_solver.analysis.rooms import Rooms
from opij1di_solver.text.language import number, tr

_TITLE_SCALE = 1.08


class SidePanel(QFrame):
    """Shows the ways to fix or the changes while they are asked for, else what is selected, else the plan.

    `page` is None where the panel has nothing to show: the textbook's face has only what is asked for.
    """

    page_changed = Signal()

    def __init__(self, session: Session, panel: JobsPanel, plan: PlanView) -> None:
        super().__init__()
        self._session = session
        self._plan = plan
        self._host_name: str | None = None
        self._wants_the_changes = False
        self.page: QWidget | None = None
        self.title = FittedLabel()
        self.title.setFont(scaled(self.font(), _TITLE_SCALE, bold=True))
        self.title.setContentsMargins(3, 0, 0, 0)
        self.closer = widgets.symbol_tool(tr("Close"), "close", self.close_page)
        widgets.keep_its_place(self.closer)
        self.overview = OverviewPage(session, panel)
        self.day = DayPage(session, panel, plan)
        self.fixes = FixesPanel(session, panel.apply)
        self.changes = Changes(session)
        self._pages = (self.overview, self.day, self.fixes, self.changes)
        head = widgets.row(self.title, self.closer, grow=self.title)
        layout = widgets.column(head, margins=7, spacing=2)
        for page in self._pages:
            page.hide()
            page.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            layout.addWidget(page, 1)
        self.setLayout(layout)
        self.setProperty("role", "paper")
        self.setAccessibleName(tr("Details"))

        plan.row_picked.connect(self.show_host)
        panel.tabs.table_made.connect(lambda table: table.clicked.connect(self._show_the_named_host))
        self.overview.changes.clicked.connect(self.show_changes)
        self.fixes.toggled.connect(self._follow_the_fixes)
        session.replaced.connect(self._start_over)
        session.edited.connect(self._follow_the_plan)
        session.planned.connect(self._follow_the_plan)
        session.selection.changed.connect(self._follow_the_selection)

    def show_host(self, host: int) -> None:
        """Show the day of a room or, counting on from the last of those, of a resource."""
        names = self._host_names()
        if self._has_times and 0 <= host < len(names):
            self._host_name = names[host]
            self._wants_the_changes = False
            self.day.point_at_the_cursor(False)
            self._refresh()

    def show_changes(self) -> None:
        self.fixes.dismiss()
        self._wants_the_changes = True
        self._refresh()
        self.changes.list.setFocus()

    def put_away(self) -> None:
        """Close the ways to fix and the changes."""
        self._wants_the_changes = False
        self.fixes.dismiss()
        self._refresh()

    def close_page(self) -> None:
        if self.page is self.day:
            self._session.selection.select([])
        else:
            self.put_away()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.close_page()
        else:
            super().keyPressEvent(event)

    @property
    def _has_times(self) -> bool:
        return self._session.document.instance.scale.has_times

    def _host_names(self) -> list[str]:
        instance = self._session.document.instance
        return [*Rooms(instance).names, *(each.name for each in instance.resources)]

    def _show_the_named_host(self, cell: QModelIndex) -> None:
        """Show the day of what a table's cell names. That of a machine is its first room's."""
        if cell.column() != NAME or not self._has_times:
            return
        instance = self._session.document.instance
        name = cell.data()
        show = self.show_host if self._plan.by_job else self._plan.pick_row
        if name in instance.machine_names:
            show(Rooms(instance).of_machine(instance.machine_names.index(name))[0])
        elif name in (names := self._host_names()):
            show(names.index(name))

    def _start_over(self) -> None:
        self._wants_the_changes = False
        self._host_name = None

    def _follow_the_fixes(self, is_open: bool) -> None:
        if is_open:
            self._wants_the_changes = False
        self._refresh()

    def _follow_the_plan(self) -> None:
        if self._session.document.instance.issued is None:
            self._wants_the_changes = False
        if not (isinstance(self.page, ListPage) and self.page.is_current):
            self._refresh(keep_lines=True)

    def _follow_the_selection(self, source: object) -> None:
        self._host_name = None
        if source is self.changes:
            return
        if self._has_times and not self._session.selection.is_empty:
            self._wants_the_changes = False
            self.day.point_at_the_cursor(source is self._plan)
        self._refresh()

    def _wanted(self) -> tuple[QWidget | None, str]:
        """Return the page that should be in sight, and its title."""
        if self.fixes.is_open:
            return self.fixes, tr("Ways to fix")
        if self._wants_the_changes:
            return self.changes, tr("Changes")
        if not self._has_times:
            return None, ""
        # A host is kept by its name, since an edit may give it another number.
        names = self._host_names() if self._host_name else []
        self.day.host = names.index(self._host_name) if self._host_name in names else None
        if self.day.host is not None:
            return self.day, names[self.day.host]
        rows = self._session.selection.rows
        if len(rows) == 1:
            return self.day, self._session.document.instance.jobs.names[rows[0]]
        if len(rows):
            return self.day, tr("Selected: {n}", n=number(len(rows)))
        return self.overview, tr("The whole plan")

    def _refresh(self, keep_lines: bool = False) -> None:
        page, title = self._wanted()
        self.title.setText(title)
        if isinstance(page, ListPage):
            page.list.setAccessibleName(title)
            page.refresh(keep_lines and page is self.page)
        if page is not self.page:
            self._turn_to(page)

    def _turn_to(self, page: QWidget | None) -> None:
        focused = self.window().focusWidget()
        had_the_focus = focused is not None and self.isAncestorOf(focused)
        if had_the_focus:  # Qt would pass it on to whatever comes next.
            self._plan.setFocus()
        if self.page:
            self.page.hide()
        self.page = page
        self.closer.setVisible(page is not self.overview)
        if page:
            page.show()
        self.page_changed.emit()
        if had_the_focus and isinstance(page, ListPage):
            page.list.setFocus()
