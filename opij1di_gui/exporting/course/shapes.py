"""The shapes that a drawing is made of."""

from typing import Literal, NamedTuple


class Colour(NamedTuple):
    """A colour written RRGGBB, with an opacity from 0 to 1."""

    rgb: str
    opacity: float


class Style(NamedTuple):
    """How a shape is filled and outlined. `dashes` are the lengths of strokes and gaps."""

    fill: Colour | None
    stroke: Colour | None = None
    width: float = 0
    dashes: tuple[float, ...] = ()


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    radius: float
    style: Style


class Polyline(NamedTuple):
    """A line through points. If it is filled, it is closed."""

    points: tuple[tuple[float, float], ...]
    style: Style


class Text(NamedTuple):
    """A line of text, whose `anchor` is at x on the baseline y. One that is `upright` reads upwards."""

    x: float
    y: float
    text: str
    anchor: Literal["start", "middle", "end"]
    size: int
    is_bold: bool
    colour: Colour
    is_upright: bool


Shape = Box | Polyline | Text
