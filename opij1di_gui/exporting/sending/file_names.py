"""File names made of people's names, which every system takes and which lead nowhere else."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

_LONGEST_STEM = 60
"""In UTF-16 units, of which a whole path on Windows may have 260."""
_MOST_BYTES = 200
"""In UTF-8, with accents apart as macOS stores them. A name may have 255."""
_FORBIDDEN = re.compile(r'[\\/:*?"<>|~]')
"""Windows forbids these. With a tilde, a name could be the short form of another file's."""
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|com[\d¹²³]|lpt[\d¹²³])(?= *(\.|$))", re.IGNORECASE)


def file_stems(names: Iterable[str]) -> list[str]:
    """Return a file's stem for each name. No two are the same, even on a disk that ignores case."""
    stems = []
    taken = set()
    repeats = Counter[str]()
    for name in names:
        wanted = _safe(name)
        stem = wanted
        while _as_compared(stem) in taken:
            repeats[_as_compared(wanted)] += 1
            stem = f"{wanted} ({repeats[_as_compared(wanted)] + 1})"
        taken.add(_as_compared(stem))
        stems.append(stem)
    return stems


def _safe(name: str) -> str:
    # What is not printable includes the marks that reverse text, which could disguise a file's ending.
    visible = "".join(each if each.isprintable() else " " for each in unicodedata.normalize("NFC", name))
    stem = " ".join(_FORBIDDEN.sub(" ", visible).split()).lstrip(". -")[:_LONGEST_STEM]
    while _is_too_long(stem):
        stem = stem[:-1]
    stem = stem.rstrip(". ")
    device = _DEVICE.match(stem)
    if device:
        return f"{device[0]}_{stem[device.end() :]}"
    return stem or "_"


def _is_too_long(stem: str) -> bool:
    units = len(stem.encode("utf-16-le")) // 2
    return units > _LONGEST_STEM or len(unicodedata.normalize("NFD", stem).encode()) > _MOST_BYTES


def _as_compared(stem: str) -> str:
    """Return a stem as disks compare it: Windows in capitals, and macOS folded, with accents apart."""
    return unicodedata.normalize("NFD", stem.upper().casefold())
