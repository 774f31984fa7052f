"""One block of the plan's chart, and what would happen if it went elsewhere."""

from functools import partial
from itertools import groupby, product

import numpy as np

from opij1di_gui.chart.scene import Arrow, BlockPlace, Scene
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_solver.analysis import sentences
from opij1di_solver.compiled.obstacles import Obstacle
from opij1di_solver.editing.moves import Chain, Move
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.values import Flags, Ints

_MOST_COLUMNS_TRIED = 200


class BlockMove:
    """The moves of one block. `place` is where the block is, and `rows` are those that it may go to.

    An echo moves as its visit's own block does.
    A destination is given as the column of the block's first slot.
    """

    def __init__(self, outcome: Outcome, scene: Scene, block: int) -> None:
        from opij1di_solver.editing.moving import Mover  # The launch can spare the engines.

        self._instance = outcome.instance
        self._timetable = outcome.result.timetable
        self._stage = scene.stage
        self.mover = Mover(outcome.instance, outcome.result.schedule)
        self.job, self._machine = scene.operation(block)
        self._scene = scene
        self.place = scene.place(scene.source(block))
        self.taken_from = scene.place(block).row
        if self._stage.by_job:
            self.rows = range(self.place.row, self.place.row + 1)
        else:
            self.rows = self._timetable.rooms.of_machine(self._machine)

    def chain(self, column: int, row: int | None = None) -> Chain | None:
        """Return all that would move, or None if the destination is on no day or is where the block is."""
        slot = self._stage.axis.slot(column)
        if slot is None or self._stage.instance.scale.has_no_place(slot):
            return None
        copy = None
        if row is not None and row in self.rows and len(self.rows) > 1:
            copy = self._timetable.rooms.copy_of(row)
        changes_room = copy is not None and row != self.place.row
        if column == self.place.column and not changes_room:
            return None
        return self.mover.chain(self.job, self._machine, slot, copy)

    def works(self, column: int, row: int | None = None) -> bool:
        chain = self.chain(column, row)
        return chain is not None and chain.objection is None

    def destinations(self, in_sight: range) -> list[BlockPlace]:
        """Return where the block can go. A long block's places overlap, so those in a run are joined."""
        if not self._stage.has_lengths:
            cells = product(in_sight, self.rows)
            return [BlockPlace(column, row) for column, row in cells if self.works(column, row)]
        width = self.place.width
        columns = self._worth_trying(range(max(0, in_sight.start - width + 1), in_sight.stop))
        places = []
        for row in self.rows:
            for works, run in groupby(columns, partial(self.works, row=row)):
                if works:
                    starts = list(run)
                    places.append(BlockPlace(starts[0], row, starts[-1] - starts[0] + width))
        return places

    def columns_towards(self, direction: int) -> list[int]:
        """Return the columns to try on one side, nearest first: a run, and further on the snug ones."""
        near = [self.place.column + direction * step for step in range(1, _MOST_COLUMNS_TRIED)]
        if not self._stage.has_lengths:
            return near
        snug = self._snug_columns()[::direction]
        further = snug[(snug - near[-1]) * direction > 0]
        return [*near, *further[:_MOST_COLUMNS_TRIED].tolist()]

    def _worth_trying(self, columns: range) -> list[int]:
        """Return all of a few columns or, of many, some at even steps and the nearest snug ones."""
        if len(columns) <= _MOST_COLUMNS_TRIED:
            return list(columns)
        snug = self._snug_columns()
        snug = snug[(snug >= columns.start) & (snug < columns.stop)]
        nearest = snug[np.argsort(abs(snug - self.place.column))[:_MOST_COLUMNS_TRIED]]
        even = columns[:: 2 * len(columns) // _MOST_COLUMNS_TRIED]
        return sorted({*even, *nearest.tolist(), self.place.column})

    def _snug_columns(self) -> Ints:
        """Return the sorted columns where the block touches the start, a gap, or a related block."""
        scene = self._scene
        # A related block is one of the same job or the same machine.
        is_related = (scene.jobs == self.job) | self._is_on_the_machine()
        gaps = [edge for gap in self._stage.gaps if gap.row in self.rows for edge in (gap.start, gap.stop)]
        others = [0, self._stage.deadline_edges[self.job], *gaps]
        edges = np.concatenate([scene.columns[is_related], scene.stops[is_related], others]).astype(np.int64)
        return np.unique(np.concatenate([edges, edges - self.place.width]))

    def _is_on_the_machine(self) -> Flags:
        if self._stage.by_job:
            return np.asarray(self._timetable.machine == self._machine)
        return np.isin(self._scene.rows, self.rows)

    def arrows(self, chain: Chain) -> tuple[Arrow, ...]:
        return tuple(self._arrow(move) for move in chain.moves)

    def describe(self, chain: Chain) -> str:
        """Return a sentence on what the move would do, or on why it cannot be made."""
        if chain.objection is None:
            return self._consequences(chain)
        move, rule = chain.objection
        reason = self._reason(move, rule if isinstance(rule, Obstacle) else None)
        if move is chain.moves[0]:
            return reason
        if move.job == self.job:
            return tr(
                "{name} cannot go there: its visit to {machine} would have to move too. {reason}",
                name=sentences.names(self._instance, [self.job]),
                machine=phrases.named(self._instance.machine_names[move.machine]),
                reason=reason,
            )
        return tr(
            "{name} cannot go there: {other} would have to move too. {reason}",
            name=sentences.names(self._instance, [self.job]),
            other=sentences.names(self._instance, [move.job]),
            reason=reason,
        )

    def target(self, chain: Chain) -> BlockPlace | None:
        """Return where a long block would land. For one-slot blocks, None: the lit cell says as much."""
        if not self._stage.has_lengths:
            return None
        arrow = self._arrow(chain.moves[0])
        return BlockPlace(int(arrow.to_column), int(arrow.to_row), arrow.width)

    def _when(self, move: Move) -> str:
        scale = self._instance.scale
        if scale.has_no_place(move.slot):
            return tr("past the end of the last day")
        length = self._instance.compiled.length(move.job, move.machine)
        return scale.at(move.slot) if length == 1 else scale.during(move.slot, move.slot + length - 1)

    def _room(self, move: Move) -> int:
        return self._timetable.rooms.of_machine(move.machine)[move.copy - 1]

    def _arrow(self, move: Move) -> Arrow:
        visit = self._timetable.visit(move.job, move.machine)
        assert visit is not None
        from_column = self._stage.axis.column(visit.first)
        to_column = self._stage.axis.column(move.slot)
        width = visit.last - visit.first + 1
        if self._stage.by_job:
            return Arrow(from_column, move.job, to_column, move.job, width)
        return Arrow(from_column, visit.room, to_column, self._room(move), width)

    def _consequences(self, chain: Chain) -> str:
        if self._instance.circuit:
            return self._consequences_for_a_round(chain)
        own, *forced = chain.moves
        others = list(dict.fromkeys(map(self._who, forced)))
        if others:
            text = tr("{name} goes on {machine} {when}. Also moving, to keep the plan valid: {others}.")
        else:
            text = tr("{name} goes on {machine} {when}, and nothing else moves.")
        return text.format(
            name=sentences.names(self._instance, [self.job]),
            machine=phrases.named(self._timetable.rooms.names[self._room(own)]),
            when=self._when(own),
            others=phrases.listed(others),
        )

    def _consequences_for_a_round(self, chain: Chain) -> str:
        """Describe a move in a circuit by where the round begins, since a round moves as a whole."""
        opening = min((move for move in chain.moves if move.job == self.job), key=lambda move: move.slot)
        others = list(dict.fromkeys(move.job for move in chain.moves if move.job != self.job))
        if others:
            text = tr("{name} starts at {station} {when}. Also moving, to keep the plan valid: {others}.")
        else:
            text = tr("{name} starts at {station} {when}, and nobody else moves.")
        return text.format(
            name=sentences.names(self._instance, [self.job]),
            station=phrases.named(self._timetable.rooms.names[self._room(opening)]),
            when=self._instance.scale.at(opening.slot),
            others=sentences.names(self._instance, others),
        )

    def _who(self, move: Move) -> str:
        """Name who must move too. With long visits or several days, the job's own visits are each named."""
        if move.job == self.job and (self._stage.has_lengths or self._instance.compiled.dates):
            return tr(
                "its visit to {machine}", machine=phrases.named(self._instance.machine_names[move.machine])
            )
        return sentences.names(self._instance, [move.job])

    def _reason(self, move: Move, obstacle: Obstacle | None) -> str:
        """Return why a move cannot be made: the obstacle or, with none, the job's deadline."""
        job = self._instance.jobs.names[move.job]
        machine = self._instance.machine_names[move.machine]
        when = self._when(move)
        if obstacle is not None:
            return obstacle.sentence(job, machine, when)
        if self._timetable.tardiness[move.job]:
            text = tr("{job} cannot be on {machine} {when}: it is late already.")
        else:
            text = tr("{job} cannot be on {machine} {when}: it is due {by}.")
        by = sentences.due(self._instance, move.job)
        return text.format(job=phrases.named(job), machine=phrases.named(machine), when=when, by=by)
