"""Which column names the jobs, or which columns together. It is what tells the rows apart."""

from typing import NamedTuple

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.judging.groups import ask_about_a_family
from opij1di_solver.formats.lists.columns.judging.guess import Guess
from opij1di_solver.formats.lists.columns.judging.visits import look_like_visits
from opij1di_solver.formats.lists.headings import (
    Fit,
    HeadingMatch,
    is_plural,
    recognise,
    rule_meant_by,
    without_numbers,
)
from opij1di_solver.formats.lists.profile import Content, Profile
from opij1di_solver.formats.lists.timestamps import is_microsoft_form, stamp_column
from opij1di_solver.text.language import tr
from opij1di_solver.text.terms import Terms, plain

_PARTS = (vocabulary.LAST_NAME, vocabulary.MIDDLE_NAME, vocabulary.FIRST_NAME)
_NO_PERSON = (vocabulary.NUMBER, vocabulary.CLASS, vocabulary.PHONE, vocabulary.BIRTH, vocabulary.GROUP)
"""As in "Student number" and "Child's class"."""
_CATEGORIES = (vocabulary.CLASS, vocabulary.GROUP, vocabulary.NO_MACHINE, vocabulary.ABOUT_VISITS)
_OF_A_REQUEST = (vocabulary.BOOKING, vocabulary.MACHINE, vocabulary.TOPIC, vocabulary.PERHAPS_VISITS)
_WHOSE = (vocabulary.PERSON, vocabulary.GUARDIAN, vocabulary.LISTED_THING)
_BY_CONTENT = (Content.WORDS, Content.PROSE, Content.ADDRESSES, Content.NUMBERS)
"""What can name a row with no heading to say so, the best first."""
_CLEARLY_MORE_SPREAD = 0.15


class _Drawback(NamedTuple):
    """What speaks against a column as the names. The earlier field counts for more."""

    looks_like_visits: bool
    is_outdone: bool
    """Another column tells far more rows apart, and this one's heading does not say that it has names."""
    is_unheaded: bool
    is_blank: bool
    is_of_another: bool
    is_an_id: bool
    is_the_account: bool
    heading: tuple[int, ...]
    content: int
    is_a_category: bool


def judge_names(guess: Guess) -> None:
    if guess.having(roles.NAME):
        return
    drawbacks = _drawbacks(guess)
    if not drawbacks:
        _take_from_the_visits(guess)
        return
    chosen = min(drawbacks, key=drawbacks.__getitem__)
    person = _finer_person(guess, chosen)
    account = chosen if drawbacks[chosen].is_the_account else None
    if account and (rival := _rival(guess, account, drawbacks)) and rival.holds_full_names:
        chosen = rival
    for column in _whole_name(guess, person or chosen):
        guess.give(column, roles.NAME)
    if person:
        _judge_the_displaced(guess, chosen)
    elif account and account in guess.free:
        ask_about_other_names(guess, account)
    elif rival := _rival(guess, chosen, drawbacks):
        ask_about_other_names(guess, rival)


def says_it_has_names(column: Profile) -> bool:
    """Does the heading speak of names, of numbers that stand for them, or of whose they are?"""
    match = recognise(column.heading)
    is_numbered = column.says(vocabulary.NUMBER, vocabulary.EMAIL)
    return (match is not None and match.role == roles.NAME) or is_numbered or _is_plainly_headed(column)


def are_unlike_names(column: Profile) -> bool:
    """Is the column one of classes or of remarks, by its heading or by its cells?"""
    is_remarks = column.mostly(lambda text: text.islower() and text.count(" ") > 1)
    return column.says(*_CATEGORIES) or column.content is Content.PROSE or is_remarks


def ask_about_other_names(guess: Guess, rival: Profile, question: str = "") -> None:
    """Ask whether the `rival` names the jobs instead. `question` has places for {names} and {heading}."""
    question = question or tr("{names} is read as the names. Does {heading} name the jobs?")
    names = guess.having(roles.NAME)
    others = {rival: roles.NAME} | dict.fromkeys(names, roles.INFO)
    guess.ask_about(others, question.format(names=names[0].called, heading=rival.called))


