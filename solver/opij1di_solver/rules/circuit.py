"""A plan's `circuit`: each job goes round all the machines in their order, without a pause, in a wave."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from opij1di_solver.compiled.builder import Builder
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Violation
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import all_named, named
from opij1di_solver.values import UNPLANNED


def _compile(_plan: int, circuit: bool, builder: Builder) -> None:
    builder.form.circuit = circuit


def _check(given: Mapping[int, bool], audit: Audit) -> Iterator[Violation]:
    if not given:
        return
    # A job that lacks a visit has been named for that. The rule yields where what has happened breaks it.
    is_complete = (audit.firsts != UNPLANNED).all(axis=1)
    rows = [row for row in np.flatnonzero(is_complete).tolist() if row not in audit.stranded]
    for row in rows:
        for message in _faults_of_a_round(row, audit):
            yield Violation("circuit", (audit.jobs[row],), message)
    yield from _waves_out_of_step(rows, audit)


def _faults_of_a_round(row: int, audit: Audit) -> Iterator[str]:
    """Yield one sentence for each kind of fault, at its first place."""
    job = named(audit.jobs[row])
    scale = audit.scale
    firsts = audit.firsts[row].tolist()
    lasts = audit.lasts[row].tolist()
    copies = audit.copies[row].clip(min=1).tolist()
    route = np.argsort(firsts, kind="stable").tolist()
    steps = list(pairwise(route))
    for here, there in [(a, b) for a, b in steps if b != (a + 1) % len(route)][:1]:
        yield tr(
            "{job} goes from {machine} to {other}, and in the circuit {next} comes next.",
            job=job,
            machine=named(audit.machines[here]),
            other=audit.machines[there],
            next=audit.machines[(here + 1) % len(route)],
        )
    for here, _ in [(a, b) for a, b in steps if firsts[b] > lasts[a] + 1][:1]:
        yield tr("{job} is idle {when}, in the middle of its round.", job=job, when=scale.at(lasts[here] + 1))
    for here, there in [(a, b) for a, b in steps if copies[a] != copies[b]][:1]:
        text = tr("{job} changes from circuit {one} to circuit {other} {when}.")
        yield text.format(job=job, one=copies[here], other=copies[there], when=scale.at(firsts[there]))
    nights = scale.nights()
    if bisect_left(nights, min(firsts)) != bisect_left(nights, max(lasts)):
        text = tr("{job} begins its round {when}, and does not end it within that day.")
        yield text.format(job=job, when=scale.at(min(firsts)))


def _waves_out_of_step(in_the_circuit: list[int], audit: Audit) -> Iterator[Violation]:
    waves = defaultdict(list)
    for row in in_the_circuit:
        opening = audit.firsts[row].argmin()
        waves[max(1, int(audit.copies[row, opening])), int(audit.firsts[row, opening])].append(row)
    for ((copy, first), rows), ((next_copy, next_first), next_rows) in pairwise(sorted(waves.items())):
        if copy == next_copy and next_first <= audit.lasts[rows].max():
            earlier = [audit.jobs[row] for row in rows]
            later = [audit.jobs[row] for row in next_rows]
            message = tr(
                "Two waves of one circuit overlap: that of {jobs} begins {when}, "
                "and that of {others} {other_when}.",
                jobs=all_named(earlier),
                when=audit.scale.at(first),
                others=all_named(later),
                other_when=audit.scale.at(next_first),
            )
            yield Violation("circuit", (*earlier, *later), message)


CIRCUIT = Rule[bool](
    name="circuit", kind=kinds.FLAG, default=False, heading="Circuit", since=2, compile=_compile, check=_check
)
