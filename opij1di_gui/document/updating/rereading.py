"""Reading a list, or some of its rows, as the plan's own list was read."""

from collections.abc import Iterable

from opij1di_gui.document.updating.listing import field_of
from opij1di_solver import InputError, Instance
from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.job_table import read_jobs
from opij1di_solver.formats.lists.layout import Layout
from opij1di_solver.formats.lists.recipe import Recipe
from opij1di_solver.formats.lists.visits import name_key
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.formats.time_options import TimeOptions

_NO_RULE = (roles.INFO, roles.IGNORE, roles.EMAIL)


def recipe_of(plan: Instance) -> Recipe | None:
    return None if plan.source is None else Recipe.from_dict(plan.source.recipe)


def options_of(plan: Instance) -> TimeOptions:
    options = TimeOptions(plan.clock, plan.calendar)
    if plan.source is None:
        return options
    in_hours = plan.source.numbers_are_hours and plan.scale.has_minutes
    return options._replace(date_order=plan.source.date_order, numbers_are_hours=in_hours)


def has_lost_a_column(recipe: Recipe, layout: Layout) -> bool:
    """Then its heading may have been reworded, and it would be kept as a mere note."""
    before = {field_of(column.role) for column in recipe.columns if column.role not in _NO_RULE}
    return not before <= set(map(field_of, layout.meanings.values()))


def machines_for(plan: Instance, sheet: Sheet, layout: Layout) -> list[str]:
    """The machines to read with, by the list's names: those that it had, and those that it newly names."""
    known = list(plan.source.machines if plan.source else ()) or list(plan.machine_names)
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
    return _united(known, read_jobs(sheet, layout, options, [], names_suffice=True).machines)


def plans_names(plan: Instance, machines: Iterable[str]) -> dict[str, str]:
    """What the plan calls each of a list's machines, whether or not it has that machine yet."""
    by_key = {name_key(name): name for name in plan.machine_names}
    if plan.source:
        by_key |= {
            name_key(own): name for own, name in plan.source.machines.items() if name in plan.machine_names
        }
    exact = {name: name for name in plan.machine_names if not plan.source or name not in plan.source.machines}
    return {name: exact.get(name) or by_key.get(name_key(name), name) for name in machines}


def _united(known: list[str], more: Iterable[str]) -> list[str]:
    keys = set(map(name_key, known))
    return known + [name for name in more if name_key(name) not in keys]
