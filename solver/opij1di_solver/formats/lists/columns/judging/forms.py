"""The columns that a form adds to its answers, and email addresses."""

from collections import Counter

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.judging.guess import Guess
from opij1di_solver.formats.lists.headings import is_known_word, is_plural
from opij1di_solver.formats.lists.profile import Content
from opij1di_solver.formats.lists.timestamps import is_stamp, stamp_column
from opij1di_solver.text.language import tr

_MOST_CHANGES_OF_MIND = 1


def judge_form_columns(guess: Guess) -> None:
    """Set aside email addresses, and when a form was opened and sent, which is no arrival or deadline."""
    is_form = stamp_column(guess.columns) is not None
    for column in guess.free:
        if is_stamp(column) or (is_form and column.says(vocabulary.FORM_OPENED) and column.holds_dates):
            guess.give(column, roles.INFO)
        elif column.content is Content.ADDRESSES and not is_known_word(column.heading):
            is_of_a_machine = column.says(vocabulary.MACHINE, vocabulary.MACHINES)
            guess.give(column, roles.INFO if is_of_a_machine else roles.EMAIL)
        elif is_form and vocabulary.EMAIL.within(column.heading) and not column.has_digits:
            guess.give(column, roles.INFO)  # An open form has "anonymous" in each row.


def judge_addresses_of_machines(guess: Guess) -> None:
    """Make a note of an "Email" that is always the same for one teacher, since it is that teacher's."""
    visits = guess.having(roles.VISITS)
    names = guess.having(roles.NAME)
    for column in guess.having(roles.EMAIL) if len(visits) == 1 and names else []:
        if column.at not in guess.overrides and column.follows(visits[0]) and column.splits(names[0]):
            guess.give(column, roles.INFO)


def ask_about_replacing(guess: Guess) -> None:
    """Ask whether a later answer replaces one before: a form for one request is sent again for each."""
    stamps = stamp_column([*guess.having(roles.INFO), *guess.free])
    visits = guess.having(roles.VISITS)
    names = guess.having(roles.NAME)
    if stamps is None or len(visits) != 1 or is_plural(visits[0].heading) or not names:
        return
    people = list(zip(*(name.keys for name in names), strict=True))
    takes_one = not visits[0].lists_several
    if not takes_one or len(set(people)) == len(people) or stamps.at in guess.overrides:
        return
    if _is_sent_for_each_request(people, visits[0].keys):
        guess.give(stamps, roles.IGNORE)
        question = tr("A person's answers add up. Does only the latest by {heading} count instead?")
        guess.ask(stamps, question, roles.INFO)
    else:
        question = tr("By {heading}, a later answer replaces an earlier one. Do the answers add up instead?")
        guess.ask(stamps, question, roles.IGNORE)


def _is_sent_for_each_request(people: list[tuple[str, ...]], requests: list[str]) -> bool:
    """Are there too many second answers for changes of mind? Hardly anybody has two of those."""
    asked = Counter(person for person, _ in set(zip(people, requests, strict=True)))
    further = [count - 1 for count in asked.values() if count > 1]
    is_usual = len(further) > 1 and 2 * len(further) >= len(asked)
    return is_usual or max(further, default=0) > _MOST_CHANGES_OF_MIND
