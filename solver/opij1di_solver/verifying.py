"""Check a schedule against the rules alone, one function for each. Shares no code with the engines."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from opij1di_solver.model.features import Feature
from opij1di_solver.model.instance import Instance, due_as_given
from opij1di_solver.model.obstacles import Obstacle, too_soon
from opij1di_solver.model.schedule import ANY_COPY, UNPLANNED, Schedule
from opij1di_solver.model.stamps import by_its_dates, lost_times
from opij1di_solver.model.time.values import Time
from opij1di_solver.model.values import Flags, Ints
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import all_named, named
from opij1di_solver.views.rooms import with_copies

_KINDS = {
    Obstacle.ARRIVAL: "arrival",
    Obstacle.AWAY: "away",
    Obstacle.CLOSED: "closed",
    Obstacle.ROOM_CLOSED: "closed",
    Obstacle.BREAK: "break",
    Obstacle.NOT_ITS_TIME: "days",
    Obstacle.OTHER_DAY: "days",
    Obstacle.PAST: "now",
    Obstacle.HAPPENED: "now",
    Obstacle.PINNED: "pins",
}
_ROOMS_MATTER = frozenset({Feature.LENGTH, Feature.ROOMS, Feature.CIRCUIT})


@dataclass(frozen=True)
class Violation:
    """One rule that a schedule breaks. docs/commands.md lists the kinds."""

    kind: str
    jobs: tuple[str, ...]
    message: str

    def __str__(self) -> str:
        return self.message

    def to_dict(self) -> dict[str, Any]:
        return {"kind": self.kind, "jobs": list(self.jobs), "message": self.message}


class _Plan(NamedTuple):
    """A schedule as tables of the instance's jobs and machines, with 0 where there is no visit."""

    instance: Instance
    jobs: tuple[str, ...]
    machines: tuple[str, ...]
    firsts: Ints
    lasts: Ints
    copies: Ints
    lost_times: dict[tuple[int, int], Time]


def verify(instance: Instance, schedule: Schedule | None = None) -> list[Violation]:
    """The rules of `instance` that `schedule` breaks: none, if it is valid and on time.

    Jobs and machines are matched by name. Without `schedule`, the instance's saved one is checked.
    """
    given = by_its_dates(schedule or instance.schedule or Schedule.from_dict({}), instance.scale)
    own = given.arranged(instance.jobs.names, instance.machine_names)
    plan = _read(instance, own)
    return [*_strangers(given, own), *_broken_rules(plan), *_late_jobs(plan)]


def is_valid(instance: Instance, schedule: Schedule) -> bool:
    """Does a schedule with the instance's rows and columns keep every rule but the deadlines?"""
    return next(_broken_rules(_read(instance, schedule)), None) is None


def _read(instance: Instance, schedule: Schedule) -> _Plan:
    firsts = lasts = schedule.slots
    if Feature.LENGTH in instance.features:
        lasts = np.where(firsts == UNPLANNED, UNPLANNED, firsts + instance.day.lengths - 1)
    copies = np.broadcast_to(ANY_COPY, firsts.shape) if schedule.copies is None else schedule.copies
    if Feature.COPIES in instance.features and instance.features & _ROOMS_MATTER:
        # Here it is not enough to count the visits in each slot. Those that name no room must find one.
        found = with_copies(instance, firsts, schedule.copies).copies
        copies = copies if found is None else np.where(copies == ANY_COPY, found, copies)
    return _Plan(
        instance,
        schedule.jobs,
        schedule.machines,
        firsts,
        lasts,
        copies,
        lost_times(schedule, instance.scale),
    )


def _broken_rules(plan: _Plan) -> Iterator[Violation]:
    for rule in _RULES:
        yield from rule(plan)


def _strangers(given: Schedule, own: Schedule) -> Iterator[Violation]:
    if given is own:
        return
    planned = given.slots != UNPLANNED
    known_jobs = set(own.jobs)
    for row in np.flatnonzero(planned.any(axis=1)).tolist():
        if (job := given.jobs[row]) not in known_jobs:
            message = tr("{job} is in the schedule, but is not one of the jobs.", job=named(job))
            yield Violation("unknown-job", (job,), message)
    for column, machine in enumerate(given.machines):
        if machine not in own.machines and planned[:, column].any():
            users = tuple(given.jobs[row] for row in np.flatnonzero(planned[:, column]).tolist())
            text = tr("{machine} is in the schedule of {jobs}, but is not one of the machines.")
            yield Violation(
                "unknown-machine", users, text.format(machine=named(machine), jobs=all_named(users))
            )


