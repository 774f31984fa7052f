"""How long a visit takes: a machine's `length`, unless the job's own `lengths` say otherwise."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from opij1di_solver.compiled import obstacles
from opij1di_solver.compiled.builder import Builder
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Barred
from opij1di_solver.rules.kinds import NO_ENTRIES
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.language import tr, trn
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.values import Duration
from opij1di_solver.values import UNPLANNED, FrozenMap, Ints


def last_slots(
    firsts: Ints,
    usual: Mapping[int, Duration],
    own: Mapping[int, FrozenMap[Duration]],
    machines: Sequence[str],
    scale: TimeScale,
) -> Ints:
    """Return the last slot of each visit, from its first. Every other check goes by these."""
    if not usual and not own:
        return firsts
    lengths = np.ones_like(firsts)
    for machine, length in usual.items():
        lengths[:, machine] = scale.length_in_slots(length)
    columns = {name: column for column, name in enumerate(machines)}
    for job, by_machine in own.items():
        for name, length in by_machine.items():
            lengths[job, columns[name]] = scale.length_in_slots(length)
    return np.where(firsts == UNPLANNED, UNPLANNED, firsts + lengths - 1)


def _compile_usual(machine: int, length: Duration, builder: Builder) -> None:
    builder.form.machine_lengths[machine] = builder.scale.length_in_slots(length)


def _compile_own(job: int, lengths: FrozenMap[Duration], builder: Builder) -> None:
    in_slots = builder.scale.length_in_slots
    builder.form.own_lengths[job] = {builder.column(name): in_slots(each) for name, each in lengths.items()}


def _barred_visits(_given: object, audit: Audit) -> Iterator[Barred]:
    """Yield the visits that run into a break, or into the next day."""
    if audit.lasts is not audit.firsts and (cuts := audit.scale.cuts()):
        is_cut = np.searchsorted(cuts, audit.firsts) < np.searchsorted(cuts, audit.lasts)
        for job, machine in np.argwhere(is_cut).tolist():
            yield Barred(job, machine, obstacles.BREAK)


def _counted(count: int) -> str:
    return trn("{n} length", "{n} lengths", count)


LENGTH = Rule[Duration](
    name="length",
    kind=kinds.LENGTH,
    default=1,
    heading="Length",
    since=2,
    noun=lambda: tr("the length"),
    counted=_counted,
    compile=_compile_usual,
    find_barred=_barred_visits,
)
LENGTHS = Rule[FrozenMap[Duration]](
    name="lengths",
    kind=kinds.ByMachine(kinds.LENGTH),
    default=NO_ENTRIES,
    heading="Length on ",
    since=2,
    label=lambda: tr("Length on {machine}"),
    counted=_counted,
    compile=_compile_own,
    find_barred=_barred_visits,
)
