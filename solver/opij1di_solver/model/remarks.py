"""What an instance does not take exactly as it was given."""

from collections.abc import Iterator, Sequence

from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.machines import Machine
from opij1di_solver.model.strays import stray_times
from opij1di_solver.model.time.clock import Clock
from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.model.time.values import Duration, Minutes, Moment
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, short


def remarks(
    machines: Sequence[Machine], jobs: JobList, scale: TimeScale, clock: Clock | None, now: Moment
) -> list[str]:
    """Each is said once, however many jobs it concerns."""
    if not scale.has_times:
        return []
    found = list(stray_times(machines, jobs, scale, clock, now))
    if roundings := list(dict.fromkeys(_roundings(machines, jobs, scale))):
        found.append(tr("minutes were rounded up to whole slots: {cases}", cases=listed(roundings)))
    return found


def _roundings(machines: Sequence[Machine], jobs: JobList, scale: TimeScale) -> Iterator[str]:
    lengths = [(machine.name, machine.length) for machine in machines]
    lengths += [own for row in jobs.ruled for own in jobs.rules[row].lengths.items()]
    for name, given in dict.fromkeys(lengths):
        if _is_less(given, covered := scale.length_amount(scale.length_in_slots(given))):
            text = tr("{given} on {machine} to {covered}")
            yield text.format(given=given, machine=short(name), covered=phrases.minutes(covered))
    for machine in machines:
        for name, given in machine.after.items():
            slots = scale.gap_in_slots(given)
            if slots and _is_less(given, covered := scale.gap_amount(slots)):
                text = tr("the gap of {given} after {machine} to {covered}")
                yield text.format(given=given, machine=short(name), covered=phrases.minutes(covered))


def _is_less(given: Duration, minutes: int) -> bool:
    return isinstance(given, Minutes) and given.minutes < minutes
