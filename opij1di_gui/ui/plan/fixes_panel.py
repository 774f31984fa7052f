"""Ways to fix, side by side. Choosing one previews it."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QButtonGroup, QFrame, QRadioButton, QSizePolicy, QWidget

from opij1di_gui.document.document import Document
from opij1di_gui.planning.fixes import WAYS, Way, find_fixes
from opij1di_gui.planning.fixes.lateness import with_deadlines_changed, with_late_jobs_removed
from opij1di_gui.planning.fixes.search import Fix
from opij1di_gui.planning.outcome import Outcome
from opij1di_gui.session.session import Session
from opij1di_gui.ui.kit import widgets
from opij1di_gui.ui.kit.widgets import STRETCH
from opij1di_gui.ui.plan.chart_menu import Apply
from opij1di_gui.workers.background import Background
from opij1di_solver.text.language import tr


class _Card(QFrame):
    def __init__(self, way: Way) -> None:
        super().__init__()
        self.way = way
        self.choice = QRadioButton(way.title())
        self.sentence = widgets.label(wrap=True, bold=True)
        self.cost = widgets.label(role="muted", wrap=True)
        self.setLayout(widgets.column(self.choice, self.sentence, self.cost, STRETCH, margins=6, spacing=1))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def show_fix(self, fix: Fix | None) -> None:
        if fix is None:
            fix = Fix(tr("Working it out…"))
        self.sentence.setText(fix.sentence)
        self.cost.setText(fix.cost)
        widgets.restyle(self.sentence, "role", "" if fix.outcome else "muted")
        widgets.restyle(self, "tone", "accent" if self.choice.isChecked() else "muted")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.choice.setChecked(True)


class FixesPanel(QWidget):
    """A card for each of `WAYS`, and the buttons that apply the chosen one."""

    closed = Signal()

    def __init__(self, session: Session, apply: Apply) -> None:
        super().__init__()
        self._session = session
        self._apply = apply
        self._fixes: dict[str, Fix] = {}
        self._open = False
        self.finder = Background(self)

        self.cards = {way.kind: _Card(way) for way in WAYS}
        group = QButtonGroup(self)
        for card in self.cards.values():
            group.addButton(card.choice)
        self.extend = self._button(tr("Change the deadlines"), with_deadlines_changed, "primary")
        self.drop = self._button(tr("Remove the late jobs"), with_late_jobs_removed)
        self.keep = self._button(tr("Let them be late"), lambda outcome: outcome.document)
        self.keep.setToolTip(tr("Keep the deadlines as they are, and plan in this way."))
        self.apply = self._button(tr("Apply the fix"), lambda outcome: outcome.document, "primary")
        self._arrange()
        self.hide()

        group.buttonToggled.connect(lambda _, down: self._show_choice() if down else None)
        self.finder.failed.connect(session.failed)
        session.edited.connect(self.dismiss)

    def offer(self) -> None:
        """Open with the plan's own repair chosen, and look for the other fixes."""
        self._session.stop_search()
        outcome = self._session.outcome
        if outcome is None:
            self.dismiss()
            return
        self.cards[outcome.instance.settings.repair].choice.setChecked(True)
        for card in self.cards.values():
            card.setVisible(card.way.applies(outcome.instance))
        self._open = True
        self.show()
        self._receive({})
        self.finder.start(lambda stop, report: find_fixes(outcome, stop, report), self._receive)

    def dismiss(self) -> None:
        self.finder.cancel()
        self._fixes = {}
        self.hide()
        if self._open:  # Otherwise the preview, if there is one, is somebody else's.
            self._open = False
            self._session.end_preview()
        self.closed.emit()

    @property
    def _way(self) -> Way:
        return next(card.way for card in self.cards.values() if card.choice.isChecked())

    @property
    def _chosen(self) -> Outcome | None:
        fix = self._fixes.get(self._way.kind)
        return None if fix is None else fix.outcome

    def _arrange(self) -> None:
        with_lateness = widgets.row(*(card for card in self.cards.values() if card.way.leaves_jobs_late))
        without = widgets.row(*(card for card in self.cards.values() if not card.way.leaves_jobs_late))
        close = widgets.button(tr("Close"), self.dismiss)
        buttons = widgets.row(self.extend, self.drop, self.keep, self.apply, STRETCH, close)
        self.setLayout(widgets.column(with_lateness, without, buttons, spacing=5))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    def _button(self, text: str, edit: Callable[[Outcome], Document], role: str = "") -> QWidget:
        def apply() -> None:
            if outcome := self._chosen:
                self._apply(text, lambda _: edit(outcome))
                self.dismiss()

        return widgets.button(text, apply, role)

    def _receive(self, found: dict[str, Fix]) -> None:
        self._fixes = found
        self._show_choice()

    def _show_choice(self) -> None:
        for kind, card in self.cards.items():
            card.show_fix(self._fixes.get(kind))
        for_late_jobs = (self.extend, self.drop, self.keep)
        for button in (*for_late_jobs, self.apply):
            button.setEnabled(self._chosen is not None)
        for button in for_late_jobs:
            button.setVisible(self._way.leaves_jobs_late)
        self.apply.setVisible(not self._way.leaves_jobs_late)
        if self._open:
            self._session.show_preview(self._chosen)
