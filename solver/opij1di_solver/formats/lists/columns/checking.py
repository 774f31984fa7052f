"""The check of a guess as a whole, once each column has its role. It changes nothing, and only asks."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.dated_layout import is_other_half
from opij1di_solver.formats.lists.columns.judging import machine_columns, names, times, visits
from opij1di_solver.formats.lists.columns.judging.guess import Guess, headings_of
from opij1di_solver.formats.lists.headings import without_numbers
from opij1di_solver.formats.lists.machine_columns import grid_question, machine_in
from opij1di_solver.formats.lists.profile import OF_TIME, Content, Profile
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.lists.timestamps import stamp_column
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
    """Ask about names that are missing, that are the machines' own, or that repeat with no reason."""
    own = guess.having(roles.NAME)
    if not own:
        if guess.has_visits or not guess.having(roles.DEADLINE):
            guess.doubts.append(Doubt(tr("No column is read as the names, so the jobs are numbered.")))
        return
    if own[0].at in guess.overrides or any(own[0].at in doubt.columns for doubt in guess.doubts):
        return
    addresses = guess.having(roles.EMAIL)
    notes = [each for each in guess.unasked_notes if not guess.names_machines(each)]
    rivals = [each for each in notes if names.tells_more_apart(guess, each, own)]
    if guess.names_machines(own[0]):
        question = tr("{heading} is read as the names, though it names machines.")
    elif own[0].says(vocabulary.ID) and (repeating := [each for each in addresses if _repeats(each)]):
        question = tr("{names} is read as the names. Does {heading} name the jobs?")
        names.ask_about_other_names(guess, repeating[0], question)
        return
    elif rivals:
        question = tr("Names repeat in {names}, where {heading} differs. Does that name the jobs?")
        names.ask_about_other_names(guess, rivals[0], question)
        return
    elif _repeat_with_no_reason(guess, own):
        question = tr("Names repeat in {heading}, and each of their rows is read as a job of its own.")
    else:
        return
    guess.doubts.append(Doubt(question.format(heading=own[0].called)))


def _repeat_with_no_reason(guess: Guess, own: list[Profile]) -> bool:
    """Do many names repeat, though neither requests nor second answers explain it?"""
    if guess.having(roles.VISITS, roles.WISHES) or stamp_column(guess.columns, by_values=False):
        return False
    # Somebody may have a row for each time at which they are free.
    return _repeats(*own) or bool(guess.having(roles.DAYS, roles.FREE) and own[0].spread(own[1:]) < 1)


def _repeats(column: Profile, *others: Profile) -> bool:
    """Do the columns together tell far too few rows apart to be names?"""
    return (
        len(column.texts) >= _FEWEST_ROWS_THAT_SHOW_REPEATS and column.spread(others) < _LEAST_SPREAD_OF_NAMES
    )


def _ask_about_office_ticks(guess: Guess) -> None:
    """Ask about machines that are made of a question or of what the office has done, or ticked otherwise."""
    ticks = [] if guess.knows_machines else guess.having(roles.TICK)
    usual = Counter(kind for column in ticks for kind in _kinds_of_marks(column)).most_common(1)
    unlike = [each for each in ticks if each.texts and usual[0][0] not in _kinds_of_marks(each)]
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


def _kinds_of_marks(column: Profile) -> list[str]:
    """Return which of numbers, words and signs the column is ticked with."""
    kinds: dict[str, Callable[[str], bool]] = {
        "numbers": str.isdecimal,
        "words": lambda text: len(text) > 1 and text[0].isalpha(),
        "signs": lambda text: not text.isdecimal() and not (len(text) > 1 and text[0].isalpha()),
    }
    return [kind for kind, holds in kinds.items() if any(map(holds, column.distinct))]


def _ask_about_notes_of_machines(guess: Guess) -> None:
    for column in guess.unasked_notes:
        is_a_refusal = column.is_negated and column.content is Content.WORDS and not guess.has_visits
        if column.says(vocabulary.PACKAGE) and len(column.distinct) <= _MOST_PACKAGES:
            question = tr("{heading} is kept as a note. Does each of its values stand for some visits?")
            guess.ask(column, question, roles.VISITS, is_package=True)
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
