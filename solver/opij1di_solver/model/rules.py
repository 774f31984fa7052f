"""A job's real-day rules as they were given, in slots or in times of day."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

from opij1di_solver import limits
from opij1di_solver.model import values
from opij1di_solver.model.time.parsing import Moment, parse_time, time_range
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

_NO_PINS: values.FrozenMap[Moment] = values.FrozenMap()


def moment(value: object, what: str, least: int = 1) -> Moment:
    """A slot or a time of day, checked."""
    if not isinstance(value, str):
        return values.whole_number(value, what, least, limits.MAX_DEADLINE)
    if parse_time(value) is None:
        message = tr("{what} must be a whole number without quotes or a time such as 09:30, not {value}")
        raise InputError(message.format(what=what, value=quoted(value)))
    return value


def periods(given: object, what: str) -> tuple[Moment, ...]:
    """Slots, and ranges such as 10:00-10:30, checked."""
    checked: list[Moment] = []
    for each in values.items(given, what):
        if isinstance(each, str):
            time_range(each, tr("a range in {field}", field=what))
            checked.append(each)
        else:
            checked.append(moment(each, tr("a slot in {field}", field=what)))
    return tuple(checked)


@dataclass(frozen=True, slots=True)
class Rules:
    """Its fields are those of a job in the instance file. Build it with `of`."""

    arrival: Moment = 1
    visits: tuple[str, ...] | None = None
    away: tuple[Moment, ...] = ()
    group: str | None = None
    pins: values.FrozenMap[Moment] = _NO_PINS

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
    ) -> "Rules":
        """Checked. None is an absent rule, and no rules at all are always `NO_RULES` itself."""
        rules = cls(
            arrival=1 if arrival is None else moment(arrival, tr("the arrival")),
            visits=None if visits is None else _visits(visits),
            away=periods(away, "away"),
            group=None if group is None else values.text(group, tr("the group")) or None,
            pins=_NO_PINS if pins is None else _pins(pins),
        )
        return NO_RULES if rules == NO_RULES else rules


def _visits(given: object) -> tuple[str, ...]:
    names = sorted(values.text(each, tr("a visit")) for each in values.items(given, "visits"))
    if not names:
        raise InputError(tr("visits must name at least one machine"))
    if len(set(names)) < len(names):
        raise InputError(tr("visits names one machine twice"))
    return tuple(names)


def _pins(given: object) -> values.FrozenMap[Moment]:
    if not isinstance(given, Mapping):
        raise InputError(
            tr("pins must map machine names to slots or times, not {value}", value=quoted(given))
        )
    pins = {}
    for machine, at in given.items():
        if at is not None:
            name = values.text(machine, tr("a pin's machine"))
            pins[name] = moment(at, tr("the pin on {machine}", machine=quoted(name)))
    return values.FrozenMap(pins)


NO_RULES = Rules()
RULE_FIELDS = tuple(each.name for each in fields(Rules))
