"""The machines of a list, from tables of their own: a row for each machine, or their free times."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.formats.lists.headings import is_known_word
from opij1di_solver.formats.lists.machine_columns import is_timed
from opij1di_solver.formats.lists.machine_names import KnownMachines
from opij1di_solver.formats.lists.side_tables.free_times import closures_of_hosts, holds_free_times
from opij1di_solver.formats.lists.table.faults import cell_fault
from opij1di_solver.formats.sheets.cells import as_text, looks_like_value, shown
from opij1di_solver.formats.sheets.sheet import Sheet, column_letter
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.formats.typed.machine_fields import (
    FIELD_COLUMNS,
    MachineColumn,
    heading_of_a_rule,
    typed_rooms,
)
from opij1di_solver.formats.typed.machine_headings import (
    Block,
    HeadedColumn,
    area_among,
    columns_headed,
    rule_headed,
    tidied_table,
)
from opij1di_solver.formats.typed.typed_durations import typed_after, typed_gap
from opij1di_solver.formats.typed.typed_names import typed_needs
from opij1di_solver.formats.typed.typed_times import TypedTimes
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.machines import Machine, machine_list
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, quoted

_MOST_ROWS_ABOVE_A_TABLE = 5


def tables_of_machines(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Return those of a workbook's sheets that tell of machines. A lone sheet is taken to."""
    found = [sheet for sheet in sheets if len(sheets) == 1 or tells_of_machines(sheet)]
    if not found:
        raise InputError(tr("no sheet is a table of machines, or of their free times"))
    return found


def read_machines(tables: Sequence[Sheet], options: TimeOptions, notes: list[str]) -> tuple[Machine, ...]:
    """Return the machines of these tables. Their free times close them at all other times."""
    machines: list[Machine] = []
    for table in sorted(tables, key=holds_free_times):
        with located(table.place):
            if holds_free_times(table):
                machines = _with_free_times(machines, table, options, notes)
            else:
                machines += _machines_in(table, options, notes)
    return machine_list(machines)


def _with_free_times(
    machines: list[Machine], table: Sheet, options: TimeOptions, notes: list[str]
) -> list[Machine]:
    by_name = {machine.name: machine for machine in machines}
    spellings = KnownMachines(list(by_name))
    for host, closed in closures_of_hosts(table, options, notes).items():
        name = spellings.named(host) if host in spellings else host
        machine = by_name.get(name) or Machine(name)
        by_name[name] = replace(machine, closed=(*machine.closed, *closed))
    return list(by_name.values())


def tells_of_machines(sheet: Sheet) -> bool:
    """Is it headed by more than a bare "Name", which a list of people has too?"""
    headings = _block(sheet)[0][1]
    rules = [each for each in columns_headed(headings, {}) or () if isinstance(each, MachineColumn)]
    is_named = rule_headed(headings[0]) is MachineColumn.NAME and not is_known_word(headings[0])
    return holds_free_times(sheet) or is_named or len(rules) > 1


def table_about(machines: Sequence[str], sheets: Sequence[Sheet]) -> Block | None:
    """Return a lone sheet's texts if it has headings, and most of its rows name one of these machines."""
    if len(sheets) != 1 or not 0 < len(sheets[0].rows) <= 2 * len(machines) + _MOST_ROWS_ABOVE_A_TABLE:
        return None
    block = [texts for _, texts in _block(sheets[0])]
    columns = columns_headed(block[0], {}) or []
    if MachineColumn.NAME not in columns:
        return None
    names = {texts[columns.index(MachineColumn.NAME)] for texts in block[1:]}
    return block if 2 * len(names.intersection(machines)) > len(block) - 1 else None


def _block(sheet: Sheet) -> list[tuple[int, list[str]]]:
    """Return each row's number and texts, without a title above them."""
    top = next((at for at, row in enumerate(sheet.rows) if len(row.cells) > 1), 0)
    if top and columns_headed([shown(cell) for cell in sheet.rows[top].cells.values()], {}) is None:
        top = 0
    columns = sorted(sheet.columns)
    return [(number, [shown(cells.get(at, "")) for at in columns]) for number, cells in sheet.rows[top:]]


