"""The document's place on disk, and the copy that outlives a crash."""

import contextlib
import hashlib
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QLockFile

from opij1di_solver import Instance
from opij1di_solver.formats.disk import write_atomically

if TYPE_CHECKING:  # The readers are loaded at first use, which keeps the launch quick.
    from opij1di_solver.formats.source import Source

_SMALL_FILE_BYTES = 200_000
_TEXT_SUFFIXES = (".json", ".csv", ".tsv", ".txt", ".osp", ".dat", ".in", ".lsa", ".xml")


def _fingerprint(path: Path) -> bytes | None:
    """Return a digest of the file's content, or None if it cannot be read."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").digest()
    except OSError:
        return None


@dataclass(frozen=True)
class FileHome:
    """Where Save writes. Only an instance file has a `path`: an imported list just lends its `name`."""

    name: str
    path: Path | None = None
    fingerprint: bytes | None = None
    imported: Path | None = None

    @classmethod
    def at(cls, path: Path) -> "FileHome":
        return cls(path.stem, path.absolute(), _fingerprint(path))

    def changed_on_disk(self) -> bool:
        return self.path is not None and _fingerprint(self.path) not in (None, self.fingerprint)


class ReadingChoice(NamedTuple):
    """How to read a file that allows several readings: which `instance` of a shop file, or `as_list`."""

    instance: int = 1
    as_list: bool = False


USUAL_CHOICE = ReadingChoice()


class OpenedFile(NamedTuple):
    """An opened file: either somebody's job list, which is previewed first, or an instance with its notes.

    A shop file may hold several `instances`, and one that is bare numbers `may_be_a_list`.
    """

    home: FileHome
    job_list: "Source | None"
    instance: Instance | None
    notes: list[str]
    instances: int = 1
    may_be_a_list: bool = False


def open_file(path: Path, encoding: str | None, choice: ReadingChoice = USUAL_CHOICE) -> OpenedFile:
    from opij1di_gui.importing.unread_list import open_source

    source = open_source(path, encoding)
    if choice.as_list:
        source = source.as_list()
    home = FileHome.at(path)
    if source.is_job_list:
        # What this works out about each sheet is kept for the preview.
        source.job_list.layout(source.job_list.best_sheet())
        return OpenedFile(home, job_list=source, instance=None, notes=[])
    if source.shops is None:
        instance, notes, _ = source.read()
        return OpenedFile(home, job_list=None, instance=instance, notes=notes)
    instance, notes, _ = source.read(sheet=str(choice.instance))
    return OpenedFile(home, None, instance, notes, len(source.shops.shops), source.shops.doubtful)


def is_small(path: Path) -> bool:
    """Is the file small enough to be read in this process? A workbook never is: it may unpack to anything."""
    try:
        return path.stat().st_size < _SMALL_FILE_BYTES and path.suffix.lower() in _TEXT_SUFFIXES
    except OSError:
        return True


class Autosave:
    """One window's copy of unsaved work. Its lock tells a live window's copy from a dead one's."""

    def __init__(self, folder: Path, stem: str | None = None) -> None:
        self.path = folder / f"{stem or uuid.uuid4().hex}.json"
        self._label = self.path.with_suffix(".name")
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # Stale only once its process is gone, however long that lives.

    @classmethod
    def abandoned(cls, folder: Path) -> "Autosave | None":
        """Return the newest copy whose window is gone, locked for the caller, or None."""
        with contextlib.suppress(OSError):
            for path in sorted(folder.glob("*.json"), key=lambda each: each.stat().st_mtime, reverse=True):
                copy = cls(folder, path.stem)
                if copy._take():
                    return copy
        return None

    @property
    def name(self) -> str:
        try:
            return self._label.read_text(encoding="utf-8", errors="replace")
        except OSError:
            return ""

    def write(self, content: bytes, name: str) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self._take()
        write_atomically(self._label, name.encode(errors="replace"))
        write_atomically(self.path, content)

    def discard(self) -> None:
        for path in (self.path, self._label):
            with contextlib.suppress(OSError):
                path.unlink()
        self.release()

    def release(self) -> None:
        self._lock.unlock()

    def _take(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)
