"""Which language to speak, and in which locale to write dates and numbers."""

import locale
import os
import re
import sys

from opij1di_solver.text import catalogues, language
from opij1di_solver.text.catalogues import ENGLISH
from opij1di_solver.text.language import USUAL_LOCALE
from opij1di_solver.text.phrases import sentence

_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
_DATE_VARIABLES = ("LC_ALL", "LC_TIME", "LANG")
_LOCALE = re.compile(r"[a-z]{2,3}(?:_[A-Z]{2})?(?=$|[.@])")


def speak(asked: str | None = None, *, with_qt: bool = False) -> None:
    """Speak the language that was `asked` for, or else the system's. Qt may know the system better.

    A launch calls this again as it learns more, and the catalogue is read again only if the choice changes.
    """
    wanted = [asked] if asked else system_languages(with_qt)
    code = language.first_available(wanted, catalogues.CATALOGUES)
    region = _as_locale(_date_variable() or (_qt_locale() if with_qt else _windows_date_locale()))
    choice = language.LanguageChoice((code,), catalogues.CATALOGUES, _locale_for(code, region))
    if choice != language.chosen():
        language.use(*choice)


def system_languages(with_qt: bool = False) -> list[str]:
    """Return the codes of the system's languages, in order of preference."""
    for variable in _VARIABLES:
        if codes := os.environ.get(variable):
            return codes.split(":")
    if with_qt:  # A program that is started from the desktop of macOS gets no variables.
        from PySide6.QtCore import QLocale

        return QLocale.system().uiLanguages()
    code = _system_locale()
    return [code] if code else []


def own_name(code: str) -> str:
    """Return what its own speakers call a language."""
    from PySide6.QtCore import QLocale

    return "English" if code == ENGLISH else sentence(QLocale(code).nativeLanguageName() or code)


def _locale_for(code: str, region: str) -> str:
    """Return the locale for dates and numbers in a language.

    It is the system's `region`, unless its names for days and months would stand in another language's
    sentences. One who reads English for want of a translation still gets their own dates.
    """
    of_region = catalogues.best_match(region, catalogues.CATALOGUES)
    if code == ENGLISH:
        return region if of_region in (None, ENGLISH) else USUAL_LOCALE
    return region if of_region == code else code


def _qt_locale() -> str:
    from PySide6.QtCore import QLocale

    return QLocale.system().name()


def _date_variable() -> str:
    return next(filter(None, map(os.environ.get, _DATE_VARIABLES)), "")


def _windows_date_locale() -> str:
    if sys.platform == "win32":
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultLCID(), "")
    return ""


def _as_locale(name: str) -> str:
    """Return the locale that a variable's value names. C and POSIX mean the usual one."""
    found = _LOCALE.match(name)
    return found[0] if found else USUAL_LOCALE


def _system_locale() -> str | None:
    if sys.platform == "win32":  # There `getlocale` gives a name such as "Russian_Russia", not a code.
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage())
    try:
        return locale.getlocale()[0]
    except ValueError:  # A locale that Python does not know.
        return None
