"""Small parts that the panels are built from."""

import html
from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QAction, QFocusEvent, QFont
from PySide6.QtWidgets import (
    QAbstractButton,
    QBoxLayout,
    QButtonGroup,
    QCheckBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from opij1di_gui.app.kit import appearance
from opij1di_solver.text.language import tr

_LONGEST_CAPTION = 16
_Widget = TypeVar("_Widget", bound=QWidget)
STRETCH = None
Part = QWidget | QLayout | None

Act = Callable[[], object]
Index = QModelIndex | QPersistentModelIndex


def label(text: str = "", role: str = "", wrap: bool = False, bold: bool = False) -> QLabel:
    """Return a label of plain text, so that no name is read as HTML. If it wraps, it widens no window."""
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setProperty("role", role)
    if wrap:
        policy = made.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
        made.setSizePolicy(policy)
    if bold:
        font = QFont()
        font.setBold(True)
        made.setFont(font)
    return made


def caption(text: str, field: QWidget, bold: bool = False) -> QLabel:
    """Return a label whose & key moves the focus to `field`."""
    made = label(text, bold=bold)
    made.setBuddy(field)
    return made


def named(widget: _Widget, name: str) -> _Widget:
    """Return the widget, with the name that a screen reader says for it."""
    widget.setAccessibleName(name)
    return widget


def plain_tip(text: str) -> str:
    """Return a tool tip that wraps, and in which no name is read as HTML."""
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def button(
    text: str, act: Callable[[], object] | None = None, role: str = "", symbol: str = ""
) -> QPushButton:
    made = QPushButton(text)
    made.setProperty("role", role)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if symbol:
        appearance.set_icon(made, symbol)
    if act:
        made.clicked.connect(lambda: act())
    return made


def check_box(text: str, checked: bool) -> QCheckBox:
    made = QCheckBox(text)
    made.setChecked(checked)
    return made


def number_box(least: int, most: int, value: int = 0) -> QSpinBox:
    """Return a spin box that changes only on Enter or on leaving it: typing 12 must not pass through 1."""
    made = QSpinBox(minimum=least, maximum=most, value=value)
    made.setKeyboardTracking(False)
    return made


def tool(action: QAction, with_text: bool = False) -> QToolButton:
    """Return a button that stands for an action, and is enabled when the action is."""
    made = QToolButton()
    made.setDefaultAction(action)
    if with_text:
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return made


def symbol_tool(name: str, symbol: str, act: Callable[[], object]) -> QToolButton:
    """Return a button that shows only a symbol. Its `name` is its tool tip, and is read aloud."""
    made = QToolButton()
    made.setToolTip(name)
    made.setAccessibleName(name)
    appearance.set_icon(made, symbol)
    made.clicked.connect(lambda: act())
    return made


def passing_menu(parent: QWidget) -> QMenu:
    """Return a menu that is deleted once it has been shown."""
    menu = QMenu(parent)
    menu.aboutToHide.connect(menu.deleteLater)
    return menu


def keep_its_place(widget: QWidget, keep: bool = True) -> None:
    """Leave a widget's room empty while it is hidden, so that its neighbours stay where they are."""
    policy = widget.sizePolicy()
    policy.setRetainSizeWhenHidden(keep)
    widget.setSizePolicy(policy)


def make_exclusive(parent: QWidget, buttons: Iterable[QAbstractButton], chosen: Callable[[], object]) -> None:
    """Let only one of these buttons be down, and call `chosen` whenever another goes down."""
    group = QButtonGroup(parent)
    for each in buttons:
        group.addButton(each)
    group.buttonToggled.connect(lambda _, is_down: chosen() if is_down else None)


def add_to_menu(menu: QMenu, text: str, act: Callable[[], object]) -> QAction:
    """Add an entry whose text may hold a user's names: no & in it is taken for a mnemonic."""
    action = menu.addAction(text.replace("&", "&&"))
    action.triggered.connect(lambda: act())
    return action


def row(*parts: Part, grow: Part = None, margins: int = 0, spacing: int = 6) -> QBoxLayout:
    """Return a layout of parts side by side. Spare room goes to the one to `grow`, and to each STRETCH."""
    return _filled(QHBoxLayout(), parts, grow, margins, spacing)


def column(*parts: Part, grow: Part = None, margins: int = 0, spacing: int = 6) -> QBoxLayout:
    """Return a layout like `row`, from the top down."""
    return _filled(QVBoxLayout(), parts, grow, margins, spacing)


def form(*rows: tuple[str, QWidget]) -> QFormLayout:
    """Return a layout of fields, each with its caption on the left."""
    layout = QFormLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    for text, field in rows:
        layout.addRow(text, field)
    return layout


def container(layout: QLayout, role: str = "", tone: str = "") -> QFrame:
    """Return a frame around a layout. The style sheet draws it by its `role` or its `tone`."""
    made = QFrame()
    made.setProperty("role", role)
    made.setProperty("tone", tone)
    made.setLayout(layout)
    return made


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet looks at."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


def _filled(
    layout: QBoxLayout, parts: tuple[Part, ...], grow: Part, margins: int, spacing: int
) -> QBoxLayout:
    layout.setContentsMargins(margins, margins, margins, margins)
    layout.setSpacing(spacing)
    for part in parts:
        stretch = 1 if part is grow else 0
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, stretch)
        else:
            layout.addWidget(part, stretch)
    return layout


