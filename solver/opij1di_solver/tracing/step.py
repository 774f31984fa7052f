"""What all traces share."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from opij1di_solver.model.compiled.features import Feature
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, quoted

Fields: TypeAlias = Mapping[str, Any]
Lines: TypeAlias = Mapping[str, Callable[[Fields], str]]
"""For each kind of step, how it is told as a line of text."""


@dataclass(frozen=True)
class Step:
    """One step of the trace. docs/commands.md lists the kinds and their fields."""

    kind: str
    fields: Mapping[str, Any]

    def to_dict(self) -> dict[str, Any]:
        return {"step": self.kind, **self.fields}


def fields_of(features: Collection[Feature]) -> str:
    """A phrase for what asks for these rules in a file."""
    return listed([quoted(each.value) for each in Feature if each in features], most=len(Feature))


def during(first: int, last: int) -> str:
    """In slot numbers even if there is a clock, since the algorithms know no other time."""
    if first == last:
        return tr("in slot {n}", n=first)
    return tr("in slots {first}-{last}", first=first, last=last)
