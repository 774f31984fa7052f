"""Who is new, changed and gone, between a plan and a reading of its list."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from opij1di_solver.editing.updating.listing import NAMELESS, Listing
from opij1di_solver.editing.updating.matching import Pair, match
from opij1di_solver.editing.updating.merging import WHOLE_FIELDS, ListCoverage, merged, with_machines_called
from opij1di_solver.editing.updating.rereading import lost_fields, plans_names, plans_needs
from opij1di_solver.formats.lists import roles
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import Job
from opij1di_solver.model.list_source import ListSource


class DifferenceKind(Enum):
    """In the order in which they are shown. Removals are first, since they must not be overlooked."""

    GONE = auto()
    UNSURE = auto()
    NEW = auto()
    CHANGED = auto()
    NOTED = auto()
    """Changed, but only in notes, as all are when the rows are numbered anew."""
    LEFT_OUT = auto()
    """In the list as before, but the planner has removed it, or has never taken it."""
    BY_HAND = auto()
    """In the plan, and in neither version of the list."""


class KnownPerson(NamedTuple):
    """Somebody from before: what the list `said` of them, and their `row` in the plan. One may be None."""

    said: Job | None
    row: int | None


@dataclass(frozen=True, eq=False)
class Difference:
    """One job's difference. `before` is the job in the plan's `row`, and `after` what it would be.

    `entry` is its place in the list.
    `said` is what the list said the last time or, of a newcomer, says now. Its machines are the plan's.
    """

    kind: DifferenceKind
    before: Job | None = None
    after: Job | None = None
    row: int | None = None
    entry: int | None = None
    said: Job | None = None
    pair: Pair | None = None


class Comparison:
    """The `differences` between a plan and a new reading of its list.

    `source` is of the new reading. `known` has the person from before for each entry that has one.
    """

    def __init__(self, plan: Instance, listing: Listing, apart: Collection[Pair] = ()) -> None:
        self.plan = plan
        self.listing = listing
        self.source: ListSource = listing.source()
        old_machines = plan.source.machines if plan.source else ()
        self.machines = plans_names(plan, [*old_machines, *listing.instance.machine_names])
        self.joint_meetings = {
            self.machines[each.name]: [self.machines[host] for host in each.needs]
            for each in listing.instance.machines
            if each.needs and self.machines.keys() >= set(each.needs)
        }
        all_said = self.source.said + plan.source.said if plan.source else self.source.said
        self._called = plans_needs(plan, all_said) | self.machines
        notes = listing.headings(roles.INFO, roles.EMAIL, roles.NEEDS).union(self.source.said.info_keys)
        # A field needs no column of its own: a range of arrival gives a deadline too.
        fields = {field.name for field in WHOLE_FIELDS} - lost_fields(plan, listing.layout)
        if listing.layout.speaks_of_visits:
            fields.add(roles.VISITS)
        self._coverage = ListCoverage(fields, notes, plan.machine_names)
        self._jobs = list(plan.jobs)
        self._says = [with_machines_called(job, self._called) for job in self.source.said]

        people = self._people()
        as_known = [self._as_known(person) for person in people]
        pairs = match(as_known, self._says, apart)
        self.known = {pair.new: people[pair.old] for pair in pairs}
        matched = {pair.old for pair in pairs}
        found = [
            self._newcomer(entry, DifferenceKind.NEW)
            for entry in range(len(self._says))
            if entry not in self.known
        ]
        found += filter(None, (self._change(pair, as_known[pair.old], pairs[pair]) for pair in sorted(pairs)))
        found += filter(None, (self._absence(each) for at, each in enumerate(people) if at not in matched))
        self.differences = found
        gone = sum(each.kind is DifferenceKind.GONE for each in found)
        self.only_adds = 2 * gone > len(self._jobs)
        """Is most of the plan missing from the list? Then that is likelier a list of newcomers alone."""

    def is_taken_by_default(self, kind: DifferenceKind) -> bool:
        if kind is DifferenceKind.GONE:
            return not self.only_adds
        return kind not in (DifferenceKind.LEFT_OUT, DifferenceKind.BY_HAND)

    def _people(self) -> list[KnownPerson]:
        source = self.plan.source
        listed = list(map(KnownPerson, source.said, source.rows_in(self.plan.jobs))) if source else []
        rows = {person.row for person in listed}
        return listed + [KnownPerson(None, row) for row in range(len(self._jobs)) if row not in rows]

    def _as_known(self, person: KnownPerson) -> Job:
        if person.said is not None:
            return with_machines_called(person.said, self._called)
        assert person.row is not None
        return self._jobs[person.row]

    def _newcomer(self, entry: int, kind: DifferenceKind) -> Difference:
        job = with_machines_called(self.listing.instance.jobs[entry], self._called)
        return Difference(kind, after=job, entry=entry, said=self._says[entry])

    def _change(self, pair: Pair, said: Job, is_sure: bool) -> Difference | None:
        person = self.known[pair.new]
        says = self._says[pair.new]
        if person.row is None:
            # Who may be another, or has answered anew, must not stay out unnoticed.
            return self._newcomer(pair.new, DifferenceKind.LEFT_OUT if said == says else DifferenceKind.NEW)
        own = self._jobs[person.row]
        if person.said is None:  # The list has said nothing of it yet, so a blank takes nothing away.
            said = Job(own.name if says.name != NAMELESS else NAMELESS)
        after = merged(said, says, own, self._coverage)
        if after == own and is_sure:
            return None
        kind = DifferenceKind.UNSURE
        if is_sure:
            kind = DifferenceKind.NOTED if replace(after, info=own.info) == own else DifferenceKind.CHANGED
        return Difference(kind, own, after, person.row, pair.new, said if person.said else None, pair)

    def _absence(self, person: KnownPerson) -> Difference | None:
        if person.row is None:
            return None
        kind = DifferenceKind.BY_HAND if person.said is None else DifferenceKind.GONE
        return Difference(kind, before=self._jobs[person.row], row=person.row)
