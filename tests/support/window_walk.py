"""Walks through the window and its dialogs, and gathers every text that they show."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QPainter, QTextDocumentFragment
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QTabBar, QWidget

from opij1di_gui.app.kit import dialogs

TEXT_PROPERTIES = (
    "text",
    "title",
    "windowTitle",
    "toolTip",
    "placeholderText",
    "plainText",
    "accessibleName",
    "accessibleDescription",
)
LEAVE_THE_PLAN = ("quit", "language", "print", "present")
ROWS_LOOKED_AT = 12


def painted_texts(monkeypatch):
    """Return a set that gathers all that is painted from now on."""
    texts = set()
    draw = QPainter.drawText

    def noted(painter, *given):
        texts.update(each for each in given if isinstance(each, str))
        return draw(painter, *given)

    monkeypatch.setattr(QPainter, "drawText", noted)
    return texts


def texts_of(top, is_wanted=lambda part: True):
    top.grab()
    widgets = [top, *top.findChildren(QWidget)]
    actions = [action for widget in widgets for action in widget.actions()]
    for part in filter(is_wanted, [*widgets, *actions]):
        yield from (text for name in TEXT_PROPERTIES if isinstance(text := part.property(name), str))
        if isinstance(part, QComboBox):
            yield from map(part.itemText, range(part.count()))
        if isinstance(part, QTabBar):
            yield from map(part.tabText, range(part.count()))
        if isinstance(part, QAbstractItemView) and part.isVisible() and part.model():
            yield from _cells_of(part.model())


def plain(text):
    return QTextDocumentFragment.fromHtml(text).toPlainText() if "</" in text else text


def open_each_dialog(app, monkeypatch, look_at, heard, clipboard, but=()):
    """Run each command that asks something. `look_at` gets each dialog, and `heard` each box's texts."""

    def run(dialog):
        dialog.show()
        look_at(dialog)
        dialog.hide()
        return False

    def box(_parent, *given):
        heard(each for each in given if isinstance(each, str))

    monkeypatch.setattr(dialogs, "run", run)
    for name in ("tell", "ask", "about", "choose_to_open", "choose_to_save", "choose_folder"):
        monkeypatch.setattr(dialogs, name, box)
    app.session.selection.select([0])
    QGuiApplication.clipboard().setText(clipboard)
    for command, action in app.window.commands.items():
        if action.text().endswith("…") and not command.startswith((*LEAVE_THE_PLAN, *but)):
            action.trigger()
    app.session.undo.setClean()


def _cells_of(model):
    for role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
        column = 0
        while model.index(0, column).isValid():
            yield from (str(model.index(row, column).data(role) or "") for row in range(ROWS_LOOKED_AT))
            yield str(model.headerData(column, Qt.Orientation.Horizontal, role) or "")
            column += 1
