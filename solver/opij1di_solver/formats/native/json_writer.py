"""The instance file, with one job to a line, so that people can edit it and diffs stay small."""

import json
from typing import Any

from opij1di_solver.analysis.changes import as_saved
from opij1di_solver.formats.native.job_json import jobs_to_json, present
from opij1di_solver.formats.native.source_field import SAID, source_to_dict
from opij1di_solver.formats.native.version import OLDEST, version_for
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.list_source import ListSource
from opij1di_solver.model.machines import Machine, machine_list
from opij1di_solver.model.records.table import saved_records
from opij1di_solver.rules.rule import rules_of
from opij1di_solver.time.clock import Clock
from opij1di_solver.values import non_defaults

_dump = json.JSONEncoder(ensure_ascii=False, default=dict).encode


def instance_json(instance: Instance) -> str:
    """Return the text of the file. Whatever has its default value is left out."""
    version = version_for(instance)
    head = present(
        version=version,
        title=instance.title,
        info=dict(instance.info) or None,
        settings=non_defaults(instance.settings) or None,
        clock=_clock(instance.clock) if instance.clock else None,
        calendar=non_defaults(instance.calendar) if instance.calendar else None,
        **_rules(instance),
        machines=_machines(instance.machines),
    )
    texts = {key: _dump(value) for key, value in head.items()}
    if version > OLDEST and isinstance(head["machines"], list):  # Version 1 keeps the bytes it always had.
        texts["machines"] = _one_to_a_line(head["machines"])
    texts["jobs"] = _one_to_a_line(_jobs(instance))
    texts |= {name: _dump(saved) for name, saved in saved_records(instance).items()}
    if instance.source is not None:
        texts["source"] = _source(instance.source)
    body = ",\n".join(f'  "{key}": {text}' for key, text in texts.items())
    return f"{{\n{body}\n}}\n"


def _one_to_a_line(items: list[Any]) -> str:
    lines = ",\n".join(f"    {_dump(item)}" for item in items)
    return f"[\n{lines}\n  ]" if lines else "[]"


def _source(source: ListSource) -> str:
    fields = source_to_dict(source)
    texts = {key: _one_to_a_line(value) if key == SAID else _dump(value) for key, value in fields.items()}
    body = ",\n".join(f'  "{key}": {text}' for key, text in texts.items())
    return f"{{\n{body}\n}}".replace("\n", "\n  ")


def _clock(clock: Clock) -> dict[str, Any]:
    """Return a clock as the file has it, with its end beside its start."""
    return present(start=clock.start, end=clock.end) | non_defaults(clock)


def _machines(machines: tuple[Machine, ...]) -> int | list[Any]:
    """Return the machines as the file has them: only their number, if that says all."""
    if machines == machine_list(len(machines)):
        return len(machines)
    return [_machine(machine) for machine in machines]


def _machine(machine: Machine) -> str | dict[str, Any]:
    """Return a machine as the file has it: only its name, if that says all."""
    more = present(**_rules(machine), info=dict(machine.info) or None)
    return {"name": machine.name, **more} if more else machine.name


def _rules(owner: Instance | Machine) -> dict[str, Any]:
    given = ((rule, rule.of(owner)) for rule in rules_of(owner))
    return {rule.name: rule.kind.to_json(value) for rule, value in given if not rule.is_default(value)}


def _jobs(instance: Instance) -> list[dict[str, Any]]:
    jobs = list(jobs_to_json(instance.jobs))
    for key, plan in (("schedule", instance.schedule), ("issued", instance.issued)):
        if plan is not None:
            visits = as_saved(instance, plan).to_dict()
            for job in jobs:
                if own := visits.get(job["name"]):
                    job[key] = own
    return jobs
