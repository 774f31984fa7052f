"""What is under the pointer, and its tool tip."""

import html
import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF

from opij1di_gui.chart.calendar_units import days_off_before
from opij1di_gui.chart.deadline_flags import due_at
from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.margins import percent
from opij1di_gui.chart.scene import Crowd, Gap, Mark, Scene, Stage, WalkArrow
from opij1di_solver.analysis import sentences
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.time.values import Time
from opij1di_solver.values import Flags, Ints

_MOST_NAMES = 12


class Hit(NamedTuple):
    """What is at a point. `x` is the exact position along the columns, and `due` a deadline mark's jobs.

    If it `is_on_a_name`, that is the name of the row. A sign stands for a block that is out of sight.
    """

    x: float
    row: int
    block: int | None
    due: Ints | None
    is_on_a_name: bool = False
    is_on_a_sign: bool = False

    @property
    def column(self) -> int:
        return math.floor(self.x)


def hit_at(scene: Scene, geometry: Geometry, point: QPointF, selected: Flags | None = None) -> Hit:
    x, y = geometry.position(point)
    due = due_at(scene, geometry, point, selected)
    block = None
    if due is None and geometry.grid.contains(point):
        block = scene.block_at(math.floor(x), math.floor(y), selected)
    is_on_a_name = due is None and geometry.row_names.contains(point) and y < len(scene.stage.row_names)
    return Hit(x, math.floor(y), block, due, is_on_a_name)


def tip(lines: Iterable[str]) -> str:
    """Return a tool tip of these lines, the first in bold. Tips are read as HTML, so text is escaped."""
    escaped = [html.escape(line) for line in lines]
    if not any(escaped):
        return ""
    escaped[0] = f"<b>{escaped[0]}</b>"
    return f"<qt>{'<br>'.join(escaped)}</qt>"


def describe(scene: Scene, hit: Hit) -> list[str]:
    """Return the lines of the tool tip for a deadline mark, a fold, a block or whatever else is in a cell."""
    stage = scene.stage
    scale = stage.instance.scale
    if hit.due is not None:
        by = scale.by(int(stage.deadlines[hit.due[0]]))
        return [sentences.names(stage.instance, hit.due, _MOST_NAMES), tr("Due {by}", by=by)]
    if hit.is_on_a_name and stage.is_real:
        return _describe_row(stage, hit.row)
    if not 0 <= hit.column < len(stage.axis):
        return []
    first, last = stage.axis.span(hit.column)
    if first != last and scale.has_dates and not stage.overflow_row:
        return [_times(stage, first, last), tr("Nothing happens then, so it is folded away.")]
    if first != last:
        return [
            trn(
                "{n} slot with nothing in it is folded away",
                "{n} slots with nothing in them are folded away",
                last - first + 1,
            )
        ]
    if hit.block is None and (lines := _describe_between_blocks(scene, hit)):
        return lines
    if hit.block is None or scene.marks[hit.block] & Mark.NAMELESS:
        machines = phrases.machines(len(stage.rooms.names))
        busy = int(scene.loads_at(np.array([hit.column]))[0])
        load = tr("{n} of {machines} busy", n=busy, machines=machines)
        return [phrases.sentence(_times(stage, first, first)), load, *_days_off(stage, first)]
    if scene.marks[hit.block] & Mark.STAY:
        return _describe_stay(scene, hit.block)
    return _describe_block(scene, hit.block)


def _describe_row(stage: Stage, row: int) -> list[str]:
    """Return a row's whole name, and how busy it is."""
    share = stage.row_loads[row].share if stage.row_loads else None
    if share is None:
        return [stage.row_names[row]]
    if row in stage.places:
        busy = tr("{share} of its places are taken while it is open", share=percent(share))
    else:
        busy = tr("Busy for {share} of the time that it is open", share=percent(share))
    return [stage.row_names[row], busy]


