"""A story's slides as a GIF."""

import io
from collections.abc import Iterator

import numpy as np
from PIL import Image
from PySide6.QtCore import QSizeF
from PySide6.QtGui import QColor, QImage, QPainter

from opij1di_gui.chart.scene import Scene
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting import Progress, no_progress
from opij1di_gui.exporting.slides import paint_slide
from opij1di_gui.teaching.story import Frame, Story, gliding, reading_time
from opij1di_solver import InputError
from opij1di_solver.text.language import trn

MOST_GIF_FRAMES = 600
_WIDTH = 900
_HEIGHT = 506
_MARGIN_X = 14
_MARGIN_Y = 10
_COLOURS = 255
_GLIDE_FRAMES = 8
_GLIDE_MS = 50
_MOST_STEPS_THAT_GLIDE = 150
_MORE_AT_THE_END_MS = 2_500


def gif(story: Story, progress: Progress = no_progress) -> bytes:
    if story.last >= MOST_GIF_FRAMES:
        raise InputError(
            trn(
                "This run has {n} step, and a GIF holds at most {most}.",
                "This run has {n} steps, and a GIF holds at most {most}.",
                story.last + 1,
                most=MOST_GIF_FRAMES,
            )
        )
    palette = _palette(story)
    pictures = []
    durations = []
    for picture, duration in _timed_pictures(story, progress):
        pictures.append(picture.quantize(palette=palette, dither=Image.Dither.NONE))
        durations.append(duration)
    content = io.BytesIO()
    pictures[0].save(content, "GIF", save_all=True, append_images=pictures[1:], duration=durations, loop=0)
    return content.getvalue()


def _timed_pictures(story: Story, progress: Progress) -> Iterator[tuple[Image.Image, int]]:
    """Yield each picture with its milliseconds. Blocks glide if the run is short enough for more frames."""
    glides = story.last <= _MOST_STEPS_THAT_GLIDE
    before = None
    for step in range(story.last + 1):
        progress(step, story.last + 1)
        frame = story.frame(step)
        if glides and before is not None and _moves(before.scene, frame.scene):
            for part in range(1, _GLIDE_FRAMES):
                scene = gliding(before, frame, forward=True, progress=part / _GLIDE_FRAMES)
                yield _picture(story, step, frame._replace(scene=scene)), _GLIDE_MS
        yield (
            _picture(story, step, frame),
            reading_time(frame) + (_MORE_AT_THE_END_MS if step == story.last else 0),
        )
        before = frame


def _moves(before: Scene, after: Scene) -> bool:
    return not (np.array_equal(before.columns, after.columns) and np.array_equal(before.rows, after.rows))


def _palette(story: Story) -> Image.Image:
    """Return one palette for all frames, from a few: nothing flickers, and only what moves is stored."""
    samples = (story.last // 3, 2 * story.last // 3, max(0, story.last - 2), story.last)
    sheet = Image.new("RGB", (_WIDTH, len(samples) * _HEIGHT))
    for place, step in enumerate(samples):
        sheet.paste(_picture(story, step, story.frame(step)), (0, place * _HEIGHT))
    return sheet.quantize(_COLOURS, Image.Quantize.FASTOCTREE)


def _picture(story: Story, step: int, frame: Frame) -> Image.Image:
    image = QImage(_WIDTH, _HEIGHT, QImage.Format.Format_RGBA8888)
    image.fill(QColor(LIGHT.paper))
    with QPainter(image) as painter:
        painter.translate(_MARGIN_X, _MARGIN_Y)
        paint_slide(painter, QSizeF(_WIDTH - 2 * _MARGIN_X, _HEIGHT - 2 * _MARGIN_Y), story, step, frame)
    return Image.frombytes("RGBA", (_WIDTH, _HEIGHT), bytes(image.constBits())).convert("RGB")
