"""The problem to be solved: machines, jobs, and what was saved with them."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, TypeVar

import numpy as np

from opij1di_solver import limits, values
from opij1di_solver.compiled.builder import Builder
from opij1di_solver.compiled.features import Feature
from opij1di_solver.compiled.fixed import check_fixed
from opij1di_solver.compiled.form import CompiledRules
from opij1di_solver.compiled.rounds import Rounds
from opij1di_solver.compiled.stays import check_stays
from opij1di_solver.model import aims, identity
from opij1di_solver.model.jobs import JOB_RULES, NO_DEADLINE, NO_RULES, Job, JobList
from opij1di_solver.model.list_source import ListSource
from opij1di_solver.model.machines import MACHINE_RULES, Machine, machine_list
from opij1di_solver.model.records.colours import Colours
from opij1di_solver.model.records.exercise import Exercise
from opij1di_solver.model.records.handouts import Handouts
from opij1di_solver.model.records.issue import Issue
from opij1di_solver.model.records.table import record
from opij1di_solver.model.records.words import USUAL_WORDS, Words
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.schedule_times import by_its_dates, without_lost_times
from opij1di_solver.model.time_warnings import time_warnings
from opij1di_solver.rules.circuit import CIRCUIT
from opij1di_solver.rules.kinds import LAST_SLOT, TimeValue
from opij1di_solver.rules.most_waiting import MOST_WAITING
from opij1di_solver.rules.needs import RESOURCES, Resource
from opij1di_solver.rules.now import NOW
from opij1di_solver.rules.rule import Rule, check_rules, declared, rules_of
from opij1di_solver.rules.walk import WALK
from opij1di_solver.text.errors import InputError, InputWarning, located
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.text.places import job_place, machine_place
from opij1di_solver.text.wording import Wording
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.clock import Clock
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.scales import scale_of
from opij1di_solver.time.values import Moment, Time
from opij1di_solver.values import Ints, Notes, frozen

_T = TypeVar("_T")


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """What an instance asks of `solve`, unless its arguments say otherwise. None is the default.

    Args:
        minimize: What to give up when not all fit: "late-jobs", "max-tardiness" or "total-tardiness".
        prefer: How to lay the plan out: "latest", "earliest", "least-waiting" or "fewest-changes".

    >>> Settings(prefer="earliest").repair
    'late-jobs'
    """

    minimize: str | None = None
    prefer: str | None = None

    def __post_init__(self) -> None:
        values.check_choice("minimize", self.minimize, aims.REPAIRS)
        values.check_choice("prefer", self.prefer, aims.LAYOUTS)

    @property
    def repair(self) -> str:
        """`minimize`, or its default."""
        return self.minimize or aims.LATE_JOBS.name

    def overridden(self, minimize: str | None, prefer: str | None) -> "Settings":
        return Settings(
            minimize=self.minimize if minimize is None else minimize,
            prefer=self.prefer if prefer is None else prefer,
        )


@dataclass(frozen=True, init=False)
class Instance:
    """A problem to be solved: machines, the jobs that visit them, and what was saved with them.

    It cannot be changed; `dataclasses.replace` makes a changed copy. Bad input raises `InputError`.

    Args:
        machines: A count, or a list of names and `Machine`s.
        jobs: The `Job`s.
        title: Stands over the handouts.
        settings: What `solve` aims at, unless its arguments say otherwise.
        clock: Gives the slots their times of day.
        calendar: In place of a clock, makes each slot a working day.
        info: The user's own notes, text to text.
        schedule: The plan that was saved with the instance.
        issued: The plan that was handed out, from which changes are counted.
        now: The first slot still to come, or its time. What `schedule` begins before then has happened.
        circuit: Whether the jobs go round the machines in waves.
        resources: The `Resource`s that machines and jobs may need.
        walk: The least gap between a party's visits: `{"between_areas": …, "within_area": …}`.
        most_waiting: How long any party may be idle in all: slots, or text such as "45 min".
        source: The list that the window imported the jobs from.
        words, issue, handouts, exercise, colours: Records that are no rules, as the instance file has them.

    The rest is worked out: `scale` tells the time, `deadlines` holds each job's last slot, and `compiled`
    the other rules in slots. `rounds` is None without a circuit.

    >>> instance = Instance(["Blood", "ECG"], [Job("Ada", "09:30")], clock=Clock("09:00", 10))
    >>> instance.deadlines.tolist()
    [3]
    """

    machines: tuple[Machine, ...]
    jobs: JobList
    title: str | None
    settings: Settings
    clock: Clock | None
    info: Mapping[str, str]
    schedule: Schedule | None
    issued: Schedule | None
    calendar: Calendar | None
    source: ListSource | None = field(repr=False)
    words: Words = field(repr=False)
    issue: Issue | None = field(repr=False)
    handouts: Handouts | None = field(repr=False)
    exercise: Exercise | None = field(repr=False)
    colours: Colours | None = field(repr=False)
    # The table of the plan's own rules. Each is also an argument of `__init__`.
    circuit: bool = declared(CIRCUIT)
    now: Moment = declared(NOW)
    resources: Sequence[Resource] = declared(RESOURCES)
    walk: Mapping[str, int | str] = declared(WALK)
    most_waiting: int | str | None = declared(MOST_WAITING)
    scale: TimeScale = field(init=False, repr=False, compare=False)
    compiled: CompiledRules = field(init=False, repr=False, compare=False)
    deadlines: Ints = field(init=False, repr=False, compare=False)
    rounds: Rounds | None = field(init=False, repr=False, compare=False)

    def __init__(
        self,
        machines: int | Iterable[str | Machine],
        jobs: Iterable[Job] = (),
        *,
        title: str | None = None,
        settings: Settings | None = None,
        clock: Clock | None = None,
        info: Mapping[str, str] | None = None,
        schedule: Schedule | None = None,
        issued: Schedule | None = None,
        now: int | str = 1,
        calendar: Calendar | None = None,
        circuit: bool = False,
        source: ListSource | None = None,
        words: Words | Mapping[str, object] | None = None,
        issue: Issue | Mapping[str, object] | None = None,
        handouts: Handouts | Mapping[str, object] | None = None,
        exercise: Exercise | Mapping[str, object] | None = None,
        resources: Sequence[Resource] = (),
        walk: Mapping[str, int | str] | None = None,
        most_waiting: int | str | None = None,
        colours: Colours | Mapping[str, object] | None = None,
    ) -> None:
        _check_kind("settings", settings, Settings)
        _check_kind("clock", clock, Clock)
        _check_kind("schedule", schedule, Schedule)
        _check_kind("issued", issued, Schedule)
        _check_kind("calendar", calendar, Calendar)
        _check_kind("source", source, ListSource)
        scale = scale_of(clock, calendar)
        vars(self).update(
            machines=machine_list(machines),
            jobs=JobList.of(jobs),
            title=None if title is None else values.text(title, tr("the title")),
            settings=settings or Settings(),
            clock=clock,
            info=Notes.of(info),
            schedule=schedule and by_its_dates(schedule, scale),
            issued=issued and by_its_dates(issued, scale),
            now=now,
            calendar=calendar,
            circuit=circuit,
            resources=resources,
            walk=walk,
            most_waiting=most_waiting,
            source=source,
            words=record("words", words) or USUAL_WORDS,
            issue=record("issue", issue),
            handouts=record("handouts", handouts),
            exercise=record("exercise", exercise),
            colours=record("colours", colours),
            scale=scale,
        )
        check_rules(self)
        values.check_unique(self.jobs.names, "jobs")
        identity.check_ids_differ(self.jobs.ids)
        deadlines = _deadlines_in_slots(self.jobs, scale)
        if self.circuit:
            _check_suits_a_circuit(self)
        compiled = _compiled(self)
        vars(self)["compiled"] = compiled
        vars(self)["deadlines"] = _deadlines_that_count(deadlines, compiled)
        rounds = Rounds(compiled, self.jobs.names, self.machine_names, scale) if compiled.circuit else None
        vars(self)["rounds"] = rounds
        if scale.has_dates:
            _check_slots_have_dates(self)
        if self.compiled.fixed:
            check_fixed(self.compiled, self.jobs.names, self.machine_names, self.scale)
        check_stays(compiled, self.jobs.names, scale)
        # A changed copy brings its jobs as a JobList, and so does a reader, which has its own way to warn.
        if self.jobs and not isinstance(jobs, JobList):
            for remark in remarks_on(self):
                warnings.warn(remark, InputWarning, stacklevel=2)

    @property
    def day(self) -> CompiledRules:
        """`compiled`, under the name that programs may already use."""
        return self.compiled

    @property
    def machine_names(self) -> tuple[str, ...]:
        return tuple(machine.name for machine in self.machines)

    @property
    def need_names(self) -> tuple[str, ...]:
        """The names of all that can be needed: the machines, and then the resources."""
        return self.compiled.need_names

    @property
    def features(self) -> frozenset[Feature]:
        """The kinds of real-day rule that ask for something. With none, the instance is *plain*."""
        return self.compiled.features

    @property
    def under_way(self) -> bool:
        """Has the plan been handed out, or the day begun? Then it is changed as little as can be."""
        return self.issued is not None or self.compiled.now > 1

    def _repr_html_(self) -> str:
        """Return the table that Jupyter shows."""
        from opij1di_solver.notebook import instance_html

        return instance_html(self)


PLAN_RULES = rules_of(Instance)
RULES = (*JOB_RULES, *MACHINE_RULES, *PLAN_RULES)
"""The table of rules."""


def given_values(instance: Instance, rule: Rule[_T]) -> Mapping[int, _T]:
    """Return a rule's values that are not its default, by their owners' positions. The plan's is 0."""
    if rule in JOB_RULES:
        return instance.jobs.given(rule)
    owners = instance.machines if rule in MACHINE_RULES else [instance]
    return {at: value for at, owner in enumerate(owners) if not rule.is_default(value := rule.of(owner))}


