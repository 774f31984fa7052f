"""The document's place on disk, and the copy that outlives a crash."""

import contextlib
import hashlib
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile

from opij1di_solver import Instance
from opij1di_solver.formats.disk import write_atomically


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
    """The instance that a file gave, with its notes. It `is_imported` if the file was somebody's job list.

    A shop file may hold several `instances`, and one that is bare numbers `may_be_a_list`.
    """

    home: FileHome
    instance: Instance
    notes: list[str]
    instances: int = 1
    may_be_a_list: bool = False
    is_imported: bool = False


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
