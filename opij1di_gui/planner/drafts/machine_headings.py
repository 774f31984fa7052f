"""The headings of a table of machines that is pasted from somebody's spreadsheet."""

import re

from opij1di_gui.planner.drafts.drafts import PastedBlock
from opij1di_gui.planner.drafts.machine_draft import MachineColumn
from opij1di_solver import Clock
from opij1di_solver.text.terms import Terms
from opij1di_solver.time.time_spellings import windows_in
from opij1di_solver.time.times_of_day import DAY, parse_time

_WHOLE_HEADINGS = {
    MachineColumn.NAME: Terms(
        en="name, machine, station, teacher, examiner, bench", ru="название, наименование, станция, станок"
    ),
    MachineColumn.LENGTH: Terms(en="length, duration, minute, min, time, slot", ru="мин, минут, минуты"),
    MachineColumn.ROOMS: Terms(
        en="rooms, copies, capacity", ru="кабинеты, число кабинетов, количество кабинетов"
    ),
    MachineColumn.POSITION: Terms(en="order, position", ru="порядок"),
    MachineColumn.AFTER: Terms(en="after, comes after", ru="после"),
    MachineColumn.CLOSED: Terms(en="closed, closure", ru="закрыт, закрыто"),
}
"""Each also with an s. A single "Room" is a place, and so a note."""
_WITHIN_A_LENGTH = Terms(en="duration", ru="длительность, продолжительность")
_BREAKS = Terms(en="break, breaks, lunch", ru="перерыв, перерывы, обед")
_OPENING_HOURS = Terms(en="open, hours, opening hours", ru="часы работы, время работы, часы приема")
_ROW_NUMBERS = ("№", "№ п/п", "#", "no", "no.")
_UNIT = re.compile(r"\s*(?:\(.*\)|, \w+\.?)$")
_CLOSED = "closed"
_MIDNIGHT = "24:00"


def without_its_unit(heading: str) -> str:
    """Return a heading in lower case, and without a unit such as that of "Length (min)" or "Length, min"."""
    return _UNIT.sub("", heading).casefold()


def rule_headed(heading: str) -> MachineColumn | None:
    bare = without_its_unit(heading)
    for rule, words in _WHOLE_HEADINGS.items():
        if bare in words or bare.removesuffix("s") in words:
            return rule
    return MachineColumn.LENGTH if _WITHIN_A_LENGTH.within(bare) else None


def tidied_table(block: PastedBlock, clock: Clock | None) -> PastedBlock:
    """Return the table without a column of row numbers, and with one column for all the closed times."""
    if block[0][0].casefold() in _ROW_NUMBERS and len(block[0]) > 1:
        block = [texts[1:] for texts in block]
    headings, *rows = block
    closures = {}
    for column, heading in enumerate(headings):
        texts = [row[column] for row in rows]
        if rule_headed(heading) is MachineColumn.CLOSED or without_its_unit(heading) in _BREAKS:
            closures[column] = texts
        elif clock and without_its_unit(heading) in _OPENING_HOURS:
            closures[column] = [_closed_outside(text, clock) for text in texts]
    # A list of names may begin with a station that is called Break.
    if not closures or 0 in closures:
        return block
    closed = [_CLOSED, *("; ".join(filter(None, own)) for own in zip(*closures.values(), strict=True))]
    return [
        [*(text for column, text in enumerate(texts) if column not in closures), last]
        for texts, last in zip(block, closed, strict=True)
    ]


def _closed_outside(hours: str, clock: Clock) -> str:
    """Return the closures around opening hours. Any but one range within a day get a "?", to be marked."""
    windows = windows_in(hours)
    if len(windows) != 1 or _seconds(windows[0][0]) >= _seconds(windows[0][1]):
        return hours and f"? {hours}"
    opens, closes = windows[0]
    earliest = min(clock.daily_clocks, key=lambda own: own.opens)
    end = max(own.closes or DAY for own in clock.daily_clocks)
    periods = []
    if _seconds(opens) > earliest.opens:
        periods.append(f"{earliest.start}-{opens}")
    if _seconds(closes) < end:
        periods.append(f"{closes}-{_MIDNIGHT}")
    return "; ".join(periods)


def _seconds(time: str) -> int:
    return parse_time(time) or 0
