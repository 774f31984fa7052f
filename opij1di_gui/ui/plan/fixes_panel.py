"""Ways to fix, side by side. Choosing one previews it."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QButtonGroup, QFrame, QRadioButton, QSizePolicy, QWidget

from opij1di_gui.document.document import Document
from opij1di_gui.planning import fixes
from opij1di_gui.planning.fixes import Fix
from opij1di_gui.planning.outcome import Outcome
from opij1di_gui.session.session import Session
from opij1di_gui.ui.kit import widgets
from opij1di_gui.workers.background import Background
from opij1di_solver.model.aims import REPAIRS
from opij1di_solver.text.language import tr


class _Card(QFrame):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.choice = QRadioButton(title)
        self.sentence, self.cost = widgets.label(wrap=True, bold=True), widgets.label(role="muted", wrap=True)
        self.setLayout(
            widgets.column(self.choice, self.sentence, self.cost, widgets.STRETCH, margins=6, spacing=1)
        )
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def show_fix(self, fix: Fix | None) -> None:
        self.sentence.setText(fix.sentence if fix else tr("Working it out…"))
        self.cost.setText(fix.cost if fix else "")
        widgets.restyle(self.sentence, "role", "" if fix and fix.outcome else "muted")
        widgets.restyle(self, "tone", "accent" if self.choice.isChecked() else "muted")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.choice.setChecked(True)


class FixesPanel(QWidget):
    closed = Signal()

    def __init__(
        self, session: Session, apply: Callable[[str, Callable[[Document], Document]], object]
    ) -> None:
        """`apply` makes an edit that may be refused."""
        super().__init__()
        self._apply = apply
        self._session, self.finder = session, Background(self)
        self._fixes: dict[str, Fix] = {}
        self._open = False
        self.cards = {kind: _Card(title) for kind, title in fixes.fix_names().items()}
        group = QButtonGroup(self)
        for card in self.cards.values():
            group.addButton(card.choice)
        self.extend = self._button(tr("Change the deadlines"), fixes.with_deadlines_changed, "primary")
        self.drop = self._button(tr("Remove the late jobs"), fixes.with_late_jobs_removed)
        self.keep = self._button(tr("Let them be late"), lambda outcome: outcome.document)
        self.keep.setToolTip(tr("Keep the deadlines as they are, and plan in this way."))
        self.apply = self._button(tr("Apply the fix"), lambda outcome: outcome.document, "primary")
        cards = list(self.cards.values())
        buttons = widgets.row(
            self.extend,
            self.drop,
            self.keep,
            self.apply,
            widgets.STRETCH,
            widgets.button(tr("Close"), self.dismiss),
        )
        self.setLayout(
            widgets.column(
                widgets.row(*cards[: len(REPAIRS)]), widgets.row(*cards[len(REPAIRS) :]), buttons, spacing=5
            )
        )
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()
        group.buttonToggled.connect(lambda _, down: self._show_choice() if down else None)
        self.finder.failed.connect(session.failed)
        session.edited.connect(self.dismiss)

    def offer(self) -> None:
        self._session.stop_search()
        if (outcome := self._session.outcome) is None:
            self.dismiss()
            return
        self.cards[outcome.instance.settings.repair].choice.setChecked(True)
        for kind, card in self.cards.items():
            card.setVisible(kind in fixes.kinds_for(outcome))
        self._open = True
        self.show()
        self._receive({})
        self.finder.start(lambda stop, report: fixes.find_fixes(outcome, stop, report), self._receive)

    def dismiss(self) -> None:
        self.finder.cancel()
        self._fixes, was_open, self._open = {}, self._open, False
        self.hide()
        if was_open:
            self._session.end_preview()
        self.closed.emit()

    @property
    def _kind(self) -> str:
        return next(kind for kind, card in self.cards.items() if card.choice.isChecked())

    @property
    def _chosen(self) -> Outcome | None:
        return self._fixes[self._kind].outcome if self._kind in self._fixes else None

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
        for each in (self.extend, self.drop, self.keep, self.apply):
            each.setEnabled(self._chosen is not None)
            each.setVisible((self._kind in REPAIRS) != (each is self.apply))
        if self._open:
            self._session.show_preview(self._chosen)
