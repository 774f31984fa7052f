"""The fix that drops single visits."""

from opij1di_gui.document import day_edits
from opij1di_gui.planning.fixes.search import MOST_NAMES, Fix, Search, cost_line
from opij1di_gui.workers import remote
from opij1di_solver import Instance
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn
from opij1di_solver.views import sentences

_SECONDS_TO_CHOOSE = 8.0


def fewer_visits(search: Search) -> Fix:
    from opij1di_solver.editing.dropping import visits_to_drop  # Not at launch: it loads the day search.

    document = search.current.document
    instance = document.instance
    found = remote.call(visits_to_drop, instance, _SECONDS_TO_CHOOSE, stop=search.stop, searches=True)
    if found is None:
        return Fix(tr("No such fix was found"))

    outcome = search.plan(day_edits.drop_visits(document.afresh(), found.dropped))
    if outcome.result.measures.late_jobs:  # The time ran out, but the search for the visits had a plan.
        outcome = search.plan(day_edits.drop_visits(document.arranged(found.schedule), found.dropped))

    visits = [_visit(instance, job, machine) for job, machine in found.dropped]
    losers = {job for job, _ in found.dropped}
    sentence = trn(
        "Drop {n} visit", "Drop {n} visits, spread over {jobs}", len(visits), jobs=phrases.jobs(len(losers))
    )
    return Fix(sentence, cost_line([phrases.listed(visits, most=MOST_NAMES)], found.proven), outcome)


def _visit(instance: Instance, job: int, machine: int) -> str:
    return tr(
        "{name} on {machine}",
        name=sentences.names(instance, [job]),
        machine=phrases.short(instance.machine_names[machine]),
    )
