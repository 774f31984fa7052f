"""What can be done at a point of the plan, from the chart's menu and from the side panel.

Say what runs late, pin a block, close a room, have a job away, or set the time.
"""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QMenu, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.chart.calendar_units import MONTH, WEEK
from opij1di_gui.chart.scene import Mark, Scene, Stage
from opij1di_gui.chart.tips import Hit
from opij1di_gui.planner.document import attendance, day_edits, delays
from opij1di_gui.planner.document.document import Apply, Document
from opij1di_gui.planner.ui.jobs.day_dialogs import MakeDialog
from opij1di_gui.planner.ui.jobs.on_the_day_dialogs import DelayDialog, RecordDialog
from opij1di_solver import Instance, limits
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.timetable import Visit
from opij1di_solver.rules.away import AWAY
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.time.spans import slots_in
from opij1di_solver.time.values import MIDNIGHT

Change = Callable[[Document], Document]
Ask = Callable[[str, MakeDialog], object]
"""Makes the edit that a dialog asks about, as an undo step of this name."""

_HALF_AN_HOUR = 30
_AN_HOUR = 60
_LEAST_OVERTIME_MINUTES = 6 * 60


class Reach(Enum):
    """How far a closure or an absence reaches from the clicked slots."""

    THEN = auto()
    RUN = auto()
    """All that is barred around the slot, within its day."""
    HALF_AN_HOUR = auto()
    AN_HOUR = auto()
    REST_OF_THE_DAY = auto()
    WHOLE_DAY = auto()
    REST_OF_THE_WEEK = auto()
    REST_OF_THE_MONTH = auto()
    FROM_THEN_ON = auto()


_CLEARER = (Reach.RUN, Reach.WHOLE_DAY)
"""Where two spans are the same, these name it better."""


class _Offer(NamedTuple):
    text: str
    undo_step: str
    change: Change


class DialogOffer(NamedTuple):
    text: str
    undo_step: str
    dialog: MakeDialog


MenuSection = Sequence[_Offer | DialogOffer]


def chart_menu(parent: QWidget, scene: Scene, hit: Hit, apply: Apply, ask: Ask) -> QMenu:
    """Return the menu for a point of the chart. It is empty if nothing can be done there."""
    menu = widgets.passing_menu(parent)
    fill(menu, _sections(scene, hit), apply, ask)
    return menu


def fill(menu: QMenu, sections: list[MenuSection], apply: Apply, ask: Ask) -> None:
    for section in filter(None, sections):
        if not menu.isEmpty():
            menu.addSeparator()
        for offer in section:
            if isinstance(offer, DialogOffer):
                widgets.add_to_menu(menu, offer.text, partial(ask, offer.undo_step, offer.dialog))
            else:
                widgets.add_to_menu(menu, offer.text, partial(apply, offer.undo_step, offer.change))


class _Closable(NamedTuple):
    """A machine, one of its rooms, or a resource. `close` is the edit, which takes `slots` and `closed`."""

    name: str
    close: Callable[..., Document]
    closed: frozenset[int]
    is_a_resource: bool = False


def _sections(scene: Scene, hit: Hit) -> list[MenuSection]:
    stage = scene.stage
    slot = stage.axis.slot(hit.column)
    if slot is None or not 0 <= hit.row < stage.rows:
        return []
    if stage.instance.scale.has_no_place(slot):  # Its times are made up, so nothing can be said of them.
        return []
    if hit.block is not None and not scene.marks[hit.block] & Mark.STAY:
        place = scene.place(hit.block)
        first, _ = stage.axis.span(place.column)
        visit = Visit(*scene.operation(hit.block), scene.room(hit.block), first, first + place.width - 1)
        return for_visit(stage, visit, visit.room if stage.by_job else place.row, slot)
    if not stage.by_job:
        return for_host(stage, hit.row, range(slot, slot + 1))
    if hit.row < len(stage.instance.jobs):
        return for_job(stage, hit.row, range(slot, slot + 1))
    return [[_setting_now(stage.instance, slot)]]


def for_visit(stage: Stage, visit: Visit, host: int, slot: int | None = None) -> list[MenuSection]:
    """Return the offers for a visit, as it is seen from a room or a resource, at its start or at `slot`."""
    instance = stage.instance
    slots = range(visit.first, visit.last + 1)
    running_late = filter(
        None, [delay_of_room(stage, visit.room, visit.first), delay_of_visit(instance, visit)]
    )
    return [
        [*running_late, *_what_happened(instance, visit)],
        _pinning(stage, visit),
        *_closings(stage, host, slots),
        [*_attendance(instance, visit.job), *_absences(stage, visit.job, slots)],
        [_setting_now(instance, slot or visit.first)],
    ]


