"""The colours of the window and of pictures."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

from PySide6.QtGui import QColor, QPalette

Tone = Literal["accent", "good", "warning", "danger", "muted"]
"""The name of a colour that has a meaning, whichever the theme."""

_MIDDLE_GREY = 128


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
        return DARK if palette.window().color().lightness() < _MIDDLE_GREY else LIGHT

    def of_tone(self, tone: Tone) -> str:
        colour: str = getattr(self, tone)
        return colour

    def tint(self, colour: str, strength: float) -> QColor:
        """Return an opaque mix of the paper and this colour."""
        return QColor(_mixed(self.paper, colour, strength))


def translucent(colour: str, alpha: int) -> QColor:
    """Return a colour with an `alpha` from 0, clear, to 255, opaque."""
    made = QColor(colour)
    made.setAlpha(alpha)
    return made


@cache
def _mixed(below: str, above: str, strength: float) -> str:
    """Return a mix of two colours, all written #RRGGBB, with this `strength` of the one `above`."""
    channels = zip(bytes.fromhex(below[1:]), bytes.fromhex(above[1:]), strict=True)
    return "#" + bytes(round(one + (other - one) * strength) for one, other in channels).hex()


LIGHT = Theme(
    window="#F2F4F7", paper="#FFFFFF", cell="#F3F5F8", line="#D0D5DD", text="#1A2029", muted="#596474",
    accent="#1F5FCC", on_accent="#FFFFFF", good="#17753F", warning="#96590A", danger="#C0262D",
)  # fmt: skip
DARK = Theme(
    window="#22272F", paper="#181C22", cell="#232932", line="#414A57", text="#E8ECF2", muted="#A3ADBB",
    accent="#7DB0FF", on_accent="#10141A", good="#63D290", warning="#F0B654", danger="#FF8585",
)  # fmt: skip
