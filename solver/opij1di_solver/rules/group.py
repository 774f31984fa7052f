"""A job's `group`: the jobs of one group, such as siblings, are never busy at once, and wait as one."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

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


def _compile(job: int, group: str | None, builder: Builder) -> None:
    builder.form.groups.setdefault(str(group), []).append(job)


def _check(given: Mapping[int, str | None], audit: Audit) -> Iterator[Violation]:
    for members in members_of_groups(given):
        if len(members) == 1:
            continue
        as_one = audit.firsts[members].reshape(1, -1), audit.lasts[members].reshape(1, -1)
        for _, slot, visits in overlaps(*as_one):
            rows = dict.fromkeys(members[visit // len(audit.machines)] for visit in visits)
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
