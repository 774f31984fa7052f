"""A task worked out in tables, for its worksheet and its key."""

from typing import NamedTuple

from opij1di_gui.teaching.homework.folder import Assignment
from opij1di_gui.teaching.practice.bench import Bench
from opij1di_gui.teaching.practice.fast_test import inequality
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Place, Shift, left_shift
from opij1di_solver.textbook.window import window_checks


class Table(NamedTuple):
    """The first cells of each row are `given`, and a worksheet leaves the others blank."""

    headings: list[str]
    rows: list[list[str]]
    given: int = 0


class Working(NamedTuple):
    """No table's size depends on the answer. `proving` is every T that proves a no."""

    assignment: Assignment
    deadlines: Table
    loads: Table
    shifts: str
    checks: Table
    schedule: Table
    proof: Table
    proving: list[str]

    @property
    def fits(self) -> bool:
        return not self.proving


def working_of(assignment: Assignment) -> Working:
    bench = Bench(assignment.instance)
    names = assignment.instance.jobs.names
    deadlines = [bench.deadline[job] for job in range(len(names))]
    slots = range(1, max(deadlines) + 1)
    proving = bench.proving_slots()
    loads, shifts = _left_shift(bench, slots)
    return Working(
        assignment,
        deadlines=Table([tr("Job"), *names], [["d", *map(str, deadlines)]], given=1),
        loads=_with_a_row_for_each_job(bench, [tr("Job"), *map(str, slots)], loads),
        shifts=", ".join(shifts),
        checks=_fast_test(bench),
        schedule=_schedule(bench, slots, fits=not proving),
        proof=_proof(bench, proving),
        proving=[str(t) for t in proving],
    )


def _left_shift(bench: Bench, slots: range) -> tuple[list[list[str]], list[str]]:
    """h after each job's turn, and the shifts."""
    board = Board(bench.m)
    loads: dict[str, list[str]] = {}
    shifts = []
    current = ""
    for move in left_shift(board, bench.rising):
        name = bench.name(bench.queue[move.job])
        if isinstance(move, Place):
            current = name
        elif isinstance(move, Shift):
            shifts.append(f"{name}\xa0({move.slot}→{move.slot - 1})")
        loads[current] = [current, *(str(board.load(slot)) for slot in slots)]
    return list(loads.values()), shifts


def _fast_test(bench: Bench) -> Table:
    headings = [tr("Job"), "k", "W", "x", "m(d−m) − (km−W)", tr("Fits?")]
    rows = [
        [
            bench.name(job),
            *map(str, (check.accepted, check.work, check.not_full, check.room_before)),
            inequality(check),
        ]
        for job, check in zip(bench.queue, window_checks(bench.rising, bench.m), strict=False)
    ]
    return _with_a_row_for_each_job(bench, headings, rows)


def _with_a_row_for_each_job(bench: Bench, headings: list[str], rows: list[list[str]]) -> Table:
    blank = [""] * len(headings)
    return Table(headings, rows + [blank] * (len(bench.queue) - len(rows)))


def _schedule(bench: Bench, slots: range, fits: bool) -> Table:
    blocks = bench.schedule_of(bench.queue).blocks if fits else []
    at = {(block.row, block.slot): bench.name(block.job) for block in blocks}
    rows = [
        [machine, *(at.get((row, slot), "") for slot in slots)]
        for row, machine in enumerate(bench.instance.machine_names)
    ]
    return Table([tr("Slot"), *map(str, slots)], rows, given=1)


def _proof(bench: Bench, proving: list[int]) -> Table:
    headings = ["T", *bench.instance.jobs.names, "Σ", "m·T"]
    if not proving:
        return Table(headings, [[""] * len(headings)])
    t = proving[0]
    due = [work for _, work in sorted(zip(bench.queue, bench.work_due(t), strict=True))]
    return Table(headings, [[str(each) for each in (t, *due, sum(due), bench.m * t)]])
