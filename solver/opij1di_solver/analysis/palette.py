"""The colours of jobs, in the window and in every export.

They take dark text, differ in lightness as well as hue, and leave red to mean trouble. Most are
from Paul Tol's colour-blind-safe "light" scheme. The name on a block is what identifies it.
"""

import re
from collections import Counter
from collections.abc import Container
from typing import NamedTuple

import numpy as np

from opij1di_solver.model.instance import Instance
from opij1di_solver.text.language import tr
from opij1di_solver.values import Ints

JOB_COLOURS = (
    "#77AADD",
    "#EEDD88",
    "#44BB99",
    "#C9B3E6",
    "#99DDFF",
    "#BBCC33",
    "#E8B36B",
    "#CDB89B",
    "#9A93D6",
    "#B5E8CF",
)
NOTE_COLOURS = (
    "#77AADD", "#44BB99", "#C9B3E6", "#CDB89B", "#99DDFF", "#F2B8D8", "#B5E8CF", "#9A93D6", "#7CC36E",
    "#FFD9B8", "#5BC4D6", "#D98FD0", "#8FA8A3", "#BBCC33", "#E8A06B", "#DDF59A", "#B5A04A", "#E3D9FF",
)  # fmt: skip
"""For the texts of a note. None is yellow, which is for what is lit."""
NO_NOTE = "#D9DCE1"
CALM = "#BCD3EC"
LIT = "#FFD84D"
"""A selected job among many."""
TEXT_ON_JOB = "#14181F"

MOST_TOLD_APART = 12
"""Of more jobs than this, nobody can tell one by its colour."""
_LEAST_JOBS_TO_A_TEXT = 3


class Colouring(NamedTuple):
    """The colours of a plan's jobs. A job's number counts round the `palette`.

    If they stand for the note with this `heading`, the `key` has the text of each of the palette's colours.
    """

    numbers: Ints
    palette: tuple[str, ...] = JOB_COLOURS
    heading: str = ""
    key: tuple[str, ...] = ()

    def of(self, job: int) -> str:
        return self.palette[int(self.numbers[job]) % len(self.palette)]


def colouring(instance: Instance, ids: Ints | None = None, notes: Container[str] | None = None) -> Colouring:
    """Return the jobs' colours. In the textbook, and among a few, each has its own, by its id or its row.

    Any other plan is coloured by the note that was chosen, or else in one calm hue. If only some `notes`
    may be shown, no other is given away by a colour.
    """
    jobs = instance.jobs
    heading = instance.colours.by if instance.colours and instance.scale.has_times else None
    if heading and heading in jobs.info_keys and (notes is None or heading in notes):
        return _by_note(instance, heading)
    if is_crowded(instance):
        return Colouring(np.zeros(len(jobs), np.int64), (CALM,))
    return Colouring(np.arange(len(jobs)) if ids is None else ids)


def is_crowded(instance: Instance) -> bool:
    """Is it a plan with times, of too many jobs for each to have a colour of its own?"""
    return instance.scale.has_times and len(instance.jobs) > MOST_TOLD_APART


def notes_to_colour_by(instance: Instance) -> list[str]:
    """Return the headings of the notes that sort jobs into kinds, as a class does and an address does not."""
    most = max(MOST_TOLD_APART, len(instance.jobs) // _LEAST_JOBS_TO_A_TEXT)
    return [key for key in instance.jobs.info_keys if len(set(_notes(instance, key))) <= most]


def _notes(instance: Instance, heading: str) -> list[str]:
    """Return each job's note. Of those that differ only in capitals, all take the commonest spelling."""
    notes = [info.get(heading, "").strip() for info in instance.jobs.infos]
    spellings = {note.casefold(): note for note, _ in reversed(Counter(notes).most_common())}
    return [spellings[note.casefold()] for note in notes]


def _by_note(instance: Instance, heading: str) -> Colouring:
    """Give the commonest texts a colour each. Jobs with a rarer one, or with none, are grey."""
    notes = _notes(instance, heading)
    counts = Counter(filter(None, notes))
    texts = sorted((text for text, _ in counts.most_common(len(NOTE_COLOURS))), key=_natural)
    number_of = {text: number for number, text in enumerate(texts)}
    numbers = np.array([number_of.get(note, len(texts)) for note in notes], np.int64)
    palette = NOTE_COLOURS[: len(texts)]
    if (numbers == len(texts)).any():
        palette += (NO_NOTE,)
        texts.append(tr("all others") if len(counts) > len(texts) else tr("not given"))
    return Colouring(numbers, palette, heading, tuple(texts))


def _natural(text: str) -> tuple[str, str]:
    """Return a key that sorts 7A before 10A."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text.casefold()), text
