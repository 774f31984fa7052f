"""The rules of the plan and of its machines, as rows of the Settings sheet. Their kinds say which rows."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, zip_longest
from typing import Any, NamedTuple

from opij1di_solver.formats.codecs import Codec, Context, Written, codec_of
from opij1di_solver.formats.sheets.cells import as_exact_text
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.rules import pauses, walk
from opij1di_solver.rules.kinds import CAPACITY, GAP, PERIODS, ByMachine
from opij1di_solver.rules.needs import RESOURCES, Resource
from opij1di_solver.rules.pauses import PAUSES, GivenPause
from opij1di_solver.rules.rooms import ROOMS, Room
from opij1di_solver.rules.rule import Rule
from opij1di_solver.rules.walk import WALK
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import nearest_hint, quoted

_PERIODS = codec_of(PERIODS)


class RowKind(NamedTuple):
    """A kind of row on the Settings sheet: the `heading`, a machine's name if it is a machine's, and cells.

    `rows` gives those cells for a rule's value. `add` takes the value so far, which is None at first, and
    one row's cells, and returns the value with that row.
    """

    heading: str
    rows: Callable[[Any], Iterable[Sequence[Written]]]
    add: Callable[[Any, list[Cell], Context], Any]


def row_kinds(rule: Rule[Any]) -> list[RowKind]:
    """Return the kinds of row that hold a rule."""
    if rule is ROOMS:
        return [
            RowKind(rule.heading, _room_rows, _add_room),
            RowKind(f"{rule.heading} closed", _room_closure_rows, _add_room_closure),
        ]
    if rule is RESOURCES:
        return [RowKind(rule.heading, _resource_rows, _add_resource)]
    if rule is PAUSES:
        return [RowKind(rule.heading, _pause_rows, _add_pause)]
    if rule is WALK:
        return [_row_for_a_walk(rule.heading, part) for part in walk.PARTS]
    codec = codec_of(rule.kind)
    if isinstance(rule.kind, ByMachine):
        return [_row_for_each_machine(rule.heading, codec)]
    add = _add_closure if rule.kind is PERIODS else _only_value(codec)
    return [RowKind(rule.heading, lambda value: [[codec.write(value)]], add)]


def note_cells(notes: Mapping[str, str]) -> Iterable[str]:
    """Return the keys and the texts of notes, by turns."""
    return chain.from_iterable(notes.items())


def as_notes(cells: list[Cell]) -> dict[str, str]:
    """Read what `note_cells` wrote. The last text may be blank."""
    texts = [as_exact_text(cell) for cell in cells]
    return dict(zip_longest(texts[0::2], texts[1::2], fillvalue=""))


def _cell(cells: list[Cell], position: int) -> Cell:
    return cells[position] if position < len(cells) else ""


def _only_value(codec: Codec) -> Callable[[Any, list[Cell], Context], Any]:
    def add(before: Any, cells: list[Cell], context: Context) -> Any:
        value = codec.read(_cell(cells, 0), context)
        if before not in (None, value):
            raise InputError(tr("an earlier row says {value}", value=quoted(before)))
        return value

    return add


def _row_for_each_machine(heading: str, codec: Codec) -> RowKind:
    """Return a kind of row that has another machine's name, and then the value for it. A blank is 0."""

    def add(before: Mapping[str, Any] | None, cells: list[Cell], context: Context) -> Any:
        entries = dict(before or {})
        other = as_exact_text(_cell(cells, 0))
        if not other:
            raise InputError(tr("the next cell must name the machine that comes before this one"))
        entries[other] = _only_value(codec)(entries.get(other), [_cell(cells, 1) or 0], context)
        return entries

    return RowKind(
        heading, lambda entries: ([name, codec.write(each)] for name, each in entries.items()), add
    )


def _add_closure(before: Sequence[int | str] | None, cells: list[Cell], context: Context) -> Any:
    return (*(before or ()), *_PERIODS.read(_cell(cells, 0), context))


def _resource_rows(resources: Sequence[Resource]) -> Iterable[Sequence[Written]]:
    return ([each.name, each.capacity, _PERIODS.write(each.closed) or None] for each in resources)


def _add_resource(before: Sequence[Resource] | None, cells: list[Cell], context: Context) -> Any:
    capacity = codec_of(CAPACITY).read(_cell(cells, 1), context) if _cell(cells, 1) != "" else 1
    closed = _add_closure((), cells[2:], context) if _cell(cells, 2) != "" else ()
    return (*(before or ()), Resource(as_exact_text(_cell(cells, 0)), capacity=capacity, closed=closed))


def _pause_rows(given: Sequence[GivenPause]) -> Iterable[Sequence[Written]]:
    return ([pause[part] for part in pauses.PARTS] for pause in given)


def _add_pause(before: Sequence[GivenPause] | None, cells: list[Cell], context: Context) -> Any:
    if "" in (_cell(cells, at) for at in range(len(pauses.PARTS))):
        raise InputError(tr("a pause needs three cells: its length, from when, and until when"))
    parts = zip(pauses.PARTS.items(), cells, strict=False)
    return (*(before or ()), {part: codec_of(kind).read(cell, context) for (part, kind), cell in parts})


def _row_for_a_walk(heading: str, part: str) -> RowKind:
    """Return the kind of row for one part of the walk: "Walk between areas", or "Walk within area"."""

    def add(before: Mapping[str, Any] | None, cells: list[Cell], context: Context) -> Any:
        return {**(before or {}), part: codec_of(GAP).read(_cell(cells, 0), context)}

    words = part.replace("_", " ")
    return RowKind(f"{heading} {words}", lambda given: [[given[part]]] if part in given else [], add)


def _room_rows(rooms: Sequence[Room]) -> Iterable[Sequence[Written]]:
    return ([room.name, *note_cells(room.info)] for room in rooms)


def _add_room(before: Sequence[Room] | None, cells: list[Cell], _: Context) -> Any:
    room = Room(as_exact_text(_cell(cells, 0)), info=as_notes(cells[1:]))
    return (*(before or ()), room)


def _room_closure_rows(rooms: Sequence[Room]) -> Iterable[Sequence[Written]]:
    return ([room.name, _PERIODS.write(room.closed)] for room in rooms if room.closed)


def _add_room_closure(before: Sequence[Room] | None, cells: list[Cell], context: Context) -> Any:
    rooms = {room.name: room for room in before or ()}
    name = as_exact_text(_cell(cells, 0))
    if not rooms:
        raise InputError(tr("this machine has no named rooms; give each a Room row"))
    if name not in rooms:
        raise InputError(
            tr("there is no room {name}; {hint}", name=quoted(name), hint=nearest_hint(name, rooms))
        )
    closed = _add_closure(rooms[name].closed, cells[1:], context)
    return tuple(replace(room, closed=closed) if room.name == name else room for room in before or ())
