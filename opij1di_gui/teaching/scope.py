"""How much of an instance the taught algorithms take: its size, and its rules."""

from collections.abc import Collection

from opij1di_solver import InputError, Instance, Job
from opij1di_solver.analysis import sentences
from opij1di_solver.compiled.features import Feature
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr


def check_size(instance: Instance, most_jobs: int, most_machines: int, refusal: str = "") -> None:
    """Refuse an instance that is too large to show. A `refusal` takes the same fields as the usual text."""
    if len(instance.jobs) > most_jobs or len(instance.machines) > most_machines:
        text = refusal or tr(
            "The steps are shown for up to {most_jobs} on {most_machines}, and here are {size}."
        )
        limits = {"most_jobs": phrases.jobs(most_jobs), "most_machines": phrases.machines(most_machines)}
        raise InputError(text.format(size=sentences.size(instance), **limits))


def lengths_only(instance: Instance) -> Instance:
    """Return the jobs' lengths alone, with no deadline or other rule. A visit that is not made stays so."""
    machines = instance.machine_names
    jobs = []
    for name, pair in zip(instance.jobs.names, instance.compiled.work.tolist(), strict=True):
        lengths = {machine: length for machine, length in zip(machines, pair, strict=True) if length}
        visits = None if all(pair) else list(lengths)
        jobs.append(Job(name, visits=visits, lengths=lengths))
    return Instance(machines, jobs, title=instance.title)


def plain_version_warning(features: Collection[Feature]) -> str:
    """Return a warning if dropping these rules makes a very different problem, or else nothing."""
    if Feature.LENGTH in features or Feature.ORDER in features:
        return tr("In the plain version every visit takes one slot, in any order, so its verdict may differ.")
    return ""