def for_host(stage: Stage, host: int, slots: range) -> list[MenuSection]:
    """Return the offers for a room or a resource in these slots."""
    delay = delay_of_room(stage, host, slots.start)
    return [
        [delay] if delay else [],
        *_closings(stage, host, slots),
        [_setting_now(stage.instance, slots.start)],
    ]


def for_job(stage: Stage, job: int, slots: range) -> list[MenuSection]:
    """Return the offers for a job in slots in which it has no visit."""
    own = [*_attendance(stage.instance, job), *_absences(stage, job, slots)]
    return [own, [_setting_now(stage.instance, slots.start)]]


def _is_a_real_day(instance: Instance) -> bool:
    """Can anything depart from this plan? A textbook's problem has no delays and no no-shows."""
    return instance.scale.has_times or instance.under_way


def delay_of_room(stage: Stage, room: int, slot: int) -> DialogOffer | None:
    if not _is_a_real_day(stage.instance) or room >= len(stage.rooms.names):
        return None
    text = tr("{name} is running late by…", name=phrases.named(stage.rooms.names[room]))
    return DialogOffer(text, tr("Running late"), partial(DelayDialog.of_room, room=room, slot=slot))


def delay_of_visit(instance: Instance, visit: Visit) -> DialogOffer | None:
    if not _is_a_real_day(instance) or (instance.circuit and visit.last + 1 < instance.compiled.now):
        return None
    dialog = partial(DelayDialog.of_visit, visit=visit)
    return DialogOffer(tr("This visit is running late by…"), tr("Running late"), dialog)


def _what_happened(instance: Instance, visit: Visit) -> MenuSection:
    """Return the offers to say how a visit has departed from the plan."""
    now = instance.compiled.now
    offers: list[_Offer | DialogOffer] = []
    # A circuit's visits have no times but those of their wave.
    if not _is_a_real_day(instance) or instance.circuit or now == 1:
        return offers
    step = tr("Say what really happened")
    offers.append(DialogOffer(tr("It really began and ended…"), step, partial(RecordDialog, visit=visit)))
    if visit.first < now:
        offers.append(_Offer(tr("It has not begun"), step, partial(delays.has_not_begun, visit=visit)))
    return offers


def _attendance(instance: Instance, job: int) -> list[_Offer]:
    name = sentences.names(instance, [job])
    step = tr("Change who is absent")
    if job in instance.compiled.absent:
        text = tr("{name} has come after all", name=name)
        return [_Offer(text, step, partial(attendance.set_present, rows=[job]))]
    if not _is_a_real_day(instance):
        return []
    absent = partial(attendance.set_absent, rows=[job])
    offers = [_Offer(tr("{name} has not come", name=name), step, partial(absent, has_come=False))]
    if attendance.have_begun(instance, [job]):
        offers.append(_Offer(tr("{name} has left", name=name), step, partial(absent, has_come=True)))
    return offers


def _pinning(stage: Stage, visit: Visit) -> list[_Offer]:
    """Return an offer for each kind of pin but the one that the visit has."""
    instance = stage.instance
    rooms = stage.rooms
    job, machine, room, first, _ = visit
    name = sentences.names(instance, [job])
    # Under the slot and the copy that each would pin it to.
    texts: dict[tuple[int | None, int | None], str] = {}
    if len(rooms.of_machine(machine)) == 1:
        texts[first, None] = tr("Pin {name} here", name=name)
    else:
        copy = rooms.copy_of(room)
        fields = {"name": name, "room": phrases.named(rooms.names[room])}
        when = instance.scale.at(first)
        texts[first, None] = tr("Pin {name} {when}, in any room", name=name, when=when)
        texts[first, copy] = tr("Pin {name} {when}, in {room}", when=when, **fields)
        texts[None, copy] = tr("Pin {name} to {room}, at any time", **fields)
    texts[None, None] = tr("Unpin {name}", name=name)
    compiled = instance.compiled
    texts.pop((compiled.pins.get((job, machine)), compiled.pinned_copies.get((job, machine))), None)
    pin = partial(day_edits.pin, job=job, machine=machine)
    return [
        _Offer(text, tr("Pin or unpin"), partial(pin, slot=slot, copy=copy))
        for (slot, copy), text in texts.items()
    ]


