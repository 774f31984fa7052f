"""A job's real-day rules as they were given, in slots or in times of day."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from opij1di_solver import limits
from opij1di_solver.model import values
from opij1di_solver.model.time.clock import parse_time, time_range
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.phrases import quoted

Moment = int | str
"""A slot, or a time of day. In a list of periods, a text is a range of times."""


_NO_PINS: values.FrozenMap[Moment] = values.FrozenMap()


def moment(value: object, what: str, least: int = 1) -> Moment:
    if not isinstance(value, str):
        return values.whole_number(value, what, least, limits.MAX_DEADLINE)
    if parse_time(value) is None:
        raise InputError(
            f"{what} must be a whole number without quotes or a time such as 09:30, not {quoted(value)}"
        )
    return value


def periods(given: object, what: str) -> tuple[Moment, ...]:
    """Slots, and ranges such as 10:00-10:30."""
    checked: list[Moment] = []
    for each in _items(given, what):
        if isinstance(each, str):
            time_range(each, f"a range in {what}")
        checked.append(each if isinstance(each, str) else moment(each, f"a slot in {what}"))
    return tuple(checked)


def _items(given: object, what: str) -> list[object]:
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable | None):
        raise InputError(f"{what} must be a list, not {quoted(given)}")
    return list(given or ())


@dataclass(frozen=True, slots=True)
class Rules:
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
        names = (
            None
            if visits is None
            else tuple(sorted(values.text(each, "a visit") for each in _items(visits, "visits")))
        )
        if names == ():
            raise InputError("visits must name at least one machine")
        if names and len(set(names)) < len(names):
            raise InputError("visits names one machine twice")
        if not isinstance(pins, Mapping | None):
            raise InputError(f"pins must map machine names to slots or times, not {quoted(pins)}")
        rules = cls(
            1 if arrival is None else moment(arrival, "the arrival"),
            names,
            periods(away, "away"),
            None if group is None else values.text(group, "the group") or None,
            values.FrozenMap(
                {
                    values.text(on, "a pin's machine"): moment(at, f"the pin on {quoted(on)}")
                    for on, at in (pins or {}).items()
                    if at is not None
                }
            ),
        )
        return NO_RULES if rules == NO_RULES else rules


NO_RULES = Rules()
RULE_FIELDS = ("arrival", "visits", "away", "group", "pins")
