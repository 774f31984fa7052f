"""Which columns say what each job visits. The visits are what repeats, within a column or across several."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.judging.guess import Guess, headings_of
from opij1di_solver.formats.lists.columns.judging.machine_columns import machine_columns
from opij1di_solver.formats.lists.headings import is_plural, is_rule_word, without_numbers
from opij1di_solver.formats.lists.machine_columns import is_mark
from opij1di_solver.formats.lists.profile import OF_TIME, Content, Profile
from opij1di_solver.formats.lists.visit_splitting import any_of, has_a_title
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.terms import plain

_ORDINAL = re.compile(r"^\w+th$")
_OF_MACHINES = (vocabulary.MACHINES, vocabulary.MACHINE)
_OF_TOPICS = (vocabulary.TOPICS, vocabulary.TOPIC)

Series = list[Profile]
"""Columns that are headed alike but for a number, such as "Choice 1" and "2nd choice", or one column."""


class _Drawback(NamedTuple):
    """What speaks against one of several series as the visits. The earlier field counts for more."""

    names_no_known_machine: bool
    is_a_detail: bool
    is_own_teacher: bool
    is_a_topic: bool


def judge_visits(guess: Guess) -> None:
    """Find the visits under a heading that speaks of them, or else in a column for each machine."""
    by_machine = machine_columns(guess)
    if guess.having(roles.VISITS):
        return
    free = [column for column in guess.free if column not in by_machine]
    headed = [series for series in _candidates(guess, free) if _is_headed_as_visits(guess, series)]
    if by_machine or guess.has_visits:
        # A class teacher beside ticks is a note.
        has_ticks = guess.having(*roles.OF_ONE_MACHINE)
        headed = [each for each in headed if not has_ticks and not each[0].says(vocabulary.OWN_TEACHER)]
    if headed:
        has_rivals = roles.TICK in by_machine.values() and any(each.texts for each in by_machine)
        _take_the_best(guess, headed, has_rivals)
    for column, role in by_machine.items():
        if not headed or (role != roles.TICK and guess.knows_machines):
            guess.give(column, role)


def judge_unheaded_visits(guess: Guess) -> None:
    """Find visits by their values, once the names and the times are known."""
    if guess.has_visits:
        return
    candidates = [each for each in _candidates(guess, guess.free) if _filled(each).content is Content.WORDS]
    # Under "Morning" and "Afternoon", only the entries show that the columns belong together.
    sharing = _sharing([column for column, *others in candidates if not others])
    if sharing and not guess.having(roles.DEADLINE) and not any(map(_is_hinted, sharing)):
        candidates.append(sharing)
    for series in sorted(candidates, key=lambda each: _weakness(guess, each)):
        column = _filled(series)
        is_hinted = _is_hinted(column)
        several = len(series) > 1 or column.lists_several
        if guess.knows_machines:
            is_sure = is_likely = guess.names_known_machines(column) and (is_hinted or several)
        else:
            is_sure = is_hinted and (several or guess.names_repeat())
            is_a_request = guess.names_repeat() and _completes_the_names(guess, column)
            # Beside deadlines, the list may be whole with no visits, so a hint alone is too little.
            is_suggested = (is_hinted or is_a_request) and not guess.having(roles.DEADLINE)
            is_likely = is_suggested or (
                _repeats(series) and bool(column.heading or not guess.having(roles.DEADLINE))
            )
        if is_sure or is_likely:
            _give(guess, series, is_sure and series is not sharing)
            return


def judge_avoided(guess: Guess) -> None:
    """Read machines under a negation, as in "Must not meet", as those that are not to be visited."""
    for column in guess.free:
        if column.is_negated and guess.names_machines(column):
            guess.give(column, roles.AVOIDS)
            question = tr("{heading} is read as the machines that each must not visit. Is it only a note?")
            guess.ask(column, question, roles.INFO)


def look_like_visits(guess: Guess) -> set[Profile]:
    """Return the free columns whose values repeat as visits do, or are the machines' own names."""
    repeating = (series for series in _candidates(guess, guess.free) if _repeats(series))
    named = filter(guess.names_machines, guess.free)
    return {*named, *(column for series in repeating for column in series)}


