"""The kinds of value that a field can have. A kind knows where in a value the times and the machines are."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from opij1di_solver import limits, values
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time import dates
from opij1di_solver.time.converting import Converter
from opij1di_solver.time.values import Duration, Moment, Span, checked_duration, checked_moment, checked_spans
from opij1di_solver.values import FrozenMap

T = TypeVar("T")

NO_ENTRIES: FrozenMap[Any] = FrozenMap()


class TimeValue(NamedTuple):
    """A moment, a duration, or a list of spans or dates. `part` names its machine or room, if any."""

    kind: "Kind[Any]"
    value: Any
    part: str = ""


TimeMap = Callable[[TimeValue], Any]
"""Gives what stands in the place of a time, or None if it is lost."""


class Renaming(NamedTuple):
    """What became of the machines and the resources."""

    name: Callable[[str], str | None]
    """Gives the new name of one of them, or None if it is gone."""

    copy: Callable[[str, int], int | None] = lambda _machine, copy: copy
    """Gives the new number of a machine's room, or None if it is gone."""


class Kind(Generic[T]):
    """A value with no time and no machine in it. What the `map_` methods return is checked again."""

    is_compound = False

    def checked(self, value: object, what: str) -> T:
        """Return a value that was given by a file or a program as it is kept. `what` names it in an error."""
        raise NotImplementedError

    def to_json(self, value: T) -> Any:
        return value

    def version(self, value: T) -> int:
        """Return the first version of the format that can hold this value."""
        return 1

    def map_times(self, value: T, change: TimeMap, part: str = "") -> Any:
        return value

    def map_names(self, value: T, renaming: Renaming, machine: str = "") -> Any:
        """Return the value for the machines as they are now. `machine` is the one that it is for, if any."""
        return value

    def times(self, value: T) -> list[TimeValue]:
        """Return the times within a value."""
        found: list[TimeValue] = []

        def note(time: TimeValue) -> Any:
            found.append(time)
            return time.value

        self.map_times(value, note)
        return found


@dataclass(frozen=True, eq=False)
class Simple(Kind[T]):
    """A kind that needs nothing but its check."""

    check: Callable[[object, str], T]

    def checked(self, value: object, what: str) -> T:
        return self.check(value, what)


@dataclass(frozen=True, eq=False)
class Timed(Simple[T]):
    """A kind whose values are times. `convert` takes one to another way of telling time."""

    convert: Callable[[Converter, T], Any]
    is_compound: bool = False

    def map_times(self, value: T, change: TimeMap, part: str = "") -> Any:
        return None if value is None else change(TimeValue(self, value, part))


@dataclass(frozen=True, eq=False)
class Choice(Kind[str | None]):
    """One of a few words."""

    words: Sequence[str]

    def checked(self, value: object, what: str) -> str:
        values.check_choice(what, value, self.words)
        return str(value)


class Names(Simple[T]):
    """Machines or resources, in no order."""

    is_compound = True

    def map_names(self, value: Any, renaming: Renaming, machine: str = "") -> Any:
        return value and tuple(sorted({new for name in value if (new := renaming.name(name)) is not None}))


@dataclass(frozen=True, eq=False)
class ByMachine(Kind[FrozenMap[T]]):
    """A value of the kind `each` for some of the machines, by their names."""

    each: Kind[T]
    is_compound = True

    def checked(self, value: object, what: str) -> FrozenMap[T]:
        if not isinstance(value, Mapping):
            message = tr("{field} must map machine names to slots or times, not {value}")
            raise InputError(message.format(field=what, value=quoted(value)))
        entries = {}
        for machine, given in value.items():
            if given is not None and (entry := self._entry(machine, given, what)) is not None:
                entries[machine] = entry
        return FrozenMap(entries)

    def version(self, value: FrozenMap[T]) -> int:
        return max(map(self.each.version, value.values()), default=1)

    def map_times(self, value: FrozenMap[T], change: TimeMap, part: str = "") -> Any:
        return {machine: self.each.map_times(entry, change, machine) for machine, entry in value.items()}

    def map_names(self, value: FrozenMap[T], renaming: Renaming, machine: str = "") -> Any:
        return {
            name: self.each.map_names(entry, renaming, old)
            for old, entry in value.items()
            if (name := renaming.name(old)) is not None
        }

    def _entry(self, machine: object, given: object, what: str) -> T:
        # A shop has a length for every visit, so the place is worded only for an entry that is at fault.
        if type(machine) is str:
            try:
                return self.each.checked(given, what)
            except InputError:
                pass
        name = values.text(machine, tr("a machine's name"))
        return self.each.checked(given, f"{what} {quoted(name)}")


