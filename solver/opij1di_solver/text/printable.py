"""Users' text without control characters, which XML forbids, fonts draw as boxes and terminals obey."""

import re

_CONTROLS_BUT_NEWLINE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")


def printable(text: str) -> str:
    """Return `text` with a space for each control character. Line breaks are kept."""
    return text if text.isprintable() else _CONTROLS_BUT_NEWLINE.sub(" ", text.replace("\r\n", "\n"))


def one_line(text: str) -> str:
    """Return `text` with a space for each control character, line breaks included."""
    return text if text.isprintable() else _CONTROLS_BUT_NEWLINE.sub(" ", text).replace("\n", " ")


def single_spaced(text: str) -> str:
    """Return `text` on one line, with single spaces between its words and none around them."""
    return " ".join(one_line(text).split())
