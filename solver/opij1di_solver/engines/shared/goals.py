"""What a search is after, and how two plans compare."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from opij1di_solver.analysis.measuring import measured
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.model import aims
from opij1di_solver.model.aims import OF_ON_TIME_JOBS, Layout, Measure, Repair
from opij1di_solver.model.instance import Instance, default_layout, usual_layout


class Score(NamedTuple):
    """A plan's cost. Less is better, and an earlier field counts for more than all later ones.

    `lateness` is the repair's measure, a weight or a delay. `aims` and `tie_breaks` are the goal's.
    `overrun` is the total delay, which keeps late jobs from being later than they need be.
    """

    lateness: int
    aims: tuple[int, ...]
    overrun: int
    tie_breaks: tuple[int, ...]

    def without_tie_breaks(self) -> "Score":
        return Score(self.lateness, self.aims, self.overrun, ())


@dataclass(frozen=True)
class Goal:
    """What a search wants: as little lateness as can be and, with that, the wishes and the layout."""

    repair: Repair
    layout: Layout
    has_wishes: bool = False

    @classmethod
    def of(cls, instance: Instance, minimize: str | None, prefer: str | None) -> "Goal":
        """Return the goal that the options of `solve` name, or else the instance's own."""
        settings = instance.settings.overridden(minimize, prefer)
        layout = default_layout(instance) if prefer is None else aims.LAYOUTS[prefer]
        nothing_to_change = not (instance.issued or instance.schedule)
        if layout is aims.FEWEST_CHANGES and nothing_to_change:
            layout = usual_layout(instance)
        return cls(aims.REPAIRS[settings.repair], layout, bool(instance.compiled.open_wishes))

    def wants(self, measure: Measure) -> bool:
        """Is the layout searched for by this measure?"""
        return measure in self.layout.measures

    @property
    def ignores_delays(self) -> bool:
        """Is a job that is late anyway no worse for being later?"""
        return self.repair.measure is Measure.LATE_WEIGHT

    @property
    def counts_changes(self) -> bool:
        return self.wants(Measure.CHANGED_JOBS) or self.wants(Measure.CHANGED_VISITS)

    @cached_property
    def aims(self) -> tuple[Measure, ...]:
        """The measures that plans of equal lateness are compared by, in their order."""
        measures = self.layout.measures
        wishes = [Measure.REFUSALS] if self.has_wishes else []
        # Late jobs must be counted where one more would pass for a better layout.
        late_jobs = [Measure.LATE_JOBS] if measures[0] in OF_ON_TIME_JOBS else []
        ahead = self.layout.before_wishes
        return *measures[:ahead], *wishes, *late_jobs, *measures[ahead:]

    @cached_property
    def searched_aims(self) -> tuple[Measure, ...]:
        """The aims that are worth a search of their own."""
        return tuple(aim for aim in self.aims if aim is Measure.REFUSALS or self.wants(aim))

    @cached_property
    def tie_breaks(self) -> tuple[Measure, ...]:
        fairness = [Measure.UNFAIRNESS] if self.has_wishes else []
        of_the_late = [Measure.ALL_WAITING] if self.wants_least_waiting else []
        return *fairness, *of_the_late, *self.layout.tie_breaks

    @property
    def wants_least_waiting(self) -> bool:
        return self.layout.measures[0] is Measure.WAITING

    def lateness(self, timetable: Timetable) -> int:
        return measured(self.repair.measure, timetable)

    def score(self, timetable: Timetable) -> Score:
        on_time = timetable.without_late_jobs()

        def values(measures: tuple[Measure, ...]) -> tuple[int, ...]:
            return tuple(
                measured(each, on_time if each in OF_ON_TIME_JOBS else timetable) for each in measures
            )

        return Score(
            lateness=self.lateness(timetable),
            aims=values(self.aims),
            overrun=measured(Measure.TOTAL_DELAY, timetable),
            tie_breaks=values(self.tie_breaks),
        )


VERDICT = Goal(aims.TOTAL_TARDINESS, aims.LEAST_WAITING)
"""For a search that only wants to know whether all fit. The total delay shows best how near it is."""
