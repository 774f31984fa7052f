"""Pieces of English that the solver's messages share."""

import difflib
from collections.abc import Iterable, Sequence

_LONGEST_QUOTE = 60


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def listed(names: Sequence[str], total: int | None = None, most: int = 6) -> str:
    """ "A, B and C", or "A, B and 7 more". With `total`, `names` need hold only the first `most`."""
    total = len(names) if total is None else total
    if total > most:
        return f"{', '.join(names[: most - 1])} and {total - most + 1} more"
    if total < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} and {names[-1]}"


def quoted(value: object) -> str:
    """A value from the input, as its writer would recognise it, and never long."""
    if isinstance(value, list | tuple):
        return "a list"
    if isinstance(value, dict):
        return "an object"
    if isinstance(value, bool):
        return str(value).lower()
    if value is None:
        return "null"
    if isinstance(value, int) and value.bit_length() > 4 * _LONGEST_QUOTE:
        return "a number that large"
    text = str(value).encode(errors="replace").decode()
    text = text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"
    return f'"{text}"' if isinstance(value, str) else text


def nearest_hint(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: what was probably meant."""
    known = list(known)
    by_lower_case = {each.lower(): each for each in known}
    nearest = difflib.get_close_matches(word.strip().lower()[:_LONGEST_QUOTE], by_lower_case, n=1)
    return (
        f'did you mean "{by_lower_case[nearest[0]]}"?'
        if nearest
        else f"the known ones are {listed(known, most=20)}"
    )
