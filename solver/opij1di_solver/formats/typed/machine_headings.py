"""The headings of a table of machines from somebody's spreadsheet."""

import csv
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from opij1di_solver.formats.typed import opening_hours
from opij1di_solver.formats.typed.machine_fields import MachineColumn, heading_of_a_rule
from opij1di_solver.formats.typed.typed_times import TypedTimes
from opij1di_solver.model.instance import Instance
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.terms import Terms
from opij1di_solver.time.wording import text_of_periods

Block = list[list[str]]
"""Rows of texts, all of one length."""
HeadedColumn = MachineColumn | str
"""A rule, or the key of a note."""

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
    MachineColumn.SEATS: Terms(en="seats", ru="места, мест, число мест"),
    MachineColumn.PAUSES: Terms(en="pause", ru="пауза, паузы"),
    MachineColumn.NEEDS: Terms(en="needs", ru="нужны, ресурсы, общие ресурсы"),
    MachineColumn.AREA: Terms(en="area", ru="зона"),
}
"""Each also with an s. A single "Room" is a place, and so a note."""
_WITHIN_A_LENGTH = Terms(en="duration", ru="длительность, продолжительность")
_BREAKS = Terms(en="break, breaks, lunch", ru="перерыв, перерывы, обед")
_OPENING_HOURS = Terms(en="open, hours, opening hours", ru="часы работы, время работы, часы приема")
_BUILDINGS = Terms(en="building, site, campus, wing, block", ru="корпус, здание, площадка", de="gebäude")
_ROW_NUMBERS = ("№", "№ п/п", "#", "no", "no.")
_UNIT = re.compile(r"\s*(?:\(.*\)|, \w+\.?)$")
_CLOSED = "closed"


def without_its_unit(heading: str) -> str:
    """Return a heading in lower case, and without a unit such as that of "Length (min)" or "Length, min"."""
    return _UNIT.sub("", heading).casefold()


def rule_headed(heading: str) -> MachineColumn | None:
    bare = without_its_unit(heading)
    for rule, words in _WHOLE_HEADINGS.items():
        if bare in words or bare.removesuffix("s") in words:
            return rule
    return MachineColumn.LENGTH if _WITHIN_A_LENGTH.within(bare) else None


def columns_headed(texts: Sequence[str], notes: Mapping[str, str]) -> list[HeadedColumn] | None:
    """Return the columns that a heading row names, or None if it is none. An unknown one is a note.

    `notes` has the key of each note that there is already, by its heading.
    """
    known: dict[str, HeadedColumn] = {heading.casefold(): key for heading, key in notes.items()}
    known |= {heading_of_a_rule(rule).casefold(): rule for rule in _WHOLE_HEADINGS}
    found = [rule_headed(text) or known.get(without_its_unit(text)) for text in texts]
    if not any(found) or any(text[:1].isdecimal() for text in texts):
        return None
    if MachineColumn.NAME not in found and found[0] is None:
        found[0] = MachineColumn.NAME
    columns: list[HeadedColumn] = []
    for number, (column, text) in enumerate(zip(found, texts, strict=True), 1):
        columns.append(column if column and column not in columns else text or f"Note {number}")
    return columns


def area_among(columns: Sequence[HeadedColumn]) -> int | None:
    """Return the position of the note that gives the areas, such as Building, unless they have a column."""
    notes = (at for at, column in enumerate(columns) if isinstance(column, str) and column in _BUILDINGS)
    return None if MachineColumn.AREA in columns else next(notes, None)


def tidied_table(block: Block, instance: Instance) -> Block:
    """Return the table without a column of row numbers, and with one column for all the closed times."""
    with suppress(csv.Error):
        block = _split_at_commas(block)
    if block[0][0].casefold() in _ROW_NUMBERS and len(block[0]) > 1:
        block = [texts[1:] for texts in block]
    headings, *rows = block
    closures = {}
    for column, heading in enumerate(headings):
        texts = [row[column] for row in rows]
        if rule_headed(heading) is MachineColumn.CLOSED or without_its_unit(heading) in _BREAKS:
            closures[column] = texts
        elif instance.clock and _heads_opening_hours(heading):
            closures[column] = [_closed_outside(text, instance) for text in texts]
    # A list of names may begin with a station that is called Break.
    if not closures or 0 in closures:
        return block
    closed = [_CLOSED, *("; ".join(filter(None, own)) for own in zip(*closures.values(), strict=True))]
    return [
        [*(text for column, text in enumerate(texts) if column not in closures), last]
        for texts, last in zip(block, closed, strict=True)
    ]


def _heads_opening_hours(heading: str) -> bool:
    bare = without_its_unit(heading)
    return bare in _OPENING_HOURS or bare == heading_of_a_rule(MachineColumn.OPEN).casefold()


def _closed_outside(hours: str, instance: Instance) -> str:
    """Return the closures around opening hours. Hours that cannot be read get a "?", to be marked."""
    try:
        closed = opening_hours.closed_outside(TypedTimes(instance).hours(hours), instance)
    except InputError:
        return f"? {hours}"
    return text_of_periods(closed, instance.scale)


def _split_at_commas(block: Block) -> Block:
    """Split the lines of a CSV file that was copied as text, if its headings show that it is one."""
    rows = [[cell.strip() for cell in row] for row in csv.reader(texts[0] for texts in block)]
    width = len(rows[0])
    is_a_table = len(block[0]) == 1 < width and all(len(row) in (0, width) for row in rows)
    if is_a_table and len(rows) > 1 and MachineColumn.NAME in map(rule_headed, rows[0]):
        return [row or [""] * width for row in rows]
    return block
