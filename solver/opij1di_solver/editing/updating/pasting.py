"""Rows that are pasted into a plan that came from a list, read as that list was."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from opij1di_solver.editing.updating import rereading
from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.people.job_table import ListedJobs, read_jobs
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.formats.time_options import NO_TIME_OPTIONS
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import JobList, default_job_name

_NO_RULE = (roles.INFO, roles.IGNORE, roles.EMAIL)


def layout_of_rows(plan: Instance, sheet: Sheet, width: int) -> ListLayout | None:
    """For rows that are `width` cells wide. None unless they look like rows of the plan's list."""
    recipe = rereading.recipe_of(plan)
    layout = rereading.remembered_layout(plan, sheet)
    if recipe is None or layout is None or not recipe.columns:
        return None
    if layout.has_header:
        return layout if layout.overridden else None
    margin = min(column.position for column in recipe.columns)
    rules = [column.position for column in recipe.columns if column.role not in _NO_RULE]
    return layout if width > max(rules, default=margin) - margin else None


def with_the_lists_weights(plan: Instance, table: ListedJobs, layout: ListLayout) -> JobList:
    """Read alone, a row of rank 1 would be the last rank as well as the first."""
    columns = layout.columns_of(roles.WEIGHT, roles.RANK)
    if not (columns and plan.source and plan.source.priorities):
        return table.jobs
    own = [shown(row.cells.get(columns[0], "")) for row in table.rows]
    weights = _weights([*own, *plan.source.priorities], layout.meanings[columns[0]])
    return replace(table.jobs, weights=np.array(weights[: len(own)], np.int64))


def _weights(priorities: Sequence[str], role: roles.Role) -> list[int]:
    """As the reader takes a column that has just these."""
    rows = ((row + 1, enumerate([default_job_name(row), text])) for row, text in enumerate(priorities))
    layout = ListLayout(first_row=0, has_header=False, meanings={0: roles.NAME, 1: role})
    table = read_jobs(Sheet.of("", rows), layout, NO_TIME_OPTIONS, [], names_suffice=True)
    weights: list[int] = table.jobs.weights.tolist()
    return weights
