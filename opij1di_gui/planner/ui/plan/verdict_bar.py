"""The verdict above the chart, and the notices."""

from typing import NamedTuple

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QFrame, QLabel, QProgressBar, QSizePolicy

from opij1di_gui.app.kit import appearance, widgets
from opij1di_gui.app.kit.fitted_label import FittedLabel
from opij1di_gui.chart.ink import scaled
from opij1di_gui.planner.document.stand_in import has_no_machines
from opij1di_gui.planner.planning import verdict
from opij1di_gui.planner.planning.figures import has_deadlines
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.plan.notices import Notices
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr

_HEADLINE_SCALE = 1.18
_MARGIN = 3
_SYMBOLS = {"good": "good", "danger": "bad", "warning": "unknown", "muted": "unknown"}
"""The icon for each tone."""


class _Message(NamedTuple):
    tone: str
    headline: str
    reason: str = ""


class VerdictBar(QFrame):
    """The verdict and its buttons, above its reason or a notice. Its height does not depend on what it says.

    While `concealed`, the bar offers only to reveal itself.
    """

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.concealed = False
        self._symbol = QLabel()
        self.headline = FittedLabel()
        self.reason = FittedLabel(lines=2)
        self.reason.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.notices = Notices()
        self.reason.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.why = widgets.button(tr("Show why"))
        self.fixes = widgets.button(tr("Ways to fix"))
        self.fixes.setCheckable(True)
        self.reveal = widgets.button(tr("Reveal"))
        self.stop = widgets.button(tr("Stop"), session.stop_search)
        self.undo = widgets.button(tr("Undo"), session.undo.undo)
        self.unpin = widgets.button(tr("Take out all pins"), self._take_out_the_pins)
        self._busy = QProgressBar(maximum=0, textVisible=False)
        self._busy.setFixedSize(50, 8)
        self._busy.setAccessibleName(tr("Planning…"))

        buttons = (self._busy, self.unpin, self.undo, self.stop, self.why, self.fixes, self.reveal)
        self._upper = widgets.container(widgets.row(self.headline, *buttons, grow=self.headline))
        lower = widgets.row(self.reason, self.notices, self.notices.count)
        lower.setStretchFactor(self.reason, 1)
        lower.setStretchFactor(self.notices, 1)
        self._lower = widgets.container(lower)
        self.notices.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        texts = widgets.column(self._upper, self._lower, spacing=1)
        layout = widgets.row(self._symbol, texts, grow=texts, spacing=10)
        layout.setContentsMargins(12, _MARGIN, 6, _MARGIN)
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.notices.changed.connect(lambda: self.reason.setVisible(self.notices.isHidden()))
        session.planned.connect(self.refresh)
        session.undo.canUndoChanged.connect(self._show_buttons)
        self.refresh()

    def refresh(self) -> None:
        self._show_message(self._message())
        self._show_buttons()
        self._fit_the_headline()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_the_headline()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.FontChange, QEvent.Type.PaletteChange) and self.layout():
            self.refresh()
        super().changeEvent(event)

    def _take_out_the_pins(self) -> None:
        document = self._session.document
        jobs = document.instance.jobs
        unpinned = jobs.with_rules({row: {"pins": None} for row in jobs.ruled})
        self._session.edit(self.unpin.text(), document.changed(jobs=unpinned))

    def _message(self) -> _Message:
        session = self._session
        outcome = session.shown
        if self.concealed and has_deadlines(session.document.instance):
            return _Message("muted", tr("Can every deadline be met?"))
        if self.concealed:
            return _Message("muted", tr("How soon can all be done?"))
        if has_no_machines(session.document.instance):
            if not session.document.instance.jobs:
                return _Message("muted", *verdict.no_jobs_yet())
            return _Message("muted", tr("There are no machines yet."), tr("Name them in their tab."))
        if session.error:
            return _Message("danger", tr("There is no plan."), _as_a_sentence(session.error))
        if outcome is None:
            return _Message("muted", tr("Planning…"))
        headline = verdict.headline(outcome.result, outcome.is_kept)
        said = [verdict.reason(outcome.result, outcome.is_kept), verdict.prospect(outcome)]
        if outcome.broken_rules:
            counted, which = verdict.broken(outcome.broken_rules)
            headline = f"{headline} {counted}" if outcome.result.measures.late_jobs else counted
            said = [which]
        if session.preview:
            headline = tr("Preview: {verdict}", verdict=headline)
        return _Message(_tone(outcome), headline, " ".join(filter(None, said)))

    def _show_message(self, message: _Message) -> None:
        line = self.fontMetrics().height()
        self.headline.setText(message.headline)
        self.reason.setText(message.reason)
        button = self.fixes.sizeHint().height()
        self._upper.setFixedHeight(button)
        self._lower.setFixedHeight(max(2 * self.fontMetrics().lineSpacing(), button) + 2)
        self._lower.setVisible(not self.concealed)
        widgets.restyle(self, "tone", message.tone)
        icon = appearance.icon(_SYMBOLS[message.tone], getattr(appearance.current(), message.tone))
        self._symbol.setPixmap(icon.pixmap(2 * line, 2 * line))

    def _fit_the_headline(self) -> None:
        """Set a long headline in smaller type before any of it is cut off."""
        for layout in filter(None, (self.layout(), self._upper.layout())):
            layout.activate()
        large = scaled(self.font(), _HEADLINE_SCALE, bold=True)
        fits = QFontMetrics(large).horizontalAdvance(self.headline.text()) <= self.headline.width()
        self.headline.setFont(large if fits else scaled(self.font(), 1, bold=True))

    def _show_buttons(self) -> None:
        outcome = None if self.concealed else self._session.shown
        is_searching = outcome is not None and outcome.searching
        has_conflicts = outcome is not None and bool(outcome.result.conflicts)
        is_plain = outcome is not None and not outcome.instance.features
        has_failed = self._session.error is not None and not self.concealed
        awaits_a_plan = outcome is None and not self.concealed and not has_failed
        self.why.setVisible(has_conflicts and is_plain)
        self.fixes.setVisible(outcome is not None and outcome.needs_a_fix)
        self.stop.setVisible(is_searching)
        self._busy.setVisible(is_searching or awaits_a_plan)
        is_new = has_no_machines(self._session.document.instance)
        self.undo.setVisible(has_failed and not is_new and self._session.undo.canUndo())
        # With no chart there is no other way to reach a pin.
        compiled = self._session.document.instance.compiled
        self.unpin.setVisible(has_failed and bool(compiled.pins or compiled.pinned_copies))
        self.reveal.setVisible(self.concealed)
        self._keep_the_buttons_places()

    def _keep_the_buttons_places(self) -> None:
        """Give each button a place of its own, so that none appears where another just was."""
        instance = self._session.document.instance
        possible = [self.stop, *([] if instance.features else [self.why]), self.fixes]
        if self._session.error:
            possible = [self.unpin, self.undo, *possible]
        # Only those to the right of a button that is shown need to hold their room.
        is_needed = not self._busy.isHidden()
        for button in (self.unpin, self.undo, self.stop, self.why, self.fixes):
            widgets.keep_its_place(button, is_needed and button in possible)
            is_needed = is_needed or not button.isHidden()


def _tone(outcome: Outcome) -> str:
    result = outcome.result
    if result.status == "unknown" and not outcome.is_kept:
        return "warning"
    if result.measures.late_jobs or outcome.broken_rules:
        return "danger"
    return "good" if result.instance.jobs else "muted"


def _as_a_sentence(error: Exception) -> str:
    return phrases.sentence(str(error)).removesuffix(".") + "."
