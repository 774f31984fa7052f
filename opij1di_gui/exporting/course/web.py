"""A run, or the lesson, as one web page that needs no other file.

Every step is in the page, so with no script it can still be read and printed. The script only turns them.
"""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.exporting import Progress, no_progress
from opij1di_gui.exporting.course.drawing import chart_of, drawing_of, geometry_of, short
from opij1di_gui.exporting.course.shapes import Box, Polyline, Shape
from opij1di_gui.exporting.course.steps import check_drawable, position
from opij1di_gui.exporting.course.svg_writer import SvgWriter
from opij1di_gui.teaching.formulas import EM, Formula, html_of
from opij1di_gui.teaching.lesson import chapters, heading, lesson_title
from opij1di_gui.teaching.story import NO_VALUE, Frame, Story, grows_from, indent_of, reading_time
from opij1di_gui.teaching.terms import places_of
from opij1di_resources import FOLDER
from opij1di_solver.text import language
from opij1di_solver.text.language import tr
from opij1di_solver.text.printable import one_line

_MOST_STEPS = 5_000
_MOST_CELLS = 2_000_000
_FORMULA_TYPE = 1.12
_PAUSE = "M3 2H7V14H3ZM9 2H13V14H9Z"


class _Move(NamedTuple):
    """A block's `place`, and how far from there it was in the step before."""

    place: QRectF
    across: float
    down: float


def run_page(story: Story, progress: Progress = no_progress) -> bytes:
    check_drawable(story, _MOST_STEPS, _MOST_CELLS)
    writer = SvgWriter()
    body = [f"<h1>{_text(story.instance.title or story.title)}</h1>"]
    for part in story.parts:
        body.append(f"<section><h2>{_text(part.title)}</h2>{_player(writer, part, (), progress)}</section>")
    return _page(story.instance.title or story.title, writer, body)


def lesson_page(progress: Progress = no_progress) -> bytes:
    writer = SvgWriter()
    lesson = chapters()
    links = (f'<li><a href="#chapter-{at}">{_text(each.title)}</a></li>' for at, each in enumerate(lesson, 1))
    body = [f"<h1>{_text(lesson_title())}</h1><nav><ol>{''.join(links)}</ol></nav>"]
    for number, chapter in enumerate(lesson, 1):
        progress(number - 1, len(lesson))
        text = html_of(chapter.text, _formula).replace('<a href="#', '<a class="term" href="#')
        body.append(
            f'<section class="chapter" id="chapter-{number}"><h2>{_text(heading(number, chapter))}</h2>'
            f'<div class="text">{text}</div>{_player(writer, chapter.story(), chapter.terms)}</section>'
        )
    return _page(lesson_title(), writer, body)


def _page(title: str, writer: SvgWriter, body: Sequence[str]) -> bytes:
    style = (FOLDER / "web" / "page.css").read_text(encoding="utf-8")
    script = (FOLDER / "web" / "player.js").read_text(encoding="utf-8")
    lines = [
        "<!DOCTYPE html>",
        f'<html lang="{language.spoken()}"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{_text(title)}</title><style>{style}{writer.styles()}</style></head><body>",
        writer.groups(),
        *body,
        f"<script>{script}</script></body></html>",
    ]
    return "\n".join(lines).encode()


def _text(text: str) -> str:
    return escape(one_line(text))


def _formula(formula: Formula) -> str:
    to_em = _FORMULA_TYPE / EM
    style = f"width:{formula.width * to_em:.2f}em;vertical-align:{-formula.depth * to_em:.2f}em"
    label = f'role="math" aria-label="{escape(formula.latex)}"'
    return f'<svg class="formula" viewBox="{formula.view_box}" style="{style}" {label}>{formula.shapes}</svg>'


def _player(writer: SvgWriter, story: Story, terms: Sequence[str], progress: Progress = no_progress) -> str:
    steps = []
    before = None
    for step in range(story.last + 1):
        progress(step, story.last + 1)
        frame = story.frame(step)
        steps.append(_step(writer, frame, before or frame, position(story, step, frame), terms))
        before = frame
    lines = (f'<li style="--indent:{indent_of(line)}">{_text(line.strip())}</li>' for line in story.code)
    code = f'<ol class="code">{"".join(lines)}</ol>' if story.code else ""
    return (
        f'<div class="player" tabindex="0"><p class="numbers">{_text(story.numbers())}</p>'
        f'{_controls(story.last)}<div class="steps">{"".join(steps)}</div>{code}</div>'
    )


