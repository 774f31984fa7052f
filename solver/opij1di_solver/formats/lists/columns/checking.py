"""The check of a guess as a whole, once each column has its role. It changes nothing, and only asks."""

import re
from collections import Counter, defaultdict
from itertools import groupby

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.dated_layout import is_other_half
from opij1di_solver.formats.lists.columns.judging import machine_columns, names, times, visits
from opij1di_solver.formats.lists.columns.judging.guess import Guess, headings_of
from opij1di_solver.formats.lists.headings import without_numbers
from opij1di_solver.formats.lists.machine_columns import grid_question, machine_in
from opij1di_solver.formats.lists.profile import OF_TIME, Content, Profile
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.lists.stretches import are_in_the_cells
from opij1di_solver.formats.lists.timestamps import stamp_column
from opij1di_solver.formats.lists.visit_splitting import has_a_title
from opij1di_solver.formats.reading import Answer, Doubt
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.terms import plain

_DONE_BY_THE_OFFICE = re.compile(r"\b(?:\w{3,}(?<!e)ed|sent|done|\w{3,}(?:ен|ан)[оаы]?|ge\w{3,}t)$")
"""A heading that ends in a participle: "Emailed", "Form sent", "Оповещён", "Gemeldet"."""
_MOST_PACKAGES = 30
_FEWEST_COLUMNS_OF_A_GRID = 5
_MOST_VALUES_IN_A_GRID = 10
_LEAST_SPREAD_OF_NAMES = 0.6
_FEWEST_ROWS_THAT_SHOW_REPEATS = 4


def check_the_whole(guess: Guess) -> None:
    """Ask about all that may be wrong in who the people are, what they visit, and when they can come."""
    _ask_about_the_names(guess)
    _ask_about_office_ticks(guess)
    _ask_about_notes_of_machines(guess)
    _ask_about_columns_for_machines(guess)
    _ask_about_notes_of_times(guess)
    _offer_wishes(guess)


def _ask_about_the_names(guess: Guess) -> None:
    """Ask about names that are missing, that may be something else, or that repeat with no reason."""
    own = guess.having(roles.NAME)
    advice = tr("If another column has the names, give --column HEADING=name.")
    if not own:
        if guess.has_visits or not guess.having(roles.DEADLINE):
            question = tr("No column is read as the names, so the jobs are numbered.")
            guess.doubts.append(Doubt(question, advice=advice))
        return
    chosen = own[0]
    if chosen.at in guess.overrides or any(chosen.at in doubt.columns for doubt in guess.doubts):
        return
    notes = [each for each in guess.unasked_notes if not guess.names_machines(each)]
    finer = [each for each in notes if names.tells_more_apart(guess, each, own)]
    is_unheaded = bool(chosen.heading) and not names.says_it_has_names(chosen)
    # What repeats beside such names may be the person, with a row for each request.
    rivals = [each for each in guess.having(roles.EMAIL) if chosen.says(vocabulary.ID) and _repeats(each)]
    rivals += [each for each in notes if is_unheaded and _could_be_the_person(guess, each, chosen)]
    if guess.names_machines(chosen):
        question = tr("{heading} is read as the names, though it names machines.")
        guess.doubts.append(Doubt(question.format(heading=chosen.called), advice=advice))
    elif finer:
        question = tr("Names repeat in {names}, where {heading} differs. Does that name the jobs?")
        names.ask_about_other_names(guess, finer[0], question)
    elif rivals:
        names.ask_about_other_names(guess, rivals[0])
    elif _repeat_with_no_reason(guess, own):
        question = tr("Names repeat in {heading}, and each of their rows is read as a job of its own.")
        guess.doubts.append(Doubt(question.format(heading=chosen.called), advice=advice))
    elif is_unheaded and _lacks_its_names(guess, chosen):
        question = tr("{heading} is read as the names, for want of a better column. Is it only a note?")
        guess.ask(chosen, question, roles.INFO)


def _could_be_the_person(guess: Guess, column: Profile, chosen: Profile) -> bool:
    """Does the column repeat but never with one request twice, and part the rows of a chosen name?"""
    visits = guess.having(roles.VISITS)
    return bool(visits) and column.has_repeats and column.spread(visits) == 1 and column.splits(chosen)


def _lacks_its_names(guess: Guess, chosen: Profile) -> bool:
    """Has the user set the names aside, or is the chosen column of remarks, classes or whole answers?"""
    given = [each for each in guess.having(roles.INFO, roles.IGNORE) if each.at in guess.overrides]
    are_set_aside = any(names.says_it_has_names(each) or each.holds_full_names for each in given)
    merges_answers = chosen.has_repeats and any(each.lists_several for each in guess.having(roles.VISITS))
    return are_set_aside or merges_answers or names.are_unlike_names(chosen)


