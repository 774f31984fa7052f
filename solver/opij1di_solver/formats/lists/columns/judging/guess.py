"""The roles that a table's columns have been given so far."""

from collections.abc import Mapping, Sequence

from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.headings import HeadingMatch, recognise
from opij1di_solver.formats.lists.machine_names import KnownMachines
from opij1di_solver.formats.lists.profile import Profile
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.lists.table.layout import Doubt
from opij1di_solver.text.phrases import quoted


class Guess:
    """Each judge takes the columns that it recognises from those that are still `free`."""

    def __init__(
        self, columns: list[Profile], machines: Sequence[str] | None, overrides: Mapping[int, Role]
    ) -> None:
        self.columns = columns
        self.knows_machines = machines is not None
        self.machines = KnownMachines(machines)
        self.overrides = overrides
        self.roles = dict(overrides)
        self.doubts: dict[int, Doubt] = {}

    @property
    def free(self) -> list[Profile]:
        return [column for column in self.columns if column.at not in self.roles]

    def headed_as(self, role: Role) -> dict[Profile, HeadingMatch]:
        """Return the free columns whose heading speaks of this role, with the best match first."""
        matches = ((column, recognise(column.heading)) for column in self.free)
        found = [(column, match) for column, match in matches if match and match.role == role]
        return dict(sorted(found, key=lambda pair: (pair[1].fit, pair[1].rank)))

    def having(self, *wanted: Role) -> list[Profile]:
        return [column for column in self.columns if self.roles.get(column.at) in wanted]

    @property
    def has_visits(self) -> bool:
        return bool(self.having(*roles.OF_VISITS))

    def give(self, column: Profile, role: Role) -> None:
        self.roles[column.at] = role
        self.doubts.pop(column.at, None)

    def ask(self, column: Profile, question: str, other: Role, is_package: bool = False) -> None:
        """Note a doubt, unless the user gave the column's role. `question` has a place for {heading}."""
        if column.at not in self.overrides:
            self.doubts[column.at] = Doubt(question.format(heading=quoted(column.heading)), other, is_package)
