"""What a party asks for must be possible at some time, since being late mends none of this."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from opij1di_solver.compiled.form import CompiledRules
from opij1di_solver.compiled.order import Link, lead_times
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.text.places import job_place
from opij1di_solver.time.scale import TimeScale


def check_stays(compiled: CompiledRules, jobs: Sequence[str], scale: TimeScale) -> None:
    """Raise InputError for the first party that counting shows to have no possible stay."""
    for job, most in compiled.most_wishes.items():
        wishes = compiled.wishes.get(job, ())
        pinned = [on for on in wishes if (job, on) in compiled.pins and (job, on) not in compiled.happened]
        if pinned and sum((job, on) in compiled.fixed for on in wishes) > most:
            with located(job_place(job, jobs[job])):
                raise InputError(tr("more of its wishes are pinned than the {n} that it may have", n=most))
    if compiled.most_waiting is None and not compiled.job_needs:
        return
    members = defaultdict(list)
    for job, party in enumerate(compiled.party.tolist()):
        members[party].append(job)
    for party, own in members.items():
        try:  # Not `located`, which would word the place of each of many jobs.
            _check_waiting(compiled, own, scale)
            _check_needs(compiled, own)
        except InputError as error:
            raise InputError(f"{job_place(party, jobs[party])}: {error}") from None


def _to_come(compiled: CompiledRules, job: int) -> tuple[int, ...]:
    machines = np.flatnonzero(compiled.visits[job]).tolist()
    return tuple(on for on in machines if (job, on) not in compiled.happened)


def _check_waiting(compiled: CompiledRules, jobs: list[int], scale: TimeScale) -> None:
    if compiled.most_waiting is None or not (compiled.walk.between or compiled.order.gaps):
        return
    visits = {job: _to_come(compiled, job) for job in jobs}
    idle = compiled.walk.least_in_all([compiled.areas[on] for own in visits.values() for on in own])
    # Any other visit of the party, even a wish, might fill a gap.
    work = int(compiled.possible_work[jobs].sum())
    for job, machines in visits.items() if compiled.order.gaps else ():
        lengths = [compiled.length(job, on) for on in machines]
        links = [
            Link(machines.index(a), machines.index(b), gap) for a, b, gap in compiled.order.links(machines)
        ]
        leads = lead_times([0] * len(machines), lengths, links)
        idle = max([idle, *(lead + length - work for lead, length in zip(leads, lengths, strict=True))])
    if idle > compiled.most_waiting:
        message = tr(
            "its own gaps and walks take {idle}, and most_waiting allows {most}",
            idle=scale.amount(scale.total_amount(idle)),
            most=scale.amount(scale.total_amount(compiled.most_waiting)),
        )
        raise InputError(message)


def _check_needs(compiled: CompiledRules, jobs: list[int]) -> None:
    """Refuse a group that would hold the only place of a resource, and need another at a machine."""
    for need in compiled.party_needs.get(jobs[0], ()) if len(jobs) > 1 else ():
        for machine in (on for job in jobs for on in _to_come(compiled, job)):
            if compiled.supply(need).places == 1 and need in compiled.machine_needs.get(machine, ()):
                names = compiled.need_names
                message = tr("its group needs {name}, and so does {machine}, which one of them visits")
                raise InputError(message.format(name=quoted(names[need]), machine=quoted(names[machine])))
