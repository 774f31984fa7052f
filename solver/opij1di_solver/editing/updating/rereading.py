"""Reading a list, or some of its rows, as the plan's own list was read."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from opij1di_solver.editing.updating import corrections
from opij1di_solver.editing.updating.listing import Listing
from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.columns.finding import layout_from
from opij1di_solver.formats.lists.columns.recipe import Recipe
from opij1di_solver.formats.lists.machine_names import name_key
from opij1di_solver.formats.lists.people.job_table import ListedJobs, read_jobs
from opij1di_solver.formats.lists.people.need_columns import needed_resources
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.reading import Reading
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Row, Sheet
from opij1di_solver.formats.source import Source
from opij1di_solver.formats.time_options import NO_TIME_OPTIONS, TimeOptions
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import JobList, default_job_name
from opij1di_solver.model.machines import machine_list
from opij1di_solver.rules.needs import JOB_NEEDS
from opij1di_solver.text.errors import InputError

_FIELD_OF_ROLE = {roles.RANK: roles.WEIGHT} | dict.fromkeys(roles.OF_VISITS, roles.VISITS)
_NO_RULE = (roles.INFO, roles.IGNORE, roles.EMAIL)


class Rereading(NamedTuple):
    """A list read once more. With a doubt or a fault `reading` is None, and the user starts from the rest.

    `sheet` is the source's own, and `corrected` has the cells that were typed over the last time.
    """

    sheet: Sheet
    corrected: corrections.CorrectedCells
    layout: ListLayout
    machines: list[str] | None
    reading: Reading | None

    def listing(self, options: TimeOptions) -> Listing:
        """Return the list in the form in which it is compared. There must be a `reading`."""
        assert self.reading is not None
        sheet = corrections.applied(self.sheet, self.corrected.items())
        return Listing(
            self.reading.instance,
            corrections.without_emptied_rows(sheet, self.layout),
            self.layout,
            options,
            corrections=corrections.made(self.sheet, sheet, self.layout),
        )


def read_again(plan: Instance, source: Source) -> Rereading:
    """Read a new version of the plan's list with the columns, corrections and machines of the last time."""
    name = plan.source and plan.source.sheet
    same_sheet = next((sheet for sheet in source.sheets if sheet.name == name), None)
    original = same_sheet or source.job_list.best_sheet()
    recipe = recipe_of(plan)
    made = plan.source.corrections if plan.source else ()
    in_the_header = corrections.in_the_header(original, made)
    headed = corrections.applied(original, in_the_header.items())
    layout = remembered_layout(plan, headed) or source.job_list.layout(headed)
    cells = {**in_the_header, **corrections.in_the_rows(headed, layout, made)}
    sheet = corrections.without_emptied_rows(corrections.applied(original, cells.items()), layout)
    is_clear = (
        recipe is not None
        and not layout.doubts
        and not lost_fields(plan, layout)
        and (same_sheet is not None or len(source.sheets) == 1)
    )
    try:
        machines = machines_for(plan, sheet, layout)
        reading = source.job_list.read_sheet(sheet, layout, machine_list(machines), options_of(plan))
    except InputError:
        are_named_by_the_list = layout.has_visits and not layout.packages
        known = None if are_named_by_the_list else _known_machines(plan)
        return Rereading(original, cells, layout, known, None)
    # What was answered at the import is not asked again, but the update still tells of it.
    reading.notes.extend(doubt.question for doubt in reading.doubts if not doubt.is_an_offer)
    # An offer with another reading, such as a joint meeting, is for the preview to settle.
    offers_a_choice = any(doubt.is_an_offer and doubt.other for doubt in reading.doubts)
    return Rereading(original, cells, layout, machines, reading if is_clear and not offers_a_choice else None)


def remembered_layout(plan: Instance, sheet: Sheet) -> ListLayout | None:
    """Return the layout of the plan's list for this sheet, or None if the plan has no list.

    A column that was blank is judged once it has something in it, or "Away" would stay a note for ever.
    """
    if plan.source is None:
        return None
    layout = Recipe.from_dict(plan.source.recipe).layout_for(sheet)
    rows = sheet.rows[layout.first_row :]
    were_blank = (at for at in sorted(layout.overridden) if layout.heading(sheet, at) in plan.source.unused)
    newly_used = {at for at in were_blank if any(at in row.cells for row in rows)}
    if not newly_used:
        return layout
    headed = Sheet(sheet.name, [Row(0, dict(layout.headings(sheet))), *rows])
    kept_roles = {at: layout.meanings[at] for at in layout.overridden - newly_used}
    judged = layout_from(headed, 1, True, None, kept_roles)
    return replace(layout, meanings=layout.meanings | judged.meanings, doubts=judged.doubts)


def recipe_of(plan: Instance) -> Recipe | None:
    return None if plan.source is None else Recipe.from_dict(plan.source.recipe)


