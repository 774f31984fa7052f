"""A job's visits and wishes. No machine is among both, and a job with neither visits every machine."""

from collections.abc import Mapping, Sequence
from typing import Any

from opij1di_solver.model.jobs import JOB_RULES, Job
from opij1di_solver.rules.kinds import ByMachine


def listed_visits(job: Job, machines: Sequence[str]) -> Sequence[str]:
    """Return the machines that a job must visit, as it was given: whether or not it is absent or pinned."""
    return job.visits or (() if job.wishes else machines)


def rules_for(
    job: Job, visits: Sequence[str], wishes: Mapping[str, int], machines: Sequence[str]
) -> dict[str, Any]:
    """Return the rules that give a job these visits and wishes. Any other machine's pin and length go."""
    assert visits or wishes, "it would visit every machine"
    asked = {*visits, *wishes}
    rules: dict[str, Any] = {
        rule.name: {name: value for name, value in rule.of(job).items() if name in asked}
        for rule in JOB_RULES
        if isinstance(rule.kind, ByMachine)
    }
    return rules | {"visits": visits if 0 < len(visits) < len(machines) else None, "wishes": wishes}
