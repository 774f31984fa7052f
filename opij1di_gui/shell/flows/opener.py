"""Reads a file or the clipboard, by way of the import dialog if it holds a job list."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from opij1di_gui.app.kit import dialogs
from opij1di_gui.app.kit.progress import ProgressMonitor, wait_for
from opij1di_gui.app.workers import remote
from opij1di_gui.importing.storage import FileHome, OpenedFile, ReadingChoice, is_small, open_file
from opij1di_gui.importing.ui.import_dialog import ImportDialog
from opij1di_gui.importing.unread_list import UnreadListError, source_of_text
from opij1di_gui.planner.session.session import Session
from opij1di_solver import InputError, Instance
from opij1di_solver.formats.source import Source
from opij1di_solver.text.language import tr


def open_in_background(
    parent: QWidget, path: Path, encoding: str | None, choice: ReadingChoice
) -> OpenedFile:
    def read(watch: ProgressMonitor) -> OpenedFile:
        return remote.call(open_file, path, encoding, choice, stop=watch.stop, here=is_small(path))

    return wait_for(parent, read)


class Opener:
    def __init__(self, session: Session, parent: QWidget) -> None:
        self._session = session
        self._parent = parent

    def open(self, path: Path, choice: ReadingChoice) -> OpenedFile:
        """Open a file. A job list comes with the instance that the preview made."""
        try:
            opened = open_in_background(self._parent, path, None, choice)
        except UnreadListError as error:
            return OpenedFile(FileHome.at(path), Source(), self._preview_file(path, error), [])
        if opened.job_list is None:
            return opened
        return opened._replace(instance=self._preview_file(path, opened.job_list))

    def read_clipboard(self) -> tuple[Instance | None, list[str]]:
        """Return the instance, and the notes that no preview has shown."""
        text = QGuiApplication.clipboard().text()
        if not text.strip():
            raise InputError(tr("Copy rows in a spreadsheet first."))
        try:
            source = wait_for(self._parent, lambda _: source_of_text(text))
        except UnreadListError as error:
            return self._preview(tr("the clipboard"), error, None), []
        if source.shops and source.shops.doubtful:  # What is copied from a spreadsheet is likelier a list.
            source = source.as_list()
        if source.is_job_list:
            return self._preview(tr("the clipboard"), source, None), []
        return source.read()[:2]

    def _preview_file(self, path: Path, source: Source | UnreadListError) -> Instance | None:
        def reopen(encoding: str | None) -> Source:
            job_list = open_in_background(self._parent, path, encoding, ReadingChoice(as_list=True)).job_list
            if job_list is None:
                raise InputError(tr("this is not a job list"))
            return job_list

        return self._preview(path.name, source, reopen)

    def _preview(
        self,
        name: str,
        source: Source | UnreadListError,
        reopen: Callable[[str | None], Source] | None,
    ) -> Instance | None:
        dialog = ImportDialog(self._parent, name, source, reopen, self._session.document.instance)
        return dialog.instance if dialogs.run(dialog) else None
