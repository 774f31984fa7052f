"""One line of a table of machines, rooms or resources, and how each of its fields is typed and shown."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple

from opij1di_gui.planner.drafts.drafts import AskedMinutes, one_line
from opij1di_gui.planner.entry import opening_hours, typed_durations, typed_pauses
from opij1di_gui.planner.entry.typed import InfoKey, typed_count
from opij1di_gui.planner.entry.typed_times import TypedTimes
from opij1di_solver import InputError, Instance, limits
from opij1di_solver.rules import kinds
from opij1di_solver.rules.closed import CLOSED
from opij1di_solver.rules.lengths import LENGTH
from opij1di_solver.rules.pauses import PAUSES
from opij1di_solver.rules.position import POSITION
from opij1di_solver.rules.rule import Field
from opij1di_solver.rules.seats import SEATS
from opij1di_solver.rules.walk import AREA
from opij1di_solver.text.language import tr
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


MachinePart = MachineColumn | InfoKey


@dataclass
class DraftLine:
    """A machine, a room or a resource. `origin` is its position in the document, or NEW."""

    origin: int
    typed: dict[MachinePart, str] = field(default_factory=dict)
    faults: dict[MachinePart, str] = field(default_factory=dict, compare=False)

    def enter(self, part: MachinePart, text: str) -> None:
        """Take an entry. Closures and opening hours say the same, so the later entry stands."""
        self.typed.pop(self._typed_for(part) or part, None)
        self.typed[part] = text

    def field_text(self, part: MachinePart, given: object, instance: Instance) -> str:
        """Return a cell of one of `FIELD_COLUMNS`: a good entry in its tidy form, and a bad one as typed."""
        column = FIELD_COLUMNS[part]
        value = column.field.of(given)
        if source := self._typed_for(part):
            try:
                value = self._read(source, TypedTimes(instance))
            except InputError:
                if source is part:
                    return self.typed[part]
        return "" if column.field.is_default(value) else column.write(value, instance)

    def typed_fields(self, reader: TypedTimes, minutes: AskedMinutes) -> dict[str, Any]:
        """Return what was typed into `FIELD_COLUMNS`, by the fields' names. Mark what cannot be read."""
        fields = {}
        for part in self.typed:
            if part in FIELD_COLUMNS:
                with self.blaming(part, minutes):
                    fields[FIELD_COLUMNS[part].field.name] = self._read(part, reader)
        return fields

    @contextmanager
    def blaming(self, part: MachinePart, minutes: AskedMinutes) -> Iterator[None]:
        """Mark a part with the reason for any refusal within."""
        try:
            yield
        except InputError as error:
            self.faults[part] = minutes.refused(error)

    def _read(self, part: MachinePart, reader: TypedTimes) -> Any:
        column = FIELD_COLUMNS[part]
        text = self.typed[part]
        return column.field.checked(column.read(text, reader) if text else None)

    def _typed_for(self, part: MachinePart) -> MachinePart | None:
        """Return the part into which this one's field was typed, if it was."""
        sources = _HOURS if part in _HOURS else [part]
        return next((each for each in sources if each in self.typed), None)


def blame_names(lines: Sequence[DraftLine], names: Iterable[str], missing: str, repeated: str) -> None:
    """Give each line whose name is blank, or is that of an earlier line, the reason as its fault."""
    seen = set()
    for line, name in zip(lines, names, strict=True):
        if not name:
            line.faults[MachineColumn.NAME] = missing
        elif name in seen:
            line.faults[MachineColumn.NAME] = repeated.format(name=short(name))
        seen.add(name)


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
    write: Callable[[Any, Instance], str] = lambda value, _: one_line(str(value))


_CAPACITY = Field(name="capacity", kind=kinds.CAPACITY, default=1, heading="Capacity")
_HOURS = (MachineColumn.CLOSED, MachineColumn.OPEN)

FIELD_COLUMNS: dict[MachinePart, FieldColumn] = {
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
