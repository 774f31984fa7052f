"""Where the arrow keys lead on the plan's chart: cell to cell or, where visits are long, block to block."""

from typing import NamedTuple

import numpy as np

from opij1di_gui.chart.scene import BlockPlace, Crowd, Gap, Mark, Scene


class CursorStep(NamedTuple):
    right: int = 0
    down: int = 0


def place_at(scene: Scene, column: int, row: int) -> BlockPlace:
    """Return the chart's nearest cell, or the whole of the block or the crowd that is in it."""
    column = max(0, min(column, len(scene.stage.axis) - 1))
    row = max(0, min(row, scene.stage.rows - 1))
    for crowd in scene.crowds:
        if crowd.row == row and crowd.start <= column < crowd.stop:
            return BlockPlace(crowd.start, row, crowd.stop - crowd.start)
    block = scene.block_at(column, row)
    return BlockPlace(column, row) if block is None else scene.place(block)


def stepped(scene: Scene, place: BlockPlace, step: CursorStep) -> BlockPlace:
    """Return where an arrow key takes the cursor. At the chart's edge the cursor stays where it is."""
    if not scene.stage.has_lengths:
        column = place.stop if step.right > 0 else place.column + step.right
        return place_at(scene, column, place.row + step.down)
    row = max(0, min(place.row + step.down, scene.stage.rows - 1))
    stops = _stops(scene, row)
    if step.right:
        stops = [each for each in stops if (each.column - place.column) * step.right > 0]
    if not stops:
        return place_at(scene, place.column, row)
    if step.right:
        return min(stops, key=lambda each: abs(each.column - place.column))
    middle = place.column + place.width / 2
    return min(stops, key=lambda each: max(each.column - middle, middle - each.stop))


def _stops(scene: Scene, row: int) -> list[BlockPlace]:
    """Return the row's blocks, crowds and pauses, and its closed times, which the menu key can open again."""
    blocks = np.flatnonzero((scene.rows == row) & (scene.marks & Mark.CROWDED == 0))
    columns = scene.columns[blocks].astype(np.int64).tolist()
    widths = scene.widths_of(blocks).tolist()
    others: list[Crowd | Gap] = [*(gap for gap in scene.stage.gaps if gap.word), *scene.pauses, *scene.crowds]
    return [
        *(BlockPlace(column, row, width) for column, width in zip(columns, widths, strict=True)),
        *(BlockPlace(each.start, row, each.stop - each.start) for each in others if each.row == row),
    ]
