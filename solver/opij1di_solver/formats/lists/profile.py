"""One column of a table: its heading, and what kind of values it holds."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.formats.lists.headings import LONGEST_HEADING
from opij1di_solver.formats.lists.machine_names import name_key
from opij1di_solver.formats.sheets.cells import looks_like_value, shown, texts_in
from opij1di_solver.formats.sheets.sheet import Cell, Row
from opij1di_solver.text.terms import Terms
from opij1di_solver.time.time_spellings import one_time, windows_in

ROWS_SAMPLED = 1_000
"""Few jobs may have a rule, so its column is mostly blank."""

_VALUES_LOOKED_AT = 50
_EMAIL = re.compile(r"[^@\s]@[^@\s.]+\.\w")
_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d")
_CLASS = re.compile(r"\d\d? ?[^\W\d]|[^\W\d]{2,5}-\d[\d-]+\w?|(?P<word>[^\W\d]+) ?\d\d?\w?")
_NUMBER = re.compile(r"\d+([.,]\d+)?")


@dataclass(frozen=True, eq=False)
class Profile:
    """`rows` are a sample of the table's jobs. A column with no heading has ""."""

    at: int
    heading: str
    rows: list[Row]

    def says(self, *vocabularies: Terms) -> bool:
        """Has the heading a word of any of these?"""
        return any(words.within(self.heading) for words in vocabularies)

    @cached_property
    def texts(self) -> list[str]:
        """The cells that are not blank."""
        return texts_in(self.rows, self.at)

    @cached_property
    def keys(self) -> list[str]:
        """For each row, what two spellings of its value share. A blank has ""."""
        return [name_key(shown(row.cells.get(self.at, ""))) for row in self.rows]

    @cached_property
    def distinct(self) -> list[str]:
        return list(dict.fromkeys(self.texts))

    @cached_property
    def answers(self) -> list[str]:
        """The first few texts that say something, as "none" and "any time" do not."""
        return [text for text in self.texts if not says_nothing(text)][:_VALUES_LOOKED_AT]

    def mostly(self, holds: Callable[[str], object]) -> bool:
        """Is `holds` true of at least half of the answers, of which there is one or more?"""
        return mostly(self.answers, holds)

    @cached_property
    def holds_values(self) -> bool:
        """Does the column hold numbers, times or dates, as against words?"""
        return self.mostly(looks_like_value)

    @property
    def holds_words(self) -> bool:
        return bool(self.texts) and not self.holds_values

    @property
    def holds_numbers(self) -> bool:
        return self.mostly(is_number)

    @cached_property
    def holds_times(self) -> bool:
        """Does the column hold times of day, with no date?"""
        return self.mostly(one_time)

    @property
    def holds_windows(self) -> bool:
        """Does the column hold ranges of times of day?"""
        return self.mostly(windows_in)

    @property
    def holds_dates(self) -> bool:
        return self.mostly(_DATE.match)

    @property
    def holds_emails(self) -> bool:
        return self.mostly(_EMAIL.search)

    @property
    def holds_classes(self) -> bool:
        return self.mostly(is_a_class)

    @property
    def has_digits(self) -> bool:
        return any(character.isdigit() for text in self.answers for character in text)

    @property
    def has_repeats(self) -> bool:
        filled = [key for key in self.keys if key]
        return len(set(filled)) < len(filled)

    @property
    def counts_the_rows(self) -> bool:
        """Is the column 1, 2, 3 and so on, perhaps with a few rows taken out?"""
        texts = [text.rstrip(".") for text in self.texts]
        if not texts or not all(text.isdecimal() and len(text) < len(str(2**63)) for text in texts):
            return False
        steps = [second - first for first, second in pairwise(map(int, texts))]
        return all(step > 0 for step in steps) and 2 * steps.count(1) >= len(steps)

    def follows(self, other: "Profile", rows_for_each: float = 2) -> bool:
        """Has each value of the other column always the same one here, in so many rows on average?"""
        pairs = [pair for pair in zip(other.keys, self.keys, strict=True) if all(pair)]
        kinds = len(set(pairs))
        return len(pairs) > kinds and len(pairs) >= rows_for_each * kinds and not self.splits(other)

    def splits(self, other: "Profile") -> bool:
        """Do some rows that agree in the other column differ in this one?"""
        pairs = {pair for pair in zip(other.keys, self.keys, strict=True) if all(pair)}
        return len(pairs) > len({theirs for theirs, _ in pairs})


def profiles(headings: Mapping[int, Cell], columns: list[int], rows: list[Row]) -> list[Profile]:
    """Return a profile of each column. Of `rows`, the table's jobs, only the first are looked at."""
    sample = rows[:ROWS_SAMPLED]
    return [Profile(at, shown(headings.get(at, ""))[:LONGEST_HEADING], sample) for at in columns]


def mostly(texts: Sequence[str], holds: Callable[[str], object]) -> bool:
    """Is `holds` true of at least half of the texts, of which there is one or more?"""
    return bool(texts) and 2 * sum(map(bool, map(holds, texts))) >= len(texts)


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def is_a_class(text: str) -> bool:
    """Is the text a school class, such as "7a", "Year 7" or "ИВТ-21"?"""
    found = _CLASS.fullmatch(text)
    return found is not None and (not found["word"] or found["word"] in vocabulary.SCHOOL_YEAR)


def says_nothing(text: str) -> bool:
    answer = text.rstrip(";")  # Microsoft Forms ends each choice so.
    return answer in vocabulary.NONE or answer in vocabulary.ANY_TIME
