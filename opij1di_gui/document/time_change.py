"""Telling time in another way, or with other hours, dates or holidays, with an account of what that does."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from opij1di_gui.document import retimed_plans
from opij1di_gui.document.document import Document
from opij1di_gui.document.time_account import Account, Fate, Thing
from opij1di_gui.document.timing import Timing
from opij1di_gui.document.typed_times import text_of_moment, text_of_periods
from opij1di_gui.document.wordings import BySlots, ByTimes, wording_for
from opij1di_solver import InputError, Instance, Machine
from opij1di_solver.model.features import Feature
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.rules import Rules, pin_parts
from opij1di_solver.model.time import dates
from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.model.time.values import Duration, Moment, Span
from opij1di_solver.text.language import tr
from opij1di_solver.views import sentences

_MOST_NAMES = 4


class TimeChange(NamedTuple):
    """The changed document, with sentences on what was converted and on what was lost."""

    document: Document
    converted: list[str]
    lost: list[str]


def change_timing(document: Document, timing: Timing) -> TimeChange:
    """Raises InputError if what has happened would move, or if the rules cannot hold."""
    before = document.instance
    if timing == Timing.of(before):
        return TimeChange(document, [], [])
    rules = _Rewording(before, timing.scale)
    account = rules.account
    fields = {
        "clock": timing.clock,
        "calendar": timing.calendar,
        "jobs": rules.jobs(),
        "machines": list(map(rules.machine, before.machines)),
        "now": rules.now(),
    }
    changed = document.changed(**fields, **retimed_plans.plans(document, rules.wording, account))
    after = changed.instance
    if isinstance(rules.wording, ByTimes):
        _check_the_past_stays(before, after)
    _account_for_the_day(before, after, account)
    return TimeChange(changed, account.converted, account.lost)


class _Rewording:
    """Goes through an instance's rules, and keeps the `account`."""

    def __init__(self, instance: Instance, new: TimeScale) -> None:
        self._instance = instance
        self._old = instance.scale
        self._new = new
        self.wording = wording_for(self._old, new)
        self.account = Account()

    def jobs(self) -> JobList:
        instance = self._instance
        jobs = instance.jobs
        reword = cache(self.wording.deadline)
        deadlines = {}
        for row, given in enumerate(jobs.given_deadlines()):
            if given is not None:
                deadline = self._moment(Thing.DEADLINE, jobs.names[row], given, reword)
                if deadline != given:
                    deadlines[row] = deadline
        rules = {row: self._rules(jobs.names[row], jobs.rules[row]) for row in jobs.ruled}
        if isinstance(self.wording, BySlots):
            # The end of the day, and the dates on which a job can come, are rules too.
            bound = np.flatnonzero(instance.deadlines != jobs.due_slots).tolist()
            deadlines |= {row: int(instance.deadlines[row]) for row in bound}
            for row in range(len(jobs)) if instance.day.dates else jobs.ruled:
                away = sorted(instance.day.away.get(row, ()))
                rules.setdefault(row, {}).update(arrival=instance.day.arrivals.get(row), away=away)
        return (jobs.with_deadlines(deadlines) if deadlines else jobs).with_rules(rules)

    def machine(self, machine: Machine) -> Machine:
        def closed(periods: Sequence[Span]) -> list[Span]:
            return self._periods(Thing.CLOSURE, machine.name, periods)

        return replace(
            machine,
            length=self._duration(Thing.LENGTH, machine.length, self.wording.length),
            after={
                name: self._duration(Thing.GAP, gap, self.wording.gap) for name, gap in machine.after.items()
            },
            closed=closed(machine.closed),
            rooms=[replace(room, closed=closed(room.closed)) for room in machine.rooms],
        )

    def now(self) -> Moment:
        now = self._instance.now
        return now if now == 1 else self._moment(Thing.NOW, "", now, self.wording.now) or 1

    def _rules(self, name: str, own: Rules) -> dict[str, Any]:
        pins = {}
        for machine, given in own.pins.items():
            pin = pin_parts(given)
            if pin.moment is not None:
                pin = pin._replace(moment=self._moment(Thing.PIN, name, pin.moment, self.wording.pin))
            pins[machine] = pin.given()
        arrival = None
        if own.arrival != 1:
            arrival = self._moment(Thing.ARRIVAL, name, own.arrival, self.wording.arrival)
        reword = self.wording.length
        return {
            "arrival": arrival,
            "away": self._periods(Thing.ABSENCE, name, own.away),
            "pins": pins,
            "lengths": {on: self._duration(Thing.LENGTH, each, reword) for on, each in own.lengths.items()},
            "days": own.days and self._days(name, own.days),
        }

    def _days(self, name: str, days: tuple[str, ...]) -> tuple[str, ...] | None:
        """A date that is taken away stays among a job's own, and counts again if it comes back."""
        if self._new.days:
            self.account.note(Thing.DAYS, Fate.DATED)
            return days
        if isinstance(self.wording, BySlots):
            self.account.note(Thing.DAYS, Fate.IN_SLOTS)
        else:
            self.account.lose(Thing.DAYS, name, text_of_periods(days, self._old))
        return None

    def _moment(
        self, thing: Thing, owner: str, given: Moment, reword: Callable[[Moment], Moment | None]
    ) -> Moment | None:
        moment = reword(given)
        if moment is None:
            stored = self._old.stored_end if thing is Thing.DEADLINE else self._old.stored
            shown = text_of_moment(stored(given) if isinstance(given, int) else given, self._old)
            self.account.lose(thing, owner, shown)
        else:
            self._note(thing, given, moment)
        return moment

    def _periods(self, thing: Thing, owner: str, given: Sequence[Span]) -> list[Span]:
        periods: list[Span] = []
        for period in self.wording.in_words(tuple(given)):
            reworded = self.wording.period(period)
            if not reworded:
                self.account.lose(thing, owner, text_of_periods([period], self._old))
            elif _touches_a_slot(period, self._old) and not _touches_a_slot(reworded[0], self._new):
                self.account.note(thing, Fate.IDLE)
            else:
                self._note(thing, period, reworded[0])
            periods += reworded
        return list(dict.fromkeys(periods))

    def _duration(self, thing: Thing, given: Duration, reword: Callable[[Duration], Duration]) -> Duration:
        duration = reword(given)
        if duration != given:
            self.account.note(thing, Fate.IN_SLOTS)
        return duration

    def _note(self, thing: Thing, given: Moment | Span, moment: Moment | Span) -> None:
        if fate := self._fate(given, moment):
            self.account.note(thing, fate)

    def _fate(self, given: Moment | Span, moment: Moment | Span) -> Fate | None:
        """None if there is nothing to say."""
        if isinstance(moment, int):
            if isinstance(given, str):
                return Fate.IN_SLOTS
            has_another_time = self._new.has_times and self._old.stored(moment) != self._new.stored(moment)
            return Fate.SAME_SLOTS if has_another_time else None
        if dates.has_date(moment):
            return Fate.WHOLE_DAYS if self._old.has_minutes and not self._new.has_minutes else Fate.DATED
        if moment != given:
            return Fate.UNDATED
        return Fate.EACH_DAY if len(self._new.days) > max(1, len(self._old.days)) else None


