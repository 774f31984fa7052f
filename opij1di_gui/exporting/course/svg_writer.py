"""Drawings as SVG for a web page. What they have in common is written once for the whole page."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from html import escape
from zlib import crc32

from opij1di_gui.exporting.course.drawing import Drawing, short
from opij1di_gui.exporting.course.shapes import Box, Colour, Polyline, Shape, Style, Text
from opij1di_solver.text.printable import one_line

_SHAPES_TO_A_GROUP = 12
_MOST_REMEMBERED = 50_000


class SvgWriter:
    """Writes drawings. The page must also have the `styles` and the `groups` of shapes that they refer to."""

    def __init__(self) -> None:
        self._classes: dict[str, str] = {}
        self._groups: dict[str, str] = {}
        self.element = lru_cache(_MOST_REMEMBERED)(self._element)  # A step has most shapes of the last.

    def styles(self) -> str:
        return "".join(f".{name}{{{style}}}" for style, name in self._classes.items())

    def groups(self) -> str:
        groups = "".join(f'<g id="{name}">{shapes}</g>' for shapes, name in self._groups.items())
        return f'<svg class="groups" aria-hidden="true"><defs>{groups}</defs></svg>'

    def svg(self, drawing: Drawing, label: str, content: str = "") -> str:
        """Return a drawing's element, with its shapes or with other `content`."""
        width = short(drawing.size.width())
        box = f"0 0 {width} {short(drawing.size.height())}"
        content = content or self.shared(drawing.shapes)
        described = f'role="img" aria-label="{escape(one_line(label))}"'
        return f'<svg viewBox="{box}" style="--width:{width}px" {described}>{content}</svg>'

    def shared(self, shapes: Iterable[Shape]) -> str:
        """Return references to groups that have these shapes."""
        names = (self._groups.setdefault(group, f"g{len(self._groups)}") for group in self._grouped(shapes))
        return "".join(f'<use href="#{name}"/>' for name in names)

    def _element(self, shape: Shape) -> str:
        match shape:
            case Box(x, y, width, height, radius, style):
                place = f'x="{short(x)}" y="{short(y)}" width="{short(width)}" height="{short(height)}"'
                return f'<rect {place} rx="{short(radius)}" class="{self._class(_css(style))}"/>'
            case Polyline(points, style):
                path = "L".join(f"{short(x)} {short(y)}" for x, y in points) + ("Z" if style.fill else "")
                return f'<path d="M{path}" class="{self._class(_css(style))}"/>'
            case Text(x, y, text, anchor, size, is_bold, colour, is_upright):
                css = f"fill:{_rgba(colour)};font-size:{size}px;text-anchor:{anchor}"
                name = self._class(css + (";font-weight:600" if is_bold else ""))
                turn = f' transform="rotate(-90 {short(x)} {short(y)})"' if is_upright else ""
                return f'<text x="{short(x)}" y="{short(y)}" class="{name}"{turn}>{escape(text)}</text>'

    def _grouped(self, shapes: Iterable[Shape]) -> Iterator[str]:
        """Yield runs of shapes. Each ends where its last shape says, so one change alters only one run."""
        group = []
        for element in map(self.element, shapes):
            group.append(element)
            if crc32(element.encode()) % _SHAPES_TO_A_GROUP == 0:
                yield "".join(group)
                group = []
        if group:
            yield "".join(group)

    def _class(self, css: str) -> str:
        return self._classes.setdefault(css, f"s{len(self._classes)}")


def _css(style: Style) -> str:
    css = f"fill:{_rgba(style.fill)}"
    if style.stroke:
        css += f";stroke:{_rgba(style.stroke)};stroke-width:{short(style.width)}"
    if style.dashes:
        css += f";stroke-dasharray:{' '.join(map(short, style.dashes))}"
    return css


def _rgba(colour: Colour | None) -> str:
    if colour is None:
        return "none"
    return f"#{colour.rgb}" if colour.opacity == 1 else f"#{colour.rgb}{round(255 * colour.opacity):02x}"
