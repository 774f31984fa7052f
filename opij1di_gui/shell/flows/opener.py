"""Reads a file or the clipboard, by way of the import dialog if it holds a job list."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from opij1di_gui.app.kit import dialogs
from opij1di_gui.app.kit.progress import ProgressMonitor, wait_for
from opij1di_gui.app.workers import remote
from opij1di_gui.importing.sources import UnreadListError, open_file, source_of_text
from opij1di_gui.importing.storage import FileHome, OpenedFile, ReadingChoice
from opij1di_gui.importing.ui.import_dialog import ImportDialog, Imported, Preset
from opij1di_solver import InputError, Instance
from opij1di_solver.formats.source import Source
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.instance import wording_of
from opij1di_solver.text.language import tr, worded
from opij1di_solver.text.wording import TEXTBOOK

_SMALL_FILE_BYTES = 200_000
_TEXT_SUFFIXES = (".json", ".csv", ".tsv", ".txt", ".osp", ".dat", ".in", ".lsa", ".xml")


def open_with_preview(
    parent: QWidget,
    path: Path,
    choice: ReadingChoice,
    blank: Instance | None,
    divert: Callable[[Source], bool],
) -> OpenedFile:
    """Open a file. A job list comes with the instance that the preview made, in a `blank` plan's times.

    Raise CancelledError if `divert` says that it has dealt with the file's table.
    """
    found: OpenedFile | Source | UnreadListError
    try:
        found = _open(parent, path, None, choice)
    except UnreadListError as error:
        found = error
    if isinstance(found, OpenedFile):
        return found
    if isinstance(found, Source) and divert(found):
        raise remote.CancelledError
    home = FileHome.at(path)
    reopen = partial(open_list, parent, path, tr("this is not a job list"))
    preset = Preset(options=_times_of(blank), folder=path.parent)
    with _in_other_words(parent, blank):
        imported = preview(ImportDialog(parent, path.name, found, reopen, preset))
    return OpenedFile(home, imported.instance, [], is_imported=True)


def open_list(parent: QWidget, path: Path, refusal: str, encoding: str | None) -> Source:
    """Open a file as a job list. Raise InputError with the `refusal` if it is none."""
    found = _open(parent, path, encoding, ReadingChoice(as_list=True))
    if isinstance(found, OpenedFile):
        raise InputError(refusal)
    return found


def read_clipboard(parent: QWidget, blank: Instance | None) -> tuple[Instance, list[str]]:
    """Return the instance that is on the clipboard, and the notes that no preview has shown."""
    source = open_clipboard(parent)
    if isinstance(source, Source):
        if source.shops and source.shops.doubtful:  # What is copied from a spreadsheet is likelier a list.
            source = source.as_list()
        if not source.is_job_list:
            with worded(TEXTBOOK):
                return source.read()[:2]
    preset = Preset(options=_times_of(blank))
    with _in_other_words(parent, blank):
        return preview(ImportDialog(parent, tr("the clipboard"), source, None, preset)).instance, []


def open_clipboard(parent: QWidget, as_list: bool = False) -> Source | UnreadListError:
    """Open the clipboard's text. A list that makes no table yet is returned as its error, for the preview."""
    text = QGuiApplication.clipboard().text()
    if not text.strip():
        raise InputError(tr("Copy rows in a spreadsheet first."))

    def read(_watch: ProgressMonitor) -> Source:
        source = source_of_text(text)
        return source.as_list() if as_list else source

    try:
        return wait_for(parent, read)
    except UnreadListError as error:
        return error


def preview(dialog: ImportDialog) -> Imported:
    """Run the import dialog, and return the list as it was read there. Raise CancelledError for Cancel."""
    if not dialogs.run(dialog) or dialog.imported is None:
        raise remote.CancelledError
    return dialog.imported


def _times_of(blank: Instance | None) -> TimeOptions | None:
    return TimeOptions(blank.clock, blank.calendar, numbers_are_hours=bool(blank.clock)) if blank else None


@contextmanager
def _in_other_words(parent: QWidget, blank: Instance | None) -> Iterator[None]:
    """Give an import dialog the `blank` plan's words, or else leave it to take those of its list."""
    try:
        with worded(wording_of(blank) if blank else TEXTBOOK):
            yield
    finally:
        parent.window().update()  # It may have been painted meanwhile.


def _open(parent: QWidget, path: Path, encoding: str | None, choice: ReadingChoice) -> OpenedFile | Source:
    @worded(TEXTBOOK)  # The open plan's words are not this file's.
    def read(watch: ProgressMonitor) -> OpenedFile | Source:
        return remote.call(open_file, path, encoding, choice, stop=watch.stop, here=_is_small(path))

    return wait_for(parent, read)


def _is_small(path: Path) -> bool:
    """Is the file small enough to be read in this process? A workbook never is: it may unpack to anything."""
    try:
        return path.stat().st_size < _SMALL_FILE_BYTES and path.suffix.lower() in _TEXT_SUFFIXES
    except OSError:
        return True
