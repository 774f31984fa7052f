"""A job's `days`: the dates on which it can come. With several days, each party also keeps to one of them."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from functools import cache

from opij1di_solver.compiled import obstacles
from opij1di_solver.compiled.builder import Builder
from opij1di_solver.compiled.form import Bar
from opij1di_solver.rules import kinds
from opij1di_solver.rules.arrival import ARRIVAL
from opij1di_solver.rules.audit import Audit, Barred, Violation
from opij1di_solver.rules.group import GROUP, members_of_groups, parties
from opij1di_solver.rules.pins import PINS, pinned_visits
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import all_named
from opij1di_solver.time.values import Moment

Days = tuple[str, ...] | None


def usable_hours(given: Mapping[int, Days], audit: Audit) -> list[list[range]]:
    """Return, for each job and each of several days, the slots that it can use then."""
    dates = [str(band.day) for band in audit.scale.days]
    allowed = [frozenset(given.get(job) or dates) for job in range(len(audit.jobs))]
    for members in members_of_groups(audit.given(GROUP)):
        shared = frozenset.intersection(*(allowed[job] for job in members))
        for job in members:
            allowed[job] = shared

    @cache
    def hours(arrival: Moment, deadline: Moment | None, days: frozenset[str]) -> list[range]:
        on_each_day = zip(dates, audit.scale.hours(arrival, deadline), strict=True)
        return [slots if day in days else range(0) for day, slots in on_each_day]

    arrivals = audit.given(ARRIVAL)
    return [hours(arrivals.get(job, 1), due, allowed[job]) for job, due in enumerate(audit.deadlines())]


def _compile(job: int, days: Days, builder: Builder) -> None:
    if not builder.scale.days:
        raise InputError(tr("it has days, and there is no clock with days"))
    if job in builder.form.absent:
        return
    only = builder.scale.days[0]
    if builder.has_several_days:
        builder.days_of_jobs[job] = frozenset(days or ())
    elif str(only.day) not in (days or ()):
        if only.last is None:
            raise InputError(tr("it cannot come on {date}, which is the only day", date=only.day))
        builder.bar_job(job, Bar(obstacles.NOT_ITS_TIME, first=only.last + 1))


def _barred_visits(given: Mapping[int, Days], audit: Audit) -> Iterator[Barred]:
    """Yield the visits at times when their jobs cannot come. Past the last day's end, any job may be."""
    if nights := audit.scale.nights():
        for job, hours in enumerate(usable_hours(given, audit)):
            for machine, held in audit.visits_of(job):
                day = bisect_left(nights, held[0])
                if day < len(nights) and not (
                    held[0] in hours[day] and min(held[-1], nights[day]) in hours[day]
                ):
                    yield Barred(job, machine, obstacles.NOT_ITS_TIME)
        return
    for job, days in given.items():
        (only,) = audit.scale.days
        for machine, held in audit.visits_of(job):
            if str(only.day) not in (days or ()) and held[0] <= (only.last or 0):
                yield Barred(job, machine, obstacles.NOT_ITS_TIME)


def _check(_given: object, audit: Audit) -> Iterator[Violation]:
    """Yield a violation for each party whose visits to come are not on one day."""
    nights = audit.scale.nights()
    if not nights:
        return
    ties = _ties(audit, nights)
    for jobs in parties(audit):
        starts = {
            (job, machine): held[0]
            for job in jobs
            for machine, held in audit.visits_of(job)
            if (job, machine) not in audit.happened
        }
        days = {visit: bisect_left(nights, slot) for visit, slot in starts.items()}
        if own_ties := [ties[job] for job in jobs if job in ties]:
            # What finds no room on the party's own day may still go past the last day's end.
            allowed = (min(own_ties), len(nights))
            strays = (visit for visit, day in days.items() if day not in allowed)
            yield from (audit.violation(*visit, obstacles.OTHER_DAY) for visit in strays)
        elif len(set(days.values())) > 1:
            names = tuple(audit.jobs[job] for job in jobs)
            message = tr(
                "The visits of {jobs} must be on one day, and there is one {first} and one {second}.",
                jobs=all_named(names),
                first=audit.scale.at(min(starts.values())),
                second=audit.scale.at(max(starts.values())),
            )
            yield Violation("days", names, message)


def _ties(audit: Audit, nights: list[int]) -> dict[int, int]:
    """Return the day of each job that a pin, or what has happened today, holds to one."""
    today = bisect_left(nights, audit.now)
    fixed = [(slot, job) for (job, _), slot in audit.happened.items() if bisect_left(nights, slot) == today]
    for job, machine, slot, _ in pinned_visits(audit.given(PINS), audit):
        if slot and (job, machine) not in audit.happened:
            fixed.append((slot, job))
    return {job: bisect_left(nights, slot) for slot, job in sorted(fixed, reverse=True)}


DAYS = Rule[Days](
    name="days",
    kind=kinds.DATES,
    default=None,
    heading="Days",
    since=2,
    label=lambda: tr("Dates"),
    noun=lambda: tr("the days"),
    counted=lambda count: trn("{n} choice of dates", "{n} choices of dates", count),
    binds_the_absent=False,
    compile=_compile,
    find_barred=_barred_visits,
    check=_check,
)
