"""The language of everything that a person reads, by standard gettext catalogues.

Give `tr` and `trn` literal, whole sentences, so that a translator sees each one as it is read. Call them
when the text is needed, never at import, since the language may be chosen later. Write them with the
textbook's nouns: `wording.py` puts the plan's own in their place.
"""

import gettext
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from opij1di_solver.text import catalogues
from opij1di_solver.text.catalogues import CATALOGUES, ENGLISH
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.wording import TEXTBOOK, Forms, Wording, filled, nouns_of, pattern_of

USUAL_LOCALE = "en_GB"
_FIRST_WITH_A_MARK = 1_000


class LanguageChoice(NamedTuple):
    """Language codes in order of preference, the folder of their catalogues, and a locale such as ru_RU."""

    languages: tuple[str, ...] = ()
    folder: Path = CATALOGUES
    locale: str = USUAL_LOCALE


_choice = LanguageChoice()
_spoken = ENGLISH
_catalogue = gettext.NullTranslations()
_wording = ContextVar("wording", default=TEXTBOOK)
_fixed_texts: set[str] = set()


def use(languages: Sequence[str], folder: Path = CATALOGUES, locale: str = USUAL_LOCALE) -> None:
    """Speak the first of these languages that has a catalogue, or else English."""
    global _choice, _spoken, _catalogue
    _choice = LanguageChoice(tuple(languages), folder, locale)
    _spoken = first_available(languages, folder)
    _catalogue = catalogues.opened(_spoken, folder)


def use_language(code: str) -> None:
    """Give all later messages, with their dates and numbers, in the language of this code.

    `code` is "en", the default whatever the system speaks, or "ru". One with no catalogue is an `InputError`.

    >>> from opij1di_solver import Instance, Job, check
    >>> use_language("ru")
    >>> check(Instance(2, [Job("A", 2), Job("B", 2), Job("C", 2)])).conflicts[0].message
    'К концу интервала 2 для A, B и C нужно мест на станках: 6, а есть 4.'
    >>> use_language("en")
    """
    known = catalogues.available()
    if code not in known:
        raise InputError(tr("the language must be one of {codes}", codes=", ".join(known)))
    use([code], locale=USUAL_LOCALE if code == ENGLISH else code)


def first_available(languages: Sequence[str], folder: Path = CATALOGUES) -> str:
    return next(filter(None, (catalogues.best_match(code, folder) for code in languages)), ENGLISH)


def spoken() -> str:
    """Return the code of the catalogue in use."""
    return _spoken


def chosen() -> LanguageChoice:
    """Return the arguments for `use` that make another process speak as this one does."""
    return _choice


def wording() -> Wording:
    return _wording.get()


def use_wording(wanted: Wording) -> None:
    """Word the later texts of this thread, and of the work that it starts, for such a plan."""
    _wording.set(wanted)


@contextmanager
def worded(wanted: Wording) -> Iterator[None]:
    """Word the texts that are made inside for such a plan."""
    before = _wording.set(wanted)
    try:
        yield
    finally:
        _wording.reset(before)


def fixed_texts() -> set[str]:
    """Return the texts that `tr` has been given with no values. A widget may still show any of them."""
    return _fixed_texts.copy()


def tr(text: str, /, **values: object) -> str:
    """Return the translation of `text`, with its `{name}` fields filled in."""
    translated = _catalogue.gettext(text)
    if not values:
        _fixed_texts.add(text)
    if _wording.get() != TEXTBOOK and (pattern := pattern_of(text)):
        translated = _reworded(translated, _catalogue.gettext(pattern), has_fields="{" in text)
    return translated.format(**values) if values else translated


def tr_later(text: str, /) -> str:
    """Mark a text for the catalogues, and return it as it is. Whoever shows it hands it to `tr`."""
    return text


def tr_as(meaning: str, text: str, /) -> str:
    """Translate a word that has another meaning elsewhere. Only the translator sees `meaning`."""
    return _catalogue.pgettext(meaning, text)


def trn(one: str, many: str, count: int, /, **values: object) -> str:
    """Translate as `tr` does, in the plural form that goes with `count`. The field `{n}` is the count."""
    translated = _catalogue.ngettext(one, many, count)
    if _wording.get() != TEXTBOOK and (pattern := pattern_of(many)):
        translated = _reworded(translated, _catalogue.ngettext(pattern_of(one) or one, pattern, count))
    return translated.format(n=number(count), **values)


def _reworded(usual: str, pattern: str, has_fields: bool = True) -> str:
    return filled(pattern, _nouns(_wording.get(), _catalogue), usual, has_fields)


@lru_cache(maxsize=8)
def _nouns(wanted: Wording, catalogue: gettext.NullTranslations) -> dict[str, Forms]:
    return nouns_of(wanted, catalogue.gettext)


def number(value: int) -> str:
    """Return an amount with its thousands marked. The number of a slot or a row is a name, and no amount."""
    if abs(value) < _FIRST_WITH_A_MARK or _choice.locale == USUAL_LOCALE:  # Then Babel need not be loaded.
        return f"{value:,}"
    return f"{value:,}".replace(",", _thousands_mark(_choice.locale))


@cache
def _thousands_mark(locale: str) -> str:
    from babel import UnknownLocaleError
    from babel.numbers import get_group_symbol

    try:
        return get_group_symbol(locale)
    except (UnknownLocaleError, ValueError):
        return ","
