"""The Lesson tab: a chapter's text beside its live example. The open plan is not touched."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent
from PySide6.QtGui import QTextBlockFormat, QTextCursor
from PySide6.QtWidgets import QComboBox, QSplitter, QTextBrowser

from opij1di_gui.chart.ink import scaled
from opij1di_gui.teaching.lesson import chapters
from opij1di_gui.ui.kit import widgets
from opij1di_gui.ui.learn.algorithm_view import AlgorithmView, Subject
from opij1di_solver import Instance, solve
from opij1di_solver.text.language import tr


class LessonView(widgets.Page):
    def __init__(self, open_example: Callable[[Instance], object]) -> None:
        super().__init__()
        self._chapters = chapters()
        self.contents, self.text, self.algorithm = QComboBox(), QTextBrowser(), AlgorithmView()
        self.contents.setAccessibleName(tr("Chapter"))
        self.contents.addItems(
            [tr("{n}. {title}", n=number, title=each.title) for number, each in enumerate(self._chapters, 1)]
        )
        self.text.setAccessibleName(tr("The chapter's text"))
        self.text.setFont(scaled(self.font(), 1.12))
        self.text.document().setDocumentMargin(12)
        self.back = widgets.button(
            tr("Back"), lambda: self.contents.setCurrentIndex(self.contents.currentIndex() - 1)
        )
        self.next = widgets.button(
            tr("Next"), lambda: self.contents.setCurrentIndex(self.contents.currentIndex() + 1), "primary"
        )
        self.edit = widgets.button(
            tr("Edit this example"),
            lambda: open_example(self._chapters[self.contents.currentIndex()].instance),
        )
        splitter = QSplitter(childrenCollapsible=False, handleWidth=10)
        splitter.addWidget(
            widgets.holding(
                widgets.column(
                    self.contents, self.text, widgets.row(self.edit, widgets.STRETCH, self.back, self.next)
                )
            )
        )
        splitter.addWidget(self.algorithm)
        splitter.setSizes([3_300, 6_700])
        self.setLayout(widgets.row(splitter))
        self.main_part = self.algorithm
        self.contents.currentIndexChanged.connect(self._show_chapter)
        self.algorithm.picked.connect(lambda rows: self.algorithm.select(np.asarray(rows), jump=True))
        self._show_chapter(0)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self.text.setFont(scaled(self.font(), 1.12))
        super().changeEvent(event)

    def _show_chapter(self, number: int) -> None:
        chapter = self._chapters[number]
        self.text.setMarkdown(f"## {chapter.title}\n\n{chapter.text}")
        cursor, spacing = QTextCursor(self.text.document()), QTextBlockFormat()
        cursor.select(QTextCursor.SelectionType.Document)
        spacing.setLineHeight(118, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
        spacing.setBottomMargin(10)
        cursor.mergeBlockFormat(spacing)
        self.back.setEnabled(number > 0)
        self.next.setEnabled(number < len(self._chapters) - 1)
        self.algorithm.show_subject(Subject(solve(chapter.instance), np.arange(len(chapter.instance.jobs))))
        self.algorithm.open_at(chapter.mode, chapter.begin)
        if not (self.contents.hasFocus() or self.next.hasFocus() or self.back.hasFocus()):
            self.algorithm.setFocus()
