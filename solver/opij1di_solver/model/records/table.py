"""The parts of an instance that are no rules, and that know their own form in the file."""

from typing import Any, Protocol, Self

from opij1di_solver.model.records.colours import Colours
from opij1di_solver.model.records.exercise import Exercise
from opij1di_solver.model.records.handouts import Handouts
from opij1di_solver.model.records.issue import Issue
from opij1di_solver.model.records.words import Words
from opij1di_solver.text.errors import located


class Record(Protocol):
    def to_json(self) -> dict[str, Any]: ...

    @classmethod
    def from_json(cls, value: object) -> Self: ...


RECORDS: dict[str, type[Record]] = {
    "words": Words,
    "issue": Issue,
    "handouts": Handouts,
    "exercise": Exercise,
    "colours": Colours,
}
"""By the name that each has in `Instance` and in the file."""


def record(name: str, given: object) -> Record | None:
    """Return the record of this name, which may be given as itself or as the file has it."""
    kind = RECORDS[name]
    if given is None or isinstance(given, kind):
        return given
    with located(name):
        return kind.from_json(given)


def saved_records(instance: object) -> dict[str, dict[str, Any]]:
    """Return those records of an instance that say anything, as the file has them."""
    records = {name: getattr(instance, name) for name in RECORDS}
    return {name: saved for name, each in records.items() if each is not None and (saved := each.to_json())}
