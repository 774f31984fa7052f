"""Which rows of a sheet are jobs, and what each column means."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias, TypeVar

from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.reading import Doubt
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Cell, Sheet, column_letter
from opij1di_solver.rules.rule import Field

_T = TypeVar("_T")

Packages: TypeAlias = Mapping[str, Sequence[str]]
"""For each value of a column, as it is shown, the machines that it stands for."""


@dataclass(frozen=True)
class ListLayout:
    """The jobs begin at `sheet.rows[first_row]`, which comes just after the header if there is one."""

    first_row: int
    has_header: bool
    meanings: dict[int, Role]
    doubts: tuple[Doubt, ...] = ()
    """About the columns whose role is not clear, and would change the plan."""
    packages: dict[int, Packages] = field(default_factory=dict)
    """The columns of visits whose values each stand for some machines."""
    overridden: frozenset[int] = frozenset()
    """The columns whose role the user gave. No guess overrules it."""
    lent_headings: dict[int, str] = field(default_factory=dict)
    """For rows with no header, the headings of the list that they belong to."""
    meant: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The machines that the user has said a name stands for. "A & B" for itself is a joint meeting."""
    takes_all_rows: bool = False
    """Has the user said that rows which are unlike the table are jobs too?"""
    settled: frozenset[str] = frozenset()
    """The questions that the user has answered."""

    def column_of(self, role: Role) -> int | None:
        return next((column for column, each in self.meanings.items() if each == role), None)

    def columns_of(self, *wanted: Role) -> list[int]:
        return [column for column, each in self.meanings.items() if each in wanted]

    def has(self, job_field: Field[Any]) -> bool:
        return job_field.name in self.meanings.values()

    @property
    def has_visits(self) -> bool:
        return bool(self.columns_of(*roles.OF_VISITS))

    @property
    def speaks_of_visits(self) -> bool:
        """Does it say what each visits, if only by what each avoids?"""
        return bool(self.columns_of(*roles.OF_VISITS, roles.AVOIDS))

    def is_in_doubt(self, column: int | None) -> bool:
        return any(column in doubt.columns for doubt in self.doubts if not doubt.is_an_offer)

    @property
    def top_row(self) -> int:
        """Where the table begins, with its header."""
        return self.first_row - 1 if self.has_header else self.first_row

    def headings(self, sheet: Sheet) -> Mapping[int, Cell]:
        """Return the cells of the header, if there is one."""
        return sheet.rows[self.top_row].cells if self.has_header else self.lent_headings

    def heading(self, sheet: Sheet, column: int, exact: bool = False) -> str:
        """Return a column's heading, or a default name for it. If `exact`, it keeps its stray spaces."""
        cell = self.headings(sheet).get(column)
        if cell is None:
            return f"Column {column_letter(column)}"
        return cell if exact and isinstance(cell, str) else shown(cell)

    def with_role(self, column: int, role: Role) -> "ListLayout":
        """Give a column the user's role, which settles its doubt. One that had the role becomes info."""
        displaced = self.columns_of(*roles.rivals(role))
        changed = dict.fromkeys(displaced, roles.INFO) | {column: role}
        doubts = [doubt for doubt in self.doubts if changed.keys().isdisjoint(doubt.columns[:1])]
        if role == roles.GROUP:  # Only one column can be that, so there is no asking about the others.
            doubts = [each for each in doubts if not (each.other and role in each.other.roles.values())]
        return replace(
            self,
            meanings=self.meanings | changed,
            doubts=tuple(_about_the_others(doubt, changed) for doubt in doubts),
            packages=_without(self.packages, changed),
            overridden=self.overridden.union(changed),
        )

    def answered(self, doubt: Doubt, keeps: bool) -> "ListLayout":
        """Settle a doubt, by keeping to the reading or else by its other answer."""
        answer = doubt.kept if keeps or doubt.other is None else doubt.other
        layout = self
        for column in doubt.columns:
            layout = layout.with_role(column, answer.roles.get(column, layout.meanings[column]))
        return replace(
            layout,
            # A reading that is kept leaves the other doubts about the same columns open.
            doubts=tuple(each for each in (self if keeps else layout).doubts if each != doubt),
            meant={**self.meant, **answer.meant},
            takes_all_rows=self.takes_all_rows or answer.takes_all_rows,
            settled=self.settled | {doubt.question},
        )

    def with_packages(self, column: int, packages: Packages) -> "ListLayout":
        """Let a column give the visits, by what each of its values stands for."""
        layout = self.with_role(column, roles.VISITS)
        return replace(layout, packages=layout.packages | {column: packages})

    def with_answers(self, earlier: "ListLayout") -> "ListLayout":
        """Return this guess with what the user had said about the same columns in an earlier layout."""
        doubts = tuple(doubt for doubt in self.doubts if doubt.question not in earlier.settled)
        layout = replace(self, doubts=doubts, meant=earlier.meant, settled=earlier.settled)
        layout = replace(layout, takes_all_rows=earlier.takes_all_rows)
        for column in sorted(earlier.overridden & self.meanings.keys()):
            if column in earlier.packages:
                layout = layout.with_packages(column, earlier.packages[column])
            else:
                layout = layout.with_role(column, earlier.meanings[column])
        return layout


NO_LAYOUT = ListLayout(first_row=0, has_header=False, meanings={})


def _about_the_others(doubt: Doubt, columns: Mapping[int, Role]) -> Doubt:
    """Return a doubt whose answer leaves these columns alone."""
    if doubt.other is None:
        return doubt
    return doubt._replace(other=doubt.other._replace(roles=_without(doubt.other.roles, columns)))


def _without(by_column: Mapping[int, _T], columns: Mapping[int, Role]) -> dict[int, _T]:
    return {column: value for column, value in by_column.items() if column not in columns}
