"""One line of a table of machines, rooms or resources, with what was typed into it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from opij1di_gui.planner.drafts.drafts import AskedMinutes
from opij1di_gui.planner.entry.typed import InfoKey
from opij1di_solver import InputError, Instance
from opij1di_solver.formats.typed.machine_fields import FIELD_COLUMNS, HOURS, MachineColumn
from opij1di_solver.formats.typed.typed_times import TypedTimes
from opij1di_solver.text.phrases import short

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

    def forget(self, part: MachinePart) -> None:
        """Take an entry back."""
        self.typed.pop(part, None)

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
        sources = HOURS if part in HOURS else [part]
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
