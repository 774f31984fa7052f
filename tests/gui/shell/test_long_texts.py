"""Nothing that the chart writes is cut off in a language that needs more room."""

import gettext

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter

from opij1di_gui.chart.geometry import fitted
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.painter import paint
from opij1di_gui.chart.plan_scene import plan_scene
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.planner.document.examples import example
from opij1di_gui.teaching.lesson import chapters
from opij1di_gui.teaching.shift_story import ShiftStory
from opij1di_gui.teaching.window_story import WindowStory
from opij1di_solver import solve
from opij1di_solver.text import language
from support.instances import instance

MARK = "ж"


class Longer(gettext.NullTranslations):
    def gettext(self, text):
        return text + MARK * round(0.4 * len(text))

    def ngettext(self, one, many, count):
        return self.gettext(many)


@pytest.fixture
def cut_off(monkeypatch):
    """Draws in an area of so many lines of text, and returns the translated texts that reach out of sight."""
    monkeypatch.setattr(language, "_catalogue", Longer())
    written = []

    def write(ink, rect, text, colour, align=0x84):
        painter = ink.painter
        bounds = ink.metrics.boundingRect(rect, int(align), text)
        visible = painter.clipBoundingRect() if painter.hasClipping() else QRectF(painter.viewport())
        if MARK in text:
            written.append(
                (text, visible.left() - 1 <= bounds.left() and bounds.right() <= visible.right() + 1)
            )

    def drawn(draw, lines):
        width = round(lines * QFontMetricsF(QFont()).height())
        image = QImage(width, 400, QImage.Format.Format_RGB32)
        written.clear()
        with QPainter(image) as painter:
            draw(painter, QRectF(image.rect()))
        assert written
        return [text for text, is_in_sight in written if not is_in_sight]

    monkeypatch.setattr(Ink, "text", write)
    return drawn


def chart(scene):
    return lambda painter, area: paint(painter, scene, fitted(scene.stage, area, QFont()), LIGHT, QFont())


@pytest.mark.parametrize("name", ["overload", "impossible", "test-lab", "two-evenings", "check-up"])
def test_in_a_plan(cut_off, name):
    result = solve(example(name), time_limit=1)
    has_only_names_by_job = name in ("two-evenings", "check-up")
    for by_job in (False,) if has_only_names_by_job else (False, True):
        for lines in (24, 45):
            assert cut_off(chart(plan_scene(result, by_job=by_job)), lines) == []


def test_in_the_steps_and_the_pictures_beside_them(cut_off):
    stories = [each.story() for each in chapters() if each.proof]
    for deadlines in ([2, 4], [3, 3, 3, 4]):
        stories += [story(instance(3, deadlines)) for story in (ShiftStory.of, WindowStory)]
    for story in stories:
        for frame in map(story.frame, range(story.last + 1)):
            assert cut_off(chart(frame.scene), 20) == []
            if side := frame.side:

                def beside(painter, area, side=side):
                    side.paint(Ink(painter, LIGHT, QFont()), area)

                assert cut_off(beside, side.width_in_lines()) == []