def _visits(value: object, what: str) -> tuple[str, ...]:
    names = sorted(values.text(each, tr("a visit")) for each in values.items(value, what))
    if not names:
        raise InputError(tr("visits must name at least one machine"))
    if len(set(names)) < len(names):
        raise InputError(tr("visits names one machine twice"))
    return tuple(names)


def _needs(value: object, what: str) -> tuple[str, ...]:
    names = sorted({values.text(each, tr("a need")) for each in values.items(value, what)})
    values.whole_number(len(names), tr("the number of needs"), 0, limits.MAX_NEEDS)
    return tuple(names)


def _flag(value: object, what: str) -> bool:
    if not isinstance(value, bool):
        raise InputError(tr("{what} must be true or false, not {value}", what=what, value=quoted(value)))
    return value


def _dates(value: object, what: str) -> tuple[str, ...] | None:
    if not (days := dates.date_texts(value, what)):
        raise InputError(tr("days must name at least one date"))
    return days


def _converted_spans(converter: Converter, spans: tuple[Span, ...]) -> list[Span]:
    return list(dict.fromkeys(each for _, becomes in converter.spans(spans) for each in becomes))


TEXT = Simple[str | None](lambda value, what: values.text(value, what) or None)
FLAG = Simple(_flag)
COUNT = Simple(lambda value, what: values.whole_number(value, what, 1, limits.MAX_COPIES))
COST = Simple(lambda value, what: values.whole_number(value, what, 1, limits.MAX_WEIGHT))
CAPACITY = Simple(lambda value, what: values.whole_number(value, what, 1, limits.MAX_CAPACITY))
MACHINE_NAMES = Names[tuple[str, ...] | None](_visits)
NEEDED_NAMES = Names(_needs)

FIRST_SLOT = Timed[Moment](checked_moment, lambda converter, moment: converter.arrival(moment))
"""From which moment on. With several days, a time with no date holds on each."""
LAST_SLOT = Timed[Moment](
    lambda value, what: checked_moment(value, what, least=0),
    lambda converter, moment: converter.deadline(moment),
)
"""By which moment. With several days, a time with no date holds on each."""
NOW = Timed[Moment](checked_moment, lambda converter, moment: converter.now(moment))
"""The present moment. What begins before it has happened."""
START = Timed[Moment](checked_moment, lambda converter, moment: converter.start(moment))
"""One moment, at which a slot begins."""
PERIODS = Timed(checked_spans, _converted_spans, is_compound=True)
# A date that is taken away stays among a job's own, and counts again if it comes back.
DATES = Timed(_dates, lambda converter, days: days if converter.new.days else None, is_compound=True)
LENGTH = Timed[Duration](
    lambda value, what: checked_duration(value, what, least=1),
    lambda converter, length: converter.length(length),
)
GAP = Timed[Duration](
    lambda value, what: checked_duration(value, what, least=0), lambda converter, gap: converter.gap(gap)
)
WAITING = Timed[Duration](
    lambda value, what: checked_duration(value, what, least=0),
    lambda converter, limit: converter.waiting(limit),
)
"""A limit, so minutes are rounded down."""
