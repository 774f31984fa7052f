"""Lengths of visits and gaps between them, as they were given: in slots, or in minutes."""

import re
from collections.abc import Mapping
from functools import lru_cache

from opij1di_solver import limits
from opij1di_solver.model import values
from opij1di_solver.model.values import FrozenMap
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

Duration = int | str
"""A number of slots, or text such as "15 min". Minutes stay as typed, so they outlive a new slot length."""

NO_DURATIONS: FrozenMap[Duration] = FrozenMap()

_MINUTES = re.compile(
    r"(?:(?P<hours>\d{1,4})\s*(?:h|hours?|ч)\.?)?\s*(?:(?P<minutes>\d{1,6})\s*(?:m|mins?|minutes?|мин)\.?)?",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def parse_minutes(text: str) -> int | None:
    """For "15 min", "15min", "2 h" or "1 h 30 min". None for anything else."""
    found = _MINUTES.fullmatch(text.strip())
    if not found or not (found["hours"] or found["minutes"]):
        return None
    return 60 * int(found["hours"] or 0) + int(found["minutes"] or 0)


def format_minutes(minutes: int) -> str:
    """As files hold it."""
    return f"{minutes} min"


def duration(value: object, what: str, least: int) -> Duration:
    """Checked. `least` is 1 for a length, and 0 for a gap."""
    if not isinstance(value, str):
        return values.whole_number(value, what, least, limits.MAX_LENGTH)
    minutes = parse_minutes(value)
    if minutes is None:
        message = tr('{what} must be a whole number of slots without quotes, or like "15 min", not {value}')
        raise InputError(message.format(what=what, value=quoted(value)))
    values.whole_number(minutes, what, least, limits.MAX_LENGTH)
    return value


def by_machine(given: object, field: str, least: int) -> FrozenMap[Duration]:
    """Machine names to durations, checked. None is none."""
    if given is None or given is NO_DURATIONS:
        return NO_DURATIONS
    if not isinstance(given, Mapping):
        message = tr("{field} must map machine names to slots or minutes, not {value}")
        raise InputError(message.format(field=field, value=quoted(given)))
    checked: dict[str, Duration] = {}
    for machine, value in given.items():
        # Nearly always so, and a shop has a length for every visit.
        if type(machine) is str and type(value) is int and least <= value <= limits.MAX_LENGTH:
            checked[machine] = value
        elif value is not None:
            name = values.text(machine, tr("a machine's name"))
            checked[name] = duration(value, f"{field} {quoted(name)}", least)
    return FrozenMap(checked)
