"""A job's real-day rules as they were given, in slots or in times of day."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import NamedTuple

from opij1di_solver import limits
from opij1di_solver.model import values
from opij1di_solver.model.time import dates
from opij1di_solver.model.time.values import (
    Duration,
    Moment,
    Span,
    Time,
    checked_duration,
    checked_moment,
    checked_spans,
)
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

GivenPin = Moment | Mapping[str, Moment]
"""A slot or a time; or a "copy", with or without a "slot" or a "time"."""

_NO_PINS: values.FrozenMap[GivenPin] = values.FrozenMap()
NO_DURATIONS: values.FrozenMap[Duration] = values.FrozenMap()
_PIN_FIELDS = ("slot", "time", "copy")


class Pin(NamedTuple):
    """When a visit begins, and in which room. None leaves that open."""

    moment: Moment | None
    copy: int | None

    def given(self) -> GivenPin | None:
        """As a job's `pins` hold it. None if it asks for nothing."""
        if self.copy is None:
            return self.moment
        if self.moment is None:
            return values.FrozenMap({"copy": self.copy})
        key = "slot" if isinstance(self.moment, int) else "time"
        return values.FrozenMap({key: self.moment, "copy": self.copy})


def pin_parts(given: GivenPin) -> Pin:
    """Of a pin that has been checked."""
    if isinstance(given, Mapping):
        return Pin(given.get("slot", given.get("time")), int(given["copy"]))
    return Pin(given, None)


@dataclass(frozen=True, slots=True)
class Rules:
    """Its fields are those of a job in the instance file. Build it with `of`."""

    arrival: Moment = 1
    visits: tuple[str, ...] | None = None
    away: tuple[Span, ...] = ()
    group: str | None = None
    pins: values.FrozenMap[GivenPin] = _NO_PINS
    lengths: values.FrozenMap[Duration] = NO_DURATIONS
    days: tuple[str, ...] | None = None

    def __reduce__(self) -> tuple[object, ...]:
        return Rules.of, tuple(getattr(self, rule) for rule in RULE_FIELDS)

    @classmethod
    def of(
        cls,
        arrival: object = None,
        visits: object = None,
        away: object = None,
        group: object = None,
        pins: object = None,
        lengths: object = None,
        days: object = None,
    ) -> "Rules":
        """Checked. None is an absent rule, and no rules at all are always `NO_RULES` itself."""
        rules = cls(
            arrival=1 if arrival is None else checked_moment(arrival, tr("the arrival")),
            visits=None if visits is None else _visits(visits),
            away=checked_spans(away, "away"),
            group=None if group is None else values.text(group, tr("the group")) or None,
            pins=_NO_PINS if pins is None else _pins(pins),
            lengths=by_machine(lengths, "lengths", least=1),
            days=None if days is None else _days(days),
        )
        return NO_RULES if rules == NO_RULES else rules


def _visits(given: object) -> tuple[str, ...]:
    names = sorted(values.text(each, tr("a visit")) for each in values.items(given, "visits"))
    if not names:
        raise InputError(tr("visits must name at least one machine"))
    if len(set(names)) < len(names):
        raise InputError(tr("visits names one machine twice"))
    return tuple(names)


def by_machine(given: object, field: str, least: int) -> values.FrozenMap[Duration]:
    """Machine names to durations, checked. None is none."""
    if given is None or given is NO_DURATIONS:
        return NO_DURATIONS
    if not isinstance(given, Mapping):
        message = tr("{field} must map machine names to slots or minutes, not {value}")
        raise InputError(message.format(field=field, value=quoted(given)))
    checked: dict[str, Duration] = {}
    for machine, value in given.items():
        # Nearly always so, and a shop has a length for every visit.
        if type(machine) is str and type(value) is int and least <= value <= limits.MAX_LENGTH:
            checked[machine] = value
        elif value is not None:
            name = values.text(machine, tr("a machine's name"))
            checked[name] = checked_duration(value, f"{field} {quoted(name)}", least)
    return values.FrozenMap(checked)


def _days(given: object) -> tuple[str, ...]:
    if not (days := dates.date_texts(given, "days")):
        raise InputError(tr("days must name at least one date"))
    return days


def _pins(given: object) -> values.FrozenMap[GivenPin]:
    if not isinstance(given, Mapping):
        raise InputError(
            tr("pins must map machine names to slots or times, not {value}", value=quoted(given))
        )
    pins = {}
    for machine, value in given.items():
        name = values.text(machine, tr("a pin's machine"))
        if (pin := _pin(value, tr("the pin on {machine}", machine=quoted(name))).given()) is not None:
            pins[name] = pin
    return values.FrozenMap(pins)


def _pin(given: object, what: str) -> Pin:
    if not isinstance(given, Mapping):
        return Pin(None if given is None else checked_moment(given, what), None)
    with located(what):
        for key in given:
            if key not in _PIN_FIELDS:
                raise values.unknown_field(key, _PIN_FIELDS)
        slot, time, copy = map(given.get, _PIN_FIELDS)
        if slot is not None and time is not None:
            raise InputError(tr("give a slot or a time, not both"))
        if time is not None:
            time = Time.parse(time, tr("the time"))
        if slot is not None:
            slot = values.whole_number(slot, tr("the slot"), 1, limits.MAX_DEADLINE)
        if copy is not None:
            copy = values.whole_number(copy, tr("the copy"), 1, limits.MAX_COPIES)
    return Pin(slot or time, copy)


NO_RULES = Rules()
RULE_FIELDS = tuple(each.name for each in fields(Rules))
