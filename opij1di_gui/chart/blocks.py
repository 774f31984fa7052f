"""The blocks: drawn one by one with their names when zoomed in, and as one image when zoomed out."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink, one_line
from opij1di_gui.chart.scene import Mark, Overlay, Scene
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.planning.trouble import Trouble
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr
from opij1di_solver.views.palette import JOB_COLOURS, TEXT_ON_JOB

_SMALLEST_BLOCK = 0.55
_MOST_PIXELS_SET = 120_000
_MOST_RINGS = 300
_RGB = np.array([QColor(colour).rgb() for colour in JOB_COLOURS], np.uint32)
_OVERDUE, _ACTIVE, _FADED, _TWICE, _LIFTED, _PINNED, _CHANGED = (mark.value for mark in Mark)
_OVERLOAD, _LATE, _IMPOSSIBLE = (trouble.value for trouble in Trouble)


def detailed(geometry: Geometry) -> bool:
    return min(geometry.cell_width, geometry.cell_height) >= _SMALLEST_BLOCK * geometry.unit


def job_colour(number: int) -> str:
    return JOB_COLOURS[number % len(JOB_COLOURS)]


def paint_blocks(ink: Ink, scene: Scene, geometry: Geometry, overlay: Overlay) -> None:
    window = geometry.window
    in_sight = (scene.columns > window.left() - 1) & (scene.columns < window.right())
    if len(geometry.rows(scene.stage)) < scene.stage.rows:
        in_sight &= (scene.rows > window.top() - 1) & (scene.rows < window.bottom())
    (_one_by_one if detailed(geometry) else _as_image)(ink, scene, geometry, np.flatnonzero(in_sight))
    ringed = scene.active[in_sight[scene.active]]
    if overlay.selected is not None and 0 < np.count_nonzero(overlay.selected) <= (
        np.inf if detailed(geometry) else _MOST_RINGS
    ):
        ringed = np.append(ringed, np.flatnonzero(in_sight & overlay.selected[scene.jobs]))
    if detailed(geometry) or len(ringed) <= _MOST_RINGS:
        pen = ink.pen(ink.theme.text, 2.4 if detailed(geometry) else 1.4)
        for column, row in zip(scene.columns[ringed].tolist(), scene.rows[ringed].tolist(), strict=True):
            if detailed(geometry):
                inset = 2 * ink.hair
                ink.box(
                    geometry.cell(column, row).adjusted(inset, inset, -inset, -inset),
                    None,
                    ink.pen(ink.theme.paper, 1.8),
                    radius=2.5,
                )
            ink.box(geometry.cell(column, row), None, pen)


def paint_block(ink: Ink, rect: QRectF, colour: str, trouble: int, marks: int) -> None:
    """Late is a red frame, hatched where overdue. Impossible is cross-hatched. Overload is a dark corner."""
    if marks & _LIFTED:
        ink.box(rect.translated(3 * ink.hair, 4 * ink.hair), QColor(0, 0, 0, 70))
    ink.box(rect, ink.theme.tint(colour, 0.3) if marks & _FADED else colour)
    inner = rect.adjusted(ink.hair, ink.hair, -ink.hair, -ink.hair)
    if marks & _OVERDUE or trouble & _IMPOSSIBLE:
        ink.hatch(inner, ink.pen("#80" + LIGHT.danger[1:], 1.3), crossed=bool(trouble & _IMPOSSIBLE))
    if trouble & _OVERLOAD:
        side = min(12 * ink.hair, 0.45 * rect.width(), 0.45 * rect.height())
        x, y = inner.right(), inner.top()
        ink.polygon(LIGHT.warning, (x - side, y), (x, y), (x, y + side))
    if marks & _PINNED:
        size = min(8 * ink.hair, 0.4 * rect.width(), 0.4 * rect.height())
        head = QRectF(inner.left() + ink.hair, inner.top() + ink.hair, size, size)
        ink.line(
            head.center().x(),
            head.center().y(),
            head.right() + size / 2,
            head.bottom() + size / 2,
            ink.pen(TEXT_ON_JOB, 1.6),
        )
        ink.painter.setBrush(QColor(TEXT_ON_JOB))
        ink.painter.drawEllipse(head)
    if marks & _CHANGED:
        side = min(12 * ink.hair, 0.5 * rect.width(), 0.5 * rect.height())
        x, y = inner.left(), inner.bottom()
        ink.polygon(LIGHT.accent, (x, y - side), (x, y), (x + side, y))
        ink.box(inner, None, ink.pen(ink.theme.accent, 2.2))
    if trouble & (_LATE | _IMPOSSIBLE):
        ink.box(inner, None, ink.pen(ink.theme.danger, 2.2))
    elif marks & _TWICE:
        ink.box(inner, None, ink.pen(LIGHT.warning, 2.2, dashed=True))


def _one_by_one(ink: Ink, scene: Scene, geometry: Geometry, visible: Ints) -> None:
    visible = visible[np.argsort(scene.marks[visible] & (_ACTIVE | _LIFTED), kind="stable")]
    jobs, labeller = scene.jobs[visible], _Labeller(ink, scene, geometry)
    fields = (
        scene.columns[visible],
        scene.rows[visible],
        scene.stage.colours[jobs],
        scene.trouble[jobs],
        scene.marks[visible],
        scene.labels[visible],
    )
    for column, row, colour, trouble, marks, label in zip(*(each.tolist() for each in fields), strict=True):
        rect = geometry.cell(column, row)
        paint_block(ink, rect, job_colour(colour), trouble, marks)
        labeller.write(rect, label, job_colour(colour), trouble, marks)


class _Labeller:
    """Chooses one size and direction for all names: as large as fits, and on end in narrow blocks."""

    def __init__(self, ink: Ink, scene: Scene, geometry: Geometry) -> None:
        self._ink, self._names = ink, scene.stage.block_names
        self._fitted: dict[int, str] = {}
        cell, unit = geometry.cell(0, 0), geometry.unit
        ink.use_font(bold=True)
        longest, pad = max(1.0, ink.width(one_line(scene.stage.longest_names[1]))), 0.3 * unit
        self._two_lines = (
            longest > cell.width() - pad
            and cell.height() > 2.2 * unit
            and " " in scene.stage.longest_names[1]
        )
        if self._two_lines:
            longest = max(1.0, *map(ink.width, _halves(one_line(scene.stage.longest_names[1]))))
        self._on_end = (cell.width() - pad) / longest < 0.72 and cell.height() > 1.25 * cell.width()
        length, depth = (cell.height(), cell.width()) if self._on_end else (cell.width(), cell.height())
        self._two_lines &= depth > 1.6 * unit
        depth -= unit * self._two_lines
        self._length = length - pad
        self._factor = max(
            0.68,
            min(
                0.97 * self._length / longest, max(1.0, min(1.6, min(length, depth) / unit / 3)), depth / unit
            ),
        )
        self._shown = depth >= 0.6 * unit
        self._has_word = not self._on_end and depth >= (self._factor + 1.1) * unit
        self._words = {_IMPOSSIBLE: tr("impossible"), _LATE: tr("late"), 0: tr("twice")}
        ink.use_font(self._factor, bold=self._factor > 0.8)

    def write(self, rect: QRectF, label: int, colour: str, trouble: int, marks: int) -> None:
        ink = self._ink
        if label not in self._fitted:
            name = one_line(self._names[label])
            text = "\n".join(
                ink.shortened(part, self._length) for part in (_halves(name) if self._two_lines else [name])
            )
            self._fitted[label] = text if self._shown and text != "…" else ""
        if not (text := self._fitted[label]):
            return
        if self._on_end:
            ink.painter.save()
            ink.painter.translate(rect.center())
            ink.painter.rotate(-90)
            ink.text(
                QRectF(-rect.height() / 2, -rect.width() / 2, rect.height(), rect.width()), text, TEXT_ON_JOB
            )
            ink.painter.restore()
            return
        if self._has_word and (trouble & (_IMPOSSIBLE | _LATE) or marks & _TWICE):
            rect = self._write_word(
                rect, self._words[trouble & _IMPOSSIBLE or trouble & _LATE], bool(trouble)
            )
        if marks & _OVERDUE or trouble & _IMPOSSIBLE:
            backing = QRectF(QPointF(), ink.metrics.size(0, text)).adjusted(0, 0, 4 * ink.hair, 0)
            backing.moveCenter(rect.center())
            ink.box(backing, colour)
        ink.text(rect, text, ink.theme.muted if marks & _FADED else TEXT_ON_JOB)

    def _write_word(self, rect: QRectF, word: str, is_trouble: bool) -> QRectF:
        """A tag along the block's foot, if it fits. Returns what is left for the name."""
        ink = self._ink
        ink.use_font(0.78)
        tag = QRectF(0, 0, ink.width(word) + 7 * ink.hair, ink.metrics.height())
        if tag.width() <= rect.width():
            tag.moveCenter(rect.center())
            tag.moveBottom(rect.bottom() - 3 * ink.hair)
            ink.box(tag, LIGHT.danger if is_trouble else LIGHT.warning)
            ink.text(tag, word, LIGHT.paper)
            rect = rect.adjusted(0, 0, 0, -tag.height())
        ink.use_font(self._factor, bold=self._factor > 0.8)
        return rect


