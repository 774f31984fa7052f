"""The roles that a table's columns have been given so far."""

from collections.abc import Iterable, Mapping, Sequence

from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.headings import HeadingMatch, recognise
from opij1di_solver.formats.lists.machine_columns import machine_in
from opij1di_solver.formats.lists.machine_names import KnownMachines, name_key
from opij1di_solver.formats.lists.profile import Content, Profile
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.lists.visit_splitting import rough_parts
from opij1di_solver.formats.reading import Answer, Doubt
from opij1di_solver.text.phrases import listed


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
        self.doubts: list[Doubt] = []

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

    @property
    def unasked_notes(self) -> list[Profile]:
        """The columns that have no role, and about which nothing is asked yet."""
        asked = {at for doubt in self.doubts for at in doubt.columns}
        return [column for column in self.free if column.at not in asked and column.answers]

    def names_repeat(self, *beside: Profile) -> bool:
        """Do some rows agree in the name, and in these columns too?"""
        names = self.having(roles.NAME)
        return bool(names) and names[0].spread([*names[1:], *beside]) < 1

    def names_known_machines(self, column: Profile) -> bool:
        """Do the column's cells name the machines that were given?"""
        if not self.knows_machines or not column.answers:
            return False
        with_commas = [name.casefold() for name in self.machines.names if "," in name]

        def is_known(text: str) -> bool:
            is_listed = any(part in self.machines for part in (text, *rough_parts(text)))
            return is_listed or any(name in text.casefold() for name in with_commas)

        return is_known(column.answers[0]) or column.mostly(is_known)

    def names_machines(self, column: Profile) -> bool:
        """Do the column's cells name machines: those that were given, or that other columns ask for?"""
        if column.content is not Content.WORDS:
            return False
        asked_for = {key for each in self.having(roles.VISITS, roles.WISHES) for key in each.parts}
        asked_for |= {
            name_key(machine_in(each.heading, self.machines)) for each in self.having(*roles.OF_ONE_MACHINE)
        }
        is_asked_for = column.mostly(lambda text: asked_for.intersection(map(name_key, rough_parts(text))))
        return is_asked_for or self.names_known_machines(column)

    def give(self, column: Profile, role: Role) -> None:
        self.roles[column.at] = role
        self.doubts = [doubt for doubt in self.doubts if column.at not in doubt.columns]

    def ask(self, column: Profile, question: str, other: Role) -> None:
        """Note a doubt about one column. `question` has a place for {heading}."""
        self.ask_about({column: other}, question.format(heading=column.called))

    def ask_about(self, others: Mapping[Profile, Role], question: str) -> None:
        """Note a doubt whose answer may be these other roles, unless the user gave one of them its own."""
        if others and not any(column.at in self.overrides for column in others):
            answer = Answer({column.at: role for column, role in others.items()})
            self.doubts.append(Doubt(question, answer))


def headings_of(columns: Iterable[Profile]) -> str:
    return listed([column.called for column in columns])
