"""One block of the plan's chart, and what would happen if it went elsewhere."""

from opij1di_gui.chart.scene import Arrow, Scene
from opij1di_gui.planning.outcome import Outcome
from opij1di_solver import Schedule
from opij1di_solver.editing.moving import Chain, Move, Mover
from opij1di_solver.model.obstacles import Obstacle
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.views import sentences


class BlockMove:
    """`column` and `row` are where the block is, and `rows` are those that it may go to."""

    def __init__(self, outcome: Outcome, scene: Scene, block: int) -> None:
        self._instance = outcome.instance
        self._timetable = outcome.result.timetable
        self._stage = scene.stage
        self._mover = Mover(outcome.instance, outcome.result.schedule)
        self.job, self._machine = scene.operation(block)
        self.column = int(scene.columns[block])
        self.row = int(scene.rows[block])
        if self._stage.by_job:
            self.rows = range(self.row, self.row + 1)
        else:
            self.rows = self._timetable.rooms.of_machine(self._machine)

    def chain(self, column: int, row: int | None = None) -> Chain | None:
        """All that would move. None if that is no slot, or is where the block is."""
        slot = self._stage.axis.slot(column)
        if slot is None:
            return None
        copy = None
        if row is not None and row in self.rows and len(self.rows) > 1:
            copy = self._timetable.rooms.copy_of(row)
        changes_room = copy is not None and row != self.row
        if column == self.column and not changes_room:
            return None
        return self._mover.chain(self.job, self._machine, slot, copy)

    def works(self, column: int, row: int | None = None) -> bool:
        chain = self.chain(column, row)
        return chain is not None and chain.objection is None

    def applied(self, chain: Chain) -> Schedule:
        return self._mover.applied(chain)

    def arrows(self, chain: Chain) -> tuple[Arrow, ...]:
        return tuple(self._arrow(move) for move in chain.moves)

    def describe(self, chain: Chain) -> str:
        """What would happen, or why it cannot."""
        if chain.objection is None:
            return self._consequences(chain)
        move, rule = chain.objection
        reason = self._reason(move, rule if isinstance(rule, Obstacle) else None)
        if move is chain.moves[0]:
            return reason
        return tr(
            "{name} cannot go there: {other} would have to move too. {reason}",
            name=sentences.names(self._instance, [self.job]),
            other=sentences.names(self._instance, [move.job]),
            reason=reason,
        )

    def _room(self, move: Move) -> int:
        return self._timetable.rooms.of_machine(move.machine)[move.copy - 1]

    def _arrow(self, move: Move) -> Arrow:
        visit = self._timetable.visit(move.job, move.machine)
        assert visit is not None
        from_column = self._stage.axis.column(visit.first)
        to_column = self._stage.axis.column(move.slot)
        if self._stage.by_job:
            return Arrow(from_column, move.job, to_column, move.job)
        return Arrow(from_column, visit.room, to_column, self._room(move))

    def _consequences(self, chain: Chain) -> str:
        own, *forced = chain.moves
        others = list(dict.fromkeys(move.job for move in forced))
        if others:
            text = tr("{name} goes on {machine} {when}. Also moving, to keep the plan valid: {others}.")
        else:
            text = tr("{name} goes on {machine} {when}, and nothing else moves.")
        return text.format(
            name=sentences.names(self._instance, [self.job]),
            machine=phrases.short(self._timetable.rooms.names[self._room(own)]),
            when=self._instance.scale.at(own.slot),
            others=sentences.names(self._instance, others),
        )

    def _reason(self, move: Move, obstacle: Obstacle | None) -> str:
        """With no obstacle, it is the job's deadline that is in the way."""
        job = self._instance.jobs.names[move.job]
        machine = self._instance.machine_names[move.machine]
        when = self._instance.scale.at(move.slot)
        if obstacle is not None:
            return obstacle.sentence(job, machine, when)
        if self._timetable.tardiness[move.job]:
            text = tr("{job} cannot be on {machine} {when}: it is late already.")
        else:
            text = tr("{job} cannot be on {machine} {when}: it is due {by}.")
        by = sentences.due(self._instance, move.job)
        return text.format(job=phrases.short(job), machine=phrases.short(machine), when=when, by=by)
