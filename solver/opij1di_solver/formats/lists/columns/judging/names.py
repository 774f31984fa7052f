"""Which column names the jobs, or which columns together."""

from typing import NamedTuple

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.judging.groups import ask_about_a_family
from opij1di_solver.formats.lists.columns.judging.guess import Guess
from opij1di_solver.formats.lists.headings import Fit, is_plural, rule_meant_by
from opij1di_solver.formats.lists.profile import Profile
from opij1di_solver.formats.lists.timestamps import is_microsoft_form, stamp_column
from opij1di_solver.text.language import tr
from opij1di_solver.text.terms import Terms

_PARTS = (vocabulary.LAST_NAME, vocabulary.MIDDLE_NAME, vocabulary.FIRST_NAME)
_NO_PERSON = (vocabulary.NUMBER, vocabulary.CLASS, vocabulary.PHONE, vocabulary.BIRTH, vocabulary.GROUP)
"""As in "Student number" and "Child's class"."""


class _NameDrawback(NamedTuple):
    """What speaks against one of several columns of names. The earlier field counts for more."""

    is_blank: bool
    is_of_another: bool
    is_an_id: bool
    is_the_account: bool


def judge_names(guess: Guess) -> None:
    if guess.having(roles.NAME):
        return
    chosen = _headed_as_names(guess) or _first_spare(guess)
    if chosen is None:
        return
    person = _finer_person(guess, chosen)
    for column in _whole_name(guess, person or chosen):
        guess.give(column, roles.NAME)
    if person:
        _judge_the_displaced(guess, chosen)


def _is_person(column: Profile) -> bool:
    """Does it hold the names of those who make the visits, such as pupils?"""
    if not column.says(vocabulary.PERSON) or column.says(vocabulary.GUARDIAN, vocabulary.ABOUT_VISITS):
        return False
    is_detail = column.says(*_NO_PERSON, vocabulary.MACHINE, vocabulary.MACHINES)
    return _is_name_like(column) and not is_detail


def _is_name_like(column: Profile) -> bool:
    """Does the heading say whose the column is, and at most that it is a name? "Patient type" fails."""
    rest = column.heading
    for words in (vocabulary.PERSON, vocabulary.GUARDIAN):
        rest = words.taken_from(rest)
    return column.holds_words and (not rest or column.says(vocabulary.NAME))


def _headed_as_names(guess: Guess) -> Profile | None:
    is_form = stamp_column(guess.columns) is not None
    has_account = is_microsoft_form(guess.columns)
    drawbacks = {}
    for column, match in guess.headed_as(roles.NAME).items():
        is_an_id = match.word == "id"
        # The number of an answer or of a request would make a job of each.
        is_serial = column.counts_the_rows or column.says(vocabulary.BOOKING)
        if is_an_id and is_serial and (is_form or _has_a_row_for_each_request(guess)):
            continue
        is_of_another = column.says(vocabulary.NO_NAME) or rule_meant_by(column.heading) is not None
        if (is_of_another or not column.texts) and (is_form or _people(guess)):
            continue
        is_the_account = has_account and match.fit is Fit.WHOLE and match.rank[0] == 0
        drawbacks[column] = _NameDrawback(not column.texts, is_of_another, is_an_id, is_the_account)
    return min(drawbacks, key=drawbacks.__getitem__, default=None)


def _has_a_row_for_each_request(guess: Guess) -> bool:
    takes_one = any(not is_plural(column.heading) for column in guess.having(roles.VISITS))
    return takes_one and any(person.has_repeats for person in _people(guess))


def _people(guess: Guess) -> list[Profile]:
    return [column for column in guess.free if _is_person(column)]


