"""One job, from three: what the list said, what it says now, and what the plan has."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from opij1di_gui.document.updating.listing import NAMELESS
from opij1di_solver import Job

WHOLE_FIELDS = ("deadline", "weight", "arrival", "away", "group", "days", "email")
"""Visits, lengths and notes are merged one by one."""


class Scope(NamedTuple):
    """What the list speaks of: fields of a job, and headings of notes. `machines` are the plan's."""

    fields: Collection[str]
    notes: Collection[str]
    machines: Collection[str]


def merged(said: Job, says: Job, own: Job, scope: Scope) -> Job:
    """`own`, with whatever the list has changed. All three call the machines as the plan does."""
    if said == says:
        return own
    changes: dict[str, Any] = {
        field: getattr(says, field)
        for field in WHOLE_FIELDS
        if field in scope.fields and getattr(said, field) != getattr(says, field)
    }
    if says.name not in (said.name, NAMELESS):
        changes["name"] = says.name
    changes["info"] = _by_key(said.info, says.info, own.info, scope.notes)
    if "visits" in scope.fields:
        changes |= _visits(said, says, own, scope)
    return replace(own, **changes)


def with_machines_called(job: Job, names: Mapping[str, str]) -> Job:
    if all(names.get(name, name) == name for name in (*(job.visits or ()), *job.lengths)):
        return job
    visits = job.visits and list({names.get(name, name) for name in job.visits})
    lengths = {names.get(name, name): length for name, length in job.lengths.items()}
    return replace(job, visits=visits, lengths=lengths)


def _visits(said: Job, says: Job, own: Job, scope: Scope) -> dict[str, Any]:
    """A visit that is given up takes its pin and its length with it."""
    before = set(own.visits or scope.machines)
    listed_before = set(said.visits or before)
    listed_now = set(says.visits or ())
    visits = (before - (listed_before - listed_now)) | (listed_now - listed_before)
    visits = visits or listed_now  # The planner had taken away all that the list still asks for.
    lengths = _by_key(said.lengths, says.lengths, own.lengths, listed_now)
    given_up = before - visits
    return {
        "visits": own.visits if visits == before else sorted(visits),
        "lengths": {name: length for name, length in lengths.items() if name in visits},
        "pins": {name: pin for name, pin in own.pins.items() if name not in given_up},
    }


def _by_key(
    said: Mapping[str, Any], says: Mapping[str, Any], own: Mapping[str, Any], keys: Collection[str]
) -> dict[str, Any]:
    changed = {key: says.get(key) for key in (*says, *said) if key in keys and said.get(key) != says.get(key)}
    return {key: value for key, value in {**own, **changed}.items() if value is not None}
