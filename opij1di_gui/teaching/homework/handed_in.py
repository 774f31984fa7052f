"""The files that were handed in: in a folder, or in the zip that a course's site gives out."""

import shutil
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import NamedTuple

from opij1di_solver import InputError
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import number, tr

MOST_ZIPPED_FILES = 5_000
LARGEST_ANSWER_MB = 2
MOST_UNPACKED_MB = 200
_MB = 2**20
_READABLE = (".json", ".xlsx")
_HIDDEN = (".", "~$")
"""Office keeps a file with the second beginning beside each that it has open."""
_LEFT_BY_SYSTEMS = ("__MACOSX", "Thumbs.db", "desktop.ini")
_NAMED_IN_UTF8 = 0x800
_OF_A_DAMAGED_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError)


class HandedIn(NamedTuple):
    """A file, by its `name` within the folder or the zip. With no `path` to read, `fault` says why."""

    name: str
    path: Path | None
    fault: str = ""


def handed_in(answers: Path, teachers: Collection[Path]) -> Iterator[HandedIn]:
    """Yield the files, but none of the `teachers` files or folders. A path holds until the next one."""
    if answers.is_dir():
        yield from _in_a_folder(answers.resolve(), {each.resolve() for each in teachers})
        return
    with located(str(answers)):
        if not answers.is_file():
            raise InputError(tr("there is no such folder"))
        try:
            archive = zipfile.ZipFile(answers)
        except _OF_A_DAMAGED_ZIP as error:
            raise InputError(tr("this is neither a folder nor a whole zip")) from error
        with archive:
            yield from _in_a_zip(archive)


def _in_a_folder(folder: Path, teachers: set[Path]) -> Iterator[HandedIn]:
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        is_the_teachers = bool({path, path.parent} & (teachers - {folder}))
        if path.is_file() and not _is_litter(name) and not is_the_teachers:
            fault = _fault_of_the_name(name)
            yield HandedIn(name, None if fault else path, fault)


def _in_a_zip(archive: zipfile.ZipFile) -> Iterator[HandedIn]:
    """Yield the zip's files. Each is unpacked under a name of ours, as its own could lead elsewhere."""
    entries = [(_name_of(entry), entry) for entry in archive.infolist() if not entry.is_dir()]
    if len(entries) > MOST_ZIPPED_FILES:
        raise InputError(tr("a zip may hold at most {most} files", most=number(MOST_ZIPPED_FILES)))
    if sum(entry.file_size for name, entry in entries if not _fault_of(name, entry)) > MOST_UNPACKED_MB * _MB:
        raise InputError(tr("the answers in a zip may come to at most {most} MB", most=MOST_UNPACKED_MB))
    with TemporaryDirectory() as folder:
        for name, entry in sorted(entries, key=lambda each: each[0]):
            if not _is_litter(name):
                path = Path(folder, f"answer{PurePosixPath(name).suffix}")
                fault = _fault_of(name, entry) or _unpack(archive, entry, path)
                yield HandedIn(name, None if fault else path, fault)


def _unpack(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, path: Path) -> str:
    """Write an entry, of which no more is read than its stated size. Return why that has failed, or ""."""
    try:
        with archive.open(entry) as packed, path.open("wb") as unpacked:
            shutil.copyfileobj(packed, unpacked)
    except _OF_A_DAMAGED_ZIP:
        return tr("it is damaged, or locked with a password")
    return ""


def _name_of(entry: zipfile.ZipInfo) -> str:
    """Return an entry's name. Many programs write UTF-8 without saying so."""
    name = entry.filename
    if not entry.flag_bits & _NAMED_IN_UTF8:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return name.replace("\\", "/")


def _fault_of(name: str, entry: zipfile.ZipInfo) -> str:
    fault = _fault_of_the_name(name)
    if not fault and entry.file_size > LARGEST_ANSWER_MB * _MB:
        return tr("it is larger than {most} MB", most=LARGEST_ANSWER_MB)
    return fault


def _fault_of_the_name(name: str) -> str:
    return "" if name.lower().endswith(_READABLE) else tr("it is not the task's .json file")


def _is_litter(name: str) -> bool:
    parts = (part for part in PurePosixPath(name).parts if part != "..")
    return any(part.startswith(_HIDDEN) or part in _LEFT_BY_SYSTEMS for part in parts)
