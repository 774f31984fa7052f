"""The blocks: drawn one by one with their names when zoomed in, and as one image when zoomed out."""

import math

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.labels import PerBlockLabels, UniformLabels, write_label
from opij1di_gui.chart.level_labels import LevelLabels, level_labels
from opij1di_gui.chart.scene import Floats, Mark, Overlay, Scene, Stage
from opij1di_gui.chart.short_names import ShortNames, short_names
from opij1di_gui.chart.theme import LIGHT, translucent
from opij1di_gui.chart.trouble import Trouble
from opij1di_solver.analysis.palette import JOB_COLOURS, LIT, MOST_TOLD_APART, TEXT_ON_JOB, is_crowded
from opij1di_solver.values import Flags, Ints

_MOST_RINGS = 300
_MOST_SLIVERS = 1_000
_MOST_LONG_BLOCKS = 6_000
_NARROWEST_HALO_HAIRS = 14
_SHADOW = translucent("#000000", 70)
_HATCHING = translucent(LIGHT.danger, 128).name(QColor.NameFormat.HexArgb)
_MOST_PIXELS_SET = 120_000
_WIDEST_STRIP = 2_000
_STRIDES = (1, 7, 13, 29, 43, 97)
"""Primes, so that a sample does not fall on the same machines all the time."""


def job_colour(number: int) -> str:
    return JOB_COLOURS[number % len(JOB_COLOURS)]


def paint_blocks(ink: Ink, scene: Scene, geometry: Geometry, overlay: Overlay) -> None:
    window = geometry.window
    in_sight = (scene.stops > window.left()) & (scene.columns < window.right())
    if len(geometry.rows(scene.stage)) < scene.stage.rows:
        in_sight &= (scene.rows > window.top() - 1) & (scene.rows < window.bottom())
    drawn = in_sight & _apart_from_crowds(scene, overlay) if scene.crowds else in_sight
    single, in_the_image = _split_by_size(scene, geometry, np.flatnonzero(drawn))
    _paint_as_image(ink, scene, geometry, in_the_image, overlay.selected)
    if len(single):
        _one_by_one(ink, scene, geometry, single, overlay.selected)
    is_detailed = not len(in_the_image)
    _rings(ink, scene, geometry, _ringed(scene, overlay, in_sight, is_detailed), is_detailed)


def _fills(stage: Stage, jobs: Ints, selected: Flags | None) -> tuple[tuple[str, ...], Ints]:
    """Return some colours, and which of them each of these jobs has. Among many, a selected few are lit."""
    fills = stage.colours[jobs] % len(stage.palette)
    if selected is None or not (stage.is_real and is_crowded(stage.instance)):
        return stage.palette, fills
    if not stage.colour_key or np.count_nonzero(selected) <= MOST_TOLD_APART:
        fills[selected[jobs]] = len(stage.palette)
    return (*stage.palette, LIT), fills


def _labels(
    ink: Ink, stage: Stage, geometry: Geometry, short: ShortNames
) -> LevelLabels | PerBlockLabels | UniformLabels:
    if stage.is_real:
        return level_labels(short, ink.font)
    if stage.has_lengths:
        return PerBlockLabels(ink, geometry, short)
    return UniformLabels(ink, stage, geometry, short)


def _apart_from_crowds(scene: Scene, overlay: Overlay) -> Flags:
    """Flag the blocks that no crowd stands for. A job that is selected alone steps out of its crowds."""
    apart: Flags = scene.marks & Mark.CROWDED == 0
    if overlay.selected is not None and np.count_nonzero(overlay.selected) == 1:
        apart |= overlay.selected[scene.jobs]
    return apart


def _split_by_size(scene: Scene, geometry: Geometry, visible: Ints) -> tuple[Ints, Ints]:
    """Return the blocks to draw one by one, and the others. A few slivers go with the long blocks."""
    none = visible[:0]
    if scene.widths is None or not geometry.has_lengths:
        return (visible, none) if geometry.is_detailed else (none, visible)
    is_clear = scene.widths[visible] >= geometry.narrowest_clear_block
    clear = np.count_nonzero(is_clear)
    if clear > _MOST_LONG_BLOCKS or math.isinf(geometry.narrowest_clear_block):
        return none, visible
    if len(visible) - clear <= _MOST_SLIVERS:
        return visible, none
    return visible[is_clear], visible[~is_clear]


