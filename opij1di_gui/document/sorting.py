"""The order in which people expect names."""

import re
import unicodedata

_NUMBER = re.compile(r"\d{1,30}")


def natural_key(text: str) -> str:
    """Sorts J2 before J10, and Åsa beside Anna."""
    if not text.isascii():
        text = "".join(
            each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each)
        )
    return _NUMBER.sub(lambda number: number[0].zfill(30), text.casefold())
