"""An outcome in words."""

from dataclasses import replace

import numpy as np

from opij1di_gui.chart.trouble import Trouble
from opij1di_gui.planner.planning.figures import has_deadlines
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_solver import Conflict, Instance, Result, Violation
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.waves import waves
from opij1di_solver.model import aims
from opij1di_solver.model.instance import chosen_layout
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn

_MOST_NAMES_IN_A_HEADLINE = 3
_MOST_FURTHER_CONFLICTS = 4
_MOST_DATES_COUNTED = 4
_MOST_BROKEN_RULES = 2


def no_jobs_yet() -> tuple[str, str]:
    """Return the headline of an empty plan, and what to do about it."""
    return tr("There are no jobs yet."), tr("Type a name in the table, or paste rows from a spreadsheet.")


def headline(result: Result, is_kept: bool = False) -> str:
    """Return the verdict in a sentence and, if there are wishes, one more that counts them."""
    return " ".join(filter(None, [_on_lateness(result, is_kept), sentences.wishes(result.timetable)]))


def _on_lateness(result: Result, is_kept: bool) -> str:
    """Return one sentence on who will be late in this plan or, with no deadlines, on when it ends."""
    instance = result.instance
    late = np.flatnonzero(result.tardiness)
    if not instance.jobs:
        return no_jobs_yet()[0]
    # Whoever has left may have been late before that, and is then still counted.
    counted = len(instance.jobs) - len(instance.compiled.absent.difference(late.tolist()))
    if not counted:
        return tr("All are absent.")
    if not has_deadlines(instance):
        return _makespan(result)
    if not len(late) and instance.scale.has_times:
        return trn("{n} job fits.", "All {n} jobs fit.", counted)
    if not len(late):
        return sentences.verdict("feasible")
    if result.status == "unknown" and not is_kept:
        if instance.compiled.dates:
            return tr("No plan has been found in which all have a place.")
        return tr("No plan has been found in which all are on time.")
    if instance.compiled.dates:
        return trn(
            "{n} {of_jobs} has no place: {names}.",
            "{n} {of_jobs} have no place: {names}.",
            len(late),
            of_jobs=phrases.of_jobs(counted),
            names=sentences.names(instance, late, _MOST_NAMES_IN_A_HEADLINE),
        )
    return trn(
        "{n} {of_jobs} will be late: {names}, by {delay}.",
        "{n} {of_jobs} will be late: {names}, by up to {delay}.",
        len(late),
        of_jobs=phrases.of_jobs(counted),
        names=sentences.names(instance, late, _MOST_NAMES_IN_A_HEADLINE),
        delay=sentences.worst_delay(result.timetable, late),
    )


def reason(result: Result, is_kept: bool = False) -> str:
    """Return the text under the headline: why jobs are late, or how the plan ends."""
    if not result.instance.jobs:
        return no_jobs_yet()[1]
    if result.measures.late_jobs:
        return _why_late(result, is_kept)
    return " ".join(filter(None, _how_it_ends(result)))


def broken(rules: tuple[Violation, ...]) -> tuple[str, str]:
    """Return a sentence for the headline that counts the broken rules, and the first of them in full."""
    counted = trn("The plan breaks {n} rule.", "The plan breaks {n} rules.", len(rules))
    return counted, " ".join(each.message for each in rules[:_MOST_BROKEN_RULES])


def prospect(outcome: Outcome) -> str:
    """Return the sentence that follows the reason in the window: whether a better plan may be had."""
    if outcome.searching:
        return tr("A better plan is being looked for.")
    wishes = outcome.result.wishes
    if wishes and wishes.refused and not outcome.result.conflicts and not outcome.is_kept:
        return tr("No plan meets the wishes better.") if wishes.optimal else ""
    if not outcome.result.conflicts:
        return ""
    if not outcome.has_a_better_plan and (proof := sentences.lateness_proof(outcome.best)):
        return proof
    if outcome.instance.compiled.dates:
        if outcome.has_a_better_plan:
            return tr("More could have a place.")
        return "" if outcome.best.optimal else tr("It is not proven that no more can have a place.")
    if outcome.has_a_better_plan:
        return tr("The lateness could be less.")
    return "" if outcome.best.optimal else tr("The lateness is not proven least.")