def owner_name(instance: Instance, rule: Rule[Any], position: int) -> str:
    """Return the name of the job or the machine that has a rule, or nothing for the plan."""
    if rule in JOB_RULES:
        return instance.jobs.names[position]
    return instance.machines[position].name if rule in MACHINE_RULES else ""


def given_times(instance: Instance) -> Iterator[tuple[str, TimeValue]]:
    """Yield each time within a rule that is given, with the name of its owner."""
    for rule in (*PLAN_RULES, *MACHINE_RULES, *JOB_RULES):
        times_in = cache(rule.kind.times)  # A long list repeats a few values.
        for position, value in given_values(instance, rule).items():
            for time in times_in(value):
                yield owner_name(instance, rule, position), time


def remarks_on(instance: Instance) -> list[str]:
    """Return a sentence on each thing that is not taken exactly as it was given, such as rounded minutes."""
    if not instance.scale.has_times:
        return []
    jobs = instance.jobs
    times = list(given_times(instance))
    if any(jobs.due_times):
        deadlines = (TimeValue(LAST_SLOT, due) for due in jobs.due_times)
        times += zip(jobs.names, deadlines, strict=True)
    return time_warnings(times, instance.scale, instance.clock)


def wording_of(instance: Instance) -> Wording:
    """Return how `tr` should word the texts about a plan."""
    if not instance.scale.has_times:
        return instance.words.wording("slots")
    return instance.words.wording("clock" if instance.scale.has_minutes else "calendar")


