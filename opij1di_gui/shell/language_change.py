"""The window in another language: the change of language, Qt's own texts, and keys with other letters."""

from PySide6.QtCore import QLibraryInfo, QLocale, Qt, QTranslator
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from opij1di_gui.app.languages import speak
from opij1di_gui.shell.tabbed_window import TabbedWindow
from opij1di_solver.text import language

_TRANSLATOR = "the texts of Qt"
_RUSSIAN_KEYS = "ЙЦУКЕНГШЩЗФЫВАПРОЛДЯЧСМИТЬ"
_LATIN_KEYS = "QWERTYUIOPASDFGHJKLZXCVBNM"
_LATIN_OF = str.maketrans(_RUSSIAN_KEYS, _LATIN_KEYS)


def choose_language(window: TabbedWindow, code: str | None) -> None:
    """Speak this language from now on or, with None, the system's.

    Widgets take their texts as they are built, so the work moves to a new window.
    """
    if not window.panel.commit():
        return
    before = language.chosen()
    window.preferences.set("language", code or "")
    speak(code, with_qt=True)
    if language.chosen() != before:
        _hand_over(window, type(window)(window.preferences))


def _hand_over(window: TabbedWindow, successor: TabbedWindow) -> None:
    window.panel.settle()
    is_unsaved = not window.session.undo.isClean()
    successor.files.adopt(window.session.document.instance, window.files.home, is_unsaved)
    successor.session.take_over(window.session)
    successor.show_tab(window.tab)
    successor.restoreGeometry(window.saveGeometry())
    successor.show()
    window.replaced_by.emit(successor)
    window.session.undo.setClean()  # So that closing asks nothing.
    window.close()


def translate_qt() -> None:
    """Give Qt the spoken language for its dialogs and buttons, and the locale for its numbers and dates."""
    application = QApplication.instance()
    assert application is not None
    QLocale.setDefault(QLocale(language.chosen().locale))
    translator = application.findChild(QTranslator, _TRANSLATOR)
    if translator is None:
        translator = QTranslator(application)
        translator.setObjectName(_TRANSLATOR)
    application.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if translator.load(f"qtbase_{language.spoken()}", folder):
        application.installTranslator(translator)


def press_as_latin(event: QKeyEvent) -> None:
    """Send an unused Ctrl+Ы again as Ctrl+S, which is the same key.

    Qt does so itself, unless the keyboard has no Latin layout at all.
    """
    latin = _LATIN_OF.get(event.key())
    if latin is None or not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
        return
    if receiver := QApplication.focusWidget() or QApplication.activeWindow():
        QApplication.sendEvent(receiver, QKeyEvent(event.type(), latin, event.modifiers()))
