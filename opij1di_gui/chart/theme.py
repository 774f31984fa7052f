"""The colours of the window and of pictures."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QPalette


@dataclass(frozen=True)
class Theme:
    window: str
    paper: str
    cell: str
    line: str
    text: str
    muted: str
    accent: str
    on_accent: str
    good: str
    warning: str
    danger: str

    @staticmethod
    def of(palette: QPalette) -> "Theme":
        return DARK if palette.window().color().lightness() < 128 else LIGHT

    def tint(self, colour: str, strength: float) -> QColor:
        """An opaque mix of the paper and this colour."""
        paper, ink = QColor(self.paper), QColor(colour)
        pairs = ((paper.red(), ink.red()), (paper.green(), ink.green()), (paper.blue(), ink.blue()))
        red, green, blue = (round(below + (above - below) * strength) for below, above in pairs)
        return QColor(red, green, blue)


LIGHT = Theme(
    window="#F2F4F7", paper="#FFFFFF", cell="#F3F5F8", line="#D0D5DD", text="#1A2029", muted="#596474",
    accent="#1F5FCC", on_accent="#FFFFFF", good="#17753F", warning="#96590A", danger="#C0262D",
)  # fmt: skip
DARK = Theme(
    window="#22272F", paper="#181C22", cell="#232932", line="#414A57", text="#E8ECF2", muted="#A3ADBB",
    accent="#7DB0FF", on_accent="#10141A", good="#63D290", warning="#F0B654", danger="#FF8585",
)  # fmt: skip
