"""Ways to fix: the three repairs side by side. Choosing one previews it."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QButtonGroup, QFrame, QRadioButton, QSizePolicy, QWidget

from opij1di_gui.i18n import tr
from opij1di_gui.state.background import Background
from opij1di_gui.state.document import Document
from opij1di_gui.state.fixes import Fix, find_fixes, repair_names
from opij1di_gui.state.planning import Outcome
from opij1di_gui.state.session import Session
from opij1di_gui.ui import widgets


class _Card(QFrame):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.choice = QRadioButton(title)
        self.sentence, self.cost = widgets.label(wrap=True, bold=True), widgets.label(role="muted", wrap=True)
        self.setLayout(
            widgets.column(self.choice, self.sentence, self.cost, widgets.STRETCH, margins=8, spacing=2)
        )
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def show_fix(self, fix: Fix | None) -> None:
        self.sentence.setText(fix.sentence() if fix else tr("Working it out…"))
        self.cost.setText(fix.cost() if fix else "")
        widgets.restyle(self, "tone", "accent" if self.choice.isChecked() else "muted")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.choice.setChecked(True)


class FixesPanel(QWidget):
    closed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._finder = session, Background(self)
        self._fixes: dict[str, Fix] = {}
        self._of: Outcome | None = None
        self.cards = {repair: _Card(title) for repair, title in repair_names().items()}
        group = QButtonGroup(self)
        for card in self.cards.values():
            group.addButton(card.choice)
        self.extend = widgets.button(
            tr("Change the deadlines"),
            lambda: self._apply(tr("Change the deadlines"), Fix.with_deadlines_changed),
            "primary",
        )
        self.drop = widgets.button(
            tr("Remove the late jobs"),
            lambda: self._apply(tr("Remove the late jobs"), Fix.with_late_jobs_removed),
        )
        self.keep = widgets.button(
            tr("Let them be late"),
            lambda: self._apply(tr("Choose what to give up"), lambda fix: fix.outcome.document),
        )
        self.keep.setToolTip(tr("Keep the deadlines as they are, and plan in this way."))
        buttons = widgets.row(
            self.extend, self.drop, self.keep, widgets.STRETCH, widgets.button(tr("Close"), self.dismiss)
        )
        self.setLayout(widgets.column(widgets.row(*self.cards.values()), buttons))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()
        group.buttonToggled.connect(lambda _, down: self._show_choice() if down else None)
        self._finder.failed.connect(session.failed)
        session.edited.connect(self.dismiss)

    def offer(self) -> None:
        outcome = self._of = self._session.outcome
        if outcome is None:
            self.dismiss()
            return
        self.cards[outcome.instance.settings.repair].choice.setChecked(True)
        self.show()
        self._receive({})
        self._finder.start(lambda stop, report: find_fixes(outcome, stop, report), self._receive)

    def dismiss(self) -> None:
        self._finder.cancel()
        self._fixes = {}
        self.hide()
        if self._of is not None:
            self._of = None
            self._session.end_preview()
        self.closed.emit()

    def shut_down(self) -> None:
        self._finder.close()

    @property
    def _chosen(self) -> Fix | None:
        return next(
            (self._fixes.get(repair) for repair, card in self.cards.items() if card.choice.isChecked()), None
        )

    def _receive(self, fixes: dict[str, Fix]) -> None:
        self._fixes = fixes
        self._show_choice()

    def _show_choice(self) -> None:
        fix = self._chosen
        for repair, card in self.cards.items():
            card.show_fix(self._fixes.get(repair))
        for each in (self.extend, self.drop, self.keep):
            each.setEnabled(fix is not None)
        if self.isVisibleTo(self.window()):
            self._session.show_preview(fix.outcome if fix else None)

    def _apply(self, text: str, edit: Callable[[Fix], Document]) -> None:
        if fix := self._chosen:
            self._session.edit(text, edit(fix))
            self.dismiss()
