"""The instance file, with one job to a line, so that people can edit it and diffs stay small."""

import json
from collections.abc import Mapping
from typing import Any

from opij1di_solver.formats.native.machine_fields import MACHINE_FIELDS
from opij1di_solver.formats.native.source_field import SAID, source_to_dict
from opij1di_solver.formats.native.version import OLDEST, version_for
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.list_source import ListSource
from opij1di_solver.model.machines import Machine, machine_list
from opij1di_solver.model.records import saved_records
from opij1di_solver.model.rules import NO_RULES, RULE_FIELDS, Rules
from opij1di_solver.model.time.calendar import USUAL_WEEKDAYS, Calendar
from opij1di_solver.model.time.clock import Clock
from opij1di_solver.views.changes import as_saved

_dump = json.JSONEncoder(ensure_ascii=False, default=dict).encode


def instance_json(instance: Instance) -> str:
    """The text of the file. Whatever has its default value is left out."""
    settings = instance.settings
    version = version_for(instance)
    head = _present(
        version=version,
        title=instance.title,
        info=dict(instance.info) or None,
        settings=_present(minimize=settings.minimize, prefer=settings.prefer) or None,
        clock=_clock(instance.clock) if instance.clock else None,
        calendar=_calendar(instance.calendar) if instance.calendar else None,
        circuit=instance.circuit or None,
        now=None if instance.now == 1 else instance.now,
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


def _present(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value is not None}


def _clock(clock: Clock) -> dict[str, Any]:
    return _present(
        start=clock.start,
        end=clock.end,
        slot_minutes=clock.slot_minutes,
        changeover_minutes=clock.changeover_minutes or None,
        breaks=clock.breaks or None,
        days=clock.days or None,
    )


def _calendar(calendar: Calendar) -> dict[str, Any]:
    return _present(
        start=calendar.start,
        weekdays=None if calendar.weekdays == USUAL_WEEKDAYS else calendar.weekdays,
        holidays=calendar.holidays or None,
        workdays=calendar.workdays or None,
    )


def _machines(machines: tuple[Machine, ...]) -> int | list[Any]:
    """Only their number, if that says all."""
    if machines == machine_list(len(machines)):
        return len(machines)
    return [_machine(machine) for machine in machines]


def _machine(machine: Machine) -> str | dict[str, Any]:
    """Only its name, if that says all."""
    rules = {
        field.name: field.as_json(value)
        for field in MACHINE_FIELDS
        if (value := field.value(machine)) is not None
    }
    more = _present(**rules, info=dict(machine.info) or None)
    return {"name": machine.name, **more} if more else machine.name


def _jobs(instance: Instance) -> list[dict[str, Any]]:
    jobs = instance.jobs
    plan = {} if instance.schedule is None else as_saved(instance, instance.schedule).to_dict()
    issued = {} if instance.issued is None else as_saved(instance, instance.issued).to_dict()
    columns = zip(
        jobs.names,
        jobs.given_deadlines(),
        jobs.weights.tolist(),
        jobs.rules,
        jobs.infos,
        jobs.ids,
        jobs.emails,
        strict=True,
    )
    return [
        _present(
            name=name,
            deadline=deadline,
            weight=None if weight == 1 else weight,
            **({} if rules is NO_RULES else _rules(rules)),
            email=email or None,
            id=own_id,
            info=dict(info) if info else None,
            schedule=plan.get(name) or None,
            issued=issued.get(name) or None,
        )
        for name, deadline, weight, rules, info, own_id, email in columns
    ]


def _rules(rules: Rules) -> dict[str, Any]:
    given = {}
    for rule in RULE_FIELDS:
        value = getattr(rules, rule)
        if value != getattr(NO_RULES, rule):
            given[rule] = dict(value) if isinstance(value, Mapping) else value
    return given
