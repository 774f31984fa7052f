"""A homework task, and its answers."""

from dataclasses import dataclass
from typing import Any

from opij1di_solver.model import values


@dataclass(frozen=True, kw_only=True)
class Exercise:
    student: str = ""

    def to_json(self) -> dict[str, Any]:
        return {"student": self.student}

    @classmethod
    def from_json(cls, value: object) -> "Exercise":
        fields = values.fields_of(value, ("student",))
        return cls(student=values.text(fields.get("student", ""), "student"))
