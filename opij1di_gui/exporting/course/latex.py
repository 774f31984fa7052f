"""A run for LaTeX and Beamer: the table of h, and each step's picture in TikZ. run.tex has the rest."""

from opij1di_gui.chart.load_table import LoadTable
from opij1di_gui.exporting import Progress, no_progress
from opij1di_gui.exporting.course.drawing import (
    chart_of,
    drawing_of,
)
from opij1di_gui.exporting.course.steps import check_drawable, position
from opij1di_gui.exporting.course.tikz_writer import TikzWriter, alphabets, escaped
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.shift_story import ShiftStory
from opij1di_gui.teaching.story import Story
from opij1di_resources import FOLDER

# TeX keeps all the pictures in a memory of fixed size.
_MOST_STEPS = 500
_MOST_CELLS = 14_000


def latex(story: Story, progress: Progress = no_progress) -> bytes:
    check_drawable(story, _MOST_STEPS, _MOST_CELLS)
    tikz = TikzWriter()
    steps = [(part, step) for part in story.parts for step in range(part.last + 1)]
    title = ": ".join(filter(None, [story.title, story.instance.title]))
    lines = [
        rf"\newcommand\OpijTitle{{{escaped(title)}}}",
        rf"\newcommand\OpijNumbers{{{escaped(story.numbers())}}}",
        rf"\newcommand\OpijLast{{{len(steps) - 1}}}",
    ]
    if isinstance(story, ShiftStory):
        lines.append(_set("table", _table(story.run)))
    for number, (part, step) in enumerate(steps):
        progress(number, len(steps))
        frame = part.frame(step)
        heading = position(part, step, frame) if part is story else part.title
        lines.append(_set(f"heading {number}", escaped(heading)))
        lines.append(_set(f"caption {number}", escaped(frame.caption)))
        lines.append(_set(f"picture {number}", tikz.picture(chart_of(frame))))
        if frame.side and not isinstance(frame.side, LoadTable):  # That is there once, as a real table.
            lines.append(_set(f"side {number}", tikz.picture(drawing_of(frame.side))))
    run = "\n".join(lines)
    definitions = "\n".join([*alphabets(run), *tikz.colours(), run])
    return (FOLDER / "run.tex").read_text(encoding="utf-8").replace("%RUN", definitions).encode()


def _set(name: str, content: str) -> str:
    return rf"\OpijSet{{{name}}}{{{content}}}"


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
        rows.append([escaped(run.instance.jobs.names[run.rows[job]]), *loads])
    head, *body = (" & ".join(row) + r" \\" for row in rows)
    return "\n".join(
        [rf"\begin{{tabular}}{{l|{'c' * len(slots)}}}", head, r"\hline", *body, r"\end{tabular}"]
    )
