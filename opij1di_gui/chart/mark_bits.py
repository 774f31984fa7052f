"""`Mark` and `Trouble` as plain numbers, which are many times quicker to test in a loop over blocks."""

from opij1di_gui.chart.scene import Mark
from opij1di_gui.chart.trouble import Trouble

OVERDUE = Mark.OVERDUE.value
ACTIVE = Mark.ACTIVE.value
FADED = Mark.FADED.value
TWICE = Mark.TWICE.value
LIFTED = Mark.LIFTED.value
PINNED = Mark.PINNED.value
CHANGED = Mark.CHANGED.value
START = Mark.START.value
NAMELESS = Mark.NAMELESS.value
HALF = Mark.HALF.value

OVERLOAD = Trouble.OVERLOAD.value
LATE = Trouble.LATE.value
IMPOSSIBLE = Trouble.IMPOSSIBLE.value
LATE_OR_IMPOSSIBLE = LATE | IMPOSSIBLE
