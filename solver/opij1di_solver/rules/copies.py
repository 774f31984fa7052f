"""A machine's `copies`: how many jobs it takes at once, each in a room of its own."""

from collections.abc import Iterator, Mapping

import numpy as np

from opij1di_solver.compiled.builder import Builder
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Violation, overlaps
from opij1di_solver.rules.rooms import ROOMS
from opij1di_solver.rules.rule import Rule
from opij1di_solver.rules.seats import SEATS
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import all_named, named
from opij1di_solver.values import ANY_COPY


def _compile(machine: int, copies: int, builder: Builder) -> None:
    builder.form.copies[machine] = copies


def _check(given: Mapping[int, int], audit: Audit) -> Iterator[Violation]:
    rooms = audit.given(ROOMS)
    counts = [len(rooms.get(machine, ())) or given.get(machine, 1) for machine in range(len(audit.machines))]
    unseated = [machine for machine in range(len(counts)) if machine not in audit.given(SEATS)]
    firsts, lasts = (audit.firsts.T, audit.lasts.T)
    if len(unseated) < len(counts):  # Seats have a check of their own.
        firsts, lasts = firsts[unseated], lasts[unseated]
    for line, slot, rows in overlaps(firsts, lasts):
        machine = unseated[line]
        if _do_not_fit(rows, machine, counts[machine], audit):
            jobs = tuple(audit.jobs[row] for row in rows)
            message = tr(
                "{machine} has {jobs} at once {when}.",
                machine=named(audit.machines[machine]),
                jobs=all_named(jobs),
                when=audit.scale.at(slot),
            )
            yield Violation("machine-clash", jobs, message)
    for row, machine in np.argwhere(audit.copies > counts).tolist():
        if (row, machine) in audit.happened:
            continue
        message = tr(
            "{job} is on copy {copy} of {machine}, which has {count}.",
            job=named(audit.jobs[row]),
            copy=audit.copies[row, machine],
            machine=named(audit.machines[machine]),
            count=counts[machine],
        )
        yield Violation("copies", (audit.jobs[row],), message)


def _do_not_fit(rows: list[int], machine: int, count: int, audit: Audit) -> bool:
    """Do these visits at one time need more rooms than there are, or one room twice? The past may."""
    past = [row for row in rows if (row, machine) in audit.happened]
    to_come = [row for row in rows if (row, machine) not in audit.happened]
    taken = {audit.copies[row, machine] or -row - 1 for row in past}  # One that names none has its own.
    said = [copy for copy in audit.copies[to_come, machine].tolist() if copy != ANY_COPY]
    are_too_many = bool(to_come) and len(taken) + len(to_come) > count
    return are_too_many or len(taken.union(said)) < len(taken) + len(said)


COPIES = Rule[int](
    name="copies", kind=kinds.COUNT, default=1, heading="Copies", compile=_compile, check=_check
)
