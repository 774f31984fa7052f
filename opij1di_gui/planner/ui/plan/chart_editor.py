"""Changes by hand on the plan's chart: dragging a block or a deadline mark, and moving a block by key."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, Signal

from opij1di_gui.chart.scene import BlockPlace, Mark, Overlay, Scene
from opij1di_gui.chart.tips import Hit
from opij1di_gui.chart.view import ChartView
from opij1di_gui.planner.document import edits
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.plan.block_move import BlockMove
from opij1di_solver import InputError, limits
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.editing.moves import Chain, Move
from opij1di_solver.text.language import tr

_SNAP = 0.4
"""In lines of text: how far a long block jumps, from where it cannot go to where it can."""


@dataclass
class _HeldDeadline:
    """A dragged deadline mark. `axis`, and the pointer's `grip` from the mark, are as it was taken."""

    job: int
    slot: int
    axis: SlotAxis
    grip: float

    def slot_at(self, hit: Hit) -> int:
        """Return the slot whose end is nearest to the mark. Past the axis, slots go on as if it did."""
        edge = max(0, round(hit.x - self.grip))
        slot_after, _ = self.axis.span(edge)
        return min(slot_after - 1, limits.MAX_DEADLINE)


class ChartEditor(QObject):
    """Turns drags and keys on the chart into edits.

    `said` carries a sentence and whether it is a refusal. `showing` carries what to draw over the plan.
    """

    said = Signal(str, bool)
    showing = Signal(object)

    def __init__(self, session: Session, chart: ChartView) -> None:
        super().__init__(chart)
        self._session = session
        self._chart = chart
        self._block: BlockMove | None = None
        self._deadline: _HeldDeadline | None = None
        self._places = Overlay()
        self._columns_lit = range(0)
        self._grip = 0  # How many of the held block's columns are left of the pointer's.
        chart.grabbed.connect(self._grab)
        chart.dragged.connect(self._drag)
        chart.dropped.connect(self._drop)
        session.edited.connect(self._let_go)

    @property
    def held_axis(self) -> SlotAxis | None:
        """The axis that the chart must keep while a deadline is dragged, or it would slide under the hand."""
        return None if self._deadline is None else self._deadline.axis

    def nudge(self, block: int, direction: int) -> Move | None:
        """Move a block to the nearest column on that side where it can go. Return where it went."""
        move = self._take(block)
        if move is None:
            return None
        columns = move.columns_towards(direction)
        # If it can go nowhere, the next column gives the reason.
        chain = move.chain(next(filter(move.works, columns), columns[0]))
        if chain is None:
            self._refuse(tr("There is no slot on that side."))
            return None
        self._make(move, chain)
        return chain.moves[0] if chain.objection is None else None

    def _grab(self, hit: Hit) -> None:
        self._session.stop_search()
        scene = self._chart.scene
        if scene is None or self._session.outcome is None:
            return
        if hit.due is not None:
            self._grab_deadline(scene, hit.due.tolist(), hit.x)
        elif hit.block is not None:
            self._grab_block(hit.block, hit.column)

    def _drag(self, hit: Hit) -> None:
        if self._deadline is not None:
            self._drag_deadline(self._deadline, hit)
        elif self._block is not None:
            self._drag_block(self._block, hit)

    def _drop(self, hit: Hit | None) -> None:
        """End a drag: make its edit or, with no hit, cancel it."""
        deadline = self._deadline
        block = self._block
        self._let_go()
        if deadline is not None:
            self._drop_deadline(deadline, hit)
        if block is not None and hit is not None:
            self._drop_block(block, hit)
        elif block is not None or deadline is not None:  # Else the reason why nothing was taken stays.
            self._say("")

    def _let_go(self) -> None:
        self._block = None
        self._deadline = None
        self.showing.emit(Overlay())

    def _grab_deadline(self, scene: Scene, jobs: list[int], x: float) -> None:
        """Take hold of a deadline mark. Of the jobs that share it, a selected one goes first."""
        stage = scene.stage
        selected = set(self._session.selection.rows.tolist())
        job = next((each for each in jobs if each in selected), jobs[0])
        self._deadline = _HeldDeadline(
            job, int(stage.deadlines[job]), stage.axis, x - stage.deadline_edges[job]
        )
        self._session.selection.select([job])

    def _drag_deadline(self, held: _HeldDeadline, hit: Hit) -> None:
        slot = held.slot_at(hit)
        if slot == held.slot:
            return
        held.slot = slot
        document = self._session.document
        self._session.try_out(edits.set_deadlines(document, {held.job: slot}))
        name = sentences.names(document.instance, [held.job])
        self._say(tr("{name} is due {by}.", name=name, by=document.instance.scale.by(slot)))

    def _drop_deadline(self, held: _HeldDeadline, hit: Hit | None) -> None:
        document = self._session.document
        slot = None if hit is None else held.slot_at(hit)
        if slot is None or slot == document.instance.deadlines[held.job]:
            self._session.end_preview()
        else:
            self._session.edit(tr("Move a deadline"), edits.set_deadlines(document, {held.job: slot}))

    def _take(self, block: int) -> BlockMove | None:
        """Return a block's moves. If it cannot be moved by hand, say why and return None."""
        if self._session.preview:
            self._refuse(tr("This is only a preview, so it cannot be changed by hand."))
            return None
        if self._session.outcome is None or self._chart.scene is None:
            return None
        if self._chart.scene.marks[block] & Mark.STAY:
            self._refuse(tr("This is a whole stay. Move one of its visits."))
            return None
        try:
            return BlockMove(self._session.outcome, self._chart.scene, block)
        except InputError as reason:
            self._refuse(tr("This plan is too large to be changed by hand: {reason}", reason=reason))
            return None

    def _grab_block(self, block: int, column: int) -> None:
        move = self._take(block)
        if move is None:
            return
        self._block = move
        self._session.selection.select([move.job])
        self._grip = column - move.place.column
        self._columns_lit = range(0)

    def _light_places(self, move: BlockMove) -> None:
        """Find where in sight the block can go. That is done again when the chart scrolls under the hand."""
        scene = self._chart.scene
        shape = self._chart.shape
        if scene and shape and (columns := shape.columns(scene.stage)) != self._columns_lit:
            self._columns_lit = columns
            self._places = Overlay(held=move.place, lit=move.destinations(columns))

    def _aim(self, move: BlockMove, hit: Hit) -> BlockPlace:
        """Return where the held block is. A slot may be narrower than a pixel, so a near miss is forgiven."""
        row = hit.row if hit.row in move.rows else move.place.row
        aim = BlockPlace(hit.column - self._grip, row, move.place.width)
        shape = self._chart.shape
        if shape is None or not shape.has_lengths:
            return aim
        aim = aim._replace(column=max(0, aim.column))
        if aim == move.place or move.works(aim.column, row):
            return aim
        nearby = [
            column
            for lit in (*self._places.lit, move.place)
            for column in (lit.column, lit.stop - aim.width)
            if lit.row == row and abs(column - aim.column) * shape.cell_width <= _SNAP * shape.unit
        ]
        return aim._replace(column=min(nearby, key=lambda each: abs(each - aim.column), default=aim.column))

    def _drag_block(self, move: BlockMove, hit: Hit) -> None:
        self._light_places(move)
        aim = self._aim(move, hit)
        chain = move.chain(aim.column, hit.row)
        if chain is None:
            self.showing.emit(self._places)
            if self._places.lit:
                self._say(tr("Drop it on a lit place."))
            else:
                self._say(tr("This block has nowhere else to go."))
        elif chain.objection is None:
            self.showing.emit(replace(self._places, arrows=move.arrows(chain), target=move.target(chain)))
            self._say(move.describe(chain))
        else:
            self.showing.emit(replace(self._places, refused=aim))
            self._refuse(move.describe(chain))

    def _drop_block(self, move: BlockMove, hit: Hit) -> None:
        chain = move.chain(self._aim(move, hit).column, hit.row)
        if chain is not None:
            self._make(move, chain)
        elif hit.row in (*move.rows, move.taken_from):
            self._say("")
        else:
            self._refuse(tr("A block stays on its own row. Drag it sideways, to another slot."))

    def _make(self, move: BlockMove, chain: Chain) -> None:
        if chain.objection is None:
            self._session.edit(tr("Move a block"), self._session.document.arranged(move.mover.applied(chain)))
            self._say(move.describe(chain))
        else:
            self._refuse(move.describe(chain))

    def _say(self, text: str) -> None:
        self.said.emit(text, False)

    def _refuse(self, text: str) -> None:
        self.said.emit(text, True)
