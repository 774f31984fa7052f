"""The tabs of the jobs, the machines and the shared resources."""

from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.document.document import Apply
from opij1di_gui.planner.drafts.drafts import GridCell
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.job_table import JobTable
from opij1di_gui.planner.ui.jobs.plan_table import PlanTable
from opij1di_solver.formats.typed.machine_fields import MachineColumn
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.text.language import tr

if TYPE_CHECKING:  # These are loaded at first use, which keeps the launch quick.
    from opij1di_gui.planner.ui.jobs.line_pages import LinePage, MachinesPage, ResourcesPage

TABS = ("jobs", "machines", "shared")


class TableTabs(QWidget):
    """The textbook's problem shows no tabs until it is asked to, and no plan Shared until it is used.

    `table_made` carries each table, as it is built. `switched` says that another tab is in sight.
    """

    table_made = Signal(object)
    switched = Signal()

    def __init__(
        self,
        session: Session,
        jobs: JobTable,
        jobs_page: QWidget,
        apply: Apply,
    ) -> None:
        super().__init__()
        self._session = session
        self._apply = apply
        self._jobs_page = jobs_page
        self._shown = 0
        self._asked_tabs: set[str] = set()
        self._asked_columns: tuple[Hashable, ...] = ()
        self.tables: list[PlanTable] = [jobs]
        self.bar = QTabBar(drawBase=False, usesScrollButtons=False, expanding=False)
        self.bar.setElideMode(Qt.TextElideMode.ElideRight)
        self.bar.setAccessibleName(tr("Tables"))
        self.bar.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for _ in TABS:
            self.bar.addTab("")
        self._pages = QStackedWidget()
        self._pages.addWidget(jobs_page)
        self.setLayout(widgets.column(self.bar, self._pages, grow=self._pages, spacing=2))
        self.bar.currentChanged.connect(self._switch)
        session.replaced.connect(self._start_over)
        session.edited.connect(self._follow)

    @cached_property
    def machines(self) -> "MachinesPage":
        from opij1di_gui.planner.ui.jobs.line_pages import MachinesPage

        page = MachinesPage(self._session)
        self._add(page)
        return page

    @cached_property
    def shared(self) -> "ResourcesPage":
        from opij1di_gui.planner.ui.jobs.line_pages import ResourcesPage

        page = ResourcesPage(self._session, self._apply)
        page.needs_wanted.connect(self._show_the_needs)
        self._add(page)
        return page

    @property
    def tab(self) -> str:
        return TABS[self.bar.currentIndex()]

    @property
    def line_page(self) -> "LinePage | None":
        """The page in sight, unless it is the jobs'."""
        if self.tab == "jobs":
            return None
        return self.machines if self.tab == "machines" else self.shared

    @property
    def table(self) -> PlanTable:
        """The table in sight."""
        return page.table if (page := self.line_page) else self.tables[0]

    def commit(self) -> bool:
        return all(table.commit() for table in self.tables)

    def show_tab(self, name: str) -> bool:
        """Go to one of TABS, and into its table. Return False if a refused entry holds the cursor back."""
        if not self.commit():
            return False
        if name != self.tab:
            self._asked_tabs.add(name)
            self._follow()
            self.bar.setCurrentIndex(TABS.index(name))
        self.table.setFocus()
        return True

    def ask_for(self, columns: Iterable[Hashable]) -> None:
        """Have these columns in sight from the start, in whichever table has them."""
        self._asked_columns = tuple(columns)
        for table in self.tables:
            table.ask_for(self._asked_columns)

    @contextmanager
    def keeping_the_machines_columns(self) -> Iterator[None]:
        """Let another plan be opened, with the visits and the machines' columns of this one's kind."""
        columns = [each for each in self._asked_columns if isinstance(each, MachineColumn) or each is VISITS]
        yield
        self.ask_for(columns)

    def _show_the_needs(self) -> None:
        if self.show_tab("machines"):
            table = self.machines.machines
            table.ask_for([MachineColumn.NEEDS])
            table.go_to(GridCell(0, table.cells.parts.index(MachineColumn.NEEDS)))

    def _add(self, page: "LinePage") -> None:
        self._pages.addWidget(page)
        for table in page.tables:
            self.tables.append(table)
            table.ask_for(self._asked_columns)
            self.table_made.emit(table)
        # What is built late would otherwise come last of all in the order of Tab.
        previous: QWidget = self.bar
        for part in page.controls:
            self.setTabOrder(previous, part)
            previous = part

    def _switch(self) -> None:
        page = self.line_page or self._jobs_page
        if page is self._pages.currentWidget():
            return
        if not self.commit():  # A refused entry must stay in sight.
            self.bar.setCurrentIndex(self._shown)
            return
        self._shown = self.bar.currentIndex()
        self._asked_tabs.add(self.tab)
        self._pages.setCurrentWidget(page)
        self.switched.emit()
        if not self.bar.hasFocus():
            self.table.setFocus()

    def _start_over(self) -> None:
        for table in self.tables:
            table.abandon()
        self._asked_columns = ()
        self.bar.setCurrentIndex(0)
        self._asked_tabs.clear()

    def _follow(self) -> None:
        instance = self._session.document.instance
        words = instance.words
        for position, text in enumerate((words.jobs_heading, words.machines_heading, tr("Shared"))):
            self.bar.setTabText(position, widgets.caption_of(text))
        has_shared = bool(instance.resources) or "shared" in self._asked_tabs
        self.bar.setTabVisible(TABS.index("shared"), has_shared)
        self.bar.setVisible(instance.scale.has_times or has_shared or "machines" in self._asked_tabs)
        self.bar.updateGeometry()  # Qt does not, for texts that were set while the bar was hidden.
