"""Columns that are each named for a machine, and hold ticks, ranks or lengths."""

import re
from collections.abc import Iterable
from functools import lru_cache

from opij1di_solver.formats.codecs import Context
from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.formats.lists.headings import is_usual_heading, without_numbers
from opij1di_solver.formats.lists.machine_names import KnownMachines, name_key
from opij1di_solver.formats.sheets.cells import as_duration, as_tick
from opij1di_solver.rules.wishes import RANK
from opij1di_solver.text.language import tr
from opij1di_solver.text.terms import plain
from opij1di_solver.time.time_spellings import read_duration
from opij1di_solver.time.values import Duration, Minutes

_GRID = re.compile(r"(?P<question>.*\S)\s*\[(?P<choice>[^\[\]]*[^\[\]\s])\s*\]", re.DOTALL)
_PLAIN_GRID = re.compile(r"(?P<question>.*?\S)(?:\.(?=[^\W\d])|:\s| [-–/] )\s*(?P<choice>[^?]+)", re.DOTALL)
"""As "Teachers.Maths" of Microsoft Forms, and "Which teachers? - Maths" of others."""
_WITH_A_UNIT = re.compile(r"(?P<name>.*?\S)\s*[(\[,]\s*(?P<unit>\w+)\.?[)\]]?")
_NUMBER = re.compile(r"\d+([.,]\d+)?")
_AFTER_AN_ANSWER = re.compile(r"\s*[,:;(.!]|\s+[-–—]")
_LENGTH_ON = "Length on "
_PLACE = re.compile(r"[1-9]\d?(st|nd|rd|th|\.)?")
_WHOLE_NUMBER = re.compile(r"(?<![-\d.,:])\d{1,9}(?![\d:]|[.,]\d)")
_TIME_OF_DAY = re.compile(r"(?!0?[0-2]:)\d\d?:\d\d(:00)?")
"""Under a machine's name, 0:15 is a length, but 9:30 is as likely an appointment."""
_FOR_YES = (
    vocabulary.YES,
    vocabulary.CHECK_MARK,
    vocabulary.DOT,
    vocabulary.CIRCLE,
    vocabulary.CROSS,
    vocabulary.LETTER_X,
)
_FOR_NO = (vocabulary.NO, vocabulary.NONE)


def machine_in(heading: str, known: KnownMachines) -> str:
    """Return the machine of "Maths", "Which teachers? [Maths]", "ECG (min)" or "Length on ECG"."""
    if heading in known:
        return heading
    if name := _name_before_minutes(heading):
        return name
    if grid := _grid(heading):
        return grid["choice"].strip()
    if heading.endswith("?") and known.are_given:  # As in "Would you like to see Ms Alpha?".
        named = [name for name in known.names if f" {plain(name)} " in f" {plain(heading)} "]
        return max(named, key=len, default=heading)
    return heading.removeprefix(_LENGTH_ON)


def grid_question(heading: str) -> str:
    """Return the question of a heading such as "Which teachers? [Maths]", or else ""."""
    grid = _grid(heading)
    return grid["question"] if grid and grid["choice"] not in vocabulary.MINUTES else ""


@lru_cache(maxsize=4096)
def is_mark(text: str, heading: str) -> bool:
    """Does the text say yes or no?"""
    return _says_yes(text, heading) or any(text in words for words in _FOR_NO)


def bare_answer(text: str) -> str:
    """Return the "Yes" of "Yes - Polish", or else the whole text."""
    first = _AFTER_AN_ANSWER.split(text, maxsplit=1)[0]
    return first if len(first) > 1 and (first in vocabulary.YES or first in vocabulary.NO) else text


def is_free(text: str) -> bool | None:
    """Does a cell in a grid of times say that one is free then? Return None if it says neither."""
    answer = bare_answer(text.rstrip(";"))
    first_word = plain(answer).partition(" ")[0]
    if answer in vocabulary.ANY_TIME or first_word in vocabulary.IS_FREE:
        return True
    if answer in vocabulary.IS_BUSY or first_word in vocabulary.IS_BUSY:
        return False
    return _says_yes(answer, "") if is_mark(answer, "") else None


def could_name_a_machine(heading: str, known: KnownMachines) -> bool:
    """Could the heading be a machine's own, as "1st choice" and "Station" could not?"""
    name = machine_in(heading, known)
    if known.are_given:
        return name in known
    return not vocabulary.CHOICE.within(name) and not is_usual_heading(name)