def likeliest_visits(guess: Guess) -> Series:
    """Return the notes that are most like visits, for a list that shows none."""
    candidates = [each for each in _candidates(guess, guess.unasked_notes) if _filled(each).holds_words]
    likely = [
        each for each in candidates if _repeats(each) or _is_hinted(each[0]) or each[0].says(*_OF_MACHINES)
    ]
    if not guess.knows_machines:
        # With no visits, the list is refused, so a weaker sign is worth asking about.
        likely += [each for each in candidates if _filled(each).has_repeats and len(each) > 1]
    return min(likely, key=lambda each: _weakness(guess, each), default=[])


def _candidates(guess: Guess, columns: list[Profile]) -> list[Series]:
    by_stem = defaultdict(list)
    for column in columns:
        if not column.is_negated and not column.says(vocabulary.ABOUT_VISITS):
            by_stem[_stem(column)].append(column)
    # Columns with no words over them belong together only by their values.
    wordless = [each for each in by_stem.pop("", []) if each.content is Content.WORDS]
    sharing = _sharing(wordless)
    found = [*by_stem.values(), sharing, *([each] for each in wordless if each not in sharing)]
    return [series for series in found if series and _could_list_machines(guess, _filled(series))]


def _stem(column: Profile) -> str:
    """Return a heading without its number and its remarks. "Erstwunsch" has the number within its word."""
    stem = without_numbers(re.sub(r"\(.*?\)| [A-H]$", " ", column.heading))
    is_a_choice = column.says(vocabulary.CHOICE) and not _ORDINAL.sub("", vocabulary.CHOICE.taken_from(stem))
    return "choice" if is_a_choice else stem


def _sharing(columns: list[Profile]) -> list[Profile]:
    """Return those of the columns of which many entries are in another of them too."""
    counts = Counter(key for column in columns for key in column.parts)
    shared = {each: sum(counts[key] > 1 for key in each.parts) for each in columns}
    return [each for each in columns if shared[each] and 3 * shared[each] >= len(each.parts)]


def _filled(series: Series) -> Profile:
    """Return the column that speaks for a series: the first that is not blank."""
    return next((column for column in series if column.answers), series[0])


def _could_list_machines(guess: Guess, column: Profile) -> bool:
    if not column.texts:
        return False
    if guess.names_known_machines(column):
        return True
    if column.content in (*OF_TIME, Content.STAMPS):
        return False
    # Under "Station", a 1 or an X may be a machine.
    return is_rule_word(column.heading) or not all(is_mark(text, "") for text in column.distinct)


def _repeats(series: Series) -> bool:
    """Do the entries recur: in the lists of one column, or now in one column and now in another?"""
    if _filled(series).says(vocabulary.CLASS):
        return False
    words = [column for column in series if column.content is Content.WORDS]
    return _filled(series).lists_recurring_parts or len(_sharing(words)) > 1


def is_a_numbered_choice(column: Profile) -> bool:
    """Is the column headed "1st choice", "Pref2" or "Priority 3", and holds no numbers?"""
    stem = _stem(column)
    is_ranked = any(words.within(stem) for words in (vocabulary.CHOICE, vocabulary.RANK, vocabulary.PRIORITY))
    is_numbered = without_numbers(column.heading) != plain(column.heading)
    return is_ranked and is_numbered and (column.says(vocabulary.CHOICE) or not column.holds_numbers)


def _is_hinted(column: Profile) -> bool:
    is_any_of = any(map(any_of, (column.heading, *column.answers)))
    return (
        is_any_of or is_a_numbered_choice(column) or column.says(vocabulary.PERHAPS_VISITS, vocabulary.CHOICE)
    )


def _completes_the_names(guess: Guess, column: Profile) -> bool:
    """Is there a row for each request: do the column's values repeat, but never for one name?"""
    return column.has_repeats and column.spread(guess.having(roles.NAME)) == 1


