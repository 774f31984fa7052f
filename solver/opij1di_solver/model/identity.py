"""What identifies a job, beside its name: its id and its addresses. Neither is a rule."""

import re
from collections.abc import Sequence

from opij1di_solver import values
from opij1di_solver.rules.kinds import Simple
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

_PART = r"""[^\s\x00-\x1f\x7f@,;:<>()\[\]"\\]+"""
ADDRESS = re.compile(f"{_PART}@{_PART}")
"""It has none of the signs that would end an address in a letter's header."""


def addresses(given: object) -> tuple[str, ...]:
    """Return the checked addresses of a list, each once."""
    checked = [values.text(each, tr("an email address")) for each in values.items(given, "email")]
    for each in checked:
        if not ADDRESS.fullmatch(each):
            raise InputError(tr("{value} is not an address such as name@example.org", value=quoted(each)))
    return tuple(dict.fromkeys(checked))


ADDRESSES = Simple(lambda given, _what: addresses(given))


def addresses_in(text: str) -> tuple[str, ...]:
    """Return the addresses in a text, where commas, semicolons or spaces part them."""
    return addresses(re.findall(r"[^\s,;]+", text))


def check_ids_differ(ids: Sequence[str | None]) -> None:
    """Refuse two jobs with one id, which would overwrite each other's events in a calendar."""
    if not any(ids):
        return
    seen: dict[str, int] = {}
    for position, each in enumerate(ids, 1):
        if each is not None and seen.setdefault(each, position) != position:
            message = tr("jobs {first} and {second} both have the id {id}; remove it from the newer one")
            raise InputError(message.format(first=seen[each], second=position, id=quoted(each)))
