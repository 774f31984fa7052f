"""How wide a table's columns are. Constants are in line heights, and results in pixels."""

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from PySide6.QtGui import QFontMetrics

ROWS_MEASURED = 40

_ICON_GAP_PIXELS = 6
_NARROWEST_FLEXIBLE = 5
_NARROWEST_NAME = 6
_NARROWEST_LONG_NAME = 9
_NAMES_SHARE_OF_A_CROWDED_TABLE = 0.45
_LONGEST_HEADING = 10
_FRAME_AND_SCROLL_BAR = 2


class Claim(Enum):
    """What a column asks for besides its own width."""

    NONE = auto()
    SIGHT = auto()
    """The names give way, so that all of it is in sight beside them."""
    SPARE_ROOM = auto()
    """The first such column takes what is left over. Otherwise the names do."""


class Sizing(NamedTuple):
    """What a column's width goes by: its heading and some of its texts, up to `widest` line heights."""

    heading: str
    texts: Sequence[str]
    widest: int
    has_icon: bool = False
    claim: Claim = Claim.NONE

    def width(self, metrics: QFontMetrics) -> int:
        line = metrics.height()
        for_the_heading = min(metrics.horizontalAdvance(self.heading), _LONGEST_HEADING * line)
        width = max(for_the_heading, 0, *map(metrics.horizontalAdvance, self.texts)) + line
        if self.has_icon:
            width += line + _ICON_GAP_PIXELS
        return min(width, max(self.widest * line, for_the_heading + line))


def wanted_width(columns: Iterable[Sizing], metrics: QFontMetrics) -> int:
    """Return the width that the whole table would like."""
    return sum(column.width(metrics) for column in columns) + _FRAME_AND_SCROLL_BAR * metrics.height()


def fitted_widths(columns: Sequence[Sizing], room: int, metrics: QFontMetrics) -> list[int]:
    """Return the widths of the columns in a table that has `room` pixels. The first has the names."""
    line = metrics.height()
    widths = [column.width(metrics) for column in columns]
    in_sight = sum(
        width for column, width in zip(columns, widths, strict=True) if column.claim is Claim.SIGHT
    )
    # A long name is shown whole if there is room, but the other columns must be able to scroll beside it.
    share = max(_NARROWEST_LONG_NAME * line, round(_NAMES_SHARE_OF_A_CROWDED_TABLE * room))
    for_names = max(min(share, room - in_sight), room - sum(widths[1:]), _NARROWEST_NAME * line)
    widths[0] = min(widths[0], for_names)
    flexible = next((at for at, column in enumerate(columns) if column.claim is Claim.SPARE_ROOM), 0)
    fitting = widths[flexible] + room - sum(widths)
    # It also gives way, if that is all that it takes to do without scrolling.
    least = min(widths[flexible], (_NARROWEST_FLEXIBLE if flexible else _NARROWEST_NAME) * line)
    if fitting >= (least if flexible else max(least, widths[0] - line)):
        widths[flexible] = fitting
    return widths
