"""What each row asks for, from all the columns that list machines, name a package, or stand for a machine."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple, TypeVar

from opij1di_solver import limits
from opij1di_solver.formats.codecs import Context
from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.headings import is_plural
from opij1di_solver.formats.lists.machine_columns import (
    TickReader,
    could_name_a_machine,
    is_a_rank,
    is_mark,
    machine_in,
)
from opij1di_solver.formats.lists.machine_names import KnownMachines, name_key
from opij1di_solver.formats.lists.people.job_rows import JobRows
from opij1di_solver.formats.lists.people.meetings import Meetings
from opij1di_solver.formats.lists.profile import ROWS_SAMPLED, Profile
from opij1di_solver.formats.lists.roles import Role
from opij1di_solver.formats.lists.table.faults import Faults
from opij1di_solver.formats.lists.table.layout import Packages
from opij1di_solver.formats.lists.times import ListTimes
from opij1di_solver.formats.lists.visit_splitting import AnyOf, Splitter, any_of
from opij1di_solver.formats.sheets.cells import as_text, shown, texts_in
from opij1di_solver.formats.sheets.sheet import Row
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, quoted
from opij1di_solver.time.values import Duration, Moment

_T = TypeVar("_T")

EVERY_MACHINE = "\0"
"""Among the visits, the answer "all". Which those are is known only once every row has been read."""

Requests = dict[str, int]
"""The machines that a row asks for, each with the rank of the wish, REQUIRED or AVOIDED."""
REQUIRED = 0
AVOIDED = -1
"""It is the least, so that it wins over any request for that machine."""

ByMachine = dict[str, Duration | Moment]


class _Asked(NamedTuple):
    """What one cell asks for."""

    requests: Requests
    most_wishes: int | None = None


def united(one: Requests, other: Requests) -> Requests:
    """Return the requests of both. One that both have keeps its better rank."""
    if one.keys().isdisjoint(other):
        return one | other
    return one | {name: min(rank, one.get(name, rank)) for name, rank in other.items()}


def asks_for_nothing(requests: Requests | None) -> bool:
    return requests is not None and max(requests.values(), default=AVOIDED) == AVOIDED


class VisitReader:
    """`read` also fills in each row's own `lengths` and `pins` by machine, and its `most_wishes`."""

    def __init__(
        self, table: JobRows, faults: Faults, machines: KnownMachines, context: Context, times: ListTimes
    ) -> None:
        self._table = table
        self._rows = table.rows if table.exact or machines.are_given else _with_forenames(table)
        self._layout = table.layout
        self._faults = faults
        self._machines = machines
        self._context = context
        self._visits: list[Requests | None] = [None] * len(table.rows)
        self._times = times
        self.meetings = Meetings(machines, table.layout.meant)
        self.lengths: list[ByMachine | None] = [None] * len(table.rows)
        self.pins: list[ByMachine | None] = [None] * len(table.rows)
        self.most_wishes: list[int | None] = [None] * len(table.rows)

    def read(self, names: list[str | None]) -> list[Requests | None]:
        """Return each row's requests. None is a blank, and an empty one asks for nothing."""
        layout = self._layout
        wishes = layout.columns_of(roles.WISHES)
        ranked = self._named_for_machines(wishes)
        choices = [column for column in wishes if column not in ranked]
        # Only a blank under the visits themselves stands for every machine.
        if wishes or (layout.has_visits and not layout.columns_of(roles.VISITS)):
            self._visits = [{} for _ in self._visits]
        ranks = dict.fromkeys(layout.columns_of(roles.VISITS), REQUIRED)
        ranks |= {column: min(rank, limits.MAX_RANK) for rank, column in enumerate(choices, 1)}
        if ranks:
            self._read_lists(ranks, names)
        if columns := sorted([*layout.columns_of(*roles.OF_ONE_MACHINE), *ranked]):
            self._read_machine_columns(columns)
        for column in layout.columns_of(roles.AVOIDS):
            self._read_avoided(column)
        return self._visits

    def _named_for_machines(self, columns: list[int]) -> list[int]:
        """Return those of the columns of wishes that hold ranks, as against machines."""
        found = [Profile(at, self._heading(at), self._rows) for at in columns]
        candidates = [each for each in found if could_name_a_machine(each.heading, self._machines)]
        ranked = [each for each in candidates if each.mostly(partial(is_a_rank, heading=each.heading))]
        return [each.at for each in candidates if each in ranked or (ranked and not each.answers)]

    def _heading(self, column: int) -> str:
        return self._layout.heading(self._table.sheet, column)

    def _read_column(self, column: int, read: Callable[[str], _T]) -> list[_T | None]:
        """Return what `read` makes of each row's cell. A text that recurs is read only once."""
        read_once = cache(read)
        return self._faults.column(self._rows, column, lambda cell: read_once(as_text(cell)))

    def _add(self, index: int, requests: Requests) -> None:
        before = self._visits[index]
        self._visits[index] = united(before, requests) if before else requests

    def _read_lists(self, ranks: dict[int, int], names: list[str | None]) -> None:
        columns = list(ranks)
        listing = [column for column in columns if column not in self._layout.packages]
        plural = any(is_plural(self._heading(column)) for column in listing)
        # With one request to a row or to a column, a comma is part of a machine's name: "Smith, Ann".
        given = [name for name in names if name]
        several = (
            plural
            or any(map(any_of, texts_in(self._rows[:ROWS_SAMPLED], *listing)))
            or (len(set(given)) == len(given) and len(listing) == 1)
        )
        texts = {part for text in set(texts_in(self._rows, *listing)) for part in _lists_in(text)}
        splitter = Splitter(texts, self._machines, several, self._heading((listing or columns)[0]))
        for column in columns:
            packages = self._layout.packages.get(column)
            read = (
                partial(self._requests_in, splitter, any_of(self._heading(column)))
                if packages is None
                else self._unpack(packages)
            )
            for index, asked in enumerate(self._read_column(column, partial(read, rank=ranks[column]))):
                if asked is not None:
                    self._add(index, asked.requests)
                if asked is not None and asked.most_wishes is not None:
                    self._limit_wishes(index, column, asked.most_wishes)
        self._table.notes += self.meetings.notes()
        self._table.doubts += self.meetings.doubts()
        with_commas = [quoted(name) for name in self._machines.names if "," in name]
        if with_commas and splitter.is_unsure_of_commas:
            note = tr("the comma is read as part of the name in {names}; if it is not, name the machines")
            self._table.notes.append(note.format(names=listed(with_commas, most=3)))

    def _limit_wishes(self, index: int, column: int, most: int) -> None:
        if self.most_wishes[index] is not None:
            problem = InputError(tr('only one "any … of" can be met'))
            self._faults.add(self._rows[index].number, column, problem)
        self.most_wishes[index] = most

    def _requests_in(self, splitter: Splitter, headed: AnyOf | None, text: str, rank: int) -> _Asked | None:
        """Read a cell that lists machines. "Any 3 of", here or in the heading, makes equal wishes of them."""
        choice = any_of(text) or (headed and AnyOf("", headed.most, text))
        choice = choice or (splitter.either_of(text) if rank == REQUIRED else None)
        if not choice:
            machines = self._listed_in(splitter, text)
            return None if machines is None else _Asked(dict.fromkeys(machines, rank))
        required = dict.fromkeys(self._listed_in(splitter, choice.before) or (), rank)
        among = self._listed_in(splitter, choice.among)
        wishes = dict.fromkeys([EVERY_MACHINE] if among is None else among, rank or 1)
        return _Asked(united(required, wishes), choice.most)

    def _listed_in(self, splitter: Splitter, text: str) -> list[str] | None:
        parts = splitter.names_in(text)
        machines = []
        for part in parts:
            is_an_answer = part not in self._machines
            if is_an_answer and part in vocabulary.ALL:
                machines.append(EVERY_MACHINE)
            elif not (is_an_answer and part in vocabulary.NONE):
                machines += self.meetings.machines_called(part, splitter)
        return machines if parts else None

    def _unpack(self, packages: Packages) -> Callable[..., _Asked]:
        by_key = {name_key(value): names for value, names in packages.items()}

        def read(text: str, rank: int) -> _Asked:
            names = packages.get(text, by_key.get(name_key(text)))
            if names is None:
                raise InputError(tr("it is not yet said which visits {value} stands for", value=quoted(text)))
            return _Asked(dict.fromkeys(map(self._machines.named, names), rank))

        return read

    def _read_avoided(self, column: int) -> None:
        """Read machines that are not to be visited. A row that asks for no others visits all the rest."""
        splitter = Splitter(set(texts_in(self._rows, column)), self._machines, True, self._heading(column))
        for index, machines in enumerate(self._read_column(column, partial(self._listed_in, splitter))):
            if machines:
                if self._visits[index] is None:
                    self._visits[index] = {EVERY_MACHINE: REQUIRED}
                self._add(index, dict.fromkeys(machines, AVOIDED))

    def _read_machine_columns(self, columns: list[int]) -> None:
        has_blanks = any(at not in row.cells for row in self._rows for at in columns)
        marks = TickReader(texts_in(self._rows, *columns), has_blanks)
        if marks.for_no:
            signs = listed([quoted(each) for each in sorted(marks.for_no)])
            self._table.notes.append(tr("beside the other marks, these are read as no: {signs}", signs=signs))
        # A length or a time alone does not narrow down a row whose visits are blank.
        blank_stays = self._layout.column_of(roles.VISITS) is not None
        for column in columns:
            role = self._layout.meanings[column]
            machine = self._machines.named(machine_in(self._heading(column), self._machines))
            required = {machine: REQUIRED}
            details = self.pins if role == roles.BOOKED else self.lengths
            for index, answer in enumerate(self._read_column(column, self._reader(column, marks))):
                if not answer:
                    continue
                is_a_detail = role != roles.WISHES and answer is not True
                if is_a_detail:
                    details[index] = (details[index] or {}) | {machine: answer}
                if not (is_a_detail and blank_stays and self._visits[index] is None):
                    self._add(index, {machine: int(answer)} if role == roles.WISHES else required)

    def _reader(self, column: int, marks: TickReader) -> Callable[[str], Duration | Moment | bool]:
        heading = self._heading(column)

        def booked(text: str) -> Moment | bool:
            is_a_mark = is_mark(text, heading) and text != "1"
            return marks.tick(text, heading) if is_a_mark else self._times.booking(text)

        readers: dict[Role, Callable[[str], Duration | Moment | bool]] = {
            roles.TICK: lambda text: marks.tick(text, heading),
            roles.WISHES: lambda text: marks.rank(text, heading),
            roles.LENGTH: lambda text: marks.length(text, heading, self._context),
            roles.BOOKED: booked,
        }
        return readers[self._layout.meanings[column]]


def _lists_in(text: str) -> list[str]:
    choice = any_of(text)
    return [choice.before, choice.among] if choice else [text]


def _with_forenames(table: JobRows) -> list[Row]:
    """Join the column "Teacher first name" to the machines' names, if two teachers share a last name."""
    layout = table.layout
    visits = layout.columns_of(roles.VISITS)
    if len(visits) != 1:
        return table.rows
    surnames = Profile(visits[0], layout.heading(table.sheet, visits[0]), table.rows)
    for at in layout.columns_of(roles.INFO):
        note = Profile(at, layout.heading(table.sheet, at), table.rows)
        if note.says(vocabulary.FIRST_NAME) and note.says(vocabulary.MACHINE) and note.splits(surnames):
            return [_with_forename(row, at, surnames.at) for row in table.rows]
    return table.rows


def _with_forename(row: Row, forename_at: int, surname_at: int) -> Row:
    if forename_at not in row.cells or surname_at not in row.cells:
        return row
    full_name = f"{shown(row.cells[forename_at])} {shown(row.cells[surname_at])}"
    return Row(row.number, row.cells | {surname_at: full_name})