def tells_more_apart(guess: Guess, column: Profile, names: list[Profile]) -> bool:
    """Could the column hold names, and does it tell clearly more rows apart than these do?

    A person may have a row for each request, so the visits count towards both.
    """
    visits = guess.having(roles.VISITS, roles.WISHES)
    takes_one = len(visits) == 1 and not (visits[0].lists_several or is_plural(visits[0].heading))
    requests = visits if takes_one else []
    could_be_names = column.content is Content.WORDS and not column.says(*_CATEGORIES, *_OF_A_REQUEST)
    is_as_full = len(column.texts) >= len(names[0].texts)
    least = names[0].spread([*names[1:], *requests]) + _CLEARLY_MORE_SPREAD
    return could_be_names and is_as_full and column.spread(requests) >= least


def _drawbacks(guess: Guess) -> dict[Profile, _Drawback]:
    """Return each column that could name the jobs, with what speaks against it."""
    is_form = stamp_column(guess.columns) is not None
    has_account = is_microsoft_form(guess.columns)
    has_people = bool(_people(guess))
    speaks_of_people = any(column.says(vocabulary.PERSON) for column in guess.free)
    addresses = [each for each in guess.having(roles.EMAIL) if each.at not in guess.overrides]
    matches = {column: _match(guess, column, is_form or has_people) for column in (*guess.free, *addresses)}
    candidates = [column for column, match in matches.items() if match or _could_be_names(column)]
    like_visits = look_like_visits(guess)
    others = [column for column in candidates if column not in like_visits]
    widest = sorted(others, key=lambda each: (len(each.distinct), matches[each] is not None))[-3:]
    drawbacks = {}
    for column in candidates:
        match = matches[column]
        is_the_account = has_account and vocabulary.NAME.spell(column.heading)
        is_of_machines = match is None and guess.names_known_machines(column)
        is_plain = _is_plainly_headed(column) and not (is_the_account or is_of_machines)
        yields = has_people or (speaks_of_people and column.has_repeats)
        is_a_category = column.says(*_CATEGORIES) or (
            yields and column.says(vocabulary.NO_NAME, vocabulary.BOOKING)
        )
        drawbacks[column] = _Drawback(
            looks_like_visits=not is_plain and column in like_visits,
            is_outdone=not is_plain and any(tells_more_apart(guess, each, [column]) for each in widest),
            is_unheaded=match is None,
            is_blank=not column.texts,
            is_of_another=match is not None and _is_of_another(column),
            is_the_account=is_the_account,
            is_an_id=match is not None and match.word == "id",
            heading=(match.fit, *match.rank) if match else (),
            content=0 if match or is_plain or not column.answers else _rank_of_content(column),
            is_a_category=match is None and is_a_category,
        )
    if has_account and has_people:  # The sender may be anybody, so a bare "Pupil" is better than that name.
        drawbacks = {column: each for column, each in drawbacks.items() if not each.is_the_account}
    return drawbacks


def _match(guess: Guess, column: Profile, has_better: bool) -> HeadingMatch | None:
    """Return how the heading speaks of names, unless they are surely not the names of the jobs."""
    match = recognise(column.heading)
    if match is None and vocabulary.NAME.spell(without_numbers(column.heading)):
        match = HeadingMatch(roles.NAME, Fit.PART, "name")  # A form calls its second "Name" so: "Name2".
    if match is None or match.role != roles.NAME:
        return None
    # The number of an answer or of a request would make a job of each.
    is_serial = match.word == "id" and (column.counts_the_rows or column.says(vocabulary.BOOKING))
    if is_serial and (stamp_column(guess.columns) or _has_a_row_for_each_request(guess)):
        return None
    return None if has_better and (_is_of_another(column) or not column.texts) else match


def _is_of_another(column: Profile) -> bool:
    return column.says(vocabulary.NO_NAME) or rule_meant_by(column.heading) is not None


def _could_be_names(column: Profile) -> bool:
    if _is_plainly_headed(column):
        return bool(column.texts)
    if column.content is Content.NUMBERS:
        return not column.has_repeats and not column.says(vocabulary.DAYS)
    # A lone column holds the jobs, even if they are called X or Mo.
    is_alone = all(len(row.cells) == 1 for row in column.rows) and column.holds_words
    return column.content in _BY_CONTENT or is_alone