def _makespan(result: Result) -> str:
    scale = result.instance.scale
    last = result.measures.makespan
    span = scale.long_amount(scale.elapsed(1, last))
    if scale.has_minutes:
        return tr("All are done {by}, which is {span} after the start.", by=scale.by(last), span=span)
    if scale.has_dates:
        return tr("All are done {by}, in {span}.", by=scale.by(last), span=span)
    return tr("The makespan is {span}.", span=span)


def _how_it_ends(result: Result) -> list[str]:
    instance = result.instance
    size = sentences.size(instance)
    proof = _makespan_proof(result)
    if not has_deadlines(instance):
        return [proof, tr("{size}, with no deadlines.", size=size), _absent(instance), _waves(result)]
    if not result.measures.makespan:
        return [tr("{size}, with no visit.", size=size)]
    done = tr("{size}, done {by}.", size=size, by=instance.scale.by(result.measures.makespan))
    return [done, _absent(instance), proof, _by_date(result), _waves(result)]


def _absent(instance: Instance) -> str:
    if not (absent := sorted(instance.compiled.absent)):
        return ""
    return tr("Absent: {names}.", names=sentences.names(instance, absent, _MOST_NAMES_IN_A_HEADLINE))


def _by_date(result: Result) -> str:
    """Return a sentence on how many jobs come on each date, if the dates are few."""
    scale = result.instance.scale
    if not 1 < len(scale.days) <= _MOST_DATES_COUNTED:
        return ""
    counts = np.bincount(
        np.searchsorted(scale.nights(), result.finishes[result.finishes > 0]), minlength=len(scale.days)
    )
    shares = [
        tr("{n} on {date}", n=number(count), date=scale.shown_date(band.first))
        for band, count in zip(scale.days, counts.tolist(), strict=True)
    ]
    return tr("That is {shares}.", shares=phrases.listed(shares))


def _waves(result: Result) -> str:
    found = waves(result.timetable)
    if not found:
        return ""
    circuits = trn("{n} circuit", "{n} circuits", len({wave.copy for wave in found}))
    return trn(
        "They go round in {n} wave, on {circuits}.",
        "They go round in {n} waves, on {circuits}.",
        max(wave.number for wave in found),
        circuits=circuits,
    )


def _makespan_proof(result: Result) -> str:
    if chosen_layout(result.instance) is not aims.EARLIEST:
        return ""
    if result.prefer != aims.EARLIEST.name:  # It was issued, and is now laid out for the fewest changes.
        result = replace(result, prefer=aims.EARLIEST.name)
    instance = result.instance
    bound = result.layout.bound
    if instance.compiled.dates and bound and not result.layout.optimal:  # Nights are no time to be saved.
        return tr("That is not proven best: at best, all could be done {by}.", by=instance.scale.by(bound))
    return sentences.makespan_proof(result)


def _why_late(result: Result, is_kept: bool) -> str:
    if result.conflicts:
        return conflicts(result.instance, result.conflicts)
    if result.instance.compiled.dates:
        return _why_no_place(result, is_kept)
    if result.status == "feasible":
        return tr("That is because the plan is kept as it was. Every deadline could be met.")
    if is_kept:
        return tr("The plan is kept as it was. It is not known whether every deadline could be met.")
    return trn(
        "Nor is it proven that there is none. In this one, {n} job will be late.",
        "Nor is it proven that there is none. In this one, {n} jobs will be late.",
        result.measures.late_jobs,
    )


