"""The trace of the search for the fewest late jobs."""

from collections.abc import Iterator

import numpy as np

from opij1di_solver.engines.plain.repairs import put_off
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn
from opij1di_solver.textbook.late_jobs import trials
from opij1di_solver.tracing.left_shift import dated_rows
from opij1di_solver.tracing.step import Fields, Lines, Step, refuse_rules
from opij1di_solver.values import Ints


def eased_deadlines(instance: Instance, late: Ints) -> Ints:
    """Return deadlines that all fit: late jobs, then those with none, get the earliest that hurts nobody."""
    is_put_off = instance.deadlines == NO_DEADLINE
    is_put_off[late] = True
    return put_off(instance.deadlines, len(instance.machines), is_put_off)


def steps(instance: Instance) -> Iterator[Step]:
    """Yield a step for each trial, for the jobs that are kept, and for when each of the others is done."""
    message = tr("there is no trace, since the search for the fewest late jobs knows nothing of {fields}")
    refuse_rules(instance.features, message)
    rows = dated_rows(instance.deadlines)  # A job with no deadline is never late.
    names = instance.jobs.names
    kept = 0
    for trial in trials(instance.deadlines[rows].tolist(), len(instance.machines)):
        refused = None if trial.refused is None else names[rows[trial.refused]]
        yield Step("try", {"k": trial.k, "fits": trial.fits, "refused": refused})
        kept = trial.low

    late = rows[: len(rows) - kept]
    on_time = np.delete(np.arange(len(names)), late)
    yield Step("keep", {"on_time": [names[row] for row in on_time], "late": [names[row] for row in late]})
    eased = eased_deadlines(instance, late)
    for row in late.tolist():
        deadline = int(instance.deadlines[row])
        yield Step("late", {"job": names[row], "deadline": deadline, "by": int(eased[row])})
    yield Step("verdict", {"feasible": not len(late)})


def _try(fields: Fields) -> str:
    if fields["fits"]:
        return tr("try k = {k}: the jobs with the latest deadlines all fit", k=fields["k"])
    return tr("try k = {k}: {job} does not fit", k=fields["k"], job=phrases.named(fields["refused"]))


def _keep(fields: Fields) -> str:
    kept = len(fields["on_time"])
    return trn(
        "on time: {kept} of {n} job", "on time: {kept} of {n} jobs", kept + len(fields["late"]), kept=kept
    )


def _late(fields: Fields) -> str:
    text = tr("{job} is late: it is due by slot {deadline}, and done by slot {by}")
    return "  " + text.format(job=phrases.named(fields["job"]), deadline=fields["deadline"], by=fields["by"])


LINES: Lines = {"try": _try, "keep": _keep, "late": _late}