class Page(QWidget):
    """Hands the focus on to its `main_part`. A focus proxy would make Tab skip the parts before that one."""

    main_part: QWidget

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.main_part.setFocus()

    def changeEvent(self, event: QEvent) -> None:
        """Take a new parent's font, such as Present's large one. Under a style sheet Qt does not."""
        if event.type() == QEvent.Type.ParentChange:
            self.setFont(QFont())
        super().changeEvent(event)


def caption_of(text: str) -> str:
    """Return a user's word as the text of a button: short, and with no & taken for a mnemonic."""
    fitting = text if len(text) <= _LONGEST_CAPTION else text[: _LONGEST_CAPTION - 1] + "…"
    return fitting.replace("&", "&&")


class SegmentedButtons(QWidget):
    """A row of buttons, of which one is down."""

    chosen = Signal(str)

    def __init__(self, texts: Mapping[str, str]) -> None:
        super().__init__()
        self.buttons = {key: button(text, role="segment") for key, text in texts.items()}
        for each in self.buttons.values():
            each.setCheckable(True)
        self.choose(next(iter(texts)))
        make_exclusive(self, self.buttons.values(), lambda: self.chosen.emit(self.current))
        self.setLayout(row(*self.buttons.values(), spacing=2))

    @property
    def current(self) -> str:
        return next(key for key, each in self.buttons.items() if each.isChecked())

    def choose(self, key: str) -> None:
        self.buttons[key].setChecked(True)


class Notice(QFrame):
    """A strip that tells of something that has happened, until it is closed or outdated."""

    def __init__(self, text: QLabel | None = None) -> None:
        super().__init__()
        self.text = text or label(wrap=True)
        self.offer = button("", self._accept)
        self.closer = symbol_tool(tr("Close the notice"), "close", self.dismiss)
        self._act: Callable[[], object] | None = None
        self.setProperty("tone", "warning")
        self.parts = row(self.text, self.offer, self.closer, grow=self.text)
        self.parts.setContentsMargins(12, 3, 4, 3)
        self.setLayout(self.parts)
        self.hide()

    def tell(self, text: str, offer: str = "", act: Callable[[], object] | None = None) -> None:
        """Show the strip with this text. `offer` is the text of a button, and `act` what it does."""
        self.text.setText(text)
        self.offer.setText(offer)
        self.offer.setVisible(bool(offer))
        self._act = act
        self.show()

    def dismiss(self) -> None:
        self.hide()

    def _accept(self) -> None:
        if self._act:
            self._act()
