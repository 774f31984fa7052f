"""What each column of a sheet means, going by its cells and then by its heading."""

from collections.abc import Iterable, Mapping, Sequence

from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.columns.checking import check_the_whole
from opij1di_solver.formats.lists.columns.judging import (
    forms,
    groups,
    names,
    priorities,
    times,
    visits,
)
from opij1di_solver.formats.lists.columns.judging.guess import Guess
from opij1di_solver.formats.lists.headings import heading_key
from opij1di_solver.formats.lists.machine_names import KnownMachines
from opij1di_solver.formats.lists.profile import ROWS_SAMPLED, Content, Profile, profiles
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.lists.table.extra_rows import likely_jobs
from opij1di_solver.formats.lists.table.header import ROWS_LOOKED_AT, find_first_job, find_header
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.sheets.sheet import Sheet

_JUDGES = (
    forms.judge_form_columns,
    times.judge_grids_of_times,
    times.judge_plain_times,
    visits.judge_visits,
    priorities.judge_priorities,
    names.judge_names,
    times.judge_days,
    times.judge_other_times,
    visits.judge_unheaded_visits,
    times.judge_rows_of_free_times,
    visits.judge_avoided,
    forms.judge_addresses_of_machines,
    groups.judge_groups,
    forms.ask_about_replacing,
    check_the_whole,
)
"""Each takes from what those before it have left, so the surer signs come first."""


def find_layout(sheet: Sheet, machines: Sequence[str] | None = None) -> ListLayout:
    """Guess a sheet's layout. `machines`, if they are known, help to tell visits from notes."""
    return layout_from(sheet, *find_table(sheet, machines), machines)


def find_table(sheet: Sheet, machines: Sequence[str] | None) -> tuple[int, bool]:
    """Return the position of the first job, and whether the row before it is a header."""
    top = sheet.rows[:ROWS_LOOKED_AT]
    header = find_header(top, KnownMachines(machines))
    return (find_first_job(top), False) if header is None else (header + 1, True)


def headings_by_row(sheet: Sheet, headings: Iterable[str]) -> list[int]:
    """Return how many of these headings each of the sheet's first rows has."""
    keys = set(map(heading_key, headings))
    top = sheet.rows[:ROWS_LOOKED_AT]
    return [len(keys.intersection(map(heading_key, row.cells.values()))) for row in top]


def layout_from(
    sheet: Sheet,
    first_row: int,
    has_header: bool,
    machines: Sequence[str] | None = None,
    overrides: Mapping[int, Role] | None = None,
) -> ListLayout:
    """Give each column its role, once it is known where the jobs begin. What is left over is info.

    The columns of `overrides` keep their roles, and the others are guessed around them.
    """
    headings = sheet.rows[first_row - 1].cells if has_header else {}
    body = likely_jobs(sheet.rows[first_row : first_row + ROWS_SAMPLED], headings)
    guess = Guess(profiles(headings, sorted(sheet.columns), body), machines, overrides or {})
    for judge in _JUDGES if has_header else _JUDGES_WITH_NO_HEADER:
        judge(guess)
    meanings = {column.at: guess.roles.get(column.at, roles.INFO) for column in guess.columns}
    return ListLayout(
        first_row, has_header, meanings, tuple(guess.doubts), overridden=frozenset(guess.overrides)
    )


def _judge_unheaded_deadlines(guess: Guess) -> None:
    numeric = [
        column for column in guess.free if column.holds_values and column.content is not Content.STAMPS
    ]
    texts = [column for column in guess.columns if column.holds_words]
    if numeric and not guess.having(roles.DEADLINE):
        guess.give(_unheaded_deadline(numeric, texts), roles.DEADLINE)


def _unheaded_deadline(numeric: list[Profile], texts: list[Profile]) -> Profile:
    """Choose a column of times, else the first column of numbers after the names, else the last one."""
    with_times = [column for column in numeric if any(":" in text for text in column.answers)]
    names_at = (texts or numeric)[0].at
    after_names = [column for column in numeric if column.at > names_at]
    likely = with_times or after_names
    return likely[0] if likely else numeric[-1]


_JUDGES_WITH_NO_HEADER = (
    _judge_unheaded_deadlines,
    names.judge_names,
    visits.judge_unheaded_visits,
    check_the_whole,
)
