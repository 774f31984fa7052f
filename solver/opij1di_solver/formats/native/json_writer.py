"""The instance file, with one job to a line, so that people can edit it and diffs stay small."""

import json
from typing import Any

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.machines import machine_list
from opij1di_solver.model.rules import NO_RULES, RULE_FIELDS, Rules

VERSION = 1

_dump = json.JSONEncoder(ensure_ascii=False).encode


def instance_json(instance: Instance) -> str:
    clock, settings = instance.clock, instance.settings
    head = {
        "version": VERSION,
        "title": instance.title,
        "info": dict(instance.info) or None,
        "settings": _present(minimize=settings.minimize, prefer=settings.prefer) or None,
        "clock": clock
        and _present(
            start=clock.start,
            end=clock.end,
            slot_minutes=clock.slot_minutes,
            changeover_minutes=clock.changeover_minutes or None,
            breaks=clock.breaks or None,
        ),
        "now": None if instance.now == 1 else instance.now,
        "machines": _machines(instance),
    }
    lines = [f'  "{key}": {_dump(value)},\n' for key, value in _present(**head).items()]
    jobs = ",\n".join(f"    {_dump(job)}" for job in _jobs(instance))
    return "{\n" + "".join(lines) + ('  "jobs": [\n' + jobs + "\n  ]" if jobs else '  "jobs": []') + "\n}\n"


def _present(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value is not None}


def _machines(instance: Instance) -> int | list[Any]:
    if instance.machines == machine_list(len(instance.machines)):
        return len(instance.machines)
    machines = (
        _present(
            name=each.name,
            copies=None if each.copies == 1 else each.copies,
            closed=each.closed or None,
            info=dict(each.info) or None,
        )
        for each in instance.machines
    )
    return [each if len(each) > 1 else each["name"] for each in machines]


def _jobs(instance: Instance) -> list[dict[str, Any]]:
    jobs = instance.jobs
    plan, issued = ({} if each is None else each.to_dict() for each in (instance.schedule, instance.issued))
    columns = zip(
        jobs.names, jobs.given_deadlines(), jobs.weights.tolist(), jobs.rules, jobs.infos, strict=True
    )
    return [
        _present(
            name=name,
            deadline=deadline,
            weight=None if weight == 1 else weight,
            **({} if rules is NO_RULES else _rules(rules)),
            info=dict(info) if info else None,
            schedule=plan.get(name) or None,
            issued=issued.get(name) or None,
        )
        for name, deadline, weight, rules, info in columns
    ]


def _rules(rules: Rules) -> dict[str, Any]:
    given = {
        rule: getattr(rules, rule) for rule in RULE_FIELDS if getattr(rules, rule) != getattr(NO_RULES, rule)
    }
    return given | ({"pins": dict(rules.pins)} if rules.pins else {})
