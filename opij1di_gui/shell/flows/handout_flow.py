"""What the window does for the Hand out page: it asks, prints and writes. It is loaded with that page."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from opij1di_gui.app.kit import dialogs, widgets
from opij1di_gui.app.kit.preferences import Preferences
from opij1di_gui.app.kit.progress import ProgressMonitor, wait_for
from opij1di_gui.app.workers.remote import CancelledError
from opij1di_gui.exporting import A4
from opij1di_gui.exporting.outputs import FolderOutput, MadeFrom, Output, Request
from opij1di_gui.exporting.page_kinds import AFTER_A_CHANGE
from opij1di_gui.exporting.sending import File
from opij1di_gui.exporting.sending.file_names import file_stems
from opij1di_gui.exporting.sending.folders import unused_folder, write_folder
from opij1di_gui.exporting.ui.handout.handout_page import troubles
from opij1di_gui.exporting.ui.handout.step import Narrowing
from opij1di_gui.exporting.ui.handout_choices import choices_for, remember_paper
from opij1di_gui.planner.document.edits import set_handouts
from opij1di_gui.planner.planning import change_phrases
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.jobs_panel import JobsPanel
from opij1di_gui.shell.flows.export_flow import ExportFlow
from opij1di_gui.shell.flows.file_flow import FileFlow
from opij1di_solver.model.records.handouts import Handouts
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn

_FOR_THE_PLANNER = (MadeFrom.INSTANCE, MadeFrom.SCHEDULE, MadeFrom.CHART)
"""Such outputs tell nobody their times."""


class HandoutFlow:
    """The page's `Desk`. It hands out the document's own plan: never a preview, or an outdated one."""

    def __init__(
        self,
        session: Session,
        panel: JobsPanel,
        files: FileFlow,
        exports: ExportFlow,
        preferences: Preferences,
        notice: widgets.Notice,
    ) -> None:
        self.session = session
        self._panel = panel
        self._files = files
        self._exports = exports
        self._preferences = preferences
        self._notice = notice

    def choices(self) -> Handouts:
        return choices_for(self.session.document.instance, self._preferences)

    def choose(self, text: str, choices: Handouts) -> None:
        """Save the choices with the plan, as a step that Undo calls `text`."""
        if choices.paper:
            remember_paper(self._preferences, choices.paper)
        self.session.annotate(text, set_handouts(self.session.document, choices))

    def request(self, outcome: Outcome) -> Request:
        choices = choices_for(outcome.instance, self._preferences)
        return replace(self._exports.request(outcome), paper=choices.paper or A4, choices=choices)

    def print(self, narrowed: Narrowing) -> bool:
        from opij1di_gui.exporting.ui.printing import print_handouts

        def send(request: Request) -> bool:
            return print_handouts(self._panel, request, request.instance.title or self._files.home.name)

        return self._hand_out(narrowed, send)

    def write(self, output: Output | FolderOutput, narrowed: Narrowing) -> bool:
        if isinstance(output, FolderOutput):
            return self._hand_out(narrowed, lambda request: self._write_folder(output, request))
        if output.made_from not in _FOR_THE_PLANNER:
            return self._hand_out(narrowed, lambda request: self._write_file(output, request))
        outcome = self._panel.settle()
        return outcome is not None and self._write_file(output, narrowed(self.request(outcome)))

    def issue(self, issued: bool) -> None:
        self._exports.issue(issued)

    def edit_dates(self) -> None:
        from opij1di_gui.planner.ui.jobs.time_dialog import TimeDialog

        if not self._panel.commit():
            return
        dialog = TimeDialog(self._panel, self.session.document)
        times = dialog.editor.times
        (times.zone if self.session.document.instance.scale.has_dates else times.dates.text).setFocus()
        if dialogs.run(dialog):
            self.session.edit(tr("Change times and dates"), dialog.change.document)
            self._panel.columns_changed.emit()

    def _hand_out(self, narrowed: Narrowing, send: Callable[[Request], bool]) -> bool:
        """Settle the plan, ask if it has troubles, and `send` it. Say whether that was done."""
        outcome = self._panel.settle()
        if outcome is None or not self._may_hand_out(outcome) or not send(narrowed(self.request(outcome))):
            return False
        if outcome.instance.issued is None or change_phrases.has_news(outcome):
            # For whoever goes back to the plan without the last step.
            text = tr("Handing this plan out? Then later changes can disturb as few as possible.")
            self._notice.tell(text, tr("Mark as issued"), self._exports.issue)
        return True

    def _may_hand_out(self, outcome: Outcome) -> bool:
        if not (found := troubles(outcome)):
            return True
        question = tr("Hand this plan out all the same?")
        return bool(dialogs.ask(self._panel, " ".join(found), question, {"print": tr("Go on")}))

    def _write_file(self, output: Output, request: Request) -> bool:
        name = self._files.home.name
        if output.made_from is MadeFrom.ITINERARIES:
            name = tr("{name} itineraries", name=name)
        elif request.jobs is not None:
            name = tr("{name} slips", name=name)
        elif request.pages[0] in AFTER_A_CHANGE:
            name = tr("{name} new slips", name=name)
        return self._exports.write(output, request, name)

    def _write_folder(self, output: FolderOutput, request: Request) -> bool:
        """Write a new folder, so that no earlier letter is sent by mistake. Say whether that was done."""
        beside = self._files.suggestion("").parent
        parent = dialogs.choose_folder(self._panel, tr("Where to put the new folder"), beside)
        if parent is None:
            return False
        (name,) = file_stems([output.folder_name(phrases.short(self._files.home.name))])

        def files(watch: ProgressMonitor) -> Iterator[File]:
            yield from output.files(replace(request, progress=watch.progress, stop=watch.stop))
            if watch.stop():  # Cancel was pressed during the last of them.
                raise CancelledError

        def work(watch: ProgressMonitor) -> tuple[str, int]:
            folder = unused_folder(parent / name)
            return str(folder), len(write_folder(folder, files(watch)))

        with self._files.writing(name):
            folder, count = wait_for(self._panel, work)
            saved = trn("Saved {n} file in {folder}", "Saved {n} files in {folder}", count, folder=folder)
            self._files.reported.emit(saved)
            return True
        return False
