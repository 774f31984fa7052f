"""A run for LaTeX and Beamer: the table of h, and each step's picture in TikZ. run.tex has the rest."""

import re
import unicodedata
from collections.abc import Iterator

from opij1di_gui.chart.load_table import LoadTable
from opij1di_gui.exporting import Progress, no_progress
from opij1di_gui.exporting.course.drawing import (
    Box,
    Colour,
    Drawing,
    Line,
    Shape,
    Style,
    Text,
    chart_of,
    drawing_of,
    short,
)
from opij1di_gui.exporting.course.steps import check_drawable, position
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.shift_story import ShiftStory
from opij1di_gui.teaching.story import Story
from opij1di_resources import FOLDER
from opij1di_solver.text.printable import one_line

# TeX keeps all the pictures in a memory of fixed size, and no length can be above 16,383 points.
_MOST_STEPS = 500
_MOST_CELLS = 14_000
_WIDEST_POINTS = 4_000
_POINTS_TO_A_UNIT = 0.7
_TYPE_POINTS = 10

_IN_MATHEMATICS = {
    "−": "-", "·": r"\cdot", "×": r"\times", "≤": r"\le", "≥": r"\ge", "←": r"\leftarrow", "→": r"\rightarrow",
    "Σ": r"\Sigma", "ᵢ": "_i", "ᵣ": "_r", "✓": r"\checkmark", "✕": r"\times", "<": "<", ">": ">", "|": "|",
}  # fmt: skip
_ESCAPES = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "#$%&_{}"},
        **{sign: rf"\ensuremath{{{latex}}}" for sign, latex in _IN_MATHEMATICS.items()},
        **{sign: f"{{{sign}}}" for sign in "[]*"},  # After \\ they would be read as its options.
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        '"': r"\textquotedbl{}",
        "-": "-{}",
        "\xa0": "~",
        "\u202f": r"\,",
    }
)
_CYRILLIC = re.compile("[\u0400-\u045f]+")
_OF_OTHER_FONTS = re.compile("[^ -~\xa1-\xff\u0400-\u045f“”‘’–—…]")
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}


def latex(story: Story, progress: Progress = no_progress) -> bytes:
    check_drawable(story, _MOST_STEPS, _MOST_CELLS)
    colours: set[str] = set()
    steps = [(part, step) for part in story.parts for step in range(part.last + 1)]
    title = ": ".join(filter(None, [story.title, story.instance.title]))
    lines = [
        rf"\newcommand\OpijTitle{{{_text(title)}}}",
        rf"\newcommand\OpijNumbers{{{_text(story.numbers())}}}",
        rf"\newcommand\OpijLast{{{len(steps) - 1}}}",
    ]
    if isinstance(story, ShiftStory):
        lines.append(_set("table", _table(story.run)))
    for number, (part, step) in enumerate(steps):
        progress(number, len(steps))
        frame = part.frame(step)
        heading = position(part, step, frame) if part is story else part.title
        lines.append(_set(f"heading {number}", _text(heading)))
        lines.append(_set(f"caption {number}", _text(frame.caption)))
        lines.append(_set(f"picture {number}", _tikz(chart_of(frame), colours)))
        if frame.side and not isinstance(frame.side, LoadTable):  # That is there once, as a real table.
            lines.append(_set(f"side {number}", _tikz(drawing_of(frame.side), colours)))
    run = "\n".join(lines)
    head = [
        *_alphabets(run),
        *(rf"\definecolor{{c{rgb}}}{{HTML}}{{{rgb.upper()}}}" for rgb in sorted(colours)),
    ]
    return (FOLDER / "run.tex").read_text(encoding="utf-8").replace("%RUN", "\n".join([*head, run])).encode()


def _set(name: str, content: str) -> str:
    return rf"\OpijSet{{{name}}}{{{content}}}"


def _text(text: str) -> str:
    escaped = unicodedata.normalize("NFC", one_line(text)).translate(_ESCAPES)
    escaped = _CYRILLIC.sub(lambda word: rf"\OpijCyrillic{{{word[0]}}}", escaped)
    return _OF_OTHER_FONTS.sub(lambda letter: rf"\OpijLetter{{{letter[0]}}}", escaped)


