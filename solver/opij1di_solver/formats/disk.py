"""The one read, and the one atomic write."""

import contextlib
import errno
import os
import stat
from pathlib import Path

from opij1di_solver import limits
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr

MEGABYTE = 2**20
_LONGEST_NAME_IN_A_DRAFT = 40  # The whole of a long name, with more added, might be too long for the disk.


def read_bytes(path: Path) -> bytes:
    """The whole file, unless it is past the limit."""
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
        raise InputError(tr("the file cannot be read: {cause}", cause=error.strerror or error)) from None
    if len(content) > limits.MAX_FILE_BYTES:
        raise too_large
    return content


def write_atomically(path: Path, content: bytes) -> None:
    """Write beside the file, flush to the disk, then rename: a reader sees the old file or the new.

    A link is followed, permissions are kept, and a read-only file is refused as a plain write would be.
    """
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:_LONGEST_NAME_IN_A_DRAFT]}.{os.urandom(4).hex()}.tmp")
    try:
        exists = target.exists()
        if exists and not (target.is_file() and os.access(target, os.W_OK)):
            code = errno.EISDIR if target.is_dir() else errno.EACCES
            raise OSError(code, os.strerror(code))
        with draft.open("xb") as file:
            if exists:
                with contextlib.suppress(OSError):  # Some shares and sticks have no permissions.
                    draft.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