def paint_block(
    ink: Ink, rect: QRectF, colour: str, trouble: int, marks: int, due: float = -math.inf
) -> None:
    """Paint one block: late with a red frame, hatched where overdue, and impossible cross-hatched.

    A job in an overload has a dark corner. What lies on the job's colour has the light theme's colours in
    both themes, as the job's colour does. `due` is where the deadline is, in pixels.
    """
    if marks & Mark.LIFTED:
        ink.box(rect.translated(3 * ink.hair, 4 * ink.hair), _SHADOW)
    ink.box(rect, ink.theme.tint(colour, 0.3) if marks & Mark.FADED else colour)
    inner = rect.adjusted(ink.hair, ink.hair, -ink.hair, -ink.hair)
    if trouble & Trouble.IMPOSSIBLE:
        ink.hatch(inner, ink.pen(_HATCHING, 1.3), crossed=True)
    elif marks & Mark.OVERDUE and due < inner.right():
        overdue = QRectF(inner)
        overdue.setLeft(max(due, inner.left()))
        ink.hatch(overdue, ink.pen(_HATCHING, 1.3))
    if trouble & Trouble.OVERLOAD:
        _overload_corner(ink, rect, inner)
    if marks & Mark.START:
        _start(ink, rect, inner)
    if marks & Mark.PINNED:
        _pin(ink, rect, inner)
    if marks & Mark.CHANGED:
        _changed_corner(ink, rect, inner)
    if trouble & Trouble.LATE_OR_IMPOSSIBLE:
        ink.box(inner, None, ink.pen(ink.theme.danger, 2.2))
    elif marks & Mark.TWICE:
        ink.box(inner, None, ink.pen(LIGHT.warning, 2.2, dashed=True))


def _nameless(ink: Ink, rect: QRectF, marks: int) -> None:
    """Paint a unit of load: grey or, if it is active, with the "+1" that it adds to the load."""
    theme = ink.theme
    if not marks & Mark.ACTIVE:
        ink.box(rect, theme.tint(theme.muted, 0.3 if marks & Mark.FADED else 0.55))
        return
    ink.box(rect, theme.accent)
    ink.keep_font(1.0, bold=True)
    if ink.width("+1") < rect.width() and ink.metrics.height() < rect.height():
        ink.text(rect, "+1", theme.on_accent)


def _size_of_a_mark(ink: Ink, rect: QRectF) -> float:
    """Return the side of a mark in a block's corner. A name may fill a small block, and must stay clear."""
    side = min(rect.width(), rect.height())
    return min(12 * ink.hair, max(0.3 * side, 7 * ink.hair), 0.5 * side)


def _overload_corner(ink: Ink, rect: QRectF, inner: QRectF) -> None:
    side = _size_of_a_mark(ink, rect)
    x, y = inner.right(), inner.top()
    ink.polygon(LIGHT.warning, (x - side, y), (x, y), (x, y + side))


def _changed_corner(ink: Ink, rect: QRectF, inner: QRectF) -> None:
    side = _size_of_a_mark(ink, rect)
    x, y = inner.left(), inner.bottom()
    ink.polygon(LIGHT.accent, (x, y - side), (x, y), (x + side, y))
    ink.box(inner, None, ink.pen(ink.theme.accent, 2.2))


def _start(ink: Ink, rect: QRectF, inner: QRectF) -> None:
    """Paint an arrowhead on the left edge, which is flat in a small block so that the label stays clear."""
    width = min(6 * ink.hair, max(0.1 * rect.width(), 4 * ink.hair), 0.16 * rect.width())
    reach = min(7 * ink.hair, 0.3 * rect.height())
    x = inner.left()
    y = inner.center().y()
    ink.polygon(TEXT_ON_JOB, (x, y - reach), (x + width, y), (x, y + reach))


def _pin(ink: Ink, rect: QRectF, inner: QRectF) -> None:
    size = 0.65 * _size_of_a_mark(ink, rect)
    head = QRectF(inner.left() + ink.hair, inner.top() + ink.hair, size, size)
    middle = head.center()
    pen = ink.pen(TEXT_ON_JOB, 1.6)
    ink.line(middle.x(), middle.y(), head.right() + size / 4, head.bottom() + size / 4, pen)
    ink.painter.setBrush(QColor(TEXT_ON_JOB))
    ink.painter.drawEllipse(head)


