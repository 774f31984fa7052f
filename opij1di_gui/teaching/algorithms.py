"""The algorithms that are taught. The Algorithm tab, the lesson and the slides go by this table."""

from collections.abc import Callable
from typing import NamedTuple

from opij1di_gui.planner.document import typed_line
from opij1di_gui.planner.document.typed_line import LineForm
from opij1di_gui.teaching.late_jobs_story import late_jobs_story
from opij1di_gui.teaching.scope import plain_version_warning
from opij1di_gui.teaching.shift_story import ShiftStory
from opij1di_gui.teaching.story import Phase, Story
from opij1di_gui.teaching.two_machine_story import needs_two_machines, two_machine_story
from opij1di_gui.teaching.why_not_story import why_not_story
from opij1di_gui.teaching.window_story import window_story
from opij1di_solver import Instance, Result
from opij1di_solver.compiled.features import described
from opij1di_solver.text.language import tr
from opij1di_solver.tracing import LEFT_SHIFT, two_machines
from opij1di_solver.values import Ints

StoryMaker = Callable[[Instance, Result | None, Ints | None, Callable[[], bool]], Story]
"""Takes an instance, its plan, each job's colour, and whether to stop. It may refuse with InputError."""


def _rules_beyond_deadlines(instance: Instance) -> str:
    """Return a sentence on the rules that the left shift would ignore, or nothing if there are none."""
    if not instance.features:
        return ""
    text = tr(
        "This plan has {rules}, which takes it beyond the textbook problem: the "
        "left shift knows only machines and deadlines. Your plan is not changed "
        "by looking at its plain version.",
        rules=described(instance.features),
    )
    return f"{text} {plain_version_warning(instance.features)}".strip()


def _rules_beyond_lengths(instance: Instance) -> str:
    """Return a sentence on the rules that the two-machine algorithm would ignore, or nothing."""
    unknown = instance.features - two_machines.FEATURES
    if not unknown and not two_machines.is_cut_by_breaks(instance):
        return ""
    return tr(
        "This plan has {rules}, and this algorithm knows only the lengths of the visits. "
        "Your plan is not changed by looking at its plain version.",
        rules=described(unknown) or tr("breaks"),
    )


class Algorithm(NamedTuple):
    """An algorithm that is taught.

    `example` names a file among the examples, and `trace` the same algorithm in the solver's `TRACES`.
    `obstacle` says why it does not apply to an instance, and `left_out` which rules it would have to ignore.
    Each is a sentence, or empty. `line` is how its input is typed.
    """

    key: str
    title: Callable[[], str]
    make_story: StoryMaker
    example: str
    trace: str | None = None
    obstacle: Callable[[Instance], str] = lambda _: ""
    left_out: Callable[[Instance], str] = _rules_beyond_deadlines
    line: LineForm = typed_line.DEADLINES

    def story(
        self,
        instance: Instance,
        plan: Result | None = None,
        colours: Ints | None = None,
        stop: Callable[[], bool] = bool,
    ) -> Story:
        """Return the algorithm's titled story. A story that ends in a no has the reason as its sequel."""
        story = self.make_story(instance, plan, colours, stop)
        story.title = self.title()
        _, ending = story.phases[-1]
        if ending is Phase.FAIL and self is not WHY_NOT:
            story.sequel = WHY_NOT.story(instance, plan, colours, stop)
        return story


WHY_NOT = Algorithm("demand", lambda: tr("Why not"), why_not_story, "overload")
"""Its story is for slides. The window has a view in which any slot can be picked."""

_TABLE = (
    Algorithm("shift", lambda: tr("Left shift"), ShiftStory.of, "left-shift", LEFT_SHIFT),
    Algorithm("test", lambda: tr("Fast test"), window_story, "left-shift"),
    WHY_NOT,
    Algorithm("late-jobs", lambda: tr("Fewest late"), late_jobs_story, "late-jobs", "late-jobs"),
    Algorithm(
        "two-machines",
        lambda: tr("Two machines"),
        two_machine_story,
        "two-machines",
        "two-machines",
        obstacle=needs_two_machines,
        left_out=_rules_beyond_lengths,
        line=typed_line.LENGTHS,
    ),
)

ALGORITHMS = {algorithm.key: algorithm for algorithm in _TABLE}
BY_TRACE = {algorithm.trace: algorithm for algorithm in _TABLE if algorithm.trace}
