"""Which columns hold the deadline, the arrival, the days, and the times free or away."""

import re

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.dated_layout import (
    has_a_date,
    heads_any_date,
    heads_days,
    names_days,
)
from opij1di_solver.formats.lists.columns.judging.guess import Guess
from opij1di_solver.formats.lists.headings import Fit, is_rule_word, rule_meant_by
from opij1di_solver.formats.lists.machine_columns import grid_question, is_free, machine_in
from opij1di_solver.formats.lists.profile import OF_TIME, Content, Profile, mostly
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.lists.stretches import side_in, stretch_in_heading, stretches_in
from opij1di_solver.formats.lists.timestamps import stamp_column
from opij1di_solver.text.language import tr
from opij1di_solver.time.time_spellings import Side, says_which_side, windows_in

_PHRASES = (
    (roles.ARRIVAL, vocabulary.EARLIEST),
    (roles.DEADLINE, vocabulary.LATEST),
    (roles.AWAY, vocabulary.BUSY),
)
_SLOT_RANGES = re.compile(r"\d\d? ?[-–] ?\d\d?([,;] ?\d\d? ?[-–] ?\d\d?)*")
_SINGLE_WORDS = ((roles.ARRIVAL, vocabulary.FROM), (roles.DEADLINE, vocabulary.UNTIL))


def judge_grids_of_times(guess: Guess) -> None:
    """Find the columns whose heading gives the day or the hours, and whose cells give the rest."""
    grid = [column for column in guess.free if _is_part_of_a_grid(guess, column)]
    filled = [column for column in grid if column.texts]
    if len(grid) < 2 and not any(column.says(vocabulary.AVAILABLE, vocabulary.BUSY) for column in filled):
        return
    for column in grid if filled else ():
        guess.give(column, roles.AWAY if _says_away(column) else roles.FREE)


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
    """Give a role to the columns of times whose heading only hints at one."""
    for column in guess.free:
        has_days = column.content in (Content.DAYS, Content.DAYS_AND_TIMES)
        # One date under "Available" is when a sample arrives.
        is_a_stretch = has_days and not (column.holds_dates and _is_brief(column))
        is_asked_for = column.says(vocabulary.AVAILABLE) or heads_days(column.heading)
        if is_a_stretch and is_asked_for and not _says_away(column):
            guess.give(column, roles.FREE)
        elif column.content is Content.TIMES and column.heading:
            _judge_moments(guess, column)
        elif _holds_weekly_hours(column) and not guess.having(*roles.OF_TIMES):
            guess.give(column, roles.FREE)
            guess.ask(
                column,
                tr("{heading} is read as the times at which each can come. Is it only a note?"),
                roles.INFO,
            )


def judge_rows_of_free_times(guess: Guess) -> None:
    """Read "Day", "From" and "To" together as a free time, if somebody has a row for each of theirs."""
    if guess.has_visits or guess.having(roles.FREE) or not guess.names_repeat():
        return
    columns = [*guess.having(roles.DAYS, roles.ARRIVAL, roles.DEADLINE), *guess.free]
    are_tasks = any(each.says(vocabulary.WORK, vocabulary.DEADLINE) for each in guess.columns)
    if are_tasks or stamp_column(guess.columns) or any(each.at in guess.overrides for each in columns):
        return
    days = [each for each in columns if each.content is Content.DAYS and not each.says(vocabulary.BIRTH)]
    hours = [
        each for each in columns if each.content is Content.RANGES or side_in(each.heading) is not Side.AT
    ]
    is_one_range = [each.content for each in hours] == [Content.RANGES]
    ends = {side_in(each.heading) for each in hours if each.content is Content.TIMES}
    parts = [*days, *hours]
    # A "no" or a "busy" beside the time turns it round.
    has_a_status = any(each.mostly(lambda text: is_free(text) is not None) for each in guess.free)
    is_whole = is_one_range or len(hours) == len(ends) == 2
    if not is_whole or has_a_status or any(map(_says_away, parts)) or guess.names_repeat(*parts):
        return
    as_jobs = {column: guess.roles.get(column.at, roles.INFO) for column in parts}
    for column in parts:
        guess.give(column, roles.FREE)
    if not days:
        question = tr(
            "The rows of one name are read as the times at which one person is free. Is each a job?"
        )
        guess.ask_about(as_jobs, question)


def _holds_weekly_hours(column: Profile) -> bool:
    """Are some cells such as "Tue 5-6pm; Thu"? A lesson or a booking has just one day to a row."""
    if column.content is not Content.DAYS_AND_TIMES or column.holds_moments or _says_away(column):
        return False
    has_several = any(
        len(own) > 1 or len(own[0].days) > 1 for own in filter(None, map(stretches_in, column.answers))
    )
    return has_several and not column.says(vocabulary.ABOUT_VISITS, vocabulary.BOOKING, vocabulary.CLASS)


def likely_role_of_times(guess: Guess, column: Profile) -> Role:
    """Return what a note of times or days would be, if it were a rule."""
    if _says_away(column):
        return roles.AWAY
    is_a_date = column.content is Content.DAYS and column.mostly(has_a_date) and _is_brief(column)
    if is_a_date or column.holds_moments or column.content is Content.TIMES:
        is_late = column.says(vocabulary.PERHAPS_LATEST, vocabulary.LATEST, vocabulary.DEADLINE)
        is_early = column.says(vocabulary.PERHAPS_EARLIEST, vocabulary.EARLIEST, vocabulary.RECEIVED)
        is_arrival = not is_late and (is_early or not guess.having(roles.ARRIVAL))
        return roles.ARRIVAL if is_arrival else roles.DEADLINE
    if column.content is Content.RANGES and not column.says(vocabulary.AVAILABLE):
        return roles.AWAY if guess.having(roles.ARRIVAL) else roles.ARRIVAL
    return roles.DAYS if column.content is Content.DAYS and not guess.having(roles.DAYS) else roles.FREE