def is_a_rank(text: str, heading: str) -> bool:
    """Does the text give a place among choices, or at least say yes or no?"""
    return is_mark(text, heading) or _PLACE.fullmatch(text) is not None


def _name_before_minutes(heading: str) -> str | None:
    """Return the "ECG" of "ECG (min)", or None if the heading does not give minutes as the unit."""
    found = _WITH_A_UNIT.fullmatch(heading)
    return found["name"] if found and found["unit"] in vocabulary.MINUTES else None


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def is_timed(text: str) -> bool:
    """Is the text a length with its unit?"""
    return isinstance(read_duration(text), Minutes) and not _TIME_OF_DAY.fullmatch(text)


class TickReader:
    """Reads the ticks of one table, in which a cross is a tick unless it stands against another mark."""

    def __init__(self, texts: Iterable[str], has_blanks: bool) -> None:
        used = set(texts)
        has_circles = any(text in vocabulary.CIRCLE for text in used)
        has_checks = any(text in vocabulary.CHECK_MARK for text in used)
        has_yes = any(text in vocabulary.YES for text in used)
        has_no = has_blanks or any(text in vocabulary.NO or text in vocabulary.NONE for text in used)
        has_dots = any(text in vocabulary.DOT for text in used)
        self.for_no = set()
        if has_dots:
            self.for_no |= {text for text in used if text in vocabulary.CIRCLE}
        if has_circles or has_checks or (has_yes and not has_no):
            self.for_no |= {text for text in used if text in vocabulary.CROSS}
        if has_circles or (has_checks and not has_no):
            self.for_no |= {text for text in used if text in vocabulary.LETTER_X}

    def tick(self, text: str, heading: str) -> bool:
        if text in self.for_no or any(text in words for words in _FOR_NO):
            return False
        return _says_yes(text, heading) or as_tick(text)

    def rank(self, text: str, heading: str) -> int:
        """Return the rank of a wish: 2 for "2" or "2nd choice", 1 for a tick, and 0 for none."""
        if digits := _WHOLE_NUMBER.search(text):
            return int(digits[0]) and RANK.checked(int(digits[0]), tr("the rank"))
        spelt = (rank for rank, words in enumerate(vocabulary.ORDINALS, 1) if words.within(text))
        return next(spelt, 0) or int(self.tick(text, heading))

    def length(self, text: str, heading: str, context: Context) -> Duration | bool:
        """Return the length in a cell, or True for a visit of the machine's own length, or False for none."""
        if is_mark(text, heading) and (text == "0" or not is_number(text)):
            return self.tick(text, heading)
        says_minutes = _name_before_minutes(heading) is not None
        in_days = context.has_dates and not context.has_clock
        length = read_duration(text, says_minutes or context.has_clock, in_days)
        if length is None or (_TIME_OF_DAY.fullmatch(text) and not says_minutes):
            return as_duration(text, context.has_clock, least=1)  # It words the refusal.
        if isinstance(length, Minutes):
            if not length.minutes:
                return False
            length = Minutes.of(length.minutes)
        return as_duration(length, context.has_clock, least=1)


def _grid(heading: str) -> re.Match[str] | None:
    if grid := _GRID.fullmatch(heading):
        return grid
    grid = _PLAIN_GRID.fullmatch(heading)
    question = grid["question"] if grid else ""
    is_asked = (
        question.endswith("?") or vocabulary.MACHINES.within(question) or vocabulary.TOPICS.within(question)
    )
    return grid if is_asked else None


def _says_yes(text: str, heading: str) -> bool:
    """Does the text say yes? Some forms repeat the heading, or give the machine's place among choices."""
    if any(text in words for words in _FOR_YES):
        return True
    if heading and name_key(text) == name_key(machine_in(heading, KnownMachines(None))):
        return True
    return _is_a_choice(text) or (_PLACE.fullmatch(text) is not None and _ranks(grid_question(heading)))


def _is_a_choice(text: str) -> bool:
    """Is the text such as "2nd choice"?"""
    rest = without_numbers(text)
    return bool(rest) and vocabulary.CHOICE.spell(rest)


def _ranks(question: str) -> bool:
    return vocabulary.RANK.within(question) or vocabulary.CHOICE.within(question)
