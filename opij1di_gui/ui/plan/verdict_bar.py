"""The verdict above the chart, and the measures below it."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QFrame, QLabel, QProgressBar, QSizePolicy

from opij1di_gui import words
from opij1di_gui.chart.ink import scaled
from opij1di_gui.planning import verdict
from opij1di_gui.session.session import Session
from opij1di_gui.ui.kit import look, widgets
from opij1di_solver.text.language import tr


class VerdictBar(QFrame):
    """While `concealed`, it offers only to reveal itself."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.concealed = False
        self._symbol = QLabel()
        self.headline, self.reason = widgets.label(wrap=True), widgets.label(wrap=True)
        self.reason.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.why, self.fixes = widgets.button(tr("Show why")), widgets.button(tr("Ways to fix"))
        self.fixes.setCheckable(True)
        self.reveal, self.stop = (
            widgets.button(tr("Reveal")),
            widgets.button(tr("Stop"), session.stop_search),
        )
        self._busy = QProgressBar(maximum=0, textVisible=False)
        self._busy.setMaximumSize(70, 8)
        texts = widgets.column(widgets.STRETCH, self.headline, self.reason, widgets.STRETCH, spacing=1)
        layout = widgets.row(
            self._symbol,
            texts,
            self._busy,
            self.stop,
            self.why,
            self.fixes,
            self.reveal,
            grow=texts,
            spacing=10,
        )
        layout.setContentsMargins(12, 4, 10, 4)
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        session.planned.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        session, line = self._session, self.fontMetrics().height()
        outcome = None if self.concealed else session.shown
        tone, reason = "muted", ""
        if self.concealed:
            headline = tr("Can every deadline be met?")
        elif session.error:
            tone, headline, reason = "danger", tr("There is no plan."), words.sentence(str(session.error))
        elif outcome is None:
            headline = tr("Planning…")
        else:
            result = outcome.result
            tone = "danger" if result.measures.late_jobs else "good" if result.instance.jobs else "muted"
            tone = "warning" if result.status == "unknown" else tone
            headline, reason = verdict.headline(result), verdict.reason(result)
            if session.preview:
                headline = tr("Preview: {verdict}", verdict=headline)
            if outcome.searching:
                reason += " " + tr("A better plan is being looked for.")
            elif result.conflicts and not outcome.best.optimal:
                reason += " " + tr("The lateness is not proven least.")
        self.headline.setFont(scaled(self.font(), 1.18, bold=True))
        self.headline.setText(headline)
        self.reason.setText(reason)
        self.reason.setVisible(bool(reason))
        self.setMinimumHeight(round((2.4 if self.concealed else 4.1) * line))
        widgets.restyle(self, "tone", tone)
        symbol = {
            "good": "good",
            "danger": "bad",
        }.get(tone, "unknown")
        self._symbol.setPixmap(look.icon(symbol, getattr(look.current(), tone)).pixmap(2 * line, 2 * line))
        searching = bool(outcome and outcome.searching)
        self.why.setVisible(bool(outcome and outcome.result.conflicts and not outcome.instance.day.rules))
        self.fixes.setVisible(bool(outcome and outcome.result.conflicts))
        self.stop.setVisible(searching)
        self._busy.setVisible(searching or not (outcome or self.concealed or session.error))
        self.reveal.setVisible(self.concealed)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.FontChange, QEvent.Type.PaletteChange) and self.layout():
            self.refresh()
        super().changeEvent(event)


def measures_text(session: Session) -> str:
    if session.shown is None:
        return ""
    measures, clock = session.shown.result.measures, session.shown.instance.clock
    late = f"{measures.late_jobs:,}"
    if measures.weighted_late_jobs != measures.late_jobs:
        late = tr("{n} (weight {weight})", n=late, weight=f"{measures.weighted_late_jobs:,}")
    return "     ·     ".join(
        (
            tr("Late jobs: {n}", n=late),
            tr("Worst delay: {slots}", slots=words.slots(measures.max_tardiness)),
            tr("Total delay: {slots}", slots=words.slots(measures.total_tardiness)),
            tr(
                "Done by: {end}",
                end=clock.end_text(measures.makespan) if clock else words.slot(None, measures.makespan),
            ),
            tr("Waiting: {slots}", slots=words.slots(measures.total_waiting)),
        )
    )