def due_as_given(instance: Instance, row: int) -> Moment:
    """Return when a job is due, in the user's own terms: 09:40 stays 09:40, though its slot ends at 09:30."""
    last_slot = int(instance.deadlines[row])
    typed = instance.jobs.due_times[row]
    if instance.compiled.dates:  # A time may hold on each of several days, and would not say which is meant.
        return last_slot
    if typed and instance.scale.last_slot_by(typed) == last_slot:
        return typed
    cut_short = instance.jobs.due_slots[row] > last_slot
    end = instance.clock.daily_clocks[0].end if instance.clock else None
    return Time.stored(end) if cut_short and end else last_slot


def is_for_people(instance: Instance) -> bool:
    """Is it a planner's day, as against an exercise in slots and deadlines?"""
    return bool(instance.clock or instance.features or instance.compiled.groups)


def usual_layout(instance: Instance) -> aims.Layout:
    """Return the layout with no setting. People would rather not wait; a student expects the left shift's."""
    return aims.LEAST_WAITING if is_for_people(instance) else aims.LATEST


def chosen_layout(instance: Instance) -> aims.Layout:
    """Return the layout of a plan that is made from scratch."""
    prefer = instance.settings.prefer
    return usual_layout(instance) if prefer is None else aims.LAYOUTS[prefer]


def default_layout(instance: Instance) -> aims.Layout:
    """Return the layout of the next plan, unless another is asked for."""
    return aims.FEWEST_CHANGES if instance.under_way else chosen_layout(instance)