def _closings(stage: Stage, room: int, slots: range) -> list[list[_Offer]]:
    """Return a section of offers for the room, if its machine has several, and one for the machine.

    The row after the last room's is the first resource's.
    """
    instance = stage.instance
    rooms = stage.rooms
    if (resource := room - len(rooms.names)) >= 0:
        name = phrases.named(instance.resources[resource].name)
        close = partial(day_edits.close_resource, resource=resource)
        closed = instance.compiled.resources[resource].closed
        return [_closing_or_opening(stage, _Closable(name, close, closed, is_a_resource=True), slots)]
    machine = int(rooms.machines[room])
    close = partial(day_edits.close, machine=machine)
    name = phrases.named(instance.machine_names[machine])
    if len(rooms.of_machine(machine)) == 1:
        closables = [_Closable(name, close, rooms.closed(room))]
    else:
        closed_in_all = frozenset.intersection(*map(rooms.closed, rooms.of_machine(machine)))
        closables = [
            _Closable(
                phrases.named(rooms.names[room]), partial(close, copy=rooms.copy_of(room)), rooms.closed(room)
            ),
            _Closable(tr("all rooms of {machine}", machine=name), close, closed_in_all),
        ]
    return [_closing_or_opening(stage, each, slots) for each in closables]


def _closing_or_opening(stage: Stage, what: _Closable, slots: range) -> list[_Offer]:
    is_closed = slots.start in what.closed
    texts = _texts_for_a_resource(is_closed) if what.is_a_resource else _texts_for_a_room(is_closed)
    change = partial(what.close, closed=not is_closed)
    return [
        _Offer(text, tr("Close or open a machine"), partial(change, slots=span))
        for span, text in _worded(stage, slots, what.closed, texts, machine=what.name).items()
    ]


def _texts_for_a_room(is_closed: bool) -> dict[Reach, str]:
    if is_closed:
        return {
            Reach.THEN: tr("Open {machine} {when}"),
            Reach.RUN: tr("Open {machine} again"),
            Reach.REST_OF_THE_DAY: tr("Open {machine} for the rest of the day"),
            Reach.FROM_THEN_ON: tr("Open {machine} from this day on"),
        }
    return {
        Reach.THEN: tr("Close {machine} {when}"),
        Reach.HALF_AN_HOUR: tr("Close {machine} for half an hour"),
        Reach.AN_HOUR: tr("Close {machine} for an hour"),
        Reach.REST_OF_THE_DAY: tr("Close {machine} for the rest of the day"),
        Reach.WHOLE_DAY: tr("Close {machine} for all of {date}"),
        Reach.REST_OF_THE_WEEK: tr("Close {machine} for the rest of the week"),
        Reach.REST_OF_THE_MONTH: tr("Close {machine} for the rest of the month"),
    }


def _texts_for_a_resource(is_closed: bool) -> dict[Reach, str]:
    """Return texts that suit a nurse as well as laptops."""
    if is_closed:
        return {
            Reach.THEN: tr("{machine}: available {when}"),
            Reach.RUN: tr("{machine}: available after all"),
            Reach.REST_OF_THE_DAY: tr("{machine}: available for the rest of the day"),
            Reach.FROM_THEN_ON: tr("{machine}: available from this day on"),
        }
    return {
        Reach.THEN: tr("{machine}: unavailable {when}"),
        Reach.HALF_AN_HOUR: tr("{machine}: unavailable for half an hour"),
        Reach.AN_HOUR: tr("{machine}: unavailable for an hour"),
        Reach.REST_OF_THE_DAY: tr("{machine}: unavailable for the rest of the day"),
        Reach.WHOLE_DAY: tr("{machine}: unavailable for all of {date}"),
        Reach.REST_OF_THE_WEEK: tr("{machine}: unavailable for the rest of the week"),
        Reach.REST_OF_THE_MONTH: tr("{machine}: unavailable for the rest of the month"),
    }


