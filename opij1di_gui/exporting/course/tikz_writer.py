"""Drawings as TikZ, and any text as LaTeX."""

import re
import unicodedata
from collections.abc import Iterator

from opij1di_gui.exporting.course.drawing import Drawing, short
from opij1di_gui.exporting.course.shapes import Box, Colour, Polyline, Shape, Style, Text
from opij1di_solver.text.printable import one_line

_WIDEST_POINTS = 4_000
"""No length in TeX can be above 16,383 points."""
_POINTS_TO_A_UNIT = 0.7
_TYPE_POINTS = 10

_IN_MATHEMATICS = {
    "−": "-", "·": r"\cdot", "×": r"\times", "≤": r"\le", "≥": r"\ge", "←": r"\leftarrow",
    "→": r"\rightarrow", "Σ": r"\Sigma", "ᵢ": "_i", "ᵣ": "_r", "✓": r"\checkmark", "✕": r"\times",
    "<": "<", ">": ">", "|": "|",
}  # fmt: skip
_ESCAPES = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "#$%&_{}"},
        **{sign: rf"\ensuremath{{{latex}}}" for sign, latex in _IN_MATHEMATICS.items()},
        **{sign: f"{{{sign}}}" for sign in "[]*"},  # After \\ they would be read as its options.
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        '"': r"\UseTextSymbol{\ifPDFTeX T1\else TU\fi}{\textquotedbl}",
        "-": "-{}",
        "\xa0": "~",
        "\u202f": r"\,",
    }
)
_CYRILLIC = re.compile("[\u0400-\u045f]+")
_OF_OTHER_FONTS = re.compile("[^ -~\u0400-\u045f“”‘’–—…]")
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}


class TikzWriter:
    """Writes drawings. The file must also have the `colours` that they name."""

    def __init__(self) -> None:
        self._colours: set[str] = set()

    def colours(self) -> list[str]:
        return [rf"\definecolor{{c{rgb}}}{{HTML}}{{{rgb.upper()}}}" for rgb in sorted(self._colours)]

    def picture(self, drawing: Drawing) -> str:
        size = drawing.size
        unit = min(_POINTS_TO_A_UNIT, _WIDEST_POINTS / size.width())
        font = rf"font=\sffamily\fontsize{{{_TYPE_POINTS}}}{{{_TYPE_POINTS}}}\selectfont"
        lines = [
            rf"\begin{{tikzpicture}}[x={unit:.3f}pt,y=-{unit:.3f}pt,inner sep=0pt,{font}]",
            rf"\useasboundingbox(0,0)rectangle{_point(size.width(), size.height())};",
            *(self._command(shape, unit) for shape in drawing.shapes),
            r"\end{tikzpicture}",
        ]
        return "\n".join(lines)

    def _command(self, shape: Shape, unit: float) -> str:
        match shape:
            case Box(x, y, width, height, radius, style):
                options = [*self._options(style, unit), f"rounded corners={short(radius * unit)}pt"]
                return rf"\path[{','.join(options)}]{_point(x, y)}rectangle+{_point(width, height)};"
            case Polyline(points, style):
                path = "--".join(_point(*each) for each in points) + ("--cycle" if style.fill else "")
                return rf"\path[{','.join(self._options(style, unit))}]{path};"
            case Text(x, y, text, anchor, size, is_bold, colour, is_upright):
                scale = f"scale={size * unit / _TYPE_POINTS:.2f}"
                options = [self._named(colour), f"anchor={_ANCHORS[anchor]}", scale]
                options += ["rotate=90"] if is_upright else []
                content = rf"\textbf{{{escaped(text)}}}" if is_bold else escaped(text)
                return rf"\node[{','.join(options)}]at{_point(x, y)}{{{content}}};"

    def _options(self, style: Style, unit: float) -> Iterator[str]:
        if style.fill:
            yield f"fill={self._named(style.fill)}"
        if style.fill and style.fill.opacity < 1:
            yield f"fill opacity={style.fill.opacity}"
        if style.stroke:
            yield f"draw={self._named(style.stroke)},line width={short(style.width * unit)}pt"
        if style.dashes:
            pairs = zip(style.dashes[::2], style.dashes[1::2], strict=True)
            dashes = (f"on {short(on * unit)}pt off {short(off * unit)}pt" for on, off in pairs)
            yield f"dash pattern={' '.join(dashes)}"

    def _named(self, colour: Colour) -> str:
        self._colours.add(colour.rgb)
        return f"c{colour.rgb}"


def escaped(text: str) -> str:
    """Return LaTeX that prints this text as it is."""
    safe = unicodedata.normalize("NFC", one_line(text)).translate(_ESCAPES)
    safe = _CYRILLIC.sub(lambda word: rf"\OpijCyrillic{{{word[0]}}}", safe)
    return _OF_OTHER_FONTS.sub(lambda letter: rf"\OpijLetter{{{letter[0]}}}", safe)


def alphabets(run: str) -> Iterator[str]:
    """Yield what pdflatex needs for letters beyond ASCII. It prints a ? for one that it does not know."""
    if r"\OpijCyrillic" in run:
        yield r"\ifPDFTeX\makeatletter"
        yield r"\@ifundefined{T@T2A}{\input{t2aenc.def}}{}\makeatother\fi"
        yield r"\DeclareRobustCommand\OpijCyrillic[1]{{\ifPDFTeX\fontencoding{T2A}\selectfont\fi#1}}"
    if r"\OpijLetter" in run:
        yield r"\DeclareRobustCommand\OpijLetter[1]{{\ifPDFTeX\fontencoding{T1}\selectfont"
        yield r"\ifcsname u8:\detokenize{#1}\endcsname#1\else?\fi\else#1\fi}}"


def _point(x: float, y: float) -> str:
    return f"({short(x)},{short(y)})"
