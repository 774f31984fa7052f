"""The Lesson tab: a chapter's text beside its live example. The open plan is not touched."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QComboBox, QSplitter, QToolTip

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.document.document import Document
from opij1di_gui.teaching.algorithms import WHY_NOT
from opij1di_gui.teaching.lesson import Chapter, chapters, heading
from opij1di_gui.teaching.terms import places_of
from opij1di_gui.teaching.ui.algorithm_view import AlgorithmView, Subject
from opij1di_gui.teaching.ui.chapter_text import ChapterText
from opij1di_gui.teaching.ui.line_field import LineField
from opij1di_solver import Instance
from opij1di_solver.text.language import tr

_TEXT_AND_EXAMPLE_SHARES = [3_600, 6_400]


class LessonView(widgets.Page):
    """The lesson. Its `document` is the example in sight: the chapter's, or the student's own numbers."""

    def __init__(self, open_example: Callable[[Instance], object]) -> None:
        super().__init__()
        self._chapters = chapters()
        self._term = ""
        self.document = Document.of(self._chapters[0].instance)
        self.contents = QComboBox()
        self.text = ChapterText()
        self.algorithm = AlgorithmView(LineField(self), self._click_on)
        self.contents.setAccessibleName(tr("Chapter"))
        self.contents.addItems([heading(number, each) for number, each in enumerate(self._chapters, 1)])
        self.back = widgets.button(tr("Back"), lambda: self._turn(-1))
        self.next = widgets.button(tr("Next"), lambda: self._turn(+1), "primary")
        self.open = widgets.button(tr("Open as a plan"), lambda: open_example(self.document.instance))
        self.restore = widgets.button(tr("The chapter's numbers"), self._restore)
        self.algorithm.tools.addWidget(self.restore)

        buttons = widgets.row(self.open, widgets.STRETCH, self.back, self.next)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=10)
        splitter.addWidget(widgets.container(widgets.column(self.contents, self.text, buttons)))
        splitter.addWidget(self.algorithm)
        splitter.setSizes(_TEXT_AND_EXAMPLE_SHARES)
        self.setLayout(widgets.row(splitter))
        self.main_part = self.algorithm
        self.contents.currentIndexChanged.connect(self._show_chapter)
        self.algorithm.picked.connect(lambda rows: self.algorithm.select(np.asarray(rows), jump=True))
        self.algorithm.player.playback.moved.connect(self._light)
        self.text.pointed.connect(self._point_at)
        self.text.chosen.connect(self._find)
        self._show_chapter(0)

    @property
    def chapter(self) -> Chapter:
        return self._chapters[self.contents.currentIndex()]

    def edit(self, text: str, document: Document) -> None:
        """Replay the chapter on other numbers. If it refuses them, all stays as it is."""
        self._show_example(replace(document.instance, title=None))

    def _restore(self) -> None:
        self._show_example(self.chapter.instance)
        self.algorithm.field.use(self.chapter.line)

    def _show_example(self, instance: Instance) -> None:
        story = self.chapter.story(instance)
        self.document = Document.of(instance)
        self.restore.setVisible(instance is not self.chapter.instance)
        subject = Subject(instance, self.document.ids)
        self.algorithm.show_story(subject, None if self.chapter.mode == WHY_NOT.key else story)

    def _turn(self, pages: int) -> None:
        number = self.contents.currentIndex() + pages
        if 0 <= number < len(self._chapters):
            self.contents.setCurrentIndex(number)

    def _click_on(self, direction: int) -> None:
        """Go on through the text, then through the steps, and then into the next chapter. Or go back."""
        parts = (self.text.turn_page, self.algorithm.step)
        if any(turn(direction) for turn in parts[::direction]):
            return
        here = self.chapter
        self._turn(direction)
        if direction < 0 and self.chapter is not here:
            self.text.verticalScrollBar().setValue(self.text.verticalScrollBar().maximum())
            self.algorithm.player.playback.seek(self.algorithm.player.playback.last)

    def _point_at(self, term: str) -> None:
        self._term = term
        self._light()
        if term and not self.algorithm.player.chart.overlay.lit:
            QToolTip.showText(
                QCursor.pos(), tr("Not in this step. Click to go to one that has it."), self.text
            )

    def _light(self) -> None:
        player = self.algorithm.player
        places = places_of(self._term, player.frame.scene) if self._term and player.frame else []
        player.chart.show_overlay(replace(player.chart.overlay, lit=places))

    def _find(self, term: str) -> None:
        """Go to the nearest step, from this one on and round again, in which the term can be seen."""
        self._term = term
        story = self.algorithm.player.story
        playback = self.algorithm.player.playback
        if story:
            steps = [*range(playback.step, story.last + 1), *range(playback.step)]
            playback.seek(
                next((step for step in steps if places_of(term, story.frame(step).scene)), steps[0])
            )

    def _show_chapter(self, number: int) -> None:
        self._term = ""
        self.text.show_text(self.chapter.markdown)
        self.back.setEnabled(number > 0)
        self.next.setEnabled(number < len(self._chapters) - 1)
        self._restore()
        if not (self.contents.hasFocus() or self.next.hasFocus() or self.back.hasFocus()):
            self.algorithm.setFocus()
