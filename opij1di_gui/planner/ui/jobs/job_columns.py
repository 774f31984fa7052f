"""The columns of the job table: what each shows, when it is in sight, and how it sorts."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtCore import Qt

from opij1di_gui.chart.ink import CENTRE, LEFT
from opij1di_gui.planner.entry import typed
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.ui.jobs import plan_cells
from opij1di_solver import Instance
from opij1di_solver.compiled.features import Feature
from opij1di_solver.formats.typed.typed_durations import text_of_length
from opij1di_solver.model import jobs
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.rules import arrival, away, days, group, lengths, needs, visits, wishes
from opij1di_solver.rules.rule import Field
from opij1di_solver.text.language import tr, tr_as
from opij1di_solver.time.spans import slots_in
from opij1di_solver.values import Ints

InSight = Callable[[Instance, bool], bool]
"""Takes the instance, and whether all the real-day columns are wanted."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Column:
    """A column shows a `field` of the jobs, a `summary` of what a dialog edits, or something `planned`.

    Its `heading` is by default its field's label. `planned` gives Qt's data for an outcome, a row and a role.
    `sort_key`, or `plan_key` for what is planned, gives a number for each job; with neither, the texts are
    sorted. The width is that of the first rows, or else of `samples`, up to `widest` line heights.
    """

    heading: Callable[[], str] | None = None
    tip: Callable[[], str]
    field: typed.TableField | None = None
    planned: Callable[[Outcome, int, int], Any] | None = None
    summary: Callable[[Instance, int], str] | None = None
    blank: Callable[[], str] = str
    alignment: Qt.AlignmentFlag = LEFT
    has_icon: bool = False
    has_dialog: bool = False
    text_as_tip: bool = True
    in_sight: InSight = lambda instance, all_wanted: True
    sort_key: Callable[[Instance], Ints] | None = None
    plan_key: Callable[[Outcome], Ints] | None = None
    samples: Callable[[Instance], list[str]] | None = None
    widest: int = 11

    @property
    def typed_field(self) -> typed.TableField | None:
        """The column's field, if text can be typed or, for one that `has_dialog`, pasted into it."""
        return self.field if self.field is not None and typed.can_be_typed(self.field) else None

    def heading_in(self, instance: Instance) -> str:
        """Return the heading, with the plan's own word for a job."""
        if self.field is jobs.NAME:
            return instance.words.job_heading
        if self.heading is None and isinstance(self.field, Field):
            return self.field.label()
        return self.heading() if self.heading else ""

    def text(self, instance: Instance, row: int) -> str:
        """Return a job's field as its cell shows it."""
        if self.summary:
            return self.summary(instance, row) or self.blank()
        text = "" if self.field is None else typed.text_of(instance, self.field, row)
        return text or self.blank()


def _if_given(field: Field[Any]) -> InSight:
    """Show a column once any job has its field: what was typed must be seen, even if it asks nothing."""
    return lambda instance, all_wanted: all_wanted or instance.jobs.has(field)


def _outside_a_circuit(in_sight: InSight) -> InSight:
    return lambda instance, all_wanted: not instance.circuit and in_sight(instance, all_wanted)


def _visits_in_sight(instance: Instance, all_wanted: bool) -> bool:
    return all_wanted or Feature.VISITS in instance.features or instance.jobs.has(wishes.WISHES)


def _visits(instance: Instance, row: int) -> str:
    has_wishes = bool(instance.jobs.value(wishes.WISHES, row))
    return typed.text_of(instance, visits.VISITS, row) or (tr("only wishes") if has_wishes else "")


def _weights_in_sight(instance: Instance, all_wanted: bool) -> bool:
    """Are the weights shown? On a real day only if they are used, since the rules need the space."""
    is_an_exercise = not instance.features and not instance.scale.has_dates
    return all_wanted or is_an_exercise or bool((instance.jobs.weights != 1).any())


def _arrivals(instance: Instance) -> Ints:
    return np.array([instance.compiled.arrivals.get(row, 1) for row in range(len(instance.jobs))], np.int64)


def _first_slots_away(instance: Instance) -> Ints:
    firsts = np.full(len(instance.jobs), NO_DEADLINE)
    for row, spans in instance.jobs.given(away.AWAY).items():
        firsts[row] = min(slots_in(spans, instance.scale), default=NO_DEADLINE)
    return firsts


def _ranks_of_dates(instance: Instance) -> Ints:
    given = instance.jobs.given(days.DAYS)
    dates = [given.get(row) or () for row in range(len(instance.jobs))]
    ranks = {own: rank for rank, own in enumerate(sorted(set(dates)))}
    return np.array([ranks[own] for own in dates], np.int64)


def _own_lengths(instance: Instance, row: int) -> str:
    own = instance.jobs.value(lengths.LENGTHS, row)
    if not own:
        return ""
    names = [name for name in instance.machine_names if name in own]
    return ", ".join(f"{name} {text_of_length(own[name], instance.scale)}" for name in names)