def plain_version(instance: Instance) -> Instance:
    """Return the instance with its machines, deadlines and weights, and no real-day rule or saved plan."""
    jobs = replace(instance.jobs, rules=(NO_RULES,) * len(instance.jobs))
    clock = instance.clock
    if instance.compiled.dates:  # Several days are a rule too, so their slots are just numbered.
        jobs = jobs.with_deadlines(dict(enumerate(instance.deadlines.tolist())))
        clock = None
    return Instance(
        instance.machine_names, jobs, title=instance.title, clock=clock, calendar=instance.calendar
    )


def _compiled(instance: Instance) -> CompiledRules:
    """Compile every rule: the plan's, then the machines', then the jobs', so each may read those before."""
    jobs = instance.jobs
    builder = Builder(jobs.names, instance.machine_names, instance.scale)
    for rule in (*PLAN_RULES, *MACHINE_RULES):
        for at, value in given_values(instance, rule).items():
            with located(machine_place(at, builder.machines[at]) if rule in MACHINE_RULES else ""):
                rule.compile(at, value, builder)
    by_name = {rule.name: rule for rule in JOB_RULES}
    for row in jobs.ruled:
        try:  # Not `located`, which would word the place of each of many jobs.
            for name, value in jobs.rules[row].items():
                by_name[name].compile(row, value, builder)
        except InputError as error:
            raise InputError(f"{job_place(row, jobs.names[row])}: {error}") from None
    if builder.has_several_days:
        builder.settle_the_days(jobs.given_deadlines())
    saved = saved_past(instance) if builder.form.now > 1 else None
    return builder.finish(saved.slots, saved.copies) if saved else builder.finish(None, None)


def saved_past(instance: Instance) -> Schedule | None:
    """Return the saved schedule in the instance's rows and columns, less visits whose time is gone."""
    if instance.schedule is None:
        return None
    saved = without_lost_times(instance.schedule, instance.scale)
    return saved.arranged(instance.jobs.names, instance.machine_names)


def _deadlines_in_slots(jobs: JobList, scale: TimeScale) -> Ints:
    slots = jobs.due_slots
    if any(jobs.due_times):
        timed = {row: time for row, time in enumerate(jobs.due_times) if time}
        slot_by: dict[Time, int] = {}
        for row, time in timed.items():
            if time not in slot_by:
                with located(job_place(row, jobs.names[row])):
                    slot_by[time] = scale.last_slot_by(time)
        slots = slots.copy()
        slots[list(timed)] = [slot_by[time] for time in timed.values()]
    if scale.last_slot is not None:
        slots = np.minimum(slots, scale.last_slot)
    return frozen(slots)


def _deadlines_that_count(own: Ints, compiled: CompiledRules) -> Ints:
    """Return each job's last slot on the days when it can come. An absent job is never late."""
    deadlines = compiled.dates.deadlines if compiled.dates else own
    if compiled.absent:
        deadlines = deadlines.copy()
        deadlines[list(compiled.absent)] = NO_DEADLINE
    return frozen(deadlines)


def _check_suits_a_circuit(instance: Instance) -> None:
    for rule in RULES:
        for at in () if rule.suits_a_circuit else given_values(instance, rule):
            place = job_place if rule in JOB_RULES else machine_place
            with located("" if rule in PLAN_RULES else place(at, owner_name(instance, rule, at))):
                raise InputError(tr("a circuit cannot have {field}", field=quoted(rule.name)))


def _check_slots_have_dates(instance: Instance) -> None:
    """Refuse a slot whose number is so large that it would lie after the year 9999."""
    last_slots = np.where(instance.deadlines == NO_DEADLINE, 0, instance.deadlines)
    for job, slot in instance.compiled.arrivals.items():
        last_slots[job] = max(last_slots[job], slot)
    if last_slots.max(initial=0) > limits.MAX_DATED_SLOT:
        row = int(last_slots.argmax())
        with located(job_place(row, instance.jobs.names[row])):
            raise InputError(tr("with dates, there are at most {n} slots", n=number(limits.MAX_DATED_SLOT)))


def _check_kind(name: str, value: object, kind: type) -> None:
    if value is not None and not isinstance(value, kind):
        raise InputError(
            tr("{what} must be a {kind}, not {value}", what=name, kind=kind.__name__, value=quoted(value))
        )
