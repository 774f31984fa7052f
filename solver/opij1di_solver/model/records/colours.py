"""What the colours of a plan's jobs stand for."""

from dataclasses import dataclass
from typing import Any

from opij1di_solver import values


@dataclass(frozen=True, slots=True)
class Colours:
    """Jobs have the same colour if they have the same note under the heading `by`."""

    by: str

    def __post_init__(self) -> None:
        values.text(self.by, "by")

    def to_json(self) -> dict[str, Any]:
        return {"by": self.by}

    @classmethod
    def from_json(cls, value: object) -> "Colours":
        return cls(**values.arguments_for(cls, value))
