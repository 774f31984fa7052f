"""Every text in the window passes through `tr`.

All share one context, so that equal texts are translated once.
"""

from PySide6.QtCore import QCoreApplication


def tr(text: str, /, **values: object) -> str:
    """The translation of `text`, with `{name}` fields filled in."""
    translated = QCoreApplication.translate("", text)
    return translated.format(**values) if values else translated