def options_of(plan: Instance) -> TimeOptions:
    options = TimeOptions(plan.clock, plan.calendar)
    if plan.source is None:
        return options
    in_hours = plan.source.numbers_are_hours and plan.scale.has_minutes
    return options._replace(date_order=plan.source.date_order, numbers_are_hours=in_hours)


def lost_fields(plan: Instance, layout: ListLayout) -> set[str]:
    """Return the fields that had a column, and have none now. Its heading may only have been reworded."""
    recipe = recipe_of(plan)
    before = {column.role for column in recipe.columns} if recipe else set()
    after = set(layout.meanings.values())
    return set(map(_field_of, before - {roles.INFO, roles.IGNORE})) - set(map(_field_of, after))


def _field_of(role: roles.Role) -> str:
    return _FIELD_OF_ROLE.get(role, role)


def machines_for(plan: Instance, sheet: Sheet, layout: ListLayout) -> list[str]:
    """Return the machines to read with, by the list's names: those that it had, and any new ones."""
    known = _known_machines(plan)
    if not layout.has_visits:
        return known
    options = options_of(plan)
    # Known names go first, since only they tell that the comma in "Smith, J" parts nothing.
    for names in (known, _united(known, plan.machine_names)):
        try:
            read_jobs(sheet, layout, options, [], machines=names, names_suffice=True)
        except InputError:
            continue
        return names
    table = read_jobs(sheet, layout, options, [], names_suffice=True)
    # As a known name, a joint meeting would be one more machine, and its hosts could be booked twice.
    return _united(known, (name for name in table.machines if name not in table.joint_meetings))


def plans_names(plan: Instance, machines: Iterable[str]) -> dict[str, str]:
    """Return what the plan calls each of a list's machines, whether or not it has that machine yet."""
    by_key = {name_key(name): name for name in plan.machine_names}
    if plan.source:
        by_key |= {
            name_key(own): name for own, name in plan.source.machines.items() if name in plan.machine_names
        }
    exact = {name: name for name in plan.machine_names if not plan.source or name not in plan.source.machines}
    return {name: exact.get(name) or by_key.get(name_key(name), name) for name in machines}


def plans_needs(plan: Instance, jobs: JobList) -> dict[str, str]:
    """Return what the plan calls each resource that a list's jobs need.

    One that was renamed is known by those who need the new name where the list had said the old.
    """
    called = {name_key(each.name): each.name for each in plan.resources}
    if plan.source:
        rows = plan.source.rows_in(plan.jobs)
        for entry, said in plan.source.said.given(JOB_NEEDS).items():
            own = () if (row := rows[entry]) is None else plan.jobs.value(JOB_NEEDS, row)
            gone, come = set(said).difference(own), set(own).difference(said)
            if len(gone) == len(come) == 1:
                called.setdefault(name_key(gone.pop()), come.pop())
    return {each.name: called.get(name_key(each.name), each.name) for each in needed_resources(jobs)}


def layout_of_rows(plan: Instance, sheet: Sheet, width: int) -> ListLayout | None:
    """Return the layout of pasted rows that are `width` cells wide, if they look like the plan's list."""
    recipe = recipe_of(plan)
    layout = remembered_layout(plan, sheet)
    if recipe is None or layout is None or not recipe.columns:
        return None
    if layout.has_header:
        return layout if layout.overridden else None
    margin = min(column.position for column in recipe.columns)
    rules = [column.position for column in recipe.columns if column.role not in _NO_RULE]
    return layout if width > max(rules, default=margin) - margin else None


def with_the_lists_weights(plan: Instance, table: ListedJobs, layout: ListLayout) -> JobList:
    """Return pasted jobs weighted among the list's. Alone, rank 1 would be both the first and the last."""
    columns = layout.columns_of(roles.WEIGHT, roles.RANK)
    if not (columns and plan.source and plan.source.priorities):
        return table.jobs
    own = [shown(row.cells.get(columns[0], "")) for row in table.rows]
    weights = _weights([*own, *plan.source.priorities], layout.meanings[columns[0]])
    return replace(table.jobs, weights=np.array(weights[: len(own)], np.int64))


def _weights(priorities: Sequence[str], role: roles.Role) -> list[int]:
    """Return the weights that the reader gives a column that has just these texts."""
    rows = ((row + 1, enumerate([default_job_name(row), text])) for row, text in enumerate(priorities))
    layout = ListLayout(first_row=0, has_header=False, meanings={0: roles.NAME, 1: role})
    table = read_jobs(Sheet.of("", rows), layout, NO_TIME_OPTIONS, [], names_suffice=True)
    weights: list[int] = table.jobs.weights.tolist()
    return weights


def _known_machines(plan: Instance) -> list[str]:
    return list(plan.source.machines if plan.source else ()) or list(plan.machine_names)


def _united(known: list[str], more: Iterable[str]) -> list[str]:
    keys = set(map(name_key, known))
    return known + [name for name in more if name_key(name) not in keys]
