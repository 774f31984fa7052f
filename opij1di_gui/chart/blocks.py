"""The blocks: drawn one by one with their names when zoomed in, and as one image when zoomed out."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from opij1di_gui.chart import bits
from opij1di_gui.chart.block_image import paint_as_image
from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.labels import Labeller
from opij1di_gui.chart.scene import Overlay, Scene
from opij1di_gui.chart.theme import LIGHT, translucent
from opij1di_solver.model.values import Flags, Ints
from opij1di_solver.views.palette import JOB_COLOURS, TEXT_ON_JOB

_MOST_RINGS = 300
_SHADOW = translucent("#000000", 70)
_HATCHING = translucent(LIGHT.danger, 128).name(QColor.NameFormat.HexArgb)


def job_colour(number: int) -> str:
    return JOB_COLOURS[number % len(JOB_COLOURS)]


def paint_blocks(ink: Ink, scene: Scene, geometry: Geometry, overlay: Overlay) -> None:
    window = geometry.window
    in_sight = (scene.columns > window.left() - 1) & (scene.columns < window.right())
    if len(geometry.rows(scene.stage)) < scene.stage.rows:
        in_sight &= (scene.rows > window.top() - 1) & (scene.rows < window.bottom())
    if geometry.is_detailed:
        _one_by_one(ink, scene, geometry, np.flatnonzero(in_sight))
    else:
        paint_as_image(ink, scene, geometry, np.flatnonzero(in_sight))
    _rings(ink, scene, geometry, _ringed(scene, geometry, overlay, in_sight))


def paint_block(ink: Ink, rect: QRectF, colour: str, trouble: int, marks: int) -> None:
    """Late is a red frame, hatched where overdue. Impossible is cross-hatched. Overload is a dark corner.

    What lies on the job's colour has the light theme's colours in both themes, as the job's colour does.
    """
    if marks & bits.LIFTED:
        ink.box(rect.translated(3 * ink.hair, 4 * ink.hair), _SHADOW)
    ink.box(rect, ink.theme.tint(colour, 0.3) if marks & bits.FADED else colour)
    inner = rect.adjusted(ink.hair, ink.hair, -ink.hair, -ink.hair)
    if marks & bits.OVERDUE or trouble & bits.IMPOSSIBLE:
        ink.hatch(inner, ink.pen(_HATCHING, 1.3), crossed=bool(trouble & bits.IMPOSSIBLE))
    if trouble & bits.OVERLOAD:
        _overload_corner(ink, rect, inner)
    if marks & bits.PINNED:
        _pin(ink, rect, inner)
    if marks & bits.CHANGED:
        _changed_corner(ink, rect, inner)
    if trouble & bits.LATE_OR_IMPOSSIBLE:
        ink.box(inner, None, ink.pen(ink.theme.danger, 2.2))
    elif marks & bits.TWICE:
        ink.box(inner, None, ink.pen(LIGHT.warning, 2.2, dashed=True))


def _overload_corner(ink: Ink, rect: QRectF, inner: QRectF) -> None:
    side = min(12 * ink.hair, 0.45 * rect.width(), 0.45 * rect.height())
    x, y = inner.right(), inner.top()
    ink.polygon(LIGHT.warning, (x - side, y), (x, y), (x, y + side))


def _changed_corner(ink: Ink, rect: QRectF, inner: QRectF) -> None:
    side = min(12 * ink.hair, 0.5 * rect.width(), 0.5 * rect.height())
    x, y = inner.left(), inner.bottom()
    ink.polygon(LIGHT.accent, (x, y - side), (x, y), (x + side, y))
    ink.box(inner, None, ink.pen(ink.theme.accent, 2.2))


def _pin(ink: Ink, rect: QRectF, inner: QRectF) -> None:
    size = min(8 * ink.hair, 0.4 * rect.width(), 0.4 * rect.height())
    head = QRectF(inner.left() + ink.hair, inner.top() + ink.hair, size, size)
    middle = head.center()
    pen = ink.pen(TEXT_ON_JOB, 1.6)
    ink.line(middle.x(), middle.y(), head.right() + size / 2, head.bottom() + size / 2, pen)
    ink.painter.setBrush(QColor(TEXT_ON_JOB))
    ink.painter.drawEllipse(head)


def _one_by_one(ink: Ink, scene: Scene, geometry: Geometry, visible: Ints) -> None:
    # Those that may be moving come last, so that they pass over the others.
    visible = visible[np.argsort(scene.marks[visible] & (bits.ACTIVE | bits.LIFTED), kind="stable")]
    jobs = scene.jobs[visible]
    labeller = Labeller(ink, scene.stage, geometry)
    for column, row, colour, trouble, marks, label in zip(
        scene.columns[visible].tolist(),
        scene.rows[visible].tolist(),
        map(job_colour, scene.stage.colours[jobs].tolist()),
        scene.trouble[jobs].tolist(),
        scene.marks[visible].tolist(),
        scene.labels[visible].tolist(),
        strict=True,
    ):
        rect = geometry.cell(column, row)
        paint_block(ink, rect, colour, trouble, marks)
        labeller.write(rect, label, colour, trouble, marks)


def _ringed(scene: Scene, geometry: Geometry, overlay: Overlay, in_sight: Flags) -> Ints:
    """The active blocks, and those of selected jobs. Zoomed out, many rings would hide the picture."""
    most = np.inf if geometry.is_detailed else _MOST_RINGS
    ringed = scene.active[in_sight[scene.active]]
    if overlay.selected is not None and 0 < np.count_nonzero(overlay.selected) <= most:
        ringed = np.append(ringed, np.flatnonzero(in_sight & overlay.selected[scene.jobs]))
    return ringed if len(ringed) <= most else ringed[:0]


def _rings(ink: Ink, scene: Scene, geometry: Geometry, blocks: Ints) -> None:
    ring = ink.pen(ink.theme.text, 2.4 if geometry.is_detailed else 1.4)
    halo = ink.pen(ink.theme.paper, 1.8)
    inset = 2 * ink.hair
    for column, row in zip(scene.columns[blocks].tolist(), scene.rows[blocks].tolist(), strict=True):
        cell = geometry.cell(column, row)
        if geometry.is_detailed:
            ink.box(cell.adjusted(inset, inset, -inset, -inset), None, halo, radius=2.5)
        ink.box(cell, None, ring)
