"""When a command is enabled or ticked: conditions on the window's situation, each with a name."""

from collections.abc import Callable
from typing import NamedTuple

from opij1di_gui.session.session import Session
from opij1di_solver import Instance
from opij1di_solver.model.aims import Layout, Repair
from opij1di_solver.model.instance import default_layout


class Situation(NamedTuple):
    """`on_desk` says that the open plan is in sight, and `concealed` that its verdict is held back."""

    session: Session
    on_desk: bool
    presenting: bool
    concealed: bool
    has_selection: bool

    @property
    def instance(self) -> Instance:
        return self.session.document.instance


Condition = Callable[[Situation], bool]


def editing(now: Situation) -> bool:
    return now.on_desk and not now.presenting


def no_exercise_is_open(now: Situation) -> bool:
    """An exercise has no plan to show, export or print."""
    return now.instance.exercise is None


def verdict_is_told(now: Situation) -> bool:
    return now.on_desk and not now.concealed


def there_are_jobs(now: Situation) -> bool:
    return editing(now) and len(now.instance.jobs) > 0


def jobs_are_selected(now: Situation) -> bool:
    return editing(now) and now.has_selection


def jobs_have_dates_to_choose(now: Situation) -> bool:
    return jobs_are_selected(now) and bool(now.instance.scale.days)


def is_a_circuit(now: Situation) -> bool:
    return now.instance.circuit


def plan_was_issued(now: Situation) -> bool:
    return editing(now) and now.instance.issued is not None


def plan_has_a_list(now: Situation) -> bool:
    return editing(now) and now.instance.source is not None


def plan_could_differ(now: Situation) -> bool:
    return editing(now) and now.session.can_plan_afresh


def not_all_fit(now: Situation) -> bool:
    outcome = now.session.outcome
    return verdict_is_told(now) and outcome is not None and outcome.needs_a_fix


def demand_shows_why(now: Situation) -> bool:
    """The demand plot knows only plain instances."""
    return not_all_fit(now) and not now.instance.features


def can_undo(now: Situation) -> bool:
    return now.on_desk and now.session.undo.canUndo()


def can_redo(now: Situation) -> bool:
    return now.on_desk and now.session.undo.canRedo()


def layout_is(layout: Layout) -> Condition:
    return lambda now: default_layout(now.instance) is layout


def repair_is(repair: Repair) -> Condition:
    return lambda now: now.instance.settings.repair == repair.name
