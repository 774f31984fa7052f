"""The fix that makes single visits wishes, which then go on the waiting list."""

from collections import Counter

from opij1di_gui.app.workers import remote
from opij1di_gui.planner.planning.fixes.search import MOST_NAMES, Fix, FixSearch, cost_line
from opij1di_solver import Instance
from opij1di_solver.analysis import sentences
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn

_SECONDS_TO_CHOOSE = 8.0
_MOST_VISITS_NAMED = 2


def fewer_visits(search: FixSearch) -> Fix:
    # Not at launch: it loads the day search.
    from opij1di_solver.editing.dropping import made_wishes, visits_to_drop

    document = search.current.document
    instance = document.instance
    found = remote.call(visits_to_drop, instance, _SECONDS_TO_CHOOSE, stop=search.stop, searches=True)
    if found is None:
        return Fix(tr("No such fix was found"))

    wished = document.changed(jobs=made_wishes(instance, found.dropped).jobs)
    outcome = search.plan_on_time(wished, found.schedule)

    losers = phrases.jobs(len({job for job, _ in found.dropped}))
    sentence = trn(
        "Make {n} visit a wish", "Make {n} visits wishes, spread over {jobs}", len(found.dropped), jobs=losers
    )
    which = phrases.listed(_described(instance, found.dropped), most=MOST_NAMES)
    return Fix(sentence, cost_line([which], found.proven), outcome)


def _described(instance: Instance, dropped: list[tuple[int, int]]) -> list[str]:
    """Return phrases for the dropped visits: a few by name, and more by their number on each machine."""
    if len(dropped) <= _MOST_VISITS_NAMED:
        parts = [(sentences.names(instance, [job]), machine) for job, machine in dropped]
    else:
        counts = Counter(machine for _, machine in dropped)
        parts = [(number(count), machine) for machine, count in counts.most_common()]
    return [
        tr("{who} on {machine}", who=who, machine=phrases.named(instance.machine_names[machine]))
        for who, machine in parts
    ]
