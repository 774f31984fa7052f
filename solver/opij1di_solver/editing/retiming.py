"""An instance with its time told in another way. Each rule goes through the one converter, by its kind."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from opij1di_solver.analysis import sentences
from opij1di_solver.compiled.features import Feature
from opij1di_solver.editing import retimed_plans
from opij1di_solver.editing.time_account import MOST_NAMES, Fate, RetimingAccount
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import DEADLINE, JobList
from opij1di_solver.model.machines import Machine
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.timing import Timing
from opij1di_solver.rules import kinds, pause_periods
from opij1di_solver.rules.kinds import TimeValue
from opij1di_solver.rules.pauses import PAUSES, GivenPause, Pauses
from opij1di_solver.rules.rule import Field, rules_of
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.time.converting import Converter, KeepingSlots, KeepingTimes, Refining, converter_for
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.values import Moment, Period, Span
from opij1di_solver.time.wording import text_of_moment, text_of_periods


def retimed(instance: Instance, timing: Timing, is_arranged: bool) -> tuple[Instance, RetimingAccount]:
    """Return the instance with this timing, and an account of what that does.

    `is_arranged` if its schedule is the user's own work. Raise InputError if what has happened would move, or
    if the rules cannot hold.
    """
    converter = converter_for(instance.scale, timing.scale)
    account = RetimingAccount()
    rules = _RuleConversion(converter, account).fields_of(instance)
    plans = retimed_plans.plans(instance, converter, account, is_arranged)
    after = replace(instance, **timing._asdict(), **rules, **plans)
    if isinstance(converter, KeepingTimes):
        _check_the_past_stays(instance, after)
    _account_for_the_day(instance, after, account)
    return after, account


def refined(instance: Instance, slot_minutes: int) -> Instance:
    """Return the instance in finer slots, of which one begins wherever one does now."""
    assert instance.clock is not None
    timing = Timing(replace(instance.clock, slot_minutes=slot_minutes))
    converter = Refining(instance.scale, timing.scale)

    def at_the_same_times(plan: Schedule | None) -> Schedule | None:
        return plan and replace(plan, slots=converter.planned(plan.slots))

    return replace(
        instance,
        clock=timing.clock,
        schedule=at_the_same_times(instance.schedule),
        issued=at_the_same_times(instance.issued),
        **_RuleConversion(converter, RetimingAccount()).fields_of(instance),
    )


class _RuleConversion:
    """Converts each time of each rule, and notes its fate in the account."""

    def __init__(self, converter: Converter, account: RetimingAccount) -> None:
        self._converter = converter
        self._old = converter.old
        self._new = converter.new
        self._account = account
        self._convert = cache(lambda kind, value: kind.convert(converter, value))

    def fields_of(self, instance: Instance) -> dict[str, Any]:
        """Return those fields of an instance that hold rules."""
        machines = [replace(each, **self._rules_of(each, each.name)) for each in instance.machines]
        return {"jobs": self._jobs(instance), "machines": machines, **self._rules_of(instance, "")}

    def _rules_of(self, owner: Instance | Machine, name: str) -> dict[str, Any]:
        return {rule.name: self._value(rule, name, rule.of(owner)) for rule in rules_of(owner)}

    def _jobs(self, instance: Instance) -> JobList:
        names = instance.jobs.names
        jobs = instance.jobs.with_each_rule(lambda rule, row, value: self._value(rule, names[row], value))
        deadlines = {row: self._value(DEADLINE, names[row], due) for row, due in jobs.given(DEADLINE).items()}
        if not isinstance(self._converter, KeepingSlots):
            return jobs.with_deadlines(deadlines)
        # The end of the day, and the dates on which a job can come, are rules too.
        bound = np.flatnonzero(instance.deadlines != jobs.due_slots).tolist()
        deadlines |= {row: int(instance.deadlines[row]) for row in bound}
        compiled = instance.compiled
        hours = {
            row: {"arrival": compiled.arrivals.get(row), "away": sorted(compiled.away.get(row, ()))}
            for row in compiled.job_bars
        }
        return jobs.with_deadlines(deadlines).with_rules(hours)

    def _value(self, field: Field[Any], owner: str, value: Any) -> Any:
        if field is PAUSES:
            return [converted for pause in value for converted in self._pause(owner, pause)]
        if field.is_default(value):  # A length of one slot still has to become minutes, but is no news.
            return field.kind.map_times(value, lambda time: self._convert(time.kind, time.value))
        return field.kind.map_times(value, partial(self._time, field, owner))

    def _pause(self, owner: str, pause: GivenPause) -> Pauses:
        """Convert a pause, which is kept or lost as a whole. In slots, each of its days needs its own."""
        keeps_slots = isinstance(self._converter, KeepingSlots)
        given = pause_periods.for_each_day(pause, self._old) if keeps_slots else [pause]
        converted = PAUSES.checked(
            PAUSES.kind.map_times(tuple(given), lambda time: self._convert(time.kind, time.value))
        )
        if converted and not pause_periods.for_each_day(converted[0], self._new):
            self._account.note(PAUSES, Fate.TOUCHES_NO_SLOT)  # It counts again on a day that has its period.
            return converted
        is_in_days = self._old.has_minutes and not self._new.has_minutes and not keeps_slots
        if converted and not is_in_days and all(pause_periods.fits(each, self._new) for each in converted):
            self._account.note(PAUSES, self._fate(pause["from"], converted[0]["from"]))
            return converted
        self._account.lose(
            PAUSES, owner, text_of_periods([pause_periods.period_of(pause, self._old)], self._old)
        )
        return ()

    def _time(self, field: Field[Any], owner: str, time: TimeValue) -> Any:
        kind, given, part = time
        owner = owner or part  # A resource is a part of the plan's rule.
        converted = self._convert(kind, given)
        if kind is kinds.PERIODS:
            self._note_spans(field, owner, given)
        elif kind is kinds.DATES:
            self._note_dates(field, owner, given)
        elif kind in (kinds.LENGTH, kinds.GAP, kinds.WAITING):
            if converted != given:
                self._account.note(field, Fate.IN_SLOTS)
        elif converted is None:
            stored = self._old.stored_end if kind is kinds.LAST_SLOT else self._old.stored
            moment = stored(given) if isinstance(given, int) else given
            self._account.lose(field, owner, text_of_moment(moment, self._old))
        else:
            self._account.note(field, self._fate(given, converted))
        return converted

    def _note_spans(self, field: Field[Any], owner: str, given: Sequence[Span]) -> None:
        for span, converted in self._converter.spans(given):
            if not converted:
                self._account.lose(field, owner, text_of_periods([span], self._old))
            elif _touches_a_slot(span, self._old) and not _touches_a_slot(converted[0], self._new):
                self._account.note(field, Fate.TOUCHES_NO_SLOT)
            else:
                self._account.note(field, self._fate(span, converted[0]))

    def _note_dates(self, field: Field[Any], owner: str, days: Sequence[str]) -> None:
        if self._new.days:
            self._account.note(field, Fate.DATED)
        elif isinstance(self._converter, KeepingSlots):
            self._account.note(field, Fate.IN_SLOTS)
        else:
            self._account.lose(field, owner, text_of_periods(days, self._old))

    def _fate(self, given: Moment | Span, converted: Moment | Span) -> Fate | None:
        """Return what became of a moment or a span, or None if there is nothing to say."""
        if isinstance(converted, int):
            if isinstance(given, str):
                return Fate.IN_SLOTS
            is_moved = self._new.has_times and self._old.stored(converted) != self._new.stored(converted)
            return Fate.SAME_SLOTS if is_moved else None
        if (converted.start if isinstance(converted, Period) else converted).day:
            return Fate.WHOLE_DAYS if self._old.has_minutes and not self._new.has_minutes else Fate.DATED
        if converted != given:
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
            visit: [str(begins(first)), str(ends(first + instance.compiled.length(*visit) - 1))]
            for visit, first in instance.compiled.happened.items()
        }

    if past(before) != past(after):
        raise InputError(tr("That would change the times of what has happened. Clear “It is now” first."))


def _account_for_the_day(before: Instance, after: Instance, account: RetimingAccount) -> None:
    """Note what belongs to no single rule."""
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
        names = sentences.names(after, stranded, MOST_NAMES)
        account.losses.append(tr("The place of {names}, who cannot come on any of these dates.", names=names))


def _without_a_day(instance: Instance) -> set[int]:
    last = instance.scale.last_slot
    if not instance.scale.days or last is None:
        return set()
    return {job for job, arrival in instance.compiled.arrivals.items() if arrival > last}
