"""How wide the job table's columns are. Lengths here are in line heights, unless they say pixels."""

from collections.abc import Sequence

from PySide6.QtGui import QFontMetrics

from opij1di_gui.planner.ui.jobs.job_columns import LENGTHS, NAME, VISITS, Column
from opij1di_solver import Instance

_ROWS_MEASURED = 40
_ICON_GAP_PIXELS = 6
_NARROWEST_FLEXIBLE = 5
_NARROWEST_LONG_NAME = 9
_ROOMY_NAME = 6
_NAME_IN_A_CROWDED_TABLE = 11
_NAMES_SHARE_OF_A_CROWDED_TABLE = 0.45
_LONGEST_HEADING = 10
_FRAME_AND_SCROLL_BAR = 2
_MOST_COLUMNS_WITHOUT_SCROLLING = 5

Widths = dict[Column, int]
"""The width of each column, in pixels."""


def natural_widths(columns: Sequence[Column], instance: Instance, metrics: QFontMetrics) -> Widths:
    """Return the width that each column needs for its heading and its first rows."""
    line = metrics.height()
    rows = range(min(len(instance.jobs), _ROWS_MEASURED))
    widths = {}
    for column in columns:
        texts = column.samples(instance) if column.samples else [column.text(instance, row) for row in rows]
        for_the_heading = min(metrics.horizontalAdvance(column.heading_in(instance)), _LONGEST_HEADING * line)
        width = max(for_the_heading, 0, *map(metrics.horizontalAdvance, texts)) + line
        if column.has_icon:
            width += line + _ICON_GAP_PIXELS
        widths[column] = min(width, max(column.widest * line, for_the_heading + line))
    return widths


def wanted_width(natural: Widths, line: int) -> int:
    """Return the width that the whole table would like, with room for longer names to be typed."""
    more_for_names = max(0, _ROOMY_NAME * line - natural[NAME])
    return sum(natural.values()) + more_for_names + _FRAME_AND_SCROLL_BAR * line


def fitted_widths(natural: Widths, room: int, line: int) -> Widths:
    """Return the widths of the columns in a table that has `room` pixels.

    Visits, or lengths, or else names, take the room that is left. With few columns, they also give way.
    """
    flexible = next(column for column in (VISITS, LENGTHS, NAME) if column in natural)
    # A long name is shown whole if there is room, but does not push what matters most out of sight.
    for_names = max(
        _NAME_IN_A_CROWDED_TABLE * line,
        round(_NAMES_SHARE_OF_A_CROWDED_TABLE * room),
        room - sum(natural.values()) + natural[NAME],
    )
    natural = natural | {NAME: min(natural[NAME], for_names)}
    spare = room - sum(natural.values())
    if len(natural) > _MOST_COLUMNS_WITHOUT_SCROLLING:
        spare = max(0, spare)
    least = _NARROWEST_FLEXIBLE * line
    if flexible is NAME:  # To scroll is better than not to know whose row it is.
        least = max(least, min(natural[NAME], _NARROWEST_LONG_NAME * line))
    return natural | {flexible: max(natural[flexible] + spare, least)}
