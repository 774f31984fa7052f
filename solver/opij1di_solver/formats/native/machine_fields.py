"""A machine's rules, as the instance file and the workbook's Settings sheet hold them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, zip_longest
from typing import Any, NamedTuple

from opij1di_solver.formats.fields import COUNT, GAP, LENGTH, PERIODS, Context, Kind, Written
from opij1di_solver.formats.sheets.cells import as_exact_text, as_text
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.model.machines import Machine, Room, default_machine_name
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import nearest_hint, quoted

_WITH_NO_RULES = Machine(default_machine_name(0))
_WORD = Kind(lambda cell, _: as_text(cell).casefold() or None)


class Setting(NamedTuple):
    """A kind of row on the Settings sheet: the `heading`, a machine's name, and then its own cells.

    `rows` gives those cells for a field's value. `add` takes the value so far, which is None at first, and
    one row's cells, and returns the value with that row.
    """

    heading: str
    rows: Callable[[Any], Iterable[Sequence[Written]]]
    add: Callable[[Any, list[Cell], Context], Any]


class MachineField(NamedTuple):
    """`name` is the attribute of `Machine`, and the key in the instance file.

    `since` is the first version of the format that has it. `as_json` makes its value one that JSON can hold.
    """

    name: str
    settings: Sequence[Setting]
    since: int = 1
    as_json: Callable[[Any], Any] = lambda value: value

    def value(self, machine: Machine) -> Any:
        """None where it is the default, which is not written."""
        value = getattr(machine, self.name)
        return None if value == getattr(_WITH_NO_RULES, self.name) else value


def note_cells(notes: Mapping[str, str]) -> Iterable[str]:
    """Keys and texts by turns."""
    return chain.from_iterable(notes.items())


def as_notes(cells: list[Cell]) -> dict[str, str]:
    """The reverse of `note_cells`. The last text may be blank."""
    texts = [as_exact_text(cell) for cell in cells]
    return dict(zip_longest(texts[0::2], texts[1::2], fillvalue=""))


def _cell(cells: list[Cell], position: int) -> Cell:
    return cells[position] if position < len(cells) else ""


def _one_value(heading: str, kind: Kind) -> Setting:
    def add(before: Any, cells: list[Cell], context: Context) -> Any:
        value = kind.read(_cell(cells, 0), context)
        if before not in (None, value):
            raise InputError(tr("an earlier row says {value}", value=quoted(before)))
        return value

    return Setting(heading, lambda value: [[kind.write(value)]], add)


def _add_closure(before: Sequence[int | str] | None, cells: list[Cell], context: Context) -> Any:
    return (*(before or ()), *PERIODS.read(_cell(cells, 0), context))


def _add_gap(before: Mapping[str, int | str] | None, cells: list[Cell], context: Context) -> Any:
    """The earlier machine, and then the gap. A blank is no gap."""
    gaps = dict(before or {})
    earlier = as_exact_text(_cell(cells, 0))
    if not earlier:
        raise InputError(tr("the next cell must name the machine that comes before this one"))
    gap = GAP.read(_cell(cells, 1) or 0, context)
    if gaps.setdefault(earlier, gap) != gap:
        raise InputError(tr("an earlier row says {value}", value=quoted(gaps[earlier])))
    return gaps


def _room_rows(rooms: Sequence[Room]) -> Iterable[Sequence[Written]]:
    return ([room.name, *note_cells(room.info)] for room in rooms)


def _add_room(before: Sequence[Room] | None, cells: list[Cell], _: Context) -> Any:
    room = Room(as_exact_text(_cell(cells, 0)), info=as_notes(cells[1:]))
    return (*(before or ()), room)


def _room_closure_rows(rooms: Sequence[Room]) -> Iterable[Sequence[Written]]:
    return ([room.name, PERIODS.write(room.closed)] for room in rooms if room.closed)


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


def _rooms_as_json(rooms: Sequence[Room]) -> list[dict[str, Any]]:
    whole = ({"name": room.name, "closed": room.closed, "info": room.info} for room in rooms)
    return [{key: value for key, value in fields.items() if value} for fields in whole]


_CLOSED = Setting("Closed", lambda closed: [[PERIODS.write(closed)]], _add_closure)
_AFTER = Setting("After", lambda gaps: gaps.items(), _add_gap)
_ROOM = Setting("Room", _room_rows, _add_room)
_ROOM_CLOSED = Setting("Room closed", _room_closure_rows, _add_room_closure)

MACHINE_FIELDS = (
    MachineField("copies", [_one_value("Copies", COUNT)]),
    MachineField("closed", [_CLOSED]),
    MachineField("length", [_one_value("Length", LENGTH)], since=2),
    MachineField("position", [_one_value("Position", _WORD)], since=2),
    MachineField("after", [_AFTER], since=2),
    MachineField("rooms", [_ROOM, _ROOM_CLOSED], since=2, as_json=_rooms_as_json),
)
