"""A machine's `seats`: how many jobs its one room takes at once, each for its own visit."""

from collections.abc import Iterator, Mapping

import numpy as np

from opij1di_solver.compiled.builder import Builder
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Violation, overlaps
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.language import trn
from opij1di_solver.text.phrases import all_named, named


def _compile(machine: int, seats: int, builder: Builder) -> None:
    builder.form.seats[machine] = seats


def _check(given: Mapping[int, int], audit: Audit) -> Iterator[Violation]:
    for machine, seats in given.items():
        visits = np.s_[:, machine : machine + 1]
        for _, slot, rows in overlaps(audit.firsts[visits].T, audit.lasts[visits].T, most=seats):
            if audit.is_all_past((row, machine) for row in rows):
                continue
            jobs = tuple(audit.jobs[row] for row in rows)
            message = trn(
                "{machine} has {n} seat, and {count} come {when}: {jobs}.",
                "{machine} has {n} seats, and {count} come {when}: {jobs}.",
                seats,
                machine=named(audit.machines[machine]),
                count=len(jobs),
                when=audit.scale.at(slot),
                jobs=all_named(jobs),
            )
            yield Violation("seats", jobs, message)


SEATS = Rule[int](
    name="seats",
    kind=kinds.CAPACITY,
    default=1,
    heading="Seats",
    since=3,
    suits_a_circuit=False,
    compile=_compile,
    check=_check,
)