def _one_by_one(ink: Ink, scene: Scene, geometry: Geometry, visible: Ints, selected: Flags | None) -> None:
    # Those that may be moving come last, so that they pass over the others.
    visible = visible[np.argsort(scene.marks[visible] & (Mark.ACTIVE | Mark.LIFTED), kind="stable")]
    jobs = scene.jobs[visible]
    stage = scene.stage
    indices = scene.labels[visible].tolist()
    short = short_names(stage.block_names, indices, drop_shared=not stage.by_job)
    labels = _labels(ink, stage, geometry, short)
    palette, fills = _fills(stage, jobs, selected)
    for column, row, width, colour, trouble, marks, due, index in zip(
        scene.columns[visible].tolist(),
        scene.rows[visible].tolist(),
        scene.widths_of(visible).tolist(),
        map(palette.__getitem__, fills.tolist()),
        scene.trouble[jobs].tolist(),
        scene.marks[visible].tolist(),
        stage.deadline_edges[jobs].tolist(),
        indices,
        strict=True,
    ):
        rect = geometry.block(column, row, width)
        if marks & Mark.HALF:
            rect.adjust(rect.width() / 4, 0, -rect.width() / 4, 0)
        if marks & Mark.NAMELESS:
            _nameless(ink, rect, marks)
            continue
        paint_block(ink, rect, colour, trouble, marks, geometry.x(due))
        if stage.has_lengths:  # The name is on the part that is in sight.
            rect = rect.intersected(geometry.grid.adjusted(0, -rect.height(), 0, rect.height()))
        if label := labels.fit(stage.block_names[index], rect):
            if stage.is_real and marks & (Mark.START | Mark.PINNED):
                rect.translate(2 * ink.hair, 0)
            write_label(ink, rect, label, colour, trouble, marks)


def _paint_as_image(
    ink: Ink, scene: Scene, geometry: Geometry, visible: Ints, selected: Flags | None
) -> None:
    """Paint blocks too small to make out as one image: a pixel for each cell, or several cells to a pixel.

    Of very many blocks only a sample is set. All late ones are, in red, and last so that they show.
    """
    columns = geometry.columns(scene.stage)
    rows = geometry.rows(scene.stage)
    if not len(visible) or not columns or not rows:
        return
    width = max(1, min(len(columns), int(geometry.grid.width())))
    height = max(1, min(len(rows), int(geometry.grid.height())))
    pixels = np.zeros((height, width), np.uint32)

    pixels_to_a_column = width / len(columns)

    def fill(blocks: Ints, colours: NDArray[np.uint32]) -> None:
        """Colour the pixels from that of each block's first column to that of its last."""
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
    palette, fills = _fills(scene.stage, scene.jobs[sample], selected)
    colours = np.array([QColor(colour).rgb() for colour in palette], np.uint32)[fills]
    colours[scene.marks[sample] & Mark.NAMELESS > 0] = ink.theme.tint(ink.theme.muted, 0.55).rgb()
    fill(sample, colours)
    if scene.trouble.any():
        is_late = (scene.trouble & Trouble.LATE) > 0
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
    _draw_in_strips(ink, target, sharp)


def _draw_in_strips(ink: Ink, target: QRectF, image: QImage) -> None:
    """Draw an image piece by piece. While Qt packs one for an SVG file, it holds up every other thread."""
    scale = target.width() / image.width()
    for left in range(0, image.width(), _WIDEST_STRIP):
        width = min(_WIDEST_STRIP + 1, image.width() - left)  # They overlap, so that no seam shows.
        place = QRectF(target.left() + left * scale, target.top(), width * scale, target.height())
        ink.painter.drawImage(place, image.copy(left, 0, width, image.height()))


def _ringed(scene: Scene, overlay: Overlay, in_sight: Flags, is_detailed: bool) -> Ints:
    """Return the active blocks, and those of selected jobs. Zoomed out, many rings would hide the picture."""
    most = np.inf if is_detailed else _MOST_RINGS
    ringed = scene.active[in_sight[scene.active]]
    if overlay.selected is not None and 0 < np.count_nonzero(overlay.selected) <= most:
        ringed = np.append(ringed, np.flatnonzero(in_sight & overlay.selected[scene.jobs]))
    return ringed if len(ringed) <= most else ringed[:0]


def _rings(ink: Ink, scene: Scene, geometry: Geometry, blocks: Ints, is_detailed: bool) -> None:
    """Draw a ring around each of these blocks. A narrow block has a thin one, which leaves its name free."""
    thick = ink.pen(ink.theme.text, 2.4)
    thin = ink.pen(ink.theme.text, 1.4)
    halo = ink.pen(ink.theme.paper, 1.8)
    around = ink.pen(ink.theme.text, 1.8)
    inset = 2 * ink.hair
    narrowest = _NARROWEST_HALO_HAIRS * ink.hair if geometry.has_lengths else 0
    for column, row, width in zip(
        scene.columns[blocks].tolist(),
        scene.rows[blocks].tolist(),
        scene.widths_of(blocks).tolist(),
        strict=True,
    ):
        rect = geometry.block(column, row, width)
        if geometry.is_real:  # Its names fill its blocks.
            ink.box(rect.adjusted(-ink.hair, -ink.hair, ink.hair, ink.hair), None, around)
            continue
        is_roomy = is_detailed and min(rect.width(), rect.height()) >= narrowest
        if is_roomy:
            ink.box(rect.adjusted(inset, inset, -inset, -inset), None, halo, radius=2.5)
        ink.box(rect, None, thick if is_roomy else thin)
