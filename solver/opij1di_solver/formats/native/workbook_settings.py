"""The Settings sheet, written and read: all of an instance but its jobs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from opij1di_solver.formats.codecs import Context, Written
from opij1di_solver.formats.native import workbook_layout as words
from opij1di_solver.formats.native.source_field import read_source, source_rows
from opij1di_solver.formats.native.version import OLDEST, checked_version, version_for
from opij1di_solver.formats.native.workbook_lines import (
    SettingsLine,
    SettingsLines,
    as_cells,
    from_cells,
    only_cell,
    only_text,
    row_place,
)
from opij1di_solver.formats.native.workbook_rules import as_notes, note_cells, row_kinds
from opij1di_solver.formats.native.workbook_time import calendar_rows, clock_rows, read_calendar, read_clock
from opij1di_solver.formats.sheets.cells import as_exact_text, check_unbroken, shown
from opij1di_solver.formats.sheets.sheet import Row, Sheet
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.instance import PLAN_RULES, Instance, Settings, given_values
from opij1di_solver.model.machines import MACHINE_RULES, Machine, machine_list
from opij1di_solver.model.records.table import saved_records
from opij1di_solver.rules.needs import RESOURCES
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import nearest_hint, quoted

_MACHINE_KEYS = [kind.heading for rule in MACHINE_RULES for kind in row_kinds(rule)]
_PLAN_KEYS = [kind.heading for rule in PLAN_RULES for kind in row_kinds(rule)]
_REPEATABLE_KEYS = (
    words.BREAK,
    words.DAY,
    words.HOLIDAY,
    words.WORKDAY,
    words.MACHINE,
    words.INFO,
    words.SOURCE_SAID,
    RESOURCES.heading,
    *_MACHINE_KEYS,
)
_KEYS = (
    words.VERSION_KEY,
    words.TITLE,
    words.MINIMIZE,
    words.PREFER,
    *_REPEATABLE_KEYS,
    *_PLAN_KEYS,
    *words.CLOCK_KEYS,
    words.FIRST_DAY,
    words.WEEKDAYS,
    words.SOURCE,
    *words.RECORD_KEYS,
)


class SettingsSheet(NamedTuple):
    """The instance without its jobs, and the version that the workbook says it has."""

    jobless: Instance
    version: int


def settings_rows(instance: Instance) -> Iterator[Sequence[Written]]:
    """Yield the rows of the sheet."""
    yield words.VERSION_KEY, version_for(instance)
    yield words.TITLE, instance.title
    yield words.MINIMIZE, instance.settings.minimize
    yield words.PREFER, instance.settings.prefer
    if instance.clock:
        yield from clock_rows(instance.clock)
    if instance.calendar:
        yield from calendar_rows(instance.calendar)
    yield from _rule_rows(instance, PLAN_RULES)
    for machine in instance.machines:
        yield words.MACHINE, machine.name, *note_cells(machine.info)
    yield from _rule_rows(instance, MACHINE_RULES)
    for key, text in instance.info.items():
        yield words.INFO, key, text
    saved = saved_records(instance)
    for key, name in words.RECORD_KEYS.items():
        if name in saved:
            yield key, *as_cells(saved[name])
    if instance.source is not None:
        yield from source_rows(instance.source)


def _rule_rows(instance: Instance, rules: Sequence[Rule[Any]]) -> Iterator[Sequence[Written]]:
    for rule in rules:
        for kind, (at, value) in product(row_kinds(rule), given_values(instance, rule).items()):
            owner = [instance.machines[at].name] if rule in MACHINE_RULES else []
            for cells in kind.rows(value):
                yield kind.heading, *owner, *cells


def read_settings(sheet: Sheet, options: TimeOptions) -> SettingsSheet:
    """Read the sheet. Whatever its version, every key counts: none is a note."""
    lines: SettingsLines = {key: [] for key in _KEYS}
    for row in sheet.rows:
        with located(row_place(row.number)):
            _add_line(lines, row)
    clock, calendar = options.for_file(read_clock(lines), read_calendar(lines))
    context = TimeOptions(clock, calendar).context(exact=True)
    records: dict[str, Any] = {
        name: from_cells(line) for key, name in words.RECORD_KEYS.items() for line in lines[key]
    }
    jobless = Instance(
        _machines(lines, context),
        title=only_text(lines, words.TITLE),
        settings=Settings(minimize=only_text(lines, words.MINIMIZE), prefer=only_text(lines, words.PREFER)),
        clock=clock,
        calendar=calendar,
        source=read_source(lines),
        info={key: text for line in lines[words.INFO] for key, text in as_notes(line.values).items()},
        **{rule.name: _plan_rule(rule, lines, context) for rule in PLAN_RULES},
        **records,
    )
    return SettingsSheet(jobless, checked_version(only_cell(lines, words.VERSION_KEY) or OLDEST))


def _add_line(lines: SettingsLines, row: Row) -> None:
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
    lines[key].append(SettingsLine(row.number, values))


def _plan_rule(rule: Rule[Any], lines: SettingsLines, context: Context) -> Any:
    value = None
    for kind in row_kinds(rule):
        for number, cells in lines[kind.heading]:
            with located(f"{row_place(number)}, {kind.heading}"):
                value = kind.add(value, cells, context)
    return value


def _machines(lines: SettingsLines, context: Context) -> list[Machine]:
    machines = []
    for number, (name, *notes) in lines[words.MACHINE]:
        with located(row_place(number)):
            machines.append(Machine(as_exact_text(name), info=as_notes(notes)))
    by_name = {machine.name: machine for machine in machine_list(machines)}
    for rule in MACHINE_RULES:
        _read_machine_rule(rule, lines, by_name, context)
    return list(by_name.values())


def _read_machine_rule(
    rule: Rule[Any], lines: SettingsLines, machines: dict[str, Machine], context: Context
) -> None:
    """Give each of `machines` the value that its rows add up to. A fault names its row."""
    so_far: dict[str, Any] = {}
    for setting in row_kinds(rule):
        for number, (first, *cells) in lines[setting.heading]:
            name = as_exact_text(first)
            what = tr("{setting} of {machine}", setting=setting.heading, machine=quoted(name))
            with located(f"{row_place(number)}, {what}"):
                if name not in machines:
                    raise InputError(
                        tr("there is no such machine; {hint}", hint=nearest_hint(name, machines))
                    )
                so_far[name] = setting.add(so_far.get(name), cells, context)
                machines[name] = replace(machines[name], **{rule.name: so_far[name]})
