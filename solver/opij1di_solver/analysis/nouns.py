"""The usual words for a plan's jobs and machines, whose forms are known, so they can be counted."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.records.words import Word
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn

_PARTICULAR_PEOPLE = {"teacher", "tutor", "interviewer", "host", "учитель", "преподаватель", "интервьюер"}
"""A plan keeps its words in whichever language it is opened."""
_TITLED = re.compile(r"(?:Mr|Mrs|Ms|Miss|Mx|Dr|Prof)\.? \w")


class Noun(NamedTuple):
    word: Word
    counted: Callable[[int], str]


def for_jobs() -> list[Noun]:
    return [
        Noun(Word(tr("Patient"), tr("Patients")), lambda n: trn("{n} patient", "{n} patients", n)),
        Noun(Word(tr("Pupil"), tr("Pupils")), lambda n: trn("{n} pupil", "{n} pupils", n)),
        Noun(Word(tr("Family"), tr("Families")), lambda n: trn("{n} family", "{n} families", n)),
        Noun(Word(tr("Student"), tr("Students")), lambda n: trn("{n} student", "{n} students", n)),
        Noun(Word(tr("Candidate"), tr("Candidates")), lambda n: trn("{n} candidate", "{n} candidates", n)),
        Noun(Word(tr("Sample"), tr("Samples")), lambda n: trn("{n} sample", "{n} samples", n)),
    ]


def for_machines() -> list[Noun]:
    return [
        Noun(Word(tr("Station"), tr("Stations")), lambda n: trn("{n} station", "{n} stations", n)),
        Noun(Word(tr("Teacher"), tr("Teachers")), lambda n: trn("{n} teacher", "{n} teachers", n)),
        Noun(Word(tr("Doctor"), tr("Doctors")), lambda n: trn("{n} doctor", "{n} doctors", n)),
        Noun(
            Word(tr("Interviewer"), tr("Interviewers")),
            lambda n: trn("{n} interviewer", "{n} interviewers", n),
        ),
        Noun(Word(tr("Room"), tr("Rooms")), lambda n: trn("{n} room", "{n} rooms", n)),
        Noun(Word(tr("Rig"), tr("Rigs")), lambda n: trn("{n} rig", "{n} rigs", n)),
    ]


def is_one_person(word: Word | None, name: str) -> bool:
    """Is a machine of this name somebody in particular, going by the plan's word for it or by a title?"""
    return (word is not None and word.one.casefold() in _PARTICULAR_PEOPLE) or _TITLED.match(name) is not None


def shared_by(headings: Sequence[str], nouns: Sequence[Noun]) -> Word | None:
    """Return the one noun that all headings have. "Family name" beside "First name" lists no families."""
    found = [noun.word for noun in nouns if headings and all(map(partial(_is_in, noun.word), headings))]
    return found[0] if len(found) == 1 else None


def counted(word: Word | None, count: int) -> str | None:
    """Return a phrase such as "120 families", or None for a word whose forms are not known."""
    return next((noun.counted(count) for noun in (*for_jobs(), *for_machines()) if noun.word == word), None)


def jobs(instance: Instance, count: int) -> str:
    """Return a phrase for so many jobs, in the plan's own word if that can be counted."""
    return counted(instance.words.job, count) or phrases.jobs(count)


def _is_in(word: Word, heading: str) -> bool:
    return not {word.one.casefold(), word.many.casefold()}.isdisjoint(re.findall(r"\w+", heading.casefold()))
