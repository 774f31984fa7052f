"""Changes by hand on the plan's chart: dragging a block or a deadline mark, and moving a block by key."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from opij1di_gui import words
from opij1di_gui.chart.scene import Arrow, Overlay, Scene
from opij1di_gui.chart.tips import Hit
from opij1di_gui.chart.view import ChartView
from opij1di_gui.document import edits
from opij1di_gui.planning.outcome import Outcome
from opij1di_gui.session.session import Session
from opij1di_solver import limits
from opij1di_solver.editing.moving import Chain, Mover
from opij1di_solver.model.obstacles import Obstacle
from opij1di_solver.text.language import tr
from opij1di_solver.views.axis import SlotAxis

_COLUMNS_TRIED_BY_KEY = 200


class _BlockMove:
    """One block of a plan, and what would happen if it went elsewhere. `rows` are those that it may go to."""

    def __init__(self, outcome: Outcome, scene: Scene, block: int) -> None:
        self.outcome, self.scene, rooms = outcome, scene, scene.stage.rooms
        self.job, self.machine = scene.operation(block)
        self.column, self.row = int(scene.columns[block]), int(scene.rows[block])
        self.rows: list[int] = (
            [self.row] if scene.stage.by_job else np.flatnonzero(rooms.machines == self.machine).tolist()
        )
        self.mover = Mover(outcome.instance, outcome.result.schedule)

    def chain(self, column: int, row: int | None = None) -> Chain | None:
        slot = self.scene.stage.axis.slot(column)
        copy = self.rows.index(row) + 1 if len(self.rows) > 1 and row in self.rows else None
        if slot is None or (column == self.column and (copy is None or row == self.row)):
            return None
        return self.mover.chain(self.job, self.machine, slot, copy)

    def works(self, column: int, row: int | None = None) -> bool:
        chain = self.chain(column, row)
        return chain is not None and chain.objection is None

    def arrows(self, chain: Chain) -> tuple[Arrow, ...]:
        stage, schedule, arrows = self.scene.stage, self.outcome.result.schedule, []
        room_of = stage.rooms.of(schedule)
        for job, machine, slot, copy in chain.moves:
            rows = (
                (job, job)
                if stage.by_job
                else (int(room_of[job, machine]), int(stage.rooms.first[machine]) + copy - 1)
            )
            arrows.append(
                Arrow(
                    stage.axis.column(schedule.slots[job, machine]), rows[0], stage.axis.column(slot), rows[1]
                )
            )
        return tuple(arrows)

    def describe(self, chain: Chain) -> str:
        instance = self.outcome.instance
        name = words.names(instance, [self.job])
        if chain.objection is None:
            others = list(dict.fromkeys(move.job for move in chain.moves[1:]))
            text = (
                tr("{name} goes on {machine} {when}. Also moving, to keep the plan valid: {others}.")
                if others
                else tr("{name} goes on {machine} {when}, and nothing else moves.")
            )
            rooms, move = self.scene.stage.rooms, chain.moves[0]
            machine = words.short(rooms.names[rooms.first[self.machine] + move.copy - 1])
            when = words.when(instance.clock, move.slot)
            return text.format(name=name, machine=machine, when=when, others=words.names(instance, others))
        move, rule = chain.objection
        reason = {
            "deadline": tr("is late already")
            if self.outcome.result.tardiness[move.job]
            else tr("is due by {end}"),
            Obstacle.ARRIVAL: tr("has not arrived {when}"),
            Obstacle.AWAY: tr("is away {when}"),
            Obstacle.CLOSED: tr("finds {machine} closed {when}"),
            Obstacle.PINNED: tr("is pinned on {machine}"),
            Obstacle.PAST: tr("cannot go back to the past"),
            Obstacle.HAPPENED: tr("has been on {machine} already"),
        }[rule].format(
            end=words.due(instance, move.job),
            when=words.when(instance.clock, move.slot),
            machine=words.short(instance.machine_names[move.machine]),
        )
        if move is chain.moves[0]:
            return tr("{name} cannot go there: it {reason}.", name=name, reason=reason)
        return tr(
            "{name} cannot go there: {other} would have to move too, and {reason}.",
            name=name,
            other=words.names(instance, [move.job]),
            reason=reason,
        )


class HandMoves(QObject):
    """`said` carries a sentence and whether it is a refusal. `showing` carries what to draw over the plan."""

    said = Signal(str, bool)
    showing = Signal(object)

    def __init__(self, session: Session, chart: ChartView) -> None:
        super().__init__(chart)
        self._session, self._chart = session, chart
        self._block: _BlockMove | None = None
        self._lit = Overlay()
        self._due_job = self._due_slot = 0
        self._grip = 0.0
        self.held_axis: SlotAxis | None = None
        chart.grabbed.connect(self._grab)
        chart.dragged.connect(self._drag)
        chart.dropped.connect(self._drop)
        session.edited.connect(self._let_go)

    def nudge(self, block: int, direction: int) -> int | None:
        """Move a block to the nearest column on that side where it can go. Returns its new slot."""
        if (move := self._take(block)) is None:
            return None
        columns = [move.column + direction * step for step in range(1, _COLUMNS_TRIED_BY_KEY)]
        chain = move.chain(next(filter(move.works, columns), columns[0]))
        if chain is None:
            self.said.emit(tr("There is no slot on that side."), True)
        return chain.moves[0].slot if chain and self._make(move, chain) else None

    def _take(self, block: int) -> _BlockMove | None:
        session, scene = self._session, self._chart.scene
        if session.preview:
            self.said.emit(tr("This is only a preview, so it cannot be changed by hand."), True)
            return None
        return _BlockMove(session.outcome, scene, block) if session.outcome and scene else None

    def _grab(self, hit: Hit) -> None:
        self._session.stop_search()
        session, scene, shape = self._session, self._chart.scene, self._chart.shape
        if scene is None or shape is None or session.outcome is None:
            return
        if hit.due is not None:
            selected = set(session.selection.rows.tolist())
            self._due_job = next((job for job in hit.due.tolist() if job in selected), int(hit.due[0]))
            self._due_slot, self.held_axis = int(scene.stage.deadlines[self._due_job]), scene.stage.axis
            self._grip = hit.x - scene.stage.deadline_edges[self._due_job]
            session.selection.select([self._due_job])
        elif hit.block is not None and (move := self._take(hit.block)):
            self._block = move
            session.selection.select([move.job])
            self._lit = Overlay(
                held=(move.column, move.row),
                lit=[
                    (column, row)
                    for column in shape.columns(scene.stage)
                    for row in move.rows
                    if move.works(column, row)
                ],
            )

    def _drag(self, hit: Hit) -> None:
        if self.held_axis is not None:
            if (slot := self._slot_ending_at(self.held_axis, hit)) != self._due_slot:
                self._due_slot, instance = slot, self._session.document.instance
                self._session.try_out(edits.set_deadlines(self._session.document, {self._due_job: slot}))
                self.said.emit(
                    tr(
                        "{name} is due by {end}.",
                        name=words.names(instance, [self._due_job]),
                        end=words.slot_end(instance.clock, slot),
                    ),
                    False,
                )
        elif move := self._block:
            chain = move.chain(hit.column, hit.row)
            if chain is None:
                self.showing.emit(self._lit)
                self.said.emit(
                    tr("Drop it on a lit place.")
                    if self._lit.lit
                    else tr("This block has nowhere else to go."),
                    False,
                )
            else:
                refused = (
                    None
                    if chain.objection is None
                    else (hit.column, hit.row if hit.row in move.rows else move.row)
                )
                self.showing.emit(
                    replace(self._lit, arrows=() if refused else move.arrows(chain), refused=refused)
                )
                self.said.emit(move.describe(chain), refused is not None)

    def _drop(self, hit: Hit | None) -> None:
        move, axis, document = self._block, self.held_axis, self._session.document
        self._let_go()
        if axis is not None:
            slot = None if hit is None else self._slot_ending_at(axis, hit)
            if slot is not None and slot != document.instance.deadlines[self._due_job]:
                self._session.edit(
                    tr("Move a deadline"), edits.set_deadlines(document, {self._due_job: slot})
                )
            else:
                self._session.end_preview()
        if move and hit and (chain := move.chain(hit.column, hit.row)):
            self._make(move, chain)
        elif move and hit and hit.row not in move.rows:
            self.said.emit(tr("A block stays on its own row. Drag it sideways, to another slot."), True)
        else:
            self.said.emit("", False)

    def _let_go(self) -> None:
        self._block = self.held_axis = None
        self.showing.emit(Overlay())

    def _make(self, move: _BlockMove, chain: Chain) -> bool:
        if chain.objection is None:
            self._session.edit(
                tr("Move a block"),
                edits.arrange(self._session.document, move.mover.applied(chain)),
            )
        self.said.emit(move.describe(chain), chain.objection is not None)
        return chain.objection is None

    def _slot_ending_at(self, axis: SlotAxis, hit: Hit) -> int:
        """The slot whose end is nearest to the mark. Past the axis, slots go on as if it did."""
        edge = max(0, round(hit.x - self._grip))
        return min(int(axis.starts[min(edge, len(axis))]) - 1 + max(0, edge - len(axis)), limits.MAX_DEADLINE)
