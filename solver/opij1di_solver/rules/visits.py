"""A job's `visits`: the machines that it must visit. Without the field that is all, unless it has wishes."""

from collections.abc import Iterator

import numpy as np

from opij1di_solver.compiled.builder import Builder
from opij1di_solver.rules import kinds
from opij1di_solver.rules.absent import ABSENT
from opij1di_solver.rules.audit import Audit, Violation
from opij1di_solver.rules.rule import Rule
from opij1di_solver.rules.wishes import WISHES, fixed_visits, wished_visits
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import all_named, named
from opij1di_solver.values import Flags

Names = tuple[str, ...] | None


def asked_visits(audit: Audit) -> Flags:
    """Return, for each job and machine, whether a visit was asked for, if only as a wish."""
    return _listed_visits(audit) | wished_visits(audit.given_for_all(WISHES), audit)


def _listed_visits(audit: Audit) -> Flags:
    """Flag the machines of each job's `visits`. With none, a job lists all, unless it has wishes."""
    given = audit.given(VISITS)
    listed = np.ones(audit.firsts.shape, bool)
    listed[[*given, *audit.given_for_all(WISHES)]] = False
    jobs = [job for job, names in given.items() for _ in names or ()]
    machines = [audit.columns[name] for names in given.values() for name in names or ()]
    listed[jobs, machines] = True
    return listed


def _compile(job: int, names: Names, builder: Builder) -> None:
    machines = builder.listed_visits[job] = [builder.column(name) for name in names or ()]
    if len(machines) < len(builder.machines):
        builder.form.own_visits[job] = machines


def _check(_given: object, audit: Audit) -> Iterator[Violation]:
    needed = _listed_visits(audit)
    needed[list(audit.given(ABSENT))] = False
    for visit in fixed_visits(audit):
        needed[visit] = True
    for job, machines in _marked(needed & ~audit.planned, audit):
        message = tr("{job} has no slot on {machines}.", job=named(job), machines=machines)
        yield Violation("missing", (job,), message)
    for job, machines in _marked(audit.planned & ~asked_visits(audit), audit):
        message = tr("{job} is on {machines}, which it does not visit.", job=named(job), machines=machines)
        yield Violation("extra", (job,), message)


def _marked(marks: Flags, audit: Audit) -> Iterator[tuple[str, str]]:
    """Yield the name of each job that has a mark, with its marked machines as a phrase."""
    for row in np.flatnonzero(marks.any(axis=1)).tolist():
        machines = [audit.machines[column] for column in np.flatnonzero(marks[row]).tolist()]
        yield audit.jobs[row], all_named(machines)


VISITS = Rule[Names](
    name="visits",
    kind=kinds.MACHINE_NAMES,
    default=None,
    heading="Visits",
    label=lambda: tr("Visits"),
    noun=lambda: tr("the visits"),
    compile=_compile,
    check=_check,
)
