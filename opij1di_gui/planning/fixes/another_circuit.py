"""The fix that gives every station of a circuit one more room, or as few more as are enough."""

from opij1di_gui.document import day_edits
from opij1di_gui.document.document import Document
from opij1di_gui.planning.fixes.search import Fix, Search, cost_line
from opij1di_gui.planning.fixes.trials import Trials
from opij1di_solver import limits
from opij1di_solver.text.language import tr, trn

_MOST_MORE = 8


def another_circuit(search: Search) -> Fix:
    document = search.current.document
    stations = range(len(document.instance.machines))

    def with_more(circuits: int) -> Document:
        more = document
        for _ in range(circuits):
            more = day_edits.add_copy(more, stations)
        return more

    trials = Trials(search.stop)
    found = trials.least(with_more, min(_MOST_MORE, limits.MAX_COPIES - document.instance.day.copies[0]))
    if found is None:
        return Fix(tr("No extra circuits were found to be enough"))
    count, trial = found
    items = [trn("{n} more room at every station", "{n} more rooms at every station", count)]
    if count > 1 and not trials.all_were_decided:
        items.append(tr("not proven fewest"))
    sentence = trn("Run {n} more circuit", "Run {n} more circuits", count)
    return Fix(sentence, cost_line(items), search.plan_on_time(trial.document, trial.result.schedule))
