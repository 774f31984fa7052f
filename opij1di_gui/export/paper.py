"""Pages, on a printer or as a PDF. They are laid out in units of 1/300 inch, whatever the device."""

import re
from collections.abc import Callable, Sequence

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF, Qt, QUuid
from PySide6.QtGui import (
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)

from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_solver import InputError
from opij1di_solver.text.language import tr

INCH = 300
_DATES = re.compile(rb'/(Creation|Mod)Date \(D:[^)]*\)|xmp:(Create|Modify|Metadata)Date="[^"]*"')
MOST_PAGES = 2_000

Page = Callable[[Ink], None]
Progress = Callable[[int, int], None]
"""Is told how much is done of how much. It may raise to cancel."""


def no_progress(done: int, total: int) -> None:
    pass


def font_of(pixels: float, bold: bool = False) -> QFont:
    """Sized in pixels and unhinted, so that text is as wide on every device."""
    font = QFont(QGuiApplication.font())
    font.setPixelSize(round(pixels))
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def points(size: float, bold: bool = False) -> QFont:
    return font_of(size * INCH / 72, bold)


def wrapping(text: str, font: QFont, width: float) -> int:
    """Flags that wrap between words, and inside them only if one is wider than a line."""
    metrics, between_words = QFontMetricsF(font), int(Qt.TextFlag.TextWordWrap)
    fits = (
        metrics.horizontalAdvance(text) < width
        or metrics.boundingRect(QRectF(0, 0, width, 1e6), between_words, text).width() <= width
    )
    return (between_words if fits else int(Qt.TextFlag.TextWrapAnywhere)) | int(Qt.TextFlag.TextDontClip)


def wrapped_height(text: str, font: QFont, width: float) -> float:
    metrics = QFontMetricsF(font)
    if "\n" not in text and metrics.horizontalAdvance(text) < width:
        return metrics.height()
    return metrics.boundingRect(QRectF(0, 0, width, 1e6), wrapping(text, font, width), text).height()


def page_layout(paper: str, landscape: bool = False) -> QPageLayout:
    size = QPageSize(QPageSize.PageSizeId.Letter if paper == "letter" else QPageSize.PageSizeId.A4)
    orientation = QPageLayout.Orientation.Landscape if landscape else QPageLayout.Orientation.Portrait
    return QPageLayout(size, orientation, QMarginsF(14, 14, 14, 12), QPageLayout.Unit.Millimeter)


def area_of(layout: QPageLayout) -> QSizeF:
    return layout.paintRect(QPageLayout.Unit.Inch).size() * INCH


def check_length(pages: int) -> None:
    if pages > MOST_PAGES:
        raise InputError(tr("That would be more than the limit of {n} pages.", n=f"{MOST_PAGES:,}"))


def print_pages(device: QPagedPaintDevice, pages: Sequence[Page], progress: Progress = no_progress) -> None:
    painter = QPainter()
    if not painter.begin(device):
        raise InputError(tr("The printer does not take the pages."))
    try:
        painter.scale(device.logicalDpiX() / INCH, device.logicalDpiY() / INCH)
        for number, page in enumerate(pages):
            progress(number, len(pages))
            if number:
                device.newPage()
            painter.save()
            page(Ink(painter, LIGHT, points(10)))
            painter.restore()
    finally:
        painter.end()


def pdf(layout: QPageLayout, title: str, pages: Sequence[Page], progress: Progress = no_progress) -> bytes:
    """Made in memory, since QPdfWriter does not report a failed write."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(INCH)
    writer.setPageLayout(layout)
    writer.setTitle(title)
    writer.setCreator("Opij1di")
    writer.setDocumentId(QUuid.createUuidV5(QUuid(), f"Opij1di {title} {len(pages)}".encode()))
    print_pages(writer, pages, progress)
    # Blanks take the dates' place, so that one plan always gives the same bytes, and no offset changes.
    return _DATES.sub(lambda date: b" " * len(date[0]), bytes(buffer.data().data()))
