"""Find where a table begins: its header or, with none, its first job. Titles and remarks may be above it."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.headings import (
    Fit,
    is_known_word,
    is_rule_word,
    is_usual_heading,
    names_people,
    recognise,
)
from opij1di_solver.formats.lists.machine_names import KnownMachines
from opij1di_solver.formats.lists.profile import Content, Profile, profiles
from opij1di_solver.formats.sheets.cells import looks_like_value, shown, texts_in
from opij1di_solver.formats.sheets.sheet import Row

ROWS_LOOKED_AT = 50
_MOST_TITLE_LINES = 3
_FEWEST_THAT_SHOW_A_KIND = 2
_MOST_CHANCE_OF_A_JOB = 0.3


class _Signs(NamedTuple):
    """What speaks for a row as the header."""

    known_roles: int
    is_full: bool
    """It is as wide as most rows below it, as a title is not."""
    has_whole_word: bool
    names_deadline: bool

    @property
    def is_sure(self) -> bool:
        return self.known_roles > 1 and self.has_whole_word

    @property
    def merit(self) -> tuple[int, bool, bool]:
        return self.known_roles, self.is_full, self.has_whole_word


def find_header(rows: list[Row], machines: KnownMachines) -> int | None:
    """Find the row with most known words. With one or none, it must also look like a header."""
    if _heads_a_list_of_names(rows):
        return 0
    candidates: dict[int, _Signs] = {}
    after_data = False
    after_full_row = False
    for index, row in enumerate(rows):
        below = rows[index + 1 :]
        signs = _signs(row, below)
        if not (after_data or after_full_row) and _heads_columns_with_values(row, below):
            return index
        if _has_values([row]) and not signs.is_sure:
            after_data |= signs.is_full
            continue
        if after_data:  # Then it is more likely a job with an odd name, so the words must leave no doubt.
            plausible = signs.is_sure and signs.names_deadline
        else:
            first_full_row = signs.is_full and not after_full_row
            plausible = _words_suffice(row, signs) or (
                first_full_row and _looks_like_header(row, below, machines)
            )
        if plausible:
            candidates[index] = signs
            # Below "Pupil, Teachers" come the jobs, though one of them be called Di.
            after_data |= signs.is_full and sum(map(is_usual_heading, row.cells.values())) > 1
        after_full_row |= signs.is_full
    return max(candidates, key=lambda index: candidates[index].merit, default=None)


def find_first_job(rows: list[Row]) -> int:
    """Find the first job of a table with no header. A title is a line or two, with an empty row below."""
    for index, row in enumerate(rows[:-1][:_MOST_TITLE_LINES]):
        if len(row.cells) > 1 or _has_values([row]):
            break
        following = rows[index + 1]
        if following.number > row.number + 1 and _has_values([following]):
            return index + 1
    return 0


def _signs(row: Row, below: list[Row]) -> _Signs:
    matches = [match for match in map(recognise, row.cells.values()) if match]
    known = {match.role for match in matches}
    return _Signs(
        known_roles=len(known),
        is_full=len(row.cells) + _has_a_blank_corner(row, below) >= _usual_width(below),
        has_whole_word=any(match.fit is Fit.WHOLE for match in matches),
        names_deadline=roles.DEADLINE in known,
    )


def _words_suffice(row: Row, signs: _Signs) -> bool:
    if signs.known_roles > 1:
        return True
    if signs.names_deadline:
        return signs.has_whole_word or len(row.cells) > 1
    return signs.has_whole_word and signs.is_full


def _looks_like_header(row: Row, below: list[Row], machines: KnownMachines) -> bool:
    """Has the row a weaker sign: a heading that is partly known, or text above numbers?"""
    cells = row.cells.values()
    if any(map(recognise, cells)) and not _one_of_a_series(row, below):
        return True
    if any(map(names_people, cells)):
        return True
    # One alone, such as "Staff", may be said of somebody.
    has_usual_words = any(map(is_rule_word, cells)) or sum(map(is_usual_heading, cells)) > 1
    asks = any(len(text) > 1 and text.endswith("?") for text in map(shown, cells))
    is_numbered = _numbers_its_cells(row) and not any(map(_numbers_its_cells, below))
    is_above_a_table = _has_values(below) or _has_a_blank_corner(row, below)
    return len(cells) > 1 and (
        asks or has_usual_words or is_numbered or is_above_a_table or _stands_out(row, below, machines)
    )


def _numbers_its_cells(row: Row) -> bool:
    """Has the row a series such as "Prof1", "Prof2"?"""
    texts = set(map(shown, row.cells.values()))
    return any(text.endswith("1") and text[:1].isalpha() and f"{text[:-1]}2" in texts for text in texts)


def _stands_out(row: Row, below: list[Row], machines: KnownMachines) -> bool:
    """Is the row unlike those below it, which hold addresses, ticks, days, codes, or entries that recur?"""
    columns = profiles(row.cells, list(row.cells), below)
    entries = sum((column.entries for column in columns), Counter[str]())
    chance_of_a_job = 1.0
    for column in [each for each in columns if len(each.texts) >= _FEWEST_THAT_SHOW_A_KIND]:
        own = Profile(column.at, "", [row])
        if own.content is not Content.WORDS or own.has_digits or column.content is Content.NOTHING:
            continue
        if column.content not in (Content.WORDS, Content.PROSE):
            return True
        if own.entries.keys() & entries.keys() or column.heading in machines:
            chance_of_a_job *= len(below)  # It has what the jobs have.
        elif all(each in machines for each in column.entries):
            return True
        else:
            # A job brings a new entry about as often as the others have one that is theirs alone.
            single = sum(entries[each] == 1 for each in column.entries)
            chance_of_a_job *= (single + 0.5) / (column.entries.total() + 0.5)
            chance_of_a_job /= len(column.texts) + 1 if all(map(_has_digit, column.texts)) else 1
    return chance_of_a_job < _MOST_CHANCE_OF_A_JOB


def _heads_columns_with_values(row: Row, below: list[Row]) -> bool:
    """Is the row such as "ID, 1, 2, 3" or "Name, 16:00, 16:30", with words or ticks under its values?"""
    values = [at for at, cell in row.cells.items() if looks_like_value(cell)]
    words = [cell for at, cell in row.cells.items() if at not in values]
    under = [text for text in texts_in(below, *values) if text not in ("0", "1")]
    if len(values) < 2 or not texts_in(below, *values) or any(map(looks_like_value, under)):
        return False
    is_known = any(is_known_word(cell) or is_usual_heading(cell) for cell in words)
    return is_known or _has_a_blank_corner(row, below)


def _has_a_blank_corner(row: Row, below: list[Row]) -> bool:
    """Does the row head a grid, and leave blank the place above its first column?"""
    return len(row.cells) > 1 and bool(below) and min(row.cells) > min(below[0].cells, default=0)


def _one_of_a_series(row: Row, below: list[Row]) -> bool:
    """Is its known word part of a job's name, as in "Job 1", or in "Task A" above "Task B"?"""
    following = below[0].cells if below else {}
    for column, cell in row.cells.items():
        match = recognise(cell)
        if match and (shown(cell)[-1].isdigit() or match == recognise(following.get(column, ""))):
            return True
    return False


def _heads_a_list_of_names(rows: list[Row]) -> bool:
    """Does a lone column begin with a word for whom it lists, or with its only entry with no digit?"""
    if len(rows) < 2 or any(len(row.cells) > 1 for row in rows):
        return False
    first, *rest = (shown(*row.cells.values()) for row in rows)
    if any(map(looks_like_value, (first, *rest))):
        return False
    header_may_be_lower = any(map(recognise, rest)) and not _has_digit(rest[0])
    if header_may_be_lower:
        return False
    return names_people(first) or (not _has_digit(first) and all(map(_has_digit, rest)))


def _usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row.cells) for row in rows)
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _has_values(rows: Iterable[Row]) -> bool:
    return any(looks_like_value(cell) for row in rows for cell in row.cells.values())


def _has_digit(text: str) -> bool:
    return re.search(r"\d", text) is not None
