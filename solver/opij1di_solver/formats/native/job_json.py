"""Jobs as the instance file holds them: the plan's own, and those that its list gave."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from opij1di_solver.model.jobs import JOB_FIELDS, JOB_RULES, JobList

JOB_KEYS = (*(field.name for field in JOB_FIELDS), "info")


def jobs_to_json(jobs: JobList) -> Iterator[dict[str, Any]]:
    """Yield an object for each job, without whatever is at its default."""
    kind_of = {rule.name: rule.kind for rule in JOB_RULES}
    columns = (
        jobs.names,
        jobs.given_deadlines(),
        jobs.weights.tolist(),
        jobs.rules,
        jobs.emails,
        jobs.ids,
        jobs.infos,
    )
    for name, deadline, weight, rules, email, own_id, info in zip(*columns, strict=True):
        yield present(
            name=name,
            deadline=deadline,
            weight=None if weight == 1 else weight,
            **{rule: kind_of[rule].to_json(value) for rule, value in rules.items()},
            email=email or None,
            id=own_id,
            info=dict(info) if info else None,
        )


def jobs_from_json(
    objects: Sequence[Mapping[str, Any]], names: Sequence[Any], used: Collection[str]
) -> JobList:
    """Return the checked jobs of these objects, under these names. Only the keys in `used` are read."""

    def column(key: str) -> list[Any] | None:
        return [job.get(key) for job in objects] if key in used else None

    return JobList.from_values(
        names,
        column("deadline") or [None] * len(objects),
        column("weight"),
        column("info"),
        objects if any(rule.name in used for rule in JOB_RULES) else None,
        ids=column("id"),
        emails=column("email"),
    )


def present(**fields: Any) -> dict[str, Any]:
    """Return these fields without those that are None."""
    return {key: value for key, value in fields.items() if value is not None}
