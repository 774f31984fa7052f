"""New, open, import and save: what replaces the document or writes it, and the questions on the way.

The opener, with the readers of lists, is imported when it is first used, which keeps the launch quick.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from opij1di_gui.app.kit import dialogs, widgets
from opij1di_gui.app.kit.preferences import Preferences
from opij1di_gui.app.kit.progress import ProgressMonitor, wait_for
from opij1di_gui.app.workers import remote
from opij1di_gui.app.workers.remote import CancelledError
from opij1di_gui.exporting.outputs import INSTANCE_FILE, Output, Request
from opij1di_gui.importing.storage import USUAL_CHOICE, FileHome, OpenedFile, ReadingChoice
from opij1di_gui.planner.document import plan_kinds
from opij1di_gui.planner.document.examples import example
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.jobs_panel import JobsPanel
from opij1di_gui.planner.ui.new_dialog import FROM_A_LIST, NewDialog
from opij1di_gui.shell.flows.safety_net import SafetyNet
from opij1di_solver import InputError, Instance, limits
from opij1di_solver.formats.disk import write_atomically
from opij1di_solver.model.instance import wording_of
from opij1di_solver.text import phrases
from opij1di_solver.text.error_causes import cause_of
from opij1di_solver.text.language import tr, worded
from opij1di_solver.text.wording import TEXTBOOK, Wording

if TYPE_CHECKING:
    from opij1di_solver.formats.source import Source

_MOST_NOTES = 4
_LONGEST_STEM = 80
_NOT_IN_FILE_NAMES = re.compile(r'[\\/:*?"<>|\x00-\x1f]')


class FileFlow(QObject):
    """`changed` says that the document has another `home`. `reported` is for the status bar."""

    changed = Signal()
    opened = Signal()
    reported = Signal(str)

    def __init__(
        self, session: Session, panel: JobsPanel, notice: widgets.Notice, preferences: Preferences
    ) -> None:
        super().__init__(panel)
        self._session = session
        self._panel = panel
        self._notice = notice
        self._preferences = preferences
        self.home = FileHome(tr("Untitled"))
        self.safety = SafetyNet(session, panel, preferences.folder / "unsaved", lambda: self.home.name)
        self.safety.reported.connect(self.reported)
        panel.new_wanted.connect(self.new)
        panel.pasted_list_wanted.connect(self.import_clipboard)

    def new(self) -> None:
        """Ask what is being planned, and begin a blank plan of that kind, or import a list."""
        dialog = NewDialog(self._panel)
        if not dialogs.run(dialog):
            return
        if dialog.chosen == FROM_A_LIST:
            if path := self._choose_a_file():
                self.open_path(path, fills_a_blank=False)
        elif self.may_discard():
            kind = plan_kinds.plan_kinds()[dialog.chosen]
            self.adopt(kind.blank(), FileHome(tr("Untitled")))
            self._panel.tabs.ask_for(kind.columns)
            self._panel.begin_jobs()

    def open_example(self, name: str) -> None:
        self.open_instance(example(name))

    def open_instance(self, instance: Instance) -> None:
        if self.may_discard():
            self.adopt(instance, FileHome(instance.title or tr("Untitled")))

    def open(self) -> None:
        if path := self._choose_a_file():
            self.open_path(path)

    def open_path(
        self,
        path: Path,
        loaded: Instance | None = None,
        choice: ReadingChoice = USUAL_CHOICE,
        fills_a_blank: bool = True,
    ) -> None:
        """Open a file, which is `loaded` already if the command line gave options for it.

        The open work is given up only once the new has been read. A list fills a blank plan, of its kind.
        """
        blank = self._blank_plan() if fills_a_blank else None
        opened = self._read(path, loaded, choice, blank)
        if opened is None:
            return
        if blank and opened.is_imported:
            self._preferences.note_recent(path)
            self._fill(blank, opened.instance, FileHome(path.stem, imported=path.absolute()))
            return
        home_before = self.home
        if not self.may_discard():
            return
        if self.home is not home_before and self.home.path == opened.home.path:
            return  # The answer was to save over this very file.
        self._preferences.note_recent(path)
        is_own = path.suffix.lower() == INSTANCE_FILE.suffix
        name = f"{path.stem} {choice.instance}" if opened.instances > 1 else path.stem
        home = opened.home if is_own else FileHome(name, imported=path.absolute())
        self.adopt(opened.instance, home, unsaved=opened.is_imported)
        self._tell_of_reading(path, opened, choice)

    def import_clipboard(self) -> None:
        from opij1di_gui.shell.flows.opener import read_clipboard

        blank = self._blank_plan()
        found = None
        with self.attempting(tr("The clipboard holds no job list.")), worded(_words_for_reading(blank)):
            found = read_clipboard(self._panel, blank)
        if found is None:
            return
        instance, notes = found
        if blank and instance.source:
            self._fill(blank, instance, FileHome(tr("Untitled")))
        elif self.may_discard():
            self.adopt(instance, FileHome(tr("Untitled")), unsaved=True)
            self._tell(notes)

    def save(self) -> bool:
        """Save the document, and say whether that was done, as `save_as` does."""
        if not self._panel.commit():
            return False
        path = self.home.path
        if path is None:
            return self.save_as()
        if not self.home.changed_on_disk():
            return self._save_to(path)
        question = tr("{name} was changed by something else since it was opened.", name=path.name)
        choices = {"elsewhere": tr("Save as…"), "replace": tr("Replace it")}
        choice = dialogs.ask(self._panel, question, "", choices)
        if choice == "elsewhere":
            return self.save_as()
        return choice == "replace" and self._save_to(path)

    def save_as(self) -> bool:
        if not self._panel.commit():
            return False
        suggestion = self.suggestion(INSTANCE_FILE.suffix)
        path = dialogs.choose_to_save(self._panel, tr("Save as"), suggestion, INSTANCE_FILE.file_type())
        return path is not None and self._save_to(path)

    def suggestion(self, suffix: str, name: str | None = None) -> Path:
        """Suggest a path beside the document's own file, never that of the list which it came from."""
        known = self.home.path or self.home.imported
        folder = known.parent if known else self._preferences.working_folder
        words = _NOT_IN_FILE_NAMES.sub(" ", name or self.home.name).split()
        stem = " ".join(words)[:_LONGEST_STEM]
        path = folder / f"{stem}{suffix}"
        return path.with_stem(tr("{name} plan", name=stem)) if path == self.home.imported else path

    def write(self, path: Path, output: Output, request: Request) -> bool:
        """Make a file in the background, and tell the user how that went. Says whether it was written."""

        def content(watch: ProgressMonitor) -> bytes:
            call = partial(remote.call, stop=watch.stop, here=not remote.is_large(request.instance))
            return output.write(replace(request, progress=watch.progress, stop=watch.stop, call=call))

        with self.writing(path.name):
            write_atomically(path, wait_for(self._panel, content))
            self.reported.emit(tr("Saved {name}", name=path.name))
            return True
        return False

    @contextmanager
    def attempting(self, refusal: str) -> Iterator[None]:
        """End the block quietly if it is cancelled. If it fails, show the `refusal` and the cause."""
        try:
            with suppress(CancelledError):
                yield
        except (OSError, InputError) as error:
            dialogs.tell(self._panel, refusal, phrases.sentence(cause_of(error)))

    @contextmanager
    def writing(self, name: str) -> Iterator[None]:
        """Tell the user if the writing of a file or a folder is cancelled or fails, and swallow the error."""
        with self.attempting(tr("{name} cannot be written. Nothing was changed.", name=name)):
            try:
                yield
            except CancelledError:
                self.reported.emit(tr("Nothing was written."))

    def may_discard(self) -> bool:
        """Ask, if there is unsaved work. A refused entry in an open cell counts as that."""
        if self._panel.commit() and self._session.undo.isClean():
            return True
        question = tr("Save the changes to “{name}”?", name=phrases.short(self.home.name))
        choice = dialogs.ask(self._panel, question, "", {"save": tr("Save"), "discard": tr("Discard")})
        return choice == "discard" or (choice == "save" and self.save())

    def begin(self, path: Path | None, loaded: Instance | None = None) -> None:
        """Restore unsaved work at launch, or else open the file that the command line names."""
        is_restored = self.offer_recovery()
        if path is None:
            return
        if is_restored:
            text = tr("This is the restored work. {name} has not been opened.", name=path.name)
            self._notice.tell(text, tr("Open it"), partial(self.open_path, path, loaded))
        else:
            self.open_path(path, loaded)

    def offer_recovery(self) -> bool:
        """Offer the unsaved work that a crash has left, if there is any. Says whether it was restored."""
        found = self.safety.recovered()
        if found is None:
            return False
        instance, copy = found
        self.adopt(instance, FileHome(copy.name or tr("Untitled")), unsaved=True)
        self.safety.autosave = copy
        return True

    def _choose_a_file(self) -> Path | None:
        return dialogs.choose_to_open(self._panel, self._preferences.working_folder)

    def _blank_plan(self) -> Instance | None:
        """Return the open plan, if it is a blank one that waits for a list."""
        self._panel.commit()
        plan = self._session.document.instance
        return plan if plan_kinds.is_blank(plan) else None

    def _fill(self, blank: Instance, listed: Instance, home: FileHome) -> None:
        """Open a list's plan as one of the blank plan's kind. Nothing is lost, so nothing is asked."""
        instance, notes = plan_kinds.filled(blank, listed)
        with self._panel.tabs.keeping_the_machines_columns():
            self.adopt(instance, home, unsaved=True)
        self._tell(notes)

    def _tell_of_reading(self, path: Path, opened: OpenedFile, choice: ReadingChoice) -> None:
        """Show the notes and, where the file has another reading, a button that leads to it."""
        if opened.instances > 1:
            which = tr(
                "this is instance {n} of the {count} in the file", n=choice.instance, count=opened.instances
            )
            choose = partial(self._choose_instance, path, choice.instance, opened.instances)
            self._tell([which, *opened.notes], tr("Open another…"), choose)
        elif opened.may_be_a_list:
            how = tr("the first line was read as the numbers of jobs and of machines")
            reopen = partial(self.open_path, path, choice=ReadingChoice(as_list=True))
            self._tell([how, *opened.notes], tr("Read as a job list…"), reopen)
        else:
            self._tell(opened.notes)

    def _tell(self, notes: list[str], offer: str = "", act: Callable[[], object] | None = None) -> None:
        if notes:
            self._notice.tell("\n".join(map(phrases.sentence, notes[:_MOST_NOTES])), offer, act)

    def _choose_instance(self, path: Path, current: int, count: int) -> None:
        question = tr("Which instance, from 1 to {count}?", count=count)
        following = current % count + 1
        if chosen := dialogs.choose_number(self._panel, path.name, question, following, count):
            self.open_path(path, choice=ReadingChoice(chosen))

    def _read(
        self, path: Path, loaded: Instance | None, choice: ReadingChoice, blank: Instance | None
    ) -> OpenedFile | None:
        """Open a file, by way of the preview if it is a job list. Show any fault, and return None."""
        with self.attempting(tr("{name} cannot be opened.", name=path.name)):
            if loaded is None:
                from opij1di_gui.shell.flows.opener import open_with_preview

                with worded(_words_for_reading(blank)):
                    opened = open_with_preview(self._panel, path, choice, blank, self._took_as_machines)
            else:
                opened = OpenedFile(FileHome.at(path), loaded, [])
            limits.check_operations(len(opened.instance.jobs), len(opened.instance.machines))
            return opened
        if not path.exists():
            self._preferences.note_recent(path, exists=False)
        return None

    def _took_as_machines(self, source: "Source") -> bool:
        """Offer to put a table of the open plan's machines into theirs. Say whether that is the end of it."""
        from opij1di_gui.planner.drafts.line_cells import PastedAt
        from opij1di_solver.formats.typed.machine_table import table_about

        plan = self._session.document.instance
        block = table_about(plan.machine_names, source.sheets)
        if block is None:
            return False
        with worded(wording_of(plan)):
            choices = {"add": tr("Add it to this plan"), "open": tr("Open it as a new plan")}
            choice = dialogs.ask(self._panel, tr("This file is a table of the plan's machines."), "", choices)
            if choice == "add" and self._panel.tabs.show_tab("machines"):
                self._panel.tabs.machines.machines.apply(
                    lambda cells: cells.paste_lines(block, PastedAt(0, [0], False))
                )
        return choice != "open"

    def adopt(self, instance: Instance, home: FileHome, unsaved: bool = False) -> None:
        self.safety.discard()
        self.home = home
        self._session.open(instance)
        if unsaved:
            self._session.undo.resetClean()
            self.safety.copy_soon()
        self.changed.emit()
        self.opened.emit()

    def _save_to(self, path: Path) -> bool:
        self._panel.settle()
        if not self.write(path, INSTANCE_FILE, Request(self._session.document.instance)):
            return False
        self.home = FileHome.at(path)
        self._preferences.note_recent(path)
        self._session.undo.setClean()
        self.safety.discard()
        self.changed.emit()
        return True


def _words_for_reading(blank: Instance | None) -> Wording:
    """Return the words for a list's preview. The open plan's are not the new one's, unless that fills it."""
    return wording_of(blank) if blank else TEXTBOOK
