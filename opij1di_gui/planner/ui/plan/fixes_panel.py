"""Ways to fix, side by side. Choosing one previews it."""

import math
from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QFrame, QPushButton, QRadioButton, QSizePolicy, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.app.kit.widgets import STRETCH
from opij1di_gui.app.workers.background import Background
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.planning.fixes import WAYS, WayToFix, find_fixes
from opij1di_gui.planner.planning.fixes.lateness import with_deadlines_changed, with_late_jobs_removed
from opij1di_gui.planner.planning.fixes.search import Fix
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.plan.chart_menu import Apply
from opij1di_solver.text.language import tr

_MOST_CARDS_IN_A_ROW = 4
_USUAL_TITLE_LINES = 13
"""In line heights. A card with a wider title gets more of its row."""


class _Card(QFrame):
    def __init__(self, way: WayToFix) -> None:
        super().__init__()
        self.way = way
        self.choice = QRadioButton()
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
        self.finder = Background(self)

        self.cards = {way.kind: _Card(way) for way in WAYS}
        self.extend = self._button(with_deadlines_changed, "primary")
        self.drop = self._button(with_late_jobs_removed)
        self.keep = self._button(lambda outcome: outcome.document)
        self.apply = self._button(lambda outcome: outcome.document, "primary")
        self._rows = (widgets.row(), widgets.row())
        self._has_several_days = False
        self._arrange()
        self.hide()

        widgets.make_exclusive(self, [card.choice for card in self.cards.values()], self._show_choice)
        self.finder.failed.connect(session.failed)
        session.edited.connect(self.dismiss)

    def offer(self) -> None:
        """Open with the plan's own repair chosen, and look for the other fixes."""
        self._session.stop_search()
        outcome = self._session.outcome
        if outcome is None:
            self.dismiss()
            return
        self._has_several_days = outcome.instance.compiled.dates is not None
        self._name_the_buttons()
        shown = self._lay_out_the_cards(outcome)
        own = self.cards[outcome.instance.settings.repair]
        (own if own in shown else shown[0]).choice.setChecked(True)
        self.show()
        self._receive({})
        self.finder.start(lambda stop, report: find_fixes(outcome, stop, report), self._receive)

    def dismiss(self) -> None:
        self.finder.cancel()
        self._fixes = {}
        if not self.isHidden():  # Otherwise the preview, if there is one, is somebody else's.
            self.hide()
            self._session.end_preview()
        self.closed.emit()

    @property
    def _way(self) -> WayToFix:
        return next(card.way for card in self.cards.values() if card.choice.isChecked())

    @property
    def _chosen(self) -> Outcome | None:
        fix = self._fixes.get(self._way.kind)
        return None if fix is None else fix.outcome

    def _arrange(self) -> None:
        close = widgets.button(tr("Close"), self.dismiss)
        buttons = widgets.row(self.extend, self.drop, self.keep, self.apply, STRETCH, close)
        self.setLayout(widgets.column(*self._rows, buttons, spacing=5))
        for card in self.cards.values():
            self._rows[0].addWidget(card)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    def _lay_out_the_cards(self, outcome: Outcome) -> list[_Card]:
        """Show the cards that apply, in one row or two, and return them."""
        shown = [card for card in self.cards.values() if card.way.is_shown(outcome)]
        in_the_first = len(shown) if len(shown) <= _MOST_CARDS_IN_A_ROW else math.ceil(len(shown) / 2)
        for card in self.cards.values():
            card.setVisible(card in shown)
            for row in self._rows:
                row.removeWidget(card)
        for position, card in enumerate(shown):
            card.choice.setText(card.way.title(outcome.instance))
            share = max(card.choice.sizeHint().width(), _USUAL_TITLE_LINES * self.fontMetrics().height())
            self._rows[0 if position < in_the_first else 1].addWidget(card, share)
        return shown

    def _name_the_buttons(self) -> None:
        self.extend.setText(tr("Change the deadlines"))
        self.apply.setText(tr("Apply the fix"))
        if self._has_several_days:
            self.drop.setText(tr("Remove those with no place"))
            self.keep.setText(tr("Leave them without a place"))
            self.keep.setToolTip(tr("Keep them in the list, and plan in this way."))
        else:
            self.drop.setText(tr("Remove the late jobs"))
            self.keep.setText(tr("Let them be late"))
            self.keep.setToolTip(tr("Keep the deadlines as they are, and plan in this way."))

    def _button(self, edit: Callable[[Outcome], Document], role: str = "") -> QPushButton:
        def apply() -> None:
            if outcome := self._chosen:
                self._apply(button.text(), lambda _: edit(outcome))
                self.dismiss()

        button = widgets.button("", apply, role)
        return button

    def _receive(self, found: dict[str, Fix]) -> None:
        self._fixes = found
        self._show_choice()

    def _show_choice(self) -> None:
        for kind, card in self.cards.items():
            card.show_fix(self._fixes.get(kind))
        for button in (self.extend, self.drop, self.keep, self.apply):
            button.setEnabled(self._chosen is not None)
        for button in (self.drop, self.keep):
            button.setVisible(self._way.leaves_jobs_late)
        self.extend.setVisible(self._way.leaves_jobs_late and not self._has_several_days)
        self.apply.setVisible(not self._way.leaves_jobs_late)
        if not self.isHidden():
            self._session.show_preview(self._chosen)
