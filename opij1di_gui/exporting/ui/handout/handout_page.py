"""The Hand out page: its steps, in the order in which they are done."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QListWidget, QStackedWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.exporting.ui.handout.file_steps import CalendarStep, MergeStep, WorkbookStep
from opij1di_gui.exporting.ui.handout.issue_step import IssueStep
from opij1di_gui.exporting.ui.handout.letter_step import LetterStep
from opij1di_gui.exporting.ui.handout.print_step import PrintStep
from opij1di_gui.exporting.ui.handout.step import Desk, HandoutStep
from opij1di_gui.planner.planning import verdict
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.planning.planning import same_problem
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr

_BESIDE_A_TITLE = 4
"""The room for a step's number and its tick, in heights of a line."""
_MS_BETWEEN_PREVIEWS_OF_A_SEARCH = 1_000


class HandoutPage(widgets.Page):
    """It shows the document's own, current plan. A step is ticked once it is done, until the plan changes."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._session = desk.session
        self._done: set[HandoutStep] = set()
        self._handed_out: Outcome | None = None
        self.print = PrintStep(desk)
        self.letters = LetterStep(desk)
        self.calendars = CalendarStep(desk)
        self.merge = MergeStep(desk)
        self.workbook = WorkbookStep(desk)
        self.issue = IssueStep(desk)
        self.steps: dict[str, HandoutStep] = {
            "print": self.print,
            "letters": self.letters,
            "calendars": self.calendars,
            "merge": self.merge,
            "workbook": self.workbook,
            "issue": self.issue,
        }
        self.list = self.main_part = widgets.named(QListWidget(), tr("Steps of handing out"))
        self.list.setWordWrap(True)
        self.list.setProperty("role", "contents")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._stack = QStackedWidget()
        for step in self.steps.values():
            self.list.addItem(step.title)
            self._stack.addWidget(step)
            step.done.connect(lambda step=step: self._tick(step))
        self.list.setCurrentRow(0)
        self.standing = widgets.label(wrap=True)
        self._standing_part = widgets.container(widgets.column(self.standing, margins=8))
        left = widgets.container(widgets.column(self.list, self._standing_part, grow=self.list))
        metrics = self.fontMetrics()
        longest = max(metrics.horizontalAdvance(step.title) for step in self.steps.values())
        left.setFixedWidth(longest + _BESIDE_A_TITLE * metrics.height())
        self.setLayout(widgets.row(left, self._stack, grow=self._stack, spacing=14))

        self._later = QTimer(self, singleShot=True, interval=_MS_BETWEEN_PREVIEWS_OF_A_SEARCH)
        self._later.timeout.connect(self._follow)
        self.list.currentRowChanged.connect(self._turn_to)
        self.letters.merge_wanted.connect(lambda: self.show_step("merge"))
        self._session.planned.connect(self._follow_soon)

    @property
    def step(self) -> HandoutStep:
        """The step that is in sight."""
        return list(self.steps.values())[self._stack.currentIndex()]

    def show_step(self, name: str, only_changed: bool = False) -> None:
        """Go to one of the `steps`, with the focus on its main button."""
        self.list.setCurrentRow(list(self.steps).index(name))
        if name == "print":
            if only_changed and self.print.only_changed.isEnabled():
                self.print.show_only_new_slips()
            else:
                self.print.everything.setChecked(True)
        elif name == "letters" and only_changed:
            self.letters.only_changed.setChecked(True)
        self.step.buttons[0].setFocus()

    def commit(self) -> None:
        """Save in the plan whatever is typed and not yet saved."""
        self.step.commit()

    def showEvent(self, event: QShowEvent) -> None:
        self._show_standing()

    def _turn_to(self, row: int) -> None:
        self.commit()
        self._stack.setCurrentIndex(row)

    def _follow_soon(self) -> None:
        """Follow the plan at once or, while a search finds one after another, now and then."""
        outcome = self._session.outcome
        if not (outcome and outcome.searching):
            self._follow()
        elif not self._later.isActive():
            self._later.start()

    def _follow(self) -> None:
        self._later.stop()
        if self.isVisible():
            self._show_standing()
            self.step.follow()

    def _tick(self, step: HandoutStep) -> None:
        self._forget_ticks_of_another_plan()
        self._done.add(step)
        self._handed_out = self._session.outcome
        self._show_standing()

    def _forget_ticks_of_another_plan(self) -> None:
        old = self._handed_out
        new = self._session.outcome
        is_the_same = (
            old
            and new
            and same_problem(old.instance, new.instance)
            and old.result.schedule == new.result.schedule
        )
        if not is_the_same:
            self._done.clear()

    def _show_standing(self) -> None:
        self._forget_ticks_of_another_plan()
        for row, step in enumerate(self.steps.values()):
            is_done = self.issue.is_done if step is self.issue else step in self._done
            self.list.item(row).setText(f"{row + 1}.  {step.title}{'  ✓' if is_done else ''}")
        text, tone = self._standing()
        self.standing.setText(text)
        widgets.restyle(self._standing_part, "tone", tone)

    def _standing(self) -> tuple[str, str]:
        """Return what to know of the plan before it is handed out, or afterwards, and the tone of that."""
        outcome = self._session.outcome
        error = self._session.error
        if outcome is None:
            return (phrases.sentence(str(error)), "danger") if error else (tr("Planning…"), "muted")
        if outcome.searching:
            return tr("A better plan is being looked for. Handing this one out ends that search."), "muted"
        if self._done - {self.workbook} and not self.issue.is_done:
            return tr("Once all is handed out, mark the plan as issued: that is the last step."), "accent"
        if found := troubles(outcome):
            return " ".join(found), "danger"
        return verdict.headline(outcome.result), "good"


def troubles(outcome: Outcome) -> list[str]:
    """Return a sentence for each reason to think again before a plan is handed out."""
    found = [verdict.headline(outcome.result)] if outcome.result.measures.late_jobs else []
    return [*found, *verdict.broken(outcome.broken_rules)] if outcome.broken_rules else found
