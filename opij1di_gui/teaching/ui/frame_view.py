"""One frame of a story: the chart, its side picture and the pseudocode, in the room that there is."""

from PySide6.QtCore import QEvent, QRect, QRectF, QSize
from PySide6.QtGui import QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from opij1di_gui.app.kit import appearance, widgets
from opij1di_gui.chart.ink import ink_on
from opij1di_gui.chart.view import ChartView
from opij1di_gui.teaching.story import NO_VALUE, Frame, SidePicture
from opij1di_gui.teaching.ui.code_pane import CodePane
from opij1di_solver.text.language import tr

_GAP = 6

# In lines of text.
_LEAST_CHART_WIDTH = 26
_SHORT_CODE_HEIGHT = 5.5
_CODE_STRIP_HEIGHT = 4.2

_STRIP_SHARE_AT_MOST = 0.25
_COLUMN_SHARE_AT_MOST = 0.45


class SideView(QWidget):
    """Shows a frame's side picture, and hides while there is none."""

    def __init__(self) -> None:
        super().__init__()
        self.picture: SidePicture | None = None
        self.hide()

    def show_picture(self, picture: SidePicture | None) -> None:
        self.picture = picture
        self.setVisible(picture is not None)
        self.setAccessibleName(picture.describe() if picture else "")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.picture:
            with ink_on(self, appearance.current(), self.font()) as ink:
                self.picture.paint(ink, QRectF(self.rect()))


class FrameView(QWidget):
    """Lays out a frame's chart, side picture and pseudocode.

    In a presentation, and where the last two do not both fit beside the chart, they share a column. Only the
    lit line is shown then, under the picture, unless `whole_code` is down. In a narrow presentation with no
    such picture, that line goes under the chart.
    """

    def __init__(self) -> None:
        super().__init__()
        self.chart = ChartView()
        self.side = SideView()
        self.code = CodePane()
        self.whole_code = widgets.button(tr("Pseudocode"), self._arrange)
        self.whole_code.setCheckable(True)
        for part in (self.chart, self.side, self.code, self.whole_code):
            part.setParent(self)
        self.whole_code.hide()
        self.presenting = False
        self._lines: list[str] = []
        self._frame: Frame | None = None

    def show_frame(self, code: list[str], frame: Frame) -> None:
        """Show a frame's pseudocode and side picture. The chart gets its scene apart, since it glides."""
        self._lines = code
        self._frame = frame
        self._arrange()

    def present(self, presenting: bool) -> None:
        self.presenting = presenting
        self._arrange()

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.chart.minimumHeight())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._arrange()
        super().changeEvent(event)

    def _arrange(self) -> None:
        frame = self._frame
        room = self.rect()
        if frame is None:
            self.chart.setGeometry(room)
            return
        line = self.fontMetrics().height()
        picture = frame.side
        self.code.show_frame(self._lines, frame)
        self.code.setVisible(bool(self._lines))
        code_width = self.code.sizeHint().width() if self._lines else 0
        side_width = round(picture.width_in_lines() * line) if picture else 0
        side_width = min(side_width, round(_COLUMN_SHARE_AT_MOST * room.width()))
        left_over = room.width() - code_width - side_width
        is_narrow = self.presenting or left_over < _LEAST_CHART_WIDTH * line
        is_crowded = bool(code_width and side_width) and is_narrow
        self.whole_code.setVisible(is_crowded)

        if is_crowded:
            column = _cut_right(room, max(code_width, side_width))
            self.whole_code.setGeometry(_cut_bottom(column, self.whole_code.sizeHint().height()))
            if self.whole_code.isChecked():
                picture = None
                self.code.setGeometry(column)
            else:
                self._shorten_code(frame)
                self.code.setGeometry(_cut_bottom(column, round(_SHORT_CODE_HEIGHT * line)))
                self.side.setGeometry(column)
        else:
            if self.presenting and code_width and left_over < _LEAST_CHART_WIDTH * line:
                self._shorten_code(frame)
                self.code.setGeometry(_cut_bottom(room, round(_CODE_STRIP_HEIGHT * line)))
            else:
                self.code.setGeometry(_cut_right(room, code_width))
            if side_width:
                self.side.setGeometry(_cut_right(room, side_width))
            elif picture:
                height = min(picture.height_in_lines() * line, _STRIP_SHARE_AT_MOST * room.height())
                self.side.setGeometry(_cut_bottom(room, round(height)))
        self.side.show_picture(picture)
        self.chart.setGeometry(room)

    def _shorten_code(self, frame: Frame) -> None:
        frame = frame._replace(values=tuple(each for each in frame.values if each[1] != NO_VALUE))
        if frame.line is None:
            self.code.show_frame([], frame)
        else:
            self.code.show_frame([self._lines[frame.line].lstrip()], frame._replace(line=0))


def _cut_right(room: QRect, width: int) -> QRect:
    """Take a column of this width off the right of `room`, and return the column."""
    part = QRect(room.right() + 1 - width, room.top(), width, room.height())
    if width:
        room.setWidth(room.width() - width - _GAP)
    return part


def _cut_bottom(room: QRect, height: int) -> QRect:
    part = QRect(room.left(), room.bottom() + 1 - height, room.width(), height)
    room.setHeight(room.height() - height - _GAP)
    return part
