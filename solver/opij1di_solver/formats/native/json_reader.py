"""The instance file, as docs/files.md describes it."""

import dataclasses
import json
from collections import Counter
from itertools import chain
from typing import Any

from opij1di_solver import limits
from opij1di_solver.analysis.changes import as_opened
from opij1di_solver.formats.native.job_json import JOB_KEYS, jobs_from_json
from opij1di_solver.formats.native.source_field import source_from_dict
from opij1di_solver.formats.native.version import checked_version
from opij1di_solver.formats.reading import Reading, job_names, reading_of
from opij1di_solver.formats.time_options import NO_TIME_OPTIONS, TimeOptions
from opij1di_solver.model.instance import PLAN_RULES, Instance, Settings
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.machines import Machine, default_machine_name, machine_list
from opij1di_solver.model.records.table import RECORDS
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.text.error_causes import fault_in_json
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.text.places import job_place, machine_place
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.clock import Clock
from opij1di_solver.values import arguments_for, fields_of

_PASSED_ON = ("title", "info", *(rule.name for rule in PLAN_RULES), *RECORDS)
"""`Instance` takes these as the file has them."""
_FILE = (
    "version",
    "settings",
    "clock",
    "calendar",
    "machines",
    "jobs",
    "source",
    *_PASSED_ON,
)
_PLANS = ("schedule", "issued")
_JOB = (*JOB_KEYS, *_PLANS)
_MACHINE = tuple(field.name for field in dataclasses.fields(Machine))


def read_json(text: str, options: TimeOptions = NO_TIME_OPTIONS) -> Reading:
    """Read an instance file. `options` is for one that does not say how time is told."""
    content = _parse(text)
    if not isinstance(content, dict):
        raise InputError(tr("the file must be an object in {{ }}, not {value}", value=quoted(content)))
    if content.get("version") is not None:  # First, since a later version explains any unknown field.
        checked_version(content["version"])
    fields = fields_of(content, _FILE)
    if "machines" not in fields:
        raise InputError(tr('the field "machines" is missing: give a number, or a list of names'))
    machines = _machines(fields["machines"])
    with located("settings"):
        settings = Settings(**arguments_for(Settings, fields.get("settings", {})))
    with located("clock"):
        clock = Clock(**arguments_for(Clock, fields["clock"])) if "clock" in fields else None
    with located("calendar"):
        calendar = Calendar(**arguments_for(Calendar, fields["calendar"])) if "calendar" in fields else None
    clock, calendar = options.for_file(clock, calendar)
    notes: list[str] = []
    jobs, plans = _jobs(fields.get("jobs", []), notes)
    extras: dict[str, Any] = {key: fields[key] for key in _PASSED_ON if key in fields}
    extras |= {key: _schedule(key, jobs.names, saved, machines) for key, saved in plans.items()}
    if "source" in fields:
        with located("source"):
            extras["source"] = source_from_dict(fields["source"])
    instance = Instance(machines, jobs, settings=settings, clock=clock, calendar=calendar, **extras)
    return reading_of(as_opened(instance), notes)


def _parse(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        message = tr(
            "line {line}, column {column}: this is not JSON ({cause})",
            line=error.lineno,
            column=error.colno,
            cause=fault_in_json(error),
        )
        raise InputError(message) from None
    except RecursionError:
        raise InputError(tr("the JSON is nested too deeply to be an instance")) from None
    except InputError:  # From `_object`. It is a ValueError too, and must not be taken for the next.
        raise
    except ValueError:
        raise InputError(tr("a number has thousands of digits")) from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuse a repeated key, of which Python alone would keep the last in silence."""
    result = dict(pairs)
    if len(result) < len(pairs):
        [(repeated, _)] = Counter(key for key, _ in pairs).most_common(1)
        label = "name" if "name" in result else next(iter(result))
        raise InputError(
            tr(
                "the key {key} is repeated in the object whose {label} is {value}",
                key=quoted(repeated),
                label=quoted(label),
                value=quoted(result[label]),
            )
        )
    return result


def _machines(value: object) -> tuple[Machine, ...]:
    if not isinstance(value, list) or len(value) > limits.MAX_MACHINES:
        return machine_list(value)
    machines = []
    for position, each in enumerate(value):
        name = each.get("name") if isinstance(each, dict) else None
        with located(machine_place(position, name)):
            fields = fields_of(each, _MACHINE) if isinstance(each, dict) else {"name": each}
            machines.append(Machine(**{"name": default_machine_name(position), **fields}))
    return machine_list(machines)


def _jobs(jobs: object, notes: list[str]) -> tuple[JobList, dict[str, list[Any]]]:
    """Return the jobs, and what they have under "schedule" and "issued"."""
    if not isinstance(jobs, list):
        raise InputError(tr('"jobs" must be a list in [ ], not {value}', value=quoted(jobs)))
    limits.check_job_count(len(jobs))
    used = _used_fields(jobs)
    names = [job.get("name") for job in jobs]
    if set(map(type, names)) <= {str, type(None)}:  # Or else the checks say which name is at fault.
        names = job_names(names, notes)
    plans = {key: [job.get(key) for job in jobs] for key in _PLANS if key in used}
    return jobs_from_json(jobs, names, used), plans


def _used_fields(jobs: list[Any]) -> set[str]:
    """Return the fields that any job has. All are checked at once, and one by one only to find a fault."""
    all_objects = set(map(type, jobs)) <= {dict}
    used = set(chain.from_iterable(jobs)) if all_objects else set()
    if not all_objects or not used.issubset(_JOB):
        for position, job in enumerate(jobs):
            name = job.get("name") if isinstance(job, dict) else None
            with located(job_place(position, name)):
                fields_of(job, _JOB)
    return used


def _schedule(
    field: str, names: tuple[str, ...], saved: list[Any], machines: tuple[Machine, ...]
) -> Schedule | None:
    """Return the plan that the jobs have under `field`, if it has any visit."""
    for position, slots in enumerate(saved):
        if not isinstance(slots, dict | None):
            with located(f"{job_place(position, names[position])}, {field}"):
                raise InputError(
                    tr("this must be an object from machine name to slot, not {value}", value=quoted(slots))
                )
    with located(field):
        schedule = Schedule.from_dict({name: slots or {} for name, slots in zip(names, saved, strict=True)})
    if not schedule.slots.any():
        return None
    return schedule.for_machines([each.name for each in machines])
