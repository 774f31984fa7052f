"""The choices for a plan's pages and letters."""

from dataclasses import dataclass
from typing import Any

from opij1di_solver.model import values


@dataclass(frozen=True, kw_only=True)
class Handouts:
    message: str = ""

    def to_json(self) -> dict[str, Any]:
        return {"message": self.message}

    @classmethod
    def from_json(cls, value: object) -> "Handouts":
        fields = values.fields_of(value, ("message",))
        return cls(message=values.text(fields.get("message", ""), "message"))
