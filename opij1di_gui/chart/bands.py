"""The headings over the grid: a band for each day, and one for each wave of a circuit."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF

from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.scene import Stage, WaveBand
from opij1di_gui.chart.theme import Tone
from opij1di_solver.text.dates import in_pattern, shown_date
from opij1di_solver.text.language import tr

_TEXT = 0.88
_PADDING_HAIRS = 2
_NARROWEST_WAVE_WITH_LINES = 1.0
"""In lines of text."""


def paint_band(ink: Ink, rect: QRectF, texts: Sequence[str], tone: Tone = "muted") -> None:
    """Paint a tinted heading with the first of `texts` that fits, if any does."""
    if rect.width() <= 2 * ink.hair:
        return
    rect = rect.adjusted(ink.hair, ink.hair, -ink.hair, -ink.hair)
    ink.box(rect, ink.theme.tint(ink.theme.of_tone(tone), 0.2), radius=3)
    ink.keep_font(_TEXT, bold=True)
    room = rect.width() - _PADDING_HAIRS * ink.hair
    if text := next((each for each in texts if ink.width(each) <= room), ""):
        ink.text(rect, text, ink.theme.danger if tone == "danger" else ink.theme.text)


def paint_days(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    for band in stage.days:
        rect = geometry.part_of(geometry.days, band.start, band.stop)
        if band.day is None:
            paint_band(ink, rect, [tr("No place on any day"), tr("No place"), "!"], "danger")
        elif rect.width() > 0:
            shorter = [in_pattern(band.day, skeleton) for skeleton in ("MMMd", "d")]
            paint_band(ink, rect, [shown_date(band.day, with_year=True), shown_date(band.day), *shorter])


def paint_waves(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    columns = geometry.columns(stage)
    for wave in stage.waves:
        if wave.stop <= columns.start or wave.start >= columns.stop:
            continue
        if wave.lane < geometry.wave_lanes:
            rect = geometry.part_of(geometry.wave_lane(wave.lane), wave.start, wave.stop)
            paint_band(ink, rect, [*wave.texts, str(wave.number)], "accent")
        if (wave.stop - wave.start) * geometry.cell_width >= _NARROWEST_WAVE_WITH_LINES * geometry.unit:
            _mark_the_start(ink, stage, geometry, wave)


def _mark_the_start(ink: Ink, stage: Stage, geometry: Geometry, wave: WaveBand) -> None:
    """Draw a line where a wave begins, through its own rows only: another circuit may be half-way round."""
    grid = geometry.grid
    x = geometry.x(wave.start)
    if stage.by_job or not grid.left() < x < grid.right():
        return
    pen = ink.pen(ink.theme.accent, 2)
    for room in geometry.rows(stage):
        if stage.rooms.copy_of(room) in wave.copies:
            ink.line(x, max(grid.top(), geometry.y(room)), x, min(grid.bottom(), geometry.y(room + 1)), pen)
