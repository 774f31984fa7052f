"""Counts, lengths, gaps and the order of machines, as they are typed. A bad entry raises InputError."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from opij1di_solver import limits
from opij1di_solver.text import phrases
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.numbers import whole_number_in
from opij1di_solver.text.phrases import sentence, short
from opij1di_solver.text.places import unknown_machine
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.slot_spellings import ClockNeededError
from opij1di_solver.time.time_spellings import read_duration
from opij1di_solver.time.values import Duration, Minutes

_GAP_FIRST = re.compile(r"(?:(?P<gap>\d[^,;]*?)\s+)?after\s+", re.IGNORECASE)
_AROUND_A_GAP = " +:()"
_BETWEEN_MACHINES = " ,;"


class Earlier(NamedTuple):
    """A machine that comes before another, and the gap as it was typed."""

    machine: int
    gap: str


def typed_count(text: str, least: int, most: int) -> int:
    count = whole_number_in(text)
    if count is None or not least <= count <= most:
        reason = tr("“{text}” is not a whole number from {least} to {most}.")
        raise InputError(reason.format(text=short(text), least=least, most=number(most)))
    return count


def typed_length(text: str, scale: TimeScale) -> Duration:
    return _typed_duration(text, scale, least=1)


def typed_gap(text: str, scale: TimeScale) -> Duration:
    return _typed_duration(text, scale, least=0) if text else 0


def text_of_length(length: Duration, scale: TimeScale) -> str:
    """Show a length: minutes as they were typed, and slots in the scale's own unit."""
    return _in_the_language(length) if isinstance(length, str) else scale.amount(scale.length_amount(length))


def text_of_gap(gap: Duration, scale: TimeScale) -> str:
    if isinstance(gap, str):
        return _in_the_language(gap)
    return scale.amount(scale.gap_amount(gap)) if gap else ""


def _in_the_language(stored: Minutes) -> str:
    """Translate the "10 min" that files hold. Another spelling, such as "1 h", is the user's own."""
    return phrases.minutes(stored.minutes) if stored == Minutes.of(stored.minutes) else stored


def typed_after(text: str, names: Sequence[str]) -> list[Earlier]:
    """Read "Blood + 30 min, ECG", or "30 min after Blood". A name may itself hold commas and numbers."""
    found = []
    rest = text.lstrip(_BETWEEN_MACHINES)
    while rest:
        gap = ""
        if _name_at_start(rest, names) is None and (gap_first := _GAP_FIRST.match(rest)):
            gap = gap_first["gap"] or ""
            rest = rest[gap_first.end() :]
        machine = _name_at_start(rest, names)
        if machine is None:
            name = re.split(r"[,;+:(]", rest)[0].strip()
            raise InputError(sentence(str(unknown_machine(name, names))))
        rest = rest[len(names[machine]) :]
        tail = re.split("[,;]", rest)[0]
        found.append(Earlier(machine, f"{gap} {tail}".strip(_AROUND_A_GAP)))
        rest = rest[len(tail) :].lstrip(_BETWEEN_MACHINES)
    return found


def text_of_after(gaps: Iterable[tuple[str, str]]) -> str:
    """Show machines' names and gaps so that `typed_after` reads them back."""
    return ", ".join(f"{name} + {gap}" if gap else name for name, gap in gaps)


def _name_at_start(text: str, names: Sequence[str]) -> int | None:
    """Find the longest name that the text begins with, as whole words. The exact spelling breaks a tie."""
    fitting = [
        position
        for position, name in enumerate(names)
        if name and text[: len(name)].casefold() == name.casefold() and not text[len(name) :][:1].isalnum()
    ]
    return max(fitting, key=lambda at: (len(names[at]), text.startswith(names[at])), default=None)


def _typed_duration(text: str, scale: TimeScale, least: int) -> Duration:
    """Read a length or a gap. A bare number is minutes with a clock, and slots without one."""
    is_calendar = scale.has_dates and not scale.has_minutes
    given = read_duration(text, in_minutes=scale.has_minutes, in_days=is_calendar)
    count = given.minutes if isinstance(given, str) else given
    if given is None or count is None:
        reason = tr("“{text}” is not a length of time. Type one such as {example}.")
        raise InputError(reason.format(text=short(text), example=_example(scale)))
    if not least <= count <= limits.MAX_LENGTH:
        reason = tr("“{text}” must be from {least} to {most}.")
        raise InputError(reason.format(text=short(text), least=least, most=number(limits.MAX_LENGTH)))
    if count == 0:
        return 0
    if isinstance(given, str) and not scale.has_minutes:
        if scale.has_dates:
            raise InputError(
                tr("“{text}” is in minutes, and a calendar counts working days.", text=short(text))
            )
        raise MinutesNeedAClockError(text, count)
    return given


def _example(scale: TimeScale) -> str:
    if scale.has_minutes:
        return tr("15, 15 min or 1 h 30 min")
    return tr("3, for three working days") if scale.has_dates else tr("3, for three slots, or 15 min")


class MinutesNeedAClockError(ClockNeededError):
    def __init__(self, text: str, minutes: int) -> None:
        super().__init__(tr("“{text}” is in minutes, which need a clock.", text=short(text)))
        self.minutes = minutes
