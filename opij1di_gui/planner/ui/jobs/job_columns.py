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
from opij1di_gui.planner.ui.jobs.column_widths import Claim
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

Condition = Callable[[Instance], bool]


@dataclass(frozen=True, kw_only=True, eq=False)
class Column:
    """A column shows a `field` of the jobs, a `summary` of what a dialog edits, or something `planned`.

    Its `heading` is by default its field's label. `planned` gives Qt's data for an outcome, a row and a role.
    `sort_key`, or `plan_key` for what is planned, gives a number for each job; with neither, the texts are
    sorted. The width is that of the first rows, or else of `samples`, up to `widest` line heights.
    It is in sight when it `is_used`, and can be asked for when it `is_on_offer`.
    """

    heading: Callable[[], str] | None = None
    tip: Callable[[], str]
    field: typed.TableField | None = None
    planned: Callable[[Outcome, int, int], Any] | None = None
    summary: Callable[[Instance, int], str] | None = None
    blank: Callable[[], str] = str
    alignment: Qt.AlignmentFlag = LEFT
    has_icon: bool = False
    text_as_tip: bool = True
    is_used: Condition = lambda instance: True
    is_on_offer: Condition = lambda instance: True
    claim: Claim = Claim.NONE
    sort_key: Callable[[Instance], Ints] | None = None
    plan_key: Callable[[Outcome], Ints] | None = None
    samples: Callable[[Instance], list[str]] | None = None
    widest: int = 11

    @property
    def typed_field(self) -> typed.TableField | None:
        """The column's field, if text can be typed into it."""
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


def _if_given(field: Field[Any]) -> Condition:
    """Show a column once any job has its field: what was typed must be seen, even if it asks nothing."""
    return lambda instance: instance.jobs.has(field)


def _never(_: Instance) -> bool:
    return False


def _has_no_times(instance: Instance) -> bool:
    return not instance.scale.has_times


def _is_no_circuit(instance: Instance) -> bool:
    return not instance.circuit


def _uses_visits(instance: Instance) -> bool:
    """Are the visits shown? Beside wishes only if some job has any, or has no wishes and so visits all."""
    if wishing := instance.jobs.given(wishes.WISHES):
        return len(wishing) < len(instance.jobs) or any(instance.jobs.given(visits.VISITS).values())
    return Feature.VISITS in instance.features


def _visits(instance: Instance, row: int) -> str:
    has_wishes = bool(instance.jobs.value(wishes.WISHES, row))
    return typed.text_of(instance, visits.VISITS, row) or (tr("only wishes") if has_wishes else "")


