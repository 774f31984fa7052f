"""The side panel's pages that list lines: the plan in all, and its changes."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.app.workers.background import Background
from opij1di_gui.planner.planning import change_phrases
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.jobs_panel import JobsPanel
from opij1di_gui.shell.side.lines import Line, LineList
from opij1di_solver import Instance
from opij1di_solver.analysis import sentences
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import sentence


class ListPage(QWidget):
    """A page of lines, which are worked out in the background. `outcome` is the plan that they are of."""

    def __init__(self, session: Session, halves: bool = False) -> None:
        super().__init__()
        self._session = session
        self.outcome: Outcome | None = None
        self.list = LineList(halves)
        self._worker = Background(self)
        self._worker.failed.connect(session.failed)

    @property
    def is_current(self) -> bool:
        """Are these the lines of the session's plan? A preview or a search's end leaves them so."""
        own = self.outcome
        outcome = self._session.outcome
        return bool(own and outcome and own.result is outcome.result and own.instance is outcome.instance)

    def refresh(self, keep_lines: bool = False) -> None:
        """Work the lines out again. To `keep_lines` until then saves a flicker at each step of a search."""
        self.outcome = None
        self._worker.cancel()
        outcome = self._session.outcome
        if outcome is not None:
            work = self._work(outcome)
            self._worker.start(lambda _stop, _report: work(), lambda lines: self._receive(outcome, lines))
        if self.outcome is None:
            if outcome is None or not keep_lines:
                error = self._session.error
                self.list.show_lines([Line(sentence(str(error)) if error else tr("Planning…"), tone="muted")])
            self._show_buttons()

    def _receive(self, outcome: Outcome, lines: list[Line]) -> None:
        self.outcome = outcome
        self.list.show_lines(lines)
        self._show_buttons()

    def _work(self, outcome: Outcome) -> Callable[[], list[Line]]:
        """Return the function that makes the lines. It must touch no widget."""
        raise NotImplementedError

    def _show_buttons(self) -> None:
        raise NotImplementedError


class OverviewPage(ListPage):
    """What is shown while nothing is selected. Once the plan is under way, it has the day's own commands."""

    def __init__(self, session: Session, panel: JobsPanel) -> None:
        super().__init__(session)
        self.now = widgets.button("", panel.edit_now)
        self.walk_in = widgets.button(tr("Add a walk-in…"), panel.add_walk_in)
        self.changes = widgets.button("")
        self.list.job_chosen.connect(lambda job: session.selection.select([job]))
        self.setLayout(widgets.column(self.list, self.now, self.walk_in, self.changes))

    def _work(self, outcome: Outcome) -> Callable[[], list[Line]]:
        from opij1di_gui.shell.side import plan_lines  # The launch can spare the handouts.

        return lambda: plan_lines.overview(outcome)

    def _show_buttons(self) -> None:
        instance = self._session.document.instance
        self.now.setText(_time_now(instance))
        self.now.setVisible(instance.under_way)
        self.walk_in.setVisible(instance.under_way and bool(instance.jobs))
        self.changes.setVisible(instance.issued is not None)
        if self.outcome and self.outcome.instance.issued:
            count = change_phrases.changed_job_count(self.outcome)
            self.changes.setText(tr("To be told again: {n}", n=number(count)))
        else:
            self.changes.setText(tr("Show the changes"))


def _time_now(instance: Instance) -> str:
    if instance.compiled.now == 1:
        return tr("It is now…")
    text = tr("Today is {time}") if instance.calendar else tr("It is now {time}")
    return text.format(time=sentences.moment(instance, instance.compiled.now)) + "…"


class Changes(ListPage):
    """The changes since the plan was issued. `hand_out` asks for new ones of "print" or "letters"."""

    hand_out = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session, halves=True)
        self.slips = widgets.button(tr("New slips"), lambda: self.hand_out.emit("print"), "primary")
        self.letters = widgets.button(tr("New letters"), lambda: self.hand_out.emit("letters"))
        self.list.job_chosen.connect(lambda job: session.selection.select([job], self))
        headings = widgets.row(*(widgets.label(text, "muted", wrap=True) for text in (tr("Was"), tr("Is"))))
        headings.setContentsMargins(3, 0, self.list.verticalScrollBar().sizeHint().width(), 0)
        self.setLayout(
            widgets.column(headings, self.list, self.slips, self.letters, grow=self.list, spacing=4)
        )

    def _work(self, outcome: Outcome) -> Callable[[], list[Line]]:
        from opij1di_gui.shell.side import plan_lines  # The launch can spare the handouts.

        return lambda: plan_lines.changes(outcome)

    def _show_buttons(self) -> None:
        for button in (self.slips, self.letters):
            button.setEnabled(self.outcome is not None and change_phrases.has_news(self.outcome))
        self.letters.setVisible(any(self._session.document.instance.jobs.emails))