def _alphabets(run: str) -> Iterator[str]:
    """Yield what pdflatex needs for letters beyond Latin-1. It prints a ? for one that it does not know."""
    if r"\OpijCyrillic" in run:
        yield r"\ifPDFTeX\makeatletter"
        yield r"\@ifundefined{T@T2A}{\input{t2aenc.def}}{}\makeatother\fi"
        yield r"\DeclareRobustCommand\OpijCyrillic[1]{{\ifPDFTeX\fontencoding{T2A}\selectfont\fi#1}}"
    if r"\OpijLetter" in run:
        yield r"\DeclareRobustCommand\OpijLetter[1]{%"
        yield r"\ifPDFTeX\ifcsname u8:\detokenize{#1}\endcsname#1\else?\fi\else#1\fi}"


def _table(run: Run) -> str:
    """Return h after each job's turn, with its window in bold."""
    axis = run.stage.axis
    slots = [axis.slot(column) for column in range(len(axis))]
    rows = [["$t$", *(str(slot or r"\dots") for slot in slots)]]
    for job in range(len(run.placed)):
        board = run.board_after(job)
        window = slice(*run.stage.columns_of(max(1, run.first_slot(job)), max(1, run.deadlines[job])))
        loads = [str(board.load(slot)) if slot else "" for slot in slots]
        loads[window] = [rf"\textbf{{{load}}}" for load in loads[window]]
        rows.append([_text(run.instance.jobs.names[run.rows[job]]), *loads])
    head, *body = (" & ".join(row) + r" \\" for row in rows)
    return "\n".join(
        [rf"\begin{{tabular}}{{l|{'c' * len(slots)}}}", head, r"\hline", *body, r"\end{tabular}"]
    )


def _tikz(drawing: Drawing, colours: set[str]) -> str:
    """Return a drawing's picture, and add the colours that it names to `colours`."""
    size = drawing.size
    unit = min(_POINTS_TO_A_UNIT, _WIDEST_POINTS / size.width())

    def named(colour: Colour) -> str:
        colours.add(colour.rgb)
        return f"c{colour.rgb}"

    def options(style: Style) -> list[str]:
        found = []
        if style.fill:
            found.append(f"fill={named(style.fill)}")
        if style.fill and style.fill.opacity < 1:
            found.append(f"fill opacity={style.fill.opacity}")
        if style.stroke:
            found += [f"draw={named(style.stroke)}", f"line width={short(style.width * unit)}pt"]
        if style.dashes:
            pairs = zip(style.dashes[::2], style.dashes[1::2], strict=True)
            dashes = (f"on {short(on * unit)}pt off {short(off * unit)}pt" for on, off in pairs)
            found.append(f"dash pattern={' '.join(dashes)}")
        return found

    def command(shape: Shape) -> str:
        match shape:
            case Box(x, y, width, height, radius, style):
                given = [*options(style), f"rounded corners={short(radius * unit)}pt"]
                return rf"\path[{','.join(given)}]{_point(x, y)}rectangle+{_point(width, height)};"
            case Line(points, style):
                path = "--".join(_point(*each) for each in points) + ("--cycle" if style.fill else "")
                return rf"\path[{','.join(options(style))}]{path};"
            case Text(x, y, text, anchor, type_size, is_bold, colour, is_upright):
                given = [
                    named(colour),
                    f"anchor={_ANCHORS[anchor]}",
                    f"scale={type_size * unit / _TYPE_POINTS:.2f}",
                ]
                given += ["rotate=90"] if is_upright else []
                content = rf"\textbf{{{_text(text)}}}" if is_bold else _text(text)
                return rf"\node[{','.join(given)}]at{_point(x, y)}{{{content}}};"

    font = rf"font=\sffamily\fontsize{{{_TYPE_POINTS}}}{{{_TYPE_POINTS}}}\selectfont"
    lines = [
        rf"\begin{{tikzpicture}}[x={unit:.3f}pt,y=-{unit:.3f}pt,inner sep=0pt,{font}]",
        rf"\useasboundingbox(0,0)rectangle{_point(size.width(), size.height())};",
        *map(command, drawing.shapes),
        r"\end{tikzpicture}",
    ]
    return "\n".join(lines)


def _point(x: float, y: float) -> str:
    return f"({short(x)},{short(y)})"
