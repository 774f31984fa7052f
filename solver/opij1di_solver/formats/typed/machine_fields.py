"""The columns of a table of machines, rooms or resources, and how each field is typed and shown."""

import re
from collections.abc import Callable, Hashable, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from opij1di_solver import limits
from opij1di_solver.formats.typed import opening_hours, typed_durations, typed_pauses
from opij1di_solver.formats.typed.typed_durations import typed_count
from opij1di_solver.formats.typed.typed_times import TypedTimes
from opij1di_solver.model.instance import Instance
from opij1di_solver.rules import kinds
from opij1di_solver.rules.closed import CLOSED
from opij1di_solver.rules.lengths import LENGTH
from opij1di_solver.rules.pauses import PAUSES
from opij1di_solver.rules.position import POSITION
from opij1di_solver.rules.rule import Field
from opij1di_solver.rules.seats import SEATS
from opij1di_solver.rules.walk import AREA
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr, tr_as
from opij1di_solver.text.phrases import short
from opij1di_solver.time.spans import slots_in
from opij1di_solver.time.values import Span
from opij1di_solver.time.wording import text_of_periods


class MachineColumn(Enum):
    """From left to right. Rooms and resources have some of these too, and only a resource has a capacity."""

    NAME = auto()
    LENGTH = auto()
    ROOMS = auto()
    SEATS = auto()
    CAPACITY = auto()
    POSITION = auto()
    AFTER = auto()
    CLOSED = auto()
    OPEN = auto()
    PAUSES = auto()
    NEEDS = auto()
    AREA = auto()


def heading_of_a_rule(part: MachineColumn) -> str:
    headings = {
        MachineColumn.NAME: tr_as("of a machine or a room", "Name"),
        MachineColumn.LENGTH: tr("Length"),
        MachineColumn.ROOMS: tr("Rooms"),
        MachineColumn.POSITION: tr("Order"),
        MachineColumn.AFTER: tr("After"),
        MachineColumn.CLOSED: tr("Closed"),
        MachineColumn.OPEN: tr("Opening hours"),
        MachineColumn.SEATS: tr("Seats"),
        MachineColumn.CAPACITY: tr("Places"),
        MachineColumn.PAUSES: tr("Pauses"),
        MachineColumn.NEEDS: tr("Needs"),
        MachineColumn.AREA: tr("Area"),
    }
    return headings[part]


def typed_rooms(text: str) -> int | list[str]:
    """Read a number of rooms, or their names. A blank is one room, called 1."""
    out_of_range = InputError(
        tr("Type a number from 1 to {most}, or the rooms' names.", most=limits.MAX_COPIES)
    )
    if re.fullmatch(r"[-+]?\d+(\.\d*)?", text):
        if not re.fullmatch(r"\d{1,3}", text) or not 1 <= int(text) <= limits.MAX_COPIES:
            raise out_of_range
        return int(text)
    names = [name.strip() for name in re.split("[,;]", text) if name.strip()]
    if len(names) > limits.MAX_COPIES:
        raise out_of_range
    if twice := [name for position, name in enumerate(names) if name in names[:position]]:
        raise InputError(tr("Two rooms are called {name}.", name=short(twice[0])))
    return names or ["1"]


def position_names() -> dict[str | None, str]:
    return {None: tr("any"), "first": tr("first"), "last": tr("last")}


def _typed_position(text: str, _: TypedTimes) -> str | None:
    """Read "first", "last" or "any", of which the first letters are enough."""
    for position, name in position_names().items():
        if any(word.casefold().startswith(text.casefold()) for word in (name, position or "anywhere")):
            return position
    raise InputError(
        tr("“{text}” is no place in the order. Type first or last, or nothing.", text=short(text))
    )


def _typed_periods(text: str, reader: TypedTimes) -> tuple[Span, ...]:
    periods = reader.periods(text)
    slots_in(periods, reader.instance.scale)  # It refuses a period that is too long.
    return periods


def _typed_hours(text: str, reader: TypedTimes) -> Sequence[Span]:
    return opening_hours.closed_outside(reader.hours(text), reader.instance)


def _text_of_hours(closed: Sequence[Span], instance: Instance) -> str:
    if instance.clock is None:
        return ""
    return text_of_periods(opening_hours.opening_hours(closed, instance), instance.scale) or tr("never")


def _typed_places(text: str, _: TypedTimes) -> int:
    return typed_count(text, 1, limits.MAX_CAPACITY)


class FieldColumn(NamedTuple):
    """A column that holds one field, and names no other line. A blank is the field's default."""

    field: Field[Any]
    read: Callable[[str, TypedTimes], Any]
    write: Callable[[Any, Instance], str] = lambda value, _: " ".join(str(value).split())


_CAPACITY = Field(name="capacity", kind=kinds.CAPACITY, default=1, heading="Capacity")
HOURS = (MachineColumn.CLOSED, MachineColumn.OPEN)

FIELD_COLUMNS: dict[Hashable, FieldColumn] = {
    MachineColumn.LENGTH: FieldColumn(
        LENGTH,
        lambda text, reader: typed_durations.typed_length(text, reader.instance.scale),
        lambda length, instance: typed_durations.text_of_length(length, instance.scale),
    ),
    MachineColumn.SEATS: FieldColumn(SEATS, _typed_places),
    MachineColumn.CAPACITY: FieldColumn(_CAPACITY, _typed_places),
    MachineColumn.POSITION: FieldColumn(POSITION, _typed_position, lambda place, _: position_names()[place]),
    MachineColumn.CLOSED: FieldColumn(
        CLOSED, _typed_periods, lambda closed, instance: text_of_periods(closed, instance.scale)
    ),
    MachineColumn.OPEN: FieldColumn(CLOSED, _typed_hours, _text_of_hours),
    MachineColumn.PAUSES: FieldColumn(
        PAUSES,
        typed_pauses.typed_pauses,
        lambda pauses, instance: typed_pauses.text_of_pauses(pauses, instance.scale),
    ),
    MachineColumn.AREA: FieldColumn(AREA, lambda text, _: text),
}
