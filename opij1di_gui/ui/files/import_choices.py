"""How a list is read: what the import dialog may be opened with, and what it hands back."""

from collections.abc import Callable
from typing import NamedTuple

from opij1di_gui.document.updating.corrections import Cells
from opij1di_gui.document.updating.listing import Listing
from opij1di_solver import Instance
from opij1di_solver.formats.lists.layout import Layout
from opij1di_solver.formats.lists.list_sheets import Machines
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.formats.time_options import TimeOptions


class Preset(NamedTuple):
    """Choices that are made already. The dialog guesses whichever is None, and all can be changed in it.

    `sheet` is one of the source's, and `layout` and `corrected` are that sheet's. Any other goes to
    `lay_out`. `encoding` is the one that the source was opened with. `title` and `action` are the texts of
    the dialog and of its button.
    """

    sheet: Sheet | None = None
    layout: Layout | None = None
    machines: Machines | None = None
    options: TimeOptions | None = None
    encoding: str | None = None
    title: str | None = None
    action: str | None = None
    corrected: Cells | None = None
    lay_out: Callable[[Sheet], Layout | None] | None = None

    def layout_of(self, sheet: Sheet) -> Layout | None:
        """Return a sheet's layout, or None where that is left to a guess."""
        if self.layout and sheet is self.sheet:
            return self.layout
        return self.lay_out(sheet) if self.lay_out else None


NO_PRESET = Preset()


class Imported(NamedTuple):
    """A list as it was read. `instance` is the plan that it makes, which remembers the `listing`."""

    instance: Instance
    listing: Listing
