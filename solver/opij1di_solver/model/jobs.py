"""One job, and a list of them stored as columns."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, fields, replace
from functools import cached_property
from operator import attrgetter
from typing import Any, TypeVar, cast, overload

import numpy as np

from opij1di_solver import limits, values
from opij1di_solver.model import identity
from opij1di_solver.rules import kinds
from opij1di_solver.rules.absent import ABSENT
from opij1di_solver.rules.arrival import ARRIVAL
from opij1di_solver.rules.away import AWAY
from opij1di_solver.rules.days import DAYS
from opij1di_solver.rules.group import GROUP
from opij1di_solver.rules.kinds import Kind
from opij1di_solver.rules.lengths import LENGTHS
from opij1di_solver.rules.needs import JOB_NEEDS
from opij1di_solver.rules.pins import PINS, GivenPin
from opij1di_solver.rules.rule import Field, Rule, declared, rules_of
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.rules.wishes import MOST_WISHES, WISHES
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import quoted
from opij1di_solver.text.places import job_place
from opij1di_solver.time.values import Moment, Time
from opij1di_solver.values import NO_NOTES, FrozenMap, Ints, Notes, frozen

NO_DEADLINE = 10**12
"""Stands in a column for "none". It lies beyond every slot, so arithmetic needs no special case."""

_T = TypeVar("_T")

NAME = Field(
    name="name",
    kind=kinds.TEXT,
    default=None,
    heading="Job",
    label=lambda: tr("Name"),
    noun=lambda: tr("the name"),
)
DEADLINE = Field[Moment | None](
    name="deadline",
    kind=cast("Kind[Moment | None]", kinds.LAST_SLOT),
    default=None,
    heading="Deadline",
    label=lambda: tr("Deadline"),
    noun=lambda: tr("the deadline"),
    counted=lambda count: trn("{n} deadline", "{n} deadlines", count),
)
WEIGHT = Field(
    name="weight",
    kind=kinds.COST,
    default=1,
    heading="Weight",
    label=lambda: tr("Weight"),
    noun=lambda: tr("the weight"),
)
EMAIL = Field(
    name="email",
    kind=identity.ADDRESSES,
    default=(),
    heading="Email",
    since=2,
    label=lambda: tr("Email"),
    noun=lambda: tr("the email address"),
)
ID = Field(name="id", kind=kinds.TEXT, default=None, heading="Id", since=2)


def checked_deadline(value: object) -> int:
    """Return a deadline that must be a slot."""
    return values.whole_number(value, DEADLINE.called(), 0, limits.MAX_DEADLINE)


def _has_only_wishes(visits: object, wishes: object) -> bool:
    """Is a job's list of visits empty, as it may be only beside wishes?"""
    return isinstance(visits, list | tuple) and not visits and bool(wishes)


def default_job_name(position: int) -> str:
    return f"J{position + 1}"


