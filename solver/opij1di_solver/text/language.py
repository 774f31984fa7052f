"""The language of everything that a person reads, by standard gettext catalogues.

Give `tr` and `trn` literal, whole sentences, so that a translator sees each one as it is read. Call them
when the text is needed, never at import, since the language may be chosen later.
"""

import gettext
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

DOMAIN = "opij1di"
CATALOGUES = Path(__file__).with_name("locale")
USUAL_LOCALE = "en_GB"


class Choice(NamedTuple):
    """Language codes in order of preference, the folder of their catalogues, and the locale for dates."""

    languages: tuple[str, ...] = ()
    folder: Path = CATALOGUES
    locale: str = USUAL_LOCALE


_choice = Choice()
_catalogue = gettext.NullTranslations()


def use(languages: Sequence[str], folder: Path = CATALOGUES, locale: str = USUAL_LOCALE) -> None:
    """Speak the first of these languages that has a catalogue, or else English."""
    global _choice, _catalogue
    _choice = Choice(tuple(languages), folder, locale)
    _catalogue = gettext.translation(DOMAIN, folder, list(languages), fallback=True)


def chosen() -> Choice:
    """What to hand to `use` in another process, so that it speaks as this one does."""
    return _choice


def tr(text: str, /, **values: object) -> str:
    """The translation of `text`, with its `{name}` fields filled in."""
    translated = _catalogue.gettext(text)
    return translated.format(**values) if values else translated


def trn(one: str, many: str, count: int, /, **values: object) -> str:
    """As `tr`, in the plural form that goes with `count`. The field `{n}` is the count."""
    return _catalogue.ngettext(one, many, count).format(n=number(count), **values)


def number(value: int) -> str:
    """An amount, with its thousands marked. Not for the number of a slot or a row, which is a name."""
    return f"{value:,}"
