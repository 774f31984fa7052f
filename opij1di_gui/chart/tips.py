"""What is under the pointer, and its tool tip."""

import html
import math
from collections.abc import Iterable
from typing import NamedTuple

from PySide6.QtCore import QPointF

from opij1di_gui import words
from opij1di_gui.chart.flags import due_at
from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.scene import Mark, Scene
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr


class Hit(NamedTuple):
    """`x` is the exact position along the columns. `due` is the jobs of a deadline mark."""

    x: float
    row: int
    block: int | None
    due: Ints | None

    @property
    def column(self) -> int:
        return math.floor(self.x)


def hit_at(scene: Scene, geometry: Geometry, point: QPointF) -> Hit:
    x, y = geometry.position(point)
    due = due_at(scene, geometry, point)
    on_grid = due is None and geometry.grid.contains(point)
    return Hit(x, math.floor(y), scene.block_at(math.floor(x), math.floor(y)) if on_grid else None, due)


def tip(lines: Iterable[str]) -> str:
    """Tool tips are read as HTML, so text is escaped. The first line is bold."""
    escaped = [html.escape(line) for line in lines]
    return f"<qt><b>{escaped[0]}</b>{''.join('<br>' + line for line in escaped[1:])}</qt>" if escaped else ""


def describe(scene: Scene, hit: Hit) -> list[str]:
    stage, instance, clock = scene.stage, scene.stage.instance, scene.stage.instance.clock
    if hit.due is not None:
        end = words.slot_end(clock, int(stage.deadlines[hit.due[0]]))
        return [words.names(instance, hit.due, most=12), tr("Due by {end}", end=end)]
    if not 0 <= hit.column < len(stage.axis):
        return []
    first, last = stage.axis.span(hit.column)
    if first != last:
        return [tr("{slots} with nothing in them are folded away", slots=words.slots(last - first + 1))]
    if hit.block is None:
        load = tr(
            "{n} of {machines} busy",
            n=int(scene.loads[hit.column]),
            machines=words.machines(len(stage.rooms.names)),
        )
        return [words.sentence(words.slot(clock, first)), load]
    job, room = int(scene.jobs[hit.block]), scene.room(hit.block)
    place = stage.rooms.names[room] if room >= 0 else tr("overflow")
    due = (
        tr("No deadline")
        if instance.deadlines[job] == NO_DEADLINE
        else tr("Due by {end}", end=words.due(instance, job))
    )
    notes = [f"{key}: {text}" for key, text in instance.jobs.infos[job].items()]
    notes += [
        word
        for mark, word in (
            (Mark.PINNED, tr("Pinned")),
            (Mark.CHANGED, tr("Changed since the plan was issued")),
        )
        if scene.marks[hit.block] & mark
    ]
    return [instance.jobs.names[job], f"{place}, {words.slot(clock, first)}", due, *notes]
