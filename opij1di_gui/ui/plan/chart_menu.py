"""The plan's context menu: pin a block, close a machine, or say that it is now."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from opij1di_gui import words
from opij1di_gui.chart.scene import Scene
from opij1di_gui.chart.tips import Hit
from opij1di_gui.document import day_edits
from opij1di_gui.document.document import Document
from opij1di_solver.model.time.parsing import MINUTE, format_time
from opij1di_solver.text.language import tr

Change = Callable[[Document], Document]


def chart_menu(parent: QWidget, scene: Scene, hit: Hit, edit: Callable[[str, Change], object]) -> QMenu:
    """Empty if nothing can be done there."""
    stage, instance, menu = scene.stage, scene.stage.instance, QMenu(parent)
    slot, clock = stage.axis.slot(hit.column), instance.clock

    def offer(text: str, step: str, change: Change) -> None:
        menu.addAction(text.replace("&", "&&")).triggered.connect(lambda: edit(step, change))

    if slot is None or not 0 <= hit.row < stage.rows:
        return menu
    machine = None if stage.by_job else int(stage.rooms.machines[hit.row])
    if hit.block is not None:
        job, machine = scene.operation(hit.block)
        pinned, name = (job, machine) in instance.day.pins, words.names(instance, [job])
        text = tr("Unpin {name}", name=name) if pinned else tr("Pin {name} here", name=name)
        offer(
            text,
            tr("Pin or unpin"),
            partial(day_edits.pin, job=job, machine=machine, slot=None if pinned else slot),
        )
        menu.addSeparator()
    if machine is not None:
        name, closed = words.short(instance.machine_names[machine]), instance.day.closed[machine]
        if slot in closed:
            first, last = slot, slot
            while first - 1 in closed:
                first -= 1
            while last + 1 in closed:
                last += 1
            spans = {
                range(slot, slot + 1): tr("Open {machine} {when}"),
                range(first, last + 1): tr("Open {machine} again"),
            }
        else:
            spans = {range(slot, slot + 1): tr("Close {machine} {when}")}
            for minutes, text in (
                ((30, tr("Close {machine} for half an hour")), (60, tr("Close {machine} for an hour")))
                if clock
                else ()
            ):
                assert clock is not None
                spans.setdefault(
                    clock.slots_overlapping(
                        f"{clock.start_text(slot)}-{format_time(clock.begins(slot) + minutes * MINUTE)}"
                    ),
                    text,
                )
        for span, text in spans.items():
            change = partial(day_edits.close, machine=machine, slots=span, closed=slot not in closed)
            offer(
                text.format(machine=name, when=words.when(clock, slot)), tr("Close or open a machine"), change
            )
        menu.addSeparator()
    now = clock.start_text(slot) if clock else slot
    offer(
        tr("It is now {time}", time=now if clock else words.slot(None, slot)),
        tr("Set the time"),
        partial(day_edits.set_now, now=now),
    )
    return menu
