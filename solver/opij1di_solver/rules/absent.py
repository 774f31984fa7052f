"""A job's `absent`: it stays in the list, has no visit from now on, and is not late."""

from collections.abc import Iterator, Mapping

from opij1di_solver.compiled.builder import Builder
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Violation
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import all_named, named


def _compile(job: int, _absent: bool, builder: Builder) -> None:
    builder.form.absent.add(job)


def _check(given: Mapping[int, bool], audit: Audit) -> Iterator[Violation]:
    for job in given:
        to_come = [audit.machines[on] for on, _ in audit.visits_of(job) if (job, on) not in audit.happened]
        if to_come:
            text = tr("{job} is absent, and is still down for {machines}.")
            message = text.format(job=named(audit.jobs[job]), machines=all_named(to_come))
            yield Violation("absent", (audit.jobs[job],), message)


ABSENT = Rule[bool](
    name="absent",
    kind=kinds.FLAG,
    default=False,
    heading="Absent",
    since=3,
    label=lambda: tr("Absent"),
    noun=lambda: tr("the absence"),
    compile=_compile,
    check=_check,
)
