"""The order in which people expect names."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cmp_to_key

from opij1di_solver.text.language import chosen

_DIGITS = 30
_NUMBER = re.compile(rf"\d{{1,{_DIGITS}}}")


def sort_keys(names: Iterable[str]) -> list[str]:
    """Return keys that sort J2 before J10, and letters as the locale does: Иосиф before Йемен."""
    padded = [_with_wide_numbers(unicodedata.normalize("NFC", name).casefold()) for name in names]
    ranks = _ranks(set("".join(padded)))
    return [name.translate(ranks) for name in padded]


def _with_wide_numbers(text: str) -> str:
    """Pad the numbers in a text to one width, so that they sort as text just as they do as numbers."""
    return _NUMBER.sub(lambda number: number[0].zfill(_DIGITS), text)


def _ranks(letters: set[str]) -> dict[int, int]:
    """Return each letter's rank in the locale. To let Qt compare 100,000 names would freeze the window."""
    from PySide6.QtCore import QCollator, QLocale  # A command that draws nothing loads no Qt.

    collator = QCollator(QLocale(chosen().locale))
    ranks = {}
    rank = 0
    before = ""
    for letter in sorted(letters, key=cmp_to_key(collator.compare)):
        # Where an accent makes no new letter, as in Russian's ё, the letters that follow decide.
        # Windows passes over hyphens and apostrophes, which would make them the same as the next letter.
        if not before.isalnum() or collator.compare(letter + "a", before + "b") > 0:
            rank += 1
        ranks[ord(letter)] = rank
        before = letter
    return ranks
