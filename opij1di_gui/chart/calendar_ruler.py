"""The ruler of a calendar: days, weeks or months, as there is room, over a band of months or years."""

from PySide6.QtCore import QRectF

from opij1di_gui.chart import calendar_units
from opij1di_gui.chart.bands import paint_band
from opij1di_gui.chart.calendar_units import MONTH, YEAR, Period, Unit
from opij1di_gui.chart.geometry import CALENDAR_LINES, Geometry
from opij1di_gui.chart.ink import CENTRE, LEFT, Ink
from opij1di_gui.chart.scene import Stage
from opij1di_solver.text.dates import in_pattern
from opij1di_solver.time.calendar import Calendar

_TEXT = 0.92

# In lines of text.
_BETWEEN_LABELS = 0.4
_ABOVE_THE_TEXT = 0.2
_BAND = 1.15


def unit_starts(ink: Ink, stage: Stage, geometry: Geometry, calendar: Calendar) -> list[Period]:
    """The units in sight, of the finest kind whose texts have room."""
    return _periods(stage, geometry, calendar, _unit(ink, geometry, calendar))


def paint_calendar(ink: Ink, stage: Stage, geometry: Geometry, calendar: Calendar) -> None:
    """Paint the dates, and a band of months or years under them, in the ruler's last lines."""
    line = geometry.unit
    top = geometry.ruler.top() + (geometry.ruler_lines - CALENDAR_LINES) * line
    unit = _unit(ink, geometry, calendar)
    is_a_day = unit.days == 1
    indent = 0 if is_a_day else _BETWEEN_LABELS * line / 2
    for period in _periods(stage, geometry, calendar, unit):
        rect = _rect(geometry, period, top + _ABOVE_THE_TEXT * line, line)
        if not is_a_day and geometry.x(period.start) >= geometry.grid.left():
            ink.line(rect.left(), top, rect.left(), rect.bottom(), ink.pen(ink.theme.muted))
        text = unit.text(period.day)
        if indent + ink.width(text) <= rect.width():
            ink.text(rect.translated(indent, 0), text, ink.theme.text, CENTRE if is_a_day else LEFT)

    if unit.months >= YEAR.months:
        return
    larger = YEAR if unit.months else MONTH
    skeletons = ("y",) if unit.months else ("yMMMM", "yMMM", "MMM")
    for period in _periods(stage, geometry, calendar, larger):
        rect = _rect(geometry, period, top + (_ABOVE_THE_TEXT + 1.05) * line, _BAND * line)
        paint_band(ink, rect, [in_pattern(period.day, skeleton) for skeleton in skeletons])


def _unit(ink: Ink, geometry: Geometry, calendar: Calendar) -> Unit:
    ink.use_font(_TEXT)

    def slots_for(text: str) -> float:
        return (ink.width(text) + _BETWEEN_LABELS * geometry.unit) / geometry.cell_width

    return calendar_units.finest(calendar_units.UNITS_OVER_A_BAND, calendar, slots_for)


def _periods(stage: Stage, geometry: Geometry, calendar: Calendar, unit: Unit) -> list[Period]:
    return list(calendar_units.periods(calendar, stage.axis, geometry.columns(stage), unit))


def _rect(geometry: Geometry, period: Period, top: float, height: float) -> QRectF:
    return geometry.part_of(QRectF(0, top, 0, height), period.start, period.stop)
