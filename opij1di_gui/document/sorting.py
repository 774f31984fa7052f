"""The order in which people expect names."""

import re
import unicodedata

_DIGITS = 30
_NUMBER = re.compile(rf"\d{{1,{_DIGITS}}}")


def natural_key(text: str) -> str:
    """Sorts J2 before J10, and Åsa beside Anna."""
    if not text.isascii():
        text = _without_accents(text)
    # Numbers of one width sort as text just as they do as numbers.
    return _NUMBER.sub(lambda number: number[0].zfill(_DIGITS), text.casefold())


def _without_accents(text: str) -> str:
    return "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
