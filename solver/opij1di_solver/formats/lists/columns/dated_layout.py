"""What becomes of a table's columns once it is known whether the plan has dates."""

from dataclasses import replace
from datetime import date
from typing import Any

from opij1di_solver.formats.lists.date_columns import are_dates, heads_any_date, heads_arrival_dates
from opij1di_solver.formats.lists.headings import recognise, rule_meant_by
from opij1di_solver.formats.lists.roles import INFO
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Cell, Sheet
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.jobs import DEADLINE
from opij1di_solver.rules.arrival import ARRIVAL
from opij1di_solver.rules.days import DAYS
from opij1di_solver.rules.rule import Field
from opij1di_solver.time.date_spellings import read_date
from opij1di_solver.time.splitting import choices, taken_apart

_ROWS_LOOKED_AT = 1_000


def sample(sheet: Sheet, layout: ListLayout, column: int) -> list[Cell]:
    """Return the first cells of a column that are not blank."""
    rows = sheet.rows[layout.first_row : layout.first_row + _ROWS_LOOKED_AT]
    return [row.cells[column] for row in rows if column in row.cells]


def with_arrival_dates(sheet: Sheet, layout: ListLayout) -> ListLayout:
    """Make a note such as "Received" the arrival, for a calendar, unless another column is."""
    for column in [] if layout.has(ARRIVAL) else layout.columns_of(INFO):
        if column not in layout.overridden and heads_arrival_dates(
            layout.heading(sheet, column), sample(sheet, layout, column)
        ):
            return replace(layout, meanings=layout.meanings | {column: ARRIVAL.name})
    return layout


def with_days_if_any(sheet: Sheet, layout: ListLayout, options: TimeOptions) -> ListLayout:
    """Make a note of the dates on which one can come, unless the clock has days."""
    column = layout.column_of(DAYS.name)
    if column is None:
        return layout
    days = [day for day, _ in options.clock.by_date] if options.clock else []
    is_in_doubt = column not in layout.overridden and heads_any_date(layout.heading(sheet, column))
    if days and (not is_in_doubt or _names_one_of(days, sample(sheet, layout, column))):
        return layout
    return replace(layout, meanings=layout.meanings | {column: INFO})


def other_half(sheet: Sheet, layout: ListLayout, field: Field[Any]) -> int | None:
    """Return the column, of "Due date" and "Due time", that is not the field's own."""
    own = layout.column_of(field.name)
    if own is None or field not in (DEADLINE, ARRIVAL):
        return None
    for column in layout.columns_of(INFO):
        heading = layout.heading(sheet, column)
        match = recognise(heading)
        is_namesake = rule_meant_by(heading) is field or (match is not None and match.field is field)
        if is_namesake and _are_halves(sample(sheet, layout, own), sample(sheet, layout, column)):
            return column
    return None


def _are_halves(one: list[Cell], other: list[Cell]) -> bool:
    return (are_dates(one) and _are_times(other)) or (are_dates(other) and _are_times(one))


def _are_times(cells: list[Cell]) -> bool:
    found = [taken_apart(shown(cell), date.today()) for cell in cells]
    return any(found) and not any(part.date for parts in found for part in parts)


def _names_one_of(days: list[date], cells: list[Cell]) -> bool:
    texts = {piece for cell in cells for piece in choices(shown(cell), days[0])}
    return any(day in days for text in texts for day in read_date(text, None, days[0]))
