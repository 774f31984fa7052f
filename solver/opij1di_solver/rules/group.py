"""A job's `group`: the jobs of one group, such as siblings, are never busy at once, and wait as one."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from opij1di_solver.compiled.builder import Builder
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Violation, overlaps
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import named


def members_of_groups(given: Mapping[int, str | None]) -> list[list[int]]:
    """Return the jobs of each group."""
    members = defaultdict(list)
    for job, group in given.items():
        members[group].append(job)
    return list(members.values())


def parties(audit: Audit) -> list[list[int]]:
    """Return the jobs of each party: a group, or a job that has none."""
    groups = audit.given(GROUP)
    singles = [[job] for job in range(len(audit.jobs)) if job not in groups]
    return sorted(members_of_groups(groups) + singles)


class PartyVisit(NamedTuple):
    first: int
    last: int
    job: int
    machine: int


def route_of(jobs: list[int], audit: Audit) -> list[PartyVisit]:
    """Return the visits of a party in order of time. What happened on a day that is over is left out."""
    nights = audit.scale.nights()
    today = bisect_left(nights, audit.now)
    return sorted(
        PartyVisit(held[0], held[-1], job, machine)
        for job in jobs
        for machine, held in audit.visits_of(job)
        if (job, machine) not in audit.happened or bisect_left(nights, held[0]) == today
    )


def _compile(job: int, group: str | None, builder: Builder) -> None:
    builder.form.groups.setdefault(str(group), []).append(job)


def _check(given: Mapping[int, str | None], audit: Audit) -> Iterator[Violation]:
    for members in members_of_groups(given):
        if len(members) == 1:
            continue
        as_one = audit.firsts[members].reshape(1, -1), audit.lasts[members].reshape(1, -1)
        for _, slot, visits in overlaps(*as_one):
            places = [divmod(visit, len(audit.machines)) for visit in visits]
            if audit.is_all_past((members[at], machine) for at, machine in places):
                continue
            rows = dict.fromkeys(members[at] for at, _ in places)
            first, *others = (audit.jobs[row] for row in rows)
            for second in others:
                text = tr("{first} and {second} are of one group, and are both busy {when}.")
                message = text.format(first=named(first), second=named(second), when=audit.scale.at(slot))
                yield Violation("group", (first, second), message)


GROUP = Rule[str | None](
    name="group",
    kind=kinds.TEXT,
    default=None,
    heading="Group",
    label=lambda: tr("Group"),
    noun=lambda: tr("the group"),
    compile=_compile,
    check=_check,
)
