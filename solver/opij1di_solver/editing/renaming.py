"""Rules that name machines or resources follow them when those are renamed or taken away, or lose rooms."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, TypeVar

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import Job, JobList
from opij1di_solver.model.machines import Machine
from opij1di_solver.rules.kinds import Renaming
from opij1di_solver.rules.needs import JOB_NEEDS, RESOURCES, Resource, Resources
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


def with_needed_resources(before: Instance, machines: Sequence[Machine], jobs: JobList) -> Resources:
    """Return the resources for a plan that gets these machines and jobs.

    A needed name that is no resource and no machine becomes a resource, with one place. One that has no
    more than its name goes again with the last need of it, so that a mistyped need leaves nothing behind.
    """
    needed = _needed(machines, jobs)
    dropped = _needed(before.machines, before.jobs).keys() - needed.keys()
    kept = [each for each in RESOURCES.of(before) if each.name not in dropped or each != Resource(each.name)]
    known = {each.name for each in machines} | {each.name for each in kept}
    return (*kept, *(Resource(name) for name in needed if name not in known))


def _needed(machines: Sequence[Machine], jobs: JobList) -> dict[str, None]:
    of_each = chain((machine.needs for machine in machines), jobs.given(JOB_NEEDS).values())
    return dict.fromkeys(chain.from_iterable(of_each))
