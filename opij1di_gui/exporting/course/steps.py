"""What the pages of steps share: their limit, and each step's heading."""

from opij1di_gui.teaching.story import Frame, Story
from opij1di_solver import InputError
from opij1di_solver.text.language import number, tr


def check_drawable(story: Story, most_steps: int, most_cells: int) -> None:
    """Refuse a story of too many steps, or whose pictures have too many cells between them."""
    stage = story.frame(0).scene.stage
    columns = len(stage.instance.jobs) if stage.has_lengths else len(stage.axis)
    most = min(most_steps, most_cells // max(1, columns * stage.rows))
    if story.last > most:
        text = tr(
            "The steps of this run come to {steps}, and at its size such a file holds {most}. "
            "Take fewer jobs."
        )
        raise InputError(text.format(steps=number(story.last), most=number(most)))


def position(story: Story, step: int, frame: Frame) -> str:
    """Return "Shift left · step 3 of 9"."""
    text = tr("{phase} · step {n} of {total}")
    return text.format(phase=frame.phase.title(), n=number(step), total=number(story.last))
