"""Time zones. Only calendars use them: a plan's own times are those of the clock on the wall."""

from functools import cache
from zoneinfo import available_timezones

from opij1di_solver import values
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

_NO_PLACES = {"localtime", "Factory"}
"""Some systems list these, which mean nothing to another computer."""


@cache
def zone_names() -> frozenset[str]:
    """Return the IANA names of all zones."""
    return frozenset(available_timezones() - _NO_PLACES)


def check_zone(given: object) -> None:
    """Refuse what is no IANA name. Case counts, or a file might open on Windows and nowhere else."""
    name = values.text(given, "zone")
    if name in zone_names():
        return
    wanted = name.strip().replace(" ", "_").casefold()
    alike = (each for each in zone_names() if f"/{each.casefold()}".endswith(f"/{wanted}"))
    example = min(alike, default="Europe/London")
    message = tr("there is no time zone {value}; write one such as {example}")
    raise InputError(message.format(value=quoted(name), example=example))


def computer_zone() -> str | None:
    """Return the name of this computer's zone, if it has one."""
    from babel.localtime import get_localzone

    try:
        name = str(get_localzone())
    except (LookupError, OSError, ValueError):
        return None
    return name if name in zone_names() else None
