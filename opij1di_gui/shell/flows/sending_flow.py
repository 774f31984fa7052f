"""What the window asks before calendars and letters are written, and the writing of a folder."""

from collections.abc import Iterator
from dataclasses import replace

from opij1di_gui.app.kit import dialogs
from opij1di_gui.app.kit.progress import ProgressMonitor, wait_for
from opij1di_gui.app.workers.remote import CancelledError
from opij1di_gui.exporting.outputs import LETTERS, MAIL_MERGE, FolderOutput, Output, Request
from opij1di_gui.exporting.sending import File
from opij1di_gui.exporting.sending.file_names import file_stems
from opij1di_gui.exporting.sending.folders import unused_folder, write_folder
from opij1di_gui.planner.document.edits import set_handouts
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.jobs_panel import JobsPanel
from opij1di_gui.shell.flows.file_flow import FileFlow
from opij1di_solver import Instance
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn


class SendingFlow:
    def __init__(self, session: Session, panel: JobsPanel, files: FileFlow) -> None:
        self._session = session
        self._panel = panel
        self._files = files

    def dated_plan(self) -> Outcome | None:
        """Return the settled plan once it has a date, or None if the user gives it none."""
        while (outcome := self._panel.settle()) and not outcome.instance.scale.has_dates:
            question = tr("A calendar needs a date, and this plan has none.")
            if not dialogs.ask(self._panel, question, "", {"date": tr("Set the date…")}):
                return None
            from opij1di_gui.planner.ui.jobs.time_dialog import TimeDialog  # The launch can spare it.

            dialog = TimeDialog(self._panel, self._session.document)
            dialog.editor.times.dates.text.setFocus()
            if not dialogs.run(dialog):
                return None
            self._session.edit(tr("Change times and dates"), dialog.change.document)
            self._panel.columns_changed.emit()
        return outcome

    def with_letter(self, request: Request) -> tuple[Output | FolderOutput, Request] | None:
        """Ask for the text, which the plan keeps, and for whom. Return what to write, or None for Cancel."""
        from opij1di_gui.exporting.fonts import missing_glyphs
        from opij1di_gui.exporting.ui.letter_dialog import LetterDialog

        itineraries = request.itineraries()

        def prepare(_watch: ProgressMonitor) -> str:
            """Work out what takes long on a large plan. Return a warning, or ""."""
            for party in itineraries.to_write_to(only_changed=True)[:1]:
                itineraries.facts(party)
            return missing_glyphs(request.instance, request.choices)

        try:
            warning = wait_for(self._panel, prepare)
        except CancelledError:
            return None
        dialog = LetterDialog(self._panel, itineraries, warning)
        if not dialogs.run(dialog):
            return None
        handouts = replace(itineraries.handouts, letter=dialog.text.saved(request.instance))
        if handouts != itineraries.handouts:
            self._session.edit(tr("Change the letter"), set_handouts(self._session.document, handouts))
        instance = replace(request.instance, handouts=handouts)
        output = MAIL_MERGE if dialog.wants_a_mail_merge else LETTERS
        return output, replace(request, instance=instance, only_changed=dialog.is_for_the_changed)

    def write(self, output: FolderOutput, request: Request) -> bool:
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


def zone_remark(instance: Instance) -> str:
    """Return what to say of the time zone once calendars are written."""
    from opij1di_gui.exporting.sending.zoned_times import ZonedTimes  # The launch can spare icalendar.

    times = ZonedTimes(instance)
    return f"{times.remark()} {times.warning()}".strip()
