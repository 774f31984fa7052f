"""What is under the pointer, and its tool tip."""

import html
import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF

from opij1di_gui.chart.flags import due_at
from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.scene import Mark, Scene
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn
from opij1di_solver.views import sentences

_MOST_NAMES = 12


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
    block = None
    if due is None and geometry.grid.contains(point):
        block = scene.block_at(math.floor(x), math.floor(y))
    return Hit(x, math.floor(y), block, due)


def tip(lines: Iterable[str]) -> str:
    """Tool tips are read as HTML, so text is escaped. The first line is bold."""
    escaped = [html.escape(line) for line in lines]
    if not escaped:
        return ""
    escaped[0] = f"<b>{escaped[0]}</b>"
    return f"<qt>{'<br>'.join(escaped)}</qt>"


def describe(scene: Scene, hit: Hit) -> list[str]:
    """The lines of the tool tip for a deadline mark, a fold, an empty cell or a block."""
    stage = scene.stage
    scale = stage.instance.scale
    if hit.due is not None:
        by = scale.by(int(stage.deadlines[hit.due[0]]))
        return [sentences.names(stage.instance, hit.due, _MOST_NAMES), tr("Due {by}", by=by)]
    if not 0 <= hit.column < len(stage.axis):
        return []
    first, last = stage.axis.span(hit.column)
    if first != last:
        return [
            trn(
                "{n} slot with nothing in it is folded away",
                "{n} slots with nothing in them are folded away",
                last - first + 1,
            )
        ]
    if hit.block is None:
        machines = phrases.machines(len(stage.rooms.names))
        busy = int(scene.loads_at(np.array([hit.column]))[0])
        load = tr("{n} of {machines} busy", n=busy, machines=machines)
        return [phrases.sentence(scale.named(first)), load]
    return _describe_block(scene, hit.block)


def _describe_block(scene: Scene, block: int) -> list[str]:
    instance = scene.stage.instance
    job = int(scene.jobs[block])
    room = scene.room(block)
    place = scene.stage.rooms.names[room] if room >= 0 else tr("overflow")
    lines = [instance.jobs.names[job], f"{place}, {_when(scene, block)}"]
    if room >= 0:
        lines += [f"{key}: {text}" for key, text in scene.stage.rooms.info(room).items()]
    if instance.deadlines[job] == NO_DEADLINE:
        lines.append(tr("No deadline"))
    else:
        lines.append(tr("Due {by}", by=sentences.due(instance, job)))
    lines += [f"{key}: {text}" for key, text in instance.jobs.infos[job].items()]
    if scene.marks[block] & Mark.PINNED:
        lines.append(_pinned(scene, block))
    if scene.marks[block] & Mark.CHANGED:
        lines.append(tr("Changed since the plan was issued"))
    return lines


def _when(scene: Scene, block: int) -> str:
    """A phrase: "slot 3 (09:20)" or, where visits have lengths, "from 09:20 to 09:40 (20 min)"."""
    scale = scene.stage.instance.scale
    place = scene.place(block)
    first, _ = scene.stage.axis.span(place.column)
    if not scene.stage.has_lengths:
        return scale.named(first)
    during = scale.during(first, first + place.width - 1)
    return f"{during} ({scale.amount(scale.length_amount(place.width))})"


def _pinned(scene: Scene, block: int) -> str:
    day = scene.stage.instance.day
    visit = scene.operation(block)
    if visit not in day.pinned_copies:
        return tr("Pinned")
    return tr("Pinned to this time and this room") if visit in day.pins else tr("Pinned to this room")
