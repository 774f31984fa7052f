"""The lesson's terms, and the cells that each stands for in a picture of the board."""

from collections.abc import Callable, Iterable
from itertools import product, takewhile

import numpy as np

from opij1di_gui.chart.scene import BlockPlace, Scene

_Cells = list[tuple[int, int]]


class _Board:
    """A scene as the terms see it. Its job is the one whose deadline is drawn, or else the last placed."""

    def __init__(self, scene: Scene) -> None:
        stage = scene.stage
        self.scene = scene
        self.m = len(stage.row_names)
        self.columns = [column for column in range(len(stage.axis)) if stage.axis.slot(column)]
        self.rows = range(stage.first_row, stage.rows)
        self.blocks = list(
            zip(scene.columns.round().astype(int).tolist(), scene.rows.astype(int).tolist(), strict=True)
        )
        job = [*scene.lines, *scene.jobs[-1:], np.argmin(stage.deadlines)][0]
        self.own = [cell for cell, each in zip(self.blocks, scene.jobs.tolist(), strict=True) if each == job]
        edge = int(stage.deadline_edges[job])
        self.window = [column for column in self.columns if edge - self.m <= column < edge]
        self.before = [column for column in self.columns if column < edge - self.m]

    def cells(self, columns: Iterable[int]) -> _Cells:
        return list(product(columns, self.rows))

    def is_full(self, column: int) -> bool:
        return bool(self.scene.loads[column] >= self.m)


TERMS: dict[str, Callable[[_Board], _Cells]] = {
    "job": lambda board: board.own,
    "operation": lambda board: board.own[:1],
    "machine": lambda board: [(column, board.rows[0]) for column in board.columns],
    "slot": lambda board: board.cells([int(board.scene.loads.argmax())]),
    "first": lambda board: board.cells([0]),
    "deadline": lambda board: board.cells(board.window[-1:]),
    "window": lambda board: board.cells(board.window),
    "before": lambda board: board.cells(board.before),
    "room": lambda board: [cell for cell in board.cells(board.before) if cell not in board.blocks],
    "full": lambda board: board.cells(filter(board.is_full, board.columns)),
    "not-full": lambda board: board.cells(column for column in board.window if not board.is_full(column)),
    "prefix": lambda board: board.cells(takewhile(board.is_full, board.columns)),
    "overflow": lambda board: [(column, row) for column, row in board.blocks if row not in board.rows],
}


def places_of(term: str, scene: Scene) -> list[BlockPlace]:
    """Return the cells that one of the TERMS stands for. A picture may have none."""
    return [BlockPlace(*cell) for cell in TERMS[term](_Board(scene))]
