"""Users' text, for outputs that cannot carry every character."""

import re

_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")


def printable(text: str) -> str:
    """With a space for each control character, which XML forbids and fonts draw as a box. Lines are kept."""
    return text if text.isprintable() else _CONTROLS.sub(" ", text.replace("\r\n", "\n"))
