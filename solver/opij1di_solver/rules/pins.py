"""A job's `pins`: a visit begins at a certain time, takes place in a certain room, or both."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from opij1di_solver import limits, values
from opij1di_solver.compiled import obstacles
from opij1di_solver.compiled.builder import Builder
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Violation
from opij1di_solver.rules.kinds import NO_ENTRIES, Kind, Renaming, TimeMap
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time.values import Moment, Time, checked_moment
from opij1di_solver.values import ANY_COPY, UNPLANNED, FrozenMap

GivenPin = int | str | Mapping[str, Any]
"""A slot or a time; or a "copy", with or without a "slot" or a "time"."""

_PIN_FIELDS = ("slot", "time", "copy")
_WITH_A_ROOM = 2
"""The first version of the format that can pin a visit to a room."""


class Pin(NamedTuple):
    """When a visit begins, and in which room. None leaves that open."""

    moment: Moment | None
    copy: int | None

    @classmethod
    def of(cls, checked: Any) -> "Pin":
        """Return the parts of an entry of a job's `pins`."""
        if isinstance(checked, Mapping):
            return cls(checked.get("slot", checked.get("time")), checked["copy"])
        return cls(checked, None)

    def given(self) -> GivenPin | None:
        """Return the pin as a job's `pins` hold it, or None if it asks for nothing."""
        if self.copy is None:
            return self.moment
        if self.moment is None:
            return FrozenMap({"copy": self.copy})
        key = "slot" if isinstance(self.moment, int) else "time"
        return FrozenMap({key: self.moment, "copy": self.copy})


class _PinKind(Kind[GivenPin | None]):
    def checked(self, value: object, what: str) -> GivenPin | None:
        if not isinstance(value, Mapping):
            return checked_moment(value, what)
        with located(what):
            fields = values.fields_of(value, _PIN_FIELDS)
            slot, time, copy = map(fields.get, _PIN_FIELDS)
            if slot is not None and time is not None:
                raise InputError(tr("give a slot or a time, not both"))
            if time is not None:
                time = Time.parse(time, tr("the time"))
            if slot is not None:
                slot = values.whole_number(slot, tr("the slot"), 1, limits.MAX_DEADLINE)
            if copy is not None:
                copy = kinds.COUNT.checked(copy, tr("the copy"))
        return Pin(slot or time, copy).given()

    def version(self, value: GivenPin | None) -> int:
        return 1 if Pin.of(value).copy is None else _WITH_A_ROOM

    def map_times(self, value: GivenPin | None, change: TimeMap, part: str = "") -> Any:
        moment, copy = Pin.of(value)
        return Pin(moment and kinds.START.map_times(moment, change, part), copy).given()

    def map_names(self, value: GivenPin | None, renaming: Renaming, machine: str = "") -> Any:
        moment, copy = Pin.of(value)
        return Pin(moment, copy and renaming.copy(machine, copy)).given()


PIN = _PinKind()
Pins = FrozenMap[GivenPin | None]


def pinned_visits(
    given: Mapping[int, Pins], audit: Audit
) -> Iterator[tuple[int, int, int | None, int | None]]:
    """Yield the job, the machine, the first slot and the room of each pin. None leaves that open."""
    for job, pins in given.items():
        for name, pin in pins.items():
            moment, copy = Pin.of(pin)
            holds = (job, audit.columns[name]) not in audit.lost_pins
            slot = audit.scale.slot_beginning_at(moment) if moment and holds else None
            yield job, audit.columns[name], slot, copy


def _compile(job: int, pins: Pins, builder: Builder) -> None:
    for name, pin in pins.items():
        machine = builder.column(name)
        is_wished = machine in builder.form.wishes.get(job, ())
        if not is_wished and machine not in builder.form.own_visits.get(job, [machine]):
            message = tr("it is pinned on {machine}, which is not among its visits", machine=quoted(name))
            raise InputError(message)
        moment, copy = Pin.of(pin)
        if copy is not None:
            builder.form.pinned_copies[job, machine] = _existing_copy(copy, machine, builder)
        if moment is not None:
            builder.form.pins[job, machine] = _slot_beginning_at(moment, name, builder)


def _existing_copy(copy: int, machine: int, builder: Builder) -> int:
    count = builder.form.copies[machine]
    if copy > count:
        message = tr("it is pinned to copy {copy} of {machine}, which has {count}")
        raise InputError(message.format(copy=copy, machine=quoted(builder.machines[machine]), count=count))
    return copy


def _slot_beginning_at(moment: Moment, machine: str, builder: Builder) -> int:
    builder.check_is_one_moment(moment, tr("the pin on {machine}", machine=quoted(machine)))
    slot = builder.scale.slot_beginning_at(moment)
    if slot is None:
        message = tr("it is pinned on {machine} at {time}, and no slot begins then")
        raise InputError(message.format(machine=quoted(machine), time=moment))
    return slot


def _check(given: Mapping[int, Pins], audit: Audit) -> Iterator[Violation]:
    for job, machine, slot, copy in pinned_visits(given, audit):
        first = audit.firsts[job, machine]
        if first == UNPLANNED or (job, machine) in audit.happened:
            continue
        is_in_another_room = copy is not None and audit.copies[job, machine] not in (ANY_COPY, copy)
        if slot not in (None, first) or is_in_another_room:
            yield audit.violation(job, machine, obstacles.PINNED)


PINS = Rule[Pins](
    name="pins",
    kind=kinds.ByMachine(PIN),
    default=NO_ENTRIES,
    heading="Pin on ",
    label=lambda: tr("Pin on {machine}"),
    counted=lambda count: trn("{n} pin", "{n} pins", count),
    binds_the_absent=False,
    compile=_compile,
    check=_check,
)
