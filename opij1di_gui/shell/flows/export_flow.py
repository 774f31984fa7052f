"""Exports, printing, and issuing a plan, from the window.

Whatever draws is imported when it is first used, which keeps the launch quick.
"""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from opij1di_gui.app.kit import dialogs, widgets
from opij1di_gui.app.kit.preferences import Preferences
from opij1di_gui.app.kit.progress import wait_for
from opij1di_gui.app.workers.remote import CancelledError
from opij1di_gui.exporting import A4, WIDE
from opij1di_gui.exporting.outputs import LETTERS, FolderOutput, MadeFrom, Output, Request
from opij1di_gui.exporting.page_kinds import AFTER_A_CHANGE
from opij1di_gui.exporting.ui.handout_choices import choices_for, remember_paper, usual_paper
from opij1di_gui.planner.document import day_edits
from opij1di_gui.planner.document.edits import set_handouts
from opij1di_gui.planner.planning import change_phrases, verdict
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.jobs_panel import JobsPanel
from opij1di_gui.shell.flows.file_flow import FileFlow
from opij1di_gui.shell.flows.sending_flow import SendingFlow, zone_remark
from opij1di_gui.teaching.story import Frame, Story
from opij1di_solver import Instance
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr


class ExportFlow:
    """Always of the document's own, current plan: never of a preview, or of one that is out of date."""

    def __init__(
        self,
        session: Session,
        panel: JobsPanel,
        files: FileFlow,
        preferences: Preferences,
        notice: widgets.Notice,
    ) -> None:
        self._session = session
        self._panel = panel
        self._files = files
        self._preferences = preferences
        self._notice = notice
        self._sending = SendingFlow(session, panel, files)

    def export(
        self,
        output: Output | FolderOutput,
        by_job: bool = False,
        story: Story | None = None,
        frame: Frame | None = None,
    ) -> None:
        """Export what the window shows. With no `story` or `frame`, that is the plan and its left shift."""
        if isinstance(output, FolderOutput) or output.made_from in (MadeFrom.ITINERARIES, MadeFrom.DATES):
            self._send(output)
        elif output.made_from is MadeFrom.PAGES:
            self._hand_out(output)
        elif output.made_from is MadeFrom.STEPS and story:  # It need not be of the open plan.
            request = Request(story.instance, story=story, paper=WIDE)
            self._write(
                output, request, tr("{name} steps", name=story.instance.title or self._files.home.name)
            )
        elif output.made_from is MadeFrom.LESSON:
            self._write(output, Request(Instance(1), paper=usual_paper(self._preferences)), tr("Lesson"))
        elif output.made_from is MadeFrom.CHART and frame:
            instance = frame.scene.stage.instance
            self._write(output, Request(instance, frame=frame), instance.title or self._files.home.name)
        elif outcome := self._panel.settle():
            name = self._files.home.name
            request = replace(self._request(outcome), by_job=by_job)
            if output.made_from is MadeFrom.STEPS:
                name = tr("{name} steps", name=name)
                request = replace(request, paper=WIDE)
            if self._write(output, request, name) and output.made_from.is_drawn:
                self._warn_of_missing_letters(outcome)

    def copy_picture(self, by_job: bool, frame: Frame | None = None) -> None:
        from opij1di_gui.exporting.pictures import picture

        if frame:
            request = Request(frame.scene.stage.instance, frame=frame)
        elif outcome := self._panel.settle():
            request = replace(self._request(outcome), by_job=by_job)
        else:
            return
        with suppress(CancelledError):
            QGuiApplication.clipboard().setImage(wait_for(self._panel, lambda _: picture(*request.chart())))
            self._files.reported.emit(tr("The chart is on the clipboard."))

    def print(self, only_changed: bool = False) -> None:
        from opij1di_gui.exporting.ui.printing import print_handouts

        outcome = self._panel.settle()
        if outcome and (request := self._choose_pages(outcome, tr("Print…"), only_changed)):
            name = outcome.instance.title or self._files.home.name
            if print_handouts(self._panel, request, name):
                self._offer_to_issue(outcome)

    def issue(self, issued: bool = True) -> None:
        """Mark the plan as issued, or forget what was issued, which works even where there is no plan."""
        if self._panel.settle() or not issued:
            text = tr("Mark as issued") if issued else tr("Forget what was issued")
            self._session.edit(text, day_edits.issue(self._session.document, issued))
            self._files.reported.emit(tr("Changes are counted from this plan.") if issued else "")

    def _hand_out(self, output: Output, only_changed: bool = False) -> None:
        outcome = self._panel.settle()
        if outcome and (request := self._choose_pages(outcome, tr("Save PDF…"), only_changed)):
            name = self._files.home.name
            if request.pages[0] in AFTER_A_CHANGE:
                name = tr("{name} new slips", name=name)
            if self._write(output, request, name):
                self._offer_to_issue(outcome)

    def _send(self, output: Output | FolderOutput) -> None:
        """Write what tells people their times."""
        outcome = self._panel.settle() if _is_a_table(output) else self._sending.dated_plan()
        if outcome is None or not self._may_hand_out(outcome):
            return
        request = self._request(outcome)
        chosen = self._sending.with_letter(request) if output is LETTERS else (output, request)
        if chosen is None:
            return
        output, request = chosen
        is_a_table = _is_a_table(output)
        if isinstance(output, FolderOutput):
            is_written = self._sending.write(output, request)
        else:
            name = self._files.home.name
            is_written = self._write(
                output, request, tr("{name} itineraries", name=name) if is_a_table else name
            )
        if is_written:
            self._offer_to_issue(outcome, has_calendars=not is_a_table)

    def _may_hand_out(self, outcome: Outcome) -> bool:
        troubles = [verdict.headline(outcome.result)] if outcome.result.measures.late_jobs else []
        if outcome.broken_rules:
            troubles += verdict.broken(outcome.broken_rules)
        if not troubles:
            return True
        question = tr("Hand this plan out all the same?")
        return bool(dialogs.ask(self._panel, " ".join(troubles), question, {"print": tr("Go on")}))

    def _request(self, outcome: Outcome) -> Request:
        choices = choices_for(outcome.instance, self._preferences)
        paper = choices.paper or A4
        return Request(
            outcome.instance, outcome.result, colours=outcome.document.ids, paper=paper, choices=choices
        )

    def _offer_to_issue(self, outcome: Outcome, has_calendars: bool = False) -> None:
        if outcome.instance.issued is None or change_phrases.has_news(outcome):
            text = tr("Handing this plan out? Then later changes can disturb as few as possible.")
            if has_calendars:  # Until the first issue, no event's SEQUENCE rises.
                text = tr("Sending these? Mark the plan as issued, or calendars may miss later changes.")
                text = f"{text} {zone_remark(outcome.instance)}".strip()
            self._notice.tell(text, tr("Mark as issued"), self.issue)

    def _choose_pages(self, outcome: Outcome, action: str, only_changed: bool) -> Request | None:
        """Ask which pages are wanted, or return None after Cancel. `action` is the button's text."""
        from opij1di_gui.exporting.ui.handout_dialog import HandoutDialog

        if not self._may_hand_out(outcome):
            return None
        has_news = change_phrases.has_news(outcome)
        dialog = HandoutDialog(
            self._panel, self._request(outcome), action, only_changed if has_news else None
        )
        untouched = dialog.choices
        if not dialogs.run(dialog):
            return None
        if dialog.choices != untouched:  # Merely printing leaves nothing to be saved.
            self._session.edit(tr("Handouts"), set_handouts(self._session.document, dialog.choices))
        remember_paper(self._preferences, dialog.request.paper)
        return dialog.request

    def _warn_of_missing_letters(self, outcome: Outcome) -> None:
        from opij1di_gui.exporting.fonts import missing_glyphs

        if warning := missing_glyphs(outcome.instance):
            self._notice.tell(warning)

    def _write(self, output: Output, request: Request, name: str) -> bool:
        """Ask where to, suggesting this name. Says whether the file was written."""
        suggestion = self._files.suggestion(output.suffix, name)
        path = dialogs.choose_to_save(self._panel, tr("Export"), suggestion, output.file_type())
        return path is not None and self._may_replace(path) and self._files.write(path, output, request)

    def _may_replace(self, path: Path) -> bool:
        imported = self._files.home.imported
        if not (imported and imported.exists() and path.exists() and path.samefile(imported)):
            return True
        question = tr(
            "{name} is the list that this plan came from. Its own layout and other sheets would be lost.",
            name=phrases.short(path.name),
        )
        return bool(dialogs.ask(self._panel, question, "", {"replace": tr("Replace it")}))


def _is_a_table(output: Output | FolderOutput) -> bool:
    return isinstance(output, Output) and output.made_from is MadeFrom.ITINERARIES