def _touches_a_slot(period: Span, scale: TimeScale) -> bool:
    slots = scale.slots_in(period)
    return bool(slots) and (scale.last_slot is None or slots[0] <= scale.last_slot)


def _check_the_past_stays(before: Instance, after: Instance) -> None:
    with_dates = before.scale.has_dates and after.scale.has_dates

    def past(instance: Instance) -> dict[tuple[int, int], list[str]]:
        scale = instance.scale
        begins, ends = (
            (scale.stored, scale.stored_end) if with_dates else (scale.shown_time, scale.shown_end_time)
        )
        return {
            visit: [str(begins(first)), str(ends(first + instance.day.length(*visit) - 1))]
            for visit, first in instance.day.happened.items()
        }

    if past(before) != past(after):
        raise InputError(tr("That would change the times of what has happened. Clear “It is now” first."))


def _account_for_the_day(before: Instance, after: Instance, account: Account) -> None:
    """What belongs to no single rule."""
    old = before.scale
    new = after.scale
    if old.nights() and not new.has_minutes:
        account.losses.append(tr("The rule that each job or group comes on just one of the days."))
    if old.breaks() and not new.has_minutes and Feature.LENGTH in before.features:
        account.losses.append(tr("The breaks: a long visit may then run through one."))
    if old.last_slot is not None and not new.has_minutes:
        if old.has_dates and new.has_dates:
            account.losses.append(tr("The end of the last day, as everyone's deadline."))
        elif before.jobs:
            account.remarks.append(
                tr("The end of the day becomes the deadline of those who have no earlier one.")
            )
    if old.has_minutes and new.has_dates and not new.has_minutes and Feature.LENGTH in before.features:
        account.remarks.append(tr("Each slot of a visit becomes a working day."))
    if stranded := sorted(_without_a_day(after) - _without_a_day(before)):
        names = sentences.names(after, stranded, _MOST_NAMES)
        account.losses.append(tr("The place of {names}, who cannot come on any of these dates.", names=names))


def _without_a_day(instance: Instance) -> set[int]:
    last = instance.scale.last_slot
    if not instance.scale.days or last is None:
        return set()
    return {job for job, arrival in instance.day.arrivals.items() if arrival > last}
