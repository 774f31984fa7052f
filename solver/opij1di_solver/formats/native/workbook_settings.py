"""The Settings sheet, written and read: all of an instance but its jobs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from opij1di_solver.formats.fields import Context, Written
from opij1di_solver.formats.native import workbook_layout as words
from opij1di_solver.formats.native.machine_fields import MACHINE_FIELDS, MachineField, as_notes, note_cells
from opij1di_solver.formats.native.version import OLDEST, checked_version, version_for
from opij1di_solver.formats.sheets.cells import as_exact_text, as_moment, check_unbroken, shown
from opij1di_solver.formats.sheets.sheet import Cell, Row, Sheet
from opij1di_solver.model.instance import Instance, Settings
from opij1di_solver.model.machines import Machine, machine_list
from opij1di_solver.model.time.clock import Clock
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import nearest_hint, quoted

_MACHINE_KEYS = [setting.heading for field in MACHINE_FIELDS for setting in field.settings]
_REPEATABLE_KEYS = (words.BREAK, words.MACHINE, words.INFO, *_MACHINE_KEYS)
_KEYS = (
    words.VERSION_KEY,
    words.TITLE,
    words.MINIMIZE,
    words.PREFER,
    *_REPEATABLE_KEYS,
    words.NOW,
    *words.CLOCK_KEYS,
)


class _Line(NamedTuple):
    """A row of the sheet, with the cells that follow its key."""

    number: int
    values: list[Cell]


_Lines = dict[str, list[_Line]]
"""For each key, the rows that have it."""


class SettingsSheet(NamedTuple):
    """The instance without its jobs, and the version that the workbook says it has."""

    jobless: Instance
    version: int


def settings_rows(instance: Instance) -> Iterator[Sequence[Written]]:
    """The rows of the sheet."""
    yield words.VERSION_KEY, version_for(instance)
    yield words.TITLE, instance.title
    yield words.MINIMIZE, instance.settings.minimize
    yield words.PREFER, instance.settings.prefer
    if instance.clock:
        yield from _clock_rows(instance.clock)
    yield from _machine_rows(instance.machines)
    if instance.now != 1:
        yield words.NOW, instance.now
    for key, text in instance.info.items():
        yield words.INFO, key, text


def _clock_rows(clock: Clock) -> Iterator[Sequence[Written]]:
    for key, attribute in words.CLOCK_KEYS.items():
        value = getattr(clock, attribute)
        if value is not None:
            yield key, value
    for times in clock.breaks:
        yield words.BREAK, times


def _machine_rows(machines: Sequence[Machine]) -> Iterator[Sequence[Written]]:
    for machine in machines:
        yield words.MACHINE, machine.name, *note_cells(machine.info)
    for field in MACHINE_FIELDS:
        values = {machine.name: field.value(machine) for machine in machines}
        given = {name: value for name, value in values.items() if value is not None}
        for setting, (name, value) in product(field.settings, given.items()):
            for cells in setting.rows(value):
                yield setting.heading, name, *cells


def read_settings(sheet: Sheet, clock: Clock | None) -> SettingsSheet:
    """`clock` is for a workbook that has none. Whatever the version, every key counts: none is a note."""
    lines: _Lines = {key: [] for key in _KEYS}
    for row in sheet.rows:
        with located(_row_place(row.number)):
            _add_line(lines, row)
    clock = _clock(lines) or clock
    has_clock = clock is not None
    now = _cell(lines, words.NOW)
    jobless = Instance(
        _machines(lines, Context(has_clock, exact=True)),
        now=1 if now is None else as_moment(now, has_clock, exact=True),
        title=_text(lines, words.TITLE),
        settings=Settings(minimize=_text(lines, words.MINIMIZE), prefer=_text(lines, words.PREFER)),
        clock=clock,
        info={key: text for line in lines[words.INFO] for key, text in as_notes(line.values).items()},
    )
    return SettingsSheet(jobless, checked_version(_cell(lines, words.VERSION_KEY) or OLDEST))


def _row_place(number: int) -> str:
    return tr("row {n}", n=number)


def _add_line(lines: _Lines, row: Row) -> None:
    first = min(row.cells)
    key = shown(row.cells[first])
    values = [row.cells.get(column, "") for column in range(first + 1, max(row.cells) + 1)]
    if key == words.VERSION_KEY:
        checked_version(values[0] if values else None)
    if key not in lines:
        raise InputError(
            tr("unknown setting {name}; {hint}", name=quoted(key), hint=nearest_hint(key, _KEYS))
        )
    if not values:
        return
    for value in values:
        check_unbroken(value)
    if lines[key] and key not in _REPEATABLE_KEYS:
        raise InputError(tr("the setting {name} is repeated", name=quoted(key)))
    lines[key].append(_Line(row.number, values))


def _cell(lines: _Lines, key: str) -> Cell | None:
    """The value of a setting that has only one."""
    return lines[key][0].values[0] if lines[key] else None


def _text(lines: _Lines, key: str) -> str | None:
    cell = _cell(lines, key)
    return None if cell is None else as_exact_text(cell)


def _clock(lines: _Lines) -> Clock | None:
    given: dict[str, Any] = {name: _text(lines, key) for key, name in words.CLOCK_TIMES.items() if lines[key]}
    given |= {name: _cell(lines, key) for key, name in words.CLOCK_MINUTES.items() if lines[key]}
    breaks = [shown(line.values[0]) for line in lines[words.BREAK]]
    if not given and not breaks:
        return None
    if "start" not in given or "slot_minutes" not in given:
        raise InputError(tr("a clock needs both Start and Slot minutes"))
    return Clock(**given, breaks=breaks)


def _machines(lines: _Lines, context: Context) -> list[Machine]:
    machines = []
    for number, (name, *notes) in lines[words.MACHINE]:
        with located(_row_place(number)):
            machines.append(Machine(as_exact_text(name), info=as_notes(notes)))
    by_name = {machine.name: machine for machine in machine_list(machines)}
    for field in MACHINE_FIELDS:
        _read_field(field, lines, by_name, context)
    return list(by_name.values())


def _read_field(field: MachineField, lines: _Lines, machines: dict[str, Machine], context: Context) -> None:
    """Give each of `machines` the value that its rows add up to. A fault is told by its row."""
    so_far: dict[str, Any] = {}
    for setting in field.settings:
        for number, (first, *cells) in lines[setting.heading]:
            name = as_exact_text(first)
            what = tr("{setting} of {machine}", setting=setting.heading, machine=quoted(name))
            with located(f"{_row_place(number)}, {what}"):
                if name not in machines:
                    raise InputError(
                        tr("there is no such machine; {hint}", hint=nearest_hint(name, machines))
                    )
                so_far[name] = setting.add(so_far.get(name), cells, context)
                machines[name] = replace(machines[name], **{field.name: so_far[name]})