def _machines_in(table: Sheet, options: TimeOptions, notes: list[str]) -> list[Machine]:
    reader = TypedTimes(Instance(1, clock=options.clock, calendar=options.calendar))
    numbered = _block(table)
    block = tidied_table([texts for _, texts in numbered], reader.instance)
    headed = columns_headed(block[0], {}) if len(block) > 1 else None
    if headed is None and len(block[0]) == 1:
        return [Machine(name) for (name,) in block]
    if headed is None and any(map(is_timed, block[0])):  # There is no header.
        numbered.insert(0, (0, []))
        block.insert(0, [f"Column {column_letter(at)}" for at in range(len(block[0]))])
    columns = _completed_by_values(headed or list(block[0]), block, notes)
    if MachineColumn.NAME not in columns or not (headed or MachineColumn.LENGTH in columns):
        raise InputError(tr("a table of machines needs a header, such as Station, Length, Rooms"))
    names = [texts[columns.index(MachineColumn.NAME)] for texts in block[1:]]
    machines = []
    faults: list[str] = []
    for (number, _), texts in zip(numbered[1:], block[1:], strict=True):
        fields: dict[str, Any] = {"name": "", "info": {}}
        for column, text in _entries(columns, texts):
            try:
                _enter(fields, column, as_text(text), names, reader)
            except InputError as error:
                heading = column if isinstance(column, str) else heading_of_a_rule(column)
                faults.append(cell_fault(number, quoted(heading), str(error)))
        with located(tr("row {n}", n=number)):
            machines.append(Machine(**fields))
    if faults:
        raise InputError("\n  ".join(faults))
    notes += reader.remarks
    return machines


def _completed_by_values(headed: list[HeadedColumn], block: Block, notes: list[str]) -> list[HeadedColumn]:
    """Find the names and the lengths, where no heading speaks of them."""
    columns = list(headed)
    for at, (heading, *cells) in enumerate(zip(*block, strict=True)):
        texts = list(filter(None, cells))
        if not isinstance(columns[at], str) or not texts:
            continue
        says_minutes = vocabulary.MINUTES.within(heading) and all(map(str.isdecimal, texts))
        are_names = len(set(texts)) == len(cells) and not any(map(looks_like_value, texts))
        if says_minutes or all(map(is_timed, texts)):
            if MachineColumn.LENGTH not in columns:
                columns[at] = MachineColumn.LENGTH
                notes.append(tr("the machines' lengths are read from {heading}", heading=quoted(heading)))
        elif are_names and MachineColumn.NAME not in columns:
            columns[at] = MachineColumn.NAME
    if unread := [quoted(each) for each in columns if isinstance(each, str) and columns != headed]:
        notes.append(
            tr("in the table of machines, these columns are only notes: {headings}", headings=listed(unread))
        )
    return columns


def _entries(columns: list[HeadedColumn], texts: list[str]) -> Iterator[tuple[HeadedColumn, str]]:
    """Yield a row's cells that are not blank. A building is the area, and a note too."""
    yield from ((column, text) for column, text in zip(columns, texts, strict=True) if text)
    if (area := area_among(columns)) is not None and texts[area]:
        yield MachineColumn.AREA, texts[area]


def _enter(
    fields: dict[str, Any], column: HeadedColumn, text: str, names: list[str], reader: TypedTimes
) -> None:
    """Add what a cell says to a machine's fields. `names` are those of all the table's machines."""
    if isinstance(column, str):
        fields["info"][column] = text
    elif column is MachineColumn.NAME:
        fields["name"] = text
    elif column is MachineColumn.ROOMS:
        rooms = typed_rooms(text)
        fields["copies" if isinstance(rooms, int) else "rooms"] = rooms
    elif column is MachineColumn.AFTER:
        scale = reader.instance.scale
        fields["after"] = {names[at]: typed_gap(gap, scale) for at, gap in typed_after(text, names)}
    elif column is MachineColumn.NEEDS:
        fields["needs"] = typed_needs(text, names)
    else:
        field, read, _ = FIELD_COLUMNS[column]
        fields[field.name] = field.checked(read(text, reader))
