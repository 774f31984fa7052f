"""Finds the controls that a screen reader cannot name, or that the keyboard cannot reach."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QComboBox,
    QGraphicsView,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QScrollBar,
    QTabBar,
    QTextEdit,
    QToolButton,
    QWidget,
)

CONTROLS = (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QComboBox,
    QGraphicsView,
    QLineEdit,
    QPlainTextEdit,
    QTabBar,
    QTextEdit,
)


def faults_of(top):
    """Yield what is wrong with each control that is in sight."""
    in_menus = {action for menu in top.findChildren(QMenu) for action in menu.actions()}
    for control in top.findChildren(QWidget):
        if not isinstance(control, CONTROLS) or not control.isVisible() or _is_a_part(control):
            continue
        if isinstance(control, QTabBar) and control.count() < 2:  # There is nothing to choose.
            continue
        owner = _owner(control)
        name = _name_of(owner)
        where = f"{type(owner).__name__} {name!r} in {type(owner.parent()).__name__} of {type(top).__name__}"
        if not any(map(str.isalnum, name)):
            yield f"no name: {where}"
        action = control.defaultAction() if isinstance(control, QToolButton) else None
        has_a_command = action is not None and (action in in_menus or not action.shortcut().isEmpty())
        if control.isEnabled() and not has_a_command and not _takes_tab(owner):
            yield f"out of the keyboard's reach: {where}"


def _is_a_part(control):
    """Is it a piece of another control, such as a table's scroll bar or a spin box's line?"""
    return isinstance(control, QScrollBar) or isinstance(control.parentWidget(), CONTROLS)


def _owner(control):
    """Return the widget that takes the keys for a chart's canvas, or else the control itself."""
    is_a_canvas = isinstance(control, QGraphicsView) and control.focusPolicy() == Qt.FocusPolicy.NoFocus
    return control.parentWidget() if is_a_canvas else control


def _name_of(control):
    interface = QAccessible.queryAccessibleInterface(control)
    # Qt gives a combo box's value as its name, and a tab bar's tab. Neither says what it chooses.
    if not isinstance(control, QComboBox | QTabBar):
        return interface.text(QAccessible.Text.Name)
    captions = [each.text() for each in control.window().findChildren(QWidget) if _is_buddy(each, control)]
    return control.accessibleName() or "".join(captions)


def _is_buddy(label, control):
    return hasattr(label, "buddy") and label.buddy() is control


def _takes_tab(control):
    """Does Tab stop at it or, since arrows move within a group of buttons, at one of its group?"""
    group = control.group() if isinstance(control, QAbstractButton) else None
    stops = group.buttons() if group else [control]
    return any(each.focusPolicy().value & Qt.FocusPolicy.TabFocus.value for each in stops)
