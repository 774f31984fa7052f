"""A chapter's text as Qt lays it out, in the window and on paper."""

import math

from PySide6.QtCore import QRectF, QUrl
from PySide6.QtGui import QFont, QFontInfo, QFontMetricsF, QImage, QPainter, QTextDocument
from PySide6.QtSvg import QSvgRenderer

from opij1di_gui.chart.theme import Theme
from opij1di_gui.teaching.formulas import EM, Formula, html_of

# In heights of the type.
_FORMULA_TYPE = 1.16
"""The formulas' font has lower small letters than a screen's."""
_LINE = 1.5
_BETWEEN_PARAGRAPHS = 0.6
_ROOM_FOR_A_NUMBER = 3.0


def fill(
    document: QTextDocument, markdown: str, font: QFont, theme: Theme, width: float, ratio: float = 1
) -> None:
    """Give a document this text. No formula is wider than `width`, and `ratio` is the pixel ratio."""
    size = QFontInfo(font).pixelSize()
    # Qt puts a picture's middle this far above the baseline. It has no other way to align one.
    middle = QFontMetricsF(font).xHeight() / 4
    images: dict[str, QImage] = {}

    def tag_for(formula: Formula) -> str:
        scale = min(_FORMULA_TYPE * size / EM, max(size, width - _ROOM_FOR_A_NUMBER * size) / formula.width)
        above = -formula.top * scale
        if formula.is_displayed:
            height = math.ceil(formula.height * scale)
            top = 0.0
        else:
            height = 2 * math.ceil(max(above - middle, formula.depth * scale + middle))
            top = height / 2 + middle - above
        across = math.ceil(formula.width * scale)
        image = QImage(
            round(across * ratio), round(height * ratio), QImage.Format.Format_ARGB32_Premultiplied
        )
        image.fill(0)
        image.setDevicePixelRatio(ratio)
        _paint(formula, image, QRectF(0, top, formula.width * scale, formula.height * scale), theme.text)
        name = f"formula{len(images)}"
        images[name] = image
        return f'<img src="{name}" width="{across}" height="{height}" style="vertical-align: middle">'

    html = html_of(markdown, tag_for)
    gap = round(_BETWEEN_PARAGRAPHS * size)
    document.clear()
    document.setDefaultFont(font)
    document.setDefaultStyleSheet(
        f"p {{ line-height: {round(_LINE * size)}px; -qt-line-height-type: fixed; margin: 0 0 {gap}px 0 }}"
        f"table {{ margin: {gap // 2}px 0 {gap}px 0 }} .number {{ white-space: nowrap }} "
        f"h2, pre {{ margin: 0 0 {gap}px 0 }} a {{ color: {theme.accent}; text-decoration: none }}"
    )
    document.setHtml(html)
    for name, image in images.items():
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
    document.markContentsDirty(0, document.characterCount())


def _paint(formula: Formula, image: QImage, rect: QRectF, colour: str) -> None:
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{formula.view_box}">'
    with QPainter(image) as painter:
        QSvgRenderer(f'{svg}<g fill="{colour}">{formula.shapes}</g></svg>'.encode()).render(painter, rect)
