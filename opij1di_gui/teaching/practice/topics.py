"""What can be practised."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from opij1di_gui.teaching.practice import fast_test, late_jobs, left_shift, two_machines
from opij1di_gui.teaching.practice.attempt import Attempt
from opij1di_gui.teaching.practice.drill_state import deadlines_in_a_line
from opij1di_gui.teaching.practice.questions import Drill
from opij1di_solver import InputError, Instance, generate, trace, values
from opij1di_solver.model.instance import plain_version
from opij1di_solver.model.records.exercise import USUAL_TOPIC, Exercise
from opij1di_solver.text import phrases
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr

MOST_JOBS = 60
MOST_MACHINES = 20

_SEED_STRIDE = 100_000
"""Past every seed that `new_seed` gives, so that two of those never come to the same task."""
_SEEDS_TRIED = 50


class TaskSettings(NamedTuple):
    """What a random task is made from. There are two machines or more, and more jobs than that."""

    jobs: int
    machines: int
    seed: int
    infeasible: bool


class PracticeTopic(NamedTuple):
    """An algorithm to practise. Its `name` is saved in an exercise.

    `generate` makes a random instance. `simplify` leaves what the drill goes by, or refuses an instance.
    `facts` is what the chart does not show. The last two fields say which `TaskSettings` count.
    """

    name: str
    title: Callable[[], str]
    drill: Callable[[Instance], Drill]
    generate: Callable[[TaskSettings], Instance]
    simplify: Callable[[Instance], Instance] = plain_version
    facts: Callable[[Instance], str] = deadlines_in_a_line
    has_machine_count: bool = True
    has_verdict: bool = True

    def task(self, settings: TaskSettings) -> Instance:
        """Return a random instance, with a title that says how to get the same one again."""
        instance = self.generate(settings)
        title = tr(
            "{jobs} on {machines}, seed {seed}",
            jobs=phrases.jobs(len(instance.jobs)),
            machines=phrases.machines(len(instance.machines)),
            seed=settings.seed,
        )
        return replace(instance, title=title)

    def begin(self, instance: Instance) -> "DrillTask":
        """Return the task of working through this instance, or refuse the instance."""
        if len(instance.jobs) > MOST_JOBS or len(instance.machines) > MOST_MACHINES:
            raise InputError(
                tr(
                    "Practice takes up to {jobs} on {machines}.",
                    jobs=phrases.jobs(MOST_JOBS),
                    machines=phrases.machines(MOST_MACHINES),
                )
            )
        return DrillTask(self, self.simplify(instance))


class DrillTask(NamedTuple):
    topic: PracticeTopic
    instance: Instance

    def attempt(self) -> Attempt:
        return Attempt(self.topic.drill(self.instance))

    def as_exercise(self) -> Instance:
        return replace(self.instance, exercise=Exercise(topic=self.topic.name))


def _with_shifts(settings: TaskSettings) -> Instance:
    """Return `generate`'s instance for the seed or, if that needs no shift, the next in a fixed series."""
    for tried in count():
        seed = settings.seed + tried * _SEED_STRIDE
        instance = generate(settings.jobs, settings.machines, seed=seed, infeasible=settings.infeasible)
        if tried == _SEEDS_TRIED or any(step.kind == "shift" for step in trace(instance)):
            break
    return instance


LEFT_SHIFT = PracticeTopic(USUAL_TOPIC, lambda: tr("Left shift"), left_shift.drill, _with_shifts)
_ALL = (
    LEFT_SHIFT,
    PracticeTopic("fast-test", lambda: tr("Fast test"), fast_test.drill, _with_shifts),
    PracticeTopic(
        "late-jobs",
        lambda: tr("Fewest late jobs"),
        late_jobs.drill,
        lambda settings: late_jobs.task(settings.jobs, settings.machines, settings.seed),
        has_verdict=False,
    ),
    PracticeTopic(
        "two-machines",
        lambda: tr("Two machines"),
        two_machines.drill,
        lambda settings: two_machines.task(settings.jobs, settings.seed),
        two_machines.simplify,
        two_machines.facts,
        has_machine_count=False,
        has_verdict=False,
    ),
)
TOPICS = {topic.name: topic for topic in _ALL}


def as_exercise(instance: Instance) -> Instance:
    """Return the instance as an exercise. With real-day rules, or too many jobs, it stays a plan."""
    is_small = len(instance.jobs) <= MOST_JOBS and len(instance.machines) <= MOST_MACHINES
    return replace(instance, exercise=Exercise()) if is_small and not instance.features else instance


def task_of(instance: Instance) -> DrillTask:
    """Return the task that an exercise file sets."""
    name = instance.exercise.topic if instance.exercise else USUAL_TOPIC
    with located("exercise"):
        values.check_choice("topic", name, TOPICS)
    return TOPICS[name].begin(instance)
