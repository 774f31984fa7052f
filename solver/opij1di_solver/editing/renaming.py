"""Rules that name machines or resources follow them when those are renamed or taken away, or lose rooms."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import Job
from opij1di_solver.model.machines import Machine
from opij1di_solver.rules.kinds import Renaming
from opij1di_solver.rules.needs import RESOURCES, Resource, Resources
from opij1di_solver.rules.rule import rules_of

_Owner = TypeVar("_Owner", Job, Machine)


def renamed_rules(owner: Instance | Job | Machine, renaming: Renaming) -> dict[str, Any]:
    """Return those of an owner's rules that a renaming changes, by name."""
    changed = {}
    for rule in rules_of(owner):
        value = rule.of(owner)
        if not rule.is_default(value) and (new := rule.kind.map_names(value, renaming)) != value:
            changed[rule.name] = new
    return changed


def with_machines_renamed(owner: _Owner, renaming: Renaming) -> _Owner:
    """Return a job or a machine whose rules call the machines as they are called now."""
    changed = renamed_rules(owner, renaming)
    return replace(owner, **changed) if changed else owner


def keeping_resources(instance: Instance, machines: Mapping[str, str]) -> Callable[[str], str | None]:
    """Return the `name` of a renaming of the machines alone. `machines` has each that stays, by old name."""
    return {**{each.name: each.name for each in instance.resources}, **machines}.get


def with_needed_resources(instance: Instance, needed: Iterable[str], machines: Collection[str]) -> Resources:
    """Return the resources, and one of one place for each needed name that is none, and no machine."""
    own = RESOURCES.of(instance)
    known = {*machines, *(each.name for each in own)}
    return (*own, *(Resource(name) for name in dict.fromkeys(needed) if name not in known))
