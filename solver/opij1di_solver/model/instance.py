"""The problem to be solved: machines, jobs, and what was saved with them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace

import numpy as np

from opij1di_solver import limits
from opij1di_solver.model import values
from opij1di_solver.model.day import Day
from opij1di_solver.model.jobs import Job, JobList, job_place
from opij1di_solver.model.rules import NO_RULES, moment, periods
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.time.clock import Clock
from opij1di_solver.model.values import NO_NOTES, Ints, Notes, frozen
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.phrases import nearest_hint, quoted

REPAIRS = ("late-jobs", "max-tardiness", "total-tardiness")
LAYOUTS = ("latest", "earliest", "least-waiting", "fewest-changes")


@dataclass(frozen=True, slots=True)
class Machine:
    """`copies` is how many jobs it takes at once. `closed` is slots, and ranges such as 10:00-10:30."""

    name: str
    _: KW_ONLY
    info: Mapping[str, str] = NO_NOTES
    copies: int = 1
    closed: Sequence[int | str] = ()

    def __post_init__(self) -> None:
        values.name(self.name)
        object.__setattr__(self, "copies", values.whole_number(self.copies, "copies", 1, limits.MAX_COPIES))
        object.__setattr__(self, "closed", periods(self.closed, "closed"))
        object.__setattr__(self, "info", Notes.of(self.info))


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """What to give up when not all fit, and how to lay the plan out. None is the default."""

    minimize: str | None = None
    prefer: str | None = None

    def __post_init__(self) -> None:
        for what, choice, known in (("minimize", self.minimize, REPAIRS), ("prefer", self.prefer, LAYOUTS)):
            if choice is not None and values.text(choice, what) not in known:
                raise InputError(f"{what} cannot be {quoted(choice)}; {nearest_hint(choice, known)}")

    @property
    def repair(self) -> str:
        return self.minimize or REPAIRS[0]

    def overridden(self, minimize: str | None, prefer: str | None) -> "Settings":
        return Settings(
            minimize=self.minimize if minimize is None else minimize,
            prefer=self.prefer if prefer is None else prefer,
        )


@dataclass(frozen=True, init=False)
class Instance:
    """Machines (a count, or a list of names) and the jobs that each need one slot on all of them.

    `schedule` is the plan that was saved with the instance, `issued` the one that people were told, and
    `now` the first slot still to come. `deadlines` holds each job's last slot, with the clock applied.
    `dataclasses.replace` makes a changed copy.
    """

    machines: tuple[Machine, ...]
    jobs: JobList
    title: str | None
    settings: Settings
    clock: Clock | None
    info: Mapping[str, str]
    schedule: Schedule | None
    issued: Schedule | None
    now: int | str
    day: Day = field(init=False, repr=False, compare=False)
    deadlines: Ints = field(init=False, repr=False, compare=False)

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
    ) -> None:
        for value, kind in ((settings, Settings), (clock, Clock), (schedule, Schedule), (issued, Schedule)):
            if value is not None and not isinstance(value, kind):
                raise InputError(f"{kind.__name__.lower()} must be a {kind.__name__}, not {quoted(value)}")
        vars(self).update(
            machines=machine_list(machines),
            jobs=JobList.of(jobs),
            title=None if title is None else values.text(title, "the title"),
            settings=settings or Settings(),
            clock=clock,
            info=Notes.of(info),
            schedule=schedule,
            issued=issued,
            now=moment(now, "now"),
        )
        values.check_unique(self.jobs.names, "jobs")
        vars(self).update(deadlines=_deadlines_in_slots(self.jobs, clock), day=Day(self))

    @property
    def machine_names(self) -> tuple[str, ...]:
        return tuple(machine.name for machine in self.machines)

    @property
    def under_way(self) -> bool:
        """Has the plan been handed out, or the day begun? Then it is changed as little as can be."""
        return self.issued is not None or self.day.now > 1


def usual_layout(instance: Instance) -> str:
    """A plan with a clock or a real-day rule is for people, who would rather not wait."""
    return "least-waiting" if instance.clock or instance.day.rules else "latest"


def chosen_layout(instance: Instance) -> str:
    return instance.settings.prefer or usual_layout(instance)


def default_layout(instance: Instance) -> str:
    return "fewest-changes" if instance.under_way else chosen_layout(instance)


def plain_version(instance: Instance) -> Instance:
    """The instance with its machines, deadlines and weights, and no real-day rule or saved plan."""
    jobs = replace(instance.jobs, rules=(NO_RULES,) * len(instance.jobs))
    return Instance(instance.machine_names, jobs, title=instance.title, clock=instance.clock)


def _deadlines_in_slots(jobs: JobList, clock: Clock | None) -> Ints:
    slots = jobs.due_slots
    if any(jobs.due_times):
        rows = [row for row, time in enumerate(jobs.due_times) if time]
        if clock is None:
            place, time = job_place(rows[0], jobs.names[rows[0]]), jobs.due_times[rows[0]]
            raise InputError(f"{place}: the deadline {quoted(time)} is a time of day, and there is no clock")
        slot_by = {time: clock.last_slot_by(time) for time in set(jobs.due_times) if time}
        slots = slots.copy()
        slots[rows] = [slot_by[time] for time in jobs.due_times if time]
    if clock is not None and clock.end is not None:
        slots = np.minimum(slots, clock.last_slot_by(clock.end))
    return frozen(slots)


def default_machine_name(position: int) -> str:
    return f"M{position + 1}"


def default_job_name(position: int) -> str:
    return f"J{position + 1}"


def checked_machine_count(value: object) -> int:
    return values.whole_number(value, "the number of machines", 1, limits.MAX_MACHINES)


def machines_from_text(text: str) -> int | list[str]:
    """As people give machines: "3", or "Blood, ECG, X-ray"."""
    if re.fullmatch(r"\s*[-+]?\d{1,30}\s*", text):
        return int(text)
    return [name.strip() for name in text.split(",")]


def machine_list(given: object) -> tuple[Machine, ...]:
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        return tuple(Machine(default_machine_name(k)) for k in range(checked_machine_count(given)))
    given, machines = list(given), []
    checked_machine_count(len(given))
    for position, machine in enumerate(given, 1):
        with located(f"machine {position}"):
            machines.append(machine if isinstance(machine, Machine) else Machine(machine))
    values.check_unique(tuple(machine.name for machine in machines), "machines")
    return tuple(machines)
