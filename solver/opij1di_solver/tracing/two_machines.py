"""The trace of the earliest finish on two machines."""

from collections.abc import Iterator

from opij1di_solver.compiled.features import Feature
from opij1di_solver.model.instance import Instance
from opij1di_solver.text import phrases
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.two_machines import Bound, Choose, Put, Split, two_machines
from opij1di_solver.tracing.step import Fields, Lines, Step, during, refuse_rules

FEATURES = frozenset({Feature.LENGTH, Feature.VISITS})
"""The rules that the algorithm knows."""
_MOST_NAMES = 12


def is_cut_by_breaks(instance: Instance) -> bool:
    return Feature.LENGTH in instance.features and bool(instance.compiled.cuts)


def steps(instance: Instance) -> Iterator[Step]:
    """Yield steps for the bound, r, the split, each visit and the makespan. Deadlines play no part."""
    if len(instance.machines) != 2:
        message = tr("there is no trace, since the algorithm is for two machines, not for {machines}")
        raise InputError(message.format(machines=phrases.machines(len(instance.machines))))
    message = tr("there is no trace, since the algorithm for two machines knows nothing of {fields}")
    refuse_rules(instance.features - FEATURES, message)
    if is_cut_by_breaks(instance):
        raise InputError(tr("there is no trace, since a long visit could run into a break"))
    names = instance.jobs.names
    machines = instance.machine_names
    makespan = 0
    for move in two_machines(*instance.compiled.work.T.tolist()):
        match move:
            case Bound(loads, job, longest):
                makespan = move.makespan
                fields = {"loads": list(loads), "job": names[job], "longest": longest, "makespan": makespan}
                yield Step("bound", fields)
            case Choose(job, first):
                yield Step("choose", {"job": names[job], "first_machine": machines[first]})
            case Split(i_jobs, j_jobs):
                yield Step(
                    "split", {"I": [names[job] for job in i_jobs], "J": [names[job] for job in j_jobs]}
                )
            case Put(job, machine, start):
                slots = {"first_slot": start + 1, "last_slot": move.end}
                yield Step("put", {"job": names[job], "machine": machines[machine], **slots})
    yield Step("makespan", {"makespan": makespan})


def _bound(fields: Fields) -> str:
    a, b = fields["loads"]
    return f"Cmax = max({a}, {b}, {fields['longest']}) = {fields['makespan']}"


def _choose(fields: Fields) -> str:
    text = tr("r is {job}, and the first machine is {machine}")
    return text.format(job=phrases.named(fields["job"]), machine=phrases.named(fields["first_machine"]))


def _split(fields: Fields) -> str:
    i_jobs, j_jobs = (phrases.all_named(fields[part], _MOST_NAMES) or tr("empty") for part in ("I", "J"))
    return f"I: {i_jobs}; J: {j_jobs}"


def _put(fields: Fields) -> str:
    return "  " + tr(
        "{job} is on {machine} {during}",
        job=phrases.named(fields["job"]),
        machine=phrases.named(fields["machine"]),
        during=during(fields["first_slot"], fields["last_slot"]),
    )


def _makespan(fields: Fields) -> str:
    return tr("The makespan is {span}.", span=phrases.slots(fields["makespan"]))


LINES: Lines = {"bound": _bound, "choose": _choose, "split": _split, "put": _put, "makespan": _makespan}