def _uses_weights(instance: Instance) -> bool:
    """Are the weights shown? On a real day only if they are used, since the rules need the space."""
    is_an_exercise = not instance.features and not instance.scale.has_times
    return is_an_exercise or bool((instance.jobs.weights != 1).any())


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
    tip=lambda: tr(
        "Click a heading to sort by it. What is typed goes into all the selected rows, but for a name."
    ),
    field=jobs.NAME,
    widest=25,
)
DEADLINE = Column(
    tip=lambda: tr("The last slot that the job may use, or the time or date by which it must be done."),
    field=jobs.DEADLINE,
    alignment=CENTRE,
    text_as_tip=False,
    is_used=lambda instance: _has_no_times(instance) or instance.jobs.has(jobs.DEADLINE),
    sort_key=lambda instance: instance.deadlines,
)
WEIGHT = Column(
    tip=lambda: tr("What it costs if this job is late."),
    field=jobs.WEIGHT,
    alignment=CENTRE,
    text_as_tip=False,
    is_used=_uses_weights,
    sort_key=lambda instance: instance.jobs.weights,
)
EARLIEST = Column(
    heading=lambda: tr("Earliest"),
    tip=lambda: tr("The earliest deadline that this job could have, with all others as they are."),
    planned=plan_cells.earliest,
    alignment=CENTRE,
    is_used=lambda instance: not instance.features and _has_no_times(instance),
    is_on_offer=lambda instance: not instance.features,
    plan_key=plan_cells.earliest_key,
    samples=plan_cells.end_samples,
)
STATUS = Column(
    heading=lambda: tr("Status"),
    tip=lambda: tr("How the job fares in the plan."),
    planned=plan_cells.status,
    has_icon=True,
    is_used=_has_no_times,
    is_on_offer=_never,
    plan_key=plan_cells.status_key,
    samples=plan_cells.status_samples,
    widest=15,
)
WHEN = Column(
    heading=lambda: tr("Times"),
    tip=lambda: tr("From the first visit to the end of the last, with any trouble beneath."),
    planned=plan_cells.when,
    is_used=lambda instance: instance.scale.has_times or instance.circuit,
    is_on_offer=_never,
    claim=Claim.SIGHT,
    plan_key=plan_cells.when_key,
    samples=plan_cells.when_samples,
    widest=14,
)
WAVE = Column(
    heading=lambda: tr("Wave"),
    tip=lambda: tr("The wave in which the job goes round and, if there are several, in which circuit."),
    planned=plan_cells.wave,
    is_used=lambda instance: instance.circuit,
    is_on_offer=_never,
    plan_key=plan_cells.wave_key,
    samples=plan_cells.wave_samples,
)
FIRST_STATION = Column(
    heading=lambda: tr("Starts at"),
    tip=lambda: tr("The station at which the job begins its round."),
    planned=plan_cells.first_station,
    is_used=lambda instance: instance.circuit,
    is_on_offer=_never,
    plan_key=plan_cells.first_station_key,
    samples=lambda instance: list(instance.machine_names),
    widest=8,
)
DATES = Column(
    tip=lambda: tr("The dates on which the job can come. Double-click to tick them."),
    field=days.DAYS,
    blank=lambda: tr_as("dates", "any"),
    is_used=_if_given(days.DAYS),
    is_on_offer=lambda instance: len(instance.scale.days) > 1,
    sort_key=_ranks_of_dates,
)
ARRIVAL = Column(
    tip=lambda: tr("The first slot that the job may use, or the time or date from which it is there."),
    field=arrival.ARRIVAL,
    alignment=CENTRE,
    is_used=_if_given(arrival.ARRIVAL),
    sort_key=_arrivals,
)
VISITS = Column(
    tip=lambda: tr(
        "The machines that the job must visit. Double-click to tick them, or type their names or “any 3”."
    ),
    field=visits.VISITS,
    summary=_visits,
    blank=lambda: tr("all"),
    is_used=_uses_visits,
    claim=Claim.SPARE_ROOM,
    widest=8,
)
WISHES = Column(
    heading=lambda: tr("Wishes"),
    tip=lambda: tr(
        "Best first: Art, Maths. Equal: Art = Maths. With a rank: 4: PE. Seen together: Art + PE. "
        "A choice: any 2 of Art, Maths, PE."
    ),
    field=wishes.WISHES,
    is_used=_if_given(wishes.WISHES),
    is_on_offer=_is_no_circuit,
    claim=Claim.SPARE_ROOM,
)
MOST_WISHES = Column(
    tip=lambda: tr("It gets no more of its wishes than this. With equal wishes, 3 is “any 3 of these”."),
    field=wishes.MOST_WISHES,
    alignment=CENTRE,
    text_as_tip=False,
    is_used=_if_given(wishes.MOST_WISHES),
    is_on_offer=_if_given(wishes.WISHES),
)
NEEDS = Column(
    tip=lambda: tr(
        "Shared resources, such as an interpreter, that it holds from its first visit to its last."
    ),
    field=needs.JOB_NEEDS,
    is_used=_if_given(needs.JOB_NEEDS),
    is_on_offer=_is_no_circuit,
)
LENGTHS = Column(
    heading=lambda: tr("Lengths"),
    tip=lambda: tr("Where the job takes longer or shorter than usual. Double-click to change that."),
    field=lengths.LENGTHS,
    summary=_own_lengths,
    blank=lambda: tr("usual"),
    is_used=_if_given(lengths.LENGTHS),
    claim=Claim.SPARE_ROOM,
    sort_key=lambda instance: instance.compiled.possible_work.sum(axis=1),
    widest=8,
)
AWAY = Column(
    tip=lambda: tr("When the job cannot be anywhere."),
    field=away.AWAY,
    is_used=_if_given(away.AWAY),
    sort_key=_first_slots_away,
)
GROUP = Column(
    tip=lambda: tr("Jobs of one group never share a slot, wait as one, and get one slip."),
    field=group.GROUP,
    is_used=_if_given(group.GROUP),
)
EMAIL = Column(
    tip=lambda: tr("Where the job's letter goes. Put a comma between several addresses."),
    field=jobs.EMAIL,
    is_used=lambda instance: any(instance.jobs.emails),
)

COLUMNS = (
    NAME,
    WHEN,
    DEADLINE,
    DATES,
    WEIGHT,
    EARLIEST,
    STATUS,
    WAVE,
    FIRST_STATION,
    WISHES,
    MOST_WISHES,
    VISITS,
    ARRIVAL,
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
