"""The record of a plan's being issued: what must be known later, beside the issued times themselves."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

from opij1di_solver import limits, values
from opij1di_solver.model import identity
from opij1di_solver.model.records.told import SentEvent, Told, by_name, sequence_number
from opij1di_solver.text.errors import located
from opij1di_solver.time.values import Time
from opij1di_solver.values import FrozenMap

MOST_ISSUES = 10**9

_T = TypeVar("_T")


@dataclass(frozen=True, kw_only=True)
class IssuedVisit:
    """A visit as it was issued, in terms that outlive its job, its machine and the clock.

    `room` is the name on the slip. `time` and `end` are as files hold them, if they were issued.
    """

    machine: str
    room: str
    slot: int
    time: str | None = None
    end: str | None = None

    @classmethod
    def from_json(cls, value: object) -> "IssuedVisit":
        fields = values.arguments_for(cls, value)
        for name in ("time", "end"):
            if name in fields:
                Time.parse(values.text(fields[name], name), name)
        return cls(
            machine=values.text(fields["machine"], "machine"),
            room=values.text(fields["room"], "room"),
            slot=values.whole_number(fields["slot"], "slot", 1, limits.MAX_SLOT),
            time=fields.get("time"),
            end=fields.get("end"),
        )


@dataclass(frozen=True, kw_only=True)
class RemovedJob:
    """A job that was issued its `visits`, and has left the plan since."""

    id: str
    name: str
    group: str | None = None
    email: tuple[str, ...] = ()
    visits: tuple[IssuedVisit, ...] = ()

    @classmethod
    def from_json(cls, value: object) -> "RemovedJob":
        fields = values.arguments_for(cls, value)
        return cls(
            id=values.text(fields["id"], "id"),
            name=values.name(fields["name"]),
            group=_group(fields),
            email=identity.addresses(fields.get("email")),
            visits=_each_of(fields, "visits", IssuedVisit.from_json),
        )


@dataclass(frozen=True, kw_only=True)
class Cancellation:
    """A visit that calendars may still hold. `job` is an id, so that no name is kept of one who has left."""

    job: str
    group: str | None = None
    visit: IssuedVisit

    @classmethod
    def from_json(cls, value: object) -> "Cancellation":
        fields = values.arguments_for(cls, value)
        with located("visit"):
            visit = IssuedVisit.from_json(fields["visit"])
        return cls(job=values.text(fields["job"], "job"), group=_group(fields), visit=visit)


@dataclass(frozen=True, kw_only=True)
class Issue:
    """The plan's own `id`, the `number` of times that it was issued, and the jobs `removed` since the last.

    The rest keeps calendars true. `cancelled` are the visits that went before the last issue. `machine_keys`
    has, for each machine with a new name, the one that calendars know it by. `sequences` has, by job id and
    machine key, the SEQUENCE of each visit for which that is not 0.

    `told` has, by job id, what was handed out at the last issue. `events` has, by calendar and id, those
    events that are more than a visit's own. `visit_events` is the id of a plan whose letters have an event
    for each visit, as they had before version 3.

    Version 2 has no `told`. Its `groups` and `addresses` say, by job id, who shared a slip, and give a digest
    of where its letter went. Its `locations` have, by machine key and copy, a digest of each note.
    """

    id: str = ""
    number: int = 0
    removed: tuple[RemovedJob, ...] = ()
    cancelled: tuple[Cancellation, ...] = ()
    machine_keys: Mapping[str, str] = field(default_factory=FrozenMap)
    sequences: Mapping[str, Mapping[str, int]] = field(default_factory=FrozenMap)
    told: Mapping[str, Told] | None = None
    events: Mapping[str, Mapping[str, SentEvent]] = field(default_factory=FrozenMap)
    visit_events: str = ""
    groups: Mapping[str, str] | None = None
    addresses: Mapping[str, str] = field(default_factory=FrozenMap)
    locations: Mapping[str, str] = field(default_factory=FrozenMap)

    def __post_init__(self) -> None:
        vars(self).update(
            told=None if self.told is None else FrozenMap(self.told),
            events=FrozenMap({calendar: FrozenMap(own) for calendar, own in self.events.items()}),
            groups=None if self.groups is None else FrozenMap(self.groups),
            addresses=FrozenMap(self.addresses),
            locations=FrozenMap(self.locations),
            machine_keys=FrozenMap(self.machine_keys),
            sequences=FrozenMap({job: FrozenMap(own) for job, own in self.sequences.items()}),
        )

    @property
    def has_visit_events(self) -> bool:
        return bool(self.visit_events) and self.visit_events == self.id

    @property
    def is_in_force(self) -> bool:
        """Was the plan issued, and that not forgotten? It may be so though no job has an issued visit."""
        return bool(self.id and (self.removed or self.told is not None or self.groups is not None))

    def machine_key(self, name: str) -> str:
        """Return the name by which calendars know the machine that now has this name."""
        if name in self.machine_keys:
            return self.machine_keys[name]
        key = name
        while key in self.machine_keys.values():  # A new machine has the old name of another.
            key += "+"
        return key

    def with_machines_renamed(self, new_names: Mapping[str, str]) -> "Issue":
        """Return the record under new names. `new_names` has each machine that stays, by its old name."""
        keys = {name: key for name, key in self.machine_keys.items() if name not in new_names}
        keys |= {new: self.machine_key(old) for old, new in new_names.items()}

        def renamed(visit: IssuedVisit) -> IssuedVisit:
            return replace(visit, machine=new_names.get(visit.machine, visit.machine))

        return replace(
            self,
            machine_keys={name: key for name, key in keys.items() if name != key},
            removed=tuple(replace(job, visits=tuple(map(renamed, job.visits))) for job in self.removed),
            cancelled=tuple(replace(each, visit=renamed(each.visit)) for each in self.cancelled),
        )

    def to_json(self) -> dict[str, Any]:
        fields = {
            "id": self.id,
            "number": self.number,
            "removed": [asdict(job, dict_factory=_non_empty) for job in self.removed],
            "cancelled": [asdict(each, dict_factory=_non_empty) for each in self.cancelled],
            "machine_keys": dict(self.machine_keys),
            "sequences": {job: dict(own) for job, own in self.sequences.items()},
            "events": {
                calendar: {key: event.to_json() for key, event in own.items()}
                for calendar, own in self.events.items()
            },
            "visit_events": self.visit_events,
            "addresses": dict(self.addresses),
            "locations": dict(self.locations),
        }
        saved: dict[str, Any] = {name: value for name, value in fields.items() if value}
        if self.groups is not None:  # That there were none is worth knowing too.
            saved["groups"] = dict(self.groups)
        if self.told is not None:
            saved["told"] = {job: own.to_json() for job, own in self.told.items()}
        return saved

    @classmethod
    def from_json(cls, value: object) -> "Issue":
        fields = values.arguments_for(cls, value)
        readers: dict[str, Callable[[object], Any]] = {
            "machine_keys": values.name,
            "sequences": partial(by_name, read=sequence_number),
            "told": Told.from_json,
            "events": partial(by_name, read=SentEvent.from_json),
            "groups": partial(values.text, what="group"),
            "addresses": values.name,
            "locations": partial(values.text, what="digest"),
        }
        mappings: dict[str, Any] = {}
        for name, read in readers.items():
            if name in fields:
                with located(name):
                    mappings[name] = by_name(fields[name], read)
        return cls(
            id=values.text(fields.get("id", ""), "id"),
            number=values.whole_number(fields.get("number", 0), "number", 0, MOST_ISSUES),
            removed=_each_of(fields, "removed", RemovedJob.from_json),
            cancelled=_each_of(fields, "cancelled", Cancellation.from_json),
            visit_events=values.text(fields.get("visit_events", ""), "visit_events"),
            **mappings,
        )


def _non_empty(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    return {name: value for name, value in fields if value not in (None, ())}


def _group(fields: Mapping[str, Any]) -> str | None:
    return values.text(fields["group"], "group") if "group" in fields else None


def _each_of(fields: Mapping[str, Any], name: str, read: Callable[[object], _T]) -> tuple[_T, ...]:
    found = []
    for position, each in enumerate(values.items(fields.get(name), name), 1):
        with located(f"{name} {position}"):
            found.append(read(each))
    return tuple(found)
