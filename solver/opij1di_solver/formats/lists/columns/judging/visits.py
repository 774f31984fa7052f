"""Which columns say what each job visits."""

import re
from typing import NamedTuple

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.judging.guess import Guess
from opij1di_solver.formats.lists.columns.judging.machine_columns import machine_columns
from opij1di_solver.formats.lists.headings import is_plural, is_rule_word, without_numbers
from opij1di_solver.formats.lists.machine_columns import is_mark
from opij1di_solver.formats.lists.profile import Profile
from opij1di_solver.formats.lists.visit_splitting import rough_parts
from opij1di_solver.text.language import tr

_OF_MACHINES = (vocabulary.MACHINES, vocabulary.MACHINE)
_OF_TOPICS = (vocabulary.TOPICS, vocabulary.TOPIC)
_MOST_PACKAGES = 30


class _Drawback(NamedTuple):
    """What speaks against one of several columns of visits. The earlier field counts for more."""

    names_no_known_machine: bool
    is_a_detail: bool
    is_own_teacher: bool
    is_a_topic: bool


def judge_visits(guess: Guess) -> None:
    """Find the visits in a column that lists machines, or else in a column for each machine."""
    by_machine = machine_columns(guess)
    if guess.having(roles.VISITS):
        return
    candidates = [each for each in guess.free if each not in by_machine and _could_list_machines(guess, each)]
    headed = [column for column in candidates if _is_headed_as_visits(guess, column, candidates)]
    if by_machine or guess.has_visits:
        # A class teacher beside ticks is a note.
        has_ticks = guess.having(roles.TICK, roles.LENGTH)
        headed = [each for each in headed if not has_ticks and not each.says(vocabulary.OWN_TEACHER)]
    if headed:
        _take(
            guess,
            headed,
            has_ticks=roles.TICK in by_machine.values() and any(each.texts for each in by_machine),
        )
    for column, role in by_machine.items():
        if not headed or (role == roles.LENGTH and guess.knows_machines):
            guess.give(column, role)


def judge_unheaded_visits(guess: Guess) -> None:
    """Find visits by a column's values rather than its heading, once names and times are known."""
    if not guess.has_visits:
        for column in sorted(guess.free, key=lambda each: each.says(vocabulary.OWN_TEACHER)):
            if column.holds_words and column.heading and _could_list_machines(guess, column):
                _judge_by_values(guess, column)
            if guess.has_visits:
                break
    for column in guess.free:
        if column.says(vocabulary.PACKAGE) and 0 < len(column.distinct) <= _MOST_PACKAGES:
            question = tr("{heading} is kept as a note. Does each of its values stand for some visits?")
            guess.ask(column, question, roles.VISITS, is_package=True)
        elif guess.having(roles.VISITS) and _names_the_same_machines(guess, column):
            question = tr("{heading} names machines too, and is kept as a note. Are these more visits?")
            guess.ask(column, question, roles.VISITS)


def _could_list_machines(guess: Guess, column: Profile) -> bool:
    if not column.texts or column.says(vocabulary.ABOUT_VISITS):
        return False
    if _names_known_machines(guess, column):
        return True
    if column.holds_dates or column.holds_times or column.holds_windows:
        return False
    # Under "Station", a 1 or an X may be a machine.
    return is_rule_word(column.heading) or not all(is_mark(text, "") for text in column.distinct)


def _is_headed_as_visits(guess: Guess, column: Profile, candidates: list[Profile]) -> bool:
    """Does the heading speak of visits? If the machines are known to be others, "Teacher" is a note."""
    is_plain = column.says(*_OF_MACHINES, *_OF_TOPICS)
    if guess.knows_machines and not _names_known_machines(guess, column):
        return is_plural(column.heading)
    if is_plain:
        return True
    is_numbered = len(_series(column, candidates)) > 1
    return is_numbered and column.says(vocabulary.CHOICE, vocabulary.PERHAPS_VISITS)


def _take(guess: Guess, headed: list[Profile], has_ticks: bool) -> None:
    best = min(headed, key=lambda column: _drawback(guess, column))
    if _is_one_to_one(best, headed[0]) and not headed[0].says(vocabulary.DETAIL, vocabulary.OWN_TEACHER):
        best = headed[0]  # Each subject has its own teacher, so the plan is the same by either.
    series = _series(best, guess.free)
    for column in series:
        guess.give(column, roles.VISITS)
    for column in headed:
        if column in series:
            continue
        if _drawback(guess, column) == _drawback(guess, best):
            _judge_a_second(guess, column, best)
        elif _is_a_rival_topic(column, best) and not guess.knows_machines:
            question = tr("{heading} is kept as a note. Does it name the machines to visit?")
            guess.ask(column, question, roles.VISITS)
    if has_ticks or best.says(vocabulary.OWN_TEACHER):
        guess.ask(best, tr("{heading} is read as the machines to visit. Is it only a note?"), roles.INFO)