def _repeat_with_no_reason(guess: Guess, own: list[Profile]) -> bool:
    """Do many names repeat, though neither requests nor second answers explain it?"""
    if guess.having(roles.VISITS, roles.WISHES) or stamp_column(guess.columns, by_values=False):
        return False
    if guess.having(roles.DAYS, roles.FREE):
        are_merged = are_in_the_cells(column.heading for column in guess.having(roles.FREE))
        return guess.names_repeat() and (guess.has_visits or not are_merged)
    return _repeats(*own)


def _repeats(column: Profile, *others: Profile) -> bool:
    """Do the columns together tell far too few rows apart to be names?"""
    return (
        len(column.texts) >= _FEWEST_ROWS_THAT_SHOW_REPEATS and column.spread(others) < _LEAST_SPREAD_OF_NAMES
    )


def _ask_about_office_ticks(guess: Guess) -> None:
    """Ask about machines that are made of a question or of what the office has done, or unlike the others.

    An x under "Reminder" among the x's under "Maths" and "Art" shows nothing, so a note names all machines.
    """
    ticks = [] if guess.knows_machines else guess.having(roles.TICK)
    unlike = _unlike_the_most([each for each in ticks if each.texts], guess)
    odd = [
        column
        for column in ticks
        if column.at not in guess.overrides
        and not grid_question(column.heading)
        and not column.says(vocabulary.PERHAPS_VISITS)
        and (
            column in unlike
            or column.heading.endswith("?")
            or _DONE_BY_THE_OFFICE.search(plain(column.heading))
        )
    ]
    question = trn(
        "{headings} is read as a machine that those with a tick visit. Is it only a note?",
        "{headings} are read as machines that those with a tick visit. Are they only notes?",
        len(odd),
        headings=headings_of(odd),
    )
    guess.ask_about(dict.fromkeys(odd, roles.INFO), question)


def _unlike_the_most(ticks: list[Profile], guess: Guess) -> set[Profile]:
    """Return the columns that are ticked otherwise than most, or stand apart, or lack the others' title."""
    marks = {column: set(map(_kind_of_mark, column.distinct)) for column in ticks}
    usual = Counter(kind for kinds in marks.values() for kind in sorted(kinds)).most_common(1)
    unlike = {column for column in ticks if usual[0][0] not in marks[column]}
    filled = (column for column in guess.columns if column.texts)
    runs = [list(run) for is_ticked, run in groupby(filled, ticks.__contains__) if is_ticked]
    titled = [column for column in ticks if has_a_title(column.heading)]
    for alike in (max(runs, key=len, default=[]), titled):
        if 3 * len(alike) >= 2 * len(ticks):
            unlike.update(column for column in ticks if column not in alike)
    return unlike


def _kind_of_mark(text: str) -> str:
    if text.isdecimal():
        return "number"
    return "word" if len(text) > 1 and text[0].isalpha() else "sign"


def _ask_about_notes_of_machines(guess: Guess) -> None:
    for column in guess.unasked_notes:
        is_a_refusal = column.is_negated and column.content is Content.WORDS and not guess.has_visits
        if column.says(vocabulary.PACKAGE) and len(column.distinct) <= _MOST_PACKAGES:
            question = tr("{heading} is kept as a note. Does each of its values stand for some visits?")
            advice = tr(
                "If so, import the list in the window, or add a sheet that gives each value its visits."
            )
            other = Answer({column.at: roles.VISITS})
            guess.doubts.append(
                Doubt(question.format(heading=column.called), other, is_package=True, advice=advice)
            )
        elif is_a_refusal and not guess.knows_machines:
            question = tr("{heading} is kept as a note. Does it name machines that each must not visit?")
            guess.ask(column, question, roles.AVOIDS)
    naming = [each for each in guess.unasked_notes if guess.names_machines(each)]
    for column in [each for each in naming if each.heading]:
        visits.ask_if_visits(guess, [column])
    visits.ask_if_visits(guess, [each for each in naming if not each.heading])
    if not guess.has_visits and not any(doubt.is_package for doubt in guess.doubts) and not naming:
        visits.ask_if_visits(guess, visits.likeliest_visits(guess))


