"""The order of the Export menu."""

from collections.abc import Sequence

from opij1di_gui.export.folder_outputs import CALENDARS, LETTERS, FolderOutput
from opij1di_gui.export.outputs import MadeFrom, Output, made_from


def menu_sections() -> list[Sequence[Output | FolderOutput]]:
    return [
        made_from(MadeFrom.PAGES, MadeFrom.INSTANCE, MadeFrom.SCHEDULE),
        [LETTERS, *made_from(MadeFrom.ITINERARIES, MadeFrom.DATES), CALENDARS],
        made_from(MadeFrom.CHART),
        made_from(MadeFrom.STEPS),
    ]
