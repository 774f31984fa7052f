"""Columns that are notes in a plan without dates, and rules in a plan with them."""

import re
from dataclasses import replace
from datetime import date
from itertools import permutations

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.headings import recognise, rule_meant_by
from opij1di_solver.formats.lists.profile import ROWS_SAMPLED, Profile, mostly, profiles
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.lists.stretches import are_in_the_cells, stretch_in_heading, stretches_in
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
            return replace(layout.with_role(column, roles.ARRIVAL), overridden=layout.overridden)
    return layout


def unusable_days(sheet: Sheet, layout: ListLayout, options: TimeOptions) -> list[int]:
    """Return the columns of days and free times that stay notes, since the plan does not tell time so."""
    days = [day for day, _ in options.clock.by_date] if options.clock else []
    unusable = []
    for column in layout.columns_of(roles.DAYS):
        is_in_doubt = column not in layout.overridden and heads_any_date(layout.heading(sheet, column))
        if not days or (is_in_doubt and not _names_one_of(days, sample(sheet, layout, column))):
            unusable.append(column)
    # Those that the user has asked for are refused instead.
    guessed = [at for at in layout.columns_of(roles.FREE, roles.AWAY) if at not in layout.overridden]
    stretches = [at for at in guessed if gives_stretches(sheet, layout, at)]
    with_days = [at for at in stretches if not days and _has_days(sheet, layout, at)]
    # "From" and "To" still count without their column of days.
    hours_count = are_in_the_cells(layout.heading(sheet, at) for at in stretches)
    return unusable + (stretches if options.clock is None or (with_days and not hours_count) else with_days)


def gives_stretches(sheet: Sheet, layout: ListLayout, column: int) -> bool:
    """Is the column one of free times, or of times away whose heading gives the day or the hours?"""
    return layout.meanings[column] == roles.FREE or bool(stretch_in_heading(layout.heading(sheet, column)))


def other_half(sheet: Sheet, layout: ListLayout, role: Role) -> int | None:
    """Return the column, of "Due date" and "Due time", that is not the role's own."""
    own = layout.column_of(role)
    if own is None or role not in (roles.DEADLINE, roles.ARRIVAL):
        return None
    rows = sheet.rows[layout.first_row : layout.first_row + ROWS_SAMPLED]
    first, *notes = profiles(layout.headings(sheet), [own, *layout.columns_of(roles.INFO)], rows)
    return next((each.at for each in notes if is_other_half(each, first, role)), None)


def is_other_half(column: Profile, own: Profile, role: Role) -> bool:
    """Is the column the "Due time" of a "Due date" that has this role, or the other way round?"""
    match = recognise(column.heading)
    meant = match.role if match and match.role == roles.DEADLINE else rule_meant_by(column.heading)
    return meant == role and any(
        dates.mostly(has_a_date) and _are_times(times.answers) for dates, times in permutations((own, column))
    )


def heads_days(heading: str) -> bool:
    """Does the heading ask on which dates each can come?"""
    rest = vocabulary.AROUND_DAYS.taken_from(heading)
    return bool(rest) and not vocabulary.DAYS.taken_from(rest)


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


def _has_days(sheet: Sheet, layout: ListLayout, column: int) -> bool:
    headed = stretch_in_heading(layout.heading(sheet, column))
    stretches = (each for text in set(sample(sheet, layout, column)) for each in stretches_in(text))
    return bool(headed and headed.stretch.days) or any(each.days for each in stretches)


def _holds_arrival_dates(sheet: Sheet, layout: ListLayout, column: int) -> bool:
    """Does a column say when each sample is received, before which nothing can be done with it?"""
    if not vocabulary.RECEIVED.spell(vocabulary.AROUND_RECEIVED.taken_from(layout.heading(sheet, column))):
        return False
    texts = sample(sheet, layout, column)
    return mostly(texts, has_a_date) or mostly(texts, lambda text: numbered_date(text, date.today()))


def _are_times(texts: list[str]) -> bool:
    found = [taken_apart(text, date.today()) for text in texts]
    return any(found) and not any(part.date for parts in found for part in parts)


def _names_one_of(days: list[date], texts: list[str]) -> bool:
    pieces = {piece for text in texts for piece in choices(text, days[0])}
    return any(day in days for piece in pieces for day in read_date(piece, None, days[0]))
