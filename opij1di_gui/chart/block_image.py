"""Blocks too small to be made out, as one image: a pixel for each cell, or several cells to a pixel."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from opij1di_gui.chart import bits
from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.scene import Floats, Scene
from opij1di_solver.model.values import Ints
from opij1di_solver.views.palette import JOB_COLOURS

_MOST_PIXELS_SET = 120_000
_STRIDES = (1, 7, 13, 29, 43, 97)
"""Primes, so that a sample does not fall on the same machines all the time."""
_RGB = np.array([QColor(colour).rgb() for colour in JOB_COLOURS], np.uint32)


def paint_as_image(ink: Ink, scene: Scene, geometry: Geometry, visible: Ints) -> None:
    """Of very many blocks only a sample is set. All late ones are, in red, and last so that they show."""
    columns = geometry.columns(scene.stage)
    rows = geometry.rows(scene.stage)
    if not len(visible) or not columns or not rows:
        return
    width = max(1, min(len(columns), int(geometry.grid.width())))
    height = max(1, min(len(rows), int(geometry.grid.height())))
    pixels = np.zeros((height, width), np.uint32)

    pixels_to_a_column = width / len(columns)

    def fill(blocks: Ints, colours: NDArray[np.uint32]) -> None:
        """From the pixel of each block's first column to that of its last."""
        y = ((scene.rows[blocks] + 0.5 - rows.start) * (height / len(rows))).astype(np.int64)
        x = x_of(scene.columns[blocks])
        if scene.widths is not None:
            counts = x_of(scene.stops[blocks] - 1) - x + 1
            pixels_before = np.cumsum(counts) - counts
            x = np.repeat(x - pixels_before, counts) + np.arange(counts.sum())
            y = np.repeat(y, counts)
            colours = np.repeat(colours, counts)
        pixels[y.clip(0, height - 1), x] = colours

    def x_of(at: Floats) -> Ints:
        return ((at + 0.5 - columns.start) * pixels_to_a_column).astype(np.int64).clip(0, width - 1)

    stride = next(each for each in _STRIDES if len(visible) <= each * _MOST_PIXELS_SET)
    sample = visible[::stride]
    if stride > 1 and scene.widths is not None:  # Leaving out a wide block would leave a hole.
        sample = np.append(sample, visible[scene.widths[visible] * pixels_to_a_column > 1])
    colours = _RGB[scene.stage.colours[scene.jobs[sample]] % len(_RGB)]
    colours[scene.marks[sample] & bits.NAMELESS > 0] = ink.theme.tint(ink.theme.muted, 0.55).rgb()
    fill(sample, colours)
    if scene.trouble.any():
        is_late = (scene.trouble & bits.LATE) > 0
        late = visible[is_late[scene.jobs[visible]]]
        fill(late, np.full(len(late), QColor(ink.theme.danger).rgb(), np.uint32))

    image = QImage(
        pixels.data, width, height, pixels.itemsize * width, QImage.Format.Format_ARGB32_Premultiplied
    )
    target = QRectF(
        geometry.x(columns.start),
        geometry.y(rows.start),
        len(columns) * geometry.cell_width,
        len(rows) * geometry.cell_height,
    )
    # Scaled here, since viewers of SVG and PDF would blur it.
    size = target.size().toSize().expandedTo(image.size())
    sharp = image.scaled(size, mode=Qt.TransformationMode.FastTransformation)
    ink.painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
    ink.painter.drawImage(target, sharp.copy())
