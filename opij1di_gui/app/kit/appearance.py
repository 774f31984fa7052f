"""The application's palette, style and icons, in the light or the dark theme."""

import tomllib
from functools import cache

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton, QApplication

from opij1di_gui.chart.theme import DARK, LIGHT, Theme
from opij1di_resources import FOLDER

_STYLE = """
QToolBar {{ border: none; border-bottom: 1px solid {line}; padding: 3px 6px; spacing: 2px; }}
QToolButton {{ border: 1px solid transparent; border-radius: 5px; padding: 3px; }}
QToolButton:hover, QPushButton:hover {{ background: {hover}; }}
QToolButton:checked, QToolButton:pressed, QPushButton:pressed {{ background: {chosen}; }}
QPushButton {{ border: 1px solid {line}; border-radius: 5px; padding: 4px 11px; background: {paper}; }}
QPushButton:disabled {{ color: {faint}; background: transparent; }}
QPushButton[role="primary"]:enabled, QDialog QPushButton:default:enabled
    {{ background: {accent}; color: {on_accent}; border-color: {accent}; }}
QPushButton[role="segment"] {{ border-color: transparent; background: transparent; color: {muted}; }}
QPushButton[role="segment"]:hover {{ background: {hover}; }}
QPushButton[role="link"] {{ border-color: transparent; background: transparent; color: {accent};
    padding: 0; text-align: left; }}
QPushButton[role="link"]:focus {{ border-color: {accent}; }}
QDialog QPushButton[role="card"]:default:enabled {{ background: {accent_fill}; }}
QToolButton[role="menu"]::menu-indicator {{ image: none; }}
QPushButton:checked {{ background: {chosen}; color: {text}; }}
QPushButton[role="segment"]:checked {{ background: {chosen}; color: {text}; }}
QPushButton:focus, QToolButton:focus, QPushButton[role="segment"]:focus
    {{ border-color: {accent}; outline: none; }}
QPushButton[role="primary"]:focus {{ border-color: {text}; }}
QTabBar::tab {{ padding: 6px 18px; border: none; border-bottom: 3px solid transparent; color: {muted}; }}
QTabBar::tab:hover {{ background: {hover}; }}
QTabBar::tab:selected {{ border-bottom-color: {accent}; color: {text}; }}
QTabBar::tab:disabled {{ color: {faint}; }}
QTableView, QListWidget, QTextBrowser {{ border: 1px solid {line}; gridline-color: {cell}; }}
QHeaderView::section
    {{ background: {window}; color: {muted}; border: none; border-bottom: 1px solid {line};
       padding: 4px 6px; }}
QListWidget[role="choices"] {{ border: none; background: transparent; }}
QListWidget[role="choices"]::item {{ border: 1px solid {line}; border-radius: 5px; background: {paper}; }}
QListWidget[role="choices"]::item:hover {{ background: {hover}; }}
QListWidget[role="choices"]::item:focus {{ border: 1px dashed {accent}; color: {text}; }}
QAbstractItemView[role="contents"] {{ border: none; background: {window}; outline: none; }}
QScrollArea[role="cards"], QScrollArea[role="cards"] > QWidget > QFrame {{ background: transparent; }}
QAbstractItemView[role="contents"]::item
    {{ padding: 6px; border: 1px solid transparent; border-radius: 5px; color: {text}; }}
QAbstractItemView[role="contents"]::item:hover {{ background: {hover}; }}
QAbstractItemView[role="contents"]::item:selected {{ background: {chosen}; }}
QAbstractItemView[role="contents"]::item:focus {{ border-color: {accent}; }}
QFrame[role="paper"] {{ background: {paper}; border: 1px solid {line}; border-radius: 6px; }}
QFrame[tone="good"] {{ background: {good_fill}; border: 1px solid {good_line}; border-radius: 6px; }}
QFrame[tone="danger"] {{ background: {danger_fill}; border: 1px solid {danger_line}; border-radius: 6px; }}
QFrame[tone="warning"] {{ background: {warning_fill}; border: 1px solid {warning_line}; border-radius: 6px; }}
QFrame[tone="accent"] {{ background: {accent_fill}; border: 1px solid {accent}; border-radius: 6px; }}
QFrame[tone="muted"] {{ background: {paper}; border: 1px solid {line}; border-radius: 6px; }}
QLabel[role="muted"] {{ color: {muted}; }}
QLabel[role="danger"] {{ color: {danger}; }}
QLabel[role="good"] {{ color: {good}; }}
QLineEdit[frame="true"], QPlainTextEdit
    {{ border: 1px solid {line}; border-radius: 3px; background: {paper}; }}
QLineEdit[frame="true"] {{ padding: 2px; }}
QLineEdit[frame="true"]:focus, QPlainTextEdit:focus {{ border-color: {accent}; }}
QLineEdit[frame="true"]:disabled {{ background: {window}; }}
QCheckBox::indicator:unchecked, QAbstractItemView::indicator:unchecked
    {{ width: 12px; height: 12px; border: 1px solid {muted}; border-radius: 2px; background: {paper}; }}
QLineEdit[refused="true"], QLineEdit[refused="true"]:focus
    {{ border: 2px solid {danger}; background: {paper}; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QRadioButton::indicator {{ width: 10px; height: 10px; border: 2px solid {muted}; border-radius: 7px; }}
QRadioButton::indicator:checked {{ background: {accent}; border-color: {accent}; }}
QMenu {{ border: 1px solid {faint}; background: {paper}; }}
QMenu::separator {{ height: 1px; margin: 3px 6px; background: {line}; }}
QMenu::item:selected {{ background: {chosen}; }}
QStatusBar {{ border-top: 1px solid {line}; }}
QStatusBar::item {{ border: none; }}
QSplitter::handle {{ background: transparent; }}
QToolTip {{ background: {paper}; color: {text}; border: 1px solid {line}; padding: 4px; }}
"""

