"""Columns that are notes in a plan without dates, and rules in a plan with them."""

import re
from dataclasses import replace
from datetime import date

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.headings import recognise, rule_meant_by
from opij1di_solver.formats.lists.profile import ROWS_SAMPLED, mostly
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.sheets.cells import texts_in
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.time.date_spellings import numbered_date, read_date, weekday_named
from opij1di_solver.time.splitting import choices, taken_apart

_BEFORE_MORE_WORDS = re.compile(r"^([a-z]{3,})\.? .*", re.IGNORECASE)
"""Two letters are no weekday there: "Do not know" is not about Donnerstag."""


def sample(sheet: Sheet, layout: ListLayout, column: int) -> list[str]:
    """Return the texts of the first cells of a column that are not blank."""
    return texts_in(sheet.rows[layout.first_row : layout.first_row + ROWS_SAMPLED], column)


def with_arrival_dates(sheet: Sheet, layout: ListLayout) -> ListLayout:
    """Make a note such as "Received" the arrival, for a calendar, unless another column is."""
    if layout.columns_of(roles.ARRIVAL):
        return layout
    for column in layout.columns_of(roles.INFO):
        if column not in layout.overridden and _holds_arrival_dates(sheet, layout, column):
            return replace(layout, meanings=layout.meanings | {column: roles.ARRIVAL})
    return layout


def with_days_if_any(sheet: Sheet, layout: ListLayout, options: TimeOptions) -> ListLayout:
    """Make a note of the dates on which one can come, unless the clock has days."""
    column = layout.column_of(roles.DAYS)
    if column is None:
        return layout
    days = [day for day, _ in options.clock.by_date] if options.clock else []
    is_in_doubt = column not in layout.overridden and heads_any_date(layout.heading(sheet, column))
    if days and (not is_in_doubt or _names_one_of(days, sample(sheet, layout, column))):
        return layout
    return replace(layout, meanings=layout.meanings | {column: roles.INFO})


def other_half(sheet: Sheet, layout: ListLayout, role: Role) -> int | None:
    """Return the column, of "Due date" and "Due time", that is not the role's own."""
    own = layout.column_of(role)
    if own is None or role not in (roles.DEADLINE, roles.ARRIVAL):
        return None
    for column in layout.columns_of(roles.INFO):
        heading = layout.heading(sheet, column)
        match = recognise(heading)
        is_namesake = rule_meant_by(heading) == role or (match is not None and match.role == role)
        if is_namesake and _are_halves(sample(sheet, layout, own), sample(sheet, layout, column)):
            return column
    return None


def heads_days(heading: str, texts: list[str]) -> bool:
    """Does this column say on which dates each can come?"""
    rest = vocabulary.AROUND_DAYS.taken_from(heading)
    if not rest or vocabulary.DAYS.taken_from(rest):
        return False
    return mostly(texts, names_days)


def heads_any_date(heading: str) -> bool:
    """Is the heading a bare "Date", which may as well say when the row was written?"""
    return vocabulary.ANY_DATE.spell(heading)


def has_a_date(text: str) -> bool:
    return any(part.date for part in taken_apart(text, date.today()))


def names_days(text: str) -> bool:
    """Does the text give dates or weekdays, or say "either"?"""
    if numbered_date(text, date.today()):
        return True
    found = choices(text, date.today())
    # "Tue 2nd" cannot be read, but is better refused than taken for a note.
    has_a_weekday = any(weekday_named(_BEFORE_MORE_WORDS.sub(r"\1", each)) is not None for each in found)
    return text.rstrip(";") in vocabulary.ANY_TIME or has_a_weekday or any(map(has_a_date, found))


def _holds_arrival_dates(sheet: Sheet, layout: ListLayout, column: int) -> bool:
    """Does a column say when each sample is received, before which nothing can be done with it?"""
    if not vocabulary.RECEIVED.spell(vocabulary.AROUND_RECEIVED.taken_from(layout.heading(sheet, column))):
        return False
    texts = sample(sheet, layout, column)
    return mostly(texts, has_a_date) or mostly(texts, lambda text: numbered_date(text, date.today()))


def _are_halves(one: list[str], other: list[str]) -> bool:
    return (mostly(one, has_a_date) and _are_times(other)) or (mostly(other, has_a_date) and _are_times(one))


def _are_times(texts: list[str]) -> bool:
    found = [taken_apart(text, date.today()) for text in texts]
    return any(found) and not any(part.date for parts in found for part in parts)


def _names_one_of(days: list[date], texts: list[str]) -> bool:
    pieces = {piece for text in texts for piece in choices(text, days[0])}
    return any(day in days for piece in pieces for day in read_date(piece, None, days[0]))
