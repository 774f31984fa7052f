"""The last step: marking the plan as issued, beside what each person is then taken to have been told."""

from collections.abc import Callable

from opij1di_gui.app.kit import widgets
from opij1di_gui.exporting.outputs import Request
from opij1di_gui.exporting.previews import PreviewTable, news_table
from opij1di_gui.exporting.ui.handout.step import Desk, HandoutStep
from opij1di_gui.exporting.ui.handout.table_preview import TablePreview
from opij1di_gui.planner.planning import change_phrases
from opij1di_solver.text.language import tr


class IssueStep(HandoutStep):
    def __init__(self, desk: Desk) -> None:
        about = tr("Later changes then move as few people as they can, and only those need new slips.")
        super().__init__(desk, tr("Mark as issued"), about)
        self.standing = widgets.label(wrap=True)
        self.tables = TablePreview(tr("Sheet"))
        self.issue = self.add_button(tr("Mark as issued"), lambda: desk.issue(True))
        # It is none of the `buttons`, since it works even where there is no plan.
        self.forget = widgets.button(tr("Forget what was issued"), lambda: desk.issue(False))
        self.arrange([self.standing, widgets.row(self.forget, widgets.STRETCH)], self.tables)

    @property
    def is_done(self) -> bool:
        """Is the plan just as it was issued?"""
        outcome = self.desk.session.outcome
        if outcome is None or outcome.instance.issued is None:
            return False
        return not change_phrases.has_news(outcome)

    def show_choices(self) -> None:
        session = self.desk.session
        was_issued = session.document.instance.issued is not None
        self.forget.setVisible(was_issued)
        if not was_issued:
            self.standing.setText(tr("This plan has not been issued yet. Mark it once all is handed out."))
        elif self.is_done:
            self.standing.setText(tr("Nothing has changed since the plan was issued."))
        elif session.outcome:
            advice = tr("Hand out their new slips or letters first: afterwards nobody counts as changed.")
            self.standing.setText(f"{change_phrases.summary(session.outcome)}\n\n{advice}")

    def previewing(self) -> Callable[[Request], PreviewTable]:
        return news_table

    def show_preview(self, preview: PreviewTable | None) -> None:
        self.tables.show_tables([preview] if preview else [])