@dataclass(frozen=True, slots=True)
class Job:
    """A job: a person or a thing that visits the machines, one at a time and in any order.

    A *moment* is the number of a slot or, if the instance has a clock or a calendar, text such as "09:30",
    "2027-03-02" or "2027-03-02 09:30". A *period* is a slot, or text such as "10:00-10:30".

    Args:
        name: Unlike any other job's.
        deadline: The moment by which it must be done, or None.
        weight: What it costs if it is late.
        info: The user's own notes, text to text.
        id: Identifies the job even after it has been renamed.
        email: The addresses that its letter goes to.
        arrival: The moment from which it is there.
        visits: The names of the machines that it must visit. None is all of them or, with `wishes`, none.
        away: The periods in which it cannot be anywhere.
        group: Jobs of one group are never busy at once, and wait as one.
        pins: For a machine's name, the moment at which that visit begins. To say the room too, give
            `{"copy": 2}`, with or without a "slot" or a "time".
        lengths: For a machine's name, how long this job takes there: slots, or text such as "15 min".
        days: The dates on which it can come, if the clock has `days`. None is all of them.
        wishes: The machines that it would like to visit: a list, best first, or each name with a rank from
            1 to 20. It gets them only if it is on time.
        most_wishes: It is granted no more than so many. With equal ranks, that is "any 3 of these".
        needs: The names of resources, which its party holds from its first slot to its last.
        absent: Whether it has stayed away. It then has no visit from `now` on, and is not late.

    >>> Job("Ada", "11:00", arrival="09:30", visits=["ECG", "Blood"]).visits
    ('Blood', 'ECG')
    """

    name: str
    deadline: int | str | None = None
    _: KW_ONLY
    weight: int = 1
    info: Mapping[str, str] = NO_NOTES
    id: str | None = None
    email: Sequence[str] = ()
    # The table of a job's rules. They are compiled and written in this order.
    absent: bool = declared(ABSENT)
    arrival: int | str = declared(ARRIVAL)
    visits: Sequence[str] | None = declared(VISITS)
    wishes: Mapping[str, int] | Sequence[str] = declared(WISHES)
    most_wishes: int | None = declared(MOST_WISHES)
    away: Sequence[int | str] = declared(AWAY)
    group: str | None = declared(GROUP)
    pins: Mapping[str, GivenPin] = declared(PINS)
    lengths: Mapping[str, int | str] = declared(LENGTHS)
    days: Sequence[str] | None = declared(DAYS)
    needs: Sequence[str] = declared(JOB_NEEDS)

    def __post_init__(self) -> None:
        with located(tr("job {name}", name=quoted(self.name))):
            values.name(self.name)
            object.__setattr__(self, "info", Notes.of(self.info))
            if _has_only_wishes(self.visits, self.wishes):
                object.__setattr__(self, "visits", None)
            for field in JOB_FIELDS[1:]:
                object.__setattr__(self, field.name, field.checked(field.of(self)))


JOB_RULES = rules_of(Job)
JOB_FIELDS: tuple[Field[Any], ...] = (NAME, DEADLINE, WEIGHT, *JOB_RULES, EMAIL, ID)
"""All that a job has but its notes, in the order of the file."""


class Rules(FrozenMap[Any]):
    """One job's rules by name, without those at their defaults. None at all are always `NO_RULES` itself."""

    __slots__ = ()

    @classmethod
    def of(cls, given: Mapping[str, object]) -> "Rules":
        """Check the rules among these fields of a job. None is an absent one."""
        if _has_only_wishes(given.get("visits"), given.get("wishes")):
            given = {**given, "visits": None}
        checked = ((rule, rule.checked(given[rule.name])) for rule in JOB_RULES if rule.name in given)
        return cls.kept({rule.name: value for rule, value in checked if not rule.is_default(value)})

    @classmethod
    def kept(cls, checked: Mapping[str, object]) -> "Rules":
        return cls(checked) if checked else NO_RULES

    def __reduce__(self) -> tuple[object, ...]:
        return Rules.kept, (self._items,)


NO_RULES = Rules()