NAME = Column(
    tip=lambda: tr("Click a heading to sort by it."),
    field=jobs.NAME,
    has_icon=True,
    widest=25,
)
DEADLINE = Column(
    tip=lambda: tr("The last slot that the job may use, or the time or date by which it must be done."),
    field=jobs.DEADLINE,
    alignment=CENTRE,
    text_as_tip=False,
    sort_key=lambda instance: instance.deadlines,
)
WEIGHT = Column(
    tip=lambda: tr("What it costs if this job is late."),
    field=jobs.WEIGHT,
    alignment=CENTRE,
    text_as_tip=False,
    in_sight=_weights_in_sight,
    sort_key=lambda instance: instance.jobs.weights,
)
EARLIEST = Column(
    heading=lambda: tr("Earliest"),
    tip=lambda: tr("The earliest deadline that this job could have, with all others as they are."),
    planned=plan_cells.earliest,
    alignment=CENTRE,
    in_sight=lambda instance, all_wanted: not instance.features and not all_wanted,
    plan_key=plan_cells.earliest_key,
    samples=plan_cells.end_samples,
)
STATUS = Column(
    heading=lambda: tr("Status"),
    tip=lambda: tr("How the job fares in the plan."),
    planned=plan_cells.status,
    has_icon=True,
    plan_key=plan_cells.status_key,
    samples=plan_cells.status_samples,
    widest=15,
)
WHEN = Column(
    heading=lambda: tr("Planned"),
    tip=lambda: tr("From the job's first visit to the end of its last."),
    planned=plan_cells.when,
    in_sight=lambda instance, _: instance.scale.has_dates or instance.circuit,
    plan_key=plan_cells.when_key,
    samples=plan_cells.when_samples,
    widest=14,
)
WAVE = Column(
    heading=lambda: tr("Wave"),
    tip=lambda: tr("The wave in which the job goes round and, if there are several, in which circuit."),
    planned=plan_cells.wave,
    in_sight=lambda instance, _: instance.circuit,
    plan_key=plan_cells.wave_key,
    samples=plan_cells.wave_samples,
)
FIRST_STATION = Column(
    heading=lambda: tr("Starts at"),
    tip=lambda: tr("The station at which the job begins its round."),
    planned=plan_cells.first_station,
    in_sight=lambda instance, _: instance.circuit,
    plan_key=plan_cells.first_station_key,
    samples=lambda instance: list(instance.machine_names),
    widest=8,
)
DATES = Column(
    tip=lambda: tr("The dates on which the job can come. Double-click to tick them."),
    field=days.DAYS,
    has_dialog=True,
    blank=lambda: tr_as("dates", "any"),
    in_sight=lambda instance, _: len(instance.scale.days) > 1 or instance.jobs.has(days.DAYS),
    sort_key=_ranks_of_dates,
)
ARRIVAL = Column(
    tip=lambda: tr("The first slot that the job may use, or the time or date from which it is there."),
    field=arrival.ARRIVAL,
    alignment=CENTRE,
    in_sight=_if_given(arrival.ARRIVAL),
    sort_key=_arrivals,
)
VISITS = Column(
    tip=lambda: tr("The machines that the job needs. Double-click to tick them."),
    field=visits.VISITS,
    summary=_visits,
    blank=lambda: tr("all"),
    in_sight=_visits_in_sight,
    widest=8,
)
WISHES = Column(
    heading=lambda: tr("Wishes"),
    tip=lambda: tr(
        "The machines that it would like, best first: Art, Maths. Equal ones: Art = Maths. "
        "With a rank of its own: Art, 4: Maths."
    ),
    field=wishes.WISHES,
    in_sight=_outside_a_circuit(_if_given(wishes.WISHES)),
)
MOST_WISHES = Column(
    tip=lambda: tr("It gets no more of its wishes than this. With equal wishes, 3 is “any 3 of these”."),
    field=wishes.MOST_WISHES,
    alignment=CENTRE,
    text_as_tip=False,
    in_sight=lambda instance, _: instance.jobs.has(wishes.WISHES) or instance.jobs.has(wishes.MOST_WISHES),
)
NEEDS = Column(
    tip=lambda: tr(
        "Shared resources, such as an interpreter, that it holds from its first visit to its last."
    ),
    field=needs.JOB_NEEDS,
    in_sight=_outside_a_circuit(_if_given(needs.JOB_NEEDS)),
)
LENGTHS = Column(
    heading=lambda: tr("Lengths"),
    tip=lambda: tr("Where the job takes longer or shorter than usual. Double-click to change that."),
    field=lengths.LENGTHS,
    summary=_own_lengths,
    blank=lambda: tr("usual"),
    in_sight=_if_given(lengths.LENGTHS),
    sort_key=lambda instance: instance.compiled.possible_work.sum(axis=1),
    widest=8,
)
AWAY = Column(
    tip=lambda: tr("When the job cannot be anywhere."),
    field=away.AWAY,
    in_sight=_if_given(away.AWAY),
    sort_key=_first_slots_away,
)
GROUP = Column(
    tip=lambda: tr("Jobs of one group never share a slot, wait as one, and get one slip."),
    field=group.GROUP,
    in_sight=_if_given(group.GROUP),
)
EMAIL = Column(
    tip=lambda: tr("Where the job's letter goes. Put a comma between several addresses."),
    field=jobs.EMAIL,
    in_sight=lambda instance, all_wanted: all_wanted or any(instance.jobs.emails),
)

COLUMNS = (
    NAME,
    DEADLINE,
    DATES,
    WEIGHT,
    EARLIEST,
    STATUS,
    WAVE,
    FIRST_STATION,
    WHEN,
    ARRIVAL,
    VISITS,
    WISHES,
    MOST_WISHES,
    LENGTHS,
    AWAY,
    GROUP,
    NEEDS,
    EMAIL,
)
"""From left to right. A column for each key of info follows, unless it only repeats the addresses."""


def info_column(key: str, holds_addresses: bool) -> Column:
    return Column(
        heading=lambda: key,
        tip=lambda: tr("Your own notes. They do not affect the plan."),
        field=typed.InfoKey(key, holds_addresses),
    )
