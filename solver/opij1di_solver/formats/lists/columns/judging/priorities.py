"""Which column holds the priorities, and whether the larger number or the smaller goes first."""

import re

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.judging.guess import Guess
from opij1di_solver.formats.lists.headings import Fit
from opij1di_solver.formats.lists.priorities import is_spelt_rank, weight_of_word
from opij1di_solver.formats.lists.profile import Content, Profile
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.text.language import tr

_KEY = re.compile(r"(?<![\d-])(?P<number>\d+)(?P<meaning>\D+)")
"""As in "1 = highest"."""
_LIGHTEST_BODY = 30


def judge_priorities(guess: Guess) -> None:
    if guess.having(roles.WEIGHT, roles.RANK):
        return
    matches = guess.headed_as(roles.WEIGHT)
    headed = [column for column in matches if not column.says(vocabulary.MASS)]
    # Under "Priority 1" and "Priority 2" stand choices.
    headed = [each for each in headed if matches[each].fit is Fit.WHOLE or not _holds_choices(each)]
    # No weight is 0, so under a mere "W" the ones and noughts are ticks.
    for column in [each for each in headed if matches[each].fit is not Fit.WHOLE and "0" in each.distinct]:
        headed.remove(column)
        guess.ask(column, tr("{heading} is kept as a note. Is it a rank, with the least first?"), roles.RANK)
    if headed:
        _judge_direction(guess, min(headed, key=lambda column: not column.texts))
        return
    for column in guess.unasked_notes:
        if column.says(vocabulary.PRIORITY) and column.mostly(weight_of_word):
            guess.give(column, roles.WEIGHT)
            return
        if column.says(vocabulary.RANK) and column.holds_numbers:
            guess.give(column, roles.RANK)
            if _role_by_key(column.heading) is None:
                question = tr("{heading} is read as a priority in which 1 goes first. Is it only a note?")
                guess.ask(column, question, roles.INFO)
            return
        if column.says(vocabulary.PRIORITY) and column.holds_numbers:
            _judge_direction(guess, column)
            return


def _holds_choices(column: Profile) -> bool:
    is_a_priority = column.mostly(weight_of_word) or column.mostly(is_spelt_rank)
    return column.content is Content.WORDS and not is_a_priority


def _judge_direction(guess: Guess, column: Profile) -> None:
    if role := _role_by_key(column.heading):
        guess.give(column, role)
    elif column.says(vocabulary.RANK) or column.mostly(is_spelt_rank):
        guess.give(column, roles.RANK)
    else:
        guess.give(column, roles.WEIGHT)
        _ask_about_numbers(guess, column)


def _ask_about_numbers(guess: Guess, column: Profile) -> None:
    if not column.holds_numbers or len(column.distinct) < 2:
        return
    if column.says(vocabulary.PRIORITY):
        question = tr("{heading} is read so that a larger number matters more. Does 1 go first instead?")
        guess.ask(column, question, roles.RANK)
    elif all(not text.isdecimal() or float(text) >= _LIGHTEST_BODY for text in column.answers):
        question = tr("{heading} is read as the cost of being late. Is it only a note?")
        guess.ask(column, question, roles.INFO)


def _role_by_key(heading: str) -> Role | None:
    """Return the role of a heading that says what a number means, as "1 = highest" does, or None."""
    for key in _KEY.finditer(heading):
        is_top = vocabulary.TOP.within(key["meaning"])
        if is_top != vocabulary.BOTTOM.within(key["meaning"]):
            is_least = key["number"] in ("0", "1")
            return roles.RANK if is_least == is_top else roles.WEIGHT
    return None
