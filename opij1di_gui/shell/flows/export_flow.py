"""Writing files from the window, copying the chart, and issuing a plan.

Whatever draws is imported when it is first used, which keeps the launch quick.
"""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from opij1di_gui.app.kit import dialogs
from opij1di_gui.app.kit.preferences import Preferences
from opij1di_gui.app.kit.progress import wait_for
from opij1di_gui.app.workers.remote import CancelledError
from opij1di_gui.exporting import WIDE
from opij1di_gui.exporting.outputs import Output, Request
from opij1di_gui.exporting.ui.handout_choices import usual_paper
from opij1di_gui.planner.document import day_edits
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.jobs_panel import JobsPanel
from opij1di_gui.shell.flows.file_flow import FileFlow
from opij1di_gui.teaching.story import Frame, Story
from opij1di_solver import Instance
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr


class ExportFlow:
    """`by_job` says whether the plan's chart has a row for each job."""

    def __init__(
        self,
        session: Session,
        panel: JobsPanel,
        files: FileFlow,
        preferences: Preferences,
        by_job: Callable[[], bool],
    ) -> None:
        self._session = session
        self._panel = panel
        self._files = files
        self._preferences = preferences
        self._by_job = by_job

    def request(self, outcome: Outcome) -> Request:
        """Return the request for a plan, with its chart as the window draws it."""
        return Request(outcome.instance, outcome.result, colours=outcome.document.ids, by_job=self._by_job())

    def export_steps(self, output: Output, story: Story) -> None:
        """Export a run, which need not be of the open plan."""
        name = tr("{name} steps", name=story.instance.title or self._files.home.name)
        self.write(output, Request(story.instance, story=story, paper=WIDE), name)

    def export_frame(self, output: Output, frame: Frame) -> None:
        instance = frame.scene.stage.instance
        self.write(output, Request(instance, frame=frame), instance.title or self._files.home.name)

    def export_lesson(self, output: Output) -> None:
        self.write(output, Request(Instance(1), paper=usual_paper(self._preferences)), tr("Lesson"))

    def copy_picture(self, frame: Frame | None = None) -> None:
        from opij1di_gui.exporting.pictures import picture

        if frame:
            request = Request(frame.scene.stage.instance, frame=frame)
        elif outcome := self._panel.settle():
            request = self.request(outcome)
        else:
            return
        with suppress(CancelledError):
            QGuiApplication.clipboard().setImage(wait_for(self._panel, lambda _: picture(*request.chart())))
            self._files.reported.emit(tr("The chart is on the clipboard."))

    def issue(self, issued: bool = True) -> None:
        """Mark the plan as issued, or forget what was issued, which works even where there is no plan."""
        if self._panel.settle() or not issued:
            text = tr("Mark as issued") if issued else tr("Forget what was issued")
            self._session.edit(text, day_edits.issue(self._session.document, issued))
            self._files.reported.emit(tr("Changes are counted from this plan.") if issued else "")

    def write(self, output: Output, request: Request, name: str) -> bool:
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
