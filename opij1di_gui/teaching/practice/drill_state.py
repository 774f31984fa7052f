"""What a drill works with: the jobs, their deadlines, a board, and the words for them."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from opij1di_gui.teaching.practice.questions import Block, Picture, Tint, numbered
from opij1di_solver import Instance
from opij1di_solver.model.records.exercise import HomeworkAnswer
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.textbook import demand
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Stuck, all_phases, left_shift
from opij1di_solver.tracing.left_shift import dated_rows, left_shift_deadlines

_MOST_SLOT_BUTTONS = 30
_LONGEST_LINE = 400


class DrillState:
    """A drill's jobs, as rows of the instance, and the student's `board`, which has those in `placed`.

    `queue` has the jobs by rising deadline, and `rising` their deadlines.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.m = len(instance.machines)
        deadlines = left_shift_deadlines(instance)
        self.queue: list[int] = dated_rows(deadlines).tolist()
        self.rising: list[int] = deadlines[self.queue].tolist()
        self.deadline = dict(zip(self.queue, self.rising, strict=True))
        self.board = Board(self.m)
        self.placed: list[int] = []

    def name(self, job: int) -> str:
        return phrases.named(self.instance.jobs.names[job])

    def answers(self, jobs: Sequence[int]) -> list[HomeworkAnswer]:
        """Return the answers that stand for these jobs: their names."""
        return [self.instance.jobs.names[job] for job in jobs]

    def slot(self, number: int) -> str:
        """Return a phrase for a slot: "slot 3", or "slot 3 (09:20)"."""
        return self.instance.scale.named(number)

    def due(self, job: int) -> str:
        """Return a phrase for a job's deadline: "by the end of slot 3"."""
        if self.instance.calendar:  # Slots cannot be counted back from a date alone.
            return tr("by the end of slot {n}", n=self.deadline[job])
        return self.instance.scale.by(self.deadline[job])

    def job_choices(self, jobs: Iterable[int]) -> dict[HomeworkAnswer, str]:
        """Return a button's text for each job, in the table's order, which gives nothing away."""
        names = self.instance.jobs.names
        return {names[job]: phrases.short(names[job]) for job in sorted(jobs)}

    def job_named(self, answer: HomeworkAnswer) -> int:
        return self.instance.jobs.names.index(str(answer))

    def slot_choices(self) -> dict[HomeworkAnswer, str]:
        """Return a button's text for each slot, or none if the slots are so many that they are typed."""
        if max(self.rising, default=0) > _MOST_SLOT_BUTTONS:
            return {}
        return numbered(range(1, max([self.m, *self.rising]) + 1))

    def work_due(self, t: int) -> list[int]:
        """Return the operations that each job of the queue must have done by the end of slot `t`."""
        return list(demand.work_due(np.array(self.rising), self.m, t).tolist())

    def proving_slots(self) -> list[int]:
        """Return every slot T by which more work is due than the machines can have done."""
        return list(np.flatnonzero(demand.slack(np.array(self.rising), self.m) < 0).tolist())

    def picture(self, active: Sequence[tuple[int, int]] = ()) -> Picture:
        """Return the board's picture. Blocks come by turn and then by slot, an order that no move changes."""
        turn = {job: position for position, job in enumerate(self.placed)}
        blocks = sorted(self.board.blocks(), key=lambda block: (turn[block[0]], block[1]))
        return Picture([Block(*block) for block in blocks], active)

    def window(self, job: int, label: str = "") -> Tint:
        deadline = self.deadline[job]
        return Tint(max(1, deadline - self.m + 1), max(1, deadline), "accent", label)

    def pictures_before_each_job(self) -> Iterator[Picture]:
        """Yield the algorithm's own board before each job's turn, up to the job at which it stops."""
        board = Board(self.m)
        yield Picture()
        for move in left_shift(board, self.rising):
            if not board.overflowing and not isinstance(move, Stuck):
                yield Picture(_blocks(board, self.queue))

    def schedule_of(self, jobs: Sequence[int]) -> Picture:
        """Return the algorithm's own schedule for jobs that can all be on time."""
        jobs = sorted(jobs, key=self.deadline.__getitem__)
        board = Board(self.m)
        for _ in all_phases(board, [self.deadline[job] for job in jobs]):
            pass
        return Picture(_blocks(board, jobs), has_machines=True)


def deadlines_in_a_line(instance: Instance) -> str:
    """List the deadlines, which the chart has no space to name. Empty if that would crowd the chart out."""
    state = DrillState(instance)
    pairs = ",   ".join(f"{state.name(job)}\xa0({state.deadline[job]})" for job in sorted(state.queue))
    return tr("Deadlines: {deadlines}", deadlines=pairs) if 0 < len(pairs) <= _LONGEST_LINE else ""


def _blocks(board: Board, jobs: Sequence[int]) -> list[Block]:
    """Return the blocks of a board whose jobs are numbered by their place in `jobs`."""
    return [Block(jobs[number], slot, row) for number, slot, row in sorted(board.blocks())]
