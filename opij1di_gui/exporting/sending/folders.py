"""Writing many files into a folder: all of them, or none."""

import errno
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from opij1di_gui.exporting.sending import File

_KINDS = (".eml", ".ics", ".pdf")


def write_folder(folder: Path, files: Iterable[File]) -> list[str]:
    """Write the files and return their names. The folder is made if need be, and its other files stay.

    All are written aside first, so that an error or a Cancel on the way leaves nothing behind.
    """
    is_new = not folder.exists()
    try:
        folder.mkdir(exist_ok=True)
        with _aside_in(folder) as aside:
            names = [_write(aside, file) for file in files]
            _move(names, aside, folder)
    except BaseException as error:
        if is_new:
            with suppress(OSError):
                folder.rmdir()
        if isinstance(error, OSError):  # The name of a file that was written aside would mean nothing.
            raise OSError(error.errno, error.strerror, str(folder)) from None
        raise
    return names


def unused_folder(wanted: Path) -> Path:
    """Return `wanted`, with a number after its name if that is taken."""
    numbered = (wanted.with_name(f"{wanted.name} ({n})") for n in count(2))
    return next(each for each in numbered if not each.exists()) if wanted.exists() else wanted


def leftovers(folder: Path, written: list[str]) -> list[str]:
    """Return the older files of the same kinds in the folder, which might be sent by mistake."""
    places = {(folder / name).parent for name in written} or {folder}
    found = (path for place in places for path in place.iterdir() if path.suffix in _KINDS)
    return sorted({path.relative_to(folder).as_posix() for path in found}.difference(written))


@contextmanager
def _aside_in(folder: Path) -> Iterator[Path]:
    """Lend a hidden folder. On Windows, files moved out of `tempfile`'s would stay closed to colleagues."""
    aside = folder / f".{os.urandom(4).hex()}"
    aside.mkdir()
    try:
        yield aside
    finally:
        shutil.rmtree(aside, ignore_errors=True)


def _write(folder: Path, file: File) -> str:
    path = folder / file.name
    path.parent.mkdir(exist_ok=True)
    with path.open("xb") as opened:  # One person's file must never take the place of another's.
        opened.write(file.content)
    return file.name


def _move(names: list[str], source: Path, target: Path) -> None:
    for name in names:
        if (target / name).is_dir():
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        with suppress(FileNotFoundError):
            # This changes nothing, but Windows refuses it while another program holds the file open.
            (target / name).rename(target / name)
        (target / name).parent.mkdir(exist_ok=True)
    for name in names:
        (source / name).replace(target / name)