def _ask_about_columns_for_machines(guess: Guess) -> None:
    """Ask once about all the notes of ticks, small numbers or times that may each be a machine's."""
    found = {each: role for each in guess.unasked_notes if (role := machine_columns.likely_role(each))}
    named = [
        each for each in guess.unasked_notes if machine_in(each.heading, guess.machines) in guess.machines
    ]
    if guess.having(*roles.OF_ONE_MACHINE):
        is_set_apart = [each for each in found if guess.knows_machines or each.heading.endswith("?")]
        for column in is_set_apart:
            if column.says(vocabulary.NO_MACHINE) or found[column] != roles.TICK:
                del found[column]
    else:
        found = _alike(found)
        if (guess.has_visits or guess.knows_machines) and not _are_a_grid(list(found)):
            found = {}
    found = dict.fromkeys(named, roles.TICK) | found
    if roles.LENGTH in found.values():  # A column in which all take one slot looks like ticks.
        ones = [each for each in (*found, *guess.having(roles.TICK)) if each.distinct == ["1"]]
        found |= {column: roles.LENGTH for column in ones if column.at not in guess.overrides}
        if _hold_ranks(list(found)):
            found = dict.fromkeys(found, roles.WISHES)
    question = trn(
        "{headings} is kept as a note. Does it say who visits a machine of that name?",
        "{headings} are kept as notes. Does each say who visits a machine of that name?",
        len(found),
        headings=headings_of(found),
    )
    guess.ask_about(found, question)


def _alike(found: dict[Profile, Role]) -> dict[Profile, Role]:
    """Return the most columns that hold one kind of value, if those are several."""
    by_kind: dict[bool, dict[Profile, Role]] = defaultdict(dict)
    for column, role in found.items():
        if not column.says(vocabulary.CLASS, vocabulary.NUMBER) and not _counts_rows(column):
            by_kind[role == roles.BOOKED][column] = role
    most = max(by_kind.values(), key=len, default={})
    return most if len(most) > 1 else {}


def _are_a_grid(columns: list[Profile]) -> bool:
    """Are there many columns that hold the same few values? So much is hardly ever only a note."""
    values = {text for column in columns for text in column.distinct}
    return len(columns) >= _FEWEST_COLUMNS_OF_A_GRID and len(values) <= _MOST_VALUES_IN_A_GRID


def _counts_rows(column: Profile) -> bool:
    return column.counts_the_rows and len(column.texts) == len(column.rows) > _FEWEST_ROWS_THAT_SHOW_REPEATS


def _hold_ranks(columns: list[Profile]) -> bool:
    """Has nearly every row the numbers 1, 2, 3 and so on, each once?"""
    rows = [
        sorted(filter(None, keys), key=len) for keys in zip(*(each.keys for each in columns), strict=True)
    ]
    ranked = [row for row in rows if set(row) == {str(rank) for rank in range(1, len(row) + 1)}]
    return any(len(row) > 1 for row in ranked) and 4 * len(ranked) >= 3 * len(rows)


def _ask_about_notes_of_times(guess: Guess) -> None:
    """Ask about every note of times or days, but for birthdays and the halves of "Due date", "Due time"."""
    moments = guess.having(roles.DEADLINE, roles.ARRIVAL)
    by_role: dict[Role, list[Profile]] = defaultdict(list)
    for column in guess.unasked_notes:
        is_about_coming = column.says(vocabulary.AVAILABLE, vocabulary.BUSY) and column.holds_words
        if column.content not in OF_TIME and not (is_about_coming and column.content is not Content.MARKS):
            continue
        is_a_half = any(is_other_half(column, own, guess.roles[own.at]) for own in moments)
        if not is_a_half and not column.says(vocabulary.BIRTH, vocabulary.TIMESTAMP):
            by_role[times.likely_role_of_times(guess, column)].append(column)
    for role, columns in by_role.items():
        for asked in [[each] for each in columns] if roles.rivals(role) else [columns]:
            question = trn(
                "{headings} holds times or days, and is kept as a note. Is it {role}?",
                "{headings} hold times or days, and are kept as notes. Are they {role}?",
                len(asked),
                headings=headings_of(asked),
                role=roles.label(role),
            )
            guess.ask_about(dict.fromkeys(asked, role), question)


def _offer_wishes(guess: Guess) -> None:
    """Offer wishes for "1st choice" and "2nd choice". As visits, each of them must be made."""
    ranked = [each for each in guess.having(roles.VISITS, roles.TICK) if _is_ranked(each)]
    if len(ranked) > 1 and not any(each.at in guess.overrides for each in ranked):
        question = tr("{headings} are read as visits that must all be made. Are they wishes, the first best?")
        wishes = Answer(
            dict.fromkeys((each.at for each in ranked), roles.WISHES), words=tr("They are wishes")
        )
        kept = Answer(words=tr("All must be made"))
        guess.doubts.append(
            Doubt(question.format(headings=headings_of(ranked)), wishes, kept, is_an_offer=True)
        )


def _is_ranked(column: Profile) -> bool:
    if question := grid_question(column.heading):
        return vocabulary.RANK.within(question) or column.mostly(vocabulary.CHOICE.within)
    is_only_a_number = bool(column.heading) and not without_numbers(column.heading)
    return is_only_a_number or (visits.is_a_numbered_choice(column) and not column.says(vocabulary.BOOKING))
