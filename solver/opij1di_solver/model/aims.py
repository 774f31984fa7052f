"""What a plan can aim at. Each repair and each layout is defined once, by the measures that it wants low."""

from collections.abc import Callable
from enum import Enum
from typing import NamedTuple

from opij1di_solver.text.language import tr


class Measure(Enum):
    """A number, never below 0, that a plan should keep low. `analysis/measuring.py` defines each.

    The value names the method that counts the measure in each search under `engines/`: in
    `shared/local/costs.py`, `shared/exact.py` and `circuit/costs.py`. A test fails if any lacks a measure.
    """

    LATE_WEIGHT = "late_weight"
    LATE_JOBS = "late_jobs"
    WORST_DELAY = "worst_delay"
    TOTAL_DELAY = "total_delay"
    MAKESPAN = "makespan"
    WAITING = "waiting"
    ALL_WAITING = "all_waiting"
    """As `WAITING`, but in a layout it counts the late jobs too."""
    EARLINESS = "earliness"
    """How far on-time visits are from their deadlines."""
    UNDATED_SLOTS = "undated_slots"
    """How far the visits of jobs with no deadline are from the start."""
    CHANGED_JOBS = "changed_jobs"
    CHANGED_VISITS = "changed_visits"
    FINISHES = "finishes"
    """The sum of the jobs' last slots."""
    REFUSALS = "refusals"
    """The wishes that are not granted, as one number in which each rank outweighs all worse ones."""
    UNFAIRNESS = "unfairness"
    """How unevenly those are spread over the jobs."""


OF_ON_TIME_JOBS = frozenset({Measure.MAKESPAN, Measure.WAITING, Measure.EARLINESS, Measure.UNDATED_SLOTS})
"""In a layout, these measures leave the late jobs out. Those should end early, even if they then wait."""


class Repair(NamedTuple):
    """What to give up when not all fit: a value of `minimize`."""

    name: str
    title: Callable[[], str]
    measure: Measure


class Layout(NamedTuple):
    """How to lay a plan out: a value of `prefer`.

    `measures` are searched for in their order. `tie_breaks` only choose among plans that were found anyway.
    A plan is called best by the layout when its first `claims` measures are proven least. The first
    `before_wishes` of them count for more than any wish, and the others for less.
    """

    name: str
    title: Callable[[], str]
    measures: tuple[Measure, ...]
    tie_breaks: tuple[Measure, ...] = (Measure.FINISHES,)
    claims: int = 1
    before_wishes: int = 0


LATE_JOBS = Repair("late-jobs", lambda: tr("Fewest late jobs"), Measure.LATE_WEIGHT)
MAX_TARDINESS = Repair("max-tardiness", lambda: tr("Least worst delay"), Measure.WORST_DELAY)
TOTAL_TARDINESS = Repair("total-tardiness", lambda: tr("Least total delay"), Measure.TOTAL_DELAY)

REPAIRS = {each.name: each for each in (LATE_JOBS, MAX_TARDINESS, TOTAL_TARDINESS)}

LATEST = Layout(
    "latest", lambda: tr("As late as possible"), (Measure.EARLINESS, Measure.UNDATED_SLOTS), claims=2
)
EARLIEST = Layout(
    "earliest",
    lambda: tr("Finish earliest"),
    (Measure.MAKESPAN,),
    tie_breaks=(Measure.WAITING, Measure.FINISHES),
)
LEAST_WAITING = Layout("least-waiting", lambda: tr("Least waiting"), (Measure.WAITING,))
FEWEST_CHANGES = Layout(
    "fewest-changes",
    lambda: tr("Fewest changes"),
    (Measure.CHANGED_JOBS, Measure.CHANGED_VISITS, Measure.WAITING),
    claims=2,
    before_wishes=2,
)

LAYOUTS = {each.name: each for each in (LATEST, EARLIEST, LEAST_WAITING, FEWEST_CHANGES)}
