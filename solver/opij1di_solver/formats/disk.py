"""The one read, and the one atomic write."""

import contextlib
import errno
import os
import stat
import sys
import time
from pathlib import Path

from opij1di_solver import limits
from opij1di_solver.text.error_causes import cause_of
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr

MEGABYTE = 2**20
_LONGEST_NAME_IN_A_DRAFT = 40  # The whole of a long name, with more added, might be too long for the disk.
_END_OF_DRAFTS = ".opij1di.tmp"
_LONGEST_SAVE_SECONDS = 3600
_PAUSES_ON_WINDOWS = (0.05, 0.1, 0.2)

# The numbers that Windows' CreateFile takes and gives.
_TO_READ = 1
_SHARED_WITH_NOBODY = 0
_EXISTING = 3
_SHARING_VIOLATION = 32


def read_bytes(path: Path) -> bytes:
    """Return the whole file. Raise InputError if it cannot be read, or is past the limit."""
    too_large = InputError(
        tr("the file is larger than the limit of {n} MB", n=number(limits.MAX_FILE_BYTES // MEGABYTE))
    )
    try:
        with path.open("rb") as file:
            status = os.fstat(file.fileno())
            if status.st_size > limits.MAX_FILE_BYTES:
                raise too_large
            size_is_known = stat.S_ISREG(status.st_mode)  # A pipe or a device may never end.
            content = file.read() if size_is_known else file.read(limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(tr("the file cannot be read: {cause}", cause=_cause(error, path))) from None
    if len(content) > limits.MAX_FILE_BYTES:
        raise too_large
    return content


def write_atomically(path: Path, content: bytes) -> None:
    """Write beside the file, flush to the disk, then rename: a reader sees the old file or the new.

    A link is followed, permissions are kept, and a read-only file is refused as a plain write would be.
    """
    target = Path(os.path.realpath(path))
    try:
        while not _replace(target, content):
            pass  # Another save of this file has ended meanwhile, and has cleared our draft away.
    except OSError as error:
        raise OSError(error.errno, _cause(error, target), str(path)) from None
    _clear_drafts(target)


def _replace(target: Path, content: bytes) -> bool:
    """Write a draft and rename it. Return False if it vanished before it took the file's place."""
    draft = target.with_name(f"{_start_of_drafts(target)}{os.urandom(4).hex()}{_END_OF_DRAFTS}")
    exists = target.exists()
    if exists and not (target.is_file() and os.access(target, os.W_OK)):
        code = errno.EISDIR if target.is_dir() else errno.EACCES
        raise OSError(code, os.strerror(code))
    try:
        with draft.open("xb") as file:
            if exists:
                with contextlib.suppress(OSError):  # Some shares and sticks have no permissions.
                    draft.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        try:
            _rename(draft, target)
        except FileNotFoundError:
            if draft.exists():
                raise
            return False
        return True
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _rename(draft: Path, target: Path) -> None:
    """Rename, and on Windows try again: a virus scanner or a sync client may hold either file briefly."""
    for pause in _PAUSES_ON_WINDOWS if sys.platform == "win32" else ():
        try:
            draft.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    draft.replace(target)


def _start_of_drafts(target: Path) -> str:
    return f".{target.name[:_LONGEST_NAME_IN_A_DRAFT]}."


def _clear_drafts(target: Path) -> None:
    """Remove what killed saves have left: any draft of this file, and old drafts of others in its folder."""
    with contextlib.suppress(OSError), os.scandir(target.parent) as entries:
        for draft in (entry for entry in entries if entry.name.endswith(_END_OF_DRAFTS)):
            with contextlib.suppress(OSError):
                is_old = time.time() - draft.stat().st_mtime > _LONGEST_SAVE_SECONDS
                if is_old or draft.name.startswith(_start_of_drafts(target)):
                    Path(draft).unlink()


def _cause(error: OSError, path: Path) -> str:
    """Word an error. Windows says only that access is denied when another program holds a file."""
    if isinstance(error, PermissionError) and _is_held_open(path):
        return tr("it is open in another program, such as Excel; close it there and try again")
    return cause_of(error)


def _is_held_open(path: Path) -> bool:
    if sys.platform == "win32":
        import ctypes
        from ctypes import wintypes

        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        kernel.CreateFileW.restype = wintypes.HANDLE
        handle = kernel.CreateFileW(str(path), _TO_READ, _SHARED_WITH_NOBODY, None, _EXISTING, 0, None)
        if handle == wintypes.HANDLE(-1).value:
            return ctypes.get_last_error() == _SHARING_VIOLATION
        kernel.CloseHandle(wintypes.HANDLE(handle))
    return False
