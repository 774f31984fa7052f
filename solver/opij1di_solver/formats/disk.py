"""The one read, and the one atomic write."""

import contextlib
import errno
import os
import stat
from pathlib import Path

from opij1di_solver import limits
from opij1di_solver.text.errors import InputError


def read_bytes(path: Path) -> bytes:
    too_large = InputError(f"the file is larger than the limit of {limits.MAX_FILE_BYTES // 2**20:,} MB")
    try:
        with path.open("rb") as file:
            status = os.fstat(file.fileno())
            if status.st_size > limits.MAX_FILE_BYTES:
                raise too_large
            content = file.read(-1 if stat.S_ISREG(status.st_mode) else limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror or error}") from None
    if len(content) > limits.MAX_FILE_BYTES:
        raise too_large
    return content


def write_atomically(path: Path, content: bytes) -> None:
    """Write beside the file, flush to the disk, then rename: a reader sees the old file or the new.

    A link is followed, permissions are kept, and a read-only file is refused as a plain write would be.
    """
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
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
