"""What the words of one heading say about its column. The words themselves are in `fields.py`."""

import re
from enum import IntEnum, auto
from typing import NamedTuple

from opij1di_solver.formats import fields
from opij1di_solver.formats.fields import DAYS, DEADLINE, NAME, VISITS, WEIGHT, JobField
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Cell

_BASIC_FIELDS = (DEADLINE, WEIGHT, NAME)
_RULE_FIELDS = (*(field for field in fields.ONE_CELL_FIELDS if field.is_rule and field is not DAYS), VISITS)
"""In each of these, a heading means the first field of which it has a word: "Job deadline" is a deadline."""

_LETTERS = {"d": DEADLINE, "w": WEIGHT}
_ONLY_ALONE = ("di",)  # Within a heading it is the Italian for "of".
_PEOPLE = (
    "candidate", "patient", "student", "pupil", "participant", "person", "people", "family", "child", "team",
    "unit", "item", "пациент", "студент", "ученик", "участник",
)  # fmt: skip
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z])(?=ID)")
_LONGEST_HEADING = 200
_LONGEST_RULE_HEADING = 59


class Fit(IntEnum):
    """How a heading has a known word, the best way first: "Deadline", "d", "Deadline (slot)"."""

    WHOLE = auto()
    LETTER = auto()
    PART = auto()


class Match(NamedTuple):
    """`rank` is the word's position among the field's words."""

    field: JobField
    fit: Fit
    word: str
    rank: int = 0


def recognise(cell: Cell) -> Match | None:
    """Does a heading speak of names, deadlines or weights?"""
    if not isinstance(cell, str) or len(cell) > _LONGEST_HEADING:
        return None
    words = _words(_CAMEL_HUMP.sub(" ", cell.replace("ᵢ", " i")))
    if words in _LETTERS:
        return Match(_LETTERS[words], Fit.LETTER, words)
    for field in _BASIC_FIELDS:
        for rank, word in enumerate(field.words):
            if word == words:
                return Match(field, Fit.WHOLE, word, rank)
            if _has_word(words, word) and word not in _ONLY_ALONE:
                return Match(field, Fit.PART, word, rank)
    return None


def is_known_word(cell: Cell) -> bool:
    """Is it a known heading with nothing added, as "Task" is and "Task A" is not?"""
    match = recognise(cell)
    return match is not None and match.fit is not Fit.PART


def rule_meant_by(heading: Cell) -> JobField | None:
    """The real-day rule of which a heading speaks, if any."""
    if not isinstance(heading, str) or len(heading) > _LONGEST_RULE_HEADING:
        return None
    words = _words(heading)
    if words[-1:].isdecimal():  # "Station 2" and "Group 1" are names.
        return None
    return next((rule for rule in _RULE_FIELDS if any(_has_word(words, word) for word in rule.words)), None)


def is_rule_word(cell: Cell) -> bool:
    """Is it a rule's heading with nothing added?"""
    word = shown(cell).casefold()
    return any(word in rule.words for rule in _RULE_FIELDS)


def is_plural(heading: str) -> bool:
    """Does a heading of visits promise several in a cell, as "Teachers" does and "Teacher" does not?"""
    return any(word in heading.casefold() for word in fields.PLURAL_VISIT_WORDS)


def names_people(cell: Cell) -> bool:
    """Is it a word for whom a list lists, such as "Patients"?"""
    return shown(cell).casefold().removesuffix("s") in _PEOPLE


def heading_key(heading: Cell) -> str:
    """What two spellings of one heading share."""
    return " ".join(shown(heading).casefold().split())


def _words(text: str) -> str:
    """In lower case, with one space between them, and no punctuation."""
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def _has_word(words: str, word: str) -> bool:
    return f" {word} " in f" {words} "
