"""The languages that the system asks for, and its locale for dates."""

import locale
import os
import re
import sys
from itertools import takewhile

from opij1di_solver.text.language import USUAL_LOCALE

_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
_DATE_VARIABLES = ("LC_ALL", "LC_TIME", "LANG")
_LOCALE = re.compile(r"[a-z]{2,3}(?:_[A-Z]{2})?(?=$|[.@])")


def system_languages() -> list[str]:
    """In order of preference. English needs no catalogue, so any that come after it are left out."""
    return list(takewhile(lambda code: not code.startswith("en"), _preferred()))


def date_locale() -> str:
    """Such as "de_DE", found without Qt. C and POSIX say nothing about people, and mean the usual one."""
    return _as_locale(_date_variable() or _windows_date_locale())


def window_locale() -> str:
    """A program that is started from the desktop of macOS gets no variables, but Qt knows the region."""
    from PySide6.QtCore import QLocale

    return _as_locale(_date_variable() or QLocale.system().name())


def _date_variable() -> str:
    return next(filter(None, map(os.environ.get, _DATE_VARIABLES)), "")


def _windows_date_locale() -> str:
    if sys.platform == "win32":
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultLCID(), "")
    return ""


def _as_locale(name: str) -> str:
    found = _LOCALE.match(name)
    return found[0] if found else USUAL_LOCALE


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
