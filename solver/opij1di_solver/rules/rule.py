"""What there is to say about a field of the file, and about a rule, in one place."""

import dataclasses
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from opij1di_solver.compiled.builder import Builder
from opij1di_solver.rules.audit import Audit, Barred, Violation
from opij1di_solver.rules.kinds import Kind

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True, eq=False)
class Field(Generic[T]):
    """Files, workbooks, the clipboard, tables and edits go by these, and know no field by name."""

    name: str
    """The attribute of its owner, and the key in the instance file."""

    kind: Kind[T]

    default: T
    """What an owner has if nothing is given. It is not written."""

    heading: str
    """In a workbook and on the clipboard, in any language. In a machine's column, its name follows."""

    since: int = 1
    """The first version of the format that has it."""

    label: Callable[[], str] = str
    """How the window calls a job's field. With a value for each machine, it has the field {machine}."""

    noun: Callable[[], str] | None = None
    """How a sentence calls it, if not by its `name`."""

    counted: Callable[[int], str] = str
    """If it holds times, a phrase for so many of them: "3 times away"."""

    def checked(self, value: object) -> T:
        """Return a value as it is kept. None is the default. Raise InputError for a bad one."""
        if value is None or value is self.default:
            return self.default
        # A fault within a list or an object is easiest to find by the key in the file.
        return self.kind.checked(value, self.name if self.kind.is_compound else self.called())

    def called(self) -> str:
        return self.noun() if self.noun else self.name

    def is_default(self, value: object) -> bool:
        return value is self.default or value == self.default

    def of(self, owner: object) -> T:
        """Return the value that a job, a machine or an instance has."""
        value: T = getattr(owner, self.name)
        return value


@dataclass(frozen=True, kw_only=True, eq=False)
class Rule(Field[T]):
    """A field that binds schedules.

    `find_barred` and `check` verify a schedule, and a rule has one of them unless it is `read_by` another.
    They are given the values that are not the default, by their owners' positions. They never see the
    compiled form, so that they catch a fault in `compile` too.
    """

    compile: Callable[[int, T, Builder], None]
    """Takes an owner's position, and its value if that is not the default."""

    find_barred: Callable[[Mapping[int, T], Audit], Iterator[Barred]] | None = None
    """Finds the visits for which the job or the room is not there.

    A visit that the saved plan has before now counts as done, unless it is one of these.
    """

    check: Callable[[Mapping[int, T], Audit], Iterator[Violation]] | None = None
    """Finds any other violations."""

    read_by: "Rule[Any] | None" = None
    """The rule whose check reads this one, if it asks for nothing by itself."""

    binds_the_absent: bool = True
    """Does it hold for a job that is absent?"""

    suits_a_circuit: bool = True

    def __post_init__(self) -> None:
        if not (self.find_barred or self.check or self.read_by):
            raise TypeError(f"nothing would verify the rule {self.name}")


def declared(rule: Rule[Any]) -> Any:
    """Return the dataclass field that puts a rule into the table of its owner."""
    return dataclasses.field(default=rule.default, metadata={Rule: rule})


def rules_of(owner: Any) -> tuple[Rule[Any], ...]:
    """Return the rules that a class, or that of an object, has `declared`, in their order."""
    return tuple(each.metadata[Rule] for each in dataclasses.fields(owner) if Rule in each.metadata)


def check_rules(owner: object) -> None:
    """Check each rule of a frozen dataclass that is being built, and put it into the form that is kept."""
    for rule in rules_of(owner):
        object.__setattr__(owner, rule.name, rule.checked(rule.of(owner)))