def _describe_between_blocks(scene: Scene, hit: Hit) -> list[str]:
    """Return the lines for a crowd, a pause or a walk, or none if there is no such thing."""
    stage = scene.stage

    def is_hit(each: Crowd | Gap | WalkArrow) -> bool:
        return each.row == hit.row and each.start <= hit.column < each.stop

    def when(each: Crowd | Gap) -> str:
        return stage.instance.scale.during(stage.axis.span(each.start)[0], stage.axis.span(each.stop - 1)[1])

    if crowd := next(filter(is_hit, scene.crowds), None):
        jobs = scene.jobs[scene.blocks_at(hit.column, hit.row)]
        taken = tr("Places taken: {n} of {total}", n=number(crowd.taken), total=number(stage.places[hit.row]))
        return [
            f"{stage.row_names[hit.row]}, {when(crowd)}",
            taken,
            sentences.names(stage.instance, jobs, _MOST_NAMES),
        ]
    if pause := next(filter(is_hit, scene.pauses), None):
        remark = tr("It may move within its period, to make room for a visit.")
        return [stage.row_names[hit.row], tr("Pause {during}", during=when(pause)), remark]
    if stage.by_job and (walk := next(filter(is_hit, scene.walks), None)):
        return [stage.row_names[hit.row], walk.phrase]
    return []


def _describe_stay(scene: Scene, block: int) -> list[str]:
    stage = scene.stage
    column, row, width = scene.place(block)
    first, _ = stage.axis.span(column)
    during = stage.instance.scale.during(first, first + width - 1)
    text = tr("Needs {name} for the whole stay, {during}", name=stage.row_names[row], during=during)
    return [stage.instance.jobs.names[scene.jobs[block]], text]


def _describe_block(scene: Scene, block: int) -> list[str]:
    instance = scene.stage.instance
    job = int(scene.jobs[block])
    room = scene.room(block)
    place = tr("overflow")
    if room >= 0:
        place = scene.stage.rooms.names[room] if scene.assigned else scene.row_name(room)
    lines = [instance.jobs.names[job], f"{place}, {_when(scene, block)}"]
    if room >= 0 and (needs := instance.compiled.machine_needs.get(scene.operation(block)[1])):
        names = [instance.compiled.need_names[need] for need in sorted(needs)]
        lines.append(tr("with {names}", names=phrases.listed(names)))
    if seat := scene.stage.seats.get(job):
        lines += seat.lines(instance)
    if room >= 0 and scene.assigned:
        lines += [f"{key}: {text}" for key, text in scene.stage.rooms.location(room).items()]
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
    """Return a block's time: "slot 3 (09:20)" or, with lengths, "from 09:20 to 09:40 (20 min)"."""
    scale = scene.stage.instance.scale
    place = scene.place(block)
    first, _ = scene.stage.axis.span(place.column)
    times = _times(scene.stage, first, first + place.width - 1)
    if not scene.stage.has_lengths:
        return times
    if not scale.has_dates:
        times = scale.during(first, first + place.width - 1)
    return f"{times} ({scale.amount(scale.length_amount(place.width))})"


def _times(stage: Stage, first: int, last: int) -> str:
    """Return "Tue 2 Mar 17:00–17:10" or, with no dates or in the algorithm, the first slot's name."""
    scale = stage.instance.scale
    if not scale.has_dates or stage.overflow_row:
        return scale.named(first)
    if stage.instance.scale.has_no_place(first):
        return tr("no place on any day")
    if len(scale.days) == 1:  # Its scale leaves the date out.
        return f"{scale.shown_date(first)} {scale.shown_span(first, last)}"
    return scale.shown_span(first, last)


def _days_off(stage: Stage, slot: int) -> list[str]:
    """Return a line on the days off that come just before this slot, if any do."""
    calendar = stage.instance.calendar
    days = days_off_before(calendar, slot) if calendar else []
    if not days:
        return []
    ends = dict.fromkeys(stage.instance.scale.shown_moment(Time.of(day)) for day in (days[0], days[-1]))
    return [
        trn("After {n} day off: {dates}", "After {n} days off: {dates}", len(days), dates=" – ".join(ends))
    ]


def _pinned(scene: Scene, block: int) -> str:
    compiled = scene.stage.instance.compiled
    visit = scene.operation(block)
    if visit not in compiled.pinned_copies:
        return tr("Pinned")
    return tr("Pinned to this time and this room") if visit in compiled.pins else tr("Pinned to this room")
