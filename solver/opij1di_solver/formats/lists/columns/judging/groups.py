"""Which column holds groups, whose members never share a slot, and which is only a category."""

from collections import Counter, defaultdict

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.judging.guess import Guess
from opij1di_solver.formats.lists.headings import rule_meant_by
from opij1di_solver.formats.lists.profile import Profile, says_nothing
from opij1di_solver.text.language import tr

_LARGEST_USUAL_FAMILY = 2


def judge_groups(guess: Guess) -> None:
    """Find the column of groups. The names must be known, since the rows of one person are no group."""
    for column in guess.free:
        if guess.having(roles.GROUP):
            return
        if rule_meant_by(column.heading) == roles.GROUP and column.texts:
            _judge_group(guess, column)
    if not guess.having(roles.GROUP) and guess.has_visits:
        _ask_about_families(guess)


def _judge_group(guess: Guess, column: Profile) -> None:
    if column.says(vocabulary.CATEGORY):
        return
    largest = _largest_group(guess, column)
    if column.says(vocabulary.KIN, vocabulary.GUARDIAN) or largest < 2:
        guess.give(column, roles.GROUP)
    elif _is_qualified(column):
        question = tr("{heading} is kept as a note. Must those who share it never have the same slot?")
        guess.ask(column, question, roles.GROUP)
    else:
        guess.give(column, roles.GROUP)
        if largest > _LARGEST_USUAL_FAMILY or column.holds_classes:
            question = tr("Those with the same {heading} never get the same slot. Is it only a category?")
            guess.ask(column, question, roles.INFO)


def _is_qualified(column: Profile) -> bool:
    """Does the heading say what kind of group, as "Lunch group" does and "Group name" does not?"""
    rest = vocabulary.GROUP.taken_from(column.heading)
    return bool(vocabulary.NUMBER.taken_from(vocabulary.NAME.taken_from(rest)))


def _ask_about_families(guess: Guess) -> None:
    """Ask whether those with one parent are a group: a parent cannot be in two rooms at once."""
    parents = [each for each in guess.free if each.says(vocabulary.GUARDIAN, vocabulary.KIN)]
    addresses = guess.having(roles.EMAIL)
    telling = [
        column
        for column in (*parents, *addresses)
        if column.holds_words and not column.says(vocabulary.NO_MACHINE) and _largest_group(guess, column) > 1
    ]
    if not telling:
        return
    first, *others = telling
    ask_about_a_family(guess, first)
    # Two parents may have one name. Then "no" is the answer for the names, and "yes" for the addresses.
    for column in others:
        if column in addresses and _rows_together(column) != _rows_together(first):
            _ask_if_one_family(guess, column)


def _rows_together(column: Profile) -> set[frozenset[int]]:
    """Return the sets of rows that share an entry."""
    rows = defaultdict(set)
    for key, row in zip(column.keys, column.rows, strict=True):
        if key and not says_nothing(key):
            rows[key].add(row.number)
    return {frozenset(own) for own in rows.values() if len(own) > 1}


def ask_about_a_family(guess: Guess, column: Profile) -> None:
    """Ask whether a column shows families, but only once, though a name and an address both show it."""
    if not any(doubt.other and roles.GROUP in doubt.other.roles.values() for doubt in guess.doubts):
        _ask_if_one_family(guess, column)


def _ask_if_one_family(guess: Guess, column: Profile) -> None:
    question = tr("Some have the same {heading}, and may get the same slot. Do they come as one family?")
    guess.ask(column, question, roles.GROUP)


def _largest_group(guess: Guess, column: Profile) -> int:
    names = [name.keys for name in guess.having(roles.NAME)]
    row_numbers = [str(row.number) for row in column.rows]
    members = set(zip(column.keys, *(names or [row_numbers]), strict=True))
    sizes = Counter(group for group, *_ in members if group and not says_nothing(group))
    return max(sizes.values(), default=0)
