"""A job's `visits`: the machines that it needs, if not all."""

from collections.abc import Iterator, Mapping

import numpy as np

from opij1di_solver.compiled.builder import Builder
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Violation
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import all_named, named
from opij1di_solver.values import UNPLANNED, Flags

Names = tuple[str, ...] | None


def wanted_visits(given: Mapping[int, Names], audit: Audit) -> Flags:
    """Return, for each job and machine, whether there must be a visit."""
    wanted = np.ones(audit.firsts.shape, bool)
    wanted[list(given)] = False
    jobs = [job for job, names in given.items() for _ in names or ()]
    machines = [audit.columns[name] for names in given.values() for name in names or ()]
    wanted[jobs, machines] = True
    return wanted


def _compile(job: int, names: Names, builder: Builder) -> None:
    machines = [builder.column(name) for name in names or ()]
    if len(machines) < len(builder.machines):
        builder.form.own_visits[job] = machines


def _check(given: Mapping[int, Names], audit: Audit) -> Iterator[Violation]:
    wanted = wanted_visits(given, audit)
    planned = audit.firsts != UNPLANNED
    for job, machines in _marked(wanted & ~planned, audit):
        message = tr("{job} has no slot on {machines}.", job=named(job), machines=machines)
        yield Violation("missing", (job,), message)
    for job, machines in _marked(planned & ~wanted, audit):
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
