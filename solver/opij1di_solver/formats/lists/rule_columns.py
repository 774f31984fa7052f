"""The columns of a job list that carry real-day rules, and its three ways of giving visits."""

import re
import unicodedata
from collections.abc import Sequence

from opij1di_solver import limits
from opij1di_solver.formats.sheets.cells import as_deadline, as_slot, as_text, shown
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.model.time.parsing import Moment, format_time, parse_time, time_range
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.phrases import nearest_hint, quoted

_HEADINGS = {
    "arrival": (
        "arrival", "arrives", "arrive", "arriving", "available from", "not before", "приход", "прибытие",
    ),
    "away": ("away", "absent", "unavailable", "отсутствует"),
    "group": ("group", "группа"),
    "visits": (
        "visits", "machines", "stations", "teachers", "requests", "subjects", "станции", "учителя", "станки",
        "visit", "machine", "station", "teacher", "examiner", "request", "subject",
        "станция", "учитель", "станок",
    ),
}  # fmt: skip
_FIRST_SINGULAR = _HEADINGS["visits"].index("visit")
_TICKS = {"x", "х", "✓", "✔", "☑", "1", "yes", "y", "true", "да", "+"}
_CROSSES = {"", "0", "no", "n", "false", "нет", "-", "–", "☐"}


def rule_meant_by(heading: Cell) -> str | None:
    words = (
        " ".join(re.findall(r"[^\W_]+", heading.casefold()))
        if isinstance(heading, str) and len(heading) < 60
        else ""
    )
    return (
        next(
            (rule for rule, known in _HEADINGS.items() if any(f" {each} " in f" {words} " for each in known)),
            None,
        )
        if not re.search(r"\d$", words)
        else None
    )


def is_rule_word(cell: Cell) -> bool:
    return any(shown(cell).casefold() in known for known in _HEADINGS.values())


def is_plural(heading: str) -> bool:
    return any(word in heading.casefold() for word in _HEADINGS["visits"][:_FIRST_SINGULAR])


def is_tick_column(cells: Sequence[Cell]) -> bool:
    return all(shown(cell).casefold() in _TICKS | _CROSSES for cell in cells)


def as_tick(cell: Cell) -> bool:
    text = as_text(cell).casefold()
    if text not in _TICKS | _CROSSES:
        raise InputError(f"{quoted(shown(cell))} is not a tick; write x, 1 or yes, or leave it blank")
    return text in _TICKS


def as_moment(cell: Cell, has_clock: bool, exact: bool = False) -> Moment:
    """An arrival, a pin or `now`. If `exact`, a time stays as it was typed."""
    moment = as_deadline(cell, has_clock)
    return cell if exact and isinstance(cell, str) and parse_time(cell) is not None else moment or 1


def as_periods(cell: Cell, exact: bool = False) -> tuple[Moment, ...]:
    """Slots, runs of slots and ranges of times, with commas between: 3, 7-9, 10:00-10:30."""
    periods: list[Moment] = []
    for part in filter(None, map(str.strip, re.split(r"[,;\n]", as_text(cell)))):
        if run := re.fullmatch(r"(\d{1,10})(?:\s*[-–]\s*(\d{1,10}))?", part):
            first, last = as_slot(run[1]), as_slot(run[2] or run[1])
            if not 0 <= last - first < limits.MAX_SEARCH_SLOTS:
                raise InputError(f"{quoted(part)} is not a run of 1 to {limits.MAX_SEARCH_SLOTS:,} slots")
            periods += range(first, last + 1)
        else:
            times = time_range(part, "a range")
            periods.append(part if exact else "-".join(map(format_time, times)))
    return tuple(periods)


def periods_text(periods: Sequence[Moment]) -> str:
    return ", ".join(map(str, periods))


class MachineNames:
    """Machines by name, whatever the letter case.

    Unless they were `given`, each new name adds one, as first spelt.
    """

    def __init__(self, given: Sequence[str] | None) -> None:
        self._given = given
        self._spellings = {name_key(name): name for name in given or ()}

    def __contains__(self, name: str) -> bool:
        return name_key(name) in self._spellings

    @property
    def names(self) -> list[str]:
        return list(self._spellings.values())

    def name(self, key: str) -> str:
        return self._spellings[key]

    def keys_in(self, cell: Cell, several: bool) -> list[str]:
        text = as_text(cell)
        parts = re.split(r"[,;|\n]", text) if several and text not in self else [text]
        return [self.key(part.strip()) for part in parts if part.strip()]

    def key(self, name: str) -> str:
        if self._given is not None and name not in self:
            raise InputError(f"there is no machine {quoted(name)}; {nearest_hint(name, self._given)}")
        self._spellings.setdefault(name_key(name), name)
        return name_key(name)


def name_key(name: str) -> str:
    """What two spellings of one name share: case, spacing, a full stop and Unicode forms aside."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".") or name
