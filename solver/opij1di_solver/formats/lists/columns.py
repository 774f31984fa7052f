"""What each column of a sheet means, going by its heading and by its cells."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from opij1di_solver.formats.fields import DAYS, DEADLINE, GROUP, NAME, VISITS, JobField
from opij1di_solver.formats.lists.date_columns import heads_any_date, heads_days
from opij1di_solver.formats.lists.header import find_first_job, find_header
from opij1di_solver.formats.lists.headings import Fit, Match, is_plural, recognise, rule_meant_by
from opij1di_solver.formats.lists.layout import Layout
from opij1di_solver.formats.lists.roles import INFO, TICK, Role
from opij1di_solver.formats.lists.visits import MachineNames
from opij1di_solver.formats.sheets.cells import are_ticks, looks_like_value, shown
from opij1di_solver.formats.sheets.sheet import Cell, Row, Sheet

_ROWS_LOOKED_AT = 50
_ROWS_LOOKED_AT_FOR_RULES = 1_000  # Few jobs may have a rule, so its column is mostly blank.
_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d")

_Sample: TypeAlias = dict[int, list[Cell]]
"""For each column, its first cells that are not blank."""


def find_layout(sheet: Sheet, machines: Sequence[str] | None = None) -> Layout:
    """`machines`, if they are known, help to tell visits from notes."""
    top = sheet.rows[:_ROWS_LOOKED_AT]
    header = find_header(top)
    if header is None:
        return layout_from(sheet, find_first_job(top), has_header=False, machines=machines)
    return layout_from(sheet, header + 1, has_header=True, machines=machines)


def layout_from(
    sheet: Sheet,
    first_row: int,
    has_header: bool,
    machines: Sequence[str] | None = None,
    told: Mapping[int, Role] | None = None,
) -> Layout:
    """Give each column its meaning, once it is known where the jobs begin. What is left over is info."""
    body = sheet.rows[first_row : first_row + _ROWS_LOOKED_AT_FOR_RULES]
    sample = _sample(body[:_ROWS_LOOKED_AT], sheet)
    numeric = [column for column, cells in sample.items() if _mostly_values(cells)]
    texts = [column for column, cells in sample.items() if cells and column not in numeric]

    meanings = dict.fromkeys(sample, INFO)
    if has_header:
        headings = sheet.rows[first_row - 1].cells
        meanings |= _rule_meanings(headings, _sample(body, sheet), machines)
        unclaimed = {column: cell for column, cell in headings.items() if meanings[column] == INFO}
        meanings |= _basic_meanings(unclaimed, sample)
    elif numeric:
        meanings[_unheaded_deadline(numeric, texts, sample)] = DEADLINE.name

    if NAME.name not in meanings.values():
        spare = [column for column in (*texts, *numeric) if meanings[column] == INFO]
        # A list headed "Group" or "Subject", with nothing else to name its jobs, lists groups or subjects.
        spare += [column for column in texts if meanings[column] in (GROUP.name, VISITS.name)]
        if spare:
            meanings[spare[0]] = NAME.name
    if has_header:
        meanings |= _days_meaning(sheet.rows[first_row - 1].cells, _sample(body, sheet), meanings)
    layout = Layout(first_row, has_header, meanings)
    for column, role in (told or {}).items():
        layout = layout.with_role(column, role)
    return layout


def _days_meaning(headings: dict[int, Cell], sample: _Sample, meanings: dict[int, Role]) -> dict[int, Role]:
    """Only a column that would else be a note, as it stays where the clock has no days."""
    notes = [column for column in headings if meanings[column] == INFO]
    found = [column for column in notes if heads_days(headings[column], sample[column])]
    found.sort(key=lambda column: heads_any_date(headings[column]))
    return dict.fromkeys(found[:1], DAYS.name)


def _sample(rows: list[Row], sheet: Sheet) -> _Sample:
    sample: _Sample = {column: [] for column in sorted(sheet.columns)}
    for row in rows:
        for column, cell in row.cells.items():
            sample[column].append(cell)
    return sample


def _mostly_values(cells: list[Cell]) -> bool:
    return bool(cells) and sum(map(looks_like_value, cells)) >= len(cells) / 2


def _rule_meanings(
    headings: dict[int, Cell], sample: _Sample, machines: Sequence[str] | None
) -> dict[int, Role]:
    """A "Teacher" or a "Paid: yes" column is only a note where the machines are known to be others."""
    known = MachineNames(machines)
    meanings: dict[int, Role] = {}
    ticks = []
    for column, heading in headings.items():
        cells = sample[column]
        rule = rule_meant_by(heading)
        if shown(heading) in known and are_ticks(cells[:1]):
            ticks.append(column)
        elif rule is None:
            if machines is None and _ticks_a_new_machine(heading, cells):
                ticks.append(column)
        elif cells and rule.name not in meanings.values() and not _names_deadline(heading):
            if rule is VISITS and machines is not None and not _lists_machines(heading, cells[0], known):
                continue
            meanings[column] = rule.name

    # One column of yes and no under an unknown heading is more likely a note than the only machine.
    needed = 2 if machines is None else 1
    filled = sum(1 for column in ticks if sample[column])
    if VISITS.name not in meanings.values() and filled >= needed:
        meanings |= dict.fromkeys(ticks, TICK)
    return meanings


def _ticks_a_new_machine(heading: Cell, cells: list[Cell]) -> bool:
    """A "Weight" column that has only ones does not."""
    numbers_of_a_field = recognise(heading) is not None and all(map(looks_like_value, cells))
    return are_ticks(cells) and not numbers_of_a_field


def _names_deadline(heading: Cell) -> bool:
    match = recognise(heading)
    return match is not None and match.field is DEADLINE


def _lists_machines(heading: Cell, first_cell: Cell, known: MachineNames) -> bool:
    text = shown(first_cell)
    first_part = re.split("[,;]", text)[0]
    return is_plural(shown(heading)) or text in known or first_part in known


class _Doubt(NamedTuple):
    """What speaks against a column, of several with one meaning. The earlier field counts for more."""

    unusable: bool
    only_an_id: bool
    fit: Fit
    rank: int
    column: int


def _basic_meanings(headings: dict[int, Cell], sample: _Sample) -> dict[int, Role]:
    """The best column for each of the name, the deadline and the weight."""
    rivals: dict[JobField, list[_Doubt]] = {}
    for column, heading in headings.items():
        if match := recognise(heading):
            rivals.setdefault(match.field, []).append(_doubt(match, column, sample[column]))
    return {min(doubts).column: field.name for field, doubts in rivals.items()}


def _doubt(match: Match, column: int, cells: list[Cell]) -> _Doubt:
    """Of "Due date" and "Due time" the time wins, and of "ID" and "Patient name" the name."""
    has_dates = match.field is DEADLINE and any(_DATE.match(shown(cell)) for cell in cells)
    return _Doubt(not cells or has_dates, match.word == "id", match.fit, match.rank, column)


def _unheaded_deadline(numeric: list[int], texts: list[int], sample: _Sample) -> int:
    """A column of times, else the first column of numbers after the names, else the last one."""
    times = [column for column in numeric if any(":" in shown(cell) for cell in sample[column])]
    names_at = (texts or numeric)[0]
    after_names = [column for column in numeric if column > names_at]
    likely = times or after_names
    return likely[0] if likely else numeric[-1]
