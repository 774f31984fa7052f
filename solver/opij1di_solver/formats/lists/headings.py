"""What the words of one heading say about its column. The words themselves are in `vocabulary.py`."""

import re
from enum import IntEnum, auto
from functools import lru_cache
from typing import Any, NamedTuple

from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.model.jobs import DEADLINE, NAME, WEIGHT
from opij1di_solver.rules.arrival import ARRIVAL
from opij1di_solver.rules.away import AWAY
from opij1di_solver.rules.group import GROUP
from opij1di_solver.rules.rule import Field
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.text.terms import Terms, plain

_BASIC_FIELDS: tuple[tuple[Field[Any], Terms], ...] = (
    (DEADLINE, vocabulary.DEADLINE),
    (WEIGHT, vocabulary.WEIGHT),
    (NAME, vocabulary.NAME),
    (NAME, vocabulary.WORK),
    (NAME, vocabulary.ID),
)
_RULE_FIELDS: tuple[tuple[Field[Any], Terms], ...] = (
    (ARRIVAL, vocabulary.ARRIVAL),
    (AWAY, vocabulary.AWAY),
    (GROUP, vocabulary.GROUP),
    (VISITS, vocabulary.MACHINES),
    (VISITS, vocabulary.MACHINE),
    (VISITS, vocabulary.TOPICS),
    (VISITS, vocabulary.TOPIC),
)
"""In each of these, a heading means the first field of which it has a word: "Job deadline" is a deadline."""

_WHOM_A_LIST_LISTS = (vocabulary.PERSON, vocabulary.GUARDIAN, vocabulary.LISTED_THING)
_OTHER_HEADINGS = (
    vocabulary.TIMESTAMP,
    vocabulary.EMAIL,
    vocabulary.LATEST,
    vocabulary.PERHAPS_VISITS,
    vocabulary.CHOICE,
)
_LETTERS: dict[str, Field[Any]] = {"d": DEADLINE, "w": WEIGHT}
_ONLY_ALONE = ("di",)  # Within a heading it is the Italian for "of".
_FOR_BOTH_SEXES = re.compile(r"[/*:(]-?in(nen)?\)?$")  # As in "Schüler/in".
LONGEST_HEADING = 300
_LONGEST_RULE_HEADING = 59


class Fit(IntEnum):
    """How a heading has a known word, the best way first: "Deadline", "d", "Deadline (slot)"."""

    WHOLE = auto()
    LETTER = auto()
    PART = auto()


class HeadingMatch(NamedTuple):
    """`rank` orders the words of a field, the better first."""

    field: Field[Any]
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
    for position, (field, words) in enumerate(_BASIC_FIELDS):
        for found in words.all_in(heading):
            if found.is_whole or found.entry not in _ONLY_ALONE:
                fit = Fit.WHOLE if found.is_whole else Fit.PART
                return HeadingMatch(field, fit, found.entry, (position, found.rank))
    return None


def is_known_word(cell: Cell) -> bool:
    """Is the cell a known heading with nothing added, as "Task" is and "Task A" is not?"""
    match = recognise(cell)
    return match is not None and match.fit is not Fit.PART


def rule_meant_by(heading: Cell) -> Field[Any] | None:
    """Return the real-day rule of which a heading speaks, if any."""
    if not isinstance(heading, str) or len(heading) > _LONGEST_RULE_HEADING:
        return None
    if plain(heading)[-1:].isdecimal():  # "Station 2" and "Group 1" are names.
        return None
    return next((rule for rule, words in _RULE_FIELDS if words.within(heading)), None)


def is_rule_word(cell: Cell) -> bool:
    """Is the cell a rule's heading with nothing added?"""
    return _is_short_text(cell) and any(words.spell(shown(cell)) for _, words in _RULE_FIELDS)


def is_usual_heading(cell: Cell) -> bool:
    """Is the cell a word, with nothing added, that heads a column other than name, deadline or weight?"""
    if not _is_short_text(cell):
        return False
    return (
        is_rule_word(cell) or names_people(cell) or any(each.spell(shown(cell)) for each in _OTHER_HEADINGS)
    )


def is_plural(heading: str) -> bool:
    """Does a heading of visits promise several in a cell, as "Teachers" does and "Teacher" does not?"""
    return vocabulary.MACHINES.within(heading) or vocabulary.TOPICS.within(heading) or "(s)" in heading


def names_people(cell: Cell) -> bool:
    """Is the cell a word for whom a list lists, such as "Patients"?"""
    word = _FOR_BOTH_SEXES.sub("", shown(cell)) if _is_short_text(cell) else ""
    return word.isalpha() and any(words.spell(word) for words in _WHOM_A_LIST_LISTS)


def heading_key(heading: Cell) -> str:
    """Return what two spellings of one heading share."""
    return " ".join(shown(heading).casefold().split())


def _is_short_text(cell: Cell) -> bool:
    # A word with a number, such as "Student1", is a name.
    return isinstance(cell, str) and len(cell) <= _LONGEST_RULE_HEADING and not any(map(str.isdigit, cell))