def judge_days(guess: Guess) -> None:
    """Find the days among columns that would else be notes, as they stay if the clock has no days."""
    headed = [column for column in guess.free if heads_days(column.heading)]
    found = [each for each in headed if mostly(each.texts, names_days)]
    found = [each for each in found if each.content is not Content.DAYS_AND_TIMES or each.holds_moments]
    if found and not guess.having(roles.DAYS):
        guess.give(min(found, key=lambda column: heads_any_date(column.heading)), roles.DAYS)


def _is_part_of_a_grid(guess: Guess, column: Profile) -> bool:
    headed = stretch_in_heading(column.heading)
    if headed is None or machine_in(column.heading, guess.machines) in guess.machines:
        return False
    if column.content in OF_TIME:
        # "Round 1 (Tuesday)" over single times is as likely a booking.
        is_bounded = headed.side is not Side.AT or not headed.rest or column.says(vocabulary.AVAILABLE)
        return is_bounded or not column.holds_moments
    # Ticks under "Maths 10:00-11:00" are for a machine.
    is_only_a_time = not headed.rest or headed.side is not Side.AT or grid_question(column.heading)
    is_asked_for = column.says(vocabulary.AVAILABLE, vocabulary.BUSY)
    is_ticked = mostly(column.texts, lambda text: is_free(text) is not None)
    return bool(is_only_a_time or is_asked_for) and (is_ticked or not column.texts)


def _says_away(column: Profile) -> bool:
    return column.is_negated or column.says(vocabulary.BUSY, vocabulary.AWAY)


def _is_brief(column: Profile) -> bool:
    """Does each cell give just one day, or one moment?"""
    stretches = [stretches_in(text) for text in column.answers]
    is_single = all(len(each) < 2 and all(len(one.days) < 2 for one in each) for each in stretches)
    return is_single and (column.content is Content.DAYS or column.holds_moments)


def _judge_deadlines(guess: Guess) -> None:
    """Choose the column of deadlines. Of "Due date" and "Due time" the time wins."""
    matches = guess.headed_as(roles.DEADLINE)
    # Under a plain "Deadline", words are mistakes. Under "Due to" or "D", they show another meaning.
    headed = [
        each for each in matches if matches[each].fit is Fit.WHOLE or each.has_digits or not each.answers
    ]
    if headed and not guess.having(roles.DEADLINE):
        guess.give(min(headed, key=lambda column: not column.texts or column.holds_dates), roles.DEADLINE)


def _role_by_word(column: Profile) -> Role | None:
    rule = rule_meant_by(column.heading)
    if rule not in (roles.ARRIVAL, roles.AWAY) or not column.texts:
        return None
    if column.says(vocabulary.DEADLINE):
        return None
    if rule == roles.AWAY and column.content is Content.TIMES and _longest_phrase(column):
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
        holds_ranges = column.content is Content.RANGES or _holds_open_ranges(column)
        return role if holds_ranges or holds_slots else None
    if role is not None:
        # "Latest score" and "Days of leave" hold numbers too.
        is_spelt = any(words.spell(column.heading) for _, words in _PHRASES)
        has_dated_times = column.holds_dates and column.mostly(lambda text: ":" in text)
        is_plain = is_spelt and (" " in column.heading or has_dated_times)
        return role if column.content is Content.TIMES or (is_plain and column.has_digits) else None
    if column.is_negated or column.content is Content.DAYS_AND_TIMES:
        return None
    is_a_stay = column.mostly(lambda text: windows_in(text) or says_which_side(text))
    if column.says(vocabulary.AVAILABLE) and is_a_stay:
        return roles.ARRIVAL
    spelt = (role for role, words in _SINGLE_WORDS if words.spell(column.heading))
    return next(spelt, None) if column.content is Content.TIMES else None


def _holds_open_ranges(column: Profile) -> bool:
    return column.mostly(says_which_side) and all(map(stretches_in, column.answers))


def _longest_phrase(column: Profile) -> Role | None:
    """Return the role of the longest phrase, so "not available until" beats "available until"."""
    found = [(len(each.entry), role) for role, words in _PHRASES for each in words.all_in(column.heading)]
    return max(found)[1] if found else None


def _judge_moments(guess: Guess, column: Profile) -> None:
    """Take a bare "Start" or "End" for a rule. "Lunch from" and "Away until" bound something else."""
    # Beside a plain "Deadline", a "Start" is as likely a record as a rule.
    if any(each.says(vocabulary.DEADLINE) for each in guess.having(roles.DEADLINE)):
        return
    readings = (
        (
            vocabulary.PERHAPS_LATEST,
            roles.DEADLINE,
            tr("{heading} is read as the deadline. Is it only a note?"),
        ),
        (
            vocabulary.PERHAPS_EARLIEST,
            roles.ARRIVAL,
            tr("{heading} is read as the arrival. Is it only a note?"),
        ),
    )
    for words, role, question in readings:
        rest = words.taken_from(column.heading)
        if column.says(words) and (not rest or vocabulary.DETAIL.spell(rest)) and not guess.having(role):
            guess.give(column, role)
            guess.ask(column, question, roles.INFO)
            return
