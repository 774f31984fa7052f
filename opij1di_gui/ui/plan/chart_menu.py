"""The plan's context menu: pin a block, close a machine, or say that it is now."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QMenu, QWidget

from opij1di_gui.chart.scene import Scene
from opij1di_gui.chart.tips import Hit
from opij1di_gui.document import day_edits
from opij1di_gui.document.document import Document
from opij1di_solver import Instance
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.views import sentences

Change = Callable[[Document], Document]
Apply = Callable[[str, Change], object]
"""Makes an edit that may be refused, as an undo step of this name."""

_HALF_AN_HOUR = 30
_AN_HOUR = 60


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


def _sections(scene: Scene, hit: Hit) -> list[list[_Offer]]:
    stage = scene.stage
    instance = stage.instance
    slot = stage.axis.slot(hit.column)
    if slot is None or not 0 <= hit.row < stage.rows:
        return []
    sections = []
    if hit.block is not None:
        job, machine = scene.operation(hit.block)
        sections.append([_pinning(instance, job, machine, slot)])
        sections.append(_closing_or_opening(instance, machine, slot))
    elif not stage.by_job:
        sections.append(_closing_or_opening(instance, int(stage.rooms.machines[hit.row]), slot))
    return [*sections, [_setting_now(instance, slot)]]


def _pinning(instance: Instance, job: int, machine: int, slot: int) -> _Offer:
    name = sentences.names(instance, [job])
    is_pinned = (job, machine) in instance.day.pins
    text = tr("Unpin {name}", name=name) if is_pinned else tr("Pin {name} here", name=name)
    change = partial(day_edits.pin, job=job, machine=machine, slot=None if is_pinned else slot)
    return _Offer(text, tr("Pin or unpin"), change)


def _closing_or_opening(instance: Instance, machine: int, slot: int) -> list[_Offer]:
    """For this slot alone, and for each longer span that differs from those before it."""
    name = phrases.short(instance.machine_names[machine])
    scale = instance.scale
    closed = instance.day.closed[machine]
    this_slot = range(slot, slot + 1)
    if slot in closed:
        texts = {this_slot: tr("Open {machine} {when}", machine=name, when=scale.at(slot))}
        texts[_run_around(slot, closed)] = tr("Open {machine} again", machine=name)
    else:
        texts = {this_slot: tr("Close {machine} {when}", machine=name, when=scale.at(slot))}
        half_an_hour = scale.slots_from(slot, _HALF_AN_HOUR)
        texts.setdefault(half_an_hour, tr("Close {machine} for half an hour", machine=name))
        texts.setdefault(scale.slots_from(slot, _AN_HOUR), tr("Close {machine} for an hour", machine=name))
    change = partial(day_edits.close, machine=machine, closed=slot not in closed)
    return [
        _Offer(text, tr("Close or open a machine"), partial(change, slots=span))
        for span, text in texts.items()
    ]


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
