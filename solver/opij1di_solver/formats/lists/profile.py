"""One column of a table: its heading, and what kind of values it holds."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import filterfalse, islice, pairwise

from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.formats.lists.headings import LONGEST_HEADING, is_negated
from opij1di_solver.formats.lists.machine_columns import bare_answer, is_mark, is_number
from opij1di_solver.formats.lists.machine_names import name_key
from opij1di_solver.formats.lists.stretches import is_one_moment, stretches_in
from opij1di_solver.formats.lists.visit_splitting import rough_parts
from opij1di_solver.formats.sheets.cells import looks_like_value, shown, texts_in
from opij1di_solver.formats.sheets.sheet import Cell, Row, column_letter
from opij1di_solver.text.phrases import quoted
from opij1di_solver.text.terms import Terms
from opij1di_solver.time.time_spellings import one_time, windows_in

ROWS_SAMPLED = 1_000
"""Few jobs may have a rule, so its column is mostly blank."""

_VALUES_LOOKED_AT = 50
_EMAIL = re.compile(r"[^@\s]@[^@\s.]+\.\w")
_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d")
_STAMP = re.compile(r"\d+[-/.]\d+[-/.]\d+\D{1,8}\d\d?[:.]\d\d[:.](?:(?!00)\d\d|00 \D{0,8}[A-Z]{3})")
"""Only a program writes down the seconds, or a time zone."""
_CLASS = re.compile(r"\d\d? ?[^\W\d]|[^\W\d]{2,5}-\d[\d-]+\w?|(?P<word>[^\W\d]+) ?\d\d?\w?")
_MOST_WORDS_IN_A_NAME = 7
_SHORT_ENOUGH_FOR_A_NAME = 3
"""Mo, Di and Sun are people as well as weekdays."""


class Content(Enum):
    """What most of a column's cells hold."""

    NOTHING = auto()
    ADDRESSES = auto()
    STAMPS = auto()
    """Dates with a time to the second."""
    DAYS = auto()
    """Weekdays or dates."""
    DAYS_AND_TIMES = auto()
    TIMES = auto()
    RANGES = auto()
    NUMBERS = auto()
    MARKS = auto()
    PROSE = auto()
    WORDS = auto()
    """Names, codes, or lists of those."""


OF_TIME = (Content.DAYS, Content.DAYS_AND_TIMES, Content.TIMES, Content.RANGES)


@dataclass(frozen=True, eq=False)
class Profile:
    """`rows` are a sample of the table's jobs. A column with no heading has ""."""

    at: int
    heading: str
    rows: list[Row]

    @property
    def called(self) -> str:
        """How a question points at the column."""
        return quoted(self.heading or f"Column {column_letter(self.at)}")

    def says(self, *vocabularies: Terms) -> bool:
        """Has the heading a word of any of these?"""
        return any(words.within(self.heading) for words in vocabularies)

    @property
    def is_negated(self) -> bool:
        return is_negated(self.heading)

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
        return list(islice(filterfalse(says_nothing, self.texts), _VALUES_LOOKED_AT))

    def mostly(self, holds: Callable[[str], object]) -> bool:
        """Is `holds` true of at least half of the answers, of which there is one or more?"""
        return mostly(self.answers, holds)

    @cached_property
    def content(self) -> Content:
        """What kind of values the column has, whatever its heading."""
        if not self.answers:
            return Content.NOTHING
        tests: dict[Content, Callable[[str], object]] = {
            Content.ADDRESSES: _EMAIL.search,
            Content.STAMPS: _STAMP.match,
            Content.TIMES: one_time,
            Content.NUMBERS: is_number,
        }
        if found := next((content for content, holds in tests.items() if self.mostly(holds)), None):
            return found
        if found := self._content_of_time():
            return found
        if all(is_mark(bare_answer(text), self.heading) for text in self.answers):
            return Content.MARKS
        return Content.PROSE if self.mostly(_is_prose) else Content.WORDS

    def _content_of_time(self) -> Content | None:
        timed = [text for text in self.answers if stretches_in(text)]
        could_be_names = all(len(text) <= _SHORT_ENOUGH_FOR_A_NAME for text in timed)
        if len(timed) < len(self.answers) * (1 if could_be_names else 0.5):
            return Content.RANGES if self.mostly(windows_in) else None
        stretches = [each for text in timed for each in stretches_in(text)]
        if not any(each.days for each in stretches):
            return Content.RANGES
        return Content.DAYS_AND_TIMES if any(each.hours for each in stretches) else Content.DAYS

    @cached_property
    def holds_values(self) -> bool:
        """Does the column hold numbers, times or dates, as against words?"""
        return self.mostly(looks_like_value)

    @property
    def holds_words(self) -> bool:
        return bool(self.texts) and not self.holds_values

    @property
    def holds_numbers(self) -> bool:
        """Does the column hold numbers? 6.30 is one, though it is a time too."""
        return self.mostly(is_number)

    @property
    def holds_dates(self) -> bool:
        """Does each cell begin with a date in digits?"""
        return self.mostly(_DATE.match)

    @property
    def holds_moments(self) -> bool:
        """Are the column's times single ones, as against ranges?"""
        hours = [each.hours for text in self.answers for each in stretches_in(text) if each.hours]
        return mostly(hours, is_one_moment)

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

    def spread(self, beside: Sequence["Profile"] = ()) -> float:
        """Return the share of its filled rows that the column tells apart, together with those `beside`."""
        filled = [keys for keys in zip(self.keys, *(each.keys for each in beside), strict=True) if keys[0]]
        return len(set(filled)) / len(filled) if filled else 0

    @cached_property
    def parts(self) -> Counter[str]:
        """The entries of the cells, if those are lists, each with the number of different cells it is in."""
        texts = filterfalse(says_nothing, self.distinct)
        return Counter(key for text in texts for key in set(map(name_key, rough_parts(text))))

    @cached_property
    def entries(self) -> Counter[str]:
        """Likewise, each with the number of rows it is in."""
        texts = filterfalse(says_nothing, self.texts)
        return Counter(name_key(part) for text in texts for part in rough_parts(text))

    @property
    def holds_full_names(self) -> bool:
        """Are the cells a few words with capitals, as "Ada Quill" is?"""
        return self.mostly(lambda text: text.istitle() and " " in text and ";" not in text)

    @property
    def lists_several(self) -> bool:
        return any(len(rough_parts(text)) > 1 for text in self.answers)

    @property
    def lists_recurring_parts(self) -> bool:
        """Do the cells list parts that recur, as the answers to a question with boxes to tick do?

        A surname recurs too, but few do, and "Smith, Ann" has just two parts in each cell.
        """
        if self.content is not Content.WORDS or not self.lists_several:
            return False
        sizes = {len(rough_parts(text)) for text in self.answers}
        recurring = sum(count for count in self.parts.values() if count > 1)
        return recurring >= self.parts.total() * (0.75 if sizes == {2} else 0.25)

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


def _is_prose(text: str) -> bool:
    return any(len(part.split()) > _MOST_WORDS_IN_A_NAME for part in rough_parts(text))


def is_a_class(text: str) -> bool:
    """Is the text a school class, such as "7a", "Year 7" or "ИВТ-21"?"""
    found = _CLASS.fullmatch(text)
    return found is not None and (not found["word"] or found["word"] in vocabulary.SCHOOL_YEAR)


def says_nothing(text: str) -> bool:
    answer = text.rstrip(";")  # Microsoft Forms ends each choice so.
    return answer in vocabulary.NONE or answer in vocabulary.ANY_TIME
