"""The table of h and the graph of jobs and slots, for a run that is small enough to read them."""

from collections.abc import Iterable

from opij1di_gui.chart.job_graph import MOST_MACHINES, Edge, JobGraph
from opij1di_gui.chart.load_table import LoadRow, LoadTable
from opij1di_gui.teaching.run import Run
from opij1di_solver.textbook.board import Board

_MOST_JOBS = 12
_MOST_COLUMNS = 14
_LARGEST_SLOT = 99
"""A column of the table holds two digits."""


def load_table(run: Run, board: Board, current: int | None) -> LoadTable | None:
    """The rows of the jobs before the `current` one, and its own as the board has it now."""
    if not _is_small(run) or run.deadlines[-1] > _LARGEST_SLOT:
        return None
    axis = run.stage.axis
    slots = tuple(map(axis.slot, range(len(axis))))
    rows = []
    for job, deadline in enumerate(run.deadlines):
        window = range(*run.stage.columns_of(run.first_slot(job), deadline))
        row = LoadRow(run.instance.jobs.names[run.rows[job]], window)
        if current is not None and job <= current:
            after = board if job == current else run.board(run.placed[job + 1])
            row = row._replace(loads=tuple(after.load(slot) if slot else 0 for slot in slots))
        rows.append(row)
    return LoadTable(run.m, slots, tuple(rows))


def job_graph(
    run: Run, board: Board, path: Iterable[tuple[int, int]] = (), coloured: bool = True
) -> JobGraph | None:
    """`path` is (job, slot) pairs. An edge's colour is the row that its block stands on."""
    if not _is_small(run) or run.m > MOST_MACHINES:
        return None
    return JobGraph(
        jobs=tuple(run.instance.jobs.names[row] for row in run.rows.tolist()),
        colours=tuple(run.stage.colours[run.rows].tolist()),
        machines=tuple(run.instance.machine_names),
        edges=tuple(Edge(job, slot, row if coloured else None) for job, slot, row in sorted(board.blocks())),
        path=tuple(path),
    )


def _is_small(run: Run) -> bool:
    return 0 < len(run.deadlines) <= _MOST_JOBS and len(run.stage.axis) <= _MOST_COLUMNS
