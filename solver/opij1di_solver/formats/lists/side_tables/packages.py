"""A table that says which visits each package stands for, and how side tables are told from the list."""

from dataclasses import replace
from typing import NamedTuple

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.finding import layout_from
from opij1di_solver.formats.lists.headings import is_known_word, names_people
from opij1di_solver.formats.lists.machine_names import name_key
from opij1di_solver.formats.lists.people.job_table import read_jobs
from opij1di_solver.formats.lists.profile import ROWS_SAMPLED, Profile, profiles
from opij1di_solver.formats.lists.table.layout import ListLayout, Packages
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.formats.time_options import NO_TIME_OPTIONS
from opij1di_solver.text.errors import InputError

_MOST_ROWS = 300


class FoundPackages(NamedTuple):
    """`column` is the list's own, which has each job's package."""

    column: int
    packages: Packages

    @property
    def machines(self) -> list[str]:
        return list(dict.fromkeys(name for names in self.packages.values() for name in names))


def lists_machines(table: Sheet) -> bool:
    """Is the table's first column headed as one machine, with each of them once, and none of people?"""
    keys = _keys(table)
    headings = table.rows[-len(keys.rows) - 1].cells.values()
    has_people = any(is_known_word(cell) or names_people(cell) for cell in headings)
    return vocabulary.MACHINE.spell(keys.heading) and not keys.has_repeats and not has_people


def packages_in(table: Sheet, sheet: Sheet, layout: ListLayout) -> FoundPackages | None:
    """Return what the table says of the packages in a column of the list, or None if it is no such table.

    It is read as a list whose jobs are the packages, so their visits may be written as any list's are.
    """
    if not 1 < len(table.rows) <= _MOST_ROWS:
        return None
    keys = _keys(table)
    if names_people(keys.heading) or is_known_word(keys.heading):  # Then the other sheet is about them.
        return None
    notes = profiles(
        {}, [*layout.packages, *layout.columns_of(roles.INFO)], sheet.rows[layout.first_row :][:ROWS_SAMPLED]
    )
    if (column := _column_of(keys, notes)) is None:
        return None
    own = layout_from(table, len(table.rows) - len(keys.rows), True, None, {keys.at: roles.NAME})
    if not own.has_visits:
        return None
    of_visits = {at: role for at, role in own.meanings.items() if role in (roles.NAME, *roles.OF_VISITS)}
    try:
        read = read_jobs(table, replace(own, meanings=of_visits), NO_TIME_OPTIONS, [])
    except InputError:
        return None
    in_order = {job.name: [name for name in read.machines if name in (job.visits or ())] for job in read.jobs}
    return FoundPackages(column, {name: visits for name, visits in in_order.items() if visits})


def _keys(table: Sheet) -> Profile:
    """Return the table's first column, below any title."""
    top = next((at for at, row in enumerate(table.rows) if len(row.cells) > 1), 0)
    return profiles(table.rows[top].cells, [min(table.columns)], table.rows[top + 1 :])[0]


def _column_of(keys: Profile, columns: list[Profile]) -> int | None:
    """Return the column whose values repeat, and are mostly among the keys."""
    known = set(keys.keys)
    for column in columns if keys.holds_words else ():
        if column.has_repeats and column.mostly(lambda text: name_key(text) in known):
            return column.at
    return None