def _missing_visits(plan: _Plan) -> Iterator[Violation]:
    for job, machines in _jobs_and_machines(plan, plan.instance.day.visits & (plan.firsts == UNPLANNED)):
        yield Violation(
            "missing", (job,), tr("{job} has no slot on {machines}.", job=named(job), machines=machines)
        )


def _extra_visits(plan: _Plan) -> Iterator[Violation]:
    for job, machines in _jobs_and_machines(plan, ~plan.instance.day.visits & (plan.firsts != UNPLANNED)):
        message = tr("{job} is on {machines}, which it does not visit.", job=named(job), machines=machines)
        yield Violation("extra", (job,), message)


def _jobs_in_two_places(plan: _Plan) -> Iterator[Violation]:
    for row, slot, columns in _overlaps(plan.firsts, plan.lasts):
        message = tr(
            "{job} is on {machines} at once {when}.",
            job=named(plan.jobs[row]),
            machines=all_named([plan.machines[column] for column in columns]),
            when=plan.instance.scale.at(slot),
        )
        yield Violation("job-clash", (plan.jobs[row],), message)


def _crowded_machines(plan: _Plan) -> Iterator[Violation]:
    for column, slot, rows in _overlaps(plan.firsts.T, plan.lasts.T):
        said = [copy for copy in plan.copies[rows, column].tolist() if copy != ANY_COPY]
        if len(rows) > plan.instance.day.copies[column] or len(set(said)) < len(said):
            jobs = tuple(plan.jobs[row] for row in rows)
            message = tr(
                "{machine} has {jobs} at once {when}.",
                machine=named(plan.machines[column]),
                jobs=all_named(jobs),
                when=plan.instance.scale.at(slot),
            )
            yield Violation("machine-clash", jobs, message)


def _unknown_copies(plan: _Plan) -> Iterator[Violation]:
    counts = plan.instance.day.copies
    for row, column in np.argwhere(plan.copies > counts).tolist():
        message = tr(
            "{job} is on copy {copy} of {machine}, which has {count}.",
            job=named(plan.jobs[row]),
            copy=plan.copies[row, column],
            machine=named(plan.machines[column]),
            count=counts[column],
        )
        yield Violation("copies", (plan.jobs[row],), message)


def _obstacles(plan: _Plan) -> Iterator[Violation]:
    """Arrivals, times away, closures, breaks, pins and the past."""
    instance = plan.instance
    if not instance.features:
        return
    rows, columns = np.nonzero(plan.firsts)
    visits = np.column_stack([rows, columns, plan.firsts[rows, columns], plan.copies[rows, columns]])
    for row, column, slot, copy in visits.tolist():
        if obstacle := instance.day.obstacle(row, column, slot, copy):
            message = obstacle.sentence(plan.jobs[row], plan.machines[column], instance.scale.at(slot))
            yield Violation(_KINDS[obstacle], (plan.jobs[row],), message)


