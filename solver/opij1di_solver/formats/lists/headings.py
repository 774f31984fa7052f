"""What the words of one heading say about its column. The words themselves are in `vocabulary.py`."""

import re
from enum import IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.text.terms import plain

_BASIC_ROLES = (
    (roles.DEADLINE, vocabulary.DEADLINE),
    (roles.WEIGHT, vocabulary.WEIGHT),
    (roles.NAME, vocabulary.NAME),
    (roles.NAME, vocabulary.WORK),
    (roles.NAME, vocabulary.ID),
)
_RULE_ROLES = (
    (roles.ARRIVAL, vocabulary.ARRIVAL),
    (roles.AWAY, vocabulary.AWAY),
    (roles.GROUP, vocabulary.GROUP),
    (roles.VISITS, vocabulary.MACHINES),
    (roles.VISITS, vocabulary.MACHINE),
    (roles.VISITS, vocabulary.TOPICS),
    (roles.VISITS, vocabulary.TOPIC),
)
"""In each of these, a heading means the first role of which it has a word: "Job deadline" is a deadline."""

_WHOM_A_LIST_LISTS = (vocabulary.PERSON, vocabulary.GUARDIAN, vocabulary.LISTED_THING)
_OTHER_HEADINGS = (
    vocabulary.TIMESTAMP,
    vocabulary.EMAIL,
    vocabulary.LATEST,
    vocabulary.PERHAPS_VISITS,
    vocabulary.CHOICE,
)
_LETTERS = {"d": roles.DEADLINE, "w": roles.WEIGHT}
_ONLY_ALONE = ("di",)  # Within a heading it is the Italian for "of".
_FOR_BOTH_SEXES = re.compile(r"[/*:(]-?in(nen)?\)?$")  # As in "Schüler/in".
_ASIDE = re.compile(r"\(.*?\)|\[.*?\]|(?<=[?\n]).*|(?<=\w{4}\. ).*", re.DOTALL)
LONGEST_HEADING = 300
_LONGEST_RULE_HEADING = 59


class Fit(IntEnum):
    """How a heading has a known word, the best way first: "Deadline", "d", "Deadline (slot)"."""

    WHOLE = auto()
    LETTER = auto()
    PART = auto()


class HeadingMatch(NamedTuple):
    """`rank` orders the words of a role, the better first."""

    role: Role
    fit: Fit
    word: str
    rank: tuple[int, int] = (0, 0)


def recognise(cell: Cell) -> HeadingMatch | None:
    """Return the match of a heading that speaks of names, deadlines or weights, or else None."""
    if not isinstance(cell, str) or len(cell) > LONGEST_HEADING:
        return None
    return _recognise(cell)


@lru_cache(maxsize=4096)
def _recognise(heading: str) -> HeadingMatch | None:
    letter = plain(heading)
    if letter in _LETTERS:
        return HeadingMatch(_LETTERS[letter], Fit.LETTER, letter)
    for position, (role, words) in enumerate(_BASIC_ROLES):
        for found in words.all_in(heading):
            if found.is_whole or found.entry not in _ONLY_ALONE:
                fit = Fit.WHOLE if found.is_whole else Fit.PART
                return HeadingMatch(role, fit, found.entry, (position, found.rank))
    return None


def is_known_word(cell: Cell) -> bool:
    """Is the cell a known heading with nothing added, as "Task" is and "Task A" is not?"""
    match = recognise(cell)
    return match is not None and match.fit is not Fit.PART


def rule_meant_by(heading: Cell) -> Role | None:
    """Return the role of the real-day rule of which a heading speaks, if any."""
    if not isinstance(heading, str) or len(heading) > _LONGEST_RULE_HEADING:
        return None
    if plain(heading)[-1:].isdecimal():  # "Station 2" and "Group 1" are names.
        return None
    return next((rule for rule, words in _RULE_ROLES if words.within(heading)), None)


def is_rule_word(cell: Cell) -> bool:
    """Is the cell a rule's heading with nothing added?"""
    return _is_short_text(cell) and any(words.spell(shown(cell)) for _, words in _RULE_ROLES)


def is_usual_heading(cell: Cell) -> bool:
    """Is the cell a word, with nothing added, that heads a column other than name, deadline or weight?"""
    if not _is_short_text(cell):
        return False
    return (
        is_rule_word(cell) or names_people(cell) or any(each.spell(shown(cell)) for each in _OTHER_HEADINGS)
    )


def is_negated(heading: str) -> bool:
    """Does the heading speak of what is not so? An aside, such as "(not more than 3)", does not count."""
    return vocabulary.NEGATION.within(_ASIDE.sub(" ", heading))


def is_plural(heading: str) -> bool:
    """Does a heading of visits promise several in a cell, as "Teachers" does and "Teacher" does not?"""
    return vocabulary.MACHINES.within(heading) or vocabulary.TOPICS.within(heading) or "(s)" in heading


def names_people(cell: Cell) -> bool:
    """Is the cell a word for whom a list lists, such as "Patients"?"""
    word = _FOR_BOTH_SEXES.sub("", shown(cell)) if _is_short_text(cell) else ""
    return word.isalpha() and any(words.spell(word) for words in _WHOM_A_LIST_LISTS)


@lru_cache(maxsize=4096)
def without_numbers(text: str) -> str:
    """Return the plain words of a text but for its numbers: "choice" of "2nd choice" and "Second choice"."""
    rest = re.sub(r"\d+", " ", text)
    for words in (*vocabulary.ORDINALS, vocabulary.ORDINAL_ENDING):
        rest = words.taken_from(rest)
    return rest


def heading_key(heading: Cell) -> str:
    """Return what two spellings of one heading share."""
    return " ".join(shown(heading).casefold().split())


def _is_short_text(cell: Cell) -> bool:
    # A word with a number, such as "Student1", is a name.
    return isinstance(cell, str) and len(cell) <= _LONGEST_RULE_HEADING and not any(map(str.isdigit, cell))
