"""What was handed out at the last issue: what each job was told, and what calendars were given."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from opij1di_solver import values
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time.values import Time
from opij1di_solver.values import FrozenMap

HIGHEST_SEQUENCE = 2**31 - 1
"""A calendar's SEQUENCE is a 32-bit number."""

_T = TypeVar("_T")


@dataclass(frozen=True, kw_only=True)
class Told:
    """What a job's slip and calendar say, but for its starting times, which the issued schedule has.

    `visits` has a digest of each visit by its machine's key, and `topics` one of all else. `party` is the
    key by which calendars know its party. `hosts` has, by key, each resource and needed machine that it
    holds, with the machine of its first visit there.
    """

    party: str
    group: str | None = None
    topics: Mapping[str, str] = field(default_factory=FrozenMap)
    visits: Mapping[str, str] = field(default_factory=FrozenMap)
    hosts: Mapping[str, str] = field(default_factory=FrozenMap)

    def __post_init__(self) -> None:
        vars(self).update({name: FrozenMap(getattr(self, name)) for name in ("topics", "visits", "hosts")})

    def to_json(self) -> dict[str, Any]:
        saved = {name: value for name, value in vars(self).items() if value}
        return {name: value if isinstance(value, str) else dict(value) for name, value in saved.items()}

    @classmethod
    def from_json(cls, value: object) -> "Told":
        fields: dict[str, Any] = {}
        for name, given in values.arguments_for(cls, value).items():
            with located(name):
                fields[name] = values.name(given) if name in ("party", "group") else by_name(given, _digest)
        return cls(**fields)


@dataclass(frozen=True, kw_only=True)
class SentEvent:
    """An event that a calendar was given, with a `digest` of all it says, or none once cancelled."""

    time: str
    end: str
    digest: str = ""
    sequence: int = 0

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value}

    @classmethod
    def from_json(cls, value: object) -> "SentEvent":
        fields = values.arguments_for(cls, value)
        for name in ("time", "end"):
            Time.parse(values.text(fields[name], name), name)
        return cls(
            time=fields["time"],
            end=fields["end"],
            digest=_digest(fields.get("digest", "")),
            sequence=sequence_number(fields.get("sequence", 0)),
        )


def sequence_number(given: object) -> int:
    return values.whole_number(given, tr("the number"), 0, HIGHEST_SEQUENCE)


def by_name(given: object, read: Callable[[object], _T]) -> dict[str, _T]:
    """Return an object of the file with each of its values read."""
    if not isinstance(given, Mapping):
        raise InputError(tr("this must be an object in {{ }}, not {value}", value=quoted(given)))
    found = {}
    for name, each in given.items():
        with located(quoted(name)):
            found[values.text(name, tr("the name"))] = read(each)
    return found


def _digest(given: object) -> str:
    return values.text(given, "digest")