def _groups_in_two_places(plan: _Plan) -> Iterator[Violation]:
    for members in plan.instance.day.groups.values():
        if len(members) == 1:
            continue
        as_one = plan.firsts[members].reshape(1, -1), plan.lasts[members].reshape(1, -1)
        for _, slot, visits in _overlaps(*as_one):
            rows = dict.fromkeys(members[visit // len(plan.machines)] for visit in visits)
            first, *others = (plan.jobs[row] for row in rows)
            for second in others:
                text = tr("{first} and {second} are of one group, and are both busy {when}.")
                when = plan.instance.scale.at(slot)
                message = text.format(first=named(first), second=named(second), when=when)
                yield Violation("group", (first, second), message)


def _parties_on_two_days(plan: _Plan) -> Iterator[Violation]:
    """A party that a pin or the past ties to a day meets an obstacle on any other."""
    day = plan.instance.day
    if day.dates is None:
        return
    slots_of_party = defaultdict(list)
    for row, column in np.argwhere(plan.firsts).tolist():
        if (row, column) not in day.happened:
            slots_of_party[int(day.party[row])].append(int(plan.firsts[row, column]))
    for party, slots in slots_of_party.items():
        if party not in day.dates.ties and day.dates.day_of(min(slots)) != day.dates.day_of(max(slots)):
            jobs = tuple(plan.jobs[row] for row in np.flatnonzero(day.party == party).tolist())
            message = tr(
                "The visits of {jobs} must be on one day, and there is one {first} and one {second}.",
                jobs=all_named(jobs),
                first=plan.instance.scale.at(min(slots)),
                second=plan.instance.scale.at(max(slots)),
            )
            yield Violation("days", jobs, message)


def _times_that_are_no_more(plan: _Plan) -> Iterator[Violation]:
    for (row, column), time in plan.lost_times.items():
        message = tr(
            "{job} is down for {machine} on {time}, and no slot begins then.",
            job=named(plan.jobs[row]),
            machine=named(plan.machines[column]),
            time=plan.instance.scale.shown_moment(time),
        )
        yield Violation("time", (plan.jobs[row],), message)


def _positions(plan: _Plan) -> Iterator[Violation]:
    ranks = np.array(plan.instance.day.order.ranks)
    for rank in np.unique(ranks)[1:].tolist():
        before = np.flatnonzero(ranks < rank)
        last_before = before[plan.lasts[:, before].argmax(axis=1)]
        for later in np.flatnonzero(ranks == rank).tolist():
            yield from _too_soon(plan, "position", last_before, later, gap=0)


def _gaps(plan: _Plan) -> Iterator[Violation]:
    for (earlier, later), gap in plan.instance.day.order.gaps.items():
        yield from _too_soon(plan, "after", np.full(len(plan.jobs), earlier), later, gap)


def _broken_rounds(plan: _Plan) -> Iterator[Violation]:
    for row in _rows_in_the_circuit(plan):
        for message in _faults_of_a_round(plan, row):
            yield Violation("circuit", (plan.jobs[row],), message)


def _faults_of_a_round(plan: _Plan, row: int) -> Iterator[str]:
    """One sentence for each kind of fault, at its first place."""
    job = plan.jobs[row]
    scale = plan.instance.scale
    firsts = plan.firsts[row].tolist()
    lasts = plan.lasts[row].tolist()
    copies = plan.copies[row].clip(min=1).tolist()
    route = np.argsort(firsts, kind="stable").tolist()
    steps = list(pairwise(route))
    for here, there in [(a, b) for a, b in steps if b != (a + 1) % len(route)][:1]:
        yield tr(
            "{job} goes from {machine} to {other}, and in the circuit {next} comes next.",
            job=named(job),
            machine=named(plan.machines[here]),
            other=plan.machines[there],
            next=plan.machines[(here + 1) % len(route)],
        )
    for here, _ in [(a, b) for a, b in steps if firsts[b] > lasts[a] + 1][:1]:
        text = tr("{job} is idle {when}, in the middle of its round.")
        yield text.format(job=named(job), when=scale.at(lasts[here] + 1))
    for here, there in [(a, b) for a, b in steps if copies[a] != copies[b]][:1]:
        text = tr("{job} changes from circuit {one} to circuit {other} {when}.")
        yield text.format(job=named(job), one=copies[here], other=copies[there], when=scale.at(firsts[there]))
    dates = plan.instance.day.dates
    if dates and dates.day_of(min(firsts)) != dates.day_of(max(lasts)):
        text = tr("{job} begins its round {when}, and does not end it within that day.")
        yield text.format(job=named(job), when=scale.at(min(firsts)))


def _waves_out_of_step(plan: _Plan) -> Iterator[Violation]:
    waves = defaultdict(list)
    for row in _rows_in_the_circuit(plan):
        opening = plan.firsts[row].argmin()
        waves[max(1, int(plan.copies[row, opening])), int(plan.firsts[row, opening])].append(row)
    for ((copy, first), rows), ((next_copy, next_first), next_rows) in pairwise(sorted(waves.items())):
        if copy == next_copy and next_first <= plan.lasts[rows].max():
            earlier = [plan.jobs[row] for row in rows]
            later = [plan.jobs[row] for row in next_rows]
            message = tr(
                "Two waves of one circuit overlap: that of {jobs} begins {when}, "
                "and that of {others} {other_when}.",
                jobs=all_named(earlier),
                when=plan.instance.scale.at(first),
                others=all_named(later),
                other_when=plan.instance.scale.at(next_first),
            )
            yield Violation("circuit", (*earlier, *later), message)


def _rows_in_the_circuit(plan: _Plan) -> list[int]:
    """The rule yields where what has happened breaks it. A job that lacks a visit has been named for that."""
    rounds = plan.instance.rounds
    if rounds is None:
        return []
    is_complete = (plan.firsts != UNPLANNED).all(axis=1)
    return [row for row in np.flatnonzero(is_complete).tolist() if row not in rounds.broken]


_RULES: tuple[Callable[[_Plan], Iterator[Violation]], ...] = (
    _missing_visits,
    _extra_visits,
    _jobs_in_two_places,
    _crowded_machines,
    _unknown_copies,
    _obstacles,
    _groups_in_two_places,
    _parties_on_two_days,
    _times_that_are_no_more,
    _positions,
    _gaps,
    _broken_rounds,
    _waves_out_of_step,
)


def _late_jobs(plan: _Plan) -> Iterator[Violation]:
    instance = plan.instance
    finishes = plan.lasts.max(axis=1)
    for row in np.flatnonzero(finishes > instance.deadlines).tolist():
        finish = int(finishes[row])
        due = due_as_given(instance, row)
        message = tr(
            "{job} is {delay} late: it is due {by}, and is only done {done_by}.",
            job=named(plan.jobs[row]),
            delay=instance.scale.amount(instance.scale.overrun(finish, due)),
            by=instance.scale.by(due),
            done_by=instance.scale.by(finish),
        )
        yield Violation("late", (plan.jobs[row],), message)


def _too_soon(plan: _Plan, kind: str, earlier: Ints, later: int, gap: int) -> Iterator[Violation]:
    """`earlier` has a machine for each job. The rule yields to a later visit that has happened."""
    ends = plan.lasts[np.arange(len(earlier)), earlier]
    begins = plan.firsts[:, later]
    for row in np.flatnonzero((ends != UNPLANNED) & (begins != UNPLANNED) & (begins <= ends + gap)).tolist():
        if (row, later) not in plan.instance.day.happened:
            machines = plan.machines[later], plan.machines[earlier[row]]
            message = too_soon(plan.jobs[row], *machines, int(begins[row]), gap, plan.instance.scale)
            yield Violation(kind, (plan.jobs[row],), message)


def _jobs_and_machines(plan: _Plan, marked: Flags) -> Iterator[tuple[str, str]]:
    """Each job that has a mark, with its marked machines as a phrase."""
    for row in np.flatnonzero(marked.any(axis=1)).tolist():
        machines = [plan.machines[column] for column in np.flatnonzero(marked[row]).tolist()]
        yield plan.jobs[row], all_named(machines)


def _overlaps(firsts: Ints, lasts: Ints) -> Iterator[tuple[int, int, list[int]]]:
    """Each line and slot in which a visit begins and several are under way, with their places in the line."""
    # Visits that never overlap take turns: sorted, each beginning comes after the end before it.
    begins = np.sort(firsts, axis=1)
    ends = begins if lasts is firsts else np.sort(lasts, axis=1)
    overlapping = (begins[:, 1:] <= ends[:, :-1]) & (begins[:, 1:] != UNPLANNED)
    for line in np.flatnonzero(overlapping.any(axis=1)).tolist():
        order = np.argsort(firsts[line], kind="stable")
        longest = int((lasts[line] - firsts[line]).max())
        for slot in np.unique(begins[line, 1:][overlapping[line]]).tolist():
            start, stop = np.searchsorted(begins[line], [slot - longest, slot + 1])
            begun = order[start:stop]
            yield line, slot, sorted(begun[lasts[line, begun] >= slot].tolist())
