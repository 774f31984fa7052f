"""One job, and a list of them stored as columns."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from operator import attrgetter
from typing import Any, TypeVar, cast, overload

import numpy as np

from opij1di_solver import limits
from opij1di_solver.model import identity, values
from opij1di_solver.model.rules import NO_RULES, RULE_FIELDS, GivenPin, Rules
from opij1di_solver.model.time.values import Moment, Time, checked_moment
from opij1di_solver.model.values import NO_NOTES, Ints, Notes, frozen
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

NO_DEADLINE = 10**12
"""Stands in a column for "none". It lies beyond every slot, so arithmetic needs no special case."""

_T = TypeVar("_T")
_rule_values = attrgetter(*RULE_FIELDS)


def checked_deadline(value: object) -> int:
    return values.whole_number(value, tr("the deadline"), 0, limits.MAX_DEADLINE)


def _checked_slot_or_time(value: object) -> Moment:
    return checked_moment(value, tr("the deadline"), least=0)


def checked_weight(value: object) -> int:
    return values.whole_number(value, tr("the weight"), 1, limits.MAX_WEIGHT)


def job_place(position: int, name: object) -> str:
    """How a message points at the job in this position, counted from 0."""
    if isinstance(name, str):
        return tr("job {n} ({name})", n=position + 1, name=quoted(name))
    return tr("job {n}", n=position + 1)


def default_job_name(position: int) -> str:
    return f"J{position + 1}"


@dataclass(frozen=True, slots=True)
class Job:
    """A job visits every machine, by `deadline`: the last slot it may use, or a time or a date.

    `weight` is the cost of its being late. `id` outlives a new name, and `email` is where its letter goes.
    The fields after those are real-day rules.
    """

    name: str
    deadline: int | str | None = None
    _: KW_ONLY
    weight: int = 1
    info: Mapping[str, str] = NO_NOTES
    id: str | None = None
    email: Sequence[str] = ()
    arrival: int | str = 1
    visits: Sequence[str] | None = None
    away: Sequence[int | str] = ()
    group: str | None = None
    pins: Mapping[str, GivenPin] = NO_RULES.pins
    lengths: Mapping[str, int | str] = NO_RULES.lengths
    days: Sequence[str] | None = None

    def __post_init__(self) -> None:
        with located(tr("job {name}", name=quoted(self.name))):
            values.name(self.name)
            if self.deadline is not None:
                object.__setattr__(self, "deadline", _checked_slot_or_time(self.deadline))
            object.__setattr__(self, "weight", checked_weight(self.weight))
            object.__setattr__(self, "info", Notes.of(self.info))
            object.__setattr__(self, "id", identity.job_id(self.id))
            object.__setattr__(self, "email", identity.addresses(self.email))
            rules = _rules_of(self)
            for rule in RULE_FIELDS:
                object.__setattr__(self, rule, getattr(rules, rule))


def _rules_of(job: Job) -> Rules:
    return Rules.of(*_rule_values(job))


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
            *_split([cast(Moment | None, job.deadline) for job in jobs]),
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
        """Check whole columns at once, and go value by value only to find a fault. None is "absent"."""
        count = len(names)
        if _all_between(deadlines, 0, limits.MAX_DEADLINE):
            due: tuple[Ints, tuple[Time | None, ...]] = np.array(deadlines, np.int64), (None,) * count
        else:
            due = _split(_checked_column(names, deadlines, _checked_slot_or_time, None))
        return cls(
            tuple(names if _all_named(names) else _checked_column(names, names, values.name, "")),
            *due,
            np.array(_checked_column(names, weights, checked_weight, 1), np.int64),
            tuple(_checked_column(names, infos, Notes.of, NO_NOTES)),
            tuple(_checked_column(names, rules, lambda given: Rules.of(**given), NO_RULES)),
            tuple(_checked_column(names, ids, identity.job_id, None)),
            tuple(_checked_column(names, emails, identity.addresses, ())),
        )

    def deadline(self, row: int) -> Moment | None:
        """The deadline as it was given."""
        slot = int(self.due_slots[row])
        return self.due_times[row] if slot == NO_DEADLINE else slot

    def given_deadlines(self) -> list[Moment | None]:
        pairs = zip(self.due_slots.tolist(), self.due_times, strict=True)
        return [time if slot == NO_DEADLINE else slot for slot, time in pairs]

    def with_deadlines(self, changed: Mapping[int, int | str | None]) -> "JobList":
        deadlines = self.given_deadlines()
        for row, deadline in changed.items():
            deadlines[row] = None if deadline is None else _checked_slot_or_time(deadline)
        due_slots, due_times = _split(deadlines)
        return replace(self, due_slots=due_slots, due_times=due_times)

    def with_rules(self, changed: Mapping[int, Mapping[str, Any]]) -> "JobList":
        """With some rules of some rows replaced."""
        rules = list(self.rules)
        for row, fields in changed.items():
            with located(job_place(row, self.names[row])):
                before = {rule: getattr(rules[row], rule) for rule in RULE_FIELDS}
                rules[row] = Rules.of(**(before | dict(fields)))
        return replace(self, rules=tuple(rules))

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
        picks = rows.tolist()
        return JobList(
            tuple(self.names[row] for row in picks),
            self.due_slots[rows],
            tuple(self.due_times[row] for row in picks),
            self.weights[rows],
            tuple(self.infos[row] for row in picks),
            tuple(self.rules[row] for row in picks),
            tuple(self.ids[row] for row in picks),
            tuple(self.emails[row] for row in picks),
        )

    def __add__(self, other: "JobList") -> "JobList":
        return JobList(
            self.names + other.names,
            np.concatenate([self.due_slots, other.due_slots]),
            self.due_times + other.due_times,
            np.concatenate([self.weights, other.weights]),
            self.infos + other.infos,
            self.rules + other.rules,
            self.ids + other.ids,
            self.emails + other.emails,
        )

    def __len__(self) -> int:
        return len(self.names)

    @overload
    def __getitem__(self, row: int) -> Job: ...
    @overload
    def __getitem__(self, row: slice) -> "JobList": ...
    def __getitem__(self, row: int | slice) -> "Job | JobList":
        if isinstance(row, slice):
            return self.take(np.arange(len(self))[row])
        rules = {rule: getattr(self.rules[row], rule) for rule in RULE_FIELDS}
        return Job(
            self.names[row],
            self.deadline(row),
            weight=int(self.weights[row]),
            info=self.infos[row],
            id=self.ids[row],
            email=self.emails[row],
            **rules,
        )

    def __eq__(self, other: object) -> bool:
        if isinstance(other, list | tuple):
            return list(self) == list(other)
        return (
            isinstance(other, JobList)
            and (self.names, self.due_times, self.infos, self.rules)
            == (other.names, other.due_times, other.infos, other.rules)
            and (self.ids, self.emails) == (other.ids, other.emails)
            and np.array_equal(self.due_slots, other.due_slots)
            and np.array_equal(self.weights, other.weights)
        )

    def __hash__(self) -> int:
        return hash(self.names)

    def __repr__(self) -> str:
        return repr(list(self)) if len(self) <= 20 else f"<{len(self)} jobs>"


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


def _split(deadlines: Sequence[Moment | None]) -> tuple[Ints, tuple[Time | None, ...]]:
    return (
        np.array([each if isinstance(each, int) else NO_DEADLINE for each in deadlines], np.int64),
        tuple(each if isinstance(each, str) else None for each in deadlines),
    )
