"""What Qt needs in order to go along with the language: its own texts, and keys that bear other letters."""

from PySide6.QtCore import QLibraryInfo, QLocale, Qt, QTranslator
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from opij1di_solver.text import language

_TRANSLATOR = "the texts of Qt"
_RUSSIAN_KEYS = "ЙЦУКЕНГШЩЗФЫВАПРОЛДЯЧСМИТЬ"
_LATIN_KEYS = "QWERTYUIOPASDFGHJKLZXCVBNM"
_LATIN_OF = str.maketrans(_RUSSIAN_KEYS, _LATIN_KEYS)


def let_qt_follow() -> None:
    """For its dialogs and buttons, and for the numbers and dates in its fields."""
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
