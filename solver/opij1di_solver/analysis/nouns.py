"""The words that are on offer for a plan's jobs and machines, and what a word says about them."""

import re
from collections.abc import Sequence
from functools import partial

from opij1di_solver.model.records.words import Word
from opij1di_solver.text.language import dictionary_form
from opij1di_solver.text.phrases import sentence
from opij1di_solver.text.wording import FOR_JOBS, FOR_MACHINES

_PARTICULAR_PEOPLE = {"teacher", "tutor", "interviewer", "host", "учитель", "преподаватель", "интервьюер"}
"""A plan keeps its words in whichever language it is opened."""
_TITLED = re.compile(r"(?:Mr|Mrs|Ms|Miss|Mx|Dr|Prof)\.? \w")


def known_word(known: str) -> Word:
    """Return a noun whose forms the catalogues have, such as "pupil, pupils", in the spoken language."""
    return Word(*map(sentence, dictionary_form(known)))


def for_jobs() -> list[Word]:
    return list(map(known_word, FOR_JOBS))


def for_machines() -> list[Word]:
    return list(map(known_word, FOR_MACHINES))


def is_one_person(word: Word | None, name: str) -> bool:
    """Is a machine of this name somebody in particular, going by the plan's word for it or by a title?"""
    return (word is not None and word.one.casefold() in _PARTICULAR_PEOPLE) or _TITLED.match(name) is not None


def shared_by(headings: Sequence[str], nouns: Sequence[Word]) -> Word | None:
    """Return the one noun that all headings have. "Family name" beside "First name" lists no families."""
    found = [noun for noun in nouns if headings and all(map(partial(_is_in, noun), headings))]
    return found[0] if len(found) == 1 else None


def _is_in(word: Word, heading: str) -> bool:
    return not {word.one.casefold(), word.many.casefold()}.isdisjoint(re.findall(r"\w+", heading.casefold()))
