"""Which columns hold the deadline, the arrival and the times away."""

import re

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.dated_layout import (
    has_a_date,
    heads_any_date,
    heads_days,
    names_days,
)
from opij1di_solver.formats.lists.columns.judging.guess import Guess
from opij1di_solver.formats.lists.headings import is_rule_word, rule_meant_by
from opij1di_solver.formats.lists.profile import Profile
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.text.language import tr
from opij1di_solver.time.time_spellings import says_which_side, windows_in

_PHRASES = (
    (roles.ARRIVAL, vocabulary.EARLIEST),
    (roles.DEADLINE, vocabulary.LATEST),
    (roles.AWAY, vocabulary.BUSY),
)
_SLOT_RANGES = re.compile(r"\d\d? ?[-–] ?\d\d?([,;] ?\d\d? ?[-–] ?\d\d?)*")
_SINGLE_WORDS = ((roles.ARRIVAL, vocabulary.FROM), (roles.DEADLINE, vocabulary.UNTIL))


def judge_plain_times(guess: Guess) -> None:
    """Give a role to the columns of times whose heading leaves no doubt, the plainest first."""
    _judge_deadlines(guess)
    for role_of in (_role_by_word, _role_by_phrase):
        for column in guess.free:
            role = role_of(column)
            if role and not guess.having(role):
                guess.give(column, role)
    for column in guess.having(roles.ARRIVAL):
        if column.says(vocabulary.LATEST) and not column.says(vocabulary.EARLIEST):
            question = tr("{heading} is read as the earliest time at which each can begin. Is it a note?")
            guess.ask(column, question, roles.INFO)


def judge_other_times(guess: Guess) -> None:
    """Ask about each other column of times of day that could be a rule, rather than take it for a note."""
    for column in guess.free:
        if not column.heading:
            continue
        if column.holds_windows:
            _judge_windows(guess, column)
        elif column.holds_times:
            _judge_moments(guess, column)
        elif column.says(vocabulary.BUSY) and not guess.having(roles.AWAY) and column.mostly(names_days):
            guess.ask(column, tr("{heading} is kept as a note. Is it when each is away?"), roles.AWAY)


def judge_days(guess: Guess) -> None:
    """Find the days among columns that would else be notes, as they stay if the clock has no days."""
    found = [column for column in guess.free if heads_days(column.heading, column.texts)]
    if found and not guess.having(roles.DAYS):
        guess.give(min(found, key=lambda column: heads_any_date(column.heading)), roles.DAYS)


def _judge_deadlines(guess: Guess) -> None:
    """Choose the column of deadlines. Of "Due date" and "Due time" the time wins."""
    headed = guess.headed_as(roles.DEADLINE)
    if headed and not guess.having(roles.DEADLINE):
        guess.give(min(headed, key=lambda column: not column.texts or column.holds_dates), roles.DEADLINE)


def _role_by_word(column: Profile) -> Role | None:
    rule = rule_meant_by(column.heading)
    if rule not in (roles.ARRIVAL, roles.AWAY) or not column.texts:
        return None
    if column.says(vocabulary.DEADLINE):
        return None
    if rule == roles.AWAY and column.holds_times and _longest_phrase(column):
        return None  # "Unavailable after" is a deadline.
    if column.says(vocabulary.BUSY) and column.says(vocabulary.AVAILABLE) and rule == roles.ARRIVAL:
        return None  # And so is "Not available from".
    # "Arriving by" may be answered with "bus".
    is_about_else = column.answers and not column.has_digits and not is_rule_word(column.heading)
    return None if is_about_else else rule


def _role_by_phrase(column: Profile) -> Role | None:
    role = _longest_phrase(column)
    if role == roles.AWAY:
        holds_slots = vocabulary.BUSY.spell(column.heading) and column.mostly(_SLOT_RANGES.fullmatch)
        return role if column.holds_windows or holds_slots else None
    if role is not None:
        # "Latest score" and "Days of leave" hold numbers too.
        is_spelt = any(words.spell(column.heading) for _, words in _PHRASES)
        has_dated_times = column.holds_dates and column.mostly(lambda text: ":" in text)
        is_plain = is_spelt and (" " in column.heading or has_dated_times)
        return role if column.holds_times or (is_plain and column.has_digits) else None
    if column.says(vocabulary.AVAILABLE) and column.mostly(
        lambda text: windows_in(text) or says_which_side(text)
    ):
        return roles.ARRIVAL
    spelt = (role for role, words in _SINGLE_WORDS if words.spell(column.heading) and column.holds_times)
    return next(spelt, None)


def _longest_phrase(column: Profile) -> Role | None:
    """Return the role of the longest phrase, so "not available until" beats "available until"."""
    found = [(len(each.entry), role) for role, words in _PHRASES for each in words.all_in(column.heading)]
    return max(found)[1] if found else None


def _judge_windows(guess: Guess, column: Profile) -> None:
    if not guess.having(roles.ARRIVAL) or column.says(vocabulary.AVAILABLE):
        question = tr("{heading} holds ranges of times, and is kept as a note. Is it when each can come?")
        guess.ask(column, question, roles.ARRIVAL)
    elif not guess.having(roles.AWAY):
        question = tr("{heading} holds ranges of times, and is kept as a note. Is it when each is away?")
        guess.ask(column, question, roles.AWAY)


def _judge_moments(guess: Guess, column: Profile) -> None:
    is_late = column.says(vocabulary.PERHAPS_LATEST, vocabulary.LATEST, vocabulary.DEADLINE)
    is_early = column.says(vocabulary.PERHAPS_EARLIEST, vocabulary.EARLIEST, vocabulary.ARRIVAL)
    # "Lunch from" and "Away until" bound something else than the stay.
    is_alone = any(
        not words.taken_from(column.heading) or vocabulary.DETAIL.spell(words.taken_from(column.heading))
        for words in (vocabulary.PERHAPS_LATEST, vocabulary.PERHAPS_EARLIEST)
    )
    could_be_arrival = is_early or not guess.having(roles.ARRIVAL)
    role = roles.ARRIVAL if could_be_arrival and not is_late else roles.DEADLINE
    rivals = guess.having(role)
    if any(rival.mostly(has_a_date) for rival in rivals):
        return  # It is the time that goes with that date.
    # Beside a plain "Deadline", a "Start" is as likely a record as a rule.
    is_in_a_plain_list = any(each.says(vocabulary.DEADLINE) for each in guess.having(roles.DEADLINE))
    if is_alone and (is_late or is_early) and not rivals and not is_in_a_plain_list:
        guess.give(column, role)
        if role == roles.DEADLINE:
            guess.ask(column, tr("{heading} is read as the deadline. Is it only a note?"), roles.INFO)
        else:
            guess.ask(column, tr("{heading} is read as the arrival. Is it only a note?"), roles.INFO)
    elif role == roles.ARRIVAL:
        guess.ask(column, tr("{heading} holds times, and is kept as a note. Is it the arrival?"), role)
    elif is_late or not rivals:
        guess.ask(column, tr("{heading} holds times, and is kept as a note. Is it the deadline?"), role)
