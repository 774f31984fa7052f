"""Which columns are each named for a machine, and hold ticks, lengths or booked times."""

import re
from collections import Counter

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.judging.guess import Guess
from opij1di_solver.formats.lists.headings import is_usual_heading, recognise, rule_meant_by
from opij1di_solver.formats.lists.machine_columns import (
    grid_question,
    is_mark,
    is_number,
    is_timed,
    machine_in,
)
from opij1di_solver.formats.lists.profile import Content, Profile
from opij1di_solver.formats.lists.roles import Role

_FEWEST_NEW_MACHINES = 2
"""One column of yes and no under an unknown heading is more likely a note than the only machine."""

_SMALL_NUMBER = re.compile(r"\d{1,3}([.,]\d)?|\D+")
_TIME_WITH_A_DOT = re.compile(r"(0?[7-9]|1\d|2[0-3])\.[0-5]\d")
_OF_VISITS = (vocabulary.MACHINES, vocabulary.MACHINE, vocabulary.TOPICS, vocabulary.PERHAPS_VISITS)


def machine_columns(guess: Guess) -> dict[Profile, Role]:
    """Return the columns that would give the visits, if no column lists them."""
    headed = [column for column in guess.free if column.heading and not column.is_negated]
    if guess.knows_machines:
        named = [each for each in headed if machine_in(each.heading, guess.machines) in guess.machines]
        found = {column: role for column in named if (role := _role_of_a_known(column))}
        return found if any(column.texts for column in found) or guess.having(*roles.OF_ONE_MACHINE) else {}
    found = {column: role for column in headed if (role := _role_of_a_new(column))}
    found = _of_one_question(found)
    filled = sum(1 for column in found if column.texts)
    is_grid = any(grid_question(column.heading) for column in found)
    if filled >= _FEWEST_NEW_MACHINES or (is_grid and filled):
        return found
    return {}


def likely_role(column: Profile) -> Role | None:
    """Return the role that a note would have if its heading were a machine's, or else None."""
    if not column.heading or _is_known(column) or column.says(vocabulary.TOTAL) or column.is_negated:
        return None
    if column.content is Content.NUMBERS and not all(map(_SMALL_NUMBER.fullmatch, column.answers)):
        return None
    if column.content is Content.TIMES and not column.mostly(is_timed):
        return roles.BOOKED
    if _has_lengths(column) and column.content in (Content.NUMBERS, Content.TIMES, Content.MARKS):
        return roles.LENGTH
    return roles.TICK if _mostly_marks(column) else None


def _role_of_a_known(column: Profile) -> Role | None:
    """Judge a known machine's column. One readable cell is enough: the others are then refused by name."""
    is_of_time = column.content in (Content.TIMES, Content.RANGES, Content.DAYS_AND_TIMES)
    if is_of_time and not column.mostly(is_timed):
        is_a_length = column.holds_numbers and not _has_times_with_dots(column)
        return roles.LENGTH if is_a_length else roles.BOOKED
    if _has_lengths(column):
        return roles.LENGTH
    if not column.texts or any(is_mark(text, column.heading) for text in column.distinct):
        return roles.TICK
    return None


def _has_times_with_dots(column: Profile) -> bool:
    """Are the numbers such as 16.30? All of 10.00 and 15.00 may as well be minutes."""
    are_times = all(map(_TIME_WITH_A_DOT.fullmatch, column.answers))
    return are_times and not all(text.endswith("00") for text in column.answers)


def _role_of_a_new(column: Profile) -> Role | None:
    is_a_question = column.says(vocabulary.NO_MACHINE) and not column.says(vocabulary.SPECIMEN)
    is_of_else = _is_known(column) or is_a_question or column.says(vocabulary.ABOUT_VISITS)
    if is_of_else and not _asks_for_visits(grid_question(column.heading)):
        return None
    if any(map(is_timed, column.distinct)):
        return roles.LENGTH
    if _has_lengths(column):
        return roles.LENGTH if column.says(vocabulary.MINUTES) else None
    return roles.TICK if not column.texts or _mostly_marks(column) else None


def _is_known(column: Profile) -> bool:
    """Is the heading of something else? A "Weight" of only ones is no machine, nor is a blank "Email"."""
    rule = rule_meant_by(column.heading)
    # A "Group session" that is ticked is a machine.
    is_ticked = (
        column.holds_words and _mostly_marks(column) and not column.says(vocabulary.BOOKING, vocabulary.KIN)
    )
    is_a_session = rule == roles.GROUP and is_ticked and not is_usual_heading(column.heading)
    if rule and not column.says(vocabulary.MACHINE) and not is_a_session:
        return True
    if column.holds_numbers and (vocabulary.NUMBER.spell(column.heading) or column.heading[0] in "№#"):
        return True
    if not column.texts:
        return bool(recognise(column.heading)) or is_usual_heading(column.heading)
    return bool(recognise(column.heading)) and (column.holds_values or column.says(vocabulary.PRIORITY))


def _mostly_marks(column: Profile) -> bool:
    """Are most cells marks? Comments have many a "no" too, so a stray is borne only beside true ticks."""
    strays = [text for text in column.texts if not is_mark(text, column.heading)]
    ticks = [text for text in column.answers if is_mark(text, column.heading)]
    return not strays or (bool(ticks) and 2 * len(strays) <= len(column.texts))


def _has_lengths(column: Profile) -> bool:
    others = (text for text in column.distinct if not is_mark(text, column.heading))
    return any(is_timed(text) or is_number(text) for text in others)


def _asks_for_visits(question: str) -> bool:
    return any(words.within(question) for words in _OF_VISITS)


def _of_one_question(found: dict[Profile, Role]) -> dict[Profile, Role]:
    """Keep one question's columns: a form's grid of machines stands apart from its other questions."""
    sizes = Counter(grid_question(column.heading) for column in found)
    grids = [question for question in sizes if question]
    if grids:
        wanted = [each for each in grids if _asks_for_visits(each)] or [max(sizes, key=sizes.__getitem__)]
        return {column: role for column, role in found.items() if grid_question(column.heading) in wanted}
    plain = {column: role for column, role in found.items() if not column.heading.endswith("?")}
    return plain if len(plain) >= _FEWEST_NEW_MACHINES else found