_TONES = ("good", "danger", "warning", "accent")
_ICON_PIXELS = 64
_DISABLED_OPACITY = 0.35


def current() -> Theme:
    return Theme.of(QApplication.palette())


def apply(choice: str, styled: bool = True) -> None:
    """Give the application the theme "light", "dark" or "system".

    Unless it is to be `styled`, the style sheet waits for the next call: widgets are built faster without.
    """
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    theme = _chosen(choice, application)
    last_paper = application.property("theme")  # A theme is known by the colour of its paper.
    recoloured = last_paper != theme.paper
    if not recoloured and application.styleSheet():
        return
    if last_paper is None:
        application.setStyle("Fusion")
        application.setAttribute(Qt.ApplicationAttribute.AA_UseStyleSheetPropagationInWidgetStyles)
    application.setProperty("theme", theme.paper)

    tints = _tints(theme)
    if recoloured:
        application.setPalette(_palette(theme, tints["chosen"], tints["faint"]))
    if styled or application.styleSheet():
        names = {name: colour.name() for name, colour in tints.items()}
        application.setStyleSheet(_STYLE.format(**vars(theme), **names))
    if recoloured:
        _redraw_icons(application)


def set_icon(target: QAction | QAbstractButton, symbol: str) -> None:
    """Give an action or a button an icon, which is drawn again whenever the theme changes."""
    target.setProperty("symbol", symbol)
    theme = current()
    colour = theme.on_accent if target.property("role") == "primary" else theme.text
    target.setIcon(icon(symbol, colour))


@cache
def icon(symbol: str, colour: str) -> QIcon:
    """Return a symbol from icons/symbols.toml as an icon of this colour."""
    filled = symbol in _symbols()["filled"]
    path = _symbols()["filled" if filled else "stroked"][symbol]
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="{path}" stroke="{colour}" '
        f'fill="{colour if filled else "none"}" stroke-width="1.9" '
        'stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )
    pixmap = _blank()
    painter = QPainter(pixmap)
    QSvgRenderer(svg.encode()).render(painter)
    painter.end()
    made = QIcon(pixmap)
    made.addPixmap(_faded(pixmap), QIcon.Mode.Disabled)
    return made


def _blank() -> QPixmap:
    pixmap = QPixmap(_ICON_PIXELS, _ICON_PIXELS)
    pixmap.fill(Qt.GlobalColor.transparent)
    return pixmap


def _faded(pixmap: QPixmap) -> QPixmap:
    faded = _blank()
    painter = QPainter(faded)
    painter.setOpacity(_DISABLED_OPACITY)
    painter.drawPixmap(0, 0, pixmap)
    painter.end()
    return faded


def _redraw_icons(application: QApplication) -> None:
    for window in application.topLevelWidgets():
        for target in window.findChildren(QObject):
            if isinstance(target, QAction | QAbstractButton) and target.property("symbol"):
                set_icon(target, target.property("symbol"))


@cache
def _symbols() -> dict[str, dict[str, str]]:
    return tomllib.loads((FOLDER / "icons" / "symbols.toml").read_text(encoding="utf-8"))


def _chosen(choice: str, application: QApplication) -> Theme:
    if choice == "system":
        is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    else:
        is_dark = choice == "dark"
    return DARK if is_dark else LIGHT


def _tints(theme: Theme) -> dict[str, QColor]:
    """Return the colours that the style sheet needs besides the theme's own."""
    tints = {
        "hover": theme.tint(theme.muted, 0.16),
        "chosen": theme.tint(theme.accent, 0.22),
        "faint": theme.tint(theme.muted, 0.6),
    }
    for tone in _TONES:
        tints[f"{tone}_fill"] = theme.tint(getattr(theme, tone), 0.1)
        tints[f"{tone}_line"] = theme.tint(getattr(theme, tone), 0.45)
    return tints


def _palette(theme: Theme, chosen: QColor, faint: QColor) -> QPalette:
    palette = QPalette(QColor(theme.window), QColor(theme.window))
    role = QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText)
    colours = {
        **dict.fromkeys((*texts, role.HighlightedText, role.ToolTipText), theme.text),
        role.Base: theme.paper,
        role.AlternateBase: theme.cell,
        role.PlaceholderText: theme.muted,
        role.Highlight: chosen.name(),
        role.Accent: theme.accent,
        role.Link: theme.accent,
    }
    for each, colour in colours.items():
        palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, faint)
    return palette
