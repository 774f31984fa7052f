"""The order in which people expect names."""

import re
from collections.abc import Callable
from typing import Any

from opij1di_solver.text.language import chosen

_DIGITS = 30
_NUMBER = re.compile(rf"\d{{1,{_DIGITS}}}")


def name_order() -> Callable[[str], Any]:
    """A key that sorts J2 before J10, and letters as the locale does: Иосиф before Йемен."""
    from PySide6.QtCore import QCollator, QLocale  # A command that draws nothing loads no Qt.

    collator = QCollator(QLocale(chosen().locale))

    def key(text: str) -> Any:
        # Numbers of one width sort as text just as they do as numbers. Qt's own way for that is not in
        # the sort keys of every system.
        return collator.sortKey(_NUMBER.sub(lambda number: number[0].zfill(_DIGITS), text.casefold()))

    return key
