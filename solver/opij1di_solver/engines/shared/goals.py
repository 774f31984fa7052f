"""What a search is after, and how two plans compare."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from opij1di_solver.analysis.measuring import measured
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.model import aims
from opij1di_solver.model.aims import OF_ON_TIME_JOBS, Layout, Measure, Repair
from opij1di_solver.model.instance import Instance, default_layout, usual_layout


class Score(NamedTuple):
    """A plan's cost. Less is better, and an earlier field counts for more than all later ones.

    `lateness` is the repair's measure, a weight or a delay. `layout` and `tie_breaks` are the layout's.
    `overrun` is the total delay, which keeps late jobs from being later than they need be.
    """

    lateness: int
    late_jobs: int
    layout: tuple[int, ...]
    overrun: int
    tie_breaks: tuple[int, ...]

    def without_tie_breaks(self) -> "Score":
        return Score(self.lateness, self.late_jobs, self.layout, self.overrun, ())


@dataclass(frozen=True)
class Goal:
    """What a search wants: as little lateness as can be and, with that, the best layout."""

    repair: Repair
    layout: Layout

    @classmethod
    def of(cls, instance: Instance, minimize: str | None, prefer: str | None) -> "Goal":
        """Return the goal that the options of `solve` name, or else the instance's own."""
        settings = instance.settings.overridden(minimize, prefer)
        layout = default_layout(instance) if prefer is None else aims.LAYOUTS[prefer]
        nothing_to_change = not (instance.issued or instance.schedule)
        if layout is aims.FEWEST_CHANGES and nothing_to_change:
            layout = usual_layout(instance)
        return cls(aims.REPAIRS[settings.repair], layout)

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

    @property
    def counts_late_jobs(self) -> bool:
        """Does the score count late jobs? It must where one more would pass for a better layout."""
        return self.layout.measures[0] in OF_ON_TIME_JOBS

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
            late_jobs=int(np.count_nonzero(timetable.tardiness)) if self.counts_late_jobs else 0,
            layout=values(self.layout.measures),
            overrun=measured(Measure.TOTAL_DELAY, timetable),
            tie_breaks=values(self.layout.tie_breaks),
        )


VERDICT = Goal(aims.TOTAL_TARDINESS, aims.LEAST_WAITING)
"""For a search that only wants to know whether all fit. The total delay shows best how near it is."""
