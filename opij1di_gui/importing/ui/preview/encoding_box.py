"""The choice of a text file's encoding, by the languages that each is for."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox

from opij1di_solver.text.language import tr

_LETTERS_SHOWN = 16
_ITEMS_SHOWN = 20


def _encodings() -> dict[str, tuple[str, ...]]:
    return {
        tr("Unicode"): ("utf-8", "utf-16", "utf-16-le", "utf-16-be"),
        tr("Western European"): ("windows-1252", "mac-roman", "cp850"),
        tr("Central European"): ("windows-1250", "iso-8859-2"),
        tr("Cyrillic"): ("windows-1251", "koi8-r", "koi8-u", "cp866", "mac-cyrillic"),
        tr("Greek"): ("windows-1253",),
        tr("Turkish"): ("windows-1254",),
        tr("Hebrew"): ("windows-1255",),
        tr("Arabic"): ("windows-1256",),
        tr("Baltic"): ("windows-1257",),
        tr("Vietnamese"): ("windows-1258",),
        tr("Thai"): ("cp874",),
        tr("Japanese, Shift JIS"): ("cp932",),
        tr("Japanese"): ("euc-jp",),
        tr("Simplified Chinese"): ("gb18030",),
        tr("Traditional Chinese"): ("big5",),
        tr("Korean"): ("cp949",),
    }


class EncodingBox(QComboBox):
    """Its `currentData` is an encoding's name, or None for the one that is detected."""

    def __init__(self, chosen: str | None) -> None:
        super().__init__()
        self.addItem(tr("detected"), None)
        for languages, names in _encodings().items():
            for name in names:
                self.addItem(f"{languages} ({name})", name)
        if chosen:
            if self.findData(chosen) < 0:
                self.addItem(chosen, chosen)
            self.setCurrentIndex(self.findData(chosen))
        self.setMaxVisibleItems(_ITEMS_SHOWN)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(_LETTERS_SHOWN)
        self._kept = self.currentIndex()

    def keep(self) -> None:
        """Note that the file has been read in the encoding that is shown."""
        self._kept = self.currentIndex()

    def go_back(self) -> None:
        """Return to the encoding that was last kept, with no signal."""
        with QSignalBlocker(self):
            self.setCurrentIndex(self._kept)
