"""A job's `wishes`: ranked visits that it would like. It gets `most_wishes` at most, and only on time."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from opij1di_solver import limits, values
from opij1di_solver.compiled.builder import Builder
from opij1di_solver.rules.audit import Audit, Violation
from opij1di_solver.rules.kinds import NO_ENTRIES, ByMachine, Simple
from opij1di_solver.rules.pins import PINS, pinned_visits
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import all_named, named, quoted
from opij1di_solver.values import Flags, FrozenMap

Ranks = FrozenMap[int]

RANK = Simple(lambda value, what: values.whole_number(value, what, 1, limits.MAX_RANK))
HOW_MANY = Simple[int | None](lambda value, what: values.whole_number(value, what, 0, limits.MAX_MACHINES))


class _WishesKind(ByMachine[int]):
    """Machines with their ranks, best first. They may be given as a list, which is ranked 1, 2, 3, …"""

    def checked(self, value: object, what: str) -> Ranks:
        if not isinstance(value, Mapping):
            names = [values.text(each, tr("a wish")) for each in values.items(value, what)]
            if len(set(names)) < len(names):
                raise InputError(tr("wishes names one machine twice"))
            value = {name: rank for rank, name in enumerate(names, 1)}
        ranks = super().checked(value, what)
        return FrozenMap({name: ranks[name] for name in sorted(ranks, key=lambda name: (ranks[name], name))})

    def to_json(self, value: Ranks) -> Any:
        has_no_ties_or_gaps = list(value.values()) == list(range(1, len(value) + 1))
        return list(value) if has_no_ties_or_gaps else value


def wished_visits(given: Mapping[int, Ranks], audit: Audit) -> Flags:
    """Return, for each job and machine, whether there is a wish."""
    wished = np.zeros(audit.firsts.shape, bool)
    for job, ranks in given.items():
        wished[job, [audit.columns[name] for name in ranks]] = True
    return wished


def fixed_visits(audit: Audit) -> set[tuple[int, int]]:
    """Return the visits that have happened or are pinned to a time. Such a wish counts as a visit."""
    pins = pinned_visits(audit.given(PINS), audit)
    return {*audit.happened, *((job, machine) for job, machine, slot, _ in pins if slot)}


def _compile(job: int, ranks: Ranks, builder: Builder) -> None:
    visits = builder.listed_visits.get(job, [])
    builder.form.own_visits[job] = visits
    builder.form.wishes[job] = {builder.column(name): rank for name, rank in ranks.items()}
    for name in ranks:
        if builder.column(name) in visits:
            raise InputError(tr("{machine} is among both its visits and its wishes", machine=quoted(name)))


def _check(given: Mapping[int, Ranks], audit: Audit) -> Iterator[Violation]:
    if not given:
        return
    granted = wished_visits(given, audit) & audit.planned
    for visit in fixed_visits(audit):
        granted[visit] = False
    for job in np.flatnonzero(granted.any(axis=1) & audit.is_late()).tolist():
        machines = [audit.machines[on] for on in np.flatnonzero(granted[job]).tolist()]
        text = tr("{job} is late, so it cannot have its wish for {machines}.")
        message = text.format(job=named(audit.jobs[job]), machines=all_named(machines))
        yield Violation("wishes", (audit.jobs[job],), message)


def _compile_the_most(job: int, most: int | None, builder: Builder) -> None:
    builder.form.most_wishes[job] = most or 0


def _check_the_most(given: Mapping[int, int | None], audit: Audit) -> Iterator[Violation]:
    if not given:
        return
    granted = wished_visits(audit.given(WISHES), audit) & audit.planned
    for job, most in given.items():
        machines = np.flatnonzero(granted[job]).tolist()
        if len(machines) > (most or 0) and any((job, on) not in audit.happened for on in machines):
            text = tr("{job} has {count} of its wishes, and may have {most}.")
            message = text.format(job=named(audit.jobs[job]), count=len(machines), most=most)
            yield Violation("most_wishes", (audit.jobs[job],), message)


WISHES = Rule[Ranks](
    name="wishes",
    kind=_WishesKind(RANK),
    default=NO_ENTRIES,
    heading="Wish for ",
    since=3,
    label=lambda: tr("Wish for {machine}"),
    noun=lambda: tr("the wishes"),
    binds_the_absent=False,
    suits_a_circuit=False,
    compile=_compile,
    check=_check,
)
MOST_WISHES = Rule[int | None](
    name="most_wishes",
    kind=HOW_MANY,
    default=None,
    heading="Most wishes",
    since=3,
    label=lambda: tr("Most wishes"),
    noun=lambda: tr("the most wishes"),
    binds_the_absent=False,
    suits_a_circuit=False,
    compile=_compile_the_most,
    check=_check_the_most,
)
