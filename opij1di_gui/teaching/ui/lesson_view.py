"""The Lesson tab: a chapter's text beside its live example. The open plan is not touched."""

import re
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent
from PySide6.QtGui import QTextBlockFormat, QTextCursor
from PySide6.QtWidgets import QComboBox, QSplitter, QTextBrowser

from opij1di_gui.app.kit import widgets
from opij1di_gui.chart.ink import scaled
from opij1di_gui.teaching.lesson import chapters
from opij1di_gui.teaching.ui.algorithm_view import AlgorithmView, Subject
from opij1di_solver import Instance, solve
from opij1di_solver.text.language import tr

_TEXT_SIZE = 1.12
_LINE_HEIGHT_PERCENT = 118
_TEXT_AND_EXAMPLE_SHARES = [3_300, 6_700]
_SPACED_SIGN = re.compile(r" ([−+=<>≤≥∪…]) ")
"""No line should end in the middle of a formula."""


class LessonView(widgets.Page):
    def __init__(self, open_example: Callable[[Instance], object]) -> None:
        super().__init__()
        self._chapters = chapters()
        self.contents = QComboBox()
        self.text = QTextBrowser()
        self.algorithm = AlgorithmView()
        self.contents.setAccessibleName(tr("Chapter"))
        self.contents.addItems(
            [tr("{n}. {title}", n=number, title=each.title) for number, each in enumerate(self._chapters, 1)]
        )
        self.text.setAccessibleName(tr("The chapter's text"))
        self.text.setFont(scaled(self.font(), _TEXT_SIZE))
        self.text.document().setDocumentMargin(12)
        self.back = widgets.button(tr("Back"), lambda: self._turn(-1))
        self.next = widgets.button(tr("Next"), lambda: self._turn(+1), "primary")
        self.edit = widgets.button(
            tr("Edit this example"),
            lambda: open_example(self._chapters[self.contents.currentIndex()].instance),
        )

        buttons = widgets.row(self.edit, widgets.STRETCH, self.back, self.next)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=10)
        splitter.addWidget(widgets.container(widgets.column(self.contents, self.text, buttons)))
        splitter.addWidget(self.algorithm)
        splitter.setSizes(_TEXT_AND_EXAMPLE_SHARES)
        self.setLayout(widgets.row(splitter))
        self.main_part = self.algorithm
        self.contents.currentIndexChanged.connect(self._show_chapter)
        self.algorithm.picked.connect(lambda rows: self.algorithm.select(np.asarray(rows), jump=True))
        self._show_chapter(0)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self.text.setFont(scaled(self.font(), _TEXT_SIZE))
        super().changeEvent(event)

    def _turn(self, pages: int) -> None:
        self.contents.setCurrentIndex(self.contents.currentIndex() + pages)

    def _show_text(self, markdown: str) -> None:
        self.text.setMarkdown(_SPACED_SIGN.sub("\xa0\\1\xa0", markdown))
        spacing = QTextBlockFormat()
        spacing.setLineHeight(_LINE_HEIGHT_PERCENT, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
        spacing.setBottomMargin(10)
        cursor = QTextCursor(self.text.document())
        cursor.select(QTextCursor.SelectionType.Document)
        cursor.mergeBlockFormat(spacing)

    def _show_chapter(self, number: int) -> None:
        chapter = self._chapters[number]
        self._show_text(f"## {chapter.title}\n\n{chapter.text}")
        self.back.setEnabled(number > 0)
        self.next.setEnabled(number < len(self._chapters) - 1)
        self.algorithm.show_subject(Subject(solve(chapter.instance), np.arange(len(chapter.instance.jobs))))
        if chapter.proof:
            self.algorithm.show_story(chapter.proof_story())
        else:
            self.algorithm.open_at(chapter.mode, chapter.begin)
        if not (self.contents.hasFocus() or self.next.hasFocus() or self.back.hasFocus()):
            self.algorithm.setFocus()
