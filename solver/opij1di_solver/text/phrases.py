"""Phrases that many sentences share."""

import difflib
from collections.abc import Iterable, Mapping, Sequence

from opij1di_solver.text.language import number, tr, trn

_LONGEST_QUOTE = 60
_LONGEST_NAME = 40
_BITS_OF_A_DIGIT = 4
_CLOSING_MARKS = '"”»)'


def slots(count: int) -> str:
    return trn("{n} slot", "{n} slots", count)


def minutes(count: int) -> str:
    return tr("{n} min", n=number(count))


def duration(count: int) -> str:
    """Return so many minutes as "90 min" or, from two hours on, as "5 h 45 min"."""
    hours, rest = divmod(count, 60)
    if hours < 2:
        return minutes(count)
    return tr("{hours} h {n} min", hours=number(hours), n=rest) if rest else tr("{n} h", n=number(hours))


def jobs(count: int) -> str:
    return trn("{n} job", "{n} jobs", count)


def of_jobs(count: int) -> str:
    """Return the end of "3 of 7 jobs". Many languages have another form of the noun there."""
    return trn("of {n} job", "of {n} jobs", count)


def machines(count: int) -> str:
    return trn("{n} machine", "{n} machines", count)


def listed(names: Sequence[str], total: int | None = None, most: int = 6) -> str:
    """Return "A, B and C", or "A, B and 7 more". With `total`, `names` need hold only the first `most`."""
    if total is None:
        total = len(names)
    if total > most:
        shown = names[: most - 1]
        return tr("{first} and {n} more", first=in_a_row(shown), n=number(total - len(shown)))
    if total < 2:
        return "".join(names)
    return tr("{first} and {last}", first=in_a_row(names[:-1]), last=names[-1])


def in_a_row(names: Sequence[str]) -> str:
    """Join names with commas, or with semicolons where "Smith, J" would read as two."""
    is_unclear = any(", " in name and name[-1] not in _CLOSING_MARKS for name in names)
    return ("; " if is_unclear else ", ").join(names)


def joined_names(names: Sequence[str]) -> str:
    """Join names so that they can be read back: with semicolons if one has a comma, as "Smith, J" has."""
    return ("; " if any("," in name for name in names) else ", ").join(names)


def short(name: str) -> str:
    """Return a user's text on one line, cut short if it is very long."""
    name = " ".join(name.split())
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def named(name: str) -> str:
    """Return a job's or machine's name for a sentence, in quotes if it could pass for a number or list."""
    name = short(name)
    begins_like_a_word = name[:1].isalpha()
    return name if begins_like_a_word and "," not in name else tr("“{name}”", name=name)


def all_named(given: Sequence[str], most: int = 6) -> str:
    """Return the names of jobs or machines, each `named`, as `listed` joins them."""
    return listed([named(name) for name in given[:most]], len(given), most)


def sentence(text: str) -> str:
    """Capitalise a text that begins with a phrase or an error message, never with a name."""
    return text[:1].upper() + text[1:]


def quoted(value: object) -> str:
    """Return a value from the input as its writer would recognise it, cut short if it is long."""
    if isinstance(value, list | tuple):
        return tr("a list")
    if isinstance(value, dict):
        return tr("an object")
    if isinstance(value, bool):
        return str(value).lower()
    if value is None:
        return "null"
    if isinstance(value, int) and value.bit_length() > _BITS_OF_A_DIGIT * _LONGEST_QUOTE:
        return tr("a number that large")  # Python refuses to write out the very largest.
    text = str(value).encode(errors="replace").decode()
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "…"
    return tr('"{text}"', text=text) if isinstance(value, str) else text


def nearest_hint(word: str, known: Iterable[str]) -> str:
    """Return the end of a message about an unknown word: what was probably meant."""
    known = list(known)
    by_lower_case = {each.lower(): each for each in known}
    nearest = difflib.get_close_matches(word.strip().lower()[:_LONGEST_QUOTE], by_lower_case, n=1)
    if nearest:
        return tr('did you mean "{word}"?', word=by_lower_case[nearest[0]])
    return tr("the known ones are {words}", words=listed(known, most=20))


def notes_line(notes: Mapping[str, str]) -> str:
    """Return notes on one line: "Room: B1 · Floor: 2"."""
    return " · ".join(f"{heading}: {text}" for heading, text in notes.items())
