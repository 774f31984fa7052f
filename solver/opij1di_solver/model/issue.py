"""The record of a plan's being issued."""

from dataclasses import dataclass
from typing import Any

from opij1di_solver.model import values


@dataclass(frozen=True, kw_only=True)
class Issue:
    id: str = ""

    def to_json(self) -> dict[str, Any]:
        return {"id": self.id}

    @classmethod
    def from_json(cls, value: object) -> "Issue":
        fields = values.fields_of(value, ("id",))
        return cls(id=values.text(fields.get("id", ""), "id"))