def _why_no_place(result: Result, is_kept: bool) -> str:
    if result.status == "feasible":
        return tr("That is because the plan is kept as it was. All could have a place.")
    if is_kept:
        return tr("The plan is kept as it was. It is not known whether all could have a place.")
    return trn(
        "Nor is it proven that there is none. In this one, {n} job has no place.",
        "Nor is it proven that there is none. In this one, {n} jobs have no place.",
        result.measures.late_jobs,
    )


def conflicts(instance: Instance, found: tuple[Conflict, ...]) -> str:
    """Return the conflicts in words: the first of each sort in full, and the others by name."""
    alone = [each for each in found if each.kind == "too-short"]
    together = [each for each in found if each.kind != "too-short"]
    said = []
    if alone:
        said.append(alone[0].message)
    if len(alone) > 1:
        rows = [int(each.rows[0]) for each in alone[1:]]
        names = sentences.names(instance, rows, _MOST_FURTHER_CONFLICTS)
        said.append(tr("Also impossible alone: {names}.", names=names))
    if together:
        said.append(together[0].message)
    if overbooked := [name for each in together[1:] if (name := each.machine or each.resource)]:
        names = phrases.all_named(overbooked, _MOST_FURTHER_CONFLICTS)
        said.append(tr("Also overbooked: {machines}.", machines=names))
    if others := {
        row for each in together[1:] if not (each.machine or each.resource) for row in each.rows.tolist()
    }:
        names = sentences.names(instance, sorted(others), _MOST_FURTHER_CONFLICTS)
        said.append(tr("Nor do these fit: {names}.", names=names))
    return " ".join(said)


def status(result: Result, row: int, trouble: int, changed: bool) -> str:
    """Return a job's worst trouble, in a word or two."""
    is_done = 0 < result.finishes[row] < result.instance.compiled.now
    if trouble & Trouble.IMPOSSIBLE and not is_done:
        return tr("impossible, changed") if changed else tr("impossible")
    if trouble & Trouble.LATE and result.instance.compiled.dates:
        return tr("no place, changed") if changed else tr("no place")
    if trouble & Trouble.LATE:
        return _late_status(result, row, changed, is_done)
    if row in result.instance.compiled.absent:
        return tr("absent")
    if changed:
        return tr("changed")
    if refused := _refused(result, row):
        return trn("{n} wish waiting", "{n} wishes waiting", refused)
    if is_done:
        return tr("done")
    if trouble & Trouble.OVERLOAD:
        return tr("in overload")
    return tr("on time")


def _late_status(result: Result, row: int, changed: bool, is_done: bool) -> str:
    delay = sentences.worst_delay(result.timetable, [row])
    if result.instance.calendar:  # The cell is narrow, and its tip says that these are working days.
        delay = trn("{n} day", "{n} days", int(result.tardiness[row]))
    if is_done:
        return tr("done, {delay} late", delay=delay)
    return tr("{delay} late, changed", delay=delay) if changed else tr("{delay} late", delay=delay)


def _refused(result: Result, row: int) -> int:
    """Return how many more of its wishes a job would take."""
    compiled = result.instance.compiled
    if row not in compiled.wishes:
        return 0
    return max(
        0, compiled.wishes_wanted(row) - int(result.timetable.planned[row, list(compiled.wishes[row])].sum())
    )


def explain(result: Result, row: int, trouble: int) -> list[str]:
    """Return the lines of a job's tip: when it is done, and the conflicts that it is in."""
    by = result.instance.scale.by(int(result.finishes[row]))
    if trouble & Trouble.LATE and result.instance.compiled.dates:
        lines = [tr("It has no place on any of its dates.")]
    elif trouble & Trouble.LATE:
        delay = sentences.worst_delay(result.timetable, [row])
        lines = [tr("Done {by}, which is {delay} late.", by=by, delay=delay)]
    elif result.finishes[row]:
        lines = [tr("Done {by}.", by=by)]
    else:
        lines = [tr("It has no visit.")]
    if trouble:
        lines += [conflict.message for conflict in result.conflicts if row in conflict.rows]
    return lines