def _is_a_rival_topic(column: Profile, best: Profile) -> bool:
    """Could subjects be what is visited? So if they stand before the teachers, or several to a cell."""
    if not column.says(*_OF_TOPICS) or column.says(vocabulary.DETAIL):
        return False
    return column.at < best.at or any(len(rough_parts(text)) > 1 for text in column.answers)


def _judge_a_second(guess: Guess, column: Profile, best: Profile) -> None:
    """Judge a rival: "Maths teacher" and "Art teacher" add up, but "Teacher" and "Station" may not."""
    if column.says(vocabulary.DETAIL):
        return
    if _words_of_visits(column) & _words_of_visits(best):
        guess.give(column, roles.VISITS)
        guess.ask(column, tr("{heading} is read as more machines to visit. Is it only a note?"), roles.INFO)
    else:
        question = tr("{heading} names machines too, and is kept as a note. Are these more visits?")
        guess.ask(column, question, roles.VISITS)


def _words_of_visits(column: Profile) -> set[str]:
    found = [each for words in (*_OF_MACHINES, *_OF_TOPICS) for each in words.all_in(column.heading)]
    return {each.entry.removesuffix("s") for each in found}


def _drawback(guess: Guess, column: Profile) -> _Drawback:
    return _Drawback(
        names_no_known_machine=not _names_known_machines(guess, column),
        is_a_detail=column.says(vocabulary.DETAIL),
        is_own_teacher=column.says(vocabulary.OWN_TEACHER),
        is_a_topic=not column.says(*_OF_MACHINES),
    )


def _is_one_to_one(one: Profile, other: Profile) -> bool:
    if not (one.says(*_OF_TOPICS) or other.says(*_OF_TOPICS)):
        return False
    pairs = set(zip(one.keys, other.keys, strict=True))
    return len(pairs) == len(set(one.keys)) == len(set(other.keys)) and all(map(all, pairs))


def _series(column: Profile, among: list[Profile]) -> list[Profile]:
    """Return the columns that are headed alike but for a number: "Choice 1" and "2nd choice"."""
    stem = _without_number(column.heading)
    return [
        each for each in among if each is column or (each.heading and _without_number(each.heading) == stem)
    ]


def _without_number(heading: str) -> str:
    return without_numbers(re.sub(r"\(.*?\)", " ", heading))


def _names_known_machines(guess: Guess, column: Profile) -> bool:
    def is_known(text: str) -> bool:
        return text in guess.machines or any(part in guess.machines for part in rough_parts(text))

    if not guess.knows_machines or not column.answers:
        return False
    return is_known(column.answers[0]) or column.mostly(is_known) or _names_with_commas(guess, column)


def _names_with_commas(guess: Guess, column: Profile) -> bool:
    with_commas = [name.casefold() for name in guess.machines.names if "," in name]
    return column.mostly(lambda text: any(name in text.casefold() for name in with_commas))


def _judge_by_values(guess: Guess, column: Profile) -> None:
    is_hinted = column.says(vocabulary.PERHAPS_VISITS, vocabulary.CHOICE)
    lists_several = any(len(rough_parts(text)) > 1 for text in column.answers)
    names_repeat = any(name.has_repeats for name in guess.having(roles.NAME)[:1])
    if _names_known_machines(guess, column):
        if is_hinted or lists_several:
            guess.give(column, roles.VISITS)
        else:
            question = tr("{heading} names machines, and is kept as a note. Does each visit only those?")
            guess.ask(column, question, roles.VISITS)
    elif guess.knows_machines:
        if names_repeat and column.says(*_OF_MACHINES):
            question = tr("{heading} is kept as a note. Does it name the machines to visit?")
            guess.ask(column, question, roles.VISITS)
    elif is_hinted and (lists_several or names_repeat):
        guess.give(column, roles.VISITS)
    elif (is_hinted or _lists_recurring_parts(column)) and not guess.having(roles.DEADLINE):
        guess.give(column, roles.VISITS)
        guess.ask(column, tr("{heading} is read as the machines to visit. Is it only a note?"), roles.INFO)


def _lists_recurring_parts(column: Profile) -> bool:
    """Do the cells list parts that recur, as the answers to a question with boxes to tick do?"""
    cells = [rough_parts(text) for text in column.distinct]
    parts = [part for cell in cells for part in cell]
    return len(parts) > len(cells) and len(set(parts)) < len(parts) and not column.says(vocabulary.CLASS)


def _names_the_same_machines(guess: Guess, column: Profile) -> bool:
    if not column.holds_words or column.says(vocabulary.OWN_TEACHER) or column.at in guess.doubts:
        return False
    asked_for = {
        part for each in guess.having(roles.VISITS) for text in each.distinct for part in rough_parts(text)
    }
    return column.mostly(lambda text: asked_for.intersection(rough_parts(text)))
