"""Rules that name machines follow them when those are renamed or taken away, or lose rooms."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, TypeVar

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import JOB_RULES, Job
from opij1di_solver.model.machines import Machine
from opij1di_solver.rules.kinds import ByMachine, Renaming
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


def for_visits_to(machines: Collection[str], job: Job) -> dict[str, Any]:
    """Return a job's rules that have a value for each visit, with only the visits to these machines."""
    return {
        rule.name: {name: value for name, value in rule.of(job).items() if name in machines}
        for rule in JOB_RULES
        if isinstance(rule.kind, ByMachine)
    }
