"""What the window shows for a document."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

from opij1di_gui.chart.trouble import trouble_of
from opij1di_gui.planner.document.document import Document, Standing
from opij1di_gui.planner.planning.figures import figures_of
from opij1di_gui.planner.planning.later_start import LaterStart
from opij1di_solver import Instance, Result, Violation
from opij1di_solver.analysis.changes import News
from opij1di_solver.model import aims
from opij1di_solver.model.instance import default_layout, wording_of
from opij1di_solver.text.language import worded
from opij1di_solver.values import Flags, Ints


class Dropped(Enum):
    """Why a saved or hand-made schedule was not kept."""

    INVALID = auto()
    NEEDLESSLY_LATE = auto()


@dataclass(frozen=True, eq=False)
class Outcome:
    """A planned document. `result` is shown, `document` holds its schedule, and `best` is the solver's best.

    `earliest` is each job's earliest possible deadline, and `one_more` that of a further job. With
    real-day rules each would need a search of its own, so they are None. Only a plan that was pushed later
    has `broken_rules`.
    """

    document: Document
    result: Result
    best: Result
    earliest: Ints | None = None
    one_more: int | None = None
    dropped: Dropped | None = None
    searching: bool = False
    later_start: LaterStart | None = None
    broken_rules: tuple[Violation, ...] = ()

    @property
    def instance(self) -> Instance:
        return self.document.instance

    @property
    def is_kept(self) -> bool:
        """Is the plan that is shown the document's own, and not the solver's answer?"""
        return self.result is not self.best

    @property
    def runs_late(self) -> bool:
        """Has the plan just been pushed later, or does it still break a rule for that?"""
        return self.document.delay is not None or bool(self.broken_rules)

    @property
    def needs_a_fix(self) -> bool:
        is_late_after_a_delay = self.runs_late and self.result.measures.late_jobs > 0
        return self.lacks_room or bool(self.broken_rules) or is_late_after_a_delay

    @property
    def lacks_room(self) -> bool:
        """Is it proven that not all fit, or has the search ended with no plan in which they do?"""
        found_none = self.best.status == "unknown" and not self.searching
        return bool(self.result.conflicts) or (found_none and self.result.measures.late_jobs > 0)

    @property
    def has_a_better_plan(self) -> bool:
        """Has `best` less lateness than the plan that is kept or, where that is the aim, an earlier end?"""
        if self.document.excess:
            return True
        shown = self.result.measures
        best = self.best.measures
        return self._aims_at_the_makespan and not best.late_jobs and best.makespan < shown.makespan

    @property
    def has_an_unproven_makespan(self) -> bool:
        return self._aims_at_the_makespan and not self.result.layout.optimal

    @property
    def worth_another_search(self) -> bool:
        return not self.searching and (not self.best.optimal or self.has_an_unproven_makespan)

    @property
    def _aims_at_the_makespan(self) -> bool:
        """Is the earliest end the aim? With late jobs it is not, since the layout is only for the others."""
        return default_layout(self.instance) is aims.EARLIEST and not self.result.measures.late_jobs

    def stopped(self) -> "Outcome":
        """Return this outcome as the end of its search, with the best plan so far settled."""
        document = self.document
        if document.standing.is_left_to_the_solver or document.standing is Standing.HELD:
            document = replace(document, standing=document.standing_once_solved)
        return replace(self, searching=False, document=document)

    @cached_property
    def figures(self) -> list[str]:
        with worded(wording_of(self.instance)):  # They may first be asked for on a teaching tab.
            return figures_of(self.result)

    @cached_property
    def trouble(self) -> Ints:
        return trouble_of(self.result)

    @cached_property
    def changed(self) -> Flags:
        """The jobs whose issued slip is out of date. Whoever is absent or done needs no new one."""
        compiled = self.instance.compiled
        finishes = self.result.finishes
        changed: Flags = News(self.result.timetable).jobs & ((finishes == 0) | (finishes >= compiled.now))
        changed[list(compiled.absent)] = False
        return changed
