"""The Settings sheet, written and read: all of an instance but its jobs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from opij1di_solver.formats.fields import FIRST_SLOT, Context, Written
from opij1di_solver.formats.native import workbook_layout as words
from opij1di_solver.formats.native.json_cells import as_cells, from_cells
from opij1di_solver.formats.native.machine_fields import MACHINE_FIELDS, MachineField, as_notes, note_cells
from opij1di_solver.formats.native.source_field import read_source, source_rows
from opij1di_solver.formats.native.version import OLDEST, checked_version, version_for
from opij1di_solver.formats.native.workbook_lines import Line, Lines, only_cell, only_text, row_place
from opij1di_solver.formats.native.workbook_time import calendar_rows, clock_rows, read_calendar, read_clock
from opij1di_solver.formats.sheets.cells import as_exact_text, as_tick, check_unbroken, shown
from opij1di_solver.formats.sheets.sheet import Row, Sheet
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.instance import Instance, Settings
from opij1di_solver.model.machines import Machine, machine_list
from opij1di_solver.model.records import saved_records
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import nearest_hint, quoted

_MACHINE_KEYS = [setting.heading for field in MACHINE_FIELDS for setting in field.settings]
_REPEATABLE_KEYS = (
    words.BREAK,
    words.DAY,
    words.HOLIDAY,
    words.WORKDAY,
    words.MACHINE,
    words.INFO,
    words.SOURCE_SAID,
    *_MACHINE_KEYS,
)
_KEYS = (
    words.VERSION_KEY,
    words.TITLE,
    words.MINIMIZE,
    words.PREFER,
    *_REPEATABLE_KEYS,
    words.NOW,
    *words.CLOCK_KEYS,
    words.FIRST_DAY,
    words.WEEKDAYS,
    words.CIRCUIT,
    words.SOURCE,
    *words.RECORD_KEYS,
)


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
        yield from clock_rows(instance.clock)
    if instance.calendar:
        yield from calendar_rows(instance.calendar)
    if instance.circuit:
        yield words.CIRCUIT, "yes"
    yield from _machine_rows(instance.machines)
    if instance.now != 1:
        yield words.NOW, instance.now
    for key, text in instance.info.items():
        yield words.INFO, key, text
    saved = saved_records(instance)
    for key, name in words.RECORD_KEYS.items():
        if name in saved:
            yield key, *as_cells(saved[name])
    if instance.source is not None:
        yield from source_rows(instance.source)


def _machine_rows(machines: Sequence[Machine]) -> Iterator[Sequence[Written]]:
    for machine in machines:
        yield words.MACHINE, machine.name, *note_cells(machine.info)
    for field in MACHINE_FIELDS:
        values = {machine.name: field.value(machine) for machine in machines}
        given = {name: value for name, value in values.items() if value is not None}
        for setting, (name, value) in product(field.settings, given.items()):
            for cells in setting.rows(value):
                yield setting.heading, name, *cells


def read_settings(sheet: Sheet, options: TimeOptions) -> SettingsSheet:
    """Whatever the version, every key counts: none is a note."""
    lines: Lines = {key: [] for key in _KEYS}
    for row in sheet.rows:
        with located(row_place(row.number)):
            _add_line(lines, row)
    clock, calendar = options.for_file(read_clock(lines), read_calendar(lines))
    context = TimeOptions(clock, calendar).context(exact=True)
    now = only_cell(lines, words.NOW)
    records: dict[str, Any] = {
        name: from_cells(line) for key, name in words.RECORD_KEYS.items() for line in lines[key]
    }
    jobless = Instance(
        _machines(lines, context),
        now=1 if now is None else FIRST_SLOT.read(now, context),
        title=only_text(lines, words.TITLE),
        settings=Settings(minimize=only_text(lines, words.MINIMIZE), prefer=only_text(lines, words.PREFER)),
        clock=clock,
        calendar=calendar,
        source=read_source(lines),
        circuit=as_tick(only_cell(lines, words.CIRCUIT) or ""),
        info={key: text for line in lines[words.INFO] for key, text in as_notes(line.values).items()},
        **records,
    )
    return SettingsSheet(jobless, checked_version(only_cell(lines, words.VERSION_KEY) or OLDEST))


def _add_line(lines: Lines, row: Row) -> None:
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
    lines[key].append(Line(row.number, values))


def _machines(lines: Lines, context: Context) -> list[Machine]:
    machines = []
    for number, (name, *notes) in lines[words.MACHINE]:
        with located(row_place(number)):
            machines.append(Machine(as_exact_text(name), info=as_notes(notes)))
    by_name = {machine.name: machine for machine in machine_list(machines)}
    for field in MACHINE_FIELDS:
        _read_field(field, lines, by_name, context)
    return list(by_name.values())


def _read_field(field: MachineField, lines: Lines, machines: dict[str, Machine], context: Context) -> None:
    """Give each of `machines` the value that its rows add up to. A fault is told by its row."""
    so_far: dict[str, Any] = {}
    for setting in field.settings:
        for number, (first, *cells) in lines[setting.heading]:
            name = as_exact_text(first)
            what = tr("{setting} of {machine}", setting=setting.heading, machine=quoted(name))
            with located(f"{row_place(number)}, {what}"):
                if name not in machines:
                    raise InputError(
                        tr("there is no such machine; {hint}", hint=nearest_hint(name, machines))
                    )
                so_far[name] = setting.add(so_far.get(name), cells, context)
                machines[name] = replace(machines[name], **{field.name: so_far[name]})