def _rank_of_content(column: Profile) -> int:
    return _BY_CONTENT.index(column.content) if column.content in _BY_CONTENT else len(_BY_CONTENT)


def _is_plainly_headed(column: Profile) -> bool:
    """Does the heading say that the column has names, or whose they are, and no more? "Room name" fails."""
    rest = _owner(column)
    for words in (*_WHOSE, vocabulary.WORK):
        rest = words.taken_from(rest)
    is_of_somebody = column.says(vocabulary.NAME) and column.says(*_WHOSE, vocabulary.RESPONDENT)
    return bool(plain(column.heading)) and (rest in ("", "full") or is_of_somebody)


def _rival(guess: Guess, chosen: Profile, drawbacks: dict[Profile, _Drawback]) -> Profile | None:
    """Return a column that lost only by standing further right, only by its values, or to an account."""
    if _is_person(chosen) or not chosen.heading:
        return None
    own = drawbacks[chosen]
    for column in guess.free:
        other = drawbacks.get(column)
        if other is None or column is chosen or len(column.texts) < len(chosen.texts):
            continue
        is_overruled = other.is_outdone and (other._replace(is_outdone=False), column.at) < (own, chosen.at)
        is_tied = other == own and not (_is_plainly_headed(chosen) and not _is_plainly_headed(column))
        is_answered = own.is_the_account and column.content is Content.WORDS and not other.is_a_category
        if is_overruled or (
            (is_tied or is_answered) and column.spread() >= chosen.spread() - _CLEARLY_MORE_SPREAD
        ):
            return column
    return None


def _take_from_the_visits(guess: Guess) -> None:
    """Name the jobs by a column such as "Subject", if nothing else does and it has one in each row."""
    for column in guess.having(roles.VISITS)[:1]:
        repeats = column.lists_recurring_parts or (column.has_repeats and not guess.having(roles.DEADLINE))
        if column.at not in guess.overrides and not repeats:
            guess.give(column, roles.NAME)


def _is_person(column: Profile) -> bool:
    """Does it hold the names of those who make the visits, such as pupils?"""
    if not column.says(vocabulary.PERSON) or column.says(vocabulary.GUARDIAN, vocabulary.ABOUT_VISITS):
        return False
    is_detail = column.says(*_NO_PERSON, vocabulary.MACHINE, vocabulary.MACHINES)
    return column.holds_words and _is_plainly_headed(column) and not is_detail


def _has_a_row_for_each_request(guess: Guess) -> bool:
    takes_one = any(not is_plural(column.heading) for column in guess.having(roles.VISITS))
    return takes_one and any(person.has_repeats for person in _people(guess))


def _people(guess: Guess) -> list[Profile]:
    return [column for column in guess.free if _is_person(column)]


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
        if (
            asks_for_visits
            and person.splits(chosen)
            and (chosen.says(vocabulary.GUARDIAN) or not chosen.splits(person))
        ):
            return person
    return None


def _is_the_post_of(column: Profile, person: Profile) -> bool:
    """Is a "Job" what the person applies for or works as, and not a piece of work?"""
    if not column.says(vocabulary.POST):
        return False
    return person.says(vocabulary.APPLICANT) or (person.at < column.at and person.splits(column))


def _judge_the_displaced(guess: Guess, column: Profile) -> None:
    """Judge a column that no longer names the jobs. A parent is still in one place at a time."""
    names = guess.having(roles.NAME)
    if column.says(vocabulary.GUARDIAN) and guess.has_visits and not guess.having(roles.GROUP):
        if len(_whole_name(guess, column)) == 1:
            guess.give(column, roles.GROUP)
    elif column.says(vocabulary.RESPONDENT) or any(each.says(vocabulary.CHILD) for each in names):
        ask_about_a_family(guess, column)
    elif not any(_is_the_post_of(column, name) for name in names):
        ask_about_other_names(guess, column)


def _whole_name(guess: Guess, chosen: Profile) -> list[Profile]:
    """Return the chosen column with those that hold the other parts of the same person's name."""
    if not plain(chosen.heading):
        return [chosen]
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
