"""One job, from three: what the list said, what it says now, and what the plan has."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from opij1di_solver.editing.renaming import with_machines_renamed
from opij1di_solver.editing.updating.listing import NAMELESS
from opij1di_solver.formats.codecs import ONE_CELL_FIELDS, PER_MACHINE_FIELDS
from opij1di_solver.formats.lists.people.visit_columns import REQUIRED, Requests
from opij1di_solver.model.jobs import EMAIL, NAME, Job
from opij1di_solver.rules.kinds import Renaming
from opij1di_solver.rules.wishes import WISHES

WHOLE_FIELDS = tuple(field for field in (*ONE_CELL_FIELDS, EMAIL) if field is not NAME)
"""A list changes each of these as a whole. Visits, their own rules, and notes are merged one by one."""


class ListCoverage(NamedTuple):
    """What the list speaks of: fields of a job, and headings of notes. `machines` are the plan's."""

    fields: Collection[str]
    notes: Collection[str]
    machines: Collection[str]


def merged(said: Job, says: Job, own: Job, coverage: ListCoverage) -> Job:
    """Return `own`, with whatever the list has changed. All three call the machines as the plan does."""
    if said == says:
        return own
    changes: dict[str, Any] = {
        field.name: field.of(says)
        for field in WHOLE_FIELDS
        if field.name in coverage.fields and field.of(said) != field.of(says)
    }
    if says.name not in (said.name, NAMELESS):
        changes["name"] = says.name
    changes["info"] = _by_key(said.info, says.info, own.info, coverage.notes)
    if "visits" in coverage.fields:
        changes |= _visits(said, says, own, coverage)
    return replace(own, **changes)


def with_machines_called(job: Job, names: Mapping[str, str]) -> Job:
    """Return a job of a list, with its machines called as `names` says the plan calls them."""
    return with_machines_renamed(job, Renaming(lambda name: names.get(name, name)))


def requests_of(job: Job, machines: Collection[str]) -> Requests:
    """Return a job's visits and wishes. With neither, it visits all of `machines`."""
    wishes = WISHES.of(job)
    return dict.fromkeys(job.visits or (() if wishes else machines), REQUIRED) | dict(wishes)


def _visits(said: Job, says: Job, own: Job, coverage: ListCoverage) -> dict[str, Any]:
    """Return the merged visits, wishes and their rules. A visit that is given up takes its rules with it."""
    before = requests_of(own, coverage.machines)
    listed_before = requests_of(said, ()) or before
    listed_now = requests_of(says, ())
    requests = _by_key(listed_before, listed_now, before, {*listed_before, *listed_now})
    requests = requests or listed_now  # The planner had taken away all that the list still asks for.
    merged: dict[str, Any] = {}
    for field in PER_MACHINE_FIELDS:
        entries = _by_key(field.of(said), field.of(says), field.of(own), listed_now)
        merged[field.name] = {name: value for name, value in entries.items() if name in requests}
    visits = sorted(name for name, rank in requests.items() if rank == REQUIRED)
    merged["visits"] = own.visits if requests == before else visits
    merged["wishes"] = {name: rank for name, rank in requests.items() if rank != REQUIRED}
    return merged


def _by_key(
    said: Mapping[str, Any], says: Mapping[str, Any], own: Mapping[str, Any], keys: Collection[str]
) -> dict[str, Any]:
    """Return `own`, with those of these keys that the list has changed."""
    changed = {key: says.get(key) for key in (*says, *said) if key in keys and said.get(key) != says.get(key)}
    return {key: value for key, value in {**own, **changed}.items() if value is not None}
