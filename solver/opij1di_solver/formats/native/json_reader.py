"""The instance file, as docs/files.md describes it."""

import json
from collections import Counter
from collections.abc import Iterable
from itertools import chain
from typing import Any

from opij1di_solver import limits
from opij1di_solver.formats.native.json_writer import VERSION
from opij1di_solver.formats.reading import Reading, job_names
from opij1di_solver.model.instance import Instance, Settings
from opij1di_solver.model.jobs import JobList, job_place
from opij1di_solver.model.machines import Machine, default_machine_name, machine_list
from opij1di_solver.model.rules import RULE_FIELDS
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.time.clock import Clock
from opij1di_solver.model.values import whole_number
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.phrases import nearest_hint, quoted

_FILE = ("version", "title", "settings", "clock", "machines", "jobs", "info", "now")
_JOB = ("name", "deadline", "weight", "info", "schedule", "issued", *RULE_FIELDS)
_MACHINE = ("name", "info", "closed", "copies")
_CLOCK = ("start", "end", "slot_minutes", "changeover_minutes", "breaks")


def read_json(text: str, clock: Clock | None = None) -> Reading:
    """`clock` is for a file that has none."""
    content = _parse(text)
    if isinstance(content, dict) and content.get("version") is not None:
        check_version(content["version"])
    fields = _fields(content, _FILE, "the file")
    if "machines" not in fields:
        raise InputError('the field "machines" is missing: give a number, or a list of names')
    machines = _machines(fields["machines"])
    with located("settings"):
        settings = Settings(**_fields(fields.get("settings", {}), ("minimize", "prefer"), "this"))
    if "clock" in fields:
        with located("clock"):
            clock = _clock(fields["clock"])
    notes: list[str] = []
    jobs, plans = _jobs(fields.get("jobs", []), notes)
    extras: dict[str, Any] = {key: fields[key] for key in ("title", "info", "now") if key in fields}
    extras |= {key: _schedule(key, jobs.names, saved, machines) for key, saved in plans.items()}
    return Reading(Instance(machines, jobs, settings=settings, clock=clock, **extras), notes)


def check_version(given: object) -> None:
    version = whole_number(given, "the version", 1, 2**62)
    if version > VERSION:
        raise InputError(
            f"the file has format version {version}, which is newer than this program's {VERSION}; "
            "update Opij1di to open it"
        )


def _parse(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
        raise InputError(f"line {error.lineno}, column {error.colno}: this is not JSON ({cause})") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be an instance") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number has thousands of digits") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        first = "name" if "name" in result else pairs[0][0]
        where = f"the object whose {quoted(first)} is {quoted(result[first])}"
        raise InputError(f"the key {quoted(repeated)} is repeated in {where}")
    return result


def _fields(value: object, known: Iterable[str], what: str) -> dict[str, Any]:
    """The object's fields, without those that are null."""
    if not isinstance(value, dict):
        raise InputError(f"{what} must be an object in {{ }}, not {quoted(value)}")
    for key in value:
        if key not in known:
            raise InputError(f"unknown field {quoted(key)}; {nearest_hint(key, known)}")
    return {key: each for key, each in value.items() if each is not None}


def _clock(value: object) -> Clock:
    fields = _fields(value, _CLOCK, "this")
    for needed in ("start", "slot_minutes"):
        if needed not in fields:
            raise InputError(f'the field "{needed}" is missing')
    return Clock(**fields)


def _machines(value: object) -> tuple[Machine, ...]:
    if not isinstance(value, list) or len(value) > limits.MAX_MACHINES:
        return machine_list(value)
    machines = []
    for position, each in enumerate(value):
        with located(f"machine {position + 1}"):
            fields = _fields(each, _MACHINE, "this") if isinstance(each, dict) else {"name": each}
            machines.append(Machine(**{"name": default_machine_name(position), **fields}))
    return machine_list(machines)


def _jobs(jobs: object, notes: list[str]) -> tuple[JobList, dict[str, list[Any]]]:
    """The jobs, and what they have under "schedule" and "issued"."""
    if not isinstance(jobs, list):
        raise InputError(f'"jobs" must be a list in [ ], not {quoted(jobs)}')
    limits.check_job_count(len(jobs))
    used = set(chain.from_iterable(jobs)) if set(map(type, jobs)) <= {dict} else {"not an object"}
    if not used.issubset(_JOB):
        for position, job in enumerate(jobs):
            with located(job_place(position, job.get("name") if isinstance(job, dict) else None)):
                _fields(job, _JOB, "this")

    def column(key: str) -> list[Any]:
        return [job.get(key) for job in jobs] if key in used else [None] * len(jobs)

    names, ruled = column("name"), used.intersection(RULE_FIELDS)
    if set(map(type, names)) <= {str, type(None)}:
        names = job_names(names, notes)
    weights, infos = (column(key) if key in used else None for key in ("weight", "info"))
    rules = [{rule: job.get(rule) for rule in ruled} for job in jobs] if ruled else None
    plans = {key: column(key) for key in ("schedule", "issued") if key in used}
    return JobList.from_values(names, column("deadline"), weights, infos, rules), plans


def _schedule(
    field: str, names: tuple[str, ...], saved: list[Any], machines: tuple[Machine, ...]
) -> Schedule | None:
    for position, slots in enumerate(saved):
        if not isinstance(slots, dict | None):
            place = job_place(position, names[position])
            raise InputError(
                f"{place}, {field}: this must be an object from machine name to slot, not {quoted(slots)}"
            )
    with located(field):
        schedule = Schedule.from_dict({name: slots or {} for name, slots in zip(names, saved, strict=True)})
    known = dict.fromkeys([*(each.name for each in machines), *schedule.machines])
    return schedule.arranged(names, tuple(known)) if schedule.slots.any() else None
