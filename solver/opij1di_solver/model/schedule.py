"""Which slot each job has on each machine."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from opij1di_solver import limits, values
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time import dates
from opij1di_solver.time.values import Time
from opij1di_solver.values import ANY_COPY, UNPLANNED, Ints, frozen

NO_TIME = -1
_DETAILS = ("slot", "copy", "time", "end")
# `Schedule.times` is a public table of whole numbers, so a date is marked by lying far above any time of day.
_PACKED_DATES = 2**60
_PACKED_MOMENTS = 2**61
_LAST_TIME = 2**62
_TABLES = (
    ("copies", ANY_COPY, limits.MAX_COPIES),
    ("times", NO_TIME, _LAST_TIME),
    ("ends", NO_TIME, _LAST_TIME),
)


@dataclass(frozen=True, eq=False)
class Schedule:
    """A schedule: the slot in which each job begins on each machine. `from_dict` is the easy way to one.

    It carries its own names, so that it can be held against any instance. It may be partial, out of date or
    wrong: `verify` says how.

    Args:
        jobs: The jobs' names, one for each row of the tables.
        machines: The machines' names, one for each column.
        slots: `slots[i, k]` is the slot of `jobs[i]` on `machines[k]`, or 0 where it has none.
        copies: Which room each visit is in, from 1, or 0 where that is not said.
        times: The time at which each visit was issued to begin, or −1: in seconds from midnight or, with a
            date, as a larger number that `to_dict` spells out.
        ends: Likewise, the time at which it was issued to end.

    Each of the last three is None if it says nothing at all.

    >>> Schedule(["Ada"], ["Blood", "ECG"], [[2, 1]], copies=[[0, 2]]).to_dict()
    {'Ada': {'Blood': 2, 'ECG': {'slot': 1, 'copy': 2}}}
    """

    jobs: tuple[str, ...]
    machines: tuple[str, ...]
    slots: Ints
    _: KW_ONLY
    copies: Ints | None = None
    times: Ints | None = None
    ends: Ints | None = None

    def __post_init__(self) -> None:
        vars(self).update(jobs=tuple(self.jobs), machines=tuple(self.machines))
        values.check_unique(self.jobs, "jobs")
        values.check_unique(self.machines, "machines")
        vars(self)["slots"] = frozen(self._checked_table(self.slots, "slots", UNPLANNED, limits.MAX_SLOT))
        for name, unsaid, most in _TABLES:
            if (given := getattr(self, name)) is not None:
                checked = self._checked_table(given, name, unsaid, most)
                table = np.where(self.slots == UNPLANNED, unsaid, checked)
                vars(self)[name] = frozen(table) if (table != unsaid).any() else None

    @classmethod
    def from_dict(cls, plan: Mapping[str, Mapping[str, Any]]) -> "Schedule":
        """Build a schedule from job name to machine name to a slot, or to a visit's details.

        Those are `{"slot": …, "copy": …, "time": …, "end": …}`, of which only the slot is needed.
        """
        names = dict.fromkeys(machine for slots in plan.values() for machine in slots)
        columns = {machine: column for column, machine in enumerate(names)}
        limits.check_operations(len(plan), len(columns))
        shape = len(plan), len(columns)
        slots = np.full(shape, UNPLANNED)
        copies = np.full(shape, ANY_COPY)
        times = np.full(shape, NO_TIME)
        ends = np.full(shape, NO_TIME)
        for row, (job, own) in enumerate(plan.items()):
            for machine, given in own.items():
                at = row, columns[machine]
                if type(given) is int and 1 <= given <= limits.MAX_SLOT:
                    slots[at] = given
                elif given is not None:
                    with located(tr("job {job} on {machine}", job=quoted(job), machine=quoted(machine))):
                        slots[at], copies[at], times[at], ends[at] = _visit_details(given)
        return cls(tuple(plan), tuple(columns), slots, copies=copies, times=times, ends=ends)

    def to_dict(self) -> dict[str, dict[str, Any]]:
        """Return the schedule in the form that `from_dict` takes, without the unplanned visits."""
        plan: dict[str, dict[str, Any]] = {
            job: {machine: slot for machine, slot in zip(self.machines, slots, strict=True) if slot}
            for job, slots in zip(self.jobs, self.slots.tolist(), strict=True)
        }
        for row, column, copy in _said(self.copies, ANY_COPY):
            _add_detail(plan[self.jobs[row]], self.machines[column], "copy", copy)
        for key, table in (("time", self.times), ("end", self.ends)):
            for row, column, time in _said(table, NO_TIME):
                _add_detail(plan[self.jobs[row]], self.machines[column], key, str(unpacked(time)))
        return plan

    def arranged(self, jobs: tuple[str, ...], machines: tuple[str, ...]) -> "Schedule":
        """Return the schedule for exactly these jobs and machines, matched by name."""
        if (jobs, machines) == (self.jobs, self.machines):
            return self
        return self.picked(jobs, machines, _positions(jobs, self.jobs), _positions(machines, self.machines))

    def for_machines(self, machines: Sequence[str]) -> "Schedule":
        """Return the schedule with these machines first. One that only it knows is kept, for `verify`."""
        return self.arranged(self.jobs, tuple(dict.fromkeys([*machines, *self.machines])))

    def picked(
        self, jobs: tuple[str, ...], machines: tuple[str, ...], rows: Ints, columns: Ints
    ) -> "Schedule":
        """Return these rows and columns under new names. Position −1 is one with nothing planned."""
        limits.check_operations(len(jobs), len(machines))

        def pick(table: Ints) -> Ints:
            return np.pad(table, ((0, 1), (0, 1)))[np.ix_(rows, columns)]

        details = {name: pick(table) for name, *_ in _TABLES if (table := getattr(self, name)) is not None}
        return Schedule(jobs, machines, pick(self.slots), **details)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Schedule):
            return NotImplemented
        if (self.jobs, self.machines) == (other.jobs, other.machines):
            return all(
                np.array_equal(getattr(self, each), getattr(other, each))
                for each in ("slots", "copies", "times", "ends")
            )
        mine, theirs = ({job: own for job, own in each.to_dict().items() if own} for each in (self, other))
        return mine == theirs

    def __hash__(self) -> int:
        return hash(int(self.slots.sum()))

    def _checked_table(self, given: object, name: str, least: int, most: int) -> Ints:
        table = np.asarray(given)
        shape = len(self.jobs), len(self.machines)
        if table.size == 0 and 0 in shape:
            return np.zeros(shape, np.int64)
        if table.shape != shape or table.dtype.kind not in "iu":
            message = tr("{what} must be {rows} rows of {columns} whole numbers")
            raise InputError(message.format(what=name, rows=len(self.jobs), columns=len(self.machines)))
        if not least <= table.min() <= table.max() <= most:
            message = tr("{what} must be from {least} to {most}, or {none} for none")
            raise InputError(message.format(what=name, least=least + 1, most=number(most), none=least))
        return table.astype(np.int64)


def packed(time: Time) -> int:
    """Return a time as the number that stands for it in `Schedule.times` and `Schedule.ends`."""
    if time.day is None:
        return time.seconds or 0
    return (_PACKED_DATES if time.seconds is None else _PACKED_MOMENTS) + time.instant(time.day)


def unpacked(number: int) -> Time:
    """Return the time that a number of `Schedule.times` or `Schedule.ends` stands for."""
    if number >= _PACKED_MOMENTS:
        return Time.at(number - _PACKED_MOMENTS)
    if number >= _PACKED_DATES:
        return Time.of(dates.date_at(number - _PACKED_DATES))
    return Time.of(None, number)


def _said(table: Ints | None, unsaid: int) -> Iterator[tuple[int, int, int]]:
    """Yield the row, the column and the value of each entry that says something."""
    if table is not None:
        for row, column in np.argwhere(table != unsaid).tolist():
            yield row, column, int(table[row, column])


def _add_detail(visits: dict[str, Any], machine: str, key: str, value: object) -> None:
    if not isinstance(visits[machine], dict):
        visits[machine] = {"slot": visits[machine]}
    visits[machine][key] = value


def _visit_details(given: object) -> tuple[int, int, int, int]:
    fields = values.object_of(given, _DETAILS) if isinstance(given, Mapping) else {"slot": given}
    slot, copy, time, end = map(fields.get, _DETAILS)
    return (
        values.whole_number(slot, tr("the slot"), 1, limits.MAX_SLOT),
        ANY_COPY if copy is None else values.whole_number(copy, tr("the copy"), 1, limits.MAX_COPIES),
        NO_TIME if time is None else packed(Time.parse(time, tr("the time"))),
        NO_TIME if end is None else packed(Time.parse(end, tr("the end"))),
    )


def _positions(wanted: Sequence[str], names: Sequence[str]) -> Ints:
    found = {name: position for position, name in enumerate(names)}
    return np.array([found.get(name, -1) for name in wanted], np.int64)
