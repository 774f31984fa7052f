"""Ways to fix an instance that does not fit: the three repairs, another copy of a machine, and fewer
visits.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from opij1di_gui import words
from opij1di_gui.document import day_edits, edits
from opij1di_gui.document.document import Document
from opij1di_gui.planning.outcome import Outcome
from opij1di_gui.planning.planning import judge, plan
from opij1di_gui.workers import remote
from opij1di_solver import InputError, check, limits
from opij1di_solver.model.aims import REPAIRS
from opij1di_solver.model.values import Ints
from opij1di_solver.search.budget import Budget
from opij1di_solver.text.language import tr

COPY, VISITS = "copy", "visits"
_SECONDS_EACH = 4.0
_MOST_MACHINES_TRIED = 12


def repair_names() -> dict[str, str]:
    return dict(
        zip(REPAIRS, (tr("Fewest late jobs"), tr("Least worst delay"), tr("Least total delay")), strict=True)
    )


def fix_names() -> dict[str, str]:
    return repair_names() | {COPY: tr("Another room"), VISITS: tr("Fewest visits dropped")}


@dataclass(frozen=True)
class Fix:
    """`outcome` is the document with the fix in place.

    With none, `sentence` says why there is no such fix.
    """

    sentence: str
    cost: str = ""
    outcome: Outcome | None = None


def with_deadlines_changed(outcome: Outcome) -> Document:
    finishes = outcome.result.finishes
    return edits.set_deadlines(outcome.document, {row: int(finishes[row]) for row in _late(outcome).tolist()})


def with_late_jobs_removed(outcome: Outcome) -> Document:
    return edits.remove(outcome.document, _late(outcome))


def kinds_for(outcome: Outcome) -> list[str]:
    """Rooms and single visits are for planners: a textbook instance has only its three repairs."""
    return [*REPAIRS, *([COPY, VISITS] if outcome.instance.clock or outcome.instance.day.rules else [])]


def find_fixes(
    current: Outcome, stop: Callable[[], bool], report: Callable[[dict[str, Fix]], None]
) -> dict[str, Fix]:
    """The one that is known comes first, and each is reported as it is found."""
    own, found = current.instance.settings.repair, dict[str, Fix]()

    def planned(document: Document) -> Outcome:
        return plan(document, stop, lambda _: None, _SECONDS_EACH)

    for kind in dict.fromkeys([own, *kinds_for(current)[::-1]]):
        if stop():
            break
        try:
            if kind in REPAIRS:
                document = current.document.afresh(settings=replace(current.instance.settings, minimize=kind))
                found[kind] = _repair(judge(document, current.best) if kind == own else planned(document))
            else:
                found[kind] = (_another_copy if kind == COPY else _fewer_visits)(current, stop, planned)
        except InputError:
            found[kind] = Fix(tr("This plan is too large for that search"))
        report(dict(found))
    return found


def _late(outcome: Outcome) -> Ints:
    return np.flatnonzero(outcome.result.tardiness)


def _repair(outcome: Outcome) -> Fix:
    result, instance, late = outcome.result, outcome.instance, _late(outcome)
    measures = result.measures
    if not len(late):
        return Fix(tr("Nobody need be late"), outcome=outcome)
    if len(late) == 1:
        text = tr("Let {names} finish {worst} late")
    else:
        text = {
            "late-jobs": tr("Let {names} finish up to {worst} late"),
            "max-tardiness": tr("Extend {n} deadlines by at most {worst}"),
            "total-tardiness": tr("Extend {n} deadlines by {total} in all"),
        }[instance.settings.repair]
    worst, total = words.delay(result, late), words.delay(result, late, in_all=True)
    parts = [tr("{n} late", n=f"{len(late):,}")]
    if measures.weighted_late_jobs != len(late):
        parts.append(tr("weight {n}", n=f"{measures.weighted_late_jobs:,}"))
    parts += [
        tr("worst {delay}", delay=worst),
        tr("in all {delay}", delay=total),
    ]
    if (longer := edits.lengthened(instance.clock, measures.makespan)) and longer != instance.clock:
        parts.append(tr("day ends {time}", time=longer.end))
    parts += [] if result.optimal else [tr("not proven best")]
    sentence = text.format(
        names=words.names(instance, late, most=3), n=f"{len(late):,}", worst=worst, total=total
    )
    return Fix(sentence, " · ".join(parts), outcome)


def _another_copy(current: Outcome, stop: Callable[[], bool], planned: Callable[[Document], Outcome]) -> Fix:
    instance, budget = current.instance, Budget(2 * _SECONDS_EACH, stop)

    def candidates() -> Iterator[list[int]]:
        """The overbooked machines together, or else each of the busiest alone."""
        if named := [
            instance.machine_names.index(each.machine) for each in current.result.conflicts if each.machine
        ]:
            yield named
        elif all(each.kind != "too-short" for each in current.result.conflicts):
            busy = instance.day.visits.sum(axis=0) / instance.day.copies
            yield from (
                [machine] for machine in np.argsort(-busy, kind="stable")[:_MOST_MACHINES_TRIED].tolist()
            )

    for machines in candidates():
        if budget.spent() or max(instance.day.copies[each] for each in machines) == limits.MAX_COPIES:
            break
        document = day_edits.add_copy(current.document.afresh(), machines)
        if (
            remote.call(
                check, document.instance, stop=stop, searches=True, time_limit=_SECONDS_EACH / 2
            ).status
            == "feasible"
        ):
            names = words.listed([words.short(instance.machine_names[each]) for each in machines], most=4)
            outcome = planned(document)
            if not outcome.result.measures.late_jobs:
                return Fix(tr("Give {machines} one more room", machines=names), tr("nobody is late"), outcome)
    return Fix(tr("No single extra room was found to be enough"))


def _fewer_visits(current: Outcome, stop: Callable[[], bool], planned: Callable[[Document], Outcome]) -> Fix:
    from opij1di_solver.editing.dropping import visits_to_drop

    instance, found = (
        current.instance,
        remote.call(visits_to_drop, current.instance, 2 * _SECONDS_EACH, stop=stop, searches=True),
    )
    if found is None:
        return Fix(tr("No such fix was found"))
    visits = [
        tr(
            "{name} on {machine}",
            name=words.names(instance, [job]),
            machine=words.short(instance.machine_names[on]),
        )
        for job, on in found.dropped
    ]
    losers = len({job for job, _ in found.dropped})
    sentence = (
        tr("Drop 1 visit")
        if len(visits) == 1
        else tr("Drop {n} visits, spread over {jobs}", n=len(visits), jobs=words.jobs(losers))
    )
    cost = " · ".join([words.listed(visits, most=4), *([] if found.proven else [tr("not proven best")])])
    outcome = planned(day_edits.drop_visits(current.document.afresh(), found.dropped))
    if outcome.result.measures.late_jobs:  # The time ran out, but the search for the visits had a plan.
        outcome = planned(
            day_edits.drop_visits(edits.arrange(current.document, found.schedule), found.dropped)
        )
    return Fix(sentence, cost, outcome)
