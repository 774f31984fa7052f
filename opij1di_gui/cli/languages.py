"""The languages that the system asks for, found without Qt."""

import locale
import os
import sys
from itertools import takewhile

_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")


def system_languages() -> list[str]:
    """In order of preference. English needs no catalogue, so any that come after it are left out."""
    return list(takewhile(lambda code: not code.startswith("en"), _preferred()))


def _preferred() -> list[str]:
    for variable in _VARIABLES:
        if codes := os.environ.get(variable):
            return codes.split(":")
    code = _system_locale()
    return [code] if code else []


def _system_locale() -> str | None:
    if sys.platform == "win32":  # There `getlocale` gives a name such as "Russian_Russia", not a code.
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage())
    try:
        return locale.getlocale()[0]
    except ValueError:  # A locale that Python does not know.
        return None
