"""Phrases and sentences about an instance and its plan, which the window and the commands share."""

from collections.abc import Sequence

from opij1di_solver.analysis.result import Result, Status
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.wishes import count_wishes
from opij1di_solver.model import aims
from opij1di_solver.model.instance import Instance, due_as_given
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn, wording
from opij1di_solver.text.wording import TEXTBOOK
from opij1di_solver.values import Ints

Rows = Ints | Sequence[int]


def verdict(status: Status) -> str:
    sentences = {
        "feasible": tr("Every deadline can be met."),
        "infeasible": tr("Not every deadline can be met."),
        "unknown": tr("The time ran out before it was settled whether every deadline can be met."),
    }
    return sentences[status]


def wishes(timetable: Timetable) -> str:
    """Return a sentence that counts the wishes which are not met, or nothing if nobody has any."""
    count = count_wishes(timetable)
    if count is None or not count.wanted:
        return ""
    if not count.refused:
        return tr("Every wish is met.")
    return trn(
        "{n} of {wanted} wishes is not met.",
        "{n} of {wanted} wishes are not met.",
        count.refused,
        wanted=number(count.wanted),
    )


def size(instance: Instance) -> str:
    """Return "7 jobs on 4 machines". Among the textbook's words, a plan's own are headings: "Pupils: 7"."""
    words = instance.words
    if (words.job or words.machine) and wording() == TEXTBOOK:
        return tr(
            "{jobs}: {n}, {machines}: {m}",
            jobs=words.jobs_heading,
            n=number(len(instance.jobs)),
            machines=words.machines_heading,
            m=number(len(instance.machines)),
        )
    return tr(
        "{jobs} on {machines}",
        jobs=phrases.jobs(len(instance.jobs)),
        machines=phrases.machines(len(instance.machines)),
    )


def names(instance: Instance, rows: Rows, most: int = 6) -> str:
    """Return the names of the jobs in these rows: "A, B and 7 more"."""
    return phrases.listed([phrases.named(instance.jobs.names[row]) for row in rows[:most]], len(rows), most)


def moment(instance: Instance, slot: int) -> str:
    """Return a phrase for the beginning of a slot: "09:20", or "slot 3"."""
    return instance.scale.shown(slot) if instance.scale.has_times else instance.scale.named(slot)


def end(instance: Instance, slot: int) -> str:
    """Return a phrase for the end of a slot: "09:30", or "slot 3"."""
    return instance.scale.shown_end(slot) if instance.scale.has_times else instance.scale.named(slot)


def due(instance: Instance, row: int) -> str:
    """Return a phrase for the deadline of a job that has one: "by 09:40", or "by the end of slot 3"."""
    return instance.scale.by(due_as_given(instance, row))


def worst_delay(timetable: Timetable, rows: Rows) -> str:
    """Return how late the latest of these late jobs is: "3 slots", or "25 min"."""
    return timetable.instance.scale.long_amount(max(_delays(timetable, rows), default=0))


def total_delay(timetable: Timetable, rows: Rows) -> str:
    """Return a phrase for how late these late jobs are in all."""
    return timetable.instance.scale.long_amount(sum(_delays(timetable, rows)))


def waiting(timetable: Timetable) -> str:
    """Return a phrase for the idle slots within everybody's stay: "3 slots", or "15 min"."""
    scale = timetable.instance.scale
    return scale.long_amount(scale.total_amount(timetable.waiting))


def longest_stay(timetable: Timetable) -> str:
    """Return the longest time from a party's first visit to the end of its last, breaks included."""
    scale = timetable.instance.scale
    starts, ends = timetable.stays
    if not scale.has_times:  # The same number, but quick for a million jobs.
        return scale.amount(int((ends - starts + 1).max(initial=0)))
    stays = set(zip(starts.tolist(), ends.tolist(), strict=True))
    return scale.long_amount(max((scale.elapsed(first, last) for first, last in stays), default=0))


def lateness_proof(result: Result) -> str:
    """Return how many fewer jobs could be late at most, if that is known and the plan is not proven best."""
    bound = (result.bounds or {}).get(aims.Measure.LATE_WEIGHT, 0)
    measures = result.measures
    counts_jobs = bool((result.instance.jobs.weights == 1).all())
    if result.optimal or not counts_jobs or not 1 < bound < measures.late_jobs:
        return ""
    if result.instance.compiled.dates:
        return trn(
            "At most {n} more could have a place.",
            "At most {n} more could have a place.",
            measures.late_jobs - bound,
        )
    return trn(
        "At most {n} fewer could be late.", "At most {n} fewer could be late.", measures.late_jobs - bound
    )


def makespan_proof(result: Result) -> str:
    """Return whether the makespan is proven best, or how far the bound is. Other layouts get no sentence."""
    proof = result.layout
    if proof.prefer != aims.EARLIEST.name or proof.bound is None or not result.instance.jobs:
        return ""
    if proof.optimal:
        return tr("That is proven best.")
    scale = result.instance.scale
    gap = scale.overrun(result.measures.makespan, proof.bound)
    return tr("That is not proven best: at most {gap} could be saved.", gap=scale.amount(gap))


def _delays(timetable: Timetable, rows: Rows) -> list[int]:
    instance = timetable.instance
    if not instance.scale.has_times:  # The same numbers, but quick for a million jobs.
        return list(timetable.tardiness[rows].tolist())
    return [instance.scale.overrun(int(timetable.finishes[row]), due_as_given(instance, row)) for row in rows]
