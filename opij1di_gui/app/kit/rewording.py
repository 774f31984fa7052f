"""Giving a window that is already built another plan's words."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QLineEdit, QTabBar, QWidget

from opij1di_gui.app.kit.widgets import plain_tip
from opij1di_solver.text import language
from opij1di_solver.text.wording import Wording, pattern_of

_PROPERTIES: dict[type[QObject], tuple[str, ...]] = {
    QWidget: ("toolTip", "accessibleName", "accessibleDescription"),
    QAction: ("text", "toolTip"),
    QAbstractButton: ("text",),
    QLabel: ("text",),
    QLineEdit: ("placeholderText",),
    QComboBox: ("placeholderText",),
}


class _Place(NamedTuple):
    """Where a part shows a text. One that `has_mnemonics` reads an & as one."""

    name: str
    text: str
    set_text: Callable[[str], object]
    has_mnemonics: bool = False


def reword(window: QWidget, before: Wording) -> None:
    """Set again, in the present wording, each text that `tr` gave the window in the one `before`.

    A text with fields is not found. Whoever fills it in does so again after an edit.
    """
    with language.worded(before):
        sources = {language.tr(source): source for source in sorted(language.fixed_texts(), key=_may_change)}
        sources |= {plain_tip(text): source for text, source in sources.items()}
    for part in window.findChildren(QObject):
        for place in _places(part):
            # Two texts may read alike in one plan's words, so a part remembers which of them it shows.
            key = f"source of {place.name}"
            shown, source = part.property(key) or ("", "")
            source = source if shown == place.text else sources.get(place.text)
            if source:
                text = _worded(source, place) if _may_change(source) else place.text
                part.setProperty(key, [text, source])
                if text != place.text:
                    place.set_text(text)


def _may_change(source: str) -> bool:
    return pattern_of(source) is not None


def _worded(source: str, place: _Place) -> str:
    text = language.tr(source)
    if place.name == "toolTip" and (place.text.startswith("<qt>") or "<" in text):
        return plain_tip(text)
    return text.replace("&", "&&") if place.has_mnemonics and "&" not in source else text


def _places(part: QObject) -> Iterator[_Place]:
    for kind, names in _PROPERTIES.items():
        for name in names if isinstance(part, kind) else ():
            has_mnemonics = name == "text" and kind is not QLabel
            yield _Place(name, part.property(name), partial(part.setProperty, name), has_mnemonics)
    if isinstance(part, QTabBar):
        for tab in range(part.count()):
            yield _Place(f"tab {tab}", part.tabText(tab), partial(part.setTabText, tab), has_mnemonics=True)
    if isinstance(part, QComboBox):
        for item in range(part.count()):
            yield _Place(f"item {item}", part.itemText(item), partial(part.setItemText, item))
