"""How a list was read, kept so that its next version is read in the same way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from opij1di_solver import values
from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.columns.finding import find_layout, headings_by_row, layout_from
from opij1di_solver.formats.lists.headings import heading_key, is_known_word
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.lists.table.layout import ListLayout, Packages
from opij1di_solver.formats.sheets.cells import looks_like_value, shown
from opij1di_solver.formats.sheets.sheet import MOST_COLUMNS, Cell, Sheet
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr

_FEWEST_SHARED_HEADINGS = 2


class RecipeColumn(NamedTuple):
    """`position`, from 0, counts only for rows that have no header. A column with no heading has ""."""

    heading: str
    position: int
    role: Role
    packages: Packages | None = None


@dataclass(frozen=True)
class Recipe:
    """It goes by headings, so columns may be moved, added or taken out."""

    columns: tuple[RecipeColumn, ...]
    meant: Packages = field(default_factory=dict)
    takes_all_rows: bool = False

    @classmethod
    def of(cls, sheet: Sheet, layout: ListLayout) -> "Recipe":
        headings = layout.headings(sheet)
        columns = (
            RecipeColumn(shown(headings.get(at, "")), at, role, layout.packages.get(at))
            for at, role in sorted(layout.meanings.items())
        )
        return cls(tuple(columns), layout.meant, layout.takes_all_rows)

    def layout_for(self, sheet: Sheet, machines: Sequence[str] | None = None) -> ListLayout:
        """Return the layout of a later version of the list, or of some rows, with or without a header.

        A new column is guessed at, and so is a table whose header is quite another.
        """
        meant = {name: tuple(machines) for name, machines in self.meant.items()}
        return replace(self._columns_for(sheet, machines), meant=meant, takes_all_rows=self.takes_all_rows)

    def _columns_for(self, sheet: Sheet, machines: Sequence[str] | None) -> ListLayout:
        header = self._find_header(sheet)
        if header is not None:
            known = self._by_heading(sheet.rows[header].cells, sheet.columns)
            overrides = {at: column.role for at, column in known.items()}
            return _with_packages(layout_from(sheet, header + 1, True, machines, overrides), known)
        guessed = find_layout(sheet, machines)
        if _is_surely_headed(sheet, guessed):
            return guessed
        return self._by_position(sheet, first_row=0 if self._is_headed else guessed.top_row)

    def to_dict(self) -> dict[str, Any]:
        written: dict[str, Any] = {"columns": [_column_to_dict(column) for column in self.columns]}
        if self.meant:
            written["meant"] = {name: list(machines) for name, machines in self.meant.items()}
        if self.takes_all_rows:
            written["takes_all_rows"] = True
        return written

    @classmethod
    def from_dict(cls, given: object) -> "Recipe":
        found = values.object_of(given, ("columns", "meant", "takes_all_rows"))
        columns = []
        for count, each in enumerate(values.items(found.get("columns"), "columns"), 1):
            with located(tr("column {n}", n=count)):
                columns.append(_column_from_dict(each))
        meant = _packages_from_dict(found.get("meant") or {})
        return cls(tuple(columns), meant, found.get("takes_all_rows") is True)

    @property
    def _is_headed(self) -> bool:
        return any(column.heading for column in self.columns)

    def _find_header(self, sheet: Sheet) -> int | None:
        """Return the position of the row that has most of the headings."""
        keys = {heading_key(column.heading) for column in self.columns if column.heading}
        shared = headings_by_row(sheet, keys)
        if not keys or max(shared, default=0) < min(_FEWEST_SHARED_HEADINGS, len(keys)):
            return None
        return shared.index(max(shared))

    def _by_heading(self, header: Mapping[int, Cell], present: set[int]) -> dict[int, RecipeColumn]:
        """Match columns by heading. Those that share a heading, or have none, are taken in their order."""
        waiting: dict[str, list[RecipeColumn]] = {}
        for column in self.columns:
            waiting.setdefault(heading_key(column.heading), []).append(column)
        known = {}
        for at in sorted(present):
            if namesakes := waiting.get(heading_key(header.get(at, ""))):
                known[at] = namesakes.pop(0)
        return known

    def _by_position(self, sheet: Sheet, first_row: int) -> ListLayout:
        # Rows that are copied from a table with a blank margin come without it.
        margin = min((column.position for column in self.columns), default=0)
        shift = margin if min(sheet.columns, default=0) < margin else 0
        known = {column.position - shift: column for column in self.columns}
        meanings = dict.fromkeys(sheet.columns, roles.INFO) | {at: each.role for at, each in known.items()}
        layout = ListLayout(
            first_row,
            has_header=False,
            meanings=dict(sorted(meanings.items())),
            overridden=frozenset(known),
            lent_headings={at: column.heading for at, column in known.items() if column.heading},
        )
        return _with_packages(layout, known)


def _is_surely_headed(sheet: Sheet, layout: ListLayout) -> bool:
    headings = layout.headings(sheet).values()
    return any(map(is_known_word, headings)) and not any(map(looks_like_value, headings))


def _with_packages(layout: ListLayout, known: Mapping[int, RecipeColumn]) -> ListLayout:
    packages = {at: column.packages for at, column in known.items() if column.packages is not None}
    return replace(layout, packages=packages)


def _column_to_dict(column: RecipeColumn) -> dict[str, Any]:
    written: dict[str, Any] = {"heading": column.heading, "position": column.position, "role": column.role}
    if column.packages is not None:
        written["packages"] = {value: list(names) for value, names in column.packages.items()}
    return written


def _column_from_dict(given: object) -> RecipeColumn:
    found = values.object_of(given, RecipeColumn._fields)
    role = values.text(found.get("role"), "role")
    values.check_choice("role", role, roles.ROLES)
    packages = found.get("packages")
    return RecipeColumn(
        heading=values.text(found.get("heading"), "heading"),
        position=values.whole_number(found.get("position"), "position", 0, MOST_COLUMNS),
        role=role,
        packages=None if packages is None else _packages_from_dict(packages),
    )


def _packages_from_dict(given: object) -> Packages:
    return {
        values.text(value, "packages"): tuple(map(values.name, values.items(names, "packages")))
        for value, names in values.object_of(given).items()
    }
