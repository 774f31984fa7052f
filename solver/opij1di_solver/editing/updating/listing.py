"""One reading of a list, in the form in which it is remembered and compared."""

import re
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.columns.recipe import Recipe
from opij1di_solver.formats.lists.date_order import order_in
from opij1di_solver.formats.lists.machine_names import name_key
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import JobList, default_job_name
from opij1di_solver.model.list_source import Correction, ListSource

NAMELESS = "?"
"""In place of a name such as J7, which says only in which row somebody stood."""

_ADDED_TO_A_NAME = re.compile(r" \([^()]*\)$")


class Listing(NamedTuple):
    """A list as it was read: `instance` from `sheet`, which has the `corrections`. `file` has no folder."""

    instance: Instance
    sheet: Sheet
    layout: ListLayout
    options: TimeOptions
    file: str | None = None
    encoding: str | None = None
    corrections: tuple[Correction, ...] = ()

    def headings(self, *wanted: roles.Role) -> set[str]:
        return {self.layout.heading(self.sheet, column) for column in self.layout.columns_of(*wanted)}

    def source(self) -> ListSource:
        """Return the record of this list, for a plan that has just its jobs."""
        return ListSource(
            recipe=Recipe.of(self.sheet, self.layout).to_dict(),
            file=self.file,
            sheet=self.sheet.name or None,
            encoding=self.encoding,
            date_order=self._date_order(),
            numbers_are_hours=self.options.numbers_are_hours,
            machines={name: name for name in self.instance.machine_names},
            said=self._said(),
            called=self.instance.jobs.names,
            corrections=self.corrections,
            priorities=self._priorities(),
            unused=self._unused(),
        )

    def remembered(self) -> Instance:
        """Return the instance with the record of its list, as an import makes it."""
        return replace(self.instance, source=self.source())

    def _date_order(self) -> str | None:
        """Return the order of day and month. A few pasted rows may lack the 13/04 that showed it."""
        if not self.instance.scale.has_dates:
            return self.options.date_order
        columns = self.layout.columns_of(*roles.OF_TIMES)
        rows = self.sheet.rows[self.layout.first_row :]
        return order_in(rows, columns, self.options.first_date or date.today()) or self.options.date_order

    def _priorities(self) -> tuple[str, ...]:
        columns = self.layout.columns_of(roles.WEIGHT, roles.RANK)
        rows = self.sheet.rows[self.layout.first_row :]
        texts = {shown(row.cells.get(column, "")) for column in columns for row in rows}
        are_plain_weights = not self.layout.columns_of(roles.RANK) and all(map(str.isdecimal, texts - {""}))
        return () if are_plain_weights else tuple(sorted(texts))

    def _unused(self) -> tuple[str, ...]:
        used = {column for row in self.sheet.rows[self.layout.first_row :] for column in row.cells}
        blank = (column for column in self.layout.columns_of(roles.INFO) if column not in used)
        return tuple(self.layout.heading(self.sheet, column) for column in blank)

    def _said(self) -> JobList:
        """Return the jobs under their written names, with all visits spelt out: machines come and go."""
        jobs = replace(self.instance.jobs, names=self._written_names())
        return (
            jobs.with_visits_spelt_out(self.instance.machine_names) if self.layout.speaks_of_visits else jobs
        )

    def _written_names(self) -> tuple[str, ...]:
        columns = self.layout.columns_of(roles.NAME)
        written = {
            name_key(" ".join(shown(row.cells[column]) for column in columns if column in row.cells))
            for row in self.sheet.rows[self.layout.first_row :]
        }

        def as_written(row: int, name: str) -> str:
            if name_key(name) in written:
                return name
            stem = _ADDED_TO_A_NAME.sub("", name)
            return NAMELESS if stem == default_job_name(row) else stem

        return tuple(as_written(row, name) for row, name in enumerate(self.instance.jobs.names))
