"""A copy of unsaved work, kept soon after each edit and offered again after a crash."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from opij1di_gui.app.kit import dialogs
from opij1di_gui.app.workers import remote
from opij1di_gui.app.workers.background import Background
from opij1di_gui.importing.storage import Autosave
from opij1di_gui.planner.session.session import Session
from opij1di_solver import InputError, Instance, load
from opij1di_solver.formats import render
from opij1di_solver.text import phrases
from opij1di_solver.text.error_causes import cause_of
from opij1di_solver.text.language import tr

_AUTOSAVE_MS = 2_000


class SafetyNet(QObject):
    reported = Signal(str)

    def __init__(self, session: Session, parent: QWidget, folder: Path, name: Callable[[], str]) -> None:
        super().__init__(parent)
        self._session = session
        self._parent = parent
        self._name = name
        self.autosave = Autosave(folder)
        self._copier = Background(self)
        self.timer = QTimer(self, singleShot=True, interval=_AUTOSAVE_MS)
        self.timer.timeout.connect(self._copy_in_the_background)
        session.undo.indexChanged.connect(self.copy_soon)
        session.undo.cleanChanged.connect(self.copy_soon)

    def copy_soon(self) -> None:
        """Start the timer for a copy, unless it runs: steady typing must not put the copy off for ever."""
        if not self.timer.isActive():
            self.timer.start()

    def copy_now(self, content: bytes | None = None) -> None:
        """Copy unsaved work at once. `content` is the document as a file, if that is at hand."""
        if self._session.undo.isClean():
            self.discard()
            return
        try:
            self.autosave.write(content or render(".json", self._session.document.instance), self._name())
        except OSError as error:
            self.reported.emit(tr("No copy of the unsaved work can be kept: {cause}", cause=cause_of(error)))

    def discard(self) -> None:
        self._copier.cancel()
        self.autosave.discard()

    def close(self) -> None:
        self.timer.stop()
        self._copier.close()
        self.autosave.discard()

    def recovered(self) -> tuple[Instance, Autosave] | None:
        """Offer the newest copy whose window is gone. If it is wanted, the caller takes it over."""
        copy = Autosave.abandoned(self.autosave.path.parent)
        if copy is None:
            return None
        question = tr(
            "Opij1di did not close properly, and “{name}” had unsaved changes.",
            name=phrases.short(copy.name or tr("Untitled")),
        )
        choice = dialogs.ask(
            self._parent, question, "", {"restore": tr("Restore"), "discard": tr("Discard")}, tr("Later")
        )
        if choice == "discard":
            copy.discard()
        elif choice == "restore":
            try:
                return load(copy.path), copy
            except InputError as error:
                dialogs.tell(self._parent, tr("The unsaved work cannot be read."), str(error))
        copy.release()
        return None

    def _copy_in_the_background(self) -> None:
        instance = self._session.document.instance
        if self._session.undo.isClean() or not remote.is_large(instance):
            self._copier.cancel()
            self.copy_now()
        elif self._copier.busy:
            self.copy_soon()
        else:
            self._copier.start(
                lambda stop, _: remote.call(render, ".json", instance, stop=stop), self.copy_now
            )
