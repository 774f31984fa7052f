"""What tells a job from the others, beside its name: its id and its addresses. Neither is a rule."""

import re
from collections.abc import Sequence

from opij1di_solver.model import values
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

_PART = r"""[^\s\x00-\x1f\x7f@,;:<>()\[\]"\\]+"""
ADDRESS = re.compile(f"{_PART}@{_PART}")
"""It has none of the signs that would end an address in a letter's header."""


def addresses(given: object) -> tuple[str, ...]:
    """Checked, and each once."""
    checked = [values.text(each, tr("an email address")) for each in values.items(given, "email")]
    for each in checked:
        if not ADDRESS.fullmatch(each):
            raise InputError(tr("{value} is not an address such as name@example.org", value=quoted(each)))
    return tuple(dict.fromkeys(checked))


def addresses_in(text: str) -> tuple[str, ...]:
    """Of a cell, where commas, semicolons or spaces part them."""
    return addresses(re.findall(r"[^\s,;]+", text))


def job_id(given: object) -> str | None:
    """An empty one is none."""
    return None if given is None else values.text(given, "id") or None


def check_ids_differ(ids: Sequence[str | None]) -> None:
    """Two jobs with one id would overwrite each other's events in a calendar."""
    if not any(ids):
        return
    seen: dict[str, int] = {}
    for position, each in enumerate(ids, 1):
        if each is not None and seen.setdefault(each, position) != position:
            message = tr("jobs {first} and {second} both have the id {id}; remove it from the newer one")
            raise InputError(message.format(first=seen[each], second=position, id=quoted(each)))
