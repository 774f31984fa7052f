"""File ▸ Update from list: find the list, read it as before, show what differs, and apply that.

File ▸ New from this plan is an update of a plan that has been emptied of its people.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from opij1di_gui.app.kit import dialogs
from opij1di_gui.app.kit.progress import wait_for
from opij1di_gui.importing.sources import UnreadListError
from opij1di_gui.importing.storage import FileHome
from opij1di_gui.importing.ui.import_dialog import ImportDialog, Preset
from opij1di_gui.importing.ui.update_dialog import UpdateDialog
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.time_edits import change_timing
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.jobs_panel import JobsPanel
from opij1di_gui.planner.ui.jobs.time_dialog import TimeDialog
from opij1di_gui.shell.flows.file_flow import FileFlow
from opij1di_gui.shell.flows.opener import open_clipboard, open_list, preview
from opij1di_solver import InputError, Instance
from opij1di_solver.editing import next_event
from opij1di_solver.editing.updating import rereading
from opij1di_solver.editing.updating.comparing import Comparison
from opij1di_solver.editing.updating.listing import Listing
from opij1di_solver.formats.source import Source
from opij1di_solver.model.instance import wording_of
from opij1di_solver.model.machines import machine_list
from opij1di_solver.model.timing import Timing
from opij1di_solver.text.language import tr, worded


class _List(NamedTuple):
    """`path` is None for the clipboard. `reopen` reads a file again in another encoding."""

    name: str
    source: Source | UnreadListError
    path: Path | None = None
    encoding: str | None = None
    reopen: Callable[[str | None], Source] | None = None


class UpdateFlow:
    def __init__(self, session: Session, panel: JobsPanel, files: FileFlow) -> None:
        self._session = session
        self._panel = panel
        self._files = files
        self._last_path: Path | None = None
        """The plan keeps only the list's name, but while it is open the folder is known too."""
        files.opened.connect(self._note_the_import)

    def update(self) -> None:
        """Update from the plan's own list, if that can be found, or else ask for a list."""
        if not self._panel.commit():
            return
        source = self._plan.source
        if source is not None and source.file is None:
            self._ask_where()
        elif path := self._known_path():
            self._update_from(partial(self._open, path))
        else:
            self.update_from_another()

    def update_from_another(self) -> None:
        if not self._panel.commit():
            return
        near = self._last_path or self._files.suggestion("")
        if path := dialogs.choose_to_open(self._panel, near.parent, tr("Choose the list to update from")):
            self._update_from(partial(self._open, path))

    def start_the_next_event(self) -> None:
        """Ask for the new dates, open a plan with these rules and nobody in it, and ask for its list."""
        if not self._panel.commit():
            return
        document = Document.of(next_event.without_people(self._plan))
        if document.instance.scale.has_times:
            dialog = TimeDialog(self._panel, document)
            dialog.setWindowTitle(tr("Times and dates of the new plan"))
            if not dialogs.run(dialog):
                return
            document = dialog.change.document
        if self._files.may_discard():
            instance = next_event.without_old_closures(document.instance)
            self._files.adopt(instance, FileHome(tr("Untitled")), unsaved=True)
            self.update_from_another()

    @property
    def _plan(self) -> Instance:
        return self._session.document.instance

    def _note_the_import(self) -> None:
        self._last_path = self._files.home.imported

    def _known_path(self) -> Path | None:
        source = self._plan.source
        if source is None or source.file is None:
            return None
        home = self._files.home
        folders = [path.parent for path in (self._last_path, home.path, home.imported) if path]
        # Some systems read a folder or a drive into what others take for a bare name.
        name = Path(source.file).name
        return next((folder / name for folder in folders if (folder / name).is_file()), None)

    def _ask_where(self) -> None:
        question = tr("This plan's list came from the clipboard. Where is the whole of the new one?")
        choice = dialogs.ask(
            self._panel, question, "", {"clipboard": tr("On the clipboard"), "file": tr("In a file…")}
        )
        if choice == "clipboard":
            self._update_from(self._open_clipboard)
        elif choice == "file":
            self.update_from_another()

    def _update_from(self, find: Callable[[], _List]) -> None:
        self._panel.settle()
        with self._files.attempting(tr("The plan was not updated.")):
            found = find()
            self._offer(found, *self._read(found))

    def _open(self, path: Path) -> _List:
        reopen = partial(open_list, self._panel, path, tr("{name} is a plan, not a list.", name=path.name))
        if encoding := self._plan.source and self._plan.source.encoding:
            with suppress(InputError):  # It may have been saved in another since.
                return _List(path.name, reopen(encoding), path, encoding, reopen)
        try:
            return _List(path.name, reopen(None), path, None, reopen)
        except UnreadListError as unread:
            return _List(path.name, unread, path, None, reopen)

    def _open_clipboard(self) -> _List:
        source = open_clipboard(self._panel, as_list=True)
        if isinstance(source, Source) and not source.is_job_list:
            raise InputError(tr("Copy rows in a spreadsheet first."))
        return _List(tr("the clipboard"), source)

    def _read(self, found: _List) -> tuple[Listing, list[str]]:
        """Read a list as before, and ask only if it raises a question. Return it with its unshown notes."""
        plan = self._plan
        source = found.source
        options = rereading.options_of(plan)
        preset = Preset(
            usual_machines=machine_list(plan.machine_names),
            options=options,
            encoding=found.encoding,
            title=tr("Check how {name} is read", name=found.name),
            action=tr("Continue"),
            lay_out=partial(rereading.remembered_layout, plan),
        )
        if isinstance(source, Source):
            again = wait_for(self._panel, lambda _: rereading.read_again(plan, source))
            if again.reading is not None:
                listing = again.listing(options)._replace(
                    file=found.path.name if found.path else None, encoding=found.encoding
                )
                return listing, source.notes + again.reading.notes
            machines = machine_list(again.machines) if again.machines else None
            preset = preset._replace(
                sheet=again.sheet, layout=again.layout, corrected=again.corrected, machines=machines
            )
        with worded(wording_of(plan)):
            dialog = ImportDialog(self._panel, found.name, source, found.reopen, preset)
            return preview(dialog).listing, []  # The dialog has shown the notes.

    def _offer(self, found: _List, listing: Listing, list_notes: list[str]) -> None:
        # The import dialog may have been given a clock, or more dates, for the list's sake.
        timing = Timing.of(listing.instance)
        before = self._session.document
        document, converted, lost = wait_for(self._panel, lambda _: change_timing(before, timing))
        comparison = wait_for(self._panel, lambda _: Comparison(document.instance, listing))
        notes = [*lost, *converted, *list_notes]
        if document is not before:
            notes.insert(0, tr("The plan's times and dates change to those that the list was read with."))
        dialog = UpdateDialog(self._panel, found.name, document, comparison, notes)
        if dialogs.run(dialog):
            self._session.edit(tr("Update from the list"), dialog.edited)
            self._last_path = found.path and found.path.absolute()
            self._panel.columns_changed.emit()
            if dialog.outcome:
                self._files.reported.emit(
                    tr("Updated from {name}: {summary}", name=found.name, summary=dialog.outcome)
                )
        elif dialog.wants_another:
            self.update_from_another()