def _first_spare(guess: Guess) -> Profile | None:
    """Return any column that can name the jobs. With nothing else, "Subject" lists subjects."""
    words = [column for column in guess.free if column.holds_words]
    # A class, a group or a "Paid" names no row while there is something better.
    words.sort(key=lambda each: each.says(vocabulary.CLASS, vocabulary.GROUP, vocabulary.NO_MACHINE))
    if _people(guess):
        words.sort(key=lambda each: each.says(vocabulary.NO_NAME, vocabulary.BOOKING))
    values = [column for column in guess.free if column.holds_values]
    taken = [column for column in guess.having(roles.VISITS) if column.at not in guess.overrides]
    emails = [column for column in guess.having(roles.EMAIL) if column.at not in guess.overrides]
    return next(iter((*words, *emails, *values, *taken)), None)


def _finer_person(guess: Guess, chosen: Profile) -> Profile | None:
    """Return a column that tells apart those whom the chosen one would merge: a parent's children."""
    if _is_person(chosen):
        return None
    asks_for_visits = guess.has_visits or any(
        each.says(vocabulary.PERHAPS_VISITS) and each.heading.endswith("?") for each in guess.free
    )
    for person in _people(guess):
        if _is_the_post_of(chosen, person):
            return person
        # Without visits no rows are merged, so each stays a job under any name.
        if asks_for_visits and person.splits(chosen) and (_is_parent(chosen) or not chosen.splits(person)):
            return person
    return None


def _is_the_post_of(column: Profile, person: Profile) -> bool:
    """Is a "Job" what the person applies for or works as, and not a piece of work?"""
    if not column.says(vocabulary.POST):
        return False
    return person.says(vocabulary.APPLICANT) or (person.at < column.at and person.splits(column))


def _is_parent(column: Profile) -> bool:
    return vocabulary.GUARDIAN.within(column.heading)


def _judge_the_displaced(guess: Guess, column: Profile) -> None:
    """Judge a column that no longer names the jobs. A parent is still in one place at a time."""
    names = guess.having(roles.NAME)
    if _is_parent(column) and guess.has_visits and not guess.having(roles.GROUP):
        if len(_whole_name(guess, column)) == 1:
            guess.give(column, roles.GROUP)
    elif column.says(vocabulary.RESPONDENT) or any(each.says(vocabulary.CHILD) for each in names):
        ask_about_a_family(guess, column)
    elif not any(_is_the_post_of(column, name) for name in names):
        question = tr("{heading} is kept as a note, since several people share it. Does it name the jobs?")
        guess.ask(column, question, roles.NAME)


def _whole_name(guess: Guess, chosen: Profile) -> list[Profile]:
    """Return the chosen column with those that hold the other parts of the same person's name."""
    owner = _owner(chosen)
    kin = [each for each in guess.free if each.holds_words and _owner(each) == owner]
    parts: dict[Terms | None, Profile] = {}
    for column in (chosen, *kin):
        parts.setdefault(_part(column), column)
    unparted = parts.pop(None, None)
    has_both = vocabulary.FIRST_NAME in parts and vocabulary.LAST_NAME in parts
    if unparted is None or (has_both and unparted is not chosen):
        return list(parts.values())
    # A bare "Name" is the missing part beside a "Surname", unless it has that in it already.
    if has_both or any(_contains(unparted, part) for part in parts.values()):
        return [unparted]
    return [unparted, *parts.values()]


def _part(column: Profile) -> Terms | None:
    if column.says(vocabulary.LAST_NAME) and column.says(vocabulary.FIRST_NAME):
        return None
    return next((words for words in _PARTS if column.says(words)), None)


def _owner(column: Profile) -> str:
    """Return what is left of a heading without its words for a name: "student", or nothing."""
    rest = column.heading
    for words in (*_PARTS, vocabulary.NAME):
        rest = words.taken_from(rest)
    return rest


def _contains(whole: Profile, part: Profile) -> bool:
    pairs = [pair for pair in zip(whole.keys, part.keys, strict=True) if all(pair)]
    return 2 * sum(own in full.replace(",", " ").split() for full, own in pairs) > len(pairs)
