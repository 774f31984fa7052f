"""Dates as people read them, in the chosen locale. Babel is loaded at first use: most plans have no date."""

from datetime import date
from functools import lru_cache

from opij1di_solver.text.language import USUAL_LOCALE, chosen

_RUSSIAN_YEAR_MARK = "\u202fг."


def shown_date(day: date, with_year: bool = False) -> str:
    """Return a date as people read it, such as "Fri 9 Apr"."""
    text = in_pattern(day, "yMMMEd" if with_year else "MMMEd")
    # A date often ends a sentence, and "9 апр." would leave it with two full stops.
    return text.removesuffix(_RUSSIAN_YEAR_MARK).removesuffix(".")


def in_pattern(day: date, skeleton: str, locale: str | None = None) -> str:
    """Return the fields of a date that a CLDR skeleton names, in the locale's order: "yMMM" is "Apr 2027"."""
    return _formatted(day, skeleton, locale or chosen().locale)


@lru_cache(maxsize=4096)
def _formatted(day: date, skeleton: str, locale: str) -> str:
    from babel import UnknownLocaleError
    from babel.dates import format_skeleton

    try:
        return format_skeleton(skeleton, day, locale=locale)
    except (UnknownLocaleError, ValueError):
        return format_skeleton(skeleton, day, locale=USUAL_LOCALE)
