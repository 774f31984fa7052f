"""The plan's context menu: pin a block, close a room or a machine, or say that it is now."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QMenu, QWidget

from opij1di_gui.chart.scene import Scene
from opij1di_gui.chart.tips import Hit
from opij1di_gui.document import day_edits
from opij1di_gui.document.document import Document
from opij1di_solver import Instance, limits
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.views import sentences

Change = Callable[[Document], Document]
Apply = Callable[[str, Change], object]
"""Makes an edit that may be refused, as an undo step of this name."""

_HALF_AN_HOUR = 30
_AN_HOUR = 60
_MIDNIGHT = "00:00+1"


class _Offer(NamedTuple):
    text: str
    undo_step: str
    change: Change


def chart_menu(parent: QWidget, scene: Scene, hit: Hit, apply: Apply) -> QMenu:
    """Empty if nothing can be done there."""
    menu = QMenu(parent)
    for section in _sections(scene, hit):
        if not menu.isEmpty():
            menu.addSeparator()
        for offer in section:
            action = menu.addAction(offer.text.replace("&", "&&"))  # A single & would mark a shortcut.
            action.triggered.connect(lambda _=False, offer=offer: apply(offer.undo_step, offer.change))
    return menu


class _Closable(NamedTuple):
    """A machine or, with a `copy`, one of its rooms."""

    name: str
    machine: int
    copy: int | None
    closed: frozenset[int]


def _sections(scene: Scene, hit: Hit) -> list[list[_Offer]]:
    stage = scene.stage
    slot = stage.axis.slot(hit.column)
    if slot is None or not 0 <= hit.row < stage.rows:
        return []
    sections = []
    if hit.block is not None:
        place = scene.place(hit.block)
        first, _ = stage.axis.span(place.column)
        sections.append(_pinning(scene, hit.block, first))
        sections += _closings(scene, scene.room(hit.block), range(first, first + place.width))
    elif not stage.by_job:
        sections += _closings(scene, hit.row, range(slot, slot + 1))
    return [*sections, [_setting_now(stage.instance, slot)]]


def _pinning(scene: Scene, block: int, first: int) -> list[_Offer]:
    """Each kind of pin but the one that the visit has."""
    instance = scene.stage.instance
    rooms = scene.stage.rooms
    job, machine = scene.operation(block)
    name = sentences.names(instance, [job])
    # Under the slot and the copy that each would pin it to.
    texts: dict[tuple[int | None, int | None], str] = {}
    if len(rooms.of_machine(machine)) == 1:
        texts[first, None] = tr("Pin {name} here", name=name)
    else:
        copy = rooms.copy_of(scene.room(block))
        fields = {"name": name, "room": phrases.short(rooms.names[scene.room(block)])}
        when = instance.scale.at(first)
        texts[first, None] = tr("Pin {name} {when}, in any room", name=name, when=when)
        texts[first, copy] = tr("Pin {name} {when}, in {room}", when=when, **fields)
        texts[None, copy] = tr("Pin {name} to {room}, at any time", **fields)
    texts[None, None] = tr("Unpin {name}", name=name)
    texts.pop((instance.day.pins.get((job, machine)), instance.day.pinned_copies.get((job, machine))), None)
    return [
        _Offer(
            text, tr("Pin or unpin"), partial(day_edits.pin, job=job, machine=machine, slot=slot, copy=copy)
        )
        for (slot, copy), text in texts.items()
    ]


def _closings(scene: Scene, room: int, slots: range) -> list[list[_Offer]]:
    """For the room, if its machine has several, and for the machine."""
    instance = scene.stage.instance
    rooms = scene.stage.rooms
    machine = int(rooms.machines[room])
    name = phrases.short(instance.machine_names[machine])
    closed = instance.day.closed[machine]
    if len(rooms.of_machine(machine)) == 1:
        closables = [_Closable(name, machine, None, closed)]
    else:
        closed_in_all = frozenset.intersection(*map(rooms.closed, rooms.of_machine(machine)))
        closables = [
            _Closable(phrases.short(rooms.names[room]), machine, rooms.copy_of(room), rooms.closed(room)),
            _Closable(tr("all rooms of {machine}", machine=name), machine, None, closed_in_all),
        ]
    return [_closing_or_opening(scene, each, slots) for each in closables]


def _closing_or_opening(scene: Scene, what: _Closable, slots: range) -> list[_Offer]:
    """For these slots alone, and for each other span that differs from those before it."""
    scale = scene.stage.instance.scale
    name = what.name
    slot = slots.start
    when = scale.at(slot) if len(slots) == 1 else scale.during(slot, slots[-1])
    is_closed = slot in what.closed
    if is_closed:
        texts = {slots: tr("Open {machine} {when}", machine=name, when=when)}
        run = _run_around(slot, what.closed)
        texts[run] = tr("Open {machine} again", machine=name)
        rest = range(slot, max(what.closed) + 1)
        texts.setdefault(rest, tr("Open {machine} for the rest of the day", machine=name))
    else:
        texts = {slots: tr("Close {machine} {when}", machine=name, when=when)}
        if scale.has_times:
            half_an_hour = scale.slots_from(slot, _HALF_AN_HOUR)
            texts.setdefault(half_an_hour, tr("Close {machine} for half an hour", machine=name))
            texts.setdefault(
                scale.slots_from(slot, _AN_HOUR), tr("Close {machine} for an hour", machine=name)
            )
        if rest := _rest_of_the_day(scene, slot):
            texts[rest] = tr("Close {machine} for the rest of the day", machine=name)
    change = partial(day_edits.close, machine=what.machine, closed=not is_closed, copy=what.copy)
    return [
        _Offer(text, tr("Close or open a machine"), partial(change, slots=span))
        for span, text in texts.items()
        if len(span) <= limits.MAX_SEARCH_SLOTS
    ]


def _rest_of_the_day(scene: Scene, slot: int) -> range:
    """A day with no end lasts until midnight or, with no times at all, as long as the chart."""
    scale = scene.stage.instance.scale
    last = scale.last_slot
    if last is None:
        last = scale.last_slot_by(_MIDNIGHT) if scale.has_times else int(scene.stage.axis.lasts[-1])
    return range(slot, last + 1)


def _run_around(slot: int, slots: frozenset[int]) -> range:
    first = slot
    while first - 1 in slots:
        first -= 1
    last = slot
    while last + 1 in slots:
        last += 1
    return range(first, last + 1)


def _setting_now(instance: Instance, slot: int) -> _Offer:
    text = tr("It is now {time}", time=sentences.moment(instance, slot))
    return _Offer(text, tr("Set the time"), partial(day_edits.set_now, now=instance.scale.stored(slot)))
