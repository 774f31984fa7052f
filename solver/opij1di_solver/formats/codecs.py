"""How each kind of value is read from a cell and written into one, and which fields of a job are columns."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from opij1di_solver.formats.sheets import cells
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.model.identity import ADDRESSES, addresses_in
from opij1di_solver.model.jobs import DEADLINE, EMAIL, ID, JOB_FIELDS, NAME, WEIGHT, JobList
from opij1di_solver.rules import kinds
from opij1di_solver.rules.kinds import ByMachine, Choice, Kind
from opij1di_solver.rules.pins import PIN, GivenPin, Pin
from opij1di_solver.rules.rule import Field
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.rules.wishes import HOW_MANY, RANK
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time.slot_spellings import ClockNeededError, DatesNeededError
from opij1di_solver.time.values import Moment, Time

Written = str | int | None
"""What is written into a cell. None is a blank."""

IDENTITY_FIELDS = (EMAIL, ID)
"""They change no plan."""

PER_MACHINE_FIELDS = tuple(field for field in JOB_FIELDS if isinstance(field.kind, ByMachine))
"""Each has a column for each machine."""

LISTED_FIELDS = tuple(field for field in JOB_FIELDS if field not in IDENTITY_FIELDS + PER_MACHINE_FIELDS)
"""Those that the list reader takes, in the order of their columns."""

ONE_CELL_FIELDS = tuple(field for field in LISTED_FIELDS if field is not VISITS)
"""Visits can also be spread over a column for each machine, or a row for each request."""

_COPY_AT_THE_END = re.compile(r"\bcopy\s*(?P<copy>\d{1,9})\s*$", re.IGNORECASE)


class Context(NamedTuple):
    """What the meaning of a cell depends on. If `exact`, Opij1di wrote it, and text is not tidied.

    `midnight_counts` where a day runs up to midnight or through it. Elsewhere a date at 00:00 is a bare date.
    """

    has_clock: bool
    exact: bool = False
    has_dates: bool = False
    midnight_counts: bool = False


class Codec(NamedTuple):
    """Takes one kind of value from a cell, and into one."""

    read: Callable[[Cell, Context], Any]
    write: Callable[[Any], Written] = lambda value: value


def codec_of(kind: Kind[Any]) -> Codec:
    """Return the codec of a kind or, if it has a value for each machine, of one of those."""
    if isinstance(kind, ByMachine):
        return codec_of(kind.each)
    return _WORD if isinstance(kind, Choice) else _CODECS[kind]


def has_a_column(field: Field[Any], jobs: JobList) -> bool:
    """Is this field written for these jobs? A name, a deadline and a weight always are."""
    return field in (NAME, DEADLINE, WEIGHT) or jobs.has(field)


def written_column(field: Field[Any], jobs: JobList) -> list[Written]:
    """Return a cell for each job. A default is a blank, but for a weight."""
    write = codec_of(field.kind).write
    values = (jobs.value(field, row) for row in range(len(jobs)))
    return [None if field is not WEIGHT and field.is_default(value) else write(value) for value in values]


def _text(cell: Cell, context: Context) -> str:
    return cells.as_exact_text(cell) if context.exact else cells.as_text(cell)


def _last_slot(cell: Cell, context: Context) -> Moment:
    if not context.has_dates:
        return cells.as_deadline(cell, context.has_clock, context.exact)
    if dated := cells.dated_text(cell, context.midnight_counts):
        return Time.parse(dated, tr("the date"))
    try:
        return cells.as_deadline(cell, context.has_clock, context.exact)
    except (DatesNeededError, ClockNeededError):
        message = tr("{value} is not a date such as 2027-03-02")
        raise InputError(message.format(value=quoted(cells.shown(cell)))) from None


def _first_slot(cell: Cell, context: Context) -> Moment:
    return _last_slot(cell, context) or 1


def _pin_text(given: GivenPin) -> Written:
    """Write a pin as a slot or a time; as "11:00, copy 2"; or as "copy 2"."""
    moment, copy = Pin.of(given)
    if copy is None:
        return moment
    return f"copy {copy}" if moment is None else f"{moment}, copy {copy}"


def _pin(cell: Cell, context: Context) -> GivenPin | None:
    found = _COPY_AT_THE_END.search(cell) if isinstance(cell, str) else None
    if found is None:
        return _first_slot(cell, context)
    before = found.string[: found.start()].rstrip().removesuffix(",")
    return Pin(_first_slot(before, context) if before else None, cells.as_slot(found["copy"])).given()


def _names_text(names: Sequence[str]) -> str:
    """Write names between commas. One that has a comma, a quote or an outer space is in quotes, as in CSV."""
    is_plain = re.compile(r'[^\s",](?:[^",\r\n]*[^\s",])?').fullmatch
    return ", ".join(name if is_plain(name) else '"' + name.replace('"', '""') + '"' for name in names)


def names_in(text: str) -> list[str]:
    """Read what `_names_text` wrote, or names between commas as people type them."""
    found = re.findall(r'\s*(?:"((?:[^"]|"")*)"\s*(?=,|$)|([^,]+))', text)
    names = (in_quotes.replace('""', '"') or bare.strip() for in_quotes, bare in found)
    return [name for name in names if name]


def _count(cell: Cell, _context: Context) -> int:
    """Read a whole number from 0 on. Its field says how large it may be."""
    return 0 if cells.shown(cell) == "0" else cells.as_slot(cell)


_WORD = Codec(lambda cell, _: cells.as_text(cell).casefold() or None)
_CODECS: dict[Kind[Any], Codec] = {
    kinds.TEXT: Codec(_text),
    kinds.FLAG: Codec(lambda cell, _: cells.as_tick(cell), lambda flag: "yes" if flag else None),
    kinds.COST: Codec(lambda cell, _: cells.as_weight(cell)),
    kinds.COUNT: Codec(lambda cell, _: cells.as_slot(cell)),
    kinds.CAPACITY: Codec(_count),
    RANK: Codec(lambda cell, context: RANK.checked(_count(cell, context), tr("the rank"))),
    HOW_MANY: Codec(_count),
    kinds.NEEDED_NAMES: Codec(lambda cell, context: names_in(_text(cell, context)), _names_text),
    kinds.WAITING: Codec(lambda cell, context: cells.as_duration(cell, context.has_clock, least=0)),
    kinds.FIRST_SLOT: Codec(_first_slot),
    kinds.NOW: Codec(_first_slot),
    kinds.LAST_SLOT: Codec(_last_slot),
    kinds.PERIODS: Codec(
        lambda cell, context: cells.as_periods(cell, context.exact, context.has_dates),
        lambda periods: ", ".join(map(str, periods)),
    ),
    kinds.DATES: Codec(lambda cell, _: cells.as_dates(cell), ", ".join),
    kinds.LENGTH: Codec(lambda cell, context: cells.as_duration(cell, context.has_clock, least=1)),
    kinds.GAP: Codec(lambda cell, context: cells.as_duration(cell, context.has_clock, least=0)),
    # Where one name ends depends on the whole list, so `formats/lists/visit_splitting.py` splits the text.
    kinds.MACHINE_NAMES: Codec(_text, ", ".join),
    ADDRESSES: Codec(lambda cell, _: addresses_in(cells.as_text(cell)), ", ".join),
    PIN: Codec(_pin, _pin_text),
}