@dataclass(frozen=True, eq=False, repr=False)
class JobList(Sequence[Job]):
    """Jobs as columns, since a million `Job` objects take seconds to build. Use `of` or `from_values`.

    A deadline stands as it was given, in `due_slots` or in `due_times`. `Instance.deadlines` has what counts.
    """

    names: tuple[str, ...]
    due_slots: Ints
    due_times: tuple[Time | None, ...]
    weights: Ints
    infos: tuple[Notes, ...]
    rules: tuple[Rules, ...]
    ids: tuple[str | None, ...]
    emails: tuple[tuple[str, ...], ...]

    def __post_init__(self) -> None:
        limits.check_job_count(len(self.names))
        frozen(self.due_slots)
        frozen(self.weights)

    @classmethod
    def of(cls, jobs: Iterable[Job]) -> "JobList":
        """Return these jobs as columns. Refuse anything but a list of `Job`s."""
        if isinstance(jobs, JobList):
            return jobs
        if not isinstance(jobs, Iterable):
            raise InputError(tr("the jobs must be a list, not {value}", value=quoted(jobs)))
        jobs = list(jobs)
        for position, job in enumerate(jobs, 1):
            if not isinstance(job, Job):
                raise InputError(tr("job {n} must be a Job, not {value}", n=position, value=quoted(job)))
        return cls(
            tuple(job.name for job in jobs),
            *_deadline_columns([DEADLINE.of(job) for job in jobs]),
            np.array([job.weight for job in jobs], np.int64),
            tuple(Notes.of(job.info) for job in jobs),
            tuple(map(_rules_of, jobs)),
            tuple(job.id for job in jobs),
            tuple(tuple(job.email) for job in jobs),
        )

    @classmethod
    def from_values(
        cls,
        names: Sequence[Any],
        deadlines: Sequence[Any],
        weights: Sequence[Any] | None = None,
        infos: Sequence[Any] | None = None,
        rules: Sequence[Mapping[str, Any] | None] | None = None,
        *,
        ids: Sequence[Any] | None = None,
        emails: Sequence[Any] | None = None,
    ) -> "JobList":
        """Build the jobs from columns of unchecked values, in which None is an absent value.

        Whole columns are checked at once, and single values only to find a fault.
        """
        count = len(names)
        if _all_between(deadlines, 0, limits.MAX_DEADLINE):
            due: tuple[Ints, tuple[Time | None, ...]] = np.array(deadlines, np.int64), (None,) * count
        else:
            due = _deadline_columns(_checked_column(names, deadlines, DEADLINE.checked, None))
        return cls(
            tuple(names if _all_named(names) else _checked_column(names, names, values.name, "")),
            *due,
            np.array(_checked_column(names, weights, WEIGHT.checked, 1), np.int64),
            tuple(_checked_column(names, infos, Notes.of, NO_NOTES)),
            tuple(_checked_column(names, rules, Rules.of, NO_RULES)),
            tuple(_checked_column(names, ids, ID.checked, None)),
            tuple(_checked_column(names, emails, EMAIL.checked, ())),
        )

    def deadline(self, row: int) -> Moment | None:
        """Return a job's deadline as it was given."""
        slot = int(self.due_slots[row])
        return self.due_times[row] if slot == NO_DEADLINE else slot

    def given_deadlines(self) -> list[Moment | None]:
        pairs = zip(self.due_slots.tolist(), self.due_times, strict=True)
        return [time if slot == NO_DEADLINE else slot for slot, time in pairs]

    def with_deadlines(self, changed: Mapping[int, int | str | None]) -> "JobList":
        """Return the jobs with the deadlines of some rows replaced. None takes a deadline away."""
        deadlines = self.given_deadlines()
        for row, deadline in changed.items():
            deadlines[row] = DEADLINE.checked(deadline)
        due_slots, due_times = _deadline_columns(deadlines)
        return replace(self, due_slots=due_slots, due_times=due_times)

    def value(self, field: Field[_T], row: int) -> _T:
        """Return one field of one job, as it was given."""
        if field in _NON_RULES:
            column: Callable[[JobList, int], _T] = _NON_RULES[field]
            return column(self, row)
        value: _T = self.rules[row].get(field.name, field.default)
        return value

    def given(self, field: Field[_T]) -> dict[int, _T]:
        """Return a field's values by row, without those at its default."""
        if field in _NON_RULES:
            column = ((row, self.value(field, row)) for row in range(len(self)))
            return {row: value for row, value in column if not field.is_default(value)}
        return self._rules_by_name.get(field.name, {})

    def has(self, field: Field[Any]) -> bool:
        """Does any job have this field at another value than its default?"""
        if field in _NON_RULES:
            return not all(field.is_default(self.value(field, row)) for row in range(len(self)))
        return field.name in self._rules_by_name

    def with_rules(self, changed: Mapping[int, Mapping[str, Any]]) -> "JobList":
        """Return the jobs with some rules of some rows replaced, by name. None takes a rule away."""
        rules = list(self.rules)
        for row, own in changed.items():
            with located(job_place(row, self.names[row])):
                rules[row] = Rules.of({**rules[row], **own})
        return replace(self, rules=tuple(rules))

    def with_each_rule(self, change: Callable[[Rule[Any], int, Any], Any]) -> "JobList":
        """Return the jobs with each rule that is given replaced by `change(rule, row, value)`."""
        changed: dict[int, dict[str, Any]] = defaultdict(dict)
        for rule in JOB_RULES:
            for row, value in self.given(rule).items():
                changed[row][rule.name] = change(rule, row, value)
        return self.with_rules(changed)

    @cached_property
    def _rules_by_name(self) -> dict[str, dict[int, Any]]:
        columns: dict[str, dict[int, Any]] = {}
        for row in self.ruled:
            for name, value in self.rules[row].items():
                columns.setdefault(name, {})[row] = value
        return columns

    @cached_property
    def ruled(self) -> list[int]:
        """The rows that have a real-day rule."""
        if self.rules.count(NO_RULES) == len(self.rules):
            return []
        return [row for row, rules in enumerate(self.rules) if rules is not NO_RULES]

    @cached_property
    def info_keys(self) -> tuple[str, ...]:
        """Every key that some job's info has, in order of first use."""
        return tuple({key: None for info in self.infos if info is not NO_NOTES for key in info})

    def take(self, rows: Ints) -> "JobList":
        """Return the jobs in these rows, in this order."""
        picks = rows.tolist()

        def taken(column: Any) -> Any:
            return tuple(column[row] for row in picks) if isinstance(column, tuple) else column[rows]

        return JobList(*map(taken, _all_columns(self)))

    def without_ids(self) -> "JobList":
        return replace(self, ids=(None,) * len(self))

    def with_visits_spelt_out(self, machines: Sequence[str]) -> "JobList":
        """Return the jobs, of which those that visit every machine now name these machines instead."""
        named = self.given(VISITS).keys() | self.given(WISHES).keys()
        return self.with_rules({row: {"visits": machines} for row in range(len(self)) if row not in named})

    def __add__(self, other: "JobList") -> "JobList":
        return JobList(*map(_joined, _all_columns(self), _all_columns(other)))

    def __len__(self) -> int:
        return len(self.names)

    @overload
    def __getitem__(self, row: int) -> Job: ...
    @overload
    def __getitem__(self, row: slice) -> "JobList": ...
    def __getitem__(self, row: int | slice) -> "Job | JobList":
        if isinstance(row, slice):
            return self.take(np.arange(len(self))[row])
        return Job(
            self.names[row],
            self.deadline(row),
            weight=int(self.weights[row]),
            info=self.infos[row],
            id=self.ids[row],
            email=self.emails[row],
            **self.rules[row],
        )

    def __eq__(self, other: object) -> bool:
        if isinstance(other, list | tuple):
            return list(self) == list(other)
        return isinstance(other, JobList) and all(map(_are_equal, _all_columns(self), _all_columns(other)))

    def __hash__(self) -> int:
        return hash(self.names)

    def __repr__(self) -> str:
        return repr(list(self)) if len(self) <= 20 else f"<{len(self)} jobs>"


