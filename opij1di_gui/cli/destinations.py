"""Checks that the files and folders of a command can be written, for before it solves or writes anything."""

import errno
import os
from collections.abc import Iterable
from pathlib import Path

from opij1di_solver import InputError
from opij1di_solver.text.language import tr


def check_file(path: Path) -> None:
    if not path.parent.is_dir():
        raise _no_such_folder()
    if path.is_dir():
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), str(path))


def check_folder(folder: Path) -> None:
    """Refuse a folder that is not there and cannot be made."""
    if not (folder.is_dir() or (folder.parent.is_dir() and not folder.exists())):
        raise _no_such_folder()


def check_is_not_the_input(path: Path, source: Path) -> None:
    if path.exists() and source.exists() and path.samefile(source):
        raise InputError(tr("this is the input, which would be lost; choose another name"))


def check_is_no_output(path: Path, outputs: Iterable[Path]) -> None:
    """Refuse a path that is one of the `outputs` of `-o`."""
    if path.resolve() in (each.resolve() for each in outputs):
        raise InputError(tr("-o writes this file too; choose another name"))


def _no_such_folder() -> InputError:
    return InputError(tr("cannot be written: there is no such folder"))
