"""The kinds of page that handouts can have. `--pages` and the window's dialog both go by this table."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from opij1di_solver.text.language import tr

if TYPE_CHECKING:
    from opij1di_gui.export.handout_tables import HandoutTables
    from opij1di_gui.export.tables import Table
    from opij1di_gui.export.timelines import Timeline


class PageKind(NamedTuple):
    """`name` is a value of `--pages`. Each table begins a page, unless they are slips to be cut out."""

    name: str
    title: Callable[[], str]
    tables: "Callable[[HandoutTables], Iterable[Table | Timeline]]"
    as_slips: bool = False


OVERVIEW = PageKind("overview", lambda: tr("The &overview"), lambda plan: plan.overview())
MACHINES = PageKind("machines", lambda: tr("A page for each &machine"), lambda plan: plan.rooms())
JOBS = PageKind("jobs", lambda: tr("A slip for each &job"), lambda plan: plan.slips(), as_slips=True)
CHANGED = PageKind("changed", lambda: tr("New slips"), lambda plan: plan.new_slips(), as_slips=True)

USUAL_PAGES = (OVERVIEW, MACHINES, JOBS)
PAGE_KINDS = {each.name: each for each in (*USUAL_PAGES, CHANGED)}