_NON_RULES: dict[Field[Any], Callable[[JobList, int], Any]] = {
    NAME: lambda jobs, row: jobs.names[row],
    DEADLINE: JobList.deadline,
    WEIGHT: lambda jobs, row: int(jobs.weights[row]),
    EMAIL: lambda jobs, row: jobs.emails[row],
    ID: lambda jobs, row: jobs.ids[row],
}
"""How to get a row's value of each field that is no rule."""


_all_columns = attrgetter(*(column.name for column in fields(JobList)))
"""Returns the columns of a JobList. Each is a tuple or an array."""


def _joined(column: Any, more: Any) -> Any:
    return column + more if isinstance(column, tuple) else np.concatenate([column, more])


def _are_equal(column: Any, other: Any) -> bool:
    return column == other if isinstance(column, tuple) else np.array_equal(column, other)


def _rules_of(job: Job) -> Rules:
    return Rules.kept({rule.name: value for rule in JOB_RULES if not rule.is_default(value := rule.of(job))})


def _checked_column(
    names: Sequence[Any], column: Sequence[Any] | None, check: Callable[[Any], _T], absent: _T
) -> list[_T]:
    if column is None:
        return [absent] * len(names)
    checked = []
    for position, value in enumerate(column):
        try:
            checked.append(absent if value is None else check(value))
        except InputError as error:
            raise InputError(f"{job_place(position, names[position])}: {error}") from None
    return checked


def _all_named(names: Sequence[Any]) -> bool:
    try:
        values.text("".join(names), tr("the name"))
    except (TypeError, InputError):
        return False
    return all(map(str.strip, names))


def _all_between(column: Sequence[Any], least: int, most: int) -> bool:
    return set(map(type, column)) == {int} and least <= min(column) and max(column) <= most


def _deadline_columns(deadlines: Sequence[Moment | None]) -> tuple[Ints, tuple[Time | None, ...]]:
    """Return deadlines as the columns `due_slots` and `due_times`."""
    return (
        np.array([each if isinstance(each, int) else NO_DEADLINE for each in deadlines], np.int64),
        tuple(each if isinstance(each, str) else None for each in deadlines),
    )