def _weakness(guess: Guess, series: Series) -> tuple[bool | int, ...]:
    """Order series by their values, the likeliest first. Hosts have titles, as their subjects have not."""
    column = _filled(series)
    has_titles = column.mostly(has_a_title)
    is_a_detail = column.says(vocabulary.OWN_TEACHER, vocabulary.DETAIL)
    is_known = guess.names_known_machines(column)
    return (
        not is_known,
        is_a_detail,
        not _is_hinted(column),
        not _repeats(series),
        not has_titles,
        -len(series),
    )


def _is_headed_as_visits(guess: Guess, series: Series) -> bool:
    """Does the heading speak of visits? If the machines are known to be others, "Teacher" is a note."""
    column = _filled(series)
    if guess.knows_machines and not guess.names_known_machines(column):
        return is_plural(column.heading)
    is_numbered = sum(bool(each.texts) for each in series) > 1
    return column.says(*_OF_MACHINES, *_OF_TOPICS) or (is_numbered and _is_hinted(column))


def _give(guess: Guess, series: Series, is_sure: bool) -> None:
    for column in series:
        guess.give(column, roles.VISITS)
    if not is_sure:
        question = trn(
            "{headings} is read as the machines to visit. Is it only a note?",
            "{headings} are read as the machines to visit. Are they only notes?",
            len(series),
            headings=headings_of(series),
        )
        guess.ask_about(dict.fromkeys(series, roles.INFO), question)


def _take_the_best(guess: Guess, headed: list[Series], has_rivals: bool) -> None:
    """Take one series. "Maths teacher" and "Art teacher" add up, but "Teacher" and "Station" may not."""
    best = min(headed, key=lambda series: _drawback(guess, series))
    first = headed[0][0]
    if _is_one_to_one(best[0], first) and not first.says(vocabulary.DETAIL, vocabulary.OWN_TEACHER):
        best = headed[0]  # Each subject has its own teacher, so the plan is the same by either.
    _give(guess, best, is_sure=not has_rivals and not best[0].says(vocabulary.OWN_TEACHER))
    for series in headed:
        if series is best or series[0].says(vocabulary.DETAIL):
            continue
        is_as_good = _drawback(guess, series) == _drawback(guess, best)
        if is_as_good and _words_of_visits(series[0]) & _words_of_visits(best[0]):
            _give(guess, series, is_sure=False)
        elif is_as_good or (_is_a_rival_topic(series[0], best[0]) and not guess.knows_machines):
            ask_if_visits(guess, series)


def ask_if_visits(guess: Guess, series: Series) -> None:
    question = trn(
        "{headings} is kept as a note. Does it name machines to visit?",
        "{headings} are kept as notes. Do they name machines to visit?",
        len(series),
        headings=headings_of(series),
    )
    guess.ask_about(dict.fromkeys(series, roles.VISITS), question)


def _is_a_rival_topic(column: Profile, best: Profile) -> bool:
    """Could subjects be what is visited? So if they stand before the teachers, or several to a cell."""
    return column.says(*_OF_TOPICS) and (column.at < best.at or column.lists_several)


def _words_of_visits(column: Profile) -> set[str]:
    found = [each for words in (*_OF_MACHINES, *_OF_TOPICS) for each in words.all_in(column.heading)]
    return {each.entry.removesuffix("s") for each in found}


def _drawback(guess: Guess, series: Series) -> _Drawback:
    column = _filled(series)
    return _Drawback(
        names_no_known_machine=not guess.names_known_machines(column),
        is_a_detail=column.says(vocabulary.DETAIL),
        is_own_teacher=column.says(vocabulary.OWN_TEACHER),
        is_a_topic=not column.says(*_OF_MACHINES),
    )


def _is_one_to_one(one: Profile, other: Profile) -> bool:
    if not (one.says(*_OF_TOPICS) or other.says(*_OF_TOPICS)):
        return False
    pairs = set(zip(one.keys, other.keys, strict=True))
    return len(pairs) == len(set(one.keys)) == len(set(other.keys)) and all(map(all, pairs))
