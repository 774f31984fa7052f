"""Translations of the causes of errors, which Python gives in English alone."""

import errno
import os
from json import JSONDecodeError

from opij1di_solver.text.language import tr


def cause_of(error: Exception) -> str:
    """Return why a file could not be read or written. A rare cause stays in the system's own words."""
    if not isinstance(error, OSError):
        return str(error)
    usual: dict[int | None, str] = {
        errno.ENOENT: tr("No such file or directory"),
        errno.EACCES: tr("Permission denied"),
        errno.EPERM: tr("Operation not permitted"),
        errno.EISDIR: tr("Is a directory"),
        errno.ENOTDIR: tr("Not a directory"),
        errno.EEXIST: tr("File exists"),
        errno.ENOSPC: tr("No space left on device"),
        errno.EROFS: tr("Read-only file system"),
        errno.ENAMETOOLONG: tr("File name too long"),
    }
    # The product raises some with a cause of its own, which says more than the number does.
    is_the_systems = error.errno is not None and error.strerror in (None, os.strerror(error.errno))
    return (is_the_systems and usual.get(error.errno)) or error.strerror or str(error)


def fault_in_json(error: JSONDecodeError) -> str:
    cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
    return {
        "expecting value": tr("expecting value"),
        "expecting ',' delimiter": tr("expecting ',' delimiter"),
        "expecting ':' delimiter": tr("expecting ':' delimiter"),
        "expecting property name enclosed in double quotes": tr(
            "expecting property name enclosed in double quotes"
        ),
        "unterminated string": tr("unterminated string"),
        "invalid control character": tr("invalid control character"),
        "extra data": tr("extra data"),
    }.get(cause, cause)