def _controls(last: int) -> str:
    # The signs are drawn, since a phone would make emoji of the characters.
    buttons = (
        ("back", tr("Step back"), "M11 2L5 8L11 14L12.5 12.5L8 8L12.5 3.5Z"),
        ("play", tr("Play or pause"), "M4 2L14 8L4 14Z"),
        ("on", tr("Step forward"), "M5 2L11 8L5 14L3.5 12.5L8 8L3.5 3.5Z"),
    )
    html = "".join(
        f'<button class="{name}" aria-label="{_text(label)}" title="{_text(label)}">'
        f'<svg viewBox="0 0 16 16"><path d="{sign}"/><path class="pause" d="{_PAUSE}"/></svg></button>'
        for name, label, sign in buttons
    )
    slider = f'<input type="range" min="0" max="{last}" value="0" aria-label="{_text(tr("Timeline"))}">'
    return f'<div class="controls">{slider}{html}</div>'


def _step(writer: SvgWriter, frame: Frame, before: Frame, place: str, terms: Sequence[str]) -> str:
    chart = chart_of(frame)
    geometry = geometry_of(frame, chart)
    shapes = _with_glides(writer, chart.shapes, _moves(frame, before, geometry))
    content = "".join([*shapes, *_lit(frame, terms, geometry)])
    values = [f"{name} = {value}" for name, value in frame.values if value != NO_VALUE]
    chips = "".join(f"<span>{_text(each)}</span>" for each in (*values, frame.formula) if each)
    side = writer.svg(drawing_of(frame.side), frame.side.describe()) if frame.side else ""
    line = "" if frame.line is None else f' data-line="{frame.line}"'
    focus = ""
    if frame.scene.focus:
        focus = f' data-focus="{geometry.x(sum(frame.scene.focus) / 2) / chart.size.width():.3f}"'
    return (
        f'<figure data-rest="{reading_time(frame)}"{line}{focus}>'
        f'<div class="chart">{writer.svg(chart, tr("Chart"), content)}</div>'
        f"<figcaption><small>{_text(place)}</small>{_text(frame.caption)}"
        f'<span class="values">{chips}</span></figcaption><div class="side">{side}</div></figure>\n'
    )


def _moves(frame: Frame, before: Frame, geometry: Geometry) -> list[_Move]:
    new, old = frame.scene, before.scene
    if not grows_from(new, old):
        return []
    across = (old.columns - new.columns[: len(old.jobs)]) * geometry.cell_width
    down = (old.rows - new.rows[: len(old.jobs)]) * geometry.cell_height
    moves = []
    for block in np.flatnonzero((across != 0) | (down != 0)).tolist():
        place = geometry.block(*new.place(block)).adjusted(-1, -1, 1, 1)
        moves.append(_Move(place, float(across[block]), float(down[block])))
    return moves


def _with_glides(writer: SvgWriter, shapes: Sequence[Shape], moves: list[_Move]) -> Iterator[str]:
    """Yield the shapes' elements, with those of each block that has moved in a group that can glide."""

    left = min((move.place.left() for move in moves), default=0)
    right = max((move.place.right() for move in moves), default=0)

    def move_of(shape: Shape) -> _Move | None:
        if isinstance(shape, Polyline) or not left <= shape.x <= right:
            return None
        if isinstance(shape, Box):
            rect = QRectF(shape.x, shape.y, shape.width, shape.height)
            return next((move for move in moves if move.place.contains(rect)), None)
        return next((move for move in moves if move.place.contains(shape.x, shape.y)), None)

    for move, run in groupby(shapes, key=move_of):
        if move:
            origin = f"--x:{short(move.across)}px;--y:{short(move.down)}px"
            yield f'<g class="moved" style="{origin}">{"".join(map(writer.element, run))}</g>'
        else:
            yield writer.shared(run)


def _lit(frame: Frame, terms: Sequence[str], geometry: Geometry) -> Iterator[str]:
    """Yield a hidden outline of the cells of each term that the frame has."""
    for term in terms:
        cells = [geometry.block(*place) for place in places_of(term, frame.scene)]
        path = "".join(
            f"M{short(cell.x())} {short(cell.y())}H{short(cell.right())}"
            f"V{short(cell.bottom())}H{short(cell.x())}Z"
            for cell in cells
        )
        if path:
            yield f'<path data-term="{term}" d="{path}"/>'