def _absences(stage: Stage, job: int, slots: range) -> list[_Offer]:
    instance = stage.instance
    away = slots_in(instance.jobs.value(AWAY, job), instance.scale)
    is_away = slots.start in away
    if is_away:
        texts = {Reach.THEN: tr("{name} can come {when}"), Reach.RUN: tr("{name} is not away after all")}
    else:
        texts = {
            Reach.THEN: tr("{name} is away {when}"),
            Reach.REST_OF_THE_DAY: tr("{name} is away for the rest of the day"),
            Reach.WHOLE_DAY: tr("{name} is away for all of {date}"),
            Reach.REST_OF_THE_WEEK: tr("{name} is away for the rest of the week"),
        }
    change = partial(day_edits.set_away, job=job, away=not is_away)
    return [
        _Offer(text, tr("Change when a job is away"), partial(change, slots=span))
        for span, text in _worded(stage, slots, away, texts, name=sentences.names(instance, [job])).items()
    ]


def _worded(
    stage: Stage, slots: range, barred: frozenset[int], texts: dict[Reach, str], **fields: str
) -> dict[range, str]:
    """Return a text for each distinct span of time, and none for slots that are over.

    `barred` has the slots that are closed or away now.
    """
    if slots[-1] < stage.instance.compiled.now:
        return {}
    scale = stage.instance.scale
    slot = slots.start
    when = scale.at(slot) if len(slots) == 1 else scale.during(slot, slots[-1])
    spans = spans_from(stage, slots, barred)
    clearer = _CLEARER if slot in barred else (*_CLEARER, Reach.REST_OF_THE_DAY)
    worded: dict[range, str] = {}
    for reach, text in texts.items():
        span = spans.get(reach)
        if span and len(span) <= limits.MAX_SEARCH_SLOTS and (span not in worded or reach in clearer):
            worded[span] = text.format(when=when, date=scale.shown_date(slot), **fields)
    return worded


def spans_from(stage: Stage, slots: range, barred: frozenset[int]) -> dict[Reach, range]:
    """Return the spans that this scale has. From a `barred` slot, none outlasts the barred slots."""
    scale = stage.instance.scale
    slot = slots.start
    spans = {Reach.THEN: slots}
    if calendar := stage.instance.calendar:
        for reach, unit in ((Reach.REST_OF_THE_WEEK, WEEK), (Reach.REST_OF_THE_MONTH, MONTH)):
            spans[reach] = range(slot, calendar.slots_by(unit.last_day(calendar.date_of(slot))) + 1)
        if slot in barred:
            spans[Reach.RUN] = _run_around(slot, barred)
            spans[Reach.FROM_THEN_ON] = range(slot, max(barred) + 1)
        return spans

    day = _day_of(stage, slot)
    has_other_days = len(scale.days) > 1
    if slot in barred:
        if has_other_days:
            barred = barred.intersection(day)
        spans[Reach.RUN] = _run_around(slot, barred)
        spans[Reach.REST_OF_THE_DAY] = range(slot, max(barred) + 1)
        return spans
    spans[Reach.REST_OF_THE_DAY] = range(slot, day.stop)
    if has_other_days:
        spans[Reach.WHOLE_DAY] = day
    if scale.has_minutes:
        for reach, minutes in ((Reach.HALF_AN_HOUR, _HALF_AN_HOUR), (Reach.AN_HOUR, _AN_HOUR)):
            span = scale.slots_from(slot, minutes)
            spans[reach] = range(slot, min(span.stop, day.stop)) if has_other_days else span
    return spans


def _day_of(stage: Stage, slot: int) -> range:
    """Return the slots of the day that a slot is in.

    A single day lasts until midnight at least or, with no times at all, as long as the chart.
    Its own end is no limit: late visits lie past that, and must not get a room that has shut.
    """
    scale = stage.instance.scale
    if len(scale.days) > 1:
        for band in scale.days:
            if band.last is not None and slot <= band.last:
                return range(band.first, band.last + 1)
    if not scale.has_minutes:
        return range(1, int(stage.axis.lasts[-1]) + 1)
    last = scale.last_slot_by(MIDNIGHT)
    if scale.last_slot is not None:
        last = max(last, scale.slots_from(max(1, scale.last_slot), _LEAST_OVERTIME_MINUTES)[-1])
    return range(1, last + 1)


def _run_around(slot: int, slots: frozenset[int]) -> range:
    first = slot
    while first - 1 in slots:
        first -= 1
    last = slot
    while last + 1 in slots:
        last += 1
    return range(first, last + 1)


def _setting_now(instance: Instance, slot: int) -> _Offer:
    text = tr("Today is {time}") if instance.calendar else tr("It is now {time}")
    return _Offer(
        text.format(time=sentences.moment(instance, slot)),
        tr("Set the time"),
        partial(day_edits.set_now, now=instance.scale.stored(slot)),
    )
