"""The stage and the scenes of every story, proof and drill, from blocks that stand in slots."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from opij1di_gui.chart.scene import Lengths, Mark, Scene, Stage
from opij1di_solver import Instance
from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.compiled.features import Feature
from opij1di_solver.textbook.board import Board
from opij1di_solver.values import Ints


def stage_for(instance: Instance, axis: SlotAxis, colours: Ints | None, due: Ints | None = None) -> Stage:
    """Return a stage with a row for each machine. With no `colours`, jobs are coloured in order.

    `due` is the deadlines that the left shift goes by. With them the stage is a board, with an overflow row.
    """
    if colours is None:
        colours = np.arange(len(instance.jobs))
    if due is not None:
        return Stage(instance, axis, colours, due, overflow_row=True)
    lengths = Lengths()
    if Feature.LENGTH in instance.features:
        lengths = Lengths.of(instance.compiled.work[instance.compiled.work > 0])
    return Stage(instance, axis, colours, instance.deadlines, lengths=lengths)


def scene_of(
    stage: Stage,
    blocks: Ints | Sequence[tuple[int, ...]] = (),
    active: Collection[tuple[int, int]] = (),
    assigned: bool = False,
) -> Scene:
    """Return the scene of blocks, each a job, a slot, a board's row and, if the stage has lengths, a length.

    Jobs are rows of the instance. The `active` blocks, each a job and a slot, stand out. The rows are named
    as machines only if those are `assigned`.
    """
    jobs, slots, rows, *lengths = np.asarray(blocks).T if len(blocks) else np.zeros((4, 0), np.int64)
    scene = Scene.of(stage, jobs, slots, rows, lengths[0] if stage.has_lengths else None)
    for job, slot in active:
        scene.marks[(jobs == job) & (slots == slot)] = Mark.ACTIVE
    return replace(scene, assigned=assigned)


def blocks_on(board: Board, rows: Ints) -> Ints:
    """Return a board's blocks by job and then by slot, an order that no move changes.

    The board's job j becomes row `rows[j]` of the instance.
    """
    blocks = np.array(sorted(board.blocks()), np.int64).reshape(-1, 3)
    blocks[:, 0] = rows[blocks[:, 0]]
    return blocks
