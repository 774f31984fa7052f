"""New, open, import and save: whatever replaces the document or writes it, and the questions on
the way.
"""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from opij1di_gui import words
from opij1di_gui.document import edits
from opij1di_gui.session.session import Session
from opij1di_gui.session.storage import Home, Opened, is_small, open_file
from opij1di_gui.ui.files.import_dialog import ImportDialog
from opij1di_gui.ui.files.safety_net import SafetyNet
from opij1di_gui.ui.jobs.jobs_panel import JobsPanel
from opij1di_gui.ui.kit import dialogs, widgets
from opij1di_gui.ui.kit.preferences import Preferences
from opij1di_gui.ui.kit.waiting import Watch, wait_for
from opij1di_gui.workers import remote
from opij1di_gui.workers.remote import CancelledError
from opij1di_resources import example_path
from opij1di_solver import InputError, Instance, limits, load
from opij1di_solver.formats import render
from opij1di_solver.formats.disk import write_atomically
from opij1di_solver.formats.source import Source
from opij1di_solver.text.language import tr


def rendering(suffix: str, instance: Instance) -> Callable[[Watch], bytes]:
    return lambda watch: remote.call(
        render, suffix, instance, stop=watch.stop, here=not remote.is_large(instance)
    )


class FileFlow(QObject):
    changed = Signal()
    opened = Signal()
    reported = Signal(str)

    def __init__(
        self, session: Session, panel: JobsPanel, notice: widgets.Notice, preferences: Preferences
    ) -> None:
        super().__init__(panel)
        self._session, self._panel, self._notice, self._preferences = session, panel, notice, preferences
        self.home = Home(tr("Untitled"))
        self.safety = SafetyNet(session, panel, preferences.folder / "unsaved", lambda: self.home.name)
        self.safety.reported.connect(self.reported)

    def new(self) -> None:
        if self.may_discard():
            self._adopt(Instance(3), Home(tr("Untitled")))
            self._panel.table.edit_cell(0, 0)

    def open_example(self, name: str) -> None:
        self.open_instance(load(example_path(name)))

    def open_instance(self, instance: Instance) -> None:
        if self.may_discard():
            self._adopt(instance, Home(instance.title or tr("Untitled")))

    def open(self) -> None:
        if path := dialogs.choose_to_open(self._panel, self._preferences.working_folder):
            self.open_path(path)

    def open_path(self, path: Path, loaded: Instance | None = None) -> None:
        """The open work is given up only once the new has been read.

        `loaded` is the file, read with options.
        """

        def read(encoding: str | None = None) -> Opened:
            return wait_for(
                self._panel,
                lambda watch: remote.call(open_file, path, encoding, stop=watch.stop, here=is_small(path)),
            )

        try:
            home, source, instance, notes = (
                read() if loaded is None else Opened(Home.at(path), None, loaded, [])
            )
            if source is not None:
                instance = self._preview(
                    path.name, source, lambda encoding: read(encoding).job_list or source
                )
            if instance is None:
                return
            limits.check_operations(len(instance.jobs), len(instance.machines))
        except CancelledError:
            return
        except InputError as error:
            if not path.exists():
                self._preferences.note_recent(path, exists=False)
            dialogs.tell(
                self._panel, tr("{name} cannot be opened.", name=path.name), words.sentence(str(error))
            )
            return
        own, was = path.suffix.lower() == ".json", self.home
        if not self.may_discard():
            return
        if self.home is not was and self.home.path == home.path:
            return  # The answer was to save over this very file.
        self._preferences.note_recent(path)
        self._adopt(
            instance,
            home if own else Home(path.stem, imported=path.absolute()),
            unsaved=source is not None,
        )
        if notes:
            self._notice.tell("\n".join(map(words.sentence, notes[:4])))

    def import_clipboard(self) -> None:
        try:
            if not (text := QGuiApplication.clipboard().text()).strip():
                raise InputError(tr("Copy rows in a spreadsheet first."))
            source = wait_for(self._panel, lambda _: Source.of_text(text))
            instance = (
                self._preview(tr("the clipboard"), source, None)
                if source.is_job_list
                else source.read().instance
            )
        except CancelledError:
            return
        except InputError as error:
            dialogs.tell(self._panel, tr("The clipboard holds no job list."), words.sentence(str(error)))
            return
        if instance is not None and self.may_discard():
            self._adopt(instance, Home(tr("Untitled")), unsaved=True)

    def save(self) -> bool:
        if not self._panel.commit():
            return False
        path, choice = self.home.path, None
        if path and self.home.changed_on_disk():
            question = tr("{name} was changed by something else since it was opened.", name=path.name)
            choice = dialogs.ask(
                self._panel, question, "", {"elsewhere": tr("Save as…"), "replace": tr("Replace it")}
            )
            if choice is None:
                return False
        return self._save_to(path) if path and choice != "elsewhere" else self.save_as()

    def save_as(self) -> bool:
        path = self._panel.commit() and dialogs.choose_to_save(
            self._panel, tr("Save as"), self.suggestion(".json"), tr("Opij1di plans")
        )
        return isinstance(path, Path) and self._save_to(path)

    def save_exercise(self, instance: Instance | None = None) -> None:
        if not self._panel.commit():
            return
        suggestion = self.suggestion(
            ".json", tr("{name} exercise", name=self.home.name) if instance is None else instance.title
        )
        if path := dialogs.choose_to_save(
            self._panel, tr("Save as exercise"), suggestion, tr("Opij1di plans")
        ):
            self.write(
                path, rendering(".json", edits.as_exercise(instance or self._session.document.instance))
            )

    def suggestion(self, suffix: str, name: str | None = None) -> Path:
        known = self.home.path or self.home.imported
        stem = " ".join(re.sub(r'[\\/:*?"<>|\x00-\x1f]', " ", name or self.home.name).split())[:80]
        path = (known.parent if known else self._preferences.working_folder) / f"{stem}{suffix}"
        return path.with_stem(tr("{name} plan", name=stem)) if path == self.home.imported else path

    def write(self, path: Path, content: Callable[[Watch], bytes]) -> bool:
        try:
            write_atomically(path, wait_for(self._panel, content))
        except CancelledError:
            self.reported.emit(tr("Nothing was written."))
            return False
        except (OSError, InputError) as error:
            cause = error.strerror or str(error) if isinstance(error, OSError) else str(error)
            dialogs.tell(
                self._panel,
                tr("{name} cannot be written. Nothing was changed.", name=path.name),
                words.sentence(cause),
            )
            return False
        self.reported.emit(tr("Saved {name}", name=path.name))
        return True

    def may_discard(self) -> bool:
        """Ask, if there is unsaved work. A refused entry in an open cell counts as that."""
        if self._panel.commit() and self._session.undo.isClean():
            return True
        question = tr("Save the changes to “{name}”?", name=words.short(self.home.name))
        choice = dialogs.ask(self._panel, question, "", {"save": tr("Save"), "discard": tr("Discard")})
        return choice == "discard" or (choice == "save" and self.save())

    def offer_recovery(self) -> None:
        if found := self.safety.recovered():
            instance, copy = found
            self._adopt(instance, Home(copy.name or tr("Untitled")), unsaved=True)
            self.safety.autosave = copy

    def _preview(
        self, name: str, source: Source, reopen: Callable[[str | None], Source] | None
    ) -> Instance | None:
        dialog = ImportDialog(self._panel, name, source, reopen, self._session.document.instance)
        return dialog.instance if dialogs.run(dialog) else None

    def _adopt(self, instance: Instance, home: Home, unsaved: bool = False) -> None:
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
        if not self.write(path, rendering(".json", self._session.document.instance)):
            return False
        self.home = Home.at(path)
        self._preferences.note_recent(path)
        self._session.undo.setClean()
        self.safety.discard()
        self.changed.emit()
        return True
