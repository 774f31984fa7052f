"""The kinds of page that handouts can have. `--pages` and the window both go by this table."""

from collections.abc import Callable
from typing import NamedTuple

from opij1di_solver.model.records.words import Words
from opij1di_solver.text.language import tr


class PageKind(NamedTuple):
    """A kind of page. `name` is a value of `--pages`."""

    name: str
    title: Callable[[Words], str]


OVERVIEW = PageKind("overview", lambda _: tr("The overview"))
MACHINES = PageKind("machines", lambda words: tr("{many}: a list for each", many=words.machines_heading))
JOBS = PageKind("jobs", lambda words: tr("{many}: a slip for each", many=words.jobs_heading))
CHANGE_LIST = PageKind("change-list", lambda _: tr("The list of changes"))
CHANGED_MACHINES = PageKind(
    "changed-machines", lambda words: tr("{many}: new lists", many=words.machines_heading)
)
CHANGED = PageKind("changed", lambda words: tr("{many}: new slips", many=words.jobs_heading))
REPORT = PageKind("report", lambda _: tr("The report: lateness, waits and load"))

USUAL_PAGES = (OVERVIEW, MACHINES, JOBS)
AFTER_A_CHANGE = (CHANGE_LIST, CHANGED_MACHINES, CHANGED)
"""What takes the place of each of the usual ones."""
PAGE_KINDS = {each.name: each for each in (*USUAL_PAGES, *AFTER_A_CHANGE, REPORT)}
