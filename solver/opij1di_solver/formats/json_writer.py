"""The instance file, with one job to a line, so that people can edit it and diffs stay small."""

import json
from typing import Any

from opij1di_solver.model.instance import Instance, machine_list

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
    return [
        {"name": each.name, "info": dict(each.info)} if each.info else each.name for each in instance.machines
    ]


def _jobs(instance: Instance) -> list[dict[str, Any]]:
    jobs, plan = instance.jobs, instance.schedule.to_dict() if instance.schedule else {}
    columns = zip(jobs.names, jobs.given_deadlines(), jobs.weights.tolist(), jobs.infos, strict=True)
    return [
        _present(
            name=name,
            deadline=deadline,
            weight=None if weight == 1 else weight,
            info=dict(info) if info else None,
            schedule=plan.get(name) or None,
        )
        for name, deadline, weight, info in columns
    ]
