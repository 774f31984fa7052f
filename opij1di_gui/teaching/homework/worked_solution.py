"""A task worked out in tables, for its worksheet and its key."""

from typing import NamedTuple

from opij1di_gui.teaching.homework.folder import Assignment
from opij1di_gui.teaching.practice.drill_state import DrillState
from opij1di_gui.teaching.practice.fast_test import inequality
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Placement, Shift, left_shift
from opij1di_solver.textbook.window import window_checks


class WorkedTable(NamedTuple):
    """A table of texts. The first cells of each row are `given`, and a worksheet leaves the others blank."""

    headings: list[str]
    rows: list[list[str]]
    given: int = 0


class WorkedSolution:
    """A worked task. No table's size depends on the answer. `proving` is every T that proves a no."""

    def __init__(self, assignment: Assignment) -> None:
        state = DrillState(assignment.instance)
        names = assignment.instance.jobs.names
        deadlines = [state.deadline[job] for job in range(len(names))]
        slots = range(1, max(deadlines) + 1)
        loads, self.shifts = _left_shift(state, slots)
        self.assignment = assignment
        self.proving = state.proving_slots()
        self.fits = not self.proving
        self.deadlines = WorkedTable([tr("Job"), *names], [["d", *map(str, deadlines)]], given=1)
        self.loads = _with_a_row_for_each_job(state, [tr("Job"), *map(str, slots)], loads)
        self.checks = _fast_test(state)
        self.schedule = _schedule(state, slots, self.fits)
        self.proof = _proof(state, self.proving)


def _left_shift(state: DrillState, slots: range) -> tuple[list[list[str]], str]:
    """Return a row of h after each job's turn, and a text that lists the shifts."""
    board = Board(state.m)
    loads: dict[str, list[str]] = {}
    shifts = []
    current = ""
    for move in left_shift(board, state.rising):
        name = state.name(state.queue[move.job])
        if isinstance(move, Placement):
            current = name
        elif isinstance(move, Shift):
            shifts.append(f"{name}\xa0({move.slot}→{move.slot - 1})")
        loads[current] = [current, *(str(board.load(slot)) for slot in slots)]
    return list(loads.values()), ", ".join(shifts)


def _fast_test(state: DrillState) -> WorkedTable:
    headings = [tr("Job"), "k", "W", "x", "m(d−m) − (km−W)", tr("Fits?")]
    rows = [
        [
            state.name(job),
            *map(str, (check.accepted, check.work, check.not_full, check.room_before)),
            inequality(check),
        ]
        for job, check in zip(state.queue, window_checks(state.rising, state.m), strict=False)
    ]
    return _with_a_row_for_each_job(state, headings, rows)


def _with_a_row_for_each_job(state: DrillState, headings: list[str], rows: list[list[str]]) -> WorkedTable:
    blank = [""] * len(headings)
    return WorkedTable(headings, rows + [blank] * (len(state.queue) - len(rows)))


def _schedule(state: DrillState, slots: range, fits: bool) -> WorkedTable:
    blocks = state.schedule_of(state.queue).blocks if fits else []
    at = {(block.row, block.slot): state.name(block.job) for block in blocks}
    rows = [
        [machine, *(at.get((row, slot), "") for slot in slots)]
        for row, machine in enumerate(state.instance.machine_names)
    ]
    return WorkedTable([tr("Slot"), *map(str, slots)], rows, given=1)


def _proof(state: DrillState, proving: list[int]) -> WorkedTable:
    headings = ["T", *state.instance.jobs.names, "Σ", "m·T"]
    if not proving:
        return WorkedTable(headings, [[""] * len(headings)])
    t = proving[0]
    due = [work for _, work in sorted(zip(state.queue, state.work_due(t), strict=True))]
    return WorkedTable(headings, [[str(each) for each in (t, *due, sum(due), state.m * t)]])
