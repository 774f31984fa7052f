"""Pages, on a printer or as a PDF. They are laid out in units of 1/300 inch, whatever the device."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF, Qt, QUuid
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextDocument,
)

from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting import A3, A4, LETTER, Progress, no_progress
from opij1di_solver import InputError
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.printable import printable

INCH = 300
MOST_PAGES = 2_000
_POINTS_TO_AN_INCH = 72
_ANY_HEIGHT = 1e6
_MARGINS_MM = QMarginsF(14, 14, 14, 12)
_SIZES = {A4: QPageSize.PageSizeId.A4, LETTER: QPageSize.PageSizeId.Letter, A3: QPageSize.PageSizeId.A3}
_DATES = re.compile(rb'/(Creation|Mod)Date \(D:[^)]*\)|xmp:(Create|Modify|Metadata)Date="[^"]*"')

Page = Callable[[Ink], None]


@dataclass(frozen=True)
class Sideways:
    """A page among upright ones that was laid out for their area, transposed."""

    page: Page

    def __call__(self, ink: Ink) -> None:
        self.page(ink)


def font_of(pixels: float, bold: bool = False) -> QFont:
    """Return a font that is sized in pixels and unhinted, so that text is as wide on every device."""
    font = QFont(QGuiApplication.font())
    font.setPixelSize(round(pixels))
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def points(size: float, bold: bool = False) -> QFont:
    """Return a font that has this size in points on paper."""
    return font_of(size * INCH / _POINTS_TO_AN_INCH, bold)


def wrapped(text: str, font: QFont, width: float) -> tuple[int, float]:
    """Return the flags that wrap a text, and its height. Words break only if one is wider than a line."""
    metrics = QFontMetricsF(font)
    flags = int(Qt.TextFlag.TextDontClip)
    is_narrow = metrics.horizontalAdvance(text) < width
    if is_narrow and "\n" not in text:
        return flags, metrics.height()
    column = QRectF(0, 0, width, _ANY_HEIGHT)
    between_words = int(Qt.TextFlag.TextWordWrap)
    fits = is_narrow or metrics.boundingRect(column, between_words, text).width() <= width
    flags |= between_words if fits else int(Qt.TextFlag.TextWrapAnywhere)
    return flags, metrics.boundingRect(column, flags, text).height()


def page_layout(paper: str, landscape: bool = False) -> QPageLayout:
    orientation = QPageLayout.Orientation.Landscape if landscape else QPageLayout.Orientation.Portrait
    return QPageLayout(QPageSize(_SIZES[paper]), orientation, _MARGINS_MM, QPageLayout.Unit.Millimeter)


def area_of(layout: QPageLayout) -> QSizeF:
    """Return the size of a page inside its margins."""
    return layout.paintRect(QPageLayout.Unit.Inch).size() * INCH


def check_length(pages: int) -> None:
    if pages > MOST_PAGES:
        raise InputError(
            trn(
                "That would be more than the limit of {n} page.",
                "That would be more than the limit of {n} pages.",
                MOST_PAGES,
            )
        )


def paint_text_page(document: QTextDocument, number: int, top: float, ink: Ink) -> None:
    """Paint one page of a document, counted from 0, so that it begins at `top`."""
    size = document.pageSize()
    context = QAbstractTextDocumentLayout.PaintContext()
    context.palette.setColor(QPalette.ColorRole.Text, QColor(LIGHT.text))  # Whatever the window's theme.
    context.clip = QRectF(0, number * size.height(), size.width(), size.height())
    with ink.clipped(QRectF(0, top, size.width(), size.height())):
        ink.painter.translate(0, top - number * size.height())
        document.documentLayout().draw(ink.painter, context)


def print_pages(device: QPagedPaintDevice, pages: Sequence[Page], progress: Progress = no_progress) -> None:
    """Paint the pages. A `Sideways` one is landscape in a PDF, but turned for printers, as some need."""
    upright = device.pageLayout()
    is_pdf = isinstance(device, QPdfWriter)

    def choose_layout(page: Page) -> None:
        if is_pdf:
            device.setPageLayout(_turned(upright) if isinstance(page, Sideways) else upright)

    if pages:
        choose_layout(pages[0])
    painter = QPainter()
    if not painter.begin(device):
        raise InputError(tr("The printer does not take the pages."))
    try:
        painter.scale(device.logicalDpiX() / INCH, device.logicalDpiY() / INCH)
        for number, page in enumerate(pages):
            progress(number, len(pages))
            if number:
                choose_layout(page)
                device.newPage()
            painter.save()
            if isinstance(page, Sideways) and not is_pdf:
                painter.translate(0, area_of(upright).height())
                painter.rotate(-90)
            page(Ink(painter, LIGHT, points(10)))
            painter.restore()
    finally:
        painter.end()


def _turned(layout: QPageLayout) -> QPageLayout:
    """Return a layout in landscape, with its margins turned too, so that its area is the same, transposed."""
    old = layout.margins()
    margins = QMarginsF(old.top(), old.left(), old.bottom(), old.right())
    return QPageLayout(layout.pageSize(), QPageLayout.Orientation.Landscape, margins, layout.units())


def pdf(layout: QPageLayout, title: str, pages: Sequence[Page], progress: Progress = no_progress) -> bytes:
    """Return the pages as a PDF. It is made in memory, since QPdfWriter does not report a failed write."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(INCH)
    writer.setPageLayout(layout)
    writer.setTitle(printable(title))
    writer.setCreator("Opij1di")
    writer.setDocumentId(QUuid.createUuidV5(QUuid(), f"Opij1di {title} {len(pages)}".encode()))
    print_pages(writer, pages, progress)
    # Blanks take the dates' place, so that one plan always gives the same bytes, and no offset changes.
    return _DATES.sub(lambda date: b" " * len(date[0]), bytes(buffer.data().data()))