def _halves(name: str) -> list[str]:
    """The name on two lines, broken at the space nearest to its middle."""
    spaces = [at for at, letter in enumerate(name) if letter == " "]
    if not spaces:
        return [name]
    at = min(spaces, key=lambda each: abs(2 * each - len(name)))
    return [name[:at], name[at + 1 :]]


def _as_image(ink: Ink, scene: Scene, geometry: Geometry, visible: Ints) -> None:
    """A pixel for each cell, or several cells to a pixel.

    Late jobs are red, and set last so that they show.
    """
    columns, rows = geometry.columns(scene.stage), geometry.rows(scene.stage)
    if not len(visible) or not columns or not rows:
        return
    width = max(1, min(len(columns), int(geometry.grid.width())))
    height = max(1, min(len(rows), int(geometry.grid.height())))
    pixels = np.zeros((height, width), np.uint32)
    # A prime stride, so that the sample does not fall on the same machines all the time.
    sample = visible[
        :: next(step for step in (1, 7, 13, 29, 43, 97) if len(visible) <= step * _MOST_PIXELS_SET)
    ]
    late = visible[(scene.trouble & _LATE > 0)[scene.jobs[visible]]] if scene.trouble.any() else visible[:0]
    for blocks, colours in (
        (sample, _RGB[scene.stage.colours[scene.jobs[sample]] % len(_RGB)]),
        (late, QColor(ink.theme.danger).rgb()),
    ):
        x = ((scene.columns[blocks] + 0.5 - columns.start) * (width / len(columns))).astype(np.int64)
        y = ((scene.rows[blocks] + 0.5 - rows.start) * (height / len(rows))).astype(np.int64)
        pixels[y.clip(0, height - 1), x.clip(0, width - 1)] = colours
    image = QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_ARGB32_Premultiplied)
    target = QRectF(
        geometry.x(columns.start),
        geometry.y(rows.start),
        len(columns) * geometry.cell_width,
        len(rows) * geometry.cell_height,
    )
    # Scaled here, since viewers of SVG and PDF would blur it.
    sharp = image.scaled(
        target.size().toSize().expandedTo(image.size()), mode=Qt.TransformationMode.FastTransformation
    )
    ink.painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
    ink.painter.drawImage(target, sharp.copy())
