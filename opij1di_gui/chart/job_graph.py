"""The bipartite graph of jobs and slots. An edge is an operation, and its colour is a machine."""

from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPen

from opij1di_gui.chart.blocks import job_colour
from opij1di_gui.chart.ink import LEFT, RIGHT, Ink
from opij1di_gui.chart.short_names import shortened
from opij1di_gui.chart.theme import Tone
from opij1di_solver.analysis.palette import TEXT_ON_JOB
from opij1di_solver.text.language import tr

# Each machine has a pattern too, so that colour alone tells nothing.
_STROKES: tuple[tuple[Tone, Qt.PenStyle], ...] = (
    ("accent", Qt.PenStyle.SolidLine),
    ("warning", Qt.PenStyle.DashLine),
    ("good", Qt.PenStyle.DotLine),
    ("danger", Qt.PenStyle.DashDotLine),
    ("muted", Qt.PenStyle.DashDotDotLine),
)
MOST_EDGE_COLOURS = len(_STROKES)

# In lines of text.
_WIDTH = 15.0
_MARGIN = 0.4
_HEAD = 1.3
_KEY_ROW = 1.2
_KEY_STROKE = 1.5
_NODE = 1.4
_WIDEST_JOB = 6.5
_USUAL_PITCH = 1.8
_WIDEST_PITCH = 6.5

_KEYS_TO_A_ROW = 3


class Edge(NamedTuple):
    """An operation. `job` indexes the graph's jobs, and `machine` is None while edges have no colours."""

    job: int
    slot: int
    machine: int | None


@dataclass(frozen=True)
class JobGraph:
    """A side picture. `colours` numbers each job's colour. The (job, slot) edges in `path` stand out."""

    jobs: tuple[str, ...]
    colours: tuple[int, ...]
    machines: tuple[str, ...]
    edges: tuple[Edge, ...]
    path: tuple[tuple[int, int], ...] = ()

    @property
    def slots(self) -> list[int]:
        return sorted({edge.slot for edge in self.edges})

    def width_in_lines(self) -> float:
        return _WIDTH

    def height_in_lines(self) -> float:
        return _HEAD + max(len(self.jobs), len(self.slots)) * _USUAL_PITCH + self._key_rows * _KEY_ROW

    def describe(self) -> str:
        return " ".join(
            tr("{name} works in slots {slots}.", name=name, slots=", ".join(self._slots_of(job)))
            for job, name in enumerate(self.jobs)
        )

    def paint(self, ink: Ink, rect: QRectF) -> None:
        ink.use_font()
        unit = ink.metrics.height()
        rect = rect.adjusted(_MARGIN * unit, 0, -_MARGIN * unit, -_MARGIN * unit)
        most = max(len(self.jobs), len(self.slots), 1)
        room = rect.height() - (_HEAD + self._key_rows * _KEY_ROW) * unit
        body = QRectF(
            rect.left(), rect.top() + _HEAD * unit, rect.width(), min(room, most * _WIDEST_PITCH * unit)
        )
        size = min(_NODE * unit, 0.94 * body.height() / most)

        ink.use_font(0.85)
        head = QRectF(rect.left(), rect.top(), rect.width(), _HEAD * unit)
        ink.text(head, tr("jobs"), ink.theme.muted, LEFT)
        ink.text(head, tr("slots"), ink.theme.muted, RIGHT)
        self._paint_key(ink, QRectF(body.left(), body.bottom(), body.width(), _KEY_ROW * unit), unit)

        ink.use_font(min(1.0, size / unit), bold=True)
        names = shortened(self.jobs, ink.metrics, (_WIDEST_JOB - _MARGIN) * unit)
        job_width = max([size, *(ink.width(name) + _MARGIN * unit for name in names)])
        slot_width = max([size, *(ink.width(str(slot)) + _MARGIN * unit for slot in self.slots)])
        jobs = _spread(QRectF(body.left(), body.top(), job_width, body.height()), len(names), size)
        right = QRectF(body.right() - slot_width, body.top(), slot_width, body.height())
        slots = dict(zip(self.slots, _spread(right, len(self.slots), size), strict=True))

        for edge in sorted(self.edges, key=self._is_on_path):  # The path lies on top.
            start = QPointF(jobs[edge.job].right(), jobs[edge.job].center().y())
            end = QPointF(slots[edge.slot].left(), slots[edge.slot].center().y())
            ink.line(start.x(), start.y(), end.x(), end.y(), self._pen_of(ink, edge))
        ring = ink.pen(ink.theme.text, 2)
        for job, node in enumerate(jobs):
            is_on_path = any(job == each for each, _ in self.path)
            ink.box(node, job_colour(self.colours[job]), ring if is_on_path else None)
            ink.text(node, names[job], TEXT_ON_JOB)
        for slot, node in slots.items():
            is_on_path = any(slot == each for _, each in self.path)
            ink.box(node, ink.theme.cell, ring if is_on_path else ink.pen(ink.theme.line))
            ink.text(node, str(slot), ink.theme.text)

    def _slots_of(self, job: int) -> list[str]:
        return [str(edge.slot) for edge in self.edges if edge.job == job]

    def _is_on_path(self, edge: Edge) -> bool:
        return (edge.job, edge.slot) in self.path

    def _pen_of(self, ink: Ink, edge: Edge) -> QPen:
        if edge.machine is None:
            return ink.pen(ink.theme.muted, 1.5)
        if self._is_on_path(edge):
            return _pen(ink, edge.machine, 3.4)
        if self.path:
            return _pen(ink, edge.machine, 1.2, strength=0.45)
        return _pen(ink, edge.machine, 1.8)

    @property
    def _key_rows(self) -> int:
        return -(-len(self.machines) // _KEYS_TO_A_ROW)

    def _paint_key(self, ink: Ink, first_row: QRectF, unit: float) -> None:
        if any(edge.machine is None for edge in self.edges):
            return
        width = first_row.width() / min(_KEYS_TO_A_ROW, len(self.machines))
        indent = (_KEY_STROKE + 0.2) * unit
        for machine, name in enumerate(shortened(self.machines, ink.metrics, width - indent)):
            row, column = divmod(machine, _KEYS_TO_A_ROW)
            cell = first_row.translated(column * width, row * first_row.height())
            y = cell.center().y()
            ink.line(cell.left(), y, cell.left() + _KEY_STROKE * unit, y, _pen(ink, machine, 2.4))
            ink.text(cell.adjusted(indent, 0, 0, 0), name, ink.theme.text, LEFT)


def _pen(ink: Ink, machine: int, hairs: float, strength: float = 1.0) -> QPen:
    tone, style = _STROKES[machine]
    pen = ink.pen(ink.theme.tint(ink.theme.of_tone(tone), strength).name(), hairs)
    pen.setStyle(style)
    return pen


def _spread(column: QRectF, count: int, height: float) -> list[QRectF]:
    """Return the rectangles of so many nodes, spread evenly down a column."""
    middles = (column.top() + (at + 0.5) * column.height() / count for at in range(count))
    return [QRectF(column.left(), middle - height / 2, column.width(), height) for middle in middles]
