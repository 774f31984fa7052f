"""The lesson's mathematics: LaTeX typeset as SVG, and its text as HTML. The libraries load at first use."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

EM = 100
"""The size of the type, in a formula's own units."""

_DISPLAYED = re.compile(r"\$\$([^$]+)\$\$(?: (\(\d+\)))?")
_INLINE = re.compile(r"\$([^$]+)\$([.,;:?]?(?: —)?)")
"""With the stop or the dash that follows, which must not be left to begin the next line."""
_PATHS = re.compile(r"<svg[^>]*>(.*)</svg>", re.DOTALL)
_VIEW_BOX = re.compile(r'viewBox="([^"]*)"')


class Formula(NamedTuple):
    """A typeset formula. Its `shapes` are SVG with no colour of their own, and the baseline is y = 0."""

    latex: str
    is_displayed: bool
    shapes: str
    left: float
    top: float
    width: float
    height: float

    @property
    def depth(self) -> float:
        """How far it reaches below the baseline."""
        return self.top + self.height

    @property
    def view_box(self) -> str:
        return f"{self.left:g} {self.top:g} {self.width:g} {self.height:g}"


@cache
def typeset(latex: str, is_displayed: bool = False) -> Formula:
    from ziamath.config import config
    from ziamath.zmath import Latex

    config.svg2 = False  # Qt draws no <symbol>.
    config.precision = 1
    svg = Latex(latex, size=EM, inline=not is_displayed).svg()
    (shapes,) = _PATHS.findall(svg)
    (view_box,) = _VIEW_BOX.findall(svg)
    return Formula(latex, is_displayed, shapes.replace(' fill="black"', ""), *map(float, view_box.split()))


def _stop(sign: str) -> str:
    """Return punctuation as text, so that it is not spaced as an operator."""
    return r"\ ".join(rf"\text{{{each}}}" if each else "" for each in sign.split(" "))


def html_of(markdown: str, tag_for: Callable[[Formula], str]) -> str:
    """Return a text of the lesson as HTML, in which `tag_for` writes each formula."""
    from markdown_it import MarkdownIt

    def displayed(found: re.Match[str]) -> str:
        formula = tag_for(typeset(found[1], is_displayed=True))
        number = f'<td align="right" valign="middle" class="number">{found[2]}</td>' if found[2] else ""
        row = f'<tr><td align="center" width="100%">{formula}</td>{number}</tr>'
        return f'<table class="displayed" width="100%">{row}</table>'

    text = _DISPLAYED.sub(displayed, markdown)
    text = _INLINE.sub(lambda found: tag_for(typeset(found[1] + _stop(found[2]))), text)
    return str(MarkdownIt().render(text.replace(" —", "\N{NO-BREAK SPACE}—")))
