"""When a command is listed, enabled or ticked: conditions on the window, each with a name."""

from collections.abc import Callable

from opij1di_gui.shell.tabbed_window import TabbedWindow
from opij1di_solver.model.aims import Layout, Repair
from opij1di_solver.model.instance import default_layout
from opij1di_solver.text import language

Condition = Callable[[TabbedWindow], bool]


def planning(window: TabbedWindow) -> bool:
    return window.has_the_planners_face


def in_the_textbook(window: TabbedWindow) -> bool:
    return not window.has_the_planners_face


def never(_window: TabbedWindow) -> bool:
    return False


def editing(window: TabbedWindow) -> bool:
    return window.on_plan_page and not window.presenting


def no_exercise_is_open(window: TabbedWindow) -> bool:
    """Is there a plan to show, export or print? An exercise has none."""
    return window.session.document.instance.exercise is None


def verdict_is_shown(window: TabbedWindow) -> bool:
    return window.on_plan_page and not window.verdict.concealed


def there_are_jobs(window: TabbedWindow) -> bool:
    return editing(window) and len(window.session.document.instance.jobs) > 0


def jobs_are_selected(window: TabbedWindow) -> bool:
    return editing(window) and not window.session.selection.is_empty


def selected_jobs_are_absent(window: TabbedWindow) -> bool:
    absent = window.session.document.instance.compiled.absent
    return (
        bool(absent)
        and jobs_are_selected(window)
        and absent.issuperset(window.session.selection.rows.tolist())
    )


def jobs_have_dates_to_choose(window: TabbedWindow) -> bool:
    return jobs_are_selected(window) and bool(window.session.document.instance.scale.days)


def is_a_circuit(window: TabbedWindow) -> bool:
    return window.session.document.instance.circuit


def editing_no_circuit(window: TabbedWindow) -> bool:
    return editing(window) and not is_a_circuit(window)


def plan_was_issued(window: TabbedWindow) -> bool:
    return editing(window) and window.session.document.instance.issued is not None


def plan_has_a_list(window: TabbedWindow) -> bool:
    return editing(window) and window.session.document.instance.source is not None


def plan_could_differ(window: TabbedWindow) -> bool:
    return editing(window) and window.session.can_plan_afresh


def not_all_fit(window: TabbedWindow) -> bool:
    outcome = window.session.outcome
    return verdict_is_shown(window) and outcome is not None and outcome.needs_a_fix


def demand_shows_why(window: TabbedWindow) -> bool:
    """Can the demand plot explain the verdict? It knows only plain instances."""
    return not_all_fit(window) and not window.session.document.instance.features


def _shows_the_document(window: TabbedWindow) -> bool:
    return window.on_plan_page or window.tab == "handout"


def can_undo(window: TabbedWindow) -> bool:
    return _shows_the_document(window) and window.session.undo.canUndo()


def can_redo(window: TabbedWindow) -> bool:
    return _shows_the_document(window) and window.session.undo.canRedo()


def layout_is(layout: Layout) -> Condition:
    return lambda window: default_layout(window.session.document.instance) is layout


def repair_is(repair: Repair) -> Condition:
    return lambda window: window.session.document.instance.settings.repair == repair.name


def language_is(code: str | None) -> Condition:
    """Return the condition that this language was chosen. None stands for the system's."""
    return lambda window: code == (language.spoken() if window.preferences.language else None)
